/** Rounds the fractional solution a cell at a time, reducing again after each, as the report suggests doing by hand. */
import { groupsOf, mergeGroups } from "../cell-sets.ts";
import { reoptimise } from "../linear/dual-simplex.ts";
import { MAX_TABLEAU_ROWS } from "../linear/layout.ts";
import type { RowLimits } from "../linear/program.ts";
import { Tableau } from "../linear/tableau.ts";
import { nextUnit } from "../random.ts";
import { type Run, STEP_WORK } from "../run.ts";
import type { CellSet } from "../scan/queries.ts";
import { searchStart } from "../search/proof.ts";
import type { Groups } from "../state.ts";
import { programAfter } from "./resolve.ts";

export interface Leg {
  readonly kept: Groups;
  /** What `kept` leaves. */
  readonly limits: RowLimits;
  /** The most units to settle. */
  readonly units: number;
  /** Varies the choices from dive to dive. */
  readonly noise: number;
}

/** Adds to `kept` as many of the leg's units as `cells` allow. */
export function dive(run: Run, cells: CellSet, { kept, limits, units, noise }: Leg): Groups {
  const program = programAfter(run, kept, limits, cells);
  if (program.upper.length > MAX_TABLEAU_ROWS) return kept;
  const basis = kept.cells.length === 0 ? run.state.reduction?.basis : null;
  const tableau = new Tableau(program, { ...searchStart(run, program), basis }, run.budget);
  const workStop = run.budget.work + Math.max(4 * STEP_WORK, 0.3 * tableau.rows ** 3);
  let left = units;
  while (left > 0 && reoptimise(tableau, { workStop }).kind === "optimal") {
    const before = left;
    for (const [column, wanted] of roundings(run, tableau, noise)) {
      const taken = Math.min(wanted, left);
      if (taken > 0) left = tableau.confine(column, tableau.committed[column] + taken, Infinity) ? left - taken : 0;
    }
    if (left === before) break;
  }
  run.state.counts.pivots += tableau.pivots;
  return mergeGroups(kept, groupsOf(cells, tableau.committed.subarray(0, tableau.columns)));
}

/** Large counts go first, all but their last unit, which is left for the rounding to move; then one unit at a time. */
function roundings(run: Run, tableau: Tableau, noise: number): [column: number, units: number][] {
  const counts = tableau.counts();
  const large: [number, number][] = [];
  let best: [number, number][] = [];
  let greatest = 0;
  for (let column = 0; column < counts.length; column++) {
    const units = counts[column] - tableau.committed[column];
    if (units < 1e-6) continue;
    if (units >= 2) large.push([column, Math.floor(units) - 1]);
    const merit = units + noise * nextUnit(run.state.random);
    if (merit <= greatest) continue;
    greatest = merit;
    best = [[column, 1]];
  }
  run.budget.spend(500 + 3 * counts.length);
  return large.length > 0 ? large : best;
}
