/** A typed client for the service. It needs only `fetch`, and loads none of the solver. */

export type { BatchEntry, BatchRequest, BatchResponse } from "../api/batch-schema.ts";
export type { Limits } from "../api/limits.ts";
export type { CellRange, Job, JobList, JobState, Progress, ServedAnswer, Upload } from "../jobs/schema.ts";
export type { KeyUsage } from "../jobs/spending.ts";
export type * from "../types.ts";
export type { Files } from "./bodies.ts";
export { Client, type CreateOptions, type JobOptions, type WithRead } from "./client.ts";
export { ApiError, type ApiErrorCode } from "./errors.ts";
export type { CallOptions, ClientOptions } from "./transport.ts";
export type { ListedColumns, ScoreSource, UploadOptions } from "./upload.ts";
