/**
 * Autocode: a small language of whole numbers, compiled for both machines. docs/replay.md is its manual.
 *
 * It asks of a machine only what one accumulator does well. An expression is a sum of products, carried at double
 * length and divided at most once, which is just what exact elimination needs: (a * b - c * d) / e.
 */

export type Scalar =
  { readonly kind: "number"; readonly value: number } | { readonly kind: "variable"; readonly name: string };
export type Element = { readonly kind: "element"; readonly name: string; readonly index: Expression };
export type Operand = Scalar | Element;
export type Target = Exclude<Operand, { kind: "number" }>;

export interface Term {
  readonly negative: boolean;
  readonly factor: Operand;
  readonly multiplier?: Operand;
}

export interface Expression {
  readonly terms: readonly Term[];
  readonly divisor?: Operand;
}

/** Every comparison becomes a test of its left side less its right, or the reverse. */
export interface Condition {
  readonly difference: Expression;
  readonly is: "negative" | "not-negative" | "zero" | "not-zero";
}

export type Action =
  | { readonly kind: "assign"; readonly target: Target; readonly value: Expression }
  | { readonly kind: "array"; readonly name: string; readonly size: Expression }
  | { readonly kind: "read"; readonly target: Target }
  | { readonly kind: "write"; readonly values: readonly Expression[] }
  | { readonly kind: "do"; readonly name: string }
  | { readonly kind: "return" }
  | { readonly kind: "stop"; readonly code: number }
  | { readonly kind: "for"; readonly name: string; readonly limit: Scalar; readonly body: Block }
  | { readonly kind: "while"; readonly condition: Condition; readonly body: Block }
  | { readonly kind: "if"; readonly condition: Condition; readonly body: Block; readonly otherwise: Block };

/** `text` is the statement's source, for the listing. */
export type Statement = Action & { readonly text: string };
export type Block = readonly Statement[];

export interface Program {
  readonly procedures: readonly { readonly name: string; readonly body: Block }[];
  readonly main: Block;
  readonly variables: readonly string[];
  readonly arrays: readonly string[];
}

/** The numbers on a line or card of output. */
export const FIELDS_WRITTEN = 3;

/** The codes with which compiled programs stop of their own accord. */
export const STOP_CODES = { finished: 0, wordOverflow: 1, storageFull: 2, outOfCards: 3 } as const;

export const hasProduct = ({ terms }: Expression): boolean => terms.some(({ multiplier }) => multiplier);

/** The operand that an expression consists of, if it is no more than that. */
export function soleOperand({ terms, divisor }: Expression): Operand | null {
  const [{ negative, factor, multiplier }] = terms;
  return terms.length > 1 || divisor || negative || multiplier ? null : factor;
}
