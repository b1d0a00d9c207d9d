/** Everything that the page asks of the engine. Each task takes one argument, and both it and the result are plain data. */
import { compareCriteria, reducedMatrix, sensitivity, solveGrouped, solveTour, verify } from "../../analysis/index.ts";
import { answerToXlsx, readClaim } from "../../formats/index.ts";
import type { FileOptions } from "../../formats/options.ts";
import { type Page, writeWorkbook } from "../../formats/xlsx/write.ts";
import type { Answer, Group } from "../../problem/answer.ts";
import type { Problem } from "../../problem/schema.ts";
import { approximate, solve } from "../../solver/index.ts";
import { withLimits, withoutAbsent } from "../rules/rules.ts";
import { type Draft, type HeldFile, tablesOf, type Work, withFlags } from "../work/draft.ts";
import { applyRules } from "./apply-rules.ts";
import { chartOf } from "./chart.ts";
import { solveNear } from "./near.ts";
import { type Outcome, outcomeOf, type Posed } from "./outcome.ts";
import { parseCriteria, parseGroups, parseTour, readDraft, scoresIn } from "./read.ts";
import { forAnalysis, inRuleWords } from "./reasons.ts";
import { type Edit, openGrid, rewrite } from "./sheet.ts";
import { teamsOf } from "./teams.ts";

function pose({ draft, rules, sense }: Work): Posed {
  const { problem, read, lists } = parseGroups(draft, sense);
  return {
    ...applyRules(problem, lists, rules),
    read,
    lists: withoutAbsent(withLimits(lists, rules), rules),
    chart: chartOf(read, problem.dimensions),
  };
}

function edited({ draft, sheet, edit }: { draft: Draft; sheet?: string; edit: Edit }): Draft {
  const { format, encoding, delimiter } = draft.flags;
  const { file: f = 0 } = edit;
  const file = tablesOf(draft)[f];
  const opened = openGrid(file, { format, encoding, delimiter } as FileOptions, sheet ?? draft.flags.sheet);
  if (!opened) throw new Error("This file cannot be edited here. Change it, and choose it again.");
  if (draft.files.length > 1 && (encoding || delimiter === "space")) {
    throw new Error(
      "These files are read with one encoding and separator, which an edit would change. Change the file itself, and choose it again.",
    );
  }
  const bytes = rewrite(opened, edit);
  const flags = withFlags(draft.flags, { encoding: "", ...(delimiter === "space" && { delimiter: "tab" }) });
  const table =
    draft.files.length > 0
      ? { files: draft.files.with(f, { ...file, bytes }) }
      : { text: new TextDecoder().decode(bytes) };
  return { ...draft, ...table, flags };
}

const namesIn = ({ lists }: Posed): string[] => lists.map(({ name }) => name);

export const TASKS = {
  read: readDraft,
  edit: edited,
  pose,
  explain: ({ posed, answer }: { posed: Posed; answer: Answer }) => outcomeOf(posed, answer),
  solve({ work, near }: { work: Work; near?: readonly Group[] }): Outcome {
    const posed = pose(work);
    return outcomeOf(posed, near ? solveNear(posed.problem, near) : solve(posed.problem));
  },
  approximate(work: Work): Outcome {
    const posed = pose(work);
    return outcomeOf(posed, approximate(posed.problem));
  },
  compare: ({ draft, sense }: Work) => compareCriteria(parseCriteria(draft, sense).request),
  tour({ draft, sense }: Work) {
    const { read: _, ...carried } = parseTour(draft);
    const request = { sense, ...carried };
    return { request, answer: solveTour(request) };
  },
  teams: teamsOf,
  score: ({ problem, at }: { problem: Problem; at: number[] }) => scoresIn(problem)(at),
  verify: (request: { problem: Problem; answer: Answer }) => verify(request),
  reduced: (request: { problem: Problem; slice?: (number | null)[] }) =>
    reducedMatrix({ ...request, problem: forAnalysis(request.problem) }),
  sensitivity: (request: { problem: Problem; errorBound: number }) =>
    sensitivity({ ...request, problem: forAnalysis(request.problem) }),
  grouping: (request: { problem: Problem; tolerance: number }) =>
    solveGrouped({ ...request, problem: forAnalysis(request.problem) }),
  check({ posed, file }: { posed: Posed; file: HeldFile }) {
    const verdict = verify({ problem: posed.problem, answer: readClaim(file, posed.problem, namesIn(posed)) });
    return {
      ...verdict,
      faults: verdict.faults.map((fault) => ({ ...fault, message: inRuleWords(fault.message, posed) })),
    };
  },
  answerBook: (outcome: Outcome) => answerToXlsx(outcome.answer, namesIn(outcome), outcome.read),
  book: (pages: readonly Page[]) => writeWorkbook(pages),
};

export type Tasks = typeof TASKS;
