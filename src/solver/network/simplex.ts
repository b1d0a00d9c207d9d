/**
 * The primal network simplex method for minimum-cost flow. With two dimensions the linear forms are
 * subtrees, so a transformation adds one constant to a subtree and no inverse is needed.
 *
 * The basis is a spanning tree under an artificial root. It is kept *strongly feasible* (Cunningham, 1976): every node
 * can send flow to the root. That rules out cycling, so the method ends. Entering arcs are chosen by block search.
 * Flows are whole numbers, and so are the potentials when the costs are: nothing is rounded under 2^53.
 *
 * The reduced cost of an arc is cost - potential[tail] + potential[head]. The pivots are in `kernels/assembly/pairs/flow.ts`.
 */
import type { Budget } from "../budget.ts";
import { pairs } from "../kernels/pairs.ts";
import { NETWORK_TOLERANCE } from "../proof/tolerances.ts";
import { type Network, NONE, setFlow } from "./network.ts";
import { type Tree, treeOf } from "./tree.ts";

export interface Pricing {
  /** The extra cost of a unit of demand that the root meets. */
  readonly penalty: number;
  /** Are all costs and estimates whole? */
  readonly whole: boolean;
  /** An arc that is no further below zero than this need not enter. */
  readonly nearZero?: number;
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

export interface Pivoted {
  /** False when the budget ran out first. */
  readonly finished: boolean;
  readonly pivots: number;
}

/** By arc, `state` is 1 when empty, -1 when full, and 0 in the tree or for an arc that can carry nothing. */
type ListedArcs = Pick<Network, "cost" | "tail" | "head" | "capacity"> & { readonly state: Int8Array };

/** Improves the flow in hand. Flow and potentials need not agree before; they do afterwards, if it finished. */
export function pivotNetwork(network: Network, pricing: Pricing, budget: Budget, workStop: number): Pivoted {
  const { tail, head, cost, capacity, flow, excess, potential } = network;
  const state = new Int8Array(flow.length);
  const arcs: number[] = [];
  for (let arc = 0; arc < flow.length; arc++) {
    if (flow[arc] > 0 && flow[arc] < capacity[arc]) arcs.push(arc);
    else state[arc] = capacity[arc] === 0 ? 0 : flow[arc] === 0 ? 1 : -1;
  }
  const tree = treeOf(excess, potential.slice(), { tail, head, flow, arcs });
  if (!tree) {
    for (const arc of arcs) setFlow(network, arc, 0);
    return pivotNetwork(network, pricing, budget, workStop);
  }
  const pivoted = minimiseCost(tree, { tail, head, cost, capacity, state }, pricing, budget, workStop);
  for (let arc = 0; arc < flow.length; arc++) flow[arc] = state[arc] < 0 ? capacity[arc] : 0;
  for (let node = 0; node < excess.length; node++) {
    const link = tree.link[node];
    if (link !== NONE) flow[link] = tree.flow[node];
    excess[node] = link !== NONE ? 0 : tree.upward[node] ? tree.flow[node] : -tree.flow[node];
    potential[node] = tree.potential[node];
  }
  budget.spend(10 * flow.length + 60 * excess.length);
  return pivoted;
}

/** Pivots until no arc has a negative reduced cost. */
export function minimiseCost(
  tree: Tree,
  arcs: ListedArcs | DenseArcs,
  pricing: Pricing,
  budget: Budget,
  workStop: number,
): Pivoted {
  const { kernel } = pairs;
  const nodes = tree.estimate.length;
  const isDense = "address" in arcs;
  const arcCount = isDense ? arcs.rows * arcs.columns : arcs.state.length;
  const block = Math.max(16, Math.ceil(Math.sqrt(arcCount) * (isDense ? DENSE_BLOCK : 1)));
  const { tables, copyBack } = copyIn(tree, arcs);
  kernel.beginFlow(tables, nodes, arcCount, isDense ? arcs.columns : 0);
  let finished = false;
  // Potentials are set afresh until a whole pass changes nothing, so that rounding can neither hide an arc nor build up.
  do {
    const before = kernel.pivots.value;
    const largest = kernel.setPotentials(pricing.penalty);
    const noise = pricing.whole && largest < 2 ** 52 ? 0 : NETWORK_TOLERANCE * largest;
    const tolerance = Math.max(noise, pricing.nearZero ?? 0);
    do budget.spend(kernel.pivotFor(WORK_PER_CALL, block, tolerance));
    while (!kernel.settled.value && kernel.pivots.value - before < 4 * nodes && !budget.over(workStop));
    finished = kernel.pivots.value === before;
  } while (!finished && !budget.over(workStop));
  copyBack();
  return { finished, pivots: kernel.pivots.value };
}

/** Returns the address of the list of tables that `beginFlow` takes. */
function copyIn(tree: Tree, arcs: ListedArcs | DenseArcs): { tables: number; copyBack: () => void } {
  const { parent, link, upward, flow, next, previous, size, last, potential, estimate } = tree;
  const { kernel } = pairs;
  const own = [parent, link, upward, flow, next, previous, size, last, potential, estimate];
  const isDense = "address" in arcs;
  const arrays = isDense ? own : [...own, arcs.cost, arcs.state, arcs.tail, arcs.head, arcs.capacity];
  if (!isDense) kernel.clearTables();
  const addresses = arrays.map((array) => kernel.reserve(array.byteLength));
  const tables = kernel.reserve(4 * (own.length + 5));
  const memory = new Uint8Array(kernel.memory.buffer);
  const bytes = arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  for (const [i, address] of addresses.entries()) memory.set(bytes[i], address);
  new Int32Array(memory.buffer, tables).set(isDense ? [...addresses, arcs.address] : addresses);
  const copyBack = (): void => {
    for (const array of isDense ? [link, flow, potential] : [link, upward, flow, potential, arcs.state]) {
      const i = arrays.indexOf(array);
      bytes[i].set(memory.subarray(addresses[i], addresses[i] + bytes[i].length));
    }
  };
  return { tables, copyBack };
}
