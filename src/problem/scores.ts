/** The three forms of scores, validated and held in flat typed arrays. NaN marks a forbidden cell. */
import { InputError, quote } from "./errors.ts";
import { nesting } from "./roster.ts";
import { isList, type Sense } from "./schema.ts";
import { shapeOf, subscriptsOf } from "./shape.ts";

export const MAX_SCORE = Number.MAX_VALUE;

export const SCORE_TYPES = {
  uint8: Uint8Array,
  int16: Int16Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;
export type ScoreType = keyof typeof SCORE_TYPES;
export type ScoreArray = Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array;

export interface Term {
  /** Dimensions, in the order in which `values` is laid out (last fastest). */
  readonly over: readonly number[];
  readonly values: ScoreArray;
  readonly weight: number;
}

export interface ListedScores {
  readonly kind: "cells";
  /** Ascending. */
  readonly cells: Float64Array;
  readonly values: Float64Array;
  /** Without this, the cells that are not listed are forbidden. */
  readonly otherwise?: Otherwise;
}

/** The score of every unlisted cell from `first` up to `end`, on a grid. */
export interface Otherwise {
  readonly score: number;
  readonly first: number;
  readonly end: number;
}

export type Scores =
  | { readonly kind: "dense"; readonly values: ScoreArray }
  | ListedScores
  | { readonly kind: "terms"; readonly terms: readonly Term[] };

function scoreTypeOf(values: unknown): ScoreType | undefined {
  return (Object.keys(SCORE_TYPES) as ScoreType[]).find((type) => values instanceof SCORE_TYPES[type]);
}

/** The infinitely bad score, which forbids its cell. */
export function worstScore(sense: Sense): number {
  return sense === "min" ? Infinity : -Infinity;
}

/** NaN for a score that forbids: null, or `worst`. */
export function checkScore(score: unknown, field: () => string, worst?: number): number {
  if (typeof score === "number" && Number.isFinite(score)) return score;
  if (score === null || (score === worst && worst !== undefined)) return NaN;
  const expected = `expected a ${typeof score === "number" ? "finite " : ""}number`;
  throw new InputError("invalid_score", field(), `${expected}, or null to forbid the cell, but found ${quote(score)}`);
}

function firstInfinite(values: ScoreArray): number {
  if (!(values instanceof Float32Array || values instanceof Float64Array)) return -1;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) === Infinity) return i;
  return -1;
}

/** Refuses infinite values. `place` names the value at a position. */
export function checkScoreRange(values: ScoreArray, place: (position: number) => string): void {
  const position = firstInfinite(values);
  if (position >= 0) checkScore(values[position], () => place(position));
}

/** Flattens a nested or flat table. Typed arrays are used in place; whole scores are held in half the space. */
export function readTable(table: unknown, sizes: readonly number[], field: string, worst?: number): ScoreArray {
  const { cellCount } = shapeOf(sizes);
  const lengths = nesting(table, field, cellCount === 0).length === 1 ? [cellCount] : sizes;
  const lines: ArrayLike<unknown>[] = [];
  gatherLines(table, lengths, [], field, lines);
  const place = (cell: number): string => field + subscripts(subscriptsOf(shapeOf(lengths), cell));
  if (scoreTypeOf(table) && firstInfinite(table as ScoreArray) < 0) return table as ScoreArray;
  const whole = new Int32Array(cellCount);
  if (lines.every((line, i) => copyWhole(line, whole, i * line.length))) return whole;

  const values = new Float64Array(cellCount);
  let cell = 0;
  const here = (): string => place(cell);
  for (const line of lines) {
    const typed = ArrayBuffer.isView(line);
    for (let i = 0; i < line.length; i++, cell++) {
      values[cell] = typed && Number.isNaN(line[i]) ? NaN : checkScore(line[i], here, worst);
    }
  }
  return values;
}

const subscripts = (at: readonly number[]): string => at.map((i) => `[${i}]`).join("");

/** Checks every length before anything is allocated, and collects the innermost lists. */
function gatherLines(list: unknown, lengths: readonly number[], at: number[], field: string, lines: unknown[]): void {
  const length = lengths[at.length];
  if (!isList(list) || list.length !== length) {
    const found = isList(list) ? list.length : quote(list);
    const cause = `expected a list of ${length} entries, found ${found}; write null for a forbidden cell`;
    throw new InputError("shape_mismatch", field + subscripts(at), cause);
  }
  if (at.length === lengths.length - 1) {
    lines.push(list);
    return;
  }
  for (let i = 0; i < length; i++) {
    at.push(i);
    gatherLines(list[i], lengths, at, field, lines);
    at.pop();
  }
}

function copyWhole(line: ArrayLike<unknown>, target: Int32Array, start: number): boolean {
  for (let i = 0; i < line.length; i++) {
    const score = line[i];
    if (typeof score !== "number" || (score | 0) !== score) return false;
    target[start + i] = score;
  }
  return true;
}
