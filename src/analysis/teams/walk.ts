/** Finds the teams whose reduced cost is under a threshold, without visiting the others. */
import type { Budget } from "../../solver/budget.ts";
import { ROUNDING } from "../../solver/proof/tolerances.ts";
import { largestMagnitude } from "../../solver/sources/cell-sets.ts";
import { type Cohort, keepsParties, type Team } from "./cohort.ts";
import type { Sieve } from "./pricing.ts";
import type { Neighbours, Steps } from "./survey.ts";

const WORK_PER_YIELD = 50_000;

/**
 * Absolute: how far rounding can have raised a reduced cost, or a lower bound on one, that is near `threshold`. The
 * positive costs in such a sum come to no more than the threshold, the constants and the negative costs together.
 */
export function pricingError({ size, least }: Cohort, constants: Float64Array, threshold: number): number {
  const magnitude = Math.abs(threshold) + 2 * size * largestMagnitude(constants) - size * size * least;
  return ROUNDING * (size * size + 4) * magnitude;
}

/**
 * Builds teams a member at a time, in ascending order. Each *candidate* for the next place has a *gain*: its costs with
 * the members so far, less its constant. With m places left, a candidate also pays half of its pairs with the m - 1
 * others, so at least half of its m - 1 cheapest; the m least of those sums bound the rest of the team. A candidate that
 * cannot beat the threshold even with the best of the others is dropped from the whole subtree.
 */
export class Walk {
  private readonly cohort: Cohort;
  private readonly budget: Budget;
  /** By m and member: half of the m cheapest costs, or less. */
  private readonly halves: Float64Array[];
  /** By the number of members so far. */
  private readonly levels: { members: Int32Array; gains: Float64Array; count: number; next: number; sum: number }[];
  private readonly smallest: Float64Array;

  constructor(cohort: Cohort, neighbours: Neighbours, budget: Budget) {
    const { n, size, cost } = cohort;
    this.cohort = cohort;
    this.budget = budget;
    this.halves = [new Float64Array(n)];
    for (let m = 1; m < size; m++) {
      const next = (near: Int32Array, member: number): number =>
        near.length === 0 ? Infinity : cost(member, near[Math.min(m, near.length) - 1]);
      this.halves.push(this.halves[m - 1].map((half, member) => half + next(neighbours[member], member) / 2));
    }
    this.levels = this.halves.map(() => ({
      members: new Int32Array(n),
      gains: new Float64Array(n),
      count: 0,
      next: 0,
      sum: 0,
    }));
    this.smallest = new Float64Array(size);
    budget.spend(20 * n * size);
  }

  *sift(constants: Float64Array, sieve: Sieve): Steps {
    const { n, size, smaller } = this.cohort;
    const [top] = this.levels;
    for (let member = 0; member < n; member++) [top.members[member], top.gains[member]] = [member, -constants[member]];
    top.count = n;
    for (let first = 0; first < n; first++) {
      for (const length of smaller > 0 ? [size, size - 1] : [size]) {
        top.sum = length < size ? -constants[n] : 0;
        top.next = first;
        yield* this.teamsFrom(first, length, sieve);
      }
    }
  }

  private *teamsFrom(first: number, length: number, sieve: Sieve): Steps {
    const { levels, budget, cohort } = this;
    const team: number[] = [];
    let [below, pause] = [sieve.below(first), budget.work + WORK_PER_YIELD];
    for (let depth = 0; depth > 0 || levels[0].next === first; ) {
      const level = levels[depth];
      if (level.next + length - depth > level.count) {
        if (depth-- === 0) break;
        continue;
      }
      const place = level.next++;
      const [member, sum] = [level.members[place], level.sum + level.gains[place]];
      team.length = depth;
      team.push(member);
      if (!this.keepsOrder(team)) continue;
      if (depth + 1 < length) {
        if (this.narrow(depth, place, length - depth - 1, below - sum)) levels[++depth].sum = sum;
      } else if (sum < below && keepsParties(cohort, team)) {
        sieve.take(first, [...team], sum);
        below = sieve.below(first);
        budget.spend(150 + 20 * length);
      }
      if (budget.work < pause) continue;
      yield;
      pause = budget.work + WORK_PER_YIELD;
    }
    yield;
  }

  /** Has no one been passed over who must be with a member so far? */
  private keepsOrder(team: Team): boolean {
    const last = team[team.length - 1];
    this.budget.spend(10 + 3 * team.length);
    for (const member of team) {
      const party = this.cohort.parties[member];
      if (party.length === 1 || (party[0] !== member && team.includes(party[0]))) continue;
      this.budget.spend(party.length * team.length);
      if (party.some((other) => other < last && !team.includes(other))) return false;
    }
    return true;
  }

  /** Fills the next level, once the candidate at `place` has joined. False if `left` more cannot stay under `room`. */
  private narrow(depth: number, place: number, left: number, room: number): boolean {
    const { smallest, cohort } = this;
    const [{ members, gains, count }, next, halves] = [
      this.levels[depth],
      this.levels[depth + 1],
      this.halves[left - 1],
    ];
    const member = members[place];
    smallest.fill(Infinity, 0, left);
    for (let c = place + 1; c < count; c++) {
      next.gains[c] = gains[c] + cohort.cost(member, members[c]);
      const least = next.gains[c] + halves[members[c]];
      if (least >= smallest[left - 1]) continue;
      let i = left - 1;
      for (; i > 0 && smallest[i - 1] > least; i--) smallest[i] = smallest[i - 1];
      smallest[i] = least;
    }
    this.budget.spend(30 + (count - place) * (cohort.work + 3));
    let others = 0;
    for (let i = 0; i < left - 1; i++) others += smallest[i];
    if (!(others + smallest[left - 1] < room)) return false;
    next.count = next.next = 0;
    for (let c = place + 1; c < count; c++) {
      if (!(others + (next.gains[c] + halves[members[c]]) < room)) continue;
      next.members[next.count] = members[c];
      next.gains[next.count++] = next.gains[c];
    }
    return true;
  }
}

/** Quickly, teams that are likely to be negative: from each member, again and again the candidate of least gain. */
export function* greedyTeams(cohort: Cohort, constants: Float64Array, below: number, budget: Budget): Steps<Team[]> {
  const { n, size, smaller, cost } = cohort;
  const gains = new Float64Array(n);
  const found: Team[] = [];
  for (let seed = 0; seed < n; seed++) {
    const team: number[] = [];
    for (let member = 0; member < n; member++) gains[member] = -constants[member];
    for (let [member, sum] = [seed, 0]; gains[member] < Infinity; ) {
      sum += gains[member];
      gains[member] = Infinity;
      team.push(member);
      const reduced =
        team.length === size ? sum : smaller > 0 && team.length === size - 1 ? sum - constants[n] : Infinity;
      if (reduced < below && keepsParties(cohort, team)) found.push(team.toSorted((a, b) => a - b));
      if (team.length === size) break;
      const joined = member;
      for (let other = 0; other < n; other++) {
        if (other !== joined) gains[other] += cost(joined, other);
        if (gains[other] < gains[member]) member = other;
      }
    }
    budget.spend(300 + n * size * (cohort.work + 2));
    yield;
  }
  return found;
}
