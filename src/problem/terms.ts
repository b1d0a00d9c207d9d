/** Terms: tables over some dimensions, and distances between the points of two, which add up to the scores. */
import { InputError, quote } from "./errors.ts";
import { type Distance, METRICS, type Point, whitened } from "./metrics.ts";
import type { Roster } from "./roster.ts";
import { isList, type Problem } from "./schema.ts";
import { readTable, type Term, worstScore } from "./scores.ts";

/** The distances between the members of two dimensions, not yet worked out. */
export interface Span {
  readonly over: readonly [number, number];
  readonly distance: Distance;
  /** For each of the two: `axes` coordinates a member. For `mahalanobis` they have been whitened. */
  readonly points: readonly [Float64Array, Float64Array];
  readonly axes: number;
  readonly within: number;
  readonly round: boolean;
  readonly weight: number;
}

export type StatedTerm = Term | Span;
type GivenTerm = NonNullable<Problem["terms"]>[number];

/** Squares and their sums stay finite. */
const MAX_COORDINATE = 1e100;

export const isSpan = (term: StatedTerm): term is Span => "points" in term;

export function readTerms({ terms = [], dimensions = [], sense }: Problem, roster: Roster): StatedTerm[] {
  return terms.flatMap((term, t): StatedTerm[] => {
    const { scores, distance, weight = 1 } = term;
    const field = `terms[${t}]`;
    const over = roster.dimensions(term.over, `${field}.over`);
    if (distance && scores)
      throw new InputError("conflict", `${field}.distance`, "cannot go with scores; give only one");
    if (distance) return readSpans({ ...term, distance }, over, dimensions, field);
    if (!scores) throw new InputError("invalid_field", `${field}.scores`, "give scores, or a distance between points");
    const stray = (["within", "round"] as const).find((name) => term[name] !== undefined);
    if (stray) throw new InputError("conflict", `${field}.${stray}`, "goes with distance, not with scores");
    const sizes = over.map((d) => roster.shape.sizes[d]);
    const values = readTable(scores, sizes, `${field}.scores`, worstScore(sense) * Math.sign(weight));
    if (Math.abs(weight) > 1 && values.some((value) => Math.abs(value * weight) === Infinity)) {
      throw new InputError("invalid_score", `${field}.weight`, "takes a score beyond every double; lower it");
    }
    return [{ over, values, weight }];
  });
}

function readSpans(
  term: GivenTerm & { distance: Distance },
  over: number[],
  dimensions: NonNullable<Problem["dimensions"]>,
  field: string,
): Span[] {
  const { distance, within = Infinity, round = false, weight = 1 } = term;
  if (over.length < 2)
    throw new InputError("invalid_field", `${field}.over`, "a distance needs two dimensions or more");
  if (Math.abs(weight) > MAX_COORDINATE)
    throw new InputError("invalid_score", `${field}.weight`, `may be ±${MAX_COORDINATE} at most`);
  let axes = distance === "haversine" ? 2 : 0;
  const given = over.map((d): Point[] => {
    const { points } = dimensions[d];
    if (!points)
      throw new InputError("invalid_field", `dimensions[${d}].points`, `required by the distance of ${field}`);
    return Array.from(points, (point, i) => {
      axes ||= isList(point) ? point.length : 0;
      return readPoint(point, axes, distance, () => `dimensions[${d}].points[${i}]`);
    });
  });
  const isWhitened = distance === "mahalanobis" && given.every(({ length }) => length > 0);
  const lists = (isWhitened ? whitened(given, "leave that coordinate out", `${field}.distance`) : given).map((own) => {
    const flat = new Float64Array(own.length * axes);
    for (let i = 0; i < flat.length; i++) flat[i] = own[Math.floor(i / axes)][i % axes];
    return flat;
  });
  return over.flatMap((second, b) =>
    over.slice(0, b).map(
      (first, a): Span => ({
        over: [first, second],
        distance,
        points: [lists[a], lists[b]],
        axes,
        within,
        round,
        weight,
      }),
    ),
  );
}

function readPoint(point: unknown, axes: number, distance: Distance, field: () => string): Point {
  if (!isList(point) || point.length !== axes || axes === 0) {
    const wanted =
      distance === "haversine"
        ? "a latitude and a longitude"
        : `a list of ${axes ? `${axes} coordinates, like the others` : "coordinates"}`;
    throw new InputError(
      "shape_mismatch",
      field(),
      `expected ${wanted}, found ${isList(point) ? point.length : quote(point)}`,
    );
  }
  return (Array.isArray(point) ? [...point] : Array.from(point)).map((coordinate, axis) => {
    const most = distance !== "haversine" ? MAX_COORDINATE : axis === 0 ? 90 : 360;
    if (typeof coordinate === "number" && Math.abs(coordinate) <= most) return coordinate;
    const thing = distance !== "haversine" ? "number" : axis === 0 ? "latitude" : "longitude";
    throw new InputError(
      "invalid_field",
      `${field()}[${axis}]`,
      `expected a ${thing} from -${most} to ${most}, found ${quote(coordinate)}`,
    );
  });
}

/** Before the weight; NaN for two members who are too far apart. */
export function spanBetween({ distance, points: [from, to], axes, within, round }: Span, i: number, j: number): number {
  let apart = 0;
  if (distance === "haversine") apart = METRICS.haversine([from[2 * i], from[2 * i + 1]], [to[2 * j], to[2 * j + 1]]);
  else {
    for (let axis = 0; axis < axes; axis++) {
      const difference = from[i * axes + axis] - to[j * axes + axis];
      apart += distance === "manhattan" ? Math.abs(difference) : difference * difference;
    }
    if (distance === "euclidean" || distance === "mahalanobis") apart = Math.sqrt(apart);
  }
  return apart > within ? NaN : round ? Math.floor(apart + 0.5) : apart;
}

export function valueCount(term: StatedTerm): number {
  return isSpan(term) ? (term.points[0].length * term.points[1].length) / term.axes ** 2 || 0 : term.values.length;
}

/** No two of its points are further apart. */
export function widestSpan({ distance, points, axes }: Span): number {
  if (distance === "haversine") return METRICS.haversine([0, 0], [0, 180]) + 1;
  const extent = Array.from({ length: axes }, (_, axis) => {
    let low = Infinity;
    let high = -Infinity;
    for (const own of points) {
      for (let i = axis; i < own.length; i += axes) {
        if (own[i] < low) low = own[i];
        if (own[i] > high) high = own[i];
      }
    }
    return high - low;
  });
  return Math.ceil(METRICS[distance](extent, new Array(axes).fill(0)) * (1 + 1e-12));
}

/** Rounded distances take half the room, where single precision holds them. */
export function bytesEach(term: StatedTerm): number {
  return !isSpan(term) ? term.values.BYTES_PER_ELEMENT : term.round && widestSpan(term) < 2 ** 24 ? 4 : 8;
}

export function tableOf(term: StatedTerm): Term {
  if (!isSpan(term)) return term;
  const values = new (bytesEach(term) === 4 ? Float32Array : Float64Array)(valueCount(term));
  const columns = term.points[1].length / term.axes;
  const line = new Float64Array(columns);
  for (let i = 0; i * columns < values.length; i++) {
    if (term.distance === "haversine") for (let j = 0; j < columns; j++) line[j] = spanBetween(term, i, j);
    else if (term.axes === 2 && term.distance === "euclidean" && term.within === Infinity) spansInPlane(term, i, line);
    else spansFrom(term, i, line);
    values.set(line, i * columns);
  }
  return { over: term.over, values, weight: term.weight };
}

/** As `spanBetween`, to the last digit, for all partners of one member. Each loop has no choice to make. */
function spansFrom({ distance, points: [from, to], axes, within, round }: Span, i: number, line: Float64Array): void {
  const { length } = line.fill(0);
  for (let axis = 0; axis < axes; axis++) {
    const own = from[i * axes + axis];
    if (distance === "manhattan") for (let j = 0; j < length; j++) line[j] += Math.abs(own - to[j * axes + axis]);
    else {
      for (let j = 0, at = axis; j < length; j++, at += axes) {
        const difference = own - to[at];
        line[j] += difference * difference;
      }
    }
  }
  if (distance === "euclidean" || distance === "mahalanobis")
    for (let j = 0; j < length; j++) line[j] = Math.sqrt(line[j]);
  if (within < Infinity) for (let j = 0; j < length; j++) if (line[j] > within) line[j] = NaN;
  if (round) for (let j = 0; j < length; j++) line[j] = Math.floor(line[j] + 0.5);
}

/** The commonest case of that, in one loop. */
function spansInPlane({ points: [from, to], round }: Span, i: number, line: Float64Array): void {
  const x = from[2 * i];
  const y = from[2 * i + 1];
  for (let j = 0; j < line.length; j++) {
    const across = x - to[2 * j];
    const along = y - to[2 * j + 1];
    const apart = Math.sqrt(across * across + along * along);
    line[j] = round ? Math.floor(apart + 0.5) : apart;
  }
}

/** The one distance of two dimensions, if every other term is over one of them alone. That needs no table. */
export function loneSpan(terms: readonly StatedTerm[], dimensions: number): Span | null {
  const joint = terms.filter(({ over }) => over.length > 1);
  return dimensions === 2 && joint.length === 1 && isSpan(joint[0]) ? joint[0] : null;
}
