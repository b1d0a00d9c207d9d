/** The one shape of an error: problem details (RFC 9457) with a stable `code`. Clients import this too. */
import { z } from "zod";
import { InputError, type InputErrorCode } from "../problem/errors.ts";
import { cellRangeSchema } from "./schema.ts";

const SERVICE_ERRORS = {
  invalid_body: 400,
  unauthorized: 401,
  forbidden_origin: 403,
  not_found: 404,
  method_not_allowed: 405,
  wrong_state: 409,
  scores_missing: 409,
  idempotency_conflict: 409,
  rate_limited: 429,
  quota_exceeded: 429,
  internal: 500,
  unavailable: 503,
} as const;

const INPUT_ERRORS: Record<InputErrorCode, 400 | 413 | 422> = {
  invalid_file: 400,
  too_large: 413,
  invalid_field: 422,
  invalid_score: 422,
  ambiguous_file: 422,
  shape_mismatch: 422,
  unknown_member: 422,
  duplicate: 422,
  conflict: 422,
};

const STATUSES = { ...SERVICE_ERRORS, ...INPUT_ERRORS };
export type ErrorCode = keyof typeof STATUSES;

const TITLES: Record<(typeof STATUSES)[ErrorCode], string> = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  409: "Conflict",
  413: "Content Too Large",
  422: "Unprocessable Content",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
};

export const errorSchema = z.object({
  title: z.string(),
  status: z.int(),
  code: z.enum(Object.keys(STATUSES) as ErrorCode[]),
  detail: z.string().describe("The place, the cause and the remedy."),
  field: z.string().optional().describe("The field, option, row or cell at fault."),
  missing: z.array(cellRangeSchema).optional().describe("With scores_missing: the cells still to be sent."),
});

export type ErrorBody = z.infer<typeof errorSchema>;

/** A request that is turned down, as plain data, so that it can come back from a Durable Object. */
export type Refusal = Omit<ErrorBody, "title" | "status">;

export class ServiceError extends Error {
  override readonly name = "ServiceError";
  readonly refusal: Refusal;

  constructor(code: ErrorCode, detail: string, more: Omit<Refusal, "code" | "detail"> = {}) {
    super(detail);
    this.refusal = { code, detail, ...more };
  }
}

export const noSuchJob = (): ServiceError =>
  new ServiceError("not_found", "There is no such job for this key; it may have expired or been deleted.");

/** Null for a fault of ours, of which the caller is told nothing. */
export function refusalOf(error: unknown): Refusal | null {
  if (error instanceof InputError) return { code: error.code, detail: error.message, field: error.field };
  return error instanceof ServiceError ? error.refusal : null;
}

/** Logs a fault of ours, and gives what the caller is told instead. */
export function faultOf(error: unknown): Refusal {
  console.error(error);
  return { code: "internal", detail: "The service is at fault; its log has the cause." };
}

export function errorBody(refusal: Refusal): ErrorBody {
  const status = STATUSES[refusal.code];
  return { title: TITLES[status], status, ...refusal };
}
