/** The solver over scores in memory. */

import type { Answer } from "../problem/answer.ts";
import { inGivenOrder } from "../problem/lottery.ts";
import { atOnce, type Paced } from "../problem/paced.ts";
import { DEFAULT_SIZE_LIMITS, type Parsed, parseProblem, type SizeLimits } from "../problem/parse.ts";
import { type PlainPair, pairOf, recognisePair } from "../problem/plain.ts";
import type { Options, Problem } from "../problem/schema.ts";
import { Budget } from "./budget.ts";
import { Crew, type Sharing } from "./dealing/crew.ts";
import { solveTable, tabledPairOf } from "./direct/dense.ts";
import { solveList } from "./direct/listed.ts";
import { startByPacking, suitsPacking } from "./direct/packing.ts";
import { budgetOf, startSolver, step } from "./machine.ts";
import { answerOf } from "./report.ts";
import { Run, STEP_WORK, type Step } from "./run.ts";
import { answerQuery } from "./sources/passes.ts";
import { PAUSE } from "./sources/queries.ts";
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
  /** Shortens the steps to about this much work, at some cost in speed. A long solve then takes another path. */
  readonly stepWork?: number;
}

const NO_HOST: Host = {};
const readClock = (): number => performance.now();

/** A proved optimum, or at a limit the best assembly so far with a valid bound. Throws InputError on bad input. */
export function solve(problem: Problem, host: Host = NO_HOST): Answer {
  const begun = beginSolving(problem, host, null);
  return begun instanceof Solver ? begun.finish() : begun;
}

/** The answer at once, for a plain matrix that can be solved directly; otherwise a solver to drive. */
export function beginSolving(problem: Problem, host: Host, sharing: Sharing | null): Answer | Solver {
  const pair = host.limits ? null : recognisePair(problem);
  if (!pair) return new Solver(parseProblem(problem, host.limits), "solve", host, { sharing });
  const { now = readClock, cancelled } = host;
  const began = now();
  const elapsedMs = (): number => now() - began;
  const budget = new Budget({
    timeLimitMs: timeLimitOf(pair.options),
    workLimit: pair.options.workLimit,
    elapsedMs,
    cancelled,
  });
  const { maxBytes } = DEFAULT_SIZE_LIMITS;
  const answer = atOnce(shortWayOf(pair, budget, maxBytes));
  if (answer) return timed(answer, elapsedMs());
  const solver = new Solver(parseProblem(problem), "solve", host, { began, mayGoDirectly: false, sharing });
  solver.state.meter.work = budget.work;
  return solver;
}

/** The report's deviates, polished unless `options.polish` is false, with a valid bound. */
export function approximate(problem: Problem, host: Host = NO_HOST): Answer {
  return new Solver(parseProblem(problem, host.limits), "approximate", host).finish();
}

function* solveShortly(parsed: Parsed, run: Run, store: ScoreStore): Paced<Answer | null> {
  const { budget, state } = run;
  if (state.goal === "solve" && suitsPacking(parsed)) yield* startByPacking(run, store);
  const pair = pairOf(parsed) ?? (state.goal === "solve" ? tabledPairOf(parsed, budget) : null);
  return pair && (yield* shortWayOf(pair, budget, parsed.model.maxBytes));
}

function shortWayOf(pair: PlainPair, budget: Budget, maxBytes: number): Paced<Answer | null> {
  return "table" in pair ? solveTable(pair, budget, maxBytes) : solveList(pair, budget, maxBytes);
}

function timeLimitOf({ timeLimitMs, workLimit }: Options): number | undefined {
  return timeLimitMs ?? (workLimit ? undefined : DEFAULT_TIME_LIMIT_MS);
}

function timed(answer: Answer, elapsedMs: number): Answer {
  answer.stats.elapsedMs = Math.round(100 * elapsedMs) / 100;
  return answer;
}

export interface Start {
  /** By the host's clock. */
  readonly began?: number;
  /** False for a caller that wants the state as well as the answer. */
  readonly mayGoDirectly?: boolean;
  /** The caller then has the `crew` play after each step. */
  readonly sharing?: Sharing | null;
}

/** A solve that its caller drives, to watch it or to do other things between steps. */
export class Solver {
  readonly state: SolverState;
  readonly crew: Crew | null;
  private readonly run: Run;
  private readonly store: ScoreStore;
  private readonly elapsedMs: () => number;
  private shortWay: Paced<Answer | null> | null;
  private direct: Answer | null = null;
  /** A step that has paused, which one does only under `Host.stepWork`. */
  private paused: Step | null = null;

  constructor(parsed: Parsed, goal: Goal = "solve", host: Host = NO_HOST, start: Start = {}) {
    const { model, scores, options } = parsed;
    const { now = readClock } = host;
    const { began = now(), mayGoDirectly = true } = start;
    this.elapsedMs = () => now() - began;
    this.state = startSolver(model, { ...options, timeLimitMs: timeLimitOf(options) }, goal);
    this.crew = start.sharing ? new Crew(this.state, start.sharing) : null;
    this.store = storeOf(model.shape, scores);
    this.run = new Run(model, this.state, budgetOf(this.state, this.elapsedMs, host.cancelled, host.stepWork));
    const wantsOptimum = goal === "solve" || (goal === "approximate" && options.polish !== false);
    const mayBeShort =
      mayGoDirectly &&
      wantsOptimum &&
      this.state.warnings.length === 0 &&
      (model.shape.sizes.length === 2 || suitsPacking(parsed));
    this.shortWay = mayBeShort ? solveShortly(parsed, this.run, this.store) : null;
  }

  get done(): boolean {
    return this.state.phase === "done";
  }

  /** One bounded step. */
  step(): void {
    const { shortWay, run } = this;
    if (shortWay) this.goDirectly(shortWay);
    // After any step there is a survey to answer from.
    if (!shortWay || this.state.phase === "survey") this.goOn(this.paused ?? step(run, this.crew));
  }

  /** An approximation gives the short way the work of one full step. */
  private goDirectly(shortWay: Paced<Answer | null>): void {
    const { budget } = this.run;
    const workStop = budget.work + budget.step(STEP_WORK);
    let next = shortWay.next();
    while (!next.done && budget.work < workStop) next = shortWay.next();
    if (next.done || (this.state.goal === "approximate" && budget.work >= STEP_WORK)) this.shortWay = null;
    if (next.done) this.direct = next.value;
    if (this.direct) this.state.phase = "done";
  }

  /** The best so far. */
  answer(): Answer {
    const { direct, run } = this;
    const answer = direct
      ? inGivenOrder(run.model, { ...direct, stats: { ...direct.stats } })
      : answerOf(run.model, this.state);
    return timed(answer, this.elapsedMs());
  }

  /** The steps that are left. */
  *paced(): Paced {
    while (!this.done) {
      const before = this.state.meter.work;
      this.step();
      yield this.state.meter.work - before;
    }
  }

  finish(): Answer {
    while (!this.done) this.step();
    return this.answer();
  }

  private goOn(queries: Step): void {
    let next = queries.next();
    while (!next.done && next.value !== PAUSE) next = queries.next(answerQuery(this.run.model, this.store, next.value));
    this.paused = next.done ? null : queries;
  }
}
