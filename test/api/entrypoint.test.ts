import { exports } from "cloudflare:workers";
import { expect, it, vi } from "vitest";
import { planted } from "../../scripts/families.ts";
import { warmUp } from "../../src/api/warm-up.ts";
import { WORK_PER_MS } from "../../src/solver/budget.ts";
import { Solver } from "../../src/solver/index.ts";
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

it("the warm-up takes problems of two, three and four dimensions, in a small part of start-up's second", () => {
  const finish = vi.spyOn(Solver.prototype, "finish");
  expect(warmUp() / WORK_PER_MS).toBeLessThan(100);
  expect(new Set(finish.mock.results.map(({ value }) => value.groups[0].at.length))).toEqual(new Set([2, 3, 4]));
  finish.mockRestore();
});
