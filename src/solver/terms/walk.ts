/**
 * Lists the cells of least reduced cost under terms, by a depth-first walk over the dimensions that prunes on a bound.
 *
 * First the members' shares are passed back from the last dimension to the root. Each dimension deals its shares among the
 * tables that join it to earlier ones, and each of those gives up its rows' minima to the earlier dimension. No entry of a
 * table is then negative, and a cell's reduced cost is its root's share plus its entries. Along a chain that is dynamic
 * programming, and exact. The deal starts from the pairs' own reduced tables, which leaves little to pass back.
 *
 * The walk keeps, for each dimension still to come, a list of the members that may yet do, with the sum of their entries
 * against those chosen. The least of each list adds to the bound. A forbidden entry is NaN, and drops out of its list.
 */
import type { Model } from "../../problem/model.ts";
import { ROUNDING } from "../proof/tolerances.ts";
import { type Keeper, reachOf, type Shares, type Walker } from "./keeper.ts";
import type { PairConstants } from "./pairs.ts";
import { summandsOf, type Table } from "./summands.ts";

/** A table, as it adds to the list of its last dimension once all its others are chosen. */
interface Edge {
  readonly table: Table;
  /** From values to costs. */
  readonly factor: number;
  /** Of the last dimension. */
  readonly stride: number;
  /** Added by the last dimension's member, and taken off by that of the one before. */
  readonly dealt: Float64Array;
  readonly minima: Float64Array;
}

interface List {
  readonly indexes: Int32Array;
  readonly values: Float64Array;
  size: number;
  least: number;
}

const newList = (room: number): List => ({
  indexes: new Int32Array(room),
  values: new Float64Array(room),
  size: 0,
  least: 0,
});

export class TermWalker implements Walker {
  margin = 0;
  work = 0;
  /** The dimensions in the order of the walk; their places in it are *depths*. */
  private readonly order: number[];
  /** By the depth that sets them off, then by the depth that they add to. */
  private readonly edges: Edge[][][];
  private readonly rootBounds: Float64Array;
  /** By depth, then by later depth: the list in force, and the room for one of its own. */
  private readonly lists: List[][];
  private readonly rooms: List[][];
  private readonly at: Int32Array;
  private workStop = 0;
  private left = Infinity;

  /** `factor` takes scores to costs. */
  constructor(model: Model, root: number, shares: Shares, pairs: PairConstants, factor: number) {
    const { sizes } = model.shape;
    const { tables } = summandsOf(model);
    this.order = orderFrom(root, sizes.length, tables);
    this.edges = sizes.map(() => sizes.map(() => []));
    this.lists = sizes.map(() => []);
    this.rooms = sizes.map(() => []);
    this.at = new Int32Array(sizes.length);
    const depthOf = sizes.map((_, d) => this.order.indexOf(d));
    const ending = sizes.map((): number[] => []);
    tables.forEach(({ over }, t) => {
      if (over.length > 1) ending[Math.max(...over.map((d) => depthOf[d]))].push(t);
    });

    const own = shares.byMember.map((values) => values.slice());
    let rest = shares.rest;
    let reach = Math.abs(rest);
    for (let depth = sizes.length - 1; depth > 0; depth--) {
      const d = this.order[depth];
      const joining = ending[depth].filter((t) => tables[t].over.length === 2);
      const startOf = (t: number): Float64Array | undefined => pairs[t]?.[tables[t].over.indexOf(d)];
      reach += reachOf(own[d]);
      for (const t of joining)
        startOf(t)?.forEach((constant, j) => {
          own[d][j] += factor * constant;
        });
      for (const t of ending[depth]) {
        const table = tables[t];
        const before = Math.max(...table.over.map((e) => (e === d ? -1 : depthOf[e])));
        const start = startOf(t);
        const isPair = table.over.length === 2;
        const dealt = own[d].map((share, j) => (isPair ? share / joining.length - factor * (start?.[j] ?? 0) : 0));
        const stride = table.strides[table.over.indexOf(d)];
        const edge = {
          table,
          factor: factor * table.weight,
          stride,
          dealt,
          minima: new Float64Array(sizes[this.order[before]]),
        };
        if (isPair) {
          findMinima(edge);
          for (let i = 0; i < edge.minima.length; i++) own[this.order[before]][i] += edge.minima[i];
          this.work += 1.5 * table.values.length;
        } else rest += edge.minima.fill(Math.min(factor * table.least, factor * table.greatest))[0];
        reach += reachOf(dealt) + reachOf(edge.minima);
        this.edges[before][depth].push(edge);
      }
      this.lists[0][depth] = listOf(
        joining.length > 0 ? own[d].map((share) => (share < Infinity ? 0 : share)) : own[d],
      );
      rest += this.lists[0][depth].least;
    }
    this.rootBounds = own[root].map((share) => share + rest);
    this.margin = 64 * sizes.length * ROUNDING * (reach + reachOf(own[root]));
  }

  walk(index: number, keeper: Keeper, workStop: number): number {
    const bound = this.rootBounds[index];
    if (!(bound < keeper.limit)) return Infinity;
    if (this.work >= workStop) return bound;
    [this.workStop, this.left] = [workStop, Infinity];
    this.choose(0, index, bound, keeper);
    return this.left;
  }

  /** `given` is the bound with this member chosen, before its entries are added to the lists. */
  private choose(depth: number, index: number, given: number, keeper: Keeper): void {
    const { order, at } = this;
    at[order[depth]] = index;
    if (depth === order.length - 1) {
      keeper.offer(at);
      return;
    }
    const [before, after] = [this.lists[depth], this.lists[depth + 1]];
    let bound = given;
    for (let later = depth + 1; later < order.length; later++) {
      let list = before[later];
      const others = bound - list.least;
      for (const edge of this.edges[depth][later]) {
        this.rooms[depth][later] ??= newList(edge.dealt.length);
        list = this.narrow(list, edge, order[later], index, keeper.limit - others, this.rooms[depth][later]);
      }
      if (list.size === 0) return;
      after[later] = list;
      bound = others + list.least;
    }

    // The members go from the best up. Most walks end after the first few, so each is picked out as it is wanted.
    const { indexes, values, size, least } = after[depth + 1];
    for (let [last, lastPlace] = [-Infinity, -1]; ; ) {
      let [next, place] = [Infinity, -1];
      for (let i = 0; i < size; i++) {
        const value = values[i];
        if (value < next && (value > last || (value === last && i > lastPlace))) {
          next = value;
          place = i;
        }
      }
      this.work += 20 + size;
      const own = bound - least + next;
      if (!(own < keeper.limit)) return;
      if (this.work + keeper.work >= this.workStop && lastPlace >= 0) {
        this.left = Math.min(this.left, own);
        return;
      }
      this.choose(depth + 1, indexes[place], own, keeper);
      last = next;
      lastPlace = place;
    }
  }

  /** Adds the entries of an edge to a list, and keeps the members that stay under `slack`. */
  private narrow(list: List, edge: Edge, last: number, index: number, slack: number, into: List): List {
    const { table, factor, stride, dealt } = edge;
    const { over, strides, values: entries } = table;
    let first = 0;
    for (let i = 0; i < over.length; i++) if (over[i] !== last) first += this.at[over[i]] * strides[i];
    const { indexes, values, size } = list;
    const minimum = edge.minima[index];
    let [count, least] = [0, Infinity];
    for (let i = 0; i < size; i++) {
      const j = indexes[i];
      const value = values[i] + (factor * entries[first + j * stride] + dealt[j] - minimum);
      if (!(value < slack)) continue;
      into.indexes[count] = j;
      into.values[count++] = value;
      if (value < least) least = value;
    }
    this.work += 15 + 2.5 * size;
    into.size = count;
    into.least = least;
    return into;
  }
}

/** Each dimension comes after one that a table joins it to, where there is one. */
function orderFrom(root: number, count: number, tables: readonly Table[]): number[] {
  const order = new Set([root]);
  const neighbours = Array.from({ length: count }, (_, d) =>
    tables.flatMap(({ over }) => (over.includes(d) ? over : [])),
  );
  for (let seed = 0; order.size < count; order.add(seed++ % count))
    for (const d of order) for (const e of neighbours[d]) order.add(e);
  return [...order];
}

function listOf(shares: Float64Array): List {
  const list = { ...newList(shares.length), least: Infinity };
  for (let j = 0; j < shares.length; j++) {
    if (!(shares[j] < Infinity)) continue;
    list.indexes[list.size] = j;
    list.values[list.size++] = shares[j];
    list.least = Math.min(list.least, shares[j]);
  }
  return list;
}

/** Goes through the table in the order in which it is stored. */
function findMinima({ table: { values, strides }, factor, stride, dealt, minima }: Edge): void {
  minima.fill(Infinity);
  const isByRow = stride === 1 && strides[0] === dealt.length;
  for (let i = 0, at = 0; isByRow && i < minima.length; i++) {
    let least = Infinity;
    for (let j = 0; j < dealt.length; j++, at++)
      if (factor * values[at] + dealt[j] < least) least = factor * values[at] + dealt[j];
    minima[i] = least;
  }
  for (let j = 0, at = 0; !isByRow && j < dealt.length; j++) {
    for (let i = 0; i < minima.length; i++, at++)
      if (factor * values[at] + dealt[j] < minima[i]) minima[i] = factor * values[at] + dealt[j];
  }
}
