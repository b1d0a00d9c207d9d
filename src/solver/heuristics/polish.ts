/**
 * Local polishing (Huang and Lim, 2006; Karapetyan and Gutin, 2011). Cut every group in two, some dimensions from the
 * rest, and pair the halves anew: that is a transportation problem, which the k = 2 engine solves exactly. Members who
 * were left over take part when a single dimension is cut off.
 */
import type { Shape } from "../../problem/shape.ts";
import { subscriptsOf } from "../../problem/shape.ts";
import { limitsAfter, offer } from "../assemblies.ts";
import { groupsOf, positionsWhere } from "../cell-sets.ts";
import { addArcs, arcFlows, emptyNetwork, isFeasible } from "../network/network.ts";
import { minimiseCost } from "../network/simplex.ts";
import { nextIndex, shuffle } from "../random.ts";
import type { Run, Step } from "../run.ts";
import { costOf } from "../scan/queries.ts";
import type { Assembly } from "../state.ts";

/** Groups, and members left over, in one reassignment. */
const MAX_GROUPS = 200;

/** How many reassignments in a row must fail before an assembly counts as polished. */
export function polishCycle({ sizes }: Shape): number {
  return sizes.length <= 3 ? sizes.length : 2 * sizes.length;
}

/** Each dimension alone in turn, then, beyond three dimensions, as many random pairs. */
function dimensionsToCut(run: Run, turn: number): number[] {
  const k = run.model.shape.sizes.length;
  const first = turn % k;
  return turn % polishCycle(run.model.shape) < k
    ? [first]
    : [first, (first + 1 + nextIndex(run.state.random, k - 1)) % k];
}

/** Returns a better assembly, if this turn's reassignment finds one. */
export function* reassign(run: Run, assembly: Assembly, turn: number): Step<Assembly | null> {
  const { shape } = run.model;
  const cut = dimensionsToCut(run, turn);
  const sample = (items: number[]): number[] =>
    items.length > MAX_GROUPS ? shuffle(run.state.random, items).slice(0, MAX_GROUPS) : items;
  const chosen = sample([...assembly.cells.keys()]);

  // A half is its share of the cell number, so a new cell is the sum of two halves.
  const stays = new Map<number, number>();
  const moves = new Map<number, number>();
  const add = (halves: Map<number, number>, half: number, units: number): void => {
    halves.set(half, (halves.get(half) ?? 0) + units);
  };
  const keptCounts = assembly.counts.slice();
  for (const g of chosen) {
    const at = subscriptsOf(shape, assembly.cells[g]);
    const half = cut.reduce((sum, d) => sum + at[d] * shape.strides[d], 0);
    add(moves, half, assembly.counts[g]);
    add(stays, assembly.cells[g] - half, assembly.counts[g]);
    keptCounts[g] = 0;
  }
  if (cut.length === 1 && !run.model.exact[cut[0]]) {
    const left = limitsAfter(run, assembly).upper.subarray(shape.starts[cut[0]], shape.starts[cut[0] + 1]);
    for (const i of sample(positionsWhere(left.length, (i) => left[i] > 0)))
      add(moves, i * shape.strides[cut[0]], left[i]);
  }

  const cells = new Float64Array(stays.size * moves.size);
  let j = 0;
  for (const stay of stays.keys()) for (const move of moves.keys()) cells[j++] = stay + move;
  const scores = yield* run.lookup(cells);
  const counts = transport(run, [...stays.values()], [...moves.values()], scores);
  const result = counts && offer(run, groupsOf(assembly, keptCounts), groupsOf({ cells, scores }, counts));
  return result && result.cost < assembly.cost ? result : null;
}

/** The cheapest flow that meets every demand from the supplies; `scores` has a line for each demand. */
function transport(run: Run, demands: number[], supplies: number[], scores: Float64Array): Float64Array | null {
  const { scale, model } = run;
  const sink = demands.length + supplies.length;
  const surplus = supplies.reduce((a, b) => a + b, 0) - demands.reduce((a, b) => a + b, 0);
  const allowed = positionsWhere(scores.length, (j) => !Number.isNaN(scores[j]));
  const length = allowed.length + supplies.length;
  const [tail, head] = [new Int32Array(length), new Int32Array(length).fill(sink)];
  const [cost, capacity] = [new Float64Array(length), new Float64Array(length).fill(Infinity)];
  let largest = run.profile.smallest;
  allowed.forEach((j, arc) => {
    head[arc] = Math.floor(j / supplies.length);
    tail[arc] = demands.length + (j % supplies.length);
    cost[arc] = costOf(scale, scores[j]);
    capacity[arc] = model.maxPerCell ?? Infinity;
    largest = Math.max(largest, Math.abs(cost[arc]));
  });
  for (let i = 0; i < supplies.length; i++) tail[allowed.length + i] = demands.length + i;

  const supply = Float64Array.from([...demands.map((units) => -units), ...supplies, -surplus]);
  const network = emptyNetwork(supply, new Float64Array(supply.length));
  addArcs(network, { tail, head, cost, capacity });
  run.budget.spend(5000 + 25 * length);
  minimiseCost(network, { penalty: 2 * sink * largest, whole: scale.whole, tolerance: 1e-13 }, run.budget);
  if (!isFeasible(network)) return null;
  const flows = arcFlows(network);
  const counts = new Float64Array(scores.length);
  for (const [arc, j] of allowed.entries()) counts[j] = flows[arc];
  return counts;
}
