/** The thread of the local engine: does one task, and reports. */
import { parentPort } from "node:worker_threads";
import * as muster from "../../index.ts";
import type { Standing } from "../output/progress.ts";
import type { RequestOf, ResultOf, TaskName } from "./engine.ts";

export interface Order {
  readonly name: TaskName;
  readonly request: object;
  /** Shared memory, in which 1 asks for the best so far. */
  readonly stop: Int32Array;
  readonly watched: boolean;
  readonly threads?: number;
}

export type News =
  | ({ readonly kind: "progress" } & Standing)
  | { readonly kind: "result"; readonly result: object }
  | { readonly kind: "refusal"; readonly code: muster.InputErrorCode; readonly field: string; readonly cause: string };

const NEWS_INTERVAL_MS = 250;

const tell = (news: News): void => parentPort?.postMessage(news);

let toldAt = performance.now();

function report(answer: () => Standing): void {
  if (performance.now() - toldAt < NEWS_INTERVAL_MS) return;
  const { total, bound, gap } = answer();
  tell({ kind: "progress", total, bound, gap });
  toldAt = performance.now();
}

function formTeams(request: RequestOf<"teams">, host: muster.ParallelHost): ResultOf<"teams"> {
  const forming = muster.startTeams(request, host);
  for (; !forming.done; forming.step()) if (host.onStep) report(() => forming.answer());
  return forming.answer();
}

type Task<Name extends TaskName> = (
  request: RequestOf<Name>,
  host: muster.ParallelHost,
) => ResultOf<Name> | Promise<ResultOf<Name>>;

const TASKS: { [Name in TaskName]: Task<Name> } = {
  solve: muster.solveInParallel,
  approximate: muster.approximate,
  verify: muster.verify,
  criteria: muster.compareCriteria,
  sensitivity: muster.sensitivity,
  possible: muster.possibleOptimum,
  grouping: muster.solveGrouped,
  reduced: muster.reducedMatrix,
  teams: formTeams,
  tour: muster.solveTour,
  replay: muster.replay,
};

parentPort?.once("message", async ({ name, request, stop, watched, threads }: Order) => {
  const host = { threads, cancelled: () => Atomics.load(stop, 0) === 1, onStep: watched ? report : undefined };
  toldAt = performance.now();
  try {
    // Each task validates its own request.
    tell({ kind: "result", result: await TASKS[name](request as never, host) });
  } catch (error) {
    if (!(error instanceof muster.InputError)) throw error;
    const { code, field, message } = error;
    tell({ kind: "refusal", code, field, cause: message.slice(`${field}: `.length) });
  }
});
