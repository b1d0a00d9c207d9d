/** HiGHS as a peer: warm in this process, or in a process of its own where it may run out of memory. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { serialize } from "node:v8";
import type { Problem } from "../../src/index.ts";
import { runHighs } from "../../test/support/highs.ts";
import { uniform } from "../families.ts";
import type { Contender } from "./contest.ts";
import { cube, type Peer, TIME_LIMIT_MS } from "./measure.ts";

/** HiGHS does not look at its clock while it sets up a large model, so it is stopped from outside after this. */
const PATIENCE_MS = 4 * TIME_LIMIT_MS;
/** Beyond this the model's entries alone would fill the 4 GB that WebAssembly can address. */
const MOST_CELLS = 2e7;

export function highsPeer(): Peer<Problem> {
  runHighs(uniform(cube(12, 3), 0));
  return { name: "highs", run: (problem) => runHighs(problem, { time_limit: TIME_LIMIT_MS / 1000 }) };
}

export function highsApart(limitMs: number): Contender {
  const script = [join(import.meta.dirname, "highs-apart.ts"), String(limitMs / 1000)];
  const run: Contender["run"] = (problem) => {
    if ((problem.scores?.length ?? 0) > MOST_CELLS) return "not tried: the model cannot fit in its memory";
    const { status, stdout } = spawnSync(process.execPath, script, { input: serialize(problem), timeout: PATIENCE_MS });
    if (status === 0) return JSON.parse(String(stdout));
    return `no answer: out of memory, or stopped after ${PATIENCE_MS / 1000} s`;
  };
  return { name: "highs", run };
}
