// AssemblyScript. A dense matrix of costs, by row, and the passes over it. NaN forbids a cell, and changes no minimum.
import { BLOCK_BYTES, clearTables, newTable, Table } from "../tables";

export let rows = 0;
export let columns = 0;
/** There is room for one more row. */
export let costs = changetype<Table<f64>>(0);
/** Bytes in a table of doubles by column, padded to whole blocks. */
export let lineBytes: usize = 0;
/** The padding has -Infinity, which closes those columns. */
export let columnConstant = costs;
export let rowConstant = costs;
export let columnLeast = costs;
let rowWeight = costs;
let columnWeight = costs;
/** The rows are long, and every column weighs 1. */
let isUnweighted = false;
const LONG_ROW = 32;
let isIntegral = false;
/** Inspection keeps `columnLeast` for every row. */
let hasLeasts = true;

/** Doubles for the host. `../../pairs.ts` lists them. */
export const figures = memory.data(8 * 12, 8);
const own = changetype<Table<f64>>(figures);
const LEAST = 0;
const GREATEST = 1;
const SUM = 2;
const MASS = 3;
const FRACTIONAL = 4;
const FORBIDS = 5;
const ADDRESSES = 6;

export function fillLine(table: Table<f64>, value: f64): void {
  const lanes = f64x2.splat(value);
  for (let at = table.at(0), end = at + lineBytes; at < end; at += 16) v128.store(at, lanes);
}

/** Frees every table. Returns the address of the costs, for the host to fill. Every member weighs 1 until it says otherwise. */
export function beginMatrix(rowCount: i32, columnCount: i32): usize {
  clearTables();
  rows = rowCount;
  columns = columnCount;
  foretell(false, false);
  lineBytes = (usize(8 * columns) + BLOCK_BYTES - 1) & ~(BLOCK_BYTES - 1);
  costs = newTable<f64>((rows + 1) * columns);
  rowConstant = newTable<f64>(max(rows, columns));
  rowWeight = newTable<f64>(rows);
  columnConstant = newTable<f64>(columns);
  columnWeight = newTable<f64>(columns);
  columnLeast = newTable<f64>(columns);
  for (let row = 0; row < rows; row++) rowWeight[row] = 1;
  fillLine(columnWeight, 1);
  fillLine(columnConstant, -Infinity);
  own[ADDRESSES] = f64(rowConstant.at(0));
  own[ADDRESSES + 1] = f64(columnConstant.at(0));
  own[ADDRESSES + 2] = f64(rowWeight.at(0));
  own[ADDRESSES + 3] = f64(columnWeight.at(0));
  return costs.at(0);
}

function sumOf(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function leastOf(lanes: v128): f64 {
  return min(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
}

/** The figures of a row that forbids nothing, among columns that all weigh 1. False, with nothing changed, for another. */
function inspectFullRow(row: i32, sign: f64): bool {
  const line = costs.at(row * columns);
  const blocks = usize(8 * (columns & ~7));
  let sums = f64x2.splat(0);
  let lows = f64x2.splat(Infinity);
  let highs = f64x2.splat(-Infinity);
  for (let at = line, end = line + blocks; at < end; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    sums = f64x2.add(sums, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
    lows = f64x2.pmin(lows, f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d)));
    highs = f64x2.pmax(highs, f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)));
  }
  let sum = sumOf(sums);
  let low = leastOf(lows);
  let high = -leastOf(f64x2.neg(highs));
  for (let column = columns & ~7; column < columns; column++) {
    const score = costs[row * columns + column];
    sum += score;
    low = min(low, score);
    high = max(high, score);
  }
  if (!(abs(sum) < Infinity)) return false;
  own[SUM] = own[SUM] + rowWeight[row] * sign * sum;
  own[MASS] = own[MASS] + rowWeight[row] * f64(columns);
  own[LEAST] = min(own[LEAST], sign < 0 ? -high : low);
  own[GREATEST] = max(own[GREATEST], sign < 0 ? -low : high);
  if (sign < 0) negate(line);
  if (!isIntegral && own[FRACTIONAL] === 0 && hasFraction(line)) own[FRACTIONAL] = 1;
  if (hasLeasts) lowerLeasts(line);
  return true;
}

/** Non-zero unless the two costs are whole. */
function fractionLanes(at: usize): v128 {
  const lanes = v128.load(at);
  return v128.xor(f64x2.floor(lanes), lanes);
}

/** Of a long row. Its last four costs may overlap those before. */
function hasFraction(line: usize): bool {
  const last = line + usize(8 * (columns - 4));
  let found = v128.or(fractionLanes(last), fractionLanes(last + 16));
  for (let at = line; at < last; at += 32) found = v128.or(found, v128.or(fractionLanes(at), fractionLanes(at + 16)));
  return v128.any_true(found);
}

function negate(line: usize): void {
  const end = line + usize(8 * (columns & ~1));
  for (let at = line; at < end; at += 16) v128.store(at, f64x2.neg(v128.load(at)));
  if (columns & 1) store<f64>(end, -load<f64>(end));
}

/** It runs into the padding, which nothing reads. */
function lowerLeasts(line: usize): void {
  for (let from = line, at = columnLeast.at(0), end = at + lineBytes; at < end; at += 32, from += 32) {
    v128.store(at, f64x2.pmin(v128.load(at), v128.load(from)));
    v128.store(at, f64x2.pmin(v128.load(at, 16), v128.load(from, 16)), 16);
  }
}

/** What the host knows of the matrix that it has begun: that its costs are whole, and that no fresh solve is planned. */
export function foretell(integral: bool, resumed: bool): void {
  isIntegral = integral;
  hasLeasts = !resumed;
}

/** Makes sure of `columnLeast`. */
export function findLeasts(): void {
  for (let row = 0; !hasLeasts && row < rows; row++) lowerLeasts(costs.at(row * columns));
  hasLeasts = true;
}

/** Multiplies rows by `sign`, and adds them to the figures. Row 0 starts those afresh. */
export function inspectRows(from: i32, to: i32, sign: f64): void {
  if (from === 0) {
    memory.fill(figures, 0, 8 * ADDRESSES);
    own[LEAST] = Infinity;
    own[GREATEST] = -Infinity;
    fillLine(columnLeast, Infinity);
    isUnweighted = columns >= LONG_ROW;
    for (let column = 0; isUnweighted && column < columns; column++) isUnweighted = columnWeight[column] === 1;
  }
  const factor = f64x2.splat(sign);
  const pairs = usize(8 * (columns & ~1));
  const leasts = columnLeast.at(0);
  const weights = columnWeight.at(0);
  let greatest = f64x2.splat(own[GREATEST]);
  let fractional = f64x2.splat(0);
  let allowed = i64x2.splat(-1);
  for (let row = from; row < to; row++) {
    if (isUnweighted && inspectFullRow(row, sign)) continue;
    const line = costs.at(row * columns);
    let sum = f64x2.splat(0);
    let mass = sum;
    for (let at: usize = 0; at < usize(8 * columns); at += 16) {
      const isPair = at < pairs;
      const lanes = f64x2.mul(isPair ? v128.load(line + at) : v128.load64_splat(line + at), factor);
      const isAllowed = f64x2.eq(lanes, lanes);
      const weight = v128.and(isPair ? v128.load(weights + at) : v128.load64_zero(weights + at), isAllowed);
      if (sign < 0 && isPair) v128.store(line + at, lanes);
      else if (sign < 0) v128.store64_lane(line + at, lanes, 0);
      v128.store(leasts + at, f64x2.pmin(v128.load(leasts + at), lanes));
      greatest = f64x2.pmax(greatest, lanes);
      fractional = v128.or(fractional, f64x2.lt(f64x2.floor(lanes), lanes));
      allowed = v128.and(allowed, isAllowed);
      sum = f64x2.add(sum, f64x2.mul(v128.and(lanes, isAllowed), weight));
      mass = f64x2.add(mass, weight);
    }
    own[SUM] = own[SUM] + rowWeight[row] * sumOf(sum);
    own[MASS] = own[MASS] + rowWeight[row] * sumOf(mass);
  }
  own[GREATEST] = max(own[GREATEST], -leastOf(f64x2.neg(greatest)));
  if (v128.any_true(fractional)) own[FRACTIONAL] = 1;
  if (!i64x2.all_true(allowed)) own[FORBIDS] = 1;
  if (to < rows) return;
  let least = own[LEAST];
  for (let column = 0; column < columns; column++) least = min(least, columnLeast[column]);
  own[LEAST] = least;
}

/** Multiplies every cost, and rounds it if `whole`. The rows must then be inspected again. */
export function scaleMatrix(factor: f64, whole: bool): void {
  for (let at = costs.at(0), end = costs.at(rows * columns); at < end; at += 16) {
    const scaled = f64x2.mul(v128.load(at), f64x2.splat(factor));
    v128.store(at, whole ? f64x2.nearest(scaled) : scaled);
  }
}

export function reducedLanes(line: usize, constants: usize, at: usize): v128 {
  return f64x2.sub(v128.load(line + at), v128.load(constants + at));
}

/** Lowers each column's constant until none of its cells is negative under the rows' constants. */
export function priceColumns(): void {
  const constants = columnConstant.at(0);
  for (let row = 0; row < rows; row++) {
    const line = costs.at(row * columns);
    const own = f64x2.splat(rowConstant[row]);
    for (let at: usize = 0; at < lineBytes; at += 16)
      v128.store(constants + at, f64x2.pmin(v128.load(constants + at), f64x2.sub(v128.load(line + at), own)));
  }
}

/** Sets each row's constant to the greatest that leaves none of its cells negative, whatever the columns' constants are. */
export function priceRows(): void {
  const constants = columnConstant.at(0);
  for (let row = 0; row < rows; row++) {
    const line = costs.at(row * columns);
    let even = f64x2.splat(Infinity);
    let odd = even;
    for (let at: usize = 0; at < lineBytes; at += 32) {
      even = f64x2.pmin(even, reducedLanes(line, constants, at));
      odd = f64x2.pmin(odd, reducedLanes(line, constants, at + 16));
    }
    rowConstant[row] = leastOf(f64x2.pmin(even, odd));
  }
}
