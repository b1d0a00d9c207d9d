/**
 * Listed cells that are uploaded in parts. They travel and are stored as scores are, two numbers to a cell: its number
 * on the grid, then its score. The numbers ascend, so that each slice's stretch of the list is also a range of cells.
 */
import { InputError } from "../problem/errors.ts";
import type { ScoreArray } from "../problem/scores.ts";

export const NUMBERS_PER_LISTED_CELL = 2;

/** The first and last cell of a stretch of the list. */
export interface Stretch {
  readonly firstCell: number;
  readonly lastCell: number;
}

/** `position` is that in the whole list. */
export function checkAscent(cell: number, before: number, position: number): void {
  if (cell > before) return;
  const field = `listed cell ${position}`;
  if (cell === before) throw new InputError("duplicate", field, `cell ${cell} is listed twice; keep one`);
  throw new InputError("conflict", field, `cell ${cell} comes after cell ${before}; list them in ascending order`);
}

/** `first` is the position of the first pair, and `before` the cell that precedes it, or -1. Returns the last cell. */
export function checkPairs(pairs: ScoreArray, first: number, before: number, gridCells: number): number {
  let last = before;
  for (let i = 0, position = first; i < pairs.length; i += NUMBERS_PER_LISTED_CELL, position++) {
    const cell = pairs[i];
    if (!(Number.isInteger(cell) && cell >= 0 && cell < gridCells)) {
      const cause = `expected a cell's number from 0 to ${gridCells - 1}, then its score, but found ${cell}; check type`;
      throw new InputError("unknown_member", `listed cell ${position}`, cause);
    }
    checkAscent(cell, last, position);
    last = cell;
  }
  return last;
}
