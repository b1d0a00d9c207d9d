/**
 * One pass over all pairs. It finds each member's cheapest partners, and from them a bound: a member of a team of k pays
 * half of each of its k - 1 pairs, which is at least half of its k - 1 cheapest.
 */
import { quote } from "../../problem/errors.ts";
import type { Budget } from "../../solver/budget.ts";
import { Sum, sumDown } from "../../solver/proof/sums.ts";
import type { Cohort } from "./cohort.ts";
import type { Standing } from "./standing.ts";

/** Work that can be put down at any `yield`, and is taken up again there. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** By member, cheapest first. Members that the survey has not reached have no entry. */
export type Neighbours = Int32Array[];

/** Partners are kept for a team's places and so many more, but no more than so many in all. */
const KEPT = { spare: 7, most: 40 };

export function* survey(cohort: Cohort, standing: Standing, neighbours: Neighbours, budget: Budget): Steps {
  const { n, size, smaller, names } = cohort;
  const wanted = size - 1 + KEPT.spare;
  const [costs, partners] = [new Float64Array(n), new Int32Array(KEPT.most + 1)];
  const bound = new Sum();
  /** By member: the cost of the last partner that a full team would add. */
  const lastCosts = new Float64Array(n);
  for (let member = 0; member < n; member++) {
    const found = cheapest(cohort, member, Math.min(wanted, KEPT.most), costs, partners);
    neighbours.push(partners.slice(0, found));
    if (wanted > KEPT.most) {
      for (let other = 0; other < n; other++) costs[other] = other === member ? Infinity : cohort.cost(member, other);
      costs.sort();
    } else costs.fill(Infinity, found, size);
    if (size > 2 ? costs[smaller > 0 ? size - 3 : size - 2] === Infinity : smaller === 0 && found === 0) {
      standing.reason = `${quote(names[member])} may share a team with too few others to fill one.`;
      return standing.raiseDualBound(Infinity);
    }
    for (let i = 0; i < size - 2; i++) bound.add(costs[i]);
    lastCosts[member] = costs[size - 2];
    budget.spend(2000 + n * (wanted > KEPT.most ? 2 * cohort.work + 50 : cohort.work + 2));
    yield;
  }
  const inFullTeams = lastCosts.sort().subarray(0, n - smaller * (size - 1));
  if (inFullTeams.includes(Infinity)) return standing.raiseDualBound(Infinity);
  for (const cost of inFullTeams) bound.add(cost);
  standing.counts.rounds++;
  standing.raiseDualBound(sumDown(bound.atLeast, -(bound.atLeast / 2)));
}

/** Writes up to `most` allowed partners and their costs, cheapest first, and says how many. */
function cheapest(
  { n, cost }: Cohort,
  member: number,
  most: number,
  costs: Float64Array,
  partners: Int32Array,
): number {
  let [found, dearest] = [0, Infinity];
  // Going round from the member itself spreads ties evenly over the others.
  for (let other = (member + 1) % n; other !== member; other = other + 1 === n ? 0 : other + 1) {
    const own = cost(member, other);
    if (own >= dearest) continue;
    let place = found < most ? found++ : most - 1;
    for (; place > 0 && costs[place - 1] > own; place--) {
      costs[place] = costs[place - 1];
      partners[place] = partners[place - 1];
    }
    costs[place] = own;
    partners[place] = other;
    if (found === most) dearest = costs[most - 1];
  }
  return found;
}
