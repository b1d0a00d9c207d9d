/** Checks counts against the limits on cells, members and sides, in integers over a common denominator. */
import Fraction from "fraction.js";
import { type Model, memberName, rowLimits, scaleOf } from "../../problem/model.ts";
import { decimalOf, toDouble } from "../../problem/numbers.ts";
import { readRules } from "../../problem/rules.ts";
import type { Constraint } from "../../problem/schema.ts";
import { dimensionOf, NOBODY, shapeOf, subscriptsOf } from "../../problem/shape.ts";
import { sideIndexOf } from "../../problem/sides.ts";
import { FREQUENCY_LEEWAY } from "../../solver/proof/tolerances.ts";
import { rosterOf } from "../request.ts";

export interface Placed {
  readonly at: Int32Array;
  /** UNLISTED when the problem has no number for it. */
  readonly cell: number;
  readonly count: Fraction;
}

export interface Terms {
  /** As the problem states them. The model cuts a value that is out of reach, and a message must not. */
  readonly constraints: readonly Constraint[];
  /** Every count is a whole number of these parts of 1. */
  readonly denominator: bigint;
  /** Relative to the counts that make up a total: what it may miss its limit by. */
  readonly tolerance: number;
  /** A partial assembly need not fill anything. */
  readonly partial: boolean;
}

export function groupText(model: Model, at: Int32Array): string {
  return `(${Array.from(at, (index, d) => (index === NOBODY ? "nobody" : memberName(model, d, index))).join(", ")})`;
}

/** Each cell comes once in `groups`. */
export function* brokenLimits(model: Model, groups: Iterable<Placed>, terms: Terms): Generator<string> {
  const { shape, sides, unitsPerCount, maxPerCell } = model;
  const { denominator, tolerance, partial } = terms;
  let values: Map<string, number> | undefined;
  const { lower, upper } = statedLimits(model);
  const index = sideIndexOf(model);
  const leeway = model.rounded ? FREQUENCY_LEEWAY : 0;
  /** `parts` are units times the denominator. `heading` is 1 for an upper limit, and -1 for a lower. */
  const passes = (parts: bigint, limit: number, heading: bigint, size: number): boolean => {
    const excess = Number.isFinite(limit) ? heading * (parts - BigInt(limit) * denominator) : 0n;
    return excess > 0n && toDouble(new Fraction(excess, denominator)) >= tolerance * size + leeway;
  };

  const used: bigint[] = new Array(upper.length).fill(0n);
  const sizes = new Float64Array(upper.length);
  for (const { at, cell, count } of groups) {
    const parts = count.n * (denominator / count.d) * BigInt(unitsPerCount);
    const size = Math.min(Number.MAX_SAFE_INTEGER, toDouble(count) * unitsPerCount);
    const take = (row: number, amount: number): void => {
      used[row] += amount === 1 ? parts : parts * BigInt(amount);
      sizes[row] += size * Math.abs(amount);
    };
    if (passes(parts, maxPerCell ?? Infinity, 1n, size)) {
      yield `${groupText(model, at)} has the count ${toDouble(count)}, over maxPerCell`;
    }
    for (let d = 0; d < at.length; d++) if (at[d] !== NOBODY) take(shape.starts[d] + at[d], 1);
    const matches = index.find(cell, at);
    for (let i = 0; i < matches; i++) take(shape.memberCount + index.found[i], index.amounts[i]);
  }

  for (let row = 0; row < used.length; row++) {
    // An upper limit below zero asks for groups to be formed, as a lower one above zero does.
    const over = passes(used[row], partial ? Math.max(0, upper[row]) : upper[row], 1n, sizes[row]);
    if (!over && (partial || !passes(used[row], lower[row], -1n, sizes[row]))) continue;
    const side = row < shape.memberCount ? null : sides[row - shape.memberCount];
    const d = dimensionOf(shape, row);
    const subject = side?.origin ?? `${model.dimensionNames[d]} ${memberName(model, d, row - shape.starts[d])}`;
    const scale = decimalOf(side ? scaleOf(model, side) : 1).mul(BigInt(unitsPerCount));
    const total = toDouble(new Fraction(used[row], denominator).div(scale));
    if (side) values ??= statedValues(model, terms.constraints);
    const limit = (side && values?.get(side.origin)) ?? toDouble(decimalOf((over ? upper : lower)[row]).div(scale));
    const relation = lower[row] === upper[row] ? "exactly" : over ? "at most" : "at least";
    const things = side?.weights === undefined ? "counts" : "weights";
    yield `the ${things} for ${subject} total ${total}, but must total ${relation} ${limit}`;
  }
}

/** By the origin of each side that a constraint gives. */
function statedValues(model: Model, constraints: readonly Constraint[]): Map<string, number> {
  const rules = readRules({ sense: model.sense, constraints: [...constraints] }, rosterOf(model), model.divisible);
  return new Map(
    rules.flatMap(({ field, each, values }) => {
      const combinations = shapeOf([1, ...each.map((d) => model.shape.sizes[d])]);
      const originOf = (v: number): string =>
        subscriptsOf(combinations, v)
          .slice(1)
          .reduce((text, i) => `${text}[${i}]`, field);
      return Array.from(values, (value, v): [string, number] => [originOf(v), value]);
    }),
  );
}

/** The limits of the rows, infinite where the model's only stand in for that. */
function statedLimits(model: Model): ReturnType<typeof rowLimits> {
  const { shape, sides, unlimited, unavailable } = model;
  const limits = rowLimits(model);
  for (const [d, free] of unlimited.entries())
    if (free) limits.upper.fill(Infinity, shape.starts[d], shape.starts[d + 1]);
  for (const member of unavailable) limits.upper[member] = 0;
  sides.forEach(({ unlimited: missing }, s) => {
    if (missing) limits[missing][shape.memberCount + s] = missing === "upper" ? Infinity : -Infinity;
  });
  return limits;
}
