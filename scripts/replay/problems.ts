/** Seeded random problems for the replay's tests and benchmark. */
import type { Problem } from "../../src/problem/schema.ts";
import { shapeOf } from "../../src/problem/shape.ts";
import { beyondThe650 } from "../../src/replay/keypunch.ts";
import { nextIndex, type Random, seededRandom } from "../../src/solver/random.ts";

const MOST_CELLS = 150;
/** From nearly all ties to hardly any. */
const SCORE_RANGES = [2, 5, 100, 1000, 1_000_000];
/** The larger make deviates too long for a word, so that they are rounded. */
const GROUPS_PER_MEMBER = [1, 2, 20, 300];

function randomSizes(random: Random): number[] {
  for (;;) {
    const k = 2 + nextIndex(random, 6);
    const sizes = Array.from({ length: k }, () => 1 + nextIndex(random, Math.ceil(16 / k)));
    if (!beyondThe650(sizes) && shapeOf(sizes).cellCount <= MOST_CELLS) return sizes;
  }
}

/** Some frequencies are 0, and half the problems have negative scores. Without `sizes`, it fits both machines. */
export function randomProblem(seed: number, sizes?: readonly number[]): Problem {
  const random = seededRandom(seed);
  const shape = shapeOf(sizes ?? randomSizes(random));
  const groups = Math.max(...shape.sizes) * GROUPS_PER_MEMBER[nextIndex(random, GROUPS_PER_MEMBER.length)];
  const dimensions = shape.sizes.map((size) => {
    const frequencies = new Array<number>(size).fill(0);
    const even = nextIndex(random, 2) === 0;
    for (let group = 0; group < groups; group++) frequencies[even ? group % size : nextIndex(random, size)]++;
    return { frequencies };
  });
  const range = SCORE_RANGES[nextIndex(random, SCORE_RANGES.length)];
  const least = -nextIndex(random, 2) * (range >> 1);
  const scores = Array.from({ length: shape.cellCount }, () => least + nextIndex(random, range));
  return { sense: nextIndex(random, 2) === 0 ? "min" : "max", dimensions, scores };
}
