/**
 * The relaxation over all teams, by column generation (Gilmore and Gomory, 1961) on the solver's simplex method. A working
 * set of teams is reduced, the negative teams join it, and for pairs so do the violated odd sets.
 *
 * Invariant: the working set holds a whole split, at a penalty where it breaks a rule, so it always has a solution. No
 * bound rests on the working set: each is the bounding set sum, plus what a pass over all teams shows that they can take
 * off it. Every round adds a new team or a violated set, or is the last; and memory and the budget limit the rounds.
 *
 * The simplex kernel holds one program at a time, so the basis is carried across every `yield` by its keys.
 */
import type { Budget } from "../../solver/budget.ts";
import { boundingSetSum, FIRST_CUT_KEY, type Program, withCuts } from "../../solver/linear/program.ts";
import { type Basis, MAX_DENSE_ROWS, Simplex, type SimplexStart } from "../../solver/linear/simplex.ts";
import { FRACTION_TOLERANCE, SEARCH_PERTURBATION } from "../../solver/proof/tolerances.ts";
import { searchStart } from "../../solver/search/widening.ts";
import type { Cohort, Team } from "./cohort.ts";
import type { Exchanges } from "./exchanges.ts";
import { type Link, violatedSets } from "./odd-sets.ts";
import { greedyTeams, type Prices, pricingError, rowCount, rowsOf, sift } from "./pricing.ts";
import { type Column, columnOf, mostLeaving, type OddSet, rowTotals, TeamProgram } from "./program.ts";
import type { Standing } from "./standing.ts";
import type { Neighbours, Steps } from "./survey.ts";

export interface Context {
  readonly cohort: Cohort;
  readonly standing: Standing;
  readonly neighbours: Neighbours;
  readonly exchanges: Exchanges;
  readonly budget: Budget;
  readonly seed: number;
}

/** The work between two pauses of the simplex method or the search, unless loading the program takes longer. */
export const SLICE_WORK = 2e7;
/** A pass keeps so many of the most negative teams of each first member. */
const KEPT_PER_MEMBER = 4;
/** An odd set is dropped after so many solutions in a row have left it without a constant. */
const PATIENCE = 12;
/** All pairs are priced at least once in so many rounds of odd sets. */
const ROUNDS_PER_PASS = 25;
const COLUMN_BYTES = { each: 250, perMember: 50 };

/** The most teams that a program may hold. */
export function teamCapacity({ maxBytes, size }: Cohort): number {
  return Math.floor(maxBytes / 2 / (COLUMN_BYTES.each + COLUMN_BYTES.perMember * size));
}

export class TeamRelaxation {
  constants: Float64Array;
  basis: Basis | null = null;
  sets: OddSet[] = [];
  /** What the constants prove of all teams, after a pass. */
  bound = -Infinity;
  /** By the members, joined. */
  readonly columns = new Map<string, Column>();
  private readonly context: Context;
  private readonly idle = new WeakMap<OddSet, number>();
  private stated: TeamProgram | null = null;

  constructor(context: Context) {
    const { cohort, neighbours } = context;
    this.context = context;
    this.constants = new Float64Array(rowCount(cohort));
    for (const [member, near] of neighbours.entries()) {
      for (const other of near.subarray(0, cohort.size - 1)) this.constants[member] += cohort.cost(member, other) / 2;
    }
  }

  get prices(): Prices {
    return { constants: this.constants, sets: this.sets.map(({ rows }) => rows) };
  }

  get start(): SimplexStart & Parameters<typeof searchStart>[0] {
    const { cohort, standing, seed } = this.context;
    const { constants, basis } = this;
    const denseRows = cohort.size > 2 ? MAX_DENSE_ROWS.filling : 0;
    const own = {
      constants,
      basis,
      seed,
      denseRows,
      maxBytes: cohort.maxBytes / 2,
      resolution: standing.resolution,
      units: cohort.teams,
    };
    return { ...searchStart(own), ...own };
  }

  withSets(stated: TeamProgram): Program {
    return withCuts(
      stated.program,
      this.sets.map((set) => stated.cutOf(set)),
    );
  }

  /** False when the teams or the basis outgrow the memory. */
  *solve(): Steps<boolean> {
    const { cohort, standing, neighbours, exchanges } = this.context;
    const isPairs = cohort.size === 2;
    this.addSplit();
    for (const [a, near] of isPairs ? neighbours.entries() : []) {
      this.add(Array.from(near, (b) => [Math.min(a, b), Math.max(a, b)]));
      yield;
    }
    for (let round = 0; this.columns.size <= teamCapacity(cohort); round++) {
      const used = yield* this.optimise();
      if (!used) return false;
      const isWhole = used.length === cohort.teams;
      const wanted = used.sort((a, b) => b.count - a.count).map(({ team }) => team);
      const violated = isPairs && !isWhole ? yield* this.separate(used) : [];
      const isPriced = violated.length === 0 || round % ROUNDS_PER_PASS === 0;
      const added = isPriced ? yield* this.price() : 0;
      const isLast = violated.length === 0 && added === 0;
      if (isWhole || isLast || (isPairs && isPriced)) yield* exchanges.follow(wanted);
      if (isLast || standing.isSettled) return true;
      if (violated.length > 0) this.renewSets(violated);
    }
    return false;
  }

  private addSplit(): void {
    const { cohort, standing, budget } = this.context;
    const penalty =
      2 * (standing.ceiling - standing.dualBound) + cohort.size ** 2 * (cohort.greatest - cohort.least) + 1;
    for (const team of standing.teams) {
      const column = columnOf(cohort, team, this.columns.size, budget);
      this.columns.set(team.join(), column.cost < Infinity ? column : { ...column, cost: penalty });
    }
  }

  /** Says how many were new. */
  private add(teams: readonly Team[]): number {
    const { cohort, budget } = this.context;
    const before = this.columns.size;
    for (const team of teams) {
      const column = this.columns.get(team.join()) ?? columnOf(cohort, team, this.columns.size, budget);
      if (column.cost < Infinity) this.columns.set(team.join(), column);
    }
    if (this.columns.size > before) this.stated = null;
    return this.columns.size - before;
  }

  /** The teams that the solution of the working set uses; null when its basis does not fit. */
  private *optimise(): Steps<{ team: Team; count: number }[] | null> {
    const { cohort, standing, budget } = this.context;
    const columns = [...this.columns.values()];
    this.stated ??= new TeamProgram(cohort, columns, 2, budget);
    const program = this.withSets(this.stated);
    budget.spend(10 * program.rows.length);
    for (let slice = SLICE_WORK; ; slice *= 1.25) {
      const before = budget.work;
      const simplex = new Simplex(program, this.start, budget);
      const outcome = simplex.optimise({ workStop: budget.work + Math.max(slice, 5 * (budget.work - before)) });
      standing.counts.pivots += simplex.pivots;
      if (outcome === "too large") return null;
      simplex.refresh();
      [this.basis, this.constants] = [simplex.basis(), simplex.constants()];
      const counts = simplex.counts();
      yield;
      if (outcome === "paused") continue;
      return columns.flatMap(({ team }, j) => (counts[j] > FRACTION_TOLERANCE ? [{ team, count: counts[j] }] : []));
    }
  }

  private *separate(used: readonly { team: Team; count: number }[]): Steps<number[][]> {
    const { cohort, budget } = this.context;
    const links = used.map(({ team, count }): Link => [team[0], rowsOf(cohort, team)[1], count]);
    const found = yield* violatedSets(rowCount(cohort), links, budget);
    // A set that is a row already can look violated only through rounding.
    const isKnown = (rows: number[]): boolean =>
      this.sets.some((set) => set.rows.length === rows.length && set.rows.every((row, i) => row === rows[i]));
    budget.spend(3 * found.length * this.sets.length);
    return found.filter((rows) => !isKnown(rows));
  }

  /** New sets start with their slacks basic. */
  private renewSets(violated: readonly number[][]): void {
    const { cohort, standing } = this.context;
    const { constants, basis } = this;
    const slack = new Set(basis?.rowKeys);
    const kept = Array.from(constants.subarray(0, rowCount(cohort)));
    const first = kept.length;
    this.sets = this.sets.filter((set, s) => {
      const idle = slack.has(set.key) ? (this.idle.get(set) ?? 0) + 1 : 0;
      this.idle.set(set, idle);
      return idle < PATIENCE && kept.push(constants[first + s]) > 0;
    });
    const added = violated.map((rows) => ({ rows, key: FIRST_CUT_KEY + standing.counts.cuts++ }));
    this.sets = this.sets.concat(added);
    this.constants = Float64Array.from([...kept, ...added.map(() => 0)]);
    this.basis = basis && { ...basis, rowKeys: Int32Array.from([...basis.rowKeys, ...added.map(({ key }) => key)]) };
  }

  /** Adds negative teams, and says how many. Unless the greedy ones are plenty, a pass finds them and gives a bound. */
  private *price(): Steps<number> {
    const { cohort, standing, neighbours, budget } = this.context;
    const { prices } = this;
    const slight = (-SEARCH_PERTURBATION * standing.resolution) / cohort.teams;
    const quick = cohort.size > 3 ? this.add(yield* greedyTeams(cohort, prices, slight, budget)) : 0;
    if (quick > cohort.n / 10) return quick;

    const kept = Array.from({ length: cohort.n }, (): { team: Team; reduced: number }[] => []);
    const below = (first: number): number => kept[first][KEPT_PER_MEMBER - 1]?.reduced ?? slight;
    const take = (team: Team, reduced: number): void => {
      const own = kept[team[0]];
      own.splice(own.findLastIndex((known) => known.reduced <= reduced) + 1, 0, { team, reduced });
      own.length = Math.min(own.length, KEPT_PER_MEMBER);
    };
    yield* sift(cohort, neighbours, prices, { below, take }, budget);
    standing.counts.rounds++;

    // The teams of a split have different first members.
    const least = Float64Array.from(kept, (own) => own[0]?.reduced ?? slight).sort();
    const totals = Array.from(rowTotals(cohort));
    const lower = Float64Array.from([...totals, ...prices.sets.map(() => 1)]);
    const upper = Float64Array.from([...totals, ...prices.sets.map(mostLeaving)]);
    const sum = boundingSetSum({ lower, upper }, prices.constants);
    for (const reduced of least.subarray(0, cohort.teams)) sum.add(reduced);
    this.bound = sum.add(-pricingError(cohort, prices, least[0]), cohort.teams).atLeast;
    standing.raiseDualBound(this.bound);
    return quick + this.add(kept.flat().map(({ team }) => team));
  }
}
