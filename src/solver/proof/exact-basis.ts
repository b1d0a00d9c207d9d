/**
 * The exact rational counts and constants of a basis.
 *
 * Elimination in fractions would take minutes at a few hundred rows. Instead the floating-point inverse supplies some
 * bits of the solution at a time while the residual is kept exact (Wan, 2006), and continued fractions recover the
 * denominator. The result is checked against the equations in whole numbers, so it is right or it is null.
 */
import type { Simplex } from "../linear/simplex.ts";

export interface Rationals {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

const BITS_PER_ROUND = 20;

interface System {
  /** The matrix times a vector, exactly. */
  multiply(vector: readonly bigint[]): bigint[];
  /** The inverse times a vector, roughly. */
  divide(vector: readonly number[]): Float64Array;
}

type Entries = [row: number, amount: bigint][];

function entriesOf({ program, columns, rows }: Simplex, variable: number): Entries {
  if (variable >= columns) return [[(variable - columns) % rows, 1n]];
  const first = program.starts[variable];
  const own = program.rows.subarray(first, program.starts[variable + 1]);
  return Array.from(own, (row, i) => [row, BigInt(program.amounts?.[first + i] ?? 1)]);
}

/** The kernel's rows may be scaled, and with them their own variables. These undo that, by row and by position. */
function scalesOf(simplex: Simplex): { byRow: (row: number) => number; byPosition: number[] } {
  const { columns, rows, rowScales } = simplex;
  const byRow = (row: number): number => rowScales?.[row] ?? 1;
  return {
    byRow,
    byPosition: Array.from(simplex.positions().basic, (v) => (v < columns ? 1 : byRow((v - columns) % rows))),
  };
}

/** The count of every column. Null when the basis, which is feasible within rounding, turns out not to be exactly so. */
export function exactCounts(simplex: Simplex): Rationals | null {
  const { program, columns, rows } = simplex;
  const basic = Array.from(simplex.positions().basic);
  const { byRow, byPosition } = scalesOf(simplex);
  const rangeOf = (variable: number): bigint => {
    if (variable < columns) return BigInt(program.ranges[variable]);
    return variable < columns + rows
      ? BigInt(program.upper[variable - columns] - program.lower[variable - columns])
      : 0n;
  };
  const resting = simplex.counts(true);
  for (const variable of basic) resting[variable] = 0;
  const totals = Array.from(program.upper, BigInt);
  resting.forEach((count, variable) => {
    if (count > 0) for (const [row, amount] of entriesOf(simplex, variable)) totals[row] -= amount * rangeOf(variable);
  });

  const entries = basic.map((variable) => entriesOf(simplex, variable));
  const solved = lift(simplex, totals, {
    multiply(counts) {
      const sums = totals.map(() => 0n);
      for (const [p, own] of entries.entries()) for (const [row, amount] of own) sums[row] += amount * counts[p];
      return sums;
    },
    divide: (vector) =>
      simplex
        .solve(
          vector.map((x, row) => x * byRow(row)),
          "right",
        )
        .map((x, p) => x / byPosition[p]),
  });
  if (!solved || solved.numerators.some((n, p) => n < 0n || n > rangeOf(basic[p]) * solved.denominator)) return null;
  const { denominator } = solved;
  const numerators = Array.from({ length: columns }, (_, j) => (resting[j] > 0 ? rangeOf(j) * denominator : 0n));
  for (const [p, variable] of basic.entries()) if (variable < columns) numerators[variable] = solved.numerators[p];
  return { numerators, denominator };
}

/** The constant of each row, when they must add up to `costs` on the basic variables. */
export function exactConstants(simplex: Simplex, costs: readonly bigint[]): Rationals | null {
  const entries = Array.from(simplex.positions().basic, (variable) => entriesOf(simplex, variable));
  const { byRow, byPosition } = scalesOf(simplex);
  return lift(simplex, costs, {
    multiply: (constants) =>
      entries.map((own) => own.reduce((sum, [row, amount]) => sum + amount * constants[row], 0n)),
    divide: (vector) =>
      simplex
        .solve(
          vector.map((x, p) => x / byPosition[p]),
          "left",
        )
        .map((x, row) => x * byRow(row)),
  });
}

function lift({ rows, program, budget }: Simplex, target: readonly bigint[], system: System): Rationals | null {
  // By Hadamard's inequality the determinant has about this many bits at most, and recovery needs twice as many.
  const heaviest = program.amounts?.reduce((most, amount) => Math.max(most, Math.abs(amount)), 1) ?? 1;
  const enoughBits =
    rows * Math.log2(heaviest * (1 + program.rows.length / Math.max(1, program.costs.length))) + 16 * BITS_PER_ROUND;
  let scaled = target.map(() => 0n);
  let residual = [...target];
  const shift = BigInt(BITS_PER_ROUND);
  for (let bits = BITS_PER_ROUND, nextTry = 2 * BITS_PER_ROUND; bits <= 2 * enoughBits; bits += BITS_PER_ROUND) {
    residual = residual.map((entry) => entry << shift);
    const rough = system.divide(residual.map(Number));
    if (!rough.every(Number.isFinite)) return null;
    const digits = Array.from(rough, (entry) => BigInt(Math.round(entry)));
    const product = system.multiply(digits);
    residual = residual.map((entry, i) => entry - product[i]);
    scaled = scaled.map((entry, i) => (entry << shift) + digits[i]);
    budget.spend(rows * (400 + bits / 8));
    if (bits > 16 * BITS_PER_ROUND && budget.over()) return null;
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
