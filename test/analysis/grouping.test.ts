import { expect, test } from "vitest";
import { groupingReportSchema, solveGrouped, verify } from "../../src/analysis/index.ts";
import { solve } from "../../src/solver/index.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds, randomProblem } from "../support/random-problems.ts";
import { expectRefusal, FROZEN, rescored, signOf, square, subscripts } from "./support.ts";

/** A random problem in which members come in two kinds, and differ within a kind by up to `noise`. */
function alike(seed, noise, shape = {}) {
  const problem = rescored(randomProblem(seed, { ks: [2, 3], kinds: ["signed", "decimal"], ...shape }));
  const dice = diceOf(seed);
  const cells = subscripts(problem.dimensions.map(({ size }) => size));
  const model = (at) => problem.scores[cells.findIndex((other) => other.every((i, d) => i === at[d] % 2))];
  return { ...problem, scores: cells.map((at) => (model(at) === null ? null : model(at) + dice.below(noise + 1))) };
}

test("merging identical members loses nothing, and the constants carry over", () => {
  let merged = 0;
  forSeeds(250, (seed) => {
    const problem = alike(seed, 0);
    const report = groupingReportSchema.parse(solveGrouped({ problem }));
    const optimum = enumerate(problem)[0]?.total ?? null;
    checkAnswer(problem, report.answer, optimum);
    expect(report).toMatchObject({
      lossless: true,
      errorBound: 0,
      answer: { status: optimum === null ? "infeasible" : "optimal" },
    });
    expect(report.better).not.toBe("deviates");
    merged += report.cells.after < report.cells.before;
  });
  expect(merged).toBeGreaterThan(80);
});

test("fractional frequencies are dealt back out exactly", () => {
  forSeeds(60, (seed) => {
    const problem = alike(seed, 0, { size: 4, units: 12, divisor: 3 });
    const { answer } = solveGrouped({ problem });
    checkAnswer(problem, answer, solve(problem).total);
    expect(verify({ problem, answer }).faults).toEqual([]);
  });
});

test("merging near-identical members costs no more than the error bound", () => {
  let lost = 0;
  forSeeds(250, (seed) => {
    const problem = alike(seed, 2);
    const { answer, errorBound, deviates, better } = solveGrouped({ problem, tolerance: 2 });
    const optimum = enumerate(problem)[0]?.total ?? null;
    checkAnswer(problem, answer, optimum);
    if (optimum === null) return;
    const loss = signOf(problem) * (answer.total - optimum);
    expect(loss).toBeLessThanOrEqual(errorBound + 1e-9);
    lost += loss > 1e-9;
    if (deviates.total === null) return;
    const lead = Math.sign(Math.round(1e6 * signOf(problem) * (deviates.total - answer.total)));
    expect(better).toBe(["deviates", "neither", "grouping"][lead + 1]);
  });
  expect(lost).toBeGreaterThan(10);
});

test("finds the kinds in a large matrix, and keeps a constrained member apart", () => {
  const scores = square(300, (i, j) => ((i % 5) * 7 + (j % 4) * (i % 5) ** 2) % 11);
  const problem = { sense: "max", scores, constraints: [{ where: [7, 2], op: "=", value: 1 }] };
  const { cells, classes, answer } = solveGrouped({ problem }, FROZEN);
  expect([cells.after, classes[0].length, answer.status]).toEqual([6 * 5, 5, "optimal"]);
  checkAnswer(problem, answer);
});

test("a binding maxPerCell rules merging out, and says so", () => {
  const dimensions = [{ frequencies: [2, 2] }, { frequencies: [2, 2] }];
  const { cells, answer } = solveGrouped({
    problem: { sense: "min", dimensions, scores: [1, 1, 1, 1], maxPerCell: 1 },
  });
  expect([cells.after, answer.groups.length]).toEqual([4, 4]);
  expect(answer.warnings.join()).toMatch(/maxPerCell/);
});

test.each([
  [{ tolerance: -1 }, {}, "tolerance"],
  [{}, { options: { solutions: 2 } }, "problem.options.solutions"],
  [{}, { dimensions: [{ size: 9999 }, { size: 9999 }], scores: undefined, cells: [] }, "problem.dimensions"],
])("refuses a malformed request (%#)", (request, fields, field) => {
  expectRefusal(() => solveGrouped({ problem: { sense: "min", scores: [[1]], ...fields }, ...request }), field);
});
