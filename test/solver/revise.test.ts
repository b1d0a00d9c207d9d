import { describe, expect, it } from "vitest";
import { uniform } from "../../scripts/families.ts";
import { parseProblem } from "../../src/problem/parse.ts";
import { reviseSolver } from "../../src/solver/state/revise.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds, randomProblem } from "../support/random-problems.ts";
import { drive } from "./drive.ts";

/** Changes `cells`, which ascend, to `scores`, and solves again from `state`. */
function revise(problem, state, cells, scores) {
  const revised = { ...problem, scores: problem.scores.slice() };
  for (const [j, cell] of cells.entries()) revised.scores[cell] = scores[j];
  const doubles = (values) => Float64Array.from(values, (value) => value ?? NaN);
  const previousScores = doubles(cells.map((cell) => problem.scores[cell]));
  const corrections = { cells: doubles(cells), scores: doubles(scores), previousScores };
  return { revised, ...drive(revised, { state: reviseSolver(parseProblem(revised).model, state, corrections) }) };
}

describe("correcting scores", () => {
  it("gives the optimum of the corrected problem, time after time", () => {
    forSeeds(700, (seed) => {
      let problem = randomProblem(seed, { ks: [2, 3], size: 4 });
      if (!problem.scores) return;
      const dice = diceOf(seed + 1);
      let { state } = drive(problem);
      for (let turn = 0; turn < 3; turn++) {
        const cells = [...problem.scores.keys()].filter(() => dice.chance(2 / problem.scores.length));
        const scores = cells.map(() => dice.oneOf([null, 0.5, -7, ...problem.scores.slice(0, 9)]));
        const result = revise(problem, state, cells, scores);
        [problem, state] = [result.revised, result.state];
        const optimum = enumerate(problem)[0]?.total ?? null;
        expect(result.answer.status).toBe(optimum === null ? "infeasible" : "optimal");
        checkAnswer(problem, result.answer, optimum);
        if (optimum !== null) expect(result.answer.mean).toBeCloseTo(drive(problem).answer.mean, 5);
      }
    });
  });

  it.each([
    ["two dimensions, chosen cells among them", [400, 400], true],
    ["three dimensions", [22, 22, 22], false],
  ])("takes under a fifth of the cold work: %s", (_, sizes, chosen) => {
    const problem = uniform(sizes, 1);
    const { state } = drive(problem);
    const cells = [77, 5000, 9000, ...(chosen ? [state.assemblies[0].cells[200]] : [])];
    const { revised, answer } = revise(problem, state, cells, [chosen ? 0 : 4e5, 5e5, 6e5, 7e5].slice(0, cells.length));
    const cold = drive(revised).answer;
    expect(answer).toMatchObject({ status: "optimal", total: cold.total });
    expect(answer.stats.work).toBeLessThan(cold.stats.work / 5);
  });
});
