/**
 * Looks for better assemblies while the proof goes on. Four tactics share the work by their recent gains:
 *
 * - `exchange` walks from the best assembly by putting in one cell and taking out those in its way;
 * - `dive` rounds the fractional solution, fetching new cells as members close, and solves the block that is left;
 * - `pool` frees many groups and re-solves them among the cells nearest zero, with no pass over the scores;
 * - `block` frees fewer and solves their whole block, which pays where many dimensions leave the pool too thin.
 *
 * Each of the last three takes on more groups while it finishes its searches, and fewer when it does not.
 */
import { mostUnits } from "../../problem/model.ts";
import { cutoff, isExhausted, limitsAfter, resolution } from "../proof/assemblies.ts";
import { type Run, STEP_WORK, type Step } from "../run.ts";
import { certificateOf } from "../search/search.ts";
import { groupsOf, subset, unionCells, unitsOf } from "../sources/cell-sets.ts";
import { type CellSet, MAX_CELLS_PER_QUERY } from "../sources/queries.ts";
import { type Groups, type Improvement, NO_CELLS, NO_GROUPS, type Tactic } from "../state/state.ts";
import { type BlockAttempt, blockSize, completeInBlock, MAX_BLOCK_CELLS } from "./block.ts";
import { dive } from "./dive.ts";
import { exchange } from "./exchanges.ts";
import { startDraft } from "./greedy.ts";
import { Neighbourhoods } from "./neighbourhood.ts";
import { bestOpenCells, completeAmong, completeByScan } from "./resolve.ts";

type TacticName = keyof Improvement["tactics"];

/** A turn counts for at least this, so that a tactic that does not apply yields to the others. */
const TURN_WORK = 20_000;
const MAX_POOL = 60_000;
const POOL_PER_MEMBER = 25;
const QUICK_POOL_PER_MEMBER = 5;
const DIVE_POOL_PER_MEMBER = 10;
/** A walk gains more from its length than the others do, so it takes this many turns at once. */
const EXCHANGE_TURNS = 12;
const DIVE_NOISE = 0.3;
/** The share of a tactic's record that outlives its next use. */
const MEMORY = 0.8;
/** The work of one re-solve grows between these as the solve goes on: early, many small ones gain more. */
const LEAST_EACH = 3e5;
const MOST_EACH = 1.5e8;

/** Cells in the first blocks, of an exact solve and of an approximation. */
const FIRST_BLOCK = 3000;
const FIRST_QUICK_BLOCK = 400;
/** Members in the first re-solve within the pool. */
const FIRST_POOL_MEMBERS = 48;
/** `step` is the solver's own, with which blocks are solved. */
export function* improve(run: Run, allowance: number, step: BlockAttempt["step"]): Step {
  const { improvement, assemblies } = run.state;
  improvement.pool ??= yield* collectPool(run);
  const name = chooseTactic(run);
  const tactic = improvement.tactics[name];
  const start = run.budget.work;
  const before = assemblies[0]?.cost ?? Infinity;
  tactic.size ||= firstSize(run, name);
  const each = Math.min(run.budget.step(MOST_EACH), Math.max(LEAST_EACH, improvement.work / 20));

  if (name === "exchange") yield* exchange(run, improvement.pool, Math.min(STEP_WORK, EXCHANGE_TURNS * allowance));
  else if (name === "dive") yield* diveOn(run, improvement.pool, { allowance: each + 4 * LEAST_EACH, step });
  else if (name === "block") yield* resolveBlock(run, improvement.pool, { allowance: each + 2 * LEAST_EACH, step });
  else resolveInPool(run, improvement.pool, each, start + run.budget.step(allowance));

  run.budget.spend(TURN_WORK);
  const work = run.budget.work - start;
  const gain = Number.isFinite(before) ? before - assemblies[0].cost : 0;
  tactic.work += work;
  tactic.gain = MEMORY * tactic.gain + gain / Math.max(before - run.state.dualBound, Number.MIN_VALUE) || 0;
  tactic.effort = MEMORY * tactic.effort + work;
  improvement.failures = gain > 0 ? 0 : improvement.failures + 1;
}

function* collectPool(run: Run): Step<CellSet> {
  const { constants, bound } = certificateOf(run);
  const each = run.state.goal === "approximate" ? QUICK_POOL_PER_MEMBER : POOL_PER_MEMBER;
  const rows = run.limits.upper.length;
  const overall = Math.min(Math.max(MAX_POOL, Math.min(MAX_CELLS_PER_QUERY, 5 * rows)), each * rows);
  const below = cutoff(run) - bound + run.profile.smallest;
  const { cells, scores } = yield* run.sift({ constants, below, keep: { overall } });
  return { cells, scores };
}

function firstSize(run: Run, name: TacticName): number {
  const k = run.model.shape.sizes.length;
  const block = run.state.goal === "approximate" ? FIRST_QUICK_BLOCK : FIRST_BLOCK;
  return Math.max(2, name === "pool" ? FIRST_POOL_MEMBERS / k : block ** (1 / k));
}

/** The tactic furthest behind its share of the work: an equal part of a third, and the rest by gain per work. */
function chooseTactic(run: Run): TacticName {
  const { improvement, assemblies, reduction, goal } = run.state;
  const { tactics } = improvement;
  if (improvement.diving) return "dive";
  const isReduced = reduction?.solution != null;
  if (assemblies.length === 0) return isReduced && tactics.dive.work <= tactics.exchange.work ? "dive" : "exchange";
  const names: TacticName[] = isReduced ? ["dive", "pool", "exchange"] : ["exchange", "pool"];
  if (goal !== "block" && blockSize(run.model, run.limits) < Infinity) names.push("block");
  const rate = (name: TacticName): number => tactics[name].gain / (tactics[name].effort + 1);
  const total = names.reduce((sum, name) => sum + rate(name), Number.MIN_VALUE);
  const lead = (name: TacticName): number => tactics[name].work / (1 / names.length + (2 * rate(name)) / total);
  return names.reduce((a, b) => (lead(b) < lead(a) ? b : a));
}

function adapt(tactic: Tactic, exhausted: boolean, most: number): void {
  tactic.size = Math.max(2, Math.min(most, exhausted ? tactic.size * 1.06 + 0.1 : tactic.size / 1.06 - 0.1));
}

/** One leg of a dive, or its end. */
function* diveOn(run: Run, pool: CellSet, attempt: BlockAttempt): Step {
  const { state, model } = run;
  const { improvement } = state;
  const tactic = improvement.tactics.dive;
  const kept = improvement.diving ?? NO_GROUPS;
  const limits = limitsAfter(run, kept);
  const left = mostUnits(model) - unitsOf(kept);
  const block = blockSize(model, limits);
  const units = Math.max(left - Math.round(tactic.size), block < Infinity ? Math.sign(block - MAX_BLOCK_CELLS) : 0);
  if (units > 0) {
    const near = subset(pool, [...pool.cells.subarray(0, DIVE_POOL_PER_MEMBER * limits.upper.length).keys()]);
    const cells = improvement.diving
      ? yield* bestOpenCells(run, limits, Infinity)
      : unionCells(near, state.reduction?.working ?? NO_CELLS);
    const deeper = dive(run, cells, { kept, limits, units, noise: tactic.work === 0 ? 0 : DIVE_NOISE });
    improvement.diving = unitsOf(deeper) > unitsOf(kept) && !run.budget.limit() ? deeper : null;
    if (!improvement.diving) finishGreedily(run, deeper);
    return;
  }
  improvement.diving = null;
  const { assembly, exhausted } =
    state.goal === "block" || block === 0 || block === Infinity
      ? yield* completeByScan(run, kept, { ...attempt, cutoff: cutoff(run) })
      : yield* completeInBlock(run, kept, attempt);
  adapt(tactic, exhausted, mostUnits(model));
  if (!assembly && state.assemblies.length === 0) finishGreedily(run, kept);
}

function finishGreedily(run: Run, kept: Groups): void {
  run.state.draft = startDraft(run, certificateOf(run).constants, kept);
}

/** The best assembly, split into groups that stay and about `size` that are set free. */
function release(run: Run, neighbourhoods: Neighbourhoods, size: number): { kept: Groups; known: Groups } {
  const [current] = run.state.assemblies;
  const counts = neighbourhoods.release(current, Math.round(size));
  const freed = current.counts.map((count, g) => count - counts[g]);
  return { kept: groupsOf(current, counts), known: groupsOf(current, freed) };
}

function resolveInPool(run: Run, pool: CellSet, allowance: number, workStop: number): void {
  const tactic = run.state.improvement.tactics.pool;
  const neighbourhoods = new Neighbourhoods(run, pool);
  do {
    const [current] = run.state.assemblies;
    const { kept, known } = release(run, neighbourhoods, tactic.size);
    const limits = limitsAfter(run, kept);
    const cells = unionCells(known, neighbourhoods.openCells(limits));
    const attempt = { cutoff: current.cost - resolution(run, current), allowance };
    adapt(tactic, completeAmong(run, kept, limits, cells, attempt).exhausted, current.cells.length);
  } while (!run.budget.over(workStop) && !isExhausted(run));
}

function* resolveBlock(run: Run, pool: CellSet, attempt: BlockAttempt): Step {
  const tactic = run.state.improvement.tactics.block;
  const [current] = run.state.assemblies;
  const { kept, known } = release(run, new Neighbourhoods(run, pool), tactic.size);
  const block = blockSize(run.model, limitsAfter(run, kept));
  const fits = block > 0 && block <= MAX_BLOCK_CELLS;
  const { exhausted } = fits
    ? yield* completeInBlock(run, kept, { ...attempt, known })
    : yield* completeByScan(run, kept, { ...attempt, known, cutoff: current.cost - resolution(run, current) });
  adapt(tactic, exhausted && fits, current.cells.length);
}
