/**
 * Looks for better assemblies while the proof goes on. Three tactics share the work by their recent gains:
 *
 * - `dive` rounds the fractional solution and searches what is left;
 * - `pool` frees many groups and re-solves them among the cells nearest zero, with no pass over the scores;
 * - `scan` frees fewer and fetches their best cells, which pays where many dimensions leave the pool too thin.
 *
 * Each frees more groups while it finishes its searches, and fewer when it does not.
 */
import { mostUnits } from "../../problem/model.ts";
import { cutoff, limitsAfter, resolution } from "../assemblies.ts";
import { groupsOf, subset, unionCells } from "../cell-sets.ts";
import type { Run, Step } from "../run.ts";
import type { CellSet } from "../scan/queries.ts";
import { certificateOf } from "../search/proof.ts";
import { type Assembly, type Improvement, NO_CELLS, type Tactic } from "../state.ts";
import { T } from "../tune.ts";
import { dive } from "./dive.ts";
import { startDraft } from "./greedy.ts";
import { Neighbourhoods } from "./neighbourhood.ts";
import { type Attempt, type Completion, completeAmong, completeByScan } from "./resolve.ts";

type TacticName = keyof Improvement["tactics"];

const MAX_POOL = 60_000;
/** The share of a tactic's record that outlives its next use. */
const MEMORY = 0.8;

export function* improve(run: Run, allowance: number): Step {
  const { improvement, assemblies } = run.state;
  improvement.pool ??= yield* collectPool(run);
  const name = chooseTactic(run);
  const tactic = improvement.tactics[name];
  const start = run.budget.work;
  const before = assemblies[0]?.cost ?? Infinity;
  tactic.size ||= Math.max(3, Math.round(T("size0", 48) / run.model.shape.sizes.length));
  // Searches may grow as the solve goes on: early on, many small ones gain more.
  const each = Math.min(T("maxEach", 3e7), Math.max(T("minEach", 3e5), improvement.work / T("eachDiv", 100)));

  if (name === "dive") yield* diveOnce(run, improvement.pool, tactic, each);
  else {
    const neighbourhoods = new Neighbourhoods(run, improvement.pool);
    do yield* resolveOnce(run, neighbourhoods, name, each);
    while (name === "pool" && !run.budget.over(start + allowance) && run.state.floor <= cutoff(run));
  }
  const work = run.budget.work - start;
  const gain = Number.isFinite(before) ? before - assemblies[0].cost : 0;
  tactic.work += work;
  tactic.gain = MEMORY * tactic.gain + gain / Math.max(before - run.state.floor, Number.MIN_VALUE) || 0;
  tactic.effort = MEMORY * tactic.effort + work;
  improvement.failures = gain > 0 ? 0 : improvement.failures + 1;
  if (T("log", 0) && gain > 0)
    console.log(name, tactic.size, (run.budget.work / 1e6).toFixed(1), assemblies[0].cost, run.state.floor);
}

function* collectPool(run: Run): Step<CellSet> {
  const { constants, bound } = certificateOf(run);
  const overall = Math.min(MAX_POOL, T("pool", 25) * run.model.shape.memberCount);
  const below = cutoff(run) - bound + run.profile.smallest;
  const { cells, scores } = yield* run.sift({ constants, below, keep: { overall } });
  return { cells, scores };
}

/** The tactic furthest behind its share of the work: an equal part of a third, and the rest by gain per work. */
function chooseTactic(run: Run): TacticName {
  const { improvement, assemblies, reduction } = run.state;
  const { tactics } = improvement;
  if (assemblies.length === 0 || (reduction?.basis && tactics.dive.work === 0)) return "dive";
  const names: TacticName[] = reduction?.basis ? ["pool", "scan", "dive"] : ["pool", "scan"];
  if (T("only", -1) >= 0) return names[T("only", 0)];
  const rate = (name: TacticName): number => tactics[name].gain / (tactics[name].effort + 1);
  const total = names.reduce((sum, name) => sum + rate(name), Number.MIN_VALUE);
  const lead = (name: TacticName): number => tactics[name].work / (1 / names.length + (2 * rate(name)) / total);
  return names.reduce((a, b) => (lead(b) < lead(a) ? b : a));
}

function adapt(tactic: Tactic, { exhausted }: Completion, most: number): void {
  tactic.size = Math.max(2, Math.min(most, exhausted ? tactic.size * 1.06 + 0.2 : tactic.size / 1.06 - 0.2));
}

function* diveOnce(run: Run, pool: CellSet, tactic: Tactic, allowance: number): Step {
  const { state, model } = run;
  const near = subset(pool, [...pool.cells.subarray(0, T("divePool", 10) * model.shape.memberCount).keys()]);
  const cells = unionCells(near, state.reduction?.working ?? NO_CELLS);
  const kept = dive(run, cells, Math.round(tactic.size), tactic.work === 0 ? 0 : T("noise", 0.3));
  const completion = yield* completeByScan(run, kept, { cutoff: cutoff(run), allowance: T("diveMul", 3) * allowance });
  adapt(tactic, completion, mostUnits(model));
  if (state.assemblies.length === 0) state.draft = startDraft(run, certificateOf(run).constants, kept);
}

function* resolveOnce(run: Run, neighbourhoods: Neighbourhoods, name: "pool" | "scan", allowance: number): Step {
  const { improvement, assemblies } = run.state;
  const tactic = improvement.tactics[name];
  const current: Assembly = assemblies[0];
  const counts = neighbourhoods.release(current, Math.round(tactic.size));
  const kept = groupsOf(current, counts);
  const known = groupsOf(
    current,
    current.counts.map((count, g) => count - counts[g]),
  );
  const attempt: Attempt = { cutoff: current.cost - resolution(run, current), allowance, known };
  if (name === "scan") {
    adapt(tactic, yield* completeByScan(run, kept, attempt), counts.length);
    return;
  }
  const limits = limitsAfter(run, kept);
  const cells = unionCells(known, neighbourhoods.openCells(limits));
  adapt(tactic, completeAmong(run, kept, limits, cells, attempt), counts.length);
}
