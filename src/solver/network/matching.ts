/**
 * Assignment over listed cells, in a kernel of its own. Shortest augmenting paths finish every solve, and where cells are
 * local they are all that it takes. Where they grow long, an auction with epsilon-scaling (Bertsekas, 1988) brings the
 * columns' constants near their final values, and the paths start again from those. Nothing here is trusted.
 */
import type { Paced } from "../../problem/paced.ts";
import type { Start } from "../../problem/start.ts";
import type { Budget } from "../budget.ts";
import { doublesOf, figureOf, type MatchingKernel, wholesOf } from "../kernels/matching.ts";
import { NETWORK_TOLERANCE } from "../proof/tolerances.ts";

/** In passes over the cells: how often the paths' pace is read, and how long the rest may look to take. */
const PATHS = { reading: 1, foreseen: 4, most: 60 };
/** In typical gaps: the first epsilon, the last times the root of the rows, and the most that one bid moves a constant. */
const EPSILON = { first: 0.1, last: 0.01, most: 8 };
const SCALING = 6;
/** A phase ends when one row in so many is still bidding, or after so many passes' work. */
const PHASE = { stragglers: 1000, passes: 100 };
/** The budget is consulted once in this much work. */
const WORK_PER_CALL = 200_000;

export interface Matching {
  readonly kernel: MatchingKernel;
  /** No more rows than columns. */
  readonly rows: number;
  readonly columns: number;
  readonly whole: boolean;
}

const passWork = (kernel: MatchingKernel, rows: number): number => figureOf(kernel, "count") + 8 * rows;

/** True once every row holds a column. False when one cannot, at a limit, or where this method would be slow. */
export function* match(matching: Matching, budget: Budget): Paced<boolean> {
  const { kernel, rows } = matching;
  budget.spend(3 * passWork(kernel, rows));
  if (!kernel.reduceColumns()) return false;
  kernel.beginPaths();
  return yield* matchOn(matching, budget);
}

/** The same for paths that have been begun or resumed. */
export function* matchOn(matching: Matching, budget: Budget): Paced<boolean> {
  const { kernel, rows, columns } = matching;
  const pass = passWork(kernel, rows);
  yield* followPaths(kernel, pass, budget, true);
  // Constants that start apart hold only if every column is filled.
  if (kernel.rowsLeft.value > 0 && rows === columns && !budget.over()) {
    yield* bid(matching, pass, budget);
    kernel.beginPaths();
    yield* followPaths(kernel, pass, budget, false);
  }
  return kernel.rowsLeft.value === 0;
}

/**
 * The same for equal lists, from an earlier answer: only the rows whose pairs are no longer zeros look for a path. False also
 * when that has taken about the work of a fresh solve. A cost is its score times `factor`.
 */
export function* rematch(
  { kernel, rows, whole }: Matching,
  start: Start,
  factor: number,
  budget: Budget,
): Paced<boolean> {
  const pass = passWork(kernel, rows);
  if (!start.constants || !kernel.reduceColumns()) return false;
  const given = start.constants.subarray(rows);
  let highest = -Infinity;
  for (let column = 0; column < rows; column++) highest = Math.max(highest, given[column] * factor);
  // No two constants need be further apart than the longest path.
  const lowest = -2 * rows * figureOf(kernel, "largest") * Math.abs(factor);
  const [constants, held] = [doublesOf(kernel, "columnConstants", rows), wholesOf(kernel, "held", rows).fill(-1)];
  let inPlay = 0;
  for (let column = 0; column < rows; column++) {
    const cost = Math.max(lowest, given[column] * factor - highest) || 0;
    constants[column] = whole ? Math.round(cost) : cost;
    inPlay = Math.max(inPlay, Math.min(-lowest, Math.abs(start.constants[column] * factor)) - cost);
  }
  for (let i = 0; i < start.tuples.length; i += 2)
    if (start.tuples[i] >= 0) held[start.tuples[i]] = start.tuples[i + 1];
  kernel.resumePaths(whole ? 0 : NETWORK_TOLERANCE * inPlay);
  budget.spend(5 * pass);
  for (const stop = budget.work + PATHS.most * pass; kernel.rowsLeft.value > 0 && !budget.over(stop); ) {
    const work = kernel.assignFor(WORK_PER_CALL);
    budget.spend(work);
    yield work;
  }
  return kernel.rowsLeft.value === 0;
}

function* followPaths(kernel: MatchingKernel, pass: number, budget: Budget, mayGiveUp: boolean): Paced {
  const began = budget.work;
  budget.spend(2 * pass);
  for (let last = { work: budget.work, left: kernel.rowsLeft.value }; kernel.rowsLeft.value > 0 && !budget.over(); ) {
    const work = kernel.assignFor(Math.min(WORK_PER_CALL, Math.max(20_000, pass / 2)));
    budget.spend(work);
    yield work;
    if (!mayGiveUp || budget.work - last.work < PATHS.reading * pass) continue;
    const left = kernel.rowsLeft.value;
    const foreseen = ((budget.work - last.work) / (last.left - left)) * left;
    if (foreseen > PATHS.foreseen * pass || budget.work - began > PATHS.most * pass) return;
    last = { work: budget.work, left };
  }
}

function* bid({ kernel, rows, whole }: Matching, pass: number, budget: Budget): Paced {
  const gap = kernel.typicalGap();
  const finest = Math.max((EPSILON.last * gap) / Math.sqrt(rows), whole ? 0.5 : 0);
  const inGrain = (cost: number): number => (whole ? Math.round(cost) : cost);
  for (let epsilon = EPSILON.first * gap; epsilon > finest; epsilon /= SCALING) {
    kernel.beginPhase(inGrain(epsilon), inGrain(EPSILON.most * gap));
    for (let work = Infinity, stop = budget.work + PHASE.passes * pass; work >= WORK_PER_CALL && !budget.over(stop); ) {
      work = kernel.bidFor(WORK_PER_CALL, rows / PHASE.stragglers);
      budget.spend(work);
      yield work;
    }
  }
}
