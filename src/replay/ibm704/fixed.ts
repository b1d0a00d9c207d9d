/**
 * The 704's fixed-point arithmetic and shifts, in sign and magnitude.
 * Long multiplication and division work in pieces of at most 18 bits, so no intermediate value reaches 2^53.
 */
import type { Ibm704 } from "./machine.ts";
import { highBits, isNegative, lowBits, magnitudeOf, Q_BIT, SIGN, TWO_TO, wordOf } from "./words.ts";

/** After this many places every bit has left the 73-bit pair, so a longer shift changes nothing more. */
const LONGEST_SHIFT = 73;

/** A zero result keeps the accumulator's sign. */
export function add(m: Ibm704, magnitude: number, negative: boolean): void {
  if (negative !== m.acNegative) {
    if (magnitude > m.ac) m.acNegative = negative;
    m.ac = Math.abs(m.ac - magnitude);
    return;
  }
  const sum = m.ac + magnitude;
  if (sum >= SIGN && lowBits(m.ac, 35) + magnitude >= SIGN) m.acOverflow = true;
  m.ac = sum < 2 * Q_BIT ? sum : sum - 2 * Q_BIT;
}

/** ACL: an unsigned 36-bit add with end-around carry. */
export function addLogical(m: Ibm704, word: number): void {
  const logical = lowBits(m.ac, 36);
  const sum = logical + word;
  m.ac += (sum < Q_BIT ? sum : sum - Q_BIT + 1) - logical;
}

export function round(m: Ibm704): void {
  if (magnitudeOf(m.mq) >= SIGN / 2) add(m, 1, m.acNegative);
}

/** Leaves a x b in the AC and MQ as bare magnitudes, `bits` of it in the MQ. */
export function multiplyMagnitudes(m: Ibm704, a: number, b: number, bits: number): void {
  const high = highBits(a, 18) * b;
  const low = lowBits(high, bits - 18) * TWO_TO[18] + lowBits(a, 18) * b;
  m.ac = highBits(high, bits - 18) + highBits(low, bits);
  m.mq = lowBits(low, bits);
}

export function multiply(m: Ibm704, word: number): void {
  m.acNegative = isNegative(m.mq) !== isNegative(word);
  multiplyMagnitudes(m, magnitudeOf(m.mq), magnitudeOf(word), 35);
  m.mq = wordOf(m.mq, m.acNegative);
}

/** False on a divide check. */
export function divide(m: Ibm704, word: number): boolean {
  const divisor = magnitudeOf(word);
  const dividend = magnitudeOf(m.mq);
  const negative = m.acNegative !== isNegative(word);
  if (divisor <= m.ac) {
    m.divideCheck = true;
    m.mq = wordOf(dividend, negative);
    return false;
  }
  const first = m.ac * TWO_TO[17] + highBits(dividend, 18);
  const high = Math.floor(first / divisor);
  const second = (first - high * divisor) * TWO_TO[18] + lowBits(dividend, 18);
  const low = Math.floor(second / divisor);
  m.ac = second - low * divisor;
  m.mq = wordOf(high * TWO_TO[18] + low, negative);
  return true;
}

/** The algebraic order of the AC and a word, as -1, 0 or 1. +0 ranks above -0. */
export function compare(m: Ibm704, word: number): number {
  if (m.acNegative !== isNegative(word)) return m.acNegative ? -1 : 1;
  return Math.sign(m.acNegative ? magnitudeOf(word) - m.ac : m.ac - magnitudeOf(word));
}

/** Shifts the AC left, feeding it from `tail`, a register of `width` bits. Returns what is left of the tail. */
export function shiftLeft(m: Ibm704, count: number, tail: number, width: number): number {
  let rest = tail;
  for (let left = Math.min(count, LONGEST_SHIFT); left > 0; left -= 35) {
    const places = Math.min(left, 35);
    if (lowBits(m.ac, 35) >= TWO_TO[35 - places]) m.acOverflow = true;
    m.ac = lowBits(m.ac, 37 - places) * TWO_TO[places] + highBits(rest, width - places);
    rest = lowBits(rest, width - places) * TWO_TO[places];
  }
  return rest;
}

/** Shifts the AC right into `tail`, a register of 35 bits, and returns that. */
export function shiftRight(m: Ibm704, count: number, tail: number): number {
  let rest = tail;
  for (let left = Math.min(count, LONGEST_SHIFT); left > 0; left -= 35) {
    const places = Math.min(left, 35);
    rest = lowBits(m.ac, places) * TWO_TO[35 - places] + highBits(rest, places);
    m.ac = highBits(m.ac, places);
  }
  return rest;
}

export function rotateLeft(word: number, count: number): number {
  const places = count % 36;
  return lowBits(word, 36 - places) * TWO_TO[places] + highBits(word, 36 - places);
}
