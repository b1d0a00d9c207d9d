/**
 * Compiles Autocode to SOAP.
 *
 * Values are formed in the whole accumulator and end in its lower half. The 650 has no index registers, so an element
 * is reached by adding its address to a model instruction in the lower half and executing that from 8002. Every
 * instruction names its successor, so a jump costs nothing. Run with the OVERFLOW switch at stop.
 */
import { ENTRY, Generator, symbolOf } from "../autocode/generator.ts";
import { Sheet } from "../autocode/sheet.ts";
import type { Condition, Element, Expression, Operand, Program, Scalar, Target, Term } from "../autocode/syntax.ts";
import { hasProduct, STOP_CODES, soleOperand } from "../autocode/syntax.ts";
import { formatLine, readSource } from "../source.ts";
import { READ_AREA } from "./soap.ts";
import { BAND, LOWER, WORDS_PER_CARD } from "./words.ts";

const PUNCH_AREA = 1977;
const FOLLOWING = "-";
const LAST_READ = READ_AREA.first + WORDS_PER_CARD - 1;

/** Arrays lie between the program, which starts at 0000, and the read area. */
const library = (firstFree: number): string => `
; Library: the next number from the cards, to the lower accumulator
.READ       STD .READ.X
            RAL .FETCH
            SLO .SPENT
            NZE .READ1                 ; words are left on this card
            RD1 ${READ_AREA.first}
            SLO .EIGHT
.READ1      ALO .BEYOND
            STL .FETCH ${LOWER}
.FETCH      RAL ${LAST_READ} .READ.X           ; steps through the read area
.SPENT      RAL ${LAST_READ} .READ.X
.BEYOND     RAL ${LAST_READ + 1} .READ.X
.EIGHT      NOP ${WORDS_PER_CARD} 0
.READ.X     BSS
; Library: take as many free words as the lower accumulator says, and leave there the first
.TAKE       STD .TAKE.X
            STL .SIZE
            BMI .FULL
            ALO .FREE
            STL .FREE
            SLO .LIMIT
            BMI - .FULL
            RAL .FREE
            SLO .SIZE .TAKE.X
.TAKE.X     BSS
.SIZE       BSS
.FREE       DEC ${firstFree}
.LIMIT      DEC ${READ_AREA.first + 1}
.OVER       HLT ${STOP_CODES.wordOverflow} .OVER                ; a result does not fit in a word
.FULL       HLT ${STOP_CODES.storageFull} .FULL                ; the arrays do not fit on the drum
            BLR ${firstFree} ${READ_AREA.first - 1}
            BLR ${PUNCH_AREA} ${PUNCH_AREA + 9}`;

/** Products, then elements: whatever needs the accumulator to itself goes first. */
const urgency = ({ factor, multiplier }: Term): number => (multiplier ? 2 : factor.kind === "element" ? 1 : 0);

export class Compiler650 extends Generator {
  protected readonly reservation = "BSS";
  private readonly sheet = new Sheet();

  protected remark(text: string): void {
    this.sheet.remark(text);
  }

  protected label(name: string): void {
    this.sheet.label(name);
  }

  protected jump(label: string): void {
    const operands = this.sheet.last?.operands ?? [];
    if (operands.length === 1) operands.push(label);
    if (operands[0] === FOLLOWING) operands[0] = label;
    this.sheet.redirect(label);
  }

  protected jumpUnless({ difference, is }: Condition, label: string): void {
    const { sheet } = this;
    this.evaluate(difference);
    // A product can be -0, which BMI takes for negative. Taking nothing from it makes it +0.
    if (hasProduct(difference) && is.endsWith("negative")) sheet.write("SLO", this.constant(0));
    const branch = is.endsWith("negative") ? "BMI" : "NZE";
    if (is === "negative" || is === "not-zero") sheet.write(branch, FOLLOWING, label);
    else sheet.write(branch, label);
  }

  protected assign(target: Target, value: Expression): void {
    const operand = soleOperand(value);
    if (target.kind === "element" && operand && operand.kind !== "element") {
      this.storeElement(target, operand);
      return;
    }
    this.evaluateToWord(value);
    this.store(target);
  }

  protected allocate(array: string, size: Expression): void {
    this.evaluateToWord(size);
    this.call(".TAKE");
    this.sheet.write("STL", symbolOf(array));
  }

  protected read(target: Target): void {
    this.call(".READ");
    this.store(target);
  }

  protected write(values: readonly Expression[]): void {
    for (const [i, value] of values.entries()) {
      this.evaluateToWord(value);
      this.sheet.write("STL", String(PUNCH_AREA + i));
    }
    this.sheet.write("WR1", String(PUNCH_AREA));
  }

  protected stop(code: number): void {
    const self = this.newLabel();
    this.label(self);
    this.sheet.write("HLT", String(code), self);
  }

  /** The caller's next instruction travels in the distributor, and is executed from the subroutine's exit word. */
  protected call(symbol: string): void {
    const resume = this.newLabel();
    this.sheet.write("LDD", resume, symbol);
    this.label(resume);
  }

  protected subroutine(symbol: string, exit: string, body: () => void): void {
    this.label(symbol);
    this.sheet.write("STD", exit);
    body();
    this.jump(exit);
    this.label(exit);
    this.sheet.write("BSS");
  }

  protected loop(counter: string, limit: string, body: () => void): void {
    const { sheet } = this;
    const [top, done] = [this.newLabel(), this.newLabel()];
    sheet.write("RAL", this.constant(0));
    this.label(top);
    sheet.write("STL", counter);
    sheet.write("SLO", limit);
    sheet.write("BMI", FOLLOWING, done);
    body();
    sheet.write("RAL", counter);
    sheet.write("ALO", this.constant(1), top);
    this.label(done);
  }

  protected finish(program: Program, declarations: readonly string[]): string {
    const bases = program.arrays.map((name) => formatLine(symbolOf(name), "BSS", "", "the address of element 0"));
    const own = [...this.sheet.text(" "), "; Variables and constants", ...bases, ...declarations].join("\n");
    const words = readSource(own + library(0)).filter(({ operation }) => operation && operation !== "BLR").length;
    const firstFree = Math.min(Math.ceil(words / BAND) * BAND, READ_AREA.first - 1);
    return `${own}${library(firstFree)}\n${formatLine("", "END", this.sheet.resolve(ENTRY))}`;
  }

  private evaluateToWord(value: Expression): void {
    this.evaluate(value);
    if (!value.divisor && (value.terms.length > 1 || hasProduct(value))) this.sheet.write("NZU", ".OVER");
  }

  private evaluate({ terms, divisor }: Expression): void {
    const { sheet } = this;
    const [first, ...others] = terms.toSorted((a, b) => urgency(b) - urgency(a));
    const multiplier = first.multiplier && this.setAside(first.multiplier);
    const rest = others.map((term) => ({
      negative: term.negative,
      factor: this.setAside(term.factor),
      multiplier: term.multiplier && this.setAside(term.multiplier),
    }));
    const by = divisor && this.setAside(divisor);

    this.fetch(`${first.negative ? "RS" : "RA"}${multiplier ? "U" : "L"}`, first.factor);
    if (multiplier) sheet.write("MPY", multiplier);
    for (const term of rest) {
      if (term.multiplier) this.addProduct(term.negative, term.factor, term.multiplier);
      else sheet.write(term.negative ? "SLO" : "ALO", term.factor);
    }
    if (by) sheet.write("DVR", by);
  }

  private addProduct(negative: boolean, factor: string, multiplier: string): void {
    const { sheet } = this;
    const [upper, lower] = [this.address(this.temporary()), this.address(this.temporary())];
    sheet.write("STU", upper);
    sheet.write("STL", lower);
    sheet.write(negative ? "RSU" : "RAU", factor);
    sheet.write("MPY", multiplier);
    sheet.write("AUP", upper);
    sheet.write("ALO", lower);
  }

  /** An address at which the operand can be had without disturbing the accumulator. */
  private setAside(operand: Operand): string {
    if (operand.kind !== "element") return this.address(operand);
    const copy = this.address(this.temporary());
    this.fetch("LDD", operand);
    this.sheet.write("STD", copy);
    return copy;
  }

  private fetch(operation: string, operand: Operand): void {
    if (operand.kind === "element") this.reach(operation, operand, () => {});
    else this.sheet.write(operation, this.address(operand));
  }

  private store(target: Target): void {
    const word = target.kind === "variable" ? target : this.temporary();
    this.sheet.write("STL", this.address(word));
    if (target.kind === "element") this.storeElement(target, word);
  }

  private storeElement(element: Element, value: Scalar): void {
    this.reach("STD", element, () => this.sheet.write("LDD", this.address(value)));
  }

  /** Builds `operation` on the element in the lower accumulator, lets `prepare` run, and executes it. */
  private reach(operation: string, { name, index }: Element, prepare: () => void): void {
    const { sheet } = this;
    const model = this.newLabel();
    this.evaluate(index);
    sheet.write("ALO", symbolOf(name));
    sheet.write("SLT", "4");
    sheet.write("ALO", model);
    prepare();
    this.jump(String(LOWER));
    this.label(model);
    sheet.write(operation, "0");
  }
}
