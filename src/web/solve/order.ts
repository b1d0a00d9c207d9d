/** What a press of a button comes to, and what may stand in its way. */
import type { Group } from "../../problem/answer.ts";
import type { Reading } from "../engine/read.ts";
import type { List } from "../rules/rules.ts";
import { type Goal, isEmpty, type Work } from "../work/draft.ts";

/** Beyond this, Solve sends the problem to the service as a job. */
const MAX_LOCAL_CELLS = 100_000;

/** `solve` is settled by the problem's size as `here` or `job`. Only `job` sends anything. */
export type Action = "solve" | "here" | "approximate" | "job" | "compare" | "teams" | "tour";

export interface Order {
  readonly action: Action;
  readonly work: Work;
  readonly lists: readonly List[];
  /** Of equally good answers, the one nearest to these groups is wanted. */
  readonly near?: readonly Group[];
}

export function settleAction(wanted: Action, { read, criteria }: Reading, goal: Goal): Action {
  if (goal !== "groups") return goal;
  if (criteria) return "compare";
  if (wanted !== "solve") return wanted;
  const cells = read?.dimensions.reduce((product, { size }) => product * size, 1) ?? 0;
  return cells > MAX_LOCAL_CELLS ? "job" : "here";
}

export function obstacleTo(
  { draft, rules, sense }: Work,
  { read, lacksPlaces }: Reading,
  goal: Goal,
): string | undefined {
  if (isEmpty(draft)) return "Paste a table, choose a file or try an example first.";
  if (!read) return "The table cannot be read yet. See what is asked under “Your table”.";
  if (lacksPlaces && !rules.limits.some(({ list, end }) => list === 1 && end === "most")) {
    return "Say how many places there are first.";
  }
  if (!sense) return "Say whether lower or higher scores are better.";
  if (goal === "teams" && rules.teamSize === undefined) return "Say how many go in a team.";
  return undefined;
}
