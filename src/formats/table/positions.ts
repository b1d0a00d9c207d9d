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
  describeColumn,
  distinctCount,
  heading,
  headOf,
  isRemarks,
  isTextColumn,
  isWhole,
  listedColumns,
  type Table,
} from "./grid.ts";
import { nameParts } from "./names.ts";
import { isMarginWord, isMemberWord, isScoreWord, isTotalWord, resembles } from "./words.ts";

/** Fewer rows of numbers than this can list every combination by chance. */
const CONVINCING_ROWS = 8;
const NEARLY_ALL = 0.75;

/** The position columns, or undefined for a matrix. */
export function findPositions(whole: Table, options: FileOptions): number[] | undefined {
  const { layout, labels, margins, positions, score } = options;
  if (layout === "matrix") return undefined;
  if (positions) return listedColumns(whole, "positions", positions);
  const stated = layout === "long" || score !== undefined;
  if (!stated && (labels !== undefined || margins !== undefined)) return undefined;

  const table = { ...whole, body: whole.body.filter(({ cells }) => !isTotalWord(cells[whole.columns[0]])) };
  const found = candidates(table, score ? listedColumns(table, "score", score) : [], stated);
  if (found.length >= MIN_DIMENSIONS)
    return stated || isLong(table, found) ? withoutAttributes(table, found) : undefined;
  if (!stated) return undefined;
  const cause = "a long table needs two or more columns of members and one of scores; set the option positions";
  throw new InputError("invalid_file", table.grid.place((table.header ?? whole.body[0]).line), cause);
}

function identifyRows({ body }: Table, columns: number[]): boolean {
  return areDistinct(body.map((row) => columns.map((column) => cellIn(row, column)).join("\n")));
}

const suffice = (table: Table, columns: number[]): boolean =>
  columns.length >= MIN_DIMENSIONS && identifyRows(table, columns);
const ascending = (columns: number[]): number[] => columns.sort((a, b) => a - b);

/** "Worker" and "StudentID" head members, and so do subscripts i, j, k, unless they are part of the alphabet. */
function headsMembers(table: Table, column: number): boolean {
  const has = (letter: string): boolean => table.columns.some((c) => heading(table, c).toLowerCase() === letter);
  const name = heading(table, column);
  return isMemberWord(name) || (/^[i-n]$/i.test(name) && has("i") && has("j") && !has("h"));
}

/** The unheaded first column in which pandas and R number the rows. */
export function isRowNumber(table: Table, column: number): boolean {
  if (!table.header || column !== table.columns[0] || heading(table, column) !== "") return false;
  const cells = cellsDown(table.body, column);
  return cells.every(isWhole) && areDistinct(cells);
}

function candidates(table: Table, statedScores: number[], stated: boolean): number[] {
  const { body, columns } = table;
  const worded = new Set(columns.filter((column) => isTextColumn(body, column)));
  const numeric = columns.filter((column) => !worded.has(column));
  const named = statedScores.length > 0 ? statedScores : numeric.filter((c) => isScoreWord(heading(table, c)));
  const scores = named.length > 0 ? named : numeric.slice(-1);
  const isCounting = (column: number): boolean => body.every((row) => isWhole(cellIn(row, column)));

  const free = columns.filter((column) => !scores.includes(column));
  const sure = free.filter((column) =>
    worded.has(column)
      ? column < scores[0] || isRemarks(body, column)
      : headsMembers(table, column) && isCounting(column),
  );
  const spare = free.slice(0, MAX_DIMENSIONS).filter((column) => !sure.includes(column) && !isRowNumber(table, column));
  const end = spare.findIndex((column) => !isCounting(column));
  const possible = end < 0 ? spare : spare.slice(0, end);
  const expected = stated || named.length > 0;

  // Text after the scores is remarks, unless it is needed to tell the rows apart.
  const isLeading = (column: number): boolean => column < scores[0];
  const leading = extend(table, sure.filter(isLeading), possible.filter(isLeading), expected);
  if (suffice(table, leading) && sure.every((column) => isLeading(column) || !headsMembers(table, column)))
    return leading;
  return extend(
    table,
    sure.filter((column) => isLeading(column) || !isFiller(table, column)),
    possible,
    expected,
  );
}

/** Text that is partly blank, or the same all the way down, names no members. */
function isFiller({ body }: Table, column: number): boolean {
  const cells = cellsDown(body, column);
  return cells.includes("") || (cells.length > 1 && distinctCount(cells) === 1);
}

/** Adds columns of whole numbers, from the left, until the rows are told apart. `expected`: the table looks long. */
function extend(table: Table, chosen: number[], possible: number[], expected: boolean): number[] {
  const positions = [...chosen];
  for (const column of possible) {
    // A repeated row must not be explained away by taking a criterion for a position.
    const recurs = distinctCount(cellsDown(table.body, column)) <= Math.ceil(table.body.length / 2);
    if (suffice(table, positions) || !(recurs || (expected && positions.length < MIN_DIMENSIONS))) break;
    positions.push(column);
  }
  return ascending(positions);
}

/** Whether the members of one column recur, and always beside the same entry of the other. */
export function determines({ body }: Table, column: number, other: number): boolean {
  const members = distinctCount(cellsDown(body, column));
  if (members > body.length / 2) return false;
  return distinctCount(body.map((row) => `${cellIn(row, column)}\n${cellIn(row, other)}`)) === members;
}

/** The carrier or the date of a route: the other positions tell the rows apart, and leave it little to choose. */
function describesRows(table: Table, column: number, positions: number[]): boolean {
  const { header, body } = table;
  const others = positions.filter((other) => other !== column);
  if (!header || headsMembers(table, column) || body.length < 4 || !identifyRows(table, others)) return false;
  const counts = others.map((other) => distinctCount(cellsDown(body, other)));
  const cells = cellsDown(body, column);
  const isSeries = cells.every(
    (cell) => isWhole(cell) || (/^\p{L}/u.test(String(cell)) && resembles(cell, [cells[0]])),
  );
  const combinations = counts.reduce((product, count) => product * count);
  return !isSeries && (body.length >= NEARLY_ALL * combinations || 2 * distinctCount(cells) <= Math.min(...counts));
}

/** A name beside an ID says the same twice, and is dropped. A department beside a name is not so surely no position. */
function withoutAttributes(table: Table, positions: number[]): number[] {
  if (positions.length === MIN_DIMENSIONS || positions.length > MAX_DIMENSIONS) return positions;
  const pairs = positions.flatMap((a) =>
    positions.filter((b) => b !== a && determines(table, a, b)).map((b) => [a, b]),
  );
  const alias = pairs.find(([a, b]) => pairs.some(([c, d]) => c === b && d === a) && isRemarks(table.body, b));
  if (alias)
    return withoutAttributes(
      table,
      positions.filter((column) => column !== alias[1]),
    );
  const attribute = pairs[0]?.[1] ?? positions.findLast((column) => describesRows(table, column, positions));
  if (attribute === undefined) return positions;
  const which = `the column ${describeColumn(table, attribute)}`;
  const cause =
    pairs.length > 0
      ? `${which} follows from the column ${describeColumn(table, pairs[0][0])}, so it may only describe its members`
      : `the rows differ without ${which}, so it may only describe them`;
  const place = headOf(table, attribute);
  throw new InputError("ambiguous_file", place, `${cause}; set the option positions to the columns that form a group`);
}

function isLong(table: Table, positions: number[]): boolean {
  const { body, columns } = table;
  if (body.some((row) => isMarginWord(cellIn(row, columns[0])))) return false;
  const counts = positions.map((column) => distinctCount(cellsDown(body, column)));
  const scores = columns.filter((c) => !positions.includes(c) && !isTextColumn(body, c) && !isRowNumber(table, c));
  // A name in two columns: by its headings, or by as many rows as there are columns in a series.
  const names = scores.map((column) => heading(table, column));
  const isSquare =
    names.length > 2 && names.length === body.length && names.every((name) => resembles(name, [names[0]]));
  if (
    positions.length === 2 &&
    (nameParts(table, positions) || (isSquare && positions.every((c) => isTextColumn(body, c))))
  )
    return false;
  const headed = scores.some((column) => isScoreWord(heading(table, column)));
  const named = positions.filter((column) => isTextColumn(body, column) || headsMembers(table, column));
  // A column that names each row once, slips apart, makes a matrix: "ID, Department, Task 1, Task 2".
  if (counts.some((count) => count >= NEARLY_ALL * body.length)) {
    if (table.header && heading(table, positions[0]) === "") return false;
    return named.length === positions.length && (scores.length === 1 || (headed && counts[0] < body.length));
  }
  if (named.length > 0 || headed) return true;
  return scores.length <= (table.header ? MAX_DIMENSIONS : 1) && listsCombinations(table, positions, counts);
}

/** For numbers with no word to go by: they list every combination of members, or enough of them to ask. */
function listsCombinations(table: Table, positions: number[], counts: number[]): boolean {
  const { grid, header, body, columns } = table;
  if (!identifyRows(table, positions)) return false;
  const combinations = counts.reduce((product, count) => product * count);
  if (combinations === body.length && body.length >= (header ? columns.length + 1 : CONVINCING_ROWS)) return true;
  // Columns of small scores tell rows apart too, given enough of them. But they leave most combinations unused.
  if (body.length <= columns.length || (positions.length > 3 && combinations > 4 * body.length)) return false;
  const cause = `${positions.map((column) => quote(cellIn(body[0], column))).join(", ")} could be members or scores`;
  const remedy = "set the option layout to long if each row is one cell, or to matrix";
  throw new InputError("ambiguous_file", grid.place(body[0].line), `${cause}; ${remedy}`);
}
