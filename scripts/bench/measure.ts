/** Instances, timing and printing, for every section. */
import assert from "node:assert/strict";
import type { Answer } from "../../src/problem/answer.ts";
import { solve } from "../../src/solver/index.ts";
import { checkAnswer } from "../../test/support/check-answer.ts";
import { hasData, listedInstances, plainProblem } from "../datasets.ts";
import type { DenseProblem } from "../families.ts";

export interface Instance {
  readonly name: string;
  readonly problem: DenseProblem;
  readonly optimum?: number;
}

/** Makes each instance only when its turn comes, since some are large. */
export type Source = () => Instance;

export const TIME_LIMIT_MS = 30_000;

export function published(pattern: RegExp): Source[] {
  const listed = hasData() ? listedInstances().filter(({ file }) => pattern.test(file)) : [];
  return listed.map((instance) => () => ({
    name: instance.file.replace(/^.*\/|\.txt$|instance/g, ""),
    problem: plainProblem(instance) as DenseProblem,
    optimum: instance.optimum,
  }));
}

export function generated(name: string, sizes: number[], make: (sizes: number[]) => DenseProblem): Source {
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

export function solveChecked({ problem, optimum }: Instance): Answer {
  const answer = solve({ ...problem, options: { timeLimitMs: TIME_LIMIT_MS } });
  checkAnswer(problem, answer, optimum);
  return answer;
}

/** Checks the answer, then times it: validation, the solve and the writing of the answer. */
export function timeOurs(instance: Instance): Timing & { total: number } {
  const { status, total } = solveChecked(instance);
  assert.equal(status, "optimal", `${instance.name} was not proved`);
  return {
    ...time(() => solve({ ...instance.problem, options: { timeLimitMs: TIME_LIMIT_MS } })),
    total: Number(total),
  };
}

/** Lets the compiler see the code first, as in a service that has been up for three seconds. */
export function warmUp(make: (turn: number) => DenseProblem): void {
  const problems = Array.from({ length: 20 }, (_, turn) => make(turn));
  for (const until = performance.now() + 3000; performance.now() < until; )
    for (const problem of problems) solve(problem);
}

export const figure = (value: number): string => String(Number(value.toPrecision(3)));

export function printRow(name: string, ...cells: (string | number)[]): void {
  const text = cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell).padStart(13));
  console.log(name.padEnd(24) + text.join(""));
}

export interface PeerResult {
  readonly total: number | null;
  readonly proved: boolean;
  readonly ms: number;
}

export interface Peer {
  readonly name: string;
  run(problem: DenseProblem): PeerResult;
}

/** One row an instance, then each peer's geometric mean. A peer that ran out of time counts with the time it took. */
export function race(sources: readonly Source[], peers: readonly Peer[]): void {
  const ratios = peers.map((): number[] => []);
  printRow("instance", "Muster ms", "max/min", ...peers.flatMap(({ name }) => [`${name} ms`, "ratio"]));
  for (const source of sources) {
    const instance = source();
    const ours = timeOurs(instance);
    const cells = peers.flatMap((peer, p) => {
      const { total, proved, ms } = peer.run(instance.problem);
      const excess = (total ?? Infinity) - ours.total;
      assert.ok(
        excess > -0.01 && (!proved || excess < 0.01),
        `${instance.name}: ${peer.name} finds ${total}, not ${ours.total}`,
      );
      ratios[p].push(ms / ours.ms);
      return [ms, ms / ours.ms].map((value) => (proved ? "" : ">") + figure(value));
    });
    printRow(instance.name, ours.ms, ours.spread, ...cells);
  }
  peers.forEach(({ name }, p) => {
    const mean = Math.exp(ratios[p].reduce((sum, ratio) => sum + Math.log(ratio), 0) / sources.length);
    console.log(
      `Against ${name}: geometric mean ${figure(mean)}, least ${figure(Math.min(...ratios[p]))}, of ${sources.length}`,
    );
  });
}
