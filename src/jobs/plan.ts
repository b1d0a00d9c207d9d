/**
 * How a job's cells are shared among its slices. A slice owns a range of cell numbers: some members of the first
 * dimension, or a part of one member's layer. That suits every shape, 2^20 as much as 10,000 x 10,000.
 */
import { InputError } from "../problem/errors.ts";
import type { Scores } from "../problem/scores.ts";
import { lowerBound, type Shape } from "../problem/shape.ts";
import { JOB_LIMITS } from "./limits.ts";
import { NUMBERS_PER_LISTED_CELL } from "./listed.ts";

/** The first cell of each slice, then the number of cells. */
export type Plan = readonly number[];

/** Each is some tens of milliseconds a pass. Smaller slices would run further apart, and send more to be merged. */
const CELLS_PER_SLICE = { dense: 2 ** 23, terms: 2 ** 25, cells: 2 ** 18 };
/** This keeps a slice within a fifth of an object's 10 GB, and its pass within seconds. */
const MAX_CELLS_PER_SLICE = 2 ** 28;

/**
 * A slice stores uploaded scores in blocks of this many. That is at most 128 KB: small enough that a lookup, or a pass
 * over a few open members, reads little that it does not need.
 */
export const BLOCK_CELLS = 2 ** 14;

/** The cells that a pass visits, unless it visits all. With three lists or more it may work out those that `otherwise` scores. */
export function listedOf({ sizes, cellCount }: Shape, scores: Scores | null): Float64Array | null {
  return scores?.kind === "cells" && !(scores.otherwise && sizes.length > 2 && cellCount <= JOB_LIMITS.maxCells)
    ? scores.cells
    : null;
}

/** Without `scores`, they are to be uploaded. */
export function planSlices(shape: Shape, scores: Scores | null, asked?: number): Plan {
  const { cellCount } = shape;
  const listed = listedOf(shape, scores);
  const held = listed?.length ?? cellCount;
  const cuts = cutsOf(
    held,
    {
      usual: CELLS_PER_SLICE[listed ? "cells" : (scores?.kind ?? "dense") === "dense" ? "dense" : "terms"],
      most: MAX_CELLS_PER_SLICE,
    },
    asked,
  );
  return [0, ...cuts.map((cut) => listed?.[cut] ?? cut), cellCount];
}

/** For the upload of listed cells. A slice holds its own in memory for a pass, so none takes more than the usual. */
export function planPairs(listed: number, asked?: number): Plan {
  const cuts = cutsOf(listed, { usual: CELLS_PER_SLICE.cells, most: CELLS_PER_SLICE.cells }, asked);
  return [0, ...cuts, listed].map((position) => NUMBERS_PER_LISTED_CELL * position);
}

/** Where each slice but the first begins, among so many cells. */
function cutsOf(held: number, perSlice: { usual: number; most: number }, asked?: number): number[] {
  const { maxSlices } = JOB_LIMITS;
  const fewest = Math.ceil(held / perSlice.most);
  if (asked !== undefined && (asked < fewest || asked > maxSlices)) {
    const cause = `${held} cells take from ${Math.max(1, fewest)} to ${maxSlices} slices; choose among these, or leave it out`;
    throw new InputError("invalid_field", "options.slices", cause);
  }
  const slices = Math.max(1, Math.min(asked ?? Math.ceil(held / perSlice.usual), maxSlices, held));
  return Array.from({ length: slices - 1 }, (_, slice) => Math.floor(((slice + 1) * held) / slices));
}

export const sliceCount = (plan: Plan): number => plan.length - 1;

export function sliceOf(plan: Plan, cell: number): number {
  return lowerBound(plan, cell + 1) - 1;
}

/** Where the cells of a slice lie in an ascending list, as arguments for `slice`. */
export function spanOf(plan: Plan, slice: number, cells: Float64Array): [from: number, to: number] {
  return [lowerBound(cells, plan[slice]), lowerBound(cells, plan[slice + 1])];
}
