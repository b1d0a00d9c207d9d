/** Ways for an analysis to go through the cells of a problem. */
import { z } from "zod";
import { type Model, memberName } from "../problem/model.ts";
import type { Parsed } from "../problem/parse.ts";
import { NOBODY, subscriptsOf } from "../problem/shape.ts";
import { columnsOf } from "../solver/sources/columns.ts";
import { storeOf } from "../solver/sources/stores.ts";

export const placeSchema = z.object({ at: z.array(z.int()), members: z.array(z.string()) });

export function placeOf(model: Model, cell: number): z.infer<typeof placeSchema> {
  const at = subscriptsOf(model.shape, cell);
  return { at, members: at.map((index, d) => memberName(model, d, index)) };
}

/** `members` has the cell's member in each dimension, numbered as in `Shape`, or NOBODY. It is reused for the next cell. */
export type CellVisitor = (cell: number, score: number, members: Int32Array) => void;

const CHUNK_CELLS = 4096;

/**
 * Visits the allowed cells in ascending order. `proceed` is told the size of each chunk beforehand, and may end the
 * walk; the result says whether it got to the end.
 */
export function eachCell(
  { model: { shape }, scores }: Pick<Parsed, "model" | "scores">,
  visit: CellVisitor,
  proceed: (cells: number) => boolean = () => true,
): boolean {
  const { starts, strides, sizes, ranked } = shape;
  const members = new Int32Array(sizes.length);
  const moveTo = (cell: number): void => {
    for (let d = 0; d < sizes.length; d++) {
      const index = ranked ? ranked.tuples[cell * sizes.length + d] : Math.floor(cell / strides[d]) % sizes[d];
      members[d] = index === NOBODY ? NOBODY : starts[d] + index;
    }
  };
  let going = true;
  const inChunks = (length: number, walk: (from: number, to: number) => void): void => {
    for (let from = 0; from < length && going; from += CHUNK_CELLS) {
      const to = Math.min(length, from + CHUNK_CELLS);
      going = proceed(to - from);
      if (going) walk(from, to);
    }
  };
  storeOf(shape, scores).scan({
    wants: () => going,
    run: (firstCell, values) =>
      inChunks(values.length, (from, to) => {
        moveTo(firstCell + from);
        for (let i = from; i < to; i++) {
          if (!Number.isNaN(values[i])) visit(firstCell + i, values[i], members);
          for (let d = sizes.length - 1; d >= 0 && ++members[d] === starts[d + 1]; d--) members[d] = starts[d];
        }
      }),
    list: (cells, values) =>
      inChunks(cells.length, (from, to) => {
        for (let j = from; j < to; j++) {
          moveTo(cells[j]);
          if (!Number.isNaN(values[j])) visit(cells[j], values[j], members);
        }
      }),
  });
  return going;
}

/** The sum of `values` over a cell's members. */
export function sumOver(members: Int32Array, values: ArrayLike<number>): number {
  let sum = 0;
  for (let d = 0; d < members.length; d++) if (members[d] !== NOBODY) sum += values[members[d]];
  return sum;
}

/** By cell: `start` less the constant of each row that counts the cell, times what it counts for there. */
export function lessConstants(
  model: Model,
  cells: Float64Array,
  constants: Float64Array,
  start: (position: number) => number,
): Float64Array {
  const { starts, rows, amounts } = columnsOf(model, cells);
  return cells.map((_, j) => {
    let rest = start(j);
    for (let e = starts[j]; e < starts[j + 1]; e++) rest -= constants[rows[e]] * (amounts?.[e] ?? 1);
    return rest;
  });
}

/** The most units that a cell's members and `maxPerCell` leave room for. */
export function roomIn({ frequencies, maxPerCell }: Model, members: Int32Array): number {
  let room = maxPerCell ?? Infinity;
  for (let d = 0; d < members.length; d++) if (members[d] !== NOBODY) room = Math.min(room, frequencies[members[d]]);
  return room;
}

/** Can `maxPerCell` ever hold a count back? */
export function capBinds({ shape, frequencies, maxPerCell }: Model): boolean {
  const exceeds = (d: number): boolean =>
    frequencies.subarray(shape.starts[d], shape.starts[d + 1]).some((units) => units > (maxPerCell ?? Infinity));
  return shape.sizes.every((_, d) => exceeds(d));
}

/** Two dimensions, and no side but `groups`. The vertices of such a problem are all whole numbers of units. */
export function isBipartite({ shape, sides }: Model): boolean {
  return shape.sizes.length === 2 && sides.every(({ origin }) => origin === "groups");
}

/** A transportation problem: bipartite, with a member at both ends of each cell, and frequencies as the only limits. */
export function isFlow(model: Model): boolean {
  return isBipartite(model) && !model.shape.ranked && !model.minimums && !model.unlimited.includes(true);
}

/** Do only whole numbers of units matter? */
export function hasWholeUnits({ model, options }: Pick<Parsed, "model" | "options">): boolean {
  return isBipartite(model) || !(model.divisible || options.relax);
}

/** Takes the noise of binary arithmetic off a number that has at most `places` decimals; -0 becomes 0. */
export function tidy(value: number, places: number): number {
  const power = 10 ** places;
  return (Math.abs(value) * power < 2 ** 50 ? Math.round(value * power) / power : value) + 0;
}
