/** What the assemblies met so far show about the answer x. Each of them is a witness, so it bounds from one side. */
import { type Box, type Counts, difference, totalOf } from "./box.ts";

/** Relative to the costs and errors in the answer: twice the solver's tolerance for floating-point totals. */
const FLOAT_TOLERANCE = 2e-9;

export class Rivals {
  readonly box: Box;
  readonly x: Counts;
  readonly cost: number;
  /** Absolute, in costs: totals this close are equal. Zero when they are whole. */
  readonly tolerance: number;
  /** The errors of which the safe error is a multiple. */
  readonly yardstick: Float64Array;
  /** The rival that errors within the bounds can favour most, and by how much. */
  worst: { counts: Counts; regret: number } | null = null;
  /** The rival that the smallest errors can favour, and those errors in yardsticks. */
  closest: { counts: Counts; ratio: number } | null = null;

  constructor(box: Box, x: Counts, yardstick: Float64Array) {
    this.box = box;
    this.x = x;
    this.yardstick = yardstick;
    this.cost = totalOf(x, (slot) => box.costs[slot]);
    const magnitude = totalOf(x, (slot) => Math.abs(box.costs[slot]) + box.errors[slot]);
    this.tolerance = box.wholeCosts && box.wholeUnits && magnitude < 2 ** 50 ? 0 : FLOAT_TOLERANCE * magnitude;
  }

  /** How much more `y` costs than x under the given scores. */
  excess(y: Counts): number {
    return difference(this.x, y, (slot, change) => change * this.box.costs[slot]);
  }

  /** The most by which errors can make `b` better than `a`. Negative when `a` is better whatever they are. */
  advantage(a: Counts, b: Counts): number {
    const { costs, errors } = this.box;
    return difference(a, b, (slot, change) => Math.abs(change) * errors[slot] - change * costs[slot]);
  }

  meet(y: Counts): void {
    const regret = this.advantage(this.x, y);
    if (regret > (this.worst?.regret ?? this.tolerance)) this.worst = { counts: y, regret };
    const excess = this.excess(y);
    const reach = difference(this.x, y, (slot, change) => Math.abs(change) * this.yardstick[slot]);
    const ratio = reach > 0 ? Math.max(0, excess) / reach : excess < -this.tolerance ? 0 : Infinity;
    if (ratio < (this.closest?.ratio ?? Infinity)) this.closest = { counts: y, ratio };
  }
}
