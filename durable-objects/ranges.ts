/** The cells that have been received, as ascending ranges that neither overlap nor touch. */
import type { CellRange } from "../src/jobs/schema.ts";

export const endOf = ({ offset, count }: CellRange): number => offset + count;

export function addRange(ranges: readonly CellRange[], added: CellRange): CellRange[] {
  const before = ranges.filter((range) => endOf(range) < added.offset);
  const after = ranges.filter((range) => range.offset > endOf(added));
  const joined = ranges.slice(before.length, ranges.length - after.length);
  const offset = Math.min(added.offset, (joined[0] ?? added).offset);
  const end = Math.max(endOf(added), endOf(joined.at(-1) ?? added));
  return [...before, { offset, count: end - offset }, ...after];
}

export function gapsIn(ranges: readonly CellRange[], cellCount: number): CellRange[] {
  const starts = [0, ...ranges.map(endOf)];
  const ends = [...ranges.map(({ offset }) => offset), cellCount];
  return starts.map((offset, i) => ({ offset, count: ends[i] - offset })).filter(({ count }) => count > 0);
}
