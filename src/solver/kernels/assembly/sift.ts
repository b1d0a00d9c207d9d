// AssemblyScript. Finds the cells with the least reduced cost, per member or overall.
// What passes the filter is priced in double precision and offered to its members' heaps.
import { anyUnder, FILTER_MARGIN, filterFour, limitOf, setFilter, signOfCost } from "./filter";
import {
  allocate,
  columns,
  dimensions,
  memberOf,
  memberSlots,
  nextLine,
  nobodyOf,
  seekCell,
  seekColumn,
  seekLine,
  split,
  startOf,
  sumOver,
  window,
} from "./grid";
import { admits, ENTRY_BYTES, entryOf, HEAP_BYTES, Heap, push, sort } from "./heaps";

/** Columns that one coarse test covers. */
const STRETCH = 512;
/** As in `../../sources/queries.ts`. */
const MAX_COST: f64 = 1e270;

let factor: f64 = 1;
let offset: f64 = 0;
let whole = false;
let below: f64 = 0;
/** Per member. */
let constants: usize = 0;
let heapOfMember: usize = 0;
/** Per column: the sum of its constants; that sum as a filter limit; and the sum plus its threshold as one. */
let columnConstant: usize = 0;
let columnLimit: usize = 0;
let columnThresholdLimit: usize = 0;
/** Where the host writes the cells to leave out. */
export let skipped: usize = 0;
let skippedCount = 0;
let heaps: usize = 0;
let heapCount = 0;

function heapOf(member: i32): Heap {
  return changetype<Heap>(load<usize>(heapOfMember + 4 * member));
}

function heapAt(index: i32): Heap {
  return changetype<Heap>(heaps + usize(index) * HEAP_BYTES);
}

/** Sets cost = score * factor - offset, rounded if whole. Returns where the host writes the constants. */
export function beginSift(costFactor: f64, costOffset: f64, isWhole: bool, limit: f64, skips: i32): usize {
  factor = costFactor;
  offset = costOffset;
  whole = isWhole;
  below = limit;
  const members = memberSlots();
  constants = allocate(8 * (members + skips));
  memory.fill(constants + 8 * nobodyOf(0), 0, 8 * dimensions);
  skipped = constants + 8 * members;
  skippedCount = skips;
  heapOfMember = allocate(4 * members);
  heaps = allocate(HEAP_BYTES * (members + 1));
  heapCount = 0;
  const none = addHeap(0, 0);
  for (let member = 0; member < members; member++) store<usize>(heapOfMember + 4 * member, changetype<usize>(none));
  return constants;
}

function addHeap(capacity: i32, entries: usize): Heap {
  const heap = heapAt(heapCount++);
  heap.threshold = capacity > 0 ? below : -Infinity;
  heap.worstHash = 0;
  heap.size = 0;
  heap.capacity = capacity;
  heap.entries = entries;
  return heap;
}

export function keepPerMember(d: i32, capacity: i32): void {
  const bytes = ENTRY_BYTES * capacity;
  let entries = allocate(bytes * (startOf(d + 1) - startOf(d)));
  for (let member = startOf(d); member < startOf(d + 1); member++) {
    if (load<f64>(constants + 8 * member) === -Infinity) continue;
    store<usize>(heapOfMember + 4 * member, changetype<usize>(addHeap(capacity, entries)));
    entries += bytes;
  }
}

/** One heap, shared by the members of the first dimension. */
export function keepOverall(capacity: i32): void {
  const heap = addHeap(capacity, allocate(ENTRY_BYTES * capacity));
  for (let member = 0; member < startOf(1); member++) store<usize>(heapOfMember + 4 * member, changetype<usize>(heap));
  store<usize>(heapOfMember + 4 * nobodyOf(0), changetype<usize>(heap));
}

function thresholdOver(from: i32, to: i32): f64 {
  let threshold: f64 = -Infinity;
  for (let d = from; d < to; d++) {
    const own = heapOf(memberOf(d)).threshold;
    if (own > threshold) threshold = own;
  }
  return threshold;
}

function refreshColumn(column: i32): void {
  const limit = limitOf(load<f64>(columnConstant + 8 * column), thresholdOver(split, dimensions));
  store<f32>(columnThresholdLimit + 4 * column, limit);
}

/** Needed before `siftWindow`, not before `siftCell`. */
export function prepareColumns(): void {
  setFilter(factor);
  columnConstant = allocate(8 * columns);
  columnLimit = allocate(4 * columns);
  columnThresholdLimit = allocate(4 * columns);
  for (let column = 0; column < columns; column++) {
    seekColumn(column);
    const constant = sumOver(constants, split, dimensions);
    store<f64>(columnConstant + 8 * column, constant);
    store<f32>(columnLimit + 4 * column, limitOf(constant, 0));
    refreshColumn(column);
  }
}

function isSkipped(cell: f64): bool {
  let low = 0;
  let high = skippedCount;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (load<f64>(skipped + 8 * middle) < cell) low = middle + 1;
    else high = middle;
  }
  return low < skippedCount && load<f64>(skipped + 8 * low) === cell;
}

function reducedOf(score: f64, constant: f64): f64 {
  const scaled = score * factor;
  return min((whole ? nearest(scaled) : scaled) - offset, MAX_COST) - constant;
}

/** Offers the cell in hand to the heap of each of its members. Says whether any took it. */
function offer(reduced: f64, cell: f64, score: f64): bool {
  let taken = false;
  for (let d = 0; d < dimensions; d++) {
    const heap = heapOf(memberOf(d));
    if (!admits(heap, reduced, cell)) continue;
    if (!taken && skippedCount > 0 && isSkipped(cell)) return false;
    push(heap, reduced, cell, score);
    taken = true;
  }
  return taken;
}

export function siftCell(cell: f64, score: f64): void {
  seekCell(cell);
  const reduced = reducedOf(score, sumOver(constants, 0, split) + sumOver(constants, split, dimensions));
  if (reduced < below) offer(reduced, cell, score);
}

/** Sifts columns `from` up to `to` of the line in hand. `scores` and `lineCell` are those of its column 0. */
function siftLine<T>(scores: usize, lineCell: f64, from: i32, to: i32): void {
  const constant = sumOver(constants, 0, split);
  if (constant === -Infinity) return;
  const shifted = constant + offset + (abs(constant) + abs(offset)) * FILTER_MARGIN;
  const limit = limitOf(shifted, below);
  for (let first = from; first < to; first += STRETCH) {
    const end = min(to, first + STRETCH);
    if (limit === Infinity || anyUnder<T>(scores, columnLimit, first, end, limit)) {
      siftStretch<T>(scores, lineCell, constant, shifted, first, end);
    }
  }
}

function siftStretch<T>(scores: usize, lineCell: f64, constant: f64, shifted: f64, from: i32, to: i32): void {
  const sign = f32x4.splat(signOfCost);
  const base = f32x4.splat(limitOf(shifted, 0));
  let line = f32x4.splat(limitOf(shifted, thresholdOver(0, split)));
  const limitTable = columnLimit;
  const thresholdTable = columnThresholdLimit;
  const step = 4 * sizeof<T>();

  for (let first = from; first < to; first += 16) {
    const at = scores + first * sizeof<T>();
    const limits = limitTable + 4 * first;
    const thresholds = thresholdTable + 4 * first;
    const a = filterFour<T>(at, limits, thresholds, sign, line, base);
    const b = filterFour<T>(at + step, limits + 16, thresholds + 16, sign, line, base);
    const c = filterFour<T>(at + 2 * step, limits + 32, thresholds + 32, sign, line, base);
    const d = filterFour<T>(at + 3 * step, limits + 48, thresholds + 48, sign, line, base);
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    const passed = i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)));
    const lanes = to - first < 16 ? passed & ((1 << (to - first)) - 1) : passed;
    if (examine<T>(scores, lineCell, constant, first, lanes)) {
      line = f32x4.splat(limitOf(shifted, thresholdOver(0, split)));
    }
  }
}

/** Prices the cells that passed the filter. Says whether a heap changed. */
function examine<T>(scores: usize, lineCell: f64, lineConstant: f64, first: i32, lanes: i32): bool {
  let changed = false;
  for (let rest = lanes; rest !== 0; rest &= rest - 1) {
    const column = first + ctz(rest);
    const score = f64(load<T>(scores + column * sizeof<T>()));
    const reduced = reducedOf(score, lineConstant + load<f64>(columnConstant + 8 * column));
    if (!(reduced < below)) continue;
    seekColumn(column);
    if (offer(reduced, lineCell + f64(column), score)) changed = true;
    // Thresholds only fall, so a stale limit is safe; it is renewed whenever it lets a cell through.
    refreshColumn(column);
  }
  return changed;
}

function siftRun<T>(firstCell: f64, count: i32): void {
  let column = seekLine(firstCell);
  for (let done = 0; done < count; nextLine()) {
    const length = min(count - done, columns - column);
    siftLine<T>(window + (done - column) * sizeof<T>(), firstCell + f64(done - column), column, column + length);
    done += length;
    column = 0;
  }
}

/** Sifts `count` scores in the window. `type` counts through uint8, int16, int32, float32 and float64. */
export function siftWindow(type: i32, firstCell: f64, count: i32): void {
  if (type === 0) siftRun<u8>(firstCell, count);
  else if (type === 1) siftRun<i16>(firstCell, count);
  else if (type === 2) siftRun<i32>(firstCell, count);
  else if (type === 3) siftRun<f32>(firstCell, count);
  else siftRun<f64>(firstCell, count);
}

/** Does the run hold a line whose members are all open? */
export function hasOpenLine(firstCell: f64, count: f64): bool {
  for (let reach = f64(-seekLine(firstCell)); reach < count; reach += f64(columns)) {
    if (sumOver(constants, 0, split) !== -Infinity) return true;
    nextLine();
  }
  return false;
}

/** Is the cell also in a heap that comes before `heap`? */
function isRepeat(heap: Heap, reduced: f64, cell: f64): bool {
  seekCell(cell);
  for (let d = 0; heapOf(memberOf(d)) !== heap; d++) if (admits(heapOf(memberOf(d)), reduced, cell)) return true;
  return false;
}

export let kept: usize = 0;

/** Lists each kept cell once, heap by heap and ascending within a heap, as entries at `kept`. Returns their number. */
export function endSift(): i32 {
  let count = 0;
  // Heaps lie in memory in their order, so the list overwrites only entries that it has already read.
  kept = heapCount > 1 ? heapAt(1).entries : 0;
  for (let index = 1; index < heapCount; index++) {
    const heap = heapAt(index);
    sort(heap);
    for (let position = 0; position < heap.size; position++) {
      const entry = entryOf(heap, position);
      const reduced = entry.reduced;
      const cell = entry.cell;
      const score = entry.score;
      if (index > 1 && isRepeat(heap, reduced, cell)) continue;
      const target = kept + ENTRY_BYTES * count++;
      store<f64>(target, reduced);
      store<f64>(target, cell, 8);
      store<f64>(target, score, 16);
    }
  }
  return count;
}
