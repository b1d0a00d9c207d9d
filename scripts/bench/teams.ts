/** Teams from one list: how soon pairs and small lists are proved, and what a second gives for a long list. */
import assert from "node:assert/strict";
import { basename } from "node:path";
import { formTeams, type TeamsRequest } from "../../src/index.ts";
import { checkPairs, faultsOfTeams, publishedPairs } from "../conformance/teams.ts";
import { generator } from "../families.ts";
import { figure, printRow, time, warmUp } from "./measure.ts";

const LIMIT_MS = { proof: 10_000, good: 1000 };

interface Case {
  readonly name: string;
  readonly n: number;
  readonly request: TeamsRequest;
  readonly score: (a: number, b: number) => number;
}

/** Uniform in a square of side 10,000, to be paired at their distances. */
function randomPoints(n: number, round: boolean, seed: number): Case {
  const random = generator(seed);
  const points = Array.from({ length: n }, () => [1e4 * random(), 1e4 * random()]);
  const apart = (a: number, b: number): number => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
  const score = round ? (a: number, b: number): number => Math.round(apart(a, b)) : apart;
  return {
    name: `2 from ${n}${round ? ", rounded" : ""}`,
    n,
    score,
    request: { sense: "min", size: 2, points, round },
  };
}

/** Each pair scores uniformly in 0 to 99, and the greatest total is best. */
function randomScores(n: number, size: number, seed: number): Case {
  const random = generator(seed);
  const scores = Array.from({ length: n }, (_, a) => Array.from({ length: a }, () => Math.floor(100 * random())));
  const score = (a: number, b: number): number => scores[Math.max(a, b)][Math.min(a, b)];
  return { name: `${size} from ${n}`, n, score, request: { sense: "max", size, scores } };
}

function run({ name, n, request, score }: Case, timeLimitMs: number): void {
  const limited = { ...request, options: { timeLimitMs } };
  const answer = formTeams(limited);
  assert.deepEqual(faultsOfTeams(answer, { n, size: request.size, score }), [], name);
  const { status, total, bound, gap, stats } = answer;
  const { ms, spread } =
    status === "optimal" ? time(() => formTeams(limited)) : { ms: Number(stats.elapsedMs), spread: 1 };
  const shown = [total, bound].map((value) => String(Math.round(Number(value))));
  printRow(name, ms, spread, ...shown, status === "optimal" ? "proved" : `${figure(100 * Number(gap))}%`);
}

export function benchTeams(seed: number, small: boolean): void {
  warmUp((turn) => randomScores(20, 2 + (turn % 3), turn).request, formTeams);
  printRow("teams", "Muster ms", "max/min", "total", "bound", "gap");
  for (const published of publishedPairs().slice(0, small ? 1 : undefined)) {
    assert.deepEqual(checkPairs(published), [], published.file);
    const { ms, spread } = time(() => formTeams(published.request));
    printRow(basename(published.file), ms, spread, String(published.optimum), String(published.optimum), "proved");
  }
  for (const round of [true, false]) run(randomPoints(small ? 250 : 2500, round, seed), LIMIT_MS.proof);
  for (const size of [3, 5]) run(randomScores(30, size, seed), LIMIT_MS.proof);
  for (const size of [3, 5]) run(randomScores(small ? 60 : 300, size, seed), LIMIT_MS.good);
}
