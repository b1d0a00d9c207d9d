/** An answer with what the page needs to explain it: who is left out, and why. */
import { choiceName, choicesLine, explainAnswer } from "../../formats/outcome.ts";
import type { Answer, LeftOver } from "../../problem/answer.ts";
import { listed, range } from "../format.ts";
import type { Ruled } from "./apply-rules.ts";
import type { Chart } from "./chart.ts";
import { type Parsed, scoresIn } from "./read.ts";
import { inRuleWords } from "./reasons.ts";

/** Each reason looks at a whole row or column of scores. */
const MAX_EXPLAINED = 500;

/** A problem with its rules applied. The lists have their limits as ruled, and 0 for the absent. */
export interface Posed extends Parsed, Ruled {
  readonly chart?: Chart;
}

export interface Outcome extends Posed {
  readonly answer: Answer;
  /** For ranked choices: how many got each, from the first on; and the same in a line. */
  readonly tally?: { readonly counts: readonly (readonly [choice: string, count: number])[]; readonly line: string };
  /** The members that got less than their most. */
  readonly left: readonly (LeftOver & { readonly why?: string })[];
}

export function outcomeOf(posed: Posed, plain: Answer): Outcome {
  const { problem, read, lists } = posed;
  const { groups, unassigned, total } = plain.partial ?? plain;
  const { choices, warnings } = explainAnswer({ ...plain, groups, total }, read);
  // The page shows who is left over, which is all that this warning comes to.
  const answer = {
    ...plain,
    reason: plain.reason && inRuleWords(plain.reason, posed),
    warnings: warnings.filter((text) => !text.startsWith("The frequency totals differ")),
  };
  const spare = lists.map((_, d) => new Set(unassigned.flatMap((own) => (own.dimension === d ? own.member : []))));
  const scoreAt = scoresIn(problem);
  const counts = lists.map(() => 0);

  const reasonFor = ({ dimension: d, member }: LeftOver): string | undefined => {
    const isPriced = problem.dimensions?.[d].unassignedScore !== undefined;
    const priced = "Leaving them out gives a better total, at the price you set.";
    const spent = lists.filter((_, other) => other !== d && spare[other].size === 0).map(({ name }) => name);
    if (lists.length > 2) {
      if (spent.length > 0) return `Nobody is left in ${listed(spent)}.`;
      return isPriced ? priced : "No group with those who are left is allowed.";
    }
    if (counts[d]++ >= MAX_EXPLAINED) return undefined;
    const { members, most } = lists[1 - d];
    const allowed = range(members.length).filter(
      (j) => most[j] > 0 && !Number.isNaN(scoreAt(d === 0 ? [member, j] : [j, member])),
    );
    const free = allowed.filter((j) => spare[1 - d].has(j));
    const names = (some: number[]): string => listed(some.map((j) => members[j]));
    const isChooser = read.layout === "choices" && d === 0;
    if (allowed.length === 0)
      return isChooser ? "They chose nothing that has places." : "The table allows no pair with anyone who is there.";
    if (free.length > 0) return isPriced ? priced : `The rules bar what still has room: ${names(free)}.`;
    if (isChooser) return `All that they chose is full: ${names(allowed)}.`;
    if (d === 1) return `All who could take it are used up: ${names(allowed)}.`;
    return allowed.length === members.length
      ? "Every place is taken."
      : `All that they may have is taken: ${names(allowed)}.`;
  };
  const tally = choices && {
    counts: choices.map((count, i) => [choiceName(i + 1), count] as const),
    line: choicesLine(choices),
  };
  return { ...posed, answer, tally, left: unassigned.map((own) => ({ ...own, why: reasonFor(own) })) };
}
