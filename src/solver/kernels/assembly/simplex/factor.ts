// AssemblyScript. Factors a sparse basis as L D U, with unit diagonals in L and U. Each *step* pivots on one row and one
// position. Singletons come first, and cost no arithmetic; what is left, the nucleus, goes to `nucleus.ts`.
import { newTable, Table, zeroTable } from "../tables";
import { Entries, factors, lowerEntries, takePivot, upperEntries } from "./factors";
import { eliminateNucleus } from "./nucleus";
import { lp, Matrix, now } from "./state";

/** The basis by rows, without its amounts; and the entries of each row and position that are still to be eliminated. */
let rowStart = changetype<Table<i32>>(0);
let rowPosition = rowStart;
let rowLeft = rowStart;
let positionLeft = rowStart;
let queue = rowStart;

function firstEntry(position: i32): i32 {
  return lp.basic[position] < 0 ? 0 : lp.columnStart[lp.basic[position]];
}

function endEntry(position: i32): i32 {
  return lp.columnStart[lp.basic[position] + 1];
}

/** Allocates what it needs. False when the nucleus is too large. */
export function factor(): bool {
  const rows = lp.rows;
  factors.steps = 0;
  memory.fill(factors.stepOfRow.at(0), 0xff, 4 * rows);
  memory.fill(factors.stepOfPosition.at(0), 0xff, 4 * rows);
  const entries = listRows();
  lowerEntries.begin(entries + 16);
  upperEntries.begin(entries + 16);
  takeColumnSingletons();
  takeRowSingletons();
  now.work += 300 + 25 * f64(rows) + 12 * f64(entries);
  if (factors.steps < rows && !eliminateNucleus()) return false;
  fillWithArtificials();

  for (let e = 0; e < upperEntries.size; e++) {
    const entry = upperEntries.at(e);
    entry.step = factors.stepOfRow[entry.step];
    entry.other = entry.other < 0 ? -1 : factors.stepOfPosition[entry.other];
    entry.value *= factors.reciprocal[entry.step];
  }
  for (let e = 0; e < lowerEntries.size; e++) lowerEntries.at(e).other = factors.stepOfRow[lowerEntries.at(e).other];
  arrange(factors.lowerColumns, lowerEntries, false);
  arrange(factors.lowerRows, lowerEntries, true);
  arrange(factors.upperRows, upperEntries, false);
  arrange(factors.upperColumns, upperEntries, true);
  now.work += 12 * f64(lowerEntries.size + upperEntries.size);
  return true;
}

/** Returns the number of entries. */
function listRows(): i32 {
  const rows = lp.rows;
  rowLeft = zeroTable<i32>(rows);
  positionLeft = newTable<i32>(rows);
  rowStart = newTable<i32>(rows + 1);
  queue = newTable<i32>(2 * rows);
  for (let position = 0; position < rows; position++) {
    positionLeft[position] = endEntry(position) - firstEntry(position);
    for (let e = firstEntry(position), end = endEntry(position); e < end; e++) {
      rowLeft[lp.columnRow[e]] = rowLeft[lp.columnRow[e]] + 1;
    }
  }
  let entries = 0;
  for (let row = 0; row < rows; row++) {
    entries += rowLeft[row];
    rowStart[row] = entries;
  }
  rowStart[rows] = entries;
  rowPosition = newTable<i32>(entries);
  for (let position = 0; position < rows; position++) {
    for (let e = firstEntry(position), end = endEntry(position); e < end; e++) {
      const at = rowStart[lp.columnRow[e]] - 1;
      rowStart[lp.columnRow[e]] = at;
      rowPosition[at] = position;
    }
  }
  return entries;
}

/** A position with one row left: its other entries belong to U. */
function takeColumnSingletons(): void {
  let size = 0;
  for (let position = 0; position < lp.rows; position++) if (positionLeft[position] === 1) queue[size++] = position;
  for (let i = 0; i < size; i++) {
    const position = queue[i];
    if (positionLeft[position] !== 1) continue;
    let pivot = 0;
    for (let e = firstEntry(position), end = endEntry(position); e < end; e++) {
      if (factors.stepOfRow[lp.columnRow[e]] < 0) pivot = e;
      else upperEntries.push(lp.columnRow[e], position, lp.columnAmount[e]);
    }
    const row = lp.columnRow[pivot];
    takePivot(row, position, lp.columnAmount[pivot]);
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      const other = rowPosition[e];
      positionLeft[other] = positionLeft[other] - 1;
      if (positionLeft[other] === 1) queue[size++] = other;
    }
  }
}

/** A row with one position left: that column's entries in the rows still open belong to L. */
function takeRowSingletons(): void {
  let size = 0;
  for (let row = 0; row < lp.rows; row++) if (factors.stepOfRow[row] < 0 && rowLeft[row] === 1) queue[size++] = row;
  for (let i = 0; i < size; i++) {
    const row = queue[i];
    if (rowLeft[row] !== 1) continue;
    let at = rowStart[row];
    while (factors.stepOfPosition[rowPosition[at]] >= 0) at++;
    const position = rowPosition[at];
    let pivot = firstEntry(position);
    while (lp.columnRow[pivot] !== row) pivot++;
    for (let e = firstEntry(position), end = endEntry(position); e < end; e++) {
      const other = lp.columnRow[e];
      if (e === pivot) continue;
      if (factors.stepOfRow[other] >= 0) {
        upperEntries.push(other, position, lp.columnAmount[e]);
        continue;
      }
      lowerEntries.push(factors.steps, other, lp.columnAmount[e] / lp.columnAmount[pivot]);
      rowLeft[other] = rowLeft[other] - 1;
      if (rowLeft[other] === 1) queue[size++] = other;
    }
    takePivot(row, position, lp.columnAmount[pivot]);
  }
}

/** Each row without a pivot gets its artificial variable, in place of a column that got none either. */
function fillWithArtificials(): void {
  if (factors.steps === lp.rows) return;
  for (let e = 0; e < upperEntries.size; e++) {
    if (factors.stepOfPosition[upperEntries.at(e).other] < 0) upperEntries.at(e).other = -1;
  }
  for (let row = 0, position = 0; row < lp.rows; row++) {
    if (factors.stepOfRow[row] >= 0) continue;
    while (factors.stepOfPosition[position] >= 0) position++;
    lp.basic[position] = lp.columns + lp.rows + row;
    lp.weight[position] = 1;
    takePivot(row, position, 1);
  }
}

/** Sorts entries into lines by `step`, or if `turned` by `other`. An entry whose `other` is negative is left out. */
function arrange(matrix: Matrix, entries: Entries, turned: bool): void {
  const start = zeroTable<i32>(lp.rows + 2);
  const index = newTable<i32>(entries.size);
  const amount = newTable<f64>(entries.size);
  for (let e = 0; e < entries.size; e++) {
    const entry = entries.at(e);
    const line = turned ? entry.other : entry.step;
    if (entry.other >= 0) start[line + 2] = start[line + 2] + 1;
  }
  for (let step = 2; step <= lp.rows; step++) start[step] = start[step] + start[step - 1];
  for (let e = 0; e < entries.size; e++) {
    const entry = entries.at(e);
    if (entry.other < 0) continue;
    const line = turned ? entry.other : entry.step;
    const at = start[line + 1];
    start[line + 1] = at + 1;
    index[at] = turned ? entry.step : entry.other;
    amount[at] = entry.value;
  }
  matrix.start = start;
  matrix.index = index;
  matrix.amount = amount;
}
