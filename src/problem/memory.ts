/** What a solve holds, in bytes. Memory is the one limit on the members and conditions of a proof. */
import type { Model } from "./model.ts";

/** The model, the constants, a sparse basis and a search's copies of them. */
export const MEMBER_BYTES = 400;
/** A side also has its pattern and its name. */
export const SIDE_BYTES = 600;
/** A cell that a proof holds: so much, and so much more for each row that counts it. */
const CELL_BYTES = { each: 100, perRow: 24 };
/** However many the rows, a proof may hold this many cells. */
const FEWEST_HELD = 128_000;

export function rowBytes(members: number, sides: number): number {
  return MEMBER_BYTES * members + SIDE_BYTES * sides;
}

/** The most cells that a proof may hold at once, when each is counted by `width` rows. */
export function cellCapacity({ shape, sides, maxBytes }: Model, width: number): number {
  const left = maxBytes - rowBytes(shape.memberCount, sides.length);
  return Math.max(FEWEST_HELD, Math.floor(left / (CELL_BYTES.each + CELL_BYTES.perRow * width)));
}
