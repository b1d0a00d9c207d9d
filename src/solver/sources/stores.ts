/** Places that hold scores. A store only hands them over; `passes.ts` does the arithmetic for all of them. */
import type { ScoreArray, Scores } from "../../problem/scores.ts";
import { lowerBound, type Shape } from "../../problem/shape.ts";
import { termStore } from "./term-store.ts";

export interface Visitor {
  /** False when nothing in the run can matter, so that a store need not read or compute it. */
  wants(firstCell: number, count: number): boolean;
  /** Consecutive cells. The values are not kept after the call. */
  run(firstCell: number, values: ScoreArray): void;
  /** Scattered cells. */
  list(cells: Float64Array, values: Float64Array): void;
}

/** All the cells of a supermatrix, or any part of them. */
export interface ScoreStore {
  /** True when scores are worked out rather than read, which counts as more work. */
  readonly computed?: boolean;
  /** Hands each cell over at most once, in any order, synchronously. */
  scan(visitor: Visitor): void;
  /** NaN for a cell that is forbidden or not held here. */
  lookup(cells: Float64Array): Float64Array;
}

export function denseStore(values: ScoreArray, firstCell: number = 0): ScoreStore {
  return {
    scan: (visitor) => visitor.run(firstCell, values),
    lookup: (cells) => cells.map((cell) => values[cell - firstCell] ?? NaN),
  };
}

/** `held` ascends. */
export function listStore(held: Float64Array, values: Float64Array): ScoreStore {
  return {
    scan: (visitor) => visitor.list(held, values),
    lookup: (cells) =>
      cells.map((cell) => {
        const position = lowerBound(held, cell);
        return held[position] === cell ? values[position] : NaN;
      }),
  };
}

export function storeOf(shape: Shape, scores: Scores): ScoreStore {
  if (scores.kind === "dense") return denseStore(scores.values);
  return scores.kind === "cells" ? listStore(scores.cells, scores.values) : termStore(shape, scores.terms);
}
