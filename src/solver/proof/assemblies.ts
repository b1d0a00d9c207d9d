/** The best assemblies found, and what it takes to beat them. Nothing becomes an answer without passing `offer`. */
import { scoredParts } from "../../problem/levels.ts";
import type { RowLimits } from "../../problem/model.ts";
import type { Run } from "../run.ts";
import { mergeGroups } from "../sources/cell-sets.ts";
import { columnsOf } from "../sources/columns.ts";
import { costsOf, creditsOf } from "../sources/credits.ts";
import { costOf, MAX_COST } from "../sources/queries.ts";
import type { Assembly, Groups } from "../state/state.ts";
import * as gate from "./gate.ts";
import { Sum } from "./sums.ts";
import { COARSEST_TOLERANCE, CREDIT_SHARE } from "./tolerances.ts";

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

export function priced({ model, scale }: Pick<Run, "model" | "scale">, groups: Groups): Assembly {
  const { cells, scores, counts } = groups;
  const [sum, costs] = [new Sum(), costsOf(model, scale, groups)];
  for (let g = 0; g < counts.length; g++) sum.add(costs[g], counts[g]);
  const mass = creditsOf(model, scale)?.mass ?? 0;
  const magnitude =
    mass === 0 || scale.whole
      ? sum.magnitude + 2 * mass
      : Math.max(scoredMagnitude({ model, scale }, groups), CREDIT_SHARE * mass);
  return { cells, scores, counts, cost: sum.nearest, magnitude };
}

/** Of the scores that make up the total, whatever credits have made of the costs. */
function scoredMagnitude({ model, scale }: Pick<Run, "model" | "scale">, groups: Groups): number {
  const { scores, counts } = scoredParts(model, groups);
  return scores.reduce((sum, score, g) => sum + Math.abs(costOf(scale, score)) * counts[g], 0);
}

/** The assembly that `parts` make, or null if they break a condition. Counts are whole, so the check is exact. */
export function assemble(run: Run, ...parts: Groups[]): Assembly | null {
  const groups = mergeGroups(...parts);
  const cap = run.model.maxPerCell ?? Infinity;
  run.budget.spend(2000 + 150 * groups.counts.length);
  const sound = groups.counts.every((count) => Number.isInteger(count) && count <= cap);
  return sound && !groups.scores.some(Number.isNaN) && isComplete(limitsAfter(run, groups))
    ? priced(run, groups)
    : null;
}

/** Records the assembly that `parts` make if it is among the best; of equals, the first found stays ahead. */
export function offer(run: Run, ...parts: Groups[]): Assembly | null {
  const assembly = assemble(run, ...parts);
  const { assemblies, options } = run.state;
  if (!assembly || assemblies.some((known) => known.cost === assembly.cost && isSame(known, assembly))) return assembly;
  assemblies.splice(assemblies.findLastIndex(({ cost }) => cost <= assembly.cost) + 1, 0, assembly);
  assemblies.length = Math.min(assemblies.length, options.solutions ?? 1);
  return assembly;
}

export function isSame(a: Assembly, b: Assembly): boolean {
  if (a.cells.length !== b.cells.length) return false;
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

/** Have credits that dwarf an assembly's own scores cost it the digits that tell it from others? */
function isDrowned(run: Run, assembly: Assembly): boolean {
  if (!run.model.unassignedScores || run.scale.factor === 0 || hasWholeTotals(run, assembly)) return false;
  const own = Math.max(scoredMagnitude(run, assembly), run.profile.smallest);
  return resolution(run, assembly) > COARSEST_TOLERANCE * own;
}

export function verdictOf(run: Run): gate.Verdict {
  const { assemblies, dualBound, provedExactly, profile } = run.state;
  if (!profile) return { status: "unknown", bound: -Infinity };
  const [best] = assemblies;
  const evidence = { best, dualBound, provedExactly: provedExactly !== "none" };
  const isSure = !best || evidence.provedExactly || !(isUnderpriced(run, best) || isDrowned(run, best));
  if (isSure) return gate.judge(run.grain, evidence);
  return gate.judge(run.grain, { ...evidence, dualBound: Math.min(dualBound, gate.cutoffBelow(run.grain, best)) });
}

export function isProved(run: Run): boolean {
  return verdictOf(run).status === "optimal";
}
