// AssemblyScript. The auction over a square matrix: it only finds the columns good constants to start from.
//
// Constants only fall, so a cell's reduced cost only rises. A row therefore keeps a short list of its best cells, with a
// value under which it has no other, and is scanned again only when its second best has passed that value.
import { newTable, Table } from "../tables";
import { columnConstant, columns, costs, leastOf, lineBytes, reducedLanes, rows } from "./matrix";

const LISTED = 24;
const SCALING: f64 = 6;
/** In gaps between a row's best cell and the end of its list: the first epsilon, and the last times the root of the rows. */
const FIRST_EPSILON: f64 = 0.2;
const LAST_EPSILON: f64 = 0.03;
const BIDS_EACH = 30;
/** A phase ends when one row in so many is still bidding. */
const STRAGGLERS = 256;

let listedColumn = changetype<Table<i32>>(0);
let listedCost = changetype<Table<f64>>(0);
let count = listedColumn;
let rest = listedCost;
let work: f64 = 0;
/** Of the last call of `compare`. */
let best: f64 = 0;
let second: f64 = 0;

/** The cells up to the greatest but one of eight minima, over interleaved parts of the row: a dozen or so. */
function list(row: i32): void {
  const line = costs.at(row * columns);
  const constants = columnConstant.at(0);
  let a = f64x2.splat(Infinity);
  let b = a;
  let c = a;
  let d = a;
  for (let at: usize = 0; at < lineBytes; at += 64) {
    a = f64x2.pmin(a, reducedLanes(line, constants, at));
    b = f64x2.pmin(b, reducedLanes(line, constants, at + 16));
    c = f64x2.pmin(c, reducedLanes(line, constants, at + 32));
    d = f64x2.pmin(d, reducedLanes(line, constants, at + 48));
  }
  const highest = f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d));
  const limit = min(leastOf(highest), f64.MAX_VALUE);
  const limits = f64x2.splat(limit);
  const first = row * LISTED;
  let size = 0;
  let beyond = limit;
  for (let at: usize = 0; at < lineBytes; at += 32) {
    const low = f64x2.le(reducedLanes(line, constants, at), limits);
    const high = f64x2.le(reducedLanes(line, constants, at + 16), limits);
    if (!v128.any_true(v128.or(low, high))) continue;
    for (let bits = i64x2.bitmask(low) | (i64x2.bitmask(high) << 2); bits !== 0; bits &= bits - 1) {
      const column = i32(at >> 3) + ctz(bits);
      const cost = costs[row * columns + column];
      let place = first + size;
      if (size < LISTED) size++;
      else {
        // A full list gives up its worst cell, or passes over this one.
        let worst = cost - columnConstant[column];
        for (let i = first; i < first + LISTED; i++) {
          if (listedCost[i] - columnConstant[listedColumn[i]] <= worst) continue;
          worst = listedCost[i] - columnConstant[listedColumn[i]];
          place = i;
        }
        beyond = min(beyond, worst);
        work += 2 * LISTED;
        if (place === first + LISTED) continue;
      }
      listedColumn[place] = column;
      listedCost[place] = cost;
    }
  }
  count[row] = size;
  rest[row] = beyond;
  work += 100 + 0.6 * f64(columns);
}

/** Returns the row's best listed column, or -1. */
function compare(row: i32): i32 {
  let least: f64 = Infinity;
  let next = least;
  let chosen = -1;
  for (let i = row * LISTED, end = i + count[row]; i < end; i++) {
    const value = listedCost[i] - columnConstant[listedColumn[i]];
    const isBest = value < least;
    const loser = select(least, value, isBest);
    next = select(loser, next, loser < next);
    chosen = select(listedColumn[i], chosen, isBest);
    least = select(value, least, isBest);
  }
  best = least;
  second = min(next, rest[row]);
  work += 15 + 2 * f64(count[row]);
  return chosen;
}

/** `holder` is by column. Constants need be no nearer than `nearZero`. Leaves no row with a column, and returns the work. */
export function bid(holder: Table<i32>, whole: bool, nearZero: f64): f64 {
  listedColumn = newTable<i32>(rows * LISTED);
  listedCost = newTable<f64>(rows * LISTED);
  count = newTable<i32>(rows);
  rest = newTable<f64>(rows);
  const queue = newTable<i32>(rows);
  work = 0;
  // The mean of the logarithms, which a few huge costs do not swamp.
  let bits: f64 = 0;
  let spread = 0;
  for (let row = 0; row < rows; row++) {
    list(row);
    compare(row);
    if (!(rest[row] > best && rest[row] < f64.MAX_VALUE)) continue;
    bits += f64(reinterpret<i64>(rest[row] - best));
    spread++;
  }
  if (2 * spread < rows) return work;
  const gap = reinterpret<f64>(i64(bits / f64(spread)));
  const finest = max((LAST_EPSILON * gap) / sqrt(f64(rows)), max(whole ? 0.5 : 0, nearZero / SCALING));
  for (let step = FIRST_EPSILON * gap; step > finest; step /= SCALING) {
    const epsilon = whole ? nearest(step) : step;
    memory.fill(holder.at(0), 255, 4 * columns);
    for (let row = 0; row < rows; row++) queue[row] = row;
    let bidders = rows;
    for (let bids = 0; bidders * STRAGGLERS > rows && bids < BIDS_EACH * rows; ) {
      let outbid = 0;
      for (let i = 0; i < bidders; i++) {
        const row = queue[i];
        let column = compare(row);
        if (best > rest[row]) {
          list(row);
          column = compare(row);
        }
        if (column < 0) continue;
        columnConstant[column] =
          columnConstant[column] - (min(second - best, whole ? nearest(8 * gap) : 8 * gap) + epsilon);
        if (holder[column] >= 0) queue[outbid++] = holder[column];
        holder[column] = row;
      }
      bids += bidders;
      bidders = outbid;
    }
  }
  return work;
}
