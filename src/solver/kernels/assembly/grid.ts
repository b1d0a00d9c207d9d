// AssemblyScript. The supermatrix seen as a grid: the leading dimensions number its lines, the trailing ones its
// columns. That gives every shape, 2^20 as much as 10,000 x 10,000, lines long enough for SIMD.

export const WINDOW_BYTES: usize = 32768;
/** Vector loads may run this far past the end of a table. */
const PADDING: usize = 128;

const sizes = memory.data(4 * 20);
const starts = memory.data(4 * 21);
/** The members of the cell in hand, one per dimension. */
const current = memory.data(4 * 20);
/** The host copies scores here, a window at a time, so that they are scanned from the first-level cache. */
export const window = memory.data(i32(WINDOW_BYTES + PADDING), 16);

export let dimensions = 0;
/** The first trailing dimension. */
export let split = 0;
export let columns = 0;
let free: usize = 0;
/** For cells that go by rank: their subscripts, by rank and dimension. Zero on a grid. */
let tuples: usize = 0;

export function setSize(d: i32, size: i32): void {
  store<i32>(sizes + 4 * d, size);
  store<i32>(starts + 4 * (d + 1), startOf(d) + size);
}

/** Starts a pass, and frees all that the last one allocated. */
export function setGrid(dimensionCount: i32, firstTrailing: i32): void {
  dimensions = dimensionCount;
  split = firstTrailing;
  columns = 1;
  for (let d = split; d < dimensions; d++) columns *= sizeOf(d);
  free = (__heap_base + 15) & ~15;
  tuples = 0;
}

/** Makes room for the subscripts of ranked cells, which the host then writes there. */
export function rankCells(count: i32): usize {
  tuples = allocate(4 * usize(count * dimensions));
  return tuples;
}

/** Tables by member have a further entry for nobody from each dimension. */
export function memberSlots(): i32 {
  return startOf(dimensions) + dimensions;
}

export function nobodyOf(d: i32): i32 {
  return startOf(dimensions) + d;
}

export function allocate(bytes: usize): usize {
  const start = free;
  free = (start + bytes + PADDING + 15) & ~15;
  const missing = i32((free + 0xffff) >> 16) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return start;
}

export function sizeOf(d: i32): i32 {
  return load<i32>(sizes + 4 * d);
}

export function startOf(d: i32): i32 {
  return load<i32>(starts + 4 * d);
}

export function memberOf(d: i32): i32 {
  return load<i32>(current + 4 * d);
}

/** Moves to the line of `cell`, and returns the cell's column. */
export function seekLine(cell: f64): i32 {
  let line = u64(cell) / u64(columns);
  const column = i32(u64(cell) - line * u64(columns));
  for (let d = split - 1; d > 0; d--) {
    const size = u64(sizeOf(d));
    store<i32>(current + 4 * d, startOf(d) + i32(line % size));
    line /= size;
  }
  store<i32>(current, i32(line));
  return column;
}

export function nextLine(): void {
  for (let d = split - 1; d >= 0; d--) {
    const member = memberOf(d) + 1;
    const wraps = member === startOf(d + 1);
    store<i32>(current + 4 * d, wraps ? startOf(d) : member);
    if (!wraps) return;
  }
}

export function seekColumn(column: i32): void {
  let rest = u32(column);
  for (let d = dimensions - 1; d > split; d--) {
    const size = u32(sizeOf(d));
    store<i32>(current + 4 * d, startOf(d) + i32(rest % size));
    rest /= size;
  }
  store<i32>(current + 4 * split, startOf(split) + i32(rest));
}

export function seekCell(cell: f64): void {
  if (tuples === 0) {
    seekColumn(seekLine(cell));
    return;
  }
  for (let d = 0, at = tuples + 4 * usize(i32(cell) * dimensions); d < dimensions; d++, at += 4) {
    const subscript = load<i32>(at);
    store<i32>(current + 4 * d, subscript < 0 ? nobodyOf(d) : startOf(d) + subscript);
  }
}

/** Sums a table of doubles over the members in hand of dimensions `from` up to `to`. */
export function sumOver(table: usize, from: i32, to: i32): f64 {
  let sum: f64 = 0;
  for (let d = from; d < to; d++) sum += load<f64>(table + 8 * memberOf(d));
  return sum;
}
