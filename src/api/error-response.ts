/** A refusal as an HTTP response. */
import { type ErrorCode, errorBody, type Refusal } from "../jobs/errors.ts";

const ADVICE: Partial<Record<ErrorCode, Record<string, string>>> = {
  unauthorized: { "WWW-Authenticate": "Bearer" },
  rate_limited: { "Retry-After": "60" },
  unavailable: { "Retry-After": "2" },
};

export function errorResponse(refusal: Refusal, headers: Record<string, string> = {}): Response {
  const body = errorBody(refusal);
  return Response.json(body, {
    status: body.status,
    headers: { "Content-Type": "application/problem+json", ...ADVICE[refusal.code], ...headers },
  });
}
