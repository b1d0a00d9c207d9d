import { expect, it } from "vitest";
import { planted, uniform } from "../../scripts/families.ts";
import { batchResponseSchema } from "../../src/api/batch-schema.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { WORK_PER_MS } from "../../src/solver/budget.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { CREWS, ok, refusal, useTimerClock } from "./support.ts";

const batch = (problems, options) => ok("POST", "/v1/batch", { json: { problems, options } });
const workMsOf = ({ stats }) => stats.work / WORK_PER_MS;
const HARD = uniform([50, 50, 50], 1);

it("answers in order, with the error of /v1/solve in the place of a faulty problem", async () => {
  const cases = [planted(6, 3, 1), planted(20, 2, 2)];
  const faulty = [{ sense: "min", scores: [[1, "x"]] }, null];
  const reply = await batch([cases[0].problem, ...faulty, cases[1].problem]);
  const [first, second, third, last] = batchResponseSchema.strict().parse(reply).answers;
  expect([first.status, last.status]).toEqual(["optimal", "optimal"]);
  checkAnswer(cases[0].problem, first, cases[0].optimum);
  checkAnswer(cases[1].problem, last, cases[1].optimum);
  const errors = await Promise.all(faulty.map((json) => refusal("POST", "/v1/solve", { json })));
  expect([second, third]).toEqual(errors.map((error) => ({ error })));
});

it("starts each problem from its own earlier answer, as /v1/solve does", async () => {
  const { problem, optimum } = planted(12, 3, 1);
  const start = await ok("POST", "/v1/solve", { json: problem });
  const started = { ...problem, start, options: { workLimit: 1 } };
  const { answers } = await batch([started, { ...CREWS, start }]);
  for (const answer of [answers[0], await ok("POST", "/v1/solve", { json: started })])
    expect(answer).toMatchObject({ total: optimum, warnings: [] });
  expect(answers[1]).toMatchObject({ status: "optimal", warnings: [expect.stringMatching(/^The start was ignored/)] });
});

it("takes no problems at all, and lowers a time limit that is too long", async () => {
  expect(await batch([], { timeLimitMs: 1e9 })).toEqual({ answers: [], warnings: [expect.stringMatching(/lowered/)] });
});

it("shares the limit by counted work, so that hard problems leave time for later ones", async () => {
  useTimerClock();
  const { problem, optimum } = planted(12, 3, 1);
  const { answers } = await batch([HARD, HARD, problem], { timeLimitMs: 900 });
  expect(answers.map(({ status, stats }) => [status, stats.limit])).toEqual([
    ["feasible", "time"],
    ["feasible", "time"],
    ["optimal", undefined],
  ]);
  checkAnswer(HARD, answers[0]);
  checkAnswer(problem, answers[2], optimum);
  for (const answer of answers.slice(0, 2)) expect(workMsOf(answer)).toBeCloseTo(300, -2);
});

it("gives the time that easy problems leave to a hard one before them", async () => {
  useTimerClock();
  const { answers } = await batch([HARD, ...new Array(19).fill(CREWS)], { timeLimitMs: 600 });
  expect(workMsOf(answers[0])).toBeGreaterThan(450);
  expect(workMsOf(answers[0])).toBeLessThan(620);
});

it("keeps a problem's own limit, and gives an assembly even with no time at all", async () => {
  useTimerClock();
  const [own] = (await batch([{ ...HARD, options: { timeLimitMs: 50 } }])).answers;
  expect(workMsOf(own)).toBeLessThan(100);
  const { answers } = await batch([HARD, HARD], { timeLimitMs: 0.001 });
  expect(answers.map(({ groups }) => groups.length)).toEqual([50, 50]);
});

const computed = (rows, columns) => ({
  sense: "min",
  dimensions: [{ size: rows }, { size: columns }],
  terms: [{ over: [0], scores: new Array(rows).fill(1) }],
});

it.each([
  [{}, 422, "problems"],
  [{ problems: [], options: { gap: 0.1 } }, 422, "options.gap"],
  [{ problems: new Array(LIMITS.batch.maxProblems + 1).fill(0) }, 413, "problems"],
  [{ problems: new Array(3).fill(computed(1000, 1000)) }, 413, "problems[2]"],
  [{ problems: new Array(3).fill(computed(1, 60_000)) }, 413, "problems[1]"],
])("refuses a faulty or oversized batch as a whole (%#)", async (json, status, field) => {
  expect(await refusal("POST", "/v1/batch", { json })).toMatchObject({ status, field });
});
