import type { ErrorBody, ErrorCode } from "../jobs/errors.ts";
import type { CellRange } from "../jobs/schema.ts";

/** The service's own codes, and two for when it gave none: no reply at all, or one that is not the service's. */
export type ApiErrorCode = ErrorCode | "unreachable" | "unexpected_reply";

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
  if (!(error instanceof ApiError)) return false;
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

/** The error that a response with an error status stands for. */
export async function refusalIn(url: string, response: Response): Promise<ApiError> {
  const body = (await response.json().catch(() => null)) as Partial<ErrorBody> | null;
  if (typeof body?.code !== "string" || typeof body.detail !== "string") return unexpectedReply(url, response);
  return new ApiError({ ...(body as ErrorBody), status: response.status });
}
