/**
 * The fallback where doubles cannot settle a small problem: branch and bound in integers of any size, with no tolerance.
 *
 * Its dual simplex method keeps the inverse times its determinant, which is a matrix of whole numbers, so that every
 * division comes out exactly (Edmonds, 1967). After a few rounds Bland's rule takes over, which cannot cycle; and each
 * branch splits a finite range. Variables are the columns, then each row's slack.
 */
import type { Budget } from "../budget.ts";
import type { Program } from "../linear/program.ts";
import type { Rationals } from "./exact-basis.ts";

export interface ExactRequest {
  /** In place of the program's own. */
  readonly costs: readonly bigint[];
  /** Counts must be whole. Then the best `solutions` are found. */
  readonly whole: boolean;
  readonly solutions: number;
  readonly workStop: number;
}

export interface ExactResult {
  /** The counts of each, best first. None when there is no solution. */
  readonly solutions: Rationals[];
  /** Of the relaxation, in the units of `costs`; null when that has no solution either. */
  readonly constants: Rationals | null;
}

/** Of one product of such integers and its division. */
const OPERATION_WORK = 60;

class ExactSimplex {
  readonly from: bigint[];
  readonly to: bigint[];
  determinant = 1n;
  /** By variable, times the determinant. */
  readonly reduced: bigint[];
  private readonly entries: [row: number, amount: bigint][][];
  private readonly totals: bigint[];
  private readonly inverse: bigint[][];
  private readonly basic: number[];
  private readonly isBasic: boolean[];
  private readonly atTop: boolean[];
  private readonly work: number;

  constructor({ lower, upper, ranges, starts, rows, amounts }: Program, costs: readonly bigint[]) {
    const own = costs.map((_, j) =>
      Array.from(rows.subarray(starts[j], starts[j + 1]), (row, i): [number, bigint] => [
        row,
        BigInt(amounts?.[starts[j] + i] ?? 1),
      ]),
    );
    this.totals = Array.from(upper, BigInt);
    this.entries = [...own, ...this.totals.map((_, row): [number, bigint][] => [[row, 1n]])];
    this.to = [...Array.from(ranges, BigInt), ...this.totals.map((total, row) => total - BigInt(lower[row]))];
    this.from = this.to.map(() => 0n);
    this.reduced = [...costs, ...this.totals.map(() => 0n)];
    this.inverse = this.totals.map((_, position) => this.totals.map((_, row) => (row === position ? 1n : 0n)));
    this.basic = this.totals.map((_, row) => costs.length + row);
    this.isBasic = this.to.map((_, variable) => variable >= costs.length);
    this.atTop = this.to.map(() => false);
    this.work = OPERATION_WORK * (2 * upper.length ** 2 + rows.length + 2 * this.to.length);
  }

  /** The optimal counts times the determinant, by variable. Null when there are none; undefined at a limit. */
  optimise(budget: Budget, workStop: number): bigint[] | null | undefined {
    for (let pivots = 0; !budget.over(workStop); pivots++) {
      budget.spend(this.work);
      const counts = this.counts();
      let [leaving, worst] = [-1, 0n];
      for (const [position, variable] of this.basic.entries()) {
        const short = this.from[variable] * this.determinant - counts[variable];
        const excess = short > 0n ? short : counts[variable] - this.to[variable] * this.determinant;
        const preferred =
          pivots < 5 * this.basic.length ? excess > worst : leaving < 0 || variable < this.basic[leaving];
        if (excess > 0n && preferred) [leaving, worst] = [position, excess];
      }
      if (leaving < 0) return counts;
      const variable = this.basic[leaving];
      if (!this.pivot(leaving, counts[variable] > this.to[variable] * this.determinant)) return null;
    }
    return undefined;
  }

  private counts(): bigint[] {
    const totals = [...this.totals];
    const counts = this.entries.map((entries, variable) => {
      if (this.isBasic[variable]) return 0n;
      if (this.reduced[variable] !== 0n) this.atTop[variable] = this.reduced[variable] < 0n;
      const count = (this.atTop[variable] ? this.to : this.from)[variable];
      if (count !== 0n) for (const [row, amount] of entries) totals[row] -= amount * count;
      return count * this.determinant;
    });
    for (const [position, line] of this.inverse.entries()) {
      counts[this.basic[position]] = line.reduce((sum, entry, row) => sum + entry * totals[row], 0n);
    }
    return counts;
  }

  private along(line: readonly bigint[], variable: number): bigint {
    return this.entries[variable].reduce((sum, [row, amount]) => sum + line[row] * amount, 0n);
  }

  /** The variable at `position` leaves at the top of its range or the bottom. False when nothing can enter. */
  private pivot(position: number, toTop: boolean): boolean {
    const { reduced, inverse, determinant } = this;
    const line = inverse[position];
    const rates = reduced.map((_, variable) => this.along(line, variable));
    const size = (value: bigint): bigint => (value < 0n ? -value : value);
    let entering = -1;
    rates.forEach((rate, variable) => {
      if (rate === 0n || this.isBasic[variable] || this.from[variable] === this.to[variable]) return;
      if (rate > 0n !== (toTop !== this.atTop[variable])) return;
      if (entering < 0 || size(reduced[variable] * rates[entering]) < size(reduced[entering] * rate))
        entering = variable;
    });
    if (entering < 0) return false;

    const sign = rates[entering] < 0n ? -1n : 1n;
    const [pivot, step] = [sign * rates[entering], sign * reduced[entering]];
    for (const [variable, rate] of rates.entries())
      reduced[variable] = (reduced[variable] * pivot - step * rate) / determinant;
    for (const [other, own] of inverse.entries()) {
      const multiple = sign * this.along(own, entering);
      inverse[other] = own.map((entry, row) =>
        other === position ? sign * entry : (entry * pivot - multiple * line[row]) / determinant,
      );
    }
    this.determinant = pivot;
    this.isBasic[this.basic[position]] = false;
    this.atTop[this.basic[position]] = toTop;
    this.isBasic[entering] = true;
    this.basic[position] = entering;
    return true;
  }
}

/** A node: the narrowed ranges on the way to it, the last first. */
interface Narrowing {
  readonly column: number;
  readonly from: bigint;
  readonly to: bigint;
  readonly parent: Narrowing | null;
}

/** Null when the work ran out first. */
export function solveExactly(program: Program, request: ExactRequest, budget: Budget): ExactResult | null {
  const { costs, whole, solutions, workStop } = request;
  if (program.lower.some((least, row) => least > program.upper[row])) return { solutions: [], constants: null };
  const simplex = new ExactSimplex(program, costs);
  const ranges = [...simplex.to];
  const found: { total: bigint; numerators: bigint[] }[] = [];
  let constants: Rationals | null = null;
  for (const open: (Narrowing | null)[] = [null]; open.length > 0; ) {
    const node = open.pop() ?? null;
    for (const j of costs.keys()) [simplex.from[j], simplex.to[j]] = [0n, ranges[j]];
    for (let step = node; step; step = step.parent) {
      if (step.from > simplex.from[step.column]) simplex.from[step.column] = step.from;
      if (step.to < simplex.to[step.column]) simplex.to[step.column] = step.to;
    }
    const counts = simplex.optimise(budget, workStop)?.slice(0, costs.length);
    if (!counts && budget.over(workStop)) return null;
    if (!counts) continue;
    const { determinant: denominator, from, to } = simplex;
    constants ??= { numerators: simplex.reduced.slice(costs.length).map((reduced) => -reduced), denominator };
    if (!whole) return { solutions: [{ numerators: counts, denominator }], constants };

    const total = counts.reduce((sum, count, j) => sum + count * costs[j], 0n);
    const isWanted = (): boolean =>
      found.length < solutions || total <= (found[solutions - 1].total - 1n) * denominator;
    let column = counts.findIndex((count) => count % denominator !== 0n);
    if (column < 0 && isWanted()) {
      const solution = { total: total / denominator, numerators: counts.map((count) => count / denominator) };
      if (!found.some(({ numerators }) => numerators.every((count, j) => count === solution.numerators[j]))) {
        found.splice(found.findLastIndex((other) => other.total <= solution.total) + 1, 0, solution);
        found.length = Math.min(found.length, solutions);
      }
      column = counts.findIndex((count, j) => count > from[j] * denominator);
      if (column < 0) column = from.findIndex((least, j) => j < costs.length && least < to[j]);
    }
    if (column < 0 || !isWanted()) continue;
    const below = (counts[column] + denominator - 1n) / denominator - 1n;
    const split = below < from[column] ? from[column] : below;
    open.push(
      { column, from: from[column], to: split, parent: node },
      { column, from: split + 1n, to: to[column], parent: node },
    );
  }
  return { solutions: found.map(({ numerators }) => ({ numerators, denominator: 1n })), constants };
}
