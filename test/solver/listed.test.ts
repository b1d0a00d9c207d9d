// The short way for listed assignment.
import { expect, it } from "vitest";
import { sparse } from "../../scripts/flow-families.ts";
import { approximate, solve } from "../../src/index.ts";
import { parseProblem } from "../../src/problem/parse.ts";
import { recognisePair } from "../../src/problem/plain.ts";
import { Budget } from "../../src/solver/budget.ts";
import { solveList } from "../../src/solver/direct/listed.ts";
import { Solver } from "../../src/solver/index.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds, SCORES } from "../support/random-problems.ts";

const inColumns = ({ cells, ...rest }, list = (values) => values, scores = list) => ({
  ...rest,
  cells: { at: [0, 1].map((d) => list(cells.map(({ at }) => at[d]))), scores: scores(cells.map(({ score }) => score)) },
});

function randomListed(seed, size) {
  const dice = diceOf(seed);
  const rows = 1 + dice.below(size);
  const spare = dice.oneOf([0, 0, 1, rows]);
  const draw = dice.oneOf(Object.values(SCORES));
  const isTurned = dice.chance(0.5);
  const cells = sparse(rows + spare, seed, dice.below(7)).cells.flatMap(({ at }) =>
    at[0] < rows ? { at: isTurned ? at.toReversed() : at, score: dice.chance(0.3 / size) ? null : draw(dice) } : [],
  );
  const sizes = isTurned ? [rows + spare, rows] : [rows, rows + spare];
  if (dice.chance(0.3)) cells.reverse();
  return { sense: dice.oneOf(["min", "max"]), dimensions: sizes.map((own) => ({ size: own })), cells };
}

it("agrees with enumeration, however the cells are given", () => {
  forSeeds(300, (seed) => {
    const problem = randomListed(seed, 4);
    const optimum = enumerate(problem)[0]?.total ?? null;
    const typed = inColumns(
      problem,
      (indexes) => Int32Array.from(indexes),
      (scores) => Float64Array.from(scores, (score) => score ?? NaN),
    );
    const answers = [problem, inColumns(problem), typed].map((form) => solve(form));
    for (const answer of [...answers, approximate(problem), new Solver(parseProblem(problem)).finish()]) {
      checkAnswer(problem, answer, optimum);
    }
    expect(answers.map(({ status }) => status)).toEqual(Array(3).fill(optimum === null ? "infeasible" : "optimal"));
  });
});

it("gives the state machine's total and mean, with constants that prove it", () => {
  forSeeds(30, (seed) => {
    const problem = randomListed(seed, 2500);
    const theirs = new Solver(parseProblem(problem), "solve", {}, { mayGoDirectly: false }).finish();
    const answer = solve(problem);
    checkAnswer(problem, answer, theirs.total);
    expect([answer.status, answer.warnings]).toEqual([theirs.status, theirs.warnings]);
    expect(answer.mean ?? 0).toBeCloseTo(theirs.mean ?? 0, 2);
  });
});

it("keeps its cells while it pauses for other solves", () => {
  const [problem, other] = [sparse(4000, 1), sparse(300, 2)];
  const paced = solveList(recognisePair(problem), new Budget(), 2 ** 30);
  let [next, pauses] = [paced.next(), 0];
  for (; !next.done; next = paced.next(), pauses++) solve(other);
  expect(pauses).toBeGreaterThan(5);
  expect(next.value.groups).toEqual(solve(problem).groups);
});

it("leaves a valid bound at a limit", () => {
  const problem = sparse(4000, 3);
  const answer = solve({ ...problem, options: { workLimit: 1e6 } });
  expect(answer.stats.limit).toBe("work");
  checkAnswer(problem, answer, solve(problem).total);
});

it.each([
  [{ at: [0, 0], score: null }, "duplicate", "cells[2]"],
  [{ at: [2, 0], score: 1 }, "unknown_member", "cells[2].at[0]"],
  [{ at: [1, -1], score: 1 }, "unknown_member", "cells[2].at[1]"],
  [{ at: [1, 0], score: NaN }, "invalid_score", "cells[2].score"],
  [{ at: [1, 0], score: -Infinity }, "invalid_score", "cells[2].score"],
])("names the fault in %j", (cell, code, field) => {
  const cells = [{ at: [0, 0], score: 1 }, { at: [1, 1], score: 1 }, cell];
  expect(() => solve({ sense: "min", dimensions: [{ size: 2 }, { size: 2 }], cells })).toThrow(
    expect.objectContaining({ code, field }),
  );
});
