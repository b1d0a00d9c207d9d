/** Three dimensions and more, against HiGHS. */
import { clique, crew, type DenseProblem, grouped, planted, uniform } from "../families.ts";
import { contest, muster, printContestHead } from "./contest.ts";
import { highsApart, highsPeer } from "./highs.ts";
import { cube, generated, published, race, type Source, TIME_LIMIT_MS, warmUp } from "./measure.ts";
import { pythonPeer } from "./python.ts";

const SHAPES = [cube(25, 3), cube(10, 4), cube(6, 5), cube(4, 7)];

function families(shapes: number[][], seed: number): Source[] {
  return shapes.flatMap((sizes) => [
    generated("uniform 0-100", sizes, () => uniform(sizes, seed, 100)),
    generated("uniform", sizes, () => uniform(sizes, seed)),
    generated("clique", sizes, () => clique(sizes, seed)),
    generated("crew", sizes, () => crew(sizes, seed)),
    generated("grouped", sizes, () => grouped(sizes, seed)),
    generated("planted", sizes, () => planted(sizes[0], sizes.length, seed).problem),
  ]);
}

export function benchExact(seed: number, small: boolean): void {
  const practice = (turn: number): DenseProblem =>
    uniform(
      SHAPES[turn % 2].map((size) => size - 3),
      turn,
    );
  const sources = small ? families([cube(6, 3)], seed) : [...published(/balas|ap3|digits/), ...families(SHAPES, seed)];
  warmUp(practice);
  race(sources, [highsPeer(), ...pythonPeer("native", "scipy", "integer_program")]);
}

export function benchHard(seed: number, small: boolean): void {
  const shape = (size: number, k: number): number[] => (small ? cube(5, 3) : cube(size, k));
  const sources = [
    generated("uniform", shape(40, 3), (sizes) => uniform(sizes, seed)),
    generated("crew", shape(60, 3), (sizes) => crew(sizes, seed)),
    generated("grouped", shape(100, 3), (sizes) => grouped(sizes, seed)),
    generated("grouped", shape(10, 7), (sizes) => grouped(sizes, seed)),
  ];
  printContestHead();
  for (const source of sources) contest(source(), [muster(TIME_LIMIT_MS), highsApart(TIME_LIMIT_MS)]);
}
