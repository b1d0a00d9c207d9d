/** Rounds the fractional solution a cell at a time, reducing again after each, as the report suggests doing by hand. */
import { mostUnits } from "../../problem/model.ts";
import { groupsOf, mergeGroups } from "../cell-sets.ts";
import { reoptimise } from "../linear/dual-simplex.ts";
import { MAX_TABLEAU_ROWS } from "../linear/layout.ts";
import { programOf } from "../linear/program.ts";
import { Tableau } from "../linear/tableau.ts";
import { nextUnit } from "../random.ts";
import { type Run, STEP_WORK } from "../run.ts";
import type { CellSet } from "../scan/queries.ts";
import { searchStart } from "../search/proof.ts";
import { type Groups, NO_GROUPS } from "../state.ts";

/** Settles all but about `leave` units, or as many as `cells` allow. `noise` varies the choices from dive to dive. */
export function dive(run: Run, cells: CellSet, leave: number, noise: number): Groups {
  const program = programOf(run, cells, run.limits);
  if (program.upper.length > MAX_TABLEAU_ROWS) return NO_GROUPS;
  const start = { ...searchStart(run, program), basis: run.state.reduction?.basis };
  const tableau = new Tableau(program, start, run.budget);
  const workStop = run.budget.work + Math.max(4 * STEP_WORK, 0.3 * tableau.rows ** 3);
  let settled: Float64Array = new Float64Array(tableau.columns);
  let left = mostUnits(run.model);
  while (left > leave && reoptimise(tableau, { workStop }).kind === "optimal") {
    const counts = tableau.counts();
    settled = tableau.committed.slice(0, tableau.columns);
    const open: { column: number; units: number; merit: number }[] = [];
    for (let column = 0; column < counts.length; column++) {
      const units = counts[column] - settled[column];
      if (units > 1e-6) open.push({ column, units, merit: units + noise * nextUnit(run.state.random) });
    }
    if (open.length === 0) break;
    // Large counts go first, all but their last unit, which is left for the rounding to move.
    const large = open.filter(({ units }) => units >= 2);
    const { column, units } = open.reduce((a, b) => (b.merit > a.merit ? b : a));
    for (const next of large.length > 0 ? large : [{ column, units: 2 + 0 * units }]) {
      const taken = Math.floor(next.units) - 1;
      if (!tableau.confine(next.column, tableau.committed[next.column] + taken, Infinity)) left = 0;
      left -= taken;
    }
    run.budget.spend(6 * counts.length);
  }
  run.state.counts.pivots += tableau.pivots;
  return mergeGroups(groupsOf(cells, settled));
}
