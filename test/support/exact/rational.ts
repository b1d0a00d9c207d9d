// Fractions as `[numerator, denominator]` in BigInt, with a positive denominator and not always in lowest terms.

export const ZERO = [0n, 1n];
/** The greatest denominator of a fraction that counts as simple. */
const SIMPLE = 100_000n;

function gcd(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

function lowest([n, d]) {
  const divisor = gcd(n, d);
  return [n / divisor, d / divisor];
}

export const add = ([a, b], [c, d]) => (b === d ? [a + c, b] : [a * d + c * b, b * d]);
export const negate = ([n, d]) => [-n, d];
export const subtract = (a, b) => add(a, negate(b));
export const multiply = ([a, b], [c, d]) => [a * c, b * d];
export const abs = (a) => (a[0] < 0n ? negate(a) : a);
export const exceeds = ([a, b], [c, d]) => a * d > c * b;
export const equals = ([a, b], [c, d]) => a * d === c * b;

/** The numerators of `values` over one denominator. */
export function overOneDenominator(values) {
  const denominator = values.reduce((all, [, d]) => (all % d === 0n ? all : (all / gcd(all, d)) * d), 1n);
  return { numerators: values.map(([n, d]) => n * (denominator / d)), denominator };
}

/** Reads "7" or "-7/3". */
export function parseFraction(text) {
  const [n, d = "1"] = text.split("/");
  return [BigInt(n), BigInt(d)];
}

/** What a score means: its shortest decimal spelling. */
export function spelt(value) {
  if (Number.isSafeInteger(value)) return [BigInt(value), 1n];
  const [digits, exponent = "0"] = String(value).split("e");
  const [whole, places = ""] = digits.split(".");
  const shift = Number(exponent) - places.length;
  const power = 10n ** BigInt(Math.abs(shift));
  return shift < 0 ? [BigInt(whole + places), power] : [BigInt(whole + places) * power, 1n];
}

function binary(value) {
  let doublings = 0n;
  for (; !Number.isInteger(value); doublings++) value *= 2;
  return [BigInt(value), 1n << doublings];
}

/** The first convergent of the continued fraction that rounds to `value`, if it is simple. */
function simpleFraction(value) {
  let [n, d] = binary(value);
  let [previous, current] = [
    [0n, 1n],
    [1n, 0n],
  ];
  while (d !== 0n) {
    const quotient = n / d;
    [n, d] = [d, n % d];
    [previous, current] = [current, current.map((part, i) => quotient * part + previous[i])];
    if (current[1] > SIMPLE) break;
    if (Number(current[0]) / Number(current[1]) === value) return current;
  }
  return null;
}

/** What a frequency or a limit means: a simple fraction, or else the plainer of its spelling and its binary value. */
export function quantity(value) {
  if (Number.isInteger(value)) return spelt(value);
  if (value < 0) return negate(quantity(-value));
  return simpleFraction(value) ?? [lowest(spelt(value)), binary(value)].reduce((a, b) => (a[1] < b[1] ? a : b));
}

/** The nearest finite double. */
export function toDouble([n, d]) {
  const places = Math.max(0, 40 + String(d).length - String(n).length);
  const value = Number(`${(n * 10n ** BigInt(places)) / d}e-${places}`);
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
}
