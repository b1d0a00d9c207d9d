/**
 * Grouping (the report's Section VI): merge like members, solve the smaller problem, and deal its groups back out.
 *
 * Every assembly of the problem is one of the merged problem and the other way round, and a merged score is within half
 * the spread of each score that it stands for. So with N groups, totals differ by at most N * spread / 2 either way.
 */

import type { Answer } from "../../problem/answer.ts";
import { InputError } from "../../problem/errors.ts";
import { type Model, mostUnits } from "../../problem/model.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import { atOnce, mapPaced, type Paced } from "../../problem/paced.ts";
import type { Parsed } from "../../problem/parse.ts";
import { check } from "../../problem/schema.ts";
import { shapeOf } from "../../problem/shape.ts";
import type { Host } from "../../solver/index.ts";
import { gapBetween } from "../../solver/proof/gate.ts";
import { Allowance, type Solved } from "../allowance.ts";
import { capBinds, eachCell, tidy } from "../cells.ts";
import { checkSummable, limitsWithin, readProblemField, scoresField } from "../request.ts";
import { classesOf, singledOut } from "./classes.ts";
import { type Classes, type Merged, merge, split } from "./merge.ts";
import { type GroupingReport, groupingRequestSchema, MAX_GROUPING_CELLS, MAX_GROUPING_MEMBERS } from "./schema.ts";
import { judgeDealt } from "./verdict.ts";

const REMEDY = "merge the members that are known to be alike, with frequencies";
const LIMITS = { maxCells: MAX_GROUPING_CELLS, maxMembers: MAX_GROUPING_MEMBERS, remedy: REMEDY };

export function solveGrouped(request: unknown, host: Host = {}): GroupingReport {
  return atOnce(pacedGrouping(request, host));
}

export function* pacedGrouping(request: unknown, host: Host = {}): Paced<GroupingReport> {
  const { problem, tolerance = 0 } = check(groupingRequestSchema, request, "request");
  const allowance = new Allowance(problem.options, host);
  if ((problem.options?.solutions ?? 1) > 1 || problem.options?.trace) {
    const field = `problem.options.${problem.options?.trace ? "trace" : "solutions"}`;
    throw new InputError("conflict", field, "would describe the merged problem, not this one; leave it out");
  }
  const parsed = readProblemField(problem, limitsWithin(host, LIMITS), "grouping");
  const { model, options } = parsed;
  if (model.shape.ranked?.vacancies.includes(true)) {
    const cause = "grouping takes no cell with nobody; put a dummy member in its place, or solve the problem as it is";
    throw new InputError("conflict", "problem.cells", cause);
  }
  const { sizes, cellCount } = shapeOf(model.shape.sizes);
  if (cellCount > MAX_GROUPING_CELLS) {
    const cause = `${cellCount} cells, forbidden ones included, are over the limit of ${MAX_GROUPING_CELLS}; ${REMEDY}`;
    throw new InputError("too_large", "problem.dimensions", cause);
  }
  const values = new Float64Array(cellCount).fill(NaN);
  eachCell(parsed, (cell, score) => {
    values[cell] = score;
  });
  if (tolerance > 0) checkSummable(values, scoresField(parsed), "grouping with a tolerance");
  allowance.budget.spend(50 * cellCount);

  const approximation = yield* allowance.solve(
    { ...parsed, options: { seed: options.seed } },
    { goal: "approximate", share: 0.3 },
  );
  const deviates = approximation.answer;
  const capped = capBinds(model);
  const likeness = { model, values, tolerance, alone: capped ? new Set(model.frequencies.keys()) : singledOut(model) };
  const classes = yield* mapPaced(sizes, (_, d) => classesOf(likeness, d, allowance));
  const merged = merge(model, values, classes);
  const after = merged.model.shape.cellCount;
  const errorBound = tidy(
    (merged.spread * mostUnits(model)) / model.unitsPerCount,
    decimalPlaces([merged.spread]) + decimalPlaces([1 / model.unitsPerCount]),
  );
  const answer =
    after === cellCount
      ? yield* allowance.answer(parsed)
      : yield* solveMerged({ parsed, values, classes, merged, errorBound, approximation }, allowance);
  if (capped)
    answer.warnings.push("Nothing was merged: maxPerCell limits single members, and a class has no such limit.");
  return {
    answer,
    classes: classes.map((own) => own.filter((members) => members.length > 1)),
    cells: { before: cellCount, after },
    lossless: merged.spread === 0,
    spread: merged.spread,
    errorBound,
    deviates:
      answer.status === "infeasible"
        ? null
        : { total: deviates.total, bound: deviates.bound, work: deviates.stats.work },
    better: betterOf(model, answer, deviates),
    stats: allowance.effort(),
  };
}

interface Grouped {
  readonly parsed: Parsed;
  readonly values: Float64Array;
  readonly classes: Classes;
  readonly merged: Merged;
  readonly errorBound: number;
  readonly approximation: Solved;
}

function* solveMerged(grouped: Grouped, allowance: Allowance): Paced<Answer> {
  const { parsed, values, classes, merged, errorBound, approximation } = grouped;
  const { model, options } = parsed;
  const solved = yield* allowance.solve({
    model: merged.model,
    scores: { kind: "dense", values: merged.values },
    options,
  });
  const [answer, deviates] = [solved.answer, approximation.answer];
  // Only the problem as given can name the members at fault.
  if (answer.status === "infeasible") return yield* allowance.answer(parsed);
  const dealt = answer.total === null ? null : split(model, values, classes, answer.groups);
  const constants = answer.constants?.map((own, d) => merged.classOf[d].map((c) => own[c])) ?? null;
  if (merged.spread === 0) {
    return { ...answer, ...dealt, constants, ...(dealt && answer.status === "optimal" && { bound: dealt.total }) };
  }

  // The merged constants prove nothing here. Those of the deviates do, and may even give the better bound.
  const { bound, proof } = judgeDealt(parsed, { values, dealt, merged: solved, errorBound, deviates: approximation });
  const { proof: _, tolerance: __, ...stats } = answer.stats;
  const common = { ...answer, constants: deviates.constants, multipliers: deviates.multipliers, bound, stats };
  if (!dealt) return common;
  if (bound === null) return { ...common, ...dealt, status: "feasible", gap: null, efficiency: null };
  const mean = deviates.mean ?? answer.mean ?? bound;
  return {
    ...common,
    ...dealt,
    status: proof ? "optimal" : "feasible",
    gap: gapBetween(dealt.total, bound),
    stats: { ...stats, ...proof },
    mean,
    efficiency: proof ? 1 : Math.min(1, Math.max(0, (dealt.total - mean) / (bound - mean) || 0)),
  };
}

function betterOf({ sense }: Model, grouped: Answer, deviates: Answer): GroupingReport["better"] {
  if (grouped.total === null && deviates.total === null) return null;
  if (grouped.total === null || deviates.total === null) return grouped.total === null ? "deviates" : "grouping";
  const lead = (sense === "min" ? 1 : -1) * (deviates.total - grouped.total);
  if (Math.abs(lead) <= grouped.groups.length * Number.EPSILON * Math.abs(grouped.total)) return "neither";
  return lead > 0 ? "grouping" : "deviates";
}
