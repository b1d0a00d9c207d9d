/** One line of JSON for each request and turn. These types are all that is logged: no key, name or score has a place. */
import type { ErrorCode } from "./errors.ts";
import type { JobState } from "./schema.ts";
import type { Elapsed } from "./stopwatch.ts";

interface RequestLine extends Elapsed {
  readonly event: "request";
  /** Of the OpenAPI document, or the method of the service binding. Absent where no route was reached. */
  readonly operation?: string;
  readonly status: number;
  readonly code?: ErrorCode;
  readonly job?: string;
  readonly work: number;
}

interface TurnLine {
  readonly event: "turn";
  readonly job: string;
  readonly state: JobState;
  readonly phase: string;
  /** Turns in a row that have made no checkpoint, and why the last did not. */
  readonly attempts: number;
  readonly fault: string | null;
  readonly work: number;
  readonly calls: number;
}

export function log(line: RequestLine | TurnLine): void {
  const hasFailed = line.event === "turn" ? line.fault !== null : line.status === 500;
  console[hasFailed ? "warn" : "log"](JSON.stringify(line));
}
