import type { Model } from "./model.ts";
import { shapeOf, subscriptsOf } from "./shape.ts";

/** The patterns that fix the same dimensions, keyed by their subscripts in those dimensions as one number. */
export interface PatternFamily {
  readonly over: readonly number[];
  readonly strides: readonly number[];
  readonly sides: Map<number, number[]>;
}

/** Finds the sides that count a cell, without trying every side in turn. */
export class SideIndex {
  readonly families: PatternFamily[];
  readonly listed = new Map<number, number[]>();
  private readonly model: Model;

  constructor(model: Model) {
    this.model = model;
    const families = new Map<string, PatternFamily>();
    model.sides.forEach((side, s) => {
      if ("cells" in side) {
        for (const cell of side.cells) append(this.listed, cell, s);
        return;
      }
      const over = side.pattern.flatMap((subscript, d) => (subscript < 0 ? [] : [d]));
      const { strides } = shapeOf(over.map((d) => model.shape.sizes[d]));
      const family = families.get(over.join()) ?? { over, strides, sides: new Map() };
      families.set(over.join(), family);
      append(family.sides, keyOf(family, side.pattern), s);
    });
    this.families = [...families.values()];
  }

  /** Positions in `model.sides`. */
  matching(cell: number): number[] {
    if (this.model.sides.length === 0) return [];
    const at = subscriptsOf(this.model.shape, cell);
    const found = [...(this.listed.get(cell) ?? [])];
    for (const family of this.families) found.push(...(family.sides.get(keyOf(family, at)) ?? []));
    return found;
  }
}

export function keyOf(family: Pick<PatternFamily, "over" | "strides">, at: ArrayLike<number>): number {
  let key = 0;
  for (let i = 0; i < family.over.length; i++) key += at[family.over[i]] * family.strides[i];
  return key;
}

function append(lists: Map<number, number[]>, key: number, value: number): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
