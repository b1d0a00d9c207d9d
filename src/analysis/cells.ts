/** Ways for an analysis to go through the cells of a problem. */

import { z } from "zod";
import { type Model, memberName } from "../problem/model.ts";
import type { Paced } from "../problem/paced.ts";
import type { Parsed } from "../problem/parse.ts";
import { NOBODY, subscriptsOf } from "../problem/shape.ts";
import type { Budget } from "../solver/budget.ts";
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
/** Between two pauses of a walk. */
const WALK_WORK = 1e7;

type Scored = Pick<Parsed, "model" | "scores">;

/** Visits the allowed cells in ascending order. */
export function eachCell(scored: Scored, visit: CellVisitor): void {
  walkFrom(0, scored, visit, () => true);
}

/** The same with pauses, spending `cellWork` on each. It ends early once `isOver`, and says whether it got to the end. */
export function* eachCellPaced(
  scored: Scored,
  visit: CellVisitor,
  { budget, cellWork, isOver }: { budget: Budget; cellWork: number; isOver?: () => boolean },
): Paced<boolean> {
  for (let next: number | null = 0; next !== null; yield budget.lap()) {
    if (isOver?.()) return false;
    const workStop = budget.work + WALK_WORK;
    next = walkFrom(next, scored, visit, (cells) => {
      if (budget.work >= workStop || isOver?.()) return false;
      budget.spend(cells * cellWork);
      return true;
    });
  }
  return true;
}

/** `proceed` is told the size of each chunk beforehand, and may end the walk. Returns the cell to go on from, if any. */
function walkFrom(
  first: number,
  { model: { shape }, scores }: Scored,
  visit: CellVisitor,
  proceed: (cells: number) => boolean,
): number | null {
  const { starts, strides, sizes, ranked } = shape;
  const members = new Int32Array(sizes.length);
  const moveTo = (cell: number): void => {
    for (let d = 0; d < sizes.length; d++) {
      const index = ranked ? ranked.tuples[cell * sizes.length + d] : Math.floor(cell / strides[d]) % sizes[d];
      members[d] = index === NOBODY ? NOBODY : starts[d] + index;
    }
  };
  let next: number | null = null;
  type Walk = (from: number, to: number) => void;
  const inChunks = (length: number, cellAt: (position: number) => number, walk: Walk): void => {
    for (let from = 0; from < length && next === null; from += CHUNK_CELLS) {
      const to = Math.min(length, from + CHUNK_CELLS);
      if (cellAt(from) < first) continue;
      if (proceed(to - from)) walk(from, to);
      else next = cellAt(from);
    }
  };
  storeOf(shape, scores).scan({
    wants: (firstCell, count) => next === null && firstCell + count > first,
    run: (firstCell, values) =>
      inChunks(
        values.length,
        (i) => firstCell + i,
        (from, to) => {
          moveTo(firstCell + from);
          for (let i = from; i < to; i++) {
            if (!Number.isNaN(values[i])) visit(firstCell + i, values[i], members);
            for (let d = sizes.length - 1; d >= 0 && ++members[d] === starts[d + 1]; d--) members[d] = starts[d];
          }
        },
      ),
    list: (cells, values) =>
      inChunks(
        cells.length,
        (j) => cells[j],
        (from, to) => {
          for (let j = from; j < to; j++) {
            moveTo(cells[j]);
            if (!Number.isNaN(values[j])) visit(cells[j], values[j], members);
          }
        },
      ),
  });
  return next;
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
