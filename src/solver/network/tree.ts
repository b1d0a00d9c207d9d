/** Moves a subtree to another parent in time proportional to the cycle, keeping the depth-first order. */
import { chain, type Network } from "./network.ts";

/** Takes the subtree of `top` out of the order. Sizes above `apex` stay, since the subtree will return below it. */
export function detach(network: Network, top: number, apex: number): void {
  const { parent, size, last, next, previous } = network;
  const end = last[top];
  const before = previous[top];
  chain(network, before, next[end]);
  for (let node = parent[top]; node !== apex; node = parent[node]) size[node] -= size[top];
  for (let node = parent[top]; node >= 0 && last[node] === end; node = parent[node]) last[node] = before;
}

/**
 * Makes `bottom` the top of a detached subtree, by turning over the path from it to `top`. The new order lists what each
 * node of that path held, less what the one before it held.
 */
export function reroot(network: Network, top: number, bottom: number): void {
  const { parent, link, upward, flow, size, last, next, previous } = network;
  const total = size[top];
  let child = bottom;
  let node = parent[bottom];
  let end = last[bottom];
  let before = previous[bottom];
  let after = next[end];
  let [childLink, childUpward, childFlow, childSize] = [link[child], upward[child], flow[child], size[child]];
  while (child !== top) {
    const above = parent[node];
    const beforeNode = previous[node];
    chain(network, end, node);
    end = before;
    if (last[node] !== last[child]) {
      chain(network, before, after);
      end = last[node];
      after = next[end];
    }
    before = beforeNode;

    const nodeLink = link[node];
    const nodeUpward = upward[node];
    const nodeFlow = flow[node];
    const nodeSize = size[node];
    parent[node] = child;
    link[node] = childLink;
    upward[node] = 1 - childUpward;
    flow[node] = childFlow;
    size[node] = total - childSize;
    childLink = nodeLink;
    childUpward = nodeUpward;
    childFlow = nodeFlow;
    childSize = nodeSize;
    child = node;
    node = above;
  }
  size[bottom] = total;
  for (let onPath = top; onPath !== bottom; onPath = parent[onPath]) last[onPath] = end;
  last[bottom] = end;
}

/** Hangs the subtree of `top` from `above`, as its first child. */
export function attach(network: Network, top: number, above: number, apex: number): void {
  const { parent, size, last, next } = network;
  const end = last[top];
  parent[top] = above;
  chain(network, end, next[above]);
  chain(network, above, top);
  for (let node = above; node !== apex; node = parent[node]) size[node] += size[top];
  for (let node = above; node >= 0 && last[node] === above; node = parent[node]) last[node] = end;
}
