/** Lists of points to tables of distances, one for every two lists. */
import { InputError } from "../../problem/errors.ts";
import { type Distance, METRICS, type Point, whitened } from "../../problem/metrics.ts";
import type { FileLimits } from "../reading.ts";

/** Each cell may take this many measurements before the work, rather than the memory, is the limit. */
const MEASUREMENTS_PER_CELL = 100;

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
  const points = distance === "mahalanobis" ? whitened(lists, "set the option ignore to its column") : lists;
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
