/** Terms and points: against repeated SciPy, LEMON and the listed optima. */
import { execFileSync } from "node:child_process";
import { basename, join } from "node:path";
import type { Problem } from "../../src/index.ts";
import { withTables } from "../../test/support/terms.ts";
import { pythonWith } from "../python.ts";
import { barycenter, chainOfPoints, cliqueOfPoints, publishedTerms, randomPoints } from "../term-families.ts";
import { contest, muster, type Outcome, printContestHead } from "./contest.ts";
import { lemonPeer } from "./lemon.ts";
import { type Peer, race, type Source, warmUp } from "./measure.ts";

const LEAST_LIMIT_MS = 100;
const CLIQUES = [
  { size: 300, k: 3, proofMs: 10_000 },
  { size: 1000, k: 3, proofMs: 60_000 },
  { size: 50, k: 6, proofMs: 10_000 },
  { size: 20, k: 10, proofMs: 10_000 },
  { size: 100, k: 20, proofMs: 10_000 },
];

/** Flat and typed, as the peer has them. */
function asTables(problem: Problem): Problem {
  const { terms, ...rest } = withTables(problem);
  const flat = ({ over, scores }: { over: number[]; scores: number[][] }): object => ({
    over,
    scores: Int32Array.from(scores.flat()),
  });
  return { ...rest, terms: terms.map(flat) };
}

/** Given tables, neither side's time includes working out the distances. */
function repeatedScipy(python: string, ofPoints: Problem, asPoints: boolean): Outcome {
  const lists = ofPoints.dimensions?.map(({ points }) => points);
  const pairs = ofPoints.terms?.flatMap(({ over }) => over.flatMap((b, i) => over.slice(0, i).map((a) => [a, b])));
  const script = ["-B", join(import.meta.dirname, "repeated.py")];
  const input = JSON.stringify({ lists, pairs, asPoints });
  return JSON.parse(execFileSync(python, script, { input, encoding: "utf8" }));
}

function publishedSets(formats: RegExp, names: RegExp = /./): Source<Problem>[] {
  return publishedTerms()
    .filter(({ format, name }) => formats.test(format) && names.test(name))
    .map(({ name, optimum, read }) => () => ({
      name: basename(name).replace(/derived-|-2012to2014|-0to4|_1001.*|\.txt|\.tab/g, ""),
      problem: read(),
      optimum,
    }));
}

/** First with the peer's time as the limit, then with time for a proof. */
export function benchCliques(seed: number, small: boolean): void {
  const python = pythonWith("repeated SciPy", "scipy");
  const practice = (turn: number): Problem => cliqueOfPoints(turn % 2 ? 170 : 15, turn % 2 ? 3 : 7, turn);
  warmUp((turn) => ({ ...(turn % 4 < 2 ? practice(turn) : asTables(practice(turn))), options: { timeLimitMs: 50 } }));
  printContestHead();
  for (const { size, k, proofMs } of CLIQUES) {
    const ofPoints = cliqueOfPoints(small ? Math.ceil(size / 10) : size, k, seed);
    const name = `clique ${ofPoints.dimensions?.[0].points?.length}^${k}`;
    for (const asPoints of python ? [true, false] : []) {
      const theirs = repeatedScipy(String(python), ofPoints, asPoints);
      const problem = asPoints ? ofPoints : asTables(ofPoints);
      const contenders = [{ name: "scipy", run: () => theirs }, muster(Math.max(LEAST_LIMIT_MS, theirs.ms))];
      contest({ name: `${name}, ${asPoints ? "points" : "tables"}`, problem }, contenders);
    }
    contest({ name: `${name}, in ${proofMs / 1000} s`, problem: ofPoints }, [muster(proofMs)]);
  }
}

export function benchChains(seed: number, small: boolean): void {
  const python = pythonWith("repeated SciPy", "scipy");
  warmUp((turn) => (turn % 2 ? chainOfPoints(100, 5, turn) : asTables(chainOfPoints(100, 5, turn))));
  const chains = [chainOfPoints(small ? 20 : 200, 5, seed), chainOfPoints(small ? 100 : 1000, 10, seed)];
  const origins = new Map<Problem, Problem>();
  const sources = chains.flatMap((ofPoints) =>
    [true, false].map((asPoints) => () => {
      const problem = asPoints ? ofPoints : asTables(ofPoints);
      const shape = `${ofPoints.dimensions?.[0].points?.length}^${ofPoints.dimensions?.length}`;
      origins.set(problem, ofPoints);
      return { name: `chain ${shape}, ${asPoints ? "points" : "tables"}`, problem };
    }),
  );
  const run: Peer<Problem>["run"] = (problem) =>
    repeatedScipy(String(python), origins.get(problem) ?? problem, origins.get(problem) === problem);
  race(sources, python ? [{ name: "scipy", run }] : []);
}

/** No peer can state most of these: their cells are too many to list. */
export function benchBarycenters(seed: number, small: boolean): void {
  warmUp((turn) => barycenter(randomPoints(6, 3 + (turn % 4), turn)));
  const random = (): ReturnType<Source<Problem>> => ({
    name: "ten lists of ten points",
    problem: barycenter(randomPoints(10, 10, seed)),
  });
  race([random, ...(small ? [] : publishedSets(/measures|denver|terms/))], []);
}

/** LEMON is given every cell, with its distance worked out. */
export function benchImages(seed: number, small: boolean): void {
  const practice = (turn: number): Problem => ({
    sense: "min",
    dimensions: randomPoints(600, 2, seed + turn).map((points, d) => ({
      points,
      frequencies: points.map((_, i) => 1 + ((i * (1 + 6 * d)) % 10)),
    })),
    terms: [{ over: [0, 1], distance: "squared", round: true }],
  });
  warmUp(practice);
  const peers = lemonPeer().map((peer) => ({ ...peer, run: (problem: Problem) => peer.run(withTables(problem)) }));
  race(publishedSets(/image/, /data32/), peers);
  if (!small) race(publishedSets(/image|lalonde/, /data64|lalonde/), []);
}
