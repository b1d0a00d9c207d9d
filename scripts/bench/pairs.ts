/** Two dimensions, against the libraries made for them. */
import assert from "node:assert/strict";
import { munkres } from "munkres";
import { solve, verify } from "../../src/index.ts";
import { clique, type DenseProblem, grouped, uniform } from "../families.ts";
import { floats } from "../flow-families.ts";
import { cube, generated, type Peer, type PeerResult, printRow, published, race, time, warmUp } from "./measure.ts";
import { pythonPeer } from "./python.ts";

function runMunkres({ scores, dimensions: [{ size }] }: DenseProblem): PeerResult {
  const matrix = Array.from({ length: size }, (_, row) => Array.from(scores.subarray(row * size, (row + 1) * size)));
  const total = munkres(matrix).reduce((sum, [row, column]) => sum + matrix[row][column], 0);
  return { total, proved: true, ms: time(() => munkres(matrix)).ms };
}

export const munkresPeer: Peer = { name: "munkres", run: runMunkres };

export function benchAssignment(seed: number): void {
  warmUp((turn) => uniform(cube(turn === 0 ? 2200 : 300, 2), turn));
  runMunkres(uniform(cube(300, 2), 0));
  const sources = [500, 1000, 2000, 4000].flatMap((size) => [
    generated("uniform", cube(size, 2), (sizes) => uniform(sizes, seed)),
    generated("clique", cube(size, 2), (sizes) => clique(sizes, seed)),
  ]);
  const inFloats = generated("floats", cube(1000, 2), ([size]) => ({
    ...uniform([size, size], 0),
    scores: Float64Array.from(floats(size, size, seed).flat()),
  }));
  const peers = [munkresPeer, ...pythonPeer("scipy", "scipy", "assignment")];
  race([...sources, inFloats, ...published(/assign\d00|cifar|CircleSquare/)], peers);
}

export function benchTransport(seed: number): void {
  warmUp((turn) => grouped(turn === 0 ? [600, 600] : [30 + 5 * turn, 80], turn));
  const sources = [[15, 186], cube(1000, 2)].map((sizes) => generated("grouped", sizes, () => grouped(sizes, seed)));
  race([...published(/mnist/), ...sources], pythonPeer("POT", "ot", "transport"));
}

/** The 200 best, in SciPy's solves of the same table. */
export function benchRanking(seed: number): void {
  const options = { solutions: 200 };
  warmUp((turn) => ({ ...uniform(cube(60, 2), turn), options }));
  const [scipy] = pythonPeer("scipy", "scipy", "assignment");
  printRow("instance", "Muster ms", "max/min", "scipy ms", "in solves");
  for (const size of [100, 300]) {
    const problem = { ...uniform(cube(size, 2), seed), options };
    const answer = solve(problem);
    assert.deepEqual([answer.alternatives?.length, answer.warnings, verify({ problem, answer }).faults], [199, [], []]);
    const { ms, spread } = time(() => solve(problem));
    const theirs = scipy?.run(problem).ms ?? NaN;
    printRow(`uniform ${size}^2`, ms, spread, theirs, ms / theirs);
  }
}
