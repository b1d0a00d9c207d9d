/** The table of costs for pairing parts of groups: a sum of tables, each read at its own places. */
import type { Table } from "./summands.ts";

/** Entry (g, h) of a summand is that of its table at `rows[g] + columns[h]`. */
export interface Summand {
  readonly table: Table;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

export interface PairingCosts {
  readonly summands: readonly Summand[];
  readonly costs: Float64Array;
  /** The entries that were read to make it. */
  readonly entries: number;
}

/** Sets one line of the costs, which begins at `at`. */
export function sumLine(
  summands: readonly Summand[],
  g: number,
  costs: Float64Array,
  at: number,
  length: number,
): void {
  costs.fill(0, at, at + length);
  for (let t = 0; t < summands.length; t++) {
    const { table, rows, columns } = summands[t];
    const { values, weight } = table;
    for (let h = 0, first = rows[g]; h < length; h++) costs[at + h] += weight * values[first + columns[h]];
  }
}

/** Exchanges a summand's part of a line. False if that meets a forbidden entry, which cannot be taken out again. */
function moveLine({ table, columns }: Summand, from: number, to: number, costs: Float64Array, at: number): boolean {
  const { values, weight } = table;
  for (let h = 0; h < columns.length; h++) {
    const change = values[to + columns[h]] - values[from + columns[h]];
    if (Number.isNaN(change)) return false;
    costs[at + h] += weight * change;
  }
  return true;
}

/** `last`, if given, had the same tables and columns. It is used up, and only what has changed since is added. */
export function pairingCosts(
  summands: readonly Summand[],
  rows: number,
  columns: number,
  last?: PairingCosts,
): PairingCosts {
  const before = last?.costs.length === rows * columns ? last : null;
  const costs = before?.costs ?? new Float64Array(rows * columns);
  let lines = 0;
  for (let g = 0; g < rows; g++) {
    let moved = 0;
    for (let t = 0; before && t < summands.length; t++) if (summands[t].rows[g] !== before.summands[t].rows[g]) moved++;
    let isMoved = before !== null && 2 * moved < summands.length;
    for (let t = 0; before && isMoved && t < summands.length; t++) {
      const from = before.summands[t].rows[g];
      if (from !== summands[t].rows[g]) isMoved = moveLine(summands[t], from, summands[t].rows[g], costs, g * columns);
    }
    if (!isMoved) sumLine(summands, g, costs, g * columns, columns);
    lines += isMoved ? 2 * moved : summands.length;
  }
  return { summands, costs, entries: lines * columns };
}
