/** Seeded generators of the benchmark families with two dimensions, and the published sparse sets. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { ListedCell, Problem } from "../src/index.ts";
import { DATA, structuredInstances } from "./datasets.ts";
import { generator } from "./families.ts";

export interface SparseProblem extends Problem {
  dimensions: NonNullable<Problem["dimensions"]>;
  cells: (ListedCell & { at: [number, number]; score: number })[];
}

/** Each row allows its column of a hidden permutation and `others` random ones, less any that repeat. */
export function sparse(size: number, seed: number, others: number = 9): SparseProblem {
  const random = generator(seed);
  const below = (count: number): number => Math.floor(random() * count);
  const hidden = Int32Array.from({ length: size }, (_, i) => i);
  for (let i = size - 1; i > 0; i--) {
    const j = below(i + 1);
    [hidden[i], hidden[j]] = [hidden[j], hidden[i]];
  }
  const cells: SparseProblem["cells"] = [];
  for (let row = 0; row < size; row++) {
    const columns = new Set([hidden[row], ...Array.from({ length: others }, () => below(size))]);
    for (const column of columns) cells.push({ at: [row, column], score: below(1e6 + 1) });
  }
  return { sense: "min", dimensions: [{ size }, { size }], cells };
}

export function review(papers: number, reviewers: number, seed: number): Problem & { scores: Int32Array } {
  const random = generator(seed);
  const topics = (scale: number): number[] => Array.from({ length: 8 }, () => scale * random() ** 3);
  const subjects = Array.from({ length: papers }, () => topics(1));
  const skills = Array.from({ length: reviewers }, () => topics(0.2 + 0.8 * random()));
  const scores = new Int32Array(papers * reviewers).map((_, cell) => {
    const [subject, skill] = [subjects[Math.floor(cell / reviewers)], skills[cell % reviewers]];
    return Math.round(1000 * subject.reduce((sum, weight, topic) => sum + weight * skill[topic], 0));
  });
  const dimensions = [
    { name: "paper", size: papers, frequencies: 3, fill: "exact" as const },
    { name: "reviewer", size: reviewers, frequencies: 9, minimums: 4 },
  ];
  return { sense: "max", dimensions, scores, maxPerCell: 1 };
}

export function floats(rows: number, columns: number, seed: number): number[][] {
  const random = generator(seed);
  // Two draws fill a double's digits.
  return Array.from({ length: rows }, () => Array.from({ length: columns }, () => random() + random() / 2 ** 32));
}

export interface PublishedSparse {
  readonly name: string;
  readonly optimum: number;
  read(): SparseProblem;
}

/** Those of format `sparse`; none without the data. */
export function publishedSparse(): PublishedSparse[] {
  return structuredInstances()
    .filter(({ format }) => format === "sparse")
    .map(({ file, optimum }) => ({ name: file, optimum, read: () => readSparse(join(DATA, file)) }));
}

function readSparse(path: string): SparseProblem {
  const bytes = path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path);
  const [size, ...numbers] = bytes.toString().trim().split(/\s+/).map(Number);
  const cells: SparseProblem["cells"] = [];
  for (let i = 0; i < numbers.length; i += 3)
    cells.push({ at: [(numbers[i] - 1) | 0, (numbers[i + 1] - 1) | 0], score: numbers[i + 2] });
  return { sense: "min", dimensions: [{ size }, { size }], cells };
}
