/** Jobs: problems of any size, solved over slices while the caller watches. */

import { reducedMatrixSchema, reducedViewSchema } from "../../analysis/index.ts";
import { fileOptionsSchema, parseFlatOptions } from "../../formats/index.ts";
import { retrying } from "../../jobs/calls.ts";
import { ServiceError } from "../../jobs/errors.ts";
import { checkCorrectionCount } from "../../jobs/limits.ts";
import { coordinatorStub } from "../../jobs/names.ts";
import type { Snapshot } from "../../jobs/objects.ts";
import {
  correctionsSchema,
  createQuerySchema,
  jobListQuerySchema,
  jobListSchema,
  jobQuerySchema,
  jobSchema,
  uploadQuerySchema,
  uploadSchema,
} from "../../jobs/schema.ts";
import { InputError } from "../../problem/errors.ts";
import { parseOutline, type SizeLimits } from "../../problem/parse.ts";
import { check, problemSchema } from "../../problem/schema.ts";
import { MAX_GRID_CELLS } from "../../problem/shape.ts";
import { readJson } from "../body.ts";
import { createJob, type Order } from "../jobs/create.ts";
import { streamEvents } from "../jobs/events.ts";
import { fingerprintOf } from "../jobs/fingerprint.ts";
import { JobHandle, jobJsonParts } from "../jobs/handle.ts";
import { listJobs } from "../jobs/list.ts";
import { uploadScores } from "../jobs/upload.ts";
import { JOB_SIZES, LIMITS, withTimeLimit } from "../limits.ts";
import { outputSchema, type TableForm, tableResponse, wantedTable } from "../replies.ts";
import type { Call, Route } from "../route.ts";
import { bytesToParse } from "../solving.ts";
import { PROBLEM_FILES, queryOf, receiveProblem, takeFlags } from "../submission.ts";

const MAX_IDEMPOTENCY_KEY_LENGTH = 255;

function jobResponse(snapshot: Snapshot, status: 200 | 202): Response {
  const location = status === 202 ? { Location: `/v1/jobs/${snapshot.job.id}` } : undefined;
  return new Response(new Blob(jobJsonParts(snapshot)), {
    status,
    headers: { "Content-Type": "application/json", ...location },
  });
}

function jobTable(form: TableForm, { job, answer }: Snapshot): Response {
  if (!answer)
    throw new ServiceError(
      "wrong_state",
      `The job is ${job.state}, and has no answer to write as ${form.toUpperCase()}.`,
    );
  const names = job.dimensions.map(({ name }) => name);
  return tableResponse(form, JSON.parse(new TextDecoder().decode(answer)), names, job.read);
}

/** The grid of listed cells may be as large as their numbers allow. Only one without any limit on use is ever walked. */
function sizesOfListed(input: unknown): SizeLimits {
  const isWalked = check(problemSchema, input).dimensions?.every(({ fill }) => fill === "any");
  const maxCells = isWalked ? LIMITS.solve.maxCells : MAX_GRID_CELLS;
  return { ...JOB_SIZES, maxCells, remedy: "list the cells in the request itself" };
}

function checkListed(listed: number, { model, scores }: Order["parsed"]): void {
  if (scores) throw new InputError("conflict", "listed", "is for cells that are uploaded later; send only dimensions");
  const { cellCount } = model.shape;
  if (listed > cellCount) throw new InputError("conflict", "listed", `the dimensions have only ${cellCount} cells`);
}

async function orderOf(c: Call): Promise<Order> {
  const idempotencyKey = c.req.header("Idempotency-Key");
  if (idempotencyKey === "" || (idempotencyKey?.length ?? 0) > MAX_IDEMPOTENCY_KEY_LENGTH) {
    const cause = `expected 1 to ${MAX_IDEMPOTENCY_KEY_LENGTH} characters, such as a UUID`;
    throw new InputError("invalid_field", "Idempotency-Key", cause);
  }
  const flags = queryOf(c.req.raw);
  const { listed } = takeFlags(createQuerySchema, flags);
  const { input, read } = await receiveProblem(c, flags);
  await c.get("visit").holdMore(bytesToParse(input));
  const parsed = withTimeLimit(parseOutline(input, listed ? sizesOfListed(input) : JOB_SIZES), LIMITS.job);
  if (listed) checkListed(listed, parsed);
  const idempotency = idempotencyKey
    ? { key: idempotencyKey, fingerprint: (await fingerprintOf(check(problemSchema, input), parsed)) + (listed ?? "") }
    : null;
  return { parsed, read, listed, owner: c.get("owner"), idempotency };
}

export const jobRoutes: Route[] = [
  {
    operationId: "createJob",
    method: "post",
    path: "/v1/jobs",
    summary: "Create a job",
    description: "A problem with scores, cells or terms starts at once. One with only dimensions waits for its scores.",
    query: [createQuerySchema, fileOptionsSchema],
    headers: { "Idempotency-Key": "Sending the same problem with the same value again gives the same job." },
    body: { json: problemSchema, files: PROBLEM_FILES },
    reply: { status: 202, description: "The job.", json: jobSchema },
    handle: async (c) => jobResponse(await createJob(c.env, c.get("visit"), await orderOf(c)), 202),
  },
  {
    operationId: "listJobs",
    method: "get",
    path: "/v1/jobs",
    summary: "List this key's jobs",
    description: "Callers without a key get none, except on a local server.",
    query: [jobListQuerySchema],
    reply: { description: "A page of jobs, without their answers.", json: jobListSchema },
    handle: async (c) => Response.json(await listJobs(c, parseFlatOptions(jobListQuerySchema, queryOf(c.req.raw)))),
  },
  {
    operationId: "getJob",
    method: "get",
    path: "/v1/jobs/{id}",
    summary: "Get a job and its best answer so far",
    query: [jobQuerySchema, outputSchema],
    reply: { description: "The job; or as CSV or XLSX, its answer.", json: jobSchema, text: "text/csv" },
    async handle(c) {
      const flags = queryOf(c.req.raw);
      const form = wantedTable(c, flags);
      const { answer = true } = parseFlatOptions(jobQuerySchema, flags);
      const snapshot = await JobHandle.of(c).snapshot(answer || form !== undefined);
      return form ? jobTable(form, snapshot) : jobResponse(snapshot, 200);
    },
  },
  {
    operationId: "deleteJob",
    method: "delete",
    path: "/v1/jobs/{id}",
    summary: "Delete a job and all that it stores",
    reply: { status: 204, description: "It is gone." },
    async handle(c) {
      const job = JobHandle.of(c);
      await job.snapshot(false);
      await retrying(() => coordinatorStub(job.env, job.address).erase());
      return new Response(null, { status: 204 });
    },
  },
  {
    operationId: "uploadScores",
    method: "put",
    path: "/v1/jobs/{id}/scores",
    summary: "Upload a range of scores",
    description: "Ranges may come in any order, at the same time, and again.",
    query: [uploadQuerySchema],
    body: {
      bytes:
        "Little-endian scores of consecutive cells, last dimension fastest. NaN, or an infinitely bad score, forbids a cell. For a job made with listed: the number of each cell, ascending, then its score.",
    },
    reply: { description: "The range is stored durably.", json: uploadSchema },
    async handle(c) {
      const { offset = 0, type } = parseFlatOptions(uploadQuerySchema, queryOf(c.req.raw));
      return Response.json(await uploadScores(c, offset, type));
    },
  },
  {
    operationId: "correctScores",
    method: "patch",
    path: "/v1/jobs/{id}/scores",
    summary: "Correct some scores, and solve again",
    description: "The new solve starts from the last reduced matrix, with its time and work counted from zero.",
    body: { json: correctionsSchema },
    reply: { status: 202, description: "The job, queued again.", json: jobSchema },
    async handle(c) {
      const job = JobHandle.of(c);
      const { cells } = check(correctionsSchema, await readJson(c), "body");
      checkCorrectionCount(cells.length);
      return jobResponse(await job.ask<Snapshot>((coordinator) => coordinator.correct(cells)), 202);
    },
  },
  {
    operationId: "startJob",
    method: "post",
    path: "/v1/jobs/{id}/start",
    costly: true,
    summary: "Start a job whose scores are uploaded",
    description: "If some are missing, the error scores_missing lists them.",
    reply: { status: 202, description: "The job.", json: jobSchema },
    handle: async (c) => jobResponse(await JobHandle.of(c).ask<Snapshot>((coordinator) => coordinator.start()), 202),
  },
  {
    operationId: "cancelJob",
    method: "post",
    path: "/v1/jobs/{id}/cancel",
    summary: "Stop a job, keeping its best answer",
    reply: { description: "The job. One that had ended is left as it was.", json: jobSchema },
    handle: async (c) => jobResponse(await JobHandle.of(c).ask<Snapshot>((coordinator) => coordinator.cancel()), 200),
  },
  {
    operationId: "getReducedMatrix",
    method: "get",
    path: "/v1/jobs/{id}/reduced",
    costly: true,
    summary: "Get a job's reduced matrix, or a part of it",
    query: [reducedViewSchema],
    reply: { description: "As of the last checkpoint.", json: reducedMatrixSchema },
    async handle(c) {
      const view = parseFlatOptions(reducedViewSchema, queryOf(c.req.raw));
      const json = await JobHandle.of(c).ask<string>((coordinator) => coordinator.reduced(view));
      return new Response(json, { headers: { "Content-Type": "application/json" } });
    },
  },
  {
    operationId: "watchJob",
    method: "get",
    path: "/v1/jobs/{id}/events",
    summary: "Follow a job by server-sent events",
    description: "If the stream ends before the job does, connect again.",
    query: [jobQuerySchema],
    headers: { "Last-Event-ID": "The version last seen. If the job ended with it, the reply is 204." },
    reply: { description: "The job as JSON, now and after each change until it ends.", text: "text/event-stream" },
    handle(c) {
      const { answer = true } = parseFlatOptions(jobQuerySchema, queryOf(c.req.raw));
      return streamEvents(c, JobHandle.of(c), answer);
    },
  },
];
