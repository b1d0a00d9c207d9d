/**
 * The report's variation on deviates: one application of the equations of condition to the s - (k - 1) best of them,
 * where s is the number of members. That many cells is a basis, if they are independent.
 *
 * The report does not say what becomes of negative or inconsistent equations. Here the counts on those cells are the
 * non-negative ones that form the most groups, which solve the equations whenever any do; the whole parts are kept, and
 * the ordinary pass places the rest.
 */
import { groupsOf, subset } from "../cell-sets.ts";
import { reoptimise } from "../linear/dual-simplex.ts";
import { MAX_TABLEAU_ROWS } from "../linear/layout.ts";
import { programOf } from "../linear/program.ts";
import { Tableau } from "../linear/tableau.ts";
import { type Run, STEP_WORK } from "../run.ts";
import type { Sifted } from "../scan/queries.ts";
import { type Groups, NO_GROUPS } from "../state.ts";

/** `found` ascends by deviate. */
export function applyEquations(run: Run, found: Sifted): Groups {
  const { memberCount, sizes } = run.model.shape;
  const count = Math.min(found.cells.length, memberCount - (sizes.length - 1));
  const best = subset(found, [...Array(count).keys()]);
  const equations = programOf(run, best, { lower: new Float64Array(run.limits.upper.length), upper: run.limits.upper });
  if (equations.upper.length > MAX_TABLEAU_ROWS) {
    run.state.warnings.push(`The equations take at most ${MAX_TABLEAU_ROWS} members, so plain deviates were used.`);
    return NO_GROUPS;
  }
  // Every group is worth about one; the better deviate breaks ties.
  const costs = equations.costs.map((_, rank) => -1 + (1e-3 * rank) / count);
  const tableau = new Tableau(
    { ...equations, costs },
    { perturbation: 1e-9, costTolerance: 1e-12, seed: run.seed },
    run.budget,
  );
  if (reoptimise(tableau, { workStop: run.budget.work + STEP_WORK }).kind !== "optimal") return NO_GROUPS;
  return groupsOf(
    best,
    tableau.counts().map((units) => Math.floor(units + 1e-6)),
  );
}
