/**
 * The best flows in order, by Murty's partition (1968), with the economies of Miller, Stone and Cox (1997).
 *
 * Every flow but the best has less on some arc that the best uses, or else more in all. So with those arcs in some order,
 * part t holds the flows that have less on arc t and no less on the earlier ones. The best of a part is its parent with one
 * unit sent another way: one shortest path, from the parent's potentials. The cheapest part yields the next flow, and is
 * divided in the same way.
 *
 * A search stops at the cost of the last flow that can still be wanted. Dear arcs come first, so that the parts which are
 * taken have most arcs fixed. A flow is kept as its difference from its parent.
 */
import type { Budget } from "../budget.ts";
import { Heap } from "../heap.ts";
import { type Network, NONE } from "./network.ts";
import { Paths } from "./paths.ts";

export interface Ranking {
  /** Flow and potentials agree, and nothing is out of balance. */
  readonly network: Network;
  /** By arc: 1 for those whose flows tell one solution from another. */
  readonly isCell: Uint8Array;
  /** The arc that all flow passes through, if its flow can vary. */
  readonly totalArc: number;
  /** Besides the best. */
  readonly wanted: number;
  /** Is given each flow in turn, in `network`, with the cells that it uses. */
  take(arcs: readonly number[]): void;
}

interface Part {
  readonly parent: Part | null;
  /** Over the best flow's. */
  readonly cost: number;
  /** The parent's free arcs. Those before `position` keep their flow; the one there, or else the total arc, changes. */
  readonly order: readonly number[];
  readonly position: number;
  /** Once it is taken: the cycle of steps that leads from its parent's flow, and the rises of potential. */
  steps: number[];
  rises: number[];
}

/** Returns what any flow that was not given to `take` costs at least, over the best. */
export function rankFlows(ranking: Ranking, budget: Budget, workStop: number): number {
  const ranker = new Ranker(ranking);
  let part: Part | undefined = { parent: null, cost: 0, order: [], position: 0, steps: [], rises: [] };
  for (let taken = 0; part; taken++) {
    const arcs = ranker.moveTo(part);
    if (taken > 0) ranking.take(arcs);
    if (taken === ranking.wanted || !ranker.divide(part, arcs, budget, workStop)) return part.cost;
    part = ranker.next();
  }
  return Infinity;
}

class Ranker {
  private readonly ranking: Ranking;
  private readonly paths: Paths;
  private readonly floor: Float64Array;
  private readonly parts: Part[] = [];
  private readonly open = new Heap();
  /** The negated costs of the `wanted` cheapest parts ever made. */
  private readonly cheapest = new Heap();
  /** By arc: what it costs the best flow to lessen it, as far as that was found. No part does so for less. */
  private readonly dearness = new Map<number, number>();
  private readonly used: number[] = [];
  private readonly original: Float64Array;
  /** What has been changed since the best flow: a table, a place, and the value that it had. */
  private readonly undo: { tables: Float64Array[]; places: number[]; values: number[] } = {
    tables: [],
    places: [],
    values: [],
  };

  constructor(ranking: Ranking) {
    const { flow } = ranking.network;
    this.ranking = ranking;
    this.floor = new Float64Array(flow.length);
    this.paths = new Paths(ranking.network, this.floor);
    this.original = flow.slice();
    for (let arc = 0; arc < flow.length; arc++) if (ranking.isCell[arc] && flow[arc] > 0) this.used.push(arc);
  }

  next(): Part | undefined {
    return this.open.size > 0 ? this.parts[this.open.pop()] : undefined;
  }

  /** Puts the best flow of a part in the network, and returns the cells that it uses. */
  moveTo(part: Part): number[] {
    const { network, isCell } = this.ranking;
    const { flow, potential, head } = network;
    this.undoTo(0);
    const line: Part[] = [];
    for (let own = part; own.parent; own = own.parent) line.push(own);
    const added = new Set<number>();
    for (const own of line.reverse()) {
      for (let i = 0; i < own.position; i++) this.set(this.floor, own.order[i], flow[own.order[i]]);
      const step = own.position < own.order.length ? ~own.order[own.position] : this.ranking.totalArc;
      this.force(step);
      if (own === part) this.findPath(part, step);
      for (const each of own.steps) {
        const arc = each < 0 ? ~each : each;
        this.set(flow, arc, flow[arc] + (each < 0 ? -1 : 1));
        if (isCell[arc] && this.original[arc] === 0) added.add(arc);
      }
      for (let i = 0; i < own.rises.length; i += 2)
        this.set(potential, own.rises[i], potential[own.rises[i]] + own.rises[i + 1]);
      for (const each of own.steps) this.paths.inflows.add(head[each < 0 ? ~each : each], each < 0 ? ~each : each);
    }
    this.paths.work += 20 * (this.undo.places.length + this.used.length);
    return [...this.used, ...added].filter((arc) => flow[arc] > 0);
  }

  /** Makes the parts of the flow in hand. False when the budget ran out first. */
  divide(parent: Part, arcs: readonly number[], budget: Budget, workStop: number): boolean {
    const { network, totalArc, wanted } = this.ranking;
    const { flow, capacity } = network;
    const { dearness, floor } = this;
    const least = (arc: number): number => (flow[arc] <= this.original[arc] ? (dearness.get(arc) ?? 0) : 0);
    const free = arcs.filter((arc) => flow[arc] > floor[arc]);
    if (!parent.parent) {
      // Each of these is a different way to a flow, but two may lead to the same one; so they only set a rough limit.
      const costs = new Heap();
      for (const arc of free) {
        const limit = costs.size > 4 * wanted ? -costs.least : Infinity;
        dearness.set(arc, Math.min(limit, this.costOf(~arc, limit)));
        costs.push(-least(arc), arc);
        if (costs.size > 4 * wanted + 1) costs.pop();
        this.paths.charge(budget);
        if (budget.over(workStop)) return false;
      }
    }
    const order = free.sort((a, b) => least(b) - least(a) || a - b);
    const mark = this.undo.places.length;
    for (const arc of order) this.set(floor, arc, flow[arc]);
    // The last parts are the cheapest and the quickest to search, and they lower the limit for the others.
    if (totalArc !== NONE && flow[totalArc] < capacity[totalArc]) this.offer(parent, order, order.length, totalArc);
    for (let position = order.length - 1; position >= 0; position--) {
      this.undoTo(mark + position);
      if (least(order[position]) < this.limit()) this.offer(parent, order, position, ~order[position]);
      this.paths.charge(budget);
      if (budget.over(workStop)) return false;
    }
    return true;
  }

  private limit(): number {
    return this.cheapest.size < this.ranking.wanted ? Infinity : -this.cheapest.least;
  }

  private offer(parent: Part, order: readonly number[], position: number, step: number): void {
    const cost = parent.cost + this.costOf(step, this.limit() - parent.cost);
    if (cost >= this.limit()) return;
    this.open.push(cost, this.parts.push({ parent, cost, order, position, steps: [], rises: [] }) - 1);
    this.cheapest.push(-cost, 0);
    if (this.cheapest.size > this.ranking.wanted) this.cheapest.pop();
  }

  /** Of the cheapest cycle that takes a step and does not take it back; Infinity unless that is under `limit`. */
  private costOf(step: number, limit: number): number {
    const { tail, head, cost, potential, excess } = this.ranking.network;
    const arc = step < 0 ? ~step : step;
    const [from, to] = step < 0 ? [tail[arc], head[arc]] : [head[arc], tail[arc]];
    const reduced = cost[arc] - potential[tail[arc]] + potential[head[arc]];
    const own = Math.max(0, step < 0 ? -reduced : reduced);
    const mark = this.undo.places.length;
    this.force(step);
    excess[to] = -1;
    const isFound = own < limit && this.paths.search(from, limit - own) !== NONE;
    excess[to] = 0;
    this.undoTo(mark);
    return isFound ? own + this.paths.length : Infinity;
  }

  /** Narrows the range of an arc so that it leaves out the flow in hand, on the side to which a step moves it. */
  private force(step: number): void {
    const { capacity, flow } = this.ranking.network;
    if (step < 0) this.set(capacity, ~step, flow[~step] - 1);
    else this.set(this.floor, step, flow[step] + 1);
  }

  private findPath(part: Part, step: number): void {
    const { tail, head } = this.ranking.network;
    const { paths } = this;
    this.costOf(step, Infinity);
    const [from, to] = step < 0 ? [tail[~step], head[~step]] : [head[step], tail[step]];
    part.steps = [step];
    for (let node = to; node !== from; ) {
      const via = paths.via[node];
      part.steps.push(via);
      node = via < 0 ? head[~via] : tail[via];
    }
    for (let i = 0; i < paths.settledCount; i++) part.rises.push(paths.settled[i], paths.riseOf(paths.settled[i]));
  }

  private set(table: Float64Array, place: number, value: number): void {
    const { tables, places, values } = this.undo;
    tables.push(table);
    places.push(place);
    values.push(table[place]);
    table[place] = value;
  }

  /** A search may have dropped an emptied arc from the inflows, so one that has its flow back is listed again. */
  private undoTo(mark: number): void {
    const { tables, places, values } = this.undo;
    const { flow, head } = this.ranking.network;
    while (places.length > mark) {
      const [table, place] = [tables.pop() as Float64Array, places.pop() as number];
      table[place] = values.pop() as number;
      if (table === flow) this.paths.inflows.add(head[place], place);
    }
  }
}
