// AssemblyScript. Assignment by shortest augmenting paths over a dense matrix. `../../network/dense.ts` states the method.
// T is the type of the costs and constants: f32, which has twice the lanes, or f64.
import { BLOCK_BYTES, newTable, Table } from "./tables";

let single = false;
let columns = 0;
/** Bytes in a table of T by column, padded with closed columns to whole blocks. */
let lineBytes: usize = 0;
let costs: usize = 0;
let rowConstant: usize = 0;
let columnConstant: usize = 0;
/** By column: its row, or -1. Then the columns that have none. */
let holder = changetype<Table<i32>>(0);
let vacant = holder;
let vacantCount = 0;

/** Of the search in hand. By column: the best distance so far; the constant, or -Infinity once the column is settled. */
let distance: usize = 0;
let openConstant: usize = 0;
/** By step: the row reached, its distance less its constant, and the column settled after it, with that one's distance. */
let stepRow = holder;
let stepBase: usize = 0;
let stepColumn = holder;
let stepDistance: usize = 0;

function get<T>(table: usize, index: i32): T {
  return changetype<Table<T>>(table)[index];
}

function put<T>(table: usize, index: i32, value: T): void {
  store<T>(changetype<Table<T>>(table).at(index), value);
}

function fillLine<T>(table: usize, value: f64): void {
  for (let at = table; at < table + lineBytes; at += 16) v128.store(at, v128.splat<T>(value as T));
}

/** There may be no more rows than columns. The constants of the columns follow those of the rows. */
export function beginPaths(
  rows: i32,
  count: i32,
  isSingle: bool,
  matrix: usize,
  constants: usize,
  holders: usize,
): void {
  single = isSingle;
  columns = count;
  const size = single ? 4 : 8;
  lineBytes = (usize(size * columns) + BLOCK_BYTES - 1) & ~(BLOCK_BYTES - 1);
  costs = matrix;
  rowConstant = constants;
  columnConstant = constants + size * rows;
  holder = changetype<Table<i32>>(holders);
  vacant = newTable<i32>(columns);
  distance = newTable<f64>(columns).at(0);
  openConstant = newTable<f64>(columns).at(0);
  stepRow = newTable<i32>(rows);
  stepBase = newTable<f64>(rows).at(0);
  stepColumn = newTable<i32>(rows);
  stepDistance = newTable<f64>(rows).at(0);
  if (single) openColumns<f32>(rows);
  else openColumns<f64>(rows);
}

/** When every column will be filled, its constant may start anywhere: at its least cost is best. */
function openColumns<T>(rows: i32): void {
  fillLine<T>(distance, Infinity);
  fillLine<T>(openConstant, 0);
  for (let row = 0; rows === columns && row < rows; row++) relaxRow<T>(row, 0 as T);
  fillLine<T>(openConstant, -Infinity);
  for (let column = 0; column < columns; column++) {
    const least = get<T>(distance, column);
    put<T>(columnConstant, column, least === (Infinity as T) ? (0 as T) : least);
    put<T>(openConstant, column, get<T>(columnConstant, column));
    holder[column] = -1;
    vacant[column] = column;
  }
  vacantCount = columns;
}

function relaxLanes<T>(line: usize, constants: usize, distances: usize, base: v128): v128 {
  const lanes = v128.pmin<T>(
    v128.load(distances),
    v128.add<T>(v128.sub<T>(v128.load(line), v128.load(constants)), base),
  );
  v128.store(distances, lanes);
  return lanes;
}

/** Extends the search by a row's cells, and returns the least distance of an open column. A NaN cost changes nothing. */
function relaxRow<T>(row: i32, rowBase: T): T {
  const base = v128.splat<T>(rowBase);
  let even = v128.splat<T>(Infinity as T);
  let odd = even;
  let line = costs + usize(row * columns) * sizeof<T>();
  let constants = openConstant;
  for (let to = distance, end = to + lineBytes; to < end; to += 64, line += 64, constants += 64) {
    const a = relaxLanes<T>(line, constants, to, base);
    const b = relaxLanes<T>(line + 16, constants + 16, to + 16, base);
    const c = relaxLanes<T>(line + 32, constants + 32, to + 32, base);
    const d = relaxLanes<T>(line + 48, constants + 48, to + 48, base);
    even = v128.pmin<T>(even, v128.pmin<T>(a, b));
    odd = v128.pmin<T>(odd, v128.pmin<T>(c, d));
  }
  let least = v128.pmin<T>(even, odd);
  least = v128.pmin<T>(least, i64x2.shuffle(least, least, 1, 0));
  if (sizeof<T>() === 4) least = v128.pmin<T>(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
  return v128.extract_lane<T>(least, 0);
}

/** Of the columns at distance `least`, a vacant one if there is one, which ends the search; otherwise the first. */
function takeColumnAt<T>(least: T): i32 {
  for (let i = 0, list = vacant, distances = distance, count = vacantCount; i < count; i++) {
    const column = list[i];
    if (get<T>(distances, column) !== least) continue;
    list[i] = list[--vacantCount];
    return column;
  }
  const wanted = v128.splat<T>(least);
  let at = distance;
  for (; ; at += 64) {
    const a = v128.pmin<T>(v128.load(at), v128.load(at, 16));
    if (v128.any_true(v128.eq<T>(wanted, v128.pmin<T>(a, v128.pmin<T>(v128.load(at, 32), v128.load(at, 48)))))) break;
  }
  while (load<T>(at) !== least) at += sizeof<T>();
  return i32(at - distance) >> alignof<T>();
}

/** Dijkstra's search from a row to the nearest vacant column. Returns the last step; -1 when there is no path. */
function search<T>(source: i32): i32 {
  fillLine<T>(distance, Infinity);
  put<T>(rowConstant, source, 0 as T);
  let least = 0 as T;
  for (let step = 0, row = source; step < columns; step++) {
    stepRow[step] = row;
    put<T>(stepBase, step, least - get<T>(rowConstant, row));
    least = relaxRow<T>(row, get<T>(stepBase, step));
    if (least === (Infinity as T)) return -1;
    const column = takeColumnAt<T>(least);
    stepColumn[step] = column;
    put<T>(stepDistance, step, least);
    row = holder[column];
    if (row < 0) return step;
    put<T>(distance, column, Infinity as T);
    put<T>(openConstant, column, -Infinity as T);
  }
  return -1;
}

/** The first step whose row gave this step's column its distance. Finding it again costs less than noting it. */
function predecessor<T>(step: i32): i32 {
  const column = stepColumn[step];
  const constant = get<T>(columnConstant, column);
  const wanted = get<T>(stepDistance, step);
  let earlier = 0;
  while (get<T>(costs, stepRow[earlier] * columns + column) - constant + get<T>(stepBase, earlier) !== wanted)
    earlier++;
  return earlier;
}

function augment<T>(source: i32): i32 {
  const last = search<T>(source);
  for (let step = last; step >= 0; step--) {
    const column = stepColumn[step];
    step = predecessor<T>(step);
    holder[column] = stepRow[step];
  }
  // The constants move so that the shortest paths up to this length consist of zeros.
  for (let step = 0; step <= last; step++) {
    const column = stepColumn[step];
    const length = get<T>(stepDistance, last);
    put<T>(rowConstant, stepRow[step], length - get<T>(stepBase, step));
    put<T>(columnConstant, column, get<T>(columnConstant, column) - (length - get<T>(stepDistance, step)));
    put<T>(openConstant, column, get<T>(columnConstant, column));
  }
  return last + 1;
}

/** Assigns one more row. Returns the rows that it scanned; 0 when the row cannot be assigned. */
export function assignRow(source: i32): i32 {
  return single ? augment<f32>(source) : augment<f64>(source);
}
