/**
 * The point of a polyhedron nearest to a given one, by the dual active-set method of Goldfarb and Idnani (1983).
 *
 * The point is always the projection onto the active halfspaces, with multipliers that are not negative. A step moves
 * it towards the most violated halfspace, at right angles to the active normals, dropping any whose multiplier reaches
 * zero. The distance grows with each halfspace added, so no active set returns and the method ends.
 *
 * The active normals are kept factored as Q R, with Q square and orthogonal, and updated by plane rotations.
 */
import type { Paced } from "../../problem/paced.ts";
import type { Budget } from "../../solver/budget.ts";

/** `side` times the sum of the coordinates in `rows` is at most `limit`. */
export interface Halfspace {
  readonly rows: readonly number[];
  readonly side: number;
  readonly limit: number;
}

/** Absolute: a normal with less than this left outside the span of the active ones is in it. */
const DEPENDENCE = 1e-9;

/** null when the budget runs out, or rounding makes the polyhedron seem empty. `tolerance` is absolute. */
export function* nearestPoint(
  target: Float64Array,
  halfspaces: readonly Halfspace[],
  tolerance: number,
  budget: Budget,
): Paced<Float64Array | null> {
  const n = target.length;
  const point = target.slice();
  const factors = new Factors(n);
  const multipliers: number[] = [];
  const excessOf = ({ rows, side, limit }: Halfspace): number =>
    side * rows.reduce((sum, row) => sum + point[row], 0) - limit;
  for (;;) {
    const excesses = halfspaces.map(excessOf);
    const worst = excesses.reduce((best, excess, h) => (excess > excesses[best] ? h : best), 0);
    if (!(excesses[worst] > tolerance)) return point;
    const entering = halfspaces[worst];
    for (let multiplier = 0, added = false; !added; ) {
      budget.spend(1000 + 4 * n * n + 30 * halfspaces.length);
      yield budget.lap();
      if (budget.over()) return null;
      const normal = factors.coordinates(entering);
      const outside = normal[multipliers.length] ?? 0;
      const rates = factors.solve(normal);
      const full = Math.abs(outside) > DEPENDENCE ? excessOf(entering) / outside ** 2 : Infinity;
      const ratios = rates.map((rate, a) => (rate > DEPENDENCE ? multipliers[a] / rate : Infinity));
      const step = Math.min(full, ...ratios);
      if (step === Infinity) return null;
      for (let i = 0; i < n && full < Infinity; i++) point[i] -= step * outside * factors.axes[multipliers.length][i];
      for (const [a, rate] of rates.entries()) multipliers[a] -= step * rate;
      multiplier += step;
      added = step === full;
      if (added) {
        factors.columns.push(normal);
        multipliers.push(multiplier);
      } else {
        factors.drop(ratios.indexOf(step));
        multipliers.splice(ratios.indexOf(step), 1);
      }
    }
  }
}

class Factors {
  /** The columns of Q. The first ones span the active normals. */
  readonly axes: Float64Array[];
  /** The columns of R: each active normal along the axes. */
  readonly columns: Float64Array[] = [];

  constructor(n: number) {
    this.axes = Array.from({ length: n }, (_, axis) => new Float64Array(n).fill(1, axis, axis + 1));
  }

  /** A normal along the axes, of which the free ones are first turned so that it needs only one of them. */
  coordinates({ rows, side }: Halfspace): Float64Array {
    const normal = Float64Array.from(this.axes, (axis) => side * rows.reduce((sum, row) => sum + axis[row], 0));
    for (let axis = normal.length - 2; axis >= this.columns.length; axis--) this.rotate(axis, [normal]);
    return normal;
  }

  /** The multiples of the active normals that make up the part of `normal` within their span. */
  solve(normal: Float64Array): number[] {
    const rates = Array.from(normal.subarray(0, this.columns.length));
    for (let a = rates.length - 1; a >= 0; a--) {
      const column = this.columns[a];
      rates[a] /= column[a];
      for (let b = 0; b < a; b++) rates[b] -= rates[a] * column[b];
    }
    return rates;
  }

  drop(active: number): void {
    this.columns.splice(active, 1);
    for (let axis = active; axis < this.columns.length; axis++) this.rotate(axis, this.columns.slice(axis));
  }

  /** Turns `axis` and the next, so that the first of `vectors` has nothing along the next. */
  private rotate(axis: number, vectors: Float64Array[]): void {
    const [a, b] = [vectors[0][axis], vectors[0][axis + 1]];
    if (b === 0) return;
    const length = Math.hypot(a, b);
    const [cos, sin] = [a / length, b / length];
    for (const vector of vectors) {
      const first = vector[axis];
      vector[axis] = cos * first + sin * vector[axis + 1];
      vector[axis + 1] = cos * vector[axis + 1] - sin * first;
    }
    const [upper, lower] = [this.axes[axis], this.axes[axis + 1]];
    for (let i = 0; i < upper.length; i++) {
      const first = upper[i];
      upper[i] = cos * first + sin * lower[i];
      lower[i] = cos * lower[i] - sin * first;
    }
  }
}
