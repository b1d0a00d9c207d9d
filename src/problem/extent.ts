/** How many groups an assembly can have. With `fill: "any"` that takes some finding out, and there may be no end. */
import { InputError } from "./errors.ts";
import type { Uses } from "./members.ts";
import { dimensionTotals, isSigned, type Model, memberName } from "./model.ts";
import type { Rule } from "./rules.ts";
import type { Problem } from "./schema.ts";
import { type Scores, worstScore } from "./scores.ts";
import { hasVacancies, NOBODY, registerOf, type Shape, subscriptsOf } from "./shape.ts";
import { sideIndexOf } from "./sides.ts";

export interface Extent {
  /** In counts. */
  readonly groups: number;
  /** False when some cells may have no limit. `groups` then holds only if no such cell is formed for its score. */
  readonly certain: boolean;
}

export function extentOf(problem: Problem, shape: Shape, uses: Uses, rules: readonly Rule[]): Extent {
  const { unlimited, frequencies, minimums } = uses;
  const totals = dimensionTotals({ shape, frequencies });
  const supplied = sum(totals);
  const groups = Math.min(
    problem.groups ?? Infinity,
    unlimited.includes(true) ? Infinity : supplied,
    ...totals.filter((_, d) => !unlimited[d] && !hasVacancies(shape, d)),
    rules.reduce((least, rule) => (limitsEveryCell(rule, shape) ? Math.min(least, reachOf(rule)) : least), Infinity),
  );
  if (groups < Infinity) return { groups, certain: true };
  if (problem.maxPerCell) return { groups: problem.maxPerCell * shape.cellCount, certain: true };
  return { groups: supplied + sum(minimums ?? []) + sum(rules.map(reachOf)), certain: false };
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

function limitsEveryCell({ op, pattern, cells, each, values, weights }: Rule, shape: Shape): boolean {
  if (op === ">=" || cells || pattern.some((subscript) => subscript >= 0) || values.some(Number.isNaN)) return false;
  const needed = [...each, ...(weights?.over ?? [])];
  return !needed.some((d) => hasVacancies(shape, d)) && (weights?.values.every((weight) => weight > 0) ?? true);
}

/** The most groups that it takes to bring all of a rule's totals to their values. */
function reachOf({ values, weights }: Rule): number {
  const lightest = weights?.values.reduce((least, weight) => Math.min(least, Math.abs(weight) || least), Infinity) ?? 1;
  return values.reduce((total, value) => total + Math.ceil(Math.abs(value || 0) / lightest), 0);
}

/** For a model whose extent is not certain: refuses it if a cell that nothing limits is worth forming, or may be. */
export function checkBounded(model: Model, scores: Scores | null): void {
  const { shape, sides, unlimited, frequencies } = model;
  if (registerOf(shape)) {
    throw new InputError(
      "conflict",
      "dimensions[0].fill",
      "nothing limits the number of groups; give frequencies or groups",
    );
  }
  const index = sideIndexOf(model);
  const known = scores?.kind === "terms" ? null : scores;
  const listed = known?.kind === "cells" ? known : null;
  const count = listed?.otherwise || !known ? shape.cellCount : known.values.length;
  for (let j = 0, next = 0; j < count; j++) {
    const cell = listed && !listed.otherwise ? listed.cells[j] : j;
    const score = !listed || listed.cells[next] === cell ? known?.values[next++] : listed.otherwise?.score;
    if (Number.isNaN(score)) continue;
    const at = subscriptsOf(shape, cell);
    if (at.some((i, d) => i !== NOBODY && (!unlimited[d] || frequencies[shape.starts[d] + i] === 0))) continue;
    const own = index.matching(cell).map((s) => sides[s]);
    if (own.some((side) => side.unlimited !== "upper" && !isSigned(model, side))) continue;
    const gains = score === undefined || score * worstScore(model.sense) < 0;
    if (!gains && !own.some((side) => isSigned(model, side))) continue;
    const group = at.map((i, d) => memberName(model, d, i) || "nobody").join(", ");
    const cause = `nothing limits how often (${group}) is formed; give frequencies, maxPerCell, groups or a constraint`;
    throw new InputError("conflict", `dimensions[${at.findIndex((i) => i !== NOBODY)}].fill`, cause);
  }
}
