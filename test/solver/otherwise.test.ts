// One score for the unlisted cells of three lists or more, against the full table.
import { expect, it } from "vitest";
import { approximate, solve, verify } from "../../src/index.ts";
import { parseProblem } from "../../src/problem/parse.ts";
import { answerQuery } from "../../src/solver/sources/passes.ts";
import { sparseStore } from "../../src/solver/sources/stores.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { runHighs } from "../support/highs.ts";
import { diceOf, forSeeds, SCORES } from "../support/random-problems.ts";
import { tuplesOf } from "../support/tables.ts";
import { drive } from "./drive.ts";

function randomListed(dice, sizes, count, draw = SCORES.small) {
  const tuples = Array.from({ length: count }, () => sizes.map(dice.below));
  const cells = [...new Map(tuples.map((at) => [at.join(), at])).values()].map((at) => ({
    at,
    score: dice.chance(0.1) ? null : draw(dice),
  }));
  return {
    sense: dice.oneOf(["min", "max"]),
    dimensions: sizes.map((size) => ({ size })),
    cells,
    otherwise: draw(dice),
  };
}

function writtenOut({ cells, otherwise, ...outline }) {
  const listed = new Map(cells.map(({ at, score }) => [at.join(), score]));
  const tuples = tuplesOf(outline.dimensions.map(({ size }) => size));
  return { ...outline, scores: tuples.map((at) => (listed.has(at.join()) ? listed.get(at.join()) : otherwise)) };
}

it("agrees with HiGHS, by the short way and without it", () => {
  forSeeds(40, (seed) => {
    const dice = diceOf(seed);
    const sizes = dice.oneOf([
      [9, 9, 9],
      [7, 8, 9],
      [5, 5, 5, 5],
      [3, 3, 3],
    ]);
    const problem = randomListed(dice, sizes, dice.oneOf([5, 20, 300]), dice.oneOf(Object.values(SCORES).slice(0, 6)));
    if (dice.chance(0.2)) problem.maxPerCell = 1;
    if (dice.chance(0.3)) for (const own of problem.dimensions) own.frequencies = 2;
    if (dice.chance(0.3))
      problem.constraints = [{ where: sizes.map((_, d) => (d < seed % 4 ? 1 : null)), op: ">=", value: 1 }];
    const table = writtenOut(problem);
    const { total } = runHighs(table);
    for (const answer of [solve(problem), drive(problem).answer]) {
      expect([answer.status, verify({ problem, answer }).faults]).toEqual([
        total === null ? "infeasible" : "optimal",
        [],
      ]);
      expect(answer.total ?? 0).toBeCloseTo(total ?? 0, 5);
      checkAnswer(table, answer);
    }
  });
});

it("finds the least reduced scores in any run of cells, as a scan of it does", () => {
  forSeeds(60, (seed) => {
    const dice = diceOf(seed);
    const sizes = Array.from({ length: 2 + dice.below(3) }, () => 1 + dice.below(5));
    const { model, scores } = parseProblem(randomListed(dice, sizes, 12));
    const [first, end] = [0, 1].map(() => dice.below(model.shape.cellCount + 1)).sort((a, b) => a - b);
    const isHeld = (_, j) => scores.cells[j] >= first && scores.cells[j] < end;
    const otherwise = { ...scores.otherwise, first, end };
    const store = sparseStore({ cells: scores.cells.filter(isHeld), values: scores.values.filter(isHeld), otherwise });
    const constants = Float64Array.from({ length: model.shape.memberCount }, () => dice.below(4));
    const sift = {
      kind: "sift",
      scale: { factor: 1, offset: 0, whole: true },
      constants,
      below: Infinity,
      keep: { overall: 9 },
    };
    const [ours, scanned] = [store, { ...store, sparse: undefined }].map((own) => ({
      reduced: answerQuery(model, own, sift).reduced,
      masses: answerQuery(model, own, { kind: "survey", weights: constants }).masses,
    }));
    expect(ours).toEqual(scanned);
  });
});

it("never visits the 6,000 million cells of three long lists", () => {
  const problem = {
    ...randomListed(diceOf(1), [1000, 2000, 3000], 700),
    sense: "max",
    otherwise: 0,
    options: { workLimit: 2e9 },
  };
  const answer = solve(problem);
  expect([answer.status, answer.groups.length]).toEqual(["optimal", 1000]);
  const checked = verify({ problem, answer });
  expect(checked).toMatchObject({ valid: true, total: answer.total });
  expect(checked.bound / answer.total).toBeCloseTo(1, 2);
  expect(verify({ problem, answer: approximate(problem) })).toMatchObject({ valid: true, feasible: true });
});
