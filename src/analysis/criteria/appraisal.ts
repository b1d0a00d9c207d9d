/** How the solution of one criterion fares under the others, and what the report concludes from that. */
import type { Answer } from "../../problem/answer.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import { tidy } from "../cells.ts";
import { covariance, type Panel, totalsOf } from "./panel.ts";
import type { Appraisal, CriteriaReport } from "./schema.ts";

/** Relative: figures this close are equal. */
const TIE_TOLERANCE = 1e-9;

/** How far `total` falls short of `best`; zero when only the rounding of floating-point scores parts them. */
export function shortfall({ sense, places }: Panel["criteria"][number], total: number, best: number): number {
  const error = tidy(sense === "min" ? total - best : best - total, decimalPlaces([total, best]));
  const exact = Math.abs(best) * 10 ** decimalPlaces([total, best], places) <= Number.MAX_SAFE_INTEGER;
  return Math.abs(error) <= (exact ? 0 : TIE_TOLERANCE * Math.abs(best)) ? 0 : error;
}

/** By criterion: from the mean of all assemblies to the bound. Conditions can make that zero or less. */
export function spansOf({ criteria }: Panel, answers: readonly Answer[]): number[] {
  return answers.map(({ mean, bound }, c) => shortfall({ ...criteria[c], places: Infinity }, mean ?? 0, bound ?? 0));
}

/** `answers` are the criteria's own. */
export function appraise(panel: Panel, answers: readonly Answer[], groups: Answer["groups"]): Appraisal {
  const { criteria } = panel;
  const totals = totalsOf(panel, groups);
  const errors = totals.map((total, c) => Math.max(0, shortfall(criteria[c], total, answers[c].bound ?? total)));
  const efficiencies = spansOf(panel, answers).map((span, c) =>
    errors[c] === 0 ? 1 : span > 0 ? 1 - errors[c] / span : null,
  );
  const scaled = errors.map((error, c) => error / criteria[c].unit);
  const defined = efficiencies.filter((efficiency) => efficiency !== null);
  return {
    totals,
    errors,
    efficiencies,
    errorSum: tidy(
      scaled.reduce((a, b) => a + b),
      decimalPlaces(scaled),
    ),
    meanEfficiency: defined.length === criteria.length ? defined.reduce((a, b) => a + b) / defined.length : null,
  };
}

export function adequacyOf(
  { criteria }: Panel,
  table: readonly Appraisal[],
  preferred: number,
): CriteriaReport["preferred"] {
  const { errors, efficiencies } = table[preferred];
  const others = criteria.map(({ name }, c) => ({
    name,
    error: errors[c],
    efficiency: efficiencies[c],
    reverseError: table[c].errors[preferred],
    reverseEfficiency: table[c].efficiencies[preferred],
  }));
  return {
    name: criteria[preferred].name,
    adequate: errors.every((error) => error === 0),
    leastEfficiency: efficiencies.includes(null) ? null : Math.min(...efficiencies.map(Number)),
    others: others.toSpliced(preferred, 1),
  };
}

export function mostRepresentative(
  { criteria }: Panel,
  table: readonly Appraisal[],
): CriteriaReport["mostRepresentative"] {
  const leaders = (losses: number[]): string[] => {
    const least = Math.min(...losses);
    const ties = (loss: number): boolean => loss - least <= TIE_TOLERANCE * Math.abs(least);
    return criteria.filter((_, c) => ties(losses[c])).map(({ name }) => name);
  };
  return {
    byErrorSum: leaders(table.map(({ errorSum }) => errorSum)),
    byMeanEfficiency: leaders(table.map(({ meanEfficiency }) => 1 - (meanEfficiency ?? -Infinity))),
  };
}

/** Pearson's, with every matrix turned to one sense, so that agreement is positive. null for a constant matrix. */
export function correlations({ criteria, masses }: Panel, matrices: readonly Float64Array[]): (number | null)[][] {
  const spreads = matrices.map((matrix, c) => criteria[c].heading * Math.sqrt(covariance(masses, matrix, matrix)));
  const between = (a: number, b: number): number | null => {
    if (spreads[a] === 0 || spreads[b] === 0) return null;
    if (a === b) return 1;
    return Math.max(-1, Math.min(1, covariance(masses, matrices[a], matrices[b]) / spreads[a] / spreads[b])) + 0;
  };
  const lower = matrices.map((_, a) => matrices.slice(0, a + 1).map((_, b) => between(a, b)));
  return lower.map((_, a) => lower.map((_, b) => lower[Math.max(a, b)][Math.min(a, b)]));
}
