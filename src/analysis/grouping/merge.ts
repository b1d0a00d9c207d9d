/** The problem whose members are classes of another's, and the way back from its assemblies. */
import Fraction from "fraction.js";
import type { Answer, Group } from "../../problem/answer.ts";
import { type Model, memberName, type Side } from "../../problem/model.ts";
import { decimalOf, decimalPlaces, intendedFraction, toDouble } from "../../problem/numbers.ts";
import { cellAt, shapeOf, subscriptsOf } from "../../problem/shape.ts";
import { eachCell, placeOf, tidy } from "../cells.ts";

/** By dimension, the members of each class. */
export type Classes = readonly (readonly (readonly number[])[])[];

export interface Merged {
  readonly model: Model;
  /** Midway between the least and greatest of the scores that each cell stands for. */
  readonly values: Float64Array;
  readonly spread: number;
  /** By dimension, the class of each member. */
  readonly classOf: number[][];
}

/** `maxPerCell` must not bind, and a member that a side names must be alone in its class. */
export function merge(model: Model, values: Float64Array, classes: Classes): Merged {
  const shape = shapeOf(classes.map((own) => own.length));
  const classOf = classes.map((own, d) => {
    const found = new Array<number>(model.shape.sizes[d]);
    for (const [c, members] of own.entries()) for (const index of members) found[index] = c;
    return found;
  });
  const offsets = classOf.flatMap((own, d) => own.map((c) => c * shape.strides[d]));
  const [least, greatest] = [Infinity, -Infinity].map((start) => new Float64Array(shape.cellCount).fill(start));
  eachCell({ model, scores: { kind: "dense", values } }, (_, score, members) => {
    let cell = 0;
    for (const member of members) cell += offsets[member];
    least[cell] = Math.min(least[cell], score);
    greatest[cell] = Math.max(greatest[cell], score);
  });
  const places = decimalPlaces(values);
  const spread = tidy(
    least.reduce((widest, low, cell) => Math.max(widest, greatest[cell] - low), 0),
    places,
  );
  for (let cell = 0; cell < least.length; cell++) {
    if (least[cell] !== greatest[cell]) least[cell] = tidy((least[cell] + greatest[cell]) / 2, places + 1);
  }

  const mergeSide = (side: Side): Side => {
    if ("pattern" in side) return { ...side, pattern: side.pattern.map((index, d) => classOf[d][index] ?? -1) };
    const classesAt = (cell: number): number[] => subscriptsOf(model.shape, cell).map((index, d) => classOf[d][index]);
    return { ...side, cells: side.cells.map((cell) => cellAt(shape, classesAt(cell))).sort() };
  };
  const unitsOf = (members: readonly number[], d: number): number =>
    members.reduce((sum, index) => sum + model.frequencies[model.shape.starts[d] + index], 0);
  const merged: Model = {
    ...model,
    shape,
    memberNames: shape.sizes.map(() => null),
    frequencies: Float64Array.from(classes.flatMap((own, d) => own.map((members) => unitsOf(members, d)))),
    maxPerCell: null,
    sides: model.sides.map(mergeSide),
    unavailable: [],
  };
  return { model: merged, values: least, spread, classOf };
}

/** Deals the groups of classes out to their members in order, in exact fractions (the north-west corner rule). */
export function split(
  model: Model,
  values: Float64Array,
  classes: Classes,
  merged: readonly Group[],
): Pick<Answer, "groups" | "unassigned" | "exactTotal"> & { total: number } {
  const { shape, frequencies, unitsPerCount } = model;
  const left = Array.from(frequencies, (units) => new Fraction(BigInt(units), BigInt(unitsPerCount)));
  const next = classes.map((own) => own.map(() => 0));
  const dealt: [cell: number, count: Fraction][] = [];
  for (const { at, count, exact } of merged) {
    const [numerator, denominator = 1n] = exact?.split("/").map(BigInt) ?? [];
    let rest = numerator === undefined ? intendedFraction(count) : new Fraction(numerator, denominator);
    // A count that was rounded may ask for a trace more than its class has.
    while (rest.n > 0n && at.every((c, d) => next[d][c] < classes[d][c].length)) {
      const indexes = at.map((c, d) => classes[d][c][next[d][c]]);
      const members = indexes.map((index, d) => shape.starts[d] + index);
      const taken = members.reduce((most, member) => (left[member].lt(most) ? left[member] : most), rest);
      dealt.push([cellAt(shape, indexes), taken]);
      rest = rest.sub(taken);
      members.forEach((member, d) => {
        left[member] = left[member].sub(taken);
        if (left[member].n === 0n) next[d][at[d]]++;
      });
    }
  }

  const total = dealt.reduce((sum, [cell, count]) => sum.add(count.mul(decimalOf(values[cell]))), new Fraction(0));
  const groups = dealt
    .sort(([a], [b]) => a - b)
    .map(([cell, count]) => ({
      ...placeOf(model, cell),
      count: toDouble(count),
      ...(count.d > 1n && { exact: count.toFraction() }),
      score: values[cell],
    }));
  const unassigned = shape.sizes.flatMap((_, dimension) =>
    left.slice(shape.starts[dimension], shape.starts[dimension + 1]).flatMap((count, member) => {
      return count.n > 0n
        ? [{ dimension, member, name: memberName(model, dimension, member), count: toDouble(count) }]
        : [];
    }),
  );
  const isFractional = groups.some(({ exact }) => exact);
  return { total: toDouble(total) + 0, exactTotal: isFractional ? total.toFraction() : undefined, groups, unassigned };
}
