/**
 * Computes scores from `terms`, one line of the grid at a time; the supermatrix is never expanded in one piece.
 *
 * A term belongs to the level of the last leading dimension that it involves. `partial[level]` holds the sum of the terms
 * up to that level along the columns, so moving to the next line redoes only the levels whose subscripts moved.
 * Decimal terms are summed as whole numbers and divided once, so 0.1 + 0.2 gives the double nearest to 0.3.
 */
import { decimalPlaces, MAX_DECIMALS, saturated } from "../../problem/numbers.ts";
import type { Term } from "../../problem/scores.ts";
import { type Shape, shapeOf, subscriptsOf } from "../../problem/shape.ts";
import { firstTrailing } from "./grid.ts";
import type { ScoreStore, Visitor } from "./stores.ts";

interface Table {
  /** Weighted, and scaled to whole numbers where possible. */
  readonly values: Float64Array;
  /** Per dimension of the problem; 0 for one that the term does not involve. */
  readonly strides: readonly number[];
}

interface Level {
  /** Terms over leading dimensions only: one number a line. */
  readonly flat: Table[];
  /** Terms that vary along the line, with the place of each column in them. */
  readonly varying: { table: Table; places: Int32Array }[];
  /** The sum of the varying terms that involve no earlier leading dimension, by subscript and column. */
  merged: Float64Array | null;
}

/** Cells in a merged table; a larger one would save no time. */
const MAX_MERGED_CELLS = 2 ** 17;

/** Holds cells `firstCell` up to `endCell`. */
export function termStore(
  shape: Shape,
  terms: readonly Term[],
  firstCell: number = 0,
  endCell: number = shape.cellCount,
): ScoreStore {
  const { tables, unscale } = scaleTerms(shape, terms);
  let levels: Level[] | undefined;
  return {
    computed: true,
    scan(visitor: Visitor): void {
      levels ??= arrangeLevels(shape, tables);
      scanLines(shape, levels, unscale, [firstCell, endCell], visitor);
    },
    lookup(cells: Float64Array): Float64Array {
      const sums = cells.map((cell) => {
        if (cell < firstCell || cell >= endCell) return NaN;
        const at = subscriptsOf(shape, cell);
        levels ??= arrangeLevels(shape, tables);
        return scoreAt(shape, levels, at, cell);
      });
      unscale(sums);
      return sums;
    },
  };
}

/** Turns sums of the tables into scores, in place. */
type Unscaling = (sums: Float64Array) => void;

/** In units of the last decimal place: what adding decimals as doubles may leave on a sum that is not huge. */
const DECIMAL_NOISE = 1e-3;

function divided(divisor: number): Unscaling {
  return (sums) => {
    for (let c = 0; divisor !== 1 && c < sums.length; c++) sums[c] /= divisor;
  };
}

/** For tables with a value too large to scale: small sums get their decimals back, and none may overflow. */
function tidied(power: number): Unscaling {
  return (sums) => {
    for (let c = 0; c < sums.length; c++) {
      const scaled = sums[c] * power;
      const isDecimal = Math.abs(scaled) < 2 ** 50 && Math.abs(Math.round(scaled) - scaled) < DECIMAL_NOISE;
      sums[c] = isDecimal ? Math.round(scaled) / power : saturated(sums[c]);
    }
  };
}

function largestOf({ values, weight }: Term): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  return largest * Math.abs(weight);
}

function scaleTerms(shape: Shape, terms: readonly Term[]): { tables: Table[]; unscale: Unscaling } {
  const largest = terms.reduce((sum, term) => sum + largestOf(term), 0);
  const places = Math.max(...terms.map(({ values, weight }) => decimalPlaces(values) + decimalPlaces([weight])));
  const decimal = places <= MAX_DECIMALS && largest * 10 ** places <= Number.MAX_SAFE_INTEGER;
  const divisor = decimal ? 10 ** places : 1;
  const tables = terms.map(({ over, values, weight }) => {
    const own = shapeOf(over.map((d) => shape.sizes[d])).strides;
    const scaled = new Float64Array(values);
    if (weight * divisor !== 1) {
      for (let i = 0; i < scaled.length; i++) {
        scaled[i] = decimal ? Math.round(scaled[i] * (weight * divisor)) : scaled[i] * weight;
      }
    }
    return { values: scaled, strides: shape.sizes.map((_, d) => own[over.indexOf(d)] ?? 0) };
  });
  const isHuge = !decimal && (places <= MAX_DECIMALS || largest === Infinity);
  return { tables, unscale: isHuge ? tidied(10 ** places) : divided(divisor) };
}

function placeOf(table: Table, at: readonly number[], dimensions: number): number {
  let place = 0;
  for (let d = 0; d < dimensions; d++) place += at[d] * table.strides[d];
  return place;
}

function arrangeLevels(shape: Shape, tables: readonly Table[]): Level[] {
  const split = firstTrailing(shape);
  const columns = shape.strides[split - 1];
  const columnSubscripts = Array.from({ length: columns }, (_, column) => subscriptsOf(shape, column));
  const levels = Array.from({ length: split }, (): Level => ({ flat: [], varying: [], merged: null }));
  for (const table of tables) {
    const leading = table.strides.slice(0, split).flatMap((stride, d) => (stride > 0 ? [d] : []));
    const d = leading.at(-1) ?? 0;
    const level = levels[d];
    if (table.strides.slice(split).every((stride) => stride === 0)) {
      level.flat.push(table);
      continue;
    }
    const places = Int32Array.from(columnSubscripts, (at) => placeOf(table, at, at.length));
    if (leading.length > 1 || shape.sizes[d] * columns > MAX_MERGED_CELLS) {
      level.varying.push({ table, places });
      continue;
    }
    level.merged ??= new Float64Array(shape.sizes[d] * columns);
    for (let i = 0, cell = 0; i < shape.sizes[d]; i++) {
      for (let c = 0; c < columns; c++) level.merged[cell++] += table.values[i * table.strides[d] + places[c]];
    }
  }
  return levels;
}

function flatSum(level: Level, at: readonly number[], dimensions: number): number {
  let sum = 0;
  for (const table of level.flat) sum += table.values[placeOf(table, at, dimensions)];
  return sum;
}

/** Adds in the same order as `addLevel`, so that floating-point terms give the same score either way. */
function scoreAt(shape: Shape, levels: readonly Level[], at: readonly number[], cell: number): number {
  const columns = shape.strides[levels.length - 1];
  const column = cell % columns;
  let sum = 0;
  levels.forEach((level, d) => {
    sum += flatSum(level, at, d + 1);
    if (level.merged) sum += level.merged[at[d] * columns + column];
    for (const { table, places } of level.varying) sum += table.values[placeOf(table, at, d + 1) + places[column]];
  });
  return sum;
}

function addLevel(level: Level, d: number, at: readonly number[], previous: Float64Array, sums: Float64Array): void {
  const flat = flatSum(level, at, d + 1);
  const { merged } = level;
  const columns = sums.length;
  if (merged) for (let c = 0, m = at[d] * columns; c < columns; c++) sums[c] = previous[c] + flat + merged[m + c];
  else for (let c = 0; c < columns; c++) sums[c] = previous[c] + flat;
  for (const { table, places } of level.varying) {
    const { values } = table;
    const start = placeOf(table, at, d + 1);
    for (let c = 0; c < columns; c++) sums[c] += values[start + places[c]];
  }
}

function scanLines(shape: Shape, levels: Level[], unscale: Unscaling, [first, end]: number[], visitor: Visitor): void {
  const columns = shape.strides[levels.length - 1];
  const partial = Array.from({ length: levels.length + 1 }, () => new Float64Array(columns));
  const at = shape.sizes.map(() => 0);

  const descend = (d: number, start: number): void => {
    const stride = shape.strides[d];
    const sums = partial[d + 1];
    for (at[d] = Math.max(0, Math.floor((first - start) / stride)); at[d] < shape.sizes[d]; at[d]++) {
      const cell = start + at[d] * stride;
      if (cell >= end) return;
      if (!visitor.wants(cell, stride)) continue;
      addLevel(levels[d], d, at, partial[d], sums);
      if (d + 1 < levels.length) {
        descend(d + 1, cell);
        continue;
      }
      unscale(sums);
      const from = Math.max(cell, first);
      visitor.run(from, sums.subarray(from - cell, end - cell));
    }
  };
  descend(0, 0);
}
