/** How sure an answer is. */
import type { VNode } from "preact";
import type { Answer, Limit } from "../../problem/answer.ts";
import { number, percent, score } from "../format.ts";
import { Badge, type Figure } from "../parts/display.tsx";

export const VERDICTS = {
  optimal: { tone: "good", label: "Proved best" },
  feasible: { tone: "fair", label: "Not proved best" },
  infeasible: { tone: "bad", label: "Not everything can be met" },
  unknown: { tone: "fair", label: "No answer found yet" },
} as const;

export const LIMITS: Record<Limit, string> = {
  time: "The time limit ended the search.",
  work: "The work limit ended the search.",
  gap: "The search stopped at the gap that was asked for.",
  size: "The proof would need more memory than the solver may use.",
  precision: "The scores are too finely spaced for a proof.",
  cancelled: "The job was cancelled before the search ended.",
};

export function Verdict({ status }: Pick<Answer, "status">): VNode {
  return <Badge tone={VERDICTS[status].tone}>{VERDICTS[status].label}</Badge>;
}

export function standing({ total, bound, gap }: Pick<Answer, "total" | "bound" | "gap">): Figure[] {
  return [
    ["Total", number(total), "of this answer"],
    ["Best possible", number(bound), "no total can beat it"],
    ["Gap", percent(gap), "between the two"],
  ];
}

/** The total, and what is still open about it. */
export function totalLine({ status, total, bound }: Pick<Answer, "status" | "total" | "bound">): string {
  if (total === null) return "";
  const open = status === "optimal" || bound === null ? "" : `, and none can beat ${score(bound)}`;
  return `The total is ${score(total)}${open}.`;
}
