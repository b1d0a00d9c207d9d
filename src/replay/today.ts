/** Puts the same problem to today's solver, after the emulated machine has finished with it. */

import type { Answer } from "../problem/answer.ts";
import type { Paced } from "../problem/paced.ts";
import { parseProblem } from "../problem/parse.ts";
import type { Options, Problem } from "../problem/schema.ts";
import { Solver } from "../solver/index.ts";
import type { Goal } from "../solver/state/state.ts";
import type { ProgramName, ReplayAnswer, ReplayResponse } from "./schema.ts";

/** For each solve, in counted work of about a nanosecond, so that the comparison repeats exactly. */
const WORK_LIMIT = 1e9;
const STILL_CLOCK = { now: () => 0 };
/** Relative to the magnitudes that make up a total. It allows for today's total being a sum of doubles. */
const AGREEMENT_TOLERANCE = 1e-11;
/** A small problem can finish inside one tick of the clock, so it is timed over several solves. */
const MOST_TIMED_SOLVES = 32;
const MOST_TIMED_WORK = 2e7;

export interface Comparison {
  readonly modern: NonNullable<ReplayResponse["modern"]>;
  readonly seconds: number | null;
  readonly efficiency: number | null;
}

export function* compareWithToday(
  program: ProgramName,
  problem: Problem,
  answer: ReplayAnswer,
  now: () => number,
): Paced<Comparison> {
  const start = (options: Options, goal?: Goal): Solver =>
    new Solver(parseProblem({ ...problem, options }), goal, STILL_CLOCK);
  const sameMethod = (): Solver =>
    program === "deviates" ? start({ polish: false }, "approximate") : start({ relax: true, workLimit: WORK_LIMIT });
  const { total: modernTotal, stats } = yield* answerOf(sameMethod());
  const { status, total, bound, groups, mean } = yield* answerOf(start({ workLimit: WORK_LIMIT }));
  return {
    modern: { total: modernTotal, agrees: agree(answer, modernTotal), optimum: { status, total, bound, groups } },
    seconds: secondsOf(
      () => sameMethod().finish(),
      Math.min(MOST_TIMED_SOLVES, Math.ceil(MOST_TIMED_WORK / stats.work)),
      now,
    ),
    efficiency: program === "deviates" ? efficiencyOf(answer, mean, bound) : null,
  };
}

function* answerOf(solver: Solver): Paced<Answer> {
  yield* solver.paced();
  return solver.answer();
}

function agree({ total, groups }: ReplayAnswer, modern: number | null): boolean {
  const magnitude = groups.reduce((sum, { count, score }) => sum + count * Math.abs(score), 0);
  return modern !== null && Math.abs(total - modern) <= AGREEMENT_TOLERANCE * magnitude;
}

/** The mean time of up to `most` runs, stopping after the first that brings the total to a few milliseconds. */
function secondsOf(task: () => unknown, most: number, now: () => number): number | null {
  const started = now();
  let [runs, elapsedMs] = [0, 0];
  while (runs < most && elapsedMs < 4) {
    task();
    runs++;
    elapsedMs = now() - started;
  }
  return elapsedMs > 0 ? elapsedMs / runs / 1000 : null;
}

/** The share of the way from the mean of all assemblies to the bound. */
function efficiencyOf(answer: ReplayAnswer, mean: number | null, bound: number | null): number | null {
  if (mean === null || bound === null) return null;
  return agree(answer, bound) ? 1 : Math.min(1, Math.max(0, (answer.total - mean) / (bound - mean)));
}
