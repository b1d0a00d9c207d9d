/** Seeded generators of the benchmark families. docs/performance.md defines them. */
import type { Problem } from "../src/problem/schema.ts";

/** Uniform in [0, 1): the SplitMix32 generator. */
export function generator(seed: number): () => number {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

export interface DenseProblem extends Problem {
  dimensions: { size: number; frequencies?: number[] }[];
  scores: Int32Array | Float64Array;
}

const cellCount = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

/** `score` is called for each cell in order, with its subscripts. */
function dense(sizes: readonly number[], score: (at: readonly number[]) => number): DenseProblem {
  const scores = new Int32Array(cellCount(sizes));
  const at = sizes.map(() => 0);
  for (let cell = 0; cell < scores.length; cell++) {
    scores[cell] = score(at);
    for (let d = sizes.length - 1; d >= 0 && ++at[d] === sizes[d]; d--) at[d] = 0;
  }
  return { sense: "min", dimensions: sizes.map((size) => ({ size })), scores };
}

function pairsOf(k: number): [number, number][] {
  return Array.from({ length: k }, (_, a) =>
    Array.from({ length: k - a - 1 }, (_, i): [number, number] => [a, a + 1 + i]),
  ).flat();
}

export function uniform(sizes: readonly number[], seed: number, greatest: number = 1e6): DenseProblem {
  const random = generator(seed);
  return dense(sizes, () => Math.floor(random() * (greatest + 1)));
}

export function clique(sizes: readonly number[], seed: number): DenseProblem {
  const random = generator(seed);
  const points = sizes.map((size) => Array.from({ length: size }, () => [1000 * random(), 1000 * random()]));
  const pairs = pairsOf(sizes.length);
  const distance = (p: number[], q: number[]): number => Math.round(Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2));
  return dense(sizes, (at) => pairs.reduce((sum, [a, b]) => sum + distance(points[a][at[a]], points[b][at[b]]), 0));
}

function crewTables(sizes: readonly number[], seed: number): { over: number[]; values: number[] }[] {
  const random = generator(seed);
  const draw = (length: number, weight: number): number[] =>
    Array.from({ length }, () => weight * (random() + random() + random() + random() - 2));
  return [
    ...sizes.map((size, d) => ({ over: [d], values: draw(size, -200) })),
    ...pairsOf(sizes.length).map(([a, b]) => ({ over: [a, b], values: draw(sizes[a] * sizes[b], -100) })),
  ];
}

export function crew(sizes: readonly number[], seed: number): DenseProblem {
  const tables = crewTables(sizes, seed);
  return dense(sizes, (at) => {
    let sum = 2000;
    for (const { over, values } of tables)
      sum += values[over.length === 1 ? at[over[0]] : at[over[0]] * sizes[over[1]] + at[over[1]]];
    return Math.round(sum);
  });
}

/** `crew` given as terms, each rounded on its own. */
export function crewTerms(sizes: readonly number[], seed: number): Problem {
  const terms = crewTables(sizes, seed).map(({ over, values }, t) => ({
    over,
    scores: values.map((value) => Math.round(value) + (t === 0 ? 2000 : 0)),
  }));
  return { sense: "min", dimensions: sizes.map((size) => ({ size })), terms };
}

export function grouped(sizes: readonly number[], seed: number): DenseProblem {
  const random = generator(seed + 0x5eed);
  const total = 20 * Math.max(...sizes);
  const dimensions = sizes.map((size) => {
    const frequencies = new Array<number>(size).fill(1);
    for (let unit = size; unit < total; unit++) frequencies[Math.floor(random() * size)]++;
    return { size, frequencies };
  });
  return { ...uniform(sizes, seed), dimensions };
}

export interface Planted {
  readonly optimum: number;
  /** Writes the scores of the cells from `firstCell` on, so that no more than a piece need ever be held. */
  fill(firstCell: number, scores: Int32Array): void;
}

export function plantedStream(size: number, k: number, seed: number): Planted {
  const random = generator(seed);
  const constants = Array.from({ length: k }, () => Array.from({ length: size }, () => Math.floor(1000 * random())));
  const orders = constants.map((own) => own.map((_, i) => [random(), i]).sort((a, b) => a[0] - b[0]));
  const hidden = orders[0].map((_, g) => orders.reduce((cell, order) => cell * size + order[g][1], 0));
  const last = constants[k - 1];
  const fill = (firstCell: number, scores: Int32Array): void => {
    const end = firstCell + scores.length;
    for (let line = Math.floor(firstCell / size); line * size < end; line++) {
      const noise = generator(Math.floor(generator(seed + 1)() * 2 ** 32) + Math.imul(line, 0x632be5ab));
      let base = 0;
      for (let d = k - 2, rest = line; d >= 0; d--, rest = Math.floor(rest / size)) base += constants[d][rest % size];
      for (let i = 0, cell = line * size; i < size && cell < end; i++, cell++) {
        const score = base + last[i] + 1 + Math.floor(1000 * noise());
        if (cell >= firstCell) scores[cell - firstCell] = score;
      }
    }
    hidden.forEach((cell, g) => {
      if (cell >= firstCell && cell < end)
        scores[cell - firstCell] = orders.reduce((sum, order, d) => sum + constants[d][order[g][1]], 0);
    });
  };
  return { optimum: constants.flat().reduce((a, b) => a + b, 0), fill };
}

export function planted(size: number, k: number, seed: number): { problem: DenseProblem; optimum: number } {
  const { optimum, fill } = plantedStream(size, k, seed);
  const scores = new Int32Array(size ** k);
  fill(0, scores);
  return { problem: { sense: "min", dimensions: Array.from({ length: k }, () => ({ size })), scores }, optimum };
}
