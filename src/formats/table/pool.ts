/**
 * Finds columns that draw their words from one stock: the answers to a poll, or the things that people choose. Names,
 * addresses and remarks do not recur from column to column, so this needs no knowledge of the words themselves.
 */
import { isMarker } from "../numerals.ts";
import { MAX_TITLE_ROWS } from "./frame.ts";
import {
  type Cell,
  cellIn,
  type Grid,
  isFilled,
  isNumber,
  namingColumn,
  type Row,
  SAMPLE_ROWS,
  usedColumns,
} from "./grid.ts";
import { isRemarkWord, nameKey } from "./words.ts";

/** A column with more words of its own than this, and few of the stock, is another question. */
const FEW_WORDS = 6;

export interface Pool {
  readonly columns: number[];
  /** The index in the grid's rows of the first that lies below all headings. */
  readonly start: number;
  /** The stock, as far as the first rows show it. */
  readonly words: ReadonlySet<string>;
}

export const isWord = (cell: Cell): boolean => cell !== "" && !isNumber(cell);
export const wordKey = (cell: Cell): string => nameKey(cell).replaceAll("\ufe0f", "");

export function findPool(grid: Grid): Pool | undefined {
  const sample = grid.rows.slice(0, SAMPLE_ROWS);
  const used = usedColumns(sample);
  const naming = namingColumn(sample, used);
  const candidates = used.filter((column) => column !== naming);
  const worded = candidates.filter((c) => sample.some((row, r) => r > 0 && isWord(cellIn(row, c))));
  const keys = new Map(
    worded.map((c) => [c, sample.map((row) => (isWord(cellIn(row, c)) ? wordKey(cellIn(row, c)) : ""))]),
  );
  const stock = commonWords(keys);
  const drawing = worded.filter((column) => {
    const own = (keys.get(column) ?? []).filter(isFilled);
    const shared = own.filter((key) => stock.has(key)).length;
    return shared > 0 && (2 * shared >= own.length - 1 || new Set(own).size <= FEW_WORDS);
  });
  const core = largestFamily(drawing, keys, stock);
  if (core.length < 2) return undefined;
  const words = new Set(core.flatMap((column) => keys.get(column) ?? []).filter((key) => stock.has(key)));
  const draws = (row: Row): boolean => core.some((column) => words.has(wordKey(cellIn(row, column))));
  const hasNumbers = (row: Row): boolean => core.some((column) => isNumber(cellIn(row, column)));
  // Words among numbers are slips or markers in a table of numbers.
  if (sample.some((row) => draws(row) && hasNumbers(row))) return undefined;
  const first = sample.findIndex(draws);
  const numeric = sample.slice(first).filter(hasNumbers).length;
  const isInterrupted = sample.slice(first, sample.findLastIndex(draws)).some(hasNumbers);
  if (first > MAX_TITLE_ROWS || isInterrupted || numeric >= sample.filter(draws).length) return undefined;
  // Someone who answered nothing may come first.
  const isEmpty = (row: Row): boolean =>
    core.every((column) => cellIn(row, column) === "" || isMarker(String(cellIn(row, column))));
  const above = sample.slice(0, first);
  const start =
    above.findLastIndex(
      (row, r) =>
        !isEmpty(row) &&
        !(hasNumbers(row) && above.slice(0, r).some((upper) => core.every((c) => isWord(cellIn(upper, c))))),
    ) + 1 || first;
  return { columns: widened(core, sample[start - 1], sample.slice(start), candidates), start, words };
}

/** The words that are found in two columns and in two rows. */
function commonWords(keys: Map<number, string[]>): Set<string> {
  const seen = new Map<string, { column: number; row: number; across: boolean; down: boolean }>();
  for (const [column, cells] of keys) {
    cells.forEach((key, row) => {
      const first = seen.get(key) ?? { column, row, across: false, down: false };
      seen.set(key, first);
      first.across ||= first.column !== column;
      first.down ||= first.row !== row;
    });
  }
  return new Set([...seen].flatMap(([key, { across, down }]) => (key !== "" && across && down ? [key] : [])));
}

/** A form may have several stocks, such as the clubs and yes or no. */
function largestFamily(columns: number[], keys: Map<number, string[]>, stock: Set<string>): number[] {
  let families: { columns: number[]; words: Set<string> }[] = [];
  for (const column of columns) {
    const words = (keys.get(column) ?? []).filter((key) => stock.has(key));
    const [kin = { columns: [], words: new Set<string>() }, ...more] = families.filter((family) =>
      words.some((word) => family.words.has(word)),
    );
    kin.columns.push(column, ...more.flatMap((family) => family.columns));
    for (const word of [...words, ...more.flatMap((family) => [...family.words])]) kin.words.add(word);
    families = [...families.filter((family) => family !== kin && !more.includes(family)), kin];
  }
  return (families.sort((a, b) => b.columns.length - a.columns.length)[0]?.columns ?? []).sort((a, b) => a - b);
}

/** Adds the columns within the grid or at its edge that happen to share no word, such as a slot that suits nobody. */
function widened(core: number[], header: Row | undefined, body: readonly Row[], candidates: number[]): number[] {
  const [from, to] = [core[0], core[core.length - 1]];
  const filled = (column: number): Cell[] => body.map((row) => cellIn(row, column)).filter(isFilled);
  const isBare = (column: number): boolean =>
    isFilled(cellIn(header, column)) &&
    !isRemarkWord(cellIn(header, column)) &&
    body.every((row) => cellIn(row, column) === "" || (isNumber(cellIn(row, column)) && isNumber(cellIn(row, from))));
  const isInner = (column: number): boolean => filled(column).some(isWord) && new Set(filled(column)).size <= FEW_WORDS;
  const columns = candidates.filter((c) => c >= from && c <= to && (core.includes(c) || isBare(c) || isInner(c)));
  for (let c = from - 1; candidates.includes(c) && isBare(c); c--) columns.unshift(c);
  for (let c = to + 1; candidates.includes(c) && isBare(c); c++) columns.push(c);
  return columns;
}
