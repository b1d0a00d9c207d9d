/** The cells of a workbook as formulas see them, with a bound on the work that any workbook can cause. */
import {
  type AstExpression,
  parse,
  parseA1Ref,
  type Token,
  tokenize,
  translateFormulaToA1,
  translateFormulaToR1C1,
} from "@borgar/fx";
import { InputError } from "../../problem/errors.ts";
import { type Cell, cellIn, type Row } from "../table/grid.ts";
import { addressOf, parseArea } from "../table/range.ts";
import type { Sheet } from "../xlsx/workbook.ts";

const MAX_RANGE_CELLS = 250_000;
/** In all. Adding a term is one. */
const MAX_STEPS = 4_000_000;
/** Excel's own limits on a formula. */
const MAX_FORMULA_LENGTH = 8192;
const MAX_NESTING = 64;
/** Looking a cell up, and parsing a token, take as long as this many steps. */
const CELL_STEPS = 4;
const TOKEN_STEPS = 10;

export interface Spot {
  readonly sheet: Sheet;
  readonly line: number;
  readonly column: number;
}

/** A rectangle, by rows. */
export interface Block<T> {
  readonly width: number;
  readonly items: readonly T[];
}

export const keyOf = ({ sheet, line, column }: Spot): string => `${line} ${column} ${sheet.name}`;
export const addressAt = ({ line, column }: Spot): string => addressOf(line, column);
export const placeOf = ({ sheet, line, column }: Spot): string => sheet.grid().place(line, column);

export function refuse(spot: Spot, cause: string): InputError {
  return new InputError(
    "invalid_file",
    placeOf(spot),
    `${cause}; correct the model, or set the option range to read a table of scores instead`,
  );
}

export class Book {
  private readonly sheets: readonly Sheet[];
  private readonly lines = new Map<Sheet, Map<number, Row>>();
  private readonly tokens = new Map<string, Token[]>();
  private steps = 0;

  constructor(sheets: readonly Sheet[]) {
    this.sheets = sheets;
  }

  spend(steps: number, spot: Spot): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS)
      throw refuse(spot, `by this cell the formulas have taken over ${MAX_STEPS} steps to read, which is the limit`);
  }

  /** As it is shown. */
  shown({ sheet, line, column }: Spot): Cell {
    return cellIn(this.rowsOf(sheet).get(line), column);
  }

  /** As it is stored: a time in days, and nothing in the rest of a merged cell. */
  stored(spot: Spot): Cell {
    const { merged } = spot.sheet.grid();
    if (merged.size > 0 && merged.has(addressAt(spot))) return "";
    return this.rowsOf(spot.sheet).get(spot.line)?.days?.[spot.column] ?? this.shown(spot);
  }

  private rowsOf(sheet: Sheet): Map<number, Row> {
    const rows = this.lines.get(sheet) ?? new Map(sheet.grid().rows.map((row) => [row.line, row]));
    this.lines.set(sheet, rows);
    return rows;
  }

  hasFormula(spot: Spot): boolean {
    const { formulas } = spot.sheet.grid();
    return formulas.size > 0 && formulas.has(addressAt(spot));
  }

  /** The formula in a cell, which must have one. */
  formulaAt(spot: Spot): Token[] {
    const known = this.tokens.get(keyOf(spot));
    if (known) return known;
    const address = addressAt(spot);
    const { text = "", origin = address } = spot.sheet.grid().formulas.get(address) ?? {};
    const own = this.tokenize(text, spot);
    const tokens =
      origin === address ? own : tokenize(translateFormulaToA1(translateFormulaToR1C1(text, origin), address));
    this.tokens.set(keyOf(spot), tokens);
    return tokens;
  }

  tokenize(text: string, spot: Spot): Token[] {
    if (text.length > MAX_FORMULA_LENGTH)
      throw refuse(spot, `its formula is longer than ${MAX_FORMULA_LENGTH} characters`);
    const tokens = tokenize(text);
    this.spend(TOKEN_STEPS * tokens.length, spot);
    let depth = 0;
    for (const { value } of tokens) {
      depth += Number(value === "(") - Number(value === ")");
      if (depth > MAX_NESTING) throw refuse(spot, `its formula is nested over ${MAX_NESTING} deep`);
    }
    return tokens;
  }

  parse(tokens: Token[], spot: Spot): AstExpression {
    try {
      return parse(tokens);
    } catch {
      const isLost = tokens.some(({ value }) => value === "#REF!");
      throw refuse(spot, isLost ? "it refers to cells that were deleted (#REF!)" : "its formula cannot be parsed");
    }
  }

  private sheetNamed(name: string | undefined, from: Spot): Sheet | undefined {
    return name === undefined
      ? from.sheet
      : this.sheets.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase());
  }

  /** What a defined name stands for. */
  definition(reference: string, from: Spot): string | undefined {
    const parsed = parseA1Ref(reference);
    return parsed && "name" in parsed
      ? this.sheetNamed(parsed.context?.at(-1), from)?.definition(parsed.name)
      : undefined;
  }

  /** The cells that a reference in the cell `from` covers. Whole rows and columns end where the sheet does. */
  cells(reference: string, from: Spot): Block<Spot> | undefined {
    const area = parseArea(reference);
    const sheet = area && this.sheetNamed(area.sheet, from);
    if (!area || !sheet) return undefined;
    const last = sheet.grid().rows.at(-1);
    const height = (area.bottom < Infinity ? area.bottom : Math.max(area.top, last?.line ?? 0)) - area.top + 1;
    const width =
      (area.right < Infinity ? area.right : Math.max(area.left, (last?.cells.length ?? 0) - 1)) - area.left + 1;
    if (height * width > MAX_RANGE_CELLS) {
      throw refuse(from, `the range ${reference} has ${height * width} cells, over the limit of ${MAX_RANGE_CELLS}`);
    }
    this.spend(CELL_STEPS * height * width, from);
    const spotAt = (i: number): Spot => ({
      sheet,
      line: area.top + Math.floor(i / width),
      column: area.left + (i % width),
    });
    return { width, items: Array.from({ length: height * width }, (_, i) => spotAt(i)) };
  }

  /** The ranges in a list of references and names, such as Solver saves. Undefined if any is no range. */
  ranges(list: string, from: Spot, depth: number = 0): Block<Spot>[] | undefined {
    const parts = this.tokenize(list, from).filter(({ value }) => !/^[\s,()=]*$/.test(value));
    const blocks = parts.map(({ value }) => {
      const defined = depth < 2 ? this.definition(value, from) : undefined;
      return defined === undefined ? this.cells(value, from) : this.ranges(defined, from, depth + 1);
    });
    return parts.length === 0 || blocks.includes(undefined) ? undefined : blocks.flatMap((block) => block ?? []);
  }
}
