/** Places that hold scores. A store only hands them over; `passes.ts` does the arithmetic for all of them. */
import type { ListedScores, Otherwise, ScoreArray, Scores } from "../../problem/scores.ts";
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

export type SparseScores = Required<ListedScores>;

/** All the cells of a supermatrix, or any part of them. */
export interface ScoreStore {
  /** True when scores are worked out rather than read, which counts as more work. */
  readonly computed?: boolean;
  /** Where one score stands for all unlisted cells: the list, from which a pass may answer without a scan. */
  readonly sparse?: SparseScores;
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

/** Scores that are worked out are handed over so many at a time. */
const CHUNK_CELLS = 4096;

export function sparseStore(sparse: SparseScores): ScoreStore {
  const { cells, values, otherwise } = sparse;
  const { score, first, end }: Otherwise = otherwise;
  return {
    computed: true,
    sparse,
    scan(visitor) {
      const buffer = new Float64Array(CHUNK_CELLS);
      for (let from = first; from < end; from += CHUNK_CELLS) {
        const run = buffer.subarray(0, Math.min(CHUNK_CELLS, end - from));
        if (!visitor.wants(from, run.length)) continue;
        run.fill(score);
        for (let j = lowerBound(cells, from); cells[j] < from + run.length; j++) run[cells[j] - from] = values[j];
        visitor.run(from, run);
      }
    },
    lookup: (wanted) =>
      wanted.map((cell) => {
        const position = lowerBound(cells, cell);
        return cells[position] === cell ? values[position] : cell >= first && cell < end ? score : NaN;
      }),
  };
}

/** The store with every score forbidden that is worse than `worst`. `sign` is 1 if the higher is the worse. */
export function narrowed(store: ScoreStore, worst: number, sign: number): ScoreStore {
  const masked = (values: ScoreArray, into: Float64Array = new Float64Array(values.length)): Float64Array => {
    for (let i = 0; i < values.length; i++) into[i] = sign * values[i] <= sign * worst ? values[i] : NaN;
    return into;
  };
  const { sparse } = store;
  if (sparse) {
    const values = masked(sparse.values);
    const stays = sign * sparse.otherwise.score <= sign * worst;
    return stays ? sparseStore({ ...sparse, values }) : listStore(sparse.cells, values);
  }
  return {
    computed: true,
    scan(visitor) {
      const buffer = new Float64Array(CHUNK_CELLS);
      store.scan({
        wants: visitor.wants,
        run(first, values) {
          for (let done = 0; done < values.length; done += CHUNK_CELLS) {
            const chunk = values.subarray(done, done + CHUNK_CELLS);
            visitor.run(first + done, masked(chunk, buffer.subarray(0, chunk.length)));
          }
        },
        list: (cells, values) => visitor.list(cells, masked(values)),
      });
    },
    lookup: (cells) => masked(store.lookup(cells)),
  };
}

export function storeOf(shape: Shape, scores: Scores): ScoreStore {
  if (scores.kind === "dense") return denseStore(scores.values);
  if (scores.kind === "terms") return termStore(shape, scores.terms);
  const { cells, values, otherwise } = scores;
  return otherwise ? sparseStore({ ...scores, otherwise }) : listStore(cells, values);
}
