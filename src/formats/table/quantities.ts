/** Scores that are written with a unit, or as durations, as plain numbers. */
import { InputError, quote } from "../../problem/errors.ts";
import type { Reading } from "../reading.ts";
import { MAX_TITLE_ROWS } from "./frame.ts";
import {
  areDistinct,
  type Cell,
  cellIn,
  cellsDown,
  type Grid,
  isNumber,
  isText,
  namingColumn,
  type Row,
  roughValue,
  SAMPLE_ROWS,
  usedColumns,
} from "./grid.ts";
import { rankIn } from "./ordinals.ts";
import { isScoreWord, isSideWord } from "./words.ts";

const SECONDS_A_DAY = 86_400;
/** Spreadsheets keep times to the millisecond. */
const toMilliseconds = (seconds: number): number => Math.round(seconds * 1000) / 1000;

const CLOCK = /^(?:(\d{1,4}):(?=\d+:))?(\d{1,4})[:'′](\d\d(?:[.,]\d{1,6})?)(?:["″]|'')?$/;
const AMOUNT = String.raw`(\d+(?:[.,]\d+)?) ?`;
const SPELT = new RegExp(
  `^(?=\\d)(?:${AMOUNT}(?:h|hrs?|hours?|std)\\.? ?)?(?:${AMOUNT}(?:m|mins?|minutes?|(?<=h ?\\d\\d)$)\\.? ?)?(?:${AMOUNT}(?:s|secs?|seconds?)\\.?)?$`,
  "i",
);
const WITH_UNIT =
  /^([-−+]?\p{Sc}? ?\d[\d.,' \u00a0]{0,30}?) ?(\p{Sc}?\/?[\p{L}°][\p{L}\p{Sc}²³/. ]{0,15}|\/ ?(?:5|10|20|100))$/u;
const WITH_CURRENCY = /^([A-Z]{3}|[A-Z]{1,2}\$|[Rr]s\.?|kr\.?|Fr\.) ?(-?\d[\d.,' ]{0,30})$/;

function secondsIn(row: Row, column: number): number | undefined {
  const days = row.days?.[column];
  if (days !== undefined) return toMilliseconds(days * SECONDS_A_DAY);
  const text = String(cellIn(row, column));
  const parts = (CLOCK.exec(text) ?? SPELT.exec(text))?.slice(1);
  return parts && toMilliseconds(parts.reduce((sum, part = "0") => 60 * sum + Number(part.replace(",", ".")), 0));
}

function splitUnit(cell: Cell): { amount: string; unit: string } | undefined {
  const [, amount, unit] = WITH_UNIT.exec(String(cell)) ?? [];
  const [, currency, price] = WITH_CURRENCY.exec(String(cell)) ?? [];
  const found = amount ? { amount: amount.trim(), unit } : price ? { amount: price, unit: currency } : undefined;
  // "3A" is a class, and "2e" a rank.
  return found && isNumber(found.amount) && !/^\d+\p{Lu}$/u.test(String(cell)) && rankIn(cell) === undefined
    ? found
    : undefined;
}

/** "1 hour" and "2 hours" have one unit. */
const unitKey = (unit: string): string => unit.toLowerCase().replace(/(?<=\p{L}\p{L})s?\.?$/u, "");
const isQuantity = (row: Row, column: number): boolean =>
  isText(cellIn(row, column)) && (secondsIn(row, column) !== undefined || splitUnit(cellIn(row, column)) !== undefined);

/** The grid as it is, unless all its scores have one unit or are durations. */
export function withoutUnits(grid: Grid, reading: Reading): Grid {
  const sample = grid.rows.slice(0, SAMPLE_ROWS);
  const used = usedColumns(sample);
  const first = namingColumn(sample, used);
  const others = used.filter((column) => column !== first);
  // Times may also head the columns.
  const start = sample.findIndex(
    (row, r) =>
      others.some((c) => isQuantity(row, c)) &&
      (r > 0 || isQuantity(row, first) || cellIn(row, first) !== "") &&
      !namesTimes(sample, r, others),
  );
  if (start < 0 || start > MAX_TITLE_ROWS) return grid;
  const [header, body] = [sample[start - 1], sample.slice(start)];
  const count = (column: number, test: (row: Row) => boolean): number =>
    body.filter((row) => isText(cellIn(row, column)) && test(row)).length;
  const measured = [first, ...others].filter(
    (c) => count(c, (row) => isQuantity(row, c)) > count(c, (row) => !isQuantity(row, c)) && (c !== first || !header),
  );
  const plain = others.filter(
    (c) => !measured.includes(c) && cellsDown(body, c).some(isNumber) && !isSideWord(cellIn(header, c)),
  );
  const scored = measured.filter((column) => !isSideWord(cellIn(header, column)));
  const cells = body
    .filter((row) => !isSideWord(cellIn(row, first)))
    .flatMap((row) => scored.map((column) => ({ row, column, cell: cellIn(row, column) })));
  const written = cells.filter(({ row, column }) => isQuantity(row, column));
  if (written.length === 0) return grid;
  const units = new Set(written.map(({ cell }) => unitKey(splitUnit(cell)?.unit ?? "")));
  const { notes } = reading.findings;

  if (units.size === 1 && !units.has("")) {
    if (plain.length > 0 || cells.some(({ cell }) => roughValue(cell))) return grid;
    notes.push(`Every score has the unit ${quote(splitUnit(written[0].cell)?.unit)}.`);
    return rewrite(grid, start, measured, (row, column) => {
      const { amount, unit = "" } = splitUnit(cellIn(row, column)) ?? {};
      return units.has(unitKey(unit)) || !scored.includes(column) || isSideWord(cellIn(row, first))
        ? amount
        : undefined;
    });
  }
  // Beside a score of its own, a time of day names a slot.
  const isSlot =
    plain.length > 0 &&
    !cells.some(({ cell }) => roughValue(cell)) &&
    (scored.length < 2 || plain.some((c) => isScoreWord(cellIn(header, c))) || !areDistinct(cellsDown(body, first)));
  const stray = written.find(({ row, column }) => secondsIn(row, column) === undefined);
  if (stray && plain.length === 0 && !reading.options.words && written.length > cells.length / 2 && !units.has("")) {
    const other = written.find(({ cell }) => unitKey(splitUnit(cell)?.unit ?? "") !== [...units][0]) ?? stray;
    const cause = `${quote(other.cell)} has another unit than ${quote(written[0].cell)}; write all scores in one, or set the option words`;
    throw new InputError("invalid_score", grid.place(other.row.line, other.column), cause);
  }
  if (isSlot || stray) return grid;
  const [{ row, column, cell }] = written;
  notes.push(`Durations count in seconds: ${quote(cell)} is ${secondsIn(row, column)}.`);
  return rewrite(grid, start, scored, secondsIn);
}

/** Whether row `r` is the first of the table, and its times rise as those of a timetable do. */
function namesTimes(rows: readonly Row[], r: number, columns: number[]): boolean {
  if (rows.slice(0, r).some((row) => columns.every((column) => cellIn(row, column) !== ""))) return false;
  const amounts = columns.map(
    (c) => secondsIn(rows[r], c) ?? roughValue(splitUnit(cellIn(rows[r], c))?.amount ?? "") ?? NaN,
  );
  return !isQuantity(rows[r], columns[0] - 1) && amounts.every((amount, i) => i === 0 || amount > amounts[i - 1]);
}

function rewrite(
  grid: Grid,
  start: number,
  columns: number[],
  convert: (row: Row, column: number) => Cell | undefined,
): Grid {
  const rows = grid.rows.map((row, r) => {
    if (r < start) return row;
    const cells = [...row.cells];
    for (const column of columns)
      if (isText(cellIn(row, column))) cells[column] = convert(row, column) ?? cells[column];
    return { ...row, cells };
  });
  return { ...grid, rows };
}
