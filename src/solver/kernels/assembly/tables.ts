// AssemblyScript. Unchecked views of the kernel's memory.

@unmanaged
export class Table<T> {
  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(this.at(index));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(this.at(index), value);
  }

  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + (usize(index) << alignof<T>());
  }
}

/** Tables start on a multiple of this, and vector loads may run this far past their end. */
export const BLOCK_BYTES: usize = 64;
let free: usize = 0;

/** Frees every table. */
export function clearTables(): void {
  free = __heap_base;
}

/** The memory in use. Passing it to `freeFrom` later frees all that was allocated meanwhile. */
export function inUse(): usize {
  return free;
}

export function freeFrom(mark: usize): void {
  free = mark;
}

/** Without alignment or padding; `bytes` is a multiple of 8. Its contents are whatever was there. */
export function allocate(bytes: usize): usize {
  const start = free;
  free = start + bytes;
  const missing = i32((free + 0xffff) >> 16) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return start;
}

export function newTable<T>(length: i32): Table<T> {
  free = (free + BLOCK_BYTES - 1) & ~(BLOCK_BYTES - 1);
  return changetype<Table<T>>(allocate(((usize(length) << alignof<T>()) + 2 * BLOCK_BYTES) & ~(BLOCK_BYTES - 1)));
}

export function zeroTable<T>(length: i32): Table<T> {
  const table = newTable<T>(length);
  memory.fill(table.at(0), 0, free - table.at(0));
  return table;
}

/** Room for the host to fill. */
export function reserve(bytes: i32): usize {
  return newTable<u8>(bytes).at(0);
}
