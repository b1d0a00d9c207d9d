/**
 * Recognises lists of choices, in a column each or all in one cell. Their mark is that the columns draw on one stock of
 * names, and that nobody gives a name twice. Headings then have to show that the order is one of preference.
 */
import { InputError, quote } from "../../problem/errors.ts";
import { isMarker } from "../numerals.ts";
import { quoteSome, type Reading } from "../reading.ts";
import { frameAt, MAX_TITLE_ROWS } from "../table/frame.ts";
import {
  type Cell,
  cellIn,
  cellsDown,
  describeColumns,
  distinctCount,
  filledCells,
  type Grid,
  heading,
  headOf,
  isFilled,
  isNumber,
  isText,
  isWhole,
  listedColumns,
  type Row,
  SAMPLE_ROWS,
  type Table,
  transposed,
  usedColumns,
  withoutIgnored,
} from "../table/grid.ts";
import { mentionsChoice, mentionsOption, numberIn, rankIn, seriesRanks } from "../table/ordinals.ts";
import { isWord, type Pool, wordKey } from "../table/pool.ts";
import { isYesOrNo, statedWords } from "../table/scale.ts";
import { isSideWord, looseKey, mentioning } from "../table/words.ts";
import { findPacked } from "./packed.ts";

export interface Choices {
  readonly table: Table;
  /** From the first choice on. */
  readonly columns: readonly number[];
  /** Parts a cell that holds a whole list. */
  readonly split?: (cell: Cell) => Cell[];
}

/** Where the choices are, before the table around them is framed. */
export interface Sighting extends Omit<Choices, "table"> {
  readonly start: number;
  readonly headed: boolean;
}

export const CHOICES_REMEDY = "set the option layout to choices if each row lists one person's choices, the best first";

export function findChoices(whole: Grid, pool: Pool | undefined, reading: Reading): Choices | undefined {
  const { layout, score, ignore, header } = reading.options;
  if (layout !== undefined && layout !== "choices" && layout !== "ticks") return undefined;
  const grid = runsAcross(whole) ? transposed(whole) : whole;
  const sighting =
    byHeadings(grid, reading) ??
    (pool && byPool(grid, pool, reading)) ??
    findPacked(grid, reading) ??
    asStated(grid, pool, reading);
  if (!sighting && layout === "ticks") {
    const cause = "no column lists what suits each person, as in Mon, Wed; leave the option out for a grid of marks";
    throw new InputError("invalid_field", "layout", cause);
  }
  if (!sighting) return undefined;
  const table = withoutIgnored(frameAt(grid, sighting.start, header ?? sighting.headed, reading), ignore);
  const columns = score
    ? listedColumns(table, "score", score)
    : sighting.columns.filter((c) => table.columns.includes(c));
  if (columns.length === 0) throw new InputError("invalid_field", "ignore", "this leaves no column of choices");
  return { table, columns, split: sighting.split };
}

const entriesOf = (row: Row, columns: readonly number[]): Cell[] =>
  columns.map((column) => cellIn(row, column)).filter((cell) => cell !== "" && cell !== 0 && !isMarker(String(cell)));

/** Of the rows with several entries, the share in which none comes twice. */
export function shareWithoutRepeats(rows: readonly Row[], columns: readonly number[]): number {
  const lists = rows.map((row) => entriesOf(row, columns).map(wordKey)).filter(({ length }) => length > 1);
  return lists.length === 0 ? 1 : lists.filter((list) => new Set(list).size === list.length).length / lists.length;
}

/** Words that score, rather than name what is chosen. */
function areScores(cells: readonly Cell[], { options }: Reading): boolean {
  const stated = statedWords(options.words);
  const isScore = (cell: Cell): boolean =>
    isYesOrNo(cell) || Number.isFinite(stated.get(wordKey(cell))) || rankIn(cell) !== undefined;
  return cells.filter((cell) => isWord(cell) && isScore(cell)).length > cells.length / 3;
}

const inOrder = (columns: readonly number[], ranks: readonly { rank: number }[]): number[] =>
  ranks
    .map(({ rank }, i) => ({ rank, column: columns[i] }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ column }) => column);

const isRanked = (cell: Cell): boolean =>
  isText(cell) && (mentionsChoice(cell) || mentionsOption(cell) ? numberIn(cell) : rankIn(cell)) !== undefined;

/** A column for each person, and a row for each rank. */
function runsAcross({ rows }: Grid): boolean {
  const labels =
    rows.length > 2 && rows.length <= MAX_TITLE_ROWS
      ? rows.slice(1).map(({ cells }) => cells.find(isFilled) ?? "")
      : [""];
  return labels.every((label) => isRanked(label) && mentionsChoice(label));
}

/** "1st choice, 2nd choice". */
function byHeadings(grid: Grid, reading: Reading): Sighting | undefined {
  const start = grid.rows
    .slice(0, MAX_TITLE_ROWS)
    .findIndex(({ cells }) => cells.slice(0, SAMPLE_ROWS).filter(isRanked).length > 1);
  if (start < 0) return undefined;
  const [header, ...body] = grid.rows.slice(start, start + SAMPLE_ROWS);
  const ranksOf = (columns: number[]): ReturnType<typeof seriesRanks> =>
    columns.length > 1 ? seriesRanks(columns.map((column) => cellIn(header, column))) : undefined;
  const named = header.cells.flatMap((cell, column) => (isRanked(cell) ? [column] : []));
  const columns = ranksOf(named) ? named : named.filter((column) => sharesEntries(body, column, named));
  const entries = body.flatMap((row) => entriesOf(row, columns));
  const headings = columns.map((column) => cellIn(header, column));
  // Projects may be called J, N and Y.
  const isPlain =
    headings.every(mentionsChoice) &&
    shareWithoutRepeats(body, columns) === 1 &&
    entries.every((entry) => String(entry).length === 1);
  if (entries.length === 0 || (areScores(entries, reading) && !isPlain)) return undefined;
  const ranks = ranksOf(columns);
  if (entries.every(isNumber)) {
    // Other headings over numbers are weighed once the table is framed.
    if (!entries.every(isWhole) || !headings.every(mentionsChoice)) return undefined;
    if (ranks && reading.options.layout !== "choices" && shareWithoutRepeats(body, columns) < 0.8) {
      const cause = `the numbers under ${quoteSome(headings)} could name what is chosen, or be scores`;
      throw new InputError("ambiguous_file", grid.place(header.line), `${cause}; ${CHOICES_REMEDY}, or to matrix`);
    }
  } else if (shareWithoutRepeats(body, columns) < 0.5 && !headings.every(mentionsChoice)) return undefined;
  const { score, ignore } = reading.options;
  const ordered = ranks ? inOrder(columns, ranks) : columns;
  // "Reserve" or "Least wanted", which draws on the same names and repeats none of a row's choices.
  const next = Math.max(...columns) + 1;
  const isFurther =
    !ignore &&
    !entries.every(isNumber) &&
    sharesEntries(body, next, columns) &&
    shareWithoutRepeats(body, [...columns, next]) > 0.9;
  if (score || (ranks && !isFurther)) return { start, headed: true, columns: ordered };
  if (new Set(headings.map((heading) => numberIn(heading)?.rank)).size < 2) return undefined;
  const which = describeColumns({ grid, header, body, columns }, ranks ? [next] : columns);
  const cause = `${which} ${ranks ? "may hold a further choice" : "are not one list of choices from the first on"}`;
  const remedy = "set the option score to the columns of one list, in order";
  throw new InputError("ambiguous_file", grid.place(header.line), `${cause}; ${remedy}`);
}

const mentionsFallback = mentioning("back_?ups? reserves? fallback spare next then else ersatz\\p{L}* suppleante?");
const mentionsRefusal = mentioning(`
  not never avoid least worst veto dislikes? unwanted don.?t exclude[ds]? previous(ly)? current last_(year|term|time)
  nicht kein\\p{L}* ungern pas eviter evitar non nao niet ikke inte не`);

/** A column may draw on the same names, and yet hold what someone had before, or does not want. */
function checkAllWanted(table: Table, isOneList: boolean, { options }: Reading): void {
  if (options.score || options.ignore) return;
  const says = (name: string): boolean =>
    mentionsChoice(name) || mentionsFallback(name) || numberIn(name) !== undefined;
  const names = table.columns.map((column) => heading(table, column));
  const doubtful = table.columns.filter((_, c) =>
    mentionsRefusal(names[c])
      ? !names.every(mentionsRefusal)
      : !isOneList && names[c] !== "" && !says(names[c]) && names.some(mentionsChoice),
  );
  if (doubtful.length === 0) return;
  const cause = `${describeColumns(table, doubtful)} may not hold a choice`;
  const remedy = "set the option score to the columns of the choices, in order";
  throw new InputError("ambiguous_file", headOf(table, doubtful[0]), `${cause}; ${remedy}`);
}

/** "Why is this your first choice?" does not. */
function sharesEntries(rows: readonly Row[], column: number, columns: number[]): boolean {
  const elsewhere = new Set(
    rows.flatMap((row) =>
      entriesOf(
        row,
        columns.filter((other) => other !== column),
      ).map(wordKey),
    ),
  );
  const own = cellsDown(rows, column).filter(isFilled);
  return own.filter((cell) => elsewhere.has(wordKey(cell))).length > own.length / 4;
}

/** For headings in words that we do not know, or none. */
function byPool(grid: Grid, pool: Pool, reading: Reading): Sighting | undefined {
  const body = grid.rows.slice(pool.start, pool.start + SAMPLE_ROWS);
  const above = grid.rows[pool.start - 1];
  const headings = pool.columns.map((column) => cellIn(above, column));
  const headed = headings.some(isFilled);
  const used = usedColumns(body);
  // Lists that run on past their header, or have none, may end in columns that few reach.
  const columns = used.filter(
    (c) =>
      pool.columns.includes(c) ||
      (c > pool.columns[0] && cellIn(headed ? above : undefined, c) === "" && !cellsDown(body, c).some(isNumber)),
  );
  const entries = body.flatMap((row) => entriesOf(row, columns));
  const isStated = reading.options.layout !== undefined;
  if (entries.length <= body.length || areScores(entries, reading)) return undefined;
  const listed = reading.listedNames?.();
  const areListed =
    listed !== undefined && entries.filter((entry) => listed.has(looseKey(entry))).length > entries.length / 2;
  if (pool.words.size < 2 && !areListed) return undefined;
  if (!isStated && shareWithoutRepeats(body, columns) < (areListed ? 0.5 : 0.8)) return undefined;
  const ranks = seriesRanks(columns.map((column) => cellIn(above, column)));
  const sighting = { start: pool.start - (headed ? 1 : 0), headed, columns: ranks ? inOrder(columns, ranks) : columns };
  if (isStated || areListed || ranks?.every(({ ordinal }) => ordinal) || mentionsChoice(headings[0])) {
    if (headed) checkAllWanted({ grid, header: above, body, columns }, ranks !== undefined || isStated, reading);
    return sighting;
  }
  // With a column of numbers, these are the positions of a long table; or else they are scores with a unit.
  const hasScores = used.slice(1).some((c) => !isSideWord(cellIn(above, c)) && cellsDown(body, c).some(isNumber));
  if (hasScores || entries.every((entry) => /^\P{L}*\d|^\p{L}{2,3}\W? ?\d+[.,]\d/u.test(String(entry))))
    return undefined;
  if (ranks || !headed) return sighting;
  const cause = `${quoteSome([...new Set(entries)], 8)} could be what people choose, or scores in words`;
  throw new InputError(
    "ambiguous_file",
    grid.place(body[0].line, columns[0]),
    `${cause}; ${CHOICES_REMEDY}; or set the option words to their scores`,
  );
}

/** Too few rows to show a stock, or a single choice each: the names come first, and the choices after them. */
function asStated(grid: Grid, pool: Pool | undefined, { options }: Reading): Sighting | undefined {
  const start = grid.rows.findIndex((row) => filledCells(row).length > 1);
  if (options.layout !== "choices" || pool || start < 0) return undefined;
  const [header, ...body] = grid.rows.slice(start, start + SAMPLE_ROWS);
  const rest = usedColumns([header, ...body]).slice(1);
  const marked = rest.filter((column) => mentionsChoice(cellIn(header, column)));
  const columns = marked.length > 0 ? marked : rest;
  const entries = body.flatMap((row) => entriesOf(row, columns));
  // A long table with a column of ranks has a row for each choice.
  const isLong = distinctCount(cellsDown(body, usedColumns(body)[0])) < 0.75 * body.length;
  if (entries.filter(isNumber).length > entries.length / 2 && (marked.length !== 1 || isLong)) return undefined;
  if (marked.length === 0 && options.header === undefined && !isSideWord(header.cells.find(isFilled) ?? "")) {
    const cause = `${quote(cellIn(header, columns[0]))} could be a heading or a choice`;
    throw new InputError(
      "ambiguous_file",
      grid.place(header.line),
      `${cause}; set the option header to true if this row names the columns, or to false`,
    );
  }
  return { start, headed: true, columns };
}
