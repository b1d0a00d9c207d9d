/** The best assemblies found, and what it takes to beat them. Nothing becomes an answer without passing `offer`. */
import type { RowLimits } from "../../problem/model.ts";
import type { Run } from "../run.ts";
import { mergeGroups } from "../sources/cell-sets.ts";
import { columnsOf } from "../sources/columns.ts";
import { costOf, MAX_COST, type Scale } from "../sources/queries.ts";
import type { Assembly, Groups } from "../state/state.ts";
import * as gate from "./gate.ts";
import { Sum } from "./sums.ts";

/** The limits that are left on every row once `groups` are formed. A lower limit may go negative. */
export function limitsAfter(run: Run, groups: Groups): RowLimits {
  const [lower, upper] = [run.limits.lower.slice(), run.limits.upper.slice()];
  const { starts, rows, amounts } = columnsOf(run.model, groups.cells);
  for (let g = 0, e = 0; g < groups.counts.length; g++) {
    for (; e < starts[g + 1]; e++) {
      const taken = amounts ? amounts[e] * groups.counts[g] : groups.counts[g];
      lower[rows[e]] -= taken;
      upper[rows[e]] -= taken;
    }
  }
  run.budget.spend(500 + 4 * lower.length + 12 * rows.length);
  return { lower, upper };
}

export function isComplete({ lower, upper }: RowLimits, tolerance: number = 0): boolean {
  for (let row = 0; row < lower.length; row++) if (lower[row] > tolerance || upper[row] < -tolerance) return false;
  return true;
}

export function priced(scale: Scale, groups: Groups): Assembly {
  const sum = new Sum();
  for (let g = 0; g < groups.counts.length; g++) sum.add(costOf(scale, groups.scores[g]), groups.counts[g]);
  return {
    cells: groups.cells,
    scores: groups.scores,
    counts: groups.counts,
    cost: sum.nearest,
    magnitude: sum.magnitude,
  };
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
  return gate.isExact(run.grain, { magnitude: assembly?.magnitude ?? 0 });
}

/** The least improvement on `assembly` that counts. */
export function resolution(run: Run, assembly: Pick<Assembly, "magnitude">): number {
  return gate.resolution(run.grain, assembly);
}

/** An assembly is still wanted if it costs no more than this. */
export function cutoff(run: Run): number {
  const { assemblies, options } = run.state;
  if (assemblies.length < (options.solutions ?? 1)) return Infinity;
  // The last need not set it: one whose huge scores cancel has a coarser resolution than those before it.
  let highest = -Infinity;
  for (const assembly of assemblies) highest = Math.max(highest, gate.cutoffBelow(run.grain, assembly));
  return highest;
}

/** Has every assembly that is still wanted been ruled out? */
export function isExhausted(run: Run): boolean {
  return run.state.provedExactly === "all" || run.state.dualBound === Infinity || run.state.dualBound > cutoff(run);
}

/** Records that no assembly outside the list costs less than `bound`. */
export function raiseDualBound(run: Run, bound: number): void {
  if (bound > run.state.dualBound) run.state.dualBound = gate.rounded(run.grain, bound);
}

/** Does an assembly use a cell whose cost was cut short? Its total then says too little to be judged by. */
export function isUnderpriced({ scale }: Run, { magnitude, scores }: Assembly): boolean {
  return magnitude >= MAX_COST / 2 ** 60 && scores.some((score) => costOf(scale, score) === MAX_COST);
}

export function verdictOf(run: Run): gate.Verdict {
  const { assemblies, dualBound, provedExactly, profile } = run.state;
  if (!profile) return { status: "unknown", bound: -Infinity };
  const [best] = assemblies;
  const evidence = { best, dualBound, provedExactly: provedExactly !== "none" };
  if (!best || evidence.provedExactly || !isUnderpriced(run, best)) return gate.judge(run.grain, evidence);
  return gate.judge(run.grain, { ...evidence, dualBound: Math.min(dualBound, gate.cutoffBelow(run.grain, best)) });
}

export function isProved(run: Run): boolean {
  return verdictOf(run).status === "optimal";
}
