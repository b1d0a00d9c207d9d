/**
 * IBM 704 words. A stored word is its 36 bits S, 1, ..., 35 as a whole number in a double, the sign bit highest.
 * Scaling by a power of two is exact, so shifts and fields need no BigInt.
 */
export const TWO_TO = Float64Array.from({ length: 73 }, (_, bits) => 2 ** bits);
/** The sign bit of a stored word, and the P bit of the accumulator. */
export const SIGN = 2 ** 35;
/** The accumulator's Q bit. */
export const Q_BIT = 2 ** 36;
export const HALF = 2 ** 18;
export const CORE_SIZES = [4096, 8192, 32768] as const;

export const highBits = (value: number, dropped: number): number => Math.floor(value / TWO_TO[dropped]);
export const lowBits = (value: number, kept: number): number => value - highBits(value, kept) * TWO_TO[kept];
export const isNegative = (word: number): boolean => word >= SIGN;
export const magnitudeOf = (word: number): number => (word >= SIGN ? word - SIGN : word);
export const wordOf = (magnitude: number, negative: boolean): number => (negative ? magnitude + SIGN : magnitude);
export const addressOf = (word: number): number => word & 0o77777;
export const decrementOf = (word: number): number => (word / HALF) & 0o77777;

export const and = (a: number, b: number): number => ((a / HALF) & (b / HALF)) * HALF + (a & b & (HALF - 1));
export const or = (a: number, b: number): number => a + b - and(a, b);

/** `word`, with the `width` bits above its last `below` replaced by the low bits of `value`. */
export function withField(word: number, below: number, width: number, value: number): number {
  return word + (lowBits(value, width) - lowBits(highBits(word, below), width)) * TWO_TO[below];
}

export const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, "0");
