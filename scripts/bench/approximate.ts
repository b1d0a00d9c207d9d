/** Deviates: how soon they come back from the Worker, and how good they are. */
import assert from "node:assert/strict";
import { approximate } from "../../src/solver/index.ts";
import { checkAnswer } from "../../test/support/check-answer.ts";
import { clique, crew, type DenseProblem, grouped, uniform } from "../families.ts";
import { cube, printRow, published, quantile } from "./measure.ts";

const INSTANCES = 20;
const WARM_REQUESTS = 100;
const TIMED_REQUESTS = 400;

type Make = (seed: number) => object;
const asJson = ({ scores, ...rest }: DenseProblem, divisor: number = 1): object => ({
  ...rest,
  scores: Array.from(scores, (score) => score / divisor),
});

const REQUESTS: Record<string, Make> = {
  "uniform 100^2": (seed) => asJson(uniform(cube(100, 2), seed)),
  "17-digit floats 100^2": (seed) => asJson(uniform(cube(100, 2), seed), Math.PI),
  "grouped 100^2": (seed) => asJson(grouped(cube(100, 2), seed)),
  "uniform 20x20x25": (seed) => asJson(uniform([20, 20, 25], seed)),
  "crew 22^3": (seed) => asJson(crew(cube(22, 3), seed)),
  "grouped 22^3": (seed) => asJson(grouped(cube(22, 3), seed)),
  "uniform 10^4": (seed) => asJson(uniform(cube(10, 4), seed)),
  "clique 10^4": (seed) => asJson(clique(cube(10, 4), seed)),
};

async function timeRequest(url: string, body?: Uint8Array): Promise<{ ms: number; text: string }> {
  const began = performance.now();
  const response = await fetch(url, body && { method: "POST", headers: { "Content-Type": "application/json" }, body });
  const text = await response.text();
  const ms = performance.now() - began;
  assert.ok(response.ok, text);
  return { ms, text };
}

/** Round trips over loopback, which are more than the Worker's CPU time: the last column shows by how much at least. */
export async function benchLatency(seed: number): Promise<void> {
  const { startServer } = await import("../server.ts");
  printRow("10,000 cells, ms", "cold", "median", "p99", "slowest", "health route");
  for (const [name, make] of Object.entries(REQUESTS)) {
    const problems = Array.from({ length: INSTANCES }, (_, i) => make(seed + i));
    const bodies = problems.map((problem) => new TextEncoder().encode(JSON.stringify(problem)));
    const server = await startServer();
    try {
      const health: number[] = [];
      for (let i = 0; i < 30; i++) health.push((await timeRequest(`${server.url}/v1/health`)).ms);
      const times: number[] = [];
      for (let i = 0; i < WARM_REQUESTS + TIMED_REQUESTS; i++) {
        const { ms, text } = await timeRequest(`${server.url}/v1/approximate`, bodies[i % INSTANCES]);
        if (i < INSTANCES) checkAnswer(problems[i], JSON.parse(text));
        times.push(ms);
      }
      const warm = times.slice(WARM_REQUESTS);
      printRow(name, times[0], quantile(warm, 0.5), quantile(warm, 0.99), Math.max(...warm), quantile(health, 0.5));
    } finally {
      await server.stop();
    }
  }
}

/** Efficiency as the report has it: against the true optimum. */
export function benchPolish(): void {
  const [plain, polished]: number[][] = [[], []];
  printRow("efficiency, %", "plain", "polished");
  for (const source of published(/balas-n[12]\d-|ap3\./)) {
    const { name, problem, optimum = NaN } = source();
    const mean = problem.scores.reduce((a, b) => a + b, 0) / problem.dimensions[0].size ** 2;
    const [before, after] = [false, true].map((polish) => {
      const answer = approximate({ ...problem, options: { polish } });
      checkAnswer(problem, answer, optimum);
      return (100 * (Number(answer.total) - mean)) / (optimum - mean);
    });
    plain.push(before);
    polished.push(after);
    printRow(name, before.toFixed(1), after.toFixed(1));
  }
  if (plain.length === 0) return;
  printRow("median", ...[plain, polished].map((values) => quantile(values, 0.5).toFixed(1)));
  printRow("worst", ...[plain, polished].map((values) => Math.min(...values).toFixed(1)));
}
