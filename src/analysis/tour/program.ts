/**
 * The report's extended method, applied to tours: the equations of condition over some of the legs, as a program for the
 * solver's simplex method and search, with further conditions as its cuts. Costs are those left by the reduction.
 */
import type { Budget } from "../../solver/budget.ts";
import type { Cut, Program } from "../../solver/linear/program.ts";
import { upTo } from "../../solver/linear/program.ts";
import { FRACTION_TOLERANCE } from "../../solver/proof/tolerances.ts";
import { type SetCut, separate, type Usage } from "./cuts.ts";
import type { Legs } from "./legs.ts";

/** A cut that remembers its sets, so that it can be stated over other legs. */
export type TourCut = Cut & SetCut;

export class TourProgram {
  readonly program: Program;
  /** The leg of each column. */
  readonly columns: readonly number[];
  private readonly legs: Legs;
  private readonly budget: Budget;
  /** By place: the columns of the legs that start there. */
  private readonly leaving: number[][];

  /** A row for each place if distances are symmetric; otherwise one for leaving it, and later one for entering it. */
  constructor(legs: Legs, columns: readonly number[], budget: Budget) {
    const { n, symmetric, reduced } = legs;
    const totals = new Float64Array(symmetric ? n : 2 * n).fill(symmetric ? 2 : 1);
    const rows = new Int32Array(2 * columns.length);
    this.legs = legs;
    this.columns = columns;
    this.budget = budget;
    this.leaving = Array.from({ length: n }, () => []);
    columns.forEach((leg, j) => {
      rows[2 * j] = Math.floor(leg / n);
      rows[2 * j + 1] = (leg % n) + (symmetric ? 0 : n);
      this.leaving[rows[2 * j]].push(j);
    });
    this.program = {
      lower: totals,
      upper: totals,
      costs: Float64Array.from(columns, (leg) => reduced[leg]),
      ranges: new Float64Array(columns.length).fill(1),
      starts: upTo(columns.length + 1).map((j) => 2 * j),
      rows,
      amounts: null,
      rowKeys: upTo(totals.length),
      columnKeys: Float64Array.from(columns),
    };
    budget.spend(150 * columns.length);
  }

  /** The legs that `counts` use. */
  usage(counts: Float64Array): Usage[] {
    const { n } = this.legs;
    const used: Usage[] = [];
    for (let j = 0; j < this.columns.length; j++) {
      if (counts[j] > FRACTION_TOLERANCE) used.push([Math.floor(this.columns[j] / n), this.columns[j] % n, counts[j]]);
    }
    return used;
  }

  violatedCuts(usage: readonly Usage[]): Omit<TourCut, "key">[] {
    return separate(this.legs.n, usage, this.budget).map((cut) => this.stated(cut));
  }

  /** The cut over these legs. */
  stated<C extends SetCut>(cut: C): C & Omit<Cut, "key"> {
    const { n } = this.legs;
    const found: number[] = [];
    const inSet = new Int32Array(n).fill(-1);
    for (const [s, set] of cut.sets.entries()) {
      for (const place of set) inSet[place] = s;
      for (const place of set) for (const j of this.leaving[place]) if (inSet[this.columns[j] % n] === s) found.push(j);
      this.budget.spend((6 * set.length * this.columns.length) / n);
    }
    const [columns, amounts] = [Int32Array.from(found).sort(), new Float64Array(found.length)];
    let size = 0;
    for (const column of columns) {
      if (size === 0 || columns[size - 1] !== column) columns[size++] = column;
      amounts[size - 1]++;
    }
    this.budget.spend(2000 + 30 * found.length);
    return {
      ...cut,
      lower: 0,
      upper: cut.limit,
      columns: columns.subarray(0, size),
      amounts: amounts.subarray(0, size),
    };
  }

  /** The places in order, if the legs with a count of 1 make one round of them all. */
  tourOf(counts: ArrayLike<number>): Int32Array | null {
    const { n, symmetric } = this.legs;
    const onward: number[][] = Array.from({ length: n }, () => []);
    this.columns.forEach((leg, j) => {
      if (counts[j] !== 1) return;
      onward[Math.floor(leg / n)].push(leg % n);
      if (symmetric) onward[leg % n].push(Math.floor(leg / n));
    });
    const visited = new Set([0]);
    for (const place of visited) visited.add(onward[place].find((next) => !visited.has(next)) ?? 0);
    const order = Int32Array.from(visited);
    return order.length === n && onward[order[n - 1]].includes(0) ? order : null;
  }
}

/** Visits every allowed leg with its reduced cost under `constants`, which are those of the rows and then of `cuts`. */
export function priceLegs(
  { n, symmetric, reduced }: Legs,
  { constants, cuts }: { constants: Float64Array; cuts: readonly SetCut[] },
  budget: Budget,
  visit: (leg: number, reduced: number) => void,
): void {
  const first = symmetric ? n : 2 * n;
  const setsAt = Array.from({ length: n }, (): { set: readonly number[]; multiplier: number }[] => []);
  for (const [c, { sets }] of cuts.entries()) {
    const multiplier = constants[first + c];
    if (multiplier !== 0) for (const set of sets) for (const place of set) setsAt[place].push({ set, multiplier });
  }
  const charges = new Float64Array(n);
  for (let from = 0; from < n; from++) {
    charges.set(constants.subarray(first - n, first));
    for (const { set, multiplier } of setsAt[from]) {
      for (const to of set) charges[to] += multiplier;
      budget.spend(2 * set.length);
    }
    for (let to = symmetric ? from + 1 : 0, leg = from * n + to; to < n; to++, leg++) {
      if (reduced[leg] < Infinity) visit(leg, reduced[leg] - (constants[from] + charges[to]));
    }
  }
  budget.spend(15 * n * n);
}
