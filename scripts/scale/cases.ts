/** The problems of the scale benchmark, and what each must show. */
import type { Problem } from "../../src/problem/schema.ts";
import { crew, crewTerms, generator, plantedStream } from "../families.ts";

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
  readonly k: number;
  /** Members in each dimension. */
  readonly size: number;
  /** Jobs at once, each with a seed of its own. */
  readonly jobs?: number;
  /** The least efficiency; without one, the optimum must be proved. */
  readonly efficiency?: number;
  /** The case with ten times the cells. */
  readonly tenthOf?: string;
  make(sizes: number[], seed: number): Instance;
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

export const CASES: readonly Case[] = [
  { name: "planted-tenth", k: 5, size: 25, make: planted, tenthOf: "planted" },
  { name: "planted", k: 5, size: 40, make: planted },
  { name: "uniform-tenth", k: 2, size: 3162, make: uniform, tenthOf: "uniform" },
  { name: "uniform", k: 2, size: 10_000, make: uniform },
  { name: "crew", k: 3, size: 200, make: crewScores, efficiency: 0.98 },
  { name: "crew-terms", k: 6, size: 30, make: crewAsTerms, efficiency: 0.95 },
  { name: "twenty", k: 3, size: 100, make: planted, jobs: 20 },
];
