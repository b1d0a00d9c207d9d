/** The solver over scores in memory. */
import type { Answer } from "../problem/answer.ts";
import { type Parsed, parseProblem, type SizeLimits } from "../problem/parse.ts";
import type { Problem } from "../problem/schema.ts";
import { budgetOf, startSolver, step } from "./machine.ts";
import { answerOf } from "./report.ts";
import { Run } from "./run.ts";
import { answerAll } from "./sources/passes.ts";
import { type ScoreStore, storeOf } from "./sources/stores.ts";
import type { Goal, SolverState } from "./state/state.ts";

/** For a problem that sets neither `timeLimitMs` nor `workLimit`. */
export const DEFAULT_TIME_LIMIT_MS = 10_000;

export interface Host {
  /** A clock in milliseconds. It may stand still: time is then reckoned from counted work. */
  readonly now?: () => number;
  /** Polled while solving; true ends the solve with the best answer so far. */
  readonly cancelled?: () => boolean;
  readonly limits?: Partial<SizeLimits>;
}

/** A proved optimum, or at a limit the best assembly so far with a valid bound. Throws InputError on bad input. */
export function solve(problem: Problem, host: Host = {}): Answer {
  return new Solver(parseProblem(problem, host.limits), "solve", host).finish();
}

/** The report's deviates, polished unless `options.polish` is false, with a valid bound. */
export function approximate(problem: Problem, host: Host = {}): Answer {
  return new Solver(parseProblem(problem, host.limits), "approximate", host).finish();
}

/** A solve that its caller drives, to watch it or to do other things between steps. */
export class Solver {
  readonly state: SolverState;
  private readonly run: Run;
  private readonly store: ScoreStore;
  private readonly elapsedMs: () => number;

  constructor({ model, scores, options }: Parsed, goal: Goal = "solve", host: Host = {}) {
    const { now = () => performance.now() } = host;
    const began = now();
    const timeLimitMs = options.timeLimitMs ?? (options.workLimit ? undefined : DEFAULT_TIME_LIMIT_MS);
    this.elapsedMs = () => now() - began;
    this.state = startSolver(model, { ...options, timeLimitMs }, goal);
    this.store = storeOf(model.shape, scores);
    const atHand = scores.kind === "dense" && goal !== "job" ? scores.values : null;
    this.run = new Run(model, this.state, budgetOf(this.state, this.elapsedMs, host.cancelled), atHand);
  }

  get done(): boolean {
    return this.state.phase === "done";
  }

  /** One bounded step. */
  step(): void {
    answerAll(this.run.model, this.store, step(this.run));
  }

  /** The best so far. */
  answer(): Answer {
    const answer = answerOf(this.run.model, this.state);
    answer.stats.elapsedMs = Math.round(100 * this.elapsedMs()) / 100;
    return answer;
  }

  finish(): Answer {
    while (!this.done) this.step();
    return this.answer();
  }
}
