import Fraction from "fraction.js";
import { describe, expect, it } from "vitest";
import { clique, crew, grouped, uniform } from "../../scripts/families.ts";
import { solve } from "../../src/solver/index.ts";
import { checkAnswer, checkConstants } from "../support/check-answer.ts";
import { runHighs } from "../support/highs.ts";
import { forSeeds, randomProblem } from "../support/random-problems.ts";

// HiGHS has absolute tolerances, so it is no judge of tiny scores.
const kinds = ["ties", "small", "signed", "large", "decimal", "float"];

function expectAgreement(problem) {
  const { total } = runHighs(problem);
  const answer = solve(problem);
  expect(answer.status).toBe(total === null ? "infeasible" : "optimal");
  checkAnswer(problem, answer, total === null ? null : Math.abs(total - answer.total) < 1e-5 ? answer.total : total);
  if (total === null) expectBestPartial(problem, answer.partial);
  return answer;
}

function expectBestPartial(problem, partial) {
  expect(partial.proved).toBe(true);
  if (problem.constraints || !Number.isInteger(partial.count)) return;
  const dimensions = problem.dimensions.map((dimension) => ({ ...dimension, fill: "atMost" }));
  expect(partial.total).toBeCloseTo(runHighs({ ...problem, dimensions, groups: partial.count }).total, 4);
}

describe("against HiGHS", () => {
  it.each([
    ["k = 2", 200, { ks: [2], size: 25, units: 80 }],
    ["k = 3", 150, { ks: [3], size: 7, units: 20 }],
    ["k = 4 and 5", 60, { ks: [4, 5], size: 4, units: 12 }],
    ["k = 7 to 9", 25, { ks: [7, 8, 9], size: 2, units: 12 }],
    ["fractional frequencies", 250, { ks: [2, 3, 4], size: 5, units: 25, divisor: 6 }],
  ])("agrees on %s", (_, runs, shape) => {
    forSeeds(runs, (seed) => expectAgreement(randomProblem(seed, { ...shape, kinds })));
  });

  it("agrees on frequencies that are arbitrary doubles", () => {
    forSeeds(100, (seed) =>
      expectAgreement(randomProblem(seed, { size: 5, units: 25, divisor: Math.PI, plain: true, kinds })),
    );
  });

  it("agrees on relaxations, whose fractions meet the frequencies exactly and whose constants prove them", () => {
    let fractional = 0;
    forSeeds(250, (seed) => {
      const problem = { ...randomProblem(seed, { ks: [3, 4], size: 6, units: 15, kinds }), options: { relax: true } };
      const answer = expectAgreement(problem);
      if (answer.status !== "optimal") return;
      expect(checkConstants(problem, answer)).toBeCloseTo(answer.total, 4);
      const units = answer.groups.reduce((sum, { exact, count }) => sum.add(exact ?? count), new Fraction(0));
      if (problem.dimensions.every(({ fill }) => !fill)) expect(units.d).toBe(1n);
      if (answer.groups.some(({ exact }) => exact)) fractional++;
    });
    expect(fractional).toBeGreaterThan(20);
  });

  it.each([
    ["uniform", uniform([12, 12, 12], 1)],
    ["clique", clique([7, 7, 7, 7], 2)],
    ["crew", crew([12, 12, 12], 3)],
    ["grouped", grouped([6, 6, 6], 4)],
    ["transportation", grouped([15, 186], 5)],
  ])("agrees on the %s family", (_, problem) => {
    expect(expectAgreement(problem).stats.proof).toBe("exact");
  });
});
