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

function aloud<Result extends Standing>(solving: muster.Solving<Result>): Result {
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
  teams: muster.formTeams,
  tour: muster.solveTour,
  replay: muster.replay,
};

/** The tasks that can report as they go. */
const WATCHED: Partial<typeof TASKS> = {
  solve: (request, host) => aloud(muster.startSolving(request, host)),
  teams: (request, host) => aloud(muster.startTeams(request, host)),
};

parentPort?.once("message", ({ name, request, stop, watched }: Order) => {
  const task = (watched && WATCHED[name]) || TASKS[name];
  try {
    // Each task validates its own request.
    tell({ kind: "result", result: task(request as never, { cancelled: () => Atomics.load(stop, 0) === 1 }) });
  } catch (error) {
    if (!(error instanceof muster.InputError)) throw error;
    const { code, field, message } = error;
    tell({ kind: "refusal", code, field, cause: message.slice(`${field}: `.length) });
  }
});
