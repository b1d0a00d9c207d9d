/** Completes the dimensions that a file gives with capacities from other tables, and with what the options add. */
import { InputError, quote } from "../problem/errors.ts";
import type { Dimension } from "../problem/schema.ts";
import { applyCapacities } from "./capacities.ts";
import { valuesFor } from "./members.ts";
import { decimalNumber, findKeyword } from "./options.ts";
import {
  type Axis,
  axisName,
  type Extras,
  type InputFile,
  listOf,
  type Reading,
  startReading,
  within,
} from "./reading.ts";
import { onlySheet, requireSheet, tablesAmong } from "./sheets.ts";
import { openSource } from "./source.ts";
import { readCapacityList } from "./table/capacity-list.ts";
import type { Grid } from "./table/grid.ts";
import type { Sheet } from "./xlsx/workbook.ts";

const MAX_NAME_LENGTH = 200;

export function completeDimensions(
  axes: Axis[],
  sheets: readonly Sheet[],
  extras: Extras,
  reading: Reading,
): Dimension[] {
  for (const sheet of sheets) addCapacities(axes, `sheet "${sheet.name}"`, () => sheet.grid(), reading);
  for (const file of listOf(extras.capacities)) {
    addCapacities(axes, file.name ?? "the capacity file", (own) => capacityGrid(file, own), reading);
  }
  addUniformFrequencies(axes, reading);
  const fills = valuesFor(axes, "fill", reading.options.fill).map(toFill);
  return axes.map(({ name, size, members, frequencies }, d) => ({
    ...(name !== undefined && { name: name.slice(0, MAX_NAME_LENGTH) }),
    ...(members ? { members } : { size }),
    ...(frequencies && { frequencies }),
    ...(fills[d] && { fill: fills[d] }),
  }));
}

/** The options that describe the layout of the scores say nothing about a second table, so they are not passed on. */
function addCapacities(axes: Axis[], source: string, open: (own: Reading) => Grid, reading: Reading): void {
  const { encoding, decimal, capacitySheet, capacityOf } = reading.options;
  const own = startReading({ encoding, decimal, capacitySheet }, reading.limits);
  const given = within(source, () => applyCapacities(axes, readCapacityList(open(own), own), capacityOf));
  const names = given.map((d) => quote(axisName(axes, d))).join(" and ");
  reading.findings.notes.push(`The frequencies of ${names} come from ${source}.`);
  for (const note of own.findings.notes) reading.findings.notes.push(`In ${source}: ${note}`);
}

function capacityGrid(file: InputFile, reading: Reading): Grid {
  const source = openSource(file, reading, "csv");
  if (source.kind === "grid") return source.grid;
  if (source.kind !== "workbook") throw new InputError("invalid_file", "file", "give capacities as CSV or XLSX");
  const { capacitySheet } = reading.options;
  if (capacitySheet) return requireSheet(source.sheets, capacitySheet, "capacitySheet").grid();
  return onlySheet(tablesAmong(source.sheets), "capacitySheet").grid();
}

function addUniformFrequencies(axes: Axis[], { options, findings }: Reading): void {
  valuesFor(axes, "frequency", options.frequency).forEach((value, d) => {
    if (value === undefined) return;
    const name = quote(axisName(axes, d));
    const frequency = decimalNumber(value) ?? NaN;
    if (!(frequency >= 0 && frequency < Infinity)) {
      throw new InputError("invalid_field", "frequency", `expected a number from 0 up, found ${quote(value)}`);
    }
    if (axes[d].frequencies) {
      throw new InputError("conflict", "frequency", `${name} has frequencies from a file; name only other dimensions`);
    }
    axes[d].frequencies = Array(axes[d].size).fill(frequency);
    findings.notes.push(`Every member of ${name} has the frequency ${frequency}.`);
  });
}

function toFill(value: string | undefined): Dimension["fill"] {
  const fill = value === undefined ? undefined : findKeyword(["exact", "atMost"] as const, value);
  if (fill || value === undefined) return fill;
  throw new InputError("invalid_field", "fill", `expected exact or atMost, found ${quote(value)}`);
}
