import type { Sense } from "./schema.ts";
import { hasVacancies, NOBODY, type Shape } from "./shape.ts";
import type { Start } from "./start.ts";
import type { StatedTerm } from "./terms.ts";

/** A side condition: the counts of the matching cells, each times its weight, total between `lower` and `upper`. */
export type Side = {
  /** The field of the problem that asked for it: `constraints[2]`, or `constraints[2][0][5]` for one rule of `each`. */
  readonly origin: string;
  readonly lower: number;
  readonly upper: number;
  /** The limit that only stands in for infinity. No assembly reaches it, and no multiplier may price it. */
  readonly unlimited?: "lower" | "upper";
  /** A position in `Model.weights`. Without it a cell weighs 1. */
  readonly weights?: number;
} & (
  | { /** One subscript per dimension; -1 matches any. */ readonly pattern: readonly number[] }
  | { /** Ascending. */ readonly cells: Float64Array }
);

/** What a cell counts for, by its members in some dimensions. */
export interface Weights {
  readonly over: readonly number[];
  readonly strides: readonly number[];
  /** Whole numbers: the given weights times `scale`, as the limits of the sides are too. */
  readonly values: Float64Array;
  readonly scale: number;
  /** Some are negative. */
  readonly signed: boolean;
}

/** The greatest use of a member of a dimension, its least use, or the worst score of a group. */
export type Aim = { readonly kind: "greatest" | "least"; readonly dimension: number } | { readonly kind: "worst" };

/**
 * A validated problem without its scores. It is plain data, so it can be cloned, stored and sent over RPC.
 *
 * Every quantity is a whole number of *units*, `unitsPerCount` to a count of one. That is 1 unless a frequency is
 * fractional. The *rows* (the report's equations of condition) are the members, followed by the sides.
 */
export interface Model {
  readonly sense: Sense;
  readonly shape: Shape;
  readonly dimensionNames: readonly string[];
  /** Per dimension; null where members go by their index. */
  readonly memberNames: readonly (readonly string[] | null)[];
  /** The most units of each member: 0 for an unavailable one, and more than any assembly has for an unlimited one. */
  readonly frequencies: Float64Array;
  /** The least units of each member of a dimension that is not exact; null when none were given. */
  readonly minimums: Float64Array | null;
  /** Per dimension: must every frequency be used in full? */
  readonly exact: readonly boolean[];
  /** Per dimension: may its members be used any number of times? */
  readonly unlimited: readonly boolean[];
  /** By member: the score of each count left unused; NaN for one that has none. Null when no member has. */
  readonly unassignedScores: Float64Array | null;
  /** Where the cells are too many to visit: the terms that give their scores. The store of scores is then empty. */
  readonly terms?: readonly StatedTerm[];
  /** An earlier answer to start from. It changes no optimum. */
  readonly start?: Start;
  /** What is made best before the total, in order. */
  readonly aims: readonly Aim[];
  /** Scores that are worse than this forbid their cells. Only a stage of a solve with aims has one. */
  readonly worstAllowed: number | null;
  /** After a lottery, by member: the index that the problem gave it. */
  readonly givenIndexes: Int32Array | null;
  /** True when some frequency is fractional: counts may then be any fraction. */
  readonly divisible: boolean;
  readonly unitsPerCount: number;
  /** The frequencies have no common denominator that fits, so each may be a few units off. */
  readonly rounded: boolean;
  /** Units; null when cells have no limit of their own. */
  readonly maxPerCell: number | null;
  /** The units in every assembly; null when the number of groups is free. */
  readonly units: number | null;
  readonly sides: readonly Side[];
  readonly weights: readonly Weights[];
  /** Members that were declared unavailable. */
  readonly unavailable: readonly number[];
  readonly warnings: readonly string[];
  /** The memory that a solve may plan to use. */
  readonly maxBytes: number;
}

/** 1 when the best total is the least, and otherwise -1. */
export function signOf({ sense }: Pick<Model, "sense">): number {
  return sense === "min" ? 1 : -1;
}

export function rowCount(model: Model): number {
  return model.shape.memberCount + model.sides.length;
}

/** The units on offer in each dimension. */
export function dimensionTotals({ shape, frequencies }: Pick<Model, "shape" | "frequencies">): number[] {
  return shape.sizes.map((_, d) => {
    let total = 0;
    for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) total += frequencies[member];
    return total;
  });
}

/** The most units that an assembly can hold. */
export function mostUnits(model: Model): number {
  if (model.units !== null) return model.units;
  const totals = dimensionTotals(model);
  const all = totals.reduce((sum, total) => sum + total, 0);
  return Math.min(all, ...totals.filter((_, d) => !hasVacancies(model.shape, d)));
}

/** The least and most that each row may total, in a model or in what is left of it once some groups are settled. */
export interface RowLimits {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export function rowLimits(model: Model): RowLimits {
  const { shape, frequencies, sides } = model;
  const lower = new Float64Array(rowCount(model));
  const upper = new Float64Array(lower.length);
  upper.set(frequencies);
  if (model.minimums) lower.set(model.minimums);
  model.exact.forEach((exact, d) => {
    if (exact) lower.set(frequencies.subarray(shape.starts[d], shape.starts[d + 1]), shape.starts[d]);
  });
  sides.forEach((side, s) => {
    lower[shape.memberCount + s] = side.lower;
    upper[shape.memberCount + s] = side.upper;
  });
  return { lower, upper };
}

/** True for a side that counts every cell, as `groups` does. */
export function countsEveryCell(side: Side): boolean {
  return "pattern" in side && side.weights === undefined && side.pattern.every((subscript) => subscript < 0);
}

/** True for a side that only forbids its cells, as a bar does. */
export function isBar(side: Side): boolean {
  return side.upper === 0 && side.weights === undefined && !countsEveryCell(side);
}

/** Can a cell take away from the side's total? */
export function isSigned({ weights }: Model, side: Side): boolean {
  return side.weights !== undefined && weights[side.weights].signed;
}

/** What the side's limits and weights have been multiplied by, to make them whole. */
export function scaleOf({ weights }: Model, side: Side): number {
  return side.weights === undefined ? 1 : weights[side.weights].scale;
}

export function memberName(model: Pick<Model, "memberNames">, dimension: number, index: number): string {
  if (index === NOBODY) return "";
  return model.memberNames[dimension]?.[index] ?? String(index);
}
