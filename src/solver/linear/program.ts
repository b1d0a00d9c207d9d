/** A linear program as plain data, and what can be made of one without solving it. */
import { Sum, sumDown } from "../proof/sums.ts";
import { ROUNDING } from "../proof/tolerances.ts";

/**
 * Minimise the sum of cost * count, with 0 <= count <= range for each column and, for each row, the counts of its columns
 * times their amounts totalling from `lower` to `upper`. Limits, ranges and amounts are finite whole numbers.
 */
export interface Program {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly costs: Float64Array;
  readonly ranges: Float64Array;
  /** The entries of column j are those from `starts[j]` up to `starts[j + 1]`. */
  readonly starts: Int32Array;
  /** By entry. `amounts` is null when all are 1. */
  readonly rows: Int32Array;
  readonly amounts: Float64Array | null;
  /** A lasting name for each row and column, so that a basis can be carried from one program to the next. */
  readonly rowKeys: Int32Array;
  readonly columnKeys: Float64Array;
}

/** A row that every whole solution meets: its columns' counts times their amounts total from `lower` to `upper`. */
export interface Cut {
  readonly key: number;
  readonly lower: number;
  readonly upper: number;
  readonly columns: Int32Array;
  readonly amounts: Float64Array;
}

/** The keys of cuts start here, above those of any model's rows. */
export const FIRST_CUT_KEY = 2 ** 30;

/** The entries of row i are those from `starts[i]` up to `starts[i + 1]`. */
export interface RowView {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly amounts: Float64Array | null;
}

export function byRows({ upper, starts: columnStarts, rows, amounts: given }: Program): RowView {
  const next = new Int32Array(upper.length + 2);
  for (let e = 0; e < rows.length; e++) next[rows[e] + 2]++;
  for (let row = 2; row < next.length; row++) next[row] += next[row - 1];
  const columns = new Int32Array(rows.length);
  const amounts = given && new Float64Array(rows.length);
  for (let j = 0, e = 0; e < rows.length; j++) {
    for (const end = columnStarts[j + 1]; e < end; e++) {
      const at = next[rows[e] + 1]++;
      columns[at] = j;
      if (amounts && given) amounts[at] = given[e];
    }
  }
  return { starts: next.subarray(0, upper.length + 1), columns, amounts };
}

/** The sum of `values` over a column's rows, each times its amount. */
export function chargeOf({ starts, rows, amounts }: Program, column: number, values: Float64Array): number {
  let sum = 0;
  const end = starts[column + 1];
  if (amounts) for (let e = starts[column]; e < end; e++) sum += amounts[e] * values[rows[e]];
  else for (let e = starts[column]; e < end; e++) sum += values[rows[e]];
  return sum;
}

/** A column's cost less its charge, never rounded up; exact if no step of it has to be rounded. */
export function reducedCost(
  { starts, rows, amounts, costs }: Program,
  column: number,
  constants: Float64Array,
): number {
  let reduced = costs[column];
  for (let e = starts[column], end = starts[column + 1]; e < end; e++) {
    const charge = amounts ? amounts[e] * constants[rows[e]] : constants[rows[e]];
    reduced = sumDown(reduced, -charge);
    if (amounts && amounts[e] !== 1 && !(Number.isSafeInteger(charge) && Number.isInteger(constants[rows[e]]))) {
      reduced = sumDown(reduced, -ROUNDING * Math.abs(charge));
    }
  }
  return reduced;
}

export function reducedCosts(program: Program, constants: Float64Array): Float64Array {
  const reduced = new Float64Array(program.costs.length);
  for (let j = 0; j < reduced.length; j++) reduced[j] = reducedCost(program, j, constants);
  return reduced;
}

/** The sum of each constant times whichever limit of its row is worse. */
export function boundingSetSum({ lower, upper }: Pick<Program, "lower" | "upper">, constants: Float64Array): Sum {
  const sum = new Sum();
  for (let row = 0; row < upper.length; row++) sum.add(constants[row], constants[row] > 0 ? lower[row] : upper[row]);
  return sum;
}

/** What each row totals. */
export function activities({ upper, starts, rows, amounts }: Program, counts: Float64Array): Float64Array {
  const totals = new Float64Array(upper.length);
  for (let j = 0; j < counts.length; j++) {
    if (counts[j] === 0) continue;
    for (let e = starts[j]; e < starts[j + 1]; e++) totals[rows[e]] += counts[j] * (amounts ? amounts[e] : 1);
  }
  return totals;
}

export function pickFrom(values: ArrayLike<number>, positions: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let i = 0; i < picked.length; i++) picked[i] = values[positions[i]];
  return picked;
}

/** Some rows of a program, and some of its columns. */
export interface Part {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** Cuts parts out of one program. Each takes time in proportion to its own size. */
export class Cutter {
  private readonly program: Program;
  /** By row: its number in the part in hand, counted from 1. */
  private readonly numbers: Int32Array;

  constructor(program: Program) {
    this.program = program;
    this.numbers = new Int32Array(program.upper.length);
  }

  /** Entries in other rows are left out. `costs` is by column of the whole. */
  cut(part: Part, costs: Float64Array = this.program.costs): Program {
    const { program, numbers } = this;
    const { columns } = part;
    const rowKeys = new Int32Array(part.rows.length);
    for (let i = 0; i < rowKeys.length; i++) {
      numbers[part.rows[i]] = i + 1;
      rowKeys[i] = program.rowKeys[part.rows[i]];
    }
    let most = 0;
    for (let c = 0; c < columns.length; c++) most += program.starts[columns[c] + 1] - program.starts[columns[c]];
    const [starts, rows] = [new Int32Array(columns.length + 1), new Int32Array(most)];
    const amounts = program.amounts && new Float64Array(most);
    let size = 0;
    for (let c = 0; c < columns.length; c++) {
      for (let e = program.starts[columns[c]], end = program.starts[columns[c] + 1]; e < end; e++) {
        const number = numbers[program.rows[e]];
        if (number === 0) continue;
        if (amounts && program.amounts) amounts[size] = program.amounts[e];
        rows[size++] = number - 1;
      }
      starts[c + 1] = size;
    }
    for (let i = 0; i < rowKeys.length; i++) numbers[part.rows[i]] = 0;
    return {
      lower: pickFrom(program.lower, part.rows),
      upper: pickFrom(program.upper, part.rows),
      costs: pickFrom(costs, columns),
      ranges: pickFrom(program.ranges, columns),
      starts,
      rows: size === most ? rows : rows.subarray(0, size),
      amounts: amounts?.subarray(0, size) ?? null,
      rowKeys,
      columnKeys: pickFrom(program.columnKeys, columns),
    };
  }
}

/** 0, 1, 2 and so on. */
export function upTo(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}

export function withColumns(program: Program, columns: Int32Array): Program {
  if (columns.length === program.costs.length) return program;
  return new Cutter(program).cut({ rows: upTo(program.upper.length), columns });
}

/** The cuts follow the program's own rows. */
export function withCuts(program: Program, cuts: readonly Cut[]): Program {
  if (cuts.length === 0) return program;
  const [own, count] = [program.upper.length, program.costs.length];
  const starts = new Int32Array(count + 1);
  for (const { columns } of cuts) for (let i = 0; i < columns.length; i++) starts[columns[i] + 1]++;
  for (let j = 0; j < count; j++) starts[j + 1] += starts[j] + program.starts[j + 1] - program.starts[j];
  const [rows, amounts] = [new Int32Array(starts[count]), new Float64Array(starts[count]).fill(1)];
  const next = starts.slice();
  for (let j = 0; j < count; j++) {
    for (let e = program.starts[j]; e < program.starts[j + 1]; e++) {
      if (program.amounts) amounts[next[j]] = program.amounts[e];
      rows[next[j]++] = program.rows[e];
    }
  }
  const [lower, upper] = [new Float64Array(own + cuts.length), new Float64Array(own + cuts.length)];
  const rowKeys = new Int32Array(own + cuts.length);
  lower.set(program.lower);
  upper.set(program.upper);
  rowKeys.set(program.rowKeys);
  cuts.forEach((cut, c) => {
    [lower[own + c], upper[own + c], rowKeys[own + c]] = [cut.lower, cut.upper, cut.key];
    for (let i = 0; i < cut.columns.length; i++) {
      amounts[next[cut.columns[i]]] = cut.amounts[i];
      rows[next[cut.columns[i]]++] = own + c;
    }
  });
  return { ...program, lower, upper, rowKeys, starts, rows, amounts };
}
