/**
 * A table of capacities: names beside numbers, down or across, with an optional column of dimensions; or bare
 * numbers.
 */
import { InputError } from "../../problem/errors.ts";
import { type Reading, startReading, warn } from "../reading.ts";
import { frame, isComment } from "./frame.ts";
import {
  type Cell,
  cellIn,
  describeColumns,
  filledCells,
  type Grid,
  heading,
  headOf,
  holdsNumbers,
  isNumber,
  isText,
  isTextColumn,
  listedColumns,
  type Row,
  type Table,
  transposed,
} from "./grid.ts";
import { TableNumbers } from "./numbers.ts";
import { findPool } from "./pool.ts";
import {
  describesMember,
  hintsAtMargin,
  isMarginWord,
  isMemberWord,
  isScoreWord,
  isSideWord,
  isTotalWord,
  looseKey,
  mentionsGreatest,
  mentionsLeast,
  mentionsMargin,
  plainWords,
} from "./words.ts";

export interface Capacity {
  /** The other cells of its row: the member's name, and perhaps its dimension or a second name. */
  readonly names: string[];
  /** Absent when the list has only least sizes. */
  readonly most?: number;
  readonly least?: number;
  readonly place: string;
}

export interface CapacityList {
  /** The headings of the names. */
  readonly headings: string[];
  readonly entries: Capacity[];
}

/** "5-8", "5 to 8". */
const SPAN = /^(\d+) ?(?:[-–]|to|\.\.) ?(\d+)$/;

export function readCapacityList(grid: Grid, reading: Reading): CapacityList {
  const framed = frame(withSpansApart(withoutComments(grid)), reading);
  const upright = runsAcross(framed) ? upended(framed) : framed;
  const [first, ...rest] = fromHeader(upright.body);
  const headed = !first.cells.some(isNumber);
  const body = (headed ? rest : upright.body).filter(({ cells }) => !cells.some(isTotalWord));
  const table = { ...upright, header: headed ? first : undefined, body };
  const { least, most } = sizeColumns(table, reading);
  const sizes = [most, least].flatMap((column) => column ?? []);
  const named = table.columns.filter((other) => !sizes.includes(other));
  const numbers = new TableNumbers({ ...table, columns: sizes }, reading);
  const entries = body
    .filter((row, r) => !(headed && r === 0 && named.length > 0 && isUnits(row, named)))
    .map((row) => ({
      names: named.map((other) => String(cellIn(row, other))),
      most: most === undefined ? undefined : numbers.frequency(row, most),
      least: least === undefined ? undefined : cellIn(row, least) === "" ? 0 : numbers.frequency(row, least),
      place: table.grid.place(row.line, named[0] ?? sizes[0]),
    }));
  if (entries.length === 0) throw new InputError("invalid_file", "file", "it lists no capacities");
  const crossed = entries.find(({ least = 0, most = Infinity }) => least > most);
  if (crossed) {
    throw new InputError(
      "conflict",
      crossed.place,
      `the least size, ${crossed.least}, is above the greatest, ${crossed.most}; correct one`,
    );
  }
  const unused = named.slice(1).filter((c) => holdsNumbers(table, c) && !isMemberWord(heading(table, c)));
  if (unused.length > 0) reading.findings.notes.push(`Skipped ${describeColumns(table, unused)}.`);
  return { headings: named.map((other) => heading(table, other)), entries };
}

/** All that some lists might call their members, by `looseKey`. Bare capacities name nobody. */
export function namesIn(grids: readonly Grid[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const grid of grids) {
    try {
      const { entries } = readCapacityList(grid, startReading({}));
      for (const name of entries.flatMap((entry) => entry.names)) names.set(looseKey(name), name);
    } catch (error) {
      // The fault is reported when the list is applied, with its options. Until then any cell may be a name.
      if (!(error instanceof InputError)) throw error;
      for (const cell of grid.rows.flatMap(({ cells }) => cells)) names.set(looseKey(cell), String(cell));
    }
  }
  names.delete("");
  return names;
}

/** A comment just above the numbers that has a field for each column is the header. */
function withoutComments(grid: Grid): Grid {
  const isRemark = (row: Row): boolean =>
    isComment(row) || (/^[#%;]./.test(String(row.cells[0])) && filledCells(row).length === 1);
  const first = grid.rows.findIndex((row) => !isRemark(row));
  const [above, top] = [grid.rows[first - 1], grid.rows[first]];
  const isHeader =
    above?.cells.length === top?.cells.length &&
    top?.cells.some(isNumber) &&
    above.cells.every(isText) &&
    above.cells.some(isSideWord);
  const header = isHeader
    ? [{ ...above, cells: above.cells.map((cell) => String(cell).replace(/^[#/%; ]+/, "")) }]
    : [];
  return { ...grid, rows: [...header, ...grid.rows.filter((row) => !isRemark(row))] };
}

/** A column of sizes such as "5-8" becomes two. */
function withSpansApart(grid: Grid): Grid {
  const header = grid.rows.find(({ cells }) => cells.length > 1);
  const column =
    header?.cells.findIndex(
      (cell, c) =>
        c > 0 &&
        (isMarginWord(cell) || hintsAtMargin(cell)) &&
        grid.rows.some((row) => SPAN.test(String(cellIn(row, c)))),
    ) ?? -1;
  if (!header || column < 0) return grid;
  const rows = grid.rows.map((row) => {
    const [, least = "", most = cellIn(row, column)] =
      row === header ? ["", "minimum", "capacity"] : (SPAN.exec(String(cellIn(row, column))) ?? []);
    return { ...row, cells: [...header.cells.map((_, c) => (c === column ? most : cellIn(row, c))), least] };
  });
  return { ...grid, rows };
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

const isSizeWord = (cell: Cell): boolean =>
  isMarginWord(cell) || mentionsMargin(cell) || mentionsLeast(cell) || mentionsGreatest(cell);

/** Whether a table that nobody pointed out holds capacities: one or two lines of them, beside names and no other numbers. */
export function looksLikeCapacities({ rows }: Grid): boolean {
  const [names, ...sizes] = rows
    .filter((row) => filledCells(row).length > 1)
    .slice(0, 4)
    .map(filledCells);
  if (
    sizes.length > 0 &&
    sizes.length < 3 &&
    sizes.every(([label, ...cells]) => isSizeWord(label) && cells.every(isNumber)) &&
    names.every(isText)
  )
    return true;
  const header = rows
    .slice(0, 5)
    .find(
      ({ cells }) =>
        cells.some((cell) => isMarginWord(cell) || mentionsMargin(cell)) ||
        (cells.some(mentionsLeast) && cells.some(mentionsGreatest)),
    );
  if (!header || header.cells.some(isNumber)) return false;
  const body = rows.slice(rows.indexOf(header) + 1);
  const others = header.cells.filter((cell, c) => cell !== "" && !isSizeWord(cell) && !isTextColumn(body, c));
  const isPooled = findPool({ rows, place: String }) !== undefined;
  return (
    others.length <= 1 &&
    !isPooled &&
    others.every(isMemberWord) &&
    header.cells.some((cell, c) => isSizeWord(cell) && body.some((row) => isNumber(cellIn(row, c))))
  );
}

function runsAcross({ body, columns }: Table): boolean {
  const lines = body.slice(0, 4).map((row) => columns.map((column) => cellIn(row, column)));
  if (body.length > 2) return body.length === 3 && lines.slice(1).every(([label]) => isSizeWord(label));
  const [first, last] = [lines[0], lines[lines.length - 1]];
  if (isMarginWord(last[0]) || mentionsMargin(last[0])) return true;
  if (first.some(isMarginWord)) return false;
  return last.every(isNumber) && (columns.length > 2 || body.length === 1 || first.every(isText));
}

function upended({ grid, body }: Table): Table {
  const turned = transposed(grid, body);
  return { grid: turned, body: turned.rows, columns: body.map((_, r) => r) };
}

/** What a heading is the least or the greatest of: "students" in "Min students". */
const subjectOf = (name: string): string =>
  plainWords(name)
    .split(" ")
    .filter((word) => !mentionsLeast(word) && !mentionsGreatest(word))
    .join(" ");

function sizeColumns(table: Table, reading: Reading): { least?: number; most?: number } {
  const { body, columns } = table;
  const { capacityColumns } = reading.options;
  if (capacityColumns) {
    const [most, least] = listedColumns(table, "capacityColumns", capacityColumns).reverse();
    return { least, most };
  }
  const numeric = columns.filter((column) => holdsNumbers(table, column));
  const isHeaded = (test: (name: string) => boolean) => (column: number) => test(heading(table, column));
  const lows = numeric.filter(isHeaded((name) => mentionsLeast(name) && !isScoreWord(name) && !describesMember(name)));
  const open = numeric.filter((column) => !lows.includes(column));
  const unnamed = open.filter(
    (c) =>
      (c !== columns[0] || numeric.length === 1) &&
      !isMemberWord(heading(table, c)) &&
      !describesMember(heading(table, c)),
  );
  const marked = columns.filter(isHeaded(isMarginWord));
  const tiers = [
    marked,
    ...[mentionsMargin, mentionsGreatest, hintsAtMargin].map((test) => unnamed.filter(isHeaded(test))),
    unnamed,
  ];
  const highs =
    tiers.find(({ length }) => length > 0) ?? (lows.length > 0 ? [] : open.length > 0 ? open : columns.slice(-1));
  if (highs.length > 1 || lows.length > 1) {
    const cause = `${describeColumns(table, highs.length > 1 ? highs : lows)} could each hold the ${highs.length > 1 ? "capacities" : "least sizes"}`;
    throw new InputError(
      "ambiguous_file",
      headOf(table),
      `${cause}; set the option capacityColumns to one, or to the least and the greatest`,
    );
  }
  const [[least], [most]] = [lows, highs];
  const subject = least === undefined ? "" : subjectOf(heading(table, least));
  const isSize =
    /^$|s$/.test(subject) ||
    hintsAtMargin(subject) ||
    (most !== undefined && subject === subjectOf(heading(table, most)));
  if (!isSize) {
    const remedy = "set the option capacityColumns to the column of capacities, with this one before it if it does";
    throw new InputError(
      "ambiguous_file",
      headOf(table, least),
      `${describeColumns(table, lows)} may or may not hold least sizes; ${remedy}`,
    );
  }
  const isBelow = (column: number): boolean =>
    body.every((row) => Number(cellIn(row, column)) <= Number(cellIn(row, most)));
  const doubtful = least === undefined ? unnamed.filter((column) => column !== most && isBelow(column)) : [];
  if (doubtful.length > 0) {
    warn(
      reading,
      `No least sizes were taken from ${describeColumns(table, doubtful)}; if it holds them, set the option capacityColumns.`,
    );
  }
  return { least, most };
}
