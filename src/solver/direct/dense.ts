/** The short way for two lists whose whole table fits in the kernel's memory. */

import type { Answer } from "../../problem/answer.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import type { Paced } from "../../problem/paced.ts";
import type { Parsed } from "../../problem/parse.ts";
import { type DensePair, type PairLists, plainListsOf } from "../../problem/plain.ts";
import type { Budget } from "../budget.ts";
import { FIGURE, pairs } from "../kernels/pairs.ts";
import { type DenseFlow, type Loaded, loadDense, pacedDense, type ShortCuts } from "../network/dense.ts";
import { earlierFlow } from "../network/earlier.ts";
import { largestCost, scaleMatrix, scoreIn } from "../network/matrix.ts";
import { STEP_WORK } from "../run.ts";
import { summandsOf } from "../terms/summands.ts";
import { isWithinReach, provedAnswer, type Solved } from "./answer.ts";

/** When every frequency is one unit, and otherwise. Beyond these a working set is quicker. */
const MAX_CELLS = { assignment: 4.2e6, transport: 3e5 };
/** A thin matrix has paths that pass through thousands of rows. */
const MAX_MEMBERS = 4200;
/** Of the width of near-zeros, the share that inexact arithmetic aims for. */
const ROOM_FOR_ROUNDING = 0.99;

function fitsTable({ rows, columns, frequencies }: PairLists, maxBytes: number): boolean {
  if (rows * columns > Math.min(MAX_CELLS.assignment, maxBytes / 24) || rows + columns > MAX_MEMBERS) return false;
  const isUnit = (own: ArrayLike<number>): boolean => Array.prototype.every.call(own, (units) => units === 1);
  return rows * columns <= MAX_CELLS.transport || !frequencies || frequencies.every(isUnit);
}

/** The terms of two short lists are solved sooner as the table that they add up to. */
export function tabledPairOf(parsed: Parsed, budget: Budget): DensePair | null {
  const { model } = parsed;
  const lists = model.terms && plainListsOf(parsed);
  if (!lists || !fitsTable(lists, model.maxBytes)) return null;
  budget.spend(10 * model.shape.cellCount);
  return { ...lists, table: summandsOf(model).tableOfTwo(lists.rows, lists.columns), isNested: false };
}

/** `maxBytes` is the memory that the solve may use, and `error` how far each score may be from the true one. */
export function* solveTable(
  pair: DensePair,
  budget: Budget,
  maxBytes: number,
  error: number = 0,
): Paced<Answer | null> {
  const cells = pair.rows * pair.columns;
  if (!fitsTable(pair, maxBytes)) return null;
  const sign = pair.sense === "min" ? 1 : -1;
  const loaded = loadDense(pair, pair.frequencies, sign, pair.start !== null);
  if (!loaded) return null;
  const places = pairs.figure(FIGURE.fractional) ? placesOf(loaded) : 0;
  const whole = places < Infinity;
  if (places > 0 && whole) scaleMatrix(loaded, 10 ** places, true);
  const fits = isWithinReach(pair, largestCost(), whole);
  const factor = whole ? sign * 10 ** places : sign;
  const width = Math.min(2 * error * Math.abs(factor), 4 * largestCost());
  const nearZero = whole ? Math.floor(width) : ROOM_FOR_ROUNDING * width;
  const earlier = pair.start && earlierFlow(pair.start, loaded, factor);
  // Hope fails where a change spared the earlier pairs; and constants from a poor start can be too large to prove anything by.
  const attempts: ShortCuts[] = [{ nearZero }];
  if (earlier) attempts.unshift({ earlier, nearZero });
  if (earlier && !loaded.frequencies) attempts.unshift({ earlier, hopeful: true, nearZero });
  for (let i = 0; fits && i < attempts.length; i++) {
    const flow = yield* pacedDense(loaded, budget, budget.work + STEP_WORK, attempts[i]);
    budget.spend(cells / 2 + 100 * (pair.rows + pair.columns));
    const answer = flow && provedAnswer(pair, solvedBy(loaded, flow, width), factor, whole, budget.work);
    if (answer) return answer;
  }
  return null;
}

function placesOf({ first, rows, columns }: Loaded): number {
  return decimalPlaces(pairs.doubles, 0, first, first + rows * columns);
}

function solvedBy(loaded: Loaded, { cells, counts }: DenseFlow, nearZero: number): Solved {
  const { kernel, doubles } = pairs;
  return {
    turned: loaded.turned,
    cells,
    counts,
    scoreAt: (row, column) => scoreIn(loaded, row, column),
    meanCost: pairs.figure(FIGURE.sum) / pairs.figure(FIGURE.mass),
    doubles,
    rowConstants: pairs.figure(FIGURE.rowConstants) / 8,
    columnConstants: pairs.figure(FIGURE.columnConstants) / 8,
    priceRows: kernel.priceRows,
    nearZero,
  };
}
