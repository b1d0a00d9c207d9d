import { describe, expect, test } from "vitest";
import { verdictSchema, verify } from "../../src/analysis/index.ts";
import { solve } from "../../src/solver/index.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds, randomProblem } from "../support/random-problems.ts";
import { expectRefusal, square, withOptions } from "./support.ts";

const named = {
  sense: "min",
  dimensions: [{ members: ["a", "b"] }, { members: ["x", "y"] }],
  scores: [
    [0.1, 0.7],
    [null, 0.2],
  ],
};
const both = [
  ["a", "x"],
  ["b", "y"],
];

describe("the solver's own answers", () => {
  test.each([1, 3])("are valid, with frequencies divided by %i", (divisor) => {
    forSeeds(150, (seed) => {
      const problem = withOptions(randomProblem(seed, { divisor }), { timeLimitMs: 1000 });
      const answer = solve(problem);
      const verdict = verdictSchema.parse(verify(JSON.parse(JSON.stringify({ problem, answer }))));
      expect(verdict.faults).toEqual([]);
      if (answer.status !== "optimal") return;
      expect(verdict.total).toBeCloseTo(answer.total, 9);
      expect(verdict.optimal).toBe(verdict.unproved.length === 0);
      if (problem.dimensions.length === 2 && !problem.constraints) expect(verdict.optimal).toBe(true);
    });
  });

  test("an optimum that took a search is valid but unproved", () => {
    const problem = {
      sense: "min",
      dimensions: [{ size: 2 }, { size: 2 }, { size: 2 }],
      scores: [0, 9, 9, 0, 9, 0, 0, 9],
    };
    const verdict = verify({ problem, answer: solve(problem) });
    expect(verdict).toMatchObject({ valid: true, feasible: true, optimal: false, total: 9, bound: 0 });
    expect(verdict.summary).toMatch(/constants alone prove only 0/);
    const relaxed = withOptions(problem, { relax: true });
    expect(verify({ problem: relaxed, answer: solve(relaxed) })).toMatchObject({ optimal: true, total: 0 });
    expect(verify({ problem, answer: solve(relaxed) }).faults[0].message).toMatch(/must be whole/);
  });
});

test("no constants, however wrong, prove more than the optimum, and no worse assembly is called optimal", () => {
  forSeeds(150, (seed) => {
    const problem = randomProblem(seed, { kinds: ["ties", "signed", "decimal"] });
    const all = enumerate(problem);
    if (all.length === 0) return;
    const dice = diceOf(seed);
    const sign = problem.sense === "min" ? 1 : -1;
    const answer = solve(problem);
    const constants = answer.constants.map((own) => own.map((u) => u + dice.oneOf([0, 0, 1e-9, -0.3, 2])));
    const { groups, total } = dice.oneOf(all);
    const claim = {
      groups: groups.map(({ at, count }) => ({ at, count })),
      constants,
      multipliers: answer.multipliers,
    };
    const verdict = verify({ problem, answer: claim });
    expect(verdict.feasible).toBe(true);
    expect(sign * verdict.bound).toBeLessThanOrEqual(sign * all[0].total + 1e-9);
    if (verdict.optimal) expect(total).toBeCloseTo(all[0].total, 9);
  });
});

test("feasibility agrees with enumeration when a group is dropped, doubled or moved", () => {
  const key = (groups) =>
    groups
      .flatMap(({ at, count }) => new Array(count).fill(at.join()))
      .sort()
      .join(" ");
  forSeeds(150, (seed) => {
    const problem = randomProblem(seed);
    const all = enumerate(problem);
    const dice = diceOf(seed);
    const [first, ...rest] = (dice.oneOf(all)?.groups ?? []).map(({ at, count }) => ({ at, count }));
    if (!first) return;
    const moved = { ...first, at: first.at.with(0, dice.below(problem.dimensions[0].size)) };
    const groups = [...dice.oneOf([[], [first, first], [moved]]), ...rest];
    expect(verify({ problem, answer: { groups } }).feasible).toBe(all.some((one) => key(one.groups) === key(groups)));
  });
});

test("a hand-written answer needs only its groups, and decimals add up exactly", () => {
  for (const groups of [both, both.map((members) => ({ members })), [{ at: [0, "x"] }, { at: [1, 1], count: 1 }]]) {
    const verdict = verify({ problem: named, answer: { groups } });
    expect(verdict).toMatchObject({ valid: true, optimal: false, total: 0.3, exactTotal: "3/10", bound: null });
  }
});

test("rounded constants still prove a whole optimum", () => {
  const constants = [
    [0.133, 0.233],
    [-0.0333, -0.0333],
  ];
  expect(verify({ problem: named, answer: { groups: both, constants } })).toMatchObject({ proof: "exact", bound: 0.3 });
});

test("a difference of one is seen in a total of 10^15", () => {
  const problem = { sense: "min", scores: square(2, (i, j) => 5e14 + (i === 0 && j === 0 ? 1 : 0)) };
  const answer = {
    groups: [
      [0, 0],
      [1, 1],
    ],
    constants: [
      [5e14, 5e14],
      [0, 0],
    ],
  };
  expect(verify({ problem, answer })).toMatchObject({ valid: true, optimal: false, bound: 1e15 });
  expect(verify({ problem, answer: { ...answer, total: 1e15 } }).valid).toBe(false);
});

test.each([
  [{ groups: both, total: 0.4 }, "answer.total", /add up to 0.3/],
  [{ groups: both, bound: 0.5 }, "answer.bound", /is no bound/],
  [{ groups: both, status: "infeasible" }, "answer.status", /meet every condition/],
  [{ groups: [both[0]] }, "answer.groups", /row b total 0, but must total exactly 1/],
  [
    {
      groups: [
        [0, 1],
        [1, 0],
      ],
    },
    "answer.groups[1]",
    /\(b, x\) is forbidden/,
  ],
  [{ groups: [{ at: [0, 0], score: 5 }, both[1]] }, "answer.groups[0]", /scores 0.1, not 5/],
  [{ groups: [{ at: [0, 0], members: ["a", "y"] }, both[1]] }, "answer.groups[0].members", /not the members/],
  [{ groups: both, alternatives: [{ groups: both.toReversed() }] }, "answer.alternatives[0]", /repeats/],
])("finds the fault in %j", (answer, field, message) => {
  const { valid, faults } = verify({ problem: named, answer });
  expect([valid, faults[0].field]).toEqual([false, field]);
  expect(faults[0].message).toMatch(message);
});

test("a limit leaves the bound unproved, also when the clock stands still", () => {
  const constants = [1, 2].map((constant) => new Array(1000).fill(constant));
  const dimensions = constants.map(() => ({ size: 1000 }));
  const problem = { sense: "min", dimensions, scores: new Int32Array(1e6).fill(3), options: { timeLimitMs: 5 } };
  const groups = Array.from({ length: 1000 }, (_, i) => [i, i]);
  const answer = { status: "optimal", groups, constants };
  const verdict = verify({ problem, answer }, { now: () => 0 });
  expect(verdict).toMatchObject({ valid: true, optimal: false, total: 3000, bound: null });
  expect(verdict.summary).toMatch(/limit came/);
});

test.each([
  [{ problem: named }, "answer"],
  [{ problem: { ...named, scores: [[1, 2], [3]] }, answer: { groups: [] } }, "problem.scores[1]"],
  [{ problem: named, answer: { groups: [["a", "z"]] } }, "answer.groups[0].at[1]"],
  [{ problem: named, answer: { groups: [{ at: [0, 0], count: -1 }] } }, "answer.groups[0].count"],
  [{ problem: named, answer: { groups: [{ at: [0, 0], exact: "1/0" }] } }, "answer.groups[0].exact"],
  [{ problem: named, answer: { groups: both, constants: [[1], [2]] } }, "answer.constants"],
])("refuses a malformed request (%#)", (request, field) => expectRefusal(() => verify(request), field));

test("an answer may have as many groups as a large problem needs", () => {
  const size = 200_001;
  const indexes = Int32Array.from({ length: size }, (_, i) => i);
  const problem = {
    sense: "min",
    dimensions: [{ size }, { size }],
    cells: { at: [indexes, indexes], scores: indexes },
  };
  const groups = Array.from(indexes, (i) => [i, i]);
  expect(verify({ problem, answer: { groups } })).toMatchObject({ feasible: true, total: (size * (size - 1)) / 2 });
});
