/** The terms of a model, ready to be added up for any tuple. Decimal terms are summed as whole numbers and divided once. */
import type { Model } from "../../problem/model.ts";
import { decimalPlaces, MAX_DECIMALS, saturated } from "../../problem/numbers.ts";
import type { ScoreArray, Term } from "../../problem/scores.ts";
import { membersOf, registerOf, shapeOf } from "../../problem/shape.ts";
import { isSpan, loneSpan, type Span, type StatedTerm, spanBetween, tableOf, widestSpan } from "../../problem/terms.ts";

export interface Table extends Term {
  /** In the order of `over`. */
  readonly strides: readonly number[];
  /** Of the values times the weight. */
  readonly least: number;
  readonly greatest: number;
}

export class Summands {
  readonly tables: readonly Table[];
  /** The distance of two lists, which is not among the tables. */
  readonly span: Span | null;
  /** Bounds on the scores. */
  readonly least: number;
  readonly greatest: number;
  /** Infinity for floating point. */
  readonly places: number;
  /** The entries of all tables. */
  readonly size: number;
  private readonly divisor: number;

  constructor(terms: readonly StatedTerm[], sizes: readonly number[]) {
    const span = loneSpan(terms, sizes.length);
    this.span = span;
    this.tables = terms.flatMap((term) => (term === span ? [] : withRange(tableOf(term), sizes)));
    const widest = span ? span.weight * Math.min(widestSpan(span), Math.ceil(span.within)) : 0;
    this.least = saturated(this.tables.reduce((sum, { least }) => sum + saturated(least), Math.min(0, widest)));
    this.greatest = saturated(
      this.tables.reduce((sum, { greatest }) => sum + saturated(greatest), Math.max(0, widest)),
    );
    this.size = this.tables.reduce((sum, { values }) => sum + values.length, 0);
    const largest = this.tables.reduce((sum, own) => sum + Math.max(0, -own.least, own.greatest), Math.abs(widest));
    const tabled = terms.filter((term) => term !== span);
    const places = this.tables.reduce(
      (most, { values, weight }, t) =>
        Math.max(most, (isWhole(tabled[t]) ? 0 : decimalPlaces(values)) + decimalPlaces([weight])),
      span ? (isWhole(span) ? decimalPlaces([span.weight]) : Infinity) : 0,
    );
    this.places = places <= MAX_DECIMALS && largest * 10 ** places <= Number.MAX_SAFE_INTEGER ? places : Infinity;
    this.divisor = this.places < Infinity ? 10 ** places : 1;
  }

  /** Every score of two dimensions, by row. */
  tableOfTwo(rows: number, columns: number): ScoreArray {
    const { span, tables } = this;
    if (span?.weight === 1 && span.over[0] === 0 && tables.length === 0) return tableOf(span).values;
    const [scores, at] = [new Float64Array(rows * columns), new Int32Array(2)];
    for (let cell = 0; at[0] < rows; at[0]++)
      for (at[1] = 0; at[1] < columns; at[1]++) scores[cell++] = this.scoreAt(at);
    return scores;
  }

  /** NaN for a forbidden cell. */
  scoreAt(at: ArrayLike<number>): number {
    const { span, tables, divisor } = this;
    let sum = span ? spanBetween(span, at[span.over[0]], at[span.over[1]]) * (span.weight * divisor) : 0;
    if (divisor > 1) sum = Math.round(sum);
    for (let t = 0; t < tables.length; t++) {
      const { over, strides, values, weight } = tables[t];
      let place = at[over[over.length - 1]];
      for (let i = over.length - 2; i >= 0; i--) place += at[over[i]] * strides[i];
      sum += divisor > 1 ? Math.round(values[place] * (weight * divisor)) : values[place] * weight;
    }
    return saturated(sum / divisor);
  }
}

/** As far as can be told without reading the values. */
function isWhole(term: StatedTerm): boolean {
  if (!isSpan(term)) return !(term.values instanceof Float64Array || term.values instanceof Float32Array);
  const { round, distance, points } = term;
  return (
    round ||
    ((distance === "squared" || distance === "manhattan") && points.every((own) => own.every(Number.isInteger)))
  );
}

function withRange({ over, values, weight }: Term, sizes: readonly number[]): Table {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  const [least, greatest] =
    low > high ? [0, 0] : weight < 0 ? [high * weight, low * weight] : [low * weight, high * weight];
  return { over, values, weight, strides: shapeOf(over.map((d) => sizes[d])).strides, least, greatest };
}

const known = new WeakMap<readonly StatedTerm[], Summands>();

/** For a model that has terms. They are worked out once. */
export function summandsOf({ terms = [], shape }: Model): Summands {
  const summands = known.get(terms) ?? new Summands(terms, shape.sizes);
  known.set(terms, summands);
  return summands;
}

export function correctionsOf({ shape }: Model): Map<number, number> {
  const corrected = registerOf(shape)?.corrected;
  return new Map(Array.from(corrected?.cells ?? [], (cell, j) => [cell, corrected?.scores[j] ?? NaN]));
}

/** NaN for a cell that is forbidden, or worse than the model allows. */
export function scoresOf(model: Model, cells: Float64Array): Float64Array {
  const [summands, corrections] = [summandsOf(model), correctionsOf(model)];
  const { starts, sizes } = model.shape;
  const [members, at] = [membersOf(model.shape, cells), new Int32Array(sizes.length)];
  const scores = new Float64Array(cells.length);
  for (let j = 0, i = 0; j < cells.length; j++) {
    for (let d = 0; d < at.length; d++) at[d] = members[i++] - starts[d];
    scores[j] = allowed(model, (corrections.size > 0 ? corrections.get(cells[j]) : undefined) ?? summands.scoreAt(at));
  }
  return scores;
}

export function allowed({ worstAllowed, sense }: Model, score: number): number {
  return worstAllowed === null || (sense === "min" ? score <= worstAllowed : score >= worstAllowed) ? score : NaN;
}
