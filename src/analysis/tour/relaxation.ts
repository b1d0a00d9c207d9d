/**
 * The report's extended method, applied to tours: the equations of condition over a working set of legs, with further
 * conditions added as the solution breaks them. Costs are those left by the reduction.
 */
import type { Budget } from "../../solver/budget.ts";
import { hashToUnit } from "../../solver/random.ts";
import type { Atlas } from "./atlas.ts";
import { type Cut, separate, type Usage } from "./cuts.ts";
import { type Row, Simplex, VALUE_TOLERANCE } from "./simplex.ts";

/** The inverse is dense, and strong branching may copy it: 16 * rows^2 bytes. */
export const MAX_EQUATIONS = 1000;
const MAX_CUTS = 400;
/** A cut is dropped after so many solutions in a row have left it slack. */
const PATIENCE = 6;
/** Of the resolution: the most by which perturbation lowers the cost of a tour. */
const PERTURBATION = 0.02;

/** Either an equation, with the end or ends of a leg that it counts, or a cut. */
type Condition = Row & { idle: number } & ({ readonly place: number; readonly end: "from" | "to" | "both" } | Cut);

export interface Tightened {
  /** No tour within the working set and the present limits on its legs is shorter. */
  readonly bound: number;
  /** The values of the legs meet every row. */
  readonly solved: boolean;
}

export class Relaxation {
  readonly simplex: Simplex<Condition>;
  /** The leg of each column. */
  legs: number[] = [];
  cuts = 0;
  /** By place: the columns of the legs that start there. */
  private leaving: number[][] = [];
  private readonly atlas: Atlas;
  private readonly budget: Budget;
  private readonly seed: number;

  constructor(atlas: Atlas, budget: Budget, seed: number) {
    const { n, symmetric } = atlas;
    const ends = symmetric ? (["both"] as const) : (["from", "to"] as const);
    this.atlas = atlas;
    this.budget = budget;
    this.seed = seed;
    this.simplex = new Simplex(ends.length * n + Math.min(MAX_CUTS, 50 + 2 * n), budget);
    for (const end of ends) {
      for (let place = 0; place < n; place++) {
        this.simplex.addRow({ place, end, limit: 2 / ends.length, range: 0, idle: 0, columns: new Int32Array() });
      }
    }
  }

  /** Makes `wanted` the working set, together with the basic legs. All of them are free to be used or not. */
  setLegs(wanted: Iterable<number>): void {
    const { atlas, simplex, legs: old } = this;
    const legs = [...new Set([...simplex.basicColumns().map((j) => old[j]), ...wanted])];
    const columns = new Map(legs.map((leg, j) => [leg, j]));
    const size = (PERTURBATION * atlas.resolution) / atlas.n;
    const costs = legs.map((leg) => atlas.reduced[leg]);
    const noise = legs.map((leg) => size * (0.5 + 0.5 * hashToUnit(leg, this.seed)));
    simplex.setColumns(costs, noise, (j) => columns.get(old[j]) ?? -1);
    this.legs = legs;
    this.leaving = Array.from({ length: atlas.n }, () => []);
    const entering = this.leaving.map((): number[] => []);
    legs.forEach((leg, j) => {
      this.leaving[Math.floor(leg / atlas.n)].push(j);
      entering[leg % atlas.n].push(j);
    });
    for (const row of simplex.rows) {
      if ("sets" in row) row.columns = this.columnsOf(row);
      else {
        const [out, into] = [
          row.end === "to" ? [] : this.leaving[row.place],
          row.end === "from" ? [] : entering[row.place],
        ];
        row.columns = Int32Array.from([...out, ...into]).sort();
      }
    }
    this.budget.spend(400 * legs.length);
  }

  /** Solves and cuts in turn, until nothing is violated or a few rounds have closed less than `headway` of the gap. */
  tighten(headway: number): Tightened {
    const { simplex, atlas, budget } = this;
    const objectives: number[] = [];
    for (;;) {
      const { cutoff } = atlas;
      simplex.dropRows(({ idle }) => idle >= (simplex.rows.length > simplex.capacity - 20 ? 1 : PATIENCE));
      simplex.refresh();
      let outcome = simplex.optimise(cutoff, 20 * simplex.capacity);
      if (outcome === "cutoff" && simplex.safeBound().bound <= cutoff)
        outcome = simplex.optimise(Infinity, simplex.capacity);
      if (outcome === "infeasible") return { bound: Infinity, solved: false };
      const finish = (): Tightened => ({ bound: simplex.safeBound().bound, solved: outcome === "optimal" });
      if (outcome !== "optimal" || budget.over()) return finish();

      for (const [i, row] of simplex.rows.entries()) row.idle = simplex.values[i] > 1e-3 ? row.idle + 1 : 0;
      const usage = this.usage();
      const whole = usage.every(([, , value]) => value > 1 - VALUE_TOLERANCE);
      const gained = simplex.objective - (objectives.at(-3) ?? -Infinity);
      const stalled = gained <= headway * (cutoff - simplex.objective);
      if (objectives.push(simplex.objective) > 10 * atlas.n || (stalled && !whole)) return finish();
      const cuts = separate(atlas.n, usage, budget).slice(0, simplex.capacity - simplex.rows.length);
      if (cuts.length === 0) return finish();
      for (const cut of cuts) simplex.addRow({ ...cut, range: cut.limit, idle: 0, columns: this.columnsOf(cut) });
      this.cuts += cuts.length;
    }
  }

  /** The legs that the solution uses. */
  usage(): Usage[] {
    const { values, capacity } = this.simplex;
    const { n } = this.atlas;
    const used: Usage[] = [];
    for (const [j, leg] of this.legs.entries()) {
      if (values[capacity + j] > VALUE_TOLERANCE) used.push([Math.floor(leg / n), leg % n, values[capacity + j]]);
    }
    return used;
  }

  /** Visits every allowed leg, in the working set or not, with its reduced cost under the present duals. */
  priceAll(visit: (leg: number, reduced: number) => void): void {
    const { n, symmetric, reduced } = this.atlas;
    const { rows, duals } = this.simplex;
    const setsAt = Array.from({ length: n }, (): { set: readonly number[]; dual: number }[] => []);
    for (const [i, row] of rows.entries()) {
      if (!("sets" in row) || duals[i] === 0) continue;
      for (const set of row.sets) for (const place of set) setsAt[place].push({ set, dual: duals[i] });
    }
    const charges = new Float64Array(n);
    for (let from = 0; from < n; from++) {
      charges.set(symmetric ? duals.subarray(0, n) : duals.subarray(n, 2 * n));
      for (const { set, dual } of setsAt[from]) {
        for (const to of set) charges[to] += dual;
        this.budget.spend(2 * set.length);
      }
      for (let to = symmetric ? from + 1 : 0; to < n; to++) {
        const leg = from * n + to;
        if (reduced[leg] < Infinity) visit(leg, reduced[leg] - duals[from] - charges[to]);
      }
    }
    this.budget.spend(15 * n * n);
  }

  private columnsOf({ sets }: Cut): Int32Array {
    const { n } = this.atlas;
    const columns: number[] = [];
    const inSet = new Int32Array(n).fill(-1);
    for (const [s, set] of sets.entries()) {
      for (const place of set) inSet[place] = s;
      for (const place of set) for (const j of this.leaving[place]) if (inSet[this.legs[j] % n] === s) columns.push(j);
      this.budget.spend((6 * set.length * this.legs.length) / n);
    }
    this.budget.spend(2000 + 30 * columns.length);
    return Int32Array.from(columns).sort();
  }
}
