/**
 * What a pass over all teams keeps. A team's rows are its members and, if it is a smaller one, row n, which counts those.
 * Its reduced cost is its cost less the constants of its rows. A pass gives each team one of its rows as its *owner*.
 */
import type { Sum } from "../../solver/proof/sums.ts";
import { SEARCH_PERTURBATION } from "../../solver/proof/tolerances.ts";
import type { Cohort, Team } from "./cohort.ts";
import type { Standing } from "./standing.ts";

export interface Sieve {
  /** Only teams strictly under this are wanted. It may fall as teams are taken. */
  below(owner: number): number;
  take(owner: number, team: Team, reduced: number): void;
}

const KEPT_PER_OWNER = 4;

export function rowCount({ n, smaller }: Cohort): number {
  return smaller > 0 ? n + 1 : n;
}

export function rowsOf({ n, size }: Cohort, team: Team): Team {
  return team.length < size ? [...team, n] : team;
}

/** Keeps the few most negative teams of each owner, passing over those too slight to matter. */
export class MostNegative implements Sieve {
  /** No team is under this. */
  least: number;
  private readonly slight: number;
  private readonly count: number;
  /** By owner, least first. */
  private readonly kept: { team: Team; reduced: number }[][];

  constructor(cohort: Cohort, { resolution }: Standing) {
    this.least = this.slight = (-SEARCH_PERTURBATION * resolution) / cohort.teams;
    this.count = cohort.teams;
    this.kept = Array.from({ length: rowCount(cohort) }, () => []);
  }

  below(owner: number): number {
    return this.kept[owner][KEPT_PER_OWNER - 1]?.reduced ?? this.slight;
  }

  take(owner: number, team: Team, reduced: number): void {
    const own = this.kept[owner];
    own.splice(own.findLastIndex((known) => known.reduced <= reduced) + 1, 0, { team, reduced });
    own.length = Math.min(own.length, KEPT_PER_OWNER);
    this.least = Math.min(this.least, reduced);
  }

  teams(): Team[] {
    return this.kept.flat().map(({ team }) => team);
  }

  /** The bound on all splits, whose teams have different owners. Each reduced cost may be too high by `error`. */
  bound(boundingSetSum: Sum, error: number): number {
    const least = Float64Array.from(this.kept, (own) => own[0]?.reduced ?? this.slight).sort();
    for (const reduced of least.subarray(0, this.count)) boundingSetSum.add(reduced);
    return boundingSetSum.add(-error, this.count).atLeast;
  }
}
