// The everyday rules, each alone and in every pair, against enumeration.
import { describe, expect, it } from "vitest";
import {
  approximate,
  compareCriteria,
  reducedMatrix,
  replay,
  sensitivity,
  solve,
  solveGrouped,
  verify,
} from "../../src/index.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/solver/state/checkpoint.ts";
import { checkEveryday, EVERYDAY, everydayProblem } from "../support/everyday.ts";
import { diceOf, forSeeds } from "../support/random-problems.ts";
import { drive } from "./drive.ts";

const MIXES = EVERYDAY.flatMap((first, i) => EVERYDAY.slice(i).map((second) => [...new Set([first, second])]));
const KINDS = { kinds: ["ties", "signed", "decimal", "float"] };
const between = (state) => decodeCheckpoint(encodeCheckpoint(state));

it.each([...MIXES, EVERYDAY.filter((rule) => rule !== "empty")].map((mix) => [mix.join(" and "), mix]))(
  "%s",
  (_, mix) => {
    forSeeds(25, (seed) => {
      const problem = everydayProblem(seed, mix, KINDS);
      const answer = solve(problem);
      checkEveryday(problem, answer);
      expect(verify({ problem, answer }).faults).toEqual([]);
      expect(verify({ problem, answer: approximate(problem) }).faults).toEqual([]);
      if (seed % 4 === 0) checkEveryday(problem, drive(problem, { between }).answer);
    });
  },
);

describe("verify", () => {
  const scores = [
    [1, 6],
    [6, 9],
  ];

  it("proves a total that has scores for staying unassigned, and finds one that leaves them out", () => {
    const problem = { sense: "min", dimensions: [{ unassignedScore: 2 }, { unassignedScore: [3, 4] }], scores };
    const answer = solve(problem);
    expect(verify({ problem, answer })).toMatchObject({ optimal: true, total: 7, bound: 7 });
    expect(verify({ problem, answer: { ...answer, total: 1 } }).faults[0].field).toBe("answer.total");
    expect(verify({ problem, answer: { groups: [], constants: answer.constants } })).toMatchObject({
      optimal: false,
      total: 11,
    });
  });

  it("checks the worst score, and does not vouch for its being the best", () => {
    const problem = { sense: "min", objective: "worst", scores };
    const answer = solve(problem);
    expect(answer).toMatchObject({ status: "optimal", worst: 6, total: 12 });
    expect(verify({ problem, answer })).toMatchObject({ valid: true, optimal: false, worst: 6, bound: 12 });
    expect(verify({ problem, answer: { ...answer, worst: 5 } }).faults[0].field).toBe("answer.worst");
  });

  it("does not let constants pass over an unlisted cell that undercuts them", () => {
    const cells = [0, 1].map((i) => ({ at: [i, i], score: 5 }));
    const problem = { sense: "min", dimensions: [{ size: 2 }, { size: 2 }], cells, otherwise: 1 };
    const answer = {
      groups: cells,
      constants: [
        [5, 5],
        [0, 0],
      ],
    };
    expect(verify({ problem, answer })).toMatchObject({ optimal: false, bound: 2 });
  });
});

describe("the lottery", () => {
  const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
  const pairsOf = ({ groups }) => groups.map(({ members, count }) => `${members}x${count}`).sort();

  it("gives members who are alike equal chances", () => {
    const wins = new Map();
    for (let seed = 0; seed < 2000; seed++) {
      const dimensions = [{ members: names("p", 5) }, { members: ["seat"] }];
      const [winner] = solve({ sense: "max", dimensions, scores: [1, 1, 1, 1, 1], options: { lottery: true, seed } })
        .groups[0].members;
      wins.set(winner, (wins.get(winner) ?? 0) + 1);
    }
    // Four standard deviations.
    expect([...wins.values()].map((count) => Math.abs(count - 400) < 72)).toEqual([true, true, true, true, true]);
  });

  it.each([2, 3])("forgets the order of the input, with %i lists", (k) => {
    forSeeds(20, (seed) => {
      const dice = diceOf(seed);
      const shuffled = (list) =>
        list
          .map((item) => [dice.unit(), item])
          .sort(([a], [b]) => a - b)
          .map(([, item]) => item);
      const lists = ["a", "b", "c"].slice(0, k).map((prefix) => names(prefix, 5));
      const tuples = lists.reduce((all, list) => all.flatMap((at) => list.map((name) => [...at, name])), [[]]);
      const cells = tuples.map((at) => ({ at, score: dice.below(2) }));
      const constraints = [0, 1].map(() => ({ cells: shuffled(tuples).slice(0, 6), op: "<=", value: 1 }));
      const draw = () =>
        solve({
          sense: "min",
          dimensions: lists.map((list) => ({ members: shuffled(list) })),
          cells: shuffled(cells),
          constraints: shuffled(constraints),
          options: { lottery: true, seed },
        });
      expect(pairsOf(draw())).toEqual(pairsOf(draw()));
    });
  });
});

it("returns the best so far, unproved, when a limit comes between the stages", () => {
  const dice = diceOf(5);
  const scores = Array.from({ length: 60 }, () => Array.from({ length: 60 }, () => dice.below(1000)));
  const problem = { sense: "min", objective: "worst", scores };
  const full = solve(problem);
  const statuses = [0.1, 0.3, 0.6, 0.9].map((share) => {
    const answer = solve({ ...problem, options: { workLimit: share * full.stats.work } });
    expect(verify({ problem, answer }).faults).toEqual([]);
    expect([answer.bound <= full.total, answer.worst >= full.worst]).toEqual([true, true]);
    return answer.status;
  });
  expect(statuses.slice(0, 3)).toEqual(["feasible", "feasible", "feasible"]);
});

it.each([1e9, 1e18, 1e300])("is not blinded by a score of %d for staying unassigned", (unassignedScore) => {
  const scores = [
    [Math.PI, 0.1 + 0.2],
    [Math.E, Math.SQRT2],
    [1 / 3, 1],
  ];
  const answer = solve({ sense: "min", dimensions: [{}, { unassignedScore }], scores });
  expect(answer).toMatchObject({ status: "optimal", groups: [{ at: [0, 1] }, { at: [2, 0] }] });
  expect(answer.total).toBeCloseTo(0.3 + 1 / 3, 12);
});

describe("bad input", () => {
  const two = [{ size: 2 }, { size: 2 }];
  const flat = [1, 2, 3, 4];
  it.each([
    [{ cells: { at: [[0, 1], [0]], scores: [1, 2] } }, "shape_mismatch", "cells.at[1]"],
    [{ cells: { at: [[0]], scores: [1] } }, "shape_mismatch", "cells.at"],
    [{ cells: { at: [[0], [2]], scores: [1] } }, "unknown_member", "cells.at[1][0]"],
    [{ cells: { at: [[0], [1]], scores: ["x"] } }, "invalid_score", "cells.scores[0]"],
    [{ cells: { at: [[0], [1]] } }, "invalid_field", "cells.scores"],
    [{ cells: { at: [[null], [null]], scores: [1] } }, "invalid_field", "cells.at[0][0]"],
    [
      {
        cells: {
          at: [
            [0, 0],
            [1, 1],
          ],
          scores: [1, 2],
        },
      },
      "duplicate",
      "cells.scores[1]",
    ],
    [{ scores: flat, otherwise: 1 }, "conflict", "otherwise"],
    [{ scores: flat, dimensions: [{ size: 2, unassignedScore: [1] }, two[1]] }, "shape_mismatch", "dimensions[0]"],
    [
      { scores: flat, dimensions: [{ unassignedScore: [1, "x"] }, two[1]] },
      "invalid_score",
      "dimensions[0].unassignedScore[1]",
    ],
    [
      { scores: flat, dimensions: [{ size: 2, fill: "any", unassignedScore: 1 }, two[1]] },
      "conflict",
      "dimensions[0].unassignedScore",
    ],
    [{ scores: flat, dimensions: [{ frequencies: [2.5, 2], even: true }, two[1]] }, "conflict", "dimensions[0].even"],
    [{ scores: flat, dimensions: [{ size: 0 }, two[1]] }, "shape_mismatch", "scores"],
  ])("%j", (part, code, field) => {
    expect(() => solve({ sense: "min", dimensions: two, ...part })).toThrow(expect.objectContaining({ code, field }));
  });

  it.each([
    [{ dimensions: [{ size: 2, unassignedScore: 1 }, two[1]] }, "unassignedScore"],
    [{ dimensions: [{ size: 2, even: true }, two[1]] }, "even"],
    [{ objective: "worst" }, "objective"],
    [{ options: { lottery: true } }, "lottery"],
  ])("an analysis that cannot take %j refuses it by name", (part, name) => {
    const outline = { sense: "min", dimensions: two, ...part };
    const problem = { ...outline, scores: flat };
    for (const analyse of [sensitivity, solveGrouped, reducedMatrix])
      expect(() => analyse({ problem, ...(analyse === sensitivity && { errorBound: 1 }) })).toThrow(name);
    expect(() => compareCriteria({ ...outline, criteria: [{ scores: flat }, { scores: flat }] })).toThrow(name);
    expect(() => replay({ machine: "704", program: "deviates", problem })).toThrow(name);
  });
});
