/** One score for all the cells that a problem does not list. */
import { numbered } from "./cells.ts";
import { InputError } from "./errors.ts";
import type { Roster } from "./roster.ts";
import type { ListedScores } from "./scores.ts";
import { cellAt, MAX_GRID_CELLS, shapeOf, UNLISTED } from "./shape.ts";

/** A cell that is written out takes this much, and four more for each dimension, twice over while it is sorted. */
const CELL_BYTES = 40;

/**
 * On a grid the unlisted cells have numbers already, and nothing is written. Beside cells with nobody they go by rank, and
 * so must be listed; that changes how `roster` numbers its cells.
 */
export function withOtherwise(listed: ListedScores, score: number, roster: Roster, maxBytes: number): ListedScores {
  const { sizes, ranked } = roster.shape;
  const { cellCount, strides } = shapeOf(sizes);
  if (cellCount === 0) return listed;
  if (!ranked) return { ...listed, otherwise: { score, first: 0, end: cellCount } };
  const k = sizes.length;
  const most = Math.floor(maxBytes / (CELL_BYTES + 8 * k));
  if (cellCount > most) {
    const cause =
      cellCount > MAX_GRID_CELLS
        ? `${sizes.join(" x ")} cells are too many to number; list the allowed ones`
        : `beside cells with nobody it covers at most ${most} cells, not ${cellCount}; use unassignedScore for those`;
    throw new InputError("too_large", "otherwise", cause);
  }

  let count = listed.values.length;
  const [at, values] = [sizes.map(() => new Int32Array(count + cellCount)), new Float64Array(count + cellCount)];
  values.fill(score).set(listed.values);
  for (let i = 0; i < ranked.tuples.length; i++) at[i % k][Math.floor(i / k)] = ranked.tuples[i];
  const tuple = new Int32Array(k);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let d = 0; d < k; d++) at[d][count] = tuple[d] = Math.floor(cell / strides[d]) % sizes[d];
    if (cellAt(roster.shape, tuple) === UNLISTED) count++;
  }
  const all = { at: at.map((column) => column.subarray(0, count)), values: values.subarray(0, count) };
  const [shape, scores] = numbered(all, sizes, "cells");
  roster.shape = shape;
  return scores;
}
