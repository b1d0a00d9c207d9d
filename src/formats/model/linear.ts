/** Linear forms in the changing cells, and the operations of a spreadsheet that keep them linear. */
import type { Block } from "./book.ts";

/** `constant` plus, for each variable, its coefficient times its value. */
export interface Form {
  readonly constant: number;
  readonly terms: ReadonlyMap<number, number>;
}

/** A blank is "". */
export type Value = Form | string;

/** What an operation is given by whoever reads the formula. */
export interface Context {
  fail(cause: string): never;
  spend(steps: number): void;
}

const NO_TERMS: Form["terms"] = new Map();
export const constant = (value: number): Form => ({ constant: value, terms: NO_TERMS });
export const single = (value: Value): Block<Value> => ({ width: 1, items: [value] });
const isForm = (value: Value): value is Form => typeof value !== "string";
export const varies = (value: Value): boolean => isForm(value) && value.terms.size > 0;

export function toForm(value: Value, { fail }: Context): Form {
  if (isForm(value)) return value;
  return Number.isFinite(Number(value))
    ? constant(Number(value))
    : fail(`it calculates with the text ${JSON.stringify(value.slice(0, 40))}`);
}

export function sum(forms: readonly Form[], { spend }: Context): Form {
  const terms = new Map<number, number>();
  for (const form of forms) {
    spend(form.terms.size);
    for (const [variable, coefficient] of form.terms) {
      const total = (terms.get(variable) ?? 0) + coefficient;
      if (total === 0) terms.delete(variable);
      else terms.set(variable, total);
    }
  }
  return { constant: forms.reduce((total, form) => total + form.constant, 0), terms };
}

export function times(a: Form, b: Form, context: Context): Form {
  if (varies(a) && varies(b)) context.fail("it multiplies changing cells with each other, so the model is not linear");
  const [form, { constant: factor }] = varies(a) ? [a, b] : [b, a];
  context.spend(form.terms.size);
  const terms =
    factor === 0 ? NO_TERMS : new Map(Array.from(form.terms, ([variable, own]) => [variable, own * factor]));
  return { constant: form.constant * factor, terms };
}

function fixed(value: Value, use: string, context: Context): number | string {
  if (varies(value)) context.fail(`it ${use} a changing cell, so the model is not linear`);
  return isForm(value) ? value.constant : value.toLowerCase();
}

function compare(operator: string, a: number | string, b: number | string): boolean {
  if (typeof a !== typeof b) return operator === "<>";
  return (operator.includes("=") && a === b) || (operator.includes("<") && a < b) || (operator.includes(">") && a > b);
}

export function operate(operator: string, a: Value, b: Value, context: Context): Value {
  const number = (value: Value, use: string): number => Number(fixed(toForm(value, context), use, context));
  if (operator === "*") return times(toForm(a, context), toForm(b, context), context);
  if (operator === "/") return times(toForm(a, context), constant(1 / number(b, "divides by")), context);
  if (operator === "^") return constant(number(a, "takes a power of") ** number(b, "raises to the power of"));
  if (operator === "&") return [a, b].map((value) => fixed(value, "joins text to", context)).join("");
  if (!/^[<=>]+$/.test(operator)) context.fail(`it uses the operator "${operator}", which is not read`);
  const [left, right] = [a, b].map((value) =>
    fixed(value === "" && [a, b].some(isForm) ? constant(0) : value, "compares", context),
  );
  return constant(Number(compare(operator, left, right)));
}

/** Applies `combine` cell by cell. A single row or column is repeated to fit, as in an array formula. */
export function broadcast(
  blocks: readonly Block<Value>[],
  combine: (values: Value[]) => Value,
  context: Context,
): Block<Value> {
  const heightOf = ({ width, items }: Block<Value>): number => items.length / width;
  const [width, height] = [Math.max(...blocks.map((block) => block.width)), Math.max(...blocks.map(heightOf))];
  if (
    blocks.some(
      (block) => (block.width > 1 && block.width < width) || (heightOf(block) > 1 && heightOf(block) < height),
    )
  ) {
    context.fail("it combines ranges of different shapes");
  }
  context.spend(width * height * blocks.length);
  const at = (block: Block<Value>, i: number): Value =>
    block.items[(Math.floor(i / width) % heightOf(block)) * block.width + (i % block.width)];
  return {
    width,
    items: Array.from({ length: width * height }, (_, i) => combine(blocks.map((block) => at(block, i)))),
  };
}

function sumIfs(addends: Block<Value>, conditions: Block<Value>[], context: Context): Block<Value> {
  let counted = addends.items.map(isForm);
  for (let c = 0; c + 1 < conditions.length; c += 2) {
    const [{ items }, wanted] = [conditions[c], conditions[c + 1]];
    if (items.length !== counted.length || wanted.items.length > 1)
      context.fail("it combines ranges of different shapes");
    const [, operator = "=", text] =
      /^(<>|[<>]=?|=)?(.*)$/s.exec(String(fixed(wanted.items[0], "selects by", context))) ?? [];
    if (/[*?]/.test(text)) context.fail("it selects with a wildcard, which is not read");
    const asNumber = (value: number | string): number | string =>
      value === "" || Number.isNaN(Number(value)) ? value : Number(value);
    counted = counted.map(
      (counts, i) => counts && compare(operator, asNumber(fixed(items[i], "selects by", context)), asNumber(text)),
    );
  }
  return single(sum(addends.items.filter((_, i) => counted[i]).filter(isForm), context));
}

function transpose({ width, items }: Block<Value>): Block<Value> {
  const height = items.length / width;
  return { width: height, items: items.map((_, i) => items[(i % height) * width + Math.floor(i / height)]) };
}

type Operation = (blocks: Block<Value>[], context: Context) => Block<Value>;

/** As in Excel, text counts for nothing in a sum. */
export const FUNCTIONS: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  [
    "SUM",
    (blocks, context) =>
      single(
        sum(
          blocks.flatMap(({ items }) => items.filter(isForm)),
          context,
        ),
      ),
  ],
  [
    "SUMPRODUCT",
    (blocks, context) => {
      if (blocks.some(({ width, items }) => width !== blocks[0].width || items.length !== blocks[0].items.length))
        context.fail("it combines ranges of different shapes");
      const product = (values: Value[]): Value =>
        values.every(isForm) ? values.reduce((a, b) => times(a, b, context)) : "";
      return single(sum(broadcast(blocks, product, context).items.filter(isForm), context));
    },
  ],
  ["SUMIF", ([range, wanted = single(""), addends = range], context) => sumIfs(addends, [range, wanted], context)],
  ["SUMIFS", ([addends, ...conditions], context) => sumIfs(addends, conditions, context)],
  ["TRANSPOSE", ([block]) => transpose(block)],
  [
    "IF",
    (blocks, context) =>
      broadcast(
        blocks,
        ([test, yes = constant(1), no = constant(0)]) => (fixed(test, "depends on the value of", context) ? yes : no),
        context,
      ),
  ],
]);
