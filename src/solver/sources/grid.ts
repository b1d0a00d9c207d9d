import type { Shape } from "../../problem/shape.ts";

const MAX_MERGED_COLUMNS = 2048;
const MIN_LINES = 16;

/**
 * Scans see the supermatrix as lines and columns. This is the first dimension that belongs to the columns: as many as
 * keep the column tables in cache, and few enough that setting them up costs little beside the scan.
 */
export function firstTrailing({ sizes, strides, cellCount, ranked }: Shape): number {
  let first = sizes.length - 1;
  if (ranked) return first;
  while (first > 1 && strides[first - 2] <= Math.min(MAX_MERGED_COLUMNS, cellCount / MIN_LINES)) first--;
  return first;
}
