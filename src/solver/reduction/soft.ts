/** Extreme transformations, hard and soft, on the rows of a program. Rows with weights are left to the pivots. */
import type { Budget } from "../budget.ts";
import { byRows, chargeOf, type Program, type RowView } from "../linear/program.ts";

/** The most that soft transformations may scale a row by. Further off, cells that the program lacks would matter. */
const MAX_SCALING = 12;
/** In temperatures: a cell further below zero counts as this far. */
const DEEPEST = 30;

/** A program's reduced costs, kept in step with the constants as those change. */
export class ReducedCosts {
  readonly values: Float64Array;
  private readonly program: Program;
  private readonly view: RowView;
  private readonly constants: Float64Array;
  private readonly budget: Budget;
  /** The rows that have columns, each with the amount 1, and room for some. */
  private readonly plain: number[] = [];

  /** A row with a 0 in `kept` keeps its constant. */
  constructor(program: Program, constants: Float64Array, budget: Budget, kept?: Uint8Array) {
    this.program = program;
    this.constants = constants;
    this.budget = budget;
    this.view = byRows(program);
    this.values = new Float64Array(program.costs.length);
    for (let j = 0; j < this.values.length; j++) {
      this.values[j] = program.ranges[j] > 0 ? program.costs[j] - chargeOf(program, j, constants) : Infinity;
    }
    const { starts, amounts } = this.view;
    for (let row = 0; row < constants.length; row++) {
      if (starts[row] === starts[row + 1] || program.upper[row] <= 0 || kept?.[row] === 0) continue;
      if (!amounts || amounts.subarray(starts[row], starts[row + 1]).every((amount) => amount === 1))
        this.plain.push(row);
    }
    budget.spend(14 * program.rows.length);
  }

  /** The mean magnitude of those up to `ceiling`. */
  spread(ceiling: number = Number.MAX_VALUE): number {
    const { values } = this;
    let sum = 0;
    for (let j = 0; j < values.length; j++) if (values[j] <= ceiling) sum += Math.abs(values[j]);
    return sum / Math.max(1, values.length);
  }

  /** Leaves a zero in every row whose total is fixed, and nothing negative there. */
  extremeTransformations(): void {
    const { values, program } = this;
    const { starts, columns } = this.view;
    for (const row of this.plain) {
      if (program.lower[row] < program.upper[row]) continue;
      let least = Infinity;
      for (let e = starts[row]; e < starts[row + 1]; e++) if (values[columns[e]] < least) least = values[columns[e]];
      if (least < Infinity) this.subtract(row, least);
    }
    this.budget.spend(3 * columns.length);
  }

  /** Each cell has the mass exp(-reduced cost / temperature). A row scales its cells until they total what it allows. */
  softTransformations(temperature: number, sweeps: number): void {
    const { plain, constants, values } = this;
    const { lower, upper } = this.program;
    const { starts, columns } = this.view;
    const mass = new Float64Array(values.length);
    for (let j = 0; j < mass.length; j++) mass[j] = Math.exp(Math.min(-values[j] / temperature, DEEPEST));
    const scaling = new Float64Array(plain.length).fill(1);
    // A row that is within its range has no constant; this is the scaling that takes it there.
    const unpriced = scaling.map((_, i) => Math.exp(-constants[plain[i]] / temperature));
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let i = 0; i < plain.length; i++) {
        const row = plain[i];
        const first = starts[row];
        const end = starts[row + 1];
        let total = 0;
        for (let e = first; e < end; e++) total += mass[columns[e]];
        if (!(total > 1e-300)) continue;
        const perUnit = scaling[i] / total;
        const wanted = Math.max(lower[row] * perUnit, Math.min(upper[row] * perUnit, unpriced[i]));
        const trusted = Math.max(1 / MAX_SCALING, Math.min(MAX_SCALING, wanted));
        const factor = trusted / scaling[i];
        scaling[i] = trusted;
        if (factor !== 1) for (let e = first; e < end; e++) mass[columns[e]] *= factor;
      }
    }
    plain.forEach((row, i) => {
      this.subtract(row, scaling[i] === unpriced[i] ? -constants[row] : temperature * Math.log(scaling[i]));
    });
    this.budget.spend(15 * mass.length + sweeps * (2 * columns.length + 12 * plain.length));
  }

  private subtract(row: number, amount: number): void {
    const { starts, columns } = this.view;
    this.constants[row] += amount;
    for (let e = starts[row]; e < starts[row + 1]; e++) this.values[columns[e]] -= amount;
  }
}
