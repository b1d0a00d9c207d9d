/**
 * Solves a dense matrix of two dimensions whole: by `matrix.ts` when every frequency is one unit, and otherwise by the network
 * simplex method. Nothing here is trusted: callers check the flow, and price the constants.
 */
import { atOnce, type Paced } from "../../problem/paced.ts";
import type { Budget } from "../budget.ts";
import { FIGURE, pairs } from "../kernels/pairs.ts";
import { type EarlierFlow, earlierTree, resumePaths } from "./earlier.ts";
import { beginMatrix, columnsOfRows, largestCost, loadMatrix, type Matrix } from "./matrix.ts";
import { minimiseCost } from "./simplex.ts";
import { isFeasible, treeOf } from "./tree.ts";

/** Per dimension. The one with the smaller total is used up, and the other limits. Null when all are 1. */
export type Frequencies = readonly [ArrayLike<number>, ArrayLike<number>] | null;

/** In the kernel's memory, until it is used for something else. Its rows are the dimension that is used up. */
export interface Loaded extends Matrix {
  readonly first: number;
  /** In the kernel's order. */
  readonly frequencies: Frequencies;
}

/** Cells ascend, and are numbered as in the table. */
export interface DenseFlow {
  readonly cells: ArrayLike<number>;
  /** Null when all are 1. */
  readonly counts: ArrayLike<number> | null;
}

export interface ShortCuts {
  readonly earlier?: EarlierFlow;
  /** An assignment looks only where the earlier pairs show a change, and so may end at one that is not the cheapest. */
  readonly hopeful?: boolean;
  /** The flow may use cells whose reduced costs are up to this, and so need not be the cheapest. */
  readonly nearZero?: number;
}

/** The budget is consulted once in this much work. */
const WORK_PER_CALL = 100_000;

const INTEGRAL = [Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array];

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

function areOnes(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 1) return false;
  return true;
}

/** The costs are the scores times `sign`. Null if the table is not as `loadMatrix` takes it. */
export function loadDense(
  { table, isNested, rows, columns }: Omit<Matrix, "turned">,
  given: Frequencies,
  sign: number,
  isResumed: boolean = false,
): Loaded | null {
  const own = given && !(areOnes(given[0]) && areOnes(given[1])) ? given : null;
  // Where both dimensions are used up, the kernel's lines are the longer ones.
  const turned = ((own && sumOf(own[0]) - sumOf(own[1])) || rows - columns) > 0;
  const frequencies = own && (turned ? ([own[1], own[0]] as const) : own);
  const first = beginMatrix({ table, isNested, rows, columns, turned });
  pairs.kernel.foretell(!isNested && INTEGRAL.some((kind) => table instanceof kind), isResumed);
  if (frequencies) {
    pairs.doubles.set(frequencies[0], pairs.figure(FIGURE.rowWeights) / 8);
    pairs.doubles.set(frequencies[1], pairs.figure(FIGURE.columnWeights) / 8);
  }
  const loaded = { table, isNested, rows, columns, turned, first, frequencies };
  return loadMatrix(loaded, first, sign) ? loaded : null;
}

/** Leaves the constants of its columns in the kernel. Null when there is no such flow, or `workStop` or a limit comes first. */
export function solveDense(
  loaded: Loaded,
  budget: Budget,
  workStop: number,
  shortCuts: ShortCuts = {},
): DenseFlow | null {
  return atOnce(pacedDense(loaded, budget, workStop, shortCuts));
}

/** The same. Where the budget's steps are short, an assignment pauses between them. */
export function* pacedDense(
  loaded: Loaded,
  budget: Budget,
  workStop: number,
  shortCuts: ShortCuts,
): Paced<DenseFlow | null> {
  budget.spend(1000 + loaded.rows * loaded.columns * (loaded.turned ? 3 : 2));
  return loaded.frequencies
    ? transport(loaded, loaded.frequencies, budget, workStop, shortCuts)
    : yield* assign(loaded, budget, workStop, shortCuts);
}

function* assign(
  loaded: Loaded,
  budget: Budget,
  workStop: number,
  { earlier, hopeful = false, nearZero = 0 }: ShortCuts,
): Paced<DenseFlow | null> {
  const { kernel } = pairs;
  const holders = kernel.beginPaths(Infinity, pairs.figure(FIGURE.fractional) === 0, nearZero);
  if (earlier) budget.spend(resumePaths(earlier, holders, hopeful));
  for (let pauseAt = budget.work + budget.step(Infinity); ; ) {
    const work = kernel.assignFor(WORK_PER_CALL);
    budget.spend(work);
    if (work < WORK_PER_CALL) break;
    if (budget.over(workStop)) return null;
    if (budget.work < pauseAt) continue;
    yield* pairs.pause(budget.lap());
    pauseAt = budget.work + budget.step(Infinity);
  }
  const columnOf = columnsOfRows(loaded, holders);
  const cells: number[] = [];
  for (let row = 0; row < columnOf.length; row++)
    if (columnOf[row] >= 0) cells.push(row * loaded.columns + columnOf[row]);
  return cells.length === Math.min(loaded.rows, loaded.columns) ? { cells, counts: null } : null;
}

/** One more row, of zero costs, fills the room that is left over. */
function transport(
  loaded: Loaded,
  [supplies, rooms]: NonNullable<Frequencies>,
  budget: Budget,
  workStop: number,
  { earlier, nearZero = 0 }: ShortCuts,
): DenseFlow | null {
  const [rows, columns] = [supplies.length, rooms.length];
  pairs.doubles.fill(0, loaded.first + rows * columns, loaded.first + (rows + 1) * columns);
  const supply = new Float64Array(rows + 1 + columns);
  supply.set(supplies);
  for (let column = 0; column < columns; column++) supply[rows + 1 + column] = -rooms[column];
  supply[rows] = -sumOf(supply);
  const tree = earlier ? earlierTree(earlier, supply) : treeOf(supply, new Float64Array(supply.length));
  const penalty = 2 * Math.min(rows + 1, columns) * (largestCost() || 1);
  // A cell of the last row that is left below zero adds to the reduced costs of its column.
  const unheeded = Math.min(largestCost(), nearZero / (supply[rows] > 0 ? 2 : 1));
  const pricing = { penalty, whole: pairs.figure(FIGURE.fractional) === 0, nearZero: unheeded };
  const arcs = { address: 8 * loaded.first, rows: rows + 1, columns };
  if (!tree || !minimiseCost(tree, arcs, pricing, budget, workStop).finished || !isFeasible(tree)) return null;

  const { link, flow, potential } = tree;
  const [{ doubles }, constants] = [pairs, pairs.figure(FIGURE.columnConstants) / 8];
  for (let column = 0; column < columns; column++)
    doubles[constants + column] = potential[rows] - potential[rows + 1 + column];
  // Each node's key is its cell and then itself, so that one sort of numbers puts both in order.
  const keys: number[] = [];
  for (let node = 0; node < supply.length; node++) {
    if (flow[node] === 0 || link[node] >= rows * columns) continue;
    const cell = loaded.turned ? (link[node] % columns) * rows + Math.floor(link[node] / columns) : link[node];
    keys.push(cell * supply.length + node);
  }
  const cells = Float64Array.from(keys).sort();
  const counts = new Array<number>(cells.length);
  for (let g = 0; g < cells.length; g++) {
    const cell = Math.floor(cells[g] / supply.length);
    counts[g] = flow[cells[g] - cell * supply.length];
    cells[g] = cell;
  }
  return { cells, counts };
}
