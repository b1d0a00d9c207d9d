/** A file to a problem in its wire form. */
import { InputError, quote } from "../problem/errors.ts";
import { check, type Problem, problemSchema } from "../problem/schema.ts";
import { account, type Read } from "./account.ts";
import { completeDimensions } from "./dimensions.ts";
import type { NpyHeader } from "./npy.ts";
import type { FileOptions } from "./options.ts";
import {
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
import { openSource } from "./source.ts";
import { readTables } from "./tables.ts";

/** A listed cell takes about this many times the memory of a dense one. */
const LISTED_CELL_COST = 16;

interface ReadProblem {
  problem: Problem;
  read: Read;
}

/** The problem is ready for `parseProblem`. Its scores are a typed array, with NaN for a forbidden cell, or `cells`. */
export function readProblem(file: InputFile, options: FileOptions = {}, extras: Extras = {}): ReadProblem {
  const reading = startReading(options, extras.limits);
  const source = openSource(file, reading);
  if (source.kind === "json") return fromJson(source.value, extras, reading);
  const fields = requestFields(options);
  const { datasets, capacities } = readTables(source, reading);
  const [{ dataset }] = datasets;
  checkOneCriterion(dataset);
  const dimensions = completeDimensions(dataset.axes, capacities, extras, reading);
  return {
    problem: { ...fields, dimensions, ...scoresOf(dataset, reading) },
    read: account(reading.findings, dataset),
  };
}

/** The problem of an NPY file without its scores: for a job to which they are then streamed. */
export function outlineProblem({ shape }: NpyHeader, options: FileOptions, extras: Extras = {}): ReadProblem {
  checkMembers(shape);
  const reading = startReading(options, extras.limits);
  const axes = shape.map((size) => ({ size }));
  const problem = { ...requestFields(options), dimensions: completeDimensions(axes, [], extras, reading) };
  return { problem, read: account({ ...reading.findings, format: "npy" }, { axes, layers: [] }) };
}

export function checkOneCriterion({ layers }: Dataset): void {
  if (layers.length === 1) return;
  const cause = `the columns ${layers.map(({ name }) => quote(name)).join(", ")} could each be the score`;
  const remedy = "set the option score to one of them, and positions if some name members; or compare them as criteria";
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
