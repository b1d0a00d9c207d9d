/** A file to a problem in its wire form. */
import { countListed } from "../problem/cells.ts";
import { InputError, quote } from "../problem/errors.ts";
import { check, type Problem, problemSchema } from "../problem/schema.ts";
import { account, type Read } from "./account.ts";
import { completeDimensions, withListedNames } from "./dimensions.ts";
import type { FileOptions } from "./options.ts";
import { checkPlaces } from "./places.ts";
import {
  type Axis,
  cellCount,
  checkCells,
  type Dataset,
  denseValues,
  type Extras,
  type InputFile,
  listOf,
  type Reading,
  startReading,
  within,
} from "./reading.ts";
import { carriedDimensions, checkMembers, requestFields } from "./request.ts";
import { openSource, type Source } from "./source.ts";
import { readStatement } from "./tables.ts";

/** A listed cell takes about this many times the memory of a dense one. */
const LISTED_CELL_COST = 16;

/** So many listed cells go in columns, which take no object for each. */
const COLUMNS_FROM = 10_000;

export interface ReadProblem {
  problem: Problem;
  read: Read;
}

/**
 * The problem is ready for `parseProblem`. Its scores are a typed array, with NaN for a forbidden cell, or `cells`, or
 * `terms`. Several files are lists of places or measurements.
 */
export function readProblem(
  files: InputFile | readonly InputFile[],
  options: FileOptions = {},
  extras: Extras = {},
): ReadProblem {
  const reading = withListedNames(startReading(options, extras.limits), extras);
  return fromSources(openAll(files, reading), extras, reading);
}

/** As `readProblem`, but JSON may also be a whole request `{ problem, ...fields }`, as for an analysis. */
export function readRequest(
  files: InputFile | readonly InputFile[],
  options: FileOptions,
  extras: Extras,
): ReadProblem & { fields: object } {
  const reading = withListedNames(startReading(options, extras.limits), extras);
  const sources = openAll(files, reading);
  const [{ source }] = sources;
  const { problem, ...fields } = source.kind === "json" && sources.length === 1 ? source.value : {};
  if (typeof problem !== "object" || problem === null) return { ...fromSources(sources, extras, reading), fields: {} };
  return { ...fromJson({ ...problem }, extras, reading), fields };
}

type Opened = { name: string; source: Source }[];

function openAll(files: InputFile | readonly InputFile[], reading: Reading): Opened {
  const list = listOf(files);
  if (list.length === 0) throw new InputError("invalid_field", "file", "give at least one");
  return list.map((file, f) => {
    const name = file.name ?? `file ${f + 1}`;
    return {
      name,
      source: list.length > 1 ? within(name, () => openSource(file, reading, "csv")) : openSource(file, reading),
    };
  });
}

export function fromSources(sources: Opened, extras: Extras, reading: Reading): ReadProblem {
  const [{ source }] = sources;
  if (source.kind === "json" && sources.length === 1) return fromJson(source.value, extras, reading);
  const { datasets, capacities } = readStatement(sources, reading);
  const [{ dataset }] = datasets;
  const { stated = {} } = dataset;
  const fields = requestFields(reading.options, stated);
  checkOneCriterion(dataset);
  checkOtherwise(reading, dataset);
  const dimensions = completeDimensions(dataset.axes, capacities, extras, reading);
  checkPlaces(dataset.axes, reading);
  return {
    problem: { ...stated, ...fields, dimensions, ...(!stated.terms && scoresOf(dataset, reading)) },
    read: account(reading.findings, dataset),
  };
}

/** A problem without its scores: for a file whose scores are read in pieces. */
export function outlineOf(axes: Axis[], extras: Extras, reading: Reading): ReadProblem {
  checkMembers(
    axes.map(({ size }) => size),
    reading,
  );
  checkOtherwise(reading);
  const problem = { ...requestFields(reading.options), dimensions: completeDimensions(axes, [], extras, reading) };
  checkPlaces(axes, reading);
  return { problem, read: account(reading.findings, { axes, layers: [] }) };
}

export function checkOneCriterion({ layers }: Dataset): void {
  if (layers.length <= 1) return;
  const cause = `the columns ${layers.map(({ name }) => quote(name)).join(", ")} could each be the score`;
  const remedy =
    "set the option score to one of them, and the option positions if some name members; or compare them as criteria; or set the option layout to matrix if each column is a member";
  throw new InputError("ambiguous_file", "file", `${cause}; ${remedy}`);
}

function scoresOf(
  dataset: Dataset,
  { limits, options: { otherwise } }: Reading,
): Pick<Problem, "scores" | "cells" | "otherwise"> {
  const { axes, listed, layers } = dataset;
  const [{ values }] = layers;
  if (!listed || cellCount(axes) <= Math.min(limits.maxCells, LISTED_CELL_COST * values.length)) {
    return { scores: denseValues(dataset, layers[0], limits, otherwise) };
  }
  const rest = otherwise === undefined ? {} : { otherwise };
  if (values.length >= COLUMNS_FROM) return { cells: { at: listed, scores: values }, ...rest };
  const cells = Array.from(values, (score, j) => ({
    at: listed.map((members) => members[j]),
    score: Number.isNaN(score) ? null : score,
  }));
  return { cells: cells.filter(({ score }) => score !== null || otherwise !== undefined), ...rest };
}

/** Only a table or a list has blanks, and only a list leaves cells out. */
function checkOtherwise({ options, findings }: Reading, { listed }: Pick<Dataset, "listed"> = {}): void {
  const { layout } = findings;
  if (options.otherwise === undefined) return;
  if (layout === "model" || (!listed && (layout === undefined || layout === "points"))) {
    throw new InputError("conflict", "otherwise", "this kind of file has no blanks to score; leave the option out");
  }
  findings.otherwise = options.otherwise;
  findings.notes.push(`What is blank or not listed scores ${options.otherwise}.`);
}

function fromJson(value: Record<string, unknown>, extras: Extras, reading: Reading): ReadProblem {
  const { otherwise } = reading.options;
  const problem = check(problemSchema, {
    ...value,
    ...requestFields(reading.options, value),
    ...(otherwise !== undefined && { otherwise }),
  });
  const { axes, dimensions } = carriedDimensions(problem.dimensions, problem.scores, extras, reading);
  checkCells(problem.scores ? cellCount(axes) : countListed(problem.cells ?? []), reading.limits);
  return {
    problem: { ...problem, ...(dimensions && { dimensions }) },
    read: account(reading.findings, { axes, layers: [] }),
  };
}
