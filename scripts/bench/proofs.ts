/** Dense cubes whose proofs take seconds or more, against the released build and HiGHS. */
import { crew, uniform } from "../families.ts";
import { contest, muster, printContestHead } from "./contest.ts";
import { highsApart } from "./highs.ts";
import { cube, figure, generated, TIME_LIMIT_MS, warmUp } from "./measure.ts";
import { loadReleased } from "./released.ts";

const LIMIT_MS = 60_000;

export async function benchProofs(seed: number, small: boolean): Promise<void> {
  const shape = (size: number): number[] => cube(small ? Math.ceil(size / 10) : size, 3);
  const sources = [
    generated("uniform", shape(50), (sizes) => uniform(sizes, seed)),
    generated("crew", shape(100), (sizes) => crew(sizes, seed)),
    generated("uniform", shape(55), (sizes) => uniform(sizes, seed)),
    generated("crew", shape(150), (sizes) => crew(sizes, seed)),
  ];
  const released = await loadReleased();
  const rivals = released ? [muster(LIMIT_MS, "released", released.solve)] : [];
  if (released) warmUp((turn) => uniform(cube(22, 3), turn), released.solve);
  warmUp((turn) => uniform(cube(22, 3), turn));
  printContestHead();
  for (const source of sources) {
    const [ours, theirs] = contest(source(), [muster(LIMIT_MS), ...rivals, highsApart(TIME_LIMIT_MS)]);
    if (!released || !ours?.proved || !theirs) continue;
    console.log(
      `Proved ${theirs.proved ? "" : "over "}${figure(theirs.ms / ours.ms)} times as soon as the released build`,
    );
  }
}
