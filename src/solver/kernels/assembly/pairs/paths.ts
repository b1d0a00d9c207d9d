// AssemblyScript. Assignment by shortest augmenting paths over a dense matrix. `../../../network/matrix.ts` states the method.
import { newTable, Table } from "../tables";
import { bid } from "./auction";
import {
  columnConstant,
  columnLeast,
  columns,
  costs,
  fillLine,
  findLeasts,
  leastOf,
  lineBytes,
  priceColumns,
  priceRows,
  reducedLanes,
  rowConstant,
  rows,
} from "./matrix";

/** A square matrix from this size goes to the auction first. */
const AUCTION_FROM_ROWS = 200;
/** An earlier assignment that has lost more pairs than this may have had a column changed, and not a row. */
const FEW_LOST = 3;
/** Paths from an earlier assignment are given up after so many scans for each column, about the work of a fresh solve. */
const SCANS_WHEN_RESUMED = 40;

/** By column: its row, or -1. Then the columns that have none. */
let holder = changetype<Table<i32>>(0);
let vacant = holder;
let vacantCount = 0;
/** What it costs to leave a row without a column. At Infinity that is done only where nothing else can be. */
let leaving: f64 = 0;
/** The columns' constants started apart, which holds only if every column is filled. */
let mustFill = false;
let mayBid = false;
let isWhole = false;
/** A cell whose reduced cost is within this may end a path, as if it were a zero. */
let nearZero: f64 = 0;
let scans = 0;
export let rowsLeft = 0;
/** The rows that are yet to have a column: the first `rowsLeft` of these, from the last. */
let waiting = holder;
/**
 * The paths go on from an earlier assignment. The matrix is then made square by rows of zeros, numbered from `rows` up, so
 * that a column which is given up need not return to its first constant.
 */
let isResumed = false;
/** Afresh or so. */
let isBegun = false;

/** Of the search in hand. By column: the best distance so far; the constant, or -Infinity once the column is settled. */
let distance = changetype<Table<f64>>(0);
let openConstant = distance;
/** By step: the row reached, the cost of the path to it, and the column settled after it, with that one's distance. */
let stepRow = holder;
let stepBase = distance;
let stepColumn = holder;
let stepDistance = distance;

/** There may be no more rows than columns, and they must have been inspected. Returns the address of the holders. */
export function beginPaths(leavingCost: f64, whole: bool, tolerance: f64): usize {
  holder = newTable<i32>(columns);
  vacant = newTable<i32>(columns);
  distance = newTable<f64>(columns);
  openConstant = newTable<f64>(columns);
  stepRow = newTable<i32>(columns);
  stepBase = newTable<f64>(columns);
  stepColumn = newTable<i32>(columns);
  stepDistance = newTable<f64>(columns);
  waiting = newTable<i32>(columns);
  leaving = leavingCost;
  isWhole = whole;
  nearZero = tolerance;
  isBegun = false;
  memory.fill(holder.at(0), 255, 4 * columns);
  return holder.at(0);
}

function startAfresh(): void {
  findLeasts();
  isBegun = true;
  scans = 0;
  isResumed = false;
  mustFill = rows === columns && leaving === Infinity;
  for (let column = 0; column < columns; column++) {
    columnConstant[column] = columnLeast[column];
    if (columnLeast[column] === Infinity) mustFill = false;
  }
  mayBid = mustFill && rows >= AUCTION_FROM_ROWS;
  restart();
}

function restart(): void {
  fillLine(openConstant, -Infinity);
  for (let column = 0; column < columns; column++) {
    if (!mustFill) columnConstant[column] = 0;
    openConstant[column] = columnConstant[column];
    holder[column] = -1;
    vacant[column] = column;
  }
  vacantCount = columns;
  for (let row = 0; row < rows; row++) waiting[row] = rows - 1 - row;
  rowsLeft = rows;
}

/** The position of a row's first cost. */
function lineOf(row: i32): i32 {
  return min(row, rows) * columns;
}

/** Is the cell within `tolerance` of its row's least? */
function isZero(row: i32, column: i32, tolerance: f64): bool {
  return costs[lineOf(row) + column] - columnConstant[column] <= rowConstant[row] + tolerance;
}

/** Prices the rows, and counts the pairs that are then no longer zeros. */
function countLost(tolerance: f64): i32 {
  priceRows();
  let lost = 0;
  for (let column = 0; column < columns; column++)
    if (holder[column] >= 0 && !isZero(holder[column], column, tolerance)) lost++;
  return lost;
}

/**
 * In the hope that only the rows or columns of a few pairs have changed, as their own costs then show: parts those pairs, and
 * lifts their columns. No other cell is read, so the caller must check the result. False, with nothing done, if they are many.
 */
function partChanged(tolerance: f64): bool {
  const changed = stepColumn;
  let count = 0;
  for (let column = 0; column < columns; column++) {
    const row = holder[column];
    if (row < 0 || abs(costs[row * columns + column] - columnConstant[column] - rowConstant[row]) <= tolerance)
      continue;
    if (count === FEW_LOST) return false;
    changed[count++] = column;
  }
  for (let i = 0; i < count; i++) holder[changed[i]] = -1;
  for (let i = 0; i < count; i++) {
    const column = changed[i];
    for (let other = 0; other < columns; other++) {
      const row = holder[other];
      if (row >= 0 && costs[row * columns + column] - rowConstant[row] < columnConstant[column])
        columnConstant[column] = costs[row * columns + column] - rowConstant[row];
    }
  }
  return true;
}

/** Lifts the negative cells by their rows or by their columns, whichever loses fewer pairs. Returns the passes made. */
function liftCells(tolerance: f64): i32 {
  const givenRows = stepBase;
  const givenColumns = stepDistance;
  memory.copy(givenRows.at(0), rowConstant.at(0), 8 * rows);
  memory.copy(givenColumns.at(0), columnConstant.at(0), 8 * columns);
  const lost = countLost(tolerance);
  if (lost <= FEW_LOST) return 1;
  memory.copy(rowConstant.at(0), givenRows.at(0), 8 * rows);
  priceColumns();
  if (countLost(tolerance) < lost) return 3;
  memory.copy(columnConstant.at(0), givenColumns.at(0), 8 * columns);
  priceRows();
  return 4;
}

/**
 * After `beginPaths`, with no row to be left out. The host has set the constants, and holders that are distinct. The pairs
 * that are still zeros stay, and the other rows wait. Returns the work.
 */
export function resumePaths(tolerance: f64, hopeful: bool): f64 {
  const passes = hopeful && partChanged(tolerance) ? 0 : liftCells(tolerance);
  fillLine(openConstant, -Infinity);
  vacantCount = scans = 0;
  memory.fill(costs.at(rows * columns), 0, 8 * columns);
  const highest = highestConstant();
  const isPlaced = stepRow;
  memory.fill(isPlaced.at(0), 0, 4 * columns);
  for (let row = rows; row < columns; row++) rowConstant[row] = -highest;
  for (let column = 0, spare = rows; column < columns; column++) {
    let row = holder[column];
    if (row < 0 && spare < columns && isZero(spare, column, tolerance)) row = spare++;
    if (row >= 0 && !isZero(row, column, tolerance)) row = -1;
    holder[column] = row;
    openConstant[column] = columnConstant[column];
    if (row < 0) {
      vacant[vacantCount++] = column;
      continue;
    }
    isPlaced[row] = 1;
    rowConstant[row] = costs[lineOf(row) + column] - columnConstant[column];
  }
  rowsLeft = 0;
  for (let row = columns - 1; row >= 0; row--) if (!isPlaced[row]) waiting[rowsLeft++] = row;
  isBegun = isResumed = mustFill = true;
  mayBid = false;
  return 0.4 * f64(passes) * f64(rows) * f64(columns) + 30 * f64(columns);
}

function highestConstant(): f64 {
  let highest: f64 = -Infinity;
  for (let column = 0; column < columns; column++) highest = max(highest, columnConstant[column]);
  return highest;
}

/** The rows of zeros go, and leave their columns vacant at a constant of zero. */
function dropSpareRows(): void {
  const highest = highestConstant();
  for (let column = 0; column < columns; column++) {
    columnConstant[column] = holder[column] < rows ? columnConstant[column] - highest : 0;
    if (holder[column] >= rows) holder[column] = -1;
  }
  isResumed = false;
}

function relaxLanes(line: usize, constants: usize, distances: usize, at: usize, base: v128): v128 {
  const lanes = f64x2.pmin(v128.load(distances + at), f64x2.add(reducedLanes(line, constants, at), base));
  v128.store(distances + at, lanes);
  return lanes;
}

/** Extends the search by a row's cells, and returns the least distance of an open column. */
function relaxRow(row: i32, rowBase: f64): f64 {
  const base = f64x2.splat(rowBase);
  let even = f64x2.splat(Infinity);
  let odd = even;
  let line = costs.at(lineOf(row));
  let constants = openConstant.at(0);
  for (let to = distance.at(0), end = to + lineBytes; to < end; to += 64, line += 64, constants += 64) {
    even = f64x2.pmin(
      even,
      f64x2.pmin(relaxLanes(line, constants, to, 0, base), relaxLanes(line, constants, to, 16, base)),
    );
    odd = f64x2.pmin(
      odd,
      f64x2.pmin(relaxLanes(line, constants, to, 32, base), relaxLanes(line, constants, to, 48, base)),
    );
  }
  return leastOf(f64x2.pmin(even, odd));
}

function firstAt(least: f64): i32 {
  const wanted = f64x2.splat(least);
  let at = distance.at(0);
  for (; ; at += 64) {
    const a = f64x2.pmin(v128.load(at), v128.load(at, 16));
    if (v128.any_true(f64x2.eq(wanted, f64x2.pmin(a, f64x2.pmin(v128.load(at, 32), v128.load(at, 48)))))) break;
  }
  const bits =
    i64x2.bitmask(f64x2.eq(wanted, v128.load(at))) |
    (i64x2.bitmask(f64x2.eq(wanted, v128.load(at, 16))) << 2) |
    (i64x2.bitmask(f64x2.eq(wanted, v128.load(at, 32))) << 4) |
    (i64x2.bitmask(f64x2.eq(wanted, v128.load(at, 48))) << 6);
  return (i32(at - distance.at(0)) >> 3) + ctz(bits);
}

/** Of the columns at distance `least`, a vacant one if there is one and ties are likely, which ends the search. */
function takeColumnAt(least: f64, mayTie: bool): i32 {
  for (let i = 0; mayTie && i < vacantCount; i++) {
    const column = vacant[i];
    if (holder[column] >= 0) vacant[i--] = vacant[--vacantCount];
    else if (distance[column] <= least + nearZero) return column;
  }
  return firstAt(least);
}

/** The first step whose row gave this step's column its distance. Finding it again costs less than noting it. */
function predecessor(step: i32): i32 {
  const column = stepColumn[step];
  const constant = columnConstant[column];
  const wanted = stepDistance[step];
  let earlier = 0;
  while (costs[lineOf(stepRow[earlier]) + column] - constant + stepBase[earlier] !== wanted) earlier++;
  return earlier;
}

/** Dijkstra's search from a row, to the nearest vacant column or row worth leaving out. False if `mustFill` fails. */
function augment(source: i32): bool {
  fillLine(distance, Infinity);
  rowConstant[source] = 0;
  let length: f64 = 0;
  let cheapest = 0;
  let last = 0;
  let column = -1;
  for (let row = source; ; last++) {
    const base = length - rowConstant[row];
    stepRow[last] = row;
    stepBase[last] = base;
    if (base < stepBase[cheapest]) cheapest = last;
    const least = relaxRow(row, base);
    if (least >= stepBase[cheapest] + leaving) {
      if (leaving < Infinity) length = stepBase[cheapest] + leaving;
      column = -1;
      break;
    }
    column = takeColumnAt(least, isWhole || least === length || nearZero > 0);
    length = least;
    stepColumn[last] = column;
    stepDistance[last] = distance[column];
    row = holder[column];
    if (row < 0) break;
    distance[column] = Infinity;
    openConstant[column] = -Infinity;
  }
  scans += last + 1;
  if (column < 0 && mustFill) return false;

  // A row that is left out gives up the column by which it was reached.
  for (let step = column < 0 ? cheapest - 1 : last; step >= 0; step--) {
    const taken = stepColumn[step];
    step = predecessor(step);
    holder[taken] = stepRow[step];
  }
  // The constants move so that the shortest paths up to this length consist of zeros.
  for (let step = 0; step <= last; step++) {
    rowConstant[stepRow[step]] = length - stepBase[step];
    if (step === last) break;
    const settled = stepColumn[step];
    columnConstant[settled] = columnConstant[settled] - (length - stepDistance[step]);
    openConstant[settled] = columnConstant[settled];
  }
  return true;
}

/** Assigns rows until about `allowance` work is done, or none is left. Returns the work. */
export function assignFor(allowance: f64): f64 {
  if (!isBegun) startAfresh();
  const scanWork = 40 + 0.45 * f64(columns);
  let work: f64 = 0;
  while (rowsLeft > 0 && work < allowance) {
    const before = scans;
    if (mayBid) {
      mayBid = false;
      work += bid(holder, isWhole, nearZero);
      restart();
    } else if (augment(waiting[rowsLeft - 1])) rowsLeft--;
    else {
      isResumed = mustFill = mayBid = false;
      restart();
    }
    work += scanWork * f64(scans - before);
    if (isResumed && rowsLeft > 0 && scans > SCANS_WHEN_RESUMED * columns) startAfresh();
  }
  if (isResumed && rowsLeft === 0) dropSpareRows();
  return work;
}
