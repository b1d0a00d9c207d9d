/** One limit on time and work for a whole analysis, shared out among the solves that it makes. */

import { z } from "zod";
import { type Answer, answerSchema } from "../problem/answer.ts";
import type { Paced } from "../problem/paced.ts";
import type { Parsed } from "../problem/parse.ts";
import type { Options } from "../problem/schema.ts";
import { Budget, WORK_PER_MS } from "../solver/budget.ts";
import { DEFAULT_TIME_LIMIT_MS, type Host, Solver } from "../solver/index.ts";
import type { Goal, SolverState } from "../solver/state/state.ts";

export const effortSchema = answerSchema.shape.stats.pick({ work: true, limit: true }).extend({
  solves: z.int().describe("The problems that were solved on the way."),
  elapsedMs: z.number(),
});
export type Effort = z.infer<typeof effortSchema>;

export interface Solved {
  readonly answer: Answer;
  readonly state: SolverState;
}

export interface Portion {
  readonly goal?: Goal;
  /** Of what is left, from 0 to 1. */
  readonly share?: number;
  /** For a solve that the analysis can do without. Reaching it is not reported as a limit. */
  readonly maxWork?: number;
  /** Asked after each step; true leaves the solve where it is. */
  readonly until?: (state: SolverState) => boolean;
}

/** What setting up a solve and writing out its answer cost, beyond the work that the solver counts. */
const SOLVE_WORK = 1e5;
const MEMBER_WORK = 1000;

export class Allowance {
  /** The analysis's own loops spend from this. */
  readonly budget: Budget;
  private readonly timeLimitMs: number | undefined;
  private readonly workLimit: number | undefined;
  private readonly host: Host;
  private readonly elapsedMs: () => number;
  private solves = 0;
  private limit: Effort["limit"];

  /** The clock starts here. */
  constructor(options: Options = {}, host: Host = {}) {
    const { now = () => performance.now(), cancelled } = host;
    const began = now();
    const { workLimit, timeLimitMs = workLimit ? undefined : DEFAULT_TIME_LIMIT_MS } = options;
    this.elapsedMs = () => now() - began;
    this.timeLimitMs = timeLimitMs;
    this.workLimit = workLimit;
    this.host = host;
    this.budget = new Budget({ timeLimitMs, workLimit, cancelled, elapsedMs: this.elapsedMs });
  }

  /** Has a limit been reached? To be asked only where that cuts something short, since it is then reported. */
  spent(): boolean {
    this.limit = this.budget.limit() ?? this.limit;
    return this.budget.over();
  }

  /** Even with nothing left, a solve makes the few passes that give a first bound and a first assembly. */
  solve(parsed: Parsed, portion: Portion = {}): Paced<Solved> {
    return this.run(parsed, portion, false);
  }

  /** The same without the state, which is quicker for two plain lists. */
  *answer(parsed: Parsed, portion: Portion = {}): Paced<Answer> {
    return (yield* this.run(parsed, portion, true)).answer;
  }

  private *run(parsed: Parsed, portion: Portion, mayGoDirectly: boolean): Paced<Solved> {
    const { goal = "solve", share = 1, maxWork = Infinity, until } = portion;
    const { budget } = this;
    yield budget.lap();
    const over = budget.over();
    const workLeft = share * ((this.workLimit ?? Infinity) - budget.work);
    const options = {
      ...parsed.options,
      timeLimitMs: this.timeLimitMs && Math.max(1e-6, share * (this.timeLimitMs - this.usedMs())),
      workLimit: Math.max(1, Math.min(workLeft, maxWork, over ? 0 : Number.MAX_SAFE_INTEGER)),
    };
    const solver = new Solver({ ...parsed, options }, goal, this.host, { mayGoDirectly });
    for (const work of solver.paced()) {
      yield work;
      if (until?.(solver.state)) break;
    }
    const answer = solver.answer();
    this.solves++;
    budget.spend(answer.stats.work + SOLVE_WORK + MEMBER_WORK * parsed.model.shape.memberCount);
    yield budget.lap() - answer.stats.work;
    const { limit } = answer.stats;
    const asPlanned = limit === "work" && !over && (maxWork < workLeft || goal === "approximate");
    if (limit && !asPlanned) this.limit = budget.limit() ?? limit;
    return { answer, state: solver.state };
  }

  effort(): Effort {
    const elapsedMs = Math.round(100 * this.elapsedMs()) / 100;
    return { work: this.budget.work, solves: this.solves, elapsedMs, ...(this.limit && { limit: this.limit }) };
  }

  /** By the clock, or by the work done since it last moved. */
  private usedMs(): number {
    const { clockMs, work, workAtClock } = this.budget.meter;
    return Math.max(this.elapsedMs(), clockMs + (work - workAtClock) / WORK_PER_MS);
  }
}
