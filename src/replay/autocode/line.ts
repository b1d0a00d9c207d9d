/** Reads the tokens of one line of Autocode, and the expressions and conditions that they make. */
import { type InputError, quote } from "../../problem/errors.ts";
import { sourceFault } from "../source.ts";
import type { Condition, Expression, Operand, Term } from "./syntax.ts";

/** Also bounds how deeply subscripts can nest. */
const LONGEST_LINE = 200;
const TOKEN = /[A-Za-z]+|\d+|<=|>=|<>|\S/g;
const NAME = /^[a-z]+$/;

export type Role = "variable" | "array" | "procedure";

export interface Vocabulary {
  /** The value of WORD: the largest number that a word holds. */
  readonly largestWord: number;
  /** Notes that `line` uses a name in this role. */
  mention(name: string, role: Role, line: Line): void;
}

/** For each relation: the test, and whether it applies to the right side less the left. */
const RELATIONS = new Map<string, [Condition["is"], boolean]>([
  ["<", ["negative", false]],
  [">", ["negative", true]],
  [">=", ["not-negative", false]],
  ["<=", ["not-negative", true]],
  ["=", ["zero", false]],
  ["<>", ["not-zero", false]],
]);

const isZero = ({ factor }: Term): boolean => factor.kind === "number" && factor.value === 0;

export class Line {
  readonly number: number;
  readonly text: string;
  private readonly tokens: string[];
  private readonly vocabulary: Vocabulary;

  constructor(number: number, text: string, vocabulary: Vocabulary) {
    this.number = number;
    this.text = text.trim();
    this.vocabulary = vocabulary;
    if (text.length > LONGEST_LINE) throw this.fault(`a line holds at most ${LONGEST_LINE} characters`);
    this.tokens = text.split("#")[0].match(TOKEN) ?? [];
  }

  fault(cause: string): InputError {
    return sourceFault(this, cause);
  }

  expected(what: string): InputError {
    return this.fault(`expected ${what}, found ${this.isSpent() ? "the end of the line" : quote(this.tokens[0])}`);
  }

  isSpent(): boolean {
    return this.tokens.length === 0;
  }

  startsWith(token: string): boolean {
    return this.tokens[0] === token;
  }

  startsWithName(): boolean {
    return !this.isSpent() && NAME.test(this.tokens[0]);
  }

  accept(token: string): boolean {
    return this.startsWith(token) && this.tokens.shift() !== undefined;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.expected(quote(token));
  }

  finish(): void {
    if (!this.isSpent()) throw this.expected("the end of the line");
  }

  name(role: Role): string {
    if (!this.startsWithName()) throw this.expected("a name in small letters");
    const [name] = this.tokens.splice(0, 1);
    this.vocabulary.mention(name, role, this);
    return name;
  }

  operand(): Operand {
    const { largestWord } = this.vocabulary;
    if (this.accept("WORD")) return { kind: "number", value: largestWord };
    if (/^\d/.test(this.tokens[0])) {
      const value = Number(this.tokens.shift());
      if (value > largestWord) throw this.fault(`a word holds at most ${largestWord}`);
      return { kind: "number", value };
    }
    if (this.tokens[1] !== "[") return { kind: "variable", name: this.name("variable") };
    return { kind: "element", name: this.name("array"), index: this.subscript() };
  }

  subscript(): Expression {
    this.expect("[");
    const index = this.expression();
    this.expect("]");
    return index;
  }

  private sum(): Term[] {
    const terms: Term[] = [];
    do {
      const negative = this.accept("-");
      const factor = this.operand();
      terms.push(this.accept("*") ? { negative, factor, multiplier: this.operand() } : { negative, factor });
      if (this.startsWith("*")) throw this.fault("a product has two factors; take it in steps");
    } while (this.accept("+") || this.startsWith("-"));
    return terms;
  }

  expression(): Expression {
    const bracketed = this.accept("(");
    const terms = this.sum();
    if (bracketed) this.expect(")");
    if (!this.accept("/")) return { terms };
    if (!bracketed && terms.length > 1) throw this.fault("a divisor divides the whole sum; put that in brackets");
    return { terms, divisor: this.operand() };
  }

  condition(): Condition {
    const left = this.sum();
    const relation = RELATIONS.get(this.tokens[0]);
    if (!relation) throw this.expected("one of < <= = <> >= >");
    this.tokens.shift();
    const right = this.sum();
    const [is, reversed] = relation;
    const [plus, minus] = reversed ? [right, left] : [left, right];
    const terms = [...plus, ...minus.map((term) => ({ ...term, negative: !term.negative }))];
    const significant = terms.filter((term) => !isZero(term));
    return { is, difference: { terms: significant.length > 0 ? significant : terms } };
  }
}
