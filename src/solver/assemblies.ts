/** The best assemblies found, and what it takes to beat them. Nothing becomes an answer without passing `offer`. */
import { membersOf } from "../problem/shape.ts";
import { mergeGroups } from "./cell-sets.ts";
import type { RowLimits } from "./linear/program.ts";
import type { Run } from "./run.ts";
import { costOf, type Scale } from "./scan/queries.ts";
import type { Assembly, Groups } from "./state.ts";

/** Relative to the scores in the assembly: floating-point totals closer than this count as equal. */
const FLOAT_TOLERANCE = 1e-9;
/** The same for whole scores whose totals pass 2^53; and relative to the constants, for totals near zero. */
const ROUNDING_TOLERANCE = 1e-12;

/** The limits that are left on every row once `groups` are formed. A lower limit may go negative. */
export function limitsAfter(run: Run, groups: Groups): RowLimits {
  const { shape } = run.model;
  const k = shape.sizes.length;
  const [lower, upper] = [run.limits.lower.slice(), run.limits.upper.slice()];
  const members = membersOf(shape, groups.cells);
  const take = (row: number, count: number): void => {
    lower[row] -= count;
    upper[row] -= count;
  };
  for (let g = 0; g < groups.counts.length; g++) {
    for (let d = 0; d < k; d++) take(members[g * k + d], groups.counts[g]);
    for (const s of run.sideIndex.matching(groups.cells[g])) take(shape.memberCount + s, groups.counts[g]);
  }
  run.budget.spend(500 + 4 * lower.length + 12 * members.length);
  return { lower, upper };
}

export function isComplete({ lower, upper }: RowLimits, tolerance: number = 0): boolean {
  for (let row = 0; row < lower.length; row++) if (lower[row] > tolerance || upper[row] < -tolerance) return false;
  return true;
}

export function priced(scale: Scale, groups: Groups): Assembly {
  let cost = 0;
  let magnitude = 0;
  for (let g = 0; g < groups.counts.length; g++) {
    const term = costOf(scale, groups.scores[g]) * groups.counts[g];
    cost += term;
    magnitude += Math.abs(term);
  }
  return { cells: groups.cells, scores: groups.scores, counts: groups.counts, cost, magnitude };
}

/** The assembly that `parts` make, or null if they break a condition. Counts are whole, so the check is exact. */
export function assemble(run: Run, ...parts: Groups[]): Assembly | null {
  const groups = mergeGroups(...parts);
  const cap = run.model.maxPerCell ?? Infinity;
  run.budget.spend(2000 + 150 * groups.counts.length);
  const sound = groups.counts.every((count) => Number.isInteger(count) && count <= cap);
  return sound && !groups.scores.some(Number.isNaN) && isComplete(limitsAfter(run, groups))
    ? priced(run.scale, groups)
    : null;
}

/** Records the assembly that `parts` make if it is among the best; of equals, the first found stays ahead. */
export function offer(run: Run, ...parts: Groups[]): Assembly | null {
  const assembly = assemble(run, ...parts);
  const { assemblies, options } = run.state;
  if (!assembly || assemblies.some((known) => isSame(known, assembly))) return assembly;
  assemblies.splice(assemblies.findLastIndex(({ cost }) => cost <= assembly.cost) + 1, 0, assembly);
  assemblies.length = Math.min(assemblies.length, options.solutions ?? 1);
  return assembly;
}

function isSame(a: Assembly, b: Assembly): boolean {
  if (a.cost !== b.cost || a.cells.length !== b.cells.length) return false;
  return a.cells.every((cell, g) => cell === b.cells[g] && a.counts[g] === b.counts[g]);
}

/** Are all totals near this assembly's whole numbers, held exactly? */
export function hasWholeTotals(run: Run, assembly: Assembly | undefined): boolean {
  const whole = run.scale.whole && (!run.isContinuous || run.isNetwork);
  return whole && (assembly?.magnitude ?? 0) <= Number.MAX_SAFE_INTEGER;
}

/** The least improvement on `assembly` that counts. */
export function resolution(run: Run, assembly: Assembly): number {
  if (hasWholeTotals(run, assembly)) return 1;
  const relative = run.scale.whole && !run.isContinuous ? ROUNDING_TOLERANCE : FLOAT_TOLERANCE;
  // The constants' share is capped, so that however large they are they cannot blur the smallest score.
  const noise = Math.min(ROUNDING_TOLERANCE * (run.state.certificate?.magnitude ?? 0), 1e-3 * run.profile.smallest);
  return Math.max(relative * assembly.magnitude + noise, 1e-300);
}

/** An assembly is still wanted if it costs no more than this. */
export function cutoff(run: Run): number {
  const last = run.state.assemblies[(run.state.options.solutions ?? 1) - 1];
  return last ? last.cost - resolution(run, last) : Infinity;
}

/** Has every assembly that is still wanted been ruled out? */
export function isExhausted(run: Run): boolean {
  return run.state.floor === Infinity || run.state.floor > cutoff(run);
}

/** Records that no assembly outside the list costs less than `bound`. Whole totals round it up. */
export function raiseFloor(run: Run, bound: number): void {
  run.state.floor = Math.max(run.state.floor, hasWholeTotals(run, undefined) ? Math.ceil(bound) : bound);
}

export function isProved(run: Run): boolean {
  const [best] = run.state.assemblies;
  return best !== undefined && (run.state.provedAtRoot || run.state.floor > best.cost - resolution(run, best));
}
