/**
 * The digest by which an Idempotency-Key knows its problem. Ledgers store it, so what is digested must not change with
 * the model or the checkpoint format: a problem that the first release took is digested as that release held it, and
 * any other as it was stated.
 */
import { rosterOf } from "../../analysis/request.ts";
import { readUses } from "../../problem/members.ts";
import { dimensionTotals, type Model } from "../../problem/model.ts";
import type { Parsed } from "../../problem/parse.ts";
import type { Problem } from "../../problem/schema.ts";
import type { Scores } from "../../problem/scores.ts";
import { cellAt, isNumbered, type Shape, shapeOf, subscriptsOf } from "../../problem/shape.ts";
import { isSpan } from "../../problem/terms.ts";
import { equaliseTotals } from "../../problem/units.ts";
import { encodeCheckpoint } from "../../solver/state/checkpoint.ts";
import { hex, sha256 } from "../access.ts";

const FIRST_FORMAT = 1;

export async function fingerprintOf(problem: Problem, parsed: Parsed<Scores | null>): Promise<string> {
  const { model, scores, options } = parsed;
  const { terms } = model;
  const { scores: _, cells: __, terms: ___, start: ____, ...outline } = problem;
  const bytes = encodeCheckpoint(
    hasAdditions(problem, model)
      ? { outline, tuples: model.shape.ranked?.tuples, sizes: model.shape.sizes, scores, terms }
      : { model: firstModel(problem, model), scores: terms ? { kind: "terms", terms } : scores, options },
  );
  new DataView(bytes.buffer, bytes.byteOffset).setUint32(0, FIRST_FORMAT, true);
  return hex(await sha256(bytes));
}

function hasAdditions(problem: Problem, { shape, minimums, unlimited, terms }: Model): boolean {
  const { constraints = [], dimensions = [], objective, options } = problem;
  const isAimed =
    objective === "worst" || dimensions.some(({ even, unassignedScore }) => even || unassignedScore !== undefined);
  if (isAimed || options?.lottery) return true;
  const ruled = constraints.some(({ each, weights }) => each || weights);
  const isGrid = terms ? isNumbered(shape) && !terms.some(isSpan) : shape.ranked === undefined;
  return ruled || !isGrid || minimums !== null || unlimited.includes(true);
}

/** The order of the fields is part of the digest. */
function firstModel(problem: Problem, model: Model): object {
  const { sense, dimensionNames, memberNames, exact, divisible, unitsPerCount, maxPerCell } = model;
  const { sizes, strides, starts, memberCount, cellCount } = model.shape;
  const frequencies = model.rounded ? roundedOneByOne(problem, model) : model.frequencies;
  const totals = dimensionTotals({ shape: model.shape, frequencies });
  const most = Math.min(...totals);
  const sides = model.sides.map((side, s) => {
    const { origin } = side;
    const counted = "cells" in side ? { cells: onGrid(model.shape, side.cells) } : { pattern: side.pattern };
    const constraint = problem.constraints?.[s];
    if (!constraint) return { origin, ...counted, lower: side.lower, upper: side.upper };
    const units = Math.round(Number(constraint.value) * unitsPerCount);
    const lower = constraint.op === "<=" ? 0 : units;
    const upper = constraint.op === ">=" ? Math.max(lower, most) + 1 : Math.max(lower, Math.min(most + 1, units));
    return { origin, lower, upper, ...counted };
  });
  return {
    sense,
    shape: { sizes, strides, starts, memberCount, cellCount },
    dimensionNames,
    memberNames,
    frequencies,
    exact,
    divisible,
    unitsPerCount,
    maxPerCell,
    units: problem.groups === undefined ? (totals[exact.indexOf(true)] ?? null) : model.units,
    sides,
    unavailable: model.unavailable,
    warnings: model.warnings,
  };
}

/** The first release numbered the cells of terms on the grid too. */
function onGrid(shape: Shape, cells: Float64Array): Float64Array {
  const grid = shapeOf(shape.sizes);
  return shape.ranked ? cells.map((cell) => cellAt(grid, subscriptsOf(shape, cell))).sort() : cells;
}

/** The first release did not keep the ratios of the frequencies that it rounded. */
function roundedOneByOne(problem: Problem, model: Model): Float64Array {
  const units = readUses(problem, rosterOf(model)).frequencies.map((count) => Math.round(count * model.unitsPerCount));
  equaliseTotals(model.shape, units, true);
  return units;
}
