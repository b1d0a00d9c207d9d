/** The published spreadsheets, once read, against HiGHS. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Problem, readProblem } from "../../src/index.ts";
import { DATA, hasData, type Listed, listedInstances } from "../datasets.ts";
import { review } from "../flow-families.ts";
import { highsPeer } from "./highs.ts";
import { type Instance, race, warmUp } from "./measure.ts";

const fileAt = (path: string): { bytes: Uint8Array } => ({ bytes: readFileSync(join(DATA, path)) });

function instanceOf({ file, sense, optimum }: Listed): Instance<Problem> {
  const rules = file.startsWith("reviewers") ? { frequency: "4,3", maxPerCell: 1 } : {};
  const extras = file.startsWith("wpi") ? { capacities: fileAt(join(dirname(file), "project_capacity.csv")) } : {};
  return { name: dirname(file), problem: readProblem(fileAt(file), { sense, ...rules }, extras).problem, optimum };
}

export function benchSheets(): void {
  warmUp((turn) => review(100, 45, turn));
  const listed = hasData() ? listedInstances().filter(({ format }) => format === "csv") : [];
  race(
    listed.map((own) => () => instanceOf(own)),
    [highsPeer()],
  );
}
