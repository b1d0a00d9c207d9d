import type { ErrorBody, ErrorCode } from "../jobs/errors.ts";
import type { CellRange } from "../jobs/schema.ts";

/** The service's own codes, and three for when it gave none: no reply at all, Cloudflare's own, or another's. */
export type ApiErrorCode = ErrorCode | "unreachable" | "platform_limit" | "unexpected_reply";

type Details = Pick<ErrorBody, "status" | "detail" | "field" | "missing"> & { readonly code: ApiErrorCode };

/** A call failed. The message names the place, the cause and the remedy. */
export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly code: ApiErrorCode;
  /** The HTTP status; 0 when there was no reply. */
  readonly status: number;
  /** The field, option, row or cell at fault. */
  readonly field?: string;
  /** With `scores_missing`: the cells still to be sent. */
  readonly missing?: readonly CellRange[];

  constructor({ code, status, detail, field, missing }: Details, options?: { cause?: unknown }) {
    super(detail, options);
    this.code = code;
    this.status = status;
    this.field = field;
    this.missing = missing;
  }
}

/** Could the same call succeed later? A proxy in front of the service answers 502 or 504 while it restarts. */
export function isTransient(error: unknown): boolean {
  if (!(error instanceof ApiError) || error.code === "platform_limit") return false;
  return error.code === "unreachable" || error.code === "rate_limited" || [502, 503, 504].includes(error.status);
}

export function unreachable(url: string, error: unknown): ApiError {
  // Node says only "fetch failed", and keeps the reason in the cause.
  const { message, cause } = error as Error & { cause?: { code?: string; message?: string } };
  const detail = `No reply from ${url} (${cause?.code ?? cause?.message ?? message}).`;
  return new ApiError({ code: "unreachable", status: 0, detail }, { cause: error });
}

export function unexpectedReply(url: string, { status, headers }: Response): ApiError {
  const type = headers.get("Content-Type") ?? "no content type";
  const detail = `The reply from ${url} (${status}, ${type}) is not Muster's; check the address.`;
  return new ApiError({ code: "unexpected_reply", status, detail });
}

/** Cloudflare's errors for a Worker that it has stopped. The same request would meet them again. */
const PLATFORM_LIMITS: Readonly<Record<string, string>> = {
  1102: "the request needs more CPU time or memory than the Worker may use; send it as a job, or use the paid plan",
  1027: "the Worker has had all the requests that the free plan allows in a day; wait until midnight UTC",
};
/** As Cloudflare writes it in plain text, in a page and in JSON. */
const PLATFORM_CODE = /error(?:[ _-]code)?[\s":>]*(1\d{3})\b/i;

function errorBodyIn(text: string): ErrorBody | null {
  try {
    const body = JSON.parse(text) as Partial<ErrorBody> | null;
    return typeof body?.code === "string" && typeof body.detail === "string" ? (body as ErrorBody) : null;
  } catch {
    return null;
  }
}

/** The error that a response with an error status stands for. */
export async function refusalIn(url: string, response: Response): Promise<ApiError> {
  const { status } = response;
  const text = await response.text().catch(() => "");
  const body = errorBodyIn(text);
  if (body) return new ApiError({ ...body, status });
  const number = text.match(PLATFORM_CODE)?.[1] ?? "";
  if (!(number in PLATFORM_LIMITS)) return unexpectedReply(url, response);
  const detail = `Cloudflare stopped the call with error ${number}: ${PLATFORM_LIMITS[number]}.`;
  return new ApiError({ code: "platform_limit", status, detail });
}
