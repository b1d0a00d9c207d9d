/**
 * Two dimensions over a dense matrix in the kernel's memory, where SIMD over whole rows beats any working set.
 *
 * Assignment goes by shortest augmenting paths (Jonker and Volgenant, 1987). Each row in turn takes the path to the nearest
 * vacant column, nearness being the sum of reduced costs, and the constants move so that the path consists of zeros. No
 * reduced cost is ever negative and a vacant column keeps its first constant, so the assignment is cheapest throughout.
 * Where a row may be left out, a path may also end at the row that it is cheapest to leave. A large square matrix gets its
 * first constants from an auction.
 *
 * This file is all that `muster/assign` loads of the solver.
 */
import { FIGURE, pairs } from "../kernels/pairs.ts";

/** Nested by row, or flat. */
export type Table = ArrayLike<ArrayLike<unknown>> | ArrayLike<unknown>;

export interface Matrix {
  readonly table: Table;
  readonly isNested: boolean;
  /** As the table has them. */
  readonly rows: number;
  readonly columns: number;
  /** The kernel has the table's columns for its rows. */
  readonly turned: boolean;
}

/** Rows are inspected while they are still in cache, about so many cells at a time. */
const CELLS_IN_CACHE = 8192;
/** A shorter typed row is copied sooner by a loop. */
const SET_FROM = 32;

/** Returns the position of the first cost among the kernel's doubles. */
export function beginMatrix({ rows, columns, turned }: Matrix): number {
  return pairs.kernel.beginMatrix(turned ? columns : rows, turned ? rows : columns) >>> 3;
}

/**
 * Copies the scores, times `sign`, and has the kernel take their figures. Null is read as NaN. False if a row has another
 * length, or an entry is neither null nor a number, or is NaN outside a typed array.
 */
export function loadMatrix({ table, isNested, rows, columns, turned }: Matrix, first: number, sign: number): boolean {
  const { kernel, doubles } = pairs;
  const batch = turned ? rows : Math.ceil(CELLS_IN_CACHE / columns);
  for (let from = 0; from < rows; from += batch) {
    const to = Math.min(rows, from + batch);
    if (!isNested && !turned && ArrayBuffer.isView(table)) {
      doubles.set(
        to - from === rows ? (table as Float64Array) : (table as Float64Array).subarray(from * columns, to * columns),
        first + from * columns,
      );
    } else {
      for (let row = from; row < to; row++) {
        const line = (isNested ? table[row] : table) as ArrayLike<unknown>;
        const isTyped = ArrayBuffer.isView(line);
        if (isNested && !((isTyped || Array.isArray(line)) && line.length === columns)) return false;
        const [start, at, stride] = [
          isNested ? 0 : row * columns,
          first + (turned ? row : row * columns),
          turned ? rows : 1,
        ];
        if (isTyped && !turned && columns >= SET_FROM) doubles.set(line as Float64Array, at);
        else if (isTyped) copyTyped(line as Float64Array, start, columns, at, stride);
        else if (!copyPlain(line, start, columns, at, stride)) return false;
      }
    }
    kernel.inspectRows(from, turned ? columns : to, sign);
  }
  return true;
}

function copyTyped(line: ArrayLike<number>, start: number, count: number, first: number, stride: number): void {
  const { doubles } = pairs;
  for (let i = start, at = first; i < start + count; i++, at += stride) doubles[at] = line[i];
}

function copyPlain(line: ArrayLike<unknown>, start: number, count: number, first: number, stride: number): boolean {
  const { doubles } = pairs;
  for (let i = start, at = first; i < start + count; i++, at += stride) {
    const score = line[i];
    if (typeof score === "number" && !Number.isNaN(score)) doubles[at] = score;
    else if (score === null) doubles[at] = NaN;
    else return false;
  }
  return true;
}

/** Of the costs in the kernel. */
export function largestCost(): number {
  return Math.max(0, -pairs.figure(FIGURE.least), pairs.figure(FIGURE.greatest));
}

/** Multiplies the costs, rounding them if `whole`, and takes their figures again. */
export function scaleMatrix({ rows, columns, turned }: Matrix, factor: number, whole: boolean): void {
  pairs.kernel.scaleMatrix(factor, whole);
  pairs.kernel.inspectRows(0, turned ? columns : rows, 1);
}

/** By row of the table: its column, or -1. `holders` is the address that the kernel gave when the paths began. */
export function columnsOfRows({ rows, columns, turned }: Matrix, holders: number): number[] {
  const [{ wholes }, first] = [pairs, holders >>> 2];
  const columnOf = new Array<number>(rows);
  for (let row = 0; row < rows; row++) columnOf[row] = turned ? wholes[first + row] : -1;
  for (let column = 0; !turned && column < columns; column++) {
    if (wholes[first + column] >= 0) columnOf[wholes[first + column]] = column;
  }
  return columnOf;
}

export function scoreIn({ table, isNested, columns }: Matrix, row: number, column: number): number {
  return (isNested ? (table[row] as ArrayLike<unknown>)[column] : table[row * columns + column]) as number;
}
