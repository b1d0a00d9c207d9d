/** A linear program as a workbook states it, and its constraints sorted into limits on sums and all the rest. */
import type { Sense } from "../../problem/schema.ts";
import type { Relation } from "../table/relations.ts";
import { refuse, type Spot } from "./book.ts";
import type { Form } from "./linear.ts";

/** `form` stands in `relation` to zero. `spot` is the cell on the left side. */
export interface Constraint {
  readonly spot: Spot;
  readonly form: Form;
  readonly relation: Relation;
}

export interface Program {
  /** The changing cells. Variables are indexes into this. */
  readonly changing: readonly Spot[];
  readonly objective: { readonly spot: Spot; readonly form: Form };
  readonly sense?: Sense;
  readonly constraints: readonly Constraint[];
  /** The variables that must be whole. */
  readonly whole: ReadonlySet<number>;
}

/** The sum of some variables, ascending, lies between two limits. With `weights` they do not all count alike. */
export interface Sum {
  readonly spot: Spot;
  readonly variables: readonly number[];
  readonly weights?: readonly number[];
  least: number;
  most: number;
}

/** Undoes the rounding of a division, as in 0.3 / 0.1. */
export const tidy = (value: number): number => (Number.isFinite(value) ? Number(value.toPrecision(15)) + 0 : value);

/** One sum for all the constraints on the same variables. */
export function sumsOf({ constraints, whole }: Program): Sum[] {
  const sums = new Map<string, Sum>();
  for (const { spot, form, relation } of constraints) {
    const terms = [...form.terms].sort(([a], [b]) => a - b);
    if (terms.length === 0) {
      const excess = Math.abs(form.constant) < 1e-9 ? 0 : form.constant;
      if ((excess > 0 && relation !== ">=") || (excess < 0 && relation !== "<="))
        throw refuse(spot, "its constraint has no changing cell, and does not hold");
      continue;
    }
    const [[, lead]] = terms;
    if (terms.some(([, coefficient]) => coefficient * lead < 0)) {
      throw refuse(
        spot,
        "its constraint sets changing cells against each other, as flow through a depot or a fixed charge does, so the model is no assignment or transportation problem",
      );
    }
    const isPlain = terms.every(([, coefficient]) => coefficient === lead);
    const scale = isPlain ? lead : Math.sign(lead);
    const variables = terms.map(([variable]) => variable);
    const weights = isPlain ? undefined : terms.map(([, coefficient]) => coefficient / scale);
    const key = `${variables} ${weights}`;
    const own = sums.get(key) ?? { spot, variables, weights, least: 0, most: Infinity };
    const limit = tidy(-form.constant / scale);
    const isWhole = isPlain && variables.every((variable) => whole.has(variable));
    if (relation !== (scale > 0 ? "<=" : ">=")) own.least = Math.max(own.least, isWhole ? Math.ceil(limit) : limit);
    if (relation !== (scale > 0 ? ">=" : "<=")) own.most = Math.min(own.most, isWhole ? Math.floor(limit) : limit);
    if (own.least > own.most)
      throw refuse(spot, `its constraints ask for at least ${own.least} and at most ${own.most}`);
    sums.set(key, own);
  }
  return [...sums.values()].filter(({ least, most }) => least > 0 || most < Infinity);
}
