/**
 * Takes small approximations through the solver while the isolate starts. The engine compiles code when it is first run,
 * and optimises it once it has run often: without this, a new isolate's first callers pay for both. Start-up may take a
 * second, and can use no clock, so this is bounded by counted work.
 */
import { approximate } from "../solver/index.ts";
import { hashToUnit } from "../solver/random.ts";
import { checkJson } from "./json.ts";

/** About 40 ms of warm work. */
const WARM_UP_WORK = 3e7;
const MOST_ROUNDS = 8;

/** Between them they take each engine, and each way of holding scores. */
const SAMPLES = [
  { sizes: [100, 100], divisor: 1, frequencies: 1 },
  { sizes: [20, 20, 25], divisor: 1, frequencies: 1 },
  { sizes: [60, 60], divisor: Math.PI, frequencies: 3 },
  { sizes: [14, 14, 14], divisor: Math.PI, frequencies: 3 },
  { sizes: [8, 8, 8, 8], divisor: 1, frequencies: 1 },
] as const;

/** Returns the work done. */
export function warmUp(): number {
  let work = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const { sizes, divisor, frequencies } of SAMPLES) {
      if (work >= WARM_UP_WORK) return work;
      const length = sizes.reduce((product: number, size) => product * size, 1);
      const scores = Array.from({ length }, (_, cell) => Math.floor(1000 * hashToUnit(cell, round)) / divisor);
      const dimensions = sizes.map((size) => ({ size, frequencies }));
      // Through JSON, so that the objects have the shapes that a request's have.
      const text = JSON.stringify({ sense: round % 2 ? "max" : "min", dimensions, scores });
      checkJson(text);
      work += approximate(JSON.parse(text)).stats.work;
    }
  }
  return work;
}
