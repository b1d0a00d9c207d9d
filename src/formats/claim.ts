/** A file to an answer that is to be verified: JSON, or a table of groups such as `answerToCsv` writes. */
import { InputError, quote } from "../problem/errors.ts";
import type { Problem } from "../problem/schema.ts";
import { type FileLimits, type InputFile, startReading } from "./reading.ts";
import { openSource } from "./source.ts";
import { type Cell, cellIn, type Grid } from "./table/grid.ts";
import { TableNumbers } from "./table/numbers.ts";
import { nameKey } from "./table/words.ts";

/** `names` are those of the problem's dimensions. They head the columns of a table, beside `count` and `score`. */
export function readClaim(file: InputFile, problem: Problem, names: string[], limits?: Partial<FileLimits>): object {
  const reading = startReading({}, limits);
  const source = openSource(file, reading);
  if (source.kind === "json") {
    // A bare list is one of groups here, and a job has its answer inside.
    const { scores: groups, answer } = source.value;
    return groups ? { groups } : typeof answer === "object" && answer !== null ? answer : source.value;
  }
  if (source.kind === "dataset") throw new InputError("invalid_file", "file", "give an answer as JSON, CSV or XLSX");
  // Of the sheets that `answerToXlsx` writes, each but the summary has all the groups.
  const grids = source.kind === "grid" ? [source.grid] : source.sheets.map(({ grid }) => grid());
  const grid = grids.find(({ rows }) => rows[0]?.cells.some((cell) => nameKey(cell) === nameKey(names[0]))) ?? grids[0];
  if (!grid) throw new InputError("invalid_file", "file", "the workbook has no sheet");
  const [header, ...body] = grid.rows;
  const positions = names.map((name) => requireColumn(grid, name));
  const [count, score, solution] = ["count", "score", "solution"].map((name) =>
    header.cells.findLastIndex((cell, column) => !positions.includes(column) && nameKey(cell) === name),
  );
  const numbers = new TableNumbers({ grid, body, columns: [count, score].filter((column) => column >= 0) }, reading);
  const members = names.map((_, d) => memberReader(problem.dimensions?.[d].members));
  const groups = body
    .filter((row) => solution < 0 || cellIn(row, solution) === 1)
    .filter(
      (row) => positions.filter((column) => cellIn(row, column) !== "").length > (cellIn(row, score) === "" ? 1 : 0),
    )
    .map((row) => ({
      at: positions.map((column, d) => members[d](cellIn(row, column))),
      ...(cellIn(row, count) !== "" && { count: numbers.frequency(row, count) }),
      ...(cellIn(row, score) !== "" && { score: numbers.score(row, score) }),
    }));
  return { groups };
}

function requireColumn({ rows: [header], place }: Grid, name: string): number {
  const column = header?.cells.findIndex((cell) => nameKey(cell) === nameKey(name)) ?? -1;
  if (column >= 0) return column;
  const cause = `no column is headed ${quote(name)}; an answer has one for each dimension of the problem`;
  throw new InputError("invalid_file", place(header?.line ?? 1), cause);
}

/** Members without names go by index. A name may have the apostrophe that keeps it from being a formula. */
function memberReader(members: readonly (string | number)[] | undefined): (cell: Cell) => Cell {
  if (!members) return (cell) => cell;
  const known = new Set(Array.from(members, String));
  return (cell) => (known.has(String(cell)) ? String(cell) : String(cell).replace(/^'/, ""));
}
