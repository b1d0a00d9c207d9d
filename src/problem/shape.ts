/**
 * The numbering of cells and members.
 *
 * A cell is the report's "collected subscripts as a digital number": last dimension fastest, held in a double.
 * Members are numbered through all dimensions in turn, so member i of dimension d is `starts[d] + i`.
 */
export interface Shape {
  readonly sizes: readonly number[];
  /** How far the cell number moves per member of each dimension. */
  readonly strides: readonly number[];
  /** The first member of each dimension, then the number of members. */
  readonly starts: readonly number[];
  readonly memberCount: number;
  readonly cellCount: number;
}

export function shapeOf(sizes: readonly number[]): Shape {
  const strides = sizes.map(() => 1);
  for (let d = sizes.length - 2; d >= 0; d--) strides[d] = strides[d + 1] * sizes[d + 1];
  const starts = [0];
  for (const size of sizes) starts.push(starts[starts.length - 1] + size);
  return { sizes, strides, starts, memberCount: starts[sizes.length], cellCount: strides[0] * sizes[0] };
}

export function cellAt(shape: Shape, at: ArrayLike<number>): number {
  let cell = 0;
  for (let d = 0; d < at.length; d++) cell += at[d] * shape.strides[d];
  return cell;
}

/** Every cell that takes one of the listed subscripts in each dimension. They ascend if the lists do. */
export function cellsAmong({ strides }: Shape, lists: readonly (readonly number[])[]): Float64Array {
  return lists.reduce((outer, subscripts, d) => {
    const cells = new Float64Array(outer.length * subscripts.length);
    let next = 0;
    for (const cell of outer) for (const subscript of subscripts) cells[next++] = cell + subscript * strides[d];
    return cells;
  }, Float64Array.of(0));
}

export function subscriptsOf(shape: Shape, cell: number): number[] {
  let rest = cell;
  return shape.strides.map((stride) => {
    const subscript = Math.floor(rest / stride);
    rest -= subscript * stride;
    return subscript;
  });
}

/** The members of each cell: k numbers a cell, in order of dimension. */
export function membersOf(shape: Shape, cells: ArrayLike<number>): Int32Array {
  const { strides, starts } = shape;
  const k = strides.length;
  const members = new Int32Array(cells.length * k);
  for (let j = 0; j < cells.length; j++) {
    let rest = cells[j];
    for (let d = 0; d < k - 1; d++) {
      const subscript = Math.floor(rest / strides[d]);
      rest -= subscript * strides[d];
      members[j * k + d] = starts[d] + subscript;
    }
    members[j * k + k - 1] = starts[k - 1] + rest;
  }
  return members;
}

export function dimensionOf(shape: Shape, member: number): number {
  return shape.starts.findLastIndex((start) => start <= member);
}

/** Splits one value per member into one list per dimension. */
export function byDimension(shape: Shape, values: ArrayLike<number>): number[][] {
  return shape.sizes.map((size, d) => {
    const list: number[] = [];
    for (let i = 0; i < size; i++) list.push(values[shape.starts[d] + i]);
    return list;
  });
}

/** The first position in ascending `cells` that holds `cell` or a later one. */
export function lowerBound(cells: ArrayLike<number>, cell: number): number {
  let low = 0;
  let high = cells.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (cells[middle] < cell) low = middle + 1;
    else high = middle;
  }
  return low;
}
