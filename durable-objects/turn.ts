/** A turn: the steps that one alarm makes between two checkpoints. */
import { MAX_CALLS_PER_INVOCATION } from "../src/jobs/calls.ts";
import { type Elapsed, Stopwatch } from "../src/jobs/stopwatch.ts";
import type { Model } from "../src/problem/model.ts";
import { Crew, longestWork, MAX_ROUNDS_PER_STEP, sharingFor } from "../src/solver/dealing/crew.ts";
import { advance, budgetOf, MAX_QUERIES_PER_STEP } from "../src/solver/machine.ts";
import type { SolverState } from "../src/solver/state/state.ts";
import type { Courier } from "./courier.ts";
import type { Searchers } from "./searchers.ts";
import type { SlicedScores } from "./sliced-scores.ts";

/** A turn ends with the step that reaches any of these. Where the clock stands still, work counts as time. */
export interface TurnLimits {
  /** Along the longest chain. */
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
  readonly courier: Courier;
  readonly scores: SlicedScores;
  readonly searchers: Searchers;
  readonly limits: TurnLimits;
  /** Of the earlier turns. Waiting between turns does not count against a job's time limit. */
  readonly earlier: Elapsed;
  /** False once the job has been cancelled, corrected or deleted. */
  isWanted(): boolean;
}

/** Advances `state` by at least one step, and returns the job's elapsed time. After a throw, `state` is unusable. */
export async function takeTurn(turn: Turn): Promise<Elapsed> {
  const { model, state, courier, scores, searchers, limits, earlier, isWanted } = turn;
  const workBefore = longestWork(state);
  const stopwatch = new Stopwatch(() => longestWork(state));
  const budget = budgetOf(state, () => earlier.elapsedMs + stopwatch.ms);
  const sharing = sharingFor(state.options.searchers);
  const crew = sharing && new Crew(state, sharing);
  // A searcher that has lost its table is called twice.
  const stepCalls = MAX_QUERIES_PER_STEP * scores.slices + MAX_ROUNDS_PER_STEP * 2 * (sharing?.searchers ?? 0);
  const mostCalls = MAX_CALLS_PER_INVOCATION - SPARE_CALLS - stepCalls;
  for (let steps = 1; ; steps++) {
    await scores.run(advance(model, state, budget, crew));
    await crew?.play((round) => searchers.play(round));
    if (stopwatch.isPauseDue) await stopwatch.pause();
    const work = longestWork(state) - workBefore;
    const spent = work >= limits.work || stopwatch.ms >= limits.elapsedMs || steps >= limits.steps;
    if (spent || courier.ownCalls > mostCalls || state.phase === "done" || !isWanted()) {
      return stopwatch.elapsed(earlier);
    }
  }
}
