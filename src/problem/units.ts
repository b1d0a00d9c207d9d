/** Turns fractional frequencies into whole units, so that the solver only ever balances whole numbers. */
import Fraction from "fraction.js";
import { InputError } from "./errors.ts";
import { dimensionTotals } from "./model.ts";
import { intendedFraction } from "./numbers.ts";
import type { Shape } from "./shape.ts";

/** The units of one dimension may total this much: sums stay exact in doubles. */
export const MAX_UNITS = 1e15;
/** Relative. Totals of floating-point frequencies that agree this closely were meant to be equal. */
const TOTALS_TOLERANCE = 1e-12;

export interface Units {
  readonly unitsPerCount: number;
  readonly frequencies: Float64Array;
  readonly warnings: string[];
}

/** `others` are the remaining quantities of the problem, which must come out whole too. */
export function toUnits(shape: Shape, counts: Float64Array, others: readonly number[], divisible: boolean): Units {
  const largest = Math.max(...dimensionTotals({ shape, frequencies: counts }));
  if (largest > MAX_UNITS) {
    throw new InputError("too_large", "dimensions", `frequencies total ${largest}, over 1e15; use a larger unit`);
  }
  if (!divisible) return { unitsPerCount: 1, frequencies: counts, warnings: [] };

  const common = commonDenominator(new Set([...counts, ...others]), MAX_UNITS / largest);
  const unitsPerCount = common ?? Number(`1e${Math.min(300, Math.floor(Math.log10(MAX_UNITS / largest)))}`);
  const frequencies = counts.map((count) => Math.round(count * unitsPerCount));
  const moved = equaliseTotals(shape, frequencies, common === null);
  const warnings =
    common === null || moved
      ? ["The frequencies were rounded to about 15 digits of their total, and totals that agree to 12 were made equal."]
      : [];
  return { unitsPerCount, frequencies, warnings };
}

function commonDenominator(values: Iterable<number>, limit: number): number | null {
  let common = new Fraction(1);
  for (const value of values) {
    common = common.lcm(intendedFraction(value).d);
    if (Number(common.n) > Math.min(limit, Number.MAX_SAFE_INTEGER)) return null;
  }
  return Number(common.n);
}

/** Takes the rounding noise of each total off that dimension's largest member. Says whether any was found. */
function equaliseTotals(shape: Shape, frequencies: Float64Array, rounded: boolean): boolean {
  const totals = dimensionTotals({ shape, frequencies });
  const least = Math.min(...totals);
  const noise = least * TOTALS_TOLERANCE + (rounded ? shape.memberCount / 2 : 0);
  let moved = false;
  totals.forEach((total, d) => {
    if (total === least || total - least > noise) return;
    const members = frequencies.subarray(shape.starts[d], shape.starts[d + 1]);
    members[members.indexOf(members.reduce((a, b) => Math.max(a, b)))] -= total - least;
    moved = true;
  });
  return moved;
}
