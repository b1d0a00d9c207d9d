/**
 * Conditions that all pairings meet: at least one pair leaves any set of an odd number of rows (Edmonds, 1965). With them
 * the relaxation has no fractions. If one is violated, so is one of the cuts in a tree of minimum cuts (Padberg and Rao,
 * 1982), which is built for each component of the fractions by Gusfield's method (1990).
 */
import type { Budget } from "../../solver/budget.ts";
import { FRACTION_TOLERANCE } from "../../solver/proof/tolerances.ts";
import type { Steps } from "./survey.ts";

export type Link = readonly [a: number, b: number, count: number];

/** Absolute: a set that is left by more than this is not worth a row. */
const VIOLATED = 1 - 1e-4;

/** Link l is the arcs 2l and 2l + 1, one each way. */
class Network {
  readonly arcsFrom: number[][];
  /** The vertices on the source's side of the last cut; or, after `explore`, those that it reached. */
  readonly reached: number[] = [];
  private readonly heads: Int32Array;
  private readonly capacities: Float64Array;
  private readonly spare: Float64Array;
  private readonly cameBy: Int32Array;
  private readonly budget: Budget;

  constructor(vertices: number, links: readonly Link[], budget: Budget) {
    this.arcsFrom = Array.from({ length: vertices }, () => []);
    this.heads = Int32Array.from(links.flatMap(([a, b]) => [b, a]));
    this.capacities = Float64Array.from(links.flatMap(([, , count]) => [count, count]));
    this.spare = this.capacities.slice();
    this.cameBy = new Int32Array(vertices).fill(-1);
    this.budget = budget;
    for (let arc = 0; arc < this.heads.length; arc++) this.arcsFrom[this.heads[arc ^ 1]].push(arc);
    budget.spend(100 * vertices + 200 * links.length);
  }

  has(vertex: number): boolean {
    return this.cameBy[vertex] >= 0;
  }

  /** Breadth first along the arcs with capacity to spare, until `sink` is reached. */
  explore(source: number, sink: number): void {
    const { reached, cameBy, heads, spare } = this;
    for (const vertex of reached) cameBy[vertex] = -1;
    reached.length = 0;
    reached.push(source);
    cameBy[source] = heads.length;
    for (let i = 0; i < reached.length && !(sink >= 0 && this.has(sink)); i++) {
      for (const arc of this.arcsFrom[reached[i]]) {
        if (spare[arc] < FRACTION_TOLERANCE || cameBy[heads[arc]] >= 0) continue;
        cameBy[heads[arc]] = arc;
        reached.push(heads[arc]);
      }
    }
    this.budget.spend(30 + 20 * reached.length);
  }

  /** By shortest augmenting paths, each of which fills an arc. */
  minimumCut(source: number, sink: number): number {
    const { cameBy, heads, spare } = this;
    const used: number[] = [];
    let flow = 0;
    for (this.explore(source, sink); this.has(sink); this.explore(source, sink)) {
      const from = used.length;
      let more = Infinity;
      for (let vertex = sink; vertex !== source; vertex = heads[cameBy[vertex] ^ 1]) {
        more = Math.min(more, spare[cameBy[vertex]]);
        used.push(cameBy[vertex]);
      }
      for (let i = from; i < used.length; i++) {
        spare[used[i]] -= more;
        spare[used[i] ^ 1] += more;
      }
      flow += more;
    }
    for (const arc of used) spare[arc] = spare[arc ^ 1] = this.capacities[arc];
    return flow;
  }
}

/** Odd sets that `links` leave less than once, each ascending. */
export function* violatedSets(rows: number, links: readonly Link[], budget: Budget): Steps<number[][]> {
  const network = new Network(rows, links, budget);
  const seen = new Uint8Array(rows);
  const found: number[][] = [];
  for (let row = 0; row < rows; row++) {
    if (seen[row]) continue;
    network.explore(row, -1);
    const component = [...network.reached];
    for (const vertex of component) seen[vertex] = 1;
    if (component.length % 2 === 1) found.push(component);
    if (component.length > 5) found.push(...(yield* oddCuts(network, component, budget)));
  }
  return found.map((set) => set.sort((a, b) => a - b));
}

/** The tree is over positions in `component`, with its root at 0. */
function* oddCuts(network: Network, component: readonly number[], budget: Budget): Steps<number[][]> {
  const { length } = component;
  const [parents, values] = [new Int32Array(length), new Float64Array(length)];
  for (let s = 1; s < length; s++) {
    const t = parents[s];
    const value = network.minimumCut(component[s], component[t]);
    values[s] = value;
    for (let i = 1; i < length; i++) if (parents[i] === t && i !== s && network.has(component[i])) parents[i] = s;
    if (t !== 0 && network.has(component[parents[t]])) {
      [parents[s], parents[t]] = [parents[t], s];
      [values[s], values[t]] = [values[t], value];
    }
    budget.spend(length);
    yield;
  }
  const children = component.map((): number[] => []);
  for (let s = 1; s < length; s++) children[parents[s]].push(s);
  const found: number[][] = [];
  for (let s = 1; s < length; s++) {
    if (values[s] > VIOLATED) continue;
    const side = new Set([s]);
    for (const vertex of side) for (const child of children[vertex]) side.add(child);
    const odd = [component.filter((_, i) => side.has(i)), component.filter((_, i) => !side.has(i))]
      .filter((set) => set.length % 2 === 1)
      .sort((a, b) => a.length - b.length);
    found.push(...odd.slice(0, 1));
    budget.spend(40 * length);
  }
  return found;
}
