/** Small operations on sets of cells and groups. None changes its arguments. */
import { lowerBound } from "../../problem/shape.ts";
import { pickFrom } from "../linear/program.ts";
import type { Groups } from "../state/state.ts";
import type { CellSet } from "./queries.ts";

export function concat(a: Float64Array, b: ArrayLike<number>): Float64Array {
  const joined = new Float64Array(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
}

export function positionsWhere(length: number, test: (position: number) => boolean): number[] {
  const positions: number[] = [];
  for (let position = 0; position < length; position++) if (test(position)) positions.push(position);
  return positions;
}

export function subset(set: CellSet, positions: ArrayLike<number>): CellSet {
  return { cells: pickFrom(set.cells, positions), scores: pickFrom(set.scores, positions) };
}

export function filterCells(set: CellSet, test: (position: number) => boolean): CellSet {
  return subset(set, positionsWhere(set.cells.length, test));
}

export function ascending(set: CellSet): CellSet {
  const { cells } = set;
  let j = 1;
  while (j < cells.length && cells[j - 1] < cells[j]) j++;
  return j >= cells.length
    ? set
    : subset(
        set,
        [...cells.keys()].sort((a, b) => cells[a] - cells[b]),
      );
}

/** For sets with no cell in common. */
export function joinCells(a: CellSet, b: CellSet): CellSet {
  return { cells: concat(a.cells, b.cells), scores: concat(a.scores, b.scores) };
}

/** `a`, then the cells of `b` that it lacks. */
export function unionCells(a: CellSet, b: CellSet): CellSet {
  const known = new Set(a.cells);
  return joinCells(
    a,
    filterCells(b, (j) => !known.has(b.cells[j])),
  );
}

/** The cells of `set` with a positive count. */
export function groupsOf(set: CellSet, counts: Float64Array): Groups {
  const positions = positionsWhere(counts.length, (j) => counts[j] > 0);
  return { ...subset(set, positions), counts: pickFrom(counts, positions) };
}

/** Adds the counts of equal cells; the result ascends. */
export function mergeGroups(...parts: Groups[]): Groups {
  const all = parts.reduce((a, b) => ({ ...joinCells(a, b), counts: concat(a.counts, b.counts) }));
  if (all.counts.every((count, j) => count > 0 && (j === 0 || all.cells[j - 1] < all.cells[j]))) return all;
  const cells = all.cells.slice().sort();
  const [scores, counts] = [new Float64Array(cells.length), new Float64Array(cells.length)];
  for (let j = 0; j < cells.length; j++) {
    const first = lowerBound(cells, all.cells[j]);
    scores[first] = all.scores[j];
    counts[first] += all.counts[j];
  }
  const merged = { cells, scores, counts };
  return counts.every((count) => count > 0) ? merged : groupsOf(merged, counts);
}

/** The cells of `groups` must ascend. */
export function countOn(groups: Groups, cell: number): number {
  const g = lowerBound(groups.cells, cell);
  return groups.cells[g] === cell ? groups.counts[g] : 0;
}

export function unitsOf(groups: Groups | undefined): number {
  return groups?.counts.reduce((sum, count) => sum + count, 0) ?? 0;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}
