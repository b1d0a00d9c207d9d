/**
 * Finds conditions that every tour meets and a fractional solution does not. Directions are ignored, so one-way
 * distances get the same cuts: with three places or more, the two directions of a leg together are used at most once.
 *
 * A subtour cut (Dantzig, Fulkerson and Johnson, 1954) says that a proper set S of places holds at most |S| - 1 legs. A
 * comb (Chvátal, 1973) has a handle H and an odd number t of teeth, each partly in H, and says that these sets together
 * hold at most |H| + sum of (|tooth| - 1) - (t + 1) / 2 legs. Its teeth must be disjoint, unless each is a single leg.
 */
import type { Budget } from "../../solver/budget.ts";

/** Counting each leg once for every set that holds both its ends, a tour has at most `limit` legs. */
export interface SetCut {
  readonly sets: readonly (readonly number[])[];
  readonly limit: number;
}

/** Weights between vertices. Each vertex is a set of places, and its weights add up to 2. */
interface Graph {
  readonly places: number[][];
  readonly links: Map<number, number>[];
}

export type Usage = readonly [from: number, to: number, value: number];

/** Absolute: a cut that is violated by less is not worth a row. */
const SUBTOUR_VIOLATION = 1e-4;
const COMB_VIOLATION = 0.02;
const FULL = 1 - 1e-6;

/** Subtour cuts, of which one is found whenever one is violated; failing those, combs. */
export function separate(n: number, usage: readonly Usage[], budget: Budget): SetCut[] {
  const graph = graphOf(n, usage);
  const smaller = (set: readonly number[]): readonly number[] => {
    const inside = new Set(set);
    return 2 * set.length <= n ? set : [...graph.places.keys()].filter((place) => !inside.has(place));
  };
  const distinct = (cuts: SetCut[]): SetCut[] => {
    const keyOf = ({ sets }: SetCut): string =>
      sets
        .map((set) => set.toSorted((a, b) => a - b).join())
        .sort()
        .join(";");
    return [...new Map(cuts.map((cut) => [keyOf(cut), cut])).values()];
  };
  budget.spend(1500 * usage.length);
  const loose = looseSets(graphOf(n, usage), budget).map(smaller);
  if (loose.length > 0) return distinct(loose.map((set) => ({ sets: [set], limit: set.length - 1 })));

  const combs = [graph, ...contractions(graphOf(n, usage))].flatMap((level) => oddHandles(level, budget));
  return distinct(
    combs.flatMap(({ handle, teeth }) => {
      const covered = teeth.flat();
      if (covered.length > 2 * teeth.length && new Set(covered).size < covered.length) return [];
      const sets = [smaller(handle), ...teeth];
      return [{ sets, limit: sets[0].length + covered.length - teeth.length - (teeth.length + 1) / 2 }];
    }),
  );
}

function graphOf(n: number, usage: readonly Usage[]): Graph {
  const links = Array.from({ length: n }, () => new Map<number, number>());
  for (const [from, to, value] of usage) link(links, from, to, value);
  return { places: links.map((_, place) => [place]), links };
}

function link(links: Graph["links"], a: number, b: number, weight: number): void {
  const sum = (links[a].get(b) ?? 0) + weight;
  links[a].set(b, sum);
  links[b].set(a, sum);
}

/** Vertex `gone` becomes part of `kept`, and is left with no places. */
function merge({ places, links }: Graph, kept: number, gone: number): void {
  for (const [other, weight] of links[gone]) {
    links[other].delete(gone);
    if (other !== kept) link(links, kept, other, weight);
  }
  links[gone].clear();
  places[kept] = [...places[kept], ...places[gone]];
  places[gone] = [];
}

/**
 * Sets that are left fewer than twice. Two vertices with a full link between them can be merged without losing all such
 * sets (Padberg and Rinaldi, 1990); the phases of Stoer and Wagner's minimum cut (1997) finish what is left.
 */
function looseSets(graph: Graph, budget: Budget): number[][] {
  const { places, links } = graph;
  const isLoose = (vertex: number): boolean =>
    [...links[vertex].values()].reduce((a, b) => a + b, 0) < 2 - SUBTOUR_VIOLATION;
  const found: number[][] = [];
  let left = places.length;
  for (let vertex = 0; vertex < places.length; vertex++) {
    while (left > 2) {
      const full = [...links[vertex]].find(([, weight]) => weight >= FULL);
      if (!full) break;
      merge(graph, vertex, full[0]);
      left--;
      if (isLoose(vertex)) found.push(places[vertex]);
    }
  }
  const alive = [...places.keys()].filter((vertex) => places[vertex].length > 0);
  const pull = new Float64Array(places.length);
  while (alive.length > 1 && found.length < 50 && !(found.length > 0 && budget.over())) {
    pull.fill(0);
    for (let i = 0; i < alive.length; i++) {
      let most = i;
      for (let j = i + 1; j < alive.length; j++) if (pull[alive[j]] > pull[alive[most]]) most = j;
      [alive[i], alive[most]] = [alive[most], alive[i]];
      for (const [other, weight] of links[alive[i]]) pull[other] += weight;
    }
    budget.spend(alive.length * (100 + alive.length));
    const [kept, last] = alive.slice(-2);
    if (isLoose(last)) found.push(places[last]);
    merge(graph, kept, last);
    alive.pop();
  }
  return found;
}

/**
 * Ever coarser graphs, in which a link stands for a larger tooth. The first has each path of full links drawn into one
 * link; later ones also have each triangle of weight 2 that contains a full link drawn into a full link.
 */
function* contractions(graph: Graph): Generator<Graph> {
  const { places, links } = graph;
  const fullLinks = (vertex: number): number[] =>
    [...links[vertex]].flatMap(([other, weight]) => (weight >= FULL ? [other] : []));
  let left = places.length;
  for (let round = 0; round < 3; round++) {
    const before = left;
    for (let a = 0; a < places.length && left > 6; a++) {
      for (const b of fullLinks(a)) {
        const joinsBoth = ([other, weight]: [number, number]): boolean =>
          other !== b && weight + (links[b].get(other) ?? 0) >= FULL;
        if (!links[a].has(b) || ![...links[a]].some(joinsBoth)) continue;
        merge(graph, b, a);
        left--;
      }
    }
    if (left === before) return;
    yield { places: [...places], links: links.map((own) => new Map(own)) };
  }
}

/**
 * Blossoms of a graph. With the best choice of teeth, a link that leaves the handle costs its distance from 0 or 1, and
 * the inequality is violated when those costs total under 1. So the handles tried are the components that form as the
 * links are added, most fractional first.
 */
function oddHandles({ places, links }: Graph, budget: Budget): { handle: number[]; teeth: number[][] }[] {
  const doubt = (weight: number): number => Math.min(weight, 1 - weight);
  const fractional = links
    .flatMap((own, a) => [...own].flatMap(([b, weight]) => (a < b && doubt(weight) > 1e-6 ? [{ a, b, weight }] : [])))
    .sort((p, q) => doubt(q.weight) - doubt(p.weight));
  const component = places.map((_, vertex) => [vertex]);
  const found: { handle: number[]; teeth: number[][] }[] = [];
  budget.spend(600 * places.length);
  for (const { a, b } of fractional) {
    if (component[a] === component[b]) continue;
    const handle = [...component[a], ...component[b]];
    for (const vertex of handle) component[vertex] = handle;
    const leaving: Usage[] = [];
    for (const from of handle)
      for (const [to, weight] of links[from]) if (component[to] !== handle) leaving.push([from, to, weight]);
    budget.spend(300 + 100 * handle.length);
    if (handle.length < 3 || leaving.length < 3) continue;
    const teeth = new Set(leaving.filter(([, , weight]) => weight > 0.5));
    let cost = leaving.reduce((sum, [, , weight]) => sum + doubt(weight), 0);
    if (teeth.size % 2 === 0) {
      const odd = leaving.reduce((p, q) => (doubt(q[2]) > doubt(p[2]) ? q : p));
      cost += 1 - 2 * doubt(odd[2]);
      if (!teeth.delete(odd)) teeth.add(odd);
    }
    if (cost > 1 - COMB_VIOLATION || teeth.size < 3) continue;
    found.push({
      handle: handle.flatMap((vertex) => places[vertex]),
      teeth: Array.from(teeth, ([from, to]) => [...places[from], ...places[to]]),
    });
  }
  return found;
}
