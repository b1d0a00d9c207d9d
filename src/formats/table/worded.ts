/** Tables whose scores are words or marks: a poll, a grid of ordinals, a list of bids. */
import { asRanked } from "../choices/read.ts";
import { isMarker } from "../numerals.ts";
import type { Dataset, Reading } from "../reading.ts";
import { frameAt, MAX_TITLE_ROWS } from "./frame.ts";
import {
  areDistinct,
  type Cell,
  cellIn,
  cellsDown,
  distinctCount,
  type Grid,
  isFilled,
  isNumber,
  isTextColumn,
  listedColumns,
  type Row,
  SAMPLE_ROWS,
  usedColumns,
  withoutIgnored,
} from "./grid.ts";
import { joinHeadings, withoutQuestion } from "./header.ts";
import { readMatrix } from "./matrix.ts";
import { isWord, type Pool, wordKey } from "./pool.ts";
import { scaleOf } from "./scale.ts";
import { isMemberWord, isScoreWord, isSideWord, mentionsTally } from "./words.ts";

/** A column of bids has no more different words than this. */
const MAX_SCALE_WORDS = 8;

/** Undefined if the words only stand beside a table of numbers. */
export function readWordGrid(grid: Grid, pool: Pool, reading: Reading): Dataset | undefined {
  const { options } = reading;
  if (options.layout === "long" || (options.positions && options.layout !== "matrix")) return undefined;
  const above = grid.rows.slice(0, pool.start);
  const headed =
    options.header ?? (above.length > 0 && pool.columns.some((column) => isFilled(cellIn(above.at(-1), column))));
  const joined = headed && above.length > 0 ? joinHeadings(above, pool.columns) : undefined;
  const start = pool.start - (joined?.height ?? 0);
  const rows = joined
    ? [...above.slice(0, start), withoutQuestion(joined.header, pool.columns), ...grid.rows.slice(pool.start)]
    : grid.rows;
  // The account hears of the frame only once the words have proved to be the table.
  const trial = { ...reading, findings: { ...reading.findings, notes: [] } };
  const table = withoutIgnored(frameAt({ ...grid, rows }, start, headed, trial), options.ignore);
  const { header, body } = table;
  const listed = options.score === undefined ? pool.columns : listedColumns(table, "score", options.score);
  const columns = table.columns.filter(
    (c) => listed.includes(c) && (pool.columns.includes(c) || isTextColumn(body, c)),
  );
  const sample = body.slice(0, SAMPLE_ROWS);
  const figures = table.columns.filter(
    (c) => !columns.includes(c) && cellsDown(sample, c).some(isNumber) && !isTextColumn(body, c),
  );
  const numeric = figures.filter((column) => column !== table.columns[0]);
  const rivals = numeric.filter((c) => !isSideWord(cellIn(header, c)) && !mentionsTally(cellIn(header, c)));
  const recurs = (column: number): boolean => distinctCount(cellsDown(sample, column)) < 0.75 * sample.length;
  const namesRows = (column: number): boolean =>
    sample.length > 2 &&
    !columns.includes(column) &&
    isTextColumn(body, column) &&
    areDistinct(cellsDown(sample, column));
  const isPoll = columns.length > 2 && rivals.length === 0 && table.columns.some(namesRows);
  const isLong =
    !isPoll && numeric.length > 0 && table.columns.every((column) => column >= columns[0] || recurs(column));
  const isMixed = (column: number): boolean => sample.some((row) => pool.words.has(wordKey(cellIn(row, column))));
  const areRemarks =
    rivals.some((column) => isScoreWord(cellIn(header, column)) || isMixed(column)) ||
    (rivals.length > 0 && [...pool.words].every((word) => word !== "x" && isMarker(word))) ||
    (rivals.length >= columns.length && (columns.length < 3 || options.layout === "matrix"));
  if (columns.length === 0 || isLong || areRemarks) return undefined;
  reading.findings.notes.push(...trial.findings.notes);
  reading.findings.header = headed;

  const isSummary = (row: Row): boolean => columns.some((column) => isNumber(cellIn(row, column)));
  const isCount = (row: Row): boolean =>
    mentionsTally(cellIn(row, table.columns[0])) && columns.every((c) => /^$|\d/.test(String(cellIn(row, c))));
  const lines = new Set(
    body
      .filter((row, r) => (r < 3 || r >= body.length - 4) && (isSummary(row) || isCount(row)))
      .map(({ line }) => line),
  );
  const scale = scaleOf(
    grid,
    body.filter(({ line }) => !lines.has(line)),
    columns,
    reading,
  );
  const scored = { ...table, body: body.map(scale.translate), figures: { columns: new Set(figures), lines } };
  const dataset = readMatrix(scored, reading);
  return scale.ranks ? asRanked(dataset, reading) : dataset;
}

/** Scores the last column of a long table that has words there, and no scores elsewhere. */
export function withScoredWords(grid: Grid, reading: Reading): Grid {
  const sample = grid.rows.slice(0, SAMPLE_ROWS);
  const columns = usedColumns(sample);
  const [first, last] = [columns[0], columns[columns.length - 1]];
  const top = sample.findIndex((row) => columns.every((column) => isFilled(cellIn(row, column))));
  if (columns.length < 3 || top < 0 || top > MAX_TITLE_ROWS || reading.distances) return grid;
  const [header, ...body] = sample.slice(top);
  const words: Cell[] = cellsDown(body, last).filter(isFilled);
  const namesMembers = (column: number): boolean =>
    isMemberWord(cellIn(header, column)) || !cellsDown(body, column).some(isNumber);
  const isBids =
    words.length > 2 &&
    words.every(isWord) &&
    !words.every((word) => isMarker(String(word)) && word !== "x") &&
    distinctCount(words) <= Math.min(MAX_SCALE_WORDS, words.length - 1);
  if (!isBids || areDistinct(cellsDown(body, first)) || !columns.every(namesMembers)) return grid;
  const start = words.includes(cellIn(header, last)) ? top : top + 1;
  const { translate } = scaleOf(grid, grid.rows.slice(start), [last], reading);
  return { ...grid, rows: grid.rows.map((row, r) => (r < start ? row : translate(row))) };
}
