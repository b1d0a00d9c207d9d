/** The last check of a whole-number optimum at the root, in integers of any size. */
import type { Run } from "../run.ts";
import { costsOf, creditsOf } from "../sources/credits.ts";
import { costOf, type Scale } from "../sources/queries.ts";
import type { Assembly } from "../state/state.ts";
import { MAX_EXACT_DECIMAL } from "./tolerances.ts";

/** Are the costs that can matter beside this assembly exactly what their scores mean, however large their total? */
export function hasExactCosts({ model, scale, profile }: Run, { scores }: Assembly): boolean {
  const credits = creditsOf(model, scale);
  const most = largestExactCost(scale) - (credits ? credits.most - credits.least : 0);
  const isExact = (cost: number): boolean => Math.abs(cost) <= most && Math.abs(cost + scale.offset) <= most;
  return scale.whole && isExact(profile.least) && scores.every((score) => isExact(costOf(scale, score)));
}

export function largestExactCost({ factor }: Scale): number {
  return Math.abs(factor) <= 1 ? Number.MAX_SAFE_INTEGER : MAX_EXACT_DECIMAL;
}

/** Does the certificate's bounding set sum, rounded up, reach the best assembly's total? */
export function provesAtRoot(run: Run): boolean {
  const { certificate, assemblies } = run.state;
  const [best] = assemblies;
  if (!best || !certificate?.grid || !hasExactCosts(run, best) || !run.grain.whole) return false;
  const { constants, held, grid } = certificate;
  const { lower, upper } = run.limits;
  const inGrid = (value: number): bigint => BigInt(value / grid);
  const costs = costsOf(run.model, run.scale, best);
  let shortfall = 0n;
  for (let g = 0; g < best.counts.length; g++) shortfall += inGrid(costs[g]) * BigInt(best.counts[g]);
  for (let row = 0; row < constants.length; row++) {
    shortfall -= inGrid(constants[row]) * BigInt((constants[row] > 0 ? lower : upper)[row]);
  }
  for (const reduced of held.reduced) shortfall -= inGrid(reduced) * BigInt(run.model.maxPerCell ?? 0);
  run.budget.spend(100 * constants.length);
  return shortfall < inGrid(1);
}
