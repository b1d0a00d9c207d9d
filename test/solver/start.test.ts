import { describe, expect, it } from "vitest";
import { clique, grouped, uniform } from "../../scripts/families.ts";
import { sparse } from "../../scripts/flow-families.ts";
import { assign } from "../../src/assign.ts";
import { approximate, sensitivity, solve, startSolving, verify } from "../../src/index.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { checkEveryday, EVERYDAY, everydayProblem } from "../support/everyday.ts";
import { diceOf, forSeeds, randomProblem, SCORES } from "../support/random-problems.ts";
import { ADDITIONS, randomRuledProblem, VARIANTS } from "../support/random-rules.ts";
import { withRandomTerms, withTables } from "../support/terms.ts";

const isIgnored = ({ warnings }) => warnings.some((warning) => warning.startsWith("The start was ignored"));

/** The same members, with some scores, a frequency or an absence changed. */
function changed(problem, dice) {
  const { scores, cells, dimensions } = problem;
  const rescore = (score) => (dice.chance(0.2) ? dice.oneOf([null, 0.5, -7, 3, score && -score]) : score);
  const next = { ...problem };
  if (scores) next.scores = scores.map(rescore);
  if (cells) next.cells = cells.map((cell) => ({ ...cell, score: rescore(cell.score) }));
  const d = dice.below(dimensions.length);
  const member = dice.below(dimensions[d].size);
  if (dice.chance(0.2) && problem.groups === undefined) next.unavailable = [{ dimension: d, member }];
  else if (dice.chance(0.3) && dimensions[d].frequencies) {
    const frequencies = dimensions[d].frequencies.map((frequency, i) => frequency + Number(i === member));
    next.dimensions = dimensions.with(d, { ...dimensions[d], frequencies });
  }
  return next;
}

/** Still of the right form, but false. */
function corrupted(answer, dice) {
  const size = dice.oneOf([1e-9, 1, 100, 1e7, 1e15, 1e40, 1e308]);
  const share = dice.oneOf([0, 0.2, 1]);
  const spoil = (value) => (dice.chance(share) ? (2 * dice.unit() - 1) * size : value);
  const groups = [...answer.groups, ...answer.groups.filter(() => dice.chance(0.2))].map(({ at, count }) => ({
    at: at.map((index, d) => (dice.chance(0.2) ? dice.oneOf(answer.groups).at[d] : dice.chance(0.02) ? -1 : index)),
    count: dice.chance(0.2) ? dice.oneOf([0, 0.5, 2, 1e300]) : count,
    score: -1e9,
  }));
  const sides = answer.multipliers?.sides.map(({ origin, value }) => ({ origin, value: spoil(value) }));
  const constants = answer.constants?.map((own) => own.map(spoil));
  return { ...answer, status: "optimal", total: -1e9, bound: -1e9, groups, constants, multipliers: { sides } };
}

function expectOptimum(problem, start) {
  const answer = solve({ ...problem, start });
  const optimum = enumerate(problem)[0]?.total ?? null;
  expect(answer.status).toBe(optimum === null ? "infeasible" : "optimal");
  checkAnswer(problem, answer, optimum);
  return answer;
}

describe("a start from an earlier answer", () => {
  it("gives the optimum of the changed problem, time after time", () => {
    forSeeds(400, (seed) => {
      const dice = diceOf(seed + 1);
      let problem = randomProblem(seed, { ks: [2, 2, 3], size: 4, plain: dice.chance(0.4) });
      let start = solve(problem);
      for (let turn = 0; turn < 2; turn++) {
        problem = changed(problem, dice);
        const answer = expectOptimum(problem, start);
        expect(isIgnored(answer)).toBe(start.groups.length === 0 && start.constants === null);
        start = answer;
      }
    });
  });

  it("gives the optimum whatever the start claims", () => {
    forSeeds(500, (seed) => {
      const dice = diceOf(seed + 1);
      const features = [...ADDITIONS, ...VARIANTS].filter(() => dice.chance(0.3));
      const problem = dice.chance(0.6) ? randomProblem(seed, { ks: [2, 2, 3] }) : randomRuledProblem(seed, features);
      expectOptimum(problem, corrupted(solve(problem), dice));
    });
  });

  it("goes with the everyday rules, and with fractional counts", () => {
    forSeeds(250, (seed) => {
      const dice = diceOf(seed + 1);
      const spoil = (answer) => (dice.chance(0.5) ? corrupted(answer, dice) : answer);
      const problem = everydayProblem(seed, [dice.oneOf(EVERYDAY), dice.oneOf(EVERYDAY)]);
      checkEveryday(problem, solve({ ...problem, start: spoil(solve(problem)) }));

      const divisible = randomProblem(seed, { divisor: dice.oneOf([1, 3]) });
      divisible.options.relax = true;
      const fresh = solve(divisible);
      const started = solve({ ...divisible, start: spoil(fresh) });
      expect(started.status).toBe(fresh.status);
      checkAnswer(divisible, started, fresh.total);
    });
  });

  it("agrees with a fresh solve on two plain lists of any shape", () => {
    forSeeds(400, (seed) => {
      const dice = diceOf(seed);
      const rows = 1 + dice.below(50);
      const sizes = [rows, dice.chance(0.5) ? rows : 1 + dice.below(45)];
      const draw = SCORES[dice.oneOf(Object.keys(SCORES))];
      const forbidden = dice.oneOf([0, 0, 0.3]);
      const table = () =>
        Array.from({ length: sizes[0] * sizes[1] }, () => (dice.chance(forbidden) ? null : draw(dice)));
      const isUnit = dice.chance(0.6);
      const dimensions = sizes.map((size) => ({
        size,
        frequencies: Array.from({ length: size }, () => (isUnit ? 1 : 1 + dice.below(4))),
      }));
      const before = { sense: dice.oneOf(["min", "max"]), dimensions, scores: table() };
      const [other, line, share] = [table(), dice.below(rows), dice.oneOf([0, 0.01, 1])];
      const isNew = dice.oneOf([
        (cell) => cell % sizes[1] === line,
        (cell) => Math.floor(cell / sizes[1]) === line,
        () => dice.chance(share),
      ]);
      const problem = { ...before, scores: before.scores.map((score, cell) => (isNew(cell) ? other[cell] : score)) };
      const listed = (own) => {
        const at = (cell) => [Math.floor(cell / sizes[1]), cell % sizes[1]];
        return { ...own, scores: undefined, cells: own.scores.map((score, cell) => ({ at: at(cell), score })) };
      };
      const typed = ({ scores }) => (scores.every(Number.isInteger) ? Int32Array.from(scores) : scores);
      const stated = dice.chance(0.4) ? listed(problem) : { ...problem, scores: typed(problem) };
      const earlier = solve(before);
      const fresh = solve(problem);
      const started = solve({ ...stated, start: dice.chance(0.3) ? corrupted(earlier, dice) : earlier });
      expect([started.status, started.stats.proof]).toEqual([fresh.status, fresh.stats.proof]);
      checkAnswer(problem, started, fresh.total);
    });
  });

  const withRow = (problem, other) => {
    const line = problem.scores.length / problem.dimensions[0].size;
    return { ...problem, scores: problem.scores.map((score, cell) => (cell < line ? other.scores[cell] : score)) };
  };

  it.each([
    ["a row of an assignment", clique, [300, 300], withRow],
    ["a row of a transportation problem", grouped, [150, 150], withRow],
    [
      "a row of listed cells",
      ([size], seed) => sparse(size, seed),
      [3000],
      (problem) => ({
        ...problem,
        cells: problem.cells.map(({ at, score }) => ({ at, score: at[0] ? score : 1e6 - score })),
      }),
    ],
    ["an absence", clique, [300, 300], (problem) => ({ ...problem, unavailable: [{ dimension: 0, member: 7 }] })],
    [
      "a cell in three dimensions",
      clique,
      [40, 40, 40],
      (problem) => ({ ...problem, scores: problem.scores.with(9, 5000) }),
    ],
  ])("saves over two fifths of the work after %s", (_, family, sizes, change) => {
    const before = family(sizes, 1);
    const problem = change(before, family(sizes, 2));
    const [fresh, started] = [solve(problem), solve({ ...problem, start: solve(before) })];
    expect(started).toMatchObject({ status: "optimal", total: fresh.total });
    expect(started.stats.work).toBeLessThan(0.6 * fresh.stats.work);
  });

  it("gives the optimum under terms that are walked", () => {
    forSeeds(150, (seed) => {
      const dice = diceOf(seed + 1);
      const outline = randomProblem(seed, { ks: [2, 3, 4] });
      const [before, problem] = [seed, seed + 1].map((own) => withRandomTerms(outline, own));
      const host = problem.dimensions.length > 2 || problem.terms.length === 1 ? { limits: { maxCells: 1 } } : {};
      const earlier = solve(dice.chance(0.5) ? before : problem);
      const answer = solve({ ...problem, start: dice.chance(0.5) ? corrupted(earlier, dice) : earlier }, host);
      const optimum = enumerate(withTables(problem))[0]?.total ?? null;
      expect(answer.status).toBe(optimum === null ? "infeasible" : "optimal");
      checkAnswer(withTables(problem), answer, optimum);
    });
  });

  it("has the earlier groups to show at a limit", () => {
    const problem = uniform([16, 16, 16], 3);
    const start = solve(problem);
    const options = { workLimit: 1 };
    expect(solve({ ...problem, options }).total).toBeGreaterThan(start.total);
    expect(solve({ ...problem, options, start: { groups: start.groups } }).total).toBe(start.total);
  });

  const named = {
    sense: "min",
    dimensions: [{ members: ["a", "b"] }, { members: ["x", "y"] }],
    scores: [
      [4, 1],
      [2, 7],
    ],
  };
  const earlier = solve(named);

  it.each([
    ["yesterday", "expected an earlier answer"],
    [{ groups: [] }, "neither groups nor constants"],
    [solve(uniform([3, 3], 1)), "start.constants[0] should have 2 numbers"],
    [solve(uniform([2, 2, 2], 1)), "start.constants should be 2 lists"],
    [
      {
        ...earlier,
        constants: [
          [0, NaN],
          [0, 0],
        ],
      },
      "start.constants[0][1] is not a finite number",
    ],
    [{ groups: [null] }, "start.groups[0] should have 2 members"],
    [{ groups: [{ at: [0, 2] }] }, "start.groups[0] has the member 2"],
    [{ groups: [{ members: ["a", "z"] }] }, 'has the member "z"'],
    [{ groups: [{ at: [0, 1], members: ["b", "y"] }] }, 'has "b" in the place of "a"'],
    [{ groups: [{ at: [0, 1], count: -1 }] }, "start.groups[0].count"],
    [{ ...earlier, multipliers: { sides: [7] } }, "start.multipliers.sides[0]"],
  ])("warns of one that does not fit: %#", (start, cause) => {
    const solving = startSolving({ ...named, start });
    while (!solving.done) solving.step();
    for (const answer of [solve({ ...named, start }), solving.answer()]) {
      expect(answer).toMatchObject({ status: "optimal", total: assign(named.scores).total });
      expect(answer.warnings).toEqual([expect.stringContaining(cause)]);
    }
  });

  it("leaves a lottery, a trace, an approximation and the analyses as they are", () => {
    const started = { ...named, start: earlier };
    for (const options of [{ lottery: true }, { trace: true }])
      expect(isIgnored(solve({ ...started, options }))).toBe(true);
    expect(isIgnored(approximate(started))).toBe(true);
    expect(solve({ ...named, start: null }).warnings).toEqual([]);
    expect(verify({ problem: started, answer: solve(started) })).toMatchObject({ valid: true, optimal: true });
    expect(sensitivity({ problem: started, errorBound: 1 }).safeError).toEqual(
      sensitivity({ problem: named, errorBound: 1 }).safeError,
    );
  });
});
