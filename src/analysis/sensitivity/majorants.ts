/**
 * Errors can favour an assembly y over the answer x by at most its *reach*, the sum of error * |y - x| over the cells.
 * Finding the worst y means maximising that convex function, which a solver cannot do directly. A *majorant* is a
 * linear function that is never below it, and turns each such question into one more solve.
 */
import type { Paced } from "../../problem/paced.ts";
import type { Budget } from "../../solver/budget.ts";
import { isFlow } from "../cells.ts";
import { type Box, type Counts, totalOf } from "./box.ts";

const SLOTS_PER_PAUSE = 1024;

/** reach(y) <= constant + the sum of weight * y, for every assembly y. */
export interface Majorant {
  readonly weights: Float64Array;
  readonly constant: number;
  /** `exact`: equal to the reach everywhere. `tight`: zero at x. */
  readonly fit: "exact" | "tight" | "loose";
}

/** The best fit comes first. */
export function* majorantsOf(box: Box, x: Counts, errors: Float64Array, budget: Budget): Paced<Majorant[]> {
  const chord = chordMajorant(box, x, errors);
  const forest = chord.fit === "loose" && isFlow(box.model) ? yield* forestMajorant(box, x, errors, budget) : null;
  return forest ? [forest, chord] : [chord];
}

/** Each |y - x| lies under its chord from an empty cell to a full one, and is that chord when x is empty or full. */
function chordMajorant({ rooms, wholeCosts }: Box, x: Counts, errors: Float64Array): Majorant {
  const weights = errors.slice();
  let fit: Majorant["fit"] = "exact";
  for (const [slot, units] of x) {
    const slope = errors[slot] * (1 - (2 * units) / rooms[slot]);
    weights[slot] = wholeCosts ? Math.ceil(slope) : slope;
    if (units < rooms[slot] && errors[slot] > 0) fit = "loose";
  }
  return { weights, constant: totalOf(x, (slot) => errors[slot]), fit };
}

/**
 * For a flow at a vertex, the cells in use (short of `maxPerCell`) and the unused frequencies form a forest. A forest
 * edge changes only by what the other arcs carry across its cut, and those can each move only one way. So each of them
 * is charged for the errors on its path through the forest, by way of the roots when it joins two trees.
 *
 * null when x is no vertex, or the budget runs out.
 */
function* forestMajorant(box: Box, x: Counts, errors: Float64Array, budget: Budget): Paced<Majorant | null> {
  const { shape, exact, frequencies, maxPerCell, units } = box.model;
  const { members } = box;
  const hubOf = (member: number): number => shape.memberCount + (member < shape.starts[1] || units === null ? 0 : 1);
  const isLoose = (member: number): boolean => !exact[member < shape.starts[1] ? 0 : 1];
  const isEdge = (slot: number): boolean => x.has(slot) && x.get(slot) !== maxPerCell;
  const unused = frequencies.slice();
  const edges: Edge[] = [];
  for (const [slot, count] of x) {
    for (const member of box.membersAt(slot)) unused[member] -= count;
    if (isEdge(slot)) edges.push([members[2 * slot], members[2 * slot + 1], errors[slot]]);
  }
  for (const [member, left] of unused.entries()) if (left > 0) edges.push([member, hubOf(member), 0]);
  const distance = distancesIn(shape.memberCount + 2, edges, budget);
  if (!distance) return null;

  // A member that is used up can only gain slack, which is its frequency less its cells.
  const slackCharges = unused.map((left, member) =>
    left === 0 && isLoose(member) ? distance(member, hubOf(member)) : 0,
  );
  const weights = new Float64Array(errors.length);
  for (let slot = 0; slot < weights.length; slot++) {
    const [row, column] = [members[2 * slot], members[2 * slot + 1]];
    const charge = isEdge(slot) ? 0 : errors[slot] + distance(row, column);
    weights[slot] = (x.has(slot) ? -charge : charge) - slackCharges[row] - slackCharges[column];
    if (slot % SLOTS_PER_PAUSE === 0) yield budget.lap();
    if (budget.over()) return null;
  }
  return { weights, constant: -totalOf(x, (slot) => weights[slot]), fit: "tight" };
}

type Edge = [a: number, b: number, length: number];

/** The length of the path between two nodes, or of both paths to their roots. null when the edges hold a cycle. */
function distancesIn(nodes: number, edges: Edge[], budget: Budget): ((a: number, b: number) => number) | null {
  const touching = Array.from({ length: nodes }, (): Edge[] => []);
  for (const edge of edges) for (const end of [edge[0], edge[1]]) touching[end].push(edge);
  // Leaves are peeled off until a tree's middle is left as its root, which keeps the paths to it short.
  const degree = touching.map((own) => own.length);
  const parent = new Int32Array(nodes).fill(-1);
  const [length, turn] = [new Float64Array(nodes), new Int32Array(nodes).fill(nodes)];
  const leaves = [...degree.keys()].filter((node) => degree[node] === 1);
  let peeled = 0;
  for (const leaf of leaves) {
    const edge = touching[leaf].find(([a, b]) => parent[a + b - leaf] < 0);
    if (!edge) continue;
    parent[leaf] = edge[0] + edge[1] - leaf;
    [length[leaf], turn[leaf]] = [edge[2], peeled++];
    if (--degree[parent[leaf]] === 1) leaves.push(parent[leaf]);
  }
  budget.spend(300 * nodes);
  if (peeled < edges.length) return null;
  return (first, second) => {
    let [a, b, sum, steps] = [first, second, 0, 0];
    for (; a !== b && Math.min(turn[a], turn[b]) < nodes; steps++) {
      sum += length[turn[a] < turn[b] ? a : b];
      if (turn[a] < turn[b]) a = parent[a];
      else b = parent[b];
    }
    budget.spend(40 + 5 * steps);
    return sum;
  };
}
