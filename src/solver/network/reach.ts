import { ARTIFICIAL, arcFlows, type Network } from "./network.ts";

/**
 * A cut that no more flow can cross (for an assignment, the sets of Hall's theorem): 1 for the nodes on the side of the
 * unsent supply, 0 for the rest. The side named by `tight` is as small as it can be. Null when there is no such cut,
 * because some unsent supply can still reach an unmet demand.
 */
export function blockedNodes(network: Network, tight: "supply" | "demand"): Float64Array | null {
  const { arcs, link, flow, upward } = network;
  const nodes = link.length - 1;
  const forward = tight === "supply";
  const flows = arcFlows(network);
  const firstStep = new Int32Array(nodes).fill(-1);
  const nextStep = new Int32Array(2 * flows.length);
  const target = new Int32Array(2 * flows.length);
  let steps = 0;
  const allow = (from: number, to: number): void => {
    target[steps] = forward ? to : from;
    nextStep[steps] = firstStep[forward ? from : to];
    firstStep[forward ? from : to] = steps++;
  };
  for (let arc = 0; arc < flows.length; arc++) {
    if (flows[arc] < arcs.capacity[arc]) allow(arcs.tail[arc], arcs.head[arc]);
    if (flows[arc] > 0) allow(arcs.head[arc], arcs.tail[arc]);
  }

  const unsettled = (node: number, supplies: boolean): boolean =>
    link[node] === ARTIFICIAL && flow[node] > 0 && (upward[node] === 1) === supplies;
  const reached = new Float64Array(nodes);
  const queue: number[] = [];
  const reach = (node: number): void => {
    if (!reached[node]) queue.push(node);
    reached[node] = 1;
  };
  for (let node = 0; node < nodes; node++) if (unsettled(node, forward)) reach(node);
  for (const node of queue) {
    if (unsettled(node, !forward)) return null;
    for (let step = firstStep[node]; step >= 0; step = nextStep[step]) reach(target[step]);
  }
  return forward ? reached : reached.map((mark) => 1 - mark);
}
