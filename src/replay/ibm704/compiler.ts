/**
 * Compiles Autocode to SAP.
 *
 * Sums are formed in the AC, and anything with a product at double length in the AC and MQ. An index is subtracted
 * from an address, so arrays run downward from the top of core; an ARRAY statement plants the address of element 0
 * in every instruction that refers to it. The AC overflow indicator is off between statements.
 */
import { ENTRY, Generator, symbolOf } from "../autocode/generator.ts";
import { type Entry, Sheet } from "../autocode/sheet.ts";
import type { Condition, Expression, Operand, Program, Scalar, Target } from "../autocode/syntax.ts";
import { hasProduct, soleOperand } from "../autocode/syntax.ts";
import { formatLine } from "../source.ts";
import { LIBRARY } from "./library.ts";

/** Stands on the sheet for an array's STA instructions, until all its references are known. */
const PLANT = "plant";
/** The AC's two overflow bits keep the sign of a sum of this many words right. */
const TERMS_IN_AC = 4;

/** An operand whose subscript, if it has one, is ready in a word. */
type Ready = Scalar | { readonly kind: "element"; readonly name: string; readonly index: Scalar };
interface ReadyTerm {
  readonly negative: boolean;
  readonly factor: Ready;
  readonly multiplier?: Ready;
}

const libraryWord = (name: string): Target => ({ kind: "variable", name });

export class Compiler704 extends Generator {
  protected readonly reservation = "BSS 1";
  private readonly sheet = new Sheet();
  /** By array: the labels of the instructions that refer to it. */
  private readonly references = new Map<string, string[]>();

  protected remark(text: string): void {
    this.sheet.remark(text);
  }

  protected label(name: string): void {
    this.sheet.label(name);
  }

  protected jump(label: string): void {
    this.sheet.write("TRA", label);
  }

  /** A zero can have either sign, so it is always tested first. */
  protected jumpUnless({ difference, is }: Condition, label: string): void {
    const { sheet } = this;
    const terms = this.readyTerms(difference);
    if (hasProduct(difference) || terms.length > TERMS_IN_AC) {
      this.sumAtDoubleLength(terms);
      sheet.write("TNZ", "*+2");
      sheet.write("LLS", "35");
    } else {
      this.sum(terms, "*+1");
    }
    sheet.write(is === "zero" ? "TNZ" : "TZE", is === "not-negative" ? "*+2" : label);
    if (is.endsWith("negative")) sheet.write(is === "negative" ? "TPL" : "TMI", label);
  }

  protected assign(target: Target, value: Expression): void {
    const destination = this.ready(target);
    this.refer(this.evaluate(value), destination);
  }

  protected allocate(array: string, size: Expression): void {
    this.assign(libraryWord(".SIZE"), size);
    this.call(".TAKE");
    this.sheet.write(PLANT, array);
  }

  protected read(target: Target): void {
    const destination = this.ready(target);
    this.call(".READ");
    this.refer("STO", destination);
  }

  protected write(values: readonly Expression[]): void {
    for (const [i, value] of values.entries()) this.assign(libraryWord(`.FIELDS+${i}`), value);
    this.call(".PRINT");
  }

  protected stop(code: number): void {
    this.sheet.write("HPR", String(code));
  }

  protected call(symbol: string): void {
    this.sheet.write("TSX", symbol, "4");
  }

  protected subroutine(symbol: string, exit: string, body: () => void): void {
    const { sheet } = this;
    const link = this.newLabel();
    this.label(symbol);
    sheet.write("SXD", link, "4");
    body();
    this.label(exit);
    sheet.write("LXD", link, "4");
    sheet.write("TRA", "1", "4");
    this.label(link);
    sheet.write("BSS", "1");
  }

  protected loop(counter: string, limit: string, body: () => void): void {
    const { sheet } = this;
    const [top, done] = [this.newLabel(), this.newLabel()];
    sheet.write("CLA", this.constant(0));
    this.label(top);
    sheet.write("STO", counter);
    sheet.write("SUB", limit);
    sheet.write("TZE", done);
    sheet.write("TPL", done);
    body();
    sheet.write("CLA", counter);
    sheet.write("ADD", this.constant(1));
    this.jump(top);
    this.label(done);
  }

  protected finish(_: Program, declarations: readonly string[]): string {
    const plant = (entry: Entry): Entry[] => {
      if (entry.operation !== PLANT) return [entry];
      const references = this.references.get(entry.operands[0]) ?? [];
      return references.map((reference) => ({ label: "", operation: "STA", operands: [reference] }));
    };
    const main = formatLine(".MAIN", "EQU", this.sheet.resolve(ENTRY));
    return [...this.sheet.text(",", plant), main, "; Variables and constants", ...declarations].join("\n") + LIBRARY;
  }

  /** Leaves a one-word value in the AC or the MQ, and returns the operation that stores it. */
  private evaluate(value: Expression): "STO" | "STQ" {
    const terms = this.readyTerms(value);
    const divisor = value.divisor && this.ready(value.divisor);
    if (!divisor && !hasProduct(value)) {
      this.sum(terms, ".OVER");
      return "STO";
    }
    this.sumAtDoubleLength(terms);
    if (divisor) this.refer("DVH", divisor);
    else this.sheet.write("TNZ", ".OVER");
    return "STQ";
  }

  private sum([first, ...rest]: readonly ReadyTerm[], onOverflow: string): void {
    this.refer(first.negative ? "CLS" : "CLA", first.factor);
    for (const { negative, factor } of rest) this.refer(negative ? "SUB" : "ADD", factor);
    if (rest.length > 0) this.sheet.write("TOV", onOverflow);
  }

  private sumAtDoubleLength([first, ...rest]: readonly ReadyTerm[]): void {
    this.doubleLength(first);
    for (const term of rest) {
      this.sheet.write("STO", ".HIGH");
      this.sheet.write("STQ", ".LOW");
      this.doubleLength(term);
      this.call(".WIDE");
    }
  }

  private doubleLength({ negative, factor, multiplier }: ReadyTerm): void {
    if (multiplier && !negative) {
      this.refer("LDQ", factor);
    } else {
      this.refer(negative ? "CLS" : "CLA", factor);
      this.sheet.write("LRS", "35");
    }
    if (multiplier) this.refer("MPY", multiplier);
  }

  private readyTerms({ terms }: Expression): ReadyTerm[] {
    return terms.map(({ negative, factor, multiplier }) => ({
      negative,
      factor: this.ready(factor),
      multiplier: multiplier && this.ready(multiplier),
    }));
  }

  private ready(operand: Operand): Ready {
    if (operand.kind !== "element") return operand;
    const plain = soleOperand(operand.index);
    if (plain && plain.kind !== "element") return { ...operand, index: plain };
    const index = this.temporary();
    this.assign(index, operand.index);
    return { ...operand, index };
  }

  private refer(operation: string, operand: Ready): void {
    const { sheet } = this;
    if (operand.kind !== "element") {
      sheet.write(operation, this.address(operand));
      return;
    }
    const references = this.references.get(operand.name) ?? [];
    references.push(`${symbolOf(operand.name)}.${references.length + 1}`);
    this.references.set(operand.name, references);
    sheet.write("LXA", this.address(operand.index), "1");
    this.label(references[references.length - 1]);
    sheet.write(operation, "0", "1");
  }
}
