/**
 * Two dimensions over a small dense matrix. With all of it in cache, SIMD over whole rows beats any working set.
 *
 * Assignment goes by shortest augmenting paths (Jonker and Volgenant, 1987). Each row in turn takes the path to the nearest
 * vacant column, nearness being the sum of reduced costs, and the constants move so that the path consists of zeros. No
 * reduced cost is ever negative and a vacant column keeps its first constant, so the assignment is cheapest throughout.
 * Other frequencies go to the network simplex method.
 *
 * Nothing here is trusted: callers offer the flow as an assembly, and price the constants, like any others.
 */
import type { ScoreArray } from "../../problem/scores.ts";
import type { Budget } from "../budget.ts";
import { pivotKernel as kernel } from "../kernels/kernels.ts";
import type { Scale } from "../sources/queries.ts";
import { type DenseArcs, minimiseCost } from "./simplex.ts";
import { isFeasible, treeOf } from "./tree.ts";

export interface DenseProblem {
  /** By row, then column; NaN forbids. */
  readonly scores: ScoreArray;
  readonly scale: Scale;
  /** No cost is larger in magnitude. */
  readonly largest: number;
  /** Per dimension. The one with the smaller total is used up, and the other limits. */
  readonly frequencies: readonly [Float64Array, Float64Array];
}

export interface DenseFlow {
  readonly cells: Float64Array;
  readonly counts: Float64Array;
  /** The rows', then the columns'. */
  readonly constants: Float64Array;
}

interface Task extends DenseArcs {
  readonly budget: Budget;
  readonly workStop: number;
}

export function isAssignment(frequencies: DenseProblem["frequencies"]): boolean {
  return frequencies.every((own) => own.every((units) => units === 1));
}

type CostType = Float32ArrayConstructor | Float64ArrayConstructor;

/** Whole costs up to this leave single precision room for the sums along a path. */
const LARGEST_SINGLE = 2 ** 20;

export function costType({ scale, largest, frequencies }: Omit<DenseProblem, "scores">): CostType {
  const small = scale.whole && scale.offset === 0 && largest <= LARGEST_SINGLE;
  return small && isAssignment(frequencies) ? Float32Array : Float64Array;
}

/** Null when no such flow exists, or `workStop` or a limit comes first. */
export function solveDense(problem: DenseProblem, budget: Budget, workStop: number): DenseFlow | null {
  const { scores, scale, frequencies } = problem;
  const [rowTotal, columnTotal] = frequencies.map((own) => own.reduce((a, b) => a + b, 0));
  // The kernel's rows are used up; where both dimensions are, its lines are the longer ones.
  const turned = rowTotal === columnTotal ? frequencies[0].length > frequencies[1].length : rowTotal > columnTotal;
  const [supplies, rooms] = turned ? frequencies.toReversed() : frequencies;
  const [rows, columns] = [supplies.length, rooms.length];
  kernel.clearTables();
  const Type = costType(problem);
  const address = kernel.reserve(Type.BYTES_PER_ELEMENT * (rows + 1) * columns);
  const costs = new Type(kernel.memory.buffer, address, (rows + 1) * columns);
  if (turned) transpose(scores, rows, costs);
  else costs.set(scores);
  if (scale.factor !== 1 || scale.offset !== 0) {
    kernel.scaleCosts(address, scores.length, Type === Float32Array, scale.factor, scale.offset, scale.whole);
  }
  costs.fill(0, scores.length);
  budget.spend(3000 + scores.length * (turned ? 2 : 1));

  const task = { address, rows, columns, budget, workStop };
  const flow = isAssignment(frequencies) ? assign(task, Type) : transport(task, problem, supplies, rooms);
  if (!flow || !turned) return flow;
  return {
    cells: flow.cells.map((cell) => (cell % columns) * rows + Math.floor(cell / columns)),
    counts: flow.counts,
    constants: flow.constants.map((_, member) => flow.constants[(member + rows) % (rows + columns)]),
  };
}

function transpose(scores: ScoreArray, columns: number, target: ScoreArray): void {
  for (let column = 0, at = 0; column < columns; column++) {
    for (let cell = column; cell < scores.length; cell += columns) target[at++] = scores[cell];
  }
}

function assign({ address, rows, columns, budget, workStop }: Task, Type: CostType): DenseFlow | null {
  const [constantsAt, holdersAt] = [kernel.reserve(8 * (rows + columns)), kernel.reserve(4 * columns)];
  kernel.beginPaths(rows, columns, Type === Float32Array, address, constantsAt, holdersAt);
  for (let row = 0; row < rows; row++) {
    const scanned = kernel.assignRow(row);
    budget.spend((scanned + 1) * (40 + 0.06 * Type.BYTES_PER_ELEMENT * columns));
    if (scanned === 0 || budget.over(workStop)) return null;
  }
  const holders = new Int32Array(kernel.memory.buffer, holdersAt, columns);
  const cells = new Float64Array(rows);
  for (let column = 0; column < columns; column++) {
    if (holders[column] >= 0) cells[holders[column]] = holders[column] * columns + column;
  }
  const constants = new Float64Array(new Type(kernel.memory.buffer, constantsAt, rows + columns));
  return { cells, counts: new Float64Array(rows).fill(1), constants };
}

/** One more row, of zero costs, fills the room that is left over. */
function transport(
  task: Task,
  { scale, largest }: DenseProblem,
  supplies: Float64Array,
  rooms: Float64Array,
): DenseFlow | null {
  const { rows, columns } = task;
  const supply = new Float64Array(rows + 1 + columns);
  supply.set(supplies);
  for (let column = 0; column < columns; column++) supply[rows + 1 + column] = -rooms[column];
  supply[rows] = -supply.reduce((a, b) => a + b, 0);
  const tree = treeOf(supply, new Float64Array(supply.length));
  const pricing = { penalty: 2 * Math.min(rows + 1, columns) * largest, whole: scale.whole };
  const arcs = { address: task.address, rows: rows + 1, columns };
  if (!tree || !minimiseCost(tree, arcs, pricing, task.budget, task.workStop).finished || !isFeasible(tree))
    return null;

  const { link, flow, potential } = tree;
  const [cells, counts] = [new Float64Array(supply.length), new Float64Array(supply.length)];
  let count = 0;
  for (let node = 0; node < supply.length; node++) {
    if (flow[node] === 0 || link[node] >= rows * columns) continue;
    cells[count] = link[node];
    counts[count++] = flow[node];
  }
  const constants = new Float64Array(rows + columns);
  for (let row = 0; row < rows; row++) constants[row] = potential[row] - potential[rows];
  for (let column = 0; column < columns; column++)
    constants[rows + column] = potential[rows] - potential[rows + 1 + column];
  return { cells: cells.subarray(0, count), counts: counts.subarray(0, count), constants };
}
