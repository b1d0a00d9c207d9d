/** A k-d tree over a list of points (Bentley, 1975). */
import type { Span } from "../../problem/terms.ts";

export const LEAF_POINTS = 4;

/** Node 1 is the root, and node v has the children 2v and 2v + 1, which halve its run of `order`. */
export interface Tree {
  readonly axes: number;
  /** By point, in the given order. A point on the sphere has three coordinates. */
  readonly points: Float64Array;
  readonly order: Int32Array;
  /** By node and axis. */
  readonly low: Float64Array;
  readonly high: Float64Array;
}

const trees = new WeakMap<Float64Array, Tree>();

function onSphere(degrees: Float64Array): Float64Array {
  const points = new Float64Array(1.5 * degrees.length);
  for (let i = 0; 2 * i < degrees.length; i++) {
    const [latitude, longitude] = [(degrees[2 * i] * Math.PI) / 180, (degrees[2 * i + 1] * Math.PI) / 180];
    points.set(
      [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)],
      3 * i,
    );
  }
  return points;
}

export function treeOf(span: Span, end: number): Tree {
  const given = span.points[end];
  const known = trees.get(given);
  if (known) return known;
  const [axes, points] = span.distance === "haversine" ? [3, onSphere(given)] : [span.axes, given];
  const order = Int32Array.from({ length: points.length / axes }, (_, i) => i);
  const nodes = 2 ** Math.ceil(Math.log2(order.length / LEAF_POINTS + 1) + 1);
  const [low, high] = [new Float64Array(nodes * axes).fill(Infinity), new Float64Array(nodes * axes).fill(-Infinity)];
  const build = (node: number, from: number, to: number): void => {
    let widest = 0;
    for (let axis = 0, at = node * axes; axis < axes; axis++, at++) {
      for (let i = from; i < to; i++) {
        low[at] = Math.min(low[at], points[order[i] * axes + axis]);
        high[at] = Math.max(high[at], points[order[i] * axes + axis]);
      }
      if (high[at] - low[at] > high[node * axes + widest] - low[node * axes + widest]) widest = axis;
    }
    if (to - from <= LEAF_POINTS) return;
    order.subarray(from, to).sort((a, b) => points[a * axes + widest] - points[b * axes + widest] || a - b);
    build(2 * node, from, (from + to) >> 1);
    build(2 * node + 1, (from + to) >> 1, to);
  };
  build(1, 0, order.length);
  const tree = { axes, points, order, low, high };
  trees.set(given, tree);
  return tree;
}

/** The points of each leaf. */
export function leavesOf(
  { order }: Pick<Tree, "order">,
  from: number = 0,
  to: number = order.length,
  leaves: Int32Array[] = [],
): Int32Array[] {
  if (to - from <= LEAF_POINTS) leaves.push(order.subarray(from, to));
  else
    for (const [first, end] of [
      [from, (from + to) >> 1],
      [(from + to) >> 1, to],
    ])
      leavesOf({ order }, first, end, leaves);
  return leaves;
}
