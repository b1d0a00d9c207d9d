/** A program with its cuts, and the simplex method on both: solves, adds the cuts that are violated, and solves again. */
import { atOnce, type Paced } from "../../problem/paced.ts";
import type { Budget } from "../budget.ts";
import { type Cut, FIRST_CUT_KEY, type Program, withCuts } from "./program.ts";
import { Simplex, type SimplexStart } from "./simplex.ts";

/** Finds cuts that the solution of `simplex` breaks. When `stalled`, only those that it cannot do without. */
export type Separator = (simplex: Simplex, stalled: boolean) => Omit<Cut, "key">[];

export interface Tightening {
  readonly separate: Separator;
  /** Cutting has stalled once three rounds close less than this share of what is left to the cutoff. */
  readonly headway: number;
  readonly maxRounds: number;
  /** Narrows the ranges again after the program has been loaded afresh. False when that leaves no solution. */
  readonly confine?: () => boolean;
}

export interface Solved {
  /** No solution within the present ranges costs less. */
  readonly bound: number;
  /** The counts meet every row. */
  readonly solved: boolean;
}

/** A cut is dropped after so many solutions in a row have left it slack. */
const PATIENCE = 6;

export class Relaxation {
  simplex: Simplex;
  /** Changed in place. */
  readonly cuts: Cut[];
  /** Cuts added, and programs loaded, since this was made. */
  added = 0;
  loads = 0;
  private readonly program: Program;
  private readonly start: SimplexStart;
  private readonly idle = new Map<number, number>();
  private earlierPivots = 0;

  constructor(program: Program, cuts: Cut[], start: SimplexStart, budget: Budget) {
    this.program = program;
    this.cuts = cuts;
    this.start = start;
    this.simplex = new Simplex(withCuts(program, cuts), start, budget);
  }

  get pivots(): number {
    return this.earlierPivots + this.simplex.pivots;
  }

  /** Stops early once the bound passes `cutoff`. A finite bound comes straight from `safeBound`. */
  solve(cutoff: number): Solved {
    const { simplex } = this;
    const maxPivots = 1000 + 20 * simplex.rows;
    for (let attempt = 0, aim = cutoff; ; attempt++) {
      const outcome = simplex.optimise({ cutoff: aim, maxPivots });
      if (outcome === "too large") return { bound: -Infinity, solved: false };
      if (outcome === "infeasible" && simplex.provesInfeasible()) return { bound: Infinity, solved: false };
      const bound = simplex.safeBound();
      const isSettled = outcome === "optimal" || outcome === "paused" || bound > cutoff;
      if (isSettled || attempt === 3) return { bound, solved: outcome === "optimal" };
      // The running objective overshot the bound by rounding: go on by as much again, and then without a cutoff.
      aim = attempt === 0 ? simplex.objective + 2 * (simplex.objective - bound) : Infinity;
      if (outcome === "infeasible") simplex.refresh();
    }
  }

  tighten(cutoff: number, tightening: Tightening): Solved {
    return atOnce(this.tightenPaced(cutoff, tightening));
  }

  *tightenPaced(cutoff: number, { separate, headway, maxRounds, confine }: Tightening): Paced<Solved> {
    const bounds: number[] = [];
    for (;;) {
      const result = this.solve(cutoff);
      const { bound } = result;
      if (!result.solved || bound > cutoff || this.simplex.budget.over() || bounds.length === maxRounds) return result;
      const left = (cutoff < Infinity ? cutoff : bound + Math.abs(bound - (bounds[0] ?? bound))) - bound;
      const stalled = bound - (bounds.at(-3) ?? -Infinity) <= headway * left;
      bounds.push(bound);
      this.noteIdleCuts();
      const found = separate(this.simplex, stalled);
      if (found.length === 0) return { bound: this.simplex.safeBound(), solved: true };
      yield* this.reloadPaced(found, PATIENCE);
      if (this.simplex.tooLarge) return { bound, solved: false };
      if (confine?.() === false) return { bound: Infinity, solved: false };
    }
  }

  private noteIdleCuts(): void {
    if (this.cuts.length === 0) return;
    const { basic, count } = this.simplex.positions();
    const first = this.simplex.columns + this.program.upper.length;
    const slack = new Uint8Array(this.cuts.length);
    for (let p = 0; p < basic.length; p++) if (basic[p] >= first && count[p] > 1e-3) slack[basic[p] - first] = 1;
    for (const [c, { key }] of this.cuts.entries()) this.idle.set(key, slack[c] ? (this.idle.get(key) ?? 0) + 1 : 0);
  }

  /** Loads the program afresh from the present basis, with more cuts and without those that are `patience` idle. */
  reload(more: readonly Omit<Cut, "key">[], patience: number): void {
    atOnce(this.reloadPaced(more, patience));
  }

  /** It pauses between the two loads, where the kernel holds nothing that is wanted. */
  *reloadPaced(more: readonly Omit<Cut, "key">[], patience: number): Paced {
    const { simplex, cuts, program } = this;
    const [basis, constants] = [simplex.basis(), simplex.constants()];
    const own = program.upper.length;
    const firstKey = Math.max(FIRST_CUT_KEY + this.added, (cuts.at(-1)?.key ?? 0) + 1);
    let size = 0;
    for (const [c, cut] of cuts.entries()) {
      if ((this.idle.get(cut.key) ?? 0) >= patience) continue;
      constants[own + size] = constants[own + c];
      cuts[size++] = cut;
    }
    cuts.length = size;
    for (const [c, cut] of more.entries()) cuts.push({ ...cut, key: firstKey + c });
    const rowKeys = Int32Array.from([...basis.rowKeys, ...more.map((_, c) => firstKey + c)]);
    this.earlierPivots += simplex.pivots;
    this.added += more.length;
    this.loads++;
    const start = { ...this.start, constants: constants.subarray(0, own + size), basis: { ...basis, rowKeys } };
    yield simplex.budget.lap();
    this.simplex = new Simplex(withCuts(program, cuts), start, simplex.budget);
  }
}
