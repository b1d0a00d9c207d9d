// AssemblyScript. The allowed cells of an assignment problem, stored by row, with the members' constants.
import { clearTables, newTable, Table, zeroTable } from "../tables";

export let rows = 0;
export let columns = 0;
/** The cells of row r run from `first[r]` up to `first[r + 1]`. */
export let first = changetype<Table<i32>>(0);
export let columnOf = first;
export let costs = changetype<Table<f64>>(0);
export let columnConstant = costs;
/** By column: its row, or -1. By row: the cell that it holds. */
export let holder = first;
export let held = first;
let rowOf = first;
let rowConstant = costs;
let count = 0;

/** Doubles for the host. `../../matching.ts` lists them. */
export const figures = memory.data(8 * 10, 8);
const own = changetype<Table<f64>>(figures);
const LARGEST = 0;
const SUM = 1;
const COUNT = 2;
const FRACTIONAL = 3;
const ADDRESSES = 4;

function publish(): void {
  own[ADDRESSES] = f64(rowOf.at(0));
  own[ADDRESSES + 1] = f64(columnOf.at(0));
  own[ADDRESSES + 2] = f64(costs.at(0));
  own[ADDRESSES + 3] = f64(held.at(0));
  own[ADDRESSES + 4] = f64(rowConstant.at(0));
  own[ADDRESSES + 5] = f64(columnConstant.at(0));
}

/** Frees every table. The host then fills in each cell's row, column and score, in any order. NaN forbids a cell. */
export function begin(rowCount: i32, columnCount: i32, cellCount: i32): void {
  clearTables();
  rows = rowCount;
  columns = columnCount;
  count = cellCount;
  costs = newTable<f64>(count);
  columnOf = newTable<i32>(count);
  rowOf = newTable<i32>(count);
  first = zeroTable<i32>(rows + 2);
  held = newTable<i32>(rows);
  holder = newTable<i32>(columns);
  rowConstant = newTable<f64>(rows);
  columnConstant = zeroTable<f64>(columns);
  publish();
}

/** Finds where each row begins, if the cells come row by row. */
function isInOrder(): bool {
  let last = -1;
  for (let cell = 0; cell < count; cell++) {
    const row = rowOf[cell];
    if (row === last && last >= 0) continue;
    if (row < last || u32(row) >= u32(rows)) return false;
    while (last < row) first[++last] = cell;
  }
  while (last < rows) first[++last] = count;
  return true;
}

function sortByRow(): bool {
  memory.fill(first.at(0), 0, 4 * (rows + 2));
  for (let cell = 0; cell < count; cell++) {
    if (u32(rowOf[cell]) >= u32(rows)) return false;
    first[rowOf[cell] + 2] = first[rowOf[cell] + 2] + 1;
  }
  for (let row = 2; row < rows + 2; row++) first[row] = first[row] + first[row - 1];
  const sortedColumns = newTable<i32>(count);
  const sortedCosts = newTable<f64>(count);
  for (let cell = 0; cell < count; cell++) {
    const place = first[rowOf[cell] + 1];
    first[rowOf[cell] + 1] = place + 1;
    sortedColumns[place] = columnOf[cell];
    sortedCosts[place] = costs[cell];
  }
  columnOf = sortedColumns;
  costs = sortedCosts;
  publish();
  return true;
}

/** Stores the allowed cells by row, times `sign`, and takes their figures. False for an unknown member or a repeated cell. */
export function arrange(sign: f64): bool {
  if (!isInOrder() && !sortByRow()) return false;
  const lastRow = holder;
  const cellColumns = columnOf;
  const cellCosts = costs;
  const columnCount = u32(columns);
  memory.fill(lastRow.at(0), 255, 4 * columns);
  let largest: f64 = 0;
  let sum: f64 = 0;
  let isFractional = false;
  let kept = 0;
  for (let row = 0, cell = 0; row < rows; row++) {
    first[row] = kept;
    for (const end = first[row + 1]; cell < end; cell++) {
      const column = cellColumns[cell];
      if (u32(column) >= columnCount || lastRow[column] === row) return false;
      lastRow[column] = row;
      const cost = sign * cellCosts[cell];
      if (!(abs(cost) >= 0)) continue;
      cellColumns[kept] = column;
      cellCosts[kept++] = cost;
      sum += cost;
      if (abs(cost) > largest) largest = abs(cost);
      if (floor(cost) < cost) isFractional = true;
    }
  }
  first[rows] = count = kept;
  own[LARGEST] = largest;
  own[SUM] = sum;
  own[COUNT] = f64(kept);
  own[FRACTIONAL] = f64(isFractional);
  return true;
}

/** Multiplies every cost, and rounds it. The figures stay as they were. */
export function scaleCosts(factor: f64): void {
  for (let cell = 0; cell < count; cell++) costs[cell] = nearest(costs[cell] * factor);
}

/** In the first lane, where the least of two takes no branch. */
export function reducedLane(cost: usize, constant: usize): v128 {
  return f64x2.sub(v128.load64_zero(cost), v128.load64_zero(constant));
}

/** Sets each row's constant to the greatest that leaves none of its cells negative, whatever the columns' constants are. */
export function priceRows(): void {
  const cellColumns = columnOf;
  const cellCosts = costs;
  const constants = columnConstant;
  for (let row = 0, cell = 0; row < rows; row++) {
    let least = f64x2.splat(Infinity);
    for (const end = first[row + 1]; cell < end; cell++)
      least = f64x2.pmin(least, reducedLane(cellCosts.at(cell), constants.at(cellColumns[cell])));
    rowConstant[row] = f64x2.extract_lane(least, 0);
  }
}
