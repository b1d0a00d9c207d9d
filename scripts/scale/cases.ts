/** The problems of the scale benchmark, and what each must show. */
import { JOB_LIMITS } from "../../src/jobs/limits.ts";
import type { Problem } from "../../src/problem/schema.ts";
import { crew, crewTerms, generator, plantedStream } from "../families.ts";
import { sparse } from "../flow-families.ts";
import { track } from "../structured-families.ts";
import { publishedTerms } from "../term-families.ts";
import { listedInParts, listedInRequest, onGrid, published, type Subject } from "./subjects.ts";

/** A problem whose scores can be made again piece by piece, so that the benchmark never holds a large one. */
export interface Instance {
  readonly sizes: readonly number[];
  /** Either these go with the job, */
  readonly terms?: Problem["terms"];
  /** or the scores from `firstCell` on are written here and uploaded. */
  fill(firstCell: number, scores: Int32Array): void;
  readonly optimum?: number;
}

export interface Case {
  readonly name: string;
  /** It takes minutes, or needs the published instances, so it is run only by name. */
  readonly byName?: true;
  /** Jobs at once, each with a seed of its own. */
  readonly jobs?: number;
  /** The least efficiency; without one, the optimum must be proved. */
  readonly efficiency?: number;
  /** The case with ten times the cells. */
  readonly tenthOf?: string;
  /** The most rounds to the finally reduced matrix. */
  readonly rounds?: number;
  /** `scale` is the share of the cells to keep. */
  make(seed: number, scale: number): Subject;
}

export function planted(sizes: number[], seed: number): Instance {
  return { sizes, ...plantedStream(sizes[0], sizes.length, seed) };
}

/** Whole numbers from 0 to 10^6. The generator adds a constant at each draw, so it can begin at any cell. */
export function uniform(sizes: number[], seed: number): Instance {
  const fill = (firstCell: number, scores: Int32Array): void => {
    const random = generator(seed + Math.imul(firstCell, 0x9e3779b9));
    for (let i = 0; i < scores.length; i++) scores[i] = Math.floor(random() * (1e6 + 1));
  };
  return { sizes, fill };
}

function crewScores(sizes: number[], seed: number): Instance {
  const { scores } = crew(sizes, seed);
  return { sizes, fill: (firstCell, piece) => piece.set(scores.subarray(firstCell, firstCell + piece.length)) };
}

/** All dimensions have one size. Lines along the last dimension are summed from the terms, for checking only. */
function crewAsTerms(sizes: number[], seed: number): Instance {
  const { terms = [] } = crewTerms(sizes, seed);
  const [n, last] = [sizes[0], sizes.length - 1];
  const tables = terms.map(({ over, scores }) => ({
    over: over as number[],
    values: Int32Array.from(scores as number[]),
  }));
  const fill = (firstCell: number, scores: Int32Array): void => {
    scores.fill(0);
    for (let start = -(firstCell % n); start < scores.length; start += n) {
      const at = sizes.map((_, d) => Math.floor((firstCell + start) / n ** (last - d)) % n);
      const [from, to] = [Math.max(0, -start), Math.min(n, scores.length - start)];
      for (const { over, values } of tables) {
        const place = over.reduce((sum, d) => sum * n + at[d], 0);
        const step = over.includes(last) ? 1 : 0;
        for (let i = from; i < to; i++) scores[start + i] += values[place + step * i];
      }
    }
  };
  return { sizes, terms, fill };
}

function cube(
  size: number,
  k: number,
  fill: (sizes: number[], seed: number) => Instance,
): Pick<Case, "make" | "rounds"> {
  const sizesAt = (scale: number): number[] => new Array(k).fill(Math.max(2, Math.round(size * scale ** (1 / k))));
  return { rounds: 30, make: (seed, scale) => onGrid(fill(sizesAt(scale), seed)) };
}

function images(kind: string): Subject {
  const known = publishedTerms().find(({ name }) => name.startsWith(`dotmark/${kind}-data64`));
  if (!known) throw new Error("The published instances are missing; set MUSTER_SHARED to their folder.");
  return published(known.read(), known.optimum);
}

export const CASES: readonly Case[] = [
  { name: "planted-tenth", ...cube(25, 5, planted), tenthOf: "planted" },
  { name: "planted", ...cube(40, 5, planted) },
  { name: "uniform-tenth", ...cube(3162, 2, uniform), tenthOf: "uniform" },
  { name: "uniform", ...cube(10_000, 2, uniform) },
  { name: "crew", ...cube(200, 3, crewScores), efficiency: 0.98 },
  { name: "crew-terms", ...cube(30, 6, crewAsTerms), efficiency: 0.95 },
  { name: "twenty", ...cube(100, 3, planted), jobs: 20 },
  { name: "track", make: (seed, scale) => listedInRequest(track(Math.ceil(20_000 * scale), 3, seed)) },
  {
    name: "sparse",
    make: (seed, scale) => listedInParts(sparse(Math.ceil((JOB_LIMITS.maxPairMembers / 2) * scale), seed)),
  },
  ...["ClassicImages", "WhiteNoise", "Shapes"].map(
    (kind): Case => ({ name: `dotmark-${kind}`, make: () => images(kind), byName: true }),
  ),
  { name: "billion", ...cube(64, 5, planted), byName: true },
];
