/** The numbers of a table, all under one decimal mark: the one that the options give, or that the table shows. */
import { InputError, quote } from "../../problem/errors.ts";
import { checkFrequency, finiteScore, markerValue, numeralValue } from "../numerals.ts";
import type { DecimalMark } from "../options.ts";
import type { Reading } from "../reading.ts";
import { cellIn, isNumber, type Row, type Table } from "./grid.ts";

export class TableNumbers {
  private readonly table: Table;
  private readonly reading: Reading;
  private readonly mark: DecimalMark;

  /** Only the columns of `table` are looked at, so it should be without those that hold names. */
  constructor(table: Table, reading: Reading) {
    this.table = table;
    this.reading = reading;
    const mark = reading.options.decimal ?? detectMark(table);
    if (mark) reading.findings.decimal = mark;
    this.mark = mark ?? "point";
  }

  value(row: Row, column: number): number | undefined {
    const cell = cellIn(row, column);
    return typeof cell === "number" ? cell : numeralValue(cell, this.mark);
  }

  /** NaN for a forbidden cell. */
  score(row: Row, column: number): number {
    const cell = cellIn(row, column);
    if (cell === "") return this.reading.options.otherwise ?? NaN;
    const place = (): string => this.table.grid.place(row.line, column);
    const value = this.value(row, column) ?? markerValue(String(cell));
    if (value !== undefined) return finiteScore(value, this.reading, place);
    const cause = isNumber(cell)
      ? `${quote(cell)} is not a number with a decimal ${this.mark}; use one mark throughout, and see the option decimal`
      : `expected a number, or a blank to forbid the cell, but found ${quote(cell)}; correct it, ` +
        "set the option words to its score, or set the option ignore to its column";
    throw new InputError("invalid_score", place(), cause);
  }

  frequency(row: Row, column: number): number {
    return checkFrequency(this.value(row, column), cellIn(row, column), () => this.table.grid.place(row.line, column));
  }
}

/** The first number that can be read only one way settles it. 1,234 and 1.234 can be read both ways. */
function detectMark({ grid, body, columns }: Table): DecimalMark | undefined {
  let doubt: { row: Row; column: number; point: number; comma: number } | undefined;
  let [anyComma, anyWhole] = [false, false];
  for (const row of body) {
    for (const column of columns) {
      const cell = cellIn(row, column);
      if (typeof cell === "number" || !/[.,]/.test(cell)) {
        anyWhole ||= isNumber(cell);
        continue;
      }
      const [point, comma] = [numeralValue(cell, "point"), numeralValue(cell, "comma")];
      if (point === comma) continue;
      if (point === undefined || comma === undefined) return point === undefined ? "comma" : "point";
      doubt ??= { row, column, point, comma };
      anyComma ||= cell.includes(",");
    }
  }
  if (!doubt) return undefined;
  // Where commas are decimal marks they are not delimiters. And three places on every number are not thousands.
  if (!anyComma && (grid.delimiter === "comma" || (grid.delimiter !== "semicolon" && !anyWhole))) return "point";
  const { row, column, point, comma } = doubt;
  const cause = `${quote(cellIn(row, column))} could be ${point} or ${comma}`;
  const remedy = `set the option decimal to point for ${point}, or to comma for ${comma}`;
  throw new InputError("ambiguous_file", grid.place(row.line, column), `${cause}; ${remedy}`);
}
