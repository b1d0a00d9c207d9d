/**
 * The solver as a state machine. `advance` makes one bounded step, asking for scores by yielding queries; between steps
 * everything is in the `SolverState`. A request drives it in a loop over memory, a job by alarm over slices.
 *
 * survey -> warm -> reduce -> search -> done, or from any of them -> partial -> done when no assembly exists.
 */
import type { Limit } from "../problem/answer.ts";
import { type Model, rowCount } from "../problem/model.ts";
import type { Options } from "../problem/schema.ts";
import { isExhausted, isProved, resolution } from "./assemblies.ts";
import { Budget } from "./budget.ts";
import { draftRound, seedDraft, startDraft } from "./heuristics/greedy.ts";
import { improve, improvementDue } from "./heuristics/improve.ts";
import { polishCycle, polishingWork, reassign } from "./heuristics/polish.ts";
import { conflictingTotals, NO_WHOLE_ASSEMBLY } from "./infeasibility.ts";
import { secondStage, startPartial } from "./partial.ts";
import { denseStart } from "./reduction/dense-start.ts";
import { networkEngine } from "./reduction/network-engine.ts";
import { reduceRound } from "./reduction/reduce.ts";
import { finishRelaxation } from "./reduction/relaxation.ts";
import { tableauEngine } from "./reduction/tableau-engine.ts";
import { MAX_TRACED_CELLS, MAX_TRACED_ROWS, record, traceReduction } from "./reduction/trace.ts";
import { startReduction, warmRound } from "./reduction/warm-start.ts";
import { relativeGap } from "./report.ts";
import { provesAtRoot } from "./root-proof.ts";
import { Run, STEP_WORK, type Step } from "./run.ts";
import { prove, startProof } from "./search/proof.ts";
import { type Goal, initialState, type Partial, type Reduction, type SolverState } from "./state.ts";
import { surveyScores } from "./survey.ts";

/** A step yields no more queries than this. */
export const MAX_QUERIES_PER_STEP = 3;
/** The proof has this long to itself, which settles most small problems. */
const PROOF_HEAD_START = 1.5e7;
const GROUPS_PER_POLISH_CYCLE = 100;
/** With the proof stalled, improvement ends after this many steps without gain. */
const PATIENCE = 60;

export function startSolver(model: Model, options: Options, goal: Goal): SolverState {
  const state = initialState(goal === "approximate" ? { ...options, relax: false, solutions: 1 } : options, goal);
  if (options.trace) {
    const small = model.shape.cellCount <= MAX_TRACED_CELLS && rowCount(model) <= MAX_TRACED_ROWS;
    if (small && goal !== "approximate") state.trace = [];
    else
      state.warnings.push(
        `No trace: that is for exact solves of up to ${MAX_TRACED_CELLS} cells and ${MAX_TRACED_ROWS} members.`,
      );
  }
  return state;
}

/** The budget of a solve, new or resumed, under its own options. `elapsedMs` counts from the start of the solve. */
export function budgetOf(state: SolverState, elapsedMs?: () => number, cancelled?: () => boolean): Budget {
  const { timeLimitMs, workLimit } = state.options;
  return new Budget({ timeLimitMs, workLimit, elapsedMs, cancelled }, state.meter);
}

/**
 * One step; the solve is over once `state.phase` is "done". A step that is abandoned, because a query failed, leaves the
 * state half changed: go back to the last checkpoint.
 */
export function advance(model: Model, state: SolverState, budget: Budget): Step {
  return step(new Run(model, state, budget));
}

/** Ends a solve between two steps, keeping what it has. */
export function stopSolver(state: SolverState, limit: Limit): void {
  if (state.phase === "done") return;
  state.limit = state.infeasibility ? null : limit;
  finish(state);
}

function finish(state: SolverState): void {
  const { improvement } = state;
  state.phase = "done";
  state.draft = state.proof = improvement.pool = improvement.diving = null;
  if (state.goal !== "job") state.reduction = null;
}

/** The survey, a first bound and a first assembly are made whatever the limits, so that there is always an answer. */
export function* step(run: Run, workStop: number = Infinity): Step {
  const { state, budget } = run;
  if (state.phase === "done") return;
  if (state.partial) return yield* advancePartial(run, state.partial);
  if (state.phase === "survey") return yield* survey(run);
  if (state.infeasibility) {
    state.phase = "partial";
    state.partial = startPartial(run);
    return;
  }
  if (state.draft) {
    if (!(yield* draftRound(run, state.draft))) return;
    state.draft = null;
    state.improvement.polishLeft = state.options.polish === false ? 0 : polishCycle(run.model.shape);
    return;
  }
  const bounded = state.certificate !== null;
  if (bounded && isSettled(run)) return finish(state);
  const limit = bounded ? (budget.limit() ?? (budget.work >= workStop ? "work" : null)) : null;
  const eager = bounded && (state.goal === "job" || state.goal === "approximate" || draftPays(run));
  if ((limit || eager) && !state.drafted && state.assemblies.length === 0) return beginDraft(run);
  if (limit) return stopSolver(state, limit);
  if (state.improvement.polishLeft > 0 && state.assemblies.length > 0) return yield* polish(run);

  if (state.phase === "search") return yield* search(run);
  state.reduction ??= startReduction(run);
  yield* state.phase === "warm" ? warm(run, state.reduction) : reduce(run, state.reduction);
}

function* survey(run: Run): Step {
  yield* surveyScores(run);
  run.state.infeasibility = conflictingTotals(run.model);
  run.state.phase = "warm";
}

/** Has the solve done what was asked? An exact one always goes on to the finally reduced matrix, for its constants. */
function isSettled(run: Run): boolean {
  const { state } = run;
  const { gap = 0, polish = true, solutions = 1 } = state.options;
  if (state.assemblies.length === 0) return false;
  if (state.goal === "approximate") {
    run.budget.restrict(polishingWork(run));
    if (!polish || isProved(run)) return true;
  }
  if (solutions > 1 ? state.phase === "search" && isExhausted(run) : isProved(run) && isReduced(run)) return true;
  if (gap === 0 || solutions > 1 || relativeGap(run) > gap) return false;
  state.limit = isProved(run) ? null : "gap";
  return true;
}

/**
 * An exact solve starts without an assembly, since small ones are over sooner so. It drafts one when that costs little
 * beside the work done, or when so many cells tie for best that the greedy pass may meet the bound.
 */
function draftPays({ state, isNetwork, isContinuous, budget, profile }: Run): boolean {
  if (isNetwork || isContinuous || state.trace !== null || state.goal === "block") return false;
  return state.reduction?.tied === true || budget.work > 1e7 + 100 * profile.passWork;
}

/** Constants that prove the assembly are finally reduced, however they were found. */
function isReduced(run: Run): boolean {
  const { phase, certificate, assemblies, counts, goal } = run.state;
  if (phase === "search" || goal === "block") return true;
  const shortfall = assemblies[0].cost - (certificate?.bound ?? -Infinity);
  if (run.isContinuous || run.state.trace || shortfall > 1e-6 * resolution(run, assemblies[0])) return false;
  counts.roundsToReduce = counts.rounds;
  return true;
}

function beginDraft(run: Run): void {
  const { state, model, profile } = run;
  const approximate = state.goal === "approximate";
  const fitted = model.units !== null && !approximate && state.reduction;
  const constants = fitted ? fitted.constants.slice() : profile.deviates;
  state.draft = startDraft(run, constants, undefined, approximate && state.options.method === "equations");
  if (fitted) seedDraft(run, state.draft, fitted.working);
  state.drafted = true;
}

function* polish(run: Run): Step {
  const { improvement, assemblies } = run.state;
  const better = yield* reassign(run, assemblies[0], improvement.polishTurn++);
  const cycle = polishCycle(run.model.shape);
  // The engines that follow do better than further rounds of this, unless the groups are very many.
  const turns = cycle * Math.ceil(assemblies[0].cells.length / GROUPS_PER_POLISH_CYCLE);
  const goesOn = better !== null && !run.isNetwork && improvement.polishTurn < turns;
  improvement.polishLeft = goesOn ? cycle - 1 : improvement.polishLeft - 1;
}

function* warm(run: Run, reduction: Reduction): Step {
  const { state } = run;
  const { solutions = 1, polish = true } = state.options;
  const wantsOptimum = solutions === 1 && (polish || state.goal !== "approximate");
  if (wantsOptimum && reduction.round === 0 && (yield* denseStart(run, reduction))) {
    state.counts.roundsToReduce = state.counts.rounds;
    return finish(state);
  }
  if (state.trace) yield* traceReduction(run, reduction);
  else if (!(yield* warmRound(run, reduction))) return;
  state.phase = "reduce";
}

function* reduce(run: Run, reduction: Reduction): Step {
  const { state } = run;
  const result = yield* reduceRound(run, reduction, run.isNetwork ? networkEngine : tableauEngine);
  if (result === "continue" || result === "infeasible") return;
  if (result === "imprecise") return stopSolver(state, "precision");
  if (result === "reduced") state.counts.roundsToReduce = state.counts.rounds;
  if (result === "reduced" && run.isContinuous && !run.isNetwork) {
    yield* finishRelaxation(run, reduction);
    return isProved(run) ? finish(state) : stopSolver(state, run.budget.limit() ?? "precision");
  }
  state.provedAtRoot = result === "reduced" && provesAtRoot(run);
  state.phase = "search";
  state.proof = { ...startProof(), stalled: result === "too large" };
}

/** Shares the work between proving and improving, in pieces that grow with the work done. */
function* search(run: Run): Step {
  const { state, budget } = run;
  const { improvement } = state;
  const proof = state.proof ?? startProof();
  const start = budget.work;
  const headStart = state.goal === "approximate" ? -1 : PROOF_HEAD_START;
  const allowance = Math.min(STEP_WORK, Math.max(5e5, (proof.work + improvement.work) / 8));
  if (proof.stalled) {
    if (!state.drafted && state.assemblies.length === 0) return beginDraft(run);
    if (state.assemblies.length === 0 || improvement.failures >= PATIENCE) return stopSolver(state, "size");
  }
  // A pool that overflows is slow to search, and often full of ties among which one dive finds the optimum.
  const diveFirst = proof.widening?.outside != null && improvement.work === 0;
  if (
    proof.stalled ||
    diveFirst ||
    improvement.diving ||
    improvement.work < improvementDue(state, proof.work - headStart)
  ) {
    yield* improve(run, allowance / 4, step);
    improvement.work += budget.work - start;
    return;
  }
  const before = state.floor;
  yield* prove(run, proof, Math.max(allowance, headStart - proof.work));
  proof.work += budget.work - start;
  if (state.floor === Infinity && state.assemblies.length === 0) state.infeasibility = NO_WHOLE_ASSEMBLY;
  else if (state.trace && state.floor > before) traceSearch(run);
}

function traceSearch(run: Run): void {
  const { floor, assemblies } = run.state;
  const description =
    "A search of the cells whose reduced scores lie within the gap rules out any better whole assembly.";
  const bound = isProved(run) ? assemblies[0].cost : floor;
  record(run, { kind: "fractional", description }, new Float64Array(rowCount(run.model)), bound);
}

function* advancePartial(run: Run, partial: Partial): Step {
  const inner = new Run(partial.model, partial.state, run.budget);
  yield* step(inner, partial.workStop);
  // Fractional counts of rounded frequencies can miss their own total by a unit. The first solve's assembly then stands.
  if (partial.state.infeasibility) finish(partial.state);
  if (partial.state.phase !== "done") return;
  run.state.counts.rounds += partial.state.counts.rounds;
  if (partial.stage === "count") run.state.partial = secondStage(run, inner);
  else finish(run.state);
}
