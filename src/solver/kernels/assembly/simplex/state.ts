// AssemblyScript. What the dual simplex method keeps. `../../../linear/simplex.ts` states the method and its terms.
import { Table } from "../tables";

/** Sparse lines of a matrix: the entries of line i are those from `start[i]` up to `start[i + 1]`. */
@unmanaged
export class Matrix {
  start: Table<i32>;
  index: Table<i32>;
  amount: Table<f64>;
}

/** Every entry of `value` that is not zero is listed in `index`. */
@unmanaged
export class Vector {
  value: Table<f64>;
  index: Table<i32>;
  size: i32;

  clear(): void {
    for (let i = 0, value = this.value, index = this.index, size = this.size; i < size; i++) value[index[i]] = 0;
    this.size = 0;
  }

  add(at: i32, amount: f64): void {
    const before = this.value[at];
    if (before === 0) this.index[this.size++] = at;
    const sum = before + amount;
    this.value[at] = sum === 0 ? LISTED_ZERO : sum;
  }
}

/** Keeps an entry that has cancelled from being listed a second time. */
export const LISTED_ZERO: f64 = 1e-100;
/** Absolute: a smaller entry of a solved vector is rounding noise. */
export const ZERO_TOLERANCE: f64 = 1e-11;
/** The `place` of a variable that cannot move. A slot is its own place, and position p is -2 - p. */
export const GONE = -1;

/** The tables that the host reads or writes come first, in the order of `TABLES` there. */
@unmanaged
class Simplex {
  columnStart: Table<i32>;
  columnRow: Table<i32>;
  columnAmount: Table<f64>;
  /** By variable: the true cost; the cost that steers the pivots; and the range at the root. */
  cost: Table<f64>;
  steering: Table<f64>;
  rootRange: Table<f64>;
  /** By row. `signed` is 1 where some amount is negative. */
  total: Table<f64>;
  signed: Table<u8>;
  constants: Table<f64>;
  /** By position: the variable, its count, its range, and the squared length of its line. */
  basic: Table<i32>;
  count: Table<f64>;
  basicRange: Table<f64>;
  weight: Table<f64>;
  /** By variable. */
  committed: Table<f64>;
  range: Table<f64>;
  place: Table<i32>;
  /** By slot: 1 at zero and -1 at the full range. */
  direction: Table<f64>;
  /** By row or position: what the host hands over to be solved, and gets back. */
  exchange: Table<f64>;

  /** By row: the total not yet committed. */
  remaining: Table<f64>;
  /** By slot: the variable, and its reduced cost times its direction. */
  slotVariable: Table<i32>;
  reduced: Table<f64>;
  /** By slot, when `packed` is not zero: that many rows, each as 8 * row, padded with the row after the last. */
  slotRows: Table<u16>;
  /** Scratch, by slot: how fast `reduced` falls in this pivot. It is zero outside `touched`, unless `allTouched`. */
  rate: Table<f64>;
  touched: Table<i32>;
  touchedCount: i32;
  allTouched: bool;
  shortlist: Table<i32>;
  /** With a sparse basis: the positions that may be out of range, and by position whether it is listed. */
  suspects: Table<i32>;
  suspectCount: i32;
  suspected: Table<u8>;

  rows: i32;
  columns: i32;
  /** The columns, a slack for each row, then an artificial variable for each row. */
  variables: i32;
  packed: i32;
  dense: bool;
  single: bool;
  /** No row has been scaled, so slacks move in whole steps. */
  wholeSlacks: bool;
  /** The greatest product, over the columns, of the number of entries and the sum of their magnitudes. */
  heaviest: f64;
  maxBytes: f64;
}

/** All doubles, so that the host can see them as one array, in the order of `FIGURES` there. */
@unmanaged
class Figures {
  /** The steering cost of the present counts, which is the bounding set sum of the present constants. */
  objective: f64;
  committedCost: f64;
  committedMagnitude: f64;
  slots: f64;
  /** Since the counts and constants were last worked out afresh. */
  stalePivots: f64;
  /** The figures above belong to a snapshot. */
  work: f64;
  pivots: f64;
  costTolerance: f64;
  countTolerance: f64;
  pivotTolerance: f64;
  /** Of the last transformation. */
  position: f64;
  sign: f64;
  /** Of the last safe bound: how far rounding can have moved the charge on a column. */
  slop: f64;
}

export const lp = changetype<Simplex>(memory.data(offsetof<Simplex>(), 8));
export const figures = memory.data(offsetof<Figures>(), 8);
export const now = changetype<Figures>(figures);
export const SNAPSHOT_FIGURE_BYTES = offsetof<Figures>("work");

/** The program by rows; a line of the inverse, by row; a solved column, by position; and a vector to be solved. */
export const byRow = changetype<Matrix>(memory.data(offsetof<Matrix>(), 8));
export const line = changetype<Vector>(memory.data(offsetof<Vector>(), 8));
export const column = changetype<Vector>(memory.data(offsetof<Vector>(), 8));
export const given = changetype<Vector>(memory.data(offsetof<Vector>(), 8));

export function addressOf(table: i32): usize {
  return load<usize>(changetype<usize>(lp) + 4 * table);
}

export function slotCount(): i32 {
  return i32(now.slots);
}

/** The sum of `values` over a variable's rows, each times its amount. */
export function chargeOf(variable: i32, values: Table<f64>): f64 {
  const row = lp.columnRow;
  const amount = lp.columnAmount;
  let sum: f64 = 0;
  for (let e = lp.columnStart[variable], end = lp.columnStart[variable + 1]; e < end; e++) {
    sum += amount[e] * values[row[e]];
  }
  return sum;
}

/** The same for a slot. `values` has a zero after its last row. */
export function slotCharge(slot: i32, values: Table<f64>): f64 {
  const width = lp.packed;
  if (width === 0) return chargeOf(lp.slotVariable[slot], values);
  let sum: f64 = 0;
  for (let at = lp.slotRows.at(slot * width), end = at + 2 * width; at < end; at += 2) {
    sum += load<f64>(values.at(0) + load<u16>(at));
  }
  return sum;
}

export function addColumn(target: Vector, variable: i32, multiple: f64): void {
  for (let e = lp.columnStart[variable], end = lp.columnStart[variable + 1]; e < end; e++) {
    target.add(lp.columnRow[e], multiple * lp.columnAmount[e]);
  }
}

export function fillSlot(slot: i32, variable: i32, direction: f64, reduced: f64): void {
  lp.slotVariable[slot] = variable;
  lp.place[variable] = slot;
  lp.direction[slot] = direction;
  lp.reduced[slot] = reduced;
  const width = lp.packed;
  const end = lp.columnStart[variable + 1];
  for (let i = 0, e = lp.columnStart[variable]; i < width; i++, e++) {
    lp.slotRows[slot * width + i] = u16(8 * (e < end ? lp.columnRow[e] : lp.rows));
  }
}

/** The last slot takes the place of the one dropped. */
export function dropSlot(slot: i32): void {
  const last = slotCount() - 1;
  const variable = lp.slotVariable[slot];
  now.slots = f64(last);
  lp.slotVariable[slot] = lp.slotVariable[last];
  lp.direction[slot] = lp.direction[last];
  lp.reduced[slot] = lp.reduced[last];
  for (let i = 0, width = lp.packed; i < width; i++) lp.slotRows[slot * width + i] = lp.slotRows[last * width + i];
  lp.place[lp.slotVariable[last]] = slot;
  lp.place[variable] = GONE;
}

export function makeBasic(position: i32, variable: i32): void {
  lp.basic[position] = variable;
  lp.basicRange[position] = lp.range[variable];
  lp.place[variable] = -2 - position;
}

export function suspect(position: i32): void {
  if (lp.suspected[position]) return;
  lp.suspected[position] = 1;
  lp.suspects[lp.suspectCount++] = position;
}

export function suspectAll(): void {
  if (lp.dense) return;
  for (let position = 0; position < lp.rows; position++) lp.suspects[position] = position;
  memory.fill(lp.suspected.at(0), 1, lp.rows);
  lp.suspectCount = lp.rows;
}

/** Takes `multiple` times the solved column off the basic counts. */
export function lowerCounts(multiple: f64): void {
  const count = lp.count;
  const value = column.value;
  if (lp.dense) {
    subtractMultiple(count, value, multiple);
    return;
  }
  for (let i = 0; i < column.size; i++) {
    const position = column.index[i];
    count[position] = count[position] - multiple * value[position];
    suspect(position);
  }
  now.work += 3 * f64(column.size);
}

/** For tables by row or position. */
export function subtractMultiple(target: Table<f64>, source: Table<f64>, multiple: f64): void {
  const multiples = f64x2.splat(multiple);
  for (let to = target.at(0), from = source.at(0), end = target.at(lp.rows); to < end; to += 16, from += 16) {
    v128.store(to, f64x2.sub(v128.load(to), f64x2.mul(v128.load(from), multiples)));
  }
  now.work += 0.3 * f64(lp.rows);
}
