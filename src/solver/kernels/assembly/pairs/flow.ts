// AssemblyScript. The pivots of the network simplex method. `../../../network/simplex.ts` states it.
import { Table } from "../tables";
import { Tree } from "./tree";

const ARTIFICIAL = -1;

/** Listed arcs have every table. In a dense network arc i * columns + j runs from node i to node rows + j, unlimited. */
@unmanaged
class Arcs {
  cost: Table<f64> = changetype<Table<f64>>(0);
  state: Table<i8> = changetype<Table<i8>>(0);
  tail: Table<i32> = changetype<Table<i32>>(0);
  head: Table<i32> = changetype<Table<i32>>(0);
  capacity: Table<f64> = changetype<Table<f64>>(0);
}

let tree = changetype<Tree>(0);
let arcs = changetype<Arcs>(0);
let root = 0;
let arcCount = 0;
/** Zero for listed arcs. */
let columns = 0;
let work: f64 = 0;
/** Where the search for an entering arc goes on; and the pivots made. */
let cursor = 0;
export let pivots = 0;
/** Did the last call of `pivotFor` find no arc to enter? */
export let settled = false;

/** `tables` lists the addresses of the tree's tables, then those of the arcs. */
export function beginFlow(tables: usize, nodes: i32, count: i32, denseColumns: i32): void {
  tree = changetype<Tree>(tables);
  arcs = changetype<Arcs>(tables + offsetof<Tree>());
  root = nodes;
  arcCount = count;
  columns = denseColumns;
  cursor = 0;
  pivots = 0;
}

/** Returns the largest magnitude. */
export function setPotentials(penalty: f64): f64 {
  const potential = tree.potential;
  let largest: f64 = 0;
  potential[root] = 0;
  for (let node = tree.next[root]; node !== root; node = tree.next[node]) {
    const arc = tree.link[node];
    const upward = tree.upward[node] !== 0;
    if (arc === ARTIFICIAL) potential[node] = tree.estimate[node] - (upward ? 0 : penalty);
    else potential[node] = potential[tree.parent[node]] + (upward ? arcs.cost[arc] : -arcs.cost[arc]);
    largest = max(largest, abs(potential[node]));
  }
  return largest;
}

/** The most negative arc of the first block that has one, going round from where the last search stopped. */
function enteringListed(block: i32, tolerance: f64): i32 {
  const potential = tree.potential;
  const cost = arcs.cost;
  const state = arcs.state;
  const tail = arcs.tail;
  const head = arcs.head;
  let best = -1;
  let steepest = -tolerance;
  let arc = cursor;
  let seen = 0;
  while (seen < arcCount && best < 0) {
    if (arc >= arcCount) arc = 0;
    const end = min(arcCount, arc + block);
    for (seen += end - arc; arc < end; arc++) {
      const gain = f64(state[arc]) * (cost[arc] - potential[tail[arc]] + potential[head[arc]]);
      if (gain >= steepest) continue;
      steepest = gain;
      best = arc;
    }
  }
  cursor = arc;
  work += 1.2 * f64(seen);
  return best;
}

/** The least cost plus potential of the head, over a row's arcs. A NaN cost changes nothing. */
function leastInRow(costs: usize, heads: usize): f64 {
  const end = usize(8 * columns);
  let even = f64x2.splat(Infinity);
  let odd = even;
  let at: usize = 0;
  for (; at + 32 <= end; at += 32) {
    even = f64x2.pmin(even, f64x2.add(v128.load(costs + at), v128.load(heads + at)));
    odd = f64x2.pmin(odd, f64x2.add(v128.load(costs + at, 16), v128.load(heads + at, 16)));
  }
  for (; at < end; at += 8) even = f64x2.pmin(even, f64x2.splat(load<f64>(costs + at) + load<f64>(heads + at)));
  const both = f64x2.pmin(even, odd);
  return min(f64x2.extract_lane(both, 0), f64x2.extract_lane(both, 1));
}

/** The same for a dense network, whose blocks are whole rows. */
function enteringDense(block: i32, tolerance: f64): i32 {
  const rows = root - columns;
  const heads = tree.potential.at(rows);
  let best = -1;
  let bestLeast: f64 = 0;
  let steepest = -tolerance;
  let seen = 0;
  for (; seen < arcCount && (best < 0 || seen < block); seen += columns) {
    if (++cursor >= rows) cursor = 0;
    const least = leastInRow(arcs.cost.at(cursor * columns), heads);
    if (least - tree.potential[cursor] >= steepest) continue;
    steepest = least - tree.potential[cursor];
    bestLeast = least;
    best = cursor;
  }
  work += 0.25 * f64(seen + columns) + 8 * f64(seen / columns);
  if (best < 0) return -1;
  const costs = arcs.cost.at(best * columns);
  let at: usize = 0;
  const wanted = f64x2.splat(bestLeast);
  while (!v128.any_true(f64x2.eq(wanted, f64x2.add(v128.load(costs + at), v128.load(heads + at))))) at += 16;
  return best * columns + i32(at >> 3) + i32(load<f64>(costs + at) + load<f64>(heads + at) !== bestLeast);
}

/** How much more can flow along the link of a node. */
function roomAlong(node: i32): f64 {
  return columns > 0 || tree.link[node] < 0 ? Infinity : arcs.capacity[tree.link[node]] - tree.flow[node];
}

/** Pushes flow round the cycle that `arc` closes, and swaps it for the arc that blocks. */
function pivot(arc: i32): void {
  const parent = tree.parent;
  const upward = tree.upward;
  const flow = tree.flow;
  const size = tree.size;
  const listed = columns === 0;
  const tail = listed ? arcs.tail[arc] : arc / columns;
  const head = listed ? arcs.head[arc] : root - columns + (arc - tail * columns);
  const capacity = listed ? arcs.capacity[arc] : Infinity;
  const empty = !listed || arcs.state[arc] > 0;
  const from = empty ? tail : head;
  const to = empty ? head : tail;

  // Flow runs down from the apex to `from`, and up from `to`. Of equal blocks the last in that order must leave.
  let down = from;
  let up = to;
  let downRoom = capacity;
  let upRoom: f64 = Infinity;
  let downBlock = -1;
  let upBlock = -1;
  let length = 0;
  for (; down !== up; length++) {
    if (size[down] < size[up]) {
      const room = upward[down] ? flow[down] : roomAlong(down);
      downBlock = select(down, downBlock, room < downRoom);
      downRoom = select(room, downRoom, room < downRoom);
      down = parent[down];
    } else {
      const room = upward[up] ? roomAlong(up) : flow[up];
      upBlock = select(up, upBlock, room <= upRoom);
      upRoom = select(room, upRoom, room <= upRoom);
      up = parent[up];
    }
  }
  const apex = up;
  const amount = min(downRoom, upRoom);
  if (amount > 0) {
    for (let node = from; node !== apex; node = parent[node])
      flow[node] = flow[node] + (upward[node] ? -amount : amount);
    for (let node = to; node !== apex; node = parent[node]) flow[node] = flow[node] + (upward[node] ? amount : -amount);
  }
  work += 80 + 8 * f64(length);

  const blocksUp = upRoom <= downRoom;
  const leaving = blocksUp ? upBlock : downBlock;
  if (leaving < 0) {
    arcs.state[arc] = -arcs.state[arc];
    return;
  }
  if (listed) {
    if (tree.link[leaving] !== ARTIFICIAL) arcs.state[tree.link[leaving]] = flow[leaving] === 0 ? 1 : -1;
    arcs.state[arc] = 0;
  }
  const inside = blocksUp ? to : from;
  const reduced = arcs.cost[arc] - tree.potential[tail] + tree.potential[head];
  tree.detach(leaving, apex);
  tree.reroot(leaving, inside);
  tree.attach(inside, blocksUp ? from : to, apex);
  tree.link[inside] = arc;
  upward[inside] = u8(tail === inside);
  flow[inside] = empty ? amount : capacity - amount;
  // A large tree does not stay in cache.
  work += (root > 20_000 ? 3 : 1) * f64(tree.shift(inside, tail === inside ? reduced : -reduced, root + 1));
}

/** Pivots until about `allowance` work is done, or no arc is below `-tolerance`. Returns the work. */
export function pivotFor(allowance: f64, block: i32, tolerance: f64): f64 {
  work = 0;
  settled = false;
  for (; work < allowance; pivots++) {
    const arc = columns > 0 ? enteringDense(block, tolerance) : enteringListed(block, tolerance);
    settled = arc < 0;
    if (settled) break;
    pivot(arc);
  }
  return work;
}
