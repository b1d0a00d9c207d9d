/**
 * Chooses among the methods for a minimum-cost flow. Shortest paths always finish, since they are exact, need no penalty and
 * end at a cut when there is no flow. Two others may go before them:
 *
 * - the network simplex method, where nodes have many units each, which paths would move a few at a time;
 * - the auction, once paths have taken several passes' work without ending.
 */
import type { Budget } from "../budget.ts";
import { NETWORK_TOLERANCE } from "../proof/tolerances.ts";
import { largestMagnitude } from "../sources/cell-sets.ts";
import { bid, SCALING, typicalGap } from "./auction.ts";
import type { Layout } from "./layout.ts";
import { agree, type Network } from "./network.ts";
import { Paths } from "./paths.ts";
import { type Pricing, pivotNetwork } from "./simplex.ts";

type Graph = Pick<Layout, "network" | "isLeaf">;

/** A flow under way. Plain data. */
export interface Flowing<Own extends Graph = Layout> {
  readonly layout: Own;
  method: "simplex" | "paths" | "auction" | "last paths";
  /** Of the auction: the next phase's, and the last's. */
  epsilon: number;
  finest: number;
  pivots: number;
}

/** The simplex method is for this many units a node, or more, and at most so many nodes. */
const SIMPLEX = { unitsEach: 4, nodes: 30_000 };
/** Paths have this much work for each arc and node before the auction is tried; a smaller network is left to them. */
const PATHS_FIRST = {
  work: 30,
  nodes: 1000,
};
/** In typical gaps: the first epsilon, and the last times the root of the number of nodes. */
const EPSILON = {
  first: 0.1,
  last: 0.05,
};

export function startFlowing<Own extends Graph>(layout: Own, units: number): Flowing<Own> {
  const nodes = layout.isLeaf.length;
  const method = units >= SIMPLEX.unitsEach * nodes && nodes <= SIMPLEX.nodes ? "simplex" : "paths";
  return { layout, method, epsilon: 0, finest: 0, pivots: 0 };
}

/** True once the flow is the cheapest, and every excess that can be sent has been. False at `workStop` or a limit. */
export function flowOn(flowing: Flowing<Graph>, pricing: Pricing, budget: Budget, workStop: number): boolean {
  const { network, isLeaf } = flowing.layout;
  const [nodes, size] = [isLeaf.length, isLeaf.length + network.cost.length];
  const sendAll = (mayGiveUp: boolean): boolean => {
    const largest = largestMagnitude(network.potential);
    const slack = pricing.whole && largest < 2 ** 52 ? 0 : NETWORK_TOLERANCE * largest;
    agree(network, slack, isLeaf);
    budget.spend(8 * size);
    const paths = new Paths(network);
    const haveGrownLong = watch(paths, network, budget);
    return paths.sendAll(budget, slack, () => budget.over(workStop) || (mayGiveUp && haveGrownLong()));
  };
  if (flowing.method === "simplex") {
    const { finished, pivots } = pivotNetwork(network, pricing, budget, workStop);
    flowing.pivots += pivots;
    if (!finished) return false;
    flowing.method = "last paths";
  }
  if (flowing.method === "paths") {
    if (sendAll(nodes >= PATHS_FIRST.nodes)) return true;
    if (budget.over(workStop)) return false;
    const gap = typicalGap(network, isLeaf);
    flowing.epsilon = EPSILON.first * gap;
    flowing.finest = Math.max((EPSILON.last * gap) / Math.sqrt(nodes), pricing.whole ? 1 : Number.MIN_VALUE);
    flowing.method = "auction";
  }
  for (; flowing.method === "auction" && flowing.epsilon >= flowing.finest; flowing.epsilon /= SCALING) {
    if (budget.over(workStop)) return false;
    bid(network, isLeaf, pricing.whole ? Math.round(flowing.epsilon) : flowing.epsilon, budget);
  }
  flowing.method = "last paths";
  return sendAll(false);
}

/** Tells when, at the pace of the latest paths, the rest would take longer than an auction. */
function watch(paths: Paths, { excess, cost }: Network, budget: Budget): () => boolean {
  const size = excess.length + cost.length;
  const units = excess.reduce((sum, own) => sum + Math.max(0, own), 0);
  let last = { work: budget.work, sent: 0 };
  const began = budget.work;
  return () => {
    if (budget.work - last.work < 4 * size) return false;
    const pace = (budget.work - last.work) / Math.max(1, paths.sent - last.sent);
    last = { work: budget.work, sent: paths.sent };
    return pace * (units - paths.sent) > PATHS_FIRST.work * size || budget.work - began > 20 * PATHS_FIRST.work * size;
  };
}
