/**
 * The report's "compact presentation": one reduction form (the inverse of the basis) that each step updates in place.
 * `layout.ts` defines variables, positions and slots; `dual-simplex.ts` drives the steps.
 *
 * Invariants between calls: every slot's reduced cost has the sign that suits the end of its range at which it rests
 * (so the constants bound the optimum), and the counts satisfy the equations, though they may lie outside their ranges.
 *
 * Raising a variable's lower limit *commits* units: they leave the rows' remaining totals, and the variable runs from
 * zero again. A variable with no range left is in neither a slot nor, once pivoted out, the basis.
 */
import type { Budget } from "../budget.ts";
import { pivotKernel as kernel } from "../kernels/kernels.ts";
import { hashToUnit } from "../random.ts";
import { Layout } from "./layout.ts";
import type { Program } from "./program.ts";

/** A basis by keys, which outlives its tableau. */
export interface Basis {
  readonly columnKeys: Float64Array;
  /** The rows whose slack is basic. */
  readonly rowKeys: Int32Array;
}

export interface TableauStart {
  /** Per row: constants to start from. Only rows with fixed totals can take them. */
  readonly constants?: Float64Array;
  readonly basis?: Basis | null;
  /** The report's "small random constants": each cost is lowered by between half of this and all of it. */
  readonly perturbation: number;
  readonly seed: number;
  /** Absolute: reduced costs this close to zero are zero. */
  readonly costTolerance: number;
  readonly snapshots?: number;
}

interface Snapshot {
  slots: number;
  objective: number;
  commits: number;
  committedCost: number;
  committedMagnitude: number;
}

/** Absolute, for row totals up to 10,000, and in proportion beyond: a count this far out of range is in range. */
const COUNT_TOLERANCE = 1e-9;
/** Absolute: a column with no larger entry left depends on those already in the basis. */
const FACTOR_TOLERANCE = 1e-6;

export class Tableau extends Layout {
  readonly program: Program;
  readonly budget: Budget;
  readonly rows: number;
  readonly columns: number;
  readonly width: number;
  readonly costTolerance: number;
  readonly countTolerance: number;
  /** By variable: the cost that steers the pivots, perturbation included. */
  readonly steering: Float64Array;
  /** By variable: units committed. */
  readonly committed: Float64Array;
  slots = 0;
  /** The steering cost of the present counts, which is the bounding set sum of the present constants. */
  objective = 0;
  committedCost = 0;
  committedMagnitude = 0;
  pivots = 0;
  /** Pairs of variable and units, to be undone by `restore`. */
  private readonly commits: number[] = [];
  private readonly saved: Snapshot[] = [];

  constructor(program: Program, start: TableauStart, budget: Budget) {
    const rows = program.upper.length;
    const columns = program.costs.length;
    super(rows, columns + rows, program.width, start.snapshots ?? 0);
    this.program = program;
    this.budget = budget;
    this.rows = rows;
    this.columns = columns;
    this.width = program.width;
    this.costTolerance = start.costTolerance;
    this.countTolerance = COUNT_TOLERANCE * program.upper.reduce((most, upper) => Math.max(most, upper / 1e4), 1);
    this.steering = new Float64Array(columns + rows);
    this.committed = new Float64Array(columns + rows);

    this.perturb(start.perturbation, start.seed);
    for (let j = 0; j < columns; j++) if (program.ranges[j] > 0) this.fillSlot(this.slots++, j, program.ranges[j]);
    for (let row = 0; row < rows; row++) {
      this.basic[row] = columns + row;
      this.range[row] = program.upper[row] - program.lower[row];
      this.remaining[row] = program.upper[row];
      // A slack that is fixed at zero may be given any cost; while it is basic, its row's constant equals that cost.
      if (this.range[row] === 0 && start.constants) this.steering[columns + row] = start.constants[row];
    }
    this.resetInverse();
    if (start.basis) this.adopt(start.basis);
    this.refresh();
    budget.spend(3000 + 30 * columns);
  }

  /** Sets the steering costs afresh; `refresh` must follow. */
  perturb(size: number, seed: number): void {
    const { costs, columnKeys } = this.program;
    for (let j = 0; j < costs.length; j++) {
      this.steering[j] = costs[j] - size * (0.5 + 0.5 * hashToUnit(columnKeys[j], seed));
    }
  }

  /** Puts a variable in a slot, at zero. */
  fillSlot(slot: number, variable: number, range: number): void {
    const { width, slotRows } = this;
    this.slotVariable[slot] = variable;
    this.slotRange[slot] = range;
    this.slotDirection[slot] = 1;
    for (let i = 0; i < width; i++) slotRows[slot * width + i] = 8 * this.rowOf(variable, i);
  }

  /** The i-th row of a variable; `rows` when it has fewer. */
  rowOf(variable: number, i: number): number {
    if (variable < this.columns) return this.program.rows[variable * this.width + i];
    return i === 0 ? variable - this.columns : this.rows;
  }

  /** The last slot takes the place of the one dropped. */
  dropSlot(slot: number): void {
    const { width, slotRows } = this;
    const last = --this.slots;
    this.slotVariable[slot] = this.slotVariable[last];
    this.slotRange[slot] = this.slotRange[last];
    this.slotDirection[slot] = this.slotDirection[last];
    this.slotReduced[slot] = this.slotReduced[last];
    for (let i = 0; i < width; i++) slotRows[slot * width + i] = slotRows[last * width + i];
  }

  /** Moves a slot's variable by `amount`, and the basic counts with it. Leaves its column in `column`. */
  moveSlot(slot: number, amount: number): void {
    const { count, column, rows } = this;
    kernel.solveColumn(slot);
    for (let position = 0; position < rows; position++) count[position] -= amount * column[position];
    this.objective += amount * this.slotDirection[slot] * this.slotReduced[slot];
    this.budget.spend(rows * (1 + 0.4 * this.width));
  }

  commit(variable: number, units: number): void {
    if (units === 0) return;
    this.commits.push(variable, units);
    this.committed[variable] += units;
    for (let i = 0; i < this.width; i++) this.remaining[this.rowOf(variable, i)] -= units;
    this.remaining[this.rows] = 0;
    if (variable >= this.columns) return;
    this.committedCost += units * this.program.costs[variable];
    this.committedMagnitude += units * Math.abs(this.program.costs[variable]);
  }

  /** Confines a slot's variable to `from`..`to`, within its present range. The slot may be dropped. */
  confineSlot(slot: number, from: number, to: number): void {
    const shift = this.slotDirection[slot] > 0 ? from : to - this.slotRange[slot];
    if (shift !== 0) this.moveSlot(slot, shift);
    this.commit(this.slotVariable[slot], from);
    this.slotRange[slot] = to - from;
    if (to === from) this.dropSlot(slot);
  }

  confineBasic(position: number, from: number, to: number): void {
    this.commit(this.basic[position], from);
    this.count[position] -= from;
    this.range[position] = to - from;
  }

  /** Confines a variable's whole count, committed units included. False when no count is left to it. */
  confine(variable: number, lower: number, upper: number): boolean {
    const position = this.basic.indexOf(variable);
    const slot = position < 0 && this.slots > 0 ? this.slotVariable.lastIndexOf(variable, this.slots - 1) : -1;
    const range = position >= 0 ? this.range[position] : slot >= 0 ? this.slotRange[slot] : 0;
    const from = Math.max(0, lower - this.committed[variable]);
    const to = Math.min(range, upper - this.committed[variable]);
    if (from > to) return false;
    if (position >= 0) this.confineBasic(position, from, to);
    else if (slot >= 0) this.confineSlot(slot, from, to);
    return from === 0 || this.propagate();
  }

  /** No variable can exceed what remains of any of its rows. False when a row is overdrawn. */
  propagate(): boolean {
    const { remaining, slotRows, slotRange, width, rows } = this;
    for (let row = 0; row < rows; row++) if (remaining[row] < 0) return false;
    this.budget.spend((this.slots + 2 * rows) * (2 + width));
    for (let slot = this.slots - 1; slot >= 0; slot--) {
      let room = slotRange[slot];
      for (let i = slot * width, end = i + width; i < end; i++) {
        const row = slotRows[i] >> 3;
        if (remaining[row] < room && row < rows) room = remaining[row];
      }
      if (room < slotRange[slot]) this.confineSlot(slot, 0, room);
    }
    for (let position = 0; position < rows; position++) {
      for (let i = 0; i < width; i++) {
        const row = this.rowOf(this.basic[position], i);
        if (row < rows && remaining[row] < this.range[position]) this.range[position] = remaining[row];
      }
    }
    return true;
  }

  /** Swaps the basic variable at `position` with that of `slot`, whose column must be in `column`. It leaves at zero. */
  exchange(position: number, slot: number): void {
    const [leaving, range] = [this.basic[position], this.range[position]];
    this.basic[position] = this.slotVariable[slot];
    this.range[position] = this.slotRange[slot];
    this.fillSlot(slot, leaving, range);
    this.budget.spend(kernel.updateInverse(position) * (4 + this.stride * (this.rows > 300 ? 0.2 : 0.14)));
  }

  basis(): Basis {
    const { columns, program } = this;
    const variables = Array.from(this.basic);
    return {
      columnKeys: Float64Array.from(variables.filter((v) => v < columns).map((v) => program.columnKeys[v])),
      rowKeys: Int32Array.from(variables.filter((v) => v >= columns).map((v) => program.rowKeys[v - columns])),
    };
  }

  private resetInverse(): void {
    this.inverse.fill(0);
    this.weight.fill(1);
    for (let row = 0; row < this.rows; row++) this.inverse[row * this.stride + row] = 1;
    this.budget.spend(0.1 * this.inverse.length);
  }

  /** From a basis of slacks, brings in as much of `basis` as this program has, each column at its largest entry. */
  private adopt(basis: Basis): void {
    const { program, column, rows } = this;
    const wanted = new Set(basis.columnKeys);
    const stays = new Set(basis.rowKeys);
    const open = Array.from(program.rowKeys, (key) => !stays.has(key));
    for (let slot = this.slots - 1; slot >= 0; slot--) {
      if (!wanted.has(program.columnKeys[this.slotVariable[slot]])) continue;
      if (this.budget.over()) return;
      kernel.solveColumn(slot);
      let best = -1;
      for (let position = 0, largest = FACTOR_TOLERANCE; position < rows; position++) {
        if (!open[position] || Math.abs(column[position]) <= largest) continue;
        largest = Math.abs(column[position]);
        best = position;
      }
      this.budget.spend(rows * (2 + 0.4 * this.width));
      if (best < 0) continue;
      open[best] = false;
      this.exchange(best, slot);
      if (this.slotRange[slot] === 0) this.dropSlot(slot);
    }
  }

  /** Recomputes the constants, reduced costs and counts from the inverse, which sheds what rounding has added. */
  refresh(): void {
    const { constants, steering, slotRows, slotDirection, slotRange, width, rows, stride, inverse } = this;
    constants.fill(0);
    // The second round corrects for the error of the inverse, which would otherwise split ties by more than tolerance.
    for (let round = 0; round < 2; round++) {
      const residuals = Array.from(this.basic, (variable) => {
        let residual = steering[variable];
        for (let i = 0; i < width; i++) residual -= constants[this.rowOf(variable, i)];
        return residual;
      });
      for (let position = 0; position < rows; position++)
        kernel.addLine(constants.byteOffset, position, residuals[position]);
    }
    const totals = this.remaining.slice();
    let objective = 0;
    for (let slot = 0; slot < this.slots; slot++) {
      let reduced = steering[this.slotVariable[slot]];
      for (let i = 0; i < width; i++) reduced -= constants[slotRows[slot * width + i] >> 3];
      if (reduced * slotDirection[slot] < -this.costTolerance) slotDirection[slot] *= -1;
      this.slotReduced[slot] = Math.max(0, reduced * slotDirection[slot]);
      if (slotDirection[slot] > 0) continue;
      for (let i = 0; i < width; i++) totals[slotRows[slot * width + i] >> 3] -= slotRange[slot];
      objective += steering[this.slotVariable[slot]] * slotRange[slot];
    }
    for (let position = 0; position < rows; position++) {
      let count = 0;
      for (let row = 0, at = position * stride; row < rows; row++) count += inverse[at + row] * totals[row];
      this.count[position] = count;
      objective += steering[this.basic[position]] * count;
    }
    for (let i = 0; i < this.commits.length; i += 2) objective += steering[this.commits[i]] * this.commits[i + 1];
    this.objective = objective;
    this.budget.spend(1.5 * rows * stride + this.slots * (3 + width));
  }

  /** The count of every column, committed units included. */
  counts(): Float64Array {
    const counts = this.committed.slice();
    for (let position = 0; position < this.rows; position++) counts[this.basic[position]] += this.count[position];
    for (let slot = 0; slot < this.slots; slot++) {
      if (this.slotDirection[slot] < 0) counts[this.slotVariable[slot]] += this.slotRange[slot];
    }
    return counts.subarray(0, this.columns);
  }

  /** Snapshots nest: restoring one spoils those saved after it. */
  save(snapshot: number): void {
    const { slots, objective, committedCost, committedMagnitude } = this;
    this.saved[snapshot] = { slots, objective, committedCost, committedMagnitude, commits: this.commits.length };
    this.budget.spend(100 + this.transfer(snapshot, slots, "save") / 40);
  }

  restore(snapshot: number): void {
    const { slots, objective, committedCost, committedMagnitude, commits } = this.saved[snapshot];
    this.slots = slots;
    this.objective = objective;
    this.committedCost = committedCost;
    this.committedMagnitude = committedMagnitude;
    for (let i = commits; i < this.commits.length; i += 2) this.committed[this.commits[i]] -= this.commits[i + 1];
    this.commits.length = commits;
    this.budget.spend(100 + this.transfer(snapshot, slots, "restore") / 40);
  }
}
