/** Large problems with structure, against HiGHS. */
import type { Problem } from "../../src/index.ts";
import { latin, roster, ties, track } from "../structured-families.ts";
import { contest, muster, printContestHead } from "./contest.ts";
import { highsApart, highsPeer } from "./highs.ts";
import { cube, generated, race, type Source, warmUp } from "./measure.ts";

const [EASY, CROWDED] = [10, 5];
const TRACKS = [
  { targets: 1000, sensors: 3, spacing: EASY },
  { targets: 5000, sensors: 3, spacing: EASY },
  { targets: 1000, sensors: 3, spacing: CROWDED },
  { targets: 3000, sensors: 3, spacing: CROWDED },
  { targets: 300, sensors: 5, spacing: EASY },
  { targets: 1000, sensors: 4, spacing: EASY },
];
/** What Muster gets for a Latin square or for ties. For a Latin square HiGHS gets ten times as much. */
const BRIEF_MS = 2000;

export function benchTrack(seed: number, small: boolean): void {
  warmUp((turn) => track(100, 3, turn, { spacing: turn % 4 < 2 ? EASY : CROWDED, dummies: turn % 2 === 1 }));
  const sources = TRACKS.flatMap(({ targets: stated, sensors, spacing }) =>
    [false, true].map(
      (dummies): Source<Problem> =>
        () => {
          const targets = small ? stated / 50 : stated;
          const name = `track ${targets}x${sensors} ${spacing === EASY ? "easy" : "crowded"}, ${dummies ? "dummies" : "null"}`;
          return { name, problem: track(targets, sensors, seed, { spacing, dummies }) };
        },
    ),
  );
  race(sources, [highsPeer()]);
}

export function benchRoster(seed: number, small: boolean): void {
  if (!small) warmUp((turn) => roster(20, turn));
  const sizes = small ? [20] : [20, 60, 300];
  race(
    sizes.map((nurses) => () => ({ name: `roster ${nurses}`, problem: roster(nurses, seed) })),
    [highsPeer()],
  );
}

export function benchLatin(seed: number, small: boolean): void {
  printContestHead();
  for (const size of small ? [4, 5] : [12, 20]) {
    contest({ name: `latin ${size}`, problem: latin(size, seed) }, [muster(BRIEF_MS), highsApart(10 * BRIEF_MS)]);
  }
}

export function benchTies(seed: number, small: boolean): void {
  printContestHead();
  for (const sizes of small ? [cube(10, 3), cube(3, 6)] : [cube(150, 3), cube(80, 4), cube(22, 6)]) {
    const source = generated("ties", sizes, () => ties(sizes[0], sizes.length, seed));
    contest(source(), [muster(BRIEF_MS), highsApart(BRIEF_MS)]);
  }
}
