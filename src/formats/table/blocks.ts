/**
 * Finds the tables of numbers on a sheet. A blank row or column alone does not part two tables, since people space one
 * table out as well: what follows it must have headings, names or a height of its own.
 */
import { MAX_TITLE_ROWS } from "./frame.ts";
import {
  areDistinct,
  cellIn,
  cellsDown,
  filledCells,
  type Grid,
  isFilled,
  isNumber,
  isText,
  isTextColumn,
  type Row,
  SAMPLE_ROWS,
  usedColumns,
} from "./grid.ts";
import { crop } from "./range.ts";
import { hintsAtMargin, isMarginWord, isTotalWord, mentionsLeast, resembles, seriesOf } from "./words.ts";

/** Beyond this many, the rest is left as one, for its reader to refuse. */
const MAX_TABLES = 12;

export function findTables(grid: Grid): Grid[] {
  return splitDown(grid.rows).flatMap((rows) => splitAcross({ ...grid, rows }));
}

/** A long table that was printed has its header again on each page. A second table has the same names again too. */
export function withoutRepeatedHeaders(grid: Grid): Grid {
  const header = grid.rows.slice(0, MAX_TITLE_ROWS).find((row) => filledCells(row).length > 1);
  if (!header || hasNumber(header)) return grid;
  const repeats = (row: Row): boolean => row !== header && header.cells.every((cell, c) => cell === cellIn(row, c));
  if (!grid.rows.some(repeats)) return grid;
  const rows = grid.rows.filter((row) => !repeats(row));
  const names = rows.filter(({ line }) => line > header.line).map(({ cells }) => cells.filter(isText).join("\n"));
  return areDistinct(names) && !names.includes("") ? { ...grid, rows } : grid;
}

const hasNumber = ({ cells }: Row): boolean => cells.findLast(isNumber) !== undefined;
const isMarginName = (name: string | number): boolean =>
  isMarginWord(name) || isTotalWord(name) || hintsAtMargin(name) || mentionsLeast(name);

function splitDown(rows: readonly Row[]): (readonly Row[])[] {
  const parts: (readonly Row[])[] = [];
  let [start, numeric] = [0, 0];
  for (let r = 0; r < rows.length && parts.length < MAX_TABLES; r++) {
    const apart = r > 0 && rows[r].line > rows[r - 1].line + 1;
    if (numeric > 1 && hasNumber(rows[r - 1]) && (apart || !hasNumber(rows[r])) && beginsTable(rows, start, r, apart)) {
      parts.push(rows.slice(start, r));
      [start, numeric] = [r, 0];
    }
    if (numeric < 2 && hasNumber(rows[r])) numeric++;
  }
  return [...parts, rows.slice(start)];
}

/** Whether a header comes at row `r`, perhaps under a title: words where the table above has its numbers. */
function beginsTable(rows: readonly Row[], start: number, r: number, apart: boolean): boolean {
  const ahead = rows.slice(r, r + 4);
  const header = ahead.find((row) => filledCells(row).length > 1);
  if (!header || !rows.slice(r + 1, r + 6).some((row) => row.line > header.line && hasNumber(row))) return false;
  const above = rows.slice(Math.max(start, r - 3), r);
  const holdsNumbers = (column: number): boolean => cellsDown(above, column).some(isNumber);
  const words = header.cells.filter(
    (cell, column) => isText(cell) && !String(cell).startsWith("=") && holdsNumbers(column),
  );
  // "<=" under the sums of a plan is no heading.
  if (!hasNumber(header))
    return (
      words.filter((word) => /\p{L}/u.test(String(word))).length >= (apart ? 1 : 2) &&
      new Set(words).size === words.length
    );
  const repeats = (row: Row): boolean => row.cells.every((cell, c) => c === 0 || cell === cellIn(header, c));
  return (
    apart &&
    !isNumber(header.cells[0]) &&
    header.cells.length > 2 &&
    rows.slice(start, start + 3).some((row) => cellIn(row, 0) === "" && repeats(row))
  );
}

function splitAcross(grid: Grid, depth: number = 0): Grid[] {
  const sample = grid.rows.slice(0, SAMPLE_ROWS).filter((row) => filledCells(row).length > 1);
  const used = usedColumns(sample);
  const gaps = used.flatMap((column, i) => (i > 0 && column > used[i - 1] + 1 ? [i] : []));
  if (depth >= MAX_TABLES || gaps.length > MAX_TABLES) return [grid];
  const at = gaps.find((i, g) => standsApart(sample, used.slice(0, i), used.slice(i, gaps[g + 1])));
  if (at === undefined) return [grid];
  const part = (left: number, right: number): Grid => crop(grid, { top: 1, bottom: Infinity, left, right });
  return [part(0, used[at - 1]), ...splitAcross(part(used[at], Infinity), depth + 1)];
}

/** Whether the columns `right` are a table of their own, and not more columns of the one in `left`. */
function standsApart(rows: readonly Row[], left: number[], right: number[]): boolean {
  const isScores = (column: number): boolean => cellsDown(rows, column).some(isNumber) && !isTextColumn(rows, column);
  const [ours, theirs] = [left.filter(isScores), right.filter(isScores)];
  if (ours.length === 0 || theirs.length === 0 || left.length < 2) return false;
  if (isTextColumn(rows.slice(1), right[0]) && cellsDown(rows, right[0]).some((cell) => /\p{L}/u.test(String(cell))))
    return true;
  const header = rows.find((row) => ours.every((column) => isFilled(cellIn(row, column))));
  if (!header || !ours.every((column) => isText(cellIn(header, column)))) return false;
  const [names, others] = [ours, theirs].map((columns) => columns.map((column) => cellIn(header, column)));
  if (others.every((name) => isMarginName(name) || (resembles(name, names) && !names.includes(name)))) return false;
  const height = rows.filter((row) => row.line > header.line).length;
  const inSeries = names.length > 1 && names.every((name) => seriesOf(name) && seriesOf(name) === seriesOf(names[0]));
  return inSeries || (ours.length > 1 && height !== ours.length + theirs.length);
}
