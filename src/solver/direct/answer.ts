/**
 * The end of a short way. Two plain lists need no survey, working set or state, and a short way only ever gives a proved
 * optimum. Whatever else it meets (no assembly, a limit, digits that do not suffice) it leaves to the state machine.
 *
 * The proof trusts nothing of the solve but the columns' constants. Each row is priced afresh against them, the counts are
 * checked against the frequencies, and the gate compares the two sums.
 *
 * Where scores are fallible, it may instead give a *possible* optimum, whose groups are all within twice the error of zero.
 * Lower each of those by the error or less, and raise every other cell by the error: the groups then tie for the least.
 */
import type { Answer, Group, LeftOver, Stats } from "../../problem/answer.ts";
import type { PairLists } from "../../problem/plain.ts";
import { teamsWarning } from "../../problem/teams-hint.ts";
import type { DenseFlow } from "../network/dense.ts";
import { gapBetween, judge, rounded } from "../proof/gate.ts";
import { Sum } from "../proof/sums.ts";
import { MAX_EXACT_DECIMAL, ROUNDING } from "../proof/tolerances.ts";

/** What a kernel has found. Its rows are the dimension that is used up. */
export interface Solved extends DenseFlow {
  /** That is the second dimension. */
  readonly turned: boolean;
  scoreAt(first: number, second: number): number;
  readonly meanCost: number;
  /** The kernel's memory, and where the constants begin in it. */
  readonly doubles: Float64Array;
  readonly rowConstants: number;
  readonly columnConstants: number;
  priceRows(): void;
  /** Errors in the scores could make a reduced cost up to this a zero. */
  readonly nearZero?: number;
}

/** Inexact costs outside these could overflow or vanish in a sum. */
const COST_RANGE = { least: 1e-200, most: 1e200 };

/** Will doubles do for the sums along a path, when no cost is greater in magnitude than `largest`? */
export function isWithinReach({ rows, columns }: PairLists, largest: number, whole: boolean): boolean {
  if (whole) return largest * (rows + columns) * 8 < MAX_EXACT_DECIMAL;
  return largest > COST_RANGE.least && largest < COST_RANGE.most;
}

/** The constants by member of one of the kernel's dimensions, in costs, added to `bound`. */
function readConstants(
  doubles: Float64Array,
  first: number,
  count: number,
  weights: ArrayLike<number> | undefined,
  bound: Sum,
  factor: number,
): number[] {
  const constants: number[] = [];
  for (let i = 0; i < count; i++) {
    bound.add(doubles[first + i], weights ? weights[i] : 1);
    constants.push(doubles[first + i] / factor + 0);
  }
  return constants;
}

/** Under the constants in the kernel. */
function areNearZeros(groups: readonly Group[], solved: Solved, factor: number, whole: boolean): boolean {
  const { doubles, rowConstants, columnConstants, turned, nearZero = 0 } = solved;
  const isNear = ({ at, score }: Group): boolean => {
    const cost = whole ? Math.round(score * factor) : score * factor;
    const [own, other] = [doubles[rowConstants + at[Number(turned)]], doubles[columnConstants + at[Number(!turned)]]];
    const noise = whole ? 0 : 4 * ROUNDING * (Math.abs(cost) + Math.abs(own) + Math.abs(other));
    return cost - other - own + noise <= nearZero;
  };
  return nearZero > 0 && groups.every(isNear);
}

/** A cost is its score times `factor`. */
export function provedAnswer(
  pair: PairLists,
  solved: Solved,
  factor: number,
  whole: boolean,
  work: number,
): Answer | null {
  const { turned, cells, counts, doubles, columnConstants: first } = solved;
  const { rows, columns, memberNames } = pair;
  const [rowNames, columnNames] = memberNames;
  const left = new Array<number>(rows + columns);
  for (let i = 0; i < rows; i++) left[i] = pair.frequencies ? pair.frequencies[0][i] : 1;
  for (let j = 0; j < columns; j++) left[rows + j] = pair.frequencies ? pair.frequencies[1][j] : 1;
  const groups: Group[] = [];
  const total = new Sum();
  let units = 0;
  for (let g = 0; g < cells.length; g++) {
    const i = Math.floor(cells[g] / columns);
    const j = (cells[g] - i * columns) | 0;
    const [score, count] = [solved.scoreAt(i, j), counts ? counts[g] : 1];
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
  for (let at = first; unassigned.length > 0 && at < first + limiting; at++) doubles[at] = Math.min(0, doubles[at]);
  for (const { member } of unassigned) doubles[first + member] = 0;
  solved.priceRows();
  const bound = new Sum();
  const own = readConstants(doubles, solved.rowConstants, used, pair.frequencies?.[Number(turned)], bound, factor);
  const other = readConstants(doubles, first, limiting, pair.frequencies?.[Number(!turned)], bound, factor);
  // A row's constant is a difference that was rounded, unless all is whole and small.
  const isExact = whole && bound.magnitude < MAX_EXACT_DECIMAL;
  const grain = { whole, exactUpTo: MAX_EXACT_DECIMAL, leastMagnitude: 0 };
  const dualBound = rounded(grain, isExact ? bound.atLeast : bound.atLeast - 2 * ROUNDING * bound.magnitude);
  const verdict = judge(grain, {
    best: { cost: total.nearest, magnitude: total.magnitude },
    dualBound,
    provedExactly: false,
  });
  const stats: Stats = { work, rounds: 2, pivots: 0, nodes: 0 };
  if (verdict.status === "optimal") {
    if (whole && verdict.proof !== "exact") return null;
    stats.roundsToReduce = 2;
    stats.proof = verdict.proof;
    if (verdict.proof === "tolerance") stats.tolerance = verdict.tolerance;
  } else if (isExact !== whole || !areNearZeros(groups, solved, factor, whole)) return null;

  const hint = rowNames && teamsWarning(pair, { groups });
  const score = total.nearest / factor + 0;
  const proved = verdict.status === "feasible" ? verdict.bound / factor + 0 : score;
  const mean = (solved.meanCost * units) / factor + 0;
  return {
    status: verdict.status,
    total: score,
    bound: proved,
    gap: gapBetween(score, proved),
    efficiency: proved === score ? 1 : Math.min(1, Math.max(0, (mean - score) / (mean - proved) || 0)),
    mean,
    groups,
    constants: turned ? [other, own] : [own, other],
    unassigned,
    warnings: hint ? [...pair.warnings, hint] : [...pair.warnings],
    stats,
  };
}
