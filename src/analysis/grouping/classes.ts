/**
 * Sorts the members of a dimension into classes. A member's *layer* is the scores of all its cells. It joins the first
 * class whose first member forbids the same cells and differs by no more than the tolerance in the others.
 */

import type { Model } from "../../problem/model.ts";
import type { Paced } from "../../problem/paced.ts";
import { membersOf } from "../../problem/shape.ts";
import type { Allowance } from "../allowance.ts";

/** Relative to the scores compared: keeps a difference such as 0.4 - 0.3 within a tolerance of 0.1. */
const ROUNDING = 4 * Number.EPSILON;

/** The members that a side or its weights tell apart from the rest, and which must therefore stay alone. */
export function singledOut({ shape, sides, weights }: Model): Set<number> {
  const weighed = [...new Set(weights.flatMap(({ over }) => over))];
  return new Set([
    ...weighed.flatMap((d) => Array.from({ length: shape.sizes[d] }, (_, index) => shape.starts[d] + index)),
    ...sides.flatMap((side) => {
      if ("cells" in side) return [...new Set(membersOf(shape, side.cells))];
      return side.pattern.flatMap((index, d) => (index < 0 ? [] : [shape.starts[d] + index]));
    }),
  ]);
}

export interface Likeness {
  readonly model: Model;
  /** By cell; NaN forbids. */
  readonly values: Float64Array;
  readonly alone: ReadonlySet<number>;
  readonly tolerance: number;
}

/** Indexes within dimension `d`. At a limit, the members not yet compared are merged only if they are identical. */
export function* classesOf(
  { model, values, alone, tolerance }: Likeness,
  d: number,
  allowance: Allowance,
): Paced<number[][]> {
  const { sizes, strides, starts, cellCount } = model.shape;
  const [stride, span] = [strides[d], strides[d] * sizes[d]];
  const areAlike = (a: number, b: number, within: number): boolean => {
    let [compared, alike] = [0, true];
    for (let block = 0; block < cellCount && alike; block += span) {
      for (let cell = block; cell < block + stride && alike; cell++, compared++) {
        const [p, q] = [values[cell + a * stride], values[cell + b * stride]];
        const slack = within > 0 ? ROUNDING * Math.abs(p) : 0;
        alike = Math.abs(p - q) <= within + slack || (Number.isNaN(p) && Number.isNaN(q));
      }
    }
    allowance.budget.spend(40 + 8 * compared);
    return alike;
  };

  const hashes = hashLayers(values, sizes[d], stride);
  allowance.budget.spend(10 * cellCount + 200 * sizes[d]);
  const twins = new Map<number, { first: number; joined: number[] }>();
  const classes: number[][] = [];
  const open: number[][] = [];
  for (let index = 0; index < sizes[d]; index++) {
    if (alone.has(starts[d] + index) || model.frequencies[starts[d] + index] === 0) {
      classes.push([index]);
      continue;
    }
    yield allowance.budget.lap();
    const twin = twins.get(hashes[index]);
    const isNear = ([first]: number[]): boolean => areAlike(first, index, tolerance);
    const joined =
      (twin && areAlike(twin.first, index, 0) ? twin.joined : undefined) ??
      ((tolerance > 0 || twin) && !allowance.spent() ? open.find(isNear) : undefined) ??
      [];
    if (joined.push(index) === 1) {
      classes.push(joined);
      open.push(joined);
    }
    if (!twin) twins.set(hashes[index], { first: index, joined });
  }
  return classes;
}

/** Equal layers have equal hashes. */
function hashLayers(values: Float64Array, size: number, stride: number): Int32Array {
  const hashes = new Int32Array(size);
  const number = new Float64Array(1);
  const words = new Int32Array(number.buffer);
  for (let cell = 0; cell < values.length; cell++) {
    const index = Math.floor(cell / stride) % size;
    number[0] = Number.isNaN(values[cell]) ? Infinity : values[cell] + 0;
    const mixed = Math.imul(Math.imul(hashes[index] ^ words[0], 0x85ebca6b) ^ words[1] ^ (words[1] >>> 16), 0x9e3779b1);
    hashes[index] = mixed ^ (mixed >>> 15);
  }
  return hashes;
}
