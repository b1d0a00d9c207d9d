/**
 * The largest error under which the answer x surely stays optimal: the least ratio, over all other assemblies, of what
 * one costs more than x to its reach (see `majorants.ts`). The functions here give proved lower limits on it, in
 * yardsticks; the rivals that they meet give the upper limit. x must be optimal.
 */

import Fraction from "fraction.js";
import { mostUnits } from "../../problem/model.ts";
import type { Paced } from "../../problem/paced.ts";
import { largestMagnitude } from "../../solver/sources/cell-sets.ts";
import type { Allowance } from "../allowance.ts";
import { difference, type Outcome, totalOf } from "./box.ts";
import type { Majorant } from "./majorants.ts";
import type { Rivals } from "./rivals.ts";

/** Listing assemblies in order takes the general search, which is for problems of modest size. */
const MAX_RANKED_MEMBERS = 300;
const RANKING_WORK = 2e8;
export const MOST_RANKED = 200;
/** Relative: a ratio must fall by more than this to count as lower. */
const RATIO_TOLERANCE = 1e-12;

/**
 * Dinkelbach's method (1967), with a majorant that is zero at x in place of the reach. Solve with the costs moved
 * against x by the ratio of the last rival; either x is still optimal, or the optimum has a lower ratio. The ratios
 * fall strictly among finitely many vertices, so it ends, and in practice within a few solves.
 */
export function* safeErrorByRatios(rivals: Rivals, { weights }: Majorant, allowance: Allowance): Paced<number> {
  const { box, x } = rivals;
  for (let [excess, reach] = [1, 0]; excess > 0; ) {
    if (allowance.spent()) return 0;
    const [p, q] = lowestTerms(excess, reach);
    const { assemblies, proved } = yield* box.solve((slot) => q * box.costs[slot] - p * weights[slot], { share: 0.25 });
    const [y = x] = assemblies;
    rivals.meet(y);
    const next = [rivals.excess(y), difference(x, y, (slot, change) => change * weights[slot])];
    const isLower = next[1] > 0 && next[0] * reach < excess * next[1] * (1 - RATIO_TOLERANCE);
    if (!isLower) return proved ? excess / reach : 0;
    [excess, reach] = next;
  }
  return 0;
}

/** Whole numbers keep the solve exact. Where they would be too large to, the ratio itself serves. */
function lowestTerms(excess: number, reach: number): [number, number] {
  if (reach === 0) return [1, 0];
  if (!Number.isSafeInteger(excess) || !Number.isSafeInteger(reach)) return [excess / reach, 1];
  const { n, d } = new Fraction(BigInt(excess), BigInt(reach));
  return [Number(n), Number(d)];
}

/** From the best assemblies in order: any that is not listed costs at least their floor, and has only so much reach. */
export function* safeErrorByRanking(rivals: Rivals, allowance: Allowance): Paced<number> {
  const { box, x, yardstick } = rivals;
  const ranking = yield* rank(rivals, (slot) => box.costs[slot], MOST_RANKED, allowance);
  if (!ranking) return 0;
  const mostReach = totalOf(x, (slot) => yardstick[slot]) + mostUnits(box.model) * largestMagnitude(yardstick);
  const unlisted = Math.max(0, ranking.floor - rivals.cost - rivals.tolerance) / mostReach;
  return Math.min(rivals.closest?.ratio ?? Infinity, mostReach > 0 ? unlisted : Infinity);
}

/** The best assemblies under some costs, all of which are met as rivals. null when they cannot be listed. */
export function* rank(
  rivals: Rivals,
  costAt: (slot: number) => number,
  solutions: number,
  allowance: Allowance,
): Paced<Outcome | null> {
  const { box } = rivals;
  if (!box.wholeUnits || box.model.shape.memberCount > MAX_RANKED_MEMBERS || allowance.spent()) return null;
  const ranking = yield* box.solve(costAt, { solutions, share: 0.3, maxWork: RANKING_WORK });
  for (const y of ranking.assemblies) rivals.meet(y);
  allowance.budget.spend(300 * ranking.assemblies.length * rivals.x.size);
  return ranking;
}
