import { exports } from "cloudflare:workers";
import { expect, it, vi } from "vitest";
import { planted } from "../../scripts/families.ts";
import { warmUp } from "../../src/api/warm-up.ts";
import { WORK_PER_MS } from "../../src/solver/budget.ts";
import { Solver } from "../../src/solver/index.ts";
import { assign, pacedAssign } from "../../src/solver/network/assign.ts";
import { checkAnswer } from "../support/check-answer.ts";

const failureOf = async (call) => {
  try {
    return await call();
  } catch (error) {
    return error;
  }
};

it.each(["solve", "approximate"])("a service binding can %s typed arrays, without a key", async (method) => {
  const { problem, optimum } = planted(12, 3, 1);
  expect(ArrayBuffer.isView(problem.scores)).toBe(true);
  const answer = await exports.Muster[method](problem);
  expect(answer.groups).toHaveLength(12);
  checkAnswer(problem, answer, optimum);
});

it.each([
  [
    { sense: "min", scores: [[1, "x"]] },
    { code: "invalid_score", status: 422, field: "scores[0][1]" },
  ],
  [
    { sense: "min", dimensions: [{ size: 2000 }, { size: 2000 }] },
    { code: "too_large", field: "dimensions" },
  ],
])("and is refused as over HTTP (%#)", async (problem, expected) => {
  const error = await failureOf(() => exports.Muster.solve(problem));
  expect(error).toBeInstanceOf(Error);
  expect(error).toMatchObject({ ...expected, message: expect.stringContaining(expected.field) });
});

it("a service binding can assign a typed array, or nested scores", async () => {
  const flat = await exports.Muster.assign(Float32Array.of(4, 1, NaN, 2, 7, 3), { columns: 3 });
  expect(flat).toEqual({ columnOf: [1, 0], total: 3 });
  expect(await exports.Muster.assign([[4], [9]], { sense: "max" })).toEqual({ columnOf: [-1, 0], total: 9 });
});

it.each([
  [[[1, "x"]], undefined, { code: "invalid_score", status: 422, field: "scores[0][1]" }],
  [null, undefined, { code: "invalid_field", field: "scores" }],
  [new Int8Array(1500 ** 2), { columns: 1500 }, { code: "too_large", status: 413 }],
])("and assign refuses what is faulty or too large (%#)", async (scores, options, expected) => {
  expect(await failureOf(() => exports.Muster.assign(scores, options))).toMatchObject(expected);
});

it("a long assignment pauses, and another in its pauses does not disturb it", () => {
  const n = 500;
  const scores = Int32Array.from({ length: n * n }, (_, cell) => Math.floor(cell / n) * (cell % n));
  const paced = pacedAssign(scores, { columns: n });
  let [next, pauses] = [paced.next(), 0];
  for (; !next.done; next = paced.next(), pauses++)
    expect(
      assign([
        [4, 1],
        [2, 7],
      ]).total,
    ).toBe(3);
  expect([pauses > 1, next.value.total]).toEqual([true, (n * (n - 1) * (n - 2)) / 6]);
});

it("the warm-up takes problems of two, three and four dimensions, in a small part of start-up's second", () => {
  const finish = vi.spyOn(Solver.prototype, "finish");
  expect(warmUp() / WORK_PER_MS).toBeLessThan(100);
  expect(new Set(finish.mock.results.map(({ value }) => value.groups[0].at.length))).toEqual(new Set([2, 3, 4]));
  finish.mockRestore();
});
