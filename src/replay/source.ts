/** What both assemblers share: the form of a source line, of a fault in one, and of the result. */
import { InputError, type InputErrorCode, quote } from "../problem/errors.ts";
import type { Card } from "./cards.ts";

export interface Assembly {
  /** The object deck. It loads itself and goes to `entry`. */
  readonly deck: readonly Card[];
  readonly entry: number;
  /** Words of storage that instructions, constants and variables take. */
  readonly words: number;
  /** The source, each line after its location and word. */
  readonly listing: readonly string[];
}

/** A label starts in the first column, fields are separated by spaces, and `;` begins a remark. */
export interface SourceLine {
  readonly number: number;
  readonly text: string;
  /** Empty when the line has none. */
  readonly label: string;
  /** Empty on a blank line or a remark. */
  readonly operation: string;
  readonly operands: readonly string[];
}

export const SYMBOL = /^[A-Z.][A-Z0-9.]*$/;

export function sourceFault(
  line: { readonly number: number },
  cause: string,
  code: InputErrorCode = "invalid_field",
): InputError {
  return new InputError(code, `program.source line ${line.number}`, cause);
}

export function readSource(source: string): SourceLine[] {
  return source.split(/\r?\n/).map((text, i) => {
    const [label, operation = "", ...operands] = text.split(";")[0].trimEnd().toUpperCase().split(/\s+/);
    const line = { number: i + 1, text: text.trimEnd(), label, operation, operands };
    if (label && !operation) throw sourceFault(line, `${quote(label)} is read as a label; indent an operation`);
    return line;
  });
}

/** The END line, which must be the last and names where the program starts. */
export function endOf(lines: readonly SourceLine[]): SourceLine {
  const statements = lines.filter(({ operation }) => operation);
  const end = statements.findIndex(({ operation }) => operation === "END");
  if (end < 0) throw sourceFault({ number: lines.length }, "finish with END and the address at which to start");
  if (end < statements.length - 1) throw sourceFault(statements[end + 1], "nothing may follow END");
  expectOperands(statements[end], 1, 1);
  return statements[end];
}

export function expectOperands(line: SourceLine, least: number, most: number): void {
  const found = line.operands.length;
  if (found >= least && found <= most) return;
  const expected = least === most ? least : `${least} to ${most}`;
  throw sourceFault(line, `${line.operation} takes ${expected} operands, found ${found}; begin a remark with ";"`);
}

export function formatLine(label: string, operation: string, operands: string, remark: string = ""): string {
  const statement = `${label.padEnd(11)} ${operation} ${operands}`;
  return remark ? `${statement.padEnd(38)} ; ${remark}` : statement.trimEnd();
}
