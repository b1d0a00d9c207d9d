// The judges are tested too: against each other, and on answers that are known to be wrong.
import { describe, expect, it } from "vitest";
import { checkAssembly, checkConstants } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { exactOptimum, faultOf } from "../support/exact/judge.ts";
import { equals, quantity } from "../support/exact/rational.ts";
import { runHighs } from "../support/highs.ts";
import { diceOf, forSeeds } from "../support/random-problems.ts";
import { ADDITIONS, randomRuledProblem, VARIANTS } from "../support/random-rules.ts";

const closeTo = (total) => (total === null ? null : expect.closeTo(total, 6));

describe("the oracles", () => {
  it("agree with HiGHS, on whole counts and on fractions", () => {
    forSeeds(120, (seed) => {
      const dice = diceOf(seed + 1);
      const features = [...ADDITIONS, ...VARIANTS].filter(() => dice.chance(0.4));
      const problem = randomRuledProblem(seed, features, { kinds: ["signed", "decimal"] });
      const relaxed = { ...problem, options: { relax: true } };
      const whole = closeTo(runHighs(problem).total);
      expect(enumerate(problem)[0]?.total ?? null).toEqual(whole);
      expect(exactOptimum({ call: "solve", input: problem })).toEqual(whole);
      expect(exactOptimum({ call: "solve", input: relaxed })).toEqual(closeTo(runHighs(relaxed).total));
    });
  });

  it.each([
    [1 / 3, 1n, 3n],
    [0.1234567, 1234567n, 10n ** 7n],
    [Math.fround(0.1), 13421773n, 2n ** 27n],
  ])("read the frequency %d as its author meant it", (value, numerator, denominator) => {
    expect(equals(quantity(value), [numerator, denominator])).toBe(true);
  });
});

describe("the judges", () => {
  // biome-ignore format: a matrix
  const input = { sense: "min", scores: [[1, 2], [2, 4]] };
  const group = (row, column) => ({ at: [row, column], count: 1, score: input.scores[row][column] });
  const stats = { proof: "exact" };
  const right = { status: "optimal", total: 4, bound: 4, gap: 0, groups: [group(0, 1), group(1, 0)], stats };
  const worse = { total: 5, bound: 5, groups: [group(0, 0), group(1, 1)] };

  it.each([
    [undefined, {}],
    ["false optimal", worse],
    ["false optimal", { ...worse, stats: { proof: "tolerance", tolerance: 1e-9 } }],
    ["tolerance too wide", { ...worse, stats: { proof: "tolerance", tolerance: 1 } }],
    ["proof not exact", { stats: { proof: "tolerance", tolerance: 1e-9 } }],
    ["false bound", { ...worse, status: "feasible", bound: 4.000000000000001 }],
    ["unproved", { status: "feasible" }],
    ["false infeasible", { status: "infeasible" }],
    ["invalid assembly", { groups: [group(0, 0), group(1, 0)] }],
    ["wrong total", { total: 4.000000000000001 }],
    ["wrong alternatives", { alternatives: [right] }],
    ["not finite", { constants: [[0, Infinity]] }],
  ])("find the fault: %s", (kind, change) => {
    expect(faultOf({ call: "solve", input }, { ...right, ...change })?.kind).toBe(kind);
  });

  it("hold an assembly and its multipliers to each instance of a weighted rule", () => {
    const rule = { each: [0], weights: { over: [1], values: [0.5, 2] }, op: ">=", value: [null, 1] };
    const problem = { ...input, constraints: [rule] };
    expect(() => checkAssembly(problem, right)).toThrow("constraints[0][1] totals 0.5");
    const constants = [
      [1, 1.5],
      [0, 0.5],
    ];
    const charged = (value) => ({
      constants,
      multipliers: { sides: [{ origin: "constraints[0][1]", value }], cells: [] },
    });
    expect(checkConstants(problem, charged(1))).toBe(4);
    expect(() => checkConstants(problem, charged(1.5))).toThrow("reduced score");
    expect(() => checkConstants(problem, charged(-1))).toThrow("no limit on that side");
  });
});
