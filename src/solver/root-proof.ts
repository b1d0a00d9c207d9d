/** The last check of a whole-number optimum at the root, in integers of any size. */
import type { Run } from "./run.ts";
import { costOf } from "./scan/queries.ts";

/** Does the certificate's bounding set sum, rounded up, reach the best assembly's total? */
export function provesAtRoot(run: Run): boolean {
  const { certificate, assemblies } = run.state;
  const [best] = assemblies;
  if (!best || !certificate?.grid) return false;
  const { constants, held, grid } = certificate;
  const { lower, upper } = run.limits;
  const inGrid = (value: number): bigint => BigInt(value / grid);
  let shortfall = 0n;
  for (let g = 0; g < best.counts.length; g++)
    shortfall += inGrid(costOf(run.scale, best.scores[g])) * BigInt(best.counts[g]);
  for (let row = 0; row < constants.length; row++) {
    shortfall -= inGrid(constants[row]) * BigInt((constants[row] > 0 ? lower : upper)[row]);
  }
  for (const reduced of held.reduced) shortfall -= inGrid(reduced) * BigInt(run.model.maxPerCell ?? 0);
  run.budget.spend(100 * constants.length);
  return shortfall < inGrid(1);
}
