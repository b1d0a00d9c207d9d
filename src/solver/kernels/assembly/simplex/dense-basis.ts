// AssemblyScript. The report's "compact presentation": the inverse itself, updated in place. A pivot takes the square of
// the rows, but in SIMD from cache, and gives exact steepest-edge weights for nothing. T is f32 or f64.
import { newTable, Table } from "../tables";
import { column, given, line, lp, now, ZERO_TOLERANCE } from "./state";

/** Absolute: a column with no larger entry left depends on those already in the basis. */
const DEPENDENCE_TOLERANCE: f64 = 1e-6;
/** In single precision, noise is this much larger. */
const SINGLE_NOISE: f64 = 1e5;

export let inverse: usize = 0;
let wanted = changetype<Table<i32>>(0);

/** Lines are a multiple of 32 bytes long, and zero past the last row. */
function lineBytes(): usize {
  return (usize(lp.rows << (lp.single ? 2 : 3)) + 31) & ~31;
}

export function inverseBytes(): usize {
  return lp.dense ? lineBytes() * lp.rows : 0;
}

export function layOut(): void {
  inverse = newTable<u8>(i32(inverseBytes())).at(0);
  wanted = newTable<i32>(lp.rows);
}

/** From a basis of artificial variables, brings in the slacks, and then each column at its largest entry. */
export function invert<T>(): void {
  const rows = lp.rows;
  const firstArtificial = lp.columns + rows;
  const basic = lp.basic;
  memory.fill(inverse, 0, inverseBytes());
  for (let position = 0; position < rows; position++) {
    store<T>(inverse + lineBytes() * position + sizeof<T>() * position, 1 as T);
    lp.weight[position] = 1;
    wanted[position] = basic[position];
    basic[position] = -1;
  }
  for (let i = 0; i < rows; i++) if (wanted[i] >= lp.columns) basic[(wanted[i] - lp.columns) % rows] = wanted[i];
  for (let i = 0; i < rows; i++) {
    if (wanted[i] < 0 || wanted[i] >= lp.columns) continue;
    solveColumn<T>(wanted[i]);
    let best = -1;
    let largest = sizeof<T>() === 4 ? 1e3 * DEPENDENCE_TOLERANCE : DEPENDENCE_TOLERANCE;
    for (let position = 0; position < rows; position++) {
      if (basic[position] >= 0 || abs(column.value[position]) <= largest) continue;
      largest = abs(column.value[position]);
      best = position;
    }
    if (best < 0) continue;
    replace<T>(best);
    basic[best] = wanted[i];
  }
  for (let position = 0; position < rows; position++)
    if (basic[position] < 0) basic[position] = firstArtificial + position;
  now.work += f64(rows * (rows + 10));
}

function loadTwo<T>(at: usize): v128 {
  return sizeof<T>() === 4 ? f64x2.promote_low_f32x4(v128.load64_zero(at)) : v128.load(at);
}

export function solveLine<T>(position: i32): void {
  let from = inverse + lineBytes() * position;
  for (let to = line.value.at(0), end = line.value.at(lp.rows); to < end; to += 16, from += 2 * sizeof<T>()) {
    v128.store(to, loadTwo<T>(from));
  }
  now.work += 0.2 * f64(lp.rows);
}

function addInverseColumn<T>(row: i32, multiple: f64): void {
  const stride = lineBytes();
  let from = inverse + sizeof<T>() * row;
  for (let to = column.value.at(0), end = column.value.at(lp.rows); to < end; to += 8, from += stride) {
    store<f64>(to, load<f64>(to) + multiple * f64(load<T>(from)));
  }
  now.work += 0.7 * f64(lp.rows);
}

export function solveColumn<T>(variable: i32): void {
  memory.fill(column.value.at(0), 0, 8 * lp.rows);
  for (let e = lp.columnStart[variable], end = lp.columnStart[variable + 1]; e < end; e++) {
    addInverseColumn<T>(lp.columnRow[e], lp.columnAmount[e]);
  }
}

export function solveRight<T>(): void {
  const rows = lp.rows;
  if (4 * given.size < rows) {
    memory.fill(column.value.at(0), 0, 8 * rows);
    for (let i = 0; i < given.size; i++) addInverseColumn<T>(given.index[i], given.value[given.index[i]]);
  } else {
    for (let position = 0; position < rows; position++) {
      let sums = f64x2.splat(0);
      let from = inverse + lineBytes() * position;
      for (let at = given.value.at(0), end = given.value.at(rows); at < end; at += 16, from += 2 * sizeof<T>()) {
        sums = f64x2.add(sums, f64x2.mul(v128.load(at), loadTwo<T>(from)));
      }
      column.value[position] = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
    }
    now.work += 0.3 * f64(rows * rows);
  }
  given.clear();
}

export function solveLeft<T>(): void {
  memory.fill(line.value.at(0), 0, 8 * lp.rows);
  for (let i = 0; i < given.size; i++) {
    const multiples = f64x2.splat(given.value[given.index[i]]);
    let from = inverse + lineBytes() * given.index[i];
    for (let to = line.value.at(0), end = line.value.at(lp.rows); to < end; to += 16, from += 2 * sizeof<T>()) {
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(loadTwo<T>(from), multiples)));
    }
  }
  now.work += 0.3 * f64(given.size * lp.rows);
  given.clear();
}

function sumOfLanes<T>(lanes: v128): f64 {
  if (sizeof<T>() === 8) return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
  const pairs = f32x4.add(lanes, i64x2.shuffle(lanes, lanes, 1, 0));
  return f64(f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1));
}

/** Takes multiples of `source` off two lines at once, which spares half its loads, and weighs the results. */
function subtractFromTwo<T>(first: i32, second: i32, source: usize, bytes: usize): void {
  const firstMultiples = v128.splat<T>(column.value[first] as T);
  const secondMultiples = v128.splat<T>(column.value[second] as T);
  let firstSquares = v128.splat<T>(0 as T);
  let secondSquares = firstSquares;
  let a = inverse + bytes * first;
  let b = inverse + bytes * second;
  for (let from = source, end = source + bytes; from < end; from += 32, a += 32, b += 32) {
    const low = v128.load(from);
    const high = v128.load(from, 16);
    const aLow = v128.sub<T>(v128.load(a), v128.mul<T>(low, firstMultiples));
    const aHigh = v128.sub<T>(v128.load(a, 16), v128.mul<T>(high, firstMultiples));
    const bLow = v128.sub<T>(v128.load(b), v128.mul<T>(low, secondMultiples));
    const bHigh = v128.sub<T>(v128.load(b, 16), v128.mul<T>(high, secondMultiples));
    v128.store(a, aLow);
    v128.store(a, aHigh, 16);
    v128.store(b, bLow);
    v128.store(b, bHigh, 16);
    firstSquares = v128.add<T>(firstSquares, v128.add<T>(v128.mul<T>(aLow, aLow), v128.mul<T>(aHigh, aHigh)));
    secondSquares = v128.add<T>(secondSquares, v128.add<T>(v128.mul<T>(bLow, bLow), v128.mul<T>(bHigh, bHigh)));
  }
  lp.weight[first] = sumOfLanes<T>(firstSquares);
  lp.weight[second] = sumOfLanes<T>(secondSquares);
}

export function replace<T>(position: i32): void {
  const bytes = lineBytes();
  const source = inverse + bytes * position;
  const pivot = column.value[position];
  const pivots = v128.splat<T>(pivot as T);
  for (let at = source; at < source + bytes; at += 16) v128.store(at, v128.div<T>(v128.load(at), pivots));
  lp.weight[position] = lp.weight[position] / (pivot * pivot);

  const noise = sizeof<T>() === 4 ? SINGLE_NOISE * ZERO_TOLERANCE : ZERO_TOLERANCE;
  const changed = column.index;
  let size = 0;
  for (let other = 0, rows = lp.rows, value = column.value; other < rows; other++) {
    changed[size] = other;
    size += i32(abs(value[other]) >= noise) & i32(other !== position);
  }
  // A line that is its own partner is worked out twice from the same entries, to the same result.
  for (let i = 0; i < size; i += 2) subtractFromTwo<T>(changed[i], changed[min(i + 1, size - 1)], source, bytes);
  now.work += f64(lp.rows) + f64(size + 1) * (4 + f64(bytes) * (inverseBytes() > 700_000 ? 0.022 : 0.017));
}
