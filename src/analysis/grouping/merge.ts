/** The problem whose members are classes of another's, and the way back from its assemblies. */
import Fraction from "fraction.js";
import type { Answer, Group } from "../../problem/answer.ts";
import { type Model, memberName, type Side } from "../../problem/model.ts";
import { decimalOf, decimalPlaces, intendedFraction, saturated, toDouble } from "../../problem/numbers.ts";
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

/** `maxPerCell` must not bind, and a member that a side names or weighs must be alone in its class. */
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
  const byClass = (counts: Float64Array, combine: (a: number, b: number, d: number) => number): Float64Array => {
    const unitsOf = (members: readonly number[], d: number): number =>
      members.reduce((units, index) => combine(units, counts[model.shape.starts[d] + index], d), 0);
    return Float64Array.from(classes.flatMap((own, d) => own.map((members) => unitsOf(members, d))));
  };
  const minimums = model.minimums && byClass(model.minimums, (a, b) => a + b);
  // What stands in for no limit is beyond every assembly already, and need only stay above the minimum.
  const frequencies = byClass(model.frequencies, (a, b, d) => (model.unlimited[d] ? Math.max(a, b) : a + b)).map(
    (units, member) => (minimums && minimums[member] > units ? minimums[member] + 1 : units),
  );
  const merged: Model = {
    ...model,
    shape,
    memberNames: shape.sizes.map(() => null),
    frequencies,
    minimums,
    maxPerCell: null,
    sides: model.sides.map(mergeSide),
    unavailable: [],
  };
  return { model: merged, values: least, spread, classOf };
}

function countOf({ count, exact }: Group): Fraction {
  const [numerator, denominator = 1n] = exact?.split("/").map(BigInt) ?? [];
  return numerator === undefined ? intendedFraction(count) : new Fraction(numerator, denominator);
}

const lesser = (a: Fraction, b: Fraction): Fraction => (a.lt(b) ? a : b);

/** By member, its part of its class's use: first every minimum, then the rest to the members in order. */
function sharesOf(model: Model, classes: Classes, merged: readonly Group[]): Fraction[] {
  const { shape, frequencies, minimums, unitsPerCount } = model;
  const inCounts = (units: number): Fraction => new Fraction(BigInt(units), BigInt(unitsPerCount));
  const uses = classes.map((own) => own.map(() => inCounts(0)));
  for (const group of merged) for (const [d, c] of group.at.entries()) uses[d][c] = uses[d][c].add(countOf(group));
  const shares = Array.from(frequencies, () => inCounts(0));
  for (const limits of minimums ? [minimums, frequencies] : [frequencies]) {
    classes.forEach((own, d) => {
      for (const [c, indexes] of own.entries()) {
        for (const member of indexes.map((index) => shape.starts[d] + index)) {
          const more = lesser(uses[d][c], inCounts(limits[member]).sub(shares[member]));
          [shares[member], uses[d][c]] = [shares[member].add(more), uses[d][c].sub(more)];
        }
      }
    });
  }
  return shares;
}

/** Deals the groups of classes out to their members in order, in exact fractions (the north-west corner rule). */
export function split(
  model: Model,
  values: Float64Array,
  classes: Classes,
  merged: readonly Group[],
): Pick<Answer, "groups" | "unassigned" | "exactTotal"> & { total: number } {
  const { shape, frequencies, unitsPerCount, unlimited } = model;
  const shares = sharesOf(model, classes, merged);
  const left = [...shares];
  const next = classes.map((own) => own.map(() => 0));
  const dealt: [cell: number, count: Fraction][] = [];
  for (const group of merged) {
    const { at } = group;
    let rest = countOf(group);
    // A count that was rounded may ask for a trace more than its class has.
    while (rest.n > 0n && at.every((c, d) => next[d][c] < classes[d][c].length)) {
      const indexes = at.map((c, d) => classes[d][c][next[d][c]]);
      const members = indexes.map((index, d) => shape.starts[d] + index);
      const taken = members.reduce((most, member) => lesser(left[member], most), rest);
      if (taken.n > 0n) dealt.push([cellAt(shape, indexes), taken]);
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
  const unassigned = shape.sizes.flatMap((size, dimension) =>
    Array.from({ length: unlimited[dimension] ? 0 : size }, (_, member) => {
      const row = shape.starts[dimension] + member;
      const count = new Fraction(BigInt(frequencies[row]), BigInt(unitsPerCount)).sub(shares[row]).add(left[row]);
      return { dimension, member, name: memberName(model, dimension, member), count: toDouble(count) };
    }).filter(({ count }) => count > 0),
  );
  const needsSpelling = groups.some(({ exact }) => exact) || !Number.isFinite(toDouble(total));
  const exactTotal = needsSpelling ? total.toFraction() : undefined;
  return { total: saturated(toDouble(total)) + 0, exactTotal, groups, unassigned };
}
