/**
 * Turns a problem into the whole numbers of its input deck, or refuses it in the period's terms. This is all that the
 * host does to a problem before the machine reads it: decimal points are dropped and the matrix is written out in full.
 */
import { requirePlainTotal, under } from "../analysis/request.ts";
import { InputError } from "../problem/errors.ts";
import { dimensionTotals, type Model } from "../problem/model.ts";
import { decimalPlaces } from "../problem/numbers.ts";
import { type Parsed, parseProblem } from "../problem/parse.ts";
import type { Problem } from "../problem/schema.ts";
import type { Scores } from "../problem/scores.ts";
import { type Shape, shapeOf, subscriptsOf } from "../problem/shape.ts";
import { CORE_SIZES } from "./ibm704/words.ts";
import type { Installation } from "./installation.ts";

/** The report's limits for the 650. Its limit for the 704, k <= 20, is also that of every problem here. */
const MAX_650_DIMENSIONS = 7;
const MAX_650_FORMS = 235;
const LARGEST_CORE = Math.max(...CORE_SIZES);

export interface PunchedProblem {
  readonly model: Model;
  /** Every cell's score, times `scoreScale`. */
  readonly scores: Float64Array;
  readonly scoreScale: number;
  /** The whole deck, in the order that programs/matrix.ts reads. */
  readonly numbers: readonly number[];
}

/** Why the 650 cannot take a problem of these sizes, or null if it can. */
export function beyondThe650(sizes: readonly number[]): string | null {
  const [k, s] = [sizes.length, shapeOf(sizes).memberCount];
  if (k > MAX_650_DIMENSIONS) return `the 650 program takes k <= ${MAX_650_DIMENSIONS}, and here k = ${k}`;
  const forms = s * (s - k + 1);
  if (forms <= MAX_650_FORMS) return null;
  return `the 650's drum requires s(s - k + 1) <= ${MAX_650_FORMS}, and here s = ${s} and k = ${k} make ${forms}`;
}

function largerMachine({ name, storageWords }: Installation): string {
  if (name === "650") return "use the 704";
  return storageWords < LARGEST_CORE ? `ask for the later core with coreWords: ${LARGEST_CORE}` : "group the members";
}

export function storageRefusal(installation: Installation, what: string): InputError {
  const cause = `${what} do not fit in ${installation.storage}; ${largerMachine(installation)}`;
  return new InputError("too_large", "problem", cause);
}

export function wordRefusal(installation: Installation, field: string, what: string): InputError {
  const cause = `${what} does not fit in ${installation.word}; round the scores or frequencies to fewer digits`;
  return new InputError("too_large", field, cause);
}

export function punchProblem(problem: Problem, installation: Installation): PunchedProblem {
  const { model, scores: given } = parseWithin(problem);
  requireNoAdditions(problem, model);
  const { frequencies } = model;
  const shape = shapeOf(model.shape.sizes);
  const beyond = installation.name === "650" ? beyondThe650(shape.sizes) : null;
  if (beyond) throw new InputError("too_large", "problem.dimensions", `${beyond}; use the 704`);
  if (shape.cellCount + shape.memberCount > installation.storageWords) {
    throw storageRefusal(installation, `${shape.cellCount} scores and ${shape.memberCount} frequencies`);
  }
  requirePlain(problem, model);
  const [total] = dimensionTotals(model);
  if (total > installation.largestWord) throw wordRefusal(installation, "problem.dimensions", `N = ${total}`);

  const scoreScale = 10 ** placesOf(given);
  if (scoreScale === Infinity) throw wordRefusal(installation, "problem.scores", "a score with so many decimal places");
  const scores = writtenOut(given, shape).map((score) => Math.round(score * scoreScale) + 0);
  requireWords(scores, shape, installation);
  const head = [shape.sizes.length, model.sense === "min" ? 1 : -1, ...shape.sizes];
  return { model, scores, scoreScale, numbers: [...head, ...frequencies, ...scores] };
}

/** Parses, naming any fault by its place in the request. */
function parseWithin(problem: Problem): Parsed {
  const remedy = `the largest core of a 704 holds ${LARGEST_CORE} words`;
  return under("problem", () => parseProblem(problem, { maxCells: LARGEST_CORE, visitsCells: true, remedy }));
}

/** Each of these would be lost on the way to a full matrix with one frequency for each member. */
function requireNoAdditions(problem: Problem, { shape }: Model): void {
  const refuse = (field: string, thing: string): never => {
    const cause = `the 1956 programs have no ${thing}; add a dummy member instead, or use today's solver`;
    throw new InputError("conflict", `problem.${field}`, cause);
  };
  if (problem.otherwise !== undefined) refuse("otherwise", "score for unlisted cells");
  problem.dimensions?.forEach(({ minimums, fill }, d) => {
    if (minimums !== undefined) refuse(`dimensions[${d}].minimums`, "minimums");
    if (fill === "any") refuse(`dimensions[${d}].fill`, 'fill "any"');
  });
  under("problem", () => requirePlainTotal(problem, "a 1956 program"));
  if (shape.ranked?.vacancies.includes(true)) refuse("cells", "cells with nobody");
}

/** The programs know the equations of condition and nothing else. */
function requirePlain(problem: Problem, model: Model): void {
  const refuse = (field: string, cause: string): InputError => new InputError("conflict", `problem.${field}`, cause);
  for (const field of ["maxPerCell", "groups", "unavailable", "constraints"] as const) {
    const value = problem[field];
    if (Array.isArray(value) ? value.length === 0 : value === undefined) continue;
    throw refuse(field, "the 1956 programs have no such condition; leave it out, or use today's solver");
  }
  const { method = "deviates", solutions = 1 } = problem.options ?? {};
  if (method !== "deviates") throw refuse("options.method", "the 1956 program uses weighted deviates; leave it out");
  if (solutions > 1) throw refuse("options.solutions", "the 1956 programs find one assembly; leave it out");

  const totals = dimensionTotals(model).map((total) => total / model.unitsPerCount);
  if (totals.some((total) => total !== totals[0]) || totals[0] === 0) {
    const cause = `every dimension's frequencies must total the same N, above 0, but they total ${totals.join(", ")}`;
    throw refuse("dimensions", `${cause}; add a dummy member to take up the difference`);
  }
  const loose = model.exact.indexOf(false);
  if (loose >= 0)
    throw refuse(`dimensions[${loose}].fill`, "the 1956 programs use every frequency in full; leave it out");
}

function requireWords(scores: Float64Array, shape: Shape, installation: Installation): void {
  const cell = scores.findIndex((score) => !(Math.abs(score) <= installation.largestWord));
  if (cell < 0) return;
  const field = `problem.scores[${subscriptsOf(shape, cell).join("][")}]`;
  if (!Number.isNaN(scores[cell])) throw wordRefusal(installation, field, `the score, punched as ${scores[cell]},`);
  throw new InputError(
    "invalid_score",
    field,
    "the 1956 programs need a score for every cell; give this one a bad score",
  );
}

function placesOf(scores: Scores): number {
  if (scores.kind !== "terms") return decimalPlaces(scores.values);
  return Math.max(...scores.terms.map(({ values, weight }) => decimalPlaces(values) + decimalPlaces([weight])));
}

/** One score per cell; NaN where it is forbidden. */
function writtenOut(scores: Scores, shape: Shape): Float64Array {
  if (scores.kind === "dense") return Float64Array.from(scores.values);
  const full = new Float64Array(shape.cellCount).fill(NaN);
  if (scores.kind === "cells") {
    for (const [j, cell] of scores.cells.entries()) full[cell] = scores.values[j];
    return full;
  }
  return full.map((_, cell) => {
    const at = subscriptsOf(shape, cell);
    let score = 0;
    for (const { over, values, weight } of scores.terms) {
      score += weight * values[over.reduce((place, d) => place * shape.sizes[d] + at[d], 0)];
    }
    return score;
  });
}
