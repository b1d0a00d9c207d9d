/** The survey of a model with terms, from the means of its tables. It is exact where no entry is forbidden. */
import type { Model } from "../../problem/model.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import type { Shape } from "../../problem/shape.ts";
import { type Span, spanBetween } from "../../problem/terms.ts";
import type { Survey } from "../sources/queries.ts";
import { correctionsOf, summandsOf, type Table } from "./summands.ts";

/** A member's mean distance is estimated from so many of the other list, evenly spaced. */
const SAMPLED_PARTNERS = 32;
const SPAN_WORK_PER_MEMBER = 2500;
const WORK_PER_ENTRY = 1.5;

/** By member, of one term: the sum of weight * value, and of weight. */
interface Tally {
  readonly sums: Float64Array;
  readonly masses: Float64Array;
}

export function surveyTerms(model: Model, weights: Float64Array): Survey {
  const { shape } = model;
  const { starts, memberCount } = shape;
  const { tables, span, least, greatest, places, size } = summandsOf(model);
  const means = new Float64Array(memberCount);
  const tally = { sums: new Float64Array(memberCount), masses: new Float64Array(memberCount) };
  let grand = 0;
  for (const term of span ? [...tables, span] : tables) {
    for (const d of term.over) for (const own of [tally.sums, tally.masses]) own.fill(0, starts[d], starts[d + 1]);
    if ("points" in term) tallySpan(shape, term, weights, tally);
    else tallyTable(shape, term, weights, tally);
    const totalOf = (own: Float64Array): number =>
      own.subarray(starts[term.over[0]], starts[term.over[0] + 1]).reduce((a, b) => a + b);
    const mean = totalOf(tally.sums) / totalOf(tally.masses) || 0;
    grand += term.weight * mean;
    for (const d of term.over) {
      for (let m = starts[d]; m < starts[d + 1]; m++)
        means[m] += term.weight * (tally.sums[m] / tally.masses[m] - mean || 0);
    }
  }
  const [sums, masses] = [new Float64Array(memberCount + 1), new Float64Array(memberCount + 1)];
  for (let d = 0; d < shape.sizes.length; d++) {
    const total = weights.subarray(starts[d], starts[d + 1]).reduce((a, b) => a + b) || 1;
    for (let m = starts[d]; m < starts[d + 1]; m++) {
      masses[m] = weights[m] / total;
      sums[m] = Number.isFinite(grand + means[m]) ? masses[m] * (grand + means[m]) : 0;
    }
  }
  const corrected = [...correctionsOf(model).values()].filter((score) => !Number.isNaN(score));
  return {
    sums,
    masses,
    least: corrected.reduce((a, b) => Math.min(a, b), least),
    greatest: corrected.reduce((a, b) => Math.max(a, b), greatest),
    smallest: typicalSmall(tables, span),
    places: decimalPlaces(corrected, places),
    count: shape.cellCount,
    work: WORK_PER_ENTRY * size + (span ? SPAN_WORK_PER_MEMBER * memberCount : 0),
  };
}

/** Sums can cancel to anything, so this stands in for the smallest score: the smallest of a sample of the entries. */
function typicalSmall(tables: readonly Table[], span: Span | null): number {
  let smallest = Infinity;
  const note = (value: number): void => {
    if (Math.abs(value) > 0) smallest = Math.min(smallest, Math.abs(value));
  };
  for (const { values, weight } of tables)
    for (let i = 0; i < values.length; i += 1 + (values.length >> 9)) note(values[i] * weight);
  const open = span && { ...span, within: Infinity };
  for (let j = 0; open && j < open.points[1].length / open.axes; j++) note(spanBetween(open, 0, j) * open.weight);
  return Number.isFinite(smallest) ? smallest : 1;
}

function tallyTable(
  { starts, sizes }: Shape,
  { over, strides, values }: Table,
  weights: Float64Array,
  { sums, masses }: Tally,
): void {
  const leading = over.slice(0, -1);
  const [first, length] = [starts[over[leading.length]], sizes[over[leading.length]]];
  const own = weights.subarray(first, first + length);
  const whole = own.reduce((a, b) => a + b, 0);
  // By last member: the weighted sum down its column, and the weight of the lines that forbid it.
  const [down, missing] = [new Float64Array(length), new Float64Array(length)];
  const members = leading.slice();
  let lines = 0;
  for (let line = 0; line < values.length; line += length) {
    let weight = 1;
    for (let i = 0; i < leading.length; i++) {
      members[i] = starts[leading[i]] + (Math.floor(line / strides[i]) % sizes[leading[i]]);
      weight *= weights[members[i]];
    }
    let sum = 0;
    let mass = whole;
    for (let j = 0; j < length; j++) {
      const value = values[line + j];
      if (Number.isNaN(value)) {
        missing[j] += weight;
        mass -= own[j];
      } else {
        down[j] += weight * value;
        sum += own[j] * value;
      }
    }
    lines += weight;
    for (const member of members) {
      sums[member] += weight * sum;
      masses[member] += weight * mass;
    }
  }
  for (let j = 0; j < length; j++)
    [sums[first + j], masses[first + j]] = [own[j] * down[j], own[j] * (lines - missing[j])];
}

function tallySpan({ starts, sizes }: Shape, given: Span, weights: Float64Array, { sums, masses }: Tally): void {
  const span = { ...given, within: Infinity };
  span.over.forEach((d, end) => {
    const other = span.over[1 - end];
    const step = Math.ceil(sizes[other] / SAMPLED_PARTNERS) | 1;
    for (let i = 0; i < sizes[d]; i++) {
      for (let j = step >> 1; j < sizes[other]; j += step) {
        const weight = weights[starts[d] + i] * weights[starts[other] + j];
        sums[starts[d] + i] +=
          weight * Math.min(given.within, end === 0 ? spanBetween(span, i, j) : spanBetween(span, j, i));
        masses[starts[d] + i] += weight;
      }
    }
  });
}
