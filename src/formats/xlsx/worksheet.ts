/** The cells of a worksheet (ECMA-376, SpreadsheetML), with the saved values of formulas and dates as text. */
import { lowerBound } from "../../problem/shape.ts";
import { decimalNumber } from "../options.ts";
import { checkFields, type FileLimits } from "../reading.ts";
import type { Cell, Row } from "../table/grid.ts";
import { type Area, addressOf, parseArea } from "../table/range.ts";
import { damagedWorkbook, walkXml } from "./xml.ts";

/** What cells refer to in the rest of the workbook. */
export interface Shared {
  readonly strings: readonly string[];
  readonly styles: readonly Style[];
  readonly from1904: boolean;
}

/** How a number is shown, where that matters: as a date, as a time, or with zeros up to so many digits. */
export type Style = "date" | "time" | number | undefined;

/** A formula as it was written for the cell `origin`, from which others of a shared range take it. */
export interface Formula {
  readonly text: string;
  readonly origin?: string;
  readonly range?: Area;
}

export interface Contents {
  /** The rows that are not blank, all of one length. */
  readonly rows: Row[];
  /** By address, such as B3. */
  readonly formulas: ReadonlyMap<string, Formula>;
  /** The addresses that only show a cell with which they are merged. To a formula they are blank. */
  readonly merged: ReadonlySet<string>;
}

const RECENT_SHARES = 20;

interface Stored {
  type: string;
  style: number;
  value: string;
  formula?: string;
  /** The index of the shared formula. */
  share?: string;
  range?: string;
}

function locate(reference: string): { line: number; column: number } {
  const [, letters, digits] = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference) ?? [];
  if (!letters) throw damagedWorkbook("a cell has no valid address");
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { line: Number(digits), column };
}

/** The texts that cells share, without the phonetic guides (rPh) of Japanese text. */
export function readStrings(xml: string): string[] {
  const strings: string[] = [];
  let phonetic = false;
  walkXml(xml, {
    open(tag) {
      if (tag === "si") strings.push("");
      if (tag === "rPh") phonetic = true;
    },
    close(tag, text) {
      if (tag === "t" && !phonetic) strings[strings.length - 1] += text;
      if (tag === "rPh") phonetic = false;
    },
  });
  return strings;
}

export function readStyles(xml: string): Style[] {
  const codes = new Map<number, string>();
  const styles: Style[] = [];
  let inCellStyles = false;
  walkXml(xml, {
    open(tag, attribute) {
      const id = Number(attribute("numFmtId"));
      if (tag === "numFmt") codes.set(id, attribute("formatCode") ?? "");
      if (tag === "cellXfs") inCellStyles = true;
      if (tag === "xf" && inCellStyles) styles.push(styleOf(id, codes.get(id)));
    },
    close(tag) {
      if (tag === "cellXfs") inCellStyles = false;
    },
  });
  return styles;
}

function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return "time";
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : undefined;
  }
  if (/^0{2,20}$/.test(code)) return code.length;
  const symbols = code.replace(/"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*]./gi, "");
  if (/[hs]|\[m/i.test(symbols) && !/[dy]/i.test(symbols)) return "time";
  return /[dmy]/i.test(symbols) ? "date" : undefined;
}

export function readContents(xml: string, shared: Shared, limits: FileLimits): Contents {
  const formulas = new Map<string, Formula>();
  const shares = new Map<string, Formula>();
  const recent: Formula[] = [];
  const times = new Map<number, number[]>();
  const lines = new Map<number, Cell[]>();
  const merged: string[] = [];
  let [line, column, width, phonetic] = [0, -1, 0, false];
  let stored: Stored = { type: "n", style: 0, value: "" };
  const put = (cell: Cell): void => {
    if (cell === "") return;
    const cells = lines.get(line) ?? [];
    width = Math.max(width, column + 1);
    checkFields(lines.set(line, cells).size * width, limits);
    cells[column] = cell;
  };
  const keep = ({ type, style, value, formula, share, range }: Stored): void => {
    if (type === "n" && value !== "" && shared.styles[style] === "time") {
      times.set(line, Object.assign(times.get(line) ?? [], { [column]: Number(value) }));
    }
    // Some writers leave only "=" in the further cells of a shared formula's range.
    const covers = ({ range }: Formula): boolean =>
      range !== undefined && line <= range.bottom && column >= range.left && column <= range.right;
    const inherited = formula === undefined && value === "=" ? recent.findLast(covers) : undefined;
    if (inherited) formulas.set(addressOf(line, column), inherited);
    if (formula === undefined) return;
    const origin = addressOf(line, column);
    if (share !== undefined && formula !== "") {
      const own = { text: formula, origin, range: parseArea(range ?? origin) };
      shares.set(share, own);
      if (recent.push(own) > RECENT_SHARES) recent.shift();
    }
    formulas.set(origin, (formula === "" && share !== undefined && shares.get(share)) || { text: formula });
  };
  walkXml(xml, {
    open(tag, attribute) {
      if (tag === "f") Object.assign(stored, { share: attribute("si"), range: attribute("ref") });
      if (tag === "row") [line, column] = [Number(attribute("r") ?? line + 1), -1];
      if (tag === "mergeCell") merged.push(attribute("ref") ?? "");
      if (tag === "rPh") phonetic = true;
      if (tag !== "c") return;
      const reference = attribute("r");
      column = reference ? locate(reference).column : column + 1;
      stored = { type: attribute("t") ?? "n", style: Number(attribute("s") ?? 0), value: "" };
    },
    close(tag, text) {
      if (tag === "v" || (tag === "t" && !phonetic)) stored.value += text;
      if (tag === "f") stored.formula = text;
      if (tag === "rPh") phonetic = false;
      if (tag !== "c") return;
      put(toCell(stored, shared));
      keep(stored);
    },
  });
  const rows = [...lines].map(([line, cells]) => ({
    line,
    cells: Array.from({ length: width }, (_, c) => cells[c] ?? ""),
    ...(times.has(line) && { days: times.get(line) }),
  }));
  rows.sort((a, b) => a.line - b.line);
  const numbers = rows.map((row) => row.line);
  const copies = new Set<string>();
  let covered = 0;
  for (const range of merged) {
    covered += spread(range, rows, numbers, copies);
    checkFields(covered, limits);
  }
  return { rows, formulas, merged: copies };
}

/**
 * A cell merged down a column stands for each of its rows, and so does a number merged across. A title does not.
 * Returns the number of cells filled.
 */
function spread(range: string, rows: Row[], lines: number[], copies: Set<string>): number {
  const [first, last = first] = range.split(":").map(locate);
  const top = lowerBound(lines, first.line);
  const value = rows[top]?.line === first.line ? rows[top].cells[first.column] : undefined;
  if (value === undefined || (typeof value === "string" && last.column > first.column)) return 0;
  let r = top;
  for (; r < rows.length && rows[r].line <= last.line; r++) {
    const { line, cells } = rows[r];
    cells.fill(value, first.column, last.column + 1);
    if (typeof value !== "number") continue;
    const end = Math.min(last.column + 1, cells.length);
    for (let c = first.column + (r === top ? 1 : 0); c < end; c++) copies.add(addressOf(line, c));
  }
  return (r - top) * (Math.min(last.column + 1, rows[top].cells.length) - first.column);
}

function toCell({ type, style, value, formula }: Stored, shared: Shared): Cell {
  // A formula that was never calculated shows as itself, to be refused. As a blank, it would forbid its cell.
  if (value === "") return formula === undefined || type === "str" ? "" : `=${formula}`;
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type === "n") {
    const number = decimalNumber(value);
    const shown = shared.styles[style];
    if (number === undefined || shown === undefined) return number ?? value;
    if (typeof shown === "string") return dateText(number, shared.from1904);
    return /^\d+$/.test(value) && value.length < shown ? value.padStart(shown, "0") : number;
  }
  const text = type === "s" ? shared.strings[Number(value)] : value;
  if (text === undefined) throw damagedWorkbook("a cell's text is missing");
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
}

/** Dates are stored as days since 1900 or 1904. As text they can name members, and cannot pass for scores. */
function dateText(days: number, from1904: boolean): string {
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const stamp: string | null = new Date(epoch + Math.round(days * 86_400) * 1000).toJSON();
  if (!stamp) return "#DATE!";
  const [date, time] = [stamp.slice(0, 10), stamp.slice(11, 19).replace(/:00$/, "")];
  if (days < 1) return time;
  return time === "00:00" ? date : `${date} ${time}`;
}
