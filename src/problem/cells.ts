/** Listed cells: read into columns, put in order and numbered. */
import { InputError, quote } from "./errors.ts";
import type { Roster } from "./roster.ts";
import { type CellColumns, isList, type ListedCell, type Problem, type Sense } from "./schema.ts";
import { checkScore, type ListedScores, readTable, worstScore } from "./scores.ts";
import { cellAt, isNumbered, NOBODY, type Shape, shapeOf, shapeOfTuples, UNLISTED } from "./shape.ts";
import { ascendingOrder, type Subscripts } from "./tuples.ts";

type GivenCells = NonNullable<Problem["cells"]>;

export interface Columns {
  readonly at: Subscripts;
  readonly values: Float64Array;
}

const inColumns = (cells: GivenCells): cells is CellColumns => !Array.isArray(cells);

export function countListed(cells: GivenCells): number {
  if (!inColumns(cells)) return cells.length;
  return isList(cells.scores) ? cells.scores.length : 0;
}

/** The cells of a problem. They settle how `roster` numbers its cells. */
export function readOwnCells(given: GivenCells, roster: Roster, sense: Sense): ListedScores {
  const worst = worstScore(sense);
  const columns = inColumns(given) ? readColumns(given, roster, worst) : readList(given, roster, worst);
  const [shape, scores] = numbered(columns, roster.shape.sizes, inColumns(given) ? "cells.scores" : "cells");
  roster.shape = shape;
  return scores;
}

/** New scores for cells of a problem that has been read already. */
export function readCells(given: GivenCells, roster: Roster): ListedScores {
  const { at, values } = inColumns(given) ? readColumns(given, roster) : readList(given, roster);
  const order = ascendingOrder(at, roster.shape.sizes);
  refuseRepeats(at, order, "cells");
  const cells = Float64Array.from(order, (j) =>
    cellAt(
      roster.shape,
      at.map((column) => column[j]),
    ),
  );
  const unlisted = cells.indexOf(UNLISTED);
  if (unlisted < 0) return { kind: "cells", cells, values: Float64Array.from(order, (j) => values[j]) };
  const cause = "the problem has no such cell; list it there, with a null score, to correct it later";
  throw new InputError("unknown_member", `cells[${order[unlisted]}].at`, cause);
}

/** Cells in any order, with the shape that numbers them. `field` names the list, should a cell come twice. */
export function numbered({ at, values }: Columns, sizes: readonly number[], field: string): [Shape, ListedScores] {
  const grid = shapeOf(sizes);
  const isGrid = isNumbered(grid) && !at.some((column) => column.includes(NOBODY));
  const given = isGrid ? numbersOn(grid, at) : null;
  if (given && ascends(given)) return [grid, { kind: "cells", cells: given, values }];

  const order = ascendingOrder(at, sizes);
  const [cells, sorted] = [new Float64Array(order.length), new Float64Array(order.length)];
  for (let rank = 0; rank < order.length; rank++) {
    cells[rank] = given ? given[order[rank]] : rank;
    sorted[rank] = values[order[rank]];
  }
  if (!given || !ascends(cells)) refuseRepeats(at, order, field);
  const tuples = new Int32Array(given ? 0 : order.length * at.length);
  for (let rank = 0, i = 0; i < tuples.length; rank++) for (const column of at) tuples[i++] = column[order[rank]];
  return [given ? grid : shapeOfTuples(sizes, tuples), { kind: "cells", cells, values: sorted }];
}

function numbersOn({ strides }: Shape, at: Subscripts): Float64Array {
  const cells = new Float64Array(at[0].length);
  for (let d = 0; d < at.length; d++) {
    const [column, stride] = [at[d], strides[d]];
    for (let j = 0; j < cells.length; j++) cells[j] += column[j] * stride;
  }
  return cells;
}

function ascends(cells: Float64Array): boolean {
  for (let j = 1; j < cells.length; j++) if (cells[j - 1] >= cells[j]) return false;
  return true;
}

function refuseRepeats(at: Subscripts, order: Int32Array, field: string): void {
  for (let rank = 1; rank < order.length; rank++) {
    const [earlier, later] = [order[rank - 1], order[rank]];
    let d = at.length - 1;
    while (d >= 0 && at[d][earlier] === at[d][later]) d--;
    if (d < 0)
      throw new InputError("duplicate", `${field}[${later}]`, `the same cell as ${field}[${earlier}]; keep one`);
  }
}

function readList(list: readonly ListedCell[], roster: Roster, worst?: number): Columns {
  const { sizes } = roster.shape;
  const k = sizes.length;
  const [at, values] = [sizes.map(() => new Int32Array(list.length)), new Float64Array(list.length)];
  const tuple = new Int32Array(k);
  const skipPlain = (from: number): number =>
    roster.places ? from : readPlainCells(list, from, sizes, { at, values });
  for (let j = skipPlain(0); j < list.length; j = skipPlain(j + 1)) {
    const cell = list[j];
    if (typeof cell !== "object" || cell === null) {
      throw new InputError("invalid_field", `cells[${j}]`, `expected { at, score }, found ${quote(cell)}`);
    }
    roster.readTuple(cell.at, () => `cells[${j}].at`, tuple);
    for (let d = 0; d < k; d++) at[d][j] = tuple[d];
    values[j] = checkScore(cell.score, () => `cells[${j}].score`, worst);
  }
  return { at, values };
}

/** Reads on while cells have only indexes and a finite score. Returns the position of the first that has more to it. */
function readPlainCells(list: readonly ListedCell[], from: number, sizes: readonly number[], into: Columns): number {
  const { at, values } = into;
  const k = sizes.length;
  for (let j = from; j < list.length; j++) {
    const references = list[j]?.at;
    if (!Array.isArray(references) || references.length !== k) return j;
    for (let d = 0; d < k; d++) {
      const index = references[d];
      if (typeof index !== "number" || index >>> 0 !== index || index >= sizes[d]) return j;
      at[d][j] = index;
    }
    const { score } = list[j];
    if (typeof score !== "number" || score - score !== 0) return j;
    values[j] = score;
  }
  return list.length;
}

function readColumns(given: CellColumns, roster: Roster, worst?: number): Columns {
  const k = roster.shape.sizes.length;
  const unknown = Object.keys(given).find((key) => key !== "at" && key !== "scores");
  if (unknown !== undefined) {
    throw new InputError("invalid_field", `cells.${unknown.slice(0, 40)}`, "no such field; columns are at and scores");
  }
  if (!isList(given.scores)) throw new InputError("invalid_field", "cells.scores", "expected a list, a score a cell");
  if (!Array.isArray(given.at) || given.at.length !== k) {
    throw new InputError("shape_mismatch", "cells.at", `expected ${k} lists of members, one per dimension`);
  }
  const count = given.scores.length;
  const at = given.at.map((column, d) => {
    if (isList(column) && column.length === count) return readColumn(column, d, roster);
    const cause = `expected a list of ${count} members, one per score, found ${isList(column) ? column.length : quote(column)}`;
    throw new InputError("shape_mismatch", `cells.at[${d}]`, cause);
  });
  for (let j = at[0].indexOf(NOBODY); j >= 0; j = at[0].indexOf(NOBODY, j + 1)) {
    if (at.some((column) => column[j] !== NOBODY)) continue;
    throw new InputError("invalid_field", `cells.at[0][${j}]`, "a group needs at least one member");
  }
  const values = readTable(given.scores, [count], "cells.scores", worst);
  return { at, values: values instanceof Float64Array ? values : Float64Array.from(values) };
}

function readColumn(given: ArrayLike<unknown>, d: number, roster: Roster): Int32Array {
  const size = roster.shape.sizes[d];
  const column = given instanceof Int32Array && !roster.places ? given : new Int32Array(given.length);
  const nobody = Array.isArray(given) ? null : NOBODY;
  for (let j = 0; j < given.length; j++) {
    const reference = given[j];
    const isIndex =
      !roster.places && typeof reference === "number" && reference >>> 0 === reference && reference < size;
    const index = isIndex ? reference : reference === nobody ? NOBODY : named(roster, d, reference, j);
    if (column !== given) column[j] = index;
  }
  return column;
}

function named(roster: Roster, d: number, reference: unknown, position: number): number {
  return roster.member(d, reference, () => `cells.at[${d}][${position}]`);
}
