/**
 * The best pairs. A few pairs of each member are matched by blossoms, a pass over all pairs finds those that the constants
 * leave negative, and they join the few, until there are none (Derigs and Metz, 1991). With an odd number of members,
 * vertex n is nobody.
 *
 * The few always hold a whole split, at a penalty where it breaks a rule. The bound trusts nothing of the matching: an odd
 * set S holds at most (|S| - 1) / 2 pairs, so any constants from 0 up on odd sets give one, with what the pass finds.
 */
import { invariant } from "../../problem/errors.ts";
import { Sum } from "../../solver/proof/sums.ts";
import { ROUNDING } from "../../solver/proof/tolerances.ts";
import { Matcher, type Matching } from "./blossoms.ts";
import { type Cohort, keepsParties, type Team } from "./cohort.ts";
import { type Context, WorkingSet } from "./columns.ts";
import { MostNegative, rowCount, rowsOf, type Sieve } from "./pricing.ts";
import type { Steps } from "./survey.ts";

const teamOf = ({ n }: Cohort, a: number, b: number): Team =>
  Math.max(a, b) === n ? [Math.min(a, b)] : a < b ? [a, b] : [b, a];

/** False when the pairs outgrow the memory. */
export function* pairOff(context: Context): Steps<boolean> {
  const { cohort, standing, neighbours, budget } = context;
  const working = new WorkingSet(context);
  for (const [a, near] of neighbours.entries()) {
    working.add([...Array.from(near, (b) => teamOf(cohort, a, b)), ...(cohort.smaller > 0 ? [[a]] : [])]);
    yield;
  }
  while (!working.isFull) {
    const columns = working.list();
    const [ends, costs] = [columns.flatMap(({ team }) => rowsOf(cohort, team)), columns.map(({ cost }) => cost)];
    budget.spend(100 * columns.length);
    const matching = yield* new Matcher(rowCount(cohort), ends, costs, budget).solve();
    standing.offer(Array.from(matching.mates).flatMap((b, a) => (a < b ? [teamOf(cohort, a, b)] : [])));
    const negative = new MostNegative(cohort, standing);
    yield* siftPairs(context, matching, negative);
    standing.counts.rounds++;
    standing.raiseDualBound(negative.bound(boundingSetSum(matching), pricingError(cohort, matching, negative.least)));
    if (standing.isSettled || working.add(negative.teams()) === 0) return true;
  }
  return false;
}

function boundingSetSum({ totals, blossoms }: Matching): Sum {
  const sum = totals.reduce((own, total) => own.add(total), new Sum());
  for (const { from, to, constant } of blossoms) {
    invariant((to - from) % 2 === 1 && constant > 0, "a blossom is odd, and has a constant above 0");
    sum.add(-constant, to - from - 1);
  }
  return sum;
}

/** Absolute: how far rounding can have raised a reduced cost that lies between `least` and zero. */
function pricingError(cohort: Cohort, { totals, blossoms }: Matching, least: number): number {
  const largest = totals.reduce((most, total) => Math.max(most, Math.abs(total)), 0);
  return ROUNDING * (blossoms.length + 4) * (Math.abs(least) + 4 * largest - 2 * cohort.least);
}

/** A pair's reduced cost is its cost less the totals of both, plus twice the constant of each blossom that holds both. */
function* siftPairs({ cohort, budget }: Context, { totals, order, blossoms }: Matching, sieve: Sieve): Steps {
  const { n, cost, parties } = cohort;
  /** By place: twice the constants of the blossoms that end there and hold the member in hand. */
  const ending = new Float64Array(order.length);
  for (const [place, a] of order.entries()) {
    ending.fill(0, place);
    for (const { from, to, constant } of blossoms) if (from <= place && place < to) ending[to - 1] += 2 * constant;
    let [shared, below] = [0, sieve.below(a)];
    for (let later = order.length - 1; later > place; later--) {
      const b = order[later];
      shared += ending[later];
      const reduced = (a < n && b < n ? cost(a, b) : 0) - totals[a] - totals[b] + shared;
      if (reduced >= below) continue;
      const team = teamOf(cohort, a, b);
      budget.spend(100);
      if (team.some((member) => parties[member].length > 1) && !keepsParties(cohort, team)) continue;
      sieve.take(a, team, reduced);
      below = sieve.below(a);
    }
    budget.spend(200 + 2 * blossoms.length + (order.length - place) * (cohort.work + 2));
    yield;
  }
}
