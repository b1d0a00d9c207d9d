/**
 * The report's elimination of fractional solutions, as cuts.
 *
 * A fractional count comes from a linear form of the equations of condition whose coefficients have some denominator q.
 * Times q, and taken modulo q, that form is a congruence which the zeros alone cannot meet: other cells must make "the
 * complementary fractional contribution". Dividing by q and rounding down gives a condition that every whole assembly
 * meets and the fractional one does not (Gomory, 1958; Chvátal, 1973).
 *
 * The basis only suggests the multipliers. Any whole ones give a valid cut, and it is worked out in whole numbers.
 */
import { type Cut, chargeOf } from "./program.ts";
import type { Simplex } from "./simplex.ts";

export interface Congruence extends Omit<Cut, "key"> {
  /** The column whose count is fractional, and the denominator of its form. */
  readonly column: number;
  readonly modulus: number;
}

const MAX_MODULUS = 1000;
/** A cut with a larger amount would upset the basis. */
const MAX_AMOUNT = 1000;
/** Absolute: how close a coefficient times q must come to a whole number; and by how much a cut must be violated. */
const CLOSE = 1e-6;
const LEAST_VIOLATION = 0.05;

/** From the `most` shortest forms that give one. The ranges of `simplex` must be its program's own. */
export function findCongruences(simplex: Simplex, most: number, workStop: number = Infinity): Congruence[] {
  const counts = simplex.counts(true);
  const { basic, weight } = simplex.positions();
  const forms = [...basic.keys()]
    .filter((p) => basic[p] < simplex.columns && distanceFromWhole(counts[basic[p]]) > 1e-3)
    .sort((a, b) => weight[a] - weight[b] || a - b)
    .slice(0, 4 * most)
    .map((position) => ({ position, column: basic[position] }));
  const found = new Map<string, Congruence>();
  for (const { position, column } of forms) {
    if (found.size === most || simplex.budget.over(workStop)) break;
    const cut = congruenceOf(simplex, simplex.line(position), column, counts);
    if (cut) found.set(`${cut.upper} ${cut.columns} ${cut.amounts}`, cut);
  }
  return [...found.values()];
}

const distanceFromWhole = (value: number): number => Math.abs(value - Math.round(value));

/** The least q that makes every entry whole, or 0 if it is too large. */
function denominatorOf(line: Float64Array): number {
  let modulus = 1;
  for (const entry of line) {
    let multiple = modulus;
    while (distanceFromWhole(entry * multiple) > CLOSE && multiple <= MAX_MODULUS) multiple += modulus;
    if (multiple > MAX_MODULUS) return 0;
    modulus = multiple;
  }
  return modulus;
}

function congruenceOf(simplex: Simplex, line: Float64Array, column: number, counts: Float64Array): Congruence | null {
  const { program, columns: count, rowScales, budget } = simplex;
  const { lower, upper, ranges } = program;
  const modulus = denominatorOf(line);
  budget.spend(3000 + 5 * line.length);
  if (modulus < 2) return null;
  const residue = (value: number): number => ((value % modulus) + modulus) % modulus;
  // Of the multiples of the form, the one that the fractional solution breaks by most.
  const remainder = residue(Math.round(counts[column] * modulus));
  let times = 1;
  for (let t = 2; t < modulus; t++) if (residue(t * remainder) > residue(times * remainder)) times = t;

  let [limit, size] = [0, 0];
  const multipliers = line.map((entry, row) => {
    const multiplier = residue(times * Math.round(entry * modulus));
    const slack = counts[count + row] / (rowScales?.[row] ?? 1);
    const atLower = multiplier > 0 && slack > (upper[row] - lower[row]) / 2 && lower[row] < upper[row];
    const term = atLower ? (multiplier - modulus) * lower[row] : multiplier * upper[row];
    [limit, size] = [limit + term, size + Math.abs(term)];
    return atLower ? multiplier - modulus : multiplier;
  });
  const [columns, amounts]: number[][] = [[], []];
  let [total, least] = [0, 0];
  for (let j = 0; j < count; j++) {
    let coefficient = chargeOf(program, j, multipliers);
    if (coefficient === 0) continue;
    // A column at the top of its range is rounded up, for which its own limit pays.
    const added = counts[j] > ranges[j] / 2 ? residue(-coefficient) : 0;
    [coefficient, limit, size] = [coefficient + added, limit + added * ranges[j], size + added * ranges[j]];
    const amount = Math.floor(coefficient / modulus);
    if (Math.abs(amount) > MAX_AMOUNT) return null;
    if (amount === 0) continue;
    columns.push(j);
    amounts.push(amount);
    [total, least] = [total + amount * counts[j], least + Math.min(0, amount) * ranges[j]];
  }
  budget.spend(4 * program.rows.length + 100 * columns.length);
  const most = Math.floor(limit / modulus);
  if (size - least > 2 ** 40 || total < most + LEAST_VIOLATION || rowScales?.some((scale) => scale < 2 ** -30))
    return null;
  const cut = { columns: Int32Array.from(columns), amounts: Float64Array.from(amounts) };
  return { ...cut, lower: Math.min(least, most), upper: most, column, modulus };
}
