/** What any two members cost together, from a table or from their points. Costs are minimised. */

import { InputError, quote } from "../../problem/errors.ts";
import { EARTH_RADIUS_KM, METRICS, type Point, whitened } from "../../problem/metrics.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import { isList, type ScoreList } from "../../problem/schema.ts";
import { readTable, worstScore } from "../../problem/scores.ts";
import { costOf, type Scale } from "../../solver/sources/queries.ts";
import { scaleOfRange } from "../../solver/sources/survey.ts";
import { checkSummable } from "../request.ts";
import type { TeamsRequest } from "./schema.ts";

export interface Pairs {
  readonly scale: Scale;
  /** Of two different members, either way round. Infinity where they may not share a team. */
  readonly cost: (a: number, b: number) => number;
  /** The work of one call of `cost`. */
  readonly work: number;
  /** Every finite cost lies between these. */
  readonly least: number;
  readonly greatest: number;
  /** Null for a table. */
  readonly points: readonly Point[] | null;
  readonly warnings: string[];
}

/** The distances of up to so many points are worth keeping. */
const MAX_TABULATED = 700;
/** Keeps a squared distance within what can be summed. */
const MAX_COORDINATE = 1e90;
const MAX_COORDINATES = 1000;

/** `costs` is n x n by rows. A large table misses the cache. */
function tabulated(costs: Float64Array, n: number): Pick<Pairs, "cost" | "work"> {
  return { cost: (a, b) => costs[a * n + b], work: n > MAX_TABULATED ? 8 : 2 };
}

/** Rows that grow or shrink by one are a triangle, with or without its diagonal. Gives them their missing part. */
function squared(rows: ScoreList): unknown {
  const n = rows.length;
  const lengths = Array.from(rows as ArrayLike<unknown>, (row) => (isList(row) ? row.length : NaN));
  const grows = [0, 1].some((diagonal) => lengths.every((length, a) => length === a + diagonal));
  const shrinks = [0, 1].some((diagonal) => lengths.every((length, a) => length === n - 1 - a + diagonal));
  if (!grows && !shrinks) return rows;
  return (rows as readonly ArrayLike<unknown>[]).map((row) => {
    const [own, missing] = [Array.from(row), new Array(n - row.length).fill(null)];
    return grows ? [...own, ...missing] : [...missing, ...own];
  });
}

export function pairsOfTable(rows: ScoreList, n: number, { sense }: TeamsRequest): Pairs {
  const costs = Float64Array.from(readTable(squared(rows), [n, n], "scores", worstScore(sense)));
  for (let a = 0; a < n; a++) costs[a * (n + 1)] = NaN;
  checkSummable(costs, "scores", "forming teams");
  const everyPair = (holds: (above: number, below: number) => boolean): boolean => {
    for (let a = 0; a < n; a++)
      for (let b = a + 1; b < n; b++) if (!holds(costs[a * n + b], costs[b * n + a])) return false;
    return true;
  };
  const isAboveEnough =
    everyPair((above, below) => Object.is(above + 0, below + 0)) || everyPair((_, below) => Number.isNaN(below));
  const isBelowEnough = !isAboveEnough && everyPair((above) => Number.isNaN(above));
  const isTriangle =
    isAboveEnough || isBelowEnough || everyPair((above) => above === 0) || everyPair((_, below) => below === 0);

  const largest = costs.reduce((most, score) => Math.max(most, Math.abs(score) || 0), 0);
  const range = { least: -largest, greatest: largest, places: decimalPlaces(costs) };
  const scale = scaleOfRange(range, sense === "min" ? 1 : -1, false);
  let [least, greatest] = [0, 0];
  for (let a = 0; a < n; a++) {
    for (let b = a + 1; b < n; b++) {
      const above = isBelowEnough ? 0 : costOf(scale, costs[a * n + b]);
      const cost = above + (isAboveEnough ? 0 : costOf(scale, costs[b * n + a]));
      if (cost < least) least = cost;
      if (cost > greatest) greatest = cost;
      costs[a * n + b] = costs[b * n + a] = Number.isNaN(cost) ? Infinity : cost;
    }
  }
  const added = "The table is neither symmetric nor one triangle, so two members score the sum of both directions.";
  return { scale, ...tabulated(costs, n), least, greatest, points: null, warnings: isTriangle ? [] : [added] };
}

function readPoints(given: readonly ArrayLike<number>[], isGlobe: boolean): Point[] {
  const length = isGlobe ? 2 : isList(given[0]) ? given[0].length : 0;
  if (length === 0 || length > MAX_COORDINATES) {
    throw new InputError("shape_mismatch", "points[0]", `expected a list of 1 to ${MAX_COORDINATES} coordinates`);
  }
  return Array.from(given, (point, p) => {
    if (!isList(point) || point.length !== length) {
      const expected = isGlobe ? "a latitude and a longitude" : `${length} coordinates, as the first point has`;
      const cause = `expected ${expected}, found ${isList(point) ? point.length : quote(point)}`;
      throw new InputError("shape_mismatch", `points[${p}]`, cause);
    }
    return Array.from(point, (coordinate, axis) => {
      const [kind, most] = !isGlobe ? ["number", MAX_COORDINATE] : axis === 0 ? ["latitude", 90] : ["longitude", 360];
      if (typeof coordinate === "number" && Math.abs(coordinate) <= most) return coordinate;
      const cause = `expected a ${kind} from -${most} to ${most}, found ${quote(coordinate)}`;
      throw new InputError("invalid_field", `points[${p}][${axis}]`, cause);
    });
  });
}

export function pairsOfPoints(given: readonly ArrayLike<number>[], request: TeamsRequest): Pairs {
  const { distance = "euclidean", round = false } = request;
  const read = readPoints(given, distance === "haversine");
  const n = read.length;
  const points = distance === "mahalanobis" && n > 1 ? whitened([read], "leave it out of the points")[0] : read;
  const metric = METRICS[distance];
  const corner = (pick: (a: number, b: number) => number): Point =>
    points[0].map((first, axis) => points.reduce((kept, point) => pick(kept, point[axis]), first));
  const across = distance === "haversine" ? Math.PI * EARTH_RADIUS_KM : metric(corner(Math.min), corner(Math.max));
  const staysWhole = ["squared", "manhattan"].includes(distance) && points.every((p) => p.every(Number.isInteger));
  const sign = request.sense === "min" ? 1 : -1;
  const scale = { factor: sign, offset: 0, whole: round || staysWhole };
  const farthest = sign * (round ? Math.ceil(across) : across);
  const cost = (a: number, b: number): number => {
    const apart = metric(points[a], points[b]);
    return sign * (round ? Math.round(apart) : apart);
  };
  const work = distance === "haversine" ? 50 : 4 + points[0].length;
  const own = { scale, least: Math.min(0, farthest), greatest: Math.max(0, farthest), points, warnings: [] };
  if (n > MAX_TABULATED || n * n * work > 50 * MAX_TABULATED ** 2) return { ...own, cost, work };
  const costs = new Float64Array(n * n);
  for (let a = 0; a < n; a++) for (let b = 0; b < a; b++) costs[a * n + b] = costs[b * n + a] = cost(a, b);
  return { ...own, ...tabulated(costs, n) };
}
