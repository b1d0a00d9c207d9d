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
}

export type News =
  | ({ readonly kind: "progress" } & Standing)
  | { readonly kind: "result"; readonly result: object }
  | { readonly kind: "refusal"; readonly code: muster.InputErrorCode; readonly field: string; readonly cause: string };

const NEWS_INTERVAL_MS = 250;

const tell = (news: News): void => parentPort?.postMessage(news);

function solveAloud(problem: muster.Problem, host: muster.Host): muster.Answer {
  const solving = muster.startSolving(problem, host);
  for (let toldAt = performance.now(); !solving.done; solving.step()) {
    if (performance.now() - toldAt < NEWS_INTERVAL_MS) continue;
    const { total, bound, gap } = solving.answer();
    tell({ kind: "progress", total, bound, gap });
    toldAt = performance.now();
  }
  return solving.answer();
}

const TASKS: { [Name in TaskName]: (request: RequestOf<Name>, host: muster.Host) => ResultOf<Name> } = {
  solve: muster.solve,
  approximate: muster.approximate,
  verify: muster.verify,
  criteria: muster.compareCriteria,
  sensitivity: muster.sensitivity,
  grouping: muster.solveGrouped,
  reduced: muster.reducedMatrix,
  tour: muster.solveTour,
  replay: muster.replay,
};

parentPort?.once("message", ({ name, request, stop, watched }: Order) => {
  const task = name === "solve" && watched ? solveAloud : TASKS[name];
  try {
    // Each task validates its own request.
    tell({ kind: "result", result: task(request as never, { cancelled: () => Atomics.load(stop, 0) === 1 }) });
  } catch (error) {
    if (!(error instanceof muster.InputError)) throw error;
    const { code, field, message } = error;
    tell({ kind: "refusal", code, field, cause: message.slice(`${field}: `.length) });
  }
});
