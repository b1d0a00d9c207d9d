/**
 * Bounds that hold whatever rounding has done to the tableau (Neumaier and Shcherbina, 2004).
 *
 * Any constants at all bound the optimum: their bounding set sum, plus each negative reduced cost times its range. That
 * is evaluated here from the true costs, not from the updated ones, less a margin for the rounding of this evaluation
 * itself. Nothing else may cut off a node, so a poor inverse can cost time but never an answer.
 */
import { rayOf } from "./dual-simplex.ts";
import type { Tableau } from "./tableau.ts";

const ROUNDING = 2 ** -52;

/**
 * No counts within the present ranges cost less than the result. Leaves in `slotRate` a lower limit on the true reduced
 * cost of each slot. `costWeight` 0 ignores the costs, to test a ray.
 */
export function safeBound(
  tableau: Tableau,
  constants: Float64Array = tableau.constants,
  costWeight: number = 1,
): number {
  const { rows, columns, width, remaining, slotRows, slotVariable, slotRange, slotRate } = tableau;
  const { costs } = tableau.program;
  let sum = costWeight * tableau.committedCost;
  let magnitude = costWeight * tableau.committedMagnitude;
  let terms = 2 * rows;
  let largest = 0;
  for (let row = 0; row < rows; row++) {
    const size = Math.abs(constants[row]);
    sum += constants[row] * remaining[row];
    magnitude += size * Math.abs(remaining[row]);
    if (size > largest) largest = size;
  }
  const slop = ROUNDING * width * width * largest;

  let shortfall = 0;
  for (let slot = 0, i = 0; slot < tableau.slots; slot++) {
    const variable = slotVariable[slot];
    let charge = slop;
    for (const end = i + width; i < end; i++) charge += constants[slotRows[i] >> 3];
    const reduced = (variable < columns ? costWeight * costs[variable] : 0) - charge;
    slotRate[slot] = reduced;
    if (reduced >= 0) continue;
    shortfall -= reduced * slotRange[slot];
    terms++;
  }
  for (let position = 0; position < rows; position++) {
    const variable = tableau.basic[position];
    let charge = slop;
    for (let i = 0; i < width; i++) charge += constants[tableau.rowOf(variable, i)];
    const reduced = (variable < columns ? costWeight * costs[variable] : 0) - charge;
    if (reduced < 0) shortfall -= reduced * tableau.range[position];
  }
  tableau.budget.spend((tableau.slots + 2 * rows) * (1 + 0.6 * width));
  return sum - shortfall - ROUNDING * terms * (magnitude + shortfall);
}

/** Does an infeasible outcome stand up to the same scrutiny? */
export function provesInfeasible(tableau: Tableau, position: number, sign: number): boolean {
  return safeBound(tableau, rayOf(tableau, position, sign), 0) > 0;
}

/**
 * The report's rule that only cells whose reduced score is within the gap can matter, for whole counts. Must directly
 * follow the `safeBound` from which `gap` was measured. Says whether any range shrank.
 */
export function fixByReducedCost(tableau: Tableau, gap: number): boolean {
  const { slotRate, slotRange, slotDirection } = tableau;
  const allowance = gap * (1 + 1e-9);
  let fixed = false;
  for (let slot = tableau.slots - 1; slot >= 0; slot--) {
    const loss = slotRate[slot] * slotDirection[slot];
    const range = slotRange[slot];
    if (loss * range <= allowance) continue;
    const steps = Math.floor(allowance / loss);
    if (slotDirection[slot] > 0) tableau.confineSlot(slot, 0, steps);
    else tableau.confineSlot(slot, range - steps, range);
    fixed = true;
  }
  tableau.budget.spend(1.5 * tableau.slots);
  return fixed;
}
