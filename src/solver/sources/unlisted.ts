/**
 * Passes over two dimensions whose unlisted cells all have one score, in time that grows with the members and the list.
 *
 * Those cells differ only by their members' constants. So with each dimension's members in order of constant, the best
 * unlisted cells of a member lie at the head of the other's order, and the best of all come by merging the rows.
 */
import type { Model } from "../../problem/model.ts";
import { includes, type Shape } from "../../problem/shape.ts";
import { Heap } from "../heap.ts";
import { CLOSED, type SiftQuery } from "./queries.ts";
import type { SparseScores } from "./stores.ts";

export function canSkipUnlisted({ shape, weights }: Model): boolean {
  return shape.sizes.length === 2 && weights.length === 0;
}

/** By member: the weight of its unlisted cells. */
export function unlistedMasses(
  { sizes }: Shape,
  { cells, otherwise }: SparseScores,
  weights: Float64Array,
): Float64Array {
  const [rows, columns] = sizes;
  const masses = new Float64Array(rows + columns);
  const [before, steps] = [new Float64Array(columns + 1), new Float64Array(columns + 1)];
  for (let j = 0; j < columns; j++) before[j + 1] = before[j] + weights[rows + j];
  for (let i = Math.floor(otherwise.first / columns); i * columns < otherwise.end; i++) {
    const [from, to] = [Math.max(0, otherwise.first - i * columns), Math.min(columns, otherwise.end - i * columns)];
    masses[i] = weights[i] * (before[to] - before[from]);
    steps[from] += weights[i];
    steps[to] -= weights[i];
  }
  for (let j = 0, covering = 0; j < columns; j++) {
    covering += steps[j];
    masses[rows + j] = weights[rows + j] * covering;
  }
  for (let c = 0; c < cells.length; c++) {
    const i = Math.floor(cells[c] / columns);
    const j = rows + cells[c] - i * columns;
    masses[i] -= weights[i] * weights[j];
    masses[j] -= weights[i] * weights[j];
  }
  return masses.map((mass) => Math.max(0, mass));
}

/** The open members of a dimension by index, the highest constant first. */
interface Ranking {
  readonly order: Int32Array;
  readonly constants: Float64Array;
  /** How many share the highest. */
  readonly tied: number;
}

/**
 * Unlisted cells, ascending, among which are the best of each member, or the best so many of all. A member's further cells
 * are with the members of its own rank: if all took the same few partners, they could not be used together.
 */
export function unlistedCandidates(model: Model, sparse: SparseScores, query: SiftQuery): Float64Array {
  const [rows, columns] = model.shape.sizes;
  const { first, end } = sparse.otherwise;
  const { constants, singled } = foldSides(model, query.constants);
  const isUnlisted = (cell: number): boolean => cell >= first && cell < end && !includes(sparse.cells, cell);
  const passed = new Set([...singled, ...(query.skip ?? [])]);
  const isPlain = (cell: number): boolean => isUnlisted(cell) && !passed.has(cell);
  const rankings = [
    rank(constants.subarray(0, rows), Math.floor(first / columns), Math.ceil(end / columns)),
    rank(constants.subarray(rows), 0, columns),
  ];
  const found = singled.filter(isUnlisted);
  const { keep } = query;
  if ("overall" in keep) mergeRows(rankings, columns, keep.overall, isPlain, found);
  else {
    keep.perMember.forEach((quota, d) => {
      const [own, other] = [rankings[d].order, rankings[1 - d]];
      const [ownStride, stride] = d === 0 ? [columns, 1] : [1, columns];
      const count = other.order.length;
      for (let place = 0; quota > 0 && place < own.length; place++) {
        const base = own[place] * ownStride;
        for (let step = 0; step < count; step++) {
          const cell = base + other.order[step < other.tied ? (place + step) % other.tied : step] * stride;
          if (isPlain(cell) && found.push(cell)) break;
        }
        for (let step = 0; step < Math.min(quota - 1, count); step++) {
          const cell = base + other.order[(place + step) % count] * stride;
          if (isPlain(cell)) found.push(cell);
        }
      }
    });
  }
  const cells = Float64Array.from(found).sort();
  return cells.filter((cell, j) => j === 0 || cells[j - 1] !== cell);
}

/** A side over one member adds to its constant. Those over given cells single them out. */
function foldSides({ shape, sides }: Model, given: Float64Array): { constants: Float64Array; singled: number[] } {
  const [rows, columns] = shape.sizes;
  const constants = given.slice(0, shape.memberCount);
  const singled: number[] = [];
  sides.forEach((side, s) => {
    const multiplier = given[shape.memberCount + s];
    if (multiplier === 0) return;
    if ("cells" in side) {
      for (const cell of side.cells) singled.push(cell);
      return;
    }
    const [i, j] = side.pattern;
    if (i >= 0 && j >= 0) singled.push(i * columns + j);
    else if (i >= 0 || j >= 0) constants[i >= 0 ? i : rows + j] += multiplier;
  });
  return { constants, singled };
}

function rank(constants: Float64Array, from: number, to: number): Ranking {
  const order = Int32Array.from({ length: to - from }, (_, i) => from + i)
    .filter((index) => constants[index] !== CLOSED)
    .sort((a, b) => constants[b] - constants[a] || a - b);
  let tied = 0;
  while (tied < order.length && constants[order[tied]] === constants[order[0]]) tied++;
  return { order, constants, tied };
}

function mergeRows(
  [rows, columns]: readonly Ranking[],
  stride: number,
  count: number,
  isPlain: (cell: number) => boolean,
  found: number[],
): void {
  const [heap, steps] = [new Heap(), new Int32Array(rows.order.length)];
  const columnOf = (place: number): number =>
    columns.order[steps[place] < columns.tied ? (place + steps[place]) % columns.tied : steps[place]];
  const enter = (place: number): void => {
    if (steps[place] >= columns.order.length) return;
    heap.push(-(rows.constants[rows.order[place]] + columns.constants[columnOf(place)]), place);
  };
  for (let place = 0; place < steps.length; place++) enter(place);
  for (const enough = found.length + count; found.length < enough && heap.size > 0; ) {
    const place = heap.pop();
    const cell = rows.order[place] * stride + columnOf(place);
    if (isPlain(cell)) found.push(cell);
    steps[place]++;
    enter(place);
  }
}
