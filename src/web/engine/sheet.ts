/** A table as its author sees it, cell by cell, and changes to those cells. */
import { CHARACTERS } from "../../formats/csv.ts";
import type { FileOptions } from "../../formats/options.ts";
import { startReading } from "../../formats/reading.ts";
import { requireSheet, tablesAmong } from "../../formats/sheets.ts";
import { openSource } from "../../formats/source.ts";
import type { Cell, Grid } from "../../formats/table/grid.ts";
import type { Sheet } from "../../formats/xlsx/workbook.ts";
import { writeWorkbook } from "../../formats/xlsx/write.ts";
import type { HeldFile } from "../work/draft.ts";

export interface Opened {
  readonly grid: Grid;
  /** For a workbook: the sheet that has the grid, among the others. */
  readonly book?: { readonly sheet: Sheet; readonly sheets: readonly Sheet[] };
}

/** Undefined for a file that is no table, or that cannot be opened; reading it says why. */
export function openGrid(file: HeldFile, options: FileOptions, sheetName = options.sheet): Opened | undefined {
  try {
    const source = openSource(file, startReading(options));
    if (source.kind === "grid") return { grid: source.grid };
    if (source.kind !== "workbook") return undefined;
    const { sheets } = source;
    const sheet = sheetName === undefined ? tablesAmong(sheets)[0] : requireSheet(sheets, sheetName, "sheet");
    return { grid: sheet.grid(), book: { sheet, sheets } };
  } catch {
    return undefined;
  }
}

/** Without a column, the whole line is emptied. */
export interface Edit {
  /** Which of the files; the first when absent. */
  readonly file?: number;
  readonly line: number;
  readonly column?: number;
  readonly text: string;
}

/** Every line from the first, blank ones too, so that no cell moves. */
function linesOf({ rows }: Grid, edit?: Edit): Cell[][] {
  const lines = Array.from({ length: rows.at(-1)?.line ?? 0 }, (): Cell[] => []);
  for (const { line, cells } of rows) lines[line - 1] = Array.from(cells, (cell) => cell ?? "");
  if (!edit) return lines;
  const { line, column, text } = edit;
  const cells = lines[line - 1];
  const cell = /^(0|-?[1-9]\d{0,8})$/.test(text) ? Number(text) : text;
  const length = column === undefined ? 0 : Math.max(cells.length, column + 1);
  lines[line - 1] = Array.from({ length }, (_, c) => (c === column ? cell : (cells[c] ?? "")));
  return lines;
}

/** The file with the edit made: text in UTF-8, or a workbook of plain values. */
export function rewrite({ grid, book }: Opened, edit: Edit): Uint8Array<ArrayBuffer> {
  if (book) {
    const shown = book.sheets.filter((sheet) => !sheet.hidden || sheet === book.sheet);
    const rowsOf = (sheet: Sheet): Cell[][] => linesOf(sheet.grid(), sheet === book.sheet ? edit : undefined);
    return writeWorkbook(shown.map((sheet) => ({ name: sheet.name, rows: rowsOf(sheet) })));
  }
  // Spaces could not set an emptied cell apart.
  const mark = CHARACTERS[grid.delimiter === "space" ? "tab" : (grid.delimiter ?? "comma")];
  const field = (cell: Cell): string => {
    const text = String(cell);
    return text.includes(mark) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""').replaceAll("\n", " ")}"` : text;
  };
  const lines = linesOf(grid, edit).map((cells) => cells.map(field).join(mark));
  return new TextEncoder().encode(`${lines.join("\n")}\n`);
}
