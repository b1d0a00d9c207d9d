// AssemblyScript. Shortest augmenting paths over a dense matrix. `../../network/dense.ts` states the method.

let rows = 0;
let columns = 0;
/** Bytes in a table by column, padded with closed columns to whole blocks. */
let lineBytes: usize = 0;
const BLOCK_BYTES: usize = 64;

/** The host's tables: doubles by cell, by row and by column. */
export let costs: usize = 0;
export let supply: usize = 0;
export let room: usize = 0;
export let rowConstant: usize = 0;
export let columnConstant: usize = 0;
/** Cells with a flow, each in the list of its column. Unused records have none. */
export let arcs: usize = 0;
export let arcCount = 0;

@unmanaged
class Arc {
  flow: f64 = 0;
  row: i32 = 0;
  column: i32 = 0;
  next: usize = 0;
}
const ARC_BYTES: usize = 24;
let arcLimit = 0;
let spareArc: usize = 0;
let firstArc: usize = 0;
/** The columns that have room. */
let vacant: usize = 0;
let vacantCount = 0;

/** Of the search in hand. By column: the best distance so far; the constant, or -Infinity once the column is settled. */
let distance: usize = 0;
let openConstant: usize = 0;
let settledAt: usize = 0;
let settled: usize = 0;
let settledCount = 0;
/** By row: is it reached? Then the rows that are, in order. */
let isReached: usize = 0;
let reached: usize = 0;
let reachedCount = 0;

@unmanaged
class Reach {
  /** The row's distance less its constant. */
  base: f64 = 0;
  row: i32 = 0;
  /** The flow that the path takes back to get here; none for the source. */
  via: usize = 0;
}
const REACH_BYTES: usize = 16;
let path: usize = 0;
let free: usize = 0;

function take(bytes: usize): usize {
  const start = free;
  free = (free + bytes + BLOCK_BYTES - 1) & ~(BLOCK_BYTES - 1);
  return start;
}

export function beginPaths(rowCount: i32, columnCount: i32): void {
  rows = rowCount;
  columns = columnCount;
  lineBytes = (8 * columns + BLOCK_BYTES - 1) & ~(BLOCK_BYTES - 1);
  arcLimit = 4 * (rows + columns);
  free = 1024;
  costs = take(8 * rows * columns);
  supply = take(8 * rows + BLOCK_BYTES);
  rowConstant = take(8 * rows);
  room = take(lineBytes);
  columnConstant = take(lineBytes);
  distance = take(lineBytes);
  openConstant = take(lineBytes);
  settledAt = take(lineBytes);
  settled = take(4 * columns);
  vacant = take(4 * columns);
  firstArc = take(4 * columns);
  isReached = take(rows);
  reached = take(REACH_BYTES * rows);
  path = take(4 * rows);
  arcs = take(ARC_BYTES * arcLimit);
  const missing = i32((free + 0xffff) >> 16) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  memory.fill(supply, 0, arcs - supply);
  arcCount = 0;
  spareArc = 0;
}

/** Turns scores into costs, in place. */
export function scaleCosts(factor: f64, offset: f64, whole: bool): void {
  for (let at = costs; at < supply; at += 16) {
    const scaled = f64x2.mul(v128.load(at), f64x2.splat(factor));
    v128.store(at, f64x2.sub(whole ? f64x2.nearest(scaled) : scaled, f64x2.splat(offset)));
  }
}

function costLine(row: i32): usize {
  return costs + 8 * usize(row * columns);
}

/** The extreme transformation on the columns. */
function reduceColumns(): void {
  fillLine(columnConstant, Infinity);
  for (let row = 0; row < rows; row++) {
    if (load<f64>(supply + 8 * row) === 0) continue;
    const line = costLine(row);
    for (let at: usize = 0; at < lineBytes; at += 16) {
      v128.store(columnConstant + at, f64x2.pmin(v128.load(columnConstant + at), v128.load(line + at)));
    }
  }
}

function fillLine(table: usize, value: f64): void {
  for (let at = table; at < table + lineBytes; at += 16) v128.store(at, f64x2.splat(value));
}

function relaxTwo(line: usize, constants: usize, distances: usize, base: v128): v128 {
  const two = f64x2.pmin(v128.load(distances), f64x2.add(f64x2.sub(v128.load(line), v128.load(constants)), base));
  v128.store(distances, two);
  return two;
}

function lesserLane(two: v128): f64 {
  return min(f64x2.extract_lane(two, 0), f64x2.extract_lane(two, 1));
}

/** Extends the search by a row's cells, and returns the least distance of an open column. A NaN cost changes nothing. */
function reach(row: i32, at: f64, via: usize): f64 {
  const entry = changetype<Reach>(reached + REACH_BYTES * reachedCount++);
  entry.base = at - load<f64>(rowConstant + 8 * row);
  entry.row = row;
  entry.via = via;
  store<u8>(isReached + row, 1);
  const base = f64x2.splat(entry.base);
  let even = f64x2.splat(Infinity);
  let odd = even;
  let line = costLine(row);
  let constants = openConstant;
  for (let to = distance, end = distance + lineBytes; to < end; to += 64, line += 64, constants += 64) {
    const a = relaxTwo(line, constants, to, base);
    const b = relaxTwo(line + 16, constants + 16, to + 16, base);
    const c = relaxTwo(line + 32, constants + 32, to + 32, base);
    const d = relaxTwo(line + 48, constants + 48, to + 48, base);
    even = f64x2.pmin(even, f64x2.pmin(a, b));
    odd = f64x2.pmin(odd, f64x2.pmin(c, d));
  }
  return lesserLane(f64x2.pmin(even, odd));
}

function leastDistance(): f64 {
  let least = f64x2.splat(Infinity);
  for (let at = distance, end = distance + lineBytes; at < end; at += 64) {
    const a = f64x2.pmin(v128.load(at), v128.load(at, 16));
    least = f64x2.pmin(least, f64x2.pmin(a, f64x2.pmin(v128.load(at, 32), v128.load(at, 48))));
  }
  return lesserLane(least);
}

/** Of the columns at distance `least`, one with room if there is one, which ends the search; otherwise the first. */
function columnAt(least: f64): i32 {
  for (let i = 0; i < vacantCount; i++) {
    const column = load<i32>(vacant + 4 * i);
    if (load<f64>(distance + 8 * column) === least) return column;
  }
  const wanted = f64x2.splat(least);
  let at = distance;
  for (; ; at += 64) {
    const a = f64x2.pmin(v128.load(at), v128.load(at, 16));
    if (v128.any_true(f64x2.eq(wanted, f64x2.pmin(a, f64x2.pmin(v128.load(at, 32), v128.load(at, 48)))))) break;
  }
  while (load<f64>(at) !== least) at += 8;
  return i32(at - distance) >> 3;
}

/** Dijkstra's search from a row to the nearest column with room; -1 when there is none. */
function search(source: i32): i32 {
  fillLine(distance, Infinity);
  settledCount = 0;
  reachedCount = 0;
  for (let least = reach(source, 0, 0); least < Infinity; ) {
    const column = columnAt(least);
    const at = least;
    store<f64>(settledAt + 8 * column, at);
    if (load<f64>(room + 8 * column) > 0) return column;
    store<i32>(settled + 4 * settledCount++, column);
    store<f64>(distance + 8 * column, Infinity);
    store<f64>(openConstant + 8 * column, -Infinity);
    const before = reachedCount;
    for (let arc = load<usize>(firstArc + 4 * column); arc !== 0; arc = changetype<Arc>(arc).next) {
      if (!load<u8>(isReached + changetype<Arc>(arc).row)) least = reach(changetype<Arc>(arc).row, at, arc);
    }
    if (reachedCount === before) least = leastDistance();
  }
  return -1;
}

function reachAt(index: i32): Reach {
  return changetype<Reach>(reached + REACH_BYTES * index);
}

/** The first row that gave a column its distance. Finding it again costs less than noting it for every column. */
function predecessor(column: i32): Reach {
  const at = load<f64>(settledAt + 8 * column);
  const constant = load<f64>(columnConstant + 8 * column);
  let index = 0;
  while (load<f64>(costLine(reachAt(index).row) + 8 * column) - constant + reachAt(index).base !== at) index++;
  return reachAt(index);
}

/** A cell whose flow falls to zero leaves its column's list. */
function addFlow(row: i32, column: i32, amount: f64): void {
  let link = firstArc + 4 * column;
  while (load<usize>(link) !== 0 && changetype<Arc>(load<usize>(link)).row !== row) {
    link = load<usize>(link) + offsetof<Arc>("next");
  }
  let arc = changetype<Arc>(load<usize>(link));
  if (load<usize>(link) === 0) {
    arc = changetype<Arc>(spareArc !== 0 ? spareArc : arcs + ARC_BYTES * arcCount++);
    if (spareArc !== 0) spareArc = arc.next;
    arc.flow = 0;
    arc.row = row;
    arc.column = column;
    arc.next = 0;
    store<usize>(link, changetype<usize>(arc));
  }
  arc.flow += amount;
  if (arc.flow > 0) return;
  store<usize>(link, arc.next);
  arc.next = spareArc;
  spareArc = changetype<usize>(arc);
}

function augment(source: i32, sink: i32): void {
  let amount = min(load<f64>(supply + 8 * source), load<f64>(room + 8 * sink));
  let length = 0;
  for (let entry = predecessor(sink); ; entry = predecessor(changetype<Arc>(entry.via).column)) {
    store<usize>(path + 4 * length++, changetype<usize>(entry));
    if (entry.via === 0) break;
    amount = min(amount, changetype<Arc>(entry.via).flow);
  }
  for (let step = 0, column = sink; step < length; step++) {
    const entry = changetype<Reach>(load<usize>(path + 4 * step));
    addFlow(entry.row, column, amount);
    if (entry.via === 0) break;
    column = changetype<Arc>(entry.via).column;
    addFlow(entry.row, column, -amount);
  }
  store<f64>(supply + 8 * source, load<f64>(supply + 8 * source) - amount);
  store<f64>(room + 8 * sink, load<f64>(room + 8 * sink) - amount);
  if (load<f64>(room + 8 * sink) > 0) return;
  let i = 0;
  while (load<i32>(vacant + 4 * i) !== sink) i++;
  store<i32>(vacant + 4 * i, load<i32>(vacant + 4 * --vacantCount));
}

/** Moves the constants so that the shortest paths of up to `length` consist of zeros. */
function transformTree(length: f64): void {
  for (let index = 0; index < reachedCount; index++) {
    store<f64>(rowConstant + 8 * reachAt(index).row, length - reachAt(index).base);
    store<u8>(isReached + reachAt(index).row, 0);
  }
  for (let i = 0; i < settledCount; i++) {
    const at = 8 * load<i32>(settled + 4 * i);
    const constant = load<f64>(columnConstant + at) - (length - load<f64>(settledAt + at));
    store<f64>(columnConstant + at, constant);
    store<f64>(openConstant + at, constant);
  }
}

/** With `balanced`, every column will be filled, so its constant may start anywhere. */
export function startPaths(balanced: bool): void {
  if (balanced) reduceColumns();
  fillLine(openConstant, -Infinity);
  vacantCount = 0;
  for (let column = 0; column < columns; column++) {
    if (load<f64>(columnConstant + 8 * column) === Infinity) store<f64>(columnConstant + 8 * column, 0);
    if (load<f64>(room + 8 * column) === 0) continue;
    store<f64>(openConstant + 8 * column, load<f64>(columnConstant + 8 * column));
    store<i32>(vacant + 4 * vacantCount++, column);
  }
}

/** Sends what one path can carry from a row. Returns the rows and columns visited, or -1 when it cannot go on. */
export function sendFrom(source: i32): i32 {
  const sink = arcCount + rows <= arcLimit ? search(source) : -1;
  if (sink < 0) return -1;
  augment(source, sink);
  transformTree(load<f64>(settledAt + 8 * sink));
  return max(reachedCount, settledCount);
}
