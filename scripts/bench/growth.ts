/** How time and memory grow with ten times the targets of an easy `track`. HiGHS checks the smaller; the larger is beyond it. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { serialize } from "node:v8";
import type { Problem } from "../../src/index.ts";
import { countListed } from "../../src/problem/cells.ts";
import { track } from "../structured-families.ts";
import { highsApart } from "./highs.ts";
import { assertAgreement, figure, printRow, reportUnproved, TIME_LIMIT_MS, timeSolve, warmUp } from "./measure.ts";

export function peakMegabytes(problem: Problem): number {
  const script = [
    "--expose-gc",
    "--max-old-space-size=8192",
    join(import.meta.dirname, "memory-apart.ts"),
    String(TIME_LIMIT_MS),
  ];
  return Number(execFileSync(process.execPath, script, { input: serialize(problem), encoding: "utf8" })) / 1e6;
}

function measure(name: string, problem: Problem, checked: boolean): { ms: number; megabytes: number } {
  const ours = timeSolve({ name, problem });
  if (!ours.proved) reportUnproved(name, ours);
  const megabytes = peakMegabytes(problem);
  const theirs = checked ? highsApart(TIME_LIMIT_MS).run(problem) : "not tried";
  if (typeof theirs !== "string") assertAgreement({ name, problem }, ours, theirs);
  const theirMs = typeof theirs === "string" ? `   ${theirs}` : (theirs.proved ? "" : ">") + figure(theirs.ms);
  printRow(name, String(countListed(problem.cells ?? [])), ours.ms, ours.spread, megabytes, theirMs);
  return { ms: ours.ms, megabytes };
}

export function benchGrowth(seed: number, small: boolean): void {
  warmUp((turn) => track(100, 3, turn, { dummies: turn % 2 === 1 }));
  printRow("instance", "cells", "Muster ms", "max/min", "peak MB", "highs ms");
  for (const dummies of [false, true]) {
    const [few, many] = (small ? [10, 100] : [3000, 30_000]).map((targets, i) =>
      measure(
        `track ${targets}x3 easy, ${dummies ? "dummies" : "null"}`,
        track(targets, 3, seed, { dummies }),
        i === 0,
      ),
    );
    const [time, memory] = [many.ms / few.ms, many.megabytes / few.megabytes].map(figure);
    console.log(`Ten times the targets: ${time} times the time, and ${memory} times the memory`);
  }
}
