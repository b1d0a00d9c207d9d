/** A grid of numbers to a table whose header is settled. */
import { InputError, quote } from "../../problem/errors.ts";
import { counted } from "../account.ts";
import type { Reading } from "../reading.ts";
import { frame } from "./frame.ts";
import {
  cellIn,
  filledCells,
  type Grid,
  isFilled,
  isNumber,
  isText,
  isTextColumn,
  type Row,
  type Table,
} from "./grid.ts";
import { joinHeadings } from "./header.ts";
import { hasHeader } from "./headings.ts";
import { isMarginWord, isTotalWord } from "./words.ts";

export function headedTable(grid: Grid, reading: Reading): Table {
  const { options, findings } = reading;
  const framed = withOneHeader(withCorner(frame(grid, reading)));
  findings.header = options.header ?? hasHeader(framed);
  return findings.header ? splitHeader(framed, reading) : framed;
}

/** Joins "Mon, , Tue, " with "am, pm, am, pm". */
function withOneHeader(table: Table): Table {
  const { body, columns } = table;
  const height = body.findIndex(({ cells }) => cells.some(isNumber));
  if (height < 2) return table;
  const scored = columns.slice(1).filter((column) => !isTextColumn(body.slice(height), column));
  const [upper, lower] = [body[0], body[height - 1]].map((row) => scored.map((column) => cellIn(row, column)));
  const spans = upper.includes("") || new Set(upper).size < upper.length;
  if (!spans || !lower.some(isFilled)) return table;
  const joined = joinHeadings(body.slice(0, height), scored);
  if (joined.height === height) return { ...table, body: [joined.header, ...body.slice(height)] };
  if (height > 2 || !upper.includes("") || lower.includes("") || new Set(lower).size < lower.length) return table;
  // A question over its answers: the other columns have their headings in the upper row.
  const cells = body[1].cells.map((cell, column) => (scored.includes(column) ? cell : cellIn(body[0], column)));
  return { ...table, body: [{ line: body[1].line, cells }, ...body.slice(height)] };
}

/** R, and text lined up with spaces, leave out the corner, so that the header is one field short. */
function withCorner(table: Table): Table {
  const [first, ...rest] = table.body;
  const last = first.cells.length;
  const short =
    rest.length > 0 &&
    first.cells.every(isText) &&
    rest.every(({ cells }) => cells.length === last + 1 || isMarginWord(cells[0])) &&
    rest.some((row) => isNumber(cellIn(row, last)));
  return short ? { ...table, body: [{ line: first.line, cells: ["", ...first.cells] }, ...rest] } : table;
}

function splitHeader({ grid, body: [header, ...rest], columns }: Table, { findings }: Reading): Table {
  const units = rest.length > 1 && isUnitsRow(rest[0], rest.slice(1), columns);
  if (units) findings.notes.push(`Skipped ${grid.place(rest[0].line)} (${quote(filledCells(rest[0])[0])}) as units.`);
  const body = units ? rest.slice(1) : rest;
  if (body.length === 0) throw new InputError("invalid_file", grid.place(header.line), "no scores follow the header");
  const isUsed = (column: number): boolean => [header, ...body].some((row) => cellIn(row, column) !== "");
  return { grid, header, body, columns: columns.filter(isUsed) };
}

/** A row under the header with no number in it, and no name where the other rows have theirs. */
function isUnitsRow(row: Row, below: Row[], columns: readonly number[]): boolean {
  if (row.cells.some(isNumber)) return false;
  const named = columns.filter((column) => isTextColumn(below, column));
  const isNameless = (column: number): boolean => /^(|-|units?:?|\(.*\)|\[.*\])$/i.test(String(cellIn(row, column)));
  return (named.length > 0 ? named : [columns[0]]).every(isNameless);
}

const isTriangle = ({ body }: Table): boolean =>
  body.every(({ cells }, r) => cells.length === body[0].cells.length + r);

/** A line that ends early has lost a field, perhaps from its middle, so it is not filled up with blanks. */
export function checkLengths(table: Table, { distances }: Reading): void {
  if (distances && isTriangle(table)) return;
  const { grid, header, body, columns } = table;
  const numeric = columns.filter((column) => !isTextColumn(body, column));
  const length = (numeric.at(-1) ?? -1) + 1;
  const endsAtCorner = ({ cells }: Row): boolean =>
    cells.length === length - 1 && (isMarginWord(cells[columns[0]]) || isTotalWord(cells[columns[0]]));
  const short = body.find((row) => row.cells.length < length && !endsAtCorner(row));
  const full = [header, ...body].find((row) => row && row.cells.length >= length);
  if (!short || !full) return;
  const cause = `it has ${counted(short.cells.length, "field")}, but ${grid.place(full.line)} has ${full.cells.length}`;
  const remedy = "give every line as many, blank for a forbidden cell, and quote any field that holds the delimiter";
  throw new InputError("shape_mismatch", grid.place(short.line), `${cause}; ${remedy}`);
}
