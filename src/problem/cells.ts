/** Listed cells: read into tuples, put in order and numbered. */
import { InputError, quote } from "./errors.ts";
import type { Roster } from "./roster.ts";
import type { ListedCell, Sense } from "./schema.ts";
import { checkScore, type Scores, worstScore } from "./scores.ts";
import { cellAt, shapeOfTuples, UNLISTED } from "./shape.ts";

type ListedScores = Extract<Scores, { kind: "cells" }>;

interface Tuples {
  /** k subscripts a cell, ascending. */
  readonly tuples: Int32Array;
  readonly values: Float64Array;
  /** The place of each in the list as it was given. */
  readonly order: Int32Array;
}

/** The cells of a problem. They settle how `roster` numbers its cells. */
export function readOwnCells(list: readonly ListedCell[], roster: Roster, sense: Sense): ListedScores {
  const { tuples, values } = readTuples(list, roster, worstScore(sense));
  roster.shape = shapeOfTuples(roster.shape.sizes, tuples);
  const { ranked, strides } = roster.shape;
  const cells = new Float64Array(values.length);
  for (let j = 0, i = 0; j < cells.length; j++) {
    if (ranked) cells[j] = j;
    else for (let d = 0; d < strides.length; d++) cells[j] += tuples[i++] * strides[d];
  }
  return { kind: "cells", cells, values };
}

/** New scores for cells of a problem that has been read already. */
export function readCells(list: readonly ListedCell[], roster: Roster): ListedScores {
  const { tuples, values, order } = readTuples(list, roster);
  const k = roster.shape.sizes.length;
  const cells = values.map((_, j) => cellAt(roster.shape, tuples.subarray(j * k, (j + 1) * k)));
  const unlisted = cells.indexOf(UNLISTED);
  if (unlisted < 0) return { kind: "cells", cells, values };
  const cause = "the problem has no such cell; list it there, with a null score, to correct it later";
  throw new InputError("unknown_member", `cells[${order[unlisted]}].at`, cause);
}

function readTuples(list: readonly ListedCell[], roster: Roster, worst?: number): Tuples {
  const k = roster.shape.sizes.length;
  const [given, scores] = [new Int32Array(list.length * k), new Float64Array(list.length)];
  let j = 0;
  const [atField, scoreField] = [(): string => `cells[${j}].at`, (): string => `cells[${j}].score`];
  for (; j < list.length; j++) {
    const cell = list[j];
    if (typeof cell !== "object" || cell === null) {
      throw new InputError("invalid_field", `cells[${j}]`, `expected { at, score }, found ${quote(cell)}`);
    }
    roster.readTuple(cell.at, atField, given, j * k);
    scores[j] = checkScore(cell.score, scoreField, worst);
  }

  const order = ascendingOrder(given, roster.shape.sizes);
  const [tuples, values] = [new Int32Array(given.length), new Float64Array(scores.length)];
  for (let rank = 0, i = 0; rank < order.length; rank++) {
    let same = rank > 0;
    for (let from = order[rank] * k, end = from + k; from < end; from++, i++) {
      tuples[i] = given[from];
      same &&= tuples[i] === tuples[i - k];
    }
    values[rank] = scores[order[rank]];
    if (same) {
      throw new InputError(
        "duplicate",
        `cells[${order[rank]}]`,
        `the same cell as cells[${order[rank - 1]}]; keep one`,
      );
    }
  }
  return { tuples, values, order };
}

/** A stable counting sort by each dimension in turn, from the last. Nobody comes first. */
function ascendingOrder(tuples: Int32Array, sizes: readonly number[]): Int32Array {
  const k = sizes.length;
  let [order, sorted] = [new Int32Array(tuples.length / k), new Int32Array(tuples.length / k)];
  for (let j = 0; j < order.length; j++) order[j] = j;
  for (let d = k - 1; d >= 0; d--) {
    const next = new Int32Array(sizes[d] + 2);
    for (let i = d; i < tuples.length; i += k) next[tuples[i] + 2]++;
    for (let subscript = 1; subscript < next.length; subscript++) next[subscript] += next[subscript - 1];
    for (let j = 0; j < order.length; j++) sorted[next[tuples[order[j] * k + d] + 1]++] = order[j];
    [order, sorted] = [sorted, order];
  }
  return order;
}
