import { groupingRequestSchema } from "../../analysis/grouping/schema.ts";
import { numeral } from "../../wording/numbers.ts";
import { exitOf } from "../exit.ts";
import { PROBLEM_FLAGS, SEARCH } from "../flags.ts";
import { inMemory, loadProblem } from "../input/problem.ts";
import { outcomeLine, stopLines } from "../output/answer.ts";
import { FILE_OPERAND, flagsOf, type Verb } from "../verb.ts";
import { answerReport } from "./solve.ts";

const mergingFlags = groupingRequestSchema.pick({ tolerance: true });

export const grouping: Verb = {
  name: "grouping",
  summary: "Merge those who are alike, then solve",
  operands: FILE_OPERAND,
  flags: { "Merging:": mergingFlags, ...PROBLEM_FLAGS, "Search:": SEARCH },
  examples: ["grouping shifts.csv --max --tolerance 2"],
  async run(call) {
    const loaded = await loadProblem(call);
    const request = { ...loaded.fields, ...flagsOf(call, mergingFlags), problem: inMemory(loaded, call.progress) };
    const report = await call.engine.run("grouping", request);
    const { answer, cells, lossless, errorBound, stats } = report;
    const cost = lossless ? "at no loss" : `at a cost of at most ${numeral(errorBound)}`;
    return {
      ...answerReport(answer, loaded.read),
      result: report,
      summary: [
        `Merging left ${cells.after} of ${cells.before} combinations, ${cost}.`,
        outcomeLine(answer),
        ...stopLines(stats),
      ],
      exitCode: exitOf({ status: answer.status, stats }),
    };
  },
};
