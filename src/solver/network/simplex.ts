/**
 * The k = 2 engine: the primal network simplex method for minimum-cost flow. With two dimensions the linear forms are
 * subtrees, so a transformation adds one constant to a subtree and no inverse is needed.
 *
 * The basis is a spanning tree under an artificial root. It is kept *strongly feasible* (Cunningham, 1976): every node
 * can send flow to the root. That rules out cycling, so the method ends. Entering arcs are chosen by block search.
 * Flows are whole numbers, and so are the potentials when the costs are: nothing is rounded under 2^53.
 *
 * The reduced cost of an arc is cost - potential[tail] + potential[head].
 */
import type { Budget } from "../budget.ts";
import { ARTIFICIAL, type Network } from "./network.ts";
import { attach, detach, reroot } from "./tree.ts";

export interface Pricing {
  /** The extra cost of a unit of demand that the root meets. */
  readonly penalty: number;
  /** Are all costs and estimates whole? */
  readonly whole: boolean;
  /** Where arithmetic is not exact: a reduced cost this small, relative to the largest potential, is zero. */
  readonly tolerance: number;
}

/** Pivots until no arc has a negative reduced cost. False when the budget ran out first. */
export function minimiseCost(network: Network, pricing: Pricing, budget: Budget, workStop: number = Infinity): boolean {
  const block = Math.max(16, Math.ceil(Math.sqrt(network.state.length)));
  // Potentials are set afresh until a whole pass changes nothing, so that rounding cannot hide an arc.
  for (let before = -1; before !== network.pivots; ) {
    before = network.pivots;
    const largest = setPotentials(network, pricing.penalty);
    const tolerance = pricing.whole && largest < 2 ** 52 ? 0 : pricing.tolerance * largest;
    for (;;) {
      const arc = enteringArc(network, block, tolerance, budget);
      // Rounding builds up in the potentials, and left alone could make pivots go round for ever.
      if (arc < 0 || network.pivots - before > 4 * network.size.length) break;
      budget.spend(pivot(network, arc));
      network.pivots++;
      if (budget.over(workStop)) return false;
    }
  }
  return true;
}

/** Returns the largest magnitude. */
function setPotentials({ parent, link, upward, next, potential, estimate, arcs }: Network, penalty: number): number {
  let largest = 0;
  const root = estimate.length;
  potential[root] = 0;
  for (let node = next[root]; node !== root; node = next[node]) {
    const arc = link[node];
    if (arc === ARTIFICIAL) potential[node] = estimate[node] - (upward[node] ? 0 : penalty);
    else potential[node] = potential[parent[node]] + (upward[node] ? arcs.cost[arc] : -arcs.cost[arc]);
    largest = Math.max(largest, Math.abs(potential[node]));
  }
  return largest;
}

/** The most negative arc of the first block that has one, going round from where the last search stopped. */
function enteringArc(network: Network, block: number, tolerance: number, budget: Budget): number {
  const { state, potential } = network;
  const { tail, head, cost } = network.arcs;
  const count = state.length;
  let best = -1;
  let steepest = -tolerance;
  let arc = network.cursor;
  let seen = 0;
  while (seen < count && best < 0) {
    if (arc >= count) arc = 0;
    const end = Math.min(count, arc + block);
    for (seen += end - arc; arc < end; arc++) {
      const gain = state[arc] * (cost[arc] - potential[tail[arc]] + potential[head[arc]]);
      if (gain < steepest) {
        steepest = gain;
        best = arc;
      }
    }
  }
  network.cursor = arc;
  budget.spend(1.3 * seen);
  return best;
}

/** Pushes flow round the cycle that `arc` closes, and swaps it for the arc that blocks. Returns the work done. */
function pivot(network: Network, arc: number): number {
  const { parent, link, upward, flow, size, state, potential } = network;
  const { tail, head, cost, capacity } = network.arcs;
  const from = state[arc] > 0 ? tail[arc] : head[arc];
  const to = state[arc] > 0 ? head[arc] : tail[arc];

  // Flow runs down from the apex to `from`, and up from `to`. Of equal blocks the last in that order must leave.
  let down = from;
  let up = to;
  let downRoom = capacity[arc];
  let upRoom = Infinity;
  let downBlock = -1;
  let upBlock = -1;
  let length = 0;
  for (; down !== up; length++) {
    if (size[down] < size[up]) {
      const room = upward[down] ? flow[down] : link[down] < 0 ? Infinity : capacity[link[down]] - flow[down];
      if (room < downRoom) {
        downRoom = room;
        downBlock = down;
      }
      down = parent[down];
    } else {
      const room = !upward[up] ? flow[up] : link[up] < 0 ? Infinity : capacity[link[up]] - flow[up];
      if (room <= upRoom) {
        upRoom = room;
        upBlock = up;
      }
      up = parent[up];
    }
  }
  const apex = up;
  const amount = Math.min(downRoom, upRoom);
  if (amount > 0) {
    for (let node = from; node !== apex; node = parent[node]) flow[node] += upward[node] ? -amount : amount;
    for (let node = to; node !== apex; node = parent[node]) flow[node] += upward[node] ? amount : -amount;
  }

  const blocksUp = upRoom <= downRoom;
  const leaving = blocksUp ? upBlock : downBlock;
  if (leaving < 0) {
    state[arc] *= -1;
    return 40 + 6 * length;
  }
  const inside = blocksUp ? to : from;
  const outside = blocksUp ? from : to;
  const reduced = cost[arc] - potential[tail[arc]] + potential[head[arc]];
  const arcFlow = state[arc] > 0 ? amount : capacity[arc] - amount;
  if (link[leaving] !== ARTIFICIAL) state[link[leaving]] = flow[leaving] === 0 ? 1 : -1;
  state[arc] = 0;

  detach(network, leaving, apex);
  reroot(network, leaving, inside);
  attach(network, inside, outside, apex);
  link[inside] = arc;
  upward[inside] = tail[arc] === inside ? 1 : 0;
  flow[inside] = arcFlow;
  // A large tree does not stay in cache.
  return (
    80 +
    9 * length +
    (size.length > 20_000 ? 6 : 2) * shiftSubtree(network, inside, upward[inside] ? reduced : -reduced)
  );
}

/** Only differences of potential matter, so this moves the subtree or all the rest, whichever is smaller. */
function shiftSubtree({ potential, size, next, last }: Network, top: number, shift: number): number {
  const rest = size.length - size[top];
  const inner = size[top] <= rest;
  const count = inner ? size[top] : rest;
  const amount = inner ? shift : -shift;
  for (let node = inner ? top : next[last[top]], i = 0; i < count; i++, node = next[node]) potential[node] += amount;
  return count;
}
