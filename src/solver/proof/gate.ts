/**
 * The gate. Every `optimal`, `infeasible` and bound leaves through `judge`, whichever engine worked on it, tours included.
 *
 * Engines hand in two things only: solutions that were checked in whole numbers, and a *dual bound*, which is a number
 * that no solution outside those can undercut, with every rounding in it made downward. The gate alone compares them.
 */
import { below, sumDown, sumUp } from "./sums.ts";
import { FLOAT_TOLERANCE, ROUNDING, WHOLE_TOLERANCE } from "./tolerances.ts";

/** How finely the totals of a problem can be told apart. All in costs. */
export interface Grain {
  /** Every total is a whole number. */
  readonly whole: boolean;
  /** Up to this magnitude a total is exactly what the scores add up to. */
  readonly exactUpTo: number;
  /** A solution is taken to have at least this magnitude: that of the smallest score, or of an offset's last digits. */
  readonly leastMagnitude: number;
}

export interface Total {
  readonly cost: number;
  /** The sum of |cost| * count: the size of the scores in play. */
  readonly magnitude: number;
}

export interface Evidence {
  readonly best: Total | undefined;
  readonly dualBound: number;
  /** The best was proved optimal in integers of any size. */
  readonly provedExactly: boolean;
}

export type Verdict =
  | { readonly status: "infeasible" }
  | { readonly status: "unknown" | "feasible"; readonly bound: number }
  | { readonly status: "optimal"; readonly proof: "exact" }
  | { readonly status: "optimal"; readonly proof: "tolerance"; readonly tolerance: number };

export function judge(grain: Grain, { best, dualBound, provedExactly }: Evidence): Verdict {
  if (!best && dualBound === Infinity) return { status: "infeasible" };
  if (best && (provedExactly || dualBound > cutoffBelow(grain, best))) {
    if (provedExactly || isExact(grain, best)) return { status: "optimal", proof: "exact" };
    return { status: "optimal", proof: "tolerance", tolerance: resolution(grain, best) };
  }
  const bound = Math.min(dualBound, best?.cost ?? Infinity);
  const magnitude = Math.max(Math.abs(bound), best?.magnitude ?? 0);
  // A double stands for its decimal spelling, which may lie half a unit of the last place below it.
  const eased = isExact(grain, { magnitude }) ? bound : below(bound - 4 * ROUNDING * magnitude);
  return { status: best ? "feasible" : "unknown", bound: eased };
}

export function isExact({ whole, exactUpTo }: Grain, { magnitude }: Pick<Total, "magnitude">): boolean {
  return whole && magnitude <= exactUpTo;
}

/** The least improvement on a solution that counts. */
export function resolution(grain: Grain, total: Pick<Total, "magnitude">): number {
  if (isExact(grain, total)) return 1;
  const relative = grain.whole ? WHOLE_TOLERANCE : FLOAT_TOLERANCE;
  return Math.max(relative * Math.max(total.magnitude, grain.leastMagnitude), Number.MIN_VALUE);
}

/** A solution improves on `total` only if it costs no more than this. */
export function cutoffBelow(grain: Grain, total: Total): number {
  return sumUp(total.cost, -resolution(grain, total));
}

/** What a dual bound comes to where totals are whole. */
export function rounded({ whole }: Pick<Grain, "whole">, bound: number): number {
  return whole ? Math.ceil(bound) + 0 : bound;
}

/** The dual bound that follows from there being no solution up to `cutoff`. */
export function justAbove({ whole }: Pick<Grain, "whole">, cutoff: number): number {
  if (!Number.isFinite(cutoff)) return cutoff;
  const next = whole ? sumDown(Math.floor(cutoff), 1) : cutoff;
  // The next double up. It passes the cutoff by less than `judge` takes off any bound that it reports.
  return next > cutoff ? next : cutoff + Math.max(Math.abs(cutoff) * ROUNDING, Number.MIN_VALUE);
}

export function gapBetween(total: number, bound: number): number {
  if (total === bound) return 0;
  const larger = Math.max(Math.abs(total), Math.abs(bound));
  const difference = Math.abs(total - bound);
  return difference < Infinity ? difference / larger : Math.abs(total / larger - bound / larger);
}
