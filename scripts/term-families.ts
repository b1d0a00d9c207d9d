/** Seeded generators of the benchmark families with terms and points, and the published sets of those kinds. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Problem } from "../src/index.ts";
import { DATA, structuredInstances } from "./datasets.ts";
import { generator } from "./families.ts";

type Points = number[][];

export function randomPoints(size: number, lists: number, seed: number): Points[] {
  const random = generator(seed);
  return Array.from({ length: lists }, () => Array.from({ length: size }, () => [1000 * random(), 1000 * random()]));
}

export function cliqueOfPoints(size: number, k: number, seed: number): Problem {
  const dimensions = randomPoints(size, k, seed).map((points) => ({ points }));
  return { sense: "min", dimensions, terms: [{ over: [...dimensions.keys()], distance: "euclidean", round: true }] };
}

export function chainOfPoints(size: number, k: number, seed: number): Problem {
  const terms = Array.from({ length: k - 1 }, (_, d) => ({
    over: [d, d + 1],
    distance: "euclidean" as const,
    round: true,
  }));
  return { ...cliqueOfPoints(size, k, seed), terms };
}

/** Masses are equal unless given. */
export function barycenter(lists: readonly Points[], masses?: readonly number[][]): Problem {
  const dimensions = lists.map((points, d) => ({ points, frequencies: masses?.[d] ?? 1 / points.length }));
  return {
    sense: "min",
    dimensions,
    terms: [{ over: [...lists.keys()], distance: "squared", weight: 1 / lists.length ** 2 }],
  };
}

export interface PublishedTerms {
  readonly name: string;
  readonly format: string;
  readonly optimum: number;
  read(): Problem;
}

const textOf = (name: string): string => readFileSync(join(DATA, name.split(" ")[0]), "utf8").trim();
const linesOf = (name: string): string[][] =>
  textOf(name)
    .split(/\r?\n/)
    .map((line) => line.trim().split(/[\s,]+/));

function taker(name: string): (count: number) => number[] {
  const numbers = textOf(name).split(/\s+/).map(Number);
  return (count) => numbers.splice(0, count);
}

const READERS: Record<string, (name: string) => Problem> = {
  terms(name) {
    const take = taker(name);
    const sizes = take(take(1)[0]);
    const terms = sizes.flatMap((rows, a) =>
      sizes.slice(a + 1).map((columns, i) => ({ over: [a, a + 1 + i], scores: take(rows * columns) })),
    );
    return { sense: "min", dimensions: sizes.map((size) => ({ size })), terms };
  },
  measures(name) {
    const take = taker(name);
    const all = Array.from({ length: take(1)[0] }, () => Array.from({ length: take(1)[0] }, () => take(3).slice(0, 2)));
    return barycenter(all.slice(0, Number(/first (\d+)/.exec(name)?.[1] ?? Infinity)));
  },
  denver(name) {
    const [from, to = from] = name.split(" (")[1].match(/\d{4}/g)?.map(Number) ?? [];
    const records = linesOf(name)
      .slice(1)
      .map(([year, ...rest]) => [2000 + Number(year), ...rest] as const)
      .filter(([year]) => year >= from && year <= to);
    const months = Map.groupBy(records, ([year, month]) => `${year} ${month}`);
    return barycenter(
      [...months.values()].map((own) => own.map(([, , x, y]) => [100 * (Number(x) + 105), 100 * (Number(y) - 39.7)])),
    );
  },
  image(name) {
    const dimensions = [name, name.replace("1001", "1002")].map((file) => {
      const lines = linesOf(file);
      return { points: lines.flatMap((line, y) => line.map((_, x) => [x, y])), frequencies: lines.flat().map(Number) };
    });
    return { sense: "min", dimensions, terms: [{ over: [0, 1], distance: "squared" }] };
  },
  lalonde(name) {
    const people = linesOf(name)
      .slice(1)
      .map((line) => line.slice(1).map(Number));
    const pointsOf = (treated: number): Points =>
      people
        .filter(([treat]) => treat === treated)
        .map(([, age, years, , married, noDegree, pay74, pay75]) => [
          10 * age,
          40 * years,
          200 * married,
          200 * noDegree,
          Math.round(pay74 / 60),
          Math.round(pay75 / 30),
        ]);
    const dimensions = [
      { points: pointsOf(1), frequencies: Number(/\((\d)/.exec(name)?.[1]) },
      { points: pointsOf(0) },
    ];
    return { sense: "min", dimensions, terms: [{ over: [0, 1], distance: "manhattan" }] };
  },
};

/** None without the data. */
export function publishedTerms(): PublishedTerms[] {
  return structuredInstances()
    .filter(({ format }) => format in READERS)
    .map(({ file, format, optimum }) => ({ name: file, format, optimum, read: () => READERS[format](file) }));
}
