/**
 * A table of capacities: names beside numbers, down or across, with an optional column of dimensions; or bare
 * numbers.
 */
import { InputError } from "../../problem/errors.ts";
import type { Reading } from "../reading.ts";
import { frame } from "./frame.ts";
import {
  type Cell,
  cellIn,
  describeColumn,
  type Grid,
  heading,
  isNumber,
  isText,
  isTextColumn,
  type Row,
  type Table,
} from "./grid.ts";
import { TableNumbers } from "./numbers.ts";
import { isMarginWord, isMemberWord, isTotalWord } from "./words.ts";

export interface Capacity {
  /** The other cells of its row: the member's name, and perhaps its dimension or a second name. */
  readonly names: string[];
  readonly value: number;
  readonly place: string;
}

export interface CapacityList {
  /** The headings of the names. */
  readonly headings: string[];
  readonly entries: Capacity[];
}

export function readCapacityList(grid: Grid, reading: Reading): CapacityList {
  const framed = frame(grid, reading);
  const upright = runsAcross(framed) ? transposed(framed) : framed;
  const [first, ...rest] = fromHeader(upright.body);
  const headed = !first.cells.some(isNumber);
  const body = (headed ? rest : upright.body).filter(({ cells }) => !cells.some(isTotalWord));
  const table = { ...upright, header: headed ? first : undefined, body };
  const column = capacityColumn(table);
  const named = table.columns.filter((other) => other !== column);
  const numbers = new TableNumbers({ ...table, columns: [column] }, reading);
  const entries = body
    .filter((row, r) => !(headed && r === 0 && named.length > 0 && isUnits(row, named)))
    .map((row) => ({
      names: named.map((other) => String(cellIn(row, other))),
      value: numbers.frequency(row, column),
      place: table.grid.place(row.line, named[0] ?? column),
    }));
  if (entries.length === 0) throw new InputError("invalid_file", "file", "it lists no capacities");
  return { headings: named.map((other) => heading(table, other)), entries };
}

/** Of several rows of words at the top, the one that says "capacity" or the like is the header. */
function fromHeader(rows: readonly Row[]): readonly Row[] {
  const worded = rows.slice(
    0,
    Math.max(
      0,
      rows.findIndex(({ cells }) => cells.some(isNumber)),
    ),
  );
  return rows.slice(
    Math.max(
      0,
      worded.findLastIndex(({ cells }) => cells.some(isMarginWord)),
    ),
  );
}

const isUnits = (row: Row, named: number[]): boolean =>
  !row.cells.some(isNumber) && named.every((column) => !isText(cellIn(row, column)));

/** Whether a sheet that nobody pointed out holds capacities: a column of them, beside names and nothing else. */
export function looksLikeCapacities({ rows }: Grid): boolean {
  const header = rows.slice(0, 5).find(({ cells }) => cells.some(isMarginWord));
  const numbersIn = (cells: Cell[]): number => cells.filter(isNumber).length;
  if (!header || numbersIn(header.cells) > 0) return false;
  const others = header.cells.filter((cell, c) => cell !== "" && !isMarginWord(cell) && !isTextColumn(rows, c));
  return others.length <= 1 && header.cells.filter((cell) => cell !== "").length <= 3 && others.every(isMemberWord);
}

function runsAcross({ body, columns }: Table): boolean {
  if (body.length > 2) return false;
  const [first, last] = [body[0], body[body.length - 1]].map((row) => columns.map((column) => cellIn(row, column)));
  if (isMarginWord(last[0])) return true;
  if (first.some(isMarginWord)) return false;
  return last.every(isNumber) && (columns.length > 2 || body.length === 1 || first.every(isText));
}

function transposed({ grid, body, columns }: Table): Table {
  const rows = columns.map((column) => ({ line: column, cells: body.map((row) => cellIn(row, column)) }));
  const place = (column: number, r: number = 0): string => grid.place(body[r].line, column);
  return { grid: { ...grid, rows, place }, body: rows, columns: body.map((_, r) => r) };
}

function capacityColumn(table: Table): number {
  const { grid, header, body, columns } = table;
  const numeric = columns.filter(
    (column) => body.some((row) => isNumber(cellIn(row, column))) && !isTextColumn(body, column),
  );
  const marked = columns.filter((column) => isMarginWord(heading(table, column)));
  const unnamed = numeric.filter((c) => (c !== columns[0] || numeric.length === 1) && !isMemberWord(heading(table, c)));
  const choices = [marked, unnamed, numeric].find(({ length }) => length > 0) ?? columns.slice(-1);
  if (choices.length === 1) return choices[0];
  const cause = `the columns ${choices
    .slice(0, 5)
    .map((c) => describeColumn(table, c))
    .join(", ")} could each hold the capacities`;
  throw new InputError("ambiguous_file", grid.place((header ?? body[0]).line), `${cause}; head only one "capacity"`);
}
