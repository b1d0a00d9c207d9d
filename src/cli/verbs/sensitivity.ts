import { z } from "zod";
import type { SensitivityReport, SensitivityRequest } from "../../analysis/index.ts";
import { numeral } from "../../wording/numbers.ts";
import { EXIT, exitOf, Failure } from "../exit.ts";
import { PROBLEM_FLAGS, SEARCH } from "../flags.ts";
import { inMemory, type Loaded, loadProblem } from "../input/problem.ts";
import { dimensionNames, groupsTable, outcomeLine, stopLines } from "../output/answer.ts";
import type { Table } from "../output/text.ts";
import { type Call, FILE_OPERAND, flagsOf, type Verb } from "../verb.ts";
import { answerReport } from "./solve.ts";

const errorFlags = z.strictObject({
  errorBound: z.number().min(0).optional().describe("How far a true score can be from the given one, either way."),
});

const inWords = (fact: boolean | null): string => (fact === null ? "undecided" : fact ? "yes" : "no");

function range(atLeast: number, atMost: number | null): string {
  if (atMost === null) return `at least ${numeral(atLeast)}`;
  return numeral(atLeast) === numeral(atMost) ? numeral(atLeast) : `between ${numeral(atLeast)} and ${numeral(atMost)}`;
}

function tablesOf({ groups, regret, safeError }: SensitivityReport, names: readonly string[]): Table[] {
  const { header, rows } = groupsTable(groups ?? [], names);
  const rival = regret?.rival ?? safeError?.rival;
  return [
    {
      header: [...header, "in every optimum"],
      rows: groups?.map(({ inEveryOptimum }, g) => [...rows[g], inWords(inEveryOptimum)]) ?? [],
    },
    groupsTable(rival?.groups ?? [], names, `Its closest rival, with a total of ${numeral(rival?.total ?? null)}:`),
  ];
}

function summaryOf({ answer, stable, safeError, regret, possibleCells, advice, stats }: SensitivityReport): string[] {
  const lines = [outcomeLine(answer)];
  if (answer.total !== null) lines.push(`Optimal for all errors within the bounds: ${inWords(stable)}.`);
  if (safeError) {
    const unit = safeError.unit === "errorBound" ? " times the bounds" : "";
    const size = safeError.atLeast === null ? "any" : range(safeError.atLeast, safeError.atMost) + unit;
    lines.push(`The largest error that leaves it optimal: ${size}.`);
  }
  if (regret) lines.push(`The most that it can lose to another plan: ${range(regret.atLeast, regret.atMost)}.`);
  if (possibleCells) {
    const { count, undecided } = possibleCells;
    lines.push(`Combinations that can be in a best plan: ${range(count - undecided, count)}.`);
  }
  return [...lines, ...(advice ? [advice.reason] : []), ...stopLines(stats)];
}

function requestOf(call: Call, loaded: Loaded): SensitivityRequest {
  const { errorBound } = { ...(loaded.fields as Partial<SensitivityRequest>), ...flagsOf(call, errorFlags) };
  if (errorBound === undefined) {
    throw new Failure(EXIT.badInput, "add --error-bound, to say how far a true score can be from the given one");
  }
  return { problem: inMemory(loaded, call.progress), errorBound };
}

export const sensitivity: Verb = {
  name: "sensitivity",
  summary: "Find what errors in the scores could change",
  operands: FILE_OPERAND,
  flags: { "Errors:": errorFlags, ...PROBLEM_FLAGS, "Search:": SEARCH },
  examples: ["sensitivity shifts.csv --max --error-bound 0.5"],
  async run(call) {
    const loaded = await loadProblem(call);
    const report = await call.engine.run("sensitivity", requestOf(call, loaded));
    return {
      result: report,
      read: loaded.read,
      tables: tablesOf(report, dimensionNames(loaded.read)),
      summary: summaryOf(report),
      warnings: report.answer.warnings,
      exitCode: exitOf({ status: report.answer.status, stats: report.stats }),
    };
  },
};

export const possible: Verb = {
  name: "possible",
  summary: "Find groups that are the best for some errors in the scores, sooner than solve",
  operands: FILE_OPERAND,
  flags: sensitivity.flags,
  examples: ["possible crews.csv --max --error-bound 2"],
  async run(call) {
    const loaded = await loadProblem(call);
    const answer = await call.engine.run("possible", requestOf(call, loaded));
    const report = answerReport(answer, loaded.read);
    if (!answer.possible) return report;
    const summary = [...report.summary, "These groups are the best for some errors within the bounds."];
    return { ...report, summary, exitCode: EXIT.done };
  },
};
