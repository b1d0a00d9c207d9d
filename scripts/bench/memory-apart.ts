/**
 * Solves the problem serialised on standard input, within so many milliseconds, and prints by how many bytes the
 * resident memory rose at its peak. A second thread samples it, since the system's own peak includes reading the input.
 */
import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { deserialize } from "node:v8";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const SAMPLE_EVERY_MS = 1;
/** Time for the collector's own threads to hand memory back. */
const SETTLE_MS = 300;

function sample(peak: Float64Array): never {
  const idle = new Int32Array(new SharedArrayBuffer(4));
  parentPort?.postMessage("sampling");
  for (;;) {
    Atomics.wait(idle, 0, 0, SAMPLE_EVERY_MS);
    peak[0] = Math.max(peak[0], process.memoryUsage.rss());
  }
}

async function measure(timeLimitMs: number): Promise<number> {
  const { solve } = await import("../../src/index.ts");
  const { uniform } = await import("../families.ts");
  const problem = deserialize(await buffer(process.stdin));
  const peak = new Float64Array(new SharedArrayBuffer(8));
  const sampler = new Worker(import.meta.filename, { workerData: peak });
  await once(sampler, "message");
  // The kernels are loaded on first use, and belong to the baseline.
  solve(uniform([4, 4, 4], 0));
  globalThis.gc?.();
  await setTimeout(SETTLE_MS);

  const baseline = process.memoryUsage.rss();
  peak[0] = baseline;
  solve({ ...problem, options: { timeLimitMs } });
  const rise = Math.max(peak[0], process.memoryUsage.rss()) - baseline;
  await sampler.terminate();
  return rise;
}

if (isMainThread) console.log(await measure(Number(process.argv[2])));
else sample(workerData);
