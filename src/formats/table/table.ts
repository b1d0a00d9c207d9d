/**
 * A grid to a dataset. What the cells hold decides the way: choices, a grid of words, or numbers. For numbers, find the
 * tables, settle the header of the one with the scores, then read it as a matrix or as a long table.
 */
import { InputError } from "../../problem/errors.ts";
import { readChoicesWithCapacities } from "../choices/capacities.ts";
import { findChoices } from "../choices/find.ts";
import { asListedRanks, asRanks, findNumberedChoices } from "../choices/numbered.ts";
import { readChoices } from "../choices/read.ts";
import { checkNoPlaces } from "../points/columns.ts";
import type { Dataset, Reading } from "../reading.ts";
import { findTables, withoutRepeatedHeaders } from "./blocks.ts";
import { readCompanions } from "./companions.ts";
import { type Grid, withoutIgnored } from "./grid.ts";
import { checkLengths, headedTable } from "./headed.ts";
import { readLong } from "./long.ts";
import { readMatrix } from "./matrix.ts";
import { findPool } from "./pool.ts";
import { findPositions } from "./positions.ts";
import { withoutUnits } from "./quantities.ts";
import { withStatedWords } from "./scale.ts";
import { readWordGrid, withScoredWords } from "./worded.ts";

export function readGrid(whole: Grid, reading: Reading): Dataset {
  const { skipRows = 0, range } = reading.options;
  const written = withoutRepeatedHeaders({ ...whole, rows: whole.rows.filter(({ line }) => line > skipRows) });
  if (written.rows.length === 0) {
    throw new InputError(
      "invalid_file",
      "file",
      `the table has no rows; check the file, and ${range ? "range" : "skipRows"}`,
    );
  }
  const placed = reading.distances ? undefined : readChoicesWithCapacities(written, reading);
  if (placed) return placed;
  const pool = reading.distances ? undefined : findPool(written);
  const choices = reading.distances ? undefined : findChoices(written, pool, reading);
  if (choices) return readChoices(choices, reading);

  const measured = withoutUnits(written, reading);
  const worded = pool && measured === written ? readWordGrid(written, pool, reading) : undefined;
  if (worded) return worded;

  const grid = withStatedWords(withScoredWords(measured, reading), reading);
  const tables = range ? [grid] : findTables(grid);
  return tables.length === 1 ? readNumbers(grid, reading) : readCompanions(tables, readNumbers, reading);
}

function readNumbers(grid: Grid, reading: Reading): Dataset {
  const { options, distances } = reading;
  const headed = headedTable(grid, reading);
  const table = withoutIgnored(headed, options.ignore);
  const choices = distances ? undefined : findNumberedChoices(table, reading);
  if (choices) return readChoices(choices, reading);
  checkLengths(headed, reading);
  const positions = findPositions(table, options);
  if (positions) return asListedRanks(readLong(table, positions, reading), reading);
  if (distances) return readMatrix(table, reading);
  checkNoPlaces(table, reading);
  return asRanks(readMatrix(table, reading), reading);
}
