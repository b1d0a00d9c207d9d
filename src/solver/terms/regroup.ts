/**
 * Assemblies under terms, by pairing parts of groups: one dimension is added at a time, or some are cut from the others and
 * paired with them anew. Either is a transportation problem whose table sums the terms that join the two parts.
 */
import { type Model, signOf } from "../../problem/model.ts";
import { cellAt, includes, lowerBound, subscriptsOf } from "../../problem/shape.ts";
import type { Budget } from "../budget.ts";
import { type DenseFlow, loadDense, solveDense } from "../network/dense.ts";
import { STEP_WORK } from "../run.ts";
import { mergeGroups } from "../sources/cell-sets.ts";
import { type Groups, NO_GROUPS } from "../state/state.ts";
import { type PairingCosts, pairingCosts, type Summand, sumLine } from "./pairing-costs.ts";
import { fitsKernel, frequenciesOf, hasManyTables, pairingsOf } from "./pairs.ts";
import { scoresOf, summandsOf, type Table } from "./summands.ts";

/** Groups in the making. Only the subscripts of `dimensions` mean anything. */
export interface Parts {
  readonly dimensions: readonly number[];
  readonly tuples: readonly (readonly number[])[];
  readonly counts: ArrayLike<number>;
}

/** By dimension: the costs with which it was last cut alone. */
export type CostMemory = Map<number, PairingCosts>;

function membersAsParts(model: Model, d: number): Parts {
  const { sizes } = model.shape;
  const blank = sizes.map(() => 0);
  const tuples = Array.from({ length: sizes[d] }, (_, i) => blank.with(d, i));
  return { dimensions: [d], tuples, counts: frequenciesOf(model, d) };
}

function placesIn({ over, strides }: Table, { dimensions, tuples }: Parts): Int32Array {
  const places = new Int32Array(tuples.length);
  over.forEach((d, i) => {
    if (dimensions.includes(d)) for (let g = 0; g < places.length; g++) places[g] += tuples[g][d] * strides[i];
  });
  return places;
}

function summandsBetween(tables: readonly Table[], a: Parts, b: Parts): Summand[] {
  return tables.map((table) => ({ table, rows: placesIn(table, a), columns: placesIn(table, b) }));
}

function joined(a: Parts, b: Parts, { cells, counts }: DenseFlow): Parts {
  const tuples = Array.from(cells, (cell) => {
    const tuple = a.tuples[Math.floor(cell / b.tuples.length)].slice();
    for (const d of b.dimensions) tuple[d] = b.tuples[cell % b.tuples.length][d];
    return tuple;
  });
  return {
    dimensions: [...a.dimensions, ...b.dimensions],
    tuples,
    counts: counts ?? new Float64Array(cells.length).fill(1),
  };
}

/** The tables on which it depends how `a` is best paired with `b`. */
function tablesBetween(model: Model, a: Parts, b: Parts): Table[] {
  const isOpen = b.dimensions.length === 1 && !model.exact[b.dimensions[0]];
  const sides = model.shape.sizes.map((_, d) => (a.dimensions.includes(d) ? 1 : b.dimensions.includes(d) ? 2 : 4));
  return summandsOf(model).tables.filter(({ over }) => {
    const met = over.reduce((bits, d) => bits | sides[d], 0);
    return met === 3 || (met === 2 && isOpen);
  });
}

/** All of `a` is used, and `b` has at least as much to offer. Null when they cannot be paired, for want of time or room too. */
function pairUp(model: Model, a: Parts, b: Parts, budget: Budget, memory?: CostMemory): Parts | null {
  const [rows, columns] = [a.tuples.length, b.tuples.length];
  if (!fitsKernel(model, 2 * rows * columns) || rows === 0) return null;
  const tables = tablesBetween(model, a, b);
  const known = tables.length === 1 && b.dimensions.length === 1 ? pairedAlready(model, tables[0], a, b, budget) : null;
  if (known) return joined(a, b, known);
  if (budget.over()) return null;
  const summed = pairingCosts(summandsBetween(tables, a, b), rows, columns, memory?.get(b.dimensions[0]));
  const { costs, entries } = summed;
  if (fitsKernel(model, 2 * model.shape.sizes.length * costs.length)) memory?.set(b.dimensions[0], summed);
  budget.spend(1.5 * entries + costs.length + 20 * model.shape.sizes.length * (rows + columns));
  const loaded = loadDense({ table: costs, isNested: false, rows, columns }, [a.counts, b.counts], signOf(model));
  const flow = loaded && solveDense(loaded, budget, budget.work + STEP_WORK);
  return flow && joined(a, b, flow);
}

/** Each of `a` in turn takes the best of `b` that is left. One pass over the tables, whatever the limits. */
function pairGreedily(model: Model, a: Parts, b: Parts, budget: Budget): Parts | null {
  const tables = tablesBetween(model, a, b);
  const summands = summandsBetween(tables, a, b);
  const [room, line, sign] = [Float64Array.from(b.counts), new Float64Array(b.tuples.length), signOf(model)];
  const flow: { cells: number[]; counts: number[] } = { cells: [], counts: [] };
  budget.spend((1.5 * tables.length + 2) * a.tuples.length * line.length);
  for (let g = 0; g < a.tuples.length; g++) {
    sumLine(summands, g, line, 0, line.length);
    for (let left = a.counts[g]; left > 0; ) {
      let [best, least] = [-1, Infinity];
      for (let h = 0; h < line.length; h++)
        if (sign * line[h] < least && room[h] > 0) [best, least] = [h, sign * line[h]];
      if (best < 0) return null;
      const count = Math.min(left, room[best]);
      flow.cells.push(g * line.length + best);
      flow.counts.push(count);
      [left, room[best]] = [left - count, room[best] - count];
    }
  }
  return joined(a, b, flow);
}

/** Where one table alone joins a dimension to groups that each have a member of their own, its reduction has the answer. */
function pairedAlready(model: Model, table: Table, a: Parts, b: Parts, budget: Budget): DenseFlow | null {
  if (hasManyTables(model)) return null;
  const flow = pairingsOf(model, budget).flows[summandsOf(model).tables.indexOf(table)];
  const end = table.over.indexOf(b.dimensions[0]);
  const other = table.over[1 - end];
  if (!flow || flow.counts || !model.exact[other] || flow.cells.length !== a.tuples.length) return null;
  const partners = new Map<number, number>();
  for (const cell of Array.from(flow.cells)) {
    const ends = [Math.floor(cell / table.strides[0]), cell % table.strides[0]];
    partners.set(ends[1 - end], ends[end]);
  }
  return { cells: a.tuples.map((tuple, g) => g * b.tuples.length + (partners.get(tuple[other]) ?? 0)), counts: null };
}

/** The scores of `known` groups are not added up again. */
export function groupsOfParts(
  model: Model,
  { tuples, counts }: Pick<Parts, "tuples" | "counts">,
  known: Groups = NO_GROUPS,
): Groups {
  const cells = Float64Array.from(tuples, (tuple) => cellAt(model.shape, tuple));
  const fresh = scoresOf(
    model,
    cells.filter((cell) => !includes(known.cells, cell)),
  );
  let next = 0;
  const scores = cells.map((cell) =>
    includes(known.cells, cell) ? known.scores[lowerBound(known.cells, cell)] : fresh[next++],
  );
  return mergeGroups({ cells, scores, counts: Float64Array.from(counts) });
}

/** Adds the dimensions in turn, from one that is filled. It knows only the frequencies, so the result must be checked. */
export function buildUp(model: Model, first: number, budget: Budget): Groups | null {
  const k = model.shape.sizes.length;
  let parts: Parts | null = membersAsParts(model, first);
  for (let step = 1; step < k && parts; step++) {
    // Those before the first go from the nearest back, as a chain would have them.
    const next = membersAsParts(model, first + step < k ? first + step : k - 1 - step);
    parts = pairUp(model, parts, next, budget) ?? pairGreedily(model, parts, next, budget);
  }
  return parts && groupsOfParts(model, parts);
}

/** The best way to pair the parts of the groups that lie in `cut` with the rest. One dimension alone may bring in new members. */
export function regroup(
  model: Model,
  groups: Groups,
  cut: readonly number[],
  budget: Budget,
  memory?: CostMemory,
): Groups | null {
  const dimensions = [...model.shape.sizes.keys()].filter((d) => !cut.includes(d));
  const given = Array.from(groups.cells, (cell) => subscriptsOf(model.shape, cell));
  // In this order a group that has hardly changed keeps its line of the costs.
  const order = [...given.keys()].sort((g, h) => given[g][dimensions[0]] - given[h][dimensions[0]]);
  const staying = { dimensions, tuples: order.map((g) => given[g]), counts: order.map((g) => groups.counts[g]) };
  const parts =
    cut.length === 1
      ? pairUp(model, staying, membersAsParts(model, cut[0]), budget, memory)
      : pairUp(model, staying, { ...staying, dimensions: cut }, budget);
  budget.spend(2 * given.length * summandsOf(model).tables.length);
  return parts && groupsOfParts(model, parts, groups);
}
