/**
 * Successive shortest paths (Tomizawa, 1971; Edmonds and Karp, 1972). From a node with an excess, Dijkstra's search finds
 * the nearest deficit by reduced costs; the potentials of the nodes that it settled rise so that the path consists of
 * zeros; and flow is sent along it. Flow and potentials agree before and after, and each path lessens the excesses.
 *
 * A search touches only what is nearer than that deficit, so from good potentials most take a few steps.
 */
import type { Budget } from "../budget.ts";
import { Heap } from "../heap.ts";
import { hubsOf, sendAlongZeros } from "./hubs.ts";
import { Inflows, type Network, NONE } from "./network.ts";

const WORK = { node: 25, arc: 3, betweenChecks: 20_000 };
/** The scan of a node with more arcs starts where its last one found a deficit. */
const MANY_ARCS = 64;

export class Paths {
  /** Of the last search: its length, and the nodes that it settled. */
  length = 0;
  readonly settled: Int32Array;
  settledCount = 0;
  /** By node: the arc by which the last search came; its complement if it came against the arc. */
  readonly via: Int32Array;
  /** Not yet charged to a budget. */
  work = 0;
  /** The units that paths have carried. */
  sent = 0;
  readonly inflows: Inflows;
  private readonly network: Network;
  /** By arc: the least flow. Null for zero. */
  private readonly floor: Float64Array | null;
  /** -Infinity for a node from which no deficit can be reached. */
  private readonly distance: Float64Array;
  private readonly touched: Int32Array;
  private touchedCount = 0;
  private readonly cursors = new Map<number, number>();
  private readonly heap = new Heap();

  constructor(network: Network, floor: Float64Array | null = null) {
    const nodes = network.excess.length;
    this.network = network;
    this.floor = floor;
    this.inflows = new Inflows(network);
    this.distance = new Float64Array(nodes).fill(Infinity);
    this.via = new Int32Array(nodes);
    this.settled = new Int32Array(nodes);
    this.touched = new Int32Array(nodes);
  }

  /**
   * Sends every excess that can be sent, unless `isEnough` says to stop, which it is asked every so often. A hub is too dear
   * to pass through, so at first it takes whatever reaches it; then it sends that on to many deficits at once.
   */
  sendAll(budget: Budget, slack: number, isEnough: () => boolean): boolean {
    const { excess } = this.network;
    const hubs = hubsOf(this.network);
    const ample = excess.reduce((sum, units) => sum + Math.abs(units), 1);
    const owed = hubs.map((hub) => excess[hub] + ample);
    for (const hub of hubs) excess[hub] = -ample;
    let isDone = true;
    for (let source = 0; isDone && source < excess.length; source++) {
      while (isDone && excess[source] > 0 && this.distance[source] !== -Infinity) {
        const target = this.search(source, Infinity);
        if (target === NONE) this.abandon();
        else this.augment(source, target);
        isDone = this.work < WORK.betweenChecks || !this.charge(budget, isEnough);
      }
    }
    for (const [h, hub] of hubs.entries()) excess[hub] += owed[h];
    for (const hub of hubs) {
      while (isDone && excess[hub] > 0 && this.distance[hub] !== -Infinity) {
        const target = this.search(hub, Infinity, excess[hub]);
        if (target === NONE) this.abandon();
        else {
          this.augment(hub, target);
          this.work += sendAlongZeros(this.network, this.inflows, hub, slack);
        }
        isDone = !this.charge(budget, isEnough);
      }
    }
    this.charge(budget);
    return isDone;
  }

  charge(budget: Budget, isEnough?: () => boolean): boolean {
    budget.spend(this.work);
    this.work = 0;
    return isEnough?.() ?? false;
  }

  /**
   * The nearest deficit, if one is nearer than `limit`. Nothing is changed. With `wanted`, the search goes on through the
   * deficits until they come to so many units.
   */
  search(source: number, limit: number, wanted: number = 0): number {
    const { first, tail, head, cost, capacity, flow, excess, potential } = this.network;
    const { distance, via, settled, touched, heap, inflows, floor } = this;
    const { last, before } = inflows;
    for (let i = 0; i < this.touchedCount; i++) distance[touched[i]] = Infinity;
    heap.size = 0;
    distance[source] = 0;
    touched[0] = settled[0] = source;
    let [touchedCount, settledCount, scanned] = [1, 1, 0];
    let [nearest, target, level, found] = [limit, NONE, 0, 0];
    const ending = wanted > 0 ? -Infinity : 0;

    // A node at the level in hand is settled at once. A reduced cost that rounding has made negative counts as zero.
    for (let next = 0; level < nearest; next++) {
      while (next === settledCount && heap.least < nearest) {
        level = heap.least;
        const popped = heap.pop();
        if (distance[popped] === level) settled[settledCount++] = popped;
      }
      if (next === settledCount) break;
      const node = settled[next];
      if (wanted > 0 && excess[node] < 0) {
        if (target === NONE) target = node;
        found -= excess[node];
        if (found >= wanted) break;
      }
      const base = level - potential[node];
      const [from, to] = [first[node], first[node + 1]];
      let arc = to - from > MANY_ARCS ? (this.cursors.get(node) ?? from) : from;
      for (let left = to - from; left > 0; left--, arc = arc + 1 < to ? arc + 1 : from) {
        scanned++;
        const other = head[arc];
        let reach = base + (cost[arc] + potential[other]);
        if (reach >= nearest || flow[arc] >= capacity[arc]) continue;
        if (reach < level) reach = level;
        if (reach >= distance[other]) continue;
        if (distance[other] === Infinity) touched[touchedCount++] = other;
        distance[other] = reach;
        via[other] = arc;
        if (excess[other] < ending) {
          nearest = reach;
          target = other;
          if (reach > level) continue;
          if (to - from > MANY_ARCS) this.cursors.set(node, arc);
          break;
        }
        if (reach > level) heap.push(reach, other);
        else settled[settledCount++] = other;
      }
      for (let later = NONE, back = last[node], earlier = NONE; back !== NONE && level < nearest; back = earlier) {
        scanned++;
        earlier = before[back];
        if (flow[back] === 0) {
          inflows.drop(node, back, later);
          continue;
        }
        later = back;
        const other = tail[back];
        let reach = base + (potential[other] - cost[back]);
        if (reach < level) reach = level;
        if (reach >= nearest || reach >= distance[other] || (floor !== null && flow[back] <= floor[back])) continue;
        if (distance[other] === Infinity) touched[touchedCount++] = other;
        distance[other] = reach;
        via[other] = ~back;
        if (excess[other] < ending) {
          nearest = reach;
          target = other;
        } else if (reach > level) heap.push(reach, other);
        else settled[settledCount++] = other;
      }
    }
    this.touchedCount = touchedCount;
    this.settledCount = settledCount;
    this.length = wanted > 0 ? level : nearest;
    this.work += WORK.node * touchedCount + WORK.arc * scanned;
    return target;
  }

  /** How far a node that the last search settled must rise. */
  riseOf(node: number): number {
    return this.length - this.distance[node];
  }

  private augment(source: number, target: number): void {
    const { tail, head, capacity, flow, excess, potential } = this.network;
    const { settled, via } = this;
    for (let i = 0; i < this.settledCount; i++) potential[settled[i]] += this.riseOf(settled[i]);
    let units = Math.min(excess[source], -excess[target]);
    for (let node = target; units > 1 && node !== source; ) {
      const arc = via[node];
      units = Math.min(units, arc < 0 ? flow[~arc] : capacity[arc] - flow[arc]);
      node = arc < 0 ? head[~arc] : tail[arc];
    }
    for (let node = target; node !== source; ) {
      const arc = via[node];
      if (arc < 0) flow[~arc] -= units;
      else {
        flow[arc] += units;
        this.inflows.add(node, arc);
      }
      node = arc < 0 ? head[~arc] : tail[arc];
    }
    this.sent += units;
    excess[source] -= units;
    excess[target] += units;
  }

  /** No path leaves the nodes of a search that failed, so none will pass through them. */
  private abandon(): void {
    for (let i = 0; i < this.touchedCount; i++) this.distance[this.touched[i]] = -Infinity;
    this.touchedCount = 0;
  }
}
