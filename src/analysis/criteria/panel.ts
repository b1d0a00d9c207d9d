/** The criteria of a request, read onto one model, and the arithmetic of combining them. */
import { InputError, quote } from "../../problem/errors.ts";
import type { Model } from "../../problem/model.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import { type Parsed, parseOutline } from "../../problem/parse.ts";
import { nesting, settleSizes } from "../../problem/roster.ts";
import type { Options, Sense } from "../../problem/schema.ts";
import { readTable, worstScore } from "../../problem/scores.ts";
import { cellAt } from "../../problem/shape.ts";
import type { Host } from "../../solver/index.ts";
import { eachCell, tidy } from "../cells.ts";
import { limitsWithin, requirePlainTotal, under } from "../request.ts";
import { type CriteriaRequest, MAX_CRITERIA_CELLS, MAX_CRITERIA_MEMBERS } from "./schema.ts";

/** Squares and weighted sums of scores must not overflow. */
const MAX_CRITERION_SCORE = 1e100;

export interface Criterion {
  readonly name: string;
  readonly sense: Sense;
  /** 1 when it runs with the request's sense, -1 when against. */
  readonly heading: number;
  /** By cell. NaN wherever any criterion forbids the cell. */
  readonly values: Float64Array;
  readonly places: number;
  readonly standardDeviation: number;
  /** What its scores are divided by before they are combined. */
  readonly unit: number;
}

export interface Panel {
  readonly model: Model;
  readonly options: Options;
  readonly criteria: readonly Criterion[];
  /** By cell: in proportion to the product of its members' frequencies, adding up to 1; 0 where forbidden. */
  readonly masses: Float64Array;
  readonly warnings: string[];
}

export function readPanel(request: CriteriaRequest, host: Host): Panel {
  const { criteria: listed, preferred, joint, standardise, curvePoints, ...outline } = request;
  if (outline.options?.relax || (outline.options?.solutions ?? 1) > 1) {
    const field = outline.options?.relax ? "options.relax" : "options.solutions";
    throw new InputError("conflict", field, "a comparison takes one whole solution of each criterion; leave it out");
  }
  const names = listed.map(({ name }, c) => name ?? String(c));
  const twice = names.findIndex((name, c) => names.indexOf(name) < c);
  if (twice >= 0) throw new InputError("duplicate", `criteria[${twice}].name`, `${quote(names[twice])} is used twice`);

  requirePlainTotal(outline, "a comparison of criteria");
  const sizes = outline.dimensions
    ? settleNamedSizes(request)
    : under("criteria[0]", () => nesting(listed[0].scores, "scores"));
  if (sizes.length < 2) throw new InputError("invalid_field", "dimensions", "required, unless scores are nested");
  const dimensions = sizes.map((size, d) => ({ ...outline.dimensions?.[d], size }));
  const most = Math.floor(Math.min(MAX_CRITERIA_CELLS, host.limits?.maxCells ?? Infinity) / listed.length);
  const limits = limitsWithin(host, {
    maxCells: most,
    maxMembers: Math.floor(MAX_CRITERIA_MEMBERS / listed.length),
    remedy: "compare fewer criteria at a time, or merge similar members",
  });
  const { model, options } = parseOutline({ ...outline, dimensions }, limits);

  const tables = listed.map(({ scores, sense = model.sense }, c) => {
    const field = `criteria[${c}].scores`;
    const values = Float64Array.from(readTable(scores, sizes, field, worstScore(sense)));
    if (!values.some((value) => Math.abs(value) > MAX_CRITERION_SCORE)) return values;
    throw new InputError(
      "invalid_score",
      field,
      `a score is beyond ±${MAX_CRITERION_SCORE}; use null to forbid a cell`,
    );
  });
  const disputed = shareForbiddenCells(tables);
  const masses = massesOf(model, tables[0]);
  const criteria = tables.map((values, c): Criterion => {
    const { sense = model.sense } = listed[c];
    const standardDeviation = Math.sqrt(covariance(masses, values, values));
    const unit = (standardise && standardDeviation) || 1;
    const heading = sense === model.sense ? 1 : -1;
    return { name: names[c], sense, heading, values, places: decimalPlaces(values), standardDeviation, unit };
  });
  const warnings = [...model.warnings];
  if (disputed > 0)
    warnings.push(`Some criteria forbid ${disputed} cells that others allow; they are forbidden in all.`);
  return { model, options: { seed: options.seed, gap: options.gap }, criteria, masses, warnings };
}

/** A fault in the scores belongs to the first criterion, and any other to the dimensions. */
function settleNamedSizes({ dimensions, criteria }: CriteriaRequest): number[] {
  const settle = (): number[] => settleSizes(dimensions, criteria[0].scores);
  try {
    return settle();
  } catch (error) {
    if (error instanceof InputError && error.field.startsWith("scores")) return under("criteria[0]", settle);
    throw error;
  }
}

/** Returns the number of cells on which the tables differed. */
function shareForbiddenCells(tables: Float64Array[]): number {
  let disputed = 0;
  for (let cell = 0; cell < tables[0].length; cell++) {
    let forbidding = 0;
    for (const values of tables) if (Number.isNaN(values[cell])) forbidding++;
    if (forbidding === 0 || forbidding === tables.length) continue;
    for (const values of tables) values[cell] = NaN;
    disputed++;
  }
  return disputed;
}

function massesOf(model: Model, values: Float64Array): Float64Array {
  const masses = new Float64Array(values.length);
  let sum = 0;
  eachCell({ model, scores: { kind: "dense", values } }, (cell, _, members) => {
    masses[cell] = 1;
    for (const member of members) masses[cell] *= model.frequencies[member];
    sum += masses[cell];
  });
  for (let cell = 0; cell < masses.length && sum > 0; cell++) masses[cell] /= sum;
  return masses;
}

/** Measured from one of the values, so that a constant matrix has no variance at all. */
export function covariance(masses: Float64Array, a: Float64Array, b: Float64Array): number {
  const first = masses.findIndex((mass) => mass > 0);
  let [meanA, meanB, product] = [0, 0, 0];
  for (let cell = 0; cell < masses.length; cell++) {
    if (masses[cell] === 0) continue;
    meanA += masses[cell] * (a[cell] - a[first]);
    meanB += masses[cell] * (b[cell] - b[first]);
  }
  for (let cell = 0; cell < masses.length; cell++) {
    if (masses[cell] > 0) product += masses[cell] * (a[cell] - a[first] - meanA) * (b[cell] - b[first] - meanB);
  }
  return product;
}

export function problemOf({ model, options }: Panel, values: Float64Array, sense: Sense = model.sense): Parsed {
  return { model: { ...model, sense, warnings: [] }, scores: { kind: "dense", values }, options };
}

/** The problem whose scores are the weighted sum of the criteria, each turned to the request's sense. */
export function blend(panel: Panel, weights: readonly number[]): Parsed {
  const { criteria } = panel;
  const places = Math.max(...criteria.map(({ places }, c) => (weights[c] ? places + decimalPlaces([weights[c]]) : 0)));
  const sum = new Float64Array(panel.masses.length);
  criteria.forEach(({ values, heading }, c) => {
    for (let cell = 0; cell < sum.length; cell++) sum[cell] += heading * weights[c] * values[cell];
  });
  for (let cell = 0; cell < sum.length && places < Infinity; cell++) sum[cell] = tidy(sum[cell], places);
  return problemOf(panel, sum);
}

/** The totals of groups under each criterion. A group may have a further subscript, which is ignored. */
export function totalsOf({ model, criteria }: Panel, groups: readonly { at: number[]; count: number }[]): number[] {
  const cells = groups.map(({ at }) => cellAt(model.shape, at.slice(0, model.shape.sizes.length)));
  const countPlaces = decimalPlaces(groups.map(({ count }) => count));
  return criteria.map(({ values, places }) =>
    tidy(
      groups.reduce((sum, { count }, g) => sum + count * values[cells[g]], 0),
      places + countPlaces,
    ),
  );
}
