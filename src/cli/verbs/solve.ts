import { z } from "zod";
import { answerToCsv, answerToXlsx, choicesLine, explainAnswer, type Read } from "../../formats/index.ts";
import type { Answer } from "../../problem/answer.ts";
import { type EarlierAnswer, optionsSchema } from "../../problem/schema.ts";
import { MAX_SEARCHERS } from "../../solver/dealing/crew.ts";
import { EXIT, exitOf } from "../exit.ts";
import { PROBLEM_FLAGS, SEARCH } from "../flags.ts";
import { loadAnswer } from "../input/answer.ts";
import { inMemory, loadProblem } from "../input/problem.ts";
import { answerTables, dimensionNames, outcomeLine, stopLines } from "../output/answer.ts";
import type { Report } from "../output/report.ts";
import { flagsOf, type Verb } from "../verb.ts";

const { relax, trace, solutions, slices, searchers, method, polish, lottery } = optionsSchema.shape;

const FILES_OPERAND = {
  "<files...>": "CSV, XLSX, NPY, JSON or a text format; - for standard input. Several are lists of places.",
};

const jobFlags = z.strictObject({
  job: z.boolean().optional().describe("Make a job of even a small problem."),
  keep: z.boolean().optional().describe("Leave the job on the service afterwards, and print its id."),
});

const startFlags = z.strictObject({
  start: z.string().optional().describe("The file of an earlier answer to start from, best as --json prints it."),
});

const threads = z
  .int()
  .min(1)
  .max(MAX_SEARCHERS)
  .optional()
  .describe("Share a long proof among so many threads. When absent, the machine's cores, up to 16.");

export function answerReport(plain: Answer, read: Read): Report {
  const answer = explainAnswer(plain, read);
  const names = dimensionNames(read);
  return {
    result: answer,
    read,
    tables: answerTables(answer, names),
    csv: () => answerToCsv(answer, names),
    xlsx: () => answerToXlsx(answer, names, read),
    summary: [
      outcomeLine(answer),
      ...(answer.choices ? [choicesLine(answer.choices, answer.unchosen)] : []),
      ...stopLines(answer.stats),
    ],
    warnings: answer.warnings,
    exitCode: exitOf(answer),
  };
}

export const solve: Verb = {
  name: "solve",
  summary: "Find the best groups, with proof",
  operands: FILES_OPERAND,
  flags: {
    ...PROBLEM_FLAGS,
    "Search:": SEARCH.extend({ lottery, solutions, relax, trace, threads, ...startFlags.shape }),
    "Jobs (with --url):": jobFlags.extend({
      slices: slices.describe("Overrides the automatic number of slices."),
      searchers: searchers.describe("Overrides the automatic number of searchers."),
    }),
  },
  examples: [
    "solve shifts.csv --max",
    "solve costs.xlsx --min --capacities depots.csv --csv > plan.csv",
    "solve choices.csv --capacities clubs.csv --xlsx > places.xlsx",
    "solve large.npy --min --time-limit 10m --url http://127.0.0.1:8787",
  ],
  async run(call) {
    const loaded = await loadProblem(call, call.operands);
    const { start } = flagsOf(call, startFlags);
    const problem =
      start === undefined
        ? loaded.problem
        : { ...loaded.problem, start: (await loadAnswer(start, loaded)) as EarlierAnswer };
    return answerReport(
      await call.engine.solve({ ...loaded, problem }, flagsOf(call, jobFlags.extend({ threads }))),
      loaded.read,
    );
  },
};

export const approximate: Verb = {
  name: "approximate",
  summary: "Find good groups at once, and how far from the best they can be",
  operands: FILES_OPERAND,
  flags: {
    ...PROBLEM_FLAGS,
    "Search:": SEARCH.extend({
      lottery,
      method: method.describe("The 1956 report's approximation; deviates when absent."),
      polish: polish.describe("Improve its result by local search. This is the default."),
    }),
  },
  examples: ["approximate crews.csv --max", "approximate crews.csv --max --no-polish"],
  async run(call) {
    const loaded = await loadProblem(call, call.operands);
    const answer = await call.engine.run("approximate", inMemory(loaded, call.progress));
    const report = answerReport(answer, loaded.read);
    // An approximation stops early by design.
    return answer.status === "feasible"
      ? {
          ...report,
          summary: report.summary.filter((line) => !stopLines(answer.stats).includes(line)),
          exitCode: EXIT.done,
        }
      : report;
  },
};
