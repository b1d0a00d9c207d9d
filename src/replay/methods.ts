/** Which program stands for which run of the report. The page imports this file, so it imports only types. */
import type { ProgramName, ReplayCase } from "./schema.ts";

/** The program that uses the method of the 1956 run: MIDAC's and the 650's used the transpose system. */
export function reportedProgram({ program, reportedMachine }: ReplayCase): ProgramName {
  return program === "reduced-matrices" && reportedMachine !== "704" ? "transpose-system" : program;
}
