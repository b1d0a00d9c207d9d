/** What an answer means for the file that it came from. */
import { z } from "zod";
import type { Answer, Group } from "../problem/answer.ts";
import type { Read } from "./account.ts";

/** Relative. Solver itself stops within about this of its constraints. */
const SAVED_TOLERANCE = 1e-6;

export const choicesShape = {
  choices: z
    .array(z.number())
    .optional()
    .describe("For ranked choices: how many got their first choice, their second, and so on."),
  unchosen: z.number().optional().describe("With choices and otherwise: how many got none of their choices."),
};

export type Explained<A> = A & z.infer<z.ZodObject<typeof choicesShape>>;
type Outcome = Pick<Answer, "status" | "total" | "groups" | "warnings">;

/** The answer with the warnings of the reading before its own, and with the count of each choice that was granted. */
export function explainAnswer<A extends Outcome>(answer: A, read: Read | undefined): Explained<A> {
  if (!read) return answer;
  const { status, total, groups } = answer;
  const { layout, savedTotal, otherwise, warnings = [] } = read;
  const differs =
    savedTotal !== undefined &&
    status === "optimal" &&
    Math.abs(Number(total) - savedTotal) > SAVED_TOLERANCE * Math.max(1, Math.abs(savedTotal));
  const comparison = `The plan in the workbook totals ${savedTotal}, not ${total}: it is not the best, or breaks a constraint.`;
  const explained = {
    ...answer,
    warnings: [...new Set([...warnings, ...(differs ? [comparison] : []), ...answer.warnings])],
  };
  const chosen = groups.filter(({ score }) => score !== otherwise);
  const isRank = ({ score }: Group): boolean =>
    Number.isInteger(score) && score > 0 && score <= read.dimensions[1].size + 100;
  if (layout !== "choices" || total === null || !chosen.every(isRank)) return explained;
  const choices: number[] = Array(chosen.reduce((worst, { score }) => Math.max(worst, score), 3)).fill(0);
  for (const { score, count } of chosen) choices[score - 1] += count;
  const unchosen = groups.reduce((sum, { score, count }) => sum + (score === otherwise ? count : 0), 0);
  return { ...explained, choices, ...(otherwise !== undefined && { unchosen }) };
}

const ORDINAL_RULES = new Intl.PluralRules("en", { type: "ordinal" });
const SUFFIXES: Record<string, string> = { one: "st", two: "nd", few: "rd" };

export const choiceName = (rank: number): string => `${rank}${SUFFIXES[ORDINAL_RULES.select(rank)] ?? "th"} choice`;

/** "1st choice: 18; 2nd choice: 9; 3rd choice: 3." */
export function choicesLine(choices: readonly number[], unchosen?: number): string {
  const counts = choices.map((count, i) => `${choiceName(i + 1)}: ${count}`);
  return `${[...counts, ...(unchosen === undefined ? [] : [`none of their choices: ${unchosen}`])].join("; ")}.`;
}
