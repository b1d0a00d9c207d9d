import { runInDurableObject } from "cloudflare:test";
import { describe, expect, it } from "vitest";
import { planted } from "../../scripts/families.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { BLOCK_CELLS } from "../../src/jobs/plan.ts";
import { NO_CELLS } from "../../src/solver/state/state.ts";
import { CREWS, endless, ok, refusal, streamOf } from "../api/support.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { diceOf } from "../support/random-problems.ts";
import { createJob, follow, getJob, outlineOf, sliceOf, upload, withOptions } from "./support.ts";

const outline = (rows, columns, slices) => ({
  sense: "min",
  dimensions: [{ size: rows }, { size: columns }],
  options: { slices },
});

/** Every score as the slices hold it. This seals them. */
async function storedScores(id, count, slices) {
  const cells = Float64Array.from({ length: count }, (_, cell) => cell);
  const scores = new Float64Array(count).fill(NaN);
  for (let slice = 0; slice < slices; slice++) {
    const { reply } = await sliceOf(id, slice).answer({ kind: "lookup", cells }, NO_CELLS);
    for (const cell of cells) if (!Number.isNaN(reply[cell])) scores[cell] = reply[cell];
  }
  return scores;
}

const firstDifference = (a, b) => a.findIndex((value, i) => !Object.is(value, b[i]));

const DRAWS = [
  [Uint8Array, (dice) => dice.below(256)],
  [Int16Array, (dice) => dice.below(2 ** 16) - 2 ** 15],
  [Int32Array, (dice) => dice.below(2 ** 32) - 2 ** 31],
  [Float32Array, (dice) => (dice.chance(0.1) ? NaN : dice.unit())],
  [Float64Array, (dice) => dice.unit() * 1e100],
];

describe("uploading scores", () => {
  it.each([1, 2, 3])("keeps the last score of every cell, in any order, overlap and type (seed %d)", async (seed) => {
    const dice = diceOf(seed);
    const count = 300 * 301;
    const { id } = await createJob(outline(300, 301, seed));
    const expected = new Float64Array(count);
    for (let { missing } = (await getJob(id)).upload; missing.length > 0; ) {
      const gap = dice.oneOf(missing);
      const offset = Math.max(0, gap.offset + dice.below(gap.count) - dice.below(BLOCK_CELLS));
      const [Type, draw] = dice.oneOf(DRAWS);
      const values = Type.from({ length: Math.min(count - offset, 1 + dice.below(3 * BLOCK_CELLS)) }, () => draw(dice));
      expected.set(values, offset);
      ({ missing } = await upload(id, offset, values));
    }
    expect(firstDifference(await storedScores(id, count, seed), expected)).toBe(-1);
  });

  it("solves what was sent in pieces at once, after saying what is missing", async () => {
    const { problem, optimum } = planted(20, 3, 1);
    const { id } = await createJob(withOptions(outlineOf(problem), { slices: 3 }));
    const piece = (from, to) => upload(id, from, problem.scores.subarray(from, to));
    await Promise.all([piece(5000, 7000), piece(0, 999), piece(2000, 5000)]);
    const missing = [
      { offset: 999, count: 1001 },
      { offset: 7000, count: 1000 },
    ];
    expect(await refusal("POST", `/v1/jobs/${id}/start`)).toMatchObject({
      status: 409,
      code: "scores_missing",
      missing,
    });
    expect((await getJob(id)).upload).toEqual({ cells: 8000, received: 5999, missing });

    await Promise.all(missing.map(({ offset, count }) => piece(offset, offset + count)));
    await ok("POST", `/v1/jobs/${id}/start`);
    checkAnswer(problem, (await follow(id)).answer, optimum);
    const late = await refusal("PUT", `/v1/jobs/${id}/scores?type=uint8`, { body: new Uint8Array(1) });
    expect(late).toMatchObject({ status: 409, detail: expect.stringContaining("PATCH") });
  });

  it("takes a stream cut anywhere, with NaN for a forbidden cell", async () => {
    const { id } = await createJob(withOptions(outlineOf(CREWS), { slices: 3 }));
    const bytes = new Uint8Array(Float64Array.of(9, 4, 3, NaN, 2, 6, 5, NaN).buffer);
    const body = streamOf([bytes.slice(0, 3), bytes.slice(3, 41), bytes.slice(41)]);
    await ok("PUT", `/v1/jobs/${id}/scores?type=float64`, { body });
    await ok("POST", `/v1/jobs/${id}/start`);
    expect((await follow(id)).answer).toMatchObject({ status: "optimal", total: 9 });
  });

  it("stores each block in the narrowest type that loses nothing", async () => {
    const edges = {
      uint8: [255],
      int16: [256, -1, -32768],
      int32: [32768],
      float32: [0.5, NaN],
      float64: [0.1, 2 ** 31 + 1],
    };
    const scores = Object.values(edges).flat();
    const { id } = await createJob(outline(scores.length, BLOCK_CELLS, 1));
    const values = new Float64Array(scores.length * BLOCK_CELLS);
    for (const [block, score] of scores.entries()) values[block * BLOCK_CELLS + 7] = score;
    await upload(id, 0, values);
    const types = await runInDurableObject(sliceOf(id, 0), (_, { storage }) =>
      storage.sql.exec("SELECT type FROM blocks ORDER BY first_cell").toArray(),
    );
    expect(types).toEqual(Object.entries(edges).flatMap(([type, own]) => own.map(() => ({ type }))));
  });
});

describe("a bad upload", () => {
  const sevens = (count) => new Uint8Array(count).fill(7);

  it.each([
    ["no type", "offset=0", () => sevens(8), 422, /type: say how the scores are written/],
    ["a negative offset", "type=uint8&offset=-1", () => sevens(8), 422, /offset/],
    ["no body", "type=uint8", () => undefined, 400, /empty/],
    ["part of a score", "type=int32", () => sevens(30), 422, /30 bytes are not a whole number of int32/],
    ["part of a score, streamed", "type=int32", () => streamOf([sevens(30)]), 422, /30 bytes/],
    ["too many scores", "type=uint8&offset=1", () => sevens(8), 422, /past the last cell, 7/],
    ["too many scores, streamed", "type=uint8", () => streamOf([sevens(8), sevens(1)]), 422, /past the last cell/],
    ["too many bytes", "type=uint8", () => new Uint8Array(LIMITS.job.maxUploadBytes + 1), 413, /several calls/],
    [
      "an infinitely good score",
      "type=float32",
      () => Float32Array.of(7, 7, 7, 7, 7, 7, -Infinity),
      422,
      /^cell 6: .* -Infinity/,
    ],
  ])("with %s is refused, and changes nothing", async (_, query, body, status, detail) => {
    const { id } = await createJob(outline(2, 4, 4));
    const scores = Uint8Array.of(1, 2, 3, 4, 5, 6, 0, 8);
    await upload(id, 0, scores);
    const error = await refusal("PUT", `/v1/jobs/${id}/scores?${query}`, { body: body() });
    expect(error).toMatchObject({ status, detail: expect.stringMatching(detail) });
    expect([...(await storedScores(id, 8, 4))]).toEqual([...scores]);
  });

  it("is cut off at the limit, and counts for nothing", async () => {
    const { id } = await createJob(outline(3000, 3000, 1));
    const pulled = { count: 0 };
    const body = streamOf(endless(new Uint8Array(2 ** 20)), pulled);
    expect((await refusal("PUT", `/v1/jobs/${id}/scores?type=float64`, { body })).status).toBe(413);
    expect(pulled.count).toBeLessThan(LIMITS.job.maxUploadBytes / 2 ** 20 + 5);
    expect((await getJob(id)).upload.received).toBe(0);
  });

  it("is still read to its end, so that its sender sees the refusal", async () => {
    const { id } = await createJob(outline(2, 2, 1));
    const pulled = { count: 0 };
    const body = streamOf(new Array(50).fill(sevens(8)), pulled);
    expect((await refusal("PUT", `/v1/jobs/${id}/scores?type=uint8`, { body })).code).toBe("shape_mismatch");
    expect(pulled.count).toBe(50);
  });

  it("cannot change a slice once the solver has read it", async () => {
    const { id } = await createJob(outline(2, 2, 1));
    await upload(id, 0, Uint8Array.of(1, 2, 3, 4));
    await storedScores(id, 4, 1);
    expect(await sliceOf(id, 0).write(0, sevens(4))).toBe(0);
  });
});
