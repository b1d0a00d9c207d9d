/** The distance functions of TSPLIB95 (G. Reinelt), with its rounding, on which the published optima depend. */
export type Point = readonly number[];

export interface Metric {
  readonly coordinates: 2 | 3;
  distance(a: Point, b: Point): number;
}

const gaps = (a: Point, b: Point): number[] => a.map((coordinate, i) => Math.abs(coordinate - b[i]));
const squared = (a: Point, b: Point): number => a.reduce((sum, coordinate, i) => sum + (coordinate - b[i]) ** 2, 0);

const euclidean = (a: Point, b: Point): number => Math.round(Math.sqrt(squared(a, b)));
const manhattan = (a: Point, b: Point): number => Math.round(gaps(a, b).reduce((sum, gap) => sum + gap));
const maximum = (a: Point, b: Point): number => Math.round(Math.max(...gaps(a, b)));

// biome-ignore lint/suspicious/noApproximativeNumericConstant: TSPLIB defines its distances with this value
const PI = 3.141592;
const EARTH_RADIUS_KM = 6378.388;

/** A coordinate is written DDD.MM, in degrees and minutes. */
function radians(coordinate: number): number {
  const degrees = Math.trunc(coordinate);
  return (PI * (degrees + (5 * (coordinate - degrees)) / 3)) / 180;
}

function geographical(a: Point, b: Point): number {
  const q1 = Math.cos(radians(a[1]) - radians(b[1]));
  const q2 = Math.cos(radians(a[0]) - radians(b[0]));
  const q3 = Math.cos(radians(a[0]) + radians(b[0]));
  return Math.trunc(EARTH_RADIUS_KM * Math.acos(Math.min(1, 0.5 * ((1 + q1) * q2 - (1 - q1) * q3))) + 1);
}

export const METRICS = new Map<string, Metric>([
  ["EUC_2D", { coordinates: 2, distance: euclidean }],
  ["EUC_3D", { coordinates: 3, distance: euclidean }],
  ["MAN_2D", { coordinates: 2, distance: manhattan }],
  ["MAN_3D", { coordinates: 3, distance: manhattan }],
  ["MAX_2D", { coordinates: 2, distance: maximum }],
  ["MAX_3D", { coordinates: 3, distance: maximum }],
  ["CEIL_2D", { coordinates: 2, distance: (a, b) => Math.ceil(Math.sqrt(squared(a, b))) }],
  ["ATT", { coordinates: 2, distance: (a, b) => Math.ceil(Math.sqrt(squared(a, b) / 10)) }],
  ["GEO", { coordinates: 2, distance: geographical }],
]);
