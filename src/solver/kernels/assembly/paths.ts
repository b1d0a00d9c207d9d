// AssemblyScript. Assignment by shortest augmenting paths over a dense matrix. `../../network/dense.ts` states the method.
import { BLOCK_BYTES, newTable, Table } from "./tables";

const NONE = changetype<Table<f64>>(0);
let columns = 0;
/** Bytes in a table of doubles by column, padded with closed columns to whole blocks. */
let lineBytes: usize = 0;
let costs = NONE;
let rowConstant = NONE;
let columnConstant = NONE;
/** By column: its row, or -1. Then the columns that have none. */
let holder = changetype<Table<i32>>(0);
let vacant = holder;
let vacantCount = 0;

/** Of the search in hand. By column: the best distance so far; the constant, or -Infinity once the column is settled. */
let distance = NONE;
let openConstant = NONE;
/** By step: the row reached, its distance less its constant, and the column settled after it, with that one's distance. */
let stepRow = holder;
let stepBase = NONE;
let stepColumn = holder;
let stepDistance = NONE;

function fillLine(table: Table<f64>, value: f64): void {
  for (let at = table.at(0); at < table.at(0) + lineBytes; at += 16) v128.store(at, f64x2.splat(value));
}

/** The host's tables must have room for vector stores. There may be no more rows than columns. */
export function beginPaths(rows: i32, columnCount: i32, costsAt: usize, constantsAt: usize, holderAt: usize): void {
  columns = columnCount;
  lineBytes = (8 * columns + BLOCK_BYTES - 1) & ~(BLOCK_BYTES - 1);
  costs = changetype<Table<f64>>(costsAt);
  rowConstant = changetype<Table<f64>>(constantsAt);
  columnConstant = changetype<Table<f64>>(rowConstant.at(rows));
  holder = changetype<Table<i32>>(holderAt);
  vacant = newTable<i32>(columns);
  distance = newTable<f64>(columns);
  openConstant = newTable<f64>(columns);
  stepRow = newTable<i32>(rows);
  stepBase = newTable<f64>(rows);
  stepColumn = newTable<i32>(rows);
  stepDistance = newTable<f64>(rows);

  // When every column will be filled, its constant may start anywhere: at its least cost is best.
  fillLine(columnConstant, Infinity);
  for (let row = 0; rows === columns && row < rows; row++) {
    for (let at: usize = 0, line = costs.at(row * columns), to = columnConstant.at(0); at < lineBytes; at += 16) {
      v128.store(to + at, f64x2.pmin(v128.load(to + at), v128.load(line + at)));
    }
  }
  fillLine(openConstant, -Infinity);
  for (let column = 0; column < columns; column++) {
    if (columnConstant[column] === Infinity) columnConstant[column] = 0;
    openConstant[column] = columnConstant[column];
    holder[column] = -1;
    vacant[column] = column;
  }
  vacantCount = columns;
}

function relaxTwo(line: usize, constants: usize, distances: usize, base: v128): v128 {
  const two = f64x2.pmin(v128.load(distances), f64x2.add(f64x2.sub(v128.load(line), v128.load(constants)), base));
  v128.store(distances, two);
  return two;
}

/** Extends the search by a row's cells, and returns the least distance of an open column. A NaN cost changes nothing. */
function relaxRow(row: i32, rowBase: f64): f64 {
  const base = f64x2.splat(rowBase);
  let even = f64x2.splat(Infinity);
  let odd = even;
  let line = costs.at(row * columns);
  let constants = openConstant.at(0);
  for (let to = distance.at(0), end = to + lineBytes; to < end; to += 64, line += 64, constants += 64) {
    const a = relaxTwo(line, constants, to, base);
    const b = relaxTwo(line + 16, constants + 16, to + 16, base);
    const c = relaxTwo(line + 32, constants + 32, to + 32, base);
    const d = relaxTwo(line + 48, constants + 48, to + 48, base);
    even = f64x2.pmin(even, f64x2.pmin(a, b));
    odd = f64x2.pmin(odd, f64x2.pmin(c, d));
  }
  const both = f64x2.pmin(even, odd);
  return min(f64x2.extract_lane(both, 0), f64x2.extract_lane(both, 1));
}

/** Of the columns at distance `least`, a vacant one if there is one, which ends the search; otherwise the first. */
function takeColumnAt(least: f64): i32 {
  for (let i = 0, list = vacant, distances = distance, count = vacantCount; i < count; i++) {
    const column = list[i];
    if (distances[column] !== least) continue;
    list[i] = list[--vacantCount];
    return column;
  }
  const wanted = f64x2.splat(least);
  let at = distance.at(0);
  for (; ; at += 64) {
    const a = f64x2.pmin(v128.load(at), v128.load(at, 16));
    if (v128.any_true(f64x2.eq(wanted, f64x2.pmin(a, f64x2.pmin(v128.load(at, 32), v128.load(at, 48)))))) break;
  }
  while (load<f64>(at) !== least) at += 8;
  return i32(at - distance.at(0)) >> 3;
}

/** Dijkstra's search from a row to the nearest vacant column. Returns the last step; -1 when there is no path. */
function search(source: i32): i32 {
  fillLine(distance, Infinity);
  rowConstant[source] = 0;
  let least: f64 = 0;
  for (let step = 0, row = source; step < columns; step++) {
    stepRow[step] = row;
    stepBase[step] = least - rowConstant[row];
    least = relaxRow(row, stepBase[step]);
    if (least === Infinity) return -1;
    const column = takeColumnAt(least);
    stepColumn[step] = column;
    stepDistance[step] = least;
    row = holder[column];
    if (row < 0) return step;
    distance[column] = Infinity;
    openConstant[column] = -Infinity;
  }
  return -1;
}

/** The first step whose row gave this step's column its distance. Finding it again costs less than noting it. */
function predecessor(step: i32): i32 {
  const column = stepColumn[step];
  let earlier = 0;
  while (
    costs[stepRow[earlier] * columns + column] - columnConstant[column] + stepBase[earlier] !==
    stepDistance[step]
  ) {
    earlier++;
  }
  return earlier;
}

/** Assigns one more row. Returns the rows that it scanned; 0 when the row cannot be assigned. */
export function assignRow(source: i32): i32 {
  const last = search(source);
  for (let step = last; step >= 0; step--) {
    const column = stepColumn[step];
    step = predecessor(step);
    holder[column] = stepRow[step];
  }
  // The constants move so that the shortest paths up to this length consist of zeros.
  for (let step = 0; step <= last; step++) {
    const column = stepColumn[step];
    rowConstant[stepRow[step]] = stepDistance[last] - stepBase[step];
    columnConstant[column] = columnConstant[column] - (stepDistance[last] - stepDistance[step]);
    openConstant[column] = columnConstant[column];
  }
  return last + 1;
}
