/** Sparse problems and other flows, against LEMON; and how they grow. */
import type { Problem } from "../../src/index.ts";
import { publishedSparse, review, sparse } from "../flow-families.ts";
import { peakMegabytes } from "./growth.ts";
import { lemonPeer } from "./lemon.ts";
import { figure, generated, printRow, race, reportUnproved, type Source, timeSolve, warmUp } from "./measure.ts";

export function benchFlows(seed: number): void {
  warmUp((turn) => (turn % 4 === 0 ? review(200, 90, turn) : sparse(1500, turn)));
  const sources: Source<Problem>[] = [
    ...[5000, 50_000].map((size) => generated("sparse", [size, size], () => sparse(size, seed))),
    generated("review", [2000, 900], () => review(2000, 900, seed)),
    ...publishedSparse().map(({ name, optimum, read }) => () => ({
      name: name.replace(/^.*\/|\..*$/g, ""),
      problem: read(),
      optimum,
    })),
  ];
  race(sources, lemonPeer());
}

export function benchMillion(seed: number, small: boolean): void {
  warmUp((turn) => sparse(1500, turn));
  printRow("instance", "cells", "Muster ms", "max/min", "peak MB");
  const [few, many] = (small ? [1000, 10_000] : [100_000, 1_000_000]).map((size) => {
    const [name, problem] = [`sparse ${size}`, sparse(size, seed)];
    const ours = timeSolve({ name, problem });
    if (!ours.proved) reportUnproved(name, ours);
    const megabytes = peakMegabytes(problem);
    printRow(name, String(problem.cells.length), ours.ms, ours.spread, megabytes);
    return { ms: ours.ms, megabytes };
  });
  const [time, memory] = [many.ms / few.ms, many.megabytes / few.megabytes].map(figure);
  console.log(`Ten times the members: ${time} times the time, and ${memory} times the memory`);
}
