/** The TSPLIB instances and random one-way tours, against the released build. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readTour, solveTour } from "../../src/index.ts";
import { DATA, hasData, listedInstances } from "../datasets.ts";
import { generator } from "../families.ts";
import {
  figure,
  type PeerResult,
  printRow,
  printSummary,
  reportUnproved,
  TIME_LIMIT_MS,
  type Timing,
  time,
  warmUp,
} from "./measure.ts";
import { loadReleased } from "./released.ts";

interface Tour {
  readonly name: string;
  readonly distances: readonly ArrayLike<number>[];
  readonly optimum?: number;
}

function publishedTours(): Tour[] {
  const listed = hasData() ? listedInstances().filter(({ format }) => format === "tsplib") : [];
  return listed.map(({ file, optimum }) => {
    const { distances } = readTour({ bytes: readFileSync(join(DATA, file)) });
    return { name: basename(file), distances, optimum };
  });
}

/** Each leg is uniform in 0 to 1000, whatever the way back is. */
export function oneWay(places: number, seed: number): Tour {
  const random = generator(seed);
  const row = (): number[] => Array.from({ length: places }, () => Math.floor(1001 * random()));
  return { name: `one-way ${places}`, distances: Array.from({ length: places }, row) };
}

/** Checks the tour, then times it. Unproved, it runs once. */
function timeTour({ name, distances, optimum }: Tour, solver: typeof solveTour): Timing & PeerResult {
  const request = { distances, options: { timeLimitMs: TIME_LIMIT_MS } };
  const { status, tour, total, stats } = solver(request);
  const length = tour.reduce((sum, from, i) => sum + distances[from][tour[(i + 1) % tour.length]], 0);
  const proved = status === "optimal";
  assert.deepEqual(
    tour.toSorted((a, b) => a - b),
    [...distances.keys()],
    `${name}: not every place once`,
  );
  assert.equal(total, length, `${name}: the legs add up to ${length}, not ${total}`);
  assert.ok(
    optimum === undefined || (proved ? length === optimum : length >= optimum),
    `${name}: ${length}, not ${optimum}`,
  );
  return { ...(proved ? time(() => solver(request)) : { ms: Number(stats.elapsedMs), spread: 1 }), total, proved };
}

export async function benchTours(seed: number, small: boolean): Promise<void> {
  const released = await loadReleased();
  const practice = (turn: number): Pick<Tour, "distances"> => {
    const { distances } = oneWay(20 + turn, turn);
    return {
      distances: turn % 2 ? distances : distances.map((row, i) => Array.from(row, (leg, j) => leg + distances[j][i])),
    };
  };
  if (released) warmUp(practice, released.solveTour);
  warmUp(practice, solveTour);

  const random = (small ? [10] : [30, 60, 100, 200, 400]).map((places) => oneWay(places, seed));
  const ratios: number[] = [];
  printRow("instance", "Muster ms", "max/min", ...(released ? ["released ms", "ratio"] : []));
  for (const tour of [...publishedTours().slice(0, small ? 2 : undefined), ...random]) {
    const ours = timeTour(tour, solveTour);
    if (!ours.proved) reportUnproved(tour.name, ours);
    else if (!released) printRow(tour.name, ours.ms, ours.spread);
    else {
      const theirs = timeTour({ ...tour, optimum: Number(ours.total) }, released.solveTour);
      ratios.push(theirs.ms / ours.ms);
      const cells = [theirs.ms, theirs.ms / ours.ms].map((value) => (theirs.proved ? "" : ">") + figure(value));
      printRow(tour.name, ours.ms, ours.spread, ...cells);
    }
  }
  if (released) printSummary("released", ratios);
}
