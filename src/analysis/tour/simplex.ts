/**
 * The dual simplex method for a linear program over 0..1 columns, in which rows and columns come and go. It is the
 * method of `solver/linear`, whose tableau is laid out once for a fixed program and so cannot take cuts.
 *
 * Variable i is the slack of row i, and variable `capacity + j` is column j. Every variable is bounded on both sides,
 * so any basis is dual feasible once each other variable rests at the end that suits its reduced cost: after any
 * change, `refresh` restores that. Steepest edge chooses the row and Harris's test the column. Perturbed costs make a
 * return to a basis unlikely, and every call has a limit on its pivots. Only `safeBound` may be relied on.
 */
import { lowerBound } from "../../problem/shape.ts";
import type { Budget } from "../../solver/budget.ts";
import { Inverse, ZERO_TOLERANCE } from "./inverse.ts";

/** The values of `columns` (ascending; one may repeat) total from `limit - range` to `limit`. */
export interface Row {
  columns: Int32Array;
  readonly limit: number;
  readonly range: number;
}

export type Outcome = "optimal" | "cutoff" | "infeasible" | "paused";

/** All absolute. */
export const VALUE_TOLERANCE = 1e-7;
const PIVOT_TOLERANCE = 1e-7;

export class Simplex<R extends Row> {
  readonly capacity: number;
  readonly rows: R[] = [];
  /** By variable. */
  lower: Float64Array;
  upper: Float64Array;
  values: Float64Array;
  /** By row, as of the last `refresh` or `safeBound`. */
  readonly duals: Float64Array;
  objective = 0;
  pivots = 0;
  private costs: Float64Array;
  private steering: Float64Array;
  private reduced: Float64Array;
  private rates: Float64Array;
  private costTolerance = 0;
  private readonly basic: number[] = [];
  private readonly column: Float64Array;
  private readonly inverse: Inverse;
  private readonly budget: Budget;

  constructor(capacity: number, budget: Budget) {
    const vector = (): Float64Array => new Float64Array(capacity);
    this.capacity = capacity;
    this.budget = budget;
    this.inverse = new Inverse(capacity, budget);
    [this.lower, this.upper, this.values, this.duals, this.column] = [vector(), vector(), vector(), vector(), vector()];
    [this.costs, this.steering, this.reduced, this.rates] = [vector(), vector(), vector(), vector()];
  }

  basicColumns(): number[] {
    return this.basic.filter((v) => v >= this.capacity).map((v) => v - this.capacity);
  }

  /** Replaces the columns; the caller rewrites the rows. `renumber` must find every basic column a place. */
  setColumns(costs: number[], noise: number[], renumber: (column: number) => number): void {
    const { capacity } = this;
    const extended = (slacks: Float64Array, value: (j: number) => number): Float64Array =>
      Float64Array.from({ length: capacity + costs.length }, (_, v) =>
        v < capacity ? slacks[v] : value(v - capacity),
      );
    this.costs = extended(this.costs, (j) => costs[j]);
    this.steering = extended(this.steering, (j) => costs[j] - noise[j]);
    this.upper = extended(this.upper, () => 1);
    [this.lower, this.values, this.reduced, this.rates] = [0, 0, 0, 0].map(() => new Float64Array(this.costs.length));
    this.costTolerance = 1e-3 * (noise[0] ?? 0);
    for (const [position, v] of this.basic.entries()) {
      if (v >= capacity) this.basic[position] = capacity + renumber(v - capacity);
    }
    this.budget.spend(100 * this.costs.length);
  }

  addRow(row: R): void {
    const slack = this.rows.push(row) - 1;
    this.upper[slack] = row.range;
    this.inverse.grow((position) => occurrences(row.columns, this.basic[position] - this.capacity));
    this.basic.push(slack);
  }

  /** Drops the rows that `isIdle` picks among those with a basic slack. */
  dropRows(isIdle: (row: R) => boolean): void {
    const { rows, basic } = this;
    for (let i = rows.length - 1; i >= 0; i--) {
      const position = isIdle(rows[i]) ? basic.indexOf(i) : -1;
      if (position < 0) continue;
      const last = rows.length - 1;
      this.inverse.shrink(i, position);
      [rows[i], basic[position]] = [rows[last], basic[last]];
      rows.length = basic.length = last;
      [this.upper[i], this.values[i]] = [this.upper[last], this.values[last]];
      if (basic.includes(last)) basic[basic.indexOf(last)] = i;
    }
  }

  /** Recomputes reduced costs and values from the inverse, and the inverse too if rounding has spoiled it. */
  refresh(mayRebuild: boolean = true): void {
    const { lower, upper, values, reduced, basic, steering } = this;
    this.updateDuals();
    this.price(this.duals, -1, reduced, steering);
    for (let v = 0; v < values.length; v++) {
      const atUpper = Math.abs(reduced[v]) <= this.costTolerance ? values[v] >= upper[v] : reduced[v] < 0;
      values[v] = atUpper ? upper[v] : lower[v];
    }
    for (const v of basic) values[v] = reduced[v] = 0;
    const left = this.residuals();
    for (const [position, v] of basic.entries()) values[v] = this.inverse.dot(position, left);
    this.objective = 0;
    for (let v = this.capacity; v < values.length; v++) this.objective += steering[v] * values[v];
    if (mayRebuild && this.residuals().some((residual) => !(Math.abs(residual) <= VALUE_TOLERANCE))) this.rebuild();
  }

  /** `infeasible` is proved. `cutoff` says only that the steering objective has passed it. */
  optimise(cutoff: number, maxPivots: number): Outcome {
    for (let pivots = 0; this.objective <= cutoff; pivots++) {
      const position = this.steepestPosition();
      if (position < 0) return "optimal";
      if (pivots >= maxPivots || this.budget.over()) return "paused";
      const leaving = this.basic[position];
      const sign = this.values[leaving] > this.upper[leaving] ? 1 : -1;
      const line = this.inverse.lines[position];
      this.price(line, sign, this.rates);
      const entering = this.ratioTest(position);
      if (entering >= 0) this.exchange(position, entering, sign);
      else return this.boundFrom(line, sign, this.rates) > 0 ? "infeasible" : "paused";
    }
    return "cutoff";
  }

  /** How far a few pivots raise the objective once a basic variable is fixed. Everything is then put back. */
  trial(variable: number, value: number, cutoff: number, maxPivots: number): number {
    const { objective, lower, upper } = this;
    const [values, reduced, basic] = [this.values.slice(), this.reduced.slice(), [...this.basic]];
    const limits = [lower[variable], upper[variable]];
    this.inverse.mark();
    lower[variable] = upper[variable] = value;
    const reached = this.optimise(cutoff, maxPivots) === "infeasible" ? cutoff : Math.min(cutoff, this.objective);
    this.inverse.undo();
    [lower[variable], upper[variable]] = limits;
    this.values.set(values);
    this.reduced.set(reduced);
    this.basic.splice(0, basic.length, ...basic);
    this.objective = objective;
    this.budget.spend(2000 + 3 * values.length);
    return reached - objective;
  }

  /**
   * No solution costs less, whatever rounding has done to the inverse (Neumaier and Shcherbina, 2004): the duals are
   * taken as arbitrary multipliers on the true costs. Also gives the true reduced cost of each variable, until the next
   * pivot.
   */
  safeBound(): { bound: number; reduced: Float64Array } {
    this.updateDuals();
    return { bound: this.boundFrom(this.duals, 1, this.rates, this.costs), reduced: this.rates };
  }

  private boundFrom(multipliers: Float64Array, sign: number, reduced: Float64Array, costs?: Float64Array): number {
    this.price(multipliers, -sign, reduced, costs);
    let [sum, magnitude] = [0, 0];
    for (const [i, { limit }] of this.rows.entries()) {
      sum += sign * multipliers[i] * limit;
      magnitude += Math.abs(multipliers[i]) * (limit + 1);
    }
    for (let v = 0; v < reduced.length; v++) {
      const term = reduced[v] * (reduced[v] < 0 ? this.upper[v] : this.lower[v]);
      sum += term;
      magnitude += Math.abs(term);
    }
    // A solution meets row i at most `limit` times, so the errors in its reduced costs are within this margin too.
    return sum - 2 * this.rows.length * Number.EPSILON * magnitude;
  }

  private updateDuals(): void {
    this.duals.fill(0);
    for (const [position, v] of this.basic.entries()) this.inverse.addLine(this.duals, position, this.steering[v]);
  }

  /** Sets `result` to `start`, plus `sign` times the rows in the given multiples. */
  private price(multiples: Float64Array, sign: number, result: Float64Array, start?: Float64Array): void {
    const { rows, capacity } = this;
    if (start) result.set(start);
    else result.fill(0);
    let work = result.length + 3 * rows.length;
    for (let i = 0; i < rows.length; i++) {
      const multiple = sign * multiples[i];
      if (multiple === 0) continue;
      const { columns } = rows[i];
      result[i] += multiple;
      for (let e = 0; e < columns.length; e++) result[capacity + columns[e]] += multiple;
      work += 1.5 * columns.length;
    }
    this.budget.spend(work);
  }

  private residuals(): Float64Array {
    const { values, capacity } = this;
    return Float64Array.from(this.rows, ({ columns, limit }, i) => {
      let left = limit - values[i];
      for (let e = 0; e < columns.length; e++) left -= values[capacity + columns[e]];
      this.budget.spend(30 + 1.5 * columns.length);
      return left;
    });
  }

  private steepestPosition(): number {
    const { basic, values, lower, upper, inverse } = this;
    let [best, steepest] = [-1, 0];
    for (let position = 0; position < basic.length; position++) {
      const v = basic[position];
      const excess = Math.max(lower[v] - values[v], values[v] - upper[v]);
      if (excess <= VALUE_TOLERANCE || excess * excess <= steepest * inverse.weights[position]) continue;
      steepest = (excess * excess) / inverse.weights[position];
      best = position;
    }
    return best;
  }

  /** Of the variables whose reduced cost reaches zero first, give or take the tolerance, the most stable pivot. */
  private ratioTest(position: number): number {
    const { rates, reduced, values, lower, upper, basic } = this;
    for (let other = 0; other < basic.length; other++) if (other !== position) rates[basic[other]] = 0;
    const shortlist: number[] = [];
    let step = Infinity;
    for (let v = 0; v < rates.length; v++) {
      const rate = rates[v];
      if (rate === 0 || lower[v] === upper[v] || v === basic[position]) continue;
      if (values[v] === lower[v] ? rate < PIVOT_TOLERANCE : rate > -PIVOT_TOLERANCE) continue;
      const ratio = reduced[v] / rate;
      if (ratio > step) continue;
      shortlist.push(v);
      step = Math.min(step, Math.max(0, ratio) + this.costTolerance / Math.abs(rate));
    }
    this.budget.spend(4 * rates.length + 6 * basic.length);
    let best = -1;
    for (const v of shortlist) {
      if (reduced[v] / rates[v] <= step && (best < 0 || Math.abs(rates[v]) > Math.abs(rates[best]))) best = v;
    }
    return best;
  }

  /** The variable at `position` leaves at its upper limit (`sign` 1) or its lower one. */
  private exchange(position: number, entering: number, sign: number): void {
    const { rates, reduced, values, basic, column } = this;
    const leaving = basic[position];
    const target = sign > 0 ? this.upper[leaving] : this.lower[leaving];
    const step = Math.max(0, reduced[entering] / rates[entering]);
    for (let v = 0; v < rates.length; v++) reduced[v] -= step * rates[v];
    reduced[entering] = 0;
    this.objective += step * Math.abs(values[leaving] - target);

    this.inverse.solve(this.rowsOf(entering), column);
    const amount = (values[leaving] - target) / column[position];
    for (let other = 0; other < basic.length; other++) values[basic[other]] -= amount * column[other];
    values[entering] += amount;
    values[leaving] = target;
    this.inverse.pivot(position, column);
    basic[position] = entering;
    this.pivots++;
    this.budget.spend(500 + 1.5 * rates.length + 25 * basic.length);
  }

  private rowsOf(variable: number): number[] {
    if (variable < this.capacity) return [variable];
    const found: number[] = [];
    for (let i = 0; i < this.rows.length; i++) {
      for (let times = occurrences(this.rows[i].columns, variable - this.capacity); times > 0; times--) found.push(i);
    }
    return found;
  }

  /** From a basis of slacks, brings the basic columns back in, each at its largest entry. */
  private rebuild(): void {
    const { basic, inverse, column, capacity } = this;
    const wanted = new Set(basic);
    inverse.size = 0;
    for (let i = 0; i < basic.length; i++) {
      inverse.grow(() => 0);
      basic[i] = i;
    }
    for (const variable of wanted) {
      if (variable < capacity || this.budget.over()) continue;
      inverse.solve(this.rowsOf(variable), column);
      let [best, largest] = [-1, Math.sqrt(ZERO_TOLERANCE)];
      for (const [position, v] of basic.entries()) {
        if (!wanted.has(v) && Math.abs(column[position]) > largest)
          [best, largest] = [position, Math.abs(column[position])];
      }
      if (best < 0) continue;
      inverse.pivot(best, column);
      basic[best] = variable;
    }
    this.refresh(false);
  }
}

function occurrences(columns: Int32Array, column: number): number {
  let count = 0;
  for (let e = lowerBound(columns, column); e < columns.length && columns[e] === column; e++) count++;
  return count;
}
