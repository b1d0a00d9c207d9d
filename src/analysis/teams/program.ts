/** Some of the teams as a program for the solver's simplex method and search: each member is in exactly one. */
import type { Budget } from "../../solver/budget.ts";
import { type Cut, type Program, upTo } from "../../solver/linear/program.ts";
import { Sum } from "../../solver/proof/sums.ts";
import type { Cohort, Team } from "./cohort.ts";
import { rowCount, rowsOf } from "./pricing.ts";
import { addTeam } from "./standing.ts";

export interface Column {
  readonly team: Team;
  readonly key: number;
  /** Never too high. Infinity for a team that breaks a rule. */
  readonly cost: number;
}

export interface OddSet {
  readonly rows: readonly number[];
  readonly key: number;
}

export function columnOf(cohort: Cohort, team: Team, key: number, budget: Budget): Column {
  const sum = new Sum();
  budget.spend(400 + team.length ** 2 * (cohort.work + 8));
  return { team, key, cost: addTeam(cohort, team, sum) ? sum.atLeast : Infinity };
}

export function rowTotals(cohort: Cohort): Float64Array {
  return new Float64Array(rowCount(cohort)).fill(1).fill(cohort.smaller, cohort.n);
}

/** One more than can ever leave the set, so that this limit has no constant. */
export function mostLeaving(rows: readonly number[]): number {
  return rows.length + 1;
}

export class TeamProgram {
  readonly program: Program;
  private readonly budget: Budget;
  /** By row, once a cut has needed it. */
  private columnsAt: number[][] | null = null;
  private readonly cuts = new WeakMap<OddSet, Cut>();

  /** With a `range` of 2, which no count reaches, the relaxation ends with no negative column. */
  constructor(cohort: Cohort, columns: readonly Column[], range: 1 | 2, budget: Budget) {
    const totals = rowTotals(cohort);
    const [starts, rows] = [new Int32Array(columns.length + 1), new Int32Array(cohort.size * columns.length)];
    for (const [j, { team }] of columns.entries()) {
      rows.set(rowsOf(cohort, team), starts[j]);
      starts[j + 1] = starts[j] + cohort.size;
    }
    this.budget = budget;
    this.program = {
      lower: totals,
      upper: totals,
      costs: Float64Array.from(columns, ({ cost }) => cost),
      ranges: new Float64Array(columns.length).fill(range),
      starts,
      rows,
      amounts: null,
      rowKeys: upTo(totals.length),
      columnKeys: Float64Array.from(columns, ({ key }) => key),
    };
    budget.spend(150 * columns.length);
  }

  /** For pairs, whose columns have two rows each: those that leave the set are used at least once. */
  cutOf(set: OddSet): Cut {
    const known = this.cuts.get(set);
    if (known) return known;
    const { rows, upper } = this.program;
    if (!this.columnsAt) {
      this.columnsAt = Array.from(upper, () => []);
      for (let e = 0; e < rows.length; e++) this.columnsAt[rows[e]].push(e);
    }
    const inside = new Uint8Array(upper.length);
    for (const row of set.rows) inside[row] = 1;
    const leaving: number[] = [];
    for (const row of set.rows) for (const e of this.columnsAt[row]) if (!inside[rows[e ^ 1]]) leaving.push(e >> 1);
    this.budget.spend(1000 + (4 * set.rows.length * rows.length) / upper.length + 40 * leaving.length);
    const [columns, amounts] = [Int32Array.from(leaving).sort(), new Float64Array(leaving.length).fill(1)];
    const cut = { key: set.key, lower: 1, upper: mostLeaving(set.rows), columns, amounts };
    this.cuts.set(set, cut);
    return cut;
  }
}
