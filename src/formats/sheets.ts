/** Decides which sheets of a workbook hold the scores, and which the capacities. */
import { InputError, quote } from "../problem/errors.ts";
import { memberFinder } from "./members.ts";
import type { Reading } from "./reading.ts";
import { looksLikeCapacities } from "./table/capacity-list.ts";
import { isNumber, type Row } from "./table/grid.ts";
import { mentionsChoice } from "./table/ordinals.ts";
import { findPool } from "./table/pool.ts";
import { isMarginWord } from "./table/words.ts";
import type { Sheet } from "./xlsx/workbook.ts";

export function requireSheet(sheets: readonly Sheet[], reference: string, option: string): Sheet {
  const sheet = sheets[memberFinder(sheets.map(({ name }) => name))(reference) ?? Number(reference) - 1];
  if (sheet) return sheet;
  throw new InputError("invalid_field", option, `there is no sheet ${quote(reference)}; there are ${namesOf(sheets)}`);
}

const namesOf = (sheets: readonly Sheet[]): string => sheets.map(({ name }) => quote(name)).join(", ");

/** Hidden sheets are passed over, and so are notes: a date or a version on a cover sheet does not make a table. */
export function tablesAmong(sheets: readonly Sheet[]): Sheet[] {
  const visible = sheets.filter(({ hidden }) => !hidden);
  const holding = (rows: number): Sheet[] =>
    visible.filter((sheet) => sheet.grid().rows.filter(({ cells }) => cells.some(isNumber)).length >= rows);
  const [some, many] = [holding(1), holding(2)];
  const hasScores = many.some((sheet) => !isMarginWord(sheet.name) && !looksLikeCapacities(sheet.grid()));
  const holdsWords = (sheet: Sheet): boolean => {
    const { rows } = sheet.grid();
    const isRanked = ({ cells }: Row): boolean =>
      cells.filter(mentionsChoice).length > (hasScores ? 1 : 0) && cells.length > 1;
    return (
      (findPool(sheet.grid())?.columns.length ?? 0) > (hasScores ? 2 : 1) ||
      (rows.length > 2 && rows.slice(0, 5).some(isRanked))
    );
  };
  const tables = visible.filter(
    (sheet) => many.includes(sheet) || (some.includes(sheet) && isMarginWord(sheet.name)) || holdsWords(sheet),
  );
  return [tables, some, sheets.slice(0, 1)].find(({ length }) => length > 0) ?? [];
}

export function sortSheets(sheets: readonly Sheet[], reading: Reading): { scores: Sheet[]; capacities: Sheet[] } {
  const { sheet, capacitySheet } = reading.options;
  const chosen = sheet === undefined ? undefined : requireSheet(sheets, sheet, "sheet");
  const tables = chosen && capacitySheet ? [] : tablesAmong(sheets);
  const holdsCapacities = (table: Sheet): boolean =>
    table !== chosen && (isMarginWord(table.name) || looksLikeCapacities(table.grid()));
  const found = chosen || tables.some((table) => !holdsCapacities(table)) ? tables.filter(holdsCapacities) : [];
  const capacities = capacitySheet ? [requireSheet(sheets, capacitySheet, "capacitySheet")] : found;
  const scores = chosen ? [chosen] : tables.filter((table) => !capacities.includes(table));
  if (scores.length === 0) throw new InputError("invalid_file", "file", "no sheet holds scores; set the option sheet");
  const skipped = sheets.filter((other) => !scores.includes(other) && !capacities.includes(other));
  if (skipped.length > 0) reading.findings.notes.push(`Sheets not read: ${namesOf(skipped)}.`);
  return { scores, capacities };
}

export function onlySheet(sheets: readonly Sheet[], option: string, what: string = "a table"): Sheet {
  if (sheets.length === 1) return sheets[0];
  const cause = `the sheets ${namesOf(sheets)} each hold ${what}; set the option ${option} to the one to read`;
  throw new InputError("ambiguous_file", "file", cause);
}
