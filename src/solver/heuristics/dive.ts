/** Rounds the fractional solution a cell at a time, reducing again after each, as the report suggests doing by hand. */

import type { RowLimits } from "../../problem/model.ts";
import { Simplex } from "../linear/simplex.ts";
import { nextUnit } from "../random.ts";
import { type Run, STEP_WORK } from "../run.ts";
import { subproblemOf } from "../search/search.ts";
import { searchStart } from "../search/widening.ts";
import { groupsOf, mergeGroups } from "../sources/cell-sets.ts";
import type { CellSet } from "../sources/queries.ts";
import type { Groups } from "../state/state.ts";
import { programAfter } from "./resolve.ts";

const MANY_WHOLE = 50;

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
  const basis = kept.cells.length === 0 ? run.state.reduction?.basis : null;
  const simplex = new Simplex(program, { ...searchStart(subproblemOf(run, program)), basis }, run.budget);
  const workStop = run.budget.work + 2 * STEP_WORK;
  let left = units;
  while (left > 0 && simplex.optimise({ workStop }) === "optimal") {
    const before = left;
    for (const [column, wanted] of roundings(run, simplex, noise)) {
      const taken = Math.min(wanted, left);
      if (taken > 0)
        left = simplex.confine(column, simplex.limits().committed[column] + taken, Infinity) ? left - taken : 0;
    }
    if (left === before) break;
  }
  run.state.counts.pivots += simplex.pivots;
  return mergeGroups(kept, groupsOf(cells, simplex.limits().committed));
}

/** Large counts go first, all but their last unit, which is left for the rounding to move; then one unit at a time, or half of the whole ones if those are many. */
function roundings(run: Run, simplex: Simplex, noise: number): [column: number, units: number][] {
  const counts = simplex.counts();
  const { committed } = simplex.limits();
  const large: [number, number][] = [];
  const whole: [number, number][] = [];
  let best: [number, number][] = [];
  let greatest = 0;
  for (let column = 0; column < counts.length; column++) {
    const units = counts[column] - committed[column];
    if (units < simplex.wholeTolerance) continue;
    if (units >= 2) large.push([column, Math.floor(units) - 1]);
    else if (units > 1 - simplex.wholeTolerance) whole.push([column, 1]);
    const merit = units + noise * nextUnit(run.state.random);
    if (merit <= greatest) continue;
    greatest = merit;
    best = [[column, 1]];
  }
  run.budget.spend(500 + 3 * counts.length);
  return large.length > 0
    ? large
    : whole.length > MANY_WHOLE
      ? whole.filter(() => nextUnit(run.state.random) < 0.5)
      : best;
}
