/** Two dimensions, against the libraries made for them. */
import { munkres } from "munkres";
import { clique, type DenseProblem, grouped, uniform } from "../families.ts";
import { cube, generated, type PeerResult, published, race, time, warmUp } from "./measure.ts";
import { pythonPeer } from "./python.ts";

function runMunkres({ scores, dimensions: [{ size }] }: DenseProblem): PeerResult {
  const matrix = Array.from({ length: size }, (_, row) => Array.from(scores.subarray(row * size, (row + 1) * size)));
  const total = munkres(matrix).reduce((sum, [row, column]) => sum + matrix[row][column], 0);
  return { total, proved: true, ms: time(() => munkres(matrix)).ms };
}

export function benchAssignment(seed: number): void {
  warmUp((turn) => uniform(cube(turn === 0 ? 2200 : 300, 2), turn));
  runMunkres(uniform(cube(300, 2), 0));
  const sources = [500, 1000, 2000, 4000].flatMap((size) => [
    generated("uniform", cube(size, 2), (sizes) => uniform(sizes, seed)),
    generated("clique", cube(size, 2), (sizes) => clique(sizes, seed)),
  ]);
  const peers = [{ name: "munkres", run: runMunkres }, ...pythonPeer("scipy", "scipy", "assignment")];
  race([...sources, ...published(/assign[5-9]00|cifar/)], peers);
}

export function benchTransport(seed: number): void {
  warmUp((turn) => grouped(turn === 0 ? [600, 600] : [30 + 5 * turn, 80], turn));
  const sources = [[15, 186], cube(1000, 2)].map((sizes) => generated("grouped", sizes, () => grouped(sizes, seed)));
  race([...published(/mnist/), ...sources], pythonPeer("POT", "ot", "transport"));
}
