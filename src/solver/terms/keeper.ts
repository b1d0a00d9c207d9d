/** Keeps the best of the tuples that a walk reaches, by their true reduced costs, and tells it what is still worth reaching. */
import type { Model } from "../../problem/model.ts";
import { findIn, type Register } from "../../problem/register.ts";
import { cellAt, includes, registerOf, subscriptsOf } from "../../problem/shape.ts";
import { type SideIndex, sideIndexOf } from "../../problem/sides.ts";
import { Heap } from "../heap.ts";
import { costOf, type SiftQuery } from "../sources/queries.ts";
import { allowed, correctionsOf, type Summands, summandsOf } from "./summands.ts";

export interface Kept {
  readonly cell: number;
  readonly score: number;
  readonly reduced: number;
}

/** A search over the cells of one member of a *root* dimension. */
export interface Walker {
  /** Absolute: how far its bounds may be from the reduced costs that `Keeper` works out. */
  readonly margin: number;
  /** So far, setting up included. */
  readonly work: number;
  /** Offers the member's cells that may be under `keeper.limit`. Returns the least bound of what it left at `workStop`. */
  walk(index: number, keeper: Keeper, workStop: number): number;
}

export class Keeper {
  /** A walk passes over whatever it can bound at this or more. */
  limit = Infinity;
  work = 0;
  private readonly model: Model;
  private readonly query: SiftQuery;
  private readonly summands: Summands;
  private readonly register: Register | null;
  private readonly sides: SideIndex;
  private readonly corrections: Map<number, number>;
  private readonly isByNumber: boolean;
  private readonly heap = new Heap();
  /** By slot of the heap. */
  private readonly tuples: Int32Array[] = [];
  private readonly scores: number[] = [];
  private capacity = 0;
  private below = Infinity;
  private margin = 0;

  constructor(model: Model, query: SiftQuery) {
    this.model = model;
    this.query = query;
    this.summands = summandsOf(model);
    this.register = registerOf(model.shape);
    this.sides = sideIndexOf(model);
    this.corrections = correctionsOf(model);
    this.isByNumber = this.corrections.size + this.sides.listed.size + (query.skip?.length ?? 0) > 0;
  }

  /** What a cell that was passed over, or that gave way to a better one, has at least. */
  get floor(): number {
    return this.heap.size < this.capacity ? this.below : -this.heap.least - 2 * this.margin;
  }

  /** Under `below` nothing is missed. Once full, ties with the worst are passed over, of which there may be no end. */
  begin(capacity: number, below: number, margin: number): void {
    [this.capacity, this.below, this.margin] = [capacity, below, margin];
    this.limit = below + margin;
  }

  /** The corrected cells of a member, which no bound of a walk covers. */
  offerCorrected(root: number, index: number): void {
    for (const [cell, score] of this.corrections) {
      const at = Int32Array.from(subscriptsOf(this.model.shape, cell));
      if (at[root] === index) this.consider(at, cell, score);
    }
  }

  offer(at: Int32Array): void {
    const cell = this.isByNumber && this.register ? findIn(this.register, at) : -1;
    if (!this.corrections.has(cell)) this.consider(at, cell, this.summands.scoreAt(at));
  }

  /** Numbers the cells that were kept, and empties the keeper. */
  takeInto(found: Kept[]): void {
    const { heap, model } = this;
    while (heap.size > 0) {
      const reduced = -heap.least;
      const slot = heap.pop();
      found.push({ cell: cellAt(model.shape, this.tuples[slot]), score: this.scores[slot], reduced });
    }
  }

  private consider(at: Int32Array, cell: number, given: number): void {
    const { model, heap, sides } = this;
    const { scale, constants, common = 0, skip } = this.query;
    const { starts, memberCount } = model.shape;
    this.work += 40 + 4 * this.summands.tables.length;
    const score = allowed(model, given);
    let charge = 0;
    for (let d = 0; d < at.length; d++) charge += constants[starts[d] + at[d]];
    let reduced = costOf(scale, score) - common;
    const count = model.sides.length > 0 ? sides.find(cell, at) : 0;
    for (let i = 0; i < count; i++) reduced -= sides.amounts[i] * constants[memberCount + sides.found[i]];
    reduced -= charge;
    const isFull = heap.size === this.capacity;
    if (!(reduced < (isFull ? -heap.least : this.below)) || (skip && includes(skip, cell))) return;
    const slot = isFull ? heap.pop() : heap.size;
    this.tuples[slot] ??= new Int32Array(at.length);
    this.tuples[slot].set(at);
    this.scores[slot] = score;
    heap.push(-reduced, slot);
    if (heap.size === this.capacity) this.limit = -heap.least - this.margin;
  }
}

/** By dimension and member: the part of a cell's reduced cost that goes by that member alone. Infinity for a closed one. */
export interface Shares {
  readonly byMember: Float64Array[];
  /** The least that the rest can come to, besides the terms over several dimensions. */
  readonly rest: number;
}

/** A side over one member goes into its share. Any other is taken to charge every cell as much as it can. */
export function sharesOf(model: Model, { scale, constants, common = 0 }: SiftQuery): Shares {
  const { shape, sides, weights } = model;
  const byMember = shape.sizes.map((_, d) =>
    constants.slice(shape.starts[d], shape.starts[d + 1]).map((constant) => -constant),
  );
  for (const { over, values, weight } of summandsOf(model).tables) {
    const own = byMember[over[0]];
    for (let i = 0; over.length === 1 && i < own.length; i++)
      own[i] = Number.isNaN(values[i]) ? Infinity : own[i] + scale.factor * weight * values[i];
  }
  const most = new Map<string, Map<string, number>>();
  const ranges = weights.map(({ values }) => [
    values.reduce((a, b) => Math.min(a, b), 0),
    values.reduce((a, b) => Math.max(a, b), 0),
  ]);
  sides.forEach((side, s) => {
    const multiplier = constants[shape.memberCount + s];
    const fixed = "pattern" in side ? side.pattern.flatMap((index, d) => (index >= 0 ? [d] : [])) : null;
    if ("pattern" in side && fixed?.length === 1 && side.weights === undefined) {
      byMember[fixed[0]][side.pattern[fixed[0]]] -= multiplier;
      return;
    }
    // Of the patterns that fix the same dimensions, a cell meets only those that are equal.
    const [family, key] = "pattern" in side ? [String(fixed), String(side.pattern)] : [`side ${s}`, ""];
    const charge = Math.max(0, ...(ranges[side.weights ?? -1] ?? [1]).map((weight) => weight * multiplier || 0));
    const own = most.get(family) ?? new Map<string, number>();
    most.set(family, own.set(key, (own.get(key) ?? 0) + charge));
  });
  let rest = -common - scale.offset;
  for (const own of most.values()) rest -= [...own.values()].reduce((a, b) => Math.max(a, b));
  return { byMember, rest };
}

/** The largest finite magnitude. */
export function reachOf(values: Float64Array): number {
  let reach = 0;
  for (let i = 0; i < values.length; i++)
    if (Math.abs(values[i]) > reach && values[i] < Infinity) reach = Math.abs(values[i]);
  return reach;
}
