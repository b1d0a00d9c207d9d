/** Sends a draft to the service, and follows it to its result. A new run replaces the last, and deletes its job. */
import { useEffect, useRef, useState } from "preact/hooks";
import type { CriteriaReport } from "../../analysis/criteria/schema.ts";
import type { ReducedMatrix } from "../../analysis/reduced/schema.ts";
import type { Files } from "../../client/index.ts";
import type { Read } from "../../formats/account.ts";
import type { Job, Progress } from "../../jobs/schema.ts";
import type { Answer } from "../../problem/answer.ts";
import type { Sense } from "../../problem/schema.ts";
import { type Fault, faultOf, service } from "../service.ts";
import { type Draft, type Flags, filesOf, withoutCriteriaOptions } from "./draft.ts";

/** Up to here the whole reduced matrix comes with the answer. A larger problem becomes a job, which keeps it. */
const MAX_DIRECT_CELLS = 100_000;
/** A job is worth waiting for through about a minute without a connection. */
const JOB_RETRIES = 8;

export type Action = "solve" | "approximate" | "job" | "compare";

export interface Order {
  readonly action: Action;
  readonly draft: Draft;
  readonly read: Read;
  readonly sense: Sense;
}

export interface Run {
  readonly order: Order;
  readonly serial: number;
  readonly busy: boolean;
  readonly job?: Job;
  readonly history: readonly Progress[];
  readonly answer?: Answer;
  readonly reduced?: ReducedMatrix;
  readonly report?: CriteriaReport;
  readonly fault?: Fault;
}

export interface Runner {
  readonly run: Run | undefined;
  start(order: Order): void;
  cancel(): void;
  clear(): void;
}

type Update = (change: Partial<Run>) => void;

export function useRun(): Runner {
  const [run, setRun] = useState<Run>();
  const current = useRef({ controller: new AbortController(), serial: 0 }).current;
  const clear = (): void => {
    current.controller.abort();
    setRun(undefined);
  };
  useEffect(() => addEventListener("pagehide", clear), []);

  const start = (order: Order): void => {
    clear();
    current.controller = new AbortController();
    const { signal } = current.controller;
    const update: Update = (change) => {
      if (!signal.aborted) setRun((before) => before && { ...before, ...change });
    };
    setRun({ order, serial: ++current.serial, busy: true, history: [] });
    carryOut(order, update, signal).then(
      (result) => update({ ...result, busy: false }),
      (error) => update({ fault: faultOf(error), busy: false }),
    );
  };
  const cancel = (): void => {
    if (!run?.job) return;
    service()
      .cancelJob(run.job.id)
      .catch((error) => setRun((before) => before && { ...before, fault: faultOf(error) }));
  };
  return { run, start, cancel, clear };
}

async function carryOut(order: Order, update: Update, signal: AbortSignal): Promise<Partial<Run>> {
  const { action, draft, read, sense } = order;
  if (action === "compare") {
    return { report: await service().criteria(filesOf(draft, { ...draft.flags, sense }), { signal }) };
  }
  const options = { ...withoutCriteriaOptions(draft.flags), sense };
  if (action === "approximate") return approximate(filesOf(draft, options), signal);
  const cells = read.dimensions.reduce((product, { size }) => product * size, 1);
  if (action === "job" || cells > MAX_DIRECT_CELLS) return runJob(filesOf(draft, options), update, signal);
  const slice = read.dimensions.map(() => "*").join();
  const reduced = await service().reduced(filesOf(draft, { ...options, slice }), { signal });
  return { answer: reduced.answer, reduced };
}

async function approximate(files: Files<Flags>, signal: AbortSignal): Promise<Partial<Run>> {
  try {
    return { answer: await service().approximate(files, { signal }) };
  } catch (error) {
    const { code, detail } = faultOf(error);
    if (code !== "too_large") throw error;
    return {
      fault: {
        code,
        detail: detail.replace(/send .* POST \/v1\/jobs$/, "run it as a job, which soon has an assembly"),
      },
    };
  }
}

async function runJob(files: Files<Flags>, update: Update, signal: AbortSignal): Promise<Partial<Run>> {
  const client = service();
  // Not abortable: only its reply tells which job to delete.
  const created = await client.createJob(files);
  // If this fails, the job ends at its time limit and expires.
  const discard = (): Promise<unknown> => client.deleteJob(created.id).catch(() => null);
  if (signal.aborted) await discard();
  signal.throwIfAborted();
  signal.addEventListener("abort", discard);

  let history: Progress[] = [];
  const onProgress = (job: Job): void => {
    history = [...history, job.progress];
    update({ job, history });
  };
  onProgress(created);
  const { answer, state, reason } = await client.waitForJob(created.id, { signal, onProgress, retries: JOB_RETRIES });
  if (answer) update({ answer });
  if (state === "failed") return { fault: { detail: `The job failed. ${reason ?? ""}` } };
  return answer ? { reduced: await client.getReducedMatrix(created.id, { limit: 1 }, { signal }) } : {};
}
