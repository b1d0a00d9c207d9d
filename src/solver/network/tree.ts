/** The spanning tree of a network, for the simplex method. `simplex.ts` says what it is for. */
import { type Network, NONE } from "./network.ts";

/** Arrays by node have one more entry, that of an artificial root. */
export interface Tree {
  readonly parent: Int32Array;
  /** By node, of the arc to its parent: its number (NONE under the root), 1 if it points up, and its flow. */
  readonly link: Int32Array;
  readonly upward: Uint8Array;
  readonly flow: Float64Array;
  /** The tree in depth-first order, as a ring; and each subtree's size and last node in that order. */
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly size: Int32Array;
  readonly last: Int32Array;
  readonly potential: Float64Array;
  /** By node: its potential while it hangs from the root, before the penalty on unmet demand. */
  readonly estimate: Float64Array;
}

/** The arcs that are neither empty nor full. */
type Inner = Pick<Network, "tail" | "head" | "flow"> & { readonly arcs: readonly number[] };

const NO_ARCS: Inner = { tail: new Int32Array(), head: new Int32Array(), flow: new Float64Array(), arcs: [] };

/**
 * The tree that has the inner arcs, and in which the root takes every excess and meets every deficit. Null if they close a
 * cycle, or join two nodes that are out of balance.
 */
export function treeOf(excess: Float64Array, estimate: Float64Array, inner: Inner = NO_ARCS): Tree | null {
  const root = excess.length;
  const [parent, link, next, previous, size, last] = [NONE, NONE, 0, 0, 1, 0].map((n) =>
    new Int32Array(root + 1).fill(n),
  );
  const [upward, flow] = [new Uint8Array(root + 1), new Float64Array(root + 1)];
  const [lastEnd, endBefore] = [new Int32Array(root).fill(NONE), new Int32Array(2 * inner.arcs.length)];
  const nodeAt = (end: number): number => (end % 2 === 0 ? inner.tail : inner.head)[inner.arcs[end >> 1]];
  for (let end = 0; end < endBefore.length; end++) {
    endBefore[end] = lastEnd[nodeAt(end)];
    lastEnd[nodeAt(end)] = end;
  }

  let latest = root;
  const stack: number[] = [];
  for (let turn = 0; turn < 2 * root; turn++) {
    const top = turn % root;
    if (parent[top] !== NONE || (turn < root && excess[top] === 0)) continue;
    [parent[top], upward[top], flow[top]] = [root, Number(excess[top] >= 0), Math.abs(excess[top])];
    for (let node: number | undefined = top; node !== undefined; node = stack.pop()) {
      next[latest] = node;
      previous[node] = latest;
      latest = node;
      for (let end = lastEnd[node]; end !== NONE; end = endBefore[end]) {
        const [arc, child] = [inner.arcs[end >> 1], nodeAt(end ^ 1)];
        if (arc === link[node]) continue;
        if (parent[child] !== NONE || excess[child] !== 0) return null;
        [parent[child], link[child], upward[child], flow[child]] = [node, arc, end % 2, inner.flow[arc]];
        stack.push(child);
      }
    }
  }
  [next[latest], previous[root], last[root]] = [root, latest, latest];
  for (let node = latest; node !== root; node = previous[node]) {
    if (size[node] === 1) last[node] = node;
    if (size[parent[node]] === 1) last[parent[node]] = last[node];
    size[parent[node]] += size[node];
  }
  return { parent, link, upward, flow, next, previous, size, last, potential: new Float64Array(root + 1), estimate };
}

/** True once no flow passes through the root. */
export function isFeasible({ link, flow }: Tree): boolean {
  return link.every((arc, node) => arc !== NONE || flow[node] === 0);
}
