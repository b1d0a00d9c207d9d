/** Puts the model together: members and rules in whole units, and which dimensions are filled. */

import { InputError } from "./errors.ts";
import { checkBounded, type Extent, extentOf } from "./extent.ts";
import { readUses, type Uses } from "./members.ts";
import { type Aim, dimensionTotals, type Model, type Side, type Weights } from "./model.ts";
import type { Roster } from "./roster.ts";
import { notWhole, type Rule, readBars, readRules, scaleWeights, sidesOf } from "./rules.ts";
import type { Problem } from "./schema.ts";
import type { Scores } from "./scores.ts";
import { hasVacancies, type Shape } from "./shape.ts";
import { MAX_UNITS, toUnits } from "./units.ts";

/** Fractional counts and weights share the digits of a double. The weights get this many. */
const HEAVIEST_WITH_FRACTIONS = 1e6;
const ROUNDED_FREQUENCIES =
  "The frequencies were rounded to about 15 digits of their total, and totals that agree to 12 were made equal.";

const EVEN_BUT_EMPTY =
  'No dimension is exact, so even forms as few groups as it can; set fill "exact" for one, or give groups.';

export function buildModel(problem: Problem, roster: Roster, scores: Scores | null, maxBytes: number): Model {
  const { shape, dimensionNames, memberNames } = roster;
  const uses = readUses(problem, roster);
  const { unlimited, unavailable, divisible, warnings } = uses;
  for (const field of ["maxPerCell", "groups"] as const) {
    const value = problem[field] ?? 0;
    if (!divisible && !Number.isInteger(value)) throw notWhole(field, value);
  }
  const rules = readRules(problem, roster, divisible);
  const extent = extentOf(problem, shape, uses, rules);
  const tables = scaleAllWeights(rules, shape, extent, uses);

  const heaviest = tables.reduce((most, table) => Math.max(most, heaviestOf(table)), unlimited.includes(true) ? 1 : 0);
  const { unitsPerCount, frequencies, rounded } = toUnits(shape, {
    counts: uses.frequencies,
    others: [[problem.maxPerCell ?? 0, problem.groups ?? 0], uses.minimums ?? [], ...rules.map(({ values }) => values)],
    largest: Math.min(MAX_UNITS, heaviest * extent.groups),
    divisible,
  });
  if (rounded) warnings.push(ROUNDED_FREQUENCIES);
  const inUnits = (count: number): number => Math.round(count * unitsPerCount);
  const groups = problem.groups === undefined ? null : inUnits(problem.groups);
  const totals = dimensionTotals({ shape, frequencies }).map((total, d) => (unlimited[d] ? Infinity : total));
  const exact = settleFills(problem, roster, { totals, groups, unitsPerCount }, warnings);
  const filled = totals.find((_, d) => exact[d] && !hasVacancies(shape, d)) ?? null;

  // Rounding may have added a unit for each member.
  const mostUnits = inUnits(extent.groups) + (rounded ? shape.memberCount : 0);
  const minimums = uses.minimums?.map(inUnits) ?? null;
  settleRanges({ shape, frequencies, minimums, unlimited, unavailable }, mostUnits);
  const weights: Weights[] = [];
  const sides: Side[] = rules.flatMap((rule, r) => {
    const table = tables[r];
    const own = table ? { table, position: weights.push(table) - 1 } : undefined;
    return sidesOf(rule, shape, { unitsPerCount, mostUnits, weights: own });
  });
  for (const bar of readBars(problem, roster)) sides.push(bar);
  if (groups !== null && groups !== filled) {
    sides.push({ origin: "groups", pattern: shape.sizes.map(() => -1), lower: groups, upper: groups });
  }
  const model: Model = {
    sense: problem.sense,
    shape,
    dimensionNames,
    memberNames,
    frequencies,
    minimums,
    exact,
    unlimited,
    unassignedScores: scoresInPlay(uses.unassignedScores, shape, exact),
    aims: aimsOf(problem, exact, divisible),
    worstAllowed: null,
    givenIndexes: null,
    divisible,
    unitsPerCount,
    rounded,
    maxPerCell: problem.maxPerCell === undefined ? null : inUnits(problem.maxPerCell),
    units: groups ?? filled,
    sides,
    weights,
    unavailable,
    warnings,
    maxBytes,
  };
  if (!extent.certain) checkBounded(model, scores);
  return model;
}

/** A dimension that is filled leaves nothing to score. */
function scoresInPlay(scores: Float64Array | null, { starts }: Shape, exact: readonly boolean[]): Float64Array | null {
  for (const [d, filled] of exact.entries()) if (filled) scores?.fill(NaN, starts[d], starts[d + 1]);
  return scores?.every(Number.isNaN) ? null : scores;
}

function aimsOf({ dimensions = [], objective, options }: Problem, exact: boolean[], divisible: boolean): Aim[] {
  const aims = dimensions.flatMap(({ even }, dimension): Aim[] => {
    if (!even || exact[dimension]) return [];
    if (divisible || options?.relax) {
      const cause = "evens out whole counts only; use whole frequencies, without relax";
      throw new InputError("conflict", `dimensions[${dimension}].even`, cause);
    }
    return [
      { kind: "greatest", dimension },
      { kind: "least", dimension },
    ];
  });
  return objective === "worst" ? [...aims, { kind: "worst" }] : aims;
}

function heaviestOf(table: Weights | null): number {
  return table?.values.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0) ?? 0;
}

function scaleAllWeights(rules: readonly Rule[], shape: Shape, extent: Extent, uses: Uses): (Weights | null)[] {
  const { divisible, warnings } = uses;
  const heaviest = Math.min(MAX_UNITS / Math.max(1, extent.groups), divisible ? HEAVIEST_WITH_FRACTIONS : Infinity);
  return rules.map((rule) => {
    const scaled = scaleWeights(rule, shape, { heaviest, divisible });
    if (scaled?.rounded) {
      warnings.push(`The weights of ${rule.field} were rounded to about ${Math.floor(Math.log10(heaviest))} digits.`);
    }
    return scaled?.weights ?? null;
  });
}

interface Supply {
  /** Units by dimension; Infinity for an unlimited one. */
  readonly totals: readonly number[];
  readonly groups: number | null;
  readonly unitsPerCount: number;
}

/** Which dimensions are exact. Where a cell may have nobody, totals say nothing, and all are unless they say not. */
function settleFills({ dimensions = [] }: Problem, roster: Roster, supply: Supply, warnings: string[]): boolean[] {
  const { totals, groups, unitsPerCount } = supply;
  const { dimensionNames, shape } = roster;
  const anyVacant = totals.some((_, d) => hasVacancies(shape, d));
  const isPriced = dimensions.some(({ unassignedScore }) => unassignedScore !== undefined);
  const stated = totals.map((total, d) => {
    const { fill, minimums, even } = dimensions[d] ?? {};
    // An even dimension that is short of all others is filled; or the most even use of it would be none.
    const isShortest = groups === null && !anyVacant && totals.every((other, e) => e === d || other > total);
    return fill ?? (isPriced || minimums !== undefined || (even && !isShortest) ? "atMost" : null);
  });
  const filled = groups ?? Math.min(...totals);
  const exact = stated.map((fill, d) => (fill ? fill === "exact" : anyVacant || totals[d] === filled));
  const assumed = dimensionNames.filter((_, d) => !stated[d] && !exact[d]);
  if (groups === null && assumed.length > 0) {
    warnings.push(
      differingTotals(
        dimensionNames,
        totals.map((total) => total / unitsPerCount),
        assumed,
      ),
    );
  }
  if (groups === null && !exact.includes(true) && dimensions.some(({ even }) => even)) warnings.push(EVEN_BUT_EMPTY);
  return exact;
}

/** The warning that the dimensions named in `assumed` need not be filled. */
export function differingTotals(
  names: readonly string[],
  totals: readonly number[],
  assumed: readonly string[],
): string {
  let listed = "";
  for (const [d, total] of totals.entries()) if (total < Infinity) listed += `${listed && ", "}${names[d]}: ${total}`;
  return `The frequency totals differ (${listed}), so fill is "atMost" for ${assumed.join(", ")}.`;
}

/** Gives unlimited members a frequency out of every assembly's reach, and keeps rounding from emptying a range. */
function settleRanges(
  members: Pick<Model, "shape" | "frequencies" | "minimums" | "unlimited" | "unavailable">,
  mostUnits: number,
): void {
  const { shape, frequencies, minimums, unlimited, unavailable } = members;
  unlimited.forEach((isUnlimited, d) => {
    for (let member = shape.starts[d]; (isUnlimited || minimums) && member < shape.starts[d + 1]; member++) {
      if (isUnlimited) frequencies[member] = Math.max(mostUnits, minimums?.[member] ?? 0) + 1;
      else if (minimums) minimums[member] = Math.min(minimums[member], frequencies[member]);
    }
  });
  for (const member of unavailable) frequencies[member] = 0;
}
