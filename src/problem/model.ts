import type { Sense } from "./schema.ts";
import type { Shape } from "./shape.ts";

/** A side condition: the counts of the matching cells total between `lower` and `upper` units. */
export type Side = {
  /** The field of the problem that asked for it, such as `constraints[2]`. */
  readonly origin: string;
  readonly lower: number;
  readonly upper: number;
} & (
  | { /** One subscript per dimension; -1 matches any. */ readonly pattern: readonly number[] }
  | { /** Ascending. */ readonly cells: Float64Array }
);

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
  /** Units per member; 0 for an unavailable one. */
  readonly frequencies: Float64Array;
  /** Per dimension: must every frequency be used in full? */
  readonly exact: readonly boolean[];
  /** True when some frequency is fractional: counts may then be any fraction. */
  readonly divisible: boolean;
  readonly unitsPerCount: number;
  /** Units; null when cells have no limit of their own. */
  readonly maxPerCell: number | null;
  /** The units in every assembly; null when the number of groups is free. */
  readonly units: number | null;
  readonly sides: readonly Side[];
  /** Members that were declared unavailable. */
  readonly unavailable: readonly number[];
  readonly warnings: readonly string[];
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
  return model.units ?? Math.min(...dimensionTotals(model));
}

/** The least and most units that each row may total. */
export function rowLimits(model: Model): { lower: Float64Array; upper: Float64Array } {
  const { shape, frequencies, sides } = model;
  const lower = new Float64Array(rowCount(model));
  const upper = new Float64Array(lower.length);
  upper.set(frequencies);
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
  return "pattern" in side && side.pattern.every((subscript) => subscript < 0);
}

/** True for a side that only forbids its cells, as a bar does. */
export function isBar(side: Side): boolean {
  return side.upper === 0 && !countsEveryCell(side);
}

export function memberName(model: Pick<Model, "memberNames">, dimension: number, index: number): string {
  return model.memberNames[dimension]?.[index] ?? String(index);
}
