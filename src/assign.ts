/**
 * `muster/assign`: the assignment problem alone, for a program that solves many small ones or must stay small itself. It
 * loads one kernel, and no schema library. What is exported here is a promise of compatibility.
 */
import { InputError, quote } from "./problem/errors.ts";
import { FIGURE, pairs } from "./solver/kernels/pairs.ts";
import {
  beginMatrix,
  columnsOfRows,
  largestCost,
  loadMatrix,
  type Matrix,
  scaleMatrix,
  scoreIn,
} from "./solver/network/matrix.ts";

export { InputError } from "./problem/errors.ts";

export interface AssignOptions {
  /** "min" when absent. */
  readonly sense?: "min" | "max";
  /** For flat scores: the length of a row. */
  readonly columns?: number;
  /** Added to the total for each row and each column that is left over. Pairs are then made only where they pay. */
  readonly unassignedScore?: number;
}

export interface Assignment {
  /** By row: its column, or -1. */
  columnOf: number[];
  total: number;
}

/** Nested by row, or flat. `null` forbids a pair; so does an infinitely bad score, and NaN in a typed array. */
export type AssignScores = ArrayLike<ArrayLike<number | null>> | ArrayLike<number | null>;

/** What the kernel's memory can hold. */
const MAX_CELLS = 2 ** 28 - 2 ** 24;
/** Costs beyond this are scaled down, by a power of two, so that the sums along a path cannot overflow. */
const LARGEST = { cost: 1e290, factor: 2 ** -64 };
const NO_OPTIONS: AssignOptions = {};

/** The best assignment of rows to columns, among those with as many pairs as the forbidden ones allow. */
export function assign(scores: AssignScores, options: AssignOptions = NO_OPTIONS): Assignment {
  if (options !== NO_OPTIONS) checkOptions(options);
  const { sense, unassignedScore } = options;
  const sign = sense === "max" ? -1 : 1;
  const matrix = matrixOf(scores, options.columns);
  const { rows, columns } = matrix;
  if (columns === 0 && matrix.isNested) checkScores(matrix, sign);
  const columnOf = rows * columns > 0 ? match(matrix, sign, unassignedScore) : new Array<number>(rows).fill(-1);
  let [total, left] = [0, rows + columns];
  for (let row = 0; row < rows; row++) {
    if (columnOf[row] < 0) continue;
    total += scoreIn(matrix, row, columnOf[row]);
    left -= 2;
  }
  return { columnOf, total: total + left * (unassignedScore ?? 0) };
}

function match(matrix: Matrix, sign: number, unassignedScore: number | undefined): number[] {
  const first = beginMatrix(matrix);
  if (!loadMatrix(matrix, first, sign) || pairs.figure(FIGURE.least) === -Infinity) checkScores(matrix, sign);
  let credit = unassignedScore === undefined ? Infinity : sign * unassignedScore;
  if (largestCost() > LARGEST.cost || (credit < Infinity && Math.abs(credit) > LARGEST.cost)) {
    const costs = pairs.doubles.subarray(first, first + matrix.rows * matrix.columns);
    let largest = credit < Infinity ? Math.abs(credit) : 0;
    for (let cell = 0; cell < costs.length; cell++) {
      if (costs[cell] === Infinity) costs[cell] = NaN;
      else if (Math.abs(costs[cell]) > largest) largest = Math.abs(costs[cell]);
    }
    const factor = largest > LARGEST.cost ? LARGEST.factor : 1;
    scaleMatrix(matrix, factor, false);
    credit *= factor;
  }
  // If any one more pair is worth any rearrangement, the score says no more than that; as a number it would blur the costs.
  const leaving = credit > 2 * Math.min(matrix.rows, matrix.columns) * largestCost() ? Infinity : 2 * credit;
  const holders = pairs.kernel.beginPaths(leaving, pairs.figure(FIGURE.fractional) === 0);
  pairs.kernel.assignFor(Infinity);
  const columnOf = columnsOfRows(matrix, holders);
  pairs.release();
  return columnOf;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function checkOptions(options: AssignOptions): void {
  const refuse = (field: string, cause: string): never => {
    throw new InputError("invalid_field", field, cause);
  };
  if (typeof options !== "object" || options === null) refuse("options", `expected an object, found ${quote(options)}`);
  const { sense = "min", columns = 0, unassignedScore = 0 } = options;
  if (sense !== "min" && sense !== "max") refuse("sense", `expected "min" or "max", found ${quote(sense)}`);
  if (!Number.isInteger(columns) || columns < 0)
    refuse("columns", `expected a whole number from 0 up, found ${quote(columns)}`);
  if (!Number.isFinite(unassignedScore))
    refuse("unassignedScore", `expected a finite number, found ${quote(unassignedScore)}`);
  for (const name in options) {
    if (name === "sense" || name === "columns" || name === "unassignedScore") continue;
    refuse(name.slice(0, 40), "no such option; there are sense, columns and unassignedScore");
  }
}

function matrixOf(table: unknown, stated: number | undefined): Matrix {
  if (!isList(table)) throw new InputError("invalid_field", "scores", `expected a list, found ${quote(table)}`);
  const first = table.length > 0 ? table[0] : undefined;
  const isNested = isList(first);
  const columns = stated ?? (isNested ? first.length : 0);
  const rows = isNested || table.length === 0 ? table.length : table.length / columns;
  if (!Number.isInteger(rows)) {
    if (stated === undefined)
      throw new InputError("invalid_field", "columns", "required, unless scores are nested by row");
    throw new InputError("shape_mismatch", "scores", `${table.length} scores do not make whole rows of ${columns}`);
  }
  if ((rows + 1) * (columns + 1) > MAX_CELLS) {
    throw new InputError(
      "too_large",
      "scores",
      `${rows} x ${columns} is over the limit of ${MAX_CELLS} cells; use solve`,
    );
  }
  return { table, isNested, rows, columns, turned: rows > columns };
}

/** Throws for the first fault. */
function checkScores(matrix: Matrix, sign: number): void {
  const { table, isNested, rows, columns } = matrix;
  for (let row = 0; row < rows; row++) {
    const line = isNested ? table[row] : table;
    if (isNested && !(isList(line) && line.length === columns)) {
      const cause = `expected a list of ${columns} entries, found ${isList(line) ? line.length : quote(line)}`;
      throw new InputError("shape_mismatch", `scores[${row}]`, `${cause}; write null for a forbidden pair`);
    }
    for (let column = 0; column < columns; column++) {
      const score: unknown = scoreIn(matrix, row, column);
      const isNumber =
        typeof score === "number" && (sign * score > -Infinity || (Number.isNaN(score) && !Array.isArray(line)));
      if (isNumber || score === null) continue;
      const place = isNested ? `scores[${row}][${column}]` : `scores[${row * columns + column}]`;
      throw new InputError(
        "invalid_score",
        place,
        `expected a finite number, or null to forbid the pair, but found ${quote(score)}`,
      );
    }
  }
}
