/** Headings that take more than one row, or that a form has wrapped in its question. */
import { type Cell, cellIn, isFilled, type Row } from "./grid.ts";

const MAX_HEADER_ROWS = 4;

const tellsApart = (row: Row, columns: readonly number[]): boolean => {
  const names = columns.map((column) => String(cellIn(row, column)));
  return !names.includes("") && new Set(names).size === names.length;
};

/** A heading that spans several columns is written in the first of them. */
function stack(upper: Row, lower: Row, columns: readonly number[]): Row {
  const cells = Array.from(
    { length: Math.max(upper.cells.length, lower.cells.length) },
    (_, c) => cellIn(lower, c) || cellIn(upper, c),
  );
  let span: Cell = "";
  for (const column of columns) {
    if (isFilled(cellIn(upper, column))) span = cellIn(upper, column);
    cells[column] = [...new Set([span, cellIn(lower, column)])].filter(isFilled).join(" ");
  }
  return { line: lower.line, cells };
}

/**
 * The last of `rows` as a header, joined with as many of those above as it takes to tell `columns` apart: "Mon" over
 * "am" and "pm". If that cannot be done, it is the last row alone.
 */
export function joinHeadings(rows: readonly Row[], columns: readonly number[]): { header: Row; height: number } {
  let header = rows[rows.length - 1];
  for (let height = 1; height <= Math.min(MAX_HEADER_ROWS, rows.length); height++) {
    if (height > 1) header = stack(rows[rows.length - height], header, columns);
    if (tellsApart(header, columns)) return { header, height };
  }
  return { header: rows[rows.length - 1], height: 1 };
}

/** A form heads the columns of a grid "Rank the clubs [Chess]" or "Rank the clubs - Chess". */
export function splitQuestion(heading: Cell): { question: string; subject: string } | undefined {
  const text = String(heading).slice(0, 1000);
  const [, question, subject] = /^(.*?)\s*\[(.+)\]$/s.exec(text) ?? /^(.{12,}?) - (.+)$/s.exec(text) ?? [];
  return subject === undefined ? undefined : { question, subject: subject.trim() };
}

/** The header without a question that all of `columns` share. */
export function withoutQuestion(header: Row, columns: readonly number[]): Row {
  const parts = columns.map((column) => splitQuestion(cellIn(header, column)));
  if (parts.some((part) => !part || part.question !== parts[0]?.question)) return header;
  return { ...header, cells: header.cells.map((cell, column) => parts[columns.indexOf(column)]?.subject ?? cell) };
}
