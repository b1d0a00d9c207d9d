/** Runs one case on a server of its own, and checks its answers before reporting any figure. */
import assert from "node:assert/strict";
import type { Job } from "../../src/jobs/schema.ts";
import { PRICES } from "../../src/jobs/spending.ts";
import type { Answer } from "../../src/problem/answer.ts";
import { WORK_PER_MS } from "../../src/solver/budget.ts";
import { startServer } from "../server.ts";
import type { Case } from "./cases.ts";
import { Jobs } from "./jobs.ts";
import { PAUSE_AT_PEAKS, watchMemory } from "./memory.ts";

/** An object is billed for 128 MB while it is active. */
const OBJECT_GIGABYTES = 0.128;

export interface Measurement {
  readonly sizes: readonly number[];
  readonly cells: number;
  readonly jobs: (Job & { answer: Answer })[];
  readonly uploadSeconds: number;
  readonly solveSeconds: number;
  /** From the start until an assembly and a bound were seen. */
  readonly firstSeconds: number;
  /** Live, WebAssembly included; null when it was not watched. */
  readonly memoryBytes: number | null;
  readonly dollars: number;
}

export interface Settings {
  /** The share of the cells to keep. */
  readonly scale: number;
  readonly timeLimitMs: number;
  readonly memory: boolean;
  /** Samples it also within tasks, after large allocations. */
  readonly peaks: boolean;
}

async function timed<T>(act: () => Promise<T>): Promise<[result: T, seconds: number]> {
  const began = performance.now();
  return [await act(), (performance.now() - began) / 1000];
}

/**
 * Counts the coordinator as active throughout, one slice during the upload, each slice while it computes, searchers
 * for the whole work of a shared proof, and each row again for its deletion. It leaves out the Worker's CPU time, relays'
 * duration, and storage, which depends on how long a job is kept.
 */
function billOf(jobs: readonly Job[], requests: number, uploadSeconds: number): number {
  const each = jobs.map(({ usage, progress, answer }) => {
    const searcherMs = answer?.stats.longestWork ? answer.stats.work / WORK_PER_MS : 0;
    const seconds = (progress.elapsedMs + usage.sliceMs + searcherMs) / 1000;
    const objectRequests = usage.calls + usage.turns + 2 * progress.slices;
    const duration = seconds * OBJECT_GIGABYTES * PRICES.gigabyteSecond;
    return objectRequests * PRICES.objectRequest + duration + 2 * usage.rowsWritten * PRICES.rowWritten;
  });
  const upload = uploadSeconds * OBJECT_GIGABYTES * PRICES.gigabyteSecond;
  return each.reduce((a, b) => a + b, upload + requests * (PRICES.workerRequest + PRICES.objectRequest));
}

export async function measure({ jobs: count = 1, make }: Case, settings: Settings): Promise<Measurement> {
  const subjects = Array.from({ length: count }, (_, job) => make(job + 1, settings.scale));
  const [{ sizes, cells }] = subjects;
  const server = await startServer({ inspect: settings.memory, prelude: settings.peaks ? PAUSE_AT_PEAKS : undefined });
  try {
    const stopWatching = server.inspectorUrl
      ? await watchMemory(server.inspectorUrl, { atPeaks: settings.peaks })
      : null;
    const client = new Jobs(server.url);
    const [ids, uploadSeconds] = await timed(() =>
      Promise.all(subjects.map((subject) => subject.submit(client, { timeLimitMs: settings.timeLimitMs }))),
    );
    const [, firstSeconds] = await timed(async () => {
      await Promise.all(ids.map((id) => client.call("POST", `/${id}/start`)));
      await Promise.all(ids.map((id) => client.follow(id, ({ progress }) => progress.total !== null)));
    });
    const [ended, restSeconds] = await timed(() => Promise.all(ids.map((id) => client.follow(id))));
    const heapBytes = await stopWatching?.();

    const jobs = ended.map(({ answer, ...job }, j) => {
      assert.ok(job.state === "done" && answer !== null, `the job is ${job.state}: ${job.reason}`);
      subjects[j].check(answer);
      return { ...job, answer };
    });
    const kernelBytes = Math.max(...jobs.map(({ usage }) => usage.kernelBytes));
    return {
      sizes,
      cells,
      jobs,
      uploadSeconds,
      firstSeconds,
      solveSeconds: firstSeconds + restSeconds,
      memoryBytes: heapBytes === undefined ? null : heapBytes + kernelBytes,
      dollars: billOf(jobs, client.requests, uploadSeconds),
    };
  } finally {
    await server.stop();
  }
}
