/** A solve that starts from the answer before a change, against a fresh solve of the changed problem. */
import assert from "node:assert/strict";
import { type Problem, solve } from "../../src/index.ts";
import { checkAnswer } from "../../test/support/check-answer.ts";
import { clique, type DenseProblem, generator, grouped, uniform } from "../families.ts";
import { floats } from "../flow-families.ts";
import { geometricMean, printRow, time, warmUp } from "./measure.ts";

/** `other` is another draw from the family, and `member` an index that both of the first two dimensions have. */
type Change = (problem: DenseProblem, other: DenseProblem, member: number) => Problem;

function withCells({ scores, ...rest }: DenseProblem, other: DenseProblem, isNew: (cell: number) => boolean): Problem {
  return { ...rest, scores: scores.map((score, cell) => (isNew(cell) ? other.scores[cell] : score)) };
}

const lineOf = ({ scores, dimensions }: DenseProblem): number => scores.length / dimensions[0].size;

const CHANGES: Record<string, Change> = {
  row: (problem, other, row) => withCells(problem, other, (cell) => Math.floor(cell / lineOf(problem)) === row),
  column: (problem, other, column) => withCells(problem, other, (cell) => cell % lineOf(problem) === column),
  absence: (problem, _, member) => ({ ...problem, unavailable: [{ dimension: 0, member }] }),
  frequencies: (problem, _, member) => ({
    ...problem,
    dimensions: problem.dimensions.map(({ size, frequencies }) => ({
      size,
      frequencies: frequencies?.map((frequency, i) => frequency + Number(i === member)),
    })),
  }),
};

function inFloats([rows, columns]: number[], seed: number): DenseProblem {
  return { ...uniform([rows, columns], 0), scores: Float64Array.from(floats(rows, columns, seed).flat()) };
}

const CASES: [family: string, make: (sizes: number[], seed: number) => DenseProblem, number[], string[]][] = [
  ["uniform", uniform, [1000, 1000], ["row", "column", "absence"]],
  ["floats", inFloats, [1000, 1000], ["row"]],
  ["clique", clique, [1000, 1000], ["row", "column"]],
  ["uniform", uniform, [900, 1000], ["row"]],
  ["grouped", grouped, [300, 300], ["row", "frequencies"]],
  ["grouped", grouped, [1000, 1000], ["row", "frequencies"]],
  ["uniform", uniform, [25, 25, 25], ["row"]],
];
const MEMBERS_CHANGED = 3;

/** Each line is the geometric mean over a few members, changed one at a time. */
export function benchCorrections(seed: number): void {
  warmUp((turn) => ({ ...uniform([200, 200], turn), start: turn % 2 ? solve(uniform([200, 200], turn)) : null }));
  printRow("instance, change", "fresh ms", "started ms", "share");
  const random = generator(seed);
  for (const [family, make, sizes, changes] of CASES) {
    const [problem, other] = [make(sizes, seed), make(sizes, seed + 1)];
    const start = solve(problem);
    for (const change of changes) {
      const runs = Array.from({ length: MEMBERS_CHANGED }, () => {
        const changed = CHANGES[change](problem, other, Math.floor(random() * sizes[0]));
        const [fresh, started] = [solve(changed), solve({ ...changed, start })];
        assert.deepEqual([started.status, started.warnings], ["optimal", fresh.warnings]);
        checkAnswer(changed, started, fresh.total);
        const [freshMs, startedMs] = [changed, { ...changed, start }].map((own) => time(() => solve(own)).ms);
        return [freshMs, startedMs, startedMs / freshMs];
      });
      const means = runs[0].map((_, i) => geometricMean(runs.map((run) => run[i])));
      printRow(`${family} ${sizes.join("x")}, ${change}`, ...means);
    }
  }
}
