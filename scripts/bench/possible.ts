/** The counted work for some possible optimum, as a share of that for the exact one, as the error bound grows. */
import assert from "node:assert/strict";
import { possibleOptimum, solve } from "../../src/index.ts";
import { checkAnswer } from "../../test/support/check-answer.ts";
import { clique, type DenseProblem, grouped, uniform } from "../families.ts";
import { geometricMean, printRow } from "./measure.ts";

const CASES: [family: string, make: (sizes: number[], seed: number) => DenseProblem, sizes: number[]][] = [
  ["uniform", uniform, [500, 500]],
  ["clique", clique, [500, 500]],
  ["grouped", grouped, [500, 500]],
  ["uniform", uniform, [35, 35, 35]],
  ["uniform", uniform, [16, 16, 16, 16]],
  ["grouped", grouped, [30, 30, 30]],
];
/** Of the range of the scores. */
const ERRORS = [0, 0.0001, 0.001, 0.01, 0.1];
const INSTANCES = 5;
const options = { workLimit: 1e10 };

function rangeOf({ scores }: DenseProblem): number {
  const sorted = scores.toSorted();
  return sorted[sorted.length - 1] - sorted[0];
}

export function benchPossible(seed: number, small: boolean): void {
  printRow("error bound, of the range", "exact work", ...ERRORS.map((error) => `${100 * error}%`));
  for (const [family, make, sizes] of CASES) {
    const runs = Array.from({ length: small ? 1 : INSTANCES }, (_, turn) => {
      const problem = { ...make(sizes, seed + turn), options };
      const exact = solve(problem);
      assert.equal(exact.status, "optimal");
      const shares = ERRORS.map((error) => {
        const found = possibleOptimum({ problem, errorBound: Math.round(2 * error * rangeOf(problem)) / 2 });
        assert.ok(found.possible);
        checkAnswer(problem, found, exact.total);
        return found.stats.work / exact.stats.work;
      });
      return [exact.stats.work, ...shares];
    });
    printRow(`${family} ${sizes.join("x")}`, ...runs[0].map((_, i) => geometricMean(runs.map((run) => run[i]))));
  }
}
