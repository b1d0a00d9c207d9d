/**
 * The short way for two lists whose table fits in the kernel's memory: no survey, no working set and no state. It only
 * ever gives a proved optimum. Whatever else it meets (no assembly, a limit, digits that do not suffice) it leaves to the
 * state machine.
 *
 * The proof trusts nothing of the solve but the columns' constants. Each row is priced afresh against them, the counts are
 * checked against the frequencies, and the gate compares the two sums.
 */
import type { Answer, Group, LeftOver, Stats } from "../problem/answer.ts";
import { decimalPlaces } from "../problem/numbers.ts";
import type { PlainPair } from "../problem/plain.ts";
import { teamsWarning } from "../problem/teams-hint.ts";
import type { Budget } from "./budget.ts";
import { FIGURE, pairs } from "./kernels/pairs.ts";
import { type DenseFlow, type Loaded, loadDense, solveDense } from "./network/dense.ts";
import { type EarlierFlow, earlierFlow } from "./network/earlier.ts";
import { largestCost, scaleMatrix, scoreIn } from "./network/matrix.ts";
import { judge, rounded } from "./proof/gate.ts";
import { Sum } from "./proof/sums.ts";
import { MAX_EXACT_DECIMAL, ROUNDING } from "./proof/tolerances.ts";
import { STEP_WORK } from "./run.ts";

/** When every frequency is one unit, and otherwise. Beyond these a working set is quicker. */
const MAX_CELLS = { assignment: 4.2e6, transport: 3e5 };
/** A thin matrix has paths that pass through thousands of rows. */
const MAX_MEMBERS = 4200;
/** Inexact costs outside these could overflow or vanish in a sum. */
const COST_RANGE = { least: 1e-200, most: 1e200 };

/** `maxBytes` is the memory that the solve may use. */
export function solveDirectly(pair: PlainPair, budget: Budget, maxBytes: number): Answer | null {
  const cells = pair.rows * pair.columns;
  if (cells > Math.min(MAX_CELLS.assignment, maxBytes / 24) || pair.rows + pair.columns > MAX_MEMBERS) return null;
  const isUnit = pair.frequencies?.every((own) => Array.prototype.every.call(own, (units) => units === 1)) ?? true;
  if (cells > MAX_CELLS.transport && !isUnit) return null;
  const sign = pair.sense === "min" ? 1 : -1;
  const loaded = loadDense(pair, pair.frequencies, sign);
  if (!loaded) return null;
  const places = pairs.figure(FIGURE.fractional) ? placesOf(loaded) : 0;
  const whole = places < Infinity;
  if (places > 0 && whole) scaleMatrix(loaded, 10 ** places, true);
  const largest = largestCost();
  const fits = whole
    ? largest * (pair.rows + pair.columns) * 8 < MAX_EXACT_DECIMAL
    : largest > COST_RANGE.least && largest < COST_RANGE.most;
  const factor = whole ? sign * 10 ** places : sign;
  const solveFrom = (earlier: EarlierFlow | null): Answer | null => {
    const flow = fits ? solveDense(loaded, budget, budget.work + STEP_WORK, earlier) : null;
    budget.spend(cells / 2 + 100 * (pair.rows + pair.columns));
    return flow && provedAnswer(pair, loaded, flow, factor, whole, budget.work);
  };
  const earlier = pair.start && earlierFlow(pair.start, loaded, factor);
  // Constants from a poor start can be too large to prove anything by.
  return (earlier && solveFrom(earlier)) ?? solveFrom(null);
}

function placesOf({ first, rows, columns }: Loaded): number {
  return decimalPlaces(pairs.doubles, 0, first, first + rows * columns);
}

/** The constants by member of one of the kernel's dimensions, in costs, added to `bound`. */
function readConstants(
  figure: number,
  count: number,
  weights: ArrayLike<number> | undefined,
  bound: Sum,
  factor: number,
): number[] {
  const [{ doubles }, first] = [pairs, pairs.figure(figure) / 8];
  const constants: number[] = [];
  for (let i = 0; i < count; i++) {
    bound.add(doubles[first + i], weights ? weights[i] : 1);
    constants.push(doubles[first + i] / factor + 0);
  }
  return constants;
}

/** A cost is its score times `factor`. */
function provedAnswer(
  pair: PlainPair,
  loaded: Loaded,
  flow: DenseFlow,
  factor: number,
  whole: boolean,
  work: number,
): Answer | null {
  const { turned, frequencies } = loaded;
  const { rows, columns, memberNames } = pair;
  const [rowNames, columnNames] = memberNames;
  const left = new Array<number>(rows + columns);
  for (let i = 0; i < rows; i++) left[i] = pair.frequencies ? pair.frequencies[0][i] : 1;
  for (let j = 0; j < columns; j++) left[rows + j] = pair.frequencies ? pair.frequencies[1][j] : 1;
  const groups: Group[] = [];
  const total = new Sum();
  let units = 0;
  for (let g = 0; g < flow.cells.length; g++) {
    const i = Math.floor(flow.cells[g] / columns);
    const j = (flow.cells[g] - i * columns) | 0;
    const [score, count] = [scoreIn(loaded, i, j), flow.counts ? flow.counts[g] : 1];
    total.add(whole ? Math.round(score * factor) : score * factor, count);
    left[i] -= count;
    left[rows + j] -= count;
    units += count;
    groups.push({
      at: [i, j],
      members: [rowNames ? rowNames[i] : `${i}`, columnNames ? columnNames[j] : `${j}`],
      count,
      score,
    });
  }
  const unassigned: LeftOver[] = [];
  for (let member = 0; member < left.length; member++) {
    if (left[member] === 0) continue;
    const [dimension, index] = member < rows ? [0, member] : [1, member - rows];
    if (left[member] < 0 || dimension === Number(turned)) return null;
    unassigned.push({
      dimension,
      member: index,
      name: memberNames[dimension]?.[index] ?? `${index}`,
      count: left[member],
    });
  }

  const [used, limiting] = turned ? [columns, rows] : [rows, columns];
  const [{ doubles }, first] = [pairs, pairs.figure(FIGURE.columnConstants) / 8];
  for (let at = first; unassigned.length > 0 && at < first + limiting; at++) doubles[at] = Math.min(0, doubles[at]);
  pairs.kernel.priceRows();
  const bound = new Sum();
  const own = readConstants(FIGURE.rowConstants, used, frequencies?.[0], bound, factor);
  const other = readConstants(FIGURE.columnConstants, limiting, frequencies?.[1], bound, factor);
  // A row's constant is a difference that was rounded, unless all is whole and small.
  const isExact = whole && bound.magnitude < MAX_EXACT_DECIMAL;
  const grain = { whole, exactUpTo: MAX_EXACT_DECIMAL, leastMagnitude: 0 };
  const dualBound = rounded(grain, isExact ? bound.atLeast : bound.atLeast - 2 * ROUNDING * bound.magnitude);
  const verdict = judge(grain, {
    best: { cost: total.nearest, magnitude: total.magnitude },
    dualBound,
    provedExactly: false,
  });
  if (verdict.status !== "optimal" || (whole && verdict.proof !== "exact")) return null;

  const stats: Stats = { work, rounds: 2, pivots: 0, nodes: 0, roundsToReduce: 2, proof: verdict.proof };
  if (verdict.proof === "tolerance") stats.tolerance = verdict.tolerance;
  const hint = rowNames && teamsWarning(pair, { groups });
  const score = total.nearest / factor + 0;
  return {
    status: "optimal",
    total: score,
    bound: score,
    gap: 0,
    efficiency: 1,
    mean: ((pairs.figure(FIGURE.sum) / pairs.figure(FIGURE.mass)) * units) / factor + 0,
    groups,
    constants: turned ? [other, own] : [own, other],
    unassigned,
    warnings: hint ? [...pair.warnings, hint] : [...pair.warnings],
    stats,
  };
}
