/** Which cells a view shows in full. */
import { InputError } from "../../problem/errors.ts";
import type { Model } from "../../problem/model.ts";
import { cellAt, cellsAmong, hasVacancies, NOBODY, shapeOf, subscriptsOf } from "../../problem/shape.ts";
import { MAX_CELLS_PER_QUERY } from "../../solver/sources/queries.ts";
import { isBipartite, placeOf } from "../cells.ts";
import { rosterOf } from "../request.ts";
import { type ReducedView, SMALL_MATRIX_CELLS } from "./schema.ts";

/** A subscript per dimension; null where it is free. */
export type Slice = (number | null)[];

/** Checks a view against a model, before any solving. null when the view has no slice. */
export function settleView(model: Model, view: ReducedView): Slice | null {
  const { sizes } = model.shape;
  const { cellCount } = shapeOf(sizes);
  if (view.symmetric) checkSymmetricModel(model);
  if (view.slice === undefined) {
    return view.threshold === undefined && cellCount <= SMALL_MATRIX_CELLS ? sizes.map(() => null) : null;
  }
  const references = typeof view.slice === "string" ? fromText(model, view.slice) : view.slice;
  if (references.length !== sizes.length) {
    const cause = `expected ${sizes.length} entries, one per dimension, with * or null for a free one`;
    throw new InputError("shape_mismatch", "slice", cause);
  }
  const roster = rosterOf(model);
  const slice = references.map((member, d) => {
    if (member === NOBODY && hasVacancies(model.shape, d)) return NOBODY;
    return member === null ? null : roster.member(d, member, () => `slice[${d}]`);
  });
  if (!slice.includes(null)) throw new InputError("invalid_field", "slice", "leave a dimension free, with * or null");
  const cells = sizes.reduce((product, size, d) => (slice[d] === null ? product * size : product), 1);
  if (cells > MAX_CELLS_PER_QUERY) {
    const cause = `${cells} cells are over the limit of ${MAX_CELLS_PER_QUERY}; fix another dimension, or give a threshold`;
    throw new InputError("too_large", "slice", cause);
  }
  return slice;
}

/** In text, digits are a name if a member has that name, and otherwise an index. */
function fromText({ memberNames }: Model, text: string): (string | number | null)[] {
  return text.split(",").map((part, d) => {
    const word = part.trim();
    if (word === "*" || word === "") return null;
    return /^(\d+|-1)$/.test(word) && !memberNames[d]?.includes(word) ? Number(word) : word;
  });
}

/** The cells of a slice, in ascending order, with UNLISTED for those that have no number. */
export function cellsOf({ shape }: Model, slice: Slice): Float64Array {
  const lists = slice.map((member, d) => (member === null ? [...Array(shape.sizes[d]).keys()] : [member]));
  if (!shape.ranked) return cellsAmong(shape, lists);
  const part = shapeOf(lists.map(({ length }) => length));
  return Float64Array.from({ length: part.cellCount }, (_, place) =>
    cellAt(
      shape,
      subscriptsOf(part, place).map((index, d) => lists[d][index]),
    ),
  );
}

/** NaN becomes null. */
export function nest(values: Float64Array, [size, ...rest]: readonly number[]): unknown[] {
  if (rest.length === 0) return Array.from(values, (value) => (Number.isNaN(value) ? null : value));
  const stride = values.length / size;
  return Array.from({ length: size }, (_, i) => nest(values.subarray(i * stride, (i + 1) * stride), rest));
}

function checkSymmetricModel(model: Model): void {
  const { shape, frequencies, minimums, exact, unlimited } = model;
  const [n, columns] = shape.sizes;
  const refuse = (cause: string): never => {
    throw new InputError("conflict", "symmetric", cause);
  };
  if (!isBipartite(model) || n !== columns) refuse("needs a square matrix, without constraints or bars");
  if (shape.ranked) refuse("needs a square matrix, without cells that have nobody");
  const differs = (counts: Float64Array | null): boolean =>
    counts?.some((units, member) => units !== counts[member % n]) ?? false;
  if (exact[0] !== exact[1] || unlimited[0] !== unlimited[1] || differs(frequencies) || differs(minimums)) {
    refuse("needs the same frequencies, minimums and fill for rows and columns");
  }
  if (shape.cellCount > MAX_CELLS_PER_QUERY) {
    throw new InputError("too_large", "symmetric", `is for matrices of up to ${MAX_CELLS_PER_QUERY} cells`);
  }
}

/** `scores` is the whole matrix. */
export function checkSymmetricScores(model: Model, scores: Float64Array): void {
  const [n] = model.shape.sizes;
  const mirror = (cell: number): number => (cell % n) * n + Math.floor(cell / n);
  const odd = scores.findIndex((score, cell) => !Object.is(score + 0, scores[mirror(cell)] + 0));
  if (odd < 0) return;
  const tell = (cell: number): string =>
    `(${placeOf(model, cell).members.join(", ")}) ${Number.isNaN(scores[cell]) ? "is forbidden" : `scores ${scores[cell]}`}`;
  throw new InputError("conflict", "symmetric", `the matrix is not symmetric: ${tell(odd)}, but ${tell(mirror(odd))}`);
}
