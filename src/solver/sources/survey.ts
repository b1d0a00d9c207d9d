/** The first pass: chooses the scale of the costs, and finds the deviates and the mean (the report's Section VI). */
import { type Model, rowCount, signOf } from "../../problem/model.ts";
import { decimalPlaces, saturated } from "../../problem/numbers.ts";
import { priced } from "../proof/assemblies.ts";
import { largestExactCost } from "../proof/root-proof.ts";
import { ROUNDING, WIDE_RANGE } from "../proof/tolerances.ts";
import type { Run, Step } from "../run.ts";
import { type Credits, creditsOf } from "./credits.ts";
import { costOf, MAX_COST, type Scale, type Survey } from "./queries.ts";

/** Scores that all lie this far from zero are moved to it, which spares the digits that tell them apart. */
const OFFSET_FROM = 2 ** 24;
/** Powers of two, so that scaling by them rounds nothing: for scores whose sums could overflow, or vanish. */
const SHRINKING = 2 ** -130;
const LIGHTER = 2 ** -45;
const TINY = { under: 1e-200, factor: 2 ** 500 };

export function* surveyScores(run: Run): Step {
  const { model, state } = run;
  const survey = withUnassignedScores(
    model,
    yield* surveyWithin(
      run,
      weightsOf(model, (frequency) => frequency),
    ),
  );
  const scale = scaleFor(run, survey);
  // Only a checkpoint from an earlier release has costs before its survey. They hold if they are whole and in this scale.
  const earlier = state.profile?.scale;
  if (
    earlier &&
    !(scale.whole && earlier.whole && earlier.factor === scale.factor && earlier.offset === scale.offset)
  ) {
    state.assemblies = state.assemblies.map((assembly) => ({ ...assembly, ...priced({ model, scale }, assembly) }));
    [state.certificate, state.dualBound] = [null, -Infinity];
  }
  const costs = [costOf(scale, survey.least), costOf(scale, survey.greatest)];
  const smallest = scale.whole
    ? 1
    : Math.max(Number.MIN_VALUE, Math.min(survey.smallest * Math.abs(scale.factor), MAX_COST));
  const overall = totalsOf(model, survey);
  const credits = creditsOf(model, scale);
  const unweighted = state.goal === "approximate" && state.options.method === "unweighted";
  const means = unweighted ? yield* surveyWithin(run, weightsOf(model, Math.sign)) : survey;
  const typical = Math.max(smallest, Math.min(survey.smallest * Math.abs(scale.factor), ...costs.map(Math.abs)));
  state.profile = {
    scale,
    least: Number.isFinite(survey.least) ? leastCost(Math.min(...costs), credits) : 0,
    largest:
      (Number.isFinite(survey.least) ? Math.max(smallest, ...costs.map(Math.abs)) : smallest) +
      (credits ? credits.most - credits.least : 0),
    smallest,
    wide: Math.max(...costs.map(Math.abs)) > typical * WIDE_RANGE[scale.whole ? "whole" : "float"],
    meanCost: meanOf(lessCredits(model, survey, overall), scale),
    mass: overall.mass,
    count: survey.count,
    decimal: Number.isFinite(survey.places),
    passWork: survey.work,
    deviates: deviateConstants(model, means, scale),
  };
}

/** They must be whole in the scale too, and may be the smallest of all. */
function withUnassignedScores({ unassignedScores: scores }: Model, survey: Survey): Survey {
  if (!scores) return survey;
  const smallest = scores.reduce((least, score) => Math.min(least, Math.abs(score) || least), survey.smallest);
  return { ...survey, smallest, places: decimalPlaces(scores, survey.places) };
}

function leastCost(least: number, credits: Credits | null): number {
  if (!credits) return least;
  const net = least - credits.most;
  return Number.isSafeInteger(net) && Number.isSafeInteger(least)
    ? net
    : net - 64 * ROUNDING * (Math.abs(least) + credits.most);
}

function lessCredits({ unassignedScores }: Model, { masses }: Survey, { sum, mass }: Weighed): Weighed {
  const credited = unassignedScores?.reduce((total, score, member) => total + (score || 0) * masses[member], 0) ?? 0;
  return { sum: saturated(sum - credited) || 0, mass };
}

/** Where the sums overflow, they are taken again under smaller weights. */
function* surveyWithin(run: Run, weights: Float64Array): Step<Survey> {
  const survey = yield* run.survey(weights);
  if (Number.isFinite(survey.sums.reduce((total, sum) => total + Math.abs(sum), 0))) return survey;
  const { shape } = run.model;
  // A pass adds along lines and down columns before it applies the other's weight, so both must be lighter.
  const isLighter = (member: number): boolean =>
    shape.ranked !== undefined || member < shape.sizes[0] || member >= shape.starts[shape.sizes.length - 1];
  return yield* run.survey(weights.map((weight, member) => (isLighter(member) ? weight * LIGHTER : weight)));
}

/** At most 1 in each dimension, so that products of twenty cannot overflow. */
export function weightsOf({ shape, frequencies }: Model, weigh: (frequency: number) => number): Float64Array {
  const weights = frequencies.map(weigh);
  for (let d = 0; d < shape.sizes.length; d++) {
    const own = weights.subarray(shape.starts[d], shape.starts[d + 1]);
    const largest = own.reduce((a, b) => Math.max(a, b), 1);
    for (let i = 0; i < own.length; i++) own[i] /= largest;
  }
  return weights;
}

/** Without an offset. With `shrunk`, no cost is cut short. */
export function scaleOfRange(
  range: Pick<Survey, "least" | "greatest" | "places">,
  sign: number,
  shrunk: boolean,
): Scale {
  const { least, greatest, places } = range;
  const whole = Number.isFinite(places);
  const isTiny = Math.max(-least, greatest) < TINY.under;
  const plain = { factor: sign * (whole ? 10 ** places : isTiny ? TINY.factor : 1), offset: 0, whole };
  const overflows = least <= greatest && Math.min(costOf(plain, least), costOf(plain, greatest)) < -MAX_COST;
  return shrunk || overflows ? { factor: sign * SHRINKING, offset: 0, whole: false } : plain;
}

function scaleFor({ model, state }: Run, survey: Survey): Scale {
  if (state.ignoreScores) return { factor: 0, offset: 1, whole: true };
  const credit = model.unassignedScores?.reduce((most, score) => Math.max(most, Math.abs(score) || 0), 0);
  if (credit !== undefined) {
    // A credit that was cut short would raise costs, so the range counts it with either sign.
    const reach = saturated(model.shape.sizes.length * credit);
    const range = { ...survey, least: Math.min(survey.least, -reach), greatest: Math.max(survey.greatest, reach) };
    return scaleOfRange(range, signOf(model), state.remedies.shrunk);
  }
  const plain = scaleOfRange(survey, signOf(model), state.remedies.shrunk);
  const [a, b] = [costOf(plain, survey.least), costOf(plain, survey.greatest)];
  const nearest = Math.abs(a) < Math.abs(b) ? a : b;
  // With a free number of groups an offset would change the problem; in a trace it would hide the first step.
  const moves = model.units !== null && state.trace === null && a * b > 0 && Math.abs(nearest) >= OFFSET_FROM;
  return moves && Math.abs(nearest) <= largestExactCost(plain) && !state.remedies.leeway
    ? { ...plain, offset: nearest }
    : plain;
}

interface Weighed {
  readonly sum: number;
  readonly mass: number;
}

/** Every cell has one member of the first dimension, or nobody from it. */
function totalsOf({ shape }: Model, { sums, masses }: Survey): Weighed {
  let [sum, mass] = [sums[shape.memberCount], masses[shape.memberCount]];
  for (let member = 0; member < shape.sizes[0]; member++) {
    sum += sums[member];
    mass += masses[member];
  }
  return { sum, mass };
}

function meanOf({ sum, mass }: Weighed, scale: Scale): number | null {
  return mass > 0 ? costOf({ ...scale, whole: false }, sum / mass) : null;
}

/**
 * A deviate is a cost less its members' means, plus k - 1 times the grand mean, so that every member's deviates average
 * zero. A dimension that need not be filled keeps its means, since it does matter which of its members are used.
 */
function deviateConstants(model: Model, survey: Survey, scale: Scale): Float64Array {
  const { shape, exact } = model;
  const constants = new Float64Array(rowCount(model));
  const grand = meanOf(totalsOf(model, survey), scale) ?? 0;
  const filled = exact.filter(Boolean).length;
  for (let d = 0; d < exact.length; d++) {
    for (let member = shape.starts[d]; exact[d] && member < shape.starts[d + 1]; member++) {
      constants[member] =
        (meanOf({ sum: survey.sums[member], mass: survey.masses[member] }, scale) ?? grand) -
        (grand * (filled - 1)) / filled;
    }
  }
  return constants;
}
