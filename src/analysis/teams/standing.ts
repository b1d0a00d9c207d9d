/** The best teams so far and the dual bound, in costs, as the gate sees them. */
import { invariant } from "../../problem/errors.ts";
import type { Budget } from "../../solver/budget.ts";
import {
  cutoffBelow,
  type Grain,
  judge,
  resolution,
  rounded,
  type Total,
  type Verdict,
} from "../../solver/proof/gate.ts";
import { largestExactCost } from "../../solver/proof/root-proof.ts";
import { Sum } from "../../solver/proof/sums.ts";
import { type Cohort, keepsParties, type Team } from "./cohort.ts";

/** Adds the costs of a team's pairs to `sum`. False, with `sum` spoilt, if the team breaks a rule. */
export function addTeam(cohort: Cohort, team: Team, sum: Sum): boolean {
  for (let i = 1; i < team.length; i++) {
    for (let j = 0; j < i; j++) {
      const cost = cohort.cost(team[i], team[j]);
      if (cost === Infinity) return false;
      sum.add(cost);
    }
  }
  return keepsParties(cohort, team);
}

export class Standing {
  readonly grain: Grain;
  /** No teams that keep the rules cost more. */
  readonly ceiling: number;
  /** The last teams that were offered, while none have kept the rules; then the best. */
  teams: readonly Team[] = [];
  best: Total | undefined;
  /** No teams cost less, unless they are no better than the best. */
  dualBound = -Infinity;
  /** Why there are no teams, where that is plain. */
  reason: string | undefined;
  readonly counts = { rounds: 0, pivots: 0, nodes: 0 };
  private readonly cohort: Cohort;
  private readonly budget: Budget;
  private readonly pairCount: number;

  constructor(cohort: Cohort, budget: Budget) {
    const { teams, size, smaller, scale, least, greatest } = cohort;
    const exactUpTo = least >= -largestExactCost(scale) ? largestExactCost(scale) : -1;
    this.cohort = cohort;
    this.budget = budget;
    this.grain = { whole: scale.whole, exactUpTo, leastMagnitude: 0 };
    this.pairCount = (size - 1) * ((teams * size) / 2 - smaller);
    this.ceiling = -new Sum().add(-greatest, this.pairCount).atLeast;
    this.raiseDualBound(new Sum().add(least, this.pairCount).atLeast);
  }

  /** The least improvement that counts. */
  get resolution(): number {
    return resolution(this.grain, this.best ?? { magnitude: Math.abs(this.dualBound) || this.ceiling });
  }

  /** Teams are still wanted only if they cost no more than this. */
  get cutoff(): number {
    return this.best ? cutoffBelow(this.grain, this.best) : this.ceiling;
  }

  get isSettled(): boolean {
    return this.dualBound > this.cutoff;
  }

  get verdict(): Verdict {
    return judge(this.grain, { best: this.best, dualBound: this.dualBound, provedExactly: false });
  }

  /** The work of an offer. */
  get offerWork(): number {
    return (8 + this.cohort.work) * this.pairCount + 100 * this.cohort.n;
  }

  raiseDualBound(bound: number): void {
    if (bound > this.dualBound) this.dualBound = rounded(this.grain, bound);
    if (!this.best && this.dualBound > this.ceiling) this.dualBound = Infinity;
  }

  /** Keeps teams that have every member once and the right sizes, if they keep the rules and are better. */
  offer(teams: readonly Team[]): void {
    const { cohort } = this;
    const members = teams.flat();
    const isSplit = members.length === cohort.n && new Set(members).size === cohort.n && teams.length === cohort.teams;
    this.budget.spend(this.offerWork);
    if (!isSplit || teams.some(({ length }) => length !== cohort.size && length !== cohort.size - 1)) return;
    if (!this.best) this.teams = teams;
    const sum = new Sum();
    if (!teams.every((team) => addTeam(cohort, team, sum)) || sum.nearest >= (this.best?.cost ?? Infinity)) return;
    invariant(this.best !== undefined || this.dualBound < Infinity, "no teams are found once they are ruled out");
    this.teams = teams;
    this.best = { cost: sum.nearest, magnitude: sum.magnitude };
    // One team leaves nothing to choose.
    if (teams.length === 1) this.dualBound = Infinity;
  }
}
