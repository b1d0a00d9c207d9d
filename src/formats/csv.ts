/** Delimited text to a grid: CSV, TSV, columns lined up with spaces, and Markdown tables. */
/// <reference path="./vendor.d.ts" />
import papa from "papaparse/papaparse.min.js";
import { InputError } from "../problem/errors.ts";
import { DELIMITERS, type Delimiter } from "./options.ts";
import { checkFields, type Reading } from "./reading.ts";
import { type Cell, type Grid, isNumber, type Row } from "./table/grid.ts";
import { lineAt } from "./text.ts";

export const CHARACTERS: Record<Delimiter, string> = { tab: "\t", semicolon: ";", pipe: "|", comma: ",", space: " " };
const QUOTED = '"[^"]*(?:""[^"]*)*"';
const SAMPLE_CHARACTERS = 65_536;

export function readCsv(text: string, { options, limits, findings }: Reading): Grid {
  // Excel's own way to name the delimiter is a first line such as "sep=;".
  const hint = /^"?sep=(.)"?[,;\t]*$/im.exec(text.slice(0, text.indexOf("\n")));
  const body = hint?.index === 0 ? text.slice(hint[0].length) : text;
  const delimiter = options.delimiter ?? DELIMITERS.find((name) => CHARACTERS[name] === hint?.[1]) ?? detect(body);
  findings.delimiter = delimiter;
  checkFields(countFields(body, delimiter), limits);
  const { rows, badQuote } = split(body, delimiter);
  if (badQuote) {
    const cause = 'a quoted field is not closed where it should be; close it, and write a quote inside it as ""';
    throw new InputError("invalid_file", `line ${badQuote}`, cause);
  }
  const place = (line: number, column?: number): string =>
    column === undefined ? `line ${line}` : `line ${line}, column ${column + 1}`;
  return { rows, place, delimiter };
}

function countFields(text: string, delimiter: Delimiter): number {
  const ends = delimiter === "space" ? /\S\s/g : new RegExp(`[${CHARACTERS[delimiter]}]|[^\n]\n`, "g");
  let count = 0;
  while (ends.test(text)) count++;
  return count;
}

/** The rows that are not blank, up to the line of the first misplaced quote. */
function split(text: string, delimiter: Delimiter): { rows: Row[]; badQuote?: number } {
  const rows: Row[] = [];
  let line = 1;
  let badQuote: number | undefined;
  papa.parse(tidy(text, delimiter), {
    delimiter: CHARACTERS[delimiter],
    newline: "\n",
    fastMode: false,
    step({ data, errors }, parser) {
      if (errors.length > 0) {
        badQuote = line;
        return parser.abort();
      }
      const cells = data.map(toCell);
      if (cells.some((cell) => cell !== "")) rows.push({ line, cells });
      line = data.reduce((next, field) => next + lineAt(field, field.length) - 1, line + 1);
    },
  });
  return { rows, badQuote };
}

/** Removes the padding that the parser would take for fields or for text, and the rule under a Markdown header. */
function tidy(text: string, delimiter: Delimiter): string {
  if (delimiter === "space") {
    const single = text.replace(new RegExp(`(${QUOTED})|[^\\S\\n]+`, "g"), (_, quoted = " ") => quoted);
    return single.replace(/^ | $/gm, "");
  }
  const lines = delimiter === "pipe" ? text.replace(/^(?=.*---)[-|: ]+$/gm, "") : text;
  if (!/ "|" /.test(lines)) return lines;
  const mark = `[${CHARACTERS[delimiter]}]`;
  return lines.replace(new RegExp(`(^|${mark}) *(${QUOTED}) *(?=${mark}|$)`, "gm"), "$1$2");
}

/** A small whole number that spells back the same is kept as a number, which takes far less memory than its text. */
function toCell(field: string): Cell {
  const text = field.trim();
  return /^(0|-?[1-9]\d{0,8})$/.test(text) ? Number(text) : text;
}

/** The right delimiter sets numbers apart. Commas and spaces also occur within numbers and names, so they come last. */
function detect(text: string): Delimiter {
  const cut = text.indexOf("\n", SAMPLE_CHARACTERS);
  const sample = text.slice(0, Math.min(cut < 0 ? text.length : cut, 4 * SAMPLE_CHARACTERS));
  const rowsBy = (delimiter: Delimiter): Row[] => split(sample, delimiter).rows;
  const marks = DELIMITERS.filter((delimiter) => delimiter !== "space");
  const tables = marks.map(rowsBy);
  const hits = tables.map((rows) => rows.filter(({ cells }) => cells.length > 1 && cells.some(isNumber)).length);
  const best = marks.find((_, m) => hits[m] > Math.max(...hits) / 2);
  // A list within a cell has a separator of its own, which the header lacks and which leaves the lines uneven.
  const lines = sample.split("\n").filter((line) => line.trim() !== "").length;
  const isEven = (rows: Row[]): boolean =>
    rows.length > Math.max(1, lines / 10) &&
    rows.every(({ cells }) => cells.length > 1 && cells.length === rows[0].cells.length);
  const even = marks.find((_, m) => isEven(tables[m]));
  if (even && (!best || tables[marks.indexOf(best)][0].cells.length === 1)) return even;
  if (best) return best === "comma" && isSpacedMatrix(rowsBy("space")) ? "space" : best;
  const lastLine = sample.trimEnd().slice(sample.trimEnd().lastIndexOf("\n") + 1);
  const parted = tables.map((rows) => rows.filter(({ cells }) => cells.length > 1).length);
  const common = marks.find((_, m) => parted[m] > lines / 2 && parted[m] === Math.max(...parted));
  return (
    common ?? marks.find((mark) => lastLine.includes(CHARACTERS[mark])) ?? (/\S +\S/.test(lastLine) ? "space" : "comma")
  );
}

/** Tells "1,5 2,5 3", numbers with decimal commas between spaces, from comma-separated fields. */
function isSpacedMatrix(rows: Row[]): boolean {
  const isLine = ({ cells }: Row): boolean =>
    cells.length > (isNumber(cells[0]) ? 1 : 2) &&
    cells.slice(1).every(isNumber) &&
    !cells.some((cell) => /^,|,$/.test(String(cell)));
  return rows.length > 1 && rows.slice(1).every(isLine);
}
