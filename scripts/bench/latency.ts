/** What `/v1/approximate` costs the Worker, parsing included. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { checkAnswer } from "../../test/support/check-answer.ts";
import { clique, crew, type DenseProblem, grouped, uniform } from "../families.ts";
import { workerdClock } from "../workerd-clock.ts";
import { cube, printRow, quantile } from "./measure.ts";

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

async function timeRequest(clock: () => number, url: string, body?: Uint8Array): Promise<{ ms: number; text: string }> {
  const began = clock();
  const response = await fetch(url, body && { method: "POST", headers: { "Content-Type": "application/json" }, body });
  const text = await response.text();
  assert.ok(response.ok, text);
  // The scheduler brings a thread's time up to date when the thread goes to sleep.
  await sleep(2);
  return { ms: clock() - began, text };
}

/** The CPU time of all of workerd, with its HTTP and Miniflare's proxy: the health route shows the least that those take. */
export async function benchLatency(seed: number): Promise<void> {
  const { startServer } = await import("../server.ts");
  printRow("10,000 cells, CPU ms", "cold", "median", "p99", "slowest", "health route", "start-up");
  for (const [name, make] of Object.entries(REQUESTS)) {
    const problems = Array.from({ length: INSTANCES }, (_, i) => make(seed + i));
    const bodies = problems.map((problem) => new TextEncoder().encode(JSON.stringify(problem)));
    const server = await startServer();
    try {
      const clock = workerdClock();
      if (!clock) return console.log("Skipped: the CPU time of another process is read from Linux's /proc.");
      const startUpMs = clock();
      const health: number[] = [];
      for (let i = 0; i < 30; i++) health.push((await timeRequest(clock, `${server.url}/v1/health`)).ms);
      const times: number[] = [];
      for (let i = 0; i < WARM_REQUESTS + TIMED_REQUESTS; i++) {
        const { ms, text } = await timeRequest(clock, `${server.url}/v1/approximate`, bodies[i % INSTANCES]);
        if (i < INSTANCES) checkAnswer(problems[i], JSON.parse(text));
        times.push(ms);
      }
      const warm = times.slice(WARM_REQUESTS);
      const [median, p99] = [quantile(warm, 0.5), quantile(warm, 0.99)];
      printRow(name, times[0], median, p99, Math.max(...warm), quantile(health, 0.5), startUpMs);
    } finally {
      await server.stop();
    }
  }
}
