/**
 * A table of capacities: names beside numbers, down or across, with an optional column of dimensions; or bare
 * numbers.
 */
import { InputError } from "../../problem/errors.ts";
import { quoteSome, type Reading, startReading, warn } from "../reading.ts";
import { frame, isComment } from "./frame.ts";
import {
  type Cell,
  cellIn,
  cellsDown,
  describeColumn,
  describeColumns,
  filledCells,
  type Grid,
  heading,
  headOf,
  holdsNumbers,
  isFilled,
  isNumber,
  isText,
  isTextColumn,
  listedColumns,
  type Row,
  roughValue,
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
  isRemarkWord,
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
  /** Absent when the list has only least sizes, and infinite for no limit. */
  readonly most?: number;
  readonly least?: number;
  readonly place: string;
}

export interface CapacityList {
  /** The headings of the names. */
  readonly headings: string[];
  readonly entries: Capacity[];
}

const MAX_COMPARED_COLUMNS = 12;
/** "5-8", "5 to 8". */
const SPAN = /^(\d+) ?(?:[-–]|to|\.\.) ?(\d+)$/;
const WORDED = /^([\p{L}<=≤. ]{0,20}?)(\d+)((?: \p{L}{2,20}\.?){0,3})$/u;

const isUnlimited = (cell: Cell): boolean => /^(∞|inf(init[ey])?|unlimited|no (limit|max\w*)|any)$/i.test(String(cell));

export function readCapacityList(grid: Grid, reading: Reading): CapacityList {
  const framed = frame(withPlainSizes(withoutComments(grid)), reading);
  const upright = runsAcross(framed) ? upended(framed) : framed;
  const [first, ...rest] = fromHeader(upright.body);
  const headed = !first.cells.some(isNumber);
  const body = (headed ? rest : upright.body).filter(({ cells }) => !cells.some(isTotalWord));
  const table = { ...upright, header: headed ? first : undefined, body };
  const { least, most } = sizeColumns(table, reading);
  const sizes = [most, least].flatMap((column) => column ?? []);
  const named = table.columns.filter((other) => !sizes.includes(other));
  const numbers = new TableNumbers({ ...table, columns: sizes }, reading);
  const isRemark = (row: Row): boolean =>
    filledCells(row).length === 1 && isRemarkWord(heading(table, row.cells.findIndex(isFilled)));
  const entries = body
    .filter((row) => !isRemark(row))
    .filter((row, r) => !(headed && r === 0 && named.length > 0 && isUnits(row, named)))
    .map((row) => ({
      names: named.map((other) => String(cellIn(row, other))),
      most: most === undefined ? undefined : isUnlimited(cellIn(row, most)) ? Infinity : numbers.frequency(row, most),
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
  reportRemarks(table, named, reading);
  return { headings: named.map((other) => heading(table, other)), entries };
}

/**
 * Words beside the names may close a place. A column that tells every entry apart may be a second name, and one that
 * says the same of all singles none out, so these get only a note.
 */
function reportRemarks(table: Table, named: readonly number[], reading: Reading): void {
  const { body } = table;
  const isName = (column: number): boolean =>
    !isRemarkWord(heading(table, column)) && new Set(cellsDown(body, column).filter(isFilled)).size === body.length;
  const key = named.find(isName) ?? named[0];
  for (const column of named.filter((other) => other !== key && !holdsNumbers(table, other))) {
    const words = new Set(cellsDown(body, column).filter(isText));
    const isFull = body.every((row) => isFilled(cellIn(row, column)));
    // A full column before the names groups them, as the dimension does in a list for several.
    const isHeading =
      isFull && column <= named[1] && !isRemarkWord(heading(table, column)) && (column < key || !isName(key));
    if (words.size === 0 || isHeading) continue;
    const what = `${quoteSome([...words])} in ${describeColumns(table, [column])}`;
    if (isName(column) || (isFull && words.size === 1)) reading.findings.notes.push(`No sizes depend on ${what}.`);
    else warn(reading, `No notice was taken of ${what}; to close a place, give it a capacity of 0.`);
  }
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

/** The least and the greatest size in "5-8", "up to 8" or "8 pupils". Undefined for a cell that says neither. */
function sizesIn(cell: Cell): [least: Cell, most: Cell] | undefined {
  const [, least, most] = SPAN.exec(String(cell)) ?? [];
  if (most) return [least, most];
  const [, before = "", size, after = ""] = (isText(cell) && WORDED.exec(String(cell))) || [];
  const isCeiling = /^(|up to|at most|<=|≤)$/i.test(before.trim()) || mentionsGreatest(before);
  return size && isCeiling && !mentionsLeast(after) && !/\b(or|per|each)\b/i.test(after) ? ["", size] : undefined;
}

/** A column of sizes in words becomes one of numbers, or two if it has least sizes. */
function withPlainSizes(grid: Grid): Grid {
  const header = grid.rows.find(({ cells }) => cells.length > 1);
  const column =
    header?.cells.findIndex(
      (cell, c) =>
        c > 0 && (isMarginWord(cell) || hintsAtMargin(cell)) && grid.rows.some((row) => sizesIn(cellIn(row, c))),
    ) ?? -1;
  if (!header || column < 0) return grid;
  const hasLeast = grid.rows.some((row) => SPAN.test(String(cellIn(row, column))));
  const rows = grid.rows.map((row) => {
    const own = cellIn(row, column);
    const [least, most] = row === header ? ["minimum", hasLeast ? "capacity" : own] : (sizesIn(own) ?? ["", own]);
    const cells = header.cells.map((_, c) => (c === column ? most : cellIn(row, c)));
    return { ...row, cells: hasLeast ? [...cells, least] : cells };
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
  const isLabelled = isText(last[0]) && last.length > 3 && last.slice(1).every(isNumber);
  if (isLabelled && first.slice(1).every((cell) => isText(cell) && !isSideWord(cell))) return true;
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

/** Other columns may show that the capacity is only that of one session, or that some of it is taken. */
function checkAllPlaces(table: Table, most: number, others: readonly number[]): void {
  const [, unit] = / per (\p{L}+)$/u.exec(plainWords(heading(table, most))) ?? [];
  const factor = others.find((column) => plainWords(heading(table, column)).endsWith(`${unit}s`));
  if (unit && factor !== undefined) {
    const cause = `the capacity could be ${describeColumn(table, most)}, or that times ${describeColumn(table, factor)}`;
    const remedy = "add a column with the product if it is, and set the option capacityColumns to the right one";
    throw new InputError("ambiguous_file", headOf(table), `${cause}; ${remedy}`);
  }
  const sizeIn = (row: Row, column: number): number => roughValue(cellIn(row, column)) ?? 0;
  const isUsed = (column: number): boolean => table.body.some((row) => sizeIn(row, column) > 0);
  const near = others.slice(0, MAX_COMPARED_COLUMNS).filter(isUsed);
  const parts = near
    .flatMap((a, i) => near.slice(i + 1).map((b) => [a, b]))
    .find(([a, b]) => table.body.every((row) => sizeIn(row, a) + sizeIn(row, b) === sizeIn(row, most)));
  if (!parts) return;
  const cause = `${describeColumns(table, parts)} add up to ${describeColumn(table, most)}, so some places may be taken`;
  const remedy = "set the option capacityColumns to the one with the places to give out";
  throw new InputError("ambiguous_file", headOf(table), `${cause}; ${remedy}`);
}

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
      (c !== columns[0] || numeric.length === 1 || isSizeWord(heading(table, c))) &&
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
  if (most !== undefined)
    checkAllPlaces(
      table,
      most,
      unnamed.filter((column) => column !== most),
    );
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
