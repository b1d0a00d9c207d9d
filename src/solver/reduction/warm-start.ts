/**
 * Finds constants near the final ones before any pivot is made.
 *
 * Each round collects every member's best cells and runs *soft* extreme transformations on those alone: a member
 * subtracts the soft minimum of its cells, at a temperature that falls from round to round. That is Sinkhorn's scaling
 * in k dimensions. A hard minimum would stall at once, since a member that has a zero no longer moves.
 */
import { mostUnits } from "../../problem/model.ts";
import { membersOf } from "../../problem/shape.ts";
import { filterCells, largestMagnitude, unionCells } from "../cell-sets.ts";
import { membersWithoutCells } from "../infeasibility.ts";
import type { Run, Step } from "../run.ts";
import { type CellSet, costOf } from "../scan/queries.ts";
import { NO_CELLS, type Reduction } from "../state.ts";
import { T } from "../tune.ts";
import { adoptCertificate, price } from "./pricing.ts";

/** Relative to the constants: a cell this far above zero is left to be found by pricing, if it is ever needed. */
const OUT_OF_PLAY = 1e6;
/** The most that one sweep may scale a member by. A member whose few cells cannot serve it would run off otherwise. */
const MAX_SCALING = 1e3;

export function startReduction(run: Run): Reduction {
  const { wide, deviates } = run.profile;
  const constants = wide ? new Float64Array(deviates.length) : deviates.slice();
  return { constants, working: NO_CELLS, round: 0, temperature: 0, penalty: 0, basis: null, network: null };
}

/** Rounds of soft transformations. Small problems are reduced sooner without any. */
function softRounds(run: Run): number {
  const { shape, exact } = run.model;
  if (run.profile.wide || !exact.includes(true)) return 0;
  if (run.isNetwork) return T("netRounds", 0);
  const rows = Math.min(shape.memberCount, shape.sizes.length * mostUnits(run.model));
  return T("rounds", rows < 100 ? 0 : rows < 200 ? 4 : 9);
}

/** One round. True after the last, when the working set is ready to be reduced. */
export function* warmRound(run: Run, reduction: Reduction): Step<boolean> {
  const { found, minima, certificate } = yield* price(run, {
    constants: reduction.constants,
    cellsEach: T("each", 6),
    below: Infinity,
  });
  adoptCertificate(run, certificate);
  if (reduction.round === 0) run.state.infeasibility = membersWithoutCells(run.model, minima);

  const cells = reduction.round === 0 ? found : unionCells(found, reduction.working);
  const sheet = new Sheet(run, cells, reduction.constants);
  const last = reduction.round++ >= softRounds(run);
  if (last || reduction.round === 1) sheet.extremeTransformations();
  if (!last) {
    reduction.temperature =
      reduction.round === 1 ? sheet.spread() * T("t0", 0.5) : reduction.temperature * T("cool", 0.6);
    if (reduction.temperature > 0) sheet.softTransformations(reduction.temperature, T("sweeps", 40));
    else reduction.round = Infinity;
  }
  const scaleInPlay = Math.max(largestMagnitude(reduction.constants), run.profile.smallest);
  const ceiling = run.profile.wide ? OUT_OF_PLAY * scaleInPlay : Infinity;
  const recent = T("recent", 8) * reduction.temperature;
  reduction.working = filterCells(cells, (j) => sheet.reduced[j] <= (j < found.cells.length ? ceiling : recent));
  reduction.penalty = T("penalty", 4) * Math.max(sheet.spread(ceiling), run.profile.smallest);
  return last;
}

/** A set of cells with their reduced costs, kept in step with the constants as those change. */
class Sheet {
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
        const wanted = factors[member] > 0 ? Math.min(MAX_SCALING, frequencies[member] / factors[member]) : 1;
        // A member that need not be filled may not have a positive constant.
        const room = exact[d] ? Infinity : Math.exp(-constants[member] / temperature) / scaling[member];
        factors[member] = Math.min(wanted, room);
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
