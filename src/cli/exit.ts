/** What the exit code tells a script. */
import type { Answer } from "../problem/answer.ts";

export const EXIT = { done: 0, no: 1, badInput: 2, limit: 3, service: 4, fault: 5, interrupted: 130 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export const EXIT_MEANINGS: Record<ExitCode, string> = {
  0: "done as asked",
  1: "the problem is infeasible, or the answer to verify is wrong",
  2: "the command or a file is at fault",
  3: "a limit came first; the best so far was printed",
  4: "the service could not be reached, or would not serve",
  5: "the output could not be written, or Muster is at fault",
  130: "interrupted; the best so far was printed, if there was any",
};

/** Ends the command with a message. */
export class Failure extends Error {
  readonly exitCode: ExitCode;

  constructor(exitCode: ExitCode, message: string) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** Reaching the gap that was asked for is no shortfall. */
export function exitOf({
  status,
  stats,
}: {
  status: Answer["status"];
  stats: Pick<Answer["stats"], "limit">;
}): ExitCode {
  if (status === "infeasible") return EXIT.no;
  return status !== "unknown" && (stats.limit ?? "gap") === "gap" ? EXIT.done : EXIT.limit;
}
