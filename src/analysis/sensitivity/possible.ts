/**
 * Which cells are in an optimum of some scenario, and which groups of the answer x are in every optimum of all of them.
 * That is NP-hard even for two dimensions, so each question ends as yes, no or undecided, and only a proof decides it.
 *
 * An assembly can be optimal only if errors can make it as good as x. Under a majorant, that means that it totals no
 * more than a *ceiling* in the *adverse* costs (cost less weight). This rules out cells: by their reduced adverse
 * costs, by listing all assemblies under the ceiling, or by solving with one cell forced in or out. The proved optimum
 * of any scenario rules its cells in.
 */

import { isSigned, type Model } from "../../problem/model.ts";
import type { Paced } from "../../problem/paced.ts";
import { columnsOf } from "../../solver/sources/columns.ts";
import type { Allowance } from "../allowance.ts";
import type { Counts, Outcome } from "./box.ts";
import { totalOf } from "./box.ts";
import type { Majorant } from "./majorants.ts";
import type { Rivals } from "./rivals.ts";
import { MOST_RANKED, rank } from "./safe-error.ts";

/** What probing single cells may spend, so that a large problem does not use up its time limit on them. */
const PROBING_WORK = 1e9;
/** Relative to the totals compared: covers the rounding of reduced costs. */
const LOSS_TOLERANCE = 1e-11;

export interface Adverse {
  readonly majorant: Majorant;
  readonly costAt: (slot: number) => number;
  readonly ceiling: number;
  readonly outcome: Outcome;
}

/** Solves in the adverse costs. The ceiling less the bound limits the regret. */
export function* solveAdverse(rivals: Rivals, majorant: Majorant): Paced<Adverse> {
  const { box } = rivals;
  const costAt = (slot: number): number => box.costs[slot] - majorant.weights[slot];
  const outcome = yield* box.solve(costAt, { share: 0.3 });
  for (const y of outcome.assemblies) rivals.meet(y);
  return { majorant, costAt, ceiling: rivals.cost + majorant.constant, outcome };
}

export class Possibilities {
  /** The slots known to be in some optimum. Those that are in none have left `box.live`. */
  readonly confirmed = new Set<number>();
  /** For the slots of x that are decided. */
  readonly inEvery = new Map<number, boolean>();
  private readonly rivals: Rivals;
  private readonly allowance: Allowance;

  constructor(rivals: Rivals, allowance: Allowance) {
    this.rivals = rivals;
    this.allowance = allowance;
  }

  /** `y` is optimal in some scenario. */
  confirm(y: Counts): void {
    this.rivals.meet(y);
    for (const slot of y.keys()) this.confirmed.add(slot);
    for (const slot of this.rivals.x.keys()) if (!y.has(slot)) this.inEvery.set(slot, false);
  }

  /** Every optimum of every scenario is one of `candidates`. */
  confine(candidates: readonly Counts[]): void {
    const used = new Set(candidates.flatMap((y) => [...y.keys()]));
    this.keep((slot) => used.has(slot));
    for (const slot of this.rivals.x.keys()) if (candidates.every((y) => y.has(slot))) this.inEvery.set(slot, true);
  }

  /** Rules out the cells whose loss is over `gap`. `size` is that of the totals from which the gap was found. */
  screen(losses: Float64Array, gap: number, size: number): void {
    const limit = gap + this.rivals.tolerance + LOSS_TOLERANCE * Math.abs(size);
    if (this.rivals.box.wholeUnits) this.keep((slot) => losses[slot] <= limit);
  }

  /** Tries to list every assembly under the ceiling, and says whether it did. All of them have then been met. */
  *enumerate({ majorant, costAt, ceiling }: Adverse): Paced<boolean> {
    const { rivals } = this;
    const { x, tolerance } = rivals;
    for (const solutions of [10, MOST_RANKED]) {
      const ranking = yield* rank(rivals, costAt, solutions, this.allowance);
      if (!ranking || ranking.state.limit) return false;
      if (ranking.floor <= ceiling + tolerance) continue;
      const contenders = [x, ...ranking.assemblies.filter((y) => rivals.advantage(x, y) >= -tolerance)];
      const unbeaten = contenders.filter((y) => contenders.every((z) => rivals.advantage(z, y) >= -tolerance));
      this.allowance.budget.spend(100 * x.size * contenders.length ** 2);
      this.confine(unbeaten);
      // Where cells are either empty or full, one scenario favours an assembly against all others at once.
      for (const y of unbeaten) {
        if (majorant.fit === "exact" && this.isExtreme(y)) this.confirm(y);
        else if (this.wouldTell(y) && !this.allowance.spent()) yield* this.favour(y);
      }
      return true;
    }
    return false;
  }

  /** Takes the open questions one by one: the groups, then the cells of least loss. */
  *probe({ costAt, ceiling }: Adverse, losses: Float64Array): Paced {
    const { allowance, rivals } = this;
    const { box, x, tolerance } = rivals;
    const stop = allowance.budget.work + PROBING_WORK;
    const mayGoOn = (): boolean => allowance.budget.work < stop && !allowance.spent();
    const portion = { share: 0.25, maxWork: PROBING_WORK / 4 };
    for (const group of x.keys()) {
      if (this.inEvery.has(group) || !mayGoOn()) continue;
      const { bound, assemblies } = yield* box.solve((slot) => (slot === group ? NaN : costAt(slot)), portion);
      if (bound > ceiling + tolerance) this.inEvery.set(group, true);
      else if (assemblies.length > 0) yield* this.favour(assemblies[0]);
    }
    for (const cell of box.wholeUnits ? box.live.toSorted((a, b) => losses[a] - losses[b]) : []) {
      if (this.confirmed.has(cell) || !mayGoOn()) continue;
      const model = this.withUnitOn(cell);
      const isFull = box.rooms[cell] === 1;
      const rest =
        model && (yield* box.solve((slot) => (slot === cell && isFull ? NaN : costAt(slot)), { ...portion, model }));
      if (!rest || rest.bound + costAt(cell) > ceiling + tolerance) this.keep((slot) => slot !== cell);
      else if (rest.assemblies.length > 0) {
        const units = (rest.assemblies[0].get(cell) ?? 0) + 1;
        if (units <= box.rooms[cell]) yield* this.favour(new Map(rest.assemblies[0]).set(cell, units));
      }
    }
  }

  /** Solves the scenario that is kindest to `y` against x. */
  private *favour(y: Counts): Paced {
    const { box, x, tolerance } = this.rivals;
    const costAt = (slot: number): number => {
      const units = y.get(slot) ?? 0;
      const leaning = units === 0 ? -1 : Math.sign(units - (x.get(slot) ?? 0)) || 1;
      return box.costs[slot] - leaning * box.errors[slot];
    };
    const { assemblies, proved, bound } = yield* box.solve(costAt, { share: 0.25, maxWork: PROBING_WORK / 4 });
    this.rivals.meet(y);
    if (proved) this.confirm(assemblies[0]);
    if (totalOf(y, costAt) <= bound + tolerance) this.confirm(y);
  }

  private isExtreme(y: Counts): boolean {
    const { rooms, errors } = this.rivals.box;
    return [...y].every(([slot, units]) => units === rooms[slot] || errors[slot] === 0);
  }

  private wouldTell(y: Counts): boolean {
    const isOpen = (slot: number): boolean => !y.has(slot) && !this.inEvery.has(slot);
    return [...y.keys()].some((slot) => !this.confirmed.has(slot)) || [...this.rivals.x.keys()].some(isOpen);
  }

  /** What is left of the model once a unit stands on a cell; null when a side has no room for it. */
  private withUnitOn(slot: number): Model | null {
    const { box } = this.rivals;
    const { model } = box;
    const { rows, amounts } = columnsOf(model, box.cells.slice(slot, slot + 1));
    const [frequencies, minimums, sides] = [
      model.frequencies.slice(),
      model.minimums?.slice() ?? null,
      [...model.sides],
    ];
    for (const [e, row] of rows.entries()) {
      const s = row - model.shape.memberCount;
      if (s < 0) {
        frequencies[row]--;
        if (minimums) minimums[row] = Math.max(0, minimums[row] - 1);
        continue;
      }
      const amount = amounts?.[e] ?? 1;
      const least = isSigned(model, sides[s]) ? -Infinity : 0;
      if (sides[s].upper - amount < least) return null;
      sides[s] = { ...sides[s], lower: Math.max(least, sides[s].lower - amount), upper: sides[s].upper - amount };
    }
    return { ...model, frequencies, minimums, sides, units: model.units === null ? null : model.units - 1 };
  }

  /** A confirmed cell stays: a proof to tolerance may not agree with a test that is. */
  private keep(isPossible: (slot: number) => boolean): void {
    const { box } = this.rivals;
    box.live = box.live.filter((slot) => isPossible(slot) || this.confirmed.has(slot));
  }
}
