import { describe, expect, it } from "vitest";
import { planted, uniform } from "../../scripts/families.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { jobSchema } from "../../src/jobs/schema.ts";
import { CREWS, ok, refusal, SHIFTS_CSV, send } from "../api/support.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { createJob, follow, getJob, hardProblem, outlineOf, runJob, shortenTurns, withOptions } from "./support.ts";

const cube = (size, k) => ({ sense: "min", dimensions: new Array(k).fill({ size }) });

describe("creating a job", () => {
  it("answers 202 with the job and where to find it", async () => {
    const response = await send("POST", "/v1/jobs", { json: CREWS });
    const job = jobSchema.strict().parse(await response.json());
    expect([response.status, response.headers.get("Location")]).toEqual([202, `/v1/jobs/${job.id}`]);
    expect(job).toMatchObject({ id: expect.stringMatching(/^[0-9a-f]{32}$/), state: "queued", answer: null });
    const done = jobSchema.strict().parse(await follow(job.id));
    expect(done).toMatchObject({ state: "done", progress: { total: 17, bound: 17, slices: 1 }, answer: { total: 17 } });
    expect((await ok("GET", `/v1/jobs/${job.id}?answer=false`)).answer).toBeNull();
  });

  it("takes a file, says how it was read, and gives the answer as CSV", async () => {
    const { id, read } = await ok("POST", "/v1/jobs?sense=min&slices=2", { body: SHIFTS_CSV });
    expect(read).toMatchObject({ format: "csv", layout: "matrix" });
    expect(await follow(id)).toMatchObject({ read, progress: { slices: 2 } });
    const response = await send("GET", `/v1/jobs/${id}?output=csv`);
    expect((await response.text()).split("\r\n").slice(1, 3)).toEqual(["Ada,Late,1,1", "Bo,Early,1,2"]);
  });

  it.each([
    ["2^20", cube(2, 20), 1],
    ["40^5", cube(40, 5), 13],
    ["10,000 x 10,000", cube(10_000, 2), 12],
  ])("slices %s by itself", async (_, outline, slices) => {
    const { id, state, progress } = await createJob(outline);
    expect([state, progress.slices]).toEqual(["uploading", slices]);
    await ok("DELETE", `/v1/jobs/${id}`);
  });

  it("gives a problem of four cells no more than four slices", async () => {
    const job = await runJob(uniform([2, 2], 1), { slices: 50 });
    expect([job.progress.slices, job.answer.status]).toEqual([4, "optimal"]);
  });

  it.each([
    [{ sense: "min", dimensions: [{ size: 2 }, { size: 2 }, { size: 1e6 }] }, 413, /1000004 members .* merge like/],
    [cube(100, 5), 413, /10000000000 cells/],
    [withOptions(cube(1000, 3), { slices: 2 }), 422, /options.slices: .* from 4 to 256 slices/],
    [withOptions(CREWS, { slices: 257 }), 422, /options.slices/],
  ])("refuses what it cannot hold, with the reason: %#", async (json, status, detail) => {
    expect(await refusal("POST", "/v1/jobs", { json })).toMatchObject({
      status,
      detail: expect.stringMatching(detail),
    });
  });

  it("gives the same job for the same idempotency key and problem, until it is deleted", async () => {
    const headers = { "Idempotency-Key": crypto.randomUUID() };
    const [first, twin] = await Promise.all([createJob(CREWS, { headers }), createJob(CREWS, { headers })]);
    expect(twin.id).toBe(first.id);
    const done = await follow(first.id);
    expect([done.answer.total, await createJob(CREWS, { headers })]).toEqual([17, done]);
    const other = await refusal("POST", "/v1/jobs", { json: { ...CREWS, sense: "min" }, headers });
    expect(other).toMatchObject({ status: 409, code: "idempotency_conflict" });
    await ok("DELETE", `/v1/jobs/${first.id}`);
    expect((await createJob(CREWS, { headers })).id).not.toBe(first.id);
  });
});

describe("keys", () => {
  const as = (key, more) => ({ vars: { API_KEYS: "ann bob" }, headers: { Authorization: `Bearer ${key}`, ...more } });

  it("shows a job only to the key that made it", async () => {
    const { id } = await createJob(outlineOf(CREWS), as("ann", { "Idempotency-Key": "1" }));
    const routes = [
      ["GET", ""],
      ["GET", "/events"],
      ["GET", "/reduced"],
      ["POST", "/start"],
      ["POST", "/cancel"],
    ];
    for (const [method, path] of [...routes, ["PUT", "/scores?type=uint8"], ["DELETE", ""]]) {
      expect((await refusal(method, `/v1/jobs/${id}${path}`, as("bob"))).status).toBe(404);
      expect((await refusal(method, `/v1/jobs/${id}${path}`)).status).toBe(404);
    }
    expect((await ok("GET", `/v1/jobs/${id}`, as("ann"))).state).toBe("uploading");
    expect((await createJob(outlineOf(CREWS), as("bob", { "Idempotency-Key": "1" }))).id).not.toBe(id);
  });

  it("keeps each key within its storage, which deleting gives back", async () => {
    const half = withOptions(cube(36_000, 2), { slices: 5 });
    expect(2 * 8 * 36_000 ** 2).toBeGreaterThan(LIMITS.key.maxStorageBytes);
    const { id } = await createJob(half, as("ann"));
    expect(await refusal("POST", "/v1/jobs", { json: half, ...as("ann") })).toMatchObject({ code: "quota_exceeded" });
    expect((await createJob(half, as("bob"))).state).toBe("uploading");
    await ok("DELETE", `/v1/jobs/${id}`, as("ann"));
    expect((await createJob(half, as("ann"))).state).toBe("uploading");
  });
});

describe("a running job", () => {
  it("has an assembly and a bound early, and keeps the best when cancelled", async () => {
    shortenTurns({ work: 1e6 });
    const problem = hardProblem();
    const { id } = await createJob(problem);
    const early = await follow(id, { until: ({ progress }) => progress.total !== null });
    const later = await follow(id, { until: ({ progress }) => progress.total < early.progress.total });
    expect([early.state, later.state, early.answer.stats.roundsToReduce]).toEqual(["running", "running", undefined]);
    checkAnswer(problem, early.answer);

    const cancelled = await ok("POST", `/v1/jobs/${id}/cancel`);
    expect(cancelled).toMatchObject({
      state: "cancelled",
      answer: { status: "feasible", stats: { limit: "cancelled" } },
    });
    expect(cancelled.answer.total).toBeLessThanOrEqual(later.answer.total);
    expect(cancelled.answer.bound).toBeGreaterThanOrEqual(early.answer.bound);
    checkAnswer(problem, cancelled.answer);
    expect(await ok("POST", `/v1/jobs/${id}/cancel`)).toEqual(cancelled);
  });

  it("ends at its time limit, counted across its turns, with an assembly and a bound", async () => {
    shortenTurns({ elapsedMs: 20 });
    const problem = hardProblem({ timeLimitMs: 400 });
    const { state, answer, usage } = await runJob(problem);
    expect([state, answer.status, answer.stats.limit, usage.turns > 1]).toEqual(["done", "feasible", "time", true]);
    checkAnswer(problem, answer);
  });

  it("is streamed as events until it ends", async () => {
    shortenTurns({ steps: 1 });
    const { problem, optimum } = planted(30, 3, 1);
    const { id } = await createJob(problem);
    const response = await send("GET", `/v1/jobs/${id}/events`);
    expect(response.headers.get("Content-Type")).toBe("text/event-stream");
    const events = Array.from((await response.text()).matchAll(/^data: (.*)$/gm), ([, data]) => JSON.parse(data));
    const versions = events.map(({ version }) => version);
    expect(events.length).toBeGreaterThan(1);
    expect(versions).toEqual([...new Set(versions)].sort((a, b) => a - b));
    expect([events.at(-1), events.at(-1).answer.total]).toEqual([await getJob(id), optimum]);
    const again = await send("GET", `/v1/jobs/${id}/events`, { headers: { "Last-Event-ID": `${versions.at(-1)}` } });
    expect(again.status).toBe(204);
  });

  it("ends its stream with an error when it is deleted", async () => {
    const { id } = await createJob(outlineOf(CREWS));
    const text = (await send("GET", `/v1/jobs/${id}/events`)).text();
    await ok("DELETE", `/v1/jobs/${id}`);
    expect(await text).toMatch(/"state":"uploading".*event: error\ndata: .*"code":"not_found"/s);
  });
});

it("leaves a finished job as it is when told to start or cancel", async () => {
  const done = await runJob(CREWS);
  expect(await ok("POST", `/v1/jobs/${done.id}/start`)).toEqual(done);
  expect(await ok("POST", `/v1/jobs/${done.id}/cancel`)).toEqual(done);
});

it("reads the reduced matrix out of the slices", async () => {
  const problem = uniform([5, 5, 5], 2);
  const { id } = await runJob(problem, { slices: 4 });
  const { matrix, constants, nearZero } = await ok("GET", `/v1/jobs/${id}/reduced?slice=*,*,3&threshold=0`);
  const reducedAt = (i, j, l) =>
    problem.scores[25 * i + 5 * j + l] - constants[0][i] - constants[1][j] - constants[2][l];
  expect(matrix.reduced).toEqual(
    matrix.reduced.map((row, i) => row.map((_, j) => expect.closeTo(reducedAt(i, j, 3), 4))),
  );
  expect(nearZero.cells.length).toBeGreaterThanOrEqual(5);
  for (const { at } of nearZero.cells) expect(reducedAt(...at)).toBeCloseTo(0, 4);
});
