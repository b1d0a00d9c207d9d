/**
 * The 704's floating point: a characteristic (exponent + 128) in bits 1-8 and a fraction in bits 9-35. Nothing is
 * rounded. Addition is not the later 7090's: the MQ can finish with the opposite sign to the AC.
 */
import { multiplyMagnitudes } from "./fixed.ts";
import type { Ibm704 } from "./machine.ts";
import { highBits, isNegative, lowBits, magnitudeOf, TWO_TO, wordOf } from "./words.ts";

const BITS = 27;
const ONE = 2 ** BITS;
/** Bit 9: a fraction is normalized from here up. */
const NORMAL = ONE / 2;
const BIAS = 128;

interface Unpacked {
  readonly negative: boolean;
  readonly characteristic: number;
  readonly fraction: number;
}

function unpack(magnitude: number, negative: boolean): Unpacked {
  return { negative, characteristic: highBits(magnitude, BITS) | 0, fraction: magnitude & (ONE - 1) };
}

const unpackWord = (word: number): Unpacked => unpack(magnitudeOf(word), isNegative(word));

function setAc(m: Ibm704, characteristic: number, fraction: number): void {
  if (characteristic < 0 || characteristic > 255) m.acOverflow = true;
  m.ac = (characteristic & 1023) * ONE + fraction;
}

function setMq(m: Ibm704, characteristic: number, fraction: number, negative: boolean): void {
  if (characteristic < 0 || characteristic > 255) m.mqOverflow = true;
  m.mq = wordOf((characteristic & 255) * ONE + fraction, negative);
}

export function floatAdd(m: Ibm704, word: number, subtracts: boolean, normalizes: boolean): void {
  const held = unpack(m.ac, m.acNegative);
  const given = unpack(magnitudeOf(word), isNegative(word) !== subtracts);
  const small = held.characteristic <= given.characteristic ? held : given;
  const big = small === held ? given : held;
  const distance = big.characteristic - small.characteristic;
  if (distance > 10) m.clock += Math.ceil((distance - 10) / 12);

  const aligned = highBits(small.fraction * ONE, Math.min(distance, 2 * BITS));
  const sum = big.fraction + (small.negative === big.negative ? 1 : -1) * highBits(aligned, BITS);
  m.acNegative = sum > 0 ? big.negative : small.negative;
  const carry = sum >= ONE ? 1 : 0;
  const high = Math.abs(sum) >> carry;
  const low = (lowBits(aligned, BITS) + (sum & carry) * ONE) >> carry;
  const characteristic = big.characteristic + carry;
  if (normalizes) {
    normalize(m, { negative: small.negative, characteristic, fraction: high }, low);
    return;
  }
  setAc(m, characteristic, high);
  setMq(m, characteristic - BITS, low, small.negative);
}

/** `sum` carries the MQ's sign. Where that differs from the AC's, the low part is borrowed from and then repaid. */
function normalize(m: Ibm704, sum: Unpacked, lowPart: number): void {
  if (sum.fraction === 0) {
    m.ac = 0;
    m.mq = wordOf(lowPart, sum.negative);
    return;
  }
  const borrow = sum.negative === m.acNegative ? 0 : 1;
  let high = sum.fraction - borrow;
  let low = lowPart;
  let shifts = 0;
  for (; high < NORMAL; shifts++) {
    high = (high << 1) | ((low >> (BITS - 1)) ^ borrow);
    low = (low << 1) & (ONE - 1);
  }
  if (shifts > 4) m.clock += Math.ceil((shifts - 4) / 4);
  const characteristic = sum.characteristic - shifts;
  setMq(m, characteristic - BITS, low, sum.negative);
  if (high + borrow < ONE) setAc(m, characteristic, high + borrow);
  else setAc(m, characteristic + 1, NORMAL);
}

export function floatMultiply(m: Ibm704, word: number, normalizes: boolean): void {
  const a = unpackWord(m.mq);
  const b = unpackWord(word);
  const negative = a.negative !== b.negative;
  m.acNegative = negative;
  multiplyMagnitudes(m, a.fraction, b.fraction, BITS);
  const { ac: high, mq: low } = m;
  if (normalizes && high === 0) {
    m.mq = wordOf(low, negative);
    return;
  }
  const shift = normalizes && high < NORMAL ? 1 : 0;
  const characteristic = a.characteristic + b.characteristic - BIAS - shift;
  setAc(m, characteristic, (high << shift) | (low >> (BITS - shift)));
  setMq(m, characteristic - BITS, (low << shift) & (ONE - 1), negative);
}

/** False on a divide check. */
export function floatDivide(m: Ibm704, word: number): boolean {
  const a = unpack(m.ac, m.acNegative);
  const b = unpackWord(word);
  const negative = a.negative !== b.negative;
  m.mq = wordOf(0, negative);
  if (a.fraction >= 2 * b.fraction) {
    m.divideCheck = true;
    return false;
  }
  if (a.fraction === 0) {
    m.ac = 0;
    return true;
  }
  const halved = a.fraction >= b.fraction ? 1 : 0;
  // The dividend can have 54 bits, so the quotient is found in two pieces.
  const first = a.fraction * TWO_TO[14 - halved];
  const high = Math.floor(first / b.fraction);
  const second = (first - high * b.fraction) * TWO_TO[13];
  const low = Math.floor(second / b.fraction);
  const characteristic = a.characteristic + halved;
  setMq(m, characteristic - b.characteristic + BIAS, high * TWO_TO[13] + low, negative);
  setAc(m, characteristic - BITS, second - low * b.fraction);
  return true;
}
