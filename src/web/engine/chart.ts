/** Where the members of lists of places or measurements lie: by their coordinates, or by their first two measurements. */
import type { Read } from "../../formats/account.ts";
import { coordinatesIn } from "../../formats/points/columns.ts";
import type { Dimension } from "../../problem/schema.ts";

export type Point = readonly [x: number, y: number];

export interface Chart {
  readonly axes: readonly [string, string];
  /** How long a step across is, as against one up. Absent when the axes measure different things. */
  readonly aspect?: number;
  readonly points: readonly (readonly Point[])[];
}

export function chartOf(read: Read, lists: readonly Pick<Dimension, "points">[] = []): Chart | undefined {
  const given = lists.map(({ points = [] }) => Array.from(points));
  if (given.length === 0 || given.some((own) => !(own[0]?.length > 1))) return undefined;
  const names = read.dimensions[0].coordinates;
  const onGlobe = read.distance === "haversine" || coordinatesIn(names ?? [])?.onGlobe;
  const [x, y] = onGlobe ? [1, 0] : [0, 1];
  const points = given.map((own) => own.map((point): Point => [point[x], point[y]]));
  const all = points.flat();
  const middle = all.reduce((sum, [, up]) => sum + up, 0) / all.length;
  const aspect = onGlobe ? Math.cos((middle * Math.PI) / 180) : names && coordinatesIn(names) ? 1 : undefined;
  return { axes: names ? [names[x], names[y]] : ["first coordinate", "second coordinate"], aspect, points };
}
