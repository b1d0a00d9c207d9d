/** Time against size for Muster and its peers, drawn to docs/performance.svg. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Problem } from "../../src/index.ts";
import { type DenseProblem, uniform } from "../families.ts";
import { sparse } from "../flow-families.ts";
import { pythonWith } from "../python.ts";
import { highsPeer } from "./highs.ts";
import { lemonPeer } from "./lemon.ts";
import { assertAgreement, cube, type Peer, type PeerResult, printRow, timeSolve, warmUp } from "./measure.ts";
import { munkresPeer } from "./pairs.ts";
import { pythonPeer } from "./python.ts";

interface Panel {
  readonly title: string;
  readonly sizes: readonly number[];
  /** By solver, the milliseconds for each size. A line ends before the first size that was not proved. */
  readonly series: Record<string, number[]>;
}

function panel<P extends Problem>(title: string, sizes: number[], make: (size: number) => P, peers: Peer<P>[]): Panel {
  const names = ["Muster", ...peers.map(({ name }) => name)];
  const series: Panel["series"] = Object.fromEntries(names.map((name) => [name, []]));
  warmUp((turn) => make(sizes[turn % 3]));
  printRow(title, ...names.map((name) => `${name} ms`));
  sizes.forEach((size, s) => {
    const instance = { name: `${title} ${size}`, problem: make(size) };
    const ours = timeSolve(instance);
    const record = (name: string, result: PeerResult): void => {
      assertAgreement(instance, ours, result);
      if (result.proved && series[name].length === s) series[name].push(result.ms);
    };
    record("Muster", ours);
    for (const { name, run } of peers) if (series[name].length === s) record(name, run(instance.problem));
    printRow(String(size), ...names.map((name) => series[name][s] ?? "unproved"));
  });
  return { title, sizes, series };
}

export function benchPlot(seed: number): void {
  const python = pythonWith("the plot", "matplotlib");
  if (!python) return;
  const dense =
    (k: number) =>
    (size: number): DenseProblem =>
      uniform(cube(size, k), seed);
  const assigners = [...pythonPeer("SciPy", "scipy", "assignment"), munkresPeer];
  const panels = [
    panel("Two lists, every pair scored", [10, 30, 100, 300, 1000, 3000], dense(2), assigners),
    panel("Two lists, ten pairs a member", [100, 1000, 10_000, 100_000], (size) => sparse(size, seed), lemonPeer()),
    panel("Three lists, every group scored", [5, 10, 15, 20, 30, 45], dense(3), [highsPeer()]),
  ];
  const script = ["plot.py", "../../docs/performance.svg"].map((path) => join(import.meta.dirname, path));
  execFileSync(python, script, { input: JSON.stringify(panels) });
}
