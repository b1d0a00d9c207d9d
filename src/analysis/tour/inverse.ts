/**
 * The dense inverse of a basis that gains and loses rows. A *line* belongs to a position in the basis, and has an entry
 * for each row. Lines are allocated as they are first needed.
 */
import type { Budget } from "../../solver/budget.ts";

/** Absolute: a smaller entry is rounding noise. */
export const ZERO_TOLERANCE = 1e-11;

export class Inverse {
  size = 0;
  readonly lines: Float64Array[] = [];
  /** By position: the squared length of its line, for steepest-edge pricing. */
  readonly weights: Float64Array;
  private readonly budget: Budget;
  /** The lines as they were at `mark`, for those that have changed since. */
  private readonly saved: Float64Array[] = [];
  private changed: Map<number, number> | null = null;
  private readonly support: Int32Array;

  constructor(capacity: number, budget: Budget) {
    this.weights = new Float64Array(capacity);
    this.support = new Int32Array(capacity);
    this.budget = budget;
  }

  /** Adds a row whose slack is basic. `coefficientAt` is the row's entry for the variable at a position. */
  grow(coefficientAt: (position: number) => number): void {
    const { lines } = this;
    const last = this.size++;
    lines[last] ??= new Float64Array(this.weights.length);
    const line = lines[last].fill(0);
    for (let position = 0; position < last; position++) {
      lines[position][last] = 0;
      this.addLine(line, position, -coefficientAt(position));
    }
    line[last] = 1;
    this.weights[last] = this.dot(last, line);
    this.budget.spend(30 * last);
  }

  /** Removes a row whose slack is basic at `position`. The last row and the last position take their places. */
  shrink(row: number, position: number): void {
    const { lines } = this;
    const last = --this.size;
    [lines[position], lines[last]] = [lines[last], lines[position]];
    this.weights[position] = this.weights[last];
    for (let other = 0; other < last; other++) lines[other][row] = lines[other][last];
    this.budget.spend(4 * last);
  }

  /** Adds `multiple` times a line to `target`. */
  addLine(target: Float64Array, position: number, multiple: number): void {
    if (multiple === 0) return;
    const line = this.lines[position];
    for (let row = 0, { size } = this; row < size; row++) target[row] += multiple * line[row];
    this.budget.spend(1.2 * this.size);
  }

  dot(position: number, vector: Float64Array): number {
    const line = this.lines[position];
    let sum = 0;
    for (let row = 0, { size } = this; row < size; row++) sum += line[row] * vector[row];
    this.budget.spend(1.2 * this.size);
    return sum;
  }

  /** Sets `result` to the inverse times the column that has a 1 for each entry of `rows`. */
  solve(rows: readonly number[], result: Float64Array): void {
    for (let position = 0; position < this.size; position++) {
      const line = this.lines[position];
      let sum = 0;
      for (let i = 0; i < rows.length; i++) sum += line[rows[i]];
      result[position] = sum;
    }
    this.budget.spend(this.size * (3 + 1.5 * rows.length));
  }

  /** Makes the variable whose solved column is `column` basic at `position`. Only the pivot line's non-zeros matter. */
  pivot(position: number, column: Float64Array): void {
    const { size, weights, support } = this;
    const source = this.writable(position);
    let [count, weight] = [0, 0];
    for (let row = 0; row < size; row++) {
      source[row] = Math.abs(source[row]) < ZERO_TOLERANCE ? 0 : source[row] / column[position];
      if (source[row] !== 0) support[count++] = row;
      weight += source[row] * source[row];
    }
    weights[position] = weight;
    let touched = 0;
    for (let other = 0; other < size; other++) {
      const multiple = column[other];
      if (other === position || Math.abs(multiple) < ZERO_TOLERANCE) continue;
      const line = this.writable(other);
      let overlap = 0;
      for (let i = 0; i < count; i++) {
        const row = support[i];
        overlap += line[row] * source[row];
        line[row] -= multiple * source[row];
      }
      weights[other] = Math.max(1e-4, weights[other] + multiple * (multiple * weight - 2 * overlap));
      touched++;
    }
    this.budget.spend(8 * size + touched * (20 + 2 * count));
  }

  /** From here until `undo`, pivots are a trial. No row may come or go meanwhile. */
  mark(): void {
    this.changed = new Map();
  }

  undo(): void {
    const { lines, saved } = this;
    for (const [position, weight] of this.changed ?? []) {
      [lines[position], saved[position]] = [saved[position], lines[position]];
      this.weights[position] = weight;
    }
    this.changed = null;
  }

  private writable(position: number): Float64Array {
    const line = this.lines[position];
    if (this.changed && !this.changed.has(position)) {
      this.changed.set(position, this.weights[position]);
      this.saved[position] ??= new Float64Array(line.length);
      this.saved[position].set(line);
      this.budget.spend(100 + 0.3 * line.length);
    }
    return line;
  }
}
