/** The time of one call on a small table of nested floats: `assign` against munkres, and `solve` against the released build. */
import assert from "node:assert/strict";
import { munkres } from "munkres";
import { assign } from "../../src/assign.ts";
import { solve } from "../../src/index.ts";
import { floats } from "../flow-families.ts";
import { printRow, quantile } from "./measure.ts";
import { loadReleased } from "./released.ts";

type Call = (scores: number[][]) => unknown;

/** Enough different tables that no branch predictor learns them. */
const tablesOf = (size: number, seed: number): number[][][] =>
  Array.from({ length: Math.min(2000, Math.ceil(400_000 / size ** 2)) }, (_, turn) =>
    floats(size, size, seed + 7919 * turn),
  );

/** By call: the median microseconds over rounds of all the tables, taken in turn for two seconds. */
function microseconds(tables: readonly number[][][], calls: readonly Call[]): number[] {
  const rounds = calls.map((): number[] => []);
  for (const until = performance.now() + 2000; performance.now() < until || rounds[0].length < 9; ) {
    calls.forEach((call, c) => {
      const began = performance.now();
      for (const scores of tables) call(scores);
      rounds[c].push((1000 * (performance.now() - began)) / tables.length);
    });
  }
  return rounds.map((own) => quantile(own, 0.5));
}

export async function benchSmall(seed: number): Promise<void> {
  printRow("table", "assign us", "munkres us", "ratio");
  for (const size of [3, 10, 30, 100, 300]) {
    const tables = tablesOf(size, seed);
    for (const scores of tables) {
      const total = munkres(scores).reduce((sum, [row, column]) => sum + scores[row][column], 0);
      for (const ours of [assign(scores), solve({ sense: "min", scores })])
        assert.ok(Math.abs(Number(ours.total) - total) < 1e-9);
    }
    const [ours, theirs] = microseconds(tables, [(scores) => assign(scores), (scores) => munkres(scores)]);
    printRow(`floats ${size}^2`, ours, theirs, theirs / ours);
  }
  const released = await loadReleased();
  if (!released) return;
  printRow("table", "solve us", "released us", "ratio");
  for (const size of [3, 10, 30]) {
    const calls = [solve, released.solve].map(
      (own): Call =>
        (scores) =>
          own({ sense: "min", scores }),
    );
    const [ours, theirs] = microseconds(tablesOf(size, seed), calls);
    printRow(`floats ${size}^2`, ours, theirs, theirs / ours);
  }
}
