/**
 * Closes the gap that the relaxation leaves. A split costs at least the relaxation's bound plus the reduced cost of any
 * of its teams, so only the teams within the gap are listed, and the solver's search goes through those. If they are too
 * many for the *pool*, it holds the least, and the bound stops at what any other would cost; then a larger one is listed,
 * until the memory is full.
 */
import type { Limit } from "../../problem/answer.ts";
import { justAbove } from "../../solver/proof/gate.ts";
import { sumDown, sumUp } from "../../solver/proof/sums.ts";
import { shiftCosts } from "../../solver/search/regions.ts";
import { newProgress, Widening } from "../../solver/search/widening.ts";
import type { Team } from "./cohort.ts";
import { type Context, programOf, teamCapacity } from "./columns.ts";
import { pairOff } from "./pairing.ts";
import { SLICE_WORK, TeamRelaxation } from "./relaxation.ts";
import type { Steps } from "./survey.ts";
import { pricingError } from "./walk.ts";

const FIRST_POOL = { least: 4000, perMember: 20 };
const FIRST_COLUMNS_PER_MEMBER = 2;

interface Pool {
  readonly teams: readonly Team[];
  /** No split that has another team costs less. */
  readonly outside: number;
  readonly isFull: boolean;
}

/** Raises the dual bound until it passes the cutoff. Otherwise says what is in the way. */
export function* prove(context: Context): Steps<Limit> {
  const { cohort, standing } = context;
  if (cohort.size === 2) return (yield* pairOff(context)) ? "precision" : "size";
  const relaxation = new TeamRelaxation(context);
  if (!(yield* relaxation.solve())) return "size";
  const most = teamCapacity(cohort);
  for (let capacity = Math.max(FIRST_POOL.least, FIRST_POOL.perMember * cohort.n); !standing.isSettled; capacity *= 4) {
    const pool = yield* listPool(context, relaxation, Math.min(capacity, most));
    if (!(yield* search(context, relaxation, pool)) || (pool.isFull && capacity >= most)) return "size";
    if (!pool.isFull) break;
  }
  return "precision";
}

function* listPool(context: Context, { constants, bound, walk }: TeamRelaxation, capacity: number): Steps<Pool> {
  const { cohort, standing, budget } = context;
  const beyond = justAbove(standing.grain, standing.cutoff);
  const gap = Math.max(0, sumUp(beyond, -bound));
  const error = pricingError(cohort, constants, gap);
  const kept: { team: Team; reduced: number }[] = [];
  let [threshold, isFull] = [gap + 2 * error + Number.MIN_VALUE, false];
  const trim = (): void => {
    if (kept.length <= capacity) return;
    [threshold, isFull] = [kept.sort((a, b) => a.reduced - b.reduced)[capacity].reduced, true];
    budget.spend(200 * kept.length);
    kept.length = capacity;
  };
  const take = (_: number, team: Team, reduced: number): void => {
    if (kept.push({ team, reduced }) >= 1.5 * capacity) trim();
  };
  yield* walk.sift(constants, { below: () => threshold, take });
  trim();
  standing.counts.rounds++;
  const outside = isFull ? sumDown(bound, Math.max(0, threshold - 2 * error)) : beyond;
  return { teams: kept.map(({ team }) => team), outside, isFull };
}

/** Offers every split of the pool that is wanted and costs less than `outside`. False when the basis does not fit. */
function* search(context: Context, relaxation: TeamRelaxation, { teams, outside }: Pool): Steps<boolean> {
  const { cohort, standing, budget } = context;
  const { working, start } = relaxation;
  const columns = [];
  for (const [j, team] of teams.entries()) {
    columns.push(working.columnOf(team));
    if (j % 100 === 0) yield;
  }
  const program = programOf(context, columns, 1);
  const firstColumns = FIRST_COLUMNS_PER_MEMBER * cohort.n;
  const { shifted, base } = shiftCosts(
    { ...start, program, whole: standing.grain.whole, firstColumns, partial: true },
    null,
  );
  const offset = base.atLeast;
  const whole = shifted.whole && Number.isSafeInteger(offset) && shifted.program.costs.every(Number.isInteger);
  const progress = newProgress();
  const widening = new Widening({ ...shifted, whole }, progress, budget);
  progress.dualBound = Math.max(progress.dualBound, sumDown(standing.dualBound, -offset));
  const goal = {
    cutoff: (): number => sumUp(Math.min(standing.cutoff, outside), -offset),
    offer: (among: Int32Array, counts: Float64Array): void =>
      standing.offer(
        Array.from(
          among.filter((_, c) => counts[c] > 0),
          (j) => teams[j],
        ),
      ),
  };
  while (progress.dualBound <= goal.cutoff()) {
    const { nodes, pivots } = progress;
    if (widening.advance(goal, SLICE_WORK) === "too large") return false;
    standing.counts.nodes += progress.nodes - nodes;
    standing.counts.pivots += progress.pivots - pivots;
    standing.raiseDualBound(
      Math.min(outside, progress.dualBound < Infinity ? sumDown(offset, progress.dualBound) : Infinity),
    );
    yield;
  }
  standing.raiseDualBound(Math.min(outside, justAbove(standing.grain, standing.cutoff)));
  return true;
}
