/** How far apart two points are. */
import { InputError } from "./errors.ts";

export const DISTANCES = ["euclidean", "squared", "manhattan", "haversine", "mahalanobis"] as const;
export type Distance = (typeof DISTANCES)[number];
export type Point = readonly number[];

export const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;
/** Relative: a measurement whose own part of its variance is smaller than this follows from the others. */
const DEPENDENCE_TOLERANCE = 1e-12;

function squared(a: Point, b: Point): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

const euclidean = (a: Point, b: Point): number => Math.sqrt(squared(a, b));
const haversineOf = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;

export const METRICS: Record<Distance, (a: Point, b: Point) => number> = {
  euclidean,
  // Of points that have been whitened.
  mahalanobis: euclidean,
  squared,
  manhattan(a, b) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] - b[i]);
    return sum;
  },
  haversine(a, b) {
    const narrowing = Math.cos(a[0] * RADIANS) * Math.cos(b[0] * RADIANS);
    const chord = haversineOf(a[0] - b[0]) + narrowing * haversineOf(a[1] - b[1]);
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(chord)));
  },
};

/** Gram-Schmidt on the centred measurements of all points, which leaves their sample covariance the identity. */
export function whitened(lists: readonly Point[][], remedy: string, field: string = "distance"): Point[][] {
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
      const cause = `measurement ${m + 1} is constant or follows from those before it, so the covariance has no inverse; ${remedy}`;
      throw new InputError("invalid_field", field, cause);
    }
    basis.push(own.map((value) => value / Math.sqrt(variance)));
  }
  const points = all.map((_, i) => basis.map((measurement) => measurement[i]));
  return lists.map(({ length }) => points.splice(0, length));
}
