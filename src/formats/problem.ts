/** A file to a problem in its wire form. */
import { InputError, quote } from "../problem/errors.ts";
import { check, type Problem, problemSchema } from "../problem/schema.ts";
import { account, type Read } from "./account.ts";
import { completeDimensions } from "./dimensions.ts";
import type { FileOptions } from "./options.ts";
import {
  type Axis,
  cellCount,
  checkCells,
  type Dataset,
  denseValues,
  type Extras,
  type InputFile,
  type Reading,
  startReading,
} from "./reading.ts";
import { carriedDimensions, checkMembers, requestFields } from "./request.ts";
import { openSource, type Source } from "./source.ts";
import { readTables } from "./tables.ts";

/** A listed cell takes about this many times the memory of a dense one. */
const LISTED_CELL_COST = 16;

export interface ReadProblem {
  problem: Problem;
  read: Read;
}

/** The problem is ready for `parseProblem`. Its scores are a typed array, with NaN for a forbidden cell, or `cells`. */
export function readProblem(file: InputFile, options: FileOptions = {}, extras: Extras = {}): ReadProblem {
  const reading = startReading(options, extras.limits);
  return fromSource(openSource(file, reading), extras, reading);
}

/** As `readProblem`, but JSON may also be a whole request `{ problem, ...fields }`, as for an analysis. */
export function readRequest(file: InputFile, options: FileOptions, extras: Extras): ReadProblem & { fields: object } {
  const reading = startReading(options, extras.limits);
  const source = openSource(file, reading);
  const { problem, ...fields } = source.kind === "json" ? source.value : {};
  if (typeof problem !== "object" || problem === null) return { ...fromSource(source, extras, reading), fields: {} };
  return { ...fromJson({ ...problem }, extras, reading), fields };
}

function fromSource(source: Source, extras: Extras, reading: Reading): ReadProblem {
  if (source.kind === "json") return fromJson(source.value, extras, reading);
  const fields = requestFields(reading.options);
  const { datasets, capacities } = readTables(source, reading);
  const [{ dataset }] = datasets;
  checkOneCriterion(dataset);
  const dimensions = completeDimensions(dataset.axes, capacities, extras, reading);
  return {
    problem: { ...fields, dimensions, ...scoresOf(dataset, reading) },
    read: account(reading.findings, dataset),
  };
}

/** A problem without its scores: for a file whose scores are read in pieces. */
export function outlineOf(axes: Axis[], extras: Extras, reading: Reading): ReadProblem {
  checkMembers(axes.map(({ size }) => size));
  const problem = { ...requestFields(reading.options), dimensions: completeDimensions(axes, [], extras, reading) };
  return { problem, read: account(reading.findings, { axes, layers: [] }) };
}

export function checkOneCriterion({ layers }: Dataset): void {
  if (layers.length === 1) return;
  const cause = `the columns ${layers.map(({ name }) => quote(name)).join(", ")} could each be the score`;
  const remedy =
    "set the option score to one of them, and the option positions if some name members; or compare them as criteria";
  throw new InputError("ambiguous_file", "file", `${cause}; ${remedy}`);
}

function scoresOf(dataset: Dataset, { limits }: Reading): Pick<Problem, "scores" | "cells"> {
  const { axes, listed, layers } = dataset;
  const [{ values }] = layers;
  if (!listed || cellCount(axes) <= Math.min(limits.maxCells, LISTED_CELL_COST * values.length)) {
    return { scores: denseValues(dataset, layers[0], limits) };
  }
  const cells = Array.from(values, (score, j) => ({ at: listed.map((members) => members[j]), score }));
  return { cells: cells.filter(({ score }) => !Number.isNaN(score)) };
}

function fromJson(value: Record<string, unknown>, extras: Extras, reading: Reading): ReadProblem {
  const problem = check(problemSchema, { ...value, ...requestFields(reading.options, value) });
  const { axes, dimensions } = carriedDimensions(problem.dimensions, problem.scores, extras, reading);
  checkCells(problem.scores ? cellCount(axes) : (problem.cells?.length ?? 0), reading.limits);
  return {
    problem: { ...problem, ...(dimensions && { dimensions }) },
    read: account(reading.findings, { axes, layers: [] }),
  };
}
