/** Finds the sides that count a cell, without trying every side in turn. */
import type { Model, Weights } from "./model.ts";
import { NOBODY, shapeOf, subscriptsOf } from "./shape.ts";

/** The patterns that fix the same dimensions, keyed by their subscripts in those dimensions as one number. */
export interface PatternFamily {
  readonly over: readonly number[];
  readonly strides: readonly number[];
  /** Positions in `model.sides`. */
  readonly sides: number[];
  /** By key: the last of its sides. A table where the keys are few, with NONE for a key that has no side. */
  readonly last: Int32Array | Map<number, number>;
}

const NONE = -1;

export class SideIndex {
  readonly families: PatternFamily[];
  readonly listed = new Map<number, number[]>();
  /** What `find` found: positions in `model.sides`, and what the cell counts for in each. */
  readonly found: Int32Array;
  readonly amounts: Float64Array;
  private readonly model: Model;
  /** By side: the one before it with the same pattern. */
  private readonly twin: Int32Array;

  constructor(model: Model) {
    const { sides, shape } = model;
    this.model = model;
    this.found = new Int32Array(sides.length);
    this.amounts = new Float64Array(sides.length);
    this.twin = new Int32Array(sides.length);
    const byDimensions = new Map<number | string, number[]>();
    sides.forEach((side, s) => {
      if ("cells" in side) for (const cell of side.cells) append(this.listed, cell, s);
      else append(byDimensions, fixedDimensions(side.pattern), s);
    });
    this.families = Array.from(byDimensions, ([, own]) => {
      const over = [...shape.sizes.keys()].filter((d) => this.patternOf(own[0])[d] >= 0);
      const { strides, cellCount: keys } = shapeOf([1, ...over.map((d) => shape.sizes[d])]);
      const last = keys <= 8 * own.length + 1024 ? new Int32Array(keys).fill(NONE) : new Map<number, number>();
      const family = { over, strides: strides.slice(1), sides: own, last };
      for (const s of own) {
        const key = keyOf(family, this.patternOf(s));
        this.twin[s] = lastSide(family, key);
        if (last instanceof Map) last.set(key, s);
        else last[key] = s;
      }
      return family;
    });
  }

  /** The most sides that count one cell. */
  get width(): number {
    return Math.min(this.model.sides.length, this.families.length + Math.sign(this.listed.size));
  }

  patternOf(s: number): readonly number[] {
    const side = this.model.sides[s];
    return "pattern" in side ? side.pattern : [];
  }

  /** Fills `found` and `amounts` for a cell whose subscripts are `at`, and returns their length. */
  find(cell: number, at: ArrayLike<number>): number {
    let count = 0;
    if (this.listed.size > 0) for (const s of this.listed.get(cell) ?? []) count = this.note(s, at, count);
    for (const family of this.families) {
      const key = keyOf(family, at);
      for (let s = lastSide(family, key); s !== NONE; s = this.twin[s]) {
        // A key beyond the whole numbers of a double may stand for several patterns.
        if (key > Number.MAX_SAFE_INTEGER && family.over.some((d) => at[d] !== this.patternOf(s)[d])) continue;
        count = this.note(s, at, count);
      }
    }
    return count;
  }

  /** Positions in `model.sides`. */
  matching(cell: number): number[] {
    if (this.model.sides.length === 0) return [];
    return Array.from(this.found.subarray(0, this.find(cell, subscriptsOf(this.model.shape, cell))));
  }

  private note(s: number, at: ArrayLike<number>, count: number): number {
    const { weights, sides } = this.model;
    const position = weights.length > 0 ? sides[s].weights : undefined;
    const amount = position === undefined ? 1 : weightAt(weights[position], at);
    this.found[count] = s;
    this.amounts[count] = amount;
    return amount === 0 ? count : count + 1;
  }
}

const indexes = new WeakMap<Model, SideIndex>();

/** Built once for each model. */
export function sideIndexOf(model: Model): SideIndex {
  const known = model.sides.length > 0 ? indexes.get(model) : undefined;
  const index = known ?? new SideIndex(model);
  if (!known && model.sides.length > 0) indexes.set(model, index);
  return index;
}

/** Negative when `at` has nobody in one of the dimensions. */
export function keyOf({ over, strides }: Pick<PatternFamily, "over" | "strides">, at: ArrayLike<number>): number {
  let key = 0;
  for (let i = 0; i < over.length; i++) {
    if (at[over[i]] === NOBODY) return NONE;
    key += at[over[i]] * strides[i];
  }
  return key;
}

export function weightAt(weights: Weights, at: ArrayLike<number>): number {
  const key = keyOf(weights, at);
  return key < 0 ? 0 : weights.values[key];
}

function lastSide({ last }: PatternFamily, key: number): number {
  if (key < 0) return NONE;
  return last instanceof Map ? (last.get(key) ?? NONE) : last[key];
}

/** As bits, where they fit. */
function fixedDimensions(pattern: readonly number[]): number | string {
  if (pattern.length > 30) return pattern.map((subscript) => Number(subscript >= 0)).join("");
  let bits = 0;
  for (let d = 0; d < pattern.length; d++) if (pattern[d] >= 0) bits |= 1 << d;
  return bits;
}

function append<Key>(lists: Map<Key, number[]>, key: Key, value: number): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
