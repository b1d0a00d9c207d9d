/**
 * Takes small approximations from bytes to bytes while the isolate starts. The engine compiles code when it is first run,
 * and optimises it once it has run often: without this, a new isolate's first callers pay for both. Start-up may take a
 * second, and can use no clock, so this is bounded by counted work.
 */
import { atOnce } from "../problem/paced.ts";
import { parseProblem } from "../problem/parse.ts";
import { Solver } from "../solver/index.ts";
import { hashToUnit } from "../solver/random.ts";
import { pacedJson } from "./json.ts";
import { LIMITS, SOLVE_SIZES, withTimeLimit } from "./limits.ts";
import { bytesToSolve, SERVICE_HOST } from "./solving.ts";

/** About 65 ms of warm work. */
const WARM_UP_WORK = 4.5e7;
const MOST_ROUNDS = 12;

/** Between them they take each engine, each way of holding scores, and problems with few ties and with many. */
const SAMPLES = [
  { sizes: [100, 100], range: 1e6, divisor: 1 },
  { sizes: [20, 20, 25], range: 1e6, divisor: 1 },
  { sizes: [40, 50], range: 1e6, divisor: Math.PI },
  { sizes: [60, 60], range: 1000, divisor: 1, frequencies: 3 },
  { sizes: [18, 18, 18], range: 1000, divisor: 1 },
  { sizes: [14, 14, 14], range: 1000, divisor: Math.PI, frequencies: 3 },
  { sizes: [9, 9, 9, 9], range: 1e5, divisor: 1 },
];

/** Returns the work done. */
export function warmUp(): number {
  const host = { ...SERVICE_HOST, now: () => 0, cancelled: () => false };
  const bodies = new Map<string, Uint8Array>();
  let work = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const [s, sample] of SAMPLES.entries()) {
      if (work >= WARM_UP_WORK) return work;
      const key = `${s} ${round % 2}`;
      const body = bodies.get(key) ?? bodyOf(sample, round % 2);
      bodies.set(key, body);
      const parsed = withTimeLimit(parseProblem(atOnce(pacedJson(body)), SOLVE_SIZES), LIMITS.solve);
      bytesToSolve([parsed]);
      const answer = new Solver(parsed, "approximate", host).finish();
      JSON.stringify(answer);
      work += answer.stats.work;
    }
  }
  return work;
}

/** As JSON, so that the objects have the shapes that a request's have. */
function bodyOf({ sizes, range, divisor, frequencies }: (typeof SAMPLES)[number], variant: number): Uint8Array {
  const length = sizes.reduce((product, size) => product * size);
  const scores = Array.from({ length }, (_, cell) => Math.floor(range * hashToUnit(cell, variant)) / divisor);
  const dimensions = sizes.map((size) => ({ size, frequencies: frequencies && Array(size).fill(frequencies) }));
  return new TextEncoder().encode(JSON.stringify({ sense: variant ? "max" : "min", dimensions, scores }));
}
