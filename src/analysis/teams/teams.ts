/** Splits one list into teams. Exchanges look for good teams and the proof for a bound, and they take turns by work. */
import type { Limit } from "../../problem/answer.ts";
import { check } from "../../problem/schema.ts";
import type { Host } from "../../solver/index.ts";
import { gapBetween } from "../../solver/proof/gate.ts";
import { Sum } from "../../solver/proof/sums.ts";
import { seededRandom } from "../../solver/random.ts";
import { Allowance } from "../allowance.ts";
import { readCohort } from "./cohort.ts";
import type { Context } from "./columns.ts";
import { Exchanges } from "./exchanges.ts";
import { prove } from "./proof.ts";
import { type TeamsAnswer, teamsRequestSchema } from "./schema.ts";
import { addTeam, Standing } from "./standing.ts";
import { type Steps, survey } from "./survey.ts";

const STEP_WORK = 5e6;
/** The share of the work that exchanges get while the proof goes on. Blossoms find the best pairs themselves. */
const EXCHANGE_SHARE = { pairs: 0.1, larger: 0.4 };

/** Proved best teams, or at a limit the best so far with a valid bound. Throws InputError on bad input. */
export function formTeams(input: unknown, host: Host = {}): TeamsAnswer {
  const forming = startTeams(input, host);
  while (!forming.done) forming.step();
  return forming.answer();
}

/** Checks the request and drafts first teams. Any other solve may run between two steps. */
export function startTeams(input: unknown, host: Host = {}): Forming {
  return new Forming(input, host);
}

export class Forming {
  private readonly context: Context;
  private readonly allowance: Allowance;
  private readonly gap: number;
  /** Null once it has ended. */
  private improving: Steps | null;
  private proving: Steps<Limit> | null;
  private obstacle: Limit | null = null;
  private exchangeWork = 0;

  constructor(input: unknown, host: Host) {
    const request = check(teamsRequestSchema, input, "request");
    const { gap = 0, seed = 0 } = request.options ?? {};
    this.allowance = new Allowance(request.options, host);
    this.gap = gap;
    const { budget } = this.allowance;
    const cohort = readCohort(request, host.limits);
    budget.spend(cohort.points ? 500 * cohort.n : 30 * cohort.n ** 2);
    const [standing, neighbours] = [new Standing(cohort, budget), []];
    const exchanges = new Exchanges(cohort, standing, neighbours, budget, seededRandom(seed));
    this.context = { cohort, standing, neighbours, exchanges, budget, seed };
    this.improving = exchanges.improve();
    this.proving = this.surveyAndProve();
  }

  get done(): boolean {
    return this.context.standing.isSettled || this.limit !== null;
  }

  /** Does a bounded amount of work. */
  step(): void {
    const { budget, cohort, standing } = this.context;
    for (const workStop = budget.work + STEP_WORK; budget.work < workStop && !this.done; ) {
      const share = EXCHANGE_SHARE[cohort.size === 2 && standing.best ? "pairs" : "larger"];
      const before = budget.work;
      if (this.proving && (!this.improving || this.exchangeWork > share * before)) {
        const { done, value } = this.proving.next();
        if (done) [this.proving, this.obstacle] = [null, value];
      } else {
        if (this.improving?.next().done) this.improving = null;
        this.exchangeWork += budget.work - before;
      }
    }
  }

  /** The best so far. */
  answer(): TeamsAnswer {
    const { cohort, standing, budget } = this.context;
    const { verdict, best } = standing;
    const inScores = (cost: number): number => cost / cohort.scale.factor + 0;
    const teams = (best ? standing.teams : [])
      .toSorted((a, b) => a[0] - b[0])
      .map((team) => {
        const sum = new Sum();
        addTeam(cohort, team, sum);
        return { at: [...team], members: team.map((member) => cohort.names[member]), score: inScores(sum.nearest) };
      });
    const total = best ? inScores(best.cost) : null;
    const stats = { work: budget.work, ...standing.counts, elapsedMs: this.allowance.effort().elapsedMs };
    const rest = { teams, warnings: cohort.warnings };
    if (verdict.status === "infeasible") {
      const reason = standing.reason ?? "No teams of these sizes keep all who must be together or apart.";
      return { status: "infeasible", reason, total, bound: null, gap: null, ...rest, stats };
    }
    if (verdict.status === "optimal") {
      const tolerance = verdict.proof === "exact" ? {} : { tolerance: Math.abs(inScores(verdict.tolerance)) };
      return {
        status: "optimal",
        total,
        bound: total,
        gap: 0,
        ...rest,
        stats: { ...stats, proof: verdict.proof, ...tolerance },
      };
    }
    const [bound, { limit }] = [inScores(verdict.bound), this];
    const gap = total === null ? null : gapBetween(total, bound);
    return { status: verdict.status, total, bound, gap, ...rest, stats: { ...stats, ...(limit && { limit }) } };
  }

  private get limit(): Limit | null {
    const { best, dualBound } = this.context.standing;
    if (this.gap > 0 && best && gapBetween(best.cost, dualBound) <= this.gap) return "gap";
    return this.context.budget.limit() ?? (this.improving && this.obstacle === "size" ? null : this.obstacle);
  }

  private *surveyAndProve(): Steps<Limit> {
    const { cohort, standing, neighbours, budget } = this.context;
    yield* survey(cohort, standing, neighbours, budget);
    yield;
    return yield* prove(this.context);
  }
}
