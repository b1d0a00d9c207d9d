/**
 * Local polishing (Huang and Lim, 2006; Karapetyan and Gutin, 2011). Cut every group in two, some dimensions from the
 * rest, and pair the halves anew: that is a transportation problem, which the k = 2 engine solves exactly. Members who
 * were left over take part when a single dimension is cut off. A pairing that breaks a side condition or
 * `maxPerCell` is simply refused.
 */
import type { Shape } from "../../problem/shape.ts";
import { registerOf, subscriptsOf } from "../../problem/shape.ts";
import { loadDense, solveDense } from "../network/dense.ts";
import { limitsAfter, offer } from "../proof/assemblies.ts";
import { nextIndex, shuffle } from "../random.ts";
import { type Run, STEP_WORK, type Step } from "../run.ts";
import { groupsOf, positionsWhere, subset } from "../sources/cell-sets.ts";
import { costsOf } from "../sources/credits.ts";
import type { Assembly } from "../state/state.ts";
import { recut } from "../terms/start.ts";

/** Groups, and members left over, in one reassignment: of an approximation, and otherwise. */
const MAX_GROUPS = { quick: 200, full: 300 };

/** What a polished approximation may spend: little up to 10,000 cells, so as to fit 10 ms; at most 80 passes and 30 ms. */
export function polishingWork({ profile: { passWork } }: Run): number {
  return Math.max(1.5e6, Math.min(3e7, 1000 * passWork - 1.2e6)) + 80 * passWork;
}

/** How many reassignments in a row must fail before an assembly counts as polished. */
export function polishCycle(shape: Shape): number {
  const { sizes, ranked } = shape;
  if (ranked && !(registerOf(shape) && sizes.length > 2)) return 0;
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
  if (run.model.terms) return recut(run, assembly, turn);
  const { shape } = run.model;
  const cut = dimensionsToCut(run, turn);
  const most = MAX_GROUPS[run.state.goal === "approximate" ? "quick" : "full"];
  const sample = (items: number[]): number[] =>
    items.length > most ? shuffle(run.state.random, items).slice(0, most) : items;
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
  const frequencies = [Float64Array.from(stays.values()), Float64Array.from(moves.values())] as const;
  const costs = costsOf(run.model, run.scale, { cells, scores });
  const loaded = loadDense({ table: costs, isNested: false, rows: stays.size, columns: moves.size }, frequencies, 1);
  const flow = loaded && cells.length > 0 && solveDense(loaded, run.budget, run.budget.work + STEP_WORK);
  run.budget.spend(10_000 + 300 * chosen.length + 8 * cells.length);
  if (!flow) return null;
  const paired = {
    ...subset({ cells, scores }, Array.from(flow.cells)),
    counts: Float64Array.from(flow.counts ?? flow.cells, (count) => (flow.counts ? count : 1)),
  };
  const result = offer(run, groupsOf(assembly, keptCounts), paired);
  return result && result.cost < assembly.cost ? result : null;
}
