/**
 * The numbering of cells and members.
 *
 * A cell is known by its tuple of subscripts, and goes by a number that keeps the tuples in order. On a *grid* that is
 * the report's "collected subscripts as a digital number": last dimension fastest, held in a double. Listed cells that
 * have no such number, because the grid is too large or a tuple has nobody from some dimension, go by their rank.
 * The cells of large problems with terms are numbered as they are met, in no order.
 *
 * Members are numbered through all dimensions in turn, so member i of dimension d is `starts[d] + i`.
 */
import { enterIn, type Register } from "./register.ts";

export interface Shape {
  readonly sizes: readonly number[];
  /** On a grid: how far the cell number moves per member of each dimension. */
  readonly strides: readonly number[];
  /** The first member of each dimension, then the number of members. */
  readonly starts: readonly number[];
  readonly memberCount: number;
  /** Every cell's number is under this. */
  readonly cellCount: number;
  /** Absent on a grid. */
  ranked?: Ranks | Register;
}

interface Ranks {
  /** k subscripts a cell, ascending. */
  readonly tuples: Int32Array;
  /** Per dimension: has some cell nobody from it? */
  readonly vacancies: readonly boolean[];
}

export function registerOf({ ranked }: Shape): Register | null {
  return ranked && "count" in ranked ? ranked : null;
}

export function shapeWithRegister(sizes: readonly number[]): Shape {
  return { ...shapeOf(sizes), ranked: { tuples: new Int32Array(), count: 0, vacancies: sizes.map(() => false) } };
}

/** In place of a subscript or a member. */
export const NOBODY = -1;
/** The number of a tuple that a ranked shape does not list. */
export const UNLISTED = -1;
/** Doubles number the cells of a grid up to this size. */
export const MAX_GRID_CELLS = 2 ** 52;

export function shapeOf(sizes: readonly number[]): Shape {
  const strides = sizes.map(() => 1);
  for (let d = sizes.length - 2; d >= 0; d--) strides[d] = strides[d + 1] * sizes[d + 1];
  const starts = [0];
  for (const size of sizes) starts.push(starts[starts.length - 1] + size);
  return { sizes, strides, starts, memberCount: starts[sizes.length], cellCount: strides[0] * sizes[0] };
}

/** Can a grid's cells go by their digital numbers? An empty list leaves no digits to count in. */
export function isNumbered({ cellCount }: Shape): boolean {
  return cellCount > 0 && cellCount <= MAX_GRID_CELLS;
}

/** The shape of a problem whose cells are `tuples`, which ascend. */
export function shapeOfTuples(sizes: readonly number[], tuples: Int32Array): Shape {
  const grid = shapeOf(sizes);
  const vacancies = sizes.map(() => false);
  for (let i = 0; i < tuples.length; i++) if (tuples[i] === NOBODY) vacancies[i % sizes.length] = true;
  if (isNumbered(grid) && !vacancies.includes(true)) return grid;
  return { ...grid, cellCount: tuples.length / sizes.length, ranked: { tuples, vacancies } };
}

export function hasVacancies({ ranked }: Shape, dimension: number): boolean {
  return ranked?.vacancies[dimension] ?? false;
}

export function cellAt({ strides, ranked, cellCount }: Shape, at: ArrayLike<number>): number {
  if (ranked && "count" in ranked) return Array.prototype.includes.call(at, NOBODY) ? UNLISTED : enterIn(ranked, at);
  if (ranked) return rankOf(ranked.tuples, cellCount, at);
  let cell = 0;
  for (let d = 0; d < at.length; d++) {
    if (at[d] === NOBODY) return UNLISTED;
    cell += at[d] * strides[d];
  }
  return cell;
}

function rankOf(tuples: Int32Array, count: number, at: ArrayLike<number>): number {
  const k = at.length;
  for (let low = 0, high = count; low < high; ) {
    const middle = (low + high) >>> 1;
    let d = 0;
    while (d < k && tuples[middle * k + d] === at[d]) d++;
    if (d === k) return middle;
    if (tuples[middle * k + d] < at[d]) low = middle + 1;
    else high = middle;
  }
  return UNLISTED;
}

/** Every cell of a grid that takes one of the listed subscripts in each dimension. They ascend if the lists do. */
export function cellsAmong({ strides }: Shape, lists: readonly (readonly number[])[]): Float64Array {
  return lists.reduce((outer, subscripts, d) => {
    const cells = new Float64Array(outer.length * subscripts.length);
    let next = 0;
    for (const cell of outer) for (const subscript of subscripts) cells[next++] = cell + subscript * strides[d];
    return cells;
  }, Float64Array.of(0));
}

export function subscriptsOf(shape: Shape, cell: number): number[] {
  const k = shape.sizes.length;
  const { ranked } = shape;
  if (ranked) return shape.sizes.map((_, d) => ranked.tuples[cell * k + d]);
  let rest = cell;
  return shape.strides.map((stride) => {
    const subscript = Math.floor(rest / stride);
    rest -= subscript * stride;
    return subscript;
  });
}

/** The members of each cell: k numbers a cell, in order of dimension, with NOBODY where it has none. */
export function membersOf(shape: Shape, cells: ArrayLike<number>): Int32Array {
  const { strides, starts } = shape;
  const k = strides.length;
  const members = new Int32Array(cells.length * k);
  if (shape.ranked) {
    const { tuples } = shape.ranked;
    for (let j = 0, i = 0; j < cells.length; j++) {
      for (let d = 0, from = cells[j] * k; d < k; d++, from++) {
        members[i++] = tuples[from] === NOBODY ? NOBODY : starts[d] + tuples[from];
      }
    }
    return members;
  }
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

/** For ascending `values`. */
export function includes(values: ArrayLike<number>, value: number): boolean {
  const position = lowerBound(values, value);
  return position < values.length && values[position] === value;
}
