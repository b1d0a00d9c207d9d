/** Completes the dimensions that a file gives with capacities from other tables, and with what the options add. */
import { InputError, quote } from "../problem/errors.ts";
import type { Dimension } from "../problem/schema.ts";
import { applyCapacities } from "./capacities.ts";
import { valuesFor } from "./members.ts";
import { decimalNumber, findKeyword, truthOf } from "./options.ts";
import {
  type Axis,
  axisName,
  type Extras,
  type InputFile,
  listOf,
  type Reading,
  startReading,
  warn,
  within,
} from "./reading.ts";
import { onlySheet, requireSheet, tablesAmong } from "./sheets.ts";
import { openSource } from "./source.ts";
import { namesIn, readCapacityList } from "./table/capacity-list.ts";
import { sumOf } from "./table/evidence.ts";
import type { Grid } from "./table/grid.ts";
import type { Sheet } from "./xlsx/workbook.ts";

const MAX_NAME_LENGTH = 200;
const UNNAMED = "the capacity file";

export function completeDimensions(
  axes: Axis[],
  sheets: readonly Sheet[],
  extras: Extras,
  reading: Reading,
): Dimension[] {
  for (const sheet of sheets) addCapacities(axes, `sheet "${sheet.name}"`, () => sheet.grid(), reading);
  for (const file of listOf(extras.capacities)) {
    addCapacities(axes, file.name ?? UNNAMED, (own) => capacityGrid(file, own), reading);
  }
  addUniform(axes, "frequency", "frequencies", reading);
  addUniform(axes, "minimum", "minimums", reading);
  valuesFor(axes, "fill", reading.options.fill).forEach((fill, d) => {
    // A least size alone sets no upper limit.
    axes[d].fill = toFill(fill) ?? axes[d].fill ?? (axes[d].minimums && !axes[d].frequencies ? "any" : undefined);
  });
  addRules(axes, reading);
  for (const axis of axes) boundUnlimited(axis, axes);
  for (const axis of axes) if (isFull(axis, axes)) axis.minimums = undefined;
  return axes.map(({ name, size, members, points, frequencies, minimums, fill, unassignedScore, even }) => ({
    ...(name !== undefined && { name: name.slice(0, MAX_NAME_LENGTH) }),
    ...(members ? { members } : { size }),
    ...(points && { points }),
    ...(frequencies && { frequencies }),
    ...(minimums && { minimums }),
    ...(fill && { fill }),
    ...(unassignedScore !== undefined && { unassignedScore }),
    ...(even !== undefined && { even }),
  }));
}

/** A member with no limit, among others with one, gets a place for everyone. */
function boundUnlimited(axis: Axis, axes: readonly Axis[]): void {
  const { frequencies, minimums } = axis;
  if (!frequencies?.includes(Infinity)) return;
  const rivals = axes.filter((other) => other !== axis && other.fill !== "any");
  const everyone = Math.min(...rivals.map((other) => sumOf(other.frequencies ?? [other.size])));
  if (everyone === Infinity) {
    throw new InputError(
      "conflict",
      "capacities",
      "every list has an entry with no limit; give those of one list a number",
    );
  }
  axis.frequencies = frequencies.map((most, i) => (most < Infinity ? most : Math.max(everyone, minimums?.[i] ?? 0)));
  axis.fill ??= "atMost";
}

/**
 * Whether more people compete for a dimension than it has places. Every place is then to be taken, which meets its least
 * sizes too; to state them would leave no dimension exact, and the cheapest assembly would place only that many.
 */
function isFull(axis: Axis, axes: readonly Axis[]): boolean {
  const { minimums, frequencies, fill } = axis;
  // Where staying out has a score, a place is taken only if that pays.
  if (axis.even || axes.some(({ unassignedScore }) => unassignedScore !== undefined)) return false;
  if (!minimums || !frequencies || minimums.some((least, i) => least > frequencies[i])) return false;
  const competes = (other: Axis): boolean =>
    other === axis || (!other.minimums && !other.fill && sumOf(other.frequencies ?? [other.size]) > sumOf(frequencies));
  return fill === "exact" || (fill === undefined && axes.every(competes));
}

/** The options that describe the layout of the scores say nothing about a second table, so they are not passed on. */
function readingOfCapacities({ options, limits }: Reading): Reading {
  const { encoding, decimal, capacitySheet, capacityColumns } = options;
  return startReading({ encoding, decimal, capacitySheet, capacityColumns }, limits);
}

/** Lets the readers of the scores see which names the files of capacities list. */
export function withListedNames(reading: Reading, extras: Extras): Reading {
  const files = listOf(extras.capacities);
  const gridOf = (file: InputFile): Grid =>
    within(file.name ?? UNNAMED, () => capacityGrid(file, readingOfCapacities(reading)));
  let names: Map<string, string> | undefined;
  return files.length === 0 ? reading : { ...reading, listedNames: () => (names ??= namesIn(files.map(gridOf))) };
}

function addCapacities(axes: Axis[], source: string, open: (own: Reading) => Grid, reading: Reading): void {
  const own = readingOfCapacities(reading);
  const given = within(source, () => applyCapacities(axes, readCapacityList(open(own), own), reading));
  const names = given.map((d) => quote(axisName(axes, d))).join(" and ");
  const what = given.some((d) => axes[d].minimums) ? "least and greatest sizes" : "frequencies";
  reading.findings.notes.push(`The ${what} of ${names} come from ${source}.`);
  for (const note of own.findings.notes) reading.findings.notes.push(`In ${source}: ${note}`);
  for (const warning of own.findings.warnings ?? []) warn(reading, `In ${source}: ${warning}`);
}

function capacityGrid(file: InputFile, reading: Reading): Grid {
  const source = openSource(file, reading, "csv");
  if (source.kind === "grid") return source.grid;
  if (source.kind !== "workbook") throw new InputError("invalid_file", "file", "give capacities as CSV or XLSX");
  const { capacitySheet } = reading.options;
  if (capacitySheet) return requireSheet(source.sheets, capacitySheet, "capacitySheet").grid();
  return onlySheet(tablesAmong(source.sheets), "capacitySheet").grid();
}

function addUniform(
  axes: Axis[],
  option: "frequency" | "minimum",
  field: "frequencies" | "minimums",
  { options, findings }: Reading,
): void {
  valuesFor(axes, option, options[option]).forEach((value, d) => {
    if (value === undefined) return;
    const name = quote(axisName(axes, d));
    const count = decimalNumber(value) ?? NaN;
    if (!(count >= 0 && count < Infinity)) {
      throw new InputError("invalid_field", option, `expected a number from 0 up, found ${quote(value)}`);
    }
    if (axes[d][field])
      throw new InputError("conflict", option, `${name} has ${field} from a file; name only other dimensions`);
    axes[d][field] = Array(axes[d].size).fill(count);
    findings.notes.push(`Every member of ${name} has the ${option} ${count}.`);
  });
}

function addRules(axes: Axis[], { options }: Reading): void {
  valuesFor(axes, "unassignedScore", options.unassignedScore).forEach((value, d) => {
    if (value === undefined) return;
    axes[d].unassignedScore = decimalNumber(value);
    if (Number.isFinite(axes[d].unassignedScore)) return;
    throw new InputError("invalid_field", "unassignedScore", `expected a number, found ${quote(value)}`);
  });
  // A name alone means true.
  const even = options.even?.replace(/[^,]+/g, (entry) =>
    /[:=]/.test(entry) || truthOf(entry) !== undefined ? entry : `${entry}:true`,
  );
  valuesFor(axes, "even", even).forEach((value, d) => {
    if (value === undefined) return;
    axes[d].even = truthOf(value);
    if (axes[d].even === undefined)
      throw new InputError("invalid_field", "even", `expected true or false, found ${quote(value)}`);
  });
}

function toFill(value: string | undefined): Axis["fill"] {
  const fill = value === undefined ? undefined : findKeyword(["exact", "atMost", "any"] as const, value);
  if (fill || value === undefined) return fill;
  throw new InputError("invalid_field", "fill", `expected exact, atMost or any, found ${quote(value)}`);
}
