/** Lists of points to tables of distances, one for every two lists. */
import { InputError } from "../../problem/errors.ts";
import type { Distance } from "../options.ts";
import type { FileLimits } from "../reading.ts";

export type Point = readonly number[];

const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;
/** Relative: a measurement whose own part of its variance is smaller than this follows from the others. */
const DEPENDENCE_TOLERANCE = 1e-12;
/** Each cell may take this many measurements before the work, rather than the memory, is the limit. */
const MEASUREMENTS_PER_CELL = 100;

function sumOver(a: Point, b: Point, part: (difference: number) => number): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += part(a[i] - b[i]);
  return sum;
}

const square = (value: number): number => value * value;
const euclidean = (a: Point, b: Point): number => Math.sqrt(sumOver(a, b, square));

const METRICS: Record<Distance, (a: Point, b: Point) => number> = {
  euclidean,
  // Of points that have been whitened.
  mahalanobis: euclidean,
  squared: (a, b) => sumOver(a, b, square),
  manhattan: (a, b) => sumOver(a, b, Math.abs),
  haversine(a, b) {
    const half = (axis: number): number => square(Math.sin(((a[axis] - b[axis]) * RADIANS) / 2));
    const chord = half(0) + Math.cos(a[0] * RADIANS) * Math.cos(b[0] * RADIANS) * half(1);
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(chord)));
  },
};

/** Gram-Schmidt on the centred measurements of all points, which leaves their sample covariance the identity. */
function whitened(lists: readonly Point[][]): Point[][] {
  const all = lists.flat();
  const covariance = (a: number[], b: number[]): number =>
    a.reduce((sum, value, i) => sum + value * b[i], 0) / (all.length - 1);
  const basis: number[][] = [];
  for (let m = 0; m < all[0].length; m++) {
    const mean = all.reduce((sum, point) => sum + point[m], 0) / all.length;
    const centred = all.map((point) => point[m] - mean);
    const own = basis.reduce((rest, earlier) => {
      const share = covariance(rest, earlier);
      return rest.map((value, i) => value - share * earlier[i]);
    }, centred);
    const variance = covariance(own, own);
    if (!(variance > DEPENDENCE_TOLERANCE * covariance(centred, centred))) {
      const cause = `measurement ${m + 1} is constant or follows from those before it; set the option ignore to its column`;
      throw new InputError("invalid_field", "distance", cause);
    }
    basis.push(own.map((value) => value / Math.sqrt(variance)));
  }
  const points = all.map((_, i) => basis.map((measurement) => measurement[i]));
  return lists.map(({ length }) => points.splice(0, length));
}

/** NaN forbids two points that are further apart than `within`. */
export function distanceTables(
  lists: readonly Point[][],
  { distance, within = Infinity }: { distance: Distance; within?: number },
  limits: FileLimits,
): { over: number[]; scores: Float64Array }[] {
  const pairs = lists.flatMap((_, b) => Array.from({ length: b }, (_, a) => [a, b]));
  const count = pairs.reduce((sum, [a, b]) => sum + lists[a].length * lists[b].length, 0);
  const most = Math.floor(limits.maxCells / Math.max(1, lists[0][0].length / MEASUREMENTS_PER_CELL));
  if (count > most) {
    const cause = `lists of ${lists.map(({ length }) => length).join(" and ")} points have ${count} distances, over the limit of ${most}`;
    throw new InputError("too_large", "file", `${cause}; split the lists by region, or ${limits.remedy}`);
  }
  const points = distance === "mahalanobis" ? whitened(lists) : lists;
  return pairs.map(([a, b]) => {
    const scores = new Float64Array(points[a].length * points[b].length);
    let cell = 0;
    for (const from of points[a]) {
      for (const to of points[b]) {
        const apart = METRICS[distance](from, to);
        scores[cell++] = apart > within ? NaN : apart;
      }
    }
    return { over: [a, b], scores };
  });
}
