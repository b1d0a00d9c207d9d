/**
 * Fallible scores as a box of *scenarios*: each cell's cost may lie anywhere within its error of the given one.
 *
 * Arrays are by *slot*, one for each cell that is allowed and has room for a unit. Costs are scores turned so that less
 * is better, and scaled to whole numbers where scores and errors are decimal. Counts are in units.
 */

import type { Group } from "../../problem/answer.ts";
import { checkBounded } from "../../problem/extent.ts";
import type { Model } from "../../problem/model.ts";
import { decimalPlaces, intendedFraction } from "../../problem/numbers.ts";
import type { Paced } from "../../problem/paced.ts";
import type { Options } from "../../problem/schema.ts";
import { worstScore } from "../../problem/scores.ts";
import { cellAt, lowerBound, membersOf } from "../../problem/shape.ts";
import { costOf } from "../../solver/sources/queries.ts";
import type { Assembly, Certificate, SolverState } from "../../solver/state/state.ts";
import type { Allowance, Portion } from "../allowance.ts";
import { eachCell, hasWholeUnits, lessConstants, placeOf, roomIn, tidy } from "../cells.ts";
import { checkSummable, scoresField, under } from "../request.ts";
import type { Fallible } from "./request.ts";
import type { ShownAssembly } from "./schema.ts";

/** An assembly: units by slot. */
export type Counts = ReadonlyMap<number, number>;

export interface Outcome {
  /** Best first. */
  readonly assemblies: Counts[];
  readonly proved: boolean;
  /** No assembly costs less; and none outside the list costs less than `floor`. */
  readonly bound: number;
  readonly floor: number;
  readonly state: SolverState;
}

export interface Scenario extends Portion {
  readonly model?: Model;
  readonly solutions?: number;
}

/** Listed cells cost this much more to scan than those of a full matrix. */
const SPARSE_BELOW = 1 / 16;

export class Box {
  readonly model: Model;
  readonly cells: Float64Array;
  readonly scores: Float64Array;
  readonly costs: Float64Array;
  readonly errors: Float64Array;
  /** The most units that each cell can hold. */
  readonly rooms: Float64Array;
  /** k for each slot, with NOBODY where its cell has none. */
  readonly members: Int32Array;
  /** Costs to a score of 1. */
  readonly power: number;
  readonly wholeCosts: boolean;
  readonly wholeUnits: boolean;
  /** The slots that scenarios are solved over. Those that are in no optimum may be taken out. */
  live: number[];
  private readonly given: Model;
  private readonly options: Options;
  private readonly allowance: Allowance;

  constructor({ parsed, errorOf, allowance }: Fallible) {
    const { model, options } = parsed;
    const [cells, scores, rooms]: number[][] = [[], [], []];
    eachCell(parsed, (cell, score, members) => {
      const room = roomIn(model, members);
      if (room === 0) return;
      cells.push(cell);
      scores.push(score);
      rooms.push(room);
    });
    this.cells = Float64Array.from(cells);
    this.scores = Float64Array.from(scores);
    this.rooms = Float64Array.from(rooms);
    checkSummable(this.scores, scoresField(parsed), "sensitivity");
    checkEveryCellLimited(model, this.cells);
    const errors = this.cells.map(errorOf);
    const places = decimalPlaces(errors, decimalPlaces(scores));
    this.wholeCosts = places < Infinity;
    this.power = this.wholeCosts ? 10 ** places : 1;
    const scaled = (value: number): number => (this.wholeCosts ? Math.round(value * this.power) : value) + 0;
    this.costs = this.scores.map((score) => scaled(model.sense === "min" ? score : -score));
    this.errors = errors.map(scaled);
    this.members = membersOf(model.shape, cells);
    this.wholeUnits = hasWholeUnits(parsed);
    this.model = { ...model, sense: "min", unitsPerCount: 1, divisible: !this.wholeUnits, warnings: [] };
    this.live = [...cells.keys()];
    this.given = model;
    this.options = { seed: options.seed };
    this.allowance = allowance;
    allowance.budget.spend(200 * cells.length);
  }

  membersAt(slot: number): Int32Array {
    const k = this.model.shape.sizes.length;
    return this.members.subarray(slot * k, (slot + 1) * k);
  }

  countsOf({ cells, counts }: Assembly): Counts {
    return new Map(Array.from(cells, (cell, g) => [lowerBound(this.cells, cell), counts[g]]));
  }

  countsOfGroups(groups: readonly Group[]): Counts {
    const { shape, unitsPerCount } = this.given;
    const units = (count: number): number =>
      this.wholeUnits ? Math.round(count * unitsPerCount) : count * unitsPerCount;
    return new Map(groups.map(({ at, count }) => [lowerBound(this.cells, cellAt(shape, at)), units(count)]));
  }

  /** The least total of `costAt` over the live slots. NaN forbids one. */
  *solve(
    costAt: (slot: number) => number,
    { model = this.model, solutions, ...portion }: Scenario = {},
  ): Paced<Outcome> {
    const { live, cells } = this;
    const { cellCount, ranked } = model.shape;
    const listed = ranked !== undefined || live.length < SPARSE_BELOW * cellCount;
    const values = new Float64Array(listed ? live.length : cellCount).fill(NaN);
    for (let j = 0; j < live.length; j++) values[listed ? j : cells[live[j]]] = costAt(live[j]);
    const scores = listed
      ? { kind: "cells" as const, cells: Float64Array.from(live, (slot) => cells[slot]), values }
      : { kind: "dense" as const, values };
    this.allowance.budget.spend(60 * live.length + 2 * values.length);
    const { answer, state } = yield* this.allowance.solve(
      { model, scores, options: { ...this.options, solutions } },
      portion,
    );
    if (answer.status === "infeasible")
      return { assemblies: [], proved: true, bound: Infinity, floor: Infinity, state };
    const { factor, offset } = state.profile?.scale ?? { factor: 1, offset: 0 };
    return {
      assemblies: state.assemblies.map((assembly) => this.countsOf(assembly)),
      proved: answer.status === "optimal",
      bound: answer.bound ?? -Infinity,
      floor: (state.dualBound + offset * (model.units ?? 0)) / factor,
      state,
    };
  }

  /**
   * What a solve's constants say, in the magnitudes of its own scores: an assembly that is worse than `base` by d has
   * no whole unit on a cell whose loss is over d.
   */
  losses(
    state: SolverState,
    certificate: Certificate,
    scoreAt: (slot: number) => number,
  ): { at: Float64Array; base: number } {
    const { scale } = state.profile ?? { scale: { factor: 1, offset: 0, whole: false } };
    const costAt = (slot: number): number => costOf(scale, scoreAt(slot));
    const reduced = lessConstants(this.model, this.cells, certificate.constants, costAt);
    const at = reduced.map((cost) => cost / Math.abs(scale.factor));
    this.allowance.budget.spend(40 * at.length);
    return { at, base: (certificate.bound + scale.offset * (this.model.units ?? 0)) / Math.abs(scale.factor) };
  }

  /** A difference of totals, back in scores and counts. */
  inScores(cost: number): number {
    return cost / (this.power * this.given.unitsPerCount) + 0;
  }

  show(counts: Counts): ShownAssembly {
    const groups = [...counts]
      .sort(([a], [b]) => a - b)
      .map(([slot, units]) => {
        const count = units / this.given.unitsPerCount;
        const exact = intendedFraction(units).div(BigInt(this.given.unitsPerCount)).toFraction();
        const place = placeOf(this.given, this.cells[slot]);
        return { ...place, count, ...(!Number.isInteger(count) && { exact }), score: this.scores[slot] };
      });
    const total = groups.reduce((sum, { count, score }) => sum + count * score, 0);
    const places = decimalPlaces(groups.map(({ score }) => score)) + decimalPlaces(groups.map(({ count }) => count));
    return { total: tidy(total, places), groups };
  }
}

export function totalOf(counts: Counts, valueAt: (slot: number) => number): number {
  let total = 0;
  for (const [slot, units] of counts) total += units * valueAt(slot);
  return total;
}

/** The sum over slots of `weigh` at the difference between two assemblies, where they differ. */
export function difference(a: Counts, b: Counts, weigh: (slot: number, change: number) => number): number {
  let sum = 0;
  for (const [slot, units] of b) if (units !== a.get(slot)) sum += weigh(slot, units - (a.get(slot) ?? 0));
  for (const [slot, units] of a) if (!b.has(slot)) sum += weigh(slot, -units);
  return sum;
}

/** Errors may make any cell worth forming, so each needs a limit, whatever its score. */
function checkEveryCellLimited(model: Model, cells: Float64Array): void {
  if (model.maxPerCell !== null || !model.unlimited.includes(true)) return;
  const values = cells.map(() => -Math.sign(worstScore(model.sense)));
  under("problem", () => checkBounded(model, { kind: "cells", cells, values }));
}
