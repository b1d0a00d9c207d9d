/** The tables of scores in a file that is not JSON, and the sheets of capacities that come with them. */
import { InputError } from "../problem/errors.ts";
import { findModel } from "./model/index.ts";
import { asksForPoints, hasCoordinates, type NamedGrid, readPoints } from "./points/lists.ts";
import { type Dataset, type Reading, within } from "./reading.ts";
import { onlySheet, requireSheet, sortSheets, tablesAmong } from "./sheets.ts";
import type { Source } from "./source.ts";
import { namesIn } from "./table/capacity-list.ts";
import type { Grid } from "./table/grid.ts";
import { crop, requireArea } from "./table/range.ts";
import { readGrid } from "./table/table.ts";
import type { Sheet } from "./xlsx/workbook.ts";

type Tabular = Exclude<Source, { kind: "json" }>;

export interface Tables {
  /** One, unless `several` lets each sheet of a workbook give its own. */
  readonly datasets: { readonly sheet?: string; readonly dataset: Dataset }[];
  readonly capacities: Sheet[];
}

const alone = (dataset: Dataset): Tables => ({ datasets: [{ dataset }], capacities: [] });

const inRange = (grid: Grid, range: string | undefined): Grid =>
  range === undefined ? grid : crop(grid, requireArea(range));

/** Puts cells for a defined name, and takes the sheet from the range if it names one. */
function withSheetOfRange(sheets: readonly Sheet[], reading: Reading): Reading {
  const { range: given, sheet } = reading.options;
  if (given === undefined) return reading;
  const scopes = sheet === undefined ? sheets : [requireSheet(sheets, sheet, "sheet")];
  const range = scopes.map(({ definition }) => definition(given)).find(Boolean) ?? given;
  return { ...reading, options: { ...reading.options, range, sheet: requireArea(range).sheet ?? sheet } };
}

export function readTables(source: Tabular, given: Reading, several?: "several"): Tables {
  if (source.kind === "dataset") return alone(source.dataset);
  if (source.kind === "grid") return alone(readGrid(inRange(source.grid, given.options.range), given));
  const reading = withSheetOfRange(source.sheets, given);
  const { scores, capacities } = sortSheets(source.sheets, reading);
  const sheets = several ? scores : [onlySheet(scores, "sheet")];
  if (sheets.length === 1) reading.findings.sheet = sheets[0].name;
  const listed =
    capacities.length > 0
      ? new Map([...namesIn(capacities.map(({ grid }) => grid())), ...(reading.listedNames?.() ?? [])])
      : undefined;
  const own = listed ? { ...reading, listedNames: () => listed } : reading;
  return {
    datasets: sheets.map((sheet) => ({
      sheet: sheet.name,
      dataset: readGrid(inRange(sheet.grid(), own.options.range), own),
    })),
    capacities,
  };
}

/** As `readTables`, for what only a single problem can be: lists of points, or the model in a workbook. */
export function readStatement(sources: readonly { name: string; source: Source }[], reading: Reading): Tables {
  const [{ source }] = sources;
  if (sources.length > 1 || asksForPoints(reading) || source.kind === "json") {
    const lists = sources.flatMap((own) =>
      sources.length > 1 ? within(own.name, () => listsIn(own, reading)) : listsIn(own, reading),
    );
    return alone(readPoints(lists, reading));
  }
  if (source.kind !== "workbook") return readTables(source, reading);
  const model = findModel(source.sheets, reading);
  if (model) return alone(model);
  const { sheet, range, layout } = reading.options;
  const tables = sheet || range || layout ? [] : tablesAmong(source.sheets);
  const areLists = tables.length > 1 && tables.every(({ grid }) => hasCoordinates(grid()));
  return areLists ? alone(readPoints(listsIn(sources[0], reading), reading)) : readTables(source, reading);
}

export function listsIn({ name, source }: { name: string; source: Source }, given: Reading): NamedGrid[] {
  if (source.kind === "grid") return [{ name, grid: inRange(source.grid, given.options.range) }];
  if (source.kind !== "workbook") {
    throw new InputError(
      "conflict",
      "file",
      "only lists of places or measurements, as CSV or XLSX, come in several files or take a distance; send one file of scores, and any capacities as capacities",
    );
  }
  const { sheet, range } = withSheetOfRange(source.sheets, given).options;
  const sheets = sheet === undefined ? tablesAmong(source.sheets) : [requireSheet(source.sheets, sheet, "sheet")];
  return sheets.map((own) => ({ name: sheets.length > 1 ? own.name : name, grid: inRange(own.grid(), range) }));
}
