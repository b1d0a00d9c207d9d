/**
 * Passes over a grid whose unlisted cells all have one score, in time that grows with the members and the list.
 *
 * Those cells differ only by their members' constants. So with each dimension's members in order of constant, the best
 * unlisted cells lie at the heads of the orders, and the next best come by moving one place down one of them.
 */
import type { Model } from "../../problem/model.ts";
import { cellAt, includes, membersOf, type Shape } from "../../problem/shape.ts";
import { Heap } from "../heap.ts";
import { CLOSED, type SiftQuery } from "./queries.ts";
import type { SparseScores } from "./stores.ts";

/** Each side must go by one member, or by whole cells. */
export function canSkipUnlisted({ shape, sides, weights }: Model): boolean {
  const isSimple = (pattern: readonly number[]): boolean =>
    [0, 1, shape.sizes.length].includes(pattern.filter((index) => index >= 0).length);
  return (
    weights.length === 0 &&
    (shape.sizes.length === 2 || sides.every((side) => "cells" in side || isSimple(side.pattern)))
  );
}

/** By dimension: the indexes from one up to another. */
type Box = readonly (readonly [from: number, to: number])[];

/** The few boxes that make up a run of consecutive cells. `fixed` has the dimensions in which they all agree. */
function boxesOf(shape: Shape, first: number, end: number, fixed: Box = []): Box[] {
  if (first >= end) return [];
  const stride = shape.strides[fixed.length];
  const [head, tail] = [first % stride, end % stride];
  const [low, high] = [(first - head) / stride, (end - tail) / stride];
  const within = (index: number, from: number, to: number): Box[] =>
    boxesOf(shape, from, to, [...fixed, [index, index + 1]]);
  if (low === high) return within(low, head, tail);
  const from = head > 0 ? low + 1 : low;
  const whole: Box = shape.sizes.map((size, d) => fixed[d] ?? (d === fixed.length ? [from, high] : [0, size]));
  return [...(head > 0 ? within(low, head, stride) : []), ...(from < high ? [whole] : []), ...within(high, 0, tail)];
}

/** By member: the weight of its unlisted cells. */
export function unlistedMasses(shape: Shape, { cells, otherwise }: SparseScores, weights: Float64Array): Float64Array {
  const { starts, sizes } = shape;
  const masses = new Float64Array(shape.memberCount);
  for (const box of boxesOf(shape, otherwise.first, otherwise.end)) {
    const totals = box.map(([from, to], d) =>
      weights.subarray(starts[d] + from, starts[d] + to).reduce((a, b) => a + b),
    );
    box.forEach(([from, to], d) => {
      const others = totals.reduce((product, total, e) => (e === d ? product : product * total), 1);
      for (let member = starts[d] + from; member < starts[d] + to; member++) masses[member] += weights[member] * others;
    });
  }
  const members = membersOf(shape, cells);
  for (let first = 0; first < members.length; first += sizes.length) {
    let weight = 1;
    for (let i = first; i < first + sizes.length; i++) weight *= weights[members[i]];
    for (let i = first; i < first + sizes.length; i++) masses[members[i]] -= weight;
  }
  return masses.map((mass) => Math.max(0, mass));
}

/** The open members of a dimension by index, the highest constant first. */
interface Ranking {
  readonly order: Int32Array;
  readonly constants: Float64Array;
  /** How many share the highest. */
  readonly tied: number;
  readonly stride: number;
}

/** A cell, by its member's place in the ranking of a *root* dimension, and by how far down each other ranking it lies. */
interface Node {
  readonly place: number;
  readonly steps: readonly number[];
}

/** Among ties each place starts from another partner: if all took the same few, their cells could not be used together. */
function partnerOf({ order, tied }: Ranking, place: number, step: number): number {
  return order[step < tied ? (place + step) % tied : step];
}

/** The cells of some places of the root, best first. Those that tie take turns by place. */
function* inOrder(root: Ranking, others: readonly Ranking[], places: Iterable<number>): Generator<number> {
  const [heap, nodes] = [new Heap(), [] as Node[]];
  const keyOf = ({ place, steps }: Node): number =>
    others.reduce(
      (key, own, e) => key - own.constants[partnerOf(own, place, steps[e])],
      -root.constants[root.order[place]],
    );
  const steps = others.map(() => 0);
  for (const place of places) heap.push(keyOf({ place, steps }), nodes.push({ place, steps }) - 1);
  while (heap.size > 0) {
    const [level, turns] = [heap.least, [] as Node[]];
    while (heap.size > 0 && heap.least <= level) turns.push(nodes[heap.pop()]);
    for (const { place, steps } of turns) {
      yield others.reduce(
        (cell, own, e) => cell + partnerOf(own, place, steps[e]) * own.stride,
        root.order[place] * root.stride,
      );
      // Moving only from the last dimension that has moved reaches each cell once.
      for (let e = Math.max(0, steps.findLastIndex(Boolean)); e < steps.length; e++) {
        if (steps[e] + 1 === others[e].order.length) continue;
        const next = { place, steps: steps.with(e, steps[e] + 1) };
        const key = keyOf(next);
        if (key <= level) turns.push(next);
        else heap.push(key, nodes.push(next) - 1);
      }
    }
  }
}

/**
 * Unlisted cells, ascending, among which are the best of each member, or the best so many of all. A member's further cells
 * are with the members of its own rank.
 */
export function unlistedCandidates(model: Model, sparse: SparseScores, query: SiftQuery): Float64Array {
  const { shape } = model;
  const { first, end } = sparse.otherwise;
  const { constants, singled } = foldSides(model, query.constants);
  const passed = new Set([...singled, ...(query.skip ?? [])]);
  const isPlain = (cell: number): boolean => !includes(sparse.cells, cell) && !passed.has(cell);
  const found = singled.filter((cell) => cell >= first && cell < end && !includes(sparse.cells, cell));
  const take = (cells: Iterable<number>, count: number): void => {
    const enough = found.length + count;
    for (const cell of cells) if (isPlain(cell) && found.push(cell) >= enough) return;
  };
  const { keep } = query;
  for (const box of boxesOf(shape, first, end)) {
    const rankings = box.map(([from, to], d) => rank(constants.subarray(shape.starts[d]), from, to, shape.strides[d]));
    if (rankings.some(({ order }) => order.length === 0)) continue;
    if ("overall" in keep) take(inOrder(rankings[0], rankings.slice(1), rankings[0].order.keys()), keep.overall);
    for (const [d, quota] of "perMember" in keep ? keep.perMember.entries() : []) {
      const [root, others] = [rankings[d], rankings.toSpliced(d, 1)];
      for (let place = 0; quota > 0 && place < root.order.length; place++) {
        let best = root.order[place] * root.stride;
        for (const own of others) best += partnerOf(own, place, 0) * own.stride;
        if (isPlain(best)) found.push(best);
        else take(inOrder(root, others, [place]), 1);
        for (let step = 0; step < quota - 1; step++) {
          let cell = root.order[place] * root.stride;
          for (let e = 0; e < others.length; e++) {
            const { order, stride } = others[e];
            cell += order[(place + (e + 1) * step) % order.length] * stride;
          }
          if (isPlain(cell)) found.push(cell);
        }
      }
    }
  }
  const cells = Float64Array.from(found).sort();
  return cells.filter((cell, j) => j === 0 || cells[j - 1] !== cell);
}

/** A side over one member adds to its constant. Those over given cells single them out. */
function foldSides({ shape, sides }: Model, given: Float64Array): { constants: Float64Array; singled: number[] } {
  const constants = given.slice(0, shape.memberCount);
  const singled: number[] = [];
  sides.forEach((side, s) => {
    const multiplier = given[shape.memberCount + s];
    if (multiplier === 0) return;
    if ("cells" in side) {
      for (const cell of side.cells) singled.push(cell);
      return;
    }
    const d = side.pattern.findIndex((index) => index >= 0);
    if (side.pattern.every((index) => index >= 0)) singled.push(cellAt(shape, side.pattern));
    else if (d >= 0) constants[shape.starts[d] + side.pattern[d]] += multiplier;
  });
  return { constants, singled };
}

function rank(constants: Float64Array, from: number, to: number, stride: number): Ranking {
  const order = Int32Array.from({ length: to - from }, (_, i) => from + i)
    .filter((index) => constants[index] !== CLOSED)
    .sort((a, b) => constants[b] - constants[a] || a - b);
  let tied = 0;
  while (tied < order.length && constants[order[tied]] === constants[order[0]]) tied++;
  return { order, constants, tied, stride };
}
