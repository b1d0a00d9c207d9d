/**
 * The report's variation on deviates: one application of the equations of condition to the s - (k - 1) best of them,
 * where s is the number of members. That many cells is a basis, if they are independent.
 *
 * The report does not say what becomes of negative or inconsistent equations. Here the counts on those cells are the
 * non-negative ones that form the most groups, which solve the equations whenever any do; the whole parts are kept, and
 * the ordinary pass places the rest.
 */

import { Simplex } from "../linear/simplex.ts";
import { COST_TOLERANCE, FRACTION_TOLERANCE, PERTURBATION } from "../proof/tolerances.ts";
import { type Run, STEP_WORK } from "../run.ts";
import { groupsOf, subset } from "../sources/cell-sets.ts";
import type { Sifted } from "../sources/queries.ts";
import { type Groups, NO_GROUPS } from "../state/state.ts";

/** `found` ascends by deviate. */
export function applyEquations(run: Run, found: Sifted): Groups {
  const { memberCount, sizes } = run.model.shape;
  const count = Math.min(found.cells.length, memberCount - (sizes.length - 1));
  const best = subset(found, [...Array(count).keys()]);
  const { lower, upper } = run.limits;
  const equations = run.programOf(best, { lower: lower.map((units) => Math.min(0, units)), upper });
  // Every group is worth about one; the better deviate breaks ties.
  const costs = equations.costs.map((_, rank) => -1 + (1e-3 * rank) / count);
  const start = {
    perturbation: PERTURBATION,
    costTolerance: COST_TOLERANCE,
    seed: run.seed,
    maxBytes: run.model.maxBytes,
  };
  const simplex = new Simplex({ ...equations, costs }, start, run.budget);
  if (simplex.optimise({ workStop: run.budget.work + STEP_WORK }) !== "optimal") return NO_GROUPS;
  return groupsOf(
    best,
    simplex.counts().map((units) => Math.floor(units + FRACTION_TOLERANCE)),
  );
}
