/**
 * The reduced matrix transformations of Dwyer's report (Section I), which today are the dual simplex method. This is the
 * only one in the project; its loops are in `kernels/assembly/simplex`, whose memory holds one program at a time.
 *
 * A *variable* is a column j, the slack `columns + i` of row i (its upper limit less its total), or the row's
 * *artificial* variable, which is fixed at zero. While that one is basic the row's constant stays where it started, so
 * any constants can be a start. Every variable runs from 0 to its *range*. A basic variable has a *position*, a line of
 * the inverse; a non-basic one that can still move has a *slot*. Raising a lower limit *commits* units, and the variable
 * runs from zero again.
 *
 * Invariant: every slot rests at the end of its range that suits the sign of its reduced cost, so the constants bound the
 * optimum; and the counts satisfy the equations, though they may lie outside their ranges.
 *
 * Each line of the inverse is a linear form of the equations of condition. A form is *inconsistent* when it leaves a
 * row's own variable outside its range, and gives a *negative solution* when it leaves a cell's count so. Either way its
 * coefficients say which members to subtract from and the ratio test says how much: the bounding set sum rises, the other
 * zeros stay, and one new zero appears. Perturbed costs make each rise strict, so no basis returns and the method ends;
 * the work limit ends it in any case.
 *
 * Departures from the report: the form is chosen by steepest edge (Forrest and Goldfarb, 1992); the ratio test is
 * Harris's (1973), passing over cells that can simply go to the other end of their range; and a large basis is kept as
 * sparse factors, not as an inverse.
 */
import { includes } from "../../problem/shape.ts";
import type { Budget } from "../budget.ts";
import { pivotKernel as kernel } from "../kernels/kernels.ts";
import { COUNT_TOLERANCE, FRACTION_TOLERANCE, PIVOT_TOLERANCE } from "../proof/tolerances.ts";
import { hashToUnit } from "../random.ts";
import { doubles, FIGURES, figures, integers, TABLES } from "./kernel-tables.ts";
import type { Program } from "./program.ts";

/** A basis by keys, which outlives its program. Each list ascends. */
export interface Basis {
  readonly columnKeys: Float64Array;
  /** The rows whose slack is basic, and those whose artificial variable is. */
  readonly rowKeys: Int32Array;
  readonly pinnedKeys: Int32Array;
}

/** How the basis is kept: as its inverse in single or double precision, or as sparse factors. */
export type BasisForm = "single" | "dense" | "sparse";

export interface SimplexStart {
  /** By row; a row past the end starts at zero. */
  readonly constants?: Float64Array;
  readonly basis?: Basis | null;
  /** The report's "small random constants": each cost is lowered by between half of this and all of it. */
  readonly perturbation: number;
  readonly seed: number;
  /** Absolute: reduced costs this close to zero are zero. */
  readonly costTolerance: number;
  readonly snapshots?: number;
  /** Up to this many rows the basis is dense; then, with `single`, in single precision. */
  readonly denseRows?: number;
  readonly single?: boolean;
  readonly maxBytes?: number;
}

/** In the kernel's order. With "too large", the factors did not fit, and nothing further may be asked. */
const OUTCOMES = ["optimal", "cutoff", "paused", "infeasible", "too large"] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface PivotLimits {
  /** Stop once the objective is above this. */
  readonly cutoff?: number;
  readonly workStop?: number;
  readonly maxPivots?: number;
}

/**
 * Up to so many rows the dense inverse is the faster: where the factors would fill in, as for the best cells of a full
 * matrix in three dimensions or more; and where they would not.
 */
export const MAX_DENSE_ROWS = { filling: 900, sparse: 200 };
const SNAPSHOT_BYTES = 12 * 2 ** 20;
/** The budget is consulted once in this much work. */
const WORK_PER_CALL = 200_000;
/** A row with a larger amount is scaled down, by a power of two, so that the tolerances suit it. */
const LARGEST_UNSCALED = 1024;

/** What the kernel lays out for a program, before any factors: `beginProgram` and `endProgram`. */
export function tableBytes({ costs, rows, upper }: Program): number {
  return 84 * costs.length + 24 * rows.length + 350 * upper.length;
}

export class Simplex {
  readonly program: Program;
  readonly budget: Budget;
  readonly rows: number;
  readonly columns: number;
  readonly form: BasisForm;
  readonly countTolerance: number;
  /** A count this close to a whole number is whole. */
  readonly wholeTolerance: number;
  /** How many snapshots fit. */
  readonly snapshots: number;
  /** Once true, only `restart` may be called. */
  tooLarge = false;
  /** By row: what the kernel's copy has been multiplied by. Null when none has. */
  readonly rowScales: Float64Array | null;

  constructor(program: Program, start: SimplexStart, budget: Budget) {
    const { denseRows = MAX_DENSE_ROWS.sparse, maxBytes = 2 ** 30 } = start;
    const form = program.upper.length > denseRows ? "sparse" : start.single ? "single" : "dense";
    const precision = form === "single" ? "single" : "double";
    this.program = program;
    this.budget = budget;
    this.rows = program.upper.length;
    this.columns = program.costs.length;
    this.form = form;
    this.rowScales = rowScalesOf(program);
    kernel.beginProgram(this.rows, this.columns, program.rows.length);
    this.countTolerance = COUNT_TOLERANCE[precision] * Math.max(1, this.write() / 1e4);
    this.wholeTolerance = FRACTION_TOLERANCE + Math.min(2 * this.countTolerance, 0.01);
    const [dense, single] = [form !== "sparse", form === "single"];
    this.snapshots = kernel.endProgram(dense, single, !this.rowScales, start.snapshots ?? 0, SNAPSHOT_BYTES, maxBytes);
    figures()[FIGURES.countTolerance] = this.countTolerance;
    figures()[FIGURES.pivotTolerance] = PIVOT_TOLERANCE[precision];
    this.steer(start);
    this.restart(start);
  }

  get objective(): number {
    return figures()[FIGURES.objective];
  }

  /** The non-basic variables that can still move. */
  get slots(): number {
    return figures()[FIGURES.slots];
  }

  get pivots(): number {
    return figures()[FIGURES.pivots];
  }

  /** By position: the variable, its count and range beyond what is committed, and the squared length of its line. */
  positions(): { basic: Int32Array; count: Float64Array; range: Float64Array; weight: Float64Array } {
    const { rows } = this;
    const [count, range] = [doubles(TABLES.count, rows), doubles(TABLES.basicRange, rows)];
    return { basic: integers(TABLES.basic, rows), count, range, weight: doubles(TABLES.weight, rows) };
  }

  /** By column. Like `positions`, these views last only until the next pivot. */
  limits(): { committed: Float64Array; range: Float64Array } {
    return { committed: doubles(TABLES.committed, this.columns), range: doubles(TABLES.range, this.columns) };
  }

  /** Returns the largest total of a row. */
  private write(): number {
    const { program, rows, columns, rowScales } = this;
    const entries = program.rows.length;
    integers(TABLES.columnStart, columns + 1).set(program.starts);
    integers(TABLES.columnRow, entries).set(program.rows);
    const amounts = doubles(TABLES.columnAmount, entries);
    if (program.amounts) amounts.set(program.amounts);
    else amounts.fill(1);
    for (let e = 0; rowScales && e < entries; e++) amounts[e] *= rowScales[program.rows[e]];
    doubles(TABLES.cost, columns).set(program.costs);
    const [ranges, totals] = [doubles(TABLES.rootRange, columns + rows), doubles(TABLES.total, rows)];
    ranges.set(program.ranges);
    let largest = 0;
    for (let row = 0; row < rows; row++) {
      const scale = rowScales ? rowScales[row] : 1;
      totals[row] = scale * program.upper[row];
      ranges[columns + row] = scale * Math.max(0, program.upper[row] - program.lower[row]);
      largest = Math.max(largest, Math.abs(totals[row]));
    }
    this.budget.spend(2000 + 6 * columns + 5 * rows);
    return largest;
  }

  private steer({ perturbation, seed, costTolerance }: SimplexStart): void {
    const { costs, columnKeys } = this.program;
    const steering = doubles(TABLES.steering, this.columns);
    if (perturbation === 0) steering.set(costs);
    for (let j = 0; perturbation > 0 && j < costs.length; j++) {
      steering[j] = costs[j] - perturbation * (0.5 + 0.5 * hashToUnit(columnKeys[j], seed));
    }
    figures()[FIGURES.costTolerance] = costTolerance;
  }

  /** Changes the perturbation and the tolerance, and keeps the basis. */
  perturb(start: SimplexStart): void {
    this.steer(start);
    this.refresh();
  }

  /** Goes back to the program's own ranges, and brings in as much of the basis as the program has. */
  restart({ constants, basis }: Pick<SimplexStart, "constants" | "basis">): void {
    const { rows, columns, program, rowScales } = this;
    const [own, steering] = [doubles(TABLES.constants, rows), doubles(TABLES.steering, columns + 2 * rows)];
    const basic = integers(TABLES.basic, rows).fill(-1);
    let size = 0;
    for (let row = 0; row < rows; row++) {
      const constant = constants && row < constants.length ? constants[row] / (rowScales ? rowScales[row] : 1) : 0;
      own[row] = steering[columns + rows + row] = constant;
      const key = program.rowKeys[row];
      const isSlack = basis ? includes(basis.rowKeys, key) : constant === 0;
      if (basis && !isSlack && !includes(basis.pinnedKeys, key)) continue;
      basic[size++] = columns + row + (isSlack && program.lower[row] < program.upper[row] ? 0 : rows);
    }
    for (let j = 0; basis && j < columns && size < rows; j++) {
      if (includes(basis.columnKeys, program.columnKeys[j])) basic[size++] = j;
    }
    if (basis) this.budget.spend(20 * (rows + columns));
    this.tooLarge = !this.counted(kernel.restart());
  }

  optimise({ cutoff = Infinity, workStop = Infinity, maxPivots = Infinity }: PivotLimits = {}): Outcome {
    const pivotStop = this.pivots + maxPivots;
    for (let fresh = true; !this.tooLarge; fresh = false) {
      const allowance = this.budget.over(workStop) ? 0 : WORK_PER_CALL;
      const outcome = OUTCOMES[this.counted(kernel.iterate(cutoff, pivotStop - this.pivots, allowance, fresh))];
      this.tooLarge = outcome === "too large";
      if (outcome !== "paused" || allowance === 0 || this.pivots >= pivotStop) return outcome;
    }
    return "too large";
  }

  /** One step: the variable at `position` leaves at zero (`sign` -1) or at its full range. False if nothing can enter. */
  transform(position: number, sign: number): boolean {
    const outcome = OUTCOMES[this.counted(kernel.transform(position, sign))];
    this.tooLarge = outcome === "too large";
    return outcome === "optimal";
  }

  /** Works out the constants, reduced costs and counts afresh, which sheds what rounding has added. */
  refresh(): void {
    this.counted(kernel.refresh());
  }

  /**
   * No counts within the present ranges cost less, whatever rounding has done to the basis (Neumaier and Shcherbina,
   * 2004). Any constants at all bound the optimum: their bounding set sum, plus each negative reduced cost times its
   * range. That is evaluated from the true costs, not the updated ones, less a margin for its own rounding. Nothing else
   * may cut off a node, so a poor basis can cost time but never an answer.
   */
  safeBound(): number {
    return this.counted(kernel.safeBound(false));
  }

  /** Does an outcome of "infeasible" stand up to the same scrutiny? */
  provesInfeasible(): boolean {
    return this.counted(kernel.safeBound(true)) > 0;
  }

  /** Narrows every range to what `gap` allows a whole count. Must directly follow `safeBound`. True if any shrank. */
  fixByReducedCost(gap: number): boolean {
    return this.counted(kernel.fixByReducedCost(gap)) !== 0;
  }

  /** Does trying the combinations of cells show, within `allowance`, that no whole solution is within `gap` of the safe bound? */
  excludesCovers(gap: number, allowance: number): boolean {
    return this.counted(kernel.excludesCovers(gap, allowance)) !== 0;
  }

  /** Confines a column's whole count, committed units included. False when that plainly leaves no solution. */
  confine(column: number, lower: number, upper: number): boolean {
    return this.counted(kernel.confine(column, lower, upper)) !== 0;
  }

  /** Snapshots nest: restoring one spoils those saved after it. */
  save(snapshot: number): void {
    this.counted(kernel.save(snapshot));
  }

  restore(snapshot: number): void {
    this.tooLarge = !this.counted(kernel.restore(snapshot));
  }

  constants(): Float64Array {
    return this.scaled(doubles(TABLES.constants, this.rows).slice());
  }

  /** The line of the inverse at a position, by row. */
  line(position: number): Float64Array {
    const unit = new Float64Array(this.rows);
    unit[position] = 1;
    return this.scaled(this.solve(unit, "left"));
  }

  /** After an outcome of "infeasible": the direction in which the constants raise the bound without end. */
  ray(): Float64Array {
    const sign = figures()[FIGURES.sign];
    return this.line(figures()[FIGURES.position]).map((entry) => sign * entry);
  }

  /** The inverse times a vector by row, or from the left a vector by position times it. The rows are as scaled. */
  solve(vector: ArrayLike<number>, side: "left" | "right"): Float64Array {
    doubles(TABLES.exchange, this.rows).set(vector);
    this.counted(kernel.solveFromHost(side === "right"));
    return doubles(TABLES.exchange, this.rows).slice();
  }

  /** The count of every column, committed units included; with `slacks`, then that of every slack, as scaled. */
  counts(slacks: boolean = false): Float64Array {
    const length = this.columns + (slacks ? this.rows : 0);
    const counts = doubles(TABLES.committed, length).slice();
    const [place, range] = [integers(TABLES.place, length), doubles(TABLES.range, length)];
    const [direction, count] = [doubles(TABLES.direction, this.columns + this.rows), doubles(TABLES.count, this.rows)];
    for (let variable = 0; variable < length; variable++) {
      const at = place[variable];
      if (at < -1) counts[variable] += count[-2 - at];
      else if (at >= 0 && direction[at] < 0) counts[variable] += range[variable];
    }
    this.budget.spend(300 + 3 * length);
    return counts;
  }

  /** What a variable costs in the pivots. */
  steeringCost(variable: number): number {
    return doubles(TABLES.steering, variable + 1)[variable];
  }

  basis(): Basis {
    const { rows, columns, program } = this;
    const basic = integers(TABLES.basic, rows);
    const [own, slacks, pinned]: number[][] = [[], [], []];
    for (let position = 0; position < rows; position++) {
      const variable = basic[position];
      if (variable < columns) own.push(program.columnKeys[variable]);
      else (variable < columns + rows ? slacks : pinned).push(program.rowKeys[(variable - columns) % rows]);
    }
    this.budget.spend(500 + 40 * rows);
    return {
      columnKeys: new Float64Array(own).sort(),
      rowKeys: new Int32Array(slacks).sort(),
      pinnedKeys: new Int32Array(pinned).sort(),
    };
  }

  private scaled(byRow: Float64Array): Float64Array {
    for (let row = 0; this.rowScales && row < this.rows; row++) byRow[row] *= this.rowScales[row];
    return byRow;
  }

  /** Moves the work of a call to the kernel onto the budget. */
  private counted<T>(result: T): T {
    const own = figures();
    this.budget.spend(own[FIGURES.work]);
    own[FIGURES.work] = 0;
    return result;
  }
}

function rowScalesOf({ amounts, rows, upper }: Program): Float64Array | null {
  let scales: Float64Array | null = null;
  for (let e = 0; amounts && e < amounts.length; e++) {
    if (Math.abs(amounts[e]) <= LARGEST_UNSCALED) continue;
    scales ??= new Float64Array(upper.length).fill(1);
    scales[rows[e]] = Math.min(scales[rows[e]], 2 ** -Math.floor(Math.log2(Math.abs(amounts[e]))));
  }
  return scales;
}
