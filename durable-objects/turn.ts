/** A turn: the steps that one alarm makes between two checkpoints. */
import { MAX_CALLS_PER_INVOCATION } from "../src/jobs/calls.ts";
import type { Model } from "../src/problem/model.ts";
import { advance, budgetOf, MAX_QUERIES_PER_STEP } from "../src/solver/machine.ts";
import type { SolverState } from "../src/solver/state/state.ts";
import type { SlicedScores } from "./sliced-scores.ts";

/** A turn ends with the step that reaches any of these. Work and steps count even where the clock stands still. */
export interface TurnLimits {
  readonly work: number;
  readonly elapsedMs: number;
  readonly steps: number;
}

export const TURN: TurnLimits = { work: 1e9, elapsedMs: 1000, steps: 5000 };
/** Left over for calls that must be repeated. */
const SPARE_CALLS = 100;
/** After the step that reaches either of these, polls and cancellations are let in. */
const PAUSE_AFTER = { work: 1e8, elapsedMs: 100 };

export interface Turn {
  readonly model: Model;
  readonly state: SolverState;
  readonly scores: SlicedScores;
  readonly limits: TurnLimits;
  /** Of the earlier turns. Waiting between turns does not count against a job's time limit. */
  readonly elapsedMs: number;
  /** False once the job has been cancelled, corrected or deleted. */
  isWanted(): boolean;
}

/** A timer counts from the clock's last move, so after computing the first is already due: only the second is idle time. */
async function pause(): Promise<void> {
  await scheduler.wait(0);
  await scheduler.wait(2);
}

/** Advances `state` by at least one step, and returns the job's elapsed time. After a throw, `state` is unusable. */
export async function takeTurn({ model, state, scores, limits, elapsedMs, isWanted }: Turn): Promise<number> {
  const began = { ms: Date.now(), work: state.meter.work };
  const turnMs = (): number => Date.now() - began.ms;
  const budget = budgetOf(state, () => elapsedMs + turnMs());
  const mostCalls = MAX_CALLS_PER_INVOCATION - SPARE_CALLS - MAX_QUERIES_PER_STEP * scores.slices;
  let paused = began;
  for (let steps = 1; ; steps++) {
    await scores.run(advance(model, state, budget));
    if (budget.work - paused.work >= PAUSE_AFTER.work || Date.now() - paused.ms >= PAUSE_AFTER.elapsedMs) {
      await pause();
      paused = { ms: Date.now(), work: budget.work };
    }
    const spent = budget.work - began.work >= limits.work || turnMs() >= limits.elapsedMs || steps >= limits.steps;
    if (spent || scores.traffic.calls > mostCalls || state.phase === "done" || !isWanted()) return elapsedMs + turnMs();
  }
}
