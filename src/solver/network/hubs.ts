/** The nodes of a network that a large share of the others lie next to, such as its root or the row that counts all groups. */
import { type Inflows, type Network, NONE } from "./network.ts";

/** A hub has at least so many arcs, and one for every so many nodes. */
const HUB = { arcs: 256, nodesPerArc: 4 };

export function hubsOf({ first, excess }: Network): number[] {
  const root = excess.length - 1;
  const least = Math.max(HUB.arcs, excess.length / HUB.nodesPerArc);
  const hubs: number[] = [];
  for (let node = 0; node < root; node++) if (first[node + 1] - first[node] >= least) hubs.push(node);
  return root >= HUB.arcs ? [...hubs, root] : hubs;
}

/**
 * Sends a node's excess to deficits along arcs whose reduced cost is within `slack` of zero, depth first. No arc is tried
 * again once it has led nowhere, so this takes one pass, and may miss some paths. Returns the work.
 */
export function sendAlongZeros(network: Network, inflows: Inflows, source: number, slack: number): number {
  const { first, tail, head, cost, capacity, flow, excess, potential } = network;
  const [nextOut, nextIn] = [first.slice(), inflows.last.slice()];
  const isOnPath = new Uint8Array(excess.length);
  const roomOf = (step: number): number => (step < 0 ? flow[~step] : capacity[step] - flow[step]);
  const endOf = (step: number): number => (step < 0 ? tail[~step] : head[step]);
  const isOpen = (node: number, step: number): boolean =>
    roomOf(step) > 0 &&
    !isOnPath[endOf(step)] &&
    (step < 0 ? -cost[~step] : cost[step]) + potential[endOf(step)] - potential[node] <= slack;
  const path: number[] = [];
  let work = excess.length;
  isOnPath[source] = 1;
  for (let node = source; excess[source] > 0; work += 8) {
    const isOut = nextOut[node] < first[node + 1];
    if (excess[node] < 0) {
      const units = path.reduce(
        (least, step) => Math.min(least, roomOf(step)),
        Math.min(excess[source], -excess[node]),
      );
      for (const step of path) {
        flow[step < 0 ? ~step : step] += step < 0 ? -units : units;
        if (step >= 0) inflows.add(head[step], step);
        isOnPath[endOf(step)] = 0;
      }
      excess[source] -= units;
      excess[node] += units;
      work += 20 * path.length;
      [path.length, node] = [0, source];
    } else if (isOut || nextIn[node] !== NONE) {
      const step = isOut ? nextOut[node] : ~nextIn[node];
      if (isOpen(node, step)) {
        path.push(step);
        node = endOf(step);
        isOnPath[node] = 1;
      } else if (isOut) nextOut[node]++;
      else nextIn[node] = inflows.before[~step];
    } else {
      // A node that leads nowhere keeps its mark.
      if (path.pop() === undefined) break;
      node = path.length > 0 ? endOf(path[path.length - 1]) : source;
    }
  }
  return work;
}
