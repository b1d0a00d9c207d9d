/** Text for a terminal. Names come from files, and a file must not be able to move the cursor or reorder a line. */
import stringWidth from "string-width";
import { numeral } from "../../wording/numbers.ts";

export type Cell = string | number | null;

export interface Table {
  readonly title?: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** Control characters, line separators, and the marks that change the direction of text. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** One line, with what a terminal would act on spelled out as JSON spells it. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Columns of numbers line up at the decimal point, and others at the left. */
export function tableLines({ title, header, rows }: Table): string[] {
  const columns = header.map((heading, c) =>
    columnLines(
      heading,
      rows.map((row) => row[c]),
    ),
  );
  const lines = columns[0].map((_, r) =>
    columns
      .map((column) => column[r])
      .join("  ")
      .trimEnd(),
  );
  return title ? [printable(title), ...lines] : lines;
}

function columnLines(heading: string, cells: readonly Cell[]): string[] {
  const numeric = cells.every((cell) => typeof cell !== "string");
  const texts = cells.map((cell) => (typeof cell === "number" ? numeral(cell) : printable(cell ?? "")));
  const tail = (text: string): number => text.length - text.search(/\.|$/);
  const longestTail = numeric ? greatest(texts.map(tail)) : 0;
  const lines = [printable(heading), ...texts.map((text) => text + " ".repeat(numeric ? longestTail - tail(text) : 0))];
  const widths = lines.map((line) => stringWidth(line));
  const width = greatest(widths);
  const [top, ...body] = lines.map((line, i) => {
    const padding = " ".repeat(width - widths[i]);
    return numeric ? padding + line : line + padding;
  });
  return [top, "-".repeat(width), ...body];
}

const greatest = (values: readonly number[]): number => values.reduce((most, value) => Math.max(most, value), 0);
