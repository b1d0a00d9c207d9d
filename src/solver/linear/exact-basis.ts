/**
 * The exact rational counts and constants of a basis.
 *
 * Elimination in fractions would take minutes at a few hundred rows. Instead the floating-point inverse supplies some
 * bits of the solution at a time while the residual is kept exact (Wan, 2006), and continued fractions recover the
 * denominator. The result is checked against the equations in whole numbers, so it is right or it is null.
 */
import type { Tableau } from "./tableau.ts";

export interface Rationals {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

const BITS_PER_ROUND = 20;

interface System {
  /** The matrix times a vector, exactly. */
  multiply(vector: readonly bigint[]): bigint[];
  /** The inverse times a vector, roughly. */
  divide(vector: readonly number[]): number[];
}

function basisRows(tableau: Tableau): number[][] {
  return Array.from(tableau.basic, (variable) =>
    Array.from({ length: tableau.width }, (_, i) => tableau.rowOf(variable, i)).filter((row) => row < tableau.rows),
  );
}

/** The count at each position, when the basic variables must make up `totals`. */
export function exactCounts(tableau: Tableau, totals: readonly bigint[]): Rationals | null {
  const { inverse, stride } = tableau;
  const columns = basisRows(tableau);
  return lift(tableau, totals, {
    multiply(counts) {
      const sums = totals.map(() => 0n);
      for (const [position, rows] of columns.entries()) for (const row of rows) sums[row] += counts[position];
      return sums;
    },
    divide: (vector) => vector.map((_, p) => vector.reduce((sum, x, row) => sum + inverse[p * stride + row] * x, 0)),
  });
}

/** The constant of each row, when they must add up to `costs` on the basic variables. */
export function exactConstants(tableau: Tableau, costs: readonly bigint[]): Rationals | null {
  const { inverse, stride } = tableau;
  const columns = basisRows(tableau);
  return lift(tableau, costs, {
    multiply: (constants) => columns.map((rows) => rows.reduce((sum, row) => sum + constants[row], 0n)),
    divide: (vector) => vector.map((_, row) => vector.reduce((sum, x, p) => sum + inverse[p * stride + row] * x, 0)),
  });
}

function lift(tableau: Tableau, target: readonly bigint[], system: System): Rationals | null {
  // By Hadamard's inequality the determinant has no more bits than this, and recovery needs twice as many.
  const enoughBits = tableau.rows * Math.log2(tableau.width) + 16 * BITS_PER_ROUND;
  let scaled = target.map(() => 0n);
  let residual = [...target];
  const shift = BigInt(BITS_PER_ROUND);
  for (let bits = BITS_PER_ROUND, nextTry = 2 * BITS_PER_ROUND; bits <= 2 * enoughBits; bits += BITS_PER_ROUND) {
    residual = residual.map((entry) => entry << shift);
    const rough = system.divide(residual.map(Number));
    if (!rough.every(Number.isFinite)) return null;
    const digits = rough.map((entry) => BigInt(Math.round(entry)));
    const product = system.multiply(digits);
    residual = residual.map((entry, i) => entry - product[i]);
    scaled = scaled.map((entry, i) => (entry << shift) + digits[i]);
    tableau.budget.spend(tableau.rows * (tableau.rows + 400));
    if (bits < nextTry) continue;
    nextTry *= 2;
    const found = recover(scaled, BigInt(bits));
    const check = system.multiply(found.numerators);
    if (check.every((entry, i) => entry === target[i] * found.denominator)) return found;
  }
  return null;
}

/** The simplest fractions with a common denominator that lie close to `scaled` / 2^bits. */
function recover(scaled: readonly bigint[], bits: bigint): Rationals {
  const one = 1n << bits;
  const limit = 1n << (bits / 2n - 2n);
  let denominator = 1n;
  for (const entry of scaled)
    denominator *= lastConvergent(BigInt.asUintN(Number(bits), entry * denominator), one, limit / denominator);
  return { numerators: scaled.map((entry) => (entry * denominator + one / 2n) >> bits), denominator };
}

/** The denominator of the last convergent of a / b whose denominator is within `limit`. */
function lastConvergent(a: bigint, b: bigint, limit: bigint): bigint {
  let [previous, current] = [0n, 1n];
  for (let [larger, smaller] = [b, a]; smaller > 0n; [larger, smaller] = [smaller, larger % smaller]) {
    const next = (larger / smaller) * current + previous;
    if (next > limit) break;
    [previous, current] = [current, next];
  }
  return current;
}
