/** An answer that a call names: one to verify, or to start from. */
import { readClaim } from "../../formats/index.ts";
import { dimensionNames } from "../output/answer.ts";
import { readWhole } from "./files.ts";
import { inFile, LOCAL_LIMITS, type Loaded } from "./problem.ts";

export async function loadAnswer(path: string, { problem, read }: Loaded): Promise<object> {
  const file = await readWhole(path);
  return inFile(file.name, () => readClaim(file, problem, dimensionNames(read), LOCAL_LIMITS));
}
