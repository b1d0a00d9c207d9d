import { expect, test } from "vitest";
import { clique, grouped, uniform } from "../../scripts/families.ts";
import { possibleOptimum, possibleOptimumSchema, verify } from "../../src/analysis/index.ts";
import { solve } from "../../src/solver/index.ts";
import { checkAnswer, checkConstants } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds, randomProblem, SCORES } from "../support/random-problems.ts";
import { ADDITIONS, randomRuledProblem, VARIANTS } from "../support/random-rules.ts";
import { countsOf, expectRefusal, signOf, subscripts, sum, withOptions } from "./support.ts";

/**
 * No other assembly may beat the answer by more than errors can make up. Where every count is 0 or fills its cell, that is
 * the same as being optimal in the one scenario that favours the answer most.
 */
function expectPossible(problem, errorBound, boundOf = (_) => errorBound) {
  const answer = possibleOptimumSchema.parse(possibleOptimum({ problem, errorBound }));
  const all = enumerate(problem);
  checkAnswer(problem, answer, all[0]?.total ?? null);
  expect([answer.possible, answer.status === "infeasible"]).toEqual([all.length > 0, all.length === 0]);
  const x = countsOf(answer);
  for (const rival of all) {
    const y = countsOf(rival);
    const keys = [...new Set([...x.keys(), ...y.keys()])];
    const reach = sum(keys.map((key) => boundOf(key) * Math.abs((x.get(key) ?? 0) - (y.get(key) ?? 0))));
    if (signOf(problem) * (answer.total - rival.total) > reach + 1e-9) expect.fail(`${rival.total} always beats it`);
  }
  return answer;
}

test.each([[[5, 5]], [[4, 6]], [[6, 4]], [[4, 4, 4]], [[3, 3, 3, 3]]])(
  "over %j it is optimal in some scenario and often not in the given one",
  (sizes) => {
    let sooner = 0;
    forSeeds(40, (seed) => {
      const dice = diceOf(seed);
      const [kind, unit] = dice.oneOf(Object.entries({ small: 1, decimal: 0.2, float: 0.03 }));
      const cells = subscripts(sizes);
      const problem = {
        sense: dice.oneOf(["min", "max"]),
        dimensions: sizes.map((size) => ({ size })),
        scores: cells.map(() => (dice.chance(0.03) ? null : SCORES[kind](dice))),
      };
      const size = unit * dice.oneOf([0, 1.5, 4, 10, 25]);
      const bounds = new Map(cells.map((at) => [at.join(), size * (1 + dice.below(2))]));
      const answer = dice.chance(0.7)
        ? expectPossible(problem, size)
        : expectPossible(problem, [...bounds.values()], (key) => bounds.get(key));
      sooner += Number(answer.total !== solve(problem).total);
      expect(verify({ problem, answer }).faults).toEqual([]);
    });
    expect(sooner).toBeGreaterThan(0);
  },
);

test("so it is under every rule", () => {
  forSeeds(200, (seed) => {
    const dice = diceOf(seed + 1);
    const features = [...ADDITIONS, ...VARIANTS].filter(() => dice.chance(0.3));
    const problem = dice.chance(0.5) ? randomProblem(seed) : randomRuledProblem(seed, features);
    expectPossible(problem, dice.oneOf([0.25, 1, 8, 30]));
  });
});

test.each([
  [clique, [250, 250], 3],
  [uniform, [220, 240], 2000],
  [uniform, [12, 12, 12], 30_000],
])("a larger assignment is optimal in the scenario that favours it: %#", (family, sizes, errorBound) => {
  const problem = family(sizes, 1);
  const { groups, total, possible } = possibleOptimum({ problem, errorBound });
  const chosen = new Set(groups.map(({ at }) => at.reduce((cell, index, d) => cell * sizes[d] + index, 0)));
  const scores = problem.scores.map((score, cell) => score + (chosen.has(cell) ? -errorBound : errorBound));
  expect([possible, solve({ ...problem, scores }).total]).toEqual([true, total - errorBound * groups.length]);
  expect(total).toBeGreaterThan(solve(problem).total);
});

test("so are crews that need a search, listed or not, with rules and with a bound for each cell", () => {
  let sooner = 0;
  forSeeds(40, (seed) => {
    const dice = diceOf(seed);
    const sizes = [7, 7, 7 + dice.below(2)];
    const [kind, unit] = dice.oneOf(Object.entries({ small: 1, decimal: 0.2, float: 0.03 }));
    const cells = subscripts(sizes).map((at) => ({ at, score: SCORES[kind](dice), bound: unit * (3 + dice.below(3)) }));
    const rules = dice.oneOf([
      {},
      { groups: 6 },
      { unavailable: [{ dimension: 1, member: 2, with: [{ dimension: 0, member: 3 }] }] },
      { constraints: [{ cells: cells.filter(() => dice.chance(0.5)).map(({ at }) => at), op: "<=", value: 2 }] },
    ]);
    const outline = { sense: dice.oneOf(["min", "max"]), dimensions: sizes.map((size) => ({ size })), ...rules };
    const allowed = cells.filter(() => dice.chance(0.9));
    const listing = (scoreOf) => ({
      ...outline,
      cells: allowed.map((cell) => ({ at: cell.at, score: scoreOf(cell) })),
    });
    const problem = listing(({ score }) => score);
    const answer = possibleOptimum({ problem, errorBound: cells.map(({ bound }) => bound) });
    const { total } = solve(problem);
    checkAnswer(problem, answer, total);
    const chosen = countsOf(answer);
    const favoured = ({ at, score, bound }) => score + signOf(problem) * (chosen.has(at.join()) ? -bound : bound);
    const own = sum(allowed.filter(({ at }) => chosen.has(at.join())).map(favoured));
    expect([answer.possible, solve(listing(favoured)).total]).toEqual([true, expect.closeTo(own, 7)]);
    sooner += Number(answer.total !== total);
  });
  expect(sooner).toBeGreaterThan(5);
});

test("a transport plan uses only cells that errors could make zero, and leaves over only what is worth nothing", () => {
  let sooner = 0;
  forSeeds(60, (seed) => {
    const dice = diceOf(seed);
    const problem = { ...grouped([5 + dice.below(20), 5 + dice.below(20)], seed), sense: dice.oneOf(["min", "max"]) };
    problem.dimensions[dice.below(2)].frequencies[0] += dice.oneOf([0, 60]);
    const errorBound = dice.oneOf([1e4, 1e5]);
    const answer = possibleOptimum({ problem, errorBound });
    const { total } = solve(problem);
    checkAnswer(problem, answer, total);
    checkConstants(problem, answer);
    const [rows, columns] = answer.constants;
    const widest = Math.max(...answer.groups.map(({ at, score }) => Math.abs(score - rows[at[0]] - columns[at[1]])));
    expect(widest).toBeLessThanOrEqual(2 * errorBound);
    expect(answer.unassigned.filter(({ dimension, member }) => answer.constants[dimension][member] !== 0)).toEqual([]);
    sooner += Number(answer.total !== total);
  });
  expect(sooner).toBeGreaterThan(20);
});

test.each([
  [clique, [300, 300], 140],
  [grouped, [300, 300], 1e5],
  [uniform, [15, 15, 15, 15], 2e4],
])("large errors save over two fifths of the work: %#", (family, sizes, errorBound) => {
  const problem = family(sizes, 1);
  expect(possibleOptimum({ problem, errorBound }).stats.work).toBeLessThan(0.6 * solve(problem).stats.work);
});

test("at a limit it gives the best so far with a valid bound, and claims nothing", () => {
  const problem = uniform([24, 24, 24], 2);
  const { total } = solve(problem);
  for (const workLimit of [1, 2e6]) {
    const answer = possibleOptimum({ problem: withOptions(problem, { workLimit }), errorBound: 1 });
    expect(answer).toMatchObject({ possible: false, status: "feasible", stats: { limit: "work" } });
    checkAnswer(problem, answer, total);
  }
});

test("refuses too many unlisted cells, a faulty bound, and what only a solve can take", () => {
  const problem = uniform([2, 2], 1);
  const unlisted = { sense: "min", dimensions: [{ size: 9000 }, { size: 9000 }], cells: [], otherwise: 1 };
  expectRefusal(() => possibleOptimum({ problem: unlisted, errorBound: 1 }), "problem.dimensions", /over the limit/);
  expectRefusal(() => possibleOptimum({ problem, errorBound: [1, 1, -1, 1] }), "errorBound[1][0]");
  expectRefusal(
    () => possibleOptimum({ problem: { ...problem, objective: "worst" }, errorBound: 1 }),
    "problem.objective",
  );
});
