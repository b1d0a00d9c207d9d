/** The tables of scores in a file that is not JSON, and the sheets of capacities that come with them. */
import type { Dataset, Reading } from "./reading.ts";
import { onlySheet, sortSheets } from "./sheets.ts";
import type { Source } from "./source.ts";
import { readGrid } from "./table/table.ts";
import type { Sheet } from "./xlsx/workbook.ts";

export interface Tables {
  /** One, unless `several` lets each sheet of a workbook give its own. */
  readonly datasets: { readonly sheet?: string; readonly dataset: Dataset }[];
  readonly capacities: Sheet[];
}

export function readTables(source: Exclude<Source, { kind: "json" }>, reading: Reading, several?: "several"): Tables {
  if (source.kind !== "workbook") {
    const dataset = source.kind === "grid" ? readGrid(source.grid, reading) : source.dataset;
    return { datasets: [{ dataset }], capacities: [] };
  }
  const { scores, capacities } = sortSheets(source.sheets, reading);
  const sheets = several ? scores : [onlySheet(scores, "sheet")];
  if (sheets.length === 1) reading.findings.sheet = sheets[0].name;
  return {
    datasets: sheets.map(({ name, grid }) => ({ sheet: name, dataset: readGrid(grid(), reading) })),
    capacities,
  };
}
