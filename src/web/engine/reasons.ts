/** What the solver says of a problem, in terms of the rules that the page made it from. */
import type { Problem } from "../../problem/schema.ts";
import { inEverydayWords } from "../../wording/everyday.ts";
import { capitalised } from "../format.ts";
import type { Ruled } from "./apply-rules.ts";

export function inRuleWords(message: string, { ruleTexts }: Pick<Ruled, "ruleTexts">): string {
  const named = inEverydayWords(message).replace(/\bconstraints\[(\d+)\](?:\[\d+\])*/g, (field, c) =>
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
