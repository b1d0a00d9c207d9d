/**
 * Solves a problem as a job, and can be run again after any interruption. Nothing is stored on this side: the job's
 * idempotency key is a digest of the problem, so the same command finds the same job, which knows what it lacks.
 */
import { createHash } from "node:crypto";
import { hostname } from "node:os";
import { isTransient } from "../../client/errors.ts";
import {
  ApiError,
  type ApiErrorCode,
  type Client,
  type Job,
  type ListedColumns,
  type ScoreSource,
} from "../../client/index.ts";
import { JOB_LIMITS } from "../../jobs/limits.ts";
import type { Answer } from "../../problem/answer.ts";
import type { Parsed } from "../../problem/parse.ts";
import type { Problem } from "../../problem/schema.ts";
import type { Scores } from "../../problem/scores.ts";
import { lowerBound } from "../../problem/shape.ts";
import { EXIT, Failure } from "../exit.ts";
import type { Loaded } from "../input/problem.ts";
import type { Progress } from "../output/progress.ts";

/** A longer list of cells might not fit one request, so it is uploaded in parts. */
const MAX_LISTED_CELLS = 400_000;
const MAX_LOST_JOBS = 5;

interface Context {
  readonly client: Client;
  readonly progress: Progress;
  /** Ctrl-C. It leaves an upload to be resumed, and cancels a job that has started. */
  readonly signal: AbortSignal;
  readonly keep?: boolean;
}

type Source = ScoreSource | ListedColumns;

interface Shipment {
  /** Without scores, if they come from `source`. */
  readonly problem: Problem;
  readonly source?: Source;
  /** How many cells `source` lists, if it is not the whole matrix. */
  readonly listed?: number;
  /** Stands for the scores of `source` in the digest. */
  readonly identity: readonly (string | NodeJS.ArrayBufferView)[];
}

/** Null if the job was cancelled before its first answer. */
export async function solveAsJob(
  context: Context,
  loaded: Loaded,
  parsed: Parsed<Scores | null>,
): Promise<Answer | null> {
  const shipment = shipmentOf(loaded, parsed);
  for (let losses = 0; ; losses++) {
    try {
      return await seeThrough(context, shipment);
    } catch (error) {
      // The same command, run twice at once, shares one job, and the first to finish deletes it.
      if (!hasCode(error, "not_found") || losses === MAX_LOST_JOBS || context.signal.aborted) throw error;
    }
  }
}

const hasCode = (error: unknown, code: ApiErrorCode): boolean => error instanceof ApiError && error.code === code;

async function seeThrough(context: Context, shipment: Shipment): Promise<Answer | null> {
  const { client, progress, keep } = context;
  const created = await findOrCreate(context, shipment);
  const { id } = created;
  const discard = (): Promise<void> =>
    client.deleteJob(id, { retries: 1 }).catch((error) => {
      if (!hasCode(error, "not_found")) progress.note(`Job ${id} was not deleted; it will expire.`);
    });
  let job: Job;
  try {
    if (shipment.source && created.upload) await upload(context, created, shipment.source);
    job = await finish(context, id);
  } catch (error) {
    if (error instanceof ApiError && (isTransient(error) || error.code === "internal")) {
      throw new Failure(EXIT.service, `${error.message} Job ${id} is kept; run the same command to resume.`);
    }
    if (!context.signal.aborted) await discard();
    throw error;
  }
  if (keep) progress.note(`Job ${id} is kept until ${job.expiresAt}.`);
  else await discard();
  if (job.state === "failed") throw new Failure(EXIT.service, `the job failed: ${job.reason}`);
  return job.answer;
}

function shipmentOf({ problem, pieces }: Loaded, { model, scores }: Parsed<Scores | null>): Shipment {
  const { scores: _, cells: __, otherwise, ...rest } = problem;
  const dimensions = model.shape.sizes.map((size, d) => ({ ...problem.dimensions?.[d], size }));
  const outline = { ...rest, dimensions };
  if (pieces) return { problem: outline, source: pieces.scores, identity: [pieces.identity] };
  if (!scores) throw new Failure(EXIT.badInput, "the problem has no scores; give one of scores, cells or terms");
  const whole = { problem, identity: [] };
  // A lottery has put the parsed scores in the order of its draw.
  if (problem.options?.lottery) return whole;
  if (scores.kind === "dense") {
    const { values } = scores;
    return { problem: outline, source: (offset, count) => values.subarray(offset, offset + count), identity: [values] };
  }
  if (scores.kind === "terms" || scores.cells.length <= MAX_LISTED_CELLS || model.shape.ranked) return whole;
  const { cells, values } = scores;
  if (otherwise === undefined) {
    const { sizes, strides } = model.shape;
    const at = sizes.map((size, d) => cells.map((cell) => Math.floor(cell / strides[d]) % size));
    return { problem: outline, source: { at, scores: values }, listed: cells.length, identity: [cells, values] };
  }
  if (model.shape.cellCount > JOB_LIMITS.maxCells) return whole;
  const source: ScoreSource = (offset, count) => {
    const piece = new Float64Array(count).fill(otherwise);
    for (let j = lowerBound(cells, offset); cells[j] < offset + count; j++) piece[cells[j] - offset] = values[j];
    return piece;
  };
  return { problem: outline, source, identity: [cells, values, String(otherwise)] };
}

async function findOrCreate({ client, keep }: Context, { problem, listed, identity }: Shipment): Promise<Job> {
  const hash = createHash("sha256").update(JSON.stringify([hostname(), process.cwd(), keep, problem]));
  for (const part of identity) hash.update(part);
  const digest = hash.digest("hex");
  for (let attempt = 0; ; attempt++) {
    const job = await client.createJob(problem, { listed, idempotencyKey: `${digest}-${attempt}` });
    if (job.state !== "cancelled" && job.state !== "failed") return job;
  }
}

async function upload({ client, progress, signal }: Context, { id, upload }: Job, source: Source): Promise<void> {
  if (upload?.received) progress.note(`Resuming job ${id}, which has ${upload.received} of ${upload.cells} scores.`);
  try {
    const onProgress = ({ received, cells }: { received: number; cells: number }): void =>
      progress.share("Uploading", received / cells);
    await client.upload(id, source, { signal, onProgress });
  } catch (error) {
    // A twin of this command completed the upload, and started the job.
    if (hasCode(error, "wrong_state")) return;
    if (!signal.aborted) throw error;
    throw new Failure(EXIT.interrupted, `the upload to job ${id} was interrupted; run the same command to resume`);
  }
  await client.startJob(id);
}

async function finish({ client, progress, signal }: Context, id: string): Promise<Job> {
  try {
    return await client.waitForJob(id, { signal, onProgress: (job) => progress.searching(job.progress) });
  } catch (error) {
    if (!signal.aborted) throw error;
    return client.cancelJob(id);
  }
}
