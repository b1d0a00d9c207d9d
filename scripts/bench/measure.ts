/** Instances, timing and printing, for every section. */
import assert from "node:assert/strict";
import { type Answer, type Problem, solve, verify } from "../../src/index.ts";
import { countListed } from "../../src/problem/cells.ts";
import { checkAnswer } from "../../test/support/check-answer.ts";
import { hasData, listedInstances, plainProblem } from "../datasets.ts";
import type { DenseProblem } from "../families.ts";

export interface Instance<P extends Problem = DenseProblem> {
  readonly name: string;
  readonly problem: P;
  readonly optimum?: number;
}

/** Makes each instance only when its turn comes, since some are large. */
export type Source<P extends Problem = DenseProblem> = () => Instance<P>;

export type Solve = (problem: Problem) => Answer;

export const TIME_LIMIT_MS = 30_000;

export function published(pattern: RegExp): Source[] {
  const listed = hasData() ? listedInstances().filter(({ file }) => pattern.test(file)) : [];
  return listed.map((instance) => () => ({
    name: instance.file.replace(/^.*\/|\.txt$|instance/g, ""),
    problem: plainProblem(instance) as DenseProblem,
    optimum: instance.optimum,
  }));
}

export function generated<P extends Problem>(name: string, sizes: number[], make: (sizes: number[]) => P): Source<P> {
  const shape = new Set(sizes).size === 1 ? `${sizes[0]}^${sizes.length}` : sizes.join("x");
  return () => ({ name: `${name} ${shape}`, problem: make(sizes) });
}

export const cube = (size: number, k: number): number[] => new Array<number>(k).fill(size);

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

export interface Timing {
  readonly ms: number;
  /** The slowest run over the fastest. */
  readonly spread: number;
}

/** The median of 3 to 201 runs: as many as fit in half a second. */
export function time(work: () => unknown): Timing {
  const runs: number[] = [];
  while (runs.length < 3 || (runs.length < 201 && runs.reduce((a, b) => a + b) < 500)) {
    const began = performance.now();
    work();
    runs.push(performance.now() - began);
  }
  return { ms: quantile(runs, 0.5), spread: Math.max(...runs) / Math.min(...runs) };
}

const MOST_CHECKED_CELLS = 2e6;

/** The independent checker reads every cell and holds every listed one. Terms and longer lists are left to `verify`. */
export function check(problem: Problem, answer: Answer, optimum?: number): void {
  const isLarge = problem.terms !== undefined || countListed(problem.cells ?? []) > MOST_CHECKED_CELLS;
  if (!isLarge) checkAnswer(problem, answer, optimum);
  else assert.deepEqual(verify({ problem, answer }).faults, []);
  if (isLarge && optimum !== undefined && answer.status === "optimal")
    assert.ok(Math.abs(Number(answer.total) / optimum - 1) < 1e-12, `${answer.total} is not ${optimum}`);
}

/** Checks the answer, then times it: validation, the solve and the writing of the answer. Unproved, it runs once. */
export function timeSolve({ problem, optimum }: Instance<Problem>): Timing & PeerResult {
  const limited = { ...problem, options: { timeLimitMs: TIME_LIMIT_MS } };
  const answer = solve(limited);
  check(problem, answer, optimum);
  const proved = answer.status === "optimal" || answer.status === "infeasible";
  const timing = proved ? time(() => solve(limited)) : { ms: Number(answer.stats.elapsedMs), spread: 1 };
  return { ...timing, total: answer.total, proved };
}

/** Lets the compiler see the code first, as in a service that has been up for three seconds. */
export function warmUp<P = Problem>(make: (turn: number) => P, solver = solve as (problem: P) => unknown): void {
  const problems = Array.from({ length: 20 }, (_, turn) => make(turn));
  for (const until = performance.now() + 3000; performance.now() < until; )
    for (const problem of problems) solver(problem);
}

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const figure = (value: number): string => String(Number(value.toPrecision(3)));

export function printRow(name: string, ...cells: (string | number)[]): void {
  const text = cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell).padStart(13));
  console.log(name.padEnd(32) + text.join(""));
}

export interface PeerResult {
  readonly total: number | null;
  readonly proved: boolean;
  readonly ms: number;
}

export interface Peer<P extends Problem = DenseProblem> {
  readonly name: string;
  run(problem: P): PeerResult;
}

/** Throws if either result is better than what the other proved to be best. */
export function assertAgreement({ name, problem }: Instance<Problem>, ours: PeerResult, theirs: PeerResult): void {
  const cost = ({ total }: PeerResult): number =>
    total === null ? Infinity : problem.sense === "min" ? total : -total;
  const beats = (a: PeerResult, b: PeerResult): boolean => b.proved && cost(a) < cost(b) - 0.01;
  assert.ok(!beats(ours, theirs) && !beats(theirs, ours), `${name}: a peer finds ${theirs.total}, not ${ours.total}`);
}

export function printSummary(peer: string, ratios: readonly number[]): void {
  const [mean, least] = [geometricMean(ratios), Math.min(...ratios)].map(figure);
  console.log(`Against ${peer}: geometric mean ${mean}, least ${least}, of ${ratios.length}`);
}

/**
 * One row an instance, then each peer's geometric mean. A peer that ran out of time counts with the time it took.
 * An instance that Muster does not prove is left out of the means, and fails the run.
 */
export function race<P extends Problem>(sources: readonly Source<P>[], peers: readonly Peer<P>[]): void {
  const ratios = peers.map((): number[] => []);
  printRow("instance", "Muster ms", "max/min", ...peers.flatMap(({ name }) => [`${name} ms`, "ratio"]));
  for (const source of sources) {
    const instance = source();
    const ours = timeSolve(instance);
    if (!ours.proved) {
      reportUnproved(instance.name, ours);
      continue;
    }
    const cells = peers.flatMap((peer, p) => {
      const theirs = peer.run(instance.problem);
      assertAgreement(instance, ours, theirs);
      ratios[p].push(theirs.ms / ours.ms);
      return [theirs.ms, theirs.ms / ours.ms].map((value) => (theirs.proved ? "" : ">") + figure(value));
    });
    printRow(instance.name, ours.ms, ours.spread, ...cells);
  }
  for (const [p, { name }] of peers.entries()) printSummary(name, ratios[p]);
}

export function reportUnproved(name: string, { total, ms }: PeerResult): void {
  console.log(`${name}: NOT PROVED in ${figure(ms)} ms; the best total is ${total}`);
  process.exitCode = 1;
}
