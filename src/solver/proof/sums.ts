/** Sums of products that know their own error. */
import { ROUNDING } from "./tolerances.ts";

/** Splits a double into two halves whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;

/**
 * Keeps what each product and sum loses to rounding in a second double (Ogita, Rump and Oishi, 2005). So a total that a
 * double can hold comes out exactly, and any other is bounded within a few units of its last place, however much cancels.
 */
export class Sum {
  /** Of the magnitudes of the terms. */
  magnitude = 0;
  private high = 0;
  private low = 0;
  /** The rounding of `low` is at most ROUNDING times this. */
  private doubt = 0;

  add(value: number, times: number = 1): this {
    const term = value * times;
    if (term === 0) return this;
    const sum = this.high + term;
    const absorbed = sum - this.high;
    this.keep(this.high - (sum - absorbed) + (term - absorbed));
    if (times !== 1) this.keep(productError(value, times, term));
    this.high = sum;
    this.magnitude += Math.abs(term);
    return this;
  }

  get nearest(): number {
    return this.high + this.low;
  }

  /** The true sum is no less. */
  get atLeast(): number {
    if (this.doubt === 0) return this.high;
    const sum = this.high + this.low;
    return Number.isNaN(sum) ? -Infinity : below(sum - ROUNDING * this.doubt);
  }

  private keep(error: number): void {
    if (error === 0) return;
    this.low += error;
    this.doubt += Math.abs(this.low) + Math.abs(error);
  }
}

function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Less than any number that a rounding or two could have turned into `value`. */
export function below(value: number): number {
  return Number.isFinite(value) ? value - Math.abs(value) * ROUNDING - Number.MIN_VALUE : value;
}

/** a + b, never rounded up. */
export function sumDown(a: number, b: number): number {
  const sum = a + b;
  const absorbed = sum - a;
  return a - (sum - absorbed) + (b - absorbed) < 0 ? below(sum) : sum;
}

/** a + b, never rounded down. */
export function sumUp(a: number, b: number): number {
  return -sumDown(-a, -b);
}
