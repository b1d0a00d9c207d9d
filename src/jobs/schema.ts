/** The wire forms of a job. Clients import these too, so nothing here knows of Hono or Cloudflare. */
import { z } from "zod";
import { readSchema } from "../formats/account.ts";
import { answerSchema } from "../problem/answer.ts";
import { bulk, type ListedCell } from "../problem/schema.ts";
import { SCORE_TYPES, type ScoreType } from "../problem/scores.ts";
import { JOB_LIMITS } from "./limits.ts";

export const JOB_STATES = ["uploading", "queued", "running", "done", "cancelled", "failed"] as const;
export type JobState = (typeof JOB_STATES)[number];

/** Nothing more happens to such a job, unless its scores are corrected. */
export function hasEnded(state: JobState): boolean {
  return state === "done" || state === "cancelled" || state === "failed";
}

/** No reply lists more missing ranges than this. */
export const MAX_LISTED_RANGES = 1000;

export const elapsedEstimatedSchema = z
  .literal(true)
  .optional()
  .describe(
    "elapsedMs was reckoned from counted work, because the clock did not move. Cloudflare's never does while computing.",
  );

/** An answer as the service gives it. */
export const servedAnswerSchema = answerSchema.extend({
  stats: answerSchema.shape.stats.extend({ elapsedEstimated: elapsedEstimatedSchema }),
});

export const cellRangeSchema = z.object({
  offset: z
    .int()
    .describe("The first cell, counted from 0 with the last dimension fastest; or its position in the list."),
  count: z.int(),
});

export const uploadSchema = z.object({
  cells: z.int().describe("In the whole matrix, or in the list of a job made with listed."),
  received: z.int(),
  missing: z.array(cellRangeSchema).describe(`What is still to be sent: the first ${MAX_LISTED_RANGES} ranges.`),
});

const progressSchema = answerSchema.pick({ total: true, bound: true, gap: true, efficiency: true }).extend({
  phase: z.string().describe("upload, then the solver's: survey, warm, reduce, search, exact, partial or done."),
  round: z.int().describe("Whole-matrix passes so far."),
  slices: z.int(),
  searchers: z.int().optional().describe("Those that have had a share of the proof. Absent while none has."),
  elapsedMs: z.number().describe("Time spent solving, which is what options.timeLimitMs limits."),
  elapsedEstimated: elapsedEstimatedSchema,
});

const usageSchema = z.object({
  turns: z.int().describe("Alarms that ended in a checkpoint."),
  calls: z.int().describe("From the coordinator to its slices and searchers, and to the relays between."),
  bytesMoved: z.number().describe("In those calls, both ways."),
  sliceMs: z.number().describe("Computing in all slices together. 0 where clocks stand still, as on Cloudflare."),
  slowestSliceMs: z.number().describe("The same, counting only the slowest slice of each query."),
  rowsWritten: z.int().describe("Of scores and checkpoints."),
  kernelBytes: z.int().describe("The WebAssembly memory of the coordinator's isolate."),
});

export const jobSchema = z.object({
  id: z.string(),
  state: z.enum(JOB_STATES),
  version: z.int().describe("Rises with every change."),
  createdAt: z.iso.datetime(),
  expiresAt: z.iso.datetime().describe("When the job and all that it stores are deleted."),
  dimensions: z.array(z.object({ name: z.string(), size: z.int() })),
  progress: progressSchema,
  upload: uploadSchema.optional().describe("While uploading."),
  reason: z.string().optional().describe("Why the job failed."),
  usage: usageSchema,
  read: readSchema.optional().describe("How the file was read, for a job made from one."),
  answer: servedAnswerSchema.nullable().describe("The best so far. Null before the first, and with answer=false."),
});

export const DEFAULT_PAGE_JOBS = 20;
const MAX_PAGE_JOBS = 100;

export const jobListQuerySchema = z.strictObject({
  limit: z.int().min(1).max(MAX_PAGE_JOBS).optional().describe(`Jobs on a page; ${DEFAULT_PAGE_JOBS} when absent.`),
  cursor: z
    .string()
    .regex(/^\d{1,15}-[0-9a-f]{32}$/, { error: "expected the field next of the page before" })
    .optional()
    .describe("The field next of the page before."),
});

export const jobListSchema = z.object({
  jobs: z.array(jobSchema.omit({ answer: true, read: true, upload: true })).describe("Newest first."),
  next: z.string().nullable().describe("The cursor of the next page. Null on the last."),
});

export const createQuerySchema = z.strictObject({
  listed: z
    .int()
    .min(1)
    .max(JOB_LIMITS.maxListedCells)
    .optional()
    .describe("With only dimensions: so many listed cells will be uploaded, instead of the whole matrix."),
});

export const jobQuerySchema = z.strictObject({
  answer: z.boolean().optional().describe("false leaves out the answer; progress still has its total and bound."),
});

export const uploadQuerySchema = z.strictObject({
  offset: z
    .int()
    .min(0)
    .optional()
    .describe("The cell of the first score in the body, or its position in the list; 0 when absent."),
  type: z.enum(Object.keys(SCORE_TYPES) as ScoreType[], {
    error: `say how the scores are written: ${Object.keys(SCORE_TYPES).join(", ")}`,
  }),
});

export const correctionsSchema = z.strictObject({
  cells: bulk<readonly ListedCell[]>("The cells with their new scores.", {
    type: "object",
    required: ["at", "score"],
    properties: { at: { type: "array" }, score: { type: ["number", "null"] } },
  }),
});

export type ServedAnswer = z.infer<typeof servedAnswerSchema>;
export type Job = z.infer<typeof jobSchema>;
export type JobList = z.infer<typeof jobListSchema>;
export type JobListQuery = z.infer<typeof jobListQuerySchema>;
export type CellRange = z.infer<typeof cellRangeSchema>;
export type Upload = z.infer<typeof uploadSchema>;
export type Progress = Job["progress"];
export type Usage = Job["usage"];
export type CorrectionsRequest = z.infer<typeof correctionsSchema>;
