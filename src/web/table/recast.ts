/** The options that give a row or a column another role. */
import type { SheetView } from "../engine/read.ts";
import type { ColumnRole, RowRole } from "../engine/roles.ts";
import type { Flags } from "../work/draft.ts";

/** Options take a heading before a number, so a number is used only for a heading that would not do. */
export function referenceTo({ columns, rows }: SheetView, column: number): string {
  const c = columns.findIndex((own) => own.column === column);
  const headings = rows.findLast(({ role }) => role === "headings")?.cells ?? [];
  const isOwn =
    /^[^,]+$/.test(headings[c] ?? "") && headings.indexOf(headings[c]) === headings.lastIndexOf(headings[c]);
  return isOwn ? headings[c] : String(column + 1);
}

const entries = (list: string | undefined): string[] => list?.split(",") ?? [];
const without = (list: string | undefined, entry: string): string =>
  entries(list)
    .filter((own) => own !== entry)
    .join();
export const withEntry = (list: string | undefined, entry: string): string =>
  [...new Set([...entries(list), entry])].join();

function margins(sheet: SheetView, change: { row?: boolean; column?: boolean }): Flags {
  const {
    row = sheet.rows.some(({ role }) => role === "most"),
    column = sheet.columns.some(({ role }) => role === "most"),
  } = change;
  return { margins: row && column ? "both" : row ? "row" : column ? "column" : "none" };
}

export function recastColumn(
  sheet: SheetView,
  flags: Flags,
  layout: string | undefined,
  column: number,
  role: ColumnRole,
): Flags {
  const name = referenceTo(sheet, column);
  const was = sheet.columns.find((own) => own.column === column)?.role;
  const wasIgnored = entries(flags.ignore).includes(name);
  const all = (wanted: ColumnRole): string =>
    sheet.columns
      .flatMap((own) => (own.column === column || own.role === wanted ? referenceTo(sheet, own.column) : []))
      .join();
  const freed = {
    ignore: without(flags.ignore, name),
    score: without(flags.score, name),
    positions: without(flags.positions, name),
    ...(was === "most" && margins(sheet, { column: false })),
  };
  if (role === "unused") return { ...freed, ignore: withEntry(flags.ignore, name) };
  if (role === "most") return { ...freed, ...margins(sheet, { column: true }) };
  if (role === "names") {
    if (layout === "matrix" && column === sheet.columns[0].column) return { ...freed, labels: "true" };
    return { ...freed, positions: layout === "choices" || layout === "ticks" ? name : all("names") };
  }
  if (layout === "long") return { ...freed, score: name };
  if (was === "names" && layout === "matrix") return { ...freed, labels: "false" };
  return was === "most" || (wasIgnored && !flags.score) ? freed : { ...freed, score: all("scores") };
}

/** Undefined where no option can do it: a row in the middle is left out by taking it from the table. */
export function recastRow(sheet: SheetView, line: number, role: RowRole): Flags | undefined {
  const was = sheet.rows.find((row) => row.line === line)?.role;
  if (role === "headings") return { skipRows: line > 1 ? String(line - 1) : "", header: "true" };
  if (role === "most") return margins(sheet, { row: true });
  if (role === "unused") return was === "headings" ? { skipRows: String(line), header: "" } : undefined;
  if (was === "most" || line === sheet.rows.at(-1)?.line) return margins(sheet, { row: false });
  return { skipRows: line > 1 ? String(line - 1) : "", header: "false" };
}
