/** Three dimensions and more, against HiGHS. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { serialize } from "node:v8";
import { runHighs } from "../../test/support/highs.ts";
import { clique, crew, type DenseProblem, grouped, planted, uniform } from "../families.ts";
import {
  cube,
  figure,
  generated,
  printRow,
  published,
  race,
  type Source,
  solveChecked,
  TIME_LIMIT_MS,
  warmUp,
} from "./measure.ts";
import { pythonPeer } from "./python.ts";

const SHAPES = [cube(25, 3), cube(10, 4), cube(6, 5), cube(4, 7)];
/** HiGHS does not look at its clock while it sets up a large model, so it is stopped from outside after this. */
const PATIENCE_MS = 4 * TIME_LIMIT_MS;

function families(seed: number): Source[] {
  return SHAPES.flatMap((sizes) => [
    generated("uniform 0-100", sizes, () => uniform(sizes, seed, 100)),
    generated("uniform", sizes, () => uniform(sizes, seed)),
    generated("clique", sizes, () => clique(sizes, seed)),
    generated("crew", sizes, () => crew(sizes, seed)),
    generated("grouped", sizes, () => grouped(sizes, seed)),
    generated("planted", sizes, () => planted(sizes[0], sizes.length, seed).problem),
  ]);
}

export function benchExact(seed: number): void {
  warmUp((turn) =>
    uniform(
      SHAPES[turn % 2].map((size) => size - 3),
      turn,
    ),
  );
  const highs = {
    name: "highs",
    run: (problem: DenseProblem) => runHighs(problem, { time_limit: TIME_LIMIT_MS / 1000 }),
  };
  highs.run(uniform(cube(12, 3), 0));
  const sources = [...published(/balas-n(1[468]|2\d)-|ap3\.[2-5]0/), ...families(seed)];
  race(sources, [highs, ...pythonPeer("native", "scipy", "integer_program")]);
}

/** Null when HiGHS ran out of memory or of patience. */
function highsApart(problem: DenseProblem): { total: number | null; bound: number | null; ms: number } | null {
  const script = [join(import.meta.dirname, "highs-apart.ts"), String(TIME_LIMIT_MS / 1000)];
  const { status, stdout } = spawnSync(process.execPath, script, { input: serialize(problem), timeout: PATIENCE_MS });
  return status === 0 ? JSON.parse(String(stdout)) : null;
}

export function benchHard(seed: number): void {
  const sources = [
    generated("uniform", cube(40, 3), (sizes) => uniform(sizes, seed)),
    generated("crew", cube(60, 3), (sizes) => crew(sizes, seed)),
    generated("grouped", cube(100, 3), (sizes) => grouped(sizes, seed)),
    generated("grouped", cube(10, 7), (sizes) => grouped(sizes, seed)),
  ];
  const print = (name: string, solver: string, total: number | null, bound: number | null, ms: number): void => {
    const gap = total === null || bound === null ? "none" : `${figure((100 * Math.max(0, total - bound)) / total)}%`;
    const [assembly, limit] = [total, bound].map((value) => (value === null ? "none" : value.toFixed(0)));
    printRow(name, solver, assembly, limit, gap, ms / 1000);
  };
  printRow("instance", "solver", "assembly", "bound", "gap", "seconds");
  for (const source of sources) {
    const instance = source();
    const ours = solveChecked(instance);
    print(instance.name, "Muster", ours.total, ours.bound, Number(ours.stats.elapsedMs));
    const theirs = highsApart(instance.problem);
    if (!theirs) {
      console.log(`${"".padEnd(32)}highs   no answer: out of memory, or stopped after ${PATIENCE_MS / 1000} s`);
      continue;
    }
    const consistent =
      (theirs.total ?? Infinity) > Number(ours.bound) - 0.01 && (theirs.bound ?? -Infinity) < Number(ours.total) + 0.01;
    assert.ok(consistent, `${instance.name}: one solver's bound passes the other's assembly`);
    print("", "highs", theirs.total, theirs.bound, theirs.ms);
  }
}
