/**
 * Which count to branch on: reliability branching (Achterberg, Koch and Martin, 2005). A column's *pseudo-costs* are the
 * mean rises of the bound, per unit of change, when it was pushed down and up. Until it has some, both sides are tried.
 */
import { reoptimise } from "../linear/dual-simplex.ts";
import { provesInfeasible, safeBound } from "../linear/safe-bound.ts";
import type { Tableau } from "../linear/tableau.ts";
import { T } from "../tune.ts";

/** Splits a count into at most `split` and at least `split` + 1. Plain data. */
export interface Branch {
  readonly column: number;
  readonly split: number;
  readonly upFirst: boolean;
  /** The first side is finished. */
  second: boolean;
  /** At the parent node: the objective, and how far the count lay above `split`. */
  readonly objective: number;
  readonly fraction: number;
}

/** The sum and the number of observations going down, then the same going up. */
export const PSEUDO_COST_FIELDS = 4;
/** Absolute, on top of the tableau's own tolerance: a count this close to a whole number is whole. */
const WHOLE_TOLERANCE = 1e-6;
const RELIABLE = T("reliable", 1);
const LOOKAHEAD = T("lookahead", 4);
const TRIAL_PIVOTS = T("trialPivots", 12);
const MODE = T("mode", 0);
const UPW = T("upw", 1);

const goesUp = (branch: Branch): boolean => branch.upFirst !== branch.second;

/** Applies the present side of a branch. False when that leaves no solution. */
export function enter(tableau: Tableau, branch: Branch): boolean {
  return confineSide(tableau, branch, goesUp(branch));
}

function confineSide(tableau: Tableau, { column, split }: Branch, up: boolean): boolean {
  return up ? tableau.confine(column, split + 1, Infinity) : tableau.confine(column, 0, split);
}

/**
 * For a node that has no fractional count and yet is not closed: more solutions are wanted, or rounding hides the proof.
 * Holds a count in use at its value, or failing that any count that can move. Null when none can.
 */
export function anyBranch(tableau: Tableau): Branch | null {
  let best: Branch | null = null;
  let most = -1;
  const consider = (column: number, count: number, range: number): void => {
    const used = Math.min(range, Math.max(0, Math.round(count)));
    if (column >= tableau.columns || range === 0 || used <= most) return;
    most = used;
    const split = tableau.committed[column] + Math.max(0, used - 1);
    best = { column, split, upFirst: used > 0, second: false, objective: tableau.objective, fraction: 0 };
  };
  for (let p = 0; p < tableau.rows; p++) consider(tableau.basic[p], tableau.count[p], tableau.range[p]);
  for (let s = 0; s < tableau.slots; s++) {
    consider(tableau.slotVariable[s], tableau.slotDirection[s] < 0 ? tableau.slotRange[s] : 0, tableau.slotRange[s]);
  }
  return best;
}

export class Brancher {
  /** Has the cutoff closed a side on trial? */
  cutByBound = false;
  private readonly pseudoCosts: Float64Array | null;
  /** The same four fields over all columns, to stand in for a column that has no observation. */
  private readonly overall = new Float64Array(PSEUDO_COST_FIELDS);

  constructor(pseudoCosts: Float64Array | null) {
    this.pseudoCosts = pseudoCosts;
    pseudoCosts?.forEach((value, i) => {
      this.overall[i % PSEUDO_COST_FIELDS] += value;
    });
  }

  /** Notes what the branch just taken did to the objective. */
  learn(tableau: Tableau, branch: Branch | undefined): void {
    if (branch && branch.fraction > 0) this.observe(branch, goesUp(branch), tableau.objective - branch.objective);
  }

  /** Null when every count is whole. `spare` is a snapshot that trials may use. */
  choose(tableau: Tableau, cutoff: number, spare: number | null): Branch | null {
    const candidates = fractionalCounts(tableau);
    if (candidates.length === 0) return null;
    if (!this.pseudoCosts || MODE === 1) return candidates.reduce((a, b) => (b.fraction > a.fraction ? b : a));
    if (MODE === 2)
      return candidates.reduce((a, b) => (Math.abs(b.fraction - 0.5) < Math.abs(a.fraction - 0.5) ? b : a));
    const least = 1e-6 * Math.min(1, cutoff - tableau.objective) + tableau.costTolerance;
    const merit = (down: number, up: number): number => Math.max(down, least) * Math.max(up, least) ** UPW;
    const ranked = candidates
      .map((branch) => ({ branch, merit: merit(this.expected(branch, false), this.expected(branch, true)) }))
      .sort((a, b) => b.merit - a.merit || b.branch.fraction - a.branch.fraction);
    tableau.budget.spend(500 + 120 * ranked.length);

    let best = { branch: ranked[0].branch, merit: -Infinity };
    let saved = false;
    for (let i = 0, stale = 0; i < ranked.length && stale < LOOKAHEAD; i++, stale++) {
      let { branch, merit: value } = ranked[i];
      if (spare !== null && !this.isReliable(branch)) {
        if (!saved) tableau.save(spare);
        saved = true;
        const up = this.tryOut(tableau, branch, true, cutoff, spare);
        if (up === Infinity) return { ...branch, upFirst: true, second: true };
        const down = this.tryOut(tableau, branch, false, cutoff, spare);
        if (down === Infinity) return { ...branch, upFirst: false, second: true };
        value = merit(down, up);
      }
      if (value <= best.merit) continue;
      best = { branch, merit: value };
      stale = -1;
    }
    return best.branch;
  }

  /** The rise after a few pivots on one side; Infinity when that side is proved closed. */
  private tryOut(tableau: Tableau, branch: Branch, up: boolean, cutoff: number, snapshot: number): number {
    let closed = !confineSide(tableau, branch, up);
    if (!closed) {
      const outcome = reoptimise(tableau, { cutoff, maxPivots: TRIAL_PIVOTS });
      if (outcome.kind === "infeasible") closed = provesInfeasible(tableau, outcome.position, outcome.sign);
      else if (outcome.kind === "cutoff" && safeBound(tableau) > cutoff) closed = this.cutByBound = true;
    }
    const rise = tableau.objective - branch.objective;
    tableau.restore(snapshot);
    this.observe(branch, up, rise);
    return closed ? Infinity : rise;
  }

  private observe({ column, fraction }: Branch, up: boolean, rise: number): void {
    if (!this.pseudoCosts) return;
    const field = up ? 2 : 0;
    const perUnit = Math.max(0, rise) / (up ? 1 - fraction : fraction);
    for (const [table, at] of [
      [this.pseudoCosts, column * PSEUDO_COST_FIELDS + field],
      [this.overall, field],
    ] as const) {
      table[at] += perUnit;
      table[at + 1]++;
    }
  }

  private expected({ column, fraction }: Branch, up: boolean): number {
    const field = up ? 2 : 0;
    const at = column * PSEUDO_COST_FIELDS + field;
    const own = this.pseudoCosts ?? this.overall;
    const perUnit =
      own[at + 1] > 0 ? own[at] / own[at + 1] : (this.overall[field] + 1e-9) / (this.overall[field + 1] + 1);
    return perUnit * (up ? 1 - fraction : fraction);
  }

  private isReliable({ column }: Branch): boolean {
    const own = this.pseudoCosts ?? this.overall;
    return Math.min(own[column * PSEUDO_COST_FIELDS + 1], own[column * PSEUDO_COST_FIELDS + 3]) >= RELIABLE;
  }
}

function fractionalCounts(tableau: Tableau): Branch[] {
  const { basic, count, columns, committed, objective } = tableau;
  const tolerance = WHOLE_TOLERANCE + Math.min(tableau.countTolerance, 0.01);
  const branches: Branch[] = [];
  for (let position = 0; position < tableau.rows; position++) {
    const column = basic[position];
    const whole = Math.floor(count[position]);
    const fraction = count[position] - whole;
    if (column >= columns || fraction < tolerance || fraction > 1 - tolerance) continue;
    if (whole < 0 || whole >= tableau.range[position]) continue;
    branches.push({ column, split: committed[column] + whole, upFirst: true, second: false, objective, fraction });
  }
  return branches;
}
