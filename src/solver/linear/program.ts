/** The equations of condition over a set of cells, as a linear program whose coefficients are all 0 or 1. */
import type { Model } from "../../problem/model.ts";
import { membersOf } from "../../problem/shape.ts";
import type { SideIndex } from "../../problem/sides.ts";
import { type CellSet, costOf, type Scale } from "../scan/queries.ts";

/**
 * Minimise the sum of cost * count, with 0 <= count <= `range` for each column and, for each row, the counts of its
 * columns totalling from `lower` to `upper`. All limits are finite whole numbers.
 */
export interface Program {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A lasting name for each row and column, so that a basis can be carried from one program to the next. */
  readonly rowKeys: Int32Array;
  readonly columnKeys: Float64Array;
  readonly costs: Float64Array;
  readonly ranges: Float64Array;
  /** `width` rows a column, padded with the number of rows, which stands for no row. */
  readonly rows: Int32Array;
  readonly width: number;
}

/** The limits of every row of a model, or of what is left of it once some groups are settled. */
export interface RowLimits {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface ProgramSource {
  readonly model: Model;
  readonly sideIndex: SideIndex;
  readonly scale: Scale;
}

/** Rows are keyed by their number in the model and columns by their cell. Rows that cannot bind are left out. */
export function programOf({ model, sideIndex, scale }: ProgramSource, set: CellSet, limits: RowLimits): Program {
  const { shape, maxPerCell } = model;
  const k = shape.sizes.length;
  const count = set.cells.length;
  const members = membersOf(shape, set.cells);
  const sides = model.sides.length > 0 ? Array.from(set.cells, (cell) => sideIndex.matching(cell)) : [];
  const width = k + sides.reduce((most, matching) => Math.max(most, matching.length), 0);
  const none = limits.upper.length;

  const rows = width === k ? members : new Int32Array(count * width).fill(none);
  sides.forEach((matching, j) => {
    rows.set(members.subarray(j * k, (j + 1) * k), j * width);
    for (const [i, s] of matching.entries()) rows[j * width + k + i] = shape.memberCount + s;
  });

  const costs = new Float64Array(count);
  const ranges = new Float64Array(count);
  const used = new Uint8Array(none + 1);
  for (let j = 0; j < count; j++) {
    let range = maxPerCell ?? Infinity;
    for (let i = j * width; i < (j + 1) * width && rows[i] !== none; i++) {
      range = Math.min(range, limits.upper[rows[i]]);
      used[rows[i]] = 1;
    }
    costs[j] = costOf(scale, set.scores[j]);
    ranges[j] = range;
  }

  const keys: number[] = [];
  const renumbered = new Int32Array(none + 1);
  for (let row = 0; row < none; row++) if (used[row] || limits.lower[row] > 0) renumbered[row] = keys.push(row) - 1;
  renumbered[none] = keys.length;
  if (keys.length < none) for (let i = 0; i < rows.length; i++) rows[i] = renumbered[rows[i]];
  const rowKeys = Int32Array.from(keys);
  const [lower, upper] = [atRows(rowKeys, limits.lower), atRows(rowKeys, limits.upper)];
  return { lower, upper, rowKeys, columnKeys: set.cells, costs, ranges, rows, width };
}

/** Picks a program's rows out of one value per row of the model. */
export function atRows(rowKeys: Int32Array, values: Float64Array): Float64Array {
  const picked = new Float64Array(rowKeys.length);
  for (let row = 0; row < picked.length; row++) picked[row] = values[rowKeys[row]];
  return picked;
}

/** Spreads one value per row of a program over the model's rows; the others get zero. */
export function toModelRows(program: Program, values: Float64Array, modelRows: number): Float64Array {
  const spread = new Float64Array(modelRows);
  for (let row = 0; row < program.rowKeys.length; row++) spread[program.rowKeys[row]] = values[row];
  return spread;
}

/** The sum of `values` over a column's rows. `values` has a zero after its last row. */
export function sumOverRows({ rows, width }: Program, column: number, values: Float64Array): number {
  let sum = 0;
  for (let i = column * width, end = i + width; i < end; i++) sum += values[rows[i]];
  return sum;
}
