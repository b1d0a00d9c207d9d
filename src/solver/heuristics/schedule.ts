/** When a solve turns from proving to finding assemblies: a first draft, polishing, and a share for improvement. */
import { type Run, STEP_WORK, type Step } from "../run.ts";
import type { SolverState } from "../state/state.ts";
import { seedDraft, startDraft } from "./greedy.ts";
import { polishCycle, reassign } from "./polish.ts";

/** The search has this long to itself, which settles most small problems and most sparse ones. */
const HEAD_START = { work: 1.5e7, perCell: 3000 };
/** Where most of the best cells of a large matrix tie, improvement has the work of this many passes before the pivots begin. */
const TIE_PASSES = { count: 100, fromWork: 2e5 };
const GROUPS_PER_POLISH_CYCLE = 100;
/** A proof that has closed less than this share of the gap is far from its end. */
const FAR_FROM_PROOF = 0.2;
/** Work on better assemblies for each unit on the proof, once the proof is in sight. */
const SHARE_NEAR_PROOF = 0.12;

/**
 * An exact solve starts without an assembly, since small ones are over sooner so. It drafts one when that costs little
 * beside the work done, or when so many cells tie for best that the greedy pass may meet the bound.
 */
export function draftPays({ state, isNetwork, isListed, isContinuous, budget, profile }: Run): boolean {
  const { goal, reduction, proof } = state;
  // In a sparse flow the greedy pass gets stuck, and mending it takes as much as the solve.
  if (goal === "approximate" || (goal === "job" && !(isNetwork && isListed))) return true;
  if (isNetwork || isContinuous || state.trace !== null || goal === "block") return false;
  if (reduction?.complete) return reduction.tied || reduction.work > 0 || (proof?.work ?? 0) > headStart(state) / 2;
  return reduction?.tied === true || budget.work > 1e7 + 100 * profile.passWork;
}

export function beginDraft(run: Run): void {
  const { state, model, profile } = run;
  const { reduction } = state;
  const approximate = state.goal === "approximate";
  const isFilled = model.units !== null || model.exact.includes(true);
  const fitted = isFilled && !approximate && reduction;
  const constants = fitted ? fitted.constants.slice() : profile.deviates;
  state.draft = startDraft(run, constants, undefined, approximate && state.options.method === "equations");
  if (fitted) seedDraft(run, state.draft, fitted.working);
  state.drafted = true;
}

/** Every assembly that may be the answer at a limit is reassigned, a dimension at a time, until that gains nothing. */
export function isPolishDue(run: Run): boolean {
  const { improvement, assemblies, options, drafted, goal } = run.state;
  if (!drafted || assemblies.length === 0 || options.polish === false || assemblies[0].fractions) return false;
  const isNew =
    assemblies[0].cost < improvement.polished && (improvement.polished === Infinity || goal !== "approximate");
  if (isNew) [improvement.polishLeft, improvement.polished] = [polishCycle(run.model.shape), assemblies[0].cost];
  return improvement.polishLeft > 0;
}

export function* polish(run: Run): Step {
  const { improvement, assemblies, goal } = run.state;
  const better = yield* reassign(run, assemblies[0], improvement.polishTurn++);
  const cycle = polishCycle(run.model.shape);
  // The engines that follow do better than further rounds of this in an approximation, unless the groups are very many.
  const turns =
    goal === "approximate" ? cycle * Math.ceil(assemblies[0].cells.length / GROUPS_PER_POLISH_CYCLE) : Infinity;
  const goesOn = better !== null && !run.isNetwork && improvement.polishTurn < turns;
  improvement.polishLeft = goesOn ? cycle - 1 : improvement.polishLeft - 1;
  improvement.polished = assemblies[0].cost;
}

export function headStart({ goal, reduction }: SolverState): number {
  return goal === "approximate"
    ? 0
    : HEAD_START.work + (reduction?.complete ? HEAD_START.perCell * reduction.working.cells.length : 0);
}

/** Proving and improving take turns, in pieces that grow with the work done. */
export function stepAllowance({ proof, reduction, improvement }: SolverState): number {
  return Math.min(STEP_WORK, Math.max(5e5, ((proof?.work ?? 0) + (reduction?.work ?? 0) + improvement.work) / 8));
}

export function improvementIsDue({ state, isNetwork, isContinuous, profile }: Run): boolean {
  const { goal, proof, reduction, improvement, certificate, dualBound, assemblies } = state;
  if (isContinuous || !reduction || (isNetwork && proof?.work === 0)) return false;
  if (improvement.diving) return true;
  // Among many ties, exchanges may meet the bound long before the pivots do.
  const tieWork =
    reduction.tied && assemblies.length > 0 && goal !== "approximate" && profile.passWork > TIE_PASSES.fromWork
      ? TIE_PASSES.count * profile.passWork
      : 0;
  if (dualBound >= assemblies[0]?.cost) return false;
  if (improvement.work < tieWork) return true;
  if (!proof) return !isNetwork && improvement.work < 3 * reduction.work;
  if (proof.stalled) return false;
  if (goal === "approximate") return improvement.work <= 3 * proof.work;
  // A pool that overflows is slow to search, and often full of ties among which one dive finds the optimum.
  if (proof.pool?.full && improvement.work === 0) return true;
  const root = certificate?.bound ?? dualBound;
  const closed = assemblies.length > 0 ? (dualBound - root) / (assemblies[0].cost - root) : 0;
  return improvement.work < (closed < FAR_FROM_PROOF ? 1 : SHARE_NEAR_PROOF) * (proof.work - headStart(state));
}
