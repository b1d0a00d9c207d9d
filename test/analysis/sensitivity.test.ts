import { expect, test } from "vitest";
import { sensitivity, sensitivityReportSchema } from "../../src/analysis/index.ts";
import { solve } from "../../src/solver/index.ts";
import { checkAssembly } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds, randomProblem } from "../support/random-problems.ts";
import { countsOf, expectRefusal, FROZEN, rescored, signOf, square, subscripts, sum, withOptions } from "./support.ts";

/** A problem, a bound for each cell, and the means to move its scores within those. */
function fallible(problem, seed, sizes = [0, 0.5, 1, 3, 8]) {
  const dice = diceOf(seed + 1);
  const cells = subscripts(problem.dimensions.map(({ size }) => size));
  const size = dice.oneOf(sizes);
  const uniform = dice.chance(0.5);
  const bounds = new Map(cells.map((at) => [at.join(), uniform ? size : size * dice.below(3)]));
  const report = sensitivityReportSchema.parse(
    sensitivity({ problem, errorBound: uniform ? size : [...bounds.values()] }),
  );
  const x = countsOf(report.answer);
  /** `lean` from -1 to 1 moves a score from its worst to its best. */
  const moved = (lean, bound = (key) => bounds.get(key)) =>
    rescored(problem, (score, at) => score - signOf(problem) * lean(at.join()) * bound(at.join()));
  const towards = (rival) => (key) => Math.sign((countsOf(rival).get(key) ?? 0) - (x.get(key) ?? 0));
  const inUnit = (multiple) => (key) => multiple * (uniform ? 1 : bounds.get(key));
  /** Re-solves, and says how much better than the answer the new optimum is. */
  const regretIn = (scenario) => {
    const kept = sum(cells.map((at, cell) => (x.get(at.join()) ?? 0) * scenario.scores[cell]));
    return signOf(problem) * (kept - solve(scenario).total);
  };
  const wild = () => dice.oneOf([-1, 1, 1, -1, 0.25]);
  return { report, x, moved, towards, inUnit, regretIn, wild };
}

/** Every claim of a report, against the optima of scenarios that are really solved. */
function checkByResolving(problem, { report, moved, towards, inUnit, regretIn, wild }) {
  const { regret, safeError, possibleCells, groups, stable } = report;
  const possible = new Set(possibleCells.cells.map(({ at }) => at.join()));
  const leans = [wild, wild, wild, ...[regret.rival, safeError.rival].filter(Boolean).map(towards)];
  for (const lean of leans) {
    const scenario = moved(lean);
    const optimum = countsOf(solve(scenario));
    expect(regretIn(scenario)).toBeLessThanOrEqual((stable ? 0 : regret.atMost) + 1e-6);
    expect([...optimum.keys()].filter((key) => !possible.has(key))).toEqual([]);
    expect(groups.filter(({ at, inEveryOptimum }) => inEveryOptimum && !optimum.has(at.join()))).toEqual([]);
    if (report.answer.status !== "optimal") continue;
    expect(regretIn(moved(lean, inUnit(safeError.atLeast ?? 1000)))).toBeLessThan(1e-6);
  }
  if (regret.rival) {
    checkAssembly(problem, regret.rival);
    expect(regretIn(moved(towards(regret.rival)))).toBeGreaterThanOrEqual(regret.atLeast - 1e-6);
  }
  if (safeError.rival) {
    expect(regretIn(moved(towards(safeError.rival), inUnit(safeError.atMost + 0.01)))).toBeGreaterThan(1e-7);
  }
}

test("small problems of every kind: the figures are those of enumeration, and hold when scores are moved", () => {
  const seen = { stable: 0, unstable: 0, fractionOfRoom: 0 };
  forSeeds(220, (seed) => {
    const problem = randomProblem(seed, { ks: [2, 2, 3], kinds: ["ties", "signed", "decimal", "float"] });
    const all = enumerate(problem);
    const tools = fallible(problem, seed);
    const { report, x, moved, towards, inUnit } = tools;
    if (all.length === 0) return expect([report.answer.status, report.regret]).toEqual(["infeasible", null]);
    checkByResolving(problem, tools);

    const keys = (y) => [...new Set([...x.keys(), ...y.keys()])];
    const reach = (y, bound) => sum(keys(y).map((key) => bound(key) * Math.abs((y.get(key) ?? 0) - (x.get(key) ?? 0))));
    const excess = ({ total }) => signOf(problem) * (total - report.answer.total);
    const ratios = all
      .map((y) => [excess(y), reach(countsOf(y), inUnit(1))])
      .map(([a, b]) => (b > 0 ? a / b : Infinity));
    const safe = Math.min(...ratios);
    expect(report.safeError.atLeast ?? Infinity).toBeLessThanOrEqual(safe + 1e-7);
    expect(report.safeError.atMost ?? Infinity).toBeGreaterThanOrEqual(safe - 1e-7);
    if (all.length >= 60) return;
    expect(report.safeError.atLeast ?? Infinity).toBeCloseTo(safe, 6);
    const worst = Math.max(...all.map((y) => tools.regretIn(moved(towards(y)))));
    expect(report.regret.atLeast).toBeCloseTo(worst, 6);
    expect(report.regret.atMost).toBeCloseTo(worst, 6);
    expect(report.stable).toBe(worst < 1e-7);
    seen[report.stable ? "stable" : "unstable"]++;
    seen.fractionOfRoom += all.some(({ groups }) => groups.some(({ count }) => count > 1));
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test.each([
  [2, 4],
  [2, 6],
  [3, 3],
])("assignments with k = %i, n = %i: what is decided of cells and groups is so", (k, n) => {
  forSeeds(n === 6 ? 6 : 25, (seed) => {
    const dice = diceOf(seed);
    const scores = Array.from({ length: n ** k }, () => dice.below(30));
    const problem = { sense: dice.oneOf(["min", "max"]), dimensions: new Array(k).fill({ size: n }), scores };
    const e = dice.oneOf([1, 2, 5, 9]);
    const report = sensitivity({ problem, errorBound: e });
    const all = enumerate(problem).map((y) => ({ cost: signOf(problem) * y.total, cells: [...countsOf(y).keys()] }));
    const apart = (y, z) => 2 * y.cells.filter((key) => !z.cells.includes(key)).length;
    const optima = all.filter((y) => all.every((z) => y.cost - z.cost <= e * apart(y, z)));
    const truth = new Set(optima.flatMap(({ cells }) => cells));
    const listed = report.possibleCells.cells;
    expect([...truth].filter((key) => !listed.some(({ at }) => at.join() === key))).toEqual([]);
    expect(listed.filter(({ at, confirmed }) => confirmed && !truth.has(at.join()))).toEqual([]);
    if (n < 6) expect(report.possibleCells).toMatchObject({ count: truth.size, undecided: 0 });
    for (const { at, inEveryOptimum } of report.groups) {
      if (n === 6 && inEveryOptimum === null) continue;
      expect(inEveryOptimum).toBe(optima.every(({ cells }) => cells.includes(at.join())));
    }
    expect(optima.map(({ cells }) => cells)).toContainEqual([...countsOf(report.possibleOptimum).keys()]);
  });
});

test.each([1, 4])("larger transport and crews, frequencies divided by %i, hold when scores are moved", (divisor) => {
  forSeeds(14, (seed) => {
    const given = randomProblem(seed, { ks: [2, 2, 3], size: 6, units: 40, divisor, kinds: ["small", "decimal"] });
    const problem = withOptions(given, { workLimit: 1.5e8 });
    const tools = fallible(problem, seed, [0.25, 1]);
    if (tools.report.regret) checkByResolving(problem, tools);
  });
});

test("the safe error of a transport plan without degeneracy is exact, however large its counts", () => {
  forSeeds(5, (seed) => {
    const dice = diceOf(seed);
    const frequencies = (n, base) => Array.from({ length: n }, () => base + dice.below(1e6));
    const dimensions = [8, 12].map((size) => ({ size, frequencies: frequencies(size, 1e7 / size) }));
    const problem = { sense: "min", dimensions, scores: Array.from({ length: 96 }, () => dice.below(1e5)) };
    const { safeError, stable } = sensitivity({ problem, errorBound: 0.5 });
    expect([safeError.atLeast, stable]).toEqual([safeError.atMost, true]);
  });
});

test("the advice follows the size of the errors", () => {
  const crews = (n, seed) => {
    const dice = diceOf(seed);
    const scores = Array.from({ length: n ** 3 }, () => dice.below(1e4));
    return { sense: "min", dimensions: new Array(3).fill({ size: n }), scores, options: { workLimit: 2e8 } };
  };
  expect(sensitivity({ problem: crews(8, 5), errorBound: 2000 }).advice.method).toBe("deviates");
  expect(sensitivity({ problem: crews(8, 5), errorBound: 1 }).advice.method).toBe("exact");
});

test("one limit covers all the solves, and what it leaves is still true", () => {
  const dice = diceOf(2);
  const scores = Array.from({ length: 12 ** 3 }, () => dice.below(1e3));
  for (const options of [{ workLimit: 1 }, { workLimit: 3e6 }, { workLimit: 2e7 }]) {
    const problem = { sense: "max", dimensions: new Array(3).fill({ size: 12 }), scores };
    const tools = fallible(withOptions(problem, options), 3, [20]);
    expect(tools.report.stats.limit).toBe("work");
    const unlimited = (...how) => ({ ...tools.moved(...how), options: {} });
    checkByResolving(problem, { ...tools, moved: unlimited });
  }
  const problem = { sense: "min", scores: square(80, () => dice.below(1e3)), options: { timeLimitMs: 40 } };
  const { stats } = sensitivity({ problem, errorBound: 5 }, FROZEN);
  expect(stats.limit).toBe("time");
  expect(stats.work).toBeLessThan(5e7);
});

const tiny = {
  sense: "min",
  scores: [
    [1, 5],
    [5, 1],
  ],
};

test("bounds can be listed for some cells", () => {
  const { safeError } = sensitivity({ problem: tiny, errorBound: { cells: [{ at: [0, 0], bound: 1 }], others: 0.5 } });
  expect(safeError).toMatchObject({ atLeast: 3.2, atMost: 3.2, unit: "errorBound" });
});

test.each([
  [undefined, "errorBound"],
  [-1, "errorBound"],
  [[[1, 1], [1]], "errorBound[1]"],
  [
    [
      [1, -1],
      [1, 1],
    ],
    "errorBound[0][1]",
  ],
  [
    [
      [1, 1],
      [null, 1],
    ],
    "errorBound[1][0]",
  ],
  [{ cells: [{ at: [0, 2], bound: 1 }] }, "errorBound.cells[0].at[1]"],
  [{ cells: [{ at: [0, 1] }] }, "errorBound.cells[0].bound"],
])("refuses the error bound %j", (errorBound, field) =>
  expectRefusal(() => sensitivity({ problem: tiny, errorBound }), field),
);

test("refuses a size that it cannot hold, before reading it", () => {
  const problem = { sense: "min", dimensions: [{ size: 1000 }, { size: 1000 }], scores: [1] };
  expectRefusal(() => sensitivity({ problem, errorBound: 1 }), "problem.dimensions", /over the limit/);
});
