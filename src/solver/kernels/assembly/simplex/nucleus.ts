// AssemblyScript. Gaussian elimination of what the singletons leave, with pivots chosen to keep it sparse (Markowitz,
// 1957), among the shortest few rows and columns and subject to a threshold (Suhl and Suhl, 1990).
import { allocate, inUse, newTable, Table, zeroTable } from "../tables";
import { factors, lowerEntries, takePivot, upperEntries } from "./factors";
import { lp, now } from "./state";

/** Relative to the largest entry of its column: a smaller pivot would be unstable. */
const THRESHOLD: f64 = 0.1;
/** Absolute: a column with no larger entry left depends on the others; and a smaller entry has cancelled. */
const DEPENDENCE_TOLERANCE: f64 = 1e-8;
const CANCELLED: f64 = 1e-13;
const LINES_SEARCHED = 4;
/** One elimination that takes more work than this is given up. */
const MAX_WORK: f64 = 2e9;

/** A row, which has no values, or a column. Lines of one length are chained. */
@unmanaged
class Line {
  index: Table<i32>;
  value: Table<f64>;
  size: i32;
  room: i32;
  next: i32;
  previous: i32;

  reserve(size: i32, valued: bool): void {
    if (size <= this.room) return;
    this.room = (size + (size >> 1) + 5) & ~1;
    const index = allocate(usize(this.room) * (valued ? 12 : 4));
    const value = index + 4 * usize(this.room);
    for (let i = 0; i < this.size; i++) store<i32>(index + 4 * i, this.index[i]);
    for (let i = 0; valued && i < this.size; i++) store<f64>(value + 8 * i, this.value[i]);
    this.index = changetype<Table<i32>>(index);
    this.value = changetype<Table<f64>>(value);
  }

  find(index: i32): i32 {
    let at = 0;
    for (const indexes = this.index; indexes[at] !== index; ) at++;
    return at;
  }

  /** For a row. */
  remove(index: i32): void {
    const at = this.find(index);
    this.index[at] = this.index[--this.size];
  }

  largest(): f64 {
    let largest: f64 = 0;
    for (let i = 0; i < this.size; i++) if (abs(this.value[i]) > largest) largest = abs(this.value[i]);
    now.work += f64(this.size);
    return largest;
  }
}

/** The columns by position, then the rows. `heads` has the first column of each length, then the first row. */
let lines: usize = 0;
let heads = changetype<Table<i32>>(0);
/** By row: its multiplier in the step in hand, and the last column that was found to have an entry there. */
let multiplier = changetype<Table<f64>>(0);
let seenIn = heads;
let visit = 0;
let pivotRow = 0;
let pivotPosition = 0;

function lineAt(id: i32): Line {
  return changetype<Line>(lines + usize(id) * offsetof<Line>());
}

function rowAt(row: i32): Line {
  return lineAt(lp.rows + row);
}

function headOf(id: i32): i32 {
  return lineAt(id).size + (id < lp.rows ? 0 : lp.rows + 1);
}

function link(id: i32): void {
  const line = lineAt(id);
  line.next = heads[headOf(id)];
  line.previous = -1;
  if (line.next >= 0) lineAt(line.next).previous = id;
  heads[headOf(id)] = id;
}

function unlink(id: i32): void {
  const line = lineAt(id);
  if (line.previous >= 0) lineAt(line.previous).next = line.next;
  else heads[headOf(id)] = line.next;
  if (line.next >= 0) lineAt(line.next).previous = line.previous;
}

/** False when it takes more memory or work than is allowed. Dependent columns are left without a pivot. */
export function eliminateNucleus(): bool {
  const workStop = now.work + MAX_WORK;
  gather();
  while (choosePivot()) {
    eliminate(pivotRow, pivotPosition);
    // The factors that are made of these entries will take as much again.
    if (now.work > workStop || 2 * f64(inUse()) > lp.maxBytes) return false;
  }
  return true;
}

function gather(): void {
  const rows = lp.rows;
  lines = zeroTable<u8>(2 * rows * i32(offsetof<Line>())).at(0);
  heads = newTable<i32>(2 * rows + 2);
  memory.fill(heads.at(0), 0xff, 8 * rows + 8);
  multiplier = zeroTable<f64>(rows);
  seenIn = zeroTable<i32>(rows);
  visit = 0;
  for (let position = 0; position < rows; position++) {
    const variable = lp.basic[position];
    if (factors.stepOfPosition[position] >= 0 || variable < 0) continue;
    lineAt(position).reserve(lp.columnStart[variable + 1] - lp.columnStart[variable], true);
    for (let e = lp.columnStart[variable]; e < lp.columnStart[variable + 1]; e++) {
      const row = lp.columnRow[e];
      if (factors.stepOfRow[row] < 0) addEntry(row, position, lp.columnAmount[e]);
      else upperEntries.push(row, position, lp.columnAmount[e]);
    }
    link(position);
  }
  for (let row = 0; row < rows; row++) if (factors.stepOfRow[row] < 0) link(rows + row);
  now.work += 6 * f64(rows) + 100 * f64(rows - factors.steps);
}

/** The column must have room. */
function addEntry(row: i32, position: i32, value: f64): void {
  const column = lineAt(position);
  const own = rowAt(row);
  column.index[column.size] = row;
  column.value[column.size++] = value;
  if (own.size === own.room) own.reserve(own.size + 1, false);
  own.index[own.size++] = position;
}

/** The acceptable entry that can fill in least; the first of equals. False when there is none. */
function choosePivot(): bool {
  let least: f64 = Infinity;
  let searched = 0;
  for (let size = 1; size <= lp.rows - factors.steps; size++) {
    const best = f64(size - 1) * f64(size - 1);
    for (let position = heads[size]; position >= 0; position = lineAt(position).next) {
      const column = lineAt(position);
      const smallest = max(THRESHOLD * column.largest(), DEPENDENCE_TOLERANCE);
      for (let i = 0; i < size; i++) {
        const fill = f64(size - 1) * f64(rowAt(column.index[i]).size - 1);
        if (fill >= least || abs(column.value[i]) < smallest) continue;
        least = fill;
        pivotRow = column.index[i];
        pivotPosition = position;
      }
      if (least <= best || (++searched >= LINES_SEARCHED && least < Infinity)) return true;
    }
    for (let id = heads[lp.rows + 1 + size]; id >= 0; id = lineAt(id).next) {
      for (let i = 0; i < size; i++) {
        const column = lineAt(lineAt(id).index[i]);
        const fill = f64(size - 1) * f64(column.size - 1);
        if (fill >= least) continue;
        const smallest = max(THRESHOLD * column.largest(), DEPENDENCE_TOLERANCE);
        if (abs(column.value[column.find(id - lp.rows)]) < smallest) continue;
        least = fill;
        pivotRow = id - lp.rows;
        pivotPosition = lineAt(id).index[i];
      }
      if (least <= best + f64(size - 1) || (++searched >= LINES_SEARCHED && least < Infinity)) return true;
    }
  }
  return least < Infinity;
}

/** Takes an entry out of a column, and returns its value. */
function takeEntry(column: Line, at: i32): f64 {
  const value = column.value[at];
  column.index[at] = column.index[--column.size];
  column.value[at] = column.value[column.size];
  return value;
}

function eliminate(row: i32, position: i32): void {
  const source = lineAt(position);
  const own = rowAt(row);
  unlink(position);
  unlink(lp.rows + row);
  const pivot = takeEntry(source, source.find(row));
  own.remove(position);
  for (let i = 0; i < source.size; i++) {
    const other = source.index[i];
    unlink(lp.rows + other);
    rowAt(other).remove(position);
    multiplier[other] = source.value[i] / pivot;
    lowerEntries.push(factors.steps, other, multiplier[other]);
    now.work += 15 + 0.3 * f64(rowAt(other).size);
  }
  for (let i = 0; i < own.size; i++) {
    const target = own.index[i];
    unlink(target);
    const value = takeEntry(lineAt(target), lineAt(target).find(row));
    upperEntries.push(row, target, value);
    if (source.size > 0) subtractColumn(target, source, value);
    link(target);
  }
  for (let i = 0; i < source.size; i++) {
    multiplier[source.index[i]] = 0;
    link(lp.rows + source.index[i]);
  }
  takePivot(row, position, pivot);
  now.work += 60 + 20 * f64(own.size);
}

function subtractColumn(position: i32, source: Line, multiple: f64): void {
  const target = lineAt(position);
  target.reserve(target.size + source.size, true);
  const index = target.index;
  const value = target.value;
  const multipliers = multiplier;
  const seen = seenIn;
  const mark = ++visit;
  for (let i = target.size - 1; i >= 0; i--) {
    const row = index[i];
    seen[row] = mark;
    value[i] = value[i] - multiple * multipliers[row];
    if (abs(value[i]) >= CANCELLED || multipliers[row] === 0) continue;
    takeEntry(target, i);
    rowAt(row).remove(position);
  }
  for (let i = 0; i < source.size; i++) {
    const row = source.index[i];
    if (seen[row] !== mark) addEntry(row, position, -multiple * multipliers[row]);
  }
  now.work += 1.5 * f64(target.size + source.size);
}
