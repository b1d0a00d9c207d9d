// AssemblyScript. Bounded max-heaps that keep the cells with the least reduced cost.
//
// Cells are ordered by (reduced cost, hash of the cell). The hash spreads ties over the matrix, where cell order would
// give every row the same columns; and as the order is total, what is kept does not depend on the order of the scan.

@unmanaged
export class Entry {
  reduced: f64 = 0;
  cell: f64 = 0;
  score: f64 = 0;
}

@unmanaged
export class Heap {
  /** No cell above this can enter. */
  threshold: f64 = 0;
  /** Once full: the hash of the worst cell kept. */
  worstHash: u64 = 0;
  size: i32 = 0;
  capacity: i32 = 0;
  entries: usize = 0;
}

export const ENTRY_BYTES: usize = 24;
export const HEAP_BYTES: usize = 32;

/** A bijection on cell numbers, so no two cells tie. */
export function hashOf(cell: f64): u64 {
  let bits = (u64(cell) + 1) * ((u64(0x9e3779b9) << 32) | 0x7f4a7c15);
  bits ^= bits >> 29;
  bits *= (u64(0xbf58476d) << 32) | 0x1ce4e5b9;
  return bits ^ (bits >> 32);
}

export function entryOf(heap: Heap, index: i32): Entry {
  return changetype<Entry>(heap.entries + usize(index) * ENTRY_BYTES);
}

function isAfter(entry: Entry, reduced: f64, cell: f64): bool {
  return entry.reduced === reduced ? hashOf(entry.cell) > hashOf(cell) : entry.reduced > reduced;
}

function put(entry: Entry, reduced: f64, cell: f64, score: f64): void {
  entry.reduced = reduced;
  entry.cell = cell;
  entry.score = score;
}

/** Places a cell in the heap's first `size` entries, starting from a hole at `start`. */
function sink(heap: Heap, size: i32, start: i32, reduced: f64, cell: f64, score: f64): void {
  let hole = start;
  for (let next = 2 * hole + 1; next < size; next = 2 * hole + 1) {
    if (next + 1 < size) {
      const left = entryOf(heap, next);
      next += i32(isAfter(entryOf(heap, next + 1), left.reduced, left.cell));
    }
    const child = entryOf(heap, next);
    if (!isAfter(child, reduced, cell)) break;
    put(entryOf(heap, hole), child.reduced, child.cell, child.score);
    hole = next;
  }
  put(entryOf(heap, hole), reduced, cell, score);
}

function heapify(heap: Heap): void {
  for (let index = heap.size / 2 - 1; index >= 0; index--) {
    const entry = entryOf(heap, index);
    sink(heap, heap.size, index, entry.reduced, entry.cell, entry.score);
  }
}

/** Would the heap take this cell, or has it? */
export function admits(heap: Heap, reduced: f64, cell: f64): bool {
  return reduced === heap.threshold ? hashOf(cell) <= heap.worstHash : reduced < heap.threshold;
}

/** Adds an admitted cell. Entries are put in heap order only once the heap is full. */
export function push(heap: Heap, reduced: f64, cell: f64, score: f64): void {
  if (heap.size < heap.capacity) {
    put(entryOf(heap, heap.size++), reduced, cell, score);
    if (heap.size < heap.capacity) return;
    heapify(heap);
  } else {
    sink(heap, heap.size, 0, reduced, cell, score);
  }
  const worst = entryOf(heap, 0);
  heap.threshold = worst.reduced;
  heap.worstHash = hashOf(worst.cell);
}

/** Leaves the entries in ascending order. */
export function sort(heap: Heap): void {
  if (heap.size < heap.capacity) heapify(heap);
  for (let size = heap.size - 1; size > 0; size--) {
    const last = entryOf(heap, size);
    const worst = entryOf(heap, 0);
    const reduced = last.reduced;
    const cell = last.cell;
    const score = last.score;
    put(last, worst.reduced, worst.cell, worst.score);
    sink(heap, size, 0, reduced, cell, score);
  }
}
