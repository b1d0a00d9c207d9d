/** What a coordinator stores about its job besides the solver's state, and how that looks on the wire. */
import type { Read } from "../src/formats/account.ts";
import { solverBytes } from "../src/jobs/admission.ts";
import type { Commission, Snapshot } from "../src/jobs/objects.ts";
import { sliceCount } from "../src/jobs/plan.ts";
import { type CellRange, type Job, type JobState, MAX_LISTED_RANGES, type Upload } from "../src/jobs/schema.ts";
import type { Elapsed } from "../src/jobs/stopwatch.ts";
import type { Answer } from "../src/problem/answer.ts";
import type { Sense } from "../src/problem/schema.ts";
import type { SolverState } from "../src/solver/state/state.ts";
import { gapsIn } from "./ranges.ts";

export interface JobRecord extends Omit<Commission, "model" | "read">, Pick<Job, "dimensions" | "progress" | "usage"> {
  readonly state: JobState;
  /** Rises with every change that a caller can see. */
  readonly version: number;
  /** Rises when the job is started, cancelled, corrected or deleted. Work begun in an earlier epoch is thrown away. */
  readonly epoch: number;
  /** Gone for callers, though its storage is not yet all freed. */
  readonly deleted: boolean;
  readonly received: readonly CellRange[];
  /** A start has begun to seal the listed cells, so no more can be uploaded. */
  readonly sealed?: true;
  readonly turnBytes: number;
  /** The model's, so that an upload need not read that. The jobs of the first release lack it. */
  readonly sense?: Sense;
  /** Turns begun since the last checkpoint, and why the last of them made none, or why none may begin. */
  readonly attempts: number;
  readonly fault: string | null;
}

const NO_RESULT = { total: null, bound: null, gap: null, efficiency: null };

export function newRecord({ model, read: _, ...commission }: Commission): JobRecord {
  return {
    ...commission,
    dimensions: model.shape.sizes.map((size, d) => ({ name: model.dimensionNames[d], size })),
    progress: { phase: "upload", round: 0, slices: sliceCount(commission.plan), elapsedMs: 0, ...NO_RESULT },
    usage: { turns: 0, calls: 0, bytesMoved: 0, sliceMs: 0, slowestSliceMs: 0, rowsWritten: 0, kernelBytes: 0 },
    state: "uploading",
    version: 1,
    epoch: 0,
    deleted: false,
    received: [],
    turnBytes: solverBytes(model),
    sense: model.sense,
    attempts: 0,
    fault: null,
  };
}

export const isActive = ({ state }: JobRecord): boolean => state === "queued" || state === "running";

export function elapsedOf({ progress: { elapsedMs, elapsedEstimated } }: JobRecord): Elapsed {
  return { elapsedMs, elapsedEstimated };
}

export function progressOf(job: JobRecord, state: SolverState, elapsed: Elapsed, answer?: Answer): Job["progress"] {
  const { total, bound, gap, efficiency } = answer ?? NO_RESULT;
  const { slices, searchers } = job.progress;
  return {
    phase: state.phase,
    round: state.counts.rounds,
    slices,
    searchers,
    ...elapsed,
    total,
    bound,
    gap,
    efficiency,
  };
}

export function addUsage(usage: Job["usage"], more: Partial<Job["usage"]>): Job["usage"] {
  const sum = { ...usage };
  for (const name of Object.keys(more) as (keyof typeof more)[]) sum[name] += more[name] ?? 0;
  return sum;
}

export function uploadOf({ plan, received, listed }: JobRecord): Upload {
  const cells = listed ?? plan[sliceCount(plan)];
  return {
    cells,
    received: received.reduce((sum, { count }) => sum + count, 0),
    missing: gapsIn(received, cells).slice(0, MAX_LISTED_RANGES),
  };
}

export function viewOf(job: JobRecord, read?: Read): Snapshot["job"] {
  const { id, state, version, dimensions, progress, usage, attempts, fault } = job;
  return {
    id,
    state,
    version,
    createdAt: new Date(job.createdAt).toISOString(),
    expiresAt: new Date(job.expiresAt).toISOString(),
    dimensions,
    progress,
    ...(state === "uploading" && { upload: uploadOf(job) }),
    ...(state === "failed" && {
      reason: `${attempts > 0 ? `A step failed ${attempts} times in a row: ` : ""}${fault}`,
    }),
    usage,
    ...(read && { read }),
  };
}
