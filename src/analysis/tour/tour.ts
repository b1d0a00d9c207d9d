/**
 * The travelling salesman, on top of the reduction (the report's Section IV). The solver assigns each place a
 * successor, which gives constants and a first bound; local search finds tours; cuts and branching close the gap.
 */
import Fraction from "fraction.js";
import type { Limit } from "../../problem/answer.ts";
import { InputError, invariant, quote } from "../../problem/errors.ts";
import { decimalOf, decimalPlaces, toDouble } from "../../problem/numbers.ts";
import { parseProblem } from "../../problem/parse.ts";
import { check, isList } from "../../problem/schema.ts";
import { readTable } from "../../problem/scores.ts";
import type { Host } from "../../solver/index.ts";
import { seededRandom } from "../../solver/random.ts";
import { gapBetween } from "../../solver/report.ts";
import { Allowance } from "../allowance.ts";
import { symmetrised } from "../reduced/read.ts";
import { Atlas } from "./atlas.ts";
import { LocalSearch } from "./local-search.ts";
import { patch } from "./patching.ts";
import { MAX_EQUATIONS } from "./relaxation.ts";
import { MAX_PLACES, type TourAnswer, type TourRequest, tourRequestSchema } from "./schema.ts";
import { Search } from "./search.ts";

/** Kicks for each place: before the search, and instead of it when the problem is too large. */
const FIRST_KICKS = 5;
const LAST_KICKS = 300;

export function solveTour(input: unknown, host: Host = {}): TourAnswer {
  const request = check(tourRequestSchema, input, "request");
  const { sense = "min", options: { gap = 0, seed = 0 } = {} } = request;
  const allowance = new Allowance(request.options, host);
  const { budget } = allowance;
  const { n, distances, names } = readPlaces(request, host);
  const symmetric = distances.every((distance, leg) =>
    Object.is(distance, distances[(leg % n) * n + Math.floor(leg / n)]),
  );
  const places = decimalPlaces(distances);
  const factor = (sense === "min" ? 1 : -1) * (places === Infinity ? 1 : 10 ** places);
  budget.spend(40 * n * n);

  const dimensions = ["from", "to"].map((name) => ({ name, size: n, members: names }));
  // A single place is its own successor, at no distance.
  const scores = n === 1 ? [0] : distances;
  const assignment = allowance.solve(parseProblem({ sense, dimensions, scores, options: { seed } }), { share: 0.5 });
  const { answer: assigned } = assignment;
  const stats = (limit: Limit | null = null, search?: Search): TourAnswer["stats"] => ({
    work: budget.work,
    pivots: assigned.stats.pivots + (search?.relaxation.simplex.pivots ?? 0),
    nodes: search?.nodes ?? 0,
    cuts: search?.relaxation.cuts ?? 0,
    elapsedMs: allowance.effort().elapsedMs,
    ...(limit && { limit }),
  });
  const none = { total: null, bound: null, gap: null, tour: [], symmetric, reduction: null };
  if (assigned.status === "infeasible") {
    const reason = `The places cannot each be given a different successor. ${assigned.reason}`;
    return { status: "infeasible", reason, ...none, stats: stats() };
  }

  invariant(assigned.constants !== null, "a solve has constants whatever its limits");
  const found = Float64Array.from(assigned.constants.flat(), (constant) => inCosts(constant, factor, places));
  const constants = symmetric ? symmetrised(found, n) : found;
  const costs = Float64Array.from(scores, (distance) => inCosts(distance, factor, places));
  const atlas = new Atlas(costs, constants, { symmetric, whole: places !== Infinity });
  const inDistances = (cost: number): number => cost / factor + 0;
  const totalOf = (order: Int32Array): number => {
    const sum = atlas.legsOf(order).reduce((total, leg) => total.add(decimalOf(scores[leg])), new Fraction(0));
    return toDouble(sum) + 0;
  };
  const isCloseEnough = (): boolean =>
    gap > 0 && atlas.best !== null && gapBetween(atlas.base + atlas.length, atlas.bound) <= gap;

  const local = new LocalSearch(atlas, budget, seededRandom(seed));
  const successors = Int32Array.from(assigned.groups, ({ at }) => at[1]);
  if (successors.length === n) local.startFrom(patch(atlas, successors, budget));
  else local.start();
  local.iterate(FIRST_KICKS * n);
  const isProved = (): boolean => n <= 2 || atlas.floor > atlas.cutoff;
  const searches = !isProved() && !budget.over() && (symmetric ? n : 2 * n) <= MAX_EQUATIONS;
  const search = searches ? new Search({ atlas, local, budget, seed, isCloseEnough }) : undefined;
  const stopped = search ? search.run() : "size";
  if (stopped === "size" && !isCloseEnough()) local.iterate(LAST_KICKS * n);
  const limit = isProved() ? null : isCloseEnough() ? "gap" : (budget.limit() ?? stopped);

  const halves = [constants.subarray(0, n), constants.subarray(n)];
  const reduction = { bound: inDistances(atlas.base), constants: halves.map((half) => Array.from(half, inDistances)) };
  const common = { ...none, reduction, stats: stats(limit, search) };
  if (!atlas.best) {
    const reason = "Every place can be given a successor, but the allowed legs make no single round of them all.";
    return limit
      ? { status: "unknown", ...common, bound: inDistances(atlas.bound) }
      : { status: "infeasible", reason, ...common };
  }
  const total = totalOf(atlas.best);
  const bound = limit ? inDistances(atlas.bound) : total;
  const tour = fromFirstPlace(atlas.best, symmetric);
  const proof = atlas.exact
    ? { proof: "exact" as const }
    : { proof: "tolerance" as const, tolerance: atlas.resolution / Math.abs(factor) };
  return {
    status: limit ? "feasible" : "optimal",
    ...common,
    total,
    bound,
    gap: gapBetween(total, bound),
    tour,
    ...(names && { names: tour.map((place) => names[place]) }),
    stats: { ...common.stats, ...(!limit && proof) },
  };
}

/** Decimal distances become whole costs, and so do the constants of their finished reduction. */
function inCosts(value: number, factor: number, places: number): number {
  const cost = value * factor;
  return places !== Infinity && Math.round(cost) / factor === value ? Math.round(cost) : cost;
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
  const distances = Float64Array.from(readTable(rows, [n, n], "distances")).map((distance) => distance + 0);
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
