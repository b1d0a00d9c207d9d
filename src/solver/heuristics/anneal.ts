/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on the table of `pairs.ts`. A move swaps two members of one
 * dimension between groups, or with one who is left over. From four dimensions up this reaches far better assemblies
 * than re-solving a few groups at a time. Each cooling is twice as long as the last, and may span steps.
 */
import { cellAt, membersOf } from "../../problem/shape.ts";
import { limitsAfter, offer } from "../assemblies.ts";
import { unitsOf } from "../partial.ts";
import { nextIndex } from "../random.ts";
import type { Run, Step } from "../run.ts";
import type { Annealing, Assembly } from "../state.ts";
import { T } from "../tune.ts";
import { fitPairs, probeCount, variance } from "./pairs.ts";

const MAX_GROUPS = 5000;
/** Temperatures at the start and at the end, relative to the spread of a random move's cost. */
const HOTTEST = T("hot", 0.28);
const COLDEST = T("cold", 0.06);
const FIRST_MOVES_PER_PLACE = 2000;
const MOVES_PER_STAGE = 4096;

export function canAnneal({ model, state }: Run): boolean {
  const units = unitsOf(state.assemblies[0]);
  const suits = model.shape.sizes.length > 2 && units > 1 && units <= MAX_GROUPS;
  return suits && state.improvement.pairwise && probeCount(model.shape) < Infinity;
}

export function* anneal(run: Run, allowance: number): Step {
  const { improvement, assemblies } = run.state;
  const [best] = assemblies;
  const start = run.budget.work;
  const table = yield* fitPairs(run, best.cells[nextIndex(run.state.random, best.cells.length)]);
  improvement.pairwise = table !== null;
  if (!table) return;
  improvement.annealing ??= startCooling(
    run,
    best,
    FIRST_MOVES_PER_PLACE * unitsOf(best) * run.model.shape.sizes.length,
  );
  const cooling = improvement.annealing;
  const swaps = new Swaps(run, cooling, table);
  cooling.spread ||= Math.sqrt(variance(new Float64Array(256).map(() => swaps.draw())));

  const workStop = run.budget.work + Math.max(allowance, 4 * (run.budget.work - start));
  for (; cooling.done < cooling.moves; cooling.done += MOVES_PER_STAGE) {
    if (run.budget.over(workStop)) return;
    const progress = cooling.done / cooling.moves;
    swaps.make(MOVES_PER_STAGE, progress > 0.98 ? 0 : cooling.spread * (HOTTEST + (COLDEST - HOTTEST) * progress));
  }
  const cells = swaps.cells();
  offer(run, { cells, scores: yield* run.lookup(cells), counts: new Float64Array(cells.length).fill(1) });
  improvement.annealing = startCooling(run, assemblies[0], 2 * cooling.moves);
}

function startCooling(run: Run, assembly: Assembly, moves: number): Annealing {
  const { shape } = run.model;
  const k = shape.sizes.length;
  const members = membersOf(shape, assembly.cells);
  const places = Array.from(assembly.counts).flatMap((count, g) =>
    Array.from({ length: count * k }, (_, i) => members[g * k + (i % k)]),
  );
  const left = limitsAfter(run, assembly).upper;
  const benches = shape.sizes.map((size, d) => {
    const bench: number[] = [];
    const most = Math.ceil(MAX_GROUPS / size);
    for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
      for (let unit = 0; unit < Math.min(left[member], most); unit++) bench.push(member);
    }
    return Int32Array.from(bench);
  });
  return { places: Int32Array.from(places), benches, moves, done: 0, spread: 0 };
}

/** Draws swaps, and makes the one last drawn. */
class Swaps {
  private readonly run: Run;
  private readonly places: Int32Array;
  private readonly benches: readonly Int32Array[];
  private readonly table: Float64Array;
  private readonly k: number;
  private readonly groups: number;
  private readonly memberCount: number;
  private bits: number;
  private dimension = 0;
  private first = 0;
  /** A group, or from `groups` up a place on the bench. */
  private second = 0;

  constructor(run: Run, { places, benches }: Annealing, table: Float64Array) {
    this.run = run;
    this.places = places;
    this.benches = benches;
    this.table = table;
    this.k = benches.length;
    this.groups = places.length / this.k;
    this.memberCount = run.model.shape.memberCount;
    this.bits = 1 + nextIndex(run.state.random, 2 ** 30);
  }

  /** Marsaglia's xorshift, in [0, 1). */
  private unit(): number {
    let { bits } = this;
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    this.bits = bits ^ (bits << 5);
    return (this.bits >>> 2) / 2 ** 30;
  }

  /** Returns what the swap would add to the cost. */
  draw(): number {
    const { places, table, k, groups, memberCount } = this;
    const d = (this.unit() * k) | 0;
    const first = (this.unit() * groups) | 0;
    const bench = this.benches[d];
    const second = (this.unit() * (groups + bench.length)) | 0;
    this.dimension = d;
    this.first = first;
    this.second = second;
    const leaving = places[first * k + d] * memberCount;
    const joining = (second < groups ? places[second * k + d] : bench[second - groups]) * memberCount;
    // The table is zero within a dimension, so the sums need not skip the members who move.
    let change = 0;
    for (let i = first * k, end = i + k; i < end; i++)
      change += table[joining + places[i]] - table[leaving + places[i]];
    if (second >= groups) return change;
    for (let i = second * k, end = i + k; i < end; i++)
      change += table[leaving + places[i]] - table[joining + places[i]];
    return change;
  }

  make(moves: number, temperature: number): void {
    const { places, k, groups } = this;
    for (let move = 0; move < moves; move++) {
      const change = this.draw();
      if (!(change <= 0 || (change < 12 * temperature && this.unit() < Math.exp(-change / temperature)))) continue;
      const { dimension, first, second } = this;
      const other = second < groups ? places : this.benches[dimension];
      const at = second < groups ? second * k + dimension : second - groups;
      const leaving = places[first * k + dimension];
      places[first * k + dimension] = other[at];
      other[at] = leaving;
    }
    this.run.budget.spend(moves * (14 + 3 * k));
  }

  cells(): Float64Array {
    const { shape } = this.run.model;
    const { places, k } = this;
    const subscripts = places.map((member, i) => member - shape.starts[i % k]);
    return new Float64Array(this.groups).map((_, g) => cellAt(shape, subscripts.subarray(g * k, (g + 1) * k)));
  }
}
