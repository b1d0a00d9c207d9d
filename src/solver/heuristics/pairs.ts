/**
 * Many scores are sums over the pairs in a group: affinities, distances. Then the cells that differ from one allowed
 * cell in at most two members determine them all, wherever the scores are kept and in whatever form they were given.
 * The result only guides a heuristic, so it need only be close.
 */
import { cellAt, membersOf, type Shape, subscriptsOf } from "../../problem/shape.ts";
import { nextIndex } from "../random.ts";
import type { Run, Step } from "../run.ts";
import { costOf, MAX_CELLS_PER_QUERY } from "../scan/queries.ts";

const SAMPLES = 200;
const MAX_MEMBERS = 1000;
/** Relative to the variance of the sampled costs: the most that the pairs may leave unexplained. */
const MAX_UNEXPLAINED = 0.02;

function* pairsOf({ sizes }: Shape): Generator<[number, number]> {
  for (let b = 1; b < sizes.length; b++) for (let a = 0; a < b; a++) yield [a, b];
}

/** The cells that `fitPairs` looks up; Infinity when they are too many. */
export function probeCount(shape: Shape): number {
  const count = [...pairsOf(shape)].reduce((sum, [a, b]) => sum + shape.sizes[a] * shape.sizes[b], SAMPLES);
  return count <= MAX_CELLS_PER_QUERY && shape.memberCount <= MAX_MEMBERS ? count : Infinity;
}

/**
 * A symmetric table, by member and member, whose sum over a group's pairs is its cost less a constant. A forbidden pair
 * is infinite. Null when the costs are not of that kind.
 */
export function* fitPairs(run: Run, baseCell: number): Step<Float64Array | null> {
  const { shape } = run.model;
  const { sizes, strides, starts, memberCount } = shape;
  const base = subscriptsOf(shape, baseCell);
  const cells = new Float64Array(probeCount(shape));
  let next = 0;
  for (const [a, b] of pairsOf(shape)) {
    const corner = baseCell - base[a] * strides[a] - base[b] * strides[b];
    for (let i = 0; i < sizes[a]; i++) {
      for (let j = 0; j < sizes[b]; j++) cells[next++] = corner + i * strides[a] + j * strides[b];
    }
  }
  const anyCell = (): number =>
    cellAt(
      shape,
      sizes.map((size) => nextIndex(run.state.random, size)),
    );
  while (next < cells.length) cells[next++] = anyCell();
  const costs = (yield* run.lookup(cells)).map((score) => costOf(run.scale, score));

  // A member's own part shows in each of its k - 1 pairs, so each gives up all but a share of it.
  const excess = (sizes.length - 2) / (sizes.length - 1);
  const table = new Float64Array(memberCount * memberCount);
  next = 0;
  for (const [a, b] of pairsOf(shape)) {
    const plane = costs.subarray(next, next + sizes[a] * sizes[b]);
    const origin = plane[base[a] * sizes[b] + base[b]];
    next += plane.length;
    for (let i = 0; i < sizes[a]; i++) {
      for (let j = 0; j < sizes[b]; j++) {
        const own = plane[i * sizes[b] + base[b]] + plane[base[a] * sizes[b] + j] - 2 * origin;
        const cost = plane[i * sizes[b] + j] - origin - excess * own;
        // A member that cannot join the base cell has shown nothing of itself.
        const entry = Number.isNaN(own) ? 0 : Number.isNaN(cost) ? Infinity : cost;
        table[(starts[a] + i) * memberCount + starts[b] + j] = entry;
        table[(starts[b] + j) * memberCount + starts[a] + i] = entry;
      }
    }
  }
  run.budget.spend(20 * cells.length + table.length);
  return explains(shape, table, cells.subarray(next), costs.subarray(next)) ? table : null;
}

function explains(shape: Shape, table: Float64Array, cells: Float64Array, costs: Float64Array): boolean {
  const k = shape.sizes.length;
  const members = membersOf(shape, cells);
  const errors = costs.map((cost, j) => {
    let error = cost;
    for (const [a, b] of pairsOf(shape)) error -= table[members[j * k + a] * shape.memberCount + members[j * k + b]];
    return error;
  });
  return variance(errors) < MAX_UNEXPLAINED * variance(costs);
}

/** Of the finite values; NaN for none. */
export function variance(values: Float64Array): number {
  const finite = values.filter(Number.isFinite);
  const mean = finite.reduce((a, b) => a + b, 0) / finite.length;
  return finite.reduce((sum, value) => sum + (value - mean) ** 2, 0) / finite.length;
}
