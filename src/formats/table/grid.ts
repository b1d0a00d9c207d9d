/** Rows of cells, from delimited text or a worksheet, and the questions that readers ask about them. */
import { InputError, quote } from "../../problem/errors.ts";
import { isMarker, numeralValue } from "../numerals.ts";
import type { Delimiter } from "../options.ts";
import { nameKey } from "./words.ts";

/** Text is trimmed, and a blank is "". */
export type Cell = string | number;

export interface Row {
  /** The line of the file or the row of the sheet, from 1. */
  readonly line: number;
  readonly cells: Cell[];
  /** By column: the days that a worksheet stores for a cell that it shows as a time. */
  readonly days?: readonly (number | undefined)[];
}

export interface Grid {
  /** The rows that are not blank. */
  readonly rows: readonly Row[];
  readonly delimiter?: Delimiter;
  /** Names a row, or a cell by its column from 0, as its author would look for it. */
  place(line: number, column?: number): string;
}

/** The part of a grid that is the table proper. */
export interface Table {
  readonly grid: Grid;
  readonly header?: Row;
  readonly body: readonly Row[];
  readonly columns: readonly number[];
  /** For scores that were written as words: the columns and the lines that held numbers instead, and so are no scores. */
  readonly figures?: { readonly columns: ReadonlySet<number>; readonly lines: ReadonlySet<number> };
}

/** How many rows are looked at to tell what a column holds. */
export const SAMPLE_ROWS = 200;

export const cellIn = (row: Row | undefined, column: number): Cell => row?.cells[column] ?? "";
export const cellsDown = (rows: readonly Row[], column: number): Cell[] => rows.map((row) => cellIn(row, column));
export const filledCells = (row: Row): Cell[] => row.cells.filter((cell) => cell !== "");
export const heading = ({ header }: Table, column: number): string => String(cellIn(header, column));

/** The value under either decimal mark: good enough to recognise a layout, but not for a score. */
export function roughValue(cell: Cell): number | undefined {
  return typeof cell === "number" ? cell : (numeralValue(cell, "point") ?? numeralValue(cell, "comma"));
}

export const isNumber = (cell: Cell): boolean => roughValue(cell) !== undefined;
export const isWhole = (cell: Cell): boolean => Number.isInteger(roughValue(cell)) && !String(cell).startsWith("-");
/** Neither blank, nor a number, nor a marker such as "n/a". */
export const isText = (cell: Cell): boolean => cell !== "" && !isNumber(cell) && !isMarker(String(cell));
export const isFilled = (cell: Cell): boolean => cell !== "";
export const distinctCount = (cells: readonly Cell[]): number => new Set(cells.map(String)).size;
export const areDistinct = (cells: readonly Cell[]): boolean => distinctCount(cells) === cells.length;

export function isTextColumn(rows: readonly Row[], column: number): boolean {
  const cells = cellsDown(rows.slice(0, SAMPLE_ROWS), column);
  return cells.filter(isText).length > cells.filter(isNumber).length;
}

export const holdsNumbers = ({ body }: Pick<Table, "body">, column: number): boolean =>
  body.some((row) => isNumber(cellIn(row, column))) && !isTextColumn(body, column);

/** Whether a column of text is remarks, which can be left out, and not scores that were typed badly. */
export function isRemarks(rows: readonly Row[], column: number): boolean {
  return cellsDown(rows, column).every((cell) => !/^[-+(<>~$€£]*\s*[\d#=]/.test(String(cell)));
}

/** Text that begins with a digit, and yet is no mistyped score: a date with a time, an address, the class "7B". */
export function isStampOrCode({ body, header }: Table, column: number): boolean {
  return (
    header !== undefined &&
    body.every((row) => /^$|^\d{1,4}[-/.]\d\d?[-/.]\d{2,4}\b|^\d\d?\p{Lu}$|\S@\S/u.test(String(cellIn(row, column))))
  );
}

export function describeColumn(table: Table, column: number): string {
  return heading(table, column) === "" ? String(column + 1) : quote(heading(table, column));
}

export function describeColumns(table: Table, columns: readonly number[]): string {
  const shown = columns.slice(0, 12).map((column) => describeColumn(table, column));
  return `the column${columns.length > 1 ? "s" : ""} ${shown.join(", ")}${columns.length > shown.length ? ", …" : ""}`;
}

/** The place of a column's heading. */
export const headOf = ({ grid, header, body }: Table, column?: number): string =>
  grid.place((header ?? body[0]).line, column);

/** The table without the columns that the option ignore lists. A name that no column has may be that of a row. */
export function withoutIgnored(table: Table, ignore: string | undefined): Table {
  if (!ignore) return table;
  const rowName = (row: Row): string => nameKey(cellIn(row, table.columns[0]));
  const isRow = (name: string): boolean =>
    !isNumber(name) &&
    table.columns.every((column) => nameKey(heading(table, column)) !== nameKey(name)) &&
    table.body.some((row) => rowName(row) === nameKey(name));
  const names = isRow(ignore) ? [ignore] : ignore.split(",");
  const [rows, rest] = [names.filter(isRow).map(nameKey), names.filter((name) => !isRow(name))];
  const ignored = rest.length > 0 ? listedColumns(table, "ignore", rest.join()) : [];
  const body = rows.length > 0 ? table.body.filter((row) => !rows.includes(rowName(row))) : table.body;
  const columns = table.columns.filter((column) => !ignored.includes(column));
  if (columns.length === 0) throw new InputError("invalid_field", "ignore", "this leaves no column to read");
  if (rows.length > 0 && body.length === 0)
    throw new InputError("invalid_field", "ignore", "this leaves no row to read");
  return { ...table, body, columns };
}

/** The columns in which any of `rows` has something. */
export function usedColumns(rows: readonly Row[]): number[] {
  const used: boolean[] = [];
  for (const { cells } of rows) for (let c = 0; c < cells.length; c++) if (cells[c] !== "") used[c] = true;
  return used.flatMap((_, column) => column);
}

/** The columns that an option lists. A heading wins over a number, and may itself contain commas. */
export function listedColumns(table: Table, option: string, list: string): number[] {
  const named = (name: string): number | undefined =>
    table.columns.find((c) => heading(table, c) === name.trim()) ??
    table.columns.find((c) => nameKey(heading(table, c)) === nameKey(name));
  const names = named(list) === undefined ? list.split(",") : [list];
  const columns = names.map((name) => {
    const column = named(name) ?? table.columns.find((c) => c + 1 === Number(name));
    if (column !== undefined) return column;
    const known = table.columns.slice(0, 20).map((c) => describeColumn(table, c));
    throw new InputError("invalid_field", option, `there is no column ${quote(name)}; there are ${known.join(", ")}`);
  });
  return [...new Set(columns)];
}

/** Rows for columns. Places are still named as they lie in the file. */
export function transposed(grid: Grid, rows: readonly Row[] = grid.rows): Grid {
  const columns = usedColumns(rows);
  return {
    ...grid,
    rows: columns.map((column, c) => ({ line: c + 1, cells: cellsDown(rows, column) })),
    place: (line, r = 0) => grid.place(rows[r].line, columns[line - 1]),
  };
}

/** The column that can be expected to name the rows: the first, unless it repeats itself and the last does not. */
export function namingColumn(rows: readonly Row[], columns: readonly number[]): number {
  const [first, last] = [columns[0], columns[columns.length - 1]];
  const body = rows.slice(1).filter((row) => filledCells(row).length > 1);
  const [left, right] = [first, last].map((column) => cellsDown(body, column));
  const isName = (cell: Cell): boolean => isText(cell) && /^\p{L}/u.test(String(cell));
  if (!right.every(isName) || !areDistinct(right)) return first;
  const beside = cellsDown(body, columns[1]);
  const isShared = left.some((cell) => cell !== "" && !isNumber(cell) && beside.includes(cell));
  const isMeasured = left.some(isText) && !left.some(isName) && beside.some(isText) && !beside.some(isName);
  return isMeasured || (isShared && distinctCount(left) <= left.length / 2) ? last : first;
}
