// Flows too large to enumerate, against HiGHS; and what must stay on the network engine.
import { describe, expect, it } from "vitest";
import { grouped, uniform } from "../../scripts/families.ts";
import { floats, review, sparse } from "../../scripts/flow-families.ts";
import { solve, verify } from "../../src/index.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/solver/state/checkpoint.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { runHighs } from "../support/highs.ts";
import { diceOf, forSeeds, SCORES } from "../support/random-problems.ts";
import { drive } from "./drive.ts";

const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));

/** Students choose projects, which supervisors and then departments limit; with some of every other rule of a flow. */
function allocation(seed, students = 60) {
  const dice = diceOf(seed);
  const draw = SCORES[dice.oneOf(["ties", "small", "signed", "decimal", "float"])];
  const [projects, each] = [students / 3, dice.oneOf([1, 1, 2, 30])];
  const cells = list(students, (i) =>
    [...new Set(list(7, () => dice.below(projects)))].map((j) => ({ at: [i, j], score: draw(dice) })),
  ).flat();
  const under = (count, index) => ({
    over: [1],
    values: list(projects, (j) => Number(Math.floor(j / count) === index)),
  });
  const constraints = [
    ...list(projects / 2, (s) => ({ weights: under(2, s), op: "<=", value: 8 * each })),
    ...list(projects / 10, (d) => ({ weights: under(10, d), op: ">=", value: 20 * each })),
    { where: dice.oneOf(cells).at, op: ">=", value: 1 },
  ];
  const [i, j] = dice.oneOf(cells).at;
  return {
    sense: dice.oneOf(["min", "max"]),
    dimensions: [
      { size: students, frequencies: each, fill: dice.oneOf(["exact", "atMost"]) },
      { size: projects, frequencies: 5 * each, minimums: dice.below(2) * each },
    ],
    cells,
    constraints,
    unavailable: [{ dimension: 0, member: i, with: [{ dimension: 1, member: j }] }],
    ...(dice.chance(0.5) && { maxPerCell: Math.ceil(each / 2) }),
    ...(dice.chance(0.3) && { groups: students * each }),
  };
}

function expectOptimum(problem, answer = solve(problem)) {
  const { total } = runHighs(problem);
  checkAnswer(problem, answer);
  expect(answer.status).toBe(total === null ? "infeasible" : "optimal");
  if (total !== null) expect(answer.total).toBeCloseTo(total, 4);
  return answer;
}

it("solves nested limits, ranges, caps, forced and barred pairs as one flow", () => {
  forSeeds(30, (seed) => {
    const problem = allocation(seed);
    const { state, answer } = drive(problem, { between: (same) => decodeCheckpoint(encodeCheckpoint(same)) });
    expectOptimum(problem, answer);
    expect(state.crossed).toBe(false);
    expect(solve(problem).total).toBe(answer.total);
  });
});

it("finds the flow in three lists where one follows from another", () => {
  const { cells, dimensions } = allocation(4, 120);
  const problem = {
    sense: "min",
    dimensions: [{ size: 120 }, { size: dimensions[1].size, frequencies: 5 }, { size: 20, frequencies: 7 }],
    cells: cells.map(({ at: [i, j], score }) => ({ at: [i, j, j >> 1], score })),
  };
  expect(drive(problem).state.crossed).toBe(false);
  expectOptimum(problem);
});

it("leaves rules that cross to the general engine", () => {
  const problem = {
    ...uniform([12, 12], 3),
    constraints: [{ cells: list(12, (i) => [i, (i * 5) % 12]), op: "=", value: 5 }],
  };
  const { state, answer } = drive(problem);
  expect(state.crossed).toBe(true);
  expectOptimum(problem, answer);
});

it("assigns reviewers within ranges", () => {
  expectOptimum(review(90, 45, 2));
});

// Constants that leave no cell negative and add up to the total are a proof, which the checker repeats on its own.
describe.each([
  ["a sparse assignment, whose paths grow long", () => sparse(3000, 1)],
  [
    "the same with floats",
    () => ({
      ...sparse(3000, 2),
      cells: sparse(3000, 2).cells.map(({ at, score }) => ({ at, score: Math.sqrt(score) })),
    }),
  ],
  ["a sparse assignment of all but a few", () => ({ ...sparse(3000, 3), groups: 2990 })],
  ["a dense assignment of floats", () => ({ sense: "max", scores: floats(250, 250, 1) })],
  ["a large transportation", () => grouped([700, 500], 1)],
])("%s", (_, make) => {
  it("is proved by its constants", () => {
    const problem = make();
    const answer = solve(problem);
    checkAnswer(problem, answer);
    expect([answer.status, answer.stats.nodes]).toEqual(["optimal", 0]);
    expect(verify({ problem, answer }).optimal).toBe(true);
  });
});

describe("otherwise", () => {
  const ranks = (size, seed) => {
    const { cells, dimensions } = sparse(size, seed, 2);
    // Few columns are liked, so most rows end with one that they did not list.
    const liked = new Map(
      cells.map(({ at: [i, j], score }) => [
        `${i} ${j % (size / 5)}`,
        { at: [i, j % (size / 5)], score: score % 7 === 0 ? null : score % 13 },
      ]),
    );
    return { sense: "min", dimensions, cells: [...liked.values()], otherwise: 9 };
  };

  it("gives what the full table does", () => {
    forSeeds(10, (seed) => {
      const problem = {
        ...ranks(60, seed),
        unavailable: [{ dimension: 0, member: 1, with: [{ dimension: 1, member: 30 }] }],
      };
      if (seed % 2)
        Object.assign(problem, { maxPerCell: 1, dimensions: list(2, () => ({ size: 60, frequencies: 3 })) });
      const { cells, otherwise, ...outline } = problem;
      const scores = new Array(3600).fill(otherwise);
      for (const { at, score } of cells) scores[60 * at[0] + at[1]] = score;
      expectOptimum({ ...outline, scores }, solve(problem));
    });
  });

  it("does not visit the unlisted cells", () => {
    const problem = ranks(20_000, 1);
    const answer = solve({ ...problem, options: { workLimit: 2e9 } });
    expect(verify({ problem, answer })).toMatchObject({ valid: true, optimal: true });
  });
});

it("ranks the runners-up of a flow as the general search does", () => {
  forSeeds(12, (seed) => {
    const problem = seed % 2 ? allocation(seed, 30) : uniform([14, 16], seed, 40);
    const totalsOf = ({ total, alternatives = [] }) =>
      [total, ...alternatives.map((other) => other.total)].map((sum) => sum?.toFixed(7));
    const ranked = solve({ ...problem, options: { solutions: 20, workLimit: 1e11 } });
    // A weight of 2 makes it no flow, and this rule holds nothing back.
    const idle = { weights: { over: [0], values: list(problem.dimensions[0].size, () => 2) }, op: "<=", value: 1e6 };
    const searched = solve({
      ...problem,
      constraints: [...(problem.constraints ?? []), idle],
      options: { solutions: 20, workLimit: 1e11 },
    });
    expect(totalsOf(ranked)).toEqual(totalsOf(searched));
    expect([ranked.stats.nodes, verify({ problem, answer: ranked }).faults]).toEqual([0, []]);
  });
});

describe("the reason", () => {
  const dimensions = [
    { name: "paper", members: ["A", "B", "C"], frequencies: 2, fill: "exact" },
    { name: "reviewer", members: ["Ann", "Bo", "Cy", "Di"], frequencies: [1, 2, 3, 3] },
  ];
  const scores = [
    [1, 1, null, null],
    [1, 1, null, null],
    [1, 1, 1, 1],
  ];

  it("counts out what some members need, and what those they reach can give", () => {
    expect(solve({ sense: "max", dimensions, scores }).reason).toBe(
      "There is no full assembly: these 2 papers (A and B) need 4, but the allowed cells reach only these 2 reviewers (Ann and Bo), which can give 3.",
    );
  });

  it("counts minimums, and pairs that maxPerCell holds back", () => {
    const ranged = [dimensions[0], { ...dimensions[1], frequencies: 3, minimums: [0, 0, 2, 0] }];
    expect(solve({ sense: "max", dimensions: ranged, scores, maxPerCell: 1 }).reason).toMatch(
      /reviewer Cy needs 2, .* 1 pair at maxPerCell, which can give 1/,
    );
  });
});
