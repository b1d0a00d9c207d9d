/**
 * What a reduced matrix says about all optimal assemblies at once (the report's "multiple solutions").
 *
 * Any assembly costs the bounding set sum plus its *losses*, none of them negative: reduced cost times count for each
 * cell, |reduced cost| for each unit by which a negative cell falls short of `maxPerCell`, and |constant| for each unit
 * by which a row stays off the limit that its constant prices. The losses of an optimum add up to no more than the
 * *gap* from that sum to the best known total. So with whole units, an optimum incurs no single loss that exceeds the
 * gap; and when the gap is zero, the assemblies that incur no loss are precisely the optimal ones.
 */
import { dimensionOf } from "../../problem/shape.ts";
import { hasWholeTotals, resolution } from "../../solver/proof/assemblies.ts";
import type { Run } from "../../solver/run.ts";
import { largestMagnitude } from "../../solver/sources/cell-sets.ts";
import type { Assembly, Certificate } from "../../solver/state/state.ts";
import type { CellList, ReducedMatrix } from "./schema.ts";

/** Relative to the largest constant: what a simplex method and the rounding of its constants leave of a zero. */
const ZERO_TOLERANCE = 1e-12;
/** In whole costs: a gap this small may be such noise. */
const LARGEST_NOISE = 1e-4;

/** Absolute, in costs. A flow with whole costs has whole constants, and no noise. */
export function noiseOf(run: Run, { constants, grid }: Certificate): number {
  if (run.isNetwork && grid !== null) return 0;
  const noise = ZERO_TOLERANCE * run.model.shape.sizes.length * largestMagnitude(constants);
  return Math.min(noise, LARGEST_NOISE * run.profile.smallest);
}

export interface Margin {
  /** In costs: no optimum incurs a greater loss on a unit. */
  readonly threshold: number;
  readonly exact: boolean;
}

/** null when there is a gap and counts may be fractions, since a small enough count fits in any gap. */
export function marginOf(run: Run, certificate: Certificate, best: Assembly): Margin | null {
  const { lower, upper } = run.limits;
  const gap = Math.max(0, best.cost - certificate.bound);
  const threshold = gap + noiseOf(run, certificate);
  if (!hasWholeTotals(run, best)) {
    const exact = gap <= resolution(run, best);
    return exact || !run.isContinuous || run.isNetwork ? { threshold, exact } : null;
  }
  // Losses under the threshold pass for zeros, so all of them together must not make a whole unit of cost.
  const room = upper.reduce((sum, units, row) => sum + Math.abs(units) + units - lower[row], 0);
  const held = 2 * certificate.held.cells.length * (run.model.maxPerCell ?? 0);
  return { threshold, exact: threshold <= 2 * LARGEST_NOISE && threshold * (room + held) < 1 };
}

export function describeOptimalSet(
  run: Run,
  constants: Float64Array,
  { threshold, exact }: Margin,
  list: CellList,
): ReducedMatrix["optimalSet"] {
  const { shape, sides, sense } = run.model;
  const { lower, upper } = run.limits;
  const isTight = (row: number): boolean => lower[row] < upper[row] && Math.abs(constants[row]) > threshold;
  const tightMembers = (heading: number): { dimension: number; member: number }[] =>
    Array.from({ length: shape.memberCount }, (_, member) => member)
      .filter((member) => isTight(member) && heading * constants[member] > 0)
      .map((member) => {
        const dimension = dimensionOf(shape, member);
        return { dimension, member: member - shape.starts[dimension] };
      });
  const [usedUp, atMinimum] = [tightMembers(-1), tightMembers(1)];
  const binding = sides.filter((_, s) => isTight(shape.memberCount + s)).map(({ origin }) => origin);
  const sign = sense === "min" ? 1 : -1;
  const full = list.cells.filter(({ reduced }) => sign * reduced < -list.threshold).map(({ at }) => at);

  const demands = [
    "uses only these cells",
    ...(full.length > 0 ? ["has the full ones at maxPerCell"] : []),
    ...(usedUp.length > 0 ? ["leaves nothing of the members in usedUp"] : []),
    ...(atMinimum.length > 0 ? ["uses the members in atMinimum no more than they must be"] : []),
    ...(binding.length > 0 ? ["meets the binding constraints with no slack"] : []),
  ].join(" and ");
  const gap = Number(list.threshold.toPrecision(6));
  const claim = exact
    ? `An assembly is optimal if and only if it ${demands}.`
    : `The constants leave a gap of ${gap}, so zeros do not settle it. Every optimal assembly ${demands}; so may others.`;
  const explanation = list.complete ? claim : `${claim} The list is cut short; raise limit.`;
  return { ...list, exact, full, usedUp, atMinimum, binding, explanation };
}
