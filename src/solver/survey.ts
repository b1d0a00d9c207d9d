/** The first pass: chooses the scale of the costs, and finds the deviates and the mean (the report's Section VI). */
import { type Model, rowCount } from "../problem/model.ts";
import type { Run, Step } from "./run.ts";
import { costOf, type Scale, type Survey } from "./scan/queries.ts";

/** Relative to the smallest score: a range beyond this is `wide`. Floating-point scores come near zero by chance. */
export const WIDE_RANGE = { whole: 1e8, float: 1e11 };
/** Scores that all lie this far from zero are moved to it, which spares the digits that tell them apart. */
const OFFSET_FROM = 2 ** 24;

export function* surveyScores(run: Run): Step {
  const { model, state } = run;
  const survey = yield* run.survey(weightsOf(model, (frequency) => frequency));
  const scale = scaleFor(run, survey);
  const costs = [costOf(scale, survey.least), costOf(scale, survey.greatest)];
  const smallest = scale.whole ? 1 : Math.min(survey.smallest, Number.MAX_VALUE);
  const meanCost = meanOver(survey, scale, 0, model.shape.sizes[0]);
  const unweighted = state.goal === "approximate" && state.options.method === "unweighted";
  const means = unweighted ? yield* run.survey(weightsOf(model, Math.sign)) : survey;
  const typical = Math.max(smallest, Math.min(survey.smallest * Math.abs(scale.factor), ...costs.map(Math.abs)));
  state.profile = {
    scale,
    least: Number.isFinite(survey.least) ? Math.min(...costs) : 0,
    largest: Number.isFinite(survey.least) ? Math.max(smallest, ...costs.map(Math.abs)) : smallest,
    smallest,
    wide: Math.max(...costs.map(Math.abs)) > typical * WIDE_RANGE[scale.whole ? "whole" : "float"],
    meanCost,
    mass: survey.masses.subarray(0, model.shape.sizes[0]).reduce((a, b) => a + b, 0),
    passWork: survey.work,
    deviates: deviateConstants(model, means, scale),
  };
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

function scaleFor({ model, state }: Run, survey: Survey): Scale {
  if (state.ignoreScores) return { factor: 0, offset: 1, whole: true };
  const whole = Number.isFinite(survey.places);
  const plain = { factor: (model.sense === "min" ? 1 : -1) * (whole ? 10 ** survey.places : 1), offset: 0, whole };
  const [a, b] = [costOf(plain, survey.least), costOf(plain, survey.greatest)];
  const nearest = Math.abs(a) < Math.abs(b) ? a : b;
  // With a free number of groups an offset would change the problem; in a trace it would hide the first step.
  const moves = model.units !== null && state.trace === null && a * b > 0 && Math.abs(nearest) >= OFFSET_FROM;
  return moves && Math.abs(nearest) <= Number.MAX_SAFE_INTEGER ? { ...plain, offset: nearest } : plain;
}

/** The weighted mean cost of the allowed cells of members `from` up to `to`. */
function meanOver({ sums, masses }: Survey, scale: Scale, from: number, to: number): number | null {
  let sum = 0;
  let mass = 0;
  for (let member = from; member < to; member++) {
    sum += sums[member];
    mass += masses[member];
  }
  return mass > 0 ? (sum / mass) * scale.factor - scale.offset : null;
}

/**
 * A deviate is a cost less its members' means, plus k - 1 times the grand mean, so that every member's deviates average
 * zero. A dimension that need not be filled keeps its means, since it does matter which of its members are used.
 */
function deviateConstants(model: Model, survey: Survey, scale: Scale): Float64Array {
  const { shape, exact } = model;
  const constants = new Float64Array(rowCount(model));
  const grand = meanOver(survey, scale, 0, shape.sizes[0]) ?? 0;
  const filled = exact.filter(Boolean).length;
  for (let d = 0; d < exact.length; d++) {
    for (let member = shape.starts[d]; exact[d] && member < shape.starts[d + 1]; member++) {
      constants[member] = (meanOver(survey, scale, member, member + 1) ?? grand) - (grand * (filled - 1)) / filled;
    }
  }
  return constants;
}
