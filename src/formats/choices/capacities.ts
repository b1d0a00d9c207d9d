/** Choices with a list of capacities on the same sheet, beyond a blank column or a blank line. */
import { applyCapacities } from "../capacities.ts";
import { type Dataset, type Reading, startReading, warn } from "../reading.ts";
import { looksLikeCapacities, namesIn, readCapacityList } from "../table/capacity-list.ts";
import { type Grid, SAMPLE_ROWS, usedColumns } from "../table/grid.ts";
import { findPool } from "../table/pool.ts";
import { crop, rangeOf } from "../table/range.ts";
import { findChoices } from "./find.ts";
import { readChoices } from "./read.ts";

/** The two parts on either side of the last blank column, and of the last blank line. */
function* partings(grid: Grid): Generator<Grid[]> {
  const { rows } = grid;
  const used = usedColumns(rows.slice(0, SAMPLE_ROWS));
  const c = used.findLastIndex((column, i) => i > 1 && column > used[i - 1] + 1);
  const between = (left: number, right: number): Grid => crop(grid, { top: 1, bottom: Infinity, left, right });
  if (c > 0) yield [between(0, used[c - 1]), between(used[c], Infinity)];
  const r = rows.findLastIndex(({ line }, i) => i > 1 && line > rows[i - 1].line + 1);
  if (r > 0) yield [rows.slice(0, r), rows.slice(r)].map((own) => ({ ...grid, rows: own }));
}

export function readChoicesWithCapacities(grid: Grid, reading: Reading): Dataset | undefined {
  if (reading.listedNames || reading.options.frequency !== undefined) return undefined;
  for (const parts of partings(grid)) {
    const [[list], [answers]] = [true, false].map((is) => parts.filter((part) => looksLikeCapacities(part) === is));
    if (!list || !answers) continue;
    const names = namesIn([list]);
    const informed = { ...reading, listedNames: () => names };
    const choices = findChoices(answers, findPool(answers), informed);
    if (!choices) continue;
    const dataset = readChoices(choices, informed);
    const { decimal, capacityColumns } = reading.options;
    const own = startReading({ decimal, capacityColumns }, reading.limits);
    applyCapacities(dataset.axes, readCapacityList(list, own), reading);
    const { notes, warnings = [] } = own.findings;
    reading.findings.notes.push(`The table at ${rangeOf(list.rows)} gives frequencies.`, ...notes);
    for (const warning of warnings) warn(reading, warning);
    return dataset;
  }
  return undefined;
}
