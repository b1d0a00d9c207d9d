/** A turn: the steps that one alarm makes between two checkpoints. */
import { MAX_CALLS_PER_INVOCATION } from "../src/jobs/calls.ts";
import { type Elapsed, Stopwatch } from "../src/jobs/stopwatch.ts";
import type { Model } from "../src/problem/model.ts";
import { advance, budgetOf, MAX_QUERIES_PER_STEP } from "../src/solver/machine.ts";
import type { SolverState } from "../src/solver/state/state.ts";
import type { SlicedScores } from "./sliced-scores.ts";

/** A turn ends with the step that reaches any of these. Where the clock stands still, work counts as time. */
export interface TurnLimits {
  readonly work: number;
  readonly elapsedMs: number;
  readonly steps: number;
}

export const TURN: TurnLimits = { work: 1e9, elapsedMs: 1000, steps: 5000 };
/** Left over for calls that must be repeated. */
const SPARE_CALLS = 100;

export interface Turn {
  readonly model: Model;
  readonly state: SolverState;
  readonly scores: SlicedScores;
  readonly limits: TurnLimits;
  /** Of the earlier turns. Waiting between turns does not count against a job's time limit. */
  readonly earlier: Elapsed;
  /** False once the job has been cancelled, corrected or deleted. */
  isWanted(): boolean;
}

/** Advances `state` by at least one step, and returns the job's elapsed time. After a throw, `state` is unusable. */
export async function takeTurn({ model, state, scores, limits, earlier, isWanted }: Turn): Promise<Elapsed> {
  const workBefore = state.meter.work;
  const stopwatch = new Stopwatch(() => state.meter.work);
  const budget = budgetOf(state, () => earlier.elapsedMs + stopwatch.ms);
  const mostCalls = MAX_CALLS_PER_INVOCATION - SPARE_CALLS - MAX_QUERIES_PER_STEP * scores.slices;
  for (let steps = 1; ; steps++) {
    await scores.run(advance(model, state, budget));
    if (stopwatch.isPauseDue) await stopwatch.pause();
    const spent = budget.work - workBefore >= limits.work || stopwatch.ms >= limits.elapsedMs || steps >= limits.steps;
    if (spent || scores.traffic.calls > mostCalls || state.phase === "done" || !isWanted()) {
      return stopwatch.elapsed(earlier);
    }
  }
}
