// AssemblyScript. Lays out a program and the state of the method.
import { clearTables, newTable, zeroTable } from "../tables";
import { layOutBasis } from "./basis";
import { layOutSnapshots } from "./snapshots";
import { byRow, column, given, line, lp, now, Vector } from "./state";

/** Columns of up to this many ones are kept beside their slots, where a dense basis prices them fastest. */
const MOST_PACKED = 24;

/** Makes room for a program. The host writes its columns, costs, ranges and totals, then calls `endProgram`. */
export function beginProgram(rows: i32, columns: i32, entries: i32): void {
  const variables = columns + 2 * rows;
  clearTables();
  lp.rows = rows;
  lp.columns = columns;
  lp.variables = variables;
  lp.columnStart = newTable<i32>(variables + 1);
  lp.columnRow = newTable<i32>(entries + 2 * rows);
  lp.columnAmount = newTable<f64>(entries + 2 * rows);
  lp.cost = zeroTable<f64>(variables);
  lp.steering = zeroTable<f64>(variables);
  lp.rootRange = zeroTable<f64>(variables);
  lp.total = newTable<f64>(rows);
  lp.signed = zeroTable<u8>(rows);
  lp.exchange = zeroTable<f64>(rows);
  // The tables from here to `slotVariable` lie together, and a snapshot copies them whole.
  lp.constants = zeroTable<f64>(rows);
  lp.remaining = zeroTable<f64>(rows);
  lp.basic = newTable<i32>(rows);
  lp.count = zeroTable<f64>(rows);
  lp.basicRange = zeroTable<f64>(rows);
  lp.weight = zeroTable<f64>(rows);
  lp.committed = newTable<f64>(variables);
  lp.range = newTable<f64>(variables);
  lp.place = newTable<i32>(variables);
  lp.slotVariable = newTable<i32>(variables);
  lp.direction = zeroTable<f64>(variables);
  lp.reduced = zeroTable<f64>(variables);
  now.work = 0;
  now.pivots = 0;
}

/** Returns how many snapshots fit in `snapshotBytes`, up to `snapshots`. */
export function endProgram(
  dense: bool,
  single: bool,
  wholeSlacks: bool,
  snapshots: i32,
  snapshotBytes: f64,
  maxBytes: f64,
): i32 {
  const rows = lp.rows;
  lp.dense = dense;
  lp.single = single;
  lp.wholeSlacks = wholeSlacks;
  lp.maxBytes = maxBytes;
  appendUnitColumns();
  const width = measureColumns();
  lp.packed = dense && width <= MOST_PACKED ? width : 0;
  transpose();
  lp.slotRows = newTable<u16>(lp.packed * (lp.variables + 8));
  lp.rate = zeroTable<f64>(lp.variables);
  lp.touched = newTable<i32>(lp.variables);
  lp.touchedCount = 0;
  lp.allTouched = false;
  lp.shortlist = newTable<i32>(lp.variables);
  lp.suspects = newTable<i32>(rows);
  lp.suspected = zeroTable<u8>(rows);
  lp.suspectCount = 0;
  layOutVector(line);
  layOutVector(column);
  layOutVector(given);
  now.work += 1500 + 8 * f64(lp.columnStart[lp.variables]) + 10 * f64(lp.variables);
  const kept = layOutSnapshots(snapshots, snapshotBytes);
  layOutBasis();
  return kept;
}

function layOutVector(vector: Vector): void {
  vector.value = zeroTable<f64>(lp.rows + 16);
  vector.index = newTable<i32>(lp.rows);
  vector.size = 0;
}

function appendUnitColumns(): void {
  for (let variable = lp.columns, e = lp.columnStart[variable]; variable < lp.variables; variable++, e++) {
    lp.columnRow[e] = (variable - lp.columns) % lp.rows;
    lp.columnAmount[e] = 1;
    lp.columnStart[variable + 1] = e + 1;
  }
}

/** Returns the most entries in a column, or more than can be packed if some amount is not 1. */
function measureColumns(): i32 {
  let width = 1;
  lp.heaviest = 1;
  for (let j = 0; j < lp.columns; j++) {
    const length = lp.columnStart[j + 1] - lp.columnStart[j];
    let size: f64 = 0;
    for (let e = lp.columnStart[j]; e < lp.columnStart[j + 1]; e++) {
      const amount = lp.columnAmount[e];
      size += abs(amount);
      if (amount !== 1) width = i32.MAX_VALUE;
      if (amount < 0) lp.signed[lp.columnRow[e]] = 1;
    }
    width = max(width, length);
    lp.heaviest = max(lp.heaviest, size * f64(length + 1));
  }
  return width;
}

/** Artificial variables never leave zero, so the rows do without them. */
function transpose(): void {
  const variables = lp.columns + lp.rows;
  const entries = lp.columnStart[variables];
  const start = zeroTable<i32>(lp.rows + 2);
  byRow.start = start;
  byRow.index = newTable<i32>(entries);
  byRow.amount = newTable<f64>(entries);
  for (let e = 0; e < entries; e++) start[lp.columnRow[e] + 2] = start[lp.columnRow[e] + 2] + 1;
  for (let row = 2; row <= lp.rows; row++) start[row] = start[row] + start[row - 1];
  for (let variable = 0; variable < variables; variable++) {
    for (let e = lp.columnStart[variable]; e < lp.columnStart[variable + 1]; e++) {
      const at = start[lp.columnRow[e] + 1];
      start[lp.columnRow[e] + 1] = at + 1;
      byRow.index[at] = variable;
      byRow.amount[at] = lp.columnAmount[e];
    }
  }
}
