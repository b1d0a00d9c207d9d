/**
 * A walk by exchanges. A move puts in one unit of a column and takes out whatever then overdraws a row, so upper limits
 * always hold; lower limits may lapse, at a price for each row. Moves are drawn by simulated annealing, in a row that is
 * short if there is one, and a row's price rises while it stays short. Sideways moves cost nothing, so the walk crosses
 * plateaus of tied scores, and it needs no solution to start from.
 */

import type { Budget } from "../budget.ts";
import { byRows, chargeOf, type Program, type RowView } from "../linear/program.ts";
import { nextIndex, nextUnit, type Random } from "../random.ts";
import type { Step } from "../run.ts";
import { PAUSE } from "../sources/queries.ts";

export interface WalkPlan {
  /** By row. Under these the good columns cost about nothing. */
  readonly constants: Float64Array;
  /** In costs, at the start and at the end. */
  readonly temperature: readonly [first: number, last: number];
  /** What a unit short costs beyond its row's constant. */
  readonly penalty: number;
  /** How much that rises with each move that the row asks for, at the start and at the end. */
  readonly rise: readonly [first: number, last: number];
  /** The walk ends at a solution that costs no more. */
  readonly target: number;
  readonly allowance: number;
}

/** A move chooses among at most this many columns of its row. */
const MOST_CANDIDATES = 48;
const MOVES_PER_CHECK = 64;
/** The share of its rise that a price loses in as many moves as there are rows. */
const EASING = 0.05;

/** The best solution met from `start`, which must overdraw no row; null if there was none. No amount may be negative. */
export function walk(
  program: Program,
  start: Float64Array,
  plan: WalkPlan,
  random: Random,
  budget: Budget,
): Step<Float64Array | null> {
  return new Walk(program, start, plan, random).run(budget);
}

class Walk {
  private readonly program: Program;
  private readonly view: RowView;
  private readonly plan: WalkPlan;
  private readonly random: Random;
  private readonly counts: Float64Array;
  private cost = 0;
  /** By column: what a unit of it earns at the present prices, less its cost. */
  private readonly gains: Float64Array;
  /** By row: its total, and what its price has risen by. */
  private readonly totals: Float64Array;
  private readonly surcharges: Float64Array;
  /** The columns in use, row by row from `view.starts`; how many there are; and the one that earns least, or -1. */
  private readonly used: Int32Array;
  private readonly usedCounts: Int32Array;
  private readonly weakest: Int32Array;
  /** The rows that are short, and by row its place among them. */
  private readonly short: number[] = [];
  private readonly shortAt: Int32Array;
  private moves = 1;
  private work = 0;

  constructor(program: Program, start: Float64Array, plan: WalkPlan, random: Random) {
    const rows = program.upper.length;
    this.program = program;
    this.view = byRows(program);
    this.plan = plan;
    this.random = random;
    this.counts = new Float64Array(start.length);
    const prices = plan.constants.map((constant, row) => {
      if (program.lower[row] === program.upper[row]) return constant + plan.penalty;
      return program.lower[row] > 0 ? Math.max(0, constant) : 0;
    });
    this.gains = program.costs.map((cost, j) => chargeOf(program, j, prices) - cost);
    this.totals = new Float64Array(rows);
    this.surcharges = new Float64Array(rows);
    this.used = new Int32Array(program.rows.length);
    this.usedCounts = new Int32Array(rows);
    this.weakest = new Int32Array(rows).fill(-1);
    this.shortAt = new Int32Array(rows).fill(-1);
    for (let row = 0; row < rows; row++) this.noteShortage(row);
    for (let j = 0; j < start.length; j++) if (start[j] > 0) this.change(j, start[j]);
    this.work = 25 * program.rows.length;
  }

  *run(budget: Budget): Step<Float64Array | null> {
    const { plan, short, random, totals } = this;
    const began = budget.work;
    let pauseAt = began + budget.step(Infinity);
    let [best, bestCost]: [Float64Array | null, number] = [null, Infinity];
    while (bestCost > plan.target && totals.length > 0 && !budget.over(began + plan.allowance)) {
      const [temperature, rise] = [plan.temperature, plan.rise].map(
        ([first, last]) => first * (last / first) ** ((budget.work - began) / plan.allowance),
      );
      for (let move = 0; move < MOVES_PER_CHECK && bestCost > plan.target; move++) {
        if (short.length === 0 && this.cost < bestCost) {
          [best, bestCost] = [this.counts.slice(), this.cost];
          this.work += best.length / 4;
        }
        if (short.length === 0) this.move(nextIndex(random, totals.length), temperature, null);
        else this.move(short[nextIndex(random, short.length)], temperature, rise);
        if (++this.moves % totals.length === 0) this.easePrices();
      }
      budget.spend(this.work);
      this.work = 0;
      if (budget.work < pauseAt) continue;
      yield PAUSE;
      pauseAt = budget.work + budget.step(Infinity);
    }
    return best;
  }

  /** Draws a column of the row, the likelier the more it gains. In a row that is short, which has a `rise`, it may draw none. */
  private move(row: number, temperature: number, rise: number | null): void {
    const { view, counts, random } = this;
    const { ranges } = this.program;
    const first = view.starts[row];
    const length = view.starts[row + 1] - first;
    const offset = length > MOST_CANDIDATES ? nextIndex(random, length) : 0;
    let chosen = -1;
    let highest = rise === null ? -Infinity : -temperature * Math.log(-Math.log(1 - nextUnit(random)));
    for (let i = 0; i < length && i < MOST_CANDIDATES; i++) {
      const j = view.columns[first + (offset + i < length ? offset + i : offset + i - length)];
      if (counts[j] >= ranges[j]) continue;
      const gain = this.netGain(j);
      // Gumbel noise of this size all but never makes up for more.
      if (gain + 6 * temperature <= highest) continue;
      const drawn = gain - temperature * Math.log(-Math.log(1 - nextUnit(random)));
      if (drawn > highest) {
        highest = drawn;
        chosen = j;
      }
    }
    this.work += 120 + 22 * Math.min(length, MOST_CANDIDATES);
    if (chosen >= 0) this.insert(chosen);
    if (rise !== null) this.raisePrice(row, rise);
  }

  /** Of putting a unit in and taking out the weakest of each row that it would overdraw. */
  private netGain(column: number): number {
    const { starts, rows, amounts, upper } = this.program;
    const { totals, weakest, gains } = this;
    let gain = gains[column];
    for (let first = starts[column], e = first, end = starts[column + 1]; e < end; e++) {
      const row = rows[e];
      const victim = weakest[row];
      if (victim < 0 || totals[row] + (amounts ? amounts[e] : 1) <= upper[row]) continue;
      let isNew = true;
      for (let earlier = first; earlier < e; earlier++) {
        if (weakest[rows[earlier]] === victim && totals[rows[earlier]] >= upper[rows[earlier]]) isNew = false;
      }
      if (isNew) gain -= gains[victim];
    }
    return gain;
  }

  private insert(column: number): void {
    const { starts, rows, amounts, upper } = this.program;
    for (let e = starts[column]; e < starts[column + 1]; e++) if (amounts && amounts[e] > upper[rows[e]]) return;
    for (let e = starts[column]; e < starts[column + 1]; e++) {
      const row = rows[e];
      while (this.totals[row] + (amounts ? amounts[e] : 1) > upper[row] && this.weakest[row] >= 0)
        this.change(this.weakest[row], -1);
    }
    this.change(column, 1);
  }

  private change(column: number, units: number): void {
    const { starts, rows, amounts, costs } = this.program;
    const { used, usedCounts, view } = this;
    const wasUsed = this.counts[column] > 0;
    this.counts[column] += units;
    this.cost += units * costs[column];
    const isUsed = this.counts[column] > 0;
    for (let e = starts[column]; e < starts[column + 1]; e++) {
      const row = rows[e];
      const first = view.starts[row];
      this.totals[row] += units * (amounts ? amounts[e] : 1);
      this.noteShortage(row);
      if (isUsed && !wasUsed) used[first + usedCounts[row]++] = column;
      if (wasUsed && !isUsed) used[used.indexOf(column, first)] = used[first + --usedCounts[row]];
      // A row with room to spare takes nothing out.
      if (usedCounts[row] <= 1 || amounts || this.totals[row] >= this.program.upper[row]) this.findWeakest(row);
      this.work += 25;
    }
  }

  private findWeakest(row: number): void {
    const { used, gains } = this;
    const [first, count] = [this.view.starts[row], this.usedCounts[row]];
    const offset = count > 1 ? nextIndex(this.random, count) : 0;
    let weakest = -1;
    // Beyond a few, a sample: the weakest of all would be the same one time after time.
    for (let i = 0; i < count && i < 4; i++) {
      const j = used[first + ((offset + i) % count)];
      if (weakest < 0 || gains[j] < gains[weakest]) weakest = j;
    }
    this.weakest[row] = weakest;
  }

  private noteShortage(row: number): void {
    const { short, shortAt } = this;
    const isShort = this.totals[row] < this.program.lower[row];
    if (isShort === shortAt[row] >= 0) return;
    if (isShort) {
      shortAt[row] = short.push(row) - 1;
      return;
    }
    const last = short.pop() ?? row;
    if (last !== row) short[shortAt[row]] = last;
    shortAt[last] = shortAt[row];
    shortAt[row] = -1;
  }

  private raisePrice(row: number, rise: number): void {
    if (rise === 0) return;
    const { starts, columns, amounts } = this.view;
    this.surcharges[row] += rise;
    for (let e = starts[row], end = starts[row + 1]; e < end; e++)
      this.gains[columns[e]] += rise * (amounts ? amounts[e] : 1);
    this.work += 1.5 * (starts[row + 1] - starts[row]);
  }

  private easePrices(): void {
    for (let row = 0; row < this.surcharges.length; row++) this.raisePrice(row, -EASING * this.surcharges[row]);
  }
}
