import { describe, expect, it } from "vitest";
import { grouped, uniform } from "../../scripts/families.ts";
import { approximate, solve } from "../../src/solver/index.ts";
import { checkConstants } from "../support/check-answer.ts";
import { formulate } from "../support/formulation.ts";
import { runHighs } from "../support/highs.ts";
import { diceOf, forSeeds } from "../support/random-problems.ts";

/** Section VI by hand, in whole numbers so that ties are exact: sort all the deviates, then take cells in turn. */
function plainDeviates(problem, weighted) {
  const { frequencies, sign, eachCell } = formulate(problem);
  const weights = frequencies.map((own) => own.map((f) => BigInt(weighted ? f : 1)));
  const totals = weights.map((own) => own.reduce((a, b) => a + b));
  const sums = weights.map((own) => own.map(() => 0n));
  const cells = [];
  eachCell((at, score) => {
    cells.push({ at: [...at], score: BigInt(sign * score) });
    const weight = at.reduce((product, i, d) => product * weights[d][i], 1n);
    for (const [d, i] of at.entries()) sums[d][i] += (BigInt(sign * score) * weight * totals[d]) / weights[d][i];
  });
  const mass = totals.reduce((a, b) => a * b);
  const deviate = ({ at, score }) => at.reduce((rest, i, d) => rest - sums[d][i], score * mass);
  const left = frequencies.map((own) => [...own]);
  const groups = [];
  for (const { at } of cells.sort((a, b) => Number(deviate(a) - deviate(b)))) {
    const count = Math.min(...at.map((i, d) => left[d][i]));
    for (const [d, i] of at.entries()) left[d][i] -= count;
    if (count > 0) groups.push(`${at} x ${count}`);
  }
  return groups.sort();
}

describe("plain deviates", () => {
  it.each(["deviates", "unweighted"])("are the report's, ties in cell order: %s", (method) => {
    forSeeds(150, (seed) => {
      const dice = diceOf(seed);
      const sizes = Array.from({ length: 2 + dice.below(3) }, () => 2 + dice.below(5));
      const { scores } = uniform(sizes, seed, dice.oneOf([2, 10, 1000]));
      const problem = { ...grouped(sizes, seed), sense: dice.oneOf(["min", "max"]), scores };
      const { groups } = approximate({ ...problem, options: { method, polish: false } });
      expect(groups.map(({ at, count }) => `${at} x ${count}`).sort()).toEqual(
        plainDeviates(problem, method === "deviates"),
      );
    });
  });

  it("measure efficiency from the mean of all assemblies to the bound", () => {
    const problem = uniform([12, 12, 12], 1);
    const { total, bound, mean, efficiency } = approximate({ ...problem, options: { polish: false } });
    expect(mean).toBeCloseTo(problem.scores.reduce((a, b) => a + b, 0) / 144, 5);
    expect(efficiency).toBeCloseTo((total - mean) / (bound - mean), 12);
    expect(approximate(problem).total).toBeLessThan(total);
  });
});

describe("a trace", () => {
  it("can be followed step by step to the optimum", () => {
    const kinds = new Set();
    forSeeds(60, (seed) => {
      const sizes = diceOf(seed).oneOf([
        [6, 6],
        [5, 5, 5],
        [3, 4, 3, 2],
      ]);
      const problem = {
        ...(sizes.length > 3 ? grouped(sizes, seed) : uniform(sizes, seed, 99)),
        sense: seed % 2 ? "min" : "max",
      };
      const { trace, total } = solve({ ...problem, options: { trace: true } });
      const constants = sizes.map((size) => new Array(size).fill(0));
      for (const [s, step] of trace.entries()) {
        kinds.add(step.kind);
        if (s > 0) expect(step.boundingSetSum).toBeGreaterThanOrEqual(trace[s - 1].boundingSetSum - 1e-6);
        if (step.kind === "fractional") continue;
        step.constants.forEach((own, d) => {
          for (const [i, change] of own.entries()) constants[d][i] += change;
        });
        // The steps are printed to twelve digits, so each constant is given a little room.
        const eased = constants.map((own) => own.map((u) => u + (seed % 2 ? -1e-4 : 1e-4)));
        expect(checkConstants(problem, { constants: eased })).toBeCloseTo(step.bound, 0);
      }
      const relaxed = runHighs({ ...problem, options: { relax: true } }).total;
      expect(trace.findLast(({ kind }) => kind !== "fractional").bound).toBeCloseTo(relaxed, 2);
      expect(Math.abs(trace.at(-1).bound - total)).toBeLessThan(1);
    });
    expect([...kinds].sort()).toEqual(["extreme", "fractional", "inconsistent", "negative"]);
  });
});
