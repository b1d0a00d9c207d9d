/** A flow network with its spanning tree. `simplex.ts` says what the tree is for. */

export interface Arcs {
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly cost: Float64Array;
  readonly capacity: Float64Array;
}

/** Plain data, so that it can be checkpointed. Arrays by node have one more entry, the root's. */
export interface Network {
  arcs: Arcs;
  /** By arc: 1 when empty, -1 when full, 0 in the tree. */
  state: Int8Array;
  readonly parent: Int32Array;
  /** By node, of the arc to its parent: its number (ARTIFICIAL under the root), 1 if it points up, and its flow. */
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
  cursor: number;
  pivots: number;
}

export const ARTIFICIAL = -1;

/** A network with no arcs yet, in which the root takes every supply and meets every demand (a negative supply). */
export function emptyNetwork(supply: Float64Array, estimate: Float64Array): Network {
  const root = supply.length;
  const nodes = (): Int32Array => new Int32Array(root + 1);
  const network: Network = {
    arcs: { tail: new Int32Array(), head: new Int32Array(), cost: new Float64Array(), capacity: new Float64Array() },
    state: new Int8Array(),
    parent: nodes().fill(root),
    link: nodes().fill(ARTIFICIAL),
    upward: new Uint8Array(root + 1),
    flow: new Float64Array(root + 1),
    next: nodes(),
    previous: nodes(),
    size: nodes().fill(1),
    last: nodes(),
    potential: new Float64Array(root + 1),
    estimate,
    cursor: 0,
    pivots: 0,
  };
  for (let node = 0; node <= root; node++) {
    network.upward[node] = supply[node] < 0 ? 0 : 1;
    network.flow[node] = node < root ? Math.abs(supply[node]) : 0;
    network.last[node] = node;
    chain(network, node, node < root ? node + 1 : 0);
  }
  network.parent[root] = -1;
  network.size[root] = root + 1;
  network.last[root] = root - 1;
  return network;
}

export function addArcs(network: Network, added: Arcs): void {
  const { tail, head, cost, capacity } = network.arcs;
  const length = tail.length + added.tail.length;
  const join = <T extends Int32Array | Float64Array>(joined: T, old: T, more: T): T => {
    joined.set(old);
    joined.set(more, old.length);
    return joined;
  };
  network.arcs = {
    tail: join<Int32Array>(new Int32Array(length), tail, added.tail),
    head: join<Int32Array>(new Int32Array(length), head, added.head),
    cost: join<Float64Array>(new Float64Array(length), cost, added.cost),
    capacity: join<Float64Array>(new Float64Array(length), capacity, added.capacity),
  };
  const state = new Int8Array(length).fill(1);
  state.set(network.state);
  network.state = state;
  network.cursor = tail.length;
}

export function arcFlows({ arcs, state, link, flow }: Network): Float64Array {
  const flows = new Float64Array(state.length);
  for (let arc = 0; arc < state.length; arc++) if (state[arc] < 0) flows[arc] = arcs.capacity[arc];
  for (let node = 0; node < link.length; node++) if (link[node] !== ARTIFICIAL) flows[link[node]] = flow[node];
  return flows;
}

/** True once no flow passes through the root. */
export function isFeasible({ link, flow }: Network): boolean {
  return link.every((arc, node) => arc !== ARTIFICIAL || flow[node] === 0);
}

function chain({ next, previous }: Network, first: number, second: number): void {
  next[first] = second;
  previous[second] = first;
}

/** Keeps the arcs that pass `stays`, in their order. Every arc in the tree or full must. */
export function dropArcs(network: Network, stays: (arc: number) => boolean): void {
  const { arcs, state, link } = network;
  const kept = Uint8Array.from(state, (_, arc) => Number(stays(arc)));
  const isKept = (_: number, arc: number): boolean => kept[arc] === 1;
  let count = 0;
  const renumbered = Int32Array.from(kept, (keep) => (keep ? count++ : -1));
  for (let node = 0; node < link.length; node++) if (link[node] !== ARTIFICIAL) link[node] = renumbered[link[node]];
  network.state = state.filter(isKept);
  network.arcs = {
    tail: arcs.tail.filter(isKept),
    head: arcs.head.filter(isKept),
    cost: arcs.cost.filter(isKept),
    capacity: arcs.capacity.filter(isKept),
  };
}
