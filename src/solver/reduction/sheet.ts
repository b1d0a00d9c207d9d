/** Extreme transformations, hard and soft, on a set of cells. */
import { membersOf } from "../../problem/shape.ts";
import type { Run } from "../run.ts";
import { type CellSet, costOf } from "../scan/queries.ts";

/** The most that soft transformations may scale a member by. Further off, cells that the sheet lacks would matter. */
const MAX_SCALING = 12;

/** A set of cells with their reduced costs, kept in step with the constants as those change. */
export class Sheet {
  readonly reduced: Float64Array;
  private readonly run: Run;
  private readonly members: Int32Array;
  private readonly constants: Float64Array;
  private readonly k: number;

  constructor(run: Run, set: CellSet, constants: Float64Array) {
    this.run = run;
    this.constants = constants;
    this.k = run.model.shape.sizes.length;
    this.members = membersOf(run.model.shape, set.cells);
    this.reduced = new Float64Array(set.cells.length);
    const { scale } = run;
    for (let j = 0, i = 0; j < this.reduced.length; j++) {
      let reduced = costOf(scale, set.scores[j]);
      for (let d = 0; d < this.k; d++) reduced -= constants[this.members[i++]];
      this.reduced[j] = reduced;
    }
    run.budget.spend(20 * this.members.length);
  }

  /** The mean reduced cost of the cells up to `ceiling`. */
  spread(ceiling: number = Infinity): number {
    let sum = 0;
    for (let j = 0; j < this.reduced.length; j++) if (this.reduced[j] <= ceiling) sum += Math.abs(this.reduced[j]);
    return sum / Math.max(1, this.reduced.length);
  }

  /** Leaves a zero in every member that must be filled, and nothing negative. */
  extremeTransformations(): void {
    const { shape, exact } = this.run.model;
    const { members, reduced, k } = this;
    for (let d = 0; d < k; d++) {
      if (!exact[d]) continue;
      const minima = new Float64Array(shape.memberCount).fill(Infinity);
      for (let j = 0; j < reduced.length; j++) {
        if (reduced[j] < minima[members[j * k + d]]) minima[members[j * k + d]] = reduced[j];
      }
      this.subtract(d, minima);
    }
  }

  softTransformations(temperature: number, sweeps: number): void {
    const { shape, exact, frequencies } = this.run.model;
    const { members, k, constants } = this;
    const mass = this.reduced.map((reduced) => Math.exp(Math.min(-reduced / temperature, 30)));
    const scaling = new Float64Array(shape.memberCount).fill(1);
    const factors = new Float64Array(shape.memberCount);
    for (let sweep = 0; sweep < sweeps * k; sweep++) {
      const d = sweep % k;
      factors.fill(0, shape.starts[d], shape.starts[d + 1]);
      for (let j = 0, i = d; j < mass.length; j++, i += k) factors[members[i]] += mass[j];
      for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
        const wanted = factors[member] > 0 ? frequencies[member] / factors[member] : 1;
        // A member that need not be filled may not have a positive constant.
        const room = exact[d] ? Infinity : Math.exp(-constants[member] / temperature) / scaling[member];
        const trusted = Math.max(1 / MAX_SCALING, Math.min(MAX_SCALING, wanted * scaling[member])) / scaling[member];
        factors[member] = Math.min(trusted, room);
        scaling[member] *= factors[member];
      }
      for (let j = 0, i = d; j < mass.length; j++, i += k) mass[j] *= factors[members[i]];
    }
    const amounts = scaling.map((factor) => temperature * Math.log(factor));
    for (let d = 0; d < k; d++) this.subtract(d, amounts);
    this.run.budget.spend(sweeps * (2 * members.length + 5 * shape.memberCount));
  }

  /** Subtracts an amount from each member of dimension `d`, where it is finite. */
  private subtract(d: number, amounts: Float64Array): void {
    const { members, reduced, k } = this;
    const { starts } = this.run.model.shape;
    for (let member = starts[d]; member < starts[d + 1]; member++) {
      if (Number.isFinite(amounts[member])) this.constants[member] += amounts[member];
      else amounts[member] = 0;
    }
    for (let j = 0; j < reduced.length; j++) reduced[j] -= amounts[members[j * k + d]];
  }
}
