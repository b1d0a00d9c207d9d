// AssemblyScript. A sparse basis: the factors of `factor.ts`, then one elementary matrix (an *eta*) for each pivot since.
// A solve keeps a bit for each step that may be non-zero and visits only those, so its work follows the size of its
// result rather than the rows.
import { allocate, freeFrom, inUse, newTable, Table, zeroTable } from "../tables";
import { factor } from "./factor";
import { factors } from "./factors";
import { column, given, LISTED_ZERO, line, lp, Matrix, now, Vector, ZERO_TOLERANCE } from "./state";

const MAX_ETAS = 1000;
/** Absolute: no steepest-edge weight is taken to be less. */
const LEAST_WEIGHT: f64 = 1e-4;

/** A solved column, without its entry at `position`. */
@unmanaged
class Eta {
  position: i32;
  size: i32;
  index: Table<i32>;
  value: Table<f64>;
  reciprocal: f64;
}

let etas = changetype<Table<Eta>>(0);
export let etaCount = 0;
/** Counts the factorings, so that a snapshot can tell whether its factors still stand. */
export let generation = 0;
let factorsBegin: usize = 0;
let factorWork: f64 = 0;
/** Spent on the etas since the last factoring. */
let etaWork: f64 = 0;

/** By step: the vector being solved, and its bits. Both are zero between solves. */
let values = changetype<Table<f64>>(0);
let bits = changetype<Table<u64>>(0);
const spare = changetype<Vector>(memory.data(offsetof<Vector>(), 8));

function newMatrix(): Matrix {
  return changetype<Matrix>(newTable<u8>(i32(offsetof<Matrix>())));
}

/** Comes last, since the factors take whatever memory follows. */
export function layOut(): void {
  const rows = lp.rows;
  etas = newTable<Eta>(MAX_ETAS);
  values = zeroTable<f64>(rows);
  bits = zeroTable<u64>((rows + 63) >> 6);
  spare.value = zeroTable<f64>(rows);
  spare.index = newTable<i32>(rows);
  spare.size = 0;
  factors.stepOfRow = newTable<i32>(rows);
  factors.stepOfPosition = newTable<i32>(rows);
  factors.rowOfStep = newTable<i32>(rows);
  factors.positionOfStep = newTable<i32>(rows);
  factors.reciprocal = newTable<f64>(rows);
  factors.lowerColumns = newMatrix();
  factors.lowerRows = newMatrix();
  factors.upperColumns = newMatrix();
  factors.upperRows = newMatrix();
  factorsBegin = inUse();
}

export function invert(): bool {
  const before = now.work;
  freeFrom(factorsBegin);
  etaCount = 0;
  etaWork = 0;
  generation++;
  const factored = factor();
  factorWork = now.work - before;
  return factored;
}

/** The work per pivot is least when the etas have cost as much as the factoring did. */
export function isWorn(): bool {
  return etaCount === MAX_ETAS || etaWork > factorWork || (etaCount > 0 && f64(inUse()) > lp.maxBytes);
}

/** Forgets the etas after the first `count`. */
export function keepEtas(count: i32): void {
  if (count >= etaCount) return;
  freeFrom(changetype<usize>(etas[count]));
  etaWork *= (f64(count) / f64(etaCount)) * (f64(count) / f64(etaCount));
  etaCount = count;
}

/** Solves a triangle in place, going up or down the steps. */
function sweep(matrix: Matrix, ascending: bool): void {
  const start = matrix.start;
  const index = matrix.index;
  const amount = matrix.amount;
  const vector = values;
  const marks = bits;
  const words = (lp.rows + 63) >> 6;
  if (start[lp.rows] === 0) return;
  let work = words;
  for (let turn = 0; turn < words; turn++) {
    const word = ascending ? turn : words - 1 - turn;
    for (let pending = marks[word]; pending !== 0; ) {
      const bit = ascending ? ctz(pending) : 63 - clz(pending);
      const step = (word << 6) + i32(bit);
      const value = vector[step];
      if (abs(value) >= ZERO_TOLERANCE * 1e-3) {
        const end = start[step + 1];
        work += 2 * (end - start[step]);
        for (let e = start[step]; e < end; e++) {
          const other = index[e];
          vector[other] = vector[other] - amount[e] * value;
          marks[other >> 6] = marks[other >> 6] | (u64(1) << u64(other));
        }
      }
      work += 5;
      pending = marks[word] & (ascending ? ~u64(1) << bit : (u64(1) << bit) - 1);
    }
  }
  now.work += f64(work);
}

/** Moves a vector to its steps, and clears it. */
function scatter(source: Vector, stepOf: Table<i32>): void {
  for (let i = 0; i < source.size; i++) {
    const step = stepOf[source.index[i]];
    values[step] = source.value[source.index[i]];
    bits[step >> 6] = bits[step >> 6] | (u64(1) << u64(step));
  }
  source.clear();
}

function divideByPivots(): void {
  for (let word = 0, words = (lp.rows + 63) >> 6; word < words; word++) {
    for (let pending = bits[word]; pending !== 0; pending &= pending - 1) {
      const step = (word << 6) + i32(ctz(pending));
      values[step] = values[step] * factors.reciprocal[step];
    }
  }
}

function collect(target: Vector, indexOf: Table<i32>): void {
  target.clear();
  const words = (lp.rows + 63) >> 6;
  let size = 0;
  for (let word = 0; word < words; word++) {
    for (let pending = bits[word]; pending !== 0; pending &= pending - 1) {
      const step = (word << 6) + i32(ctz(pending));
      const value = values[step];
      values[step] = 0;
      if (abs(value) < ZERO_TOLERANCE * 1e-2) continue;
      target.index[size++] = indexOf[step];
      target.value[indexOf[step]] = value;
    }
    bits[word] = 0;
  }
  target.size = size;
  now.work += 30 + f64(words + 6 * size);
}

function solveInto(target: Vector): void {
  scatter(given, factors.stepOfRow);
  sweep(factors.lowerColumns, true);
  divideByPivots();
  sweep(factors.upperColumns, false);
  collect(target, factors.positionOfStep);
  let work = 1.5 * f64(etaCount);
  for (let t = 0; t < etaCount; t++) {
    const eta = etas[t];
    if (abs(target.value[eta.position]) <= LISTED_ZERO) continue;
    const value = target.value[eta.position] * eta.reciprocal;
    target.value[eta.position] = value;
    if (abs(value) < ZERO_TOLERANCE * 1e-3) continue;
    for (let i = 0, size = eta.size; i < size; i++) target.add(eta.index[i], -eta.value[i] * value);
    work += 1.6 * f64(eta.size);
  }
  etaWork += work;
  now.work += work;
}

export function solveRight(): void {
  solveInto(column);
}

export function solveLeft(): void {
  const vector = given.value;
  let work = 3 * f64(etaCount);
  for (let t = etaCount - 1; t >= 0; t--) {
    const eta = etas[t];
    const index = eta.index;
    const value = eta.value;
    const before = vector[eta.position];
    let sum = before;
    for (let i = 0, size = eta.size; i < size; i++) sum -= value[i] * vector[index[i]];
    work += 0.8 * f64(eta.size);
    if (abs(sum) <= LISTED_ZERO && before === 0) continue;
    if (before === 0) given.index[given.size++] = eta.position;
    vector[eta.position] = sum === 0 ? LISTED_ZERO : sum * eta.reciprocal;
  }
  etaWork += work;
  now.work += work;
  scatter(given, factors.stepOfPosition);
  sweep(factors.upperRows, true);
  divideByPivots();
  sweep(factors.lowerRows, false);
  collect(line, factors.rowOfStep);
}

/** The weights follow Forrest and Goldfarb (1992), which takes one more solve. */
export function replace(position: i32): void {
  let own: f64 = 0;
  for (let i = 0; i < line.size; i++) {
    const value = line.value[line.index[i]];
    own += value * value;
    given.add(line.index[i], value);
  }
  solveInto(spare);

  const room = usize(column.size + 1) & ~1;
  const eta = changetype<Eta>(allocate(offsetof<Eta>() + 12 * room));
  eta.value = changetype<Table<f64>>(changetype<usize>(eta) + offsetof<Eta>());
  eta.index = changetype<Table<i32>>(eta.value.at(i32(room)));
  eta.position = position;
  eta.reciprocal = 1 / column.value[position];
  let size = 0;
  for (let i = 0; i < column.size; i++) {
    const other = column.index[i];
    const value = column.value[other];
    if (other === position || abs(value) < ZERO_TOLERANCE) continue;
    const ratio = value * eta.reciprocal;
    lp.weight[other] = max(LEAST_WEIGHT, lp.weight[other] + ratio * (ratio * own - 2 * spare.value[other]));
    eta.index[size] = other;
    eta.value[size++] = value;
  }
  eta.size = size;
  lp.weight[position] = max(LEAST_WEIGHT, own * eta.reciprocal * eta.reciprocal);
  etas[etaCount++] = eta;
  now.work += 3 * f64(line.size) + 5 * f64(column.size);
}
