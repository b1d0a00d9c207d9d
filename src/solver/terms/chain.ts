/**
 * The report's transportation through stages. Where the tables join the dimensions in a chain, a group is a path, and the
 * problem is one network: each member is an arc, which its frequency limits, and each entry of a table is another.
 */
import { type Model, type RowLimits, rowCount } from "../../problem/model.ts";
import type { Budget } from "../budget.ts";
import { flowOn, startFlowing } from "../network/methods.ts";
import { isBalanced, type Network } from "../network/network.ts";
import { costOf, type Scale } from "../sources/queries.ts";
import type { Groups } from "../state/state.ts";
import { groupsOfParts } from "./regroup.ts";
import { summandsOf, type Table } from "./summands.ts";

const ARC_BYTES = 48;

interface Chain {
  readonly stages: number[];
  /** The one after each stage but the last. */
  readonly hops: Table[];
}

/** Null unless the tables over several dimensions form one path through them all. */
export function chainOf(model: Model): Chain | null {
  const { sizes } = model.shape;
  const joint = summandsOf(model).tables.filter(({ over }) => over.length > 1);
  const start = sizes.findIndex((_, d) => joint.filter(({ over }) => over.includes(d)).length === 1);
  if (start < 0 || joint.length !== sizes.length - 1 || joint.some(({ over }) => over.length > 2)) return null;
  const chain: Chain = { stages: [start], hops: [] };
  for (let d = start; chain.hops.length < joint.length; chain.stages.push(d)) {
    const onward = joint.filter((table) => table.over.includes(d) && !chain.hops.includes(table));
    if (onward.length !== 1) return null;
    chain.hops.push(onward[0]);
    d = onward[0].over[1 - onward[0].over.indexOf(d)];
  }
  return chain;
}

/** Member m is entered at node 2m and left at 2m + 1. The source and the sink come last. */
function networkOf(
  model: Model,
  { stages, hops }: Chain,
  { lower, upper }: RowLimits,
  scale: Scale,
  units: number,
): Network {
  const { starts, sizes, memberCount } = model.shape;
  const [source, sink] = [2 * memberCount, 2 * memberCount + 1];
  const most = summandsOf(model).size + 3 * memberCount;
  const [first, tail, head] = [new Int32Array(sink + 2), new Int32Array(most), new Int32Array(most)];
  const [cost, capacity, excess] = [new Float64Array(most), new Float64Array(most), new Float64Array(sink + 1)];
  let count = 0;
  const add = (from: number, to: number, score: number, room: number): void => {
    if (Number.isNaN(score) || room === 0) return;
    tail[count] = from;
    head[count] = to;
    cost[count] = costOf({ ...scale, offset: 0 }, score);
    capacity[count++] = room;
  };
  const alone = new Float64Array(memberCount);
  for (const { over, values, weight } of summandsOf(model).tables) {
    for (let i = 0; over.length === 1 && i < values.length; i++) alone[starts[over[0]] + i] += weight * values[i];
  }
  sizes.forEach((size, d) => {
    const stage = stages.indexOf(d);
    const [hop, next] = [hops[stage], stages[stage + 1]];
    for (let i = 0, m = starts[d]; i < size; i++, m++) {
      add(2 * m, 2 * m + 1, 0, upper[m] - lower[m]);
      [first[2 * m + 1], excess[2 * m], excess[2 * m + 1]] = [count, -lower[m], lower[m]];
      if (!hop) add(2 * m + 1, sink, alone[m], units + 1);
      const [own, stride] = hop ? [d, next].map((e) => hop.strides[hop.over.indexOf(e)]) : [];
      for (let j = 0; hop && j < sizes[next]; j++) {
        add(2 * m + 1, 2 * (starts[next] + j), alone[m] + hop.weight * hop.values[i * own + j * stride], units + 1);
      }
      first[2 * m + 2] = count;
    }
  });
  for (let m = starts[stages[0]]; m < starts[stages[0] + 1]; m++) add(source, 2 * m, 0, units + 1);
  first.fill(count, sink);
  [excess[source], excess[sink]] = [units, -units];
  const [flow, potential] = [new Float64Array(count), new Float64Array(sink + 1)];
  // From the sink back, each node starts at the cost of its cheapest way on, so that no arc is negative.
  for (const node of [
    ...stages.toReversed().flatMap((d) => Array.from({ length: 2 * sizes[d] }, (_, i) => 2 * starts[d + 1] - 1 - i)),
    source,
  ]) {
    let least = Infinity;
    for (let arc = first[node]; arc < first[node + 1]; arc++) least = Math.min(least, cost[arc] + potential[head[arc]]);
    potential[node] = least < Infinity ? least : 0;
  }
  return {
    first,
    tail: tail.subarray(0, count),
    head: head.subarray(0, count),
    cost: cost.subarray(0, count),
    capacity: capacity.subarray(0, count),
    flow,
    excess,
    potential,
  };
}

/** Knows the members' limits and no others. Null when there is no such flow, or no room or time to find it. */
export function solveChain(
  model: Model,
  chain: Chain,
  limits: RowLimits,
  scale: Scale,
  budget: Budget,
): { groups: Groups; constants: Float64Array } | null {
  const { shape, units, exact } = model;
  const filled = exact.indexOf(true);
  if (units === null || filled < 0 || ARC_BYTES * summandsOf(model).size > model.maxBytes / 2) return null;
  const network = networkOf(model, chain, limits, scale, units);
  const { first, head, flow, potential } = network;
  budget.spend(20 * flow.length);
  const isLeaf = Uint8Array.from(potential, (_, node) => (node < 2 * shape.memberCount ? node % 2 : 0));
  if (
    !flowOn(startFlowing({ network, isLeaf }, 0), { penalty: 0, whole: scale.whole }, budget, Infinity) ||
    !isBalanced(network)
  )
    return null;

  const source = 2 * shape.memberCount;
  const constants = new Float64Array(rowCount(model));
  for (let m = 0; m < shape.memberCount; m++) constants[m] = potential[2 * m + 1] - potential[2 * m];
  for (let m = shape.starts[filled]; m < shape.starts[filled + 1]; m++)
    constants[m] += potential[source] - potential[source + 1] - scale.offset;
  const cursors = first.slice();
  const [tuples, counts]: [number[][], number[]] = [[], []];
  for (let left = units; left > 0; left -= counts[counts.length - 1]) {
    const tuple = shape.sizes.map(() => 0);
    let node = source;
    const arcs = chain.stages.map((d) => {
      while (flow[cursors[node]] === 0) cursors[node]++;
      const arc = cursors[node];
      tuple[d] = head[arc] / 2 - shape.starts[d];
      node = head[arc] + 1;
      return arc;
    });
    const count = Math.min(...arcs.map((arc) => flow[arc]));
    for (const arc of arcs) flow[arc] -= count;
    tuples.push(tuple);
    counts.push(count);
  }
  return { groups: groupsOfParts(model, { tuples, counts }), constants };
}
