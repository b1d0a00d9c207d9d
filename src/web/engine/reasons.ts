/** What the solver says of a problem, in terms of the rules that the page made it from. */
import type { Problem } from "../../problem/schema.ts";
import { capitalised } from "../format.ts";
import type { Ruled } from "./apply-rules.ts";

/** Names stand unquoted in these messages, so only whole phrases of the solver's own are replaced. */
const PHRASES = [
  ["There is no full assembly: ", ""],
  ["The allowed cells cannot meet all of: the frequencies", "These cannot all hold: the places"],
  ["The allowed cells cannot meet all of:", "These cannot all hold:"],
  [", but the allowed cells reach only ", ", but the table allows only "],
  [" needs 1, but no allowed cell can give any", " asks for a pair that the table does not allow"],
  [", but no allowed cell can give any", ", but the table allows nothing"],
];

export function inRuleWords(message: string, { ruleTexts }: Pick<Ruled, "ruleTexts">): string {
  const plain = PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), message);
  const named = plain.replace(/\bconstraints\[(\d+)\](?:\[\d+\])*/g, (field, c) =>
    ruleTexts[c] ? `the rule “${ruleTexts[c]}”` : field,
  );
  return capitalised(named);
}

/** The problem as sensitivity, grouping and the heat map take it. A draw only settles ties, so they can do without. */
export function forAnalysis({ options: { lottery: _, ...options } = {}, ...problem }: Problem): Problem {
  const some = (field: "even" | "unassignedScore"): boolean =>
    problem.dimensions?.some((own) => own[field] !== undefined && own[field] !== false) ?? false;
  const rule =
    problem.objective === "worst"
      ? "Help the worst-off first"
      : some("even")
        ? "Even sizes"
        : some("unassignedScore")
          ? "A price"
          : undefined;
  if (rule) throw new Error(`This cannot be worked out under the rule “${rule}”. Solve without it to see it.`);
  return { ...problem, options };
}
