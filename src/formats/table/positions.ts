/**
 * Tells a long table from a matrix, by finding its positions: the columns that name one member each. In a long table
 * members recur down those columns, while their combinations do not.
 */
import { InputError, quote } from "../../problem/errors.ts";
import { MAX_DIMENSIONS, MIN_DIMENSIONS } from "../../problem/schema.ts";
import type { FileOptions } from "../options.ts";
import {
  areDistinct,
  cellIn,
  cellsDown,
  distinctCount,
  heading,
  isRemarks,
  isTextColumn,
  isWhole,
  listedColumns,
  type Table,
} from "./grid.ts";
import { isMarginWord, isMemberWord, isScoreWord, isTotalWord } from "./words.ts";

/** Fewer rows of numbers than this can list every combination by chance. */
const CONVINCING_ROWS = 8;

/** The position columns, or undefined for a matrix. */
export function findPositions(whole: Table, options: FileOptions): number[] | undefined {
  const { layout, labels, margins, positions, score } = options;
  if (layout === "matrix") return undefined;
  if (positions) return listedColumns(whole, "positions", positions);
  const stated = layout === "long" || score !== undefined;
  if (!stated && (labels !== undefined || margins !== undefined)) return undefined;

  const table = { ...whole, body: whole.body.filter(({ cells }) => !isTotalWord(cells[whole.columns[0]])) };
  const scores = score ? listedColumns(table, "score", score) : [];
  const found = candidates(table, scores, stated);
  if (found.length >= MIN_DIMENSIONS) return stated || isLong(table, found) ? found : undefined;
  if (!stated) return undefined;
  const cause = "a long table needs two or more columns of members and one of scores; set the option positions";
  throw new InputError("invalid_file", table.grid.place((table.header ?? whole.body[0]).line), cause);
}

function identifyRows({ body }: Table, columns: number[]): boolean {
  return areDistinct(body.map((row) => columns.map((column) => cellIn(row, column)).join("\n")));
}

function candidates(table: Table, scores: number[], stated: boolean): number[] {
  const { body, columns } = table;
  const worded = columns.filter((column) => isTextColumn(body, column));
  const numeric = columns.filter((column) => !worded.includes(column));
  const named = scores.length > 0 ? scores : numeric.filter((column) => isScoreWord(heading(table, column)));
  const surelyScores = named.length > 0 ? named : numeric.slice(-1);
  const free = (column: number): boolean => !surelyScores.includes(column);
  const couldName = (column: number): boolean => free(column) && body.every((row) => isWhole(cellIn(row, column)));

  const numbered = numeric.filter((column) => isMemberWord(heading(table, column)) && couldName(column));
  const sure = [...worded.filter(free), ...numbered].sort((a, b) => a - b);
  // Text after the scores is remarks, unless it is needed to tell the rows apart.
  const before = sure.filter((column) => column < surelyScores[0]);
  const isRemark = (column: number): boolean => !isMemberWord(heading(table, column)) && isRemarks(body, column);
  const enough = (chosen: number[]): boolean => chosen.length >= MIN_DIMENSIONS && identifyRows(table, chosen);
  const leading = extend(
    table,
    before,
    numeric.filter((c) => c < surelyScores[0]),
    couldName,
    stated,
  );
  if (enough(leading) && sure.every((column) => leading.includes(column) || isRemark(column))) return leading;
  const varied = sure.filter((column) => before.includes(column) || !isFiller(table, column));
  return extend(table, varied, numeric, couldName, stated);
}

/** Text that is partly blank, or the same all the way down, names no members. */
function isFiller({ body }: Table, column: number): boolean {
  const cells = cellsDown(body, column);
  return cells.includes("") || (cells.length > 1 && distinctCount(cells) === 1);
}

/** Adds columns of whole numbers, from the left, until the rows are told apart. */
function extend(
  table: Table,
  chosen: number[],
  numeric: number[],
  couldName: (c: number) => boolean,
  stated: boolean,
): number[] {
  const positions = [...chosen];
  for (const column of numeric.slice(0, MAX_DIMENSIONS)) {
    if (positions.includes(column)) continue;
    const indexed = /^[i-n]$/i.test(heading(table, column)) && positions.every((c) => heading(table, c).length === 1);
    if (!indexed && positions.length >= MIN_DIMENSIONS && identifyRows(table, positions)) break;
    if (!couldName(column)) break;
    // A repeated row must not be explained away by taking a criterion for a position.
    const recurs = distinctCount(cellsDown(table.body, column)) <= table.body.length / 2;
    if (!recurs && !indexed && !(positions.length < MIN_DIMENSIONS && (stated || hasScoreHeading(table)))) break;
    positions.push(column);
  }
  return positions.sort((a, b) => a - b);
}

const hasScoreHeading = (table: Table): boolean => table.columns.slice(1).some((c) => isScoreWord(heading(table, c)));

function isLong(table: Table, positions: number[]): boolean {
  const { grid, header, body, columns } = table;
  if (body.some((row) => isMarginWord(cellIn(row, columns[0])))) return false;
  const counts = positions.map((column) => distinctCount(cellsDown(body, column)));
  const worded = positions.filter((column) => isTextColumn(body, column));
  const scores = columns.filter((column) => !positions.includes(column) && !isTextColumn(body, column));
  const headed = scores.some((column) => isScoreWord(heading(table, column)));
  // A column that names each row once makes a matrix: "ID, Department, Task 1, Task 2".
  if (counts.includes(body.length)) {
    const allNamed = positions.every(
      (c) => worded.includes(c) || isMemberWord(heading(table, c)) || /^[i-n]$/i.test(heading(table, c)),
    );
    return allNamed && (scores.length === 1 || (headed && counts[0] < body.length));
  }
  if (worded.length > 0 || headed) return true;
  if (positions.every((column) => isMemberWord(heading(table, column)))) return true;
  if (scores.length > (header ? MAX_DIMENSIONS : 1) || !identifyRows(table, positions)) return false;
  const combinations = counts.reduce((product, count) => product * count);
  if (combinations === body.length && (header || body.length >= CONVINCING_ROWS)) return true;
  // Columns of small scores tell rows apart too, given enough of them. But they leave most combinations unused.
  if (body.length <= columns.length || (positions.length > 3 && combinations > 4 * body.length)) return false;
  const cause = `${positions.map((column) => quote(cellIn(body[0], column))).join(", ")} could be members or scores`;
  const remedy = "set the option layout to long if each row is one cell, or to matrix";
  throw new InputError("ambiguous_file", grid.place(body[0].line), `${cause}; ${remedy}`);
}
