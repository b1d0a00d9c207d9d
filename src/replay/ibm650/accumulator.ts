/**
 * The 650's arithmetic: one 20-digit accumulator in two halves of ten, with one sign.
 *
 * Both halves are magnitudes under 10^10. Long multiplication and division work five digits at a time, so no
 * intermediate value reaches 2^53 and doubles are exact throughout.
 */
import { isNegative, lowDigits, POWERS, WORD, withSign } from "./words.ts";

const HALF_WORD = 1e5;

export class Accumulator {
  upper = 0;
  lower = 0;
  negative = false;
  /** After op 14 the upper half keeps the dividend's sign, until the next reset, multiply or divide. */
  remainderNegative: boolean | null = null;
  overflow = false;

  upperWord(): number {
    return withSign(this.upper, this.remainderNegative ?? this.negative);
  }

  lowerWord(): number {
    return withSign(this.lower, this.negative);
  }

  isZero(): boolean {
    return this.upper === 0 && this.lower === 0;
  }

  reset(): void {
    this.upper = 0;
    this.lower = 0;
    this.negative = false;
    this.remainderNegative = null;
  }

  /** Adds the magnitude `high` x 10^10 + `low`, with the given sign. A zero sum is +0. */
  add(high: number, low: number, negative: boolean): void {
    if (negative === this.negative) {
      this.addMagnitude(high, low);
      return;
    }
    const outweighed = high > this.upper || (high === this.upper && low > this.lower);
    const lower = outweighed ? low - this.lower : this.lower - low;
    this.upper = Math.abs(this.upper - high) - (lower < 0 ? 1 : 0);
    this.lower = lower < 0 ? lower + WORD : lower;
    if (outweighed) this.negative = negative;
    if (this.isZero()) this.negative = false;
  }

  private addMagnitude(high: number, low: number): void {
    const lower = this.lower + low;
    const carry = lower < WORD ? 0 : Math.floor(lower / WORD);
    this.lower = lower - carry * WORD;
    this.upper += high + carry;
    if (this.upper < WORD) return;
    this.upper -= WORD;
    this.overflow = true;
  }

  multiply(word: number): void {
    const multiplicand = Math.abs(word);
    this.negative = this.negative !== isNegative(word);
    this.remainderNegative = null;
    if (this.lower !== 0) {
      this.multiplyByDigits(multiplicand);
      return;
    }
    const high = Math.floor(this.upper / HALF_WORD) * multiplicand;
    const low = lowDigits(this.upper, 5) * multiplicand;
    this.upper = Math.floor(high / HALF_WORD);
    this.addMagnitude(0, lowDigits(high, 5) * HALF_WORD + low);
  }

  /** The hardware's own loop. With digits in the lower half, carries can corrupt the multiplier as it waits. */
  private multiplyByDigits(multiplicand: number): void {
    for (let i = 0; i < 10; i++) {
      const digit = Math.floor(this.upper / POWERS[9]);
      this.shiftLeft(1);
      this.addMagnitude(0, digit * multiplicand);
    }
  }

  /** False, with overflow on and the digits unchanged, when the quotient would not fit. */
  divide(word: number, keepRemainder: boolean): boolean {
    const divisor = Math.abs(word);
    if (divisor <= this.upper) {
      this.overflow = true;
      return false;
    }
    const first = this.upper * HALF_WORD + Math.floor(this.lower / HALF_WORD);
    const high = Math.floor(first / divisor);
    const second = (first - high * divisor) * HALF_WORD + lowDigits(this.lower, 5);
    const low = Math.floor(second / divisor);
    this.lower = high * HALF_WORD + low;
    this.upper = keepRemainder ? second - low * divisor : 0;
    this.remainderNegative = keepRemainder ? this.negative : null;
    this.negative = this.negative !== isNegative(word);
    return true;
  }

  shiftLeft(places: number): void {
    this.upper = lowDigits(this.upper, 10 - places) * POWERS[places] + Math.floor(this.lower / POWERS[10 - places]);
    this.lower = lowDigits(this.lower, 10 - places) * POWERS[places];
  }

  shiftRight(places: number): void {
    this.lower = lowDigits(this.upper, places) * POWERS[10 - places] + Math.floor(this.lower / POWERS[places]);
    this.upper = Math.floor(this.upper / POWERS[places]);
  }

  shiftAndRound(places: number): void {
    const roundsUp = lowDigits(this.lower, places) >= 5 * POWERS[places - 1];
    this.shiftRight(places);
    if (roundsUp) this.addMagnitude(0, 1);
  }

  /** Normalises, leaves the count in the last two digits, and returns the places moved. */
  shiftAndCount(limit: number): number {
    const normal = (): boolean => this.upper >= POWERS[9];
    const start = normal() ? 0 : (10 - limit) % 10;
    let count = start;
    for (; !normal() && count < 10; count++) this.shiftLeft(1);
    if (!normal()) this.overflow = true;
    this.lower += count - lowDigits(this.lower, 2);
    return count - start;
  }
}
