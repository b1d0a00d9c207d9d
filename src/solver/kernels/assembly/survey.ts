// AssemblyScript. Weighted sums per member, and the range of the scores, in one pass.
//
// A cell weighs the product of its members' weights. Forbidden cells (NaN) add to neither the sum nor the mass.
import {
  allocate,
  columns,
  dimensions,
  memberOf,
  memberSlots,
  nextLine,
  seekCell,
  seekColumn,
  seekLine,
  split,
  window,
} from "./grid";

/** Per member: weight, sum of weight * score, sum of weight. Then the least, greatest and smallest non-zero score. */
let weights: usize = 0;
let sums: usize = 0;
let masses: usize = 0;
let extremes: usize = 0;
/** Per column; the sums still lack the column's own weight. */
let columnWeight: usize = 0;
let columnSum: usize = 0;
let columnMass: usize = 0;

/** Returns where the host writes the weights, and later reads the rest. */
export function beginSurvey(): usize {
  const bytes = 8 * memberSlots();
  weights = allocate(3 * bytes + 24);
  sums = weights + bytes;
  masses = sums + bytes;
  extremes = masses + bytes;
  memory.fill(sums, 0, 2 * bytes);
  store<f64>(extremes, Infinity);
  store<f64>(extremes, -Infinity, 8);
  store<f64>(extremes, Infinity, 16);
  columnWeight = 0;
  return weights;
}

function weightOver(from: i32, to: i32): f64 {
  let weight: f64 = 1;
  for (let d = from; d < to; d++) weight *= load<f64>(weights + 8 * memberOf(d));
  return weight;
}

function add(at: usize, amount: f64): void {
  store<f64>(at, load<f64>(at) + amount);
}

function credit(from: i32, to: i32, sum: f64, mass: f64): void {
  for (let d = from; d < to; d++) {
    add(sums + 8 * memberOf(d), sum);
    add(masses + 8 * memberOf(d), mass);
  }
}

function widenRange(least: f64, greatest: f64, smallest: f64): void {
  store<f64>(extremes, min(load<f64>(extremes), least));
  store<f64>(extremes, max(load<f64>(extremes, 8), greatest), 8);
  store<f64>(extremes, min(load<f64>(extremes, 16), smallest), 16);
}

export function surveyCell(cell: f64, score: f64): void {
  if (Number.isNaN(score)) return;
  seekCell(cell);
  const weight = weightOver(0, dimensions);
  credit(0, dimensions, weight * score, weight);
  widenRange(score, score, score === 0 ? Infinity : abs(score));
}

function prepareColumns(): void {
  columnWeight = allocate(8 * columns);
  columnSum = allocate(8 * columns);
  columnMass = allocate(8 * columns);
  memory.fill(columnSum, 0, 8 * columns);
  memory.fill(columnMass, 0, 8 * columns);
  for (let column = 0; column < columns; column++) {
    seekColumn(column);
    store<f64>(columnWeight + 8 * column, weightOver(split, dimensions));
  }
}

function loadTwo<T>(at: usize): v128 {
  if (sizeof<T>() === 1) return f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(at)));
  if (sizeof<T>() === 2) return f64x2.convert_low_i32x4_s(v128.load16x4_s(at));
  if (isInteger<T>()) return f64x2.convert_low_i32x4_s(v128.load64_zero(at));
  return sizeof<T>() === 4 ? f64x2.promote_low_f32x4(v128.load64_zero(at)) : v128.load(at);
}

function lane(pair: v128, second: bool): f64 {
  return second ? f64x2.extract_lane(pair, 1) : f64x2.extract_lane(pair, 0);
}

/** Surveys an even number of columns of the line in hand. `scores` is the address of its column 0. */
function surveyPairs<T>(scores: usize, from: i32, to: i32): void {
  const lineWeight = weightOver(0, split);
  const weight = f64x2.splat(lineWeight);
  const zero = f64x2.splat(0);
  const weightTable = columnWeight;
  const sumTable = columnSum;
  const massTable = columnMass;
  let sum = zero;
  let mass = zero;
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  let smallest = isInteger<T>() ? f64x2.splat(1) : least;
  for (let column = from; column < to; column += 2) {
    const raw = loadTwo<T>(scores + column * sizeof<T>());
    const allowed = f64x2.eq(raw, raw);
    const score = isInteger<T>() ? raw : v128.and(raw, allowed);
    const own = v128.load(weightTable + 8 * column);
    sum = f64x2.add(sum, f64x2.mul(score, own));
    mass = f64x2.add(mass, v128.and(own, allowed));
    v128.store(sumTable + 8 * column, f64x2.add(v128.load(sumTable + 8 * column), f64x2.mul(score, weight)));
    v128.store(massTable + 8 * column, f64x2.add(v128.load(massTable + 8 * column), v128.and(weight, allowed)));
    // pmin and pmax keep their first argument when the second is NaN; a zero is turned into one.
    least = f64x2.pmin(least, raw);
    greatest = f64x2.pmax(greatest, raw);
    if (!isInteger<T>()) smallest = f64x2.pmin(smallest, v128.or(f64x2.abs(raw), f64x2.eq(raw, zero)));
  }
  credit(
    0,
    split,
    lineWeight * (lane(sum, false) + lane(sum, true)),
    lineWeight * (lane(mass, false) + lane(mass, true)),
  );
  widenRange(lane(least, false), lane(greatest, false), lane(smallest, false));
  widenRange(lane(least, true), lane(greatest, true), lane(smallest, true));
}

function surveyRun<T>(firstCell: f64, count: i32): void {
  let column = seekLine(firstCell);
  for (let done = 0; done < count; nextLine()) {
    const length = min(count - done, columns - column);
    surveyPairs<T>(window + (done - column) * sizeof<T>(), column, column + (length & ~1));
    done += length;
    column = 0;
    if (length & 1) surveyCell(firstCell + f64(done - 1), f64(load<T>(window + (done - 1) * sizeof<T>())));
  }
}

export function surveyWindow(type: i32, firstCell: f64, count: i32): void {
  if (columnWeight === 0) prepareColumns();
  if (type === 0) surveyRun<u8>(firstCell, count);
  else if (type === 1) surveyRun<i16>(firstCell, count);
  else if (type === 2) surveyRun<i32>(firstCell, count);
  else if (type === 3) surveyRun<f32>(firstCell, count);
  else surveyRun<f64>(firstCell, count);
}

export function endSurvey(): void {
  if (columnWeight === 0) return;
  for (let column = 0; column < columns; column++) {
    seekColumn(column);
    const weight = load<f64>(columnWeight + 8 * column);
    credit(split, dimensions, weight * load<f64>(columnSum + 8 * column), weight * load<f64>(columnMass + 8 * column));
  }
}
