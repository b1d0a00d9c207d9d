// Every analysis under minimums, unlimited members, nobody, `each` and weights, against enumeration.
import { describe, expect, test } from "vitest";
import { compareCriteria, reducedMatrix, sensitivity, solveGrouped, verify } from "../../src/analysis/index.ts";
import { solve } from "../../src/solver/index.ts";
import { checkAnswer, checkAssembly } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { columnsOf, formulate } from "../support/formulation.ts";
import { diceOf, forSeeds } from "../support/random-problems.ts";
import { ADDITIONS, randomRuledProblem, VARIANTS } from "../support/random-rules.ts";
import { countsOf, example, expectRefusal, rescored, signOf, square, subscripts, sum } from "./support.ts";

const KINDS = { kinds: ["ties", "signed", "decimal"] };
const named = (mixes) => mixes.map((features) => [features.join(" and "), features]);
const mixesOf = (additions) => named([...additions.map((one) => [one]), additions, [...additions, ...VARIANTS]]);
const MIXES = mixesOf(ADDITIONS);
const FULL_MIXES = mixesOf(ADDITIONS.filter((addition) => addition !== "nobody"));

const plain = (groups) => groups.map(({ at, count }) => ({ at, count }));
const keyOf = (groups) => String(groups.flatMap(({ at, count }) => new Array(count).fill(at.join(" "))).sort());

/** What an assembly puts on each row of a formulation. */
function usesOf({ rows, eachRow }, { groups }) {
  const used = rows.map(() => 0);
  for (const { at, count } of groups) {
    eachRow(at, (row, amount) => {
      used[row] += amount * count;
    });
  }
  return used;
}

describe.each(MIXES)("with %s", (_, features) => {
  const forProblems = (runs, check) =>
    forSeeds(runs, (seed) => {
      const problem = randomRuledProblem(seed, features, KINDS);
      check(problem, enumerate(problem), diceOf(seed));
    });

  test("verify accepts the solver's answers, and its constants prove the relaxation", () => {
    forProblems(40, (problem, all) => {
      const answer = JSON.parse(JSON.stringify(solve(problem)));
      expect(verify({ problem, answer })).toMatchObject({ faults: [], feasible: all.length > 0 || null });
      const relaxed = { ...problem, options: { relax: true } };
      const verdict = verify({ problem: relaxed, answer: solve(relaxed) });
      expect(verdict.faults).toEqual([]);
      if (all.length > 0) expect(verdict.optimal).toBe(true);
    });
  });

  test("verify agrees with enumeration when a group is dropped, doubled or added", () => {
    forProblems(60, (problem, all, dice) => {
      const [first, ...rest] = plain(dice.oneOf(all)?.groups ?? []);
      if (!first) return;
      const other = { at: dice.oneOf(columnsOf(formulate(problem))).at, count: 1 };
      const groups = [...dice.oneOf([[], [first], [first, first], [first, other], [other]]), ...rest];
      expect(verify({ problem, answer: { groups } }).feasible).toBe(all.some((y) => keyOf(y.groups) === keyOf(groups)));
    });
  });

  test("no constants or multipliers, of either sign, prove more than the optimum", () => {
    forProblems(60, (problem, all, dice) => {
      if (all.length === 0) return;
      const { sizes, sides, sign } = formulate(problem);
      const draw = () => dice.oneOf([0, 0, 0.1, -0.3, 2, -7, 40]);
      const constants = sizes.map((size) => Array.from({ length: size }, draw));
      const priced = sides.filter(({ origin }) => origin !== "groups" && dice.chance(0.5));
      const multipliers = { sides: priced.map(({ origin }) => ({ origin, value: draw() })) };
      const { bound } = verify({ problem, answer: { groups: plain(all[0].groups), constants, multipliers } });
      expect(sign * bound).toBeLessThanOrEqual(sign * all[0].total + 1e-9);
    });
  });

  test("reduced scores are scores less constants and multipliers, and the optimal set holds the optima", () => {
    forProblems(50, (problem, all) => {
      const slice = problem.dimensions.map(() => null);
      const { answer, matrix, nearZero, optimalSet } = reducedMatrix({ problem, slice, threshold: 1e9 });
      if (all.length === 0) return expect(optimalSet).toBeNull();
      const formulation = formulate(problem);
      const { rows, sides, firstRows, cap } = formulation;
      const multipliers = new Map(answer.multipliers?.sides.map(({ origin, value }) => [origin, value]));
      const charges = [...answer.constants.flat(), ...sides.map(({ origin }) => multipliers.get(origin) ?? 0)];
      const listed = new Map(nearZero.cells.map(({ at, reduced }) => [at.join(), reduced]));
      for (const { at, score, entries } of columnsOf(formulation)) {
        const reduced = listed.get(at.join()) ?? null;
        if (!at.includes(-1)) expect(at.reduce((table, i) => table[i], matrix.reduced)).toBe(reduced);
        if (reduced === null) expect(all.some((y) => countsOf(y).has(at.join()))).toBe(false);
        else expect(reduced).toBeCloseTo(score - sum(entries.map(([row, amount]) => amount * charges[row])), 6);
      }

      const { cells, full, usedUp, atMinimum, binding, exact } = optimalSet;
      const fits = (y) => {
        const used = usesOf(formulation, y);
        const isAt = (row, end) => Math.abs(used[row] - rows[row][end]) < 1e-9;
        const rowOf = ({ dimension, member }) => firstRows[dimension] + member;
        return (
          y.groups.every(({ at }) => cells.some((cell) => cell.at.join() === at.join())) &&
          full.every((at) => countsOf(y).get(at.join()) === cap) &&
          usedUp.every((member) => isAt(rowOf(member), "upper")) &&
          atMinimum.every((member) => isAt(rowOf(member), "lower")) &&
          rows.every(({ origin, upper }, row) => {
            return !binding.includes(origin) || isAt(row, upper === Infinity ? "lower" : "upper");
          })
        );
      };
      const isOptimal = ({ total }) => Math.abs(total - all[0].total) < 1e-9;
      expect(all.filter((y) => fits(y) && (exact || isOptimal(y)))).toEqual(all.filter(isOptimal));
    });
  });

  test("the ranges of sensitivity hold the true regret and safe error, and no possible cell is ruled out", () => {
    forProblems(25, (problem, all, dice) => {
      const errorBound = dice.oneOf([0, 0.5, 2, 6]);
      const { answer, regret, safeError, possibleCells, groups } = sensitivity({ problem, errorBound });
      if (all.length === 0) return expect(regret).toBeNull();
      const excess = (x, y) => signOf(problem) * (y.total - x.total);
      const distance = (x, y) => {
        const [a, b] = [countsOf(x), countsOf(y)];
        return sum(
          [...new Set([...a.keys(), ...b.keys()])].map((key) => Math.abs((a.get(key) ?? 0) - (b.get(key) ?? 0))),
        );
      };
      const worst = Math.max(...all.map((y) => errorBound * distance(answer, y) - excess(answer, y)));
      expect(regret.atLeast).toBeLessThanOrEqual(worst + 1e-7);
      expect(regret.atMost).toBeGreaterThanOrEqual(worst - 1e-7);
      const safe = Math.min(
        ...all.map((y) => (distance(answer, y) ? excess(answer, y) / distance(answer, y) : Infinity)),
      );
      expect(safeError.atLeast ?? Infinity).toBeLessThanOrEqual(safe + 1e-7);
      expect(safeError.atMost ?? Infinity).toBeGreaterThanOrEqual(safe - 1e-7);

      const possible = new Set(possibleCells.cells.map(({ at }) => at.join()));
      for (const favoured of all.slice(0, 20)) {
        const lean = (at) => (countsOf(favoured).has(at.join()) ? -errorBound : errorBound);
        const costs = all.map(
          (y) => signOf(problem) * y.total + sum(y.groups.map(({ at, count }) => count * lean(at))),
        );
        const optimum = countsOf(all[costs.indexOf(Math.min(...costs))]);
        expect([...optimum.keys()].filter((key) => !possible.has(key))).toEqual([]);
        expect(groups.filter(({ at, inEveryOptimum }) => inEveryOptimum && !optimum.has(at.join()))).toEqual([]);
      }
    });
  });
});

describe.each(FULL_MIXES)("with %s and a full table", (_, features) => {
  /** Members come in two kinds, and differ within a kind by up to `noise`. */
  function alike(seed, noise) {
    const problem = rescored(randomRuledProblem(seed, features, { ks: [2, 2, 3], ...KINDS }));
    const dice = diceOf(seed);
    const cells = subscripts(problem.dimensions.map(({ size }) => size));
    const kinds = new Map(cells.map((at) => [at.join(), dice.below(20) - 5]));
    return { ...problem, scores: cells.map((at) => kinds.get(at.map((i) => i % 2).join()) + dice.below(noise + 1)) };
  }

  test.each([0, 2])("grouping with a tolerance of %i deals out an assembly within its error bound", (tolerance) => {
    forSeeds(40, (seed) => {
      const problem = alike(seed, tolerance);
      const optimum = enumerate(problem)[0]?.total ?? null;
      const { answer, errorBound } = solveGrouped({ problem, tolerance });
      checkAnswer(problem, answer, optimum);
      if (optimum !== null) expect(signOf(problem) * (answer.total - optimum)).toBeLessThanOrEqual(errorBound);
    });
  });

  test("criteria find each optimum, and joint use gives an assembly", () => {
    forSeeds(15, (seed) => {
      const { scores, ...outline } = alike(seed, 9);
      const tables = [scores, scores.toReversed()];
      const joint = outline.groups !== undefined || formulate(outline).exact.includes(true);
      const report = compareCriteria({ ...outline, joint, criteria: tables.map((table) => ({ scores: table })) });
      tables.forEach((table, c) => {
        const problem = { ...outline, scores: table };
        checkAnswer(problem, report.criteria[c].answer, enumerate(problem)[0]?.total ?? null);
      });
      if (!joint || report.status === "infeasible") return;
      const counts = new Map();
      for (const { at, count } of report.joint.groups) {
        const key = at.slice(0, -1).join();
        counts.set(key, (counts.get(key) ?? 0) + count);
      }
      const problem = { ...outline, scores };
      const groups = [...counts].map(([key, count]) => {
        const at = key.split(",").map(Number);
        return { at, count, score: formulate(problem).scoreAt(at) };
      });
      checkAssembly(problem, { groups, total: report.joint.totals[0] });
    });
  });
});

describe("verify", () => {
  const sensors = example("sensors");

  test.each([null, -1, ""])("reads %j as nobody", (nobody) => {
    const groups = [
      [nobody, "C3", "L2"],
      ["R1", "C1", "L1"],
      ["R2", "C2", nobody],
    ];
    expect(verify({ problem: sensors, answer: { groups } })).toMatchObject({ valid: true, total: -16 });
  });

  test("finds a group that is not listed forbidden, with nobody in it or not", () => {
    const answer = { groups: [["R1", null, "L2"]] };
    expect(verify({ problem: sensors, answer }).faults[0].message).toBe("(R1, nobody, L2) is forbidden");
    const { faults } = verify({ problem: example("pairs"), answer: { groups: [["P1", null]] } });
    expect(faults[0].message).toBe("(P1, nobody) is forbidden");
  });

  test("names the rule of an each, in the problem's own weights", () => {
    const groups = ["Mon", "Tue", "Wed"].map((day) => ["Ada", day, day === "Mon" ? "early" : "night"]);
    const messages = verify({ problem: example("roster"), answer: { groups } }).faults.map(({ message }) => message);
    expect(messages).toContain("the weights for constraints[2][0] total 27.5, but must total at most 25");
    expect(messages).toContain("the counts for nurse Bo total 0, but must total at least 1");
  });

  test("quotes a limit that is out of reach as it was stated", () => {
    const problem = { sense: "min", scores: [[1]], constraints: [{ where: [0, null], op: ">=", value: 100 }] };
    expect(verify({ problem, answer: { groups: [[0, 0]] } }).summary).toMatch(/total 1, but must total at least 100/);
  });

  test("puts no limit on members that have none", () => {
    const problem = { sense: "min", dimensions: [{ fill: "any", minimums: 1 }, { fill: "any" }], scores: [[3]] };
    const answer = { groups: [{ at: [0, 0], count: 1000 }], constants: [[3], [-50]] };
    expect(verify({ problem, answer })).toMatchObject({ valid: true, total: 3000, bound: 3, optimal: false });
  });

  test("tells apart cells that no double could number", () => {
    const tuple = (last) => [...new Array(9).fill(999), last];
    const dimensions = new Array(10).fill({ size: 1000, fill: "atMost" });
    const cells = [998, 999].map((last) => ({ at: tuple(last), score: last }));
    const problem = { sense: "max", dimensions, cells };
    expect(verify({ problem, answer: solve(problem) })).toMatchObject({ valid: true, optimal: true, total: 999 });
    expect(verify({ problem, answer: { groups: [tuple(997)] } }).feasible).toBe(false);
  });

  test.each([1, -1])("takes a total beyond the doubles, of sign %i", (sign) => {
    const problem = { sense: "min", scores: square(2, (i, j) => sign * (i === j ? 1.7e308 : 1.5e308)) };
    const answer = solve(problem);
    const exactTotal = String(BigInt(sign > 0 ? 30 : -34) * 10n ** 307n);
    const verdict = verify({ problem, answer });
    expect(verdict).toMatchObject({ faults: [], total: sign * Number.MAX_VALUE, exactTotal });
    expect(JSON.parse(JSON.stringify(verdict))).toEqual(verdict);
    expect(verify({ problem, answer: { ...answer, total: sign * 1e308 } }).valid).toBe(false);
  });
});

test("a slice may fix nobody, and a huge score stays huge in the reduced matrix", () => {
  const { matrix } = reducedMatrix({ problem: example("sensors"), slice: "*,*,-1" });
  expect(matrix.scores.flat()).toEqual([null, null, null, null, -5, null]);
  const problem = { sense: "min", scores: square(2, (i, j) => (i === j ? 1 : 1e300)) };
  expect(reducedMatrix({ problem }).matrix.reduced.flat()).toEqual([0, 1e300, expect.any(Number), 0]);
});

test("grouping shares a class's use so that each member has its minimum", () => {
  const dimensions = [{ frequencies: 3, minimums: [0, 1, 2] }, { frequencies: [4] }];
  const problem = { sense: "min", dimensions, scores: [[5], [5], [5]] };
  const { answer, cells } = solveGrouped({ problem });
  expect([cells.after, answer.groups.map(({ count }) => count)]).toEqual([1, [1, 1, 2]]);
});

test("grouping does not call a total optimal that only rounds to its bound", () => {
  const problem = { sense: "min", scores: square(2, (i, j) => 6e15 + (i === 0 && j === 0 ? 1 : 0)) };
  const { answer } = solveGrouped({ problem, tolerance: 1 });
  expect(answer.groups[0].at).toEqual([0, 0]);
  expect(answer.stats.proof).not.toBe("exact");
});

test("joint use takes more than a thousand caps, as far as memory goes", () => {
  const dimensions = new Array(2).fill({ size: 33, frequencies: 2 });
  const criteria = [3, 5].map((step) => ({ scores: square(33, (i, j) => (i * j * step + j) % 17) }));
  const request = { sense: "min", dimensions, criteria, maxPerCell: 1, joint: true, curvePoints: 0 };
  expect(sum(compareCriteria(request).joint.groups.map(({ count }) => count))).toBe(66);
  expectRefusal(() => compareCriteria(request, { limits: { maxBytes: 500_000 } }), "joint", /memory/);
});

const HUGE = { sense: "min", scores: square(2, (i, j) => (i === j ? 1 : 1e300)) };
const ENDLESS = { sense: "min", dimensions: [{ fill: "any" }, { fill: "any" }], scores: [[1]] };

test.each([
  ["problem.cells", /nobody/, () => solveGrouped({ problem: example("sensors") })],
  ["problem.scores", /up to ±1e\+200/, () => solveGrouped({ problem: HUGE, tolerance: 1 })],
  ["problem.scores", /up to ±1e\+200/, () => sensitivity({ problem: HUGE, errorBound: 1 })],
  ["problem.dimensions[0].fill", /nothing limits/, () => sensitivity({ problem: ENDLESS, errorBound: 2 })],
  ["errorBound", /nobody/, () => sensitivity({ problem: example("sensors"), errorBound: new Array(12).fill(1) })],
  [
    "symmetric",
    /minimums/,
    () => reducedMatrix({ problem: { ...HUGE, dimensions: [{ minimums: 1 }, { minimums: 0 }] }, symmetric: true }),
  ],
])("what an analysis cannot take is refused at %s (%#)", (field, cause, call) => expectRefusal(call, field, cause));
