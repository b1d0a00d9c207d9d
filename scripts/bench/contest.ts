/** One run of each solver under a time limit, compared by assembly and bound. For problems that minimise. */
import assert from "node:assert/strict";
import { type Problem, solve } from "../../src/index.ts";
import { check, figure, type Instance, type PeerResult, printRow, type Solve } from "./measure.ts";

export interface Outcome extends PeerResult {
  readonly bound: number | null;
}

export interface Contender {
  readonly name: string;
  /** A string says why there is no outcome. */
  run(problem: Problem): Outcome | string;
}

/** This build, or another one's `solve`. The answer is checked after the clock has stopped. */
export function muster(timeLimitMs: number, name: string = "Muster", solver: Solve = solve): Contender {
  const run = (problem: Problem): Outcome => {
    const began = performance.now();
    const answer = solver({ ...problem, options: { timeLimitMs } });
    const ms = performance.now() - began;
    check(problem, answer);
    return { total: answer.total, bound: answer.bound, proved: ["optimal", "infeasible"].includes(answer.status), ms };
  };
  return { name, run };
}

export const printContestHead = (): void => printRow("instance", "solver", "assembly", "bound", "gap", "seconds");

function describeGap({ total, bound, proved }: Outcome): string {
  if (proved) return "proved";
  return total === null || bound === null ? "none" : `${figure((100 * Math.max(0, total - bound)) / total)}%`;
}

/** Prints a row for each contender, and gives their outcomes in order, with null for none. */
export function contest({ name, problem }: Instance<Problem>, contenders: readonly Contender[]): (Outcome | null)[] {
  const outcomes = contenders.map((contender, c) => {
    const [label, outcome] = [c === 0 ? name : "", contender.run(problem)];
    if (typeof outcome === "string") {
      printRow(label, contender.name, `   ${outcome}`);
      return null;
    }
    const [total, bound] = [outcome.total, outcome.bound].map((value) => value?.toFixed(0) ?? "none");
    printRow(label, contender.name, total, bound, describeGap(outcome), outcome.ms / 1000);
    return outcome;
  });
  const bestTotal = Math.min(...outcomes.map((outcome) => outcome?.total ?? Infinity));
  const bestBound = Math.max(...outcomes.map((outcome) => outcome?.bound ?? -Infinity));
  assert.ok(bestBound < bestTotal + 0.01, `${name}: one solver's bound passes another's assembly`);
  return outcomes;
}
