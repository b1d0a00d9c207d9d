/** The three forms of scores, validated and held in flat typed arrays. NaN marks a forbidden cell. */
import { InputError, quote } from "./errors.ts";
import { nesting, type Roster } from "./roster.ts";
import { isList, type Problem } from "./schema.ts";
import { shapeOf, subscriptsOf } from "./shape.ts";

/** Leaves room for scaling, weights and sums without overflow. */
export const MAX_SCORE = 1e200;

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

export type Scores =
  | { readonly kind: "dense"; readonly values: ScoreArray }
  /** `cells` ascends; the others are forbidden. */
  | { readonly kind: "cells"; readonly cells: Float64Array; readonly values: Float64Array }
  | { readonly kind: "terms"; readonly terms: readonly Term[] };

export function scoreTypeOf(values: unknown): ScoreType | undefined {
  return (Object.keys(SCORE_TYPES) as ScoreType[]).find((type) => values instanceof SCORE_TYPES[type]);
}

function checkScore(score: unknown, field: () => string): number {
  if (score === null) return NaN;
  if (typeof score === "number" && Math.abs(score) <= MAX_SCORE) return score;
  const cause =
    typeof score === "number" && !Number.isNaN(score)
      ? `${score} is beyond ±${MAX_SCORE}, where totals could overflow; use null to forbid a cell`
      : `expected a number, or null to forbid the cell, but found ${quote(score)}`;
  throw new InputError("invalid_score", field(), cause);
}

/** Refuses infinite and overflowing values. `place` names the value at a position. */
export function checkScoreRange(values: ScoreArray, place: (position: number) => string): void {
  if (!(values instanceof Float32Array || values instanceof Float64Array)) return;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > MAX_SCORE) checkScore(values[i], () => place(i));
}

/** Flattens a nested or flat table. Typed arrays are used in place; whole scores are held in half the space. */
export function readTable(table: unknown, sizes: readonly number[], field: string): ScoreArray {
  const { cellCount } = shapeOf(sizes);
  const lengths = nesting(table, field).length === 1 ? [cellCount] : sizes;
  const lines: ArrayLike<unknown>[] = [];
  gatherLines(table, lengths, [], field, lines);
  const place = (cell: number): string => field + subscripts(subscriptsOf(shapeOf(lengths), cell));
  if (scoreTypeOf(table)) {
    checkScoreRange(table as ScoreArray, place);
    return table as ScoreArray;
  }
  const whole = new Int32Array(cellCount);
  if (lines.every((line, i) => copyWhole(line, whole, i * line.length))) return whole;

  const values = new Float64Array(cellCount);
  let cell = 0;
  const here = (): string => place(cell);
  for (const line of lines) {
    const typed = ArrayBuffer.isView(line);
    for (let i = 0; i < line.length; i++, cell++) {
      values[cell] = typed && Number.isNaN(line[i]) ? NaN : checkScore(line[i], here);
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

export function readCells(list: NonNullable<Problem["cells"]>, roster: Roster): Scores {
  const cells = new Float64Array(list.length);
  const values = new Float64Array(list.length);
  for (let j = 0; j < list.length; j++) {
    if (typeof list[j] !== "object" || list[j] === null) {
      throw new InputError("invalid_field", `cells[${j}]`, `expected { at, score }, found ${quote(list[j])}`);
    }
    cells[j] = roster.cell(list[j].at, () => `cells[${j}].at`);
    values[j] = checkScore(list[j].score, () => `cells[${j}].score`);
  }
  const order = Uint32Array.from(cells.keys()).sort((a, b) => cells[a] - cells[b] || a - b);
  for (let j = 1; j < order.length; j++) {
    if (cells[order[j]] !== cells[order[j - 1]]) continue;
    throw new InputError("duplicate", `cells[${order[j]}]`, `the same cell as cells[${order[j - 1]}]; keep one`);
  }
  const sorted = (column: Float64Array): Float64Array => Float64Array.from(order, (j) => column[j]);
  return { kind: "cells", cells: sorted(cells), values: sorted(values) };
}

export function readTerms(list: NonNullable<Problem["terms"]>, roster: Roster): Scores {
  const terms = list.map(({ over: references, scores, weight = 1 }, t): Term => {
    const over = references.map((reference, i) => roster.dimension(reference, `terms[${t}].over[${i}]`));
    if (new Set(over).size < over.length) {
      throw new InputError("duplicate", `terms[${t}].over`, "names a dimension twice; list each once");
    }
    const sizes = over.map((d) => roster.shape.sizes[d]);
    const values = readTable(scores, sizes, `terms[${t}].scores`);
    if (values.some((value) => Math.abs(value * weight) > MAX_SCORE)) {
      throw new InputError("invalid_score", `terms[${t}].weight`, `takes a score beyond ±${MAX_SCORE}; lower it`);
    }
    return { over, values, weight };
  });
  return { kind: "terms", terms };
}
