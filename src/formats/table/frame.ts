/** Finds the table within a grid: without the titles above it, the footnotes below it, or blank columns beside it. */
import { InputError, quote } from "../../problem/errors.ts";
import type { Reading } from "../reading.ts";
import {
  areDistinct,
  type Cell,
  cellIn,
  filledCells,
  type Grid,
  isNumber,
  isText,
  type Row,
  SAMPLE_ROWS,
  type Table,
  usedColumns,
} from "./grid.ts";
import { cornerNames, isMarginWord, isMemberWord, isTotalWord, mentionsTally } from "./words.ts";

export const MAX_TITLE_ROWS = 30;

/** The table, with any header still in its body. */
export function frame(grid: Grid, reading: Reading): Table {
  const { options } = reading;
  const below = grid.rows.filter(({ line }) => line > (options.skipRows ?? 0));
  if (!below.some(({ cells }) => cells.some(isNumber))) throw noNumbers(grid, below);
  const start = options.skipRows === undefined ? countTitles(below) : 0;
  const end = below.length - countFootnotes(below.slice(start), true);
  noteSkipped(grid, below.slice(0, start), "above", reading);
  noteSkipped(grid, below.slice(end), "below", reading);
  const body = below.slice(start, end);
  return { grid, body, columns: spannedColumns(body) };
}

/** The table under a header that is known already, from what its headings say or from what lies below them. */
export function frameAt(grid: Grid, start: number, headed: boolean, reading: Reading): Table {
  const rows = grid.rows.slice(start);
  const end = rows.length - countFootnotes(rows, false);
  noteSkipped(grid, grid.rows.slice(0, start), "above", reading);
  noteSkipped(grid, rows.slice(end), "below", reading);
  const body = rows.slice(headed ? 1 : 0, end).filter((row) => !isComment(row));
  if (body.length === 0) throw new InputError("invalid_file", grid.place(rows[0].line), "nothing follows the header");
  reading.findings.header = headed;
  return { grid, header: headed ? rows[0] : undefined, body, columns: usedColumns(rows.slice(0, end)) };
}

/** "# Autumn term", but not "#12", nor the heading "#". */
export const isComment = ({ cells: [first] }: Row): boolean =>
  typeof first === "string" && /^(#+|\/\/)\s+\S|^#\p{L}+\s/u.test(first);

function noteSkipped(grid: Grid, rows: readonly Row[], side: string, { findings }: Reading): void {
  if (rows.length === 0) return;
  const more = rows.length > 1 ? ` and ${rows.length - 1} more` : "";
  const [text] = filledCells(rows[0]);
  findings.notes.push(`Skipped ${grid.place(rows[0].line)} (${quote(text)})${more}, ${side} the table.`);
}

function noNumbers(grid: Grid, rows: Row[]): InputError {
  const last = rows.at(-1);
  if (!last) return new InputError("invalid_file", "file", "the table has no rows; check the file, and skipRows");
  const cause = `the table ends at ${quote(filledCells(last).at(-1))} without any number`;
  const remedy =
    grid.delimiter && rows.every(({ cells }) => cells.length === 1)
      ? "each line is one field, so set the option delimiter, add the scores, or put a name before each list of choices"
      : "add the scores, set the option words to the scores of its words, or set the option layout to choices if it lists what people chose";
  return new InputError("invalid_file", grid.place(last.line), `${cause}; ${remedy}`);
}

/** All columns from the first that is used to the last. */
function spannedColumns(rows: readonly Row[]): number[] {
  let [from, to] = [Infinity, -1];
  for (const { cells } of rows) {
    from = Math.min(
      from,
      cells.findIndex((cell) => cell !== ""),
    );
    to = Math.max(
      to,
      cells.findLastIndex((cell) => cell !== ""),
    );
  }
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

const numbersIn = (row: Row): number => row.cells.filter(isNumber).length;

function countTitles(rows: Row[]): number {
  const numeric = rows.filter(({ cells }) => cells.some(isNumber));
  const columns = spannedColumns(numeric.slice(numeric.length > 2 ? numeric.length >> 1 : 0).slice(-SAMPLE_ROWS));
  let count = 0;
  while (count < Math.min(MAX_TITLE_ROWS, rows.length - 1) && isTitle(rows, count, columns)) count++;
  return count;
}

function isTitle(rows: Row[], r: number, columns: number[]): boolean {
  const [row, next] = [rows[r], rows[r + 1]];
  const filled = filledCells(row);
  const [first] = filled;
  // A year alone, over a header.
  if (!isText(first)) return filled.length === 1 && isNumber(first) && namesAll(next, columns);
  if (isMarginWord(first)) return false;
  // A lone word heads a single column of numbers, or the second of two. Elsewhere it is a title.
  if (filled.length === 1) return columns.length > 1 ? !namesAll(row, columns) : numbersIn(next) === 0;
  if (/^#\s*\S/.test(String(first)) && filled.length !== columns.length) return true;
  if (leadsToGap(rows, r, columns)) return true;
  if (namesAll(row, columns))
    return next.line > row.line + 1 && namesAll(next, columns) && cellIn(next, columns[0]) !== "";
  return !isData(row, columns) && leadsToHeader(rows, r, columns);
}

/** Whether the row is in a block of details, such as "Author, Finance", that a blank line sets apart. */
function leadsToGap(rows: Row[], r: number, columns: number[]): boolean {
  const isDetail = (row: Row): boolean =>
    isText(cellIn(row, columns[0])) &&
    filledCells(row).length <= 2 &&
    (numbersIn(row) === 0 || row.cells.length < columns.length);
  const end = rows.slice(0, MAX_TITLE_ROWS).findIndex((row, i) => i >= r && !isDetail(row));
  return columns.length > 2 && end > r && rows[end].line > rows[end - 1].line + 1;
}

/** Whether the row reaches the last column with a number, as a row of scores may and a title hardly does. */
function isData(row: Row, columns: number[]): boolean {
  return isNumber(cellIn(row, columns[columns.length - 1])) && filledCells(row).length <= columns.length;
}

/** Whether a header follows, with nothing before it but rows such as "Exported, 2026". */
function leadsToHeader(rows: Row[], r: number, columns: number[]): boolean {
  for (const row of rows.slice(r + 1, MAX_TITLE_ROWS)) {
    if (namesAll(row, columns) || hasHeaderCorner(row, columns)) return true;
    if (numbersIn(row) > 1 || isData(row, columns)) return false;
  }
  return false;
}

const namesIn = (row: Row, columns: number[]): Cell[] => columns.slice(1).map((column) => cellIn(row, column));

/** Whether the row gives every column after the first a name of its own, in words. */
function namesAll(row: Row, columns: number[]): boolean {
  const names = namesIn(row, columns);
  const lacksCorner = row.cells.length === names.length && row.cells.every(isText) && names.length > 1;
  return lacksCorner || (!names.includes("") && names.some(isText) && !names.some(isNumber) && areDistinct(names));
}

/** Whether the row is a header of numbers, known by its corner. */
function hasHeaderCorner(row: Row, columns: number[]): boolean {
  const [corner, names] = [cellIn(row, columns[0]), namesIn(row, columns)];
  return (
    (corner === "" || isMemberWord(corner) || cornerNames(corner) !== undefined) &&
    names.every(isNumber) &&
    areDistinct(names)
  );
}

/** A lone text in the last row could also name a member that has no allowed cell, so it must look like a note. */
function countFootnotes(rows: readonly Row[], evenLines: boolean): number {
  const isWide = rows.slice(0, MAX_TITLE_ROWS).some((row) => filledCells(row).length > 3);
  // "Total cost, 370".
  const isResult = ([label, ...rest]: Cell[]): boolean =>
    isWide && rest.length === 1 && mentionsTally(label) && !isTotalWord(label);
  const last = rows.findLastIndex(
    (row) => (filledCells(row).length > 1 && !isResult(filledCells(row))) || !isText(filledCells(row)[0]),
  );
  if (last < 0) return 0;
  const first = rows.findIndex(
    ({ line, cells }, r) =>
      r > last &&
      (line > rows[r - 1].line + 1 ||
        isResult(filledCells(rows[r])) ||
        /^([#*]|(source|note)s?\b)/i.test(cells.join("")) ||
        cells.join("").split(" ").length > (evenLines && cells.length < rows[last].cells.length ? 2 : 5)),
  );
  return first < 0 ? 0 : rows.length - first;
}
