/** A minimum-cost flow problem with a flow and potentials in hand, which need be neither feasible nor best. */

/**
 * Plain data, so that it can be checkpointed. Quantities are whole numbers. The *reduced cost* of an arc is
 * cost - potential[tail] + potential[head]. A flow is the cheapest for its excesses when every arc with a negative reduced
 * cost is full and every arc with a positive one is empty; the two are then said to *agree*.
 */
export interface Network {
  /** Arcs are stored by tail: those of node v run from `first[v]` up to `first[v + 1]`. */
  readonly first: Int32Array;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly cost: Float64Array;
  readonly capacity: Float64Array;
  readonly flow: Float64Array;
  /** By node: what it has yet to send; negative for what it has yet to get. */
  readonly excess: Float64Array;
  readonly potential: Float64Array;
}

export const NONE = -1;
const UNLISTED = -2;

/**
 * By node: the arcs that bring it flow, as a linked list. Few of a node's arcs do, so this spares storing arcs by head as
 * well, and scanning them. An arc that has been emptied stays until a scan drops it.
 */
export class Inflows {
  readonly last: Int32Array;
  readonly before: Int32Array;

  constructor({ head, flow, excess }: Network) {
    this.last = new Int32Array(excess.length).fill(NONE);
    this.before = new Int32Array(flow.length).fill(UNLISTED);
    for (let arc = 0; arc < flow.length; arc++) if (flow[arc] > 0) this.add(head[arc], arc);
  }

  add(node: number, arc: number): void {
    if (this.before[arc] !== UNLISTED) return;
    this.before[arc] = this.last[node];
    this.last[node] = arc;
  }

  /** `later` is the arc that leads to this one in the list, or NONE. */
  drop(node: number, arc: number, later: number): void {
    if (later === NONE) this.last[node] = this.before[arc];
    else this.before[later] = this.before[arc];
    this.before[arc] = UNLISTED;
  }
}

export function setFlow({ tail, head, flow, excess }: Network, arc: number, units: number): void {
  excess[tail[arc]] -= units - flow[arc];
  excess[head[arc]] += units - flow[arc];
  flow[arc] = units;
}

/**
 * Makes flow and potentials agree to within `slack`. Filling an arc unbalances two nodes, so a node that is only ever a
 * tail of cells (marked in `lowers`) has its potential lowered instead, until no arc with room is negative.
 */
export function agree(network: Network, slack: number, lowers: Uint8Array): void {
  const { first, head, cost, capacity, flow, potential } = network;
  for (let node = 0; node < lowers.length; node++) {
    if (!lowers[node]) continue;
    let least = Infinity;
    for (let arc = first[node], end = first[node + 1]; arc < end; arc++) {
      const value = cost[arc] + potential[head[arc]];
      if (value < least && flow[arc] < capacity[arc]) least = value;
    }
    if (least + slack < potential[node]) potential[node] = least;
  }
  for (let node = 0; node < potential.length; node++) {
    for (let arc = first[node], end = first[node + 1]; arc < end; arc++) {
      const reduced = cost[arc] + potential[head[arc]] - potential[node];
      if (reduced > slack ? flow[arc] > 0 : reduced < -slack && flow[arc] < capacity[arc]) {
        setFlow(network, arc, reduced > 0 ? 0 : capacity[arc]);
      }
    }
  }
}

export function isBalanced({ excess }: Network): boolean {
  for (let node = 0; node < excess.length; node++) if (excess[node] !== 0) return false;
  return true;
}

/**
 * For a flow in which no excess can reach a deficit: a cut that shows why (for an assignment, the sets of Hall's theorem).
 * It is 1 for the nodes on the side of the excesses. That side is as small as it can be, or else the other is.
 */
export function blockingCut(network: Network, small: "excess" | "deficit"): Float64Array {
  const { tail, head, capacity, flow, excess } = network;
  const forward = small === "excess";
  const [lastStep, stepBefore] = [new Int32Array(excess.length).fill(NONE), new Int32Array(2 * flow.length)];
  // Step 2a goes along arc a, and step 2a + 1 against it.
  const endOf = (step: number, far: boolean): number => ((step % 2 === 0) === far ? head : tail)[step >> 1];
  for (let step = 0; step < stepBefore.length; step++) {
    if (flow[step >> 1] === (step % 2 === 0 ? capacity[step >> 1] : 0)) continue;
    stepBefore[step] = lastStep[endOf(step, !forward)];
    lastStep[endOf(step, !forward)] = step;
  }
  const reached = excess.map((units) => Number(forward ? units > 0 : units < 0));
  const queue = [...reached.keys()].filter((node) => reached[node]);
  for (const node of queue) {
    for (let step = lastStep[node]; step !== NONE; step = stepBefore[step]) {
      if (!reached[endOf(step, forward)]) queue.push(endOf(step, forward));
      reached[endOf(step, forward)] = 1;
    }
  }
  return forward ? reached : reached.map((mark) => 1 - mark);
}
