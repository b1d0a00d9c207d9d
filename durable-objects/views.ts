/** Stores that show another store's scores in part, or with some of them changed. */
import { includes, lowerBound } from "../src/problem/shape.ts";
import type { CellSet } from "../src/solver/sources/queries.ts";
import { listStore, type ScoreStore, type SparseScores, sparseStore } from "../src/solver/sources/stores.ts";

/** The cells from `first` up to `end`, of a store that hands over runs. Slices use it to share one copy of the terms. */
export function rangeOf(store: ScoreStore, first: number, end: number): ScoreStore {
  const meets = (cell: number, count: number): boolean => cell < end && cell + count > first;
  return {
    computed: store.computed,
    scan: (visitor) =>
      store.scan({
        list: visitor.list,
        wants: (cell, count) => meets(cell, count) && visitor.wants(cell, count),
        run(cell, values) {
          if (!meets(cell, values.length)) return;
          const from = Math.max(cell, first);
          visitor.run(from, values.subarray(from - cell, end - cell));
        },
      }),
    lookup: (cells) => store.lookup(cells).map((score, j) => (meets(cells[j], 1) ? score : NaN)),
  };
}

/**
 * The store with the scores of some cells, which ascend, replaced. Stored scores thus never change once a job has
 * started, and a correction may be any double, whether the scores are narrow blocks, listed cells or terms.
 */
export function corrected(store: ScoreStore, { cells, scores }: CellSet): ScoreStore {
  if (cells.length === 0) return store;
  if (store.sparse) return sparseStore(withListed(store.sparse, { cells, scores }));
  const corrections = listStore(cells, scores);
  const isCorrected = (cell: number): boolean => cells[lowerBound(cells, cell)] === cell;
  return {
    computed: store.computed,
    scan(visitor) {
      store.scan({
        wants: visitor.wants,
        run(first, values) {
          let from = 0;
          for (let j = lowerBound(cells, first); from < values.length; j++) {
            const to = Math.min(values.length, (cells[j] ?? Infinity) - first);
            if (to > from) visitor.run(first + from, values.subarray(from, to));
            from = to + 1;
          }
        },
        list(listed, values) {
          const stands = (_: number, j: number): boolean => !isCorrected(listed[j]);
          visitor.list(listed.filter(stands), values.filter(stands));
        },
      });
      corrections.scan(visitor);
    },
    lookup(wanted) {
      const replacements = corrections.lookup(wanted);
      return store.lookup(wanted).map((score, j) => (isCorrected(wanted[j]) ? replacements[j] : score));
    },
  };
}

/** The corrections join the list, so that passes can still skip the unlisted cells. */
function withListed(sparse: SparseScores, corrections: CellSet): SparseScores {
  const added = corrections.cells.filter((cell) => !includes(sparse.cells, cell));
  const cells = new Float64Array(sparse.cells.length + added.length);
  cells.set(sparse.cells);
  cells.set(added, sparse.cells.length);
  const values = listStore(sparse.cells, sparse.values).lookup(cells.sort());
  for (const [j, cell] of corrections.cells.entries()) values[lowerBound(cells, cell)] = corrections.scores[j];
  return { ...sparse, cells, values };
}
