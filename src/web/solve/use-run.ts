/** Carries out an order, and follows it to its result. A new run replaces the last, and deletes its job. */
import { useEffect, useRef, useState } from "preact/hooks";
import type { Job, Progress } from "../../jobs/schema.ts";
import type { Group } from "../../problem/answer.ts";
import type { Problem } from "../../problem/schema.ts";
import type { ScoreArray } from "../../problem/scores.ts";
import { ask, type Result } from "../engine/ask.ts";
import type { Outcome } from "../engine/outcome.ts";
import { type Fault, faultOf, service } from "../service.ts";
import type { Work } from "../work/draft.ts";
import { keep, recall } from "../work/storage.ts";
import type { Order } from "./order.ts";

/** A job is worth waiting for through about a minute without a connection. */
const JOB_RETRIES = 8;

export interface Run {
  readonly order: Order;
  readonly serial: number;
  readonly busy: boolean;
  /** It was made before the page was loaded. */
  readonly isRecalled?: boolean;
  readonly job?: Job;
  readonly history: readonly Progress[];
  readonly outcome?: Outcome;
  /** The groups of the last answer for the same table. */
  readonly earlier?: readonly Group[];
  readonly report?: Result<"compare">;
  readonly tour?: Result<"tour">;
  readonly teams?: Result<"teams">;
  readonly fault?: Fault;
}

export interface Runner {
  readonly run: Run | undefined;
  start(order: Order): void;
  cancel(): void;
}

type Update = (change: Partial<Run>) => void;

/** A finished run is kept under `key`, for as long as the table that it was made from. */
export function useRun(key: string, work: Work | undefined): Runner {
  const [run, setRun] = useState<Run>();
  const current = useRef({ controller: new AbortController(), serial: 0 }).current;
  const abort = (): void => current.controller.abort();
  useEffect(() => {
    recall<Run>(key).then((kept) => kept && setRun((begun) => begun ?? { ...kept, serial: 0, isRecalled: true }));
    const leave = (): void => {
      abort();
      setRun((left) => (left?.busy ? undefined : left && { ...left, job: undefined }));
    };
    addEventListener("pagehide", leave);
    return () => {
      removeEventListener("pagehide", leave);
      abort();
    };
  }, []);
  const isForeign = run !== undefined && work !== undefined && run.order.work.table !== work.table;
  useEffect(() => {
    if (!isForeign) return;
    abort();
    setRun(undefined);
    keep(key, undefined);
  }, [isForeign]);

  const start = (order: Order): void => {
    abort();
    current.controller = new AbortController();
    const { signal } = current.controller;
    const last = run?.order.work.table === order.work.table ? run : undefined;
    const earlier = last?.outcome ? (last.outcome.answer.partial ?? last.outcome.answer).groups : last?.earlier;
    let own: Run = { order, serial: ++current.serial, busy: true, history: [], earlier };
    const update: Update = (change) => {
      if (signal.aborted) return;
      own = { ...own, ...change };
      setRun(own);
      if (!own.busy) keep(key, own.fault ? undefined : { ...own, job: undefined, history: [] });
    };
    update({});
    carryOut(order, update, signal).then(
      (result) => update({ ...result, busy: false }),
      (error) => update({ fault: faultOf(error), busy: false }),
    );
  };
  const cancel = (): void => {
    if (run?.job) {
      service()
        .cancelJob(run.job.id)
        .catch((error) => setRun((before) => before && { ...before, fault: faultOf(error) }));
      return;
    }
    abort();
    setRun(undefined);
  };
  return { run: isForeign ? undefined : run, start, cancel };
}

async function carryOut({ action, work, near }: Order, update: Update, signal: AbortSignal): Promise<Partial<Run>> {
  switch (action) {
    case "compare":
      return { report: await ask("compare", work, signal) };
    case "tour":
      return { tour: await ask("tour", work, signal) };
    case "teams":
      return { teams: await ask("teams", work, signal) };
    case "approximate":
      return { outcome: await ask("approximate", work, signal) };
    case "job":
      return runJob(work, update, signal);
    default:
      return { outcome: await ask("solve", { work, near }, signal) };
  }
}

async function runJob(work: Work, update: Update, signal: AbortSignal): Promise<Partial<Run>> {
  const posed = await ask("pose", work, signal);
  const client = service();
  // A typed array goes up in pieces, at a fraction of its size as JSON.
  const scores = ArrayBuffer.isView(posed.problem.scores) ? (posed.problem.scores as ScoreArray) : undefined;
  const problem: Problem = scores ? { ...posed.problem, scores: undefined } : posed.problem;
  // Not abortable: only its reply tells which job to delete.
  const created = await client.createJob(problem);
  // If this fails, the job ends at its time limit and expires.
  const discard = (): Promise<unknown> => client.deleteJob(created.id).catch(() => null);
  if (signal.aborted) await discard();
  signal.throwIfAborted();
  signal.addEventListener("abort", discard);
  if (scores) {
    await client.upload(created.id, scores, { signal });
    await client.startJob(created.id, { signal });
  }

  let history: Progress[] = [];
  const onProgress = (job: Job): void => {
    history = [...history, job.progress];
    update({ job, history });
  };
  const { answer, state, reason } = await client.waitForJob(created.id, { signal, onProgress, retries: JOB_RETRIES });
  return {
    outcome: answer ? await ask("explain", { posed, answer }, signal) : undefined,
    fault: state === "failed" ? { detail: `The job failed. ${reason ?? ""}` } : undefined,
  };
}
