/** Multiple criteria (the report's Section V). docs/criteria.md defines each figure. */

import type { Answer } from "../../problem/answer.ts";
import { InputError, quote } from "../../problem/errors.ts";
import type { Model } from "../../problem/model.ts";
import { atOnce, mapPaced, type Paced } from "../../problem/paced.ts";
import { check } from "../../problem/schema.ts";
import { cellAt } from "../../problem/shape.ts";
import type { Host } from "../../solver/index.ts";
import { Allowance } from "../allowance.ts";
import { isFlow } from "../cells.ts";
import { adequacyOf, appraise, correlations, mostRepresentative, shortfall, spansOf } from "./appraisal.ts";
import { centralMatrix } from "./central.ts";
import { jointModel, jointProblem } from "./joint.ts";
import { blend, type Panel, problemOf, readPanel, totalsOf } from "./panel.ts";
import { type CriteriaReport, type CriteriaRequest, criteriaRequestSchema, DEFAULT_CURVE_POINTS } from "./schema.ts";
import { tradeOff } from "./trade-off.ts";

/** Standard deviations further apart than this factor are not a common scale. */
const SCALE_RATIO = 2;
/** In standard deviations: the weights of the other criteria, tried in turn, that should decide only between ties. */
const TIE_WEIGHTS = [1e-2, 1e-4, 1e-6];

export function compareCriteria(input: unknown, host: Host = {}): CriteriaReport {
  return atOnce(pacedCriteria(input, host));
}

export function* pacedCriteria(input: unknown, host: Host = {}): Paced<CriteriaReport> {
  const request = check(criteriaRequestSchema, input, "request");
  const allowance = new Allowance(request.options, host);
  const panel = readPanel(request, host);
  const { criteria, warnings } = panel;
  const preferred = findPreferred(panel, request);
  if (request.criteria.every(({ weight }) => weight === 0)) {
    throw new InputError(
      "conflict",
      "criteria",
      "every weight is 0; give one a positive weight, or leave them all out",
    );
  }
  if (request.curvePoints && criteria.length !== 2) {
    throw new InputError("conflict", "curvePoints", `a trade-off curve is for two criteria, not ${criteria.length}`);
  }
  const joint = request.joint ? jointModel(panel, request, host) : null;
  allowance.budget.spend((60 + 10 * criteria.length) * criteria.length * panel.masses.length);
  warnOfScales(panel, request);

  // The criteria's own optima come first, since all else is measured from them; a part is kept for the rest.
  const own = yield* mapPaced(criteria, ({ values, sense }, c) => {
    return allowance.answer(problemOf(panel, values, sense), { share: 1 / (criteria.length - c + 1) });
  });
  const report = (answers: Answer[]): Pick<CriteriaReport, "criteria" | "warnings" | "stats"> => ({
    criteria: criteria.map(({ name, sense, standardDeviation }, c) => ({
      name,
      sense,
      standardDeviation,
      answer: answers[c],
    })),
    warnings,
    stats: allowance.effort(),
  });
  if (own.some(({ total }) => total === null)) {
    const reason = own.find(({ status }) => status === "infeasible")?.reason;
    const nothing = { correlation: null, table: null, mostRepresentative: null, composite: null };
    return { status: reason ? "infeasible" : "unknown", ...(reason && { reason }), ...nothing, ...report(own) };
  }

  const proved = own.every(({ status }) => status === "optimal");
  if (!proved)
    warnings.push("Not every optimum is proved. Errors are measured from the bounds, so they may be too large.");
  const correlation = yield* correlate(panel, own, allowance);
  const untied = yield* mapPaced(own, (answer, c) => breakTies(panel, c, answer, allowance));
  if (proved && untied.includes(null))
    warnings.push("Ties within a criterion may not be broken in favour of the others.");
  const answers = untied.map((answer, c) => answer ?? own[c]);
  const table = answers.map(({ groups }) => appraise(panel, own, groups));
  const { curvePoints = criteria.length === 2 ? DEFAULT_CURVE_POINTS : 0 } = request;
  const ends = table.map(({ totals }) => totals);
  return {
    status: proved ? "optimal" : "feasible",
    correlation,
    table,
    ...(preferred !== null && { preferred: adequacyOf(panel, table, preferred) }),
    mostRepresentative: mostRepresentative(panel, table),
    composite: yield* composite(panel, request, own, allowance),
    ...(joint && { joint: yield* jointUse(panel, joint, own, allowance) }),
    ...(curvePoints > 0 && { tradeOff: yield* tradeOff(panel, ends, !untied.includes(null), curvePoints, allowance) }),
    ...report(answers),
  };
}

function findPreferred({ criteria }: Panel, { preferred }: CriteriaRequest): number | null {
  if (preferred === undefined) return null;
  const names = criteria.map(({ name }) => name);
  const index = typeof preferred === "number" ? preferred : names.indexOf(preferred);
  if (index >= 0 && index < names.length) return index;
  const cause = `there is no criterion ${quote(preferred)}; give an index from 0, or one of ${names.join(", ")}`;
  throw new InputError("unknown_member", "preferred", cause);
}

function warnOfScales({ criteria, warnings }: Panel, { standardise }: CriteriaRequest): void {
  const varying = criteria.filter(({ standardDeviation }) => standardDeviation > 0);
  const sorted = varying.toSorted((a, b) => a.standardDeviation - b.standardDeviation);
  const [narrow, wide] = [sorted[0], sorted[sorted.length - 1]];
  if (standardise || !narrow || wide.standardDeviation <= SCALE_RATIO * narrow.standardDeviation) return;
  const ratio = Number((wide.standardDeviation / narrow.standardDeviation).toPrecision(3));
  warnings.push(
    `The criteria are not on a common scale: ${quote(wide.name)} varies ${ratio} times as much as ${quote(narrow.name)}, ` +
      "and counts for that much more in sums of errors, given weights and joint use. Set standardise to true to even them.",
  );
}

function* correlate(panel: Panel, own: readonly Answer[], allowance: Allowance): Paced<CriteriaReport["correlation"]> {
  const { criteria, model, masses } = panel;
  const matrices = yield* mapPaced(criteria, function* ({ values, sense }, c) {
    const problem = problemOf(panel, values, sense);
    const isRelaxed = (isFlow(model) || model.divisible) && own[c].status === "optimal";
    const relaxed = isRelaxed
      ? own[c]
      : yield* allowance.answer({ ...problem, options: { seed: panel.options.seed, relax: true } }, { share: 0.3 });
    const { reduced, central } = yield* centralMatrix(
      problem,
      relaxed.constants ? relaxed : { ...own[c], status: "feasible" },
      masses,
      allowance.budget,
    );
    if (!central) allowance.spent();
    return { reduced, central };
  });
  return {
    raw: correlations(
      panel,
      criteria.map(({ values }) => values),
    ),
    reduced: correlations(
      panel,
      matrices.map(({ reduced }) => reduced),
    ),
    central: matrices.every(({ central }) => central),
  };
}

/**
 * Of criterion `c`'s optima, one with the best sum of the others in standard deviations. An optimum of `c` plus a
 * little of that sum is such a one, provided that it is still optimal for `c`. null when that could not be shown.
 */
function* breakTies(panel: Panel, c: number, answer: Answer, allowance: Allowance): Paced<Answer | null> {
  const { criteria, model } = panel;
  const spreads = criteria.map(({ standardDeviation }) => standardDeviation || 1);
  for (const small of TIE_WEIGHTS) {
    if (answer.status !== "optimal" || allowance.spent()) break;
    const weights = spreads.map((spread, other) => (other === c ? 1 : (small * spreads[c]) / spread));
    const { status, groups, unassigned } = yield* allowance.answer(blend(panel, weights), { share: 0.25 });
    if (status !== "optimal") break;
    if (shortfall(criteria[c], totalsOf(panel, groups)[c], answer.total ?? 0) > 0) continue;
    const rescored = groups.map((group) => ({ ...group, score: criteria[c].values[cellAt(model.shape, group.at)] }));
    return { ...answer, groups: rescored, unassigned };
  }
  return null;
}

/**
 * Derived weights are the reciprocals of the spans, under which the best composite has the greatest mean efficiency.
 */
function* composite(
  panel: Panel,
  request: CriteriaRequest,
  own: Answer[],
  allowance: Allowance,
): Paced<CriteriaReport["composite"]> {
  const { criteria } = panel;
  const derived = request.criteria.every(({ weight }) => weight === undefined);
  const spans = spansOf(panel, own);
  const usable = spans.every((span, c) => span > 0 || criteria[c].standardDeviation === 0);
  const reciprocals = criteria.map(({ unit, standardDeviation }, c) => {
    return standardDeviation > 0 ? unit / (usable ? spans[c] : standardDeviation) : 0;
  });
  const sum = reciprocals.reduce((a, b) => a + b);
  const weights = request.criteria.map(({ weight = 1 }, c) => (derived && sum > 0 ? reciprocals[c] / sum : weight));
  const problem = blend(
    panel,
    weights.map((weight, c) => weight / criteria[c].unit),
  );
  const solution = solutionOf(panel, own, yield* allowance.answer(problem, { share: 0.5 }));
  return solution && { weights, derived, ...solution };
}

function* jointUse(panel: Panel, model: Model, own: Answer[], allowance: Allowance): Paced<CriteriaReport["joint"]> {
  const solution = solutionOf(panel, own, yield* allowance.answer(jointProblem(panel, model), { share: 0.7 }));
  const frequencies = Array.from(model.frequencies.slice(-own.length), (units) => units / model.unitsPerCount);
  return solution && { frequencies, ...solution };
}

type Solution = Omit<NonNullable<CriteriaReport["composite"]>, "weights" | "derived">;

function solutionOf(panel: Panel, own: Answer[], { status, total, bound, groups }: Answer): Solution | null {
  return total === null || bound === null ? null : { status, total, bound, groups, ...appraise(panel, own, groups) };
}
