/**
 * The reduced matrix transformations of Dwyer's report (Section I), which today are the dual simplex method.
 *
 * Each line of the inverse is a linear form of the equations of condition. A form is *inconsistent* when it leaves a
 * slack outside its range, and gives a *negative solution* when it leaves a cell's count so. Either way its coefficients
 * say which members to subtract from and the ratio test says how much: the bounding set sum rises, the other zeros stay,
 * and one new zero appears. Perturbed costs make each rise strict, so no basis returns and the method ends; the work
 * limit ends it in any case.
 *
 * Departures from the report: the form is chosen by steepest edge (Forrest and Goldfarb, 1992), and the ratio test is
 * Harris's (1973), passing over cells that can simply go to the other end of their range.
 */
import { pivotKernel as kernel } from "../kernels/kernels.ts";
import type { Tableau } from "./tableau.ts";

export type Outcome =
  | { readonly kind: "optimal" | "cutoff" | "paused" }
  /** Moving the constants along `sign` times the line at `position` raises the bound without end. */
  | { readonly kind: "infeasible"; readonly position: number; readonly sign: number };

export interface PivotLimits {
  /** Stop once the objective is above this. */
  readonly cutoff?: number;
  readonly workStop?: number;
  readonly maxPivots?: number;
}

const [OPTIMAL, CUTOFF, PAUSED]: Outcome[] = [{ kind: "optimal" }, { kind: "cutoff" }, { kind: "paused" }];
const PIVOTS_PER_REFRESH = 250;

export function reoptimise(tableau: Tableau, limits: PivotLimits = {}): Outcome {
  const { cutoff = Infinity, workStop = Infinity, maxPivots = Infinity } = limits;
  for (let pivots = 0; ; pivots++) {
    if (tableau.objective > cutoff) return CUTOFF;
    const position = steepestForm(tableau);
    if (position < 0) return OPTIMAL;
    if (pivots >= maxPivots || tableau.budget.over(workStop)) return PAUSED;
    const sign = tableau.count[position] < 0 ? -1 : 1;
    if (!transform(tableau, position, sign)) return { kind: "infeasible", position, sign };
    if (pivots % PIVOTS_PER_REFRESH === PIVOTS_PER_REFRESH - 1) tableau.refresh();
  }
}

/** How far the count at a position lies outside its range; zero or less when inside. */
export function violation({ count, range }: Tableau, position: number): number {
  return Math.max(-count[position], count[position] - range[position]);
}

/** The violated form that raises the bound fastest per unit moved by the constants; the first of equals. */
function steepestForm({ count, range, weight, rows, countTolerance }: Tableau): number {
  let best = -1;
  let steepest = 0;
  for (let position = 0; position < rows; position++) {
    const value = count[position];
    const excess = value < 0 ? -value : value - range[position];
    if (excess > countTolerance && excess * excess > steepest * weight[position]) {
      steepest = (excess * excess) / weight[position];
      best = position;
    }
  }
  return best;
}

/**
 * One transformation: the variable at `position` goes to zero (`sign` -1) or to its full range (+1) and leaves the
 * basis. False when no cell limits the step.
 */
export function transform(tableau: Tableau, position: number, sign: number): boolean {
  const { slotRate, slotRange, slotDirection, slotReduced, count } = tableau;
  const target = sign > 0 ? tableau.range[position] : 0;
  kernel.priceLine(position, sign, tableau.slots);
  tableau.budget.spend(150 + 2 * tableau.rows + tableau.slots * (0.9 + 0.3 * tableau.width));

  let slot = kernel.ratioTest(tableau.slots, tableau.costTolerance);
  let step = 0;
  while (slot >= 0) {
    const rise = slotReduced[slot] / slotRate[slot];
    kernel.lowerReducedCosts(tableau.slots, rise);
    kernel.addLine(tableau.constants.byteOffset, position, sign * rise);
    tableau.objective += rise * sign * (count[position] - target);
    step += rise;
    slotReduced[slot] = 0;
    if (sign * (count[position] - target) - slotRate[slot] * slotRange[slot] <= tableau.countTolerance) break;
    // Even at the other end of its range this cell leaves the form violated: put it there, and let the step go on.
    tableau.moveSlot(slot, slotDirection[slot] * slotRange[slot]);
    slotDirection[slot] *= -1;
    slotRate[slot] *= -1;
    slot = kernel.ratioTest(tableau.slots, tableau.costTolerance);
    tableau.budget.spend(0.6 * tableau.slots);
  }
  if (slot < 0) return false;

  const amount = (slotDirection[slot] * sign * (count[position] - target)) / slotRate[slot];
  tableau.moveSlot(slot, amount);
  count[position] = (slotDirection[slot] < 0 ? slotRange[slot] : 0) + amount;
  tableau.exchange(position, slot);
  slotDirection[slot] = -sign;
  slotReduced[slot] = step;
  if (slotRange[slot] === 0) tableau.dropSlot(slot);
  tableau.pivots++;
  return true;
}

/** The direction in which an infeasible outcome lets the constants move; one entry per row, then zeros. */
export function rayOf({ inverse, stride }: Tableau, position: number, sign: number): Float64Array {
  return inverse.slice(position * stride, (position + 1) * stride).map((entry) => sign * entry);
}
