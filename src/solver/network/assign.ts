/** The assignment problem alone, with no model and no proof. */

import { InputError, quote } from "../../problem/errors.ts";
import type { Paced } from "../../problem/paced.ts";
import { FIGURE, pairs } from "../kernels/pairs.ts";
import { beginMatrix, columnsOfRows, largestCost, loadMatrix, type Matrix, scaleMatrix, scoreIn } from "./matrix.ts";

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

interface Limits {
  readonly maxCells: number;
  readonly maxMembers: number;
}

/** What the kernel's memory can hold. */
const MAX_CELLS = 2 ** 28 - 2 ** 24;
/** Costs beyond this are scaled down, by a power of two, so that the sums along a path cannot overflow. */
const LARGEST = { cost: 1e290, factor: 2 ** -64 };
const LOADING_WORK = 3;
const WORK_PER_PAUSE = 1e7;
const NO_OPTIONS: AssignOptions = {};
const NO_LIMITS: Limits = { maxCells: Infinity, maxMembers: Infinity };

/** The best assignment of rows to columns, among those with as many pairs as the forbidden ones allow. */
export function assign(scores: AssignScores, options: AssignOptions = NO_OPTIONS): Assignment {
  const matrix = readMatrix(scores, options);
  const holders = begin(matrix, options);
  if (holders !== null) pairs.kernel.assignFor(Infinity);
  return conclude(matrix, holders, options);
}

/** The same with pauses, and within the limits of a host. */
export function* pacedAssign(
  scores: AssignScores,
  options: AssignOptions = NO_OPTIONS,
  limits: Limits = NO_LIMITS,
): Paced<Assignment> {
  const matrix = readMatrix(scores, options);
  checkSize(matrix, limits);
  const holders = begin(matrix, options);
  let work = LOADING_WORK * matrix.rows * matrix.columns;
  while (holders !== null) {
    const done = pairs.kernel.assignFor(WORK_PER_PAUSE);
    work += done;
    if (done < WORK_PER_PAUSE) break;
    yield* pairs.pause(work);
    work = 0;
  }
  const assignment = conclude(matrix, holders, options);
  yield work;
  return assignment;
}

function readMatrix(scores: AssignScores, options: AssignOptions): Matrix {
  if (options !== NO_OPTIONS) checkOptions(options);
  return matrixOf(scores, options.columns);
}

function checkSize({ rows, columns }: Matrix, { maxCells, maxMembers }: Limits): void {
  if (rows * columns <= maxCells && rows + columns <= maxMembers) return;
  const cause = `${rows} x ${columns} is over the limit of ${maxCells} cells and ${maxMembers} members; send it as a job`;
  throw new InputError("too_large", "scores", cause);
}

function conclude(matrix: Matrix, holders: number | null, { unassignedScore }: AssignOptions): Assignment {
  const { rows, columns } = matrix;
  const columnOf = holders === null ? new Array<number>(rows).fill(-1) : columnsOfRows(matrix, holders);
  pairs.release();
  let [total, left] = [0, rows + columns];
  for (let row = 0; row < rows; row++) {
    if (columnOf[row] < 0) continue;
    total += scoreIn(matrix, row, columnOf[row]);
    left -= 2;
  }
  return { columnOf, total: total + left * (unassignedScore ?? 0) };
}

/** Loads the kernel, and returns the address at which it keeps the pairs. Null for an empty matrix. */
function begin(matrix: Matrix, { sense, unassignedScore }: AssignOptions): number | null {
  const sign = sense === "max" ? -1 : 1;
  if (matrix.columns === 0 && matrix.isNested) checkScores(matrix, sign);
  if (matrix.rows * matrix.columns === 0) return null;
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
  return pairs.kernel.beginPaths(leaving, pairs.figure(FIGURE.fractional) === 0, 0);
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
