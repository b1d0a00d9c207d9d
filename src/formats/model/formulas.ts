/**
 * Reads formulas as linear forms in the changing cells. Nothing is run: a formula that does not depend on those cells
 * counts as the value that the workbook saved for it, whatever functions it uses.
 */
import {
  type AstExpression,
  isBinaryNode,
  isCallNode,
  isFunction,
  isLiteralNode,
  isReference,
  isReferenceNode,
  isUnaryNode,
  type Token,
} from "@borgar/fx";
import { addressAt, type Block, type Book, keyOf, refuse, type Spot } from "./book.ts";
import {
  broadcast,
  type Context,
  constant,
  type Form,
  FUNCTIONS,
  operate,
  single,
  sum,
  times,
  toForm,
  type Value,
} from "./linear.ts";

/** Cells, names and operations within one another. Far below what the stack holds. */
const MAX_DEPTH = 300;
/** These reach cells that they do not name. */
const INDIRECT = /^(INDIRECT|OFFSET)$/i;
const ERROR = /^#(N\/A|[A-Z/0]+[!?])$/;

export class Formulas {
  private readonly book: Book;
  private readonly variables: Map<string, number>;
  private readonly values = new Map<string, Value>();
  /** Null while it is being found out, which is how a loop shows. */
  private readonly dependence = new Map<string, boolean | null>();
  private depth = 0;

  constructor(book: Book, changing: readonly Spot[]) {
    this.book = book;
    this.variables = new Map(changing.map((spot, variable) => [keyOf(spot), variable]));
  }

  contextAt(spot: Spot): Context {
    return {
      fail(cause) {
        throw refuse(spot, cause);
      },
      spend: (steps) => this.book.spend(steps, spot),
    };
  }

  formAt(spot: Spot): Form {
    const form = toForm(this.valueAt(spot), this.contextAt(spot));
    if ([form.constant, ...form.terms.values()].every(Number.isFinite)) return form;
    throw refuse(spot, "it divides by zero, or overflows");
  }

  /** A formula that is in no cell, such as the right side of a constraint. Faults are laid at `spot`. */
  read(text: string, spot: Spot): Block<Value> {
    return this.evaluate(this.book.parse(this.book.tokenize(text, spot), spot), spot);
  }

  private deeper<T>(spot: Spot, work: () => T): T {
    try {
      if (++this.depth > MAX_DEPTH)
        throw refuse(spot, `formulas and names lead here through over ${MAX_DEPTH} others, which is the limit`);
      return work();
    } finally {
      this.depth--;
    }
  }

  depends(spot: Spot): boolean {
    if (this.variables.has(keyOf(spot))) return true;
    return (
      this.book.hasFormula(spot) &&
      this.remember(keyOf(spot), spot, () => this.anyDepends(this.book.formulaAt(spot), spot))
    );
  }

  private remember(key: string, spot: Spot, find: () => boolean): boolean {
    const known = this.dependence.get(key);
    if (known === null) throw refuse(spot, "its formula is in a loop of references");
    if (known !== undefined) return known;
    this.dependence.set(key, null);
    try {
      const found = this.deeper(spot, find);
      this.dependence.set(key, found);
      return found;
    } catch (error) {
      this.dependence.delete(key);
      throw error;
    }
  }

  /** Every reference is followed, so that no loop is left for `valueAt` to run into. */
  private anyDepends(tokens: Token[], spot: Spot): boolean {
    const reaches = (token: Token): boolean => {
      if (isFunction(token)) return INDIRECT.test(token.value);
      if (!isReference(token)) return false;
      return this.remember(`${spot.sheet.name}!${token.value}`, spot, () => {
        const defined = this.book.definition(token.value, spot);
        if (defined !== undefined) return this.anyDepends(this.book.tokenize(defined, spot), spot);
        // Another workbook cannot hold the changing cells, but a table that is named by its columns can.
        return (
          this.book
            .cells(token.value, spot)
            ?.items.map((other) => this.depends(other))
            .includes(true) ?? !/^'?\[/.test(token.value)
        );
      });
    };
    return tokens.map(reaches).includes(true);
  }

  private valueAt(spot: Spot): Value {
    const key = keyOf(spot);
    const variable = this.variables.get(key);
    if (variable !== undefined) return { constant: 0, terms: new Map([[variable, 1]]) };
    const stored = this.book.stored(spot);
    if (this.book.hasFormula(spot) && (this.depends(spot) || String(stored).startsWith("="))) {
      const value = this.values.get(key) ?? this.calculate(spot);
      this.values.set(key, value);
      return value;
    }
    if (typeof stored === "number") return constant(stored);
    if (ERROR.test(stored)) throw refuse(spot, `it holds the error ${stored}`);
    return stored;
  }

  private calculate(spot: Spot): Value {
    const { items } = this.evaluate(this.book.parse(this.book.formulaAt(spot), spot), spot);
    if (items.length === 1) return items[0];
    throw refuse(spot, `its formula gives ${items.length} values, and ${addressAt(spot)} can hold only one`);
  }

  private evaluate(node: AstExpression | null, spot: Spot): Block<Value> {
    return node === null ? single("") : this.deeper(spot, () => this.interpret(node, spot, this.contextAt(spot)));
  }

  private interpret(node: AstExpression, spot: Spot, context: Context): Block<Value> {
    if (isLiteralNode(node)) return single(typeof node.value === "string" ? node.value : constant(Number(node.value)));
    if (isReferenceNode(node)) {
      const defined = this.book.definition(node.value, spot);
      if (defined !== undefined) return this.read(defined, spot);
      const { width, items } =
        this.book.cells(node.value, spot) ??
        context.fail(`it refers to ${node.value}, which is no range or name of this workbook`);
      return { width, items: items.map((other) => this.valueAt(other)) };
    }
    if (isBinaryNode(node) && (node.operator === "+" || node.operator === "-")) return this.addUp(node, spot, context);
    if (isBinaryNode(node)) {
      const operands = node.arguments.map((operand) => this.evaluate(operand, spot));
      return broadcast(operands, ([a, b]) => operate(node.operator, a, b, context), context);
    }
    if (isUnaryNode(node) && "+-%".includes(node.operator)) {
      const [operator, by] = node.operator === "%" ? ["/", 100] : ["*", node.operator === "-" ? -1 : 1];
      return broadcast(
        [this.evaluate(node.arguments[0], spot)],
        ([value]) => operate(operator, value, constant(by), context),
        context,
      );
    }
    if (!isCallNode(node) || !("name" in node.callee))
      return context.fail("its formula holds an error, or something other than sums and products");
    const name = node.callee.name.toUpperCase().replace(/^_XLFN\./, "");
    const operation =
      FUNCTIONS.get(name) ??
      context.fail(`it uses ${name}, and only ${[...FUNCTIONS.keys()].join(", ")} are read as linear`);
    if (node.arguments.length === 0) context.fail(`it gives ${name} nothing to work on`);
    return operation(
      node.arguments.map((argument) => this.evaluate(argument, spot)),
      context,
    );
  }

  /** A sum that is typed out leans to the left, a level for each term, so it is walked rather than descended. */
  private addUp(whole: AstExpression, spot: Spot, context: Context): Block<Value> {
    const parts: { sign: number; node: AstExpression }[] = [];
    let node = whole;
    for (; isBinaryNode(node) && (node.operator === "+" || node.operator === "-"); node = node.arguments[0]) {
      parts.push({ sign: node.operator === "+" ? 1 : -1, node: node.arguments[1] });
    }
    parts.push({ sign: 1, node });
    const signed = (value: Value, p: number): Form => times(toForm(value, context), constant(parts[p].sign), context);
    return broadcast(
      parts.map((part) => this.evaluate(part.node, spot)),
      (values) => sum(values.map(signed), context),
      context,
    );
  }
}
