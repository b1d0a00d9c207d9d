/**
 * The solver as a state machine. `advance` makes one bounded step, asking for scores by yielding queries; between steps
 * everything is in the `SolverState`. A request drives it in a loop over memory, a job by alarm over slices.
 *
 * survey -> warm -> reduce -> search -> done. A small problem that doubles leave unsettled goes through exact on the way,
 * and one with no assembly through partial. `heuristics/schedule.ts` says when a step goes to finding assemblies instead.
 * A model with aims is solved as a series of such solves (`stages.ts`).
 */
import type { Limit } from "../problem/answer.ts";
import { type Model, rowCount } from "../problem/model.ts";
import type { Options } from "../problem/schema.ts";
import { ignoredStart } from "../problem/start.ts";
import { Budget } from "./budget.ts";
import type { Crew } from "./dealing/crew.ts";
import { draftRound } from "./heuristics/greedy.ts";
import { improve } from "./heuristics/improve.ts";
import { polishingWork } from "./heuristics/polish.ts";
import {
  beginDraft,
  draftPays,
  headStart,
  improvementIsDue,
  isPolishDue,
  polish,
  stepAllowance,
} from "./heuristics/schedule.ts";
import { networkEngine } from "./network/engine.ts";
import { rankOn } from "./network/runners-up.ts";
import { isExhausted, isProved, isUnderpriced, resolution } from "./proof/assemblies.ts";
import { adoptCertificate, leastCostCertificate } from "./proof/certificate.ts";
import { finishExactly, wantsExactFinish } from "./proof/exact-finish.ts";
import { finishRelaxation } from "./proof/fractions.ts";
import { conflictingTotals, NO_WHOLE_ASSEMBLY } from "./proof/infeasibility.ts";
import { provesAtRoot } from "./proof/root-proof.ts";
import { generalEngine } from "./reduction/general-engine.ts";
import { reduceRound } from "./reduction/reduce.ts";
import { MAX_TRACED_CELLS, MAX_TRACED_ROWS, traceFractions, traceReduction, traceSearch } from "./reduction/trace.ts";
import { startReduction, warmRound } from "./reduction/warm-start.ts";
import { relativeGap } from "./report.ts";
import { Run, type Step } from "./run.ts";
import { prove, startProof } from "./search/search.ts";
import { surveyScores } from "./sources/survey.ts";
import { advanceStages, startStages } from "./stages.ts";
import { secondStage, startPartial } from "./state/partial.ts";
import { type Goal, initialState, type Partial, type Phase, type Reduction, type SolverState } from "./state/state.ts";

/** A step yields no more queries than this. */
export const MAX_QUERIES_PER_STEP = 4;
/** With the proof stalled, improvement ends after this many steps without gain. */
const PATIENCE = 60;
/** A pass of more work is not begun unless there is time for it. Cheaper ones give a first bound and assembly regardless. */
const DEAR_PASS = 4e6;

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
  if (model.start && goal === "approximate") state.warnings.push(ignoredStart("an approximation takes none"));
  if (model.aims.length > 0) state.stages = startStages(state);
  return state;
}

/** The budget of a solve, new or resumed, under its own options. `elapsedMs` counts from the start of the solve. */
export function budgetOf(
  state: SolverState,
  elapsedMs?: () => number,
  cancelled?: () => boolean,
  stepWork?: number,
): Budget {
  const { timeLimitMs, workLimit } = state.options;
  return new Budget({ timeLimitMs, workLimit, elapsedMs, cancelled, stepWork }, state.meter);
}

/**
 * One step; the solve is over once `state.phase` is "done". A step that is abandoned, because a query failed, leaves the
 * state half changed: go back to the last checkpoint. With a `crew`, the step is whole only once its rounds are over.
 */
export function advance(model: Model, state: SolverState, budget: Budget, crew: Crew | null = null): Step {
  return step(new Run(model, state, budget), crew);
}

/** Ends a solve between two steps, keeping what it has. */
export function stopSolver(state: SolverState, limit: Limit): void {
  if (state.phase === "done") return;
  state.limit = state.infeasibility || (state.phase === "exact" && !state.stages) ? state.limit : limit;
  finish(state);
}

function finish(state: SolverState): void {
  const { improvement } = state;
  state.phase = "done";
  state.draft = state.proof = improvement.pool = improvement.diving = null;
  if (state.goal !== "job") state.reduction = null;
}

const PHASES: Record<Extract<Phase, "warm" | "reduce" | "search">, (run: Run, crew: Crew | null) => Step> = {
  warm,
  reduce,
  search,
};

export function* step(run: Run, crew: Crew | null = null, workStop: number = Infinity): Step {
  const { state } = run;
  const { phase } = state;
  if (phase === "done") return;
  if (state.stages)
    return (yield* advanceStages(run, state.stages, (inner) => step(inner, crew))) ? finish(state) : undefined;
  if (phase === "survey") return yield* survey(run);
  if (phase === "partial") return yield* advancePartial(run, state.partial, crew);
  if (phase === "exact") return yield* exact(run);
  if (state.infeasibility) return explain(run);

  const isDear = run.passWork > DEAR_PASS;
  const hasBegun = phase !== "warm" || (state.reduction?.round ?? 0) > 0;
  const limit = hasBegun || isDear ? limitReached(run, workStop, isDear) : null;
  if (state.draft) {
    if (limit && isDear && state.assemblies.length > 0) return stopSolver(state, limit);
    if (yield* draftRound(run, state.draft, limit !== null && isDear)) state.draft = null;
    return;
  }
  if (hasBegun && isSettled(run)) return conclude(run, state.limit);
  if (!state.drafted && state.assemblies.length === 0 && (limit || (hasBegun && draftPays(run))))
    return beginDraft(run);
  if (limit) return stopSolver(state, limit);
  if (isPolishDue(run)) return yield* polish(run);
  if (improvementIsDue(run)) return yield* improveOnce(run);
  yield* PHASES[phase](run, crew);
}

function limitReached({ budget, passWork, state }: Run, workStop: number, isDear: boolean): Limit | null {
  const needsPasses = isDear && !state.reduction?.complete;
  return (
    budget.limit() ?? (budget.work >= workStop ? "work" : needsPasses && !budget.affords(2 * passWork) ? "time" : null)
  );
}

/** The one pass that is made whatever the limits. It gives a first bound. */
function* survey(run: Run): Step {
  yield* surveyScores(run);
  adoptCertificate(run, leastCostCertificate(run));
  const conflict = conflictingTotals(run.model);
  if (conflict) run.ruleOut(conflict);
  run.state.phase = "warm";
}

/** Starts again under a remedy. Work, and what the user asked for, carry over. */
function retry(run: Run, remedy: keyof SolverState["remedies"]): void {
  const { state } = run;
  const { meter, counts, warnings, remedies, options, goal, ignoreScores } = state;
  const trace = state.trace && [];
  Object.assign(state, initialState(options, goal, ignoreScores), { meter, counts, warnings, remedies, trace });
  remedies[remedy] = true;
  run.restart();
}

/** There is no assembly; unless the rounding of the frequencies alone has made it so. */
function explain(run: Run): void {
  const { state, model } = run;
  if (model.rounded && !state.remedies.leeway && !conflictingTotals(model)) {
    retry(run, "leeway");
    return;
  }
  state.phase = "partial";
  state.partial = startPartial(run);
}

/** Doubles have said all that they can. `limit` is why they fell short, if they did. */
function conclude(run: Run, limit: Limit | null): void {
  const { state } = run;
  state.limit = limit;
  if (limit !== "gap" && wantsExactFinish(run)) state.phase = "exact";
  else endOrShrink(run);
}

function* exact(run: Run): Step {
  const { state } = run;
  yield* finishExactly(run);
  if (state.infeasibility) [state.phase, state.limit] = ["search", null];
  else endOrShrink(run);
}

function endOrShrink(run: Run): void {
  const { state, budget } = run;
  const isUnsure = state.provedExactly !== "all" && state.assemblies.some((assembly) => isUnderpriced(run, assembly));
  if (isUnsure && !budget.over() && state.limit !== "gap") {
    retry(run, "shrunk");
    return;
  }
  if (isProved(run) && (isExhausted(run) || (state.options.solutions ?? 1) === 1)) state.limit = null;
  else if (state.goal !== "approximate" || state.limit) state.limit = budget.limit() ?? state.limit ?? "precision";
  finish(state);
}

/** Has the solve done what was asked? An exact one always goes on to the finally reduced matrix, for its constants. */
function isSettled(run: Run): boolean {
  const { state } = run;
  const { gap = 0, polish: polishes = true, solutions = 1 } = state.options;
  if (state.assemblies.length === 0) return false;
  if (state.goal === "approximate") {
    run.budget.restrict(polishingWork(run));
    if (!polishes || isProved(run)) return true;
  }
  if (
    state.phase === "search"
      ? isExhausted(run) || (solutions === 1 && isProved(run))
      : solutions === 1 && hasFinalConstants(run)
  ) {
    state.counts.roundsToReduce ??= state.certificate && hasFinalConstants(run) ? state.counts.rounds : null;
    return true;
  }
  if (gap === 0 || solutions > 1 || relativeGap(run) > gap) return false;
  state.limit = isProved(run) ? null : "gap";
  return true;
}

/** Constants that prove the assembly are finally reduced, however they were found. */
function hasFinalConstants(run: Run): boolean {
  const { certificate, assemblies, goal, trace } = run.state;
  if (!isProved(run)) return false;
  const shortfall = assemblies[0].cost - (certificate?.bound ?? -Infinity);
  return goal === "block" || !(run.isContinuous || trace || shortfall > 1e-6 * resolution(run, assemblies[0]));
}

function* warm(run: Run): Step {
  const { state } = run;
  state.reduction ??= startReduction(run);
  if (state.trace) yield* traceReduction(run, state.reduction);
  else if (!(yield* warmRound(run, state.reduction))) return;
  state.phase = "reduce";
}

function* reduce(run: Run): Step {
  const { state } = run;
  const reduction = state.reduction ?? startReduction(run);
  const result = yield* reduceRound(run, reduction, run.isNetwork ? networkEngine : generalEngine);
  if (result === "crossed" || (result === "imprecise" && run.isNetwork && reduction.complete))
    return leaveNetwork(run, reduction);
  if (result === "continue" || result === "infeasible") return;
  if (result === "reduced") state.counts.roundsToReduce = state.counts.rounds;
  if (result === "reduced" && provesAtRoot(run)) state.provedExactly = "best";
  if (run.isContinuous) {
    if (result === "reduced" && !run.isNetwork) yield* finishRelaxation(run, reduction);
    if (!isProved(run) && result === "too large" && !state.drafted) return beginDraft(run);
    return conclude(run, result === "too large" ? "size" : null);
  }
  // The search trusts no constants, so it can go on from poor ones too.
  if (result === "imprecise" && wantsExactFinish(run)) return conclude(run, "precision");
  if (state.trace && result === "reduced") traceFractions(run, reduction);
  state.phase = "search";
  state.proof = { ...startProof(run), stalled: result === "too large" };
}

/** The general engine takes over, from its own warm start unless that has been made. */
function leaveNetwork({ state, model }: Run, reduction: Reduction): void {
  state.crossed = true;
  reduction.solution = null;
  if (model.shape.sizes.length === 2) [state.phase, state.reduction] = ["warm", null];
}

function* improveOnce(run: Run): Step {
  const { state, budget } = run;
  const start = budget.work;
  yield* improve(run, stepAllowance(state) / 4, step);
  state.improvement.work += budget.work - start;
}

function* search(run: Run, crew: Crew | null): Step {
  const { state, budget } = run;
  state.proof ??= startProof(run);
  const { proof, improvement } = state;
  if (proof.stalled) {
    if (!state.drafted && state.assemblies.length === 0) return beginDraft(run);
    return improvement.failures >= PATIENCE ? conclude(run, "size") : yield* improveOnce(run);
  }
  const start = budget.work;
  if (run.isNetwork && state.reduction && (state.options.solutions ?? 1) > 1)
    return yield* rankOn(run, state.reduction);
  const allowance = budget.step(Math.max(stepAllowance(state), headStart(state) - proof.work));
  yield* prove(run, proof, crew?.alone(proof, allowance) ?? allowance, crew?.dealer(run, proof, allowance) ?? null);
  proof.work += budget.work - start;
  if (state.dualBound === Infinity && state.assemblies.length === 0) run.ruleOut(NO_WHOLE_ASSEMBLY);
  else if (state.trace) traceSearch(run, Math.min(state.dualBound, state.assemblies[0]?.cost ?? Infinity));
}

function* advancePartial(run: Run, partial: Partial | null, crew: Crew | null): Step {
  if (!partial) return finish(run.state);
  const inner = new Run(partial.model, partial.state, run.budget);
  yield* step(inner, crew, partial.workStop);
  // Fractional counts of rounded frequencies can miss their own total by a unit. The first solve's assembly then stands.
  if (partial.state.infeasibility) finish(partial.state);
  if (partial.state.phase !== "done") return;
  run.state.counts.rounds += partial.state.counts.rounds;
  if (partial.stage === "count") run.state.partial = secondStage(run, inner);
  else finish(run.state);
}
