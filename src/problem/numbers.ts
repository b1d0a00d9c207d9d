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

/** A fraction with a small denominator that rounds to `value`, if there is one; otherwise its decimal spelling. */
export function intendedFraction(value: number): Fraction {
  if (Number.isInteger(value)) return decimalOf(value);
  let [numerator, previousNumerator, denominator, previousDenominator] = [Math.floor(value), 1, 1, 0];
  let rest = value - numerator;
  while (rest > 0 && denominator <= 100_000 && Math.abs(numerator) < 2 ** 32) {
    const quotient = Math.floor(1 / rest);
    rest = 1 / rest - quotient;
    [numerator, previousNumerator] = [quotient * numerator + previousNumerator, numerator];
    [denominator, previousDenominator] = [quotient * denominator + previousDenominator, denominator];
    if (denominator <= 100_000 && numerator / denominator === value) {
      return new Fraction(BigInt(numerator), BigInt(denominator));
    }
  }
  return decimalOf(value);
}

/** The nearest double, also where the numerator or denominator alone would overflow. */
export function toDouble({ s, n, d }: Fraction): number {
  if (n <= 2n ** 53n && d <= 2n ** 53n) return Number(s * n) / Number(d);
  const places = Math.max(0, 40 + d.toString().length - n.toString().length);
  return Number(`${(s * n * 10n ** BigInt(places)) / d}e-${places}`);
}

/** The fewest decimal places, from `atLeast` up, that spell all values. Infinity when too many are needed. */
export function decimalPlaces(values: ArrayLike<number>, atLeast: number = 0): number {
  let places = atLeast;
  let power = 10 ** places;
  for (let i = 0; i < values.length && places !== Infinity; i++) {
    const value = values[i];
    if (Math.floor(value) === value || Number.isNaN(value)) continue;
    while (Math.round(value * power) / power !== value) {
      power *= 10;
      if (++places > MAX_DECIMALS || Math.abs(value) * power > MAX_SCALED) return Infinity;
    }
  }
  return places;
}
