/** Of several equally good answers, the one that moves the fewest from an earlier answer. */
import type { Answer, Group } from "../../problem/answer.ts";
import { parseProblem } from "../../problem/parse.ts";
import type { Problem } from "../../problem/schema.ts";
import { cellAt } from "../../problem/shape.ts";
import { solve } from "../../solver/index.ts";
import { sum } from "../rules/rules.ts";

/** The reward for all the earlier groups together, in units of score. */
const NUDGE = 2 ** -10;
/** Relative. Two totals within this differ only by the order in which they were added up. */
const SAME_TOTAL = 1e-12;

const totalOf = (groups: readonly Group[]): number => sum(groups.map(({ count, score }) => count * score));

/**
 * Solves again with the earlier groups' scores nudged in their favour. The result replaces the groups of the plain
 * answer only if it is as good under the true scores, so the plain answer's proof still holds for it.
 */
export function solveNear(problem: Problem, earlier: readonly Group[]): Answer {
  const answer = solve(problem);
  const { model, scores } = parseProblem(problem);
  if (answer.status !== "optimal" || answer.alternatives || scores.kind !== "dense") return answer;
  const sign = problem.sense === "min" ? -1 : 1;
  const step = (sign * NUDGE) / 2 ** Math.ceil(Math.log2(1 + sum(earlier.map(({ count }) => count))));
  const nudged = Float64Array.from(scores.values);
  for (const { at } of earlier) nudged[cellAt(model.shape, at)] += step;
  const near = solve({ ...problem, scores: nudged });
  if (near.status !== "optimal") return answer;
  const groups = near.groups.map((group) => ({ ...group, score: scores.values[cellAt(model.shape, group.at)] }));
  const total = Number(near.total) - totalOf(near.groups) + totalOf(groups);
  const isAsGood =
    Math.abs(total - Number(answer.total)) <= SAME_TOTAL * Math.max(1, Math.abs(total)) &&
    groups.every(({ score }) => answer.worst === undefined || sign * score >= sign * Number(answer.worst));
  return isAsGood ? { ...answer, groups, unassigned: near.unassigned } : answer;
}
