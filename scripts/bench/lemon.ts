/** LEMON's network simplex as a peer: `dimacs-solver`, from Debian's liblemon-utils. It prints its own solve time. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Problem } from "../../src/index.ts";
import { formulate } from "../../test/support/formulation.ts";
import { type Peer, type PeerResult, quantile } from "./measure.ts";

const SOLVER = "dimacs-solver";

/** For two dimensions, the first of them exact, with whole scores and no constraints. A sink takes the second's ranges. */
function dimacsOf(problem: Problem): { text: string; sign: number } {
  const { sizes, sign, cap, frequencies, minimums, exact, eachCell } = formulate(problem);
  const [rows, columns] = sizes;
  const [nodes, arcs]: string[][] = [frequencies[0].map((units: number, i: number) => `n ${i + 1} ${units}`), []];
  const sink = rows + columns + 1;
  frequencies[1].forEach((units: number, j: number) => {
    if (exact[1]) nodes.push(`n ${rows + j + 1} ${-units}`);
    else arcs.push(`a ${rows + j + 1} ${sink} ${minimums[1][j]} ${units} 0`);
  });
  if (!exact[1]) nodes.push(`n ${sink} ${-frequencies[0].reduce((a: number, b: number) => a + b)}`);
  eachCell(([i, j]: number[], score: number) => {
    arcs.push(`a ${i + 1} ${rows + j + 1} 0 ${Math.min(cap, frequencies[0][i])} ${sign * score}`);
  });
  return {
    text: `p min ${exact[1] ? sink - 1 : sink} ${arcs.length}\n${nodes.join("\n")}\n${arcs.join("\n")}\n`,
    sign,
  };
}

function run(problem: Problem): PeerResult {
  const folder = mkdtempSync(join(tmpdir(), "muster-lemon-"));
  try {
    const { text, sign } = dimacsOf(problem);
    writeFileSync(join(folder, "flow"), text);
    const runs = [0, 1, 2].map(() => {
      const { stdout, stderr } = spawnSync(SOLVER, ["-long", join(folder, "flow")], { encoding: "utf8" });
      const read = (pattern: RegExp): number => Number(pattern.exec(stdout + stderr)?.[1]);
      return { total: sign * read(/Min flow cost: (-?\d+)/), ms: 1000 * read(/Run NetworkSimplex.*real: ([\d.e-]+)s/) };
    });
    const times = runs.map(({ ms }) => ms);
    return { total: runs[0].total, proved: true, ms: quantile(times, 0.5) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** No peer, said aloud, when the program is missing. */
export function lemonPeer(): Peer<Problem>[] {
  if (!spawnSync(SOLVER, ["-h"]).error) return [{ name: "LEMON", run }];
  console.log(`Skipped: LEMON, since there is no ${SOLVER}.`);
  return [];
}
