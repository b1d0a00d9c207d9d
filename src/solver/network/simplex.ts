/**
 * The k = 2 engine: the primal network simplex method for minimum-cost flow. With two dimensions the linear forms are
 * subtrees, so a transformation adds one constant to a subtree and no inverse is needed.
 *
 * The basis is a spanning tree under an artificial root. It is kept *strongly feasible* (Cunningham, 1976): every node
 * can send flow to the root. That rules out cycling, so the method ends. Entering arcs are chosen by block search.
 * Flows are whole numbers, and so are the potentials when the costs are: nothing is rounded under 2^53.
 *
 * The reduced cost of an arc is cost - potential[tail] + potential[head]. The pivots are in `kernels/assembly/flow.ts`.
 */
import type { Budget } from "../budget.ts";
import { pivotKernel as kernel } from "../kernels/kernels.ts";
import { NETWORK_TOLERANCE } from "../proof/tolerances.ts";
import type { Network } from "./network.ts";

export interface Pricing {
  /** The extra cost of a unit of demand that the root meets. */
  readonly penalty: number;
  /** Are all costs and estimates whole? */
  readonly whole: boolean;
}

/** In place of listed arcs: a matrix of costs, already in the kernel's memory, from the first nodes to the last. */
export interface DenseArcs {
  readonly address: number;
  readonly rows: number;
  readonly columns: number;
}

/** The budget is consulted once in this much work. */
const WORK_PER_CALL = 50_000;
/** Blocks are this many times the square root of the number of arcs. Dense ones are scanned by SIMD, so can be larger. */
const DENSE_BLOCK = 2;

/** Pivots until no arc has a negative reduced cost. False when the budget ran out first. */
export function minimiseCost(
  network: Network,
  pricing: Pricing,
  budget: Budget,
  workStop: number,
  dense?: DenseArcs,
): boolean {
  const nodes = network.estimate.length;
  const arcCount = dense ? dense.rows * dense.columns : network.state.length;
  const block = Math.max(16, Math.ceil(Math.sqrt(arcCount) * (dense ? DENSE_BLOCK : 1)));
  const { tables, copyBack } = copyIn(network, dense);
  kernel.beginFlow(tables, nodes, arcCount, dense?.columns ?? 0, network.cursor);
  let finished = false;
  // Potentials are set afresh until a whole pass changes nothing, so that rounding can neither hide an arc nor build up.
  do {
    const before = kernel.pivots.value;
    const largest = kernel.setPotentials(pricing.penalty);
    const tolerance = pricing.whole && largest < 2 ** 52 ? 0 : NETWORK_TOLERANCE * largest;
    do budget.spend(kernel.pivotFor(WORK_PER_CALL, block, tolerance));
    while (!kernel.settled.value && kernel.pivots.value - before < 4 * nodes && !budget.over(workStop));
    finished = kernel.pivots.value === before;
  } while (!finished && !budget.over(workStop));
  copyBack();
  network.cursor = kernel.cursor.value;
  network.pivots += kernel.pivots.value;
  return finished;
}

/** Returns the address of the list of tables that `beginFlow` takes. */
function copyIn(network: Network, dense?: DenseArcs): { tables: number; copyBack: () => void } {
  const { parent, link, upward, flow, next, previous, size, last, potential, estimate, state, arcs } = network;
  const tree = [parent, link, upward, flow, next, previous, size, last, potential, estimate];
  const arrays = [...tree, arcs.cost, state, arcs.tail, arcs.head, arcs.capacity];
  if (!dense) kernel.clearTables();
  const addresses = arrays.map((array) => kernel.reserve(array.byteLength));
  const tables = kernel.reserve(4 * arrays.length);
  const memory = new Uint8Array(kernel.memory.buffer);
  const bytes = arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  for (const [i, address] of addresses.entries()) memory.set(bytes[i], address);
  new Int32Array(memory.buffer, tables).set(dense ? addresses.with(tree.length, dense.address) : addresses);
  const copyBack = (): void => {
    for (const i of [...tree.keys(), arrays.indexOf(state)]) {
      bytes[i].set(memory.subarray(addresses[i], addresses[i] + bytes[i].length));
    }
  };
  return { tables, copyBack };
}
