import type { VerifyRequest } from "../../analysis/index.ts";
import { EXIT, Failure } from "../exit.ts";
import { PROBLEM_FLAGS, SEARCH } from "../flags.ts";
import { loadAnswer } from "../input/answer.ts";
import { inMemory, type Loaded, loadProblem } from "../input/problem.ts";
import { FILE_OPERAND, type Verb } from "../verb.ts";

async function loadClaim(path: string | undefined, loaded: Loaded): Promise<unknown> {
  if (path !== undefined) return loadAnswer(path, loaded);
  if ("answer" in loaded.fields) return loaded.fields.answer;
  throw new Failure(EXIT.badInput, "name the file of the answer after that of the problem, or - for standard input");
}

export const verify: Verb = {
  name: "verify",
  summary: "Check an answer in exact arithmetic",
  operands: { ...FILE_OPERAND, "[answer]": "As --json or --csv prints it. Needed unless the file is JSON with one." },
  flags: { ...PROBLEM_FLAGS, "Checking:": SEARCH.pick({ timeLimitMs: true }) },
  examples: ["verify shifts.csv answer.json --max", "solve shifts.csv --max --json | muster verify shifts.csv - --max"],
  async run(call) {
    const loaded = await loadProblem(call);
    const answer = (await loadClaim(call.operands[1], loaded)) as VerifyRequest["answer"];
    const verdict = await call.engine.run("verify", { problem: inMemory(loaded, call.progress), answer });
    const rows = (["faults", "unproved"] as const).flatMap((kind) =>
      verdict[kind].map(({ field, message }) => [kind === "faults" ? "false" : "unproved", field, message]),
    );
    return {
      result: verdict,
      read: loaded.read,
      tables: [{ header: ["finding", "place", "detail"], rows }],
      summary: [verdict.summary],
      exitCode: verdict.valid ? EXIT.done : EXIT.no,
    };
  },
};
