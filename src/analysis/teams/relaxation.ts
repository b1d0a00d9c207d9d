/**
 * The relaxation over all teams, by column generation (Gilmore and Gomory, 1961) on the solver's simplex method. A working
 * set of teams is reduced, and the negative teams join it, until there are none.
 *
 * No bound rests on the working set: each is the bounding set sum, less what a pass over all teams shows that they can
 * take off it. Every round adds a new team or is the last; and memory and the budget limit the rounds.
 *
 * The simplex kernel holds one program at a time, so the basis is carried across every `yield` by its keys.
 */
import { boundingSetSum } from "../../solver/linear/program.ts";
import { type Basis, Simplex } from "../../solver/linear/simplex.ts";
import { FRACTION_TOLERANCE } from "../../solver/proof/tolerances.ts";
import { searchStart } from "../../solver/search/widening.ts";
import type { Team } from "./cohort.ts";
import { type Context, programOf, WorkingSet } from "./columns.ts";
import { MostNegative, rowCount } from "./pricing.ts";
import type { Steps } from "./survey.ts";
import { greedyTeams, pricingError, Walk } from "./walk.ts";

/** The work between two pauses of the simplex method or the search, unless loading the program takes longer. */
export const SLICE_WORK = 2e7;
/** The factors of these bases fill in, but a larger inverse takes too long to load after each pause. */
const DENSE_ROWS = 400;
/** Greedy teams spare a pass while they are at least this share of the members. */
const PLENTY = 0.1;

export class TeamRelaxation {
  constants: Float64Array;
  /** What the constants prove of all teams, after a pass. */
  bound = -Infinity;
  readonly working: WorkingSet;
  readonly walk: Walk;
  private readonly context: Context;
  private basis: Basis | null = null;

  constructor(context: Context) {
    const { cohort, neighbours, budget } = context;
    this.context = context;
    this.working = new WorkingSet(context);
    this.walk = new Walk(cohort, neighbours, budget);
    this.constants = new Float64Array(rowCount(cohort));
    for (const [member, near] of neighbours.entries()) {
      for (const other of near.subarray(0, cohort.size - 1)) this.constants[member] += cohort.cost(member, other) / 2;
    }
  }

  /** Where a simplex method or a search goes on from. */
  get start(): Parameters<typeof searchStart>[0] {
    const { cohort, standing, seed } = this.context;
    const { constants, basis } = this;
    const limits = { denseRows: DENSE_ROWS, maxBytes: cohort.maxBytes / 2 };
    return { constants, basis, seed, ...limits, resolution: standing.resolution, units: cohort.teams };
  }

  /** False when the teams or the basis outgrow the memory. */
  *solve(): Steps<boolean> {
    const { cohort, standing, exchanges } = this.context;
    while (!this.working.isFull) {
      const used = yield* this.optimise();
      if (!used) return false;
      const isLast = (yield* this.price()) === 0;
      if (isLast || used.length === cohort.teams) yield* exchanges.follow(used);
      if (isLast || standing.isSettled) return true;
    }
    return false;
  }

  /** The teams that the solution of the working set uses, the most used first; null when its basis does not fit. */
  private *optimise(): Steps<Team[] | null> {
    const { standing, budget } = this.context;
    const columns = this.working.list();
    const program = programOf(this.context, columns, 2);
    for (let slice = SLICE_WORK; ; slice *= 1.25) {
      const before = budget.work;
      const simplex = new Simplex(program, searchStart(this.start), budget);
      const outcome = simplex.optimise({ workStop: budget.work + Math.max(slice, 5 * (budget.work - before)) });
      standing.counts.pivots += simplex.pivots;
      if (outcome === "too large") return null;
      simplex.refresh();
      [this.basis, this.constants] = [simplex.basis(), simplex.constants()];
      const counts = simplex.counts();
      yield;
      if (outcome === "paused") continue;
      const used = [...counts.keys()].filter((j) => counts[j] > FRACTION_TOLERANCE);
      return used.sort((a, b) => counts[b] - counts[a]).map((j) => columns[j].team);
    }
  }

  /** Adds negative teams, and says how many. Unless the greedy ones are plenty, a pass finds them and gives a bound. */
  private *price(): Steps<number> {
    const { cohort, standing, budget } = this.context;
    const { constants, working } = this;
    const negative = new MostNegative(cohort, standing);
    const quick = cohort.size > 3 ? working.add(yield* greedyTeams(cohort, constants, negative.least, budget)) : 0;
    if (quick > PLENTY * cohort.n) return quick;
    yield* this.walk.sift(constants, negative);
    standing.counts.rounds++;
    const sum = boundingSetSum(programOf(this.context, [], 1), constants);
    this.bound = negative.bound(sum, pricingError(cohort, constants, negative.least));
    standing.raiseDualBound(this.bound);
    return quick + working.add(negative.teams());
  }
}
