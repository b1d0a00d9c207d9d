/** Files to a comparison of criteria. Each score column, each sheet and each file is one criterion. */
import { z } from "zod";
import { InputError, quote } from "../problem/errors.ts";
import { check, type Problem, problemSchema, type ScoreList, type Sense, scoresSchema } from "../problem/schema.ts";
import { account, type Findings, type Read } from "./account.ts";
import { completeDimensions, withListedNames } from "./dimensions.ts";
import { memberFinder, requireDimension, valuesFor } from "./members.ts";
import { type CriteriaFileOptions, decimalNumber, findKeyword } from "./options.ts";
import {
  type Axis,
  axisName,
  cellCount,
  checkCells,
  type Dataset,
  denseValues,
  type Extras,
  type InputFile,
  type Layer,
  listOf,
  type Reading,
  startReading,
  within,
} from "./reading.ts";
import { carriedDimensions, requestFields } from "./request.ts";
import { openSource } from "./source.ts";
import { readTables, type Tables } from "./tables.ts";

export interface CriteriaRequest extends Omit<Problem, "scores" | "cells" | "terms"> {
  criteria: { name?: string; scores: ScoreList; weight?: number; sense?: Sense }[];
  preferred?: string | number;
  joint?: boolean;
}

interface ReadCriteria {
  request: CriteriaRequest;
  read: Read;
}

/** A table, under the name of its sheet or file. */
interface Part {
  readonly name: string;
  readonly dataset: Dataset;
}

export function readCriteria(
  files: InputFile | readonly InputFile[],
  given: CriteriaFileOptions = {},
  extras: Extras = {},
): ReadCriteria {
  const options = { ...given, sense: given.sense ?? leadingSense(given.senses) };
  const list = listOf(files);
  const reading = withListedNames(startReading(options, extras.limits), extras);
  const parts: Part[] = [];
  const capacities: Tables["capacities"] = [];
  for (const [f, file] of list.entries()) {
    const name = file.name ?? `file ${f + 1}`;
    const own = f === 0 ? reading : { ...reading, findings: startReading(options).findings };
    const named = <T>(read: () => T): T => (list.length > 1 ? within(name, read) : read());
    const source = named(() => openSource(file, own));
    if (source.kind === "json") {
      if (list.length === 1) return fromJson(source.value, options, extras, reading);
      throw new InputError("invalid_file", name, "JSON holds all its criteria; send it as the only file");
    }
    const tables = named(() => readTables(source, own, "several"));
    const stem = name.replace(/^.*[\\/]|(\.\w+)?(\.gz)?$/gi, "");
    for (const { sheet = stem, dataset } of tables.datasets) {
      parts.push({ name: tables.datasets.length > 1 ? sheet : stem, dataset });
    }
    if (capacities.length === 0) capacities.push(...tables.capacities);
    if (f > 0) noteFile(reading.findings, name, account(own.findings, tables.datasets[0].dataset));
    checkCells(
      parts.reduce((sum, { dataset }) => sum + cellCount(dataset.axes) * dataset.layers.length, 0),
      reading.limits,
    );
  }
  const dataset = combine(parts, reading);
  const request = {
    ...requestFields(options),
    dimensions: completeDimensions(dataset.axes, capacities, extras, reading),
    criteria: dataset.layers.map(({ name, values }) => ({ name, scores: values })),
  };
  return { request: withChoices(request, options), read: account(reading.findings, dataset) };
}

function noteFile({ notes }: Findings, name: string, { summary }: Read): void {
  notes.push(`In ${name}: ${summary}`);
}

/** Lays every table out as the first is, matching members by name. */
function combine(parts: Part[], { limits, options }: Reading): Dataset {
  const count = parts.reduce((sum, { dataset }) => sum + dataset.layers.length, 0);
  if (count < 2) {
    const remedy = "give a long table with several score columns, or a sheet or a file for each criterion";
    throw new InputError("invalid_file", "file", `a comparison needs two criteria or more, not ${count}; ${remedy}`);
  }
  // The tables become dense, so capacities can add no members.
  const axes = parts[0].dataset.axes.map((axis) => ({ ...axis, open: false }));
  const layers = parts.flatMap(({ name, dataset }): Layer[] => {
    const listed = within(name, () => align(axes, dataset));
    const nameOf = (layer: Layer): string => (dataset.layers.length > 1 ? (layer.name ?? name) : name);
    return dataset.layers.map((layer) => ({
      name: nameOf(layer),
      values: denseValues({ axes, layers: [], listed }, layer, limits, options.otherwise),
    }));
  });
  const isRepeated = (name: string | undefined): boolean => layers.filter((layer) => layer.name === name).length > 1;
  const distinct = layers.map((layer, c) =>
    isRepeated(layer.name) ? { ...layer, name: `${layer.name} ${c + 1}` } : layer,
  );
  return { axes, layers: distinct };
}

/** The cells of `dataset` in terms of `axes`, or undefined when it is dense and in their order already. */
function align(axes: Axis[], dataset: Dataset): Dataset["listed"] {
  const sizesOf = (list: Axis[]): string => list.map(({ size }) => size).join(" x ");
  if (sizesOf(axes) !== sizesOf(dataset.axes)) {
    const cause = `it is ${sizesOf(dataset.axes)}, but the first criterion is ${sizesOf(axes)}; give all the same members`;
    throw new InputError("shape_mismatch", "file", cause);
  }
  const orders = axes.map((axis, d) => adopt(axis, dataset.axes[d], axisName(axes, d)));
  if (dataset.listed) return dataset.listed.map((members, d) => members.map((i) => orders[d][i]));
  if (orders.every((order) => order.every((to, from) => to === from))) return undefined;
  return orders.map((order, d) => {
    const stride = cellCount(axes.slice(d + 1));
    return Int32Array.from({ length: cellCount(axes) }, (_, cell) => order[Math.floor(cell / stride) % order.length]);
  });
}

/** Where each member of `other` stands in `axis`, which takes over any names and frequencies that it lacks. */
function adopt(axis: Axis, other: Axis, dimension: string): number[] {
  axis.members ??= other.members;
  const find = memberFinder(axis.members ?? []);
  const taken = new Set<number>();
  const order = Array.from({ length: axis.size }, (_, i) => {
    const to = other.members ? find(other.members[i]) : i;
    if (to !== undefined && !taken.has(to) && taken.add(to)) return to;
    const cause = `the first criterion has no ${quote(other.members?.[i])} in ${quote(dimension)}`;
    throw new InputError("unknown_member", "file", `${cause}; give all the same members`);
  });
  if (!other.frequencies) return order;
  const frequencies: number[] = Array(axis.size);
  for (const [i, to] of order.entries()) frequencies[to] = other.frequencies[i];
  if (axis.frequencies?.some((frequency, i) => frequency !== frequencies[i])) {
    throw new InputError("conflict", "file", `its frequencies for ${quote(dimension)} differ from those given before`);
  }
  axis.frequencies = frequencies;
  return order;
}

function toSense(value: string): Sense {
  const sense = findKeyword(["min", "max"] as const, value);
  if (sense) return sense;
  throw new InputError("invalid_field", "senses", `expected min or max, found ${quote(value)}`);
}

/** With a sense for each criterion in turn, the request needs none of its own, and takes the first. */
function leadingSense(senses: string | undefined): Sense | undefined {
  const each = senses?.split(",") ?? [""];
  return each.every((sense) => /^\s*\w+\s*$/.test(sense)) ? toSense(each[0]) : undefined;
}

function withChoices(
  request: CriteriaRequest,
  { weights, senses, preferred, joint }: CriteriaFileOptions,
): CriteriaRequest {
  const named = request.criteria.map(({ name }, c) => ({ name: name ?? String(c) }));
  const weighted = valuesFor(named, "weights", weights).map((value, c) => {
    if (value === undefined) return request.criteria[c];
    const weight = decimalNumber(value);
    if (weight !== undefined) return { ...request.criteria[c], weight };
    throw new InputError("invalid_field", "weights", `expected a number, found ${quote(value)}`);
  });
  const criteria = valuesFor(named, "senses", senses).map((value, c) => ({
    ...weighted[c],
    ...(value && { sense: toSense(value) }),
  }));
  const chosen = preferred === undefined ? undefined : requireDimension(named, preferred, "preferred");
  return {
    ...request,
    criteria,
    ...(chosen !== undefined && { preferred: criteria[chosen].name ?? chosen }),
    ...(joint !== undefined && { joint }),
  };
}

/** Only what the account needs is checked here. The comparison validates the rest. */
const carriedSchema = z.looseObject({
  sense: problemSchema.shape.sense,
  dimensions: problemSchema.shape.dimensions,
  criteria: z.array(z.looseObject({ name: z.string().optional(), scores: scoresSchema })).min(1),
});

function fromJson(
  value: Record<string, unknown>,
  options: CriteriaFileOptions,
  extras: Extras,
  reading: Reading,
): ReadCriteria {
  const request = check(carriedSchema, { ...value, ...requestFields(options, value) }, "request");
  const { axes, dimensions } = carriedDimensions(request.dimensions, request.criteria[0].scores, extras, reading);
  checkCells(cellCount(axes) * request.criteria.length, reading.limits);
  return {
    request: withChoices({ ...request, ...(dimensions && { dimensions }) }, options),
    read: account(reading.findings, { axes, layers: [] }),
  };
}
