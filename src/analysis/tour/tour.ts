/**
 * The travelling salesman, on top of the reduction (the report's Section IV). The solver assigns each place a
 * successor, which gives constants and a first bound; local search finds tours; cuts and branching close the gap.
 */

import Fraction from "fraction.js";
import type { Answer, Limit } from "../../problem/answer.ts";
import { InputError, invariant, quote } from "../../problem/errors.ts";
import { decimalPlaces, saturated, toDouble, wholeMultiples } from "../../problem/numbers.ts";
import { atOnce, type Paced } from "../../problem/paced.ts";
import { DEFAULT_SIZE_LIMITS, parseProblem } from "../../problem/parse.ts";
import { check, isList } from "../../problem/schema.ts";
import { readTable, worstScore } from "../../problem/scores.ts";
import type { Budget } from "../../solver/budget.ts";
import type { Host } from "../../solver/index.ts";
import { pickFrom } from "../../solver/linear/program.ts";
import { gapBetween } from "../../solver/proof/gate.ts";
import { largestExactCost } from "../../solver/proof/root-proof.ts";
import { sumDown } from "../../solver/proof/sums.ts";
import { seededRandom } from "../../solver/random.ts";
import { costOf, MAX_COST, type Scale } from "../../solver/sources/queries.ts";
import { scaleOfRange } from "../../solver/sources/survey.ts";
import { Allowance } from "../allowance.ts";
import { symmetrised } from "../reduced/read.ts";
import { settleExactly } from "./exact.ts";
import { Legs } from "./legs.ts";
import { LocalSearch } from "./local-search.ts";
import { patch } from "./patching.ts";
import { MAX_PLACES, type TourAnswer, type TourRequest, tourRequestSchema } from "./schema.ts";
import { TourSearch } from "./search.ts";

/** Kicks for each place: before the search, and after it when the problem is too large. */
const FIRST_KICKS = 5;
const LAST_KICKS = 300;

/** A tour problem, with what the assignment of successors found. */
interface Task {
  readonly distances: Float64Array;
  readonly symmetric: boolean;
  /** In distances: the rows', then the columns'. */
  readonly constants: Float64Array;
  readonly assigned: Answer;
  readonly options: { readonly gap: number; readonly seed: number; readonly maxBytes: number };
  readonly budget: Budget;
}

interface Attempt {
  readonly legs: Legs;
  readonly scale: Scale;
  readonly limit: Limit | null;
  readonly counts: TourSearch["counts"];
}

export function solveTour(input: unknown, host: Host = {}): TourAnswer {
  return atOnce(pacedTour(input, host));
}

export function* pacedTour(input: unknown, host: Host = {}): Paced<TourAnswer> {
  const request = check(tourRequestSchema, input, "request");
  const { sense = "min", options: { gap = 0, seed = 0 } = {} } = request;
  const allowance = new Allowance(request.options, host);
  const { budget } = allowance;
  const { n, distances: given, names } = readPlaces(request, host);
  const symmetric = given.every((distance, leg) => Object.is(distance, given[(leg % n) * n + Math.floor(leg / n)]));
  budget.spend(40 * n * n);

  const dimensions = ["from", "to"].map((name) => ({ name, size: n, members: names }));
  // A single place is its own successor, at no distance.
  const distances = n === 1 ? Float64Array.of(0) : given;
  const problem = parseProblem({ sense, dimensions, scores: distances, options: { seed } });
  const assigned = yield* allowance.answer(problem, { share: 0.5 });
  const stats = ({ nodes, pivots, cuts }: Attempt["counts"]): TourAnswer["stats"] => ({
    work: budget.work,
    pivots: assigned.stats.pivots + pivots,
    nodes,
    cuts,
    elapsedMs: allowance.effort().elapsedMs,
  });
  const none = { total: null, bound: null, gap: null, tour: [], symmetric, reduction: null };
  if (assigned.status === "infeasible") {
    const reason = `The places cannot each be given a different successor. ${assigned.reason}`;
    return { status: "infeasible", reason, ...none, stats: stats({ nodes: 0, pivots: 0, cuts: 0 }) };
  }

  invariant(assigned.constants !== null, "a solve has constants whatever its limits");
  const found = Float64Array.from(assigned.constants.flat());
  const constants = symmetric
    ? symmetrised(
        found.map((constant) => constant / 2),
        n,
      ).map((half) => 2 * half)
    : found;
  const options = { gap, seed, maxBytes: host.limits?.maxBytes ?? DEFAULT_SIZE_LIMITS.maxBytes };
  const { legs, scale, limit, counts } = yield* settle(
    { distances, symmetric, constants, assigned, options, budget },
    sense === "min" ? 1 : -1,
  );

  const { verdict } = legs;
  const halves = [constants.subarray(0, n), constants.subarray(n)].map((half) => Array.from(half));
  const reduction = { bound: totalOf(constants), constants: halves };
  const common = { ...none, reduction, stats: stats(counts) };
  if (verdict.status === "infeasible") {
    const reason = "Every place can be given a successor, but the allowed legs make no single round of them all.";
    return { status: "infeasible", reason, ...common };
  }
  const total = legs.best && totalOf(pickFrom(distances, legs.legsOf(legs.best)));
  const tour = legs.best ? fromFirstPlace(legs.best, symmetric) : [];
  const route = { total, tour, ...(names && legs.best && { names: tour.map((place) => names[place]) }) };
  if (verdict.status === "optimal") {
    const proof =
      verdict.proof === "exact"
        ? { proof: verdict.proof }
        : { proof: verdict.proof, tolerance: saturated(verdict.tolerance / Math.abs(scale.factor)) };
    return { status: "optimal", ...common, ...route, bound: total, gap: 0, stats: { ...common.stats, ...proof } };
  }
  const bound = saturated(sumDown(legs.base.atLeast, verdict.bound) / scale.factor) + 0;
  const shortfall = { bound, gap: total === null ? null : gapBetween(total, bound) };
  return {
    status: verdict.status,
    ...common,
    ...route,
    ...shortfall,
    stats: { ...common.stats, limit: limit ?? "precision" },
  };
}

/** Of their decimal spellings. */
function totalOf(values: Float64Array): number {
  const { multiples, denominator } = wholeMultiples(values);
  return (
    saturated(
      toDouble(
        new Fraction(
          multiples.reduce((a, b) => a + b, 0n),
          denominator,
        ),
      ),
    ) + 0
  );
}

/**
 * A tour that needs a leg whose cost was cut short is sought again, under a smaller scale; and one that the constants
 * dwarf, without them. What doubles leave unsettled goes to exact arithmetic.
 */
function* settle(task: Task, sign: number): Paced<Attempt> {
  const { distances, budget } = task;
  let [least, greatest] = [Infinity, -Infinity];
  for (const distance of distances) {
    if (distance < least) least = distance;
    if (distance > greatest) greatest = distance;
  }
  const range = { least, greatest, places: decimalPlaces(distances) };
  yield budget.lap();
  let result = yield* attempt(task, scaleOfRange(range, sign, false));
  const { best } = result.legs;
  if (best && result.legs.legsOf(best).some((leg) => costOf(result.scale, distances[leg]) === MAX_COST)) {
    result = yield* attempt(task, scaleOfRange(range, sign, true));
  }
  if (result.legs.isBlurred) result = yield* attempt({ ...task, constants: task.constants.map(() => 0) }, result.scale);
  const { verdict } = result.legs;
  const isUnsettled = verdict.status === "feasible" && result.limit !== "gap" && !budget.over();
  if (isUnsettled || (verdict.status === "optimal" && verdict.proof !== "exact" && range.places < Infinity)) {
    if (result.legs.n <= 2) result.legs.provedExactly = true;
    else
      settleExactly(
        result.legs,
        distances.map((distance) => sign * distance),
        budget,
      );
  }
  return result;
}

function* attempt(task: Task, scale: Scale): Paced<Attempt> {
  const { distances, symmetric, assigned, options, budget } = task;
  const costs = distances.map((distance) => costOf(scale, distance));
  const constants = task.constants.map((constant) => Math.max(-MAX_COST, costOf(scale, constant)));
  let [least, smallest] = [0, Infinity];
  for (const cost of costs) {
    if (cost < least) least = cost;
    smallest = Math.min(smallest, Math.abs(cost) || smallest);
  }
  const exactUpTo = least >= -largestExactCost(scale) ? largestExactCost(scale) : -1;
  const grain = { whole: scale.whole, exactUpTo, leastMagnitude: smallest < Infinity ? smallest : 0 };
  yield budget.lap();
  const legs = new Legs(costs, constants, { symmetric, grain });
  const { n } = legs;
  const isCloseEnough = (): boolean => {
    const base = legs.base.nearest;
    return (
      options.gap > 0 && legs.best !== null && gapBetween(base + legs.length, base + legs.dualBound) <= options.gap
    );
  };

  const local = new LocalSearch(legs, budget, seededRandom(options.seed));
  yield budget.lap();
  const successors = Int32Array.from(assigned.groups, ({ at }) => at[1]);
  if (successors.length === n) local.startFrom(patch(legs, successors, budget));
  else local.start();
  yield* local.iterate(FIRST_KICKS * n);
  // One or two places have one tour at most.
  if (n <= 2) legs.raiseDualBound(Infinity);
  const search = new TourSearch({ legs, local, budget, ...options, isCloseEnough });
  const stopped = legs.isSettled ? null : (budget.limit() ?? (yield* search.run()));
  if (stopped === "size") yield* local.iterate(LAST_KICKS * n);
  const limit = legs.isSettled ? null : isCloseEnough() ? "gap" : (budget.limit() ?? stopped);
  return { legs, scale, limit, counts: search.counts };
}

/** `distances` is n x n by rows, with NaN on the diagonal. */
function readPlaces(request: TourRequest, { limits }: Host): { n: number; distances: Float64Array; names?: string[] } {
  const rows = request.distances;
  const n = rows.length;
  if (n === 0 || !isList(rows[0])) {
    throw new InputError(
      "shape_mismatch",
      "distances",
      "expected a row of distances for each place, and one place or more",
    );
  }
  const most = Math.floor(
    Math.min(MAX_PLACES, Math.sqrt(limits?.maxCells ?? Infinity), (limits?.maxMembers ?? Infinity) / 2),
  );
  if (n > most)
    throw new InputError("too_large", "distances", `${n} places are over the limit of ${most}; merge nearby places`);
  const distances = Float64Array.from(readTable(rows, [n, n], "distances", worstScore(request.sense ?? "min"))).map(
    (distance) => distance + 0,
  );
  for (let place = 0; place < n; place++) distances[place * (n + 1)] = NaN;
  if (!request.names) return { n, distances };
  if (request.names.length !== n) {
    throw new InputError(
      "shape_mismatch",
      "names",
      `expected ${n} names, one for each row, found ${request.names.length}`,
    );
  }
  const names = Array.from(request.names, String);
  const odd = names.findIndex(
    (name, i) => names.indexOf(name) < i || !["string", "number"].includes(typeof request.names?.[i]),
  );
  if (odd < 0) return { n, distances, names };
  throw new InputError(
    "invalid_field",
    `names[${odd}]`,
    `expected a name of its own, found ${quote(request.names[odd])}`,
  );
}

/** Of the two directions of a symmetric tour, the one that goes first to the lower-numbered place. */
function fromFirstPlace(order: Int32Array, symmetric: boolean): number[] {
  const start = order.indexOf(0);
  const rest = [...order.subarray(start + 1), ...order.subarray(0, start)];
  return [0, ...(symmetric && rest[0] > rest[rest.length - 1] ? rest.reverse() : rest)];
}
