/** Teams as the columns of a program for the solver's simplex method and search: each member is in exactly one. */
import type { Budget } from "../../solver/budget.ts";
import { type Program, upTo } from "../../solver/linear/program.ts";
import { Sum } from "../../solver/proof/sums.ts";
import type { Cohort, Team } from "./cohort.ts";
import type { Exchanges } from "./exchanges.ts";
import { rowCount, rowsOf } from "./pricing.ts";
import { addTeam, type Standing } from "./standing.ts";
import type { Neighbours } from "./survey.ts";

/** What every part of a proof works with. */
export interface Context {
  readonly cohort: Cohort;
  readonly standing: Standing;
  readonly neighbours: Neighbours;
  readonly exchanges: Exchanges;
  readonly budget: Budget;
  readonly seed: number;
}

export interface Column {
  readonly team: Team;
  readonly key: number;
  /** Never too high. Infinity for a team that breaks a rule. */
  readonly cost: number;
}

const COLUMN_BYTES = { each: 250, perMember: 50 };

/** The most teams that a program may hold. */
export function teamCapacity({ maxBytes, size }: Cohort): number {
  return Math.floor(maxBytes / 2 / (COLUMN_BYTES.each + COLUMN_BYTES.perMember * size));
}

/** The teams that are held. They start with a whole split, at a penalty where it breaks a rule. */
export class WorkingSet {
  private readonly context: Context;
  /** By their members, joined. */
  private readonly columns = new Map<string, Column>();
  private keys = 0;

  constructor(context: Context) {
    const { cohort, standing } = context;
    const penalty =
      2 * (standing.ceiling - standing.dualBound) + cohort.size ** 2 * (cohort.greatest - cohort.least) + 1;
    this.context = context;
    for (const team of standing.teams) {
      const column = this.columnOf(team);
      this.columns.set(team.join(), column.cost < Infinity ? column : { ...column, cost: penalty });
    }
  }

  get isFull(): boolean {
    return this.columns.size > teamCapacity(this.context.cohort);
  }

  list(): Column[] {
    return [...this.columns.values()];
  }

  /** The one that is held, or else one with a new key. */
  columnOf(team: Team): Column {
    const { cohort, budget } = this.context;
    const sum = new Sum();
    budget.spend(400 + team.length ** 2 * (cohort.work + 8));
    return (
      this.columns.get(team.join()) ?? {
        team,
        key: this.keys++,
        cost: addTeam(cohort, team, sum) ? sum.atLeast : Infinity,
      }
    );
  }

  /** Says how many were new. */
  add(teams: readonly Team[]): number {
    const before = this.columns.size;
    for (const team of teams) {
      const column = this.columnOf(team);
      if (column.cost < Infinity) this.columns.set(team.join(), column);
    }
    return this.columns.size - before;
  }
}

/** With a `range` of 2, which no count reaches, the relaxation ends with no negative column. */
export function programOf({ cohort, budget }: Context, columns: readonly Column[], range: 1 | 2): Program {
  const totals = new Float64Array(rowCount(cohort)).fill(1).fill(cohort.smaller, cohort.n);
  const rows = new Int32Array(cohort.size * columns.length);
  for (const [j, { team }] of columns.entries()) rows.set(rowsOf(cohort, team), cohort.size * j);
  budget.spend(150 * columns.length);
  return {
    lower: totals,
    upper: totals,
    costs: Float64Array.from(columns, ({ cost }) => cost),
    ranges: new Float64Array(columns.length).fill(range),
    starts: upTo(columns.length + 1).map((j) => cohort.size * j),
    rows,
    amounts: null,
    rowKeys: upTo(totals.length),
    columnKeys: Float64Array.from(columns, ({ key }) => key),
  };
}
