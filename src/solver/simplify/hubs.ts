/**
 * Sets aside the rows that tie everything together without holding anything back: a dummy member with a large frequency,
 * or a budget that is ample. A *hub* is a row far longer than most, with a far higher limit. It is set aside if it only
 * limits from above, or if a *filler*, a column that lies in hubs alone, can make up whatever the other columns leave.
 *
 * That is a relaxation, so bounds hold whatever is set aside. A solution is checked against every row, and a hub that it
 * breaks comes back.
 */
import { activities, type Program } from "../linear/program.ts";

export interface Hubs {
  /** By row: 0 for a hub that is set aside. */
  readonly kept: Uint8Array;
  /** By row: the constant that a row set aside has. It makes its filler's reduced cost zero. */
  readonly constants: Float64Array;
  readonly fillers: readonly { readonly row: number; readonly column: number }[];
}

/** A hub has at least so many entries; and so many times the entries, and the limit, of the median row. */
const HUB = { least: 32, overMedian: 8 };

/** `binding` has the keys of the rows that are known to bind. */
export function findHubs(program: Program, binding: readonly number[]): Hubs {
  const { lower, upper, starts, rows, amounts, costs, rowKeys } = program;
  const lengths = new Int32Array(upper.length);
  for (let e = 0; e < rows.length; e++) lengths[rows[e]]++;
  const shortest = Math.max(HUB.least, HUB.overMedian * medianOf(lengths));
  const lowest = HUB.overMedian * medianOf(upper);
  const known = new Set(binding);
  const isHub = (row: number): boolean => lengths[row] >= shortest && upper[row] >= lowest && !known.has(rowKeys[row]);
  const hubs = { kept: new Uint8Array(upper.length).fill(1), constants: new Float64Array(upper.length), fillers: [] };
  let any = false;
  for (let row = 0; row < upper.length; row++) {
    any ||= isHub(row);
    if (isHub(row) && lower[row] <= 0 && upper[row] > lower[row]) hubs.kept[row] = 0;
  }

  const fillers: { row: number; column: number }[] = [];
  for (let column = 0; any && column < costs.length; column++) {
    const [first, end] = [starts[column], starts[column + 1]];
    let fills = end > first;
    for (let e = first; e < end && fills; e++) {
      fills =
        isHub(rows[e]) && hubs.kept[rows[e]] === 1 && lower[rows[e]] === upper[rows[e]] && (amounts?.[e] ?? 1) === 1;
    }
    if (!fills) continue;
    for (let e = first; e < end; e++) hubs.kept[rows[e]] = 0;
    hubs.constants[rows[first]] = costs[column];
    fillers.push({ row: rows[first], column });
  }
  return { ...hubs, fillers };
}

/** Of a sample. */
function medianOf(values: ArrayLike<number>): number {
  const step = Math.ceil(values.length / 101);
  const sample = Float64Array.from({ length: Math.floor(values.length / step) }, (_, i) => values[i * step]);
  return sample.sort()[sample.length >> 1] ?? 0;
}

/** Gives each filler the count that makes up its row, as far as its range allows. Returns what each row then totals. */
export function fill(program: Program, fillers: Hubs["fillers"], counts: Float64Array): Float64Array {
  for (const { column } of fillers) counts[column] = 0;
  const totals = activities(program, counts);
  for (const { row, column } of fillers) {
    counts[column] = Math.max(0, Math.min(program.ranges[column], program.upper[row] - totals[row]));
    for (let e = program.starts[column]; e < program.starts[column + 1]; e++) totals[program.rows[e]] += counts[column];
  }
  return totals;
}
