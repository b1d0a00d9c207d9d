/** Reads doubles as the exact numbers that their authors meant: 0.1 is one tenth, 0.3333333333333333 a third. */
import Fraction from "fraction.js";

/** Scores with more decimal places than this are treated as floating point. */
export const MAX_DECIMALS = 12;
/** Scaled values stay under this, so that a double rounds to the right whole number and sums have room. */
const MAX_SCALED = 2 ** 50;

/** The exact value of a double's shortest decimal spelling. */
export function decimalOf(value: number): Fraction {
  if (Number.isSafeInteger(value)) return new Fraction(BigInt(value));
  const [mantissa, exponent] = value.toExponential().split("e");
  const [whole, places = ""] = mantissa.split(".");
  const power = Number(exponent) - places.length;
  const digits = BigInt(whole + places);
  return power >= 0 ? new Fraction(digits * 10n ** BigInt(power)) : new Fraction(digits, 10n ** BigInt(-power));
}

/** The double itself, as a fraction over a power of two. */
function binaryOf(value: number): Fraction {
  let [scaled, places] = [value, 0n];
  for (; !Number.isInteger(scaled); scaled *= 2) places++;
  return new Fraction(BigInt(scaled), 1n << places);
}

/**
 * A fraction with a small denominator that rounds to `value`, if there is one. Otherwise the simpler of its decimal
 * spelling and its binary value; the second is that of a number which has been through single precision.
 */
export function intendedFraction(value: number): Fraction {
  if (Number.isInteger(value)) return decimalOf(value);
  if (value < 0) return intendedFraction(-value).neg();
  const simple = simpleFraction(value);
  if (simple) return simple;
  const [decimal, binary] = [decimalOf(value), binaryOf(value)];
  return binary.d < decimal.d ? binary : decimal;
}

/** A fraction with a denominator up to 100,000 that is within `tolerance` of a positive value, relatively. */
export function simpleFraction(value: number, tolerance: number = 0): Fraction | null {
  if (Math.abs(Math.round(value) - value) <= tolerance * value) return new Fraction(BigInt(Math.round(value)));
  let [numerator, previousNumerator, denominator, previousDenominator] = [Math.floor(value), 1, 1, 0];
  let rest = value - numerator;
  while (rest > 0 && denominator <= 100_000 && Math.abs(numerator) < 2 ** 32) {
    const quotient = Math.floor(1 / rest);
    rest = 1 / rest - quotient;
    [numerator, previousNumerator] = [quotient * numerator + previousNumerator, numerator];
    [denominator, previousDenominator] = [quotient * denominator + previousDenominator, denominator];
    if (denominator <= 100_000 && Math.abs(numerator / denominator - value) <= tolerance * value) {
      return new Fraction(BigInt(numerator), BigInt(denominator));
    }
  }
  return null;
}

/** Null when it is over `limit`. */
export function commonDenominator(fractions: Iterable<Fraction | null>, limit: number): number | null {
  let common = new Fraction(1);
  for (const fraction of fractions) {
    if (!fraction) return null;
    common = common.lcm(fraction.d);
    if (Number(common.n) > Math.min(limit, Number.MAX_SAFE_INTEGER)) return null;
  }
  return Number(common.n);
}

/** The intended fractions of the distinct values that are not whole, worked out only as they are asked for. */
export function* fractionsAmong(...lists: ArrayLike<number>[]): Generator<Fraction> {
  const seen = new Set<number>();
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (!Number.isFinite(list[i]) || Number.isInteger(list[i]) || seen.has(list[i])) continue;
      seen.add(list[i]);
      yield intendedFraction(list[i]);
    }
  }
}

/** The nearest double, also where the numerator or denominator alone would overflow. */
export function toDouble({ s, n, d }: Fraction): number {
  if (n <= 2n ** 53n && d <= 2n ** 53n) return Number(s * n) / Number(d);
  const places = Math.max(0, 40 + d.toString().length - n.toString().length);
  return Number(`${(s * n * 10n ** BigInt(places)) / d}e-${places}`);
}

/** The fewest decimal places, from `atLeast` up, that spell all values. Infinity when too many are needed. */
export function decimalPlaces(
  values: ArrayLike<number>,
  atLeast: number = 0,
  from: number = 0,
  to: number = values.length,
): number {
  let places = atLeast;
  let power = 10 ** places;
  for (let i = from; i < to && places !== Infinity; i++) {
    const value = values[i];
    if (Math.floor(value) === value || Number.isNaN(value)) continue;
    while (Math.round(value * power) / power !== value) {
      power *= 10;
      if (++places > MAX_DECIMALS || Math.abs(value) * power > MAX_SCALED) return Infinity;
    }
  }
  return places;
}

/** Holds a number that has overflowed at the largest double, which JSON can carry. */
export function saturated(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
}

/** The decimal spellings of `values`, as whole multiples of one fraction: 1 over `denominator`. */
export function wholeMultiples(values: Float64Array): { multiples: bigint[]; denominator: bigint } {
  const fractions = Array.from(values, decimalOf);
  let denominator = 1n;
  for (const { d } of fractions) while (denominator % d !== 0n) denominator *= 10n;
  return { multiples: fractions.map(({ s, n, d }) => s * n * (denominator / d)), denominator };
}
