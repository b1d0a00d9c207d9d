// AssemblyScript. Shortest augmenting paths over listed cells. `../../../network/matching.ts` states the method.
import { newTable, Table } from "../tables";
import { columnConstant, columnOf, columns, costs, first, held, holder, rows } from "./cells";

/** -1 once a row has been found that can have no column. */
export let rowsLeft = 0;
let waiting = changetype<Table<i32>>(0);

/** Of the search in hand. By column: the best distance so far, and the row and cell by which it came. */
let distance = changetype<Table<f64>>(0);
let viaRow = waiting;
let viaCell = waiting;
let touched = waiting;
let settled = waiting;
/** A heap of the columns reached, with four children a node; and by column, its place there. */
let keys = distance;
let items = waiting;
let placeOf = waiting;
let work: f64 = 0;

/** Allocates the tables. If every column must be filled, each gets the constant of its least cell; false if one has none. */
export function reduceColumns(): bool {
  waiting = newTable<i32>(rows);
  distance = newTable<f64>(columns);
  viaRow = newTable<i32>(columns);
  viaCell = newTable<i32>(columns);
  touched = newTable<i32>(columns);
  settled = newTable<i32>(columns);
  keys = newTable<f64>(columns);
  items = newTable<i32>(columns);
  placeOf = newTable<i32>(columns);
  for (let column = 0; column < columns; column++) distance[column] = Infinity;
  for (let row = 0; row < rows; row++) if (first[row] === first[row + 1]) return false;
  if (rows < columns) return true;
  const constants = columnConstant;
  memory.copy(constants.at(0), distance.at(0), 8 * columns);
  for (let cell = 0, end = first[rows]; cell < end; cell++) {
    const at = constants.at(columnOf[cell]);
    v128.store64_lane(at, f64x2.pmin(v128.load64_zero(at), v128.load64_zero(costs.at(cell))), 0);
  }
  for (let column = 0; column < columns; column++) if (constants[column] === Infinity) return false;
  return true;
}

/** Starts from the constants as they are. Each row takes a best column if one is vacant, and otherwise waits. */
export function beginPaths(): void {
  const cellColumns = columnOf;
  const cellCosts = costs;
  const constants = columnConstant;
  memory.fill(holder.at(0), 255, 4 * columns);
  rowsLeft = 0;
  for (let row = 0, cell = 0; row < rows; row++) {
    let least: f64 = Infinity;
    let best = cell;
    for (const end = first[row + 1]; cell < end; cell++) {
      const value = cellCosts[cell] - constants[cellColumns[cell]];
      if (value > least || (value === least && holder[cellColumns[best]] < 0)) continue;
      least = value;
      best = cell;
    }
    held[row] = best;
    if (holder[cellColumns[best]] < 0) holder[cellColumns[best]] = row;
    else waiting[rowsLeft++] = row;
  }
}

/** The same from an earlier assignment, whose columns are in `held`. A row keeps its own while that is within `tolerance` of its best. */
export function resumePaths(tolerance: f64): void {
  memory.fill(holder.at(0), 255, 4 * columns);
  rowsLeft = 0;
  for (let row = 0, cell = 0; row < rows; row++) {
    const column = held[row];
    let least: f64 = Infinity;
    let own = least;
    held[row] = cell;
    for (const end = first[row + 1]; cell < end; cell++) {
      const value = costs[cell] - columnConstant[columnOf[cell]];
      if (value < least) least = value;
      if (columnOf[cell] !== column) continue;
      own = value;
      held[row] = cell;
    }
    if (own <= least + tolerance && holder[column] < 0) holder[column] = row;
    else waiting[rowsLeft++] = row;
  }
}

function put(place: i32, key: f64, column: i32): void {
  keys[place] = key;
  items[place] = column;
  placeOf[column] = place;
}

function rise(from: i32, key: f64, column: i32): void {
  let hole = from;
  for (let parent = (hole - 1) >> 2; hole > 0 && keys[parent] > key; parent = (hole - 1) >> 2) {
    put(hole, keys[parent], items[parent]);
    hole = parent;
  }
  put(hole, key, column);
}

/** Fills the top with the entry at `size`, which has left the heap. */
function sink(size: i32): void {
  const key = keys[size];
  const column = items[size];
  const nothing = f64x2.splat(Infinity);
  v128.store(keys.at(size), nothing);
  v128.store(keys.at(size), nothing, 16);
  let hole = 0;
  for (let child = 1; child < size; child = 4 * hole + 1) {
    const left = child + i32(keys[child + 1] < keys[child]);
    const right = child + 2 + i32(keys[child + 3] < keys[child + 2]);
    const least = select(right, left, keys[right] < keys[left]);
    if (keys[least] >= key) break;
    put(hole, keys[least], items[least]);
    hole = least;
  }
  put(hole, key, column);
}

/** Dijkstra's search from a row to the nearest vacant column. False if there is none. */
function augment(source: i32): bool {
  const cellColumns = columnOf;
  const cellCosts = costs;
  const constants = columnConstant;
  const distances = distance;
  let touchedCount = 0;
  let settledCount = 0;
  let heapSize = 0;
  let scanned = 0;
  let nearest: f64 = Infinity;
  let target = -1;
  let level: f64 = -Infinity;
  let base: f64 = 0;
  // A column at the level in hand is settled at once. A reduced cost that rounding has made negative counts as zero.
  for (let row = source, next = 0; ; ) {
    const end = first[row + 1];
    scanned += end - first[row];
    for (let cell = first[row]; cell < end; cell++) {
      const column = cellColumns[cell];
      let reach = base + (cellCosts[cell] - constants[column]);
      if (reach >= nearest) continue;
      if (reach < level) reach = level;
      const known = distances[column];
      if (reach >= known) continue;
      distances[column] = reach;
      viaRow[column] = row;
      viaCell[column] = cell;
      if (known === Infinity) touched[touchedCount++] = column;
      if (holder[column] < 0) {
        nearest = reach;
        target = column;
        if (reach === level) break;
      } else if (known < Infinity) rise(placeOf[column], reach, column);
      else if (reach > level) rise(heapSize++, reach, column);
      else settled[settledCount++] = column;
    }
    if (nearest <= level) break;
    if (next === settledCount) {
      if (heapSize === 0 || keys[0] >= nearest) break;
      level = keys[0];
      settled[settledCount++] = items[0];
      sink(--heapSize);
    }
    const column = settled[next++];
    row = holder[column];
    base = level - (cellCosts[held[row]] - constants[column]);
  }
  work += 20 + 1.5 * f64(scanned) + 12 * f64(touchedCount + settledCount);
  if (target < 0) return false;

  // The constants move so that the shortest paths up to this length consist of zeros.
  for (let i = 0; i < settledCount; i++)
    constants[settled[i]] = constants[settled[i]] - (nearest - distances[settled[i]]);
  for (let i = 0; i < touchedCount; i++) distances[touched[i]] = Infinity;
  for (let column = target, row = -1; row !== source; ) {
    row = viaRow[column];
    const given = cellColumns[held[row]];
    holder[column] = row;
    held[row] = viaCell[column];
    column = given;
  }
  return true;
}

/** Assigns rows until about `allowance` work is done, or none is left. Returns the work. */
export function assignFor(allowance: f64): f64 {
  work = 0;
  while (rowsLeft > 0 && work < allowance) rowsLeft = augment(waiting[rowsLeft - 1]) ? rowsLeft - 1 : -1;
  return work;
}
