/**
 * The lottery. Each member draws a ticket, which depends on its name, its dimension and the seed alone, and the problem is
 * restated with the members in the order of their tickets. The solver is deterministic, so whichever way it settles ties,
 * the order of the input is forgotten; and members who are alike are as likely to stand in one place as in another.
 */
import type { Answer, Group, LeftOver } from "./answer.ts";
import { numbered } from "./cells.ts";
import { type Model, memberName, type Side } from "./model.ts";
import type { ScoreArray, Scores } from "./scores.ts";
import { cellAt, membersOf, NOBODY, type Shape, shapeOf, shapeWithRegister, subscriptsOf } from "./shape.ts";
import { isSpan, type StatedTerm } from "./terms.ts";

/** Per dimension: the given index of the member in each place, or the place of the member with each given index. */
type Orders = readonly Int32Array[];

function mix(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}

function ticketOf(name: string, dimension: number, seed: number): number {
  let bits = mix(mix(mix(seed >>> 0) + Math.floor(seed / 2 ** 32)) + dimension + 1);
  for (let i = 0; i < name.length; i++) bits = mix(bits + name.charCodeAt(i) + 1);
  return bits;
}

function inverse(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) places[order[place]] = place;
  return places;
}

const compare = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

export function drawLots(model: Model, scores: Scores, seed: number): { model: Model; scores: Scores } {
  const { sizes, starts } = model.shape;
  const names = sizes.map((size, d) => Array.from({ length: size }, (_, i) => memberName(model, d, i)));
  const orders = names.map((own, d) => {
    const tickets = Int32Array.from(own, (name) => ticketOf(name, d, seed));
    return Int32Array.from(own.keys()).sort((a, b) => tickets[a] - tickets[b] || compare(own[a], own[b]));
  });
  const places = orders.map(inverse);
  const byMember = (values: Float64Array): Float64Array => {
    const moved = new Float64Array(values.length);
    for (const [d, order] of orders.entries()) {
      for (let place = 0; place < order.length; place++) moved[starts[d] + place] = values[starts[d] + order[place]];
    }
    return moved;
  };
  const givenIndexes = new Int32Array(model.shape.memberCount);
  for (const [d, order] of orders.entries()) givenIndexes.set(order, starts[d]);
  const absent = new Float64Array(givenIndexes.length);
  for (const member of model.unavailable) absent[member] = 1;

  const [shape, drawn] = model.terms
    ? [shapeWithRegister(sizes), scores]
    : movedScores(model.shape, scores, orders, places);
  const weights = model.weights.map((table) => ({ ...table, values: movedTable(table.values, table.over, orders) }));
  const moved: Model = {
    ...model,
    shape,
    givenIndexes,
    terms: model.terms?.map((term) => movedTerm(term, orders)),
    memberNames: orders.map((order, d) => Array.from(order, (i) => names[d][i])),
    frequencies: byMember(model.frequencies),
    minimums: model.minimums && byMember(model.minimums),
    unassignedScores: model.unassignedScores && byMember(model.unassignedScores),
    unavailable: Array.from(byMember(absent), (mark, member) => (mark ? member : NOBODY)).filter((m) => m !== NOBODY),
    weights,
    sides: movedSides(model, shape, places, weights),
  };
  return { model: moved, scores: drawn };
}

function movedScores(shape: Shape, scores: Scores, orders: Orders, places: Orders): [Shape, Scores] {
  if (scores.kind === "dense") {
    return [shape, { kind: "dense", values: movedTable(scores.values, [...orders.keys()], orders) }];
  }
  if (scores.kind === "terms") {
    const terms = scores.terms.map((term) => ({ ...term, values: movedTable(term.values, term.over, orders) }));
    return [shape, { kind: "terms", terms }];
  }
  const members = membersOf(shape, scores.cells);
  const at = places.map((own, d) =>
    Int32Array.from(scores.cells, (_, j) => own[members[j * places.length + d] - shape.starts[d]] ?? NOBODY),
  );
  const [drawn, listed] = numbered({ at, values: scores.values }, shape.sizes, "cells");
  return [drawn, { ...scores, ...listed }];
}

function movedTerm(term: StatedTerm, orders: Orders): StatedTerm {
  if (!isSpan(term)) return { ...term, values: movedTable(term.values, term.over, orders) };
  const { over, points, axes } = term;
  const moved = (end: number): Float64Array =>
    points[end].map((_, i) => points[end][orders[over[end]][Math.floor(i / axes)] * axes + (i % axes)]);
  return { ...term, points: [moved(0), moved(1)] };
}

function movedTable<T extends ScoreArray>(values: T, over: readonly number[], orders: Orders): T {
  const { strides } = shapeOf(over.map((d) => orders[d].length));
  const moved = values.slice() as T;
  let next = 0;
  const copy = (depth: number, from: number): void => {
    const order = orders[over[depth]];
    if (depth < over.length - 1) for (const index of order) copy(depth + 1, from + index * strides[depth]);
    else for (let place = 0; place < order.length; place++) moved[next++] = values[from + order[place]];
  };
  copy(0, 0);
  return moved;
}

const movedTuple = (at: readonly number[], to: Orders): number[] => at.map((index, d) => to[d][index] ?? NOBODY);

/** In an order that depends only on what they say. */
function movedSides(model: Model, shape: Shape, places: Orders, weights: Model["weights"]): Side[] {
  const tables = weights.map(({ over, values }) => `${over}:${values.join()}`);
  const ranks = tables.map((table) => tables.toSorted().indexOf(table));
  const keyed = model.sides.map((given) => {
    const place = (cell: number): number => cellAt(shape, movedTuple(subscriptsOf(model.shape, cell), places));
    const side: Side =
      "cells" in given
        ? { ...given, cells: given.cells.map(place).sort() }
        : { ...given, pattern: movedTuple(given.pattern, places) };
    const counted = "cells" in side ? side.cells.join(" ") : side.pattern.join();
    return { side, key: `${counted};${side.lower};${side.upper};${side.unlimited};${ranks[side.weights ?? -1]}` };
  });
  return keyed.sort((a, b) => compare(a.key, b.key)).map(({ side }) => side);
}

function ordersOf({ shape }: Model, givenIndexes: Int32Array): Orders {
  return shape.sizes.map((_, d) => givenIndexes.subarray(shape.starts[d], shape.starts[d + 1]));
}

/** Per dimension: the place that the lottery gave the member with each index. Null without a lottery. */
export function drawnPlaces(model: Model): Orders | null {
  return model.givenIndexes && ordersOf(model, model.givenIndexes).map(inverse);
}

/** An answer to the restated problem, with the indexes and the order of the problem as it was given. */
export function inGivenOrder(model: Model, answer: Answer): Answer {
  if (!model.givenIndexes) return answer;
  const orders = ordersOf(model, model.givenIndexes);
  const placed = <T extends Pick<Group, "at">>(list: readonly T[]): T[] =>
    list
      .map((entry) => ({ ...entry, at: movedTuple(entry.at, orders) }))
      .sort((a, b) => a.at.reduce((found, index, d) => found || index - b.at[d], 0));
  const members = <T extends Pick<LeftOver, "dimension" | "member">>(list: readonly T[]): T[] =>
    list
      .map((entry) => ({ ...entry, member: orders[entry.dimension][entry.member] }))
      .sort((a, b) => a.dimension - b.dimension || a.member - b.member);
  const { constants, multipliers, alternatives, atFault, partial } = answer;
  return {
    ...answer,
    groups: placed(answer.groups),
    unassigned: members(answer.unassigned),
    constants: constants?.map((own, d) => Array.from(inverse(orders[d]), (place) => own[place])) ?? null,
    ...(multipliers && { multipliers: { ...multipliers, cells: placed(multipliers.cells) } }),
    ...(alternatives && { alternatives: alternatives.map((other) => ({ ...other, groups: placed(other.groups) })) }),
    ...(atFault && { atFault: members(atFault) }),
    ...(partial && {
      partial: { ...partial, groups: placed(partial.groups), unassigned: members(partial.unassigned) },
    }),
  };
}
