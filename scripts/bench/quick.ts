/** This build against the released one, on each kind of problem that both can state. It ends with what got slower. */
import assert from "node:assert/strict";
import * as current from "../../src/index.ts";
import { clique, crew, crewTerms, grouped, planted, uniform } from "../families.ts";
import { floats, sparse } from "../flow-families.ts";
import { track } from "../structured-families.ts";
import { cube, figure, printRow, printSummary, quantile, TIME_LIMIT_MS } from "./measure.ts";
import { type Library, loadReleased } from "./released.ts";
import { oneWay } from "./tours.ts";

type Call = (library: Library) => { readonly status: string; readonly total: number | null };

/** A search's time is partly luck, so each kind is drawn several times. */
const DRAWS = 6;
const MS_EACH_DRAW = 500;
/** Smaller differences are within the noise of a shared machine. */
const SLOWER = 1.15;

function solving(make: (seed: number) => current.Problem): (seed: number) => Call {
  return (seed) => {
    const problem = make(seed);
    const limited = { ...problem, options: { ...problem.options, timeLimitMs: TIME_LIMIT_MS } };
    return ({ solve }) => solve(limited);
  };
}

function approximating(sizes: number[]): (seed: number) => Call {
  return (seed) => {
    const problem = uniform(sizes, seed);
    return ({ approximate }) => approximate(problem);
  };
}

const KINDS: Record<string, (seed: number) => Call> = {
  "floats 10^2": solving((seed) => ({ sense: "min", scores: floats(10, 10, seed) })),
  "uniform 100^2": solving((seed) => uniform(cube(100, 2), seed)),
  "uniform 1000^2": solving((seed) => uniform(cube(1000, 2), seed)),
  "clique 1000^2": solving((seed) => clique(cube(1000, 2), seed)),
  "grouped 15x186": solving((seed) => grouped([15, 186], seed)),
  "grouped 500^2": solving((seed) => grouped(cube(500, 2), seed)),
  "sparse 2000": solving((seed) => sparse(2000, seed)),
  "5 best of 15^2": solving((seed) => ({ ...uniform(cube(15, 2), seed), options: { solutions: 5 } })),
  "uniform 5^3": solving((seed) => uniform(cube(5, 3), seed)),
  "uniform 0-100 25^3": solving((seed) => uniform(cube(25, 3), seed, 100)),
  "uniform 25^3": solving((seed) => uniform(cube(25, 3), seed)),
  "clique 40^3": solving((seed) => clique(cube(40, 3), seed)),
  "crew 40^3": solving((seed) => crew(cube(40, 3), seed)),
  "grouped 15^3": solving((seed) => grouped(cube(15, 3), seed)),
  "planted 100^3": solving((seed) => planted(100, 3, seed).problem),
  "uniform 10^4": solving((seed) => uniform(cube(10, 4), seed)),
  "uniform 4^7": solving((seed) => uniform(cube(4, 7), seed)),
  "crew 10^4, as terms": solving((seed) => crewTerms(cube(10, 4), seed)),
  "track 100x3, dummies": solving((seed) => track(100, 3, seed, { dummies: true })),
  "approximate 100^2": approximating(cube(100, 2)),
  "approximate 22^3": approximating(cube(22, 3)),
  "one-way tour of 60": (seed) => {
    const { distances } = oneWay(60, seed);
    return ({ solveTour }) => solveTour({ distances });
  },
};

/** The builds take turns. Gives each one's median. */
function timeBoth(name: string, call: Call, libraries: readonly Library[]): number[] {
  const runs = libraries.map((): number[] => []);
  for (const until = performance.now() + MS_EACH_DRAW; performance.now() < until || runs[0].length < 2; ) {
    const [ours, theirs] = libraries.map((library, l) => {
      const began = performance.now();
      const answer = call(library);
      runs[l].push(performance.now() - began);
      return answer;
    });
    if (ours.status === "optimal" && theirs.status === "optimal")
      assert.ok(Math.abs(Number(ours.total) - Number(theirs.total)) < 1e-6, `${name}: the totals differ`);
  }
  return runs.map((own) => quantile(own, 0.49));
}

export async function benchQuick(seed: number): Promise<void> {
  const released = await loadReleased();
  if (!released) return;
  printRow("kind", "Muster ms", "released ms", "ratio");
  const ratios = Object.entries(KINDS).map(([name, draw]) => {
    // The first draw only warms the code.
    const times = Array.from({ length: 1 + DRAWS }, (_, i) => timeBoth(name, draw(seed + i), [current, released]));
    const [ours, theirs] = [0, 1].map((l) => times.slice(1).reduce((sum, own) => sum + own[l], 0) / DRAWS);
    printRow(name, ours, theirs, theirs / ours);
    return theirs / ours;
  });
  printSummary("released", ratios);
  const slower = Object.keys(KINDS).flatMap((name, i) =>
    ratios[i] < 1 / SLOWER ? `${name} takes ${figure(1 / ratios[i])} times as long` : [],
  );
  console.log(slower.length > 0 ? ["Slower:", ...slower].join("\n  ") : "Nothing is slower.");
}
