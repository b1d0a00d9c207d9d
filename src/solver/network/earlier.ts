/** Starts the methods for a dense matrix from an earlier answer. Whatever that holds, they end at an optimum. */
import type { Start } from "../../problem/start.ts";
import { FIGURE, pairs } from "../kernels/pairs.ts";
import { NETWORK_TOLERANCE } from "../proof/tolerances.ts";
import { largestCost, type Matrix } from "./matrix.ts";
import { NONE } from "./network.ts";
import { type Tree, treeOf } from "./tree.ts";

/** In the kernel's rows, columns and costs. The highest constant of a column is zero. */
export interface EarlierFlow {
  readonly rowConstants: Float64Array;
  readonly columnConstants: Float64Array;
  /** By group. Each has an allowed cell. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly counts: Float64Array;
}

/** For a matrix that has been loaded. A cost is its score times `factor`. Null if the start could save nothing. */
export function earlierFlow(start: Start, matrix: Matrix & { first: number }, factor: number): EarlierFlow | null {
  const { tuples, constants } = start;
  if (!constants) return null;
  const { first, turned } = matrix;
  const byDimension = [constants.slice(0, matrix.rows), constants.slice(matrix.rows)];
  const [rowConstants, columnConstants] = turned ? byDimension.reverse() : byDimension;
  const width = columnConstants.length;
  let highest = -Infinity;
  for (let column = 0; column < width; column++) highest = Math.max(highest, columnConstants[column] * factor);
  // No two constants need be further apart than the longest path.
  const furthest = 2 * rowConstants.length * largestCost();
  const isWhole = pairs.figure(FIGURE.fractional) === 0;
  toCosts(rowConstants, factor, highest, furthest, isWhole);
  toCosts(columnConstants, factor, -highest, furthest, isWhole);

  const { length } = start.counts;
  const [rows, columns, counts] = [new Int32Array(length), new Int32Array(length), new Float64Array(length)];
  let kept = 0;
  const [{ doubles }, side] = [pairs, Number(turned)];
  for (let g = 0; g < start.counts.length; g++) {
    const row = tuples[2 * g + side];
    const column = tuples[2 * g + 1 - side];
    if (row < 0 || column < 0 || start.counts[g] < 1 || Number.isNaN(doubles[first + row * width + column])) continue;
    rows[kept] = row;
    columns[kept] = column;
    counts[kept++] = Math.floor(start.counts[g]);
  }
  return {
    rowConstants,
    columnConstants,
    rows: rows.subarray(0, kept),
    columns: columns.subarray(0, kept),
    counts: counts.subarray(0, kept),
  };
}

function toCosts(constants: Float64Array, factor: number, shift: number, furthest: number, isWhole: boolean): void {
  for (let i = 0; i < constants.length; i++) {
    const cost = Math.max(-furthest, Math.min(furthest, constants[i] * factor + shift)) || 0;
    constants[i] = isWhole ? Math.round(cost) : cost;
  }
}

/** For paths that have just begun, with their holders at that address. Returns the work. */
export function resumePaths(
  { rowConstants, columnConstants, rows, columns }: EarlierFlow,
  holders: number,
  hopeful: boolean,
): number {
  // With many columns to spare, nearly every row finds its own at once.
  if (columnConstants.length > 2 * rowConstants.length) return 0;
  const [{ doubles, wholes }, first] = [pairs, holders >>> 2];
  doubles.set(rowConstants, pairs.figure(FIGURE.rowConstants) / 8);
  doubles.set(columnConstants, pairs.figure(FIGURE.columnConstants) / 8);
  const isPlaced = new Uint8Array(rowConstants.length);
  let inPlay = 0;
  for (let g = 0; g < rows.length; g++) {
    if (isPlaced[rows[g]] || wholes[first + columns[g]] >= 0) continue;
    isPlaced[rows[g]] = 1;
    wholes[first + columns[g]] = rows[g];
    inPlay = Math.max(inPlay, Math.abs(rowConstants[rows[g]]) - columnConstants[columns[g]]);
  }
  return pairs.kernel.resumePaths(pairs.figure(FIGURE.fractional) === 0 ? 0 : NETWORK_TOLERANCE * inPlay, hopeful);
}

/**
 * The first tree of the simplex method. The nodes are the rows, a row of zeros that takes what is left over, and the columns.
 * It has the earlier groups if they still fit the frequencies; failing that, the constants alone steer the first pivots.
 */
export function earlierTree(earlier: EarlierFlow, supply: Float64Array): Tree | null {
  const [spare, width] = [earlier.rowConstants.length, earlier.columnConstants.length];
  const estimate = new Float64Array(supply.length);
  estimate.set(earlier.rowConstants);
  estimate.set(
    earlier.columnConstants.map((constant) => -constant),
    spare + 1,
  );
  const excess = supply.slice();
  const [tails, heads, flows]: number[][] = [[], [], []];
  const send = (row: number, column: number, most: number): void => {
    const head = spare + 1 + column;
    const units = Math.min(most, excess[row], -excess[head]);
    if (units <= 0) return;
    excess[row] -= units;
    excess[head] += units;
    tails.push(row);
    heads.push(head);
    flows.push(units);
  };
  for (const [g, row] of earlier.rows.entries()) send(row, earlier.columns[g], earlier.counts[g]);
  for (let column = 0; column < width; column++)
    if (earlier.columnConstants[column] === 0) send(spare, column, Infinity);
  const [tail, head] = [Int32Array.from(tails), Int32Array.from(heads)];
  const tree = treeOf(excess, estimate, { tail, head, flow: Float64Array.from(flows), arcs: [...flows.keys()] });
  tree?.link.forEach((arc, node) => {
    if (arc !== NONE) tree.link[node] = tail[arc] * width + head[arc] - spare - 1;
  });
  return tree ?? treeOf(supply, estimate);
}
