/**
 * A program whose rows form two laminar families, as a network. Each row is a node, and one more is the root. Flow goes from
 * the root down the *sending* family's tree, across by the columns, and up the other tree to the root. The arc between a
 * row and its parent carries the row's total less its least; a row with a fixed total has none. A row's constant is the
 * difference of potential along that arc.
 */
import { activities, type Program } from "../linear/program.ts";
import { type Network, NONE, setFlow } from "./network.ts";

export interface Layout {
  readonly network: Network;
  /** By row. */
  readonly sends: Uint8Array;
  readonly parent: Int32Array;
  readonly arcOfRow: Int32Array;
  readonly arcOfColumn: Int32Array;
  /** By node: 1 for a sending row that has no other below it. */
  readonly isLeaf: Uint8Array;
}

/** With no flow yet, and potentials of zero. The family that must be used more sends, since searches start there. */
export function layOut(program: Program, families: Uint8Array): Layout {
  const { lower, upper, costs, ranges } = program;
  const root = upper.length;
  const least = (row: number): number => Math.max(0, lower[row]);
  let balance = 0;
  for (let row = 0; row < root; row++) balance += families[row] ? least(row) : -least(row);
  const sends = balance > 0 ? families : families.map((family) => 1 - family);
  const { parent, tails, heads } = nest(program, sends);

  const next = new Int32Array(root + 3);
  const tailOf = (row: number): number => (sends[row] ? parent[row] : row);
  for (let j = 0; j < tails.length; j++) next[tails[j] + 2]++;
  for (let row = 0; row < root; row++) if (least(row) < upper[row]) next[tailOf(row) + 2]++;
  for (let node = 2; node < next.length; node++) next[node] += next[node - 1];
  const count = next[root + 2];
  const [tail, head] = [new Int32Array(count), new Int32Array(count)];
  const [cost, capacity] = [new Float64Array(count), new Float64Array(count)];
  const [excess, isLeaf] = [new Float64Array(root + 1), new Uint8Array(root + 1)];
  const arcOfRow = new Int32Array(root).fill(NONE);
  isLeaf.set(sends);
  for (let row = 0; row < root; row++) {
    const [from, to] = [tailOf(row), sends[row] ? row : parent[row]];
    excess[from] -= least(row);
    excess[to] += least(row);
    isLeaf[parent[row]] = 0;
    if (least(row) >= upper[row]) continue;
    const arc = next[from + 1]++;
    arcOfRow[row] = arc;
    tail[arc] = from;
    head[arc] = to;
    capacity[arc] = upper[row] - least(row);
  }
  for (let j = 0; j < tails.length; j++) {
    const arc = next[tails[j] + 1]++;
    tail[arc] = tails[j];
    head[arc] = heads[j];
    cost[arc] = costs[j];
    capacity[arc] = ranges[j];
    tails[j] = arc;
  }
  const [first, flow, potential] = [next.subarray(0, root + 2), new Float64Array(count), new Float64Array(root + 1)];
  const network = { first, tail, head, cost, capacity, flow, excess, potential };
  return { network, sends, parent, arcOfRow, arcOfColumn: tails, isLeaf };
}

/** Each column's smallest row in either family, and each row's next larger in its own. Of equal rows the later is larger. */
function nest({ starts, rows, costs }: Program, sends: Uint8Array): Record<"parent" | "tails" | "heads", Int32Array> {
  const root = sends.length;
  const [tails, heads] = [new Int32Array(costs.length).fill(root), new Int32Array(costs.length).fill(root)];
  const parent = new Int32Array(root).fill(root);
  let isNested = false;
  for (let j = 0, e = 0; j < costs.length; j++) {
    for (const end = starts[j + 1]; e < end; e++) {
      const ends = sends[rows[e]] ? tails : heads;
      if (ends[j] !== root) isNested = true;
      ends[j] = rows[e];
    }
  }
  if (!isNested) return { parent, tails, heads };

  const sizes = new Int32Array(root + 1);
  for (let e = 0; e < rows.length; e++) sizes[rows[e]]++;
  sizes[root] = costs.length + 1;
  const isSmaller = (a: number, b: number): boolean => sizes[a] < sizes[b] || (sizes[a] === sizes[b] && a < b);
  const isPlaced = new Uint8Array(root);
  for (let j = 0; j < costs.length; j++) {
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      const row = rows[e];
      const ends = sends[row] ? tails : heads;
      if (isSmaller(row, ends[j])) ends[j] = row;
      for (let f = starts[j]; !isPlaced[row] && f < starts[j + 1]; f++) {
        const other = rows[f];
        if (sends[other] === sends[row] && isSmaller(row, other) && isSmaller(other, parent[row])) parent[row] = other;
      }
      isPlaced[row] = 1;
    }
  }
  return { parent, tails, heads };
}

/** Sets the potentials that give these constants, and the flow that gives these counts as nearly as the rows allow. */
export function startFrom(
  layout: Layout,
  program: Program,
  constants: Float64Array,
  counts: Float64Array | null,
): void {
  const { network, sends, parent, arcOfRow, arcOfColumn } = layout;
  const root = sends.length;
  for (let row = 0; row < root; row++) {
    let sum = 0;
    for (let above = row; above !== root; above = parent[above]) sum += constants[above];
    network.potential[row] = sends[row] ? sum : -sum;
  }
  if (!counts) return;
  for (let j = 0; j < counts.length; j++) {
    if (counts[j] > 0) setFlow(network, arcOfColumn[j], Math.min(counts[j], program.ranges[j]));
  }
  const totals = activities(program, counts);
  for (let row = 0; row < root; row++) {
    const arc = arcOfRow[row];
    const units = totals[row] - Math.max(0, program.lower[row]);
    if (arc !== NONE && units > 0) setFlow(network, arc, Math.min(units, network.capacity[arc]));
  }
}

export function constantsOf({ sends, parent }: Layout, potential: Float64Array): Float64Array {
  const constants = new Float64Array(sends.length);
  for (let row = 0; row < constants.length; row++) {
    const rise = potential[row] - potential[parent[row]];
    constants[row] = sends[row] ? rise : 0 - rise;
  }
  return constants;
}

export function countsOf({ network: { flow }, arcOfColumn }: Layout): Float64Array {
  const counts = new Float64Array(arcOfColumn.length);
  for (let j = 0; j < counts.length; j++) counts[j] = flow[arcOfColumn[j]];
  return counts;
}
