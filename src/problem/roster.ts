/** The dimensions of a problem: their sizes and names, and references to them. */
import { InputError, quote } from "./errors.ts";
import { type Dimension, isList, MAX_DIMENSIONS, MIN_DIMENSIONS } from "./schema.ts";
import { cellAt, NOBODY, type Shape } from "./shape.ts";

export class Roster {
  /** Reading listed cells may replace it with one of the same sizes that ranks them. */
  shape: Shape;
  readonly dimensionNames: string[];
  readonly memberNames: (string[] | null)[];
  private readonly indexes: (Map<string, number> | null)[];
  /** After a lottery, per dimension: where the member with each given index now stands. */
  readonly places: readonly Int32Array[] | null;

  constructor(dimensions: readonly Dimension[], shape: Shape, places: readonly Int32Array[] | null = null) {
    this.places = places;
    const { sizes } = shape;
    this.shape = shape;
    const fallback = (d: number): string => (sizes.length === 2 ? ["row", "column"][d] : `dimension ${d}`);
    this.dimensionNames = sizes.map((_, d) => dimensions[d]?.name ?? fallback(d));
    this.indexes = sizes.map((_, d) => indexNames(dimensions[d]?.members, `dimensions[${d}].members`));
    this.memberNames = this.indexes.map((index) => index && [...index.keys()]);
  }

  dimension(reference: number | string, field: string): number {
    const names = this.dimensionNames;
    const d = typeof reference === "number" ? reference : names.indexOf(reference);
    if (d < 0 || d >= names.length) {
      const cause = `there is no dimension ${quote(reference)}; give a name or an index from 0 to ${names.length - 1}`;
      throw new InputError("unknown_member", field, cause);
    }
    if (typeof reference === "string" && names.lastIndexOf(reference) !== d) {
      throw new InputError("duplicate", field, `two dimensions are named ${quote(reference)}; give the index`);
    }
    return d;
  }

  /** Distinct dimensions. */
  dimensions(references: readonly (number | string)[], field: string): number[] {
    const found = references.map((reference, i) => this.dimension(reference, `${field}[${i}]`));
    if (new Set(found).size === found.length) return found;
    throw new InputError("duplicate", field, "names a dimension twice; list each once");
  }

  /** The index of a member within dimension `d`. `field` is called only to report a fault. */
  member(d: number, reference: unknown, field: () => string): number {
    const size = this.shape.sizes[d];
    const index = typeof reference === "string" ? this.indexes[d]?.get(reference) : reference;
    if (typeof index === "number" && Number.isInteger(index) && index >= 0 && index < size) {
      return typeof reference === "number" && this.places ? this.places[d][index] : index;
    }
    const names = this.indexes[d] ? "one of its names or " : "";
    const remedy = size === 0 ? "it is empty" : `give ${names}an index from 0 to ${size - 1}`;
    const cause = `${quote(this.dimensionNames[d])} has no member ${quote(reference)}; ${remedy}`;
    throw new InputError("unknown_member", field(), cause);
  }

  /** Writes the subscripts that `at` names to `tuples`, from position `start`. */
  readTuple(at: unknown, field: () => string, tuples: Int32Array, start: number = 0): void {
    const { sizes } = this.shape;
    if (!Array.isArray(at) || at.length !== sizes.length) {
      throw new InputError("shape_mismatch", field(), `expected a list of ${sizes.length} members, one per dimension`);
    }
    let present = 0;
    for (let d = 0; d < sizes.length; d++) {
      const reference = at[d];
      if (reference !== null) present++;
      const isIndex =
        !this.places && typeof reference === "number" && reference >>> 0 === reference && reference < sizes[d];
      tuples[start + d] = isIndex ? reference : reference === null ? NOBODY : this.named(d, reference, field);
    }
    if (present === 0) throw new InputError("invalid_field", field(), "a group needs at least one member");
  }

  /** UNLISTED for a tuple to which the shape gives no number. */
  cell(at: unknown, field: () => string): number {
    const tuple = new Int32Array(this.shape.sizes.length);
    this.readTuple(at, field, tuple);
    return cellAt(this.shape, tuple);
  }

  private named(d: number, reference: unknown, field: () => string): number {
    return this.member(d, reference, () => `${field()}[${d}]`);
  }
}

function indexNames(members: Dimension["members"], field: string): Map<string, number> | null {
  if (!members) return null;
  const index = new Map<string, number>();
  for (let i = 0; i < members.length; i++) {
    if (typeof members[i] !== "string" && typeof members[i] !== "number") {
      throw new InputError("invalid_field", `${field}[${i}]`, `expected a name, found ${quote(members[i])}`);
    }
    const name = String(members[i]);
    if (index.has(name)) {
      const cause = `${quote(name)} is also member ${index.get(name)}; rename one, or list it once with a frequency`;
      throw new InputError("duplicate", `${field}[${i}]`, cause);
    }
    index.set(name, i);
  }
  return index;
}

/** The lengths of nested lists, read down their first entries. One length means a flat list. */
export function nesting(scores: unknown, field: string, mayBeEmpty: boolean = false): number[] {
  const lengths: number[] = [];
  for (let list = scores; isList(list); list = list[0]) {
    if (list.length === 0 && !mayBeEmpty) {
      const place = field + "[0]".repeat(lengths.length);
      throw new InputError("shape_mismatch", place, "the list is empty; give dimensions, with size 0 for an empty one");
    }
    if (lengths.push(list.length) > MAX_DIMENSIONS) {
      throw new InputError("shape_mismatch", field, `nested more than ${MAX_DIMENSIONS} deep, the most dimensions`);
    }
  }
  return lengths;
}

/** Settles each dimension's size from `size`, `members`, `frequencies` and nested scores, which must all agree. */
export function settleSizes(dimensions: readonly Dimension[] | undefined, scores: unknown): number[] {
  const lengths = scores === undefined ? [] : nesting(scores, "scores", dimensions !== undefined);
  const nested = lengths.length >= MIN_DIMENSIONS ? lengths : null;
  // Nothing shows the lengths of the lists within an empty one.
  const isCutShort = lengths.at(-1) === 0 && lengths.length < (dimensions?.length ?? 0);
  if (!dimensions) {
    if (nested) return nested;
    throw new InputError("invalid_field", "dimensions", "required, unless scores are nested one level per dimension");
  }
  if (nested && nested.length !== dimensions.length && !isCutShort) {
    const cause = `nested ${nested.length} deep, but there are ${dimensions.length} dimensions`;
    throw new InputError("shape_mismatch", "scores", cause);
  }
  return dimensions.map(({ size, members, points, frequencies, minimums, unassignedScore }, d) => {
    const claims = Object.entries({
      size,
      members: members?.length,
      points: points?.length,
      frequencies: isList(frequencies) ? frequencies.length : undefined,
      minimums: isList(minimums) ? minimums.length : undefined,
      unassignedScore: isList(unassignedScore) ? unassignedScore.length : undefined,
      scores: nested?.[d],
    }).filter((claim): claim is [string, number] => claim[1] !== undefined);
    const field = `dimensions[${d}]`;
    if (claims.length === 0) throw new InputError("invalid_field", field, "give its size, members or frequencies");
    if (claims.some(([, length]) => length !== claims[0][1])) {
      const found = claims.map(([source, length]) => `${length} by ${source}`).join(", ");
      throw new InputError("shape_mismatch", field, `the number of members must agree, but is ${found}`);
    }
    return claims[0][1];
  });
}
