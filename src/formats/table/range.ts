/** Rectangles of cells, named as a spreadsheet names them. */
import { parseA1Ref, toCol } from "@borgar/fx";
import { InputError, quote } from "../../problem/errors.ts";
import { type Grid, isFilled, type Row, usedColumns } from "./grid.ts";

/** Lines count from 1 and columns from 0. Both ends are inside; a whole row or column has no last. */
export interface Area {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
  readonly sheet?: string;
}

export const addressOf = (line: number, column: number): string => `${toCol(column)}${line}`;

/** Undefined for all but one rectangle of this workbook, such as `B3:F9` or `'Plan 2'!$A:$C`. */
export function parseArea(reference: string): Area | undefined {
  const parsed = parseA1Ref(reference.trim());
  if (!parsed || !("range" in parsed) || (parsed.context?.length ?? 0) > 1) return undefined;
  const { top, bottom, left, right } = parsed.range;
  return {
    top: (top ?? 0) + 1,
    bottom: (bottom ?? Infinity) + 1,
    left: left ?? 0,
    right: right ?? Infinity,
    sheet: parsed.context?.[0],
  };
}

export function requireArea(reference: string): Area {
  const area = parseArea(reference);
  if (area) return area;
  const cause = `${quote(reference)} is neither cells such as B3:F9, nor a name that the workbook gives to such cells`;
  throw new InputError("invalid_field", "range", cause);
}

/** The smallest range that holds everything in `rows`. */
export function rangeOf(rows: readonly Row[]): string {
  const columns = usedColumns(rows);
  return `${addressOf(rows[0].line, columns[0])}:${addressOf(rows[rows.length - 1].line, columns[columns.length - 1])}`;
}

/** Cells keep their lines and columns, so that messages and options still count as the file does. */
export function crop(grid: Grid, { top, bottom, left, right }: Area): Grid {
  const rows = grid.rows
    .filter(({ line }) => line >= top && line <= bottom)
    .map((row) => ({ ...row, cells: row.cells.slice(0, right + 1).fill("", 0, left) }));
  return { ...grid, rows: rows.filter(({ cells }) => cells.some(isFilled)) };
}
