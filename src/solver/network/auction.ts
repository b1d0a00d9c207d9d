/**
 * Finds potentials near the final ones, for a network whose shortest paths have grown long: the auction (Bertsekas, 1988),
 * in its form for any flow, with epsilon-scaling (Goldberg and Tarjan, 1990).
 *
 * A node with an excess sends it over its best arc, and raises its potential until its next best is as good, and by epsilon
 * more. Flow and potentials agree to within epsilon, which shrinks from phase to phase. A phase is left once few nodes are
 * still bidding, or its work is spent. Nothing here is trusted: shortest paths finish from whatever it leaves.
 */
import type { Budget } from "../budget.ts";
import { agree, Inflows, type Network, NONE } from "./network.ts";

/** Epsilon falls by this much from one phase to the next. */
export const SCALING = 8;
/** A phase ends when so small a share of the nodes are bidding; or after so many bids for each. */
const STRAGGLERS = 0.0002;
const BIDS_EACH = 150;
/** A node with more arcs sends over the first that will do, since it cannot compare them all for every unit. */
const HUB_ARCS = 200;
const WORK = { bid: 25, arc: 3 };

/** The middle one, in a sample, of the gaps between a node's best arc and the mean of its arcs; 0 when most tie. */
export function typicalGap({ first, head, cost, potential }: Network, isLeaf: Uint8Array): number {
  const gaps: number[] = [];
  for (let node = 0; node < isLeaf.length; node += 1 + (isLeaf.length >> 8)) {
    if (!isLeaf[node]) continue;
    const end = Math.min(first[node + 1], first[node] + HUB_ARCS);
    const values = cost.slice(first[node], end).map((own, i) => own + potential[head[first[node] + i]]);
    if (values.sort().length > 1) gaps.push(values[Math.min(values.length >> 1, 5)] - values[0]);
  }
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? 0;
}

/** One phase. */
export function bid(network: Network, isLeaf: Uint8Array, epsilon: number, budget: Budget): void {
  agree(network, epsilon, isLeaf);
  const auction = new Auction(network, epsilon);
  const nodes = network.excess.length;
  budget.spend(6 * network.cost.length + 20 * nodes);
  for (
    let spent = 0;
    auction.holdsOver(STRAGGLERS * nodes) && spent < BIDS_EACH * (nodes + network.cost.length) && !budget.over();
  ) {
    const work = auction.round();
    spent += work;
    budget.spend(work);
  }
}

class Auction {
  /** The nodes with an excess. */
  count = 0;
  private bidders: Int32Array;
  private waiting: Int32Array;
  private readonly network: Network;
  private readonly epsilon: number;
  private readonly inflows: Inflows;
  /** By hub: where its scan of the arcs out, and then of the arcs in, goes on. */
  private readonly hubs = new Map<number, { out: number; in: number }>();
  private readonly isHub: Uint8Array;
  private scanned = 0;

  constructor(network: Network, epsilon: number) {
    const { first, excess } = network;
    this.network = network;
    this.epsilon = epsilon;
    this.inflows = new Inflows(network);
    this.bidders = new Int32Array(excess.length);
    this.waiting = new Int32Array(excess.length);
    this.isHub = new Uint8Array(excess.length);
    const carrying = new Int32Array(excess.length);
    for (let node = 0; node < excess.length; node++) {
      for (let arc = this.inflows.last[node]; arc !== NONE; arc = this.inflows.before[arc]) carrying[node]++;
      const arcs = first[node + 1] - first[node] + carrying[node];
      if (arcs > HUB_ARCS || excess[node] < -HUB_ARCS || node === excess.length - 1) this.isHub[node] = 1;
      if (excess[node] > 0) this.bidders[this.count++] = node;
    }
  }

  /** Do the bidders have more than so many units? */
  holdsOver(units: number): boolean {
    let held = 0;
    for (let i = 0; i < this.count && held <= units; i++) held += this.network.excess[this.bidders[i]];
    return held > units;
  }

  /** Every node that has an excess now gets rid of it. Returns the work. */
  round(): number {
    const { bidders, count } = this;
    [this.bidders, this.waiting, this.count, this.scanned] = [this.waiting, bidders, 0, 0];
    for (let i = 0; i < count; i++) {
      if (this.isHub[bidders[i]]) this.spread(bidders[i]);
      else this.outbid(bidders[i]);
    }
    return WORK.bid * count + WORK.arc * this.scanned;
  }

  /** `step` is an arc, or its complement to go against it. Returns the room that is left. */
  private send(node: number, step: number): number {
    const { tail, head, capacity, flow, excess } = this.network;
    const arc = step < 0 ? ~step : step;
    const other = step < 0 ? tail[arc] : head[arc];
    const room = step < 0 ? flow[arc] : capacity[arc] - flow[arc];
    const units = Math.min(excess[node], room);
    flow[arc] += step < 0 ? -units : units;
    if (step >= 0) this.inflows.add(other, arc);
    excess[node] -= units;
    if (excess[other] <= 0 && excess[other] + units > 0) this.bidders[this.count++] = other;
    excess[other] += units;
    return room - units;
  }

  private outbid(node: number): void {
    const { first, tail, head, cost, capacity, flow, excess, potential } = this.network;
    const { inflows } = this;
    while (excess[node] > 0) {
      let [best, second, step] = [Infinity, Infinity, 0];
      for (let arc = first[node], end = first[node + 1]; arc < end; arc++) {
        const value = cost[arc] + potential[head[arc]];
        if (value >= second || flow[arc] >= capacity[arc]) continue;
        second = Math.max(best, value);
        if (value < best) step = arc;
        best = Math.min(best, value);
      }
      for (let later = NONE, arc = inflows.last[node], earlier = NONE; arc !== NONE; arc = earlier) {
        earlier = inflows.before[arc];
        this.scanned++;
        if (flow[arc] === 0) {
          inflows.drop(node, arc, later);
          continue;
        }
        later = arc;
        const value = potential[tail[arc]] - cost[arc];
        if (value >= second) continue;
        second = Math.max(best, value);
        if (value < best) step = ~arc;
        best = Math.min(best, value);
      }
      this.scanned += first[node + 1] - first[node];
      if (best === Infinity) return;
      const isSpent = this.send(node, step) === 0;
      // With no second arc, any rise would do. A large one keeps others from trying the same arc again and again.
      potential[node] =
        (!isSpent ? best : second < Infinity ? second : best + SCALING ** 2 * this.epsilon) + this.epsilon;
    }
  }

  private spread(node: number): void {
    const { first, tail, head, cost, capacity, flow, excess, potential } = this.network;
    const { inflows } = this;
    const at = this.hubs.get(node) ?? { out: first[node], in: inflows.last[node] };
    this.hubs.set(node, at);
    while (excess[node] > 0) {
      this.scanned++;
      if (at.out < first[node + 1]) {
        const isOpen = flow[at.out] < capacity[at.out] && cost[at.out] + potential[head[at.out]] < potential[node];
        if (!isOpen || this.send(node, at.out) === 0) at.out++;
      } else if (at.in !== NONE) {
        const isOpen = flow[at.in] > 0 && potential[tail[at.in]] - cost[at.in] < potential[node];
        if (!isOpen || this.send(node, ~at.in) === 0) at.in = inflows.before[at.in];
      } else if (this.raise(node)) [at.out, at.in] = [first[node], inflows.last[node]];
      else return;
    }
  }

  /** Until its best arc is negative by epsilon. False when it has none. */
  private raise(node: number): boolean {
    const { first, tail, head, cost, capacity, flow, potential } = this.network;
    const { inflows } = this;
    let best = Infinity;
    for (let arc = first[node]; arc < first[node + 1]; arc++, this.scanned++) {
      if (flow[arc] < capacity[arc]) best = Math.min(best, cost[arc] + potential[head[arc]]);
    }
    for (let later = NONE, arc = inflows.last[node], earlier = NONE; arc !== NONE; arc = earlier, this.scanned++) {
      earlier = inflows.before[arc];
      if (flow[arc] === 0) inflows.drop(node, arc, later);
      else [later, best] = [arc, Math.min(best, potential[tail[arc]] - cost[arc])];
    }
    if (!(best + this.epsilon > best)) return false;
    potential[node] = best + this.epsilon;
    return true;
  }
}
