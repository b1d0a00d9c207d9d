/** Turns fractional frequencies into whole units, so that the solver only ever balances whole numbers. */
import { InputError } from "./errors.ts";
import { dimensionTotals } from "./model.ts";
import { commonDenominator, fractionsAmong, simpleFraction } from "./numbers.ts";
import type { Shape } from "./shape.ts";

/** The units of one row, or of one dimension, may total this much: sums stay exact in doubles. */
export const MAX_UNITS = 1e15;
/** Relative. Totals of floating-point frequencies that agree this closely were meant to be equal. */
const TOTALS_TOLERANCE = 1e-12;
/** Relative. A ratio of two frequencies that is this close to a simple fraction was meant to be that. */
const RATIO_TOLERANCE = 2 ** -50;
/** The most that keeping such ratios may add to the rounding, in units of the whole. */
const MAX_MULTIPLES = 1e4;

export interface Units {
  readonly unitsPerCount: number;
  readonly frequencies: Float64Array;
  readonly rounded: boolean;
}

export interface Quantities {
  /** By member; 0 for an unlimited one. */
  readonly counts: Float64Array;
  /** The remaining quantities of the problem, which must come out whole too. */
  readonly others: readonly ArrayLike<number>[];
  /** No row totals more than this many counts, its weights included. */
  readonly largest: number;
  readonly divisible: boolean;
}

export function toUnits(shape: Shape, { counts, others, largest: heaviest, divisible }: Quantities): Units {
  const largest = Math.max(heaviest, ...dimensionTotals({ shape, frequencies: counts }));
  if (largest > MAX_UNITS) {
    throw new InputError("too_large", "dimensions", `frequencies total ${largest}, over 1e15; use a larger unit`);
  }
  if (!divisible) return { unitsPerCount: 1, frequencies: counts, rounded: false };

  const common = commonDenominator(fractionsAmong(counts, ...others), MAX_UNITS / largest);
  const unitsPerCount = common ?? Number(`1e${Math.min(300, Math.floor(Math.log10(MAX_UNITS / largest)))}`);
  const frequencies =
    (common === null && inProportion(counts, unitsPerCount)) ||
    counts.map((count) => Math.round(count * unitsPerCount));
  const moved = equaliseTotals(shape, frequencies, common === null);
  return { unitsPerCount, frequencies, rounded: common === null || moved };
}

/** Counts that are all multiples of one amount are rounded through it, so that sums which were equal stay equal. */
function inProportion(counts: Float64Array, unitsPerCount: number): Float64Array | null {
  const least = counts.reduce((small, count) => (count > 0 ? Math.min(small, count) : small), Infinity);
  const most = counts.reduce((large, count) => Math.max(large, count), 0) / least;
  if (!(most >= 1 && most <= MAX_MULTIPLES)) return null;
  function* ratios(): Generator<ReturnType<typeof simpleFraction>> {
    for (const count of new Set(counts)) if (count > 0) yield simpleFraction(count / least, RATIO_TOLERANCE);
  }
  const parts = commonDenominator(ratios(), MAX_MULTIPLES / most);
  if (parts === null) return null;
  const step = Math.round((least / parts) * unitsPerCount);
  return counts.map((count) => step * Math.round((count / least) * parts));
}

/** Takes the rounding noise of each total off that dimension's largest member. Says whether any was found. */
export function equaliseTotals(shape: Shape, frequencies: Float64Array, rounded: boolean): boolean {
  const totals = dimensionTotals({ shape, frequencies });
  const least = Math.min(...totals.filter((total) => total > 0));
  const noise = least * TOTALS_TOLERANCE + (rounded ? shape.memberCount / 2 : 0);
  let moved = false;
  totals.forEach((total, d) => {
    if (total <= least || total - least > noise) return;
    const members = frequencies.subarray(shape.starts[d], shape.starts[d + 1]);
    members[members.indexOf(members.reduce((a, b) => Math.max(a, b)))] -= total - least;
    moved = true;
  });
  return moved;
}
