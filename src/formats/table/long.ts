/** A long table: a row for each cell, with a column for each position and one for each criterion. */
import { InputError, quote } from "../../problem/errors.ts";
import { MAX_DIMENSIONS, MIN_DIMENSIONS } from "../../problem/schema.ts";
import { type Axis, checkCells, type Dataset, type Reading } from "../reading.ts";
import { findRepeat } from "../repeats.ts";
import {
  areDistinct,
  cellIn,
  cellsDown,
  describeColumn,
  heading,
  holdsNumbers,
  isFilled,
  isRemarks,
  isStampOrCode,
  listedColumns,
  type Row,
  type Table,
} from "./grid.ts";
import { TableNumbers } from "./numbers.ts";
import { determines, isRowNumber } from "./positions.ts";
import { isMarginWord, isTotalWord, mentionsMargin, nameKey } from "./words.ts";

interface Position {
  readonly axis: Axis;
  /** The member that each row names. */
  readonly listed: Int32Array;
  /** Two spellings that were taken for one member. */
  readonly merged?: [string, string];
}

export function readLong(whole: Table, positions: number[], reading: Reading): Dataset {
  if (positions.length < MIN_DIMENSIONS || positions.length > MAX_DIMENSIONS) {
    const cause = `a long table has ${MIN_DIMENSIONS} to ${MAX_DIMENSIONS} positions, not ${positions.length}`;
    throw new InputError("invalid_field", "positions", cause);
  }
  reading.findings.layout = "long";
  const body = whole.body.filter((row) => !skipTotal(whole, row, positions, reading));
  const table = filledDown({ ...whole, body }, positions[0], reading);
  const margins = marginsOf(table, positions, reading);
  const columns = scoreColumns(table, [...positions, ...margins.flatMap((column) => column ?? [])], reading);
  checkCells(table.body.length * columns.length, reading.limits);
  const numbers = new TableNumbers({ ...table, columns }, reading);
  const layers = columns.map((column) => ({
    name: heading(table, column) || `column ${column + 1}`,
    values: Float64Array.from(table.body, (row) => numbers.score(row, column)),
  }));
  const read = readPositions(table, positions, reading);
  for (const [d, column] of margins.entries()) {
    if (column === undefined) continue;
    const amounts = new TableNumbers({ ...table, columns: [column] }, reading);
    const frequencies: number[] = [];
    for (const [j, row] of table.body.entries()) frequencies[read[d].listed[j]] = amounts.frequency(row, column);
    Object.assign(read[d].axis, { frequencies, open: false });
    const [given, whose] = [column, positions[d]].map((own) => describeColumn(table, own));
    reading.findings.notes.push(`The column ${given} gives the capacities of the column ${whose}.`);
  }
  return { axes: read.map(({ axis }) => axis), listed: read.map(({ listed }) => listed), layers };
}

/** As in a pivot table, where each name stands once, at the head of its rows. */
function filledDown(table: Table, column: number, { findings }: Reading): Table {
  const names = cellsDown(table.body, column).filter(isFilled);
  const isGrouped = names.length > 1 && 1.5 * names.length <= table.body.length && areDistinct(names);
  if (!isGrouped || cellIn(table.body[0], column) === "") return table;
  findings.notes.push(`A blank in the column ${describeColumn(table, column)} stands for the name above it.`);
  let name = names[0];
  const body = table.body.map((row) => {
    name = isFilled(cellIn(row, column)) ? cellIn(row, column) : name;
    return { ...row, cells: row.cells.map((cell, c) => (c === column ? name : cell)) };
  });
  return { ...table, body };
}

/** By position: a column of supplies or demands that says the same in every row of a member, and of no other position. */
function marginsOf(table: Table, positions: number[], { options, distances }: Reading): (number | undefined)[] {
  const taken = [...positions, ...(options.score ? listedColumns(table, "score", options.score) : [])];
  const others = table.columns.filter((column) => !taken.includes(column) && holdsNumbers(table, column));
  const headed = others.filter((c) => isMarginWord(heading(table, c)) || mentionsMargin(heading(table, c)));
  if (distances || options.margins === "none" || (!options.score && headed.length === others.length)) return [];
  const owners = headed.map((column) => positions.filter((position) => determines(table, position, column)).join());
  return positions.map((position) => {
    const own = headed.filter((_, h) => owners[h] === String(position));
    return own.length === 1 ? own[0] : undefined;
  });
}

function skipTotal({ grid }: Table, row: Row, positions: number[], { findings }: Reading): boolean {
  const names = positions.map((column) => cellIn(row, column)).filter((name) => name !== "");
  if (names.length !== 1 || !isTotalWord(names[0])) return false;
  findings.notes.push(`Skipped the total at ${grid.place(row.line)}.`);
  return true;
}

function scoreColumns(table: Table, positions: number[], { options, findings }: Reading): number[] {
  const others = table.columns.filter((column) => !positions.includes(column));
  const scores = options.score
    ? listedColumns(table, "score", options.score)
    : others.filter(
        (column) => !isRemarks(table.body, column) && !isStampOrCode(table, column) && !isRowNumber(table, column),
      );
  const both = scores.find((column) => positions.includes(column));
  if (both !== undefined) {
    throw new InputError("conflict", "score", `the column ${describeColumn(table, both)} is also one of the positions`);
  }
  if (scores.length === 0 || table.body.length === 0) {
    throw new InputError("invalid_file", "file", "the table has no column of scores; add one, or set the option score");
  }
  const skipped = others.filter((column) => !scores.includes(column)).map((column) => describeColumn(table, column));
  if (skipped.length > 0)
    findings.notes.push(`Skipped the column${skipped.length > 1 ? "s" : ""} ${skipped.join(", ")}.`);
  return scores;
}

function repeatIn(positions: readonly Position[]): [number, number] | undefined {
  return findRepeat(
    positions.map(({ listed }) => listed),
    positions.map(({ axis }) => axis),
  );
}

/** "p1" is taken for "P1", unless the table needs the two to tell its rows apart. */
function readPositions(table: Table, positions: number[], { findings }: Reading): Position[] {
  const lenient = positions.map((column) => readPosition(table, column, nameKey));
  if (!repeatIn(lenient)) {
    for (const { merged } of lenient) {
      if (merged) findings.notes.push(`Spellings such as ${merged.map(quote).join(" and ")} were read as one member.`);
    }
    return lenient;
  }
  const strict = positions.map((column) => readPosition(table, column, (name) => name));
  const repeat = repeatIn(strict);
  if (!repeat) return strict;
  const [earlier, later] = repeat.map((j) => table.body[j]);
  const cell = positions.map((column) => quote(cellIn(later, column))).join(", ");
  const cause = `${cell} is also at ${table.grid.place(earlier.line)}; keep one, or set the option positions`;
  throw new InputError("duplicate", table.grid.place(later.line), cause);
}

function readPosition(table: Table, column: number, keyOf: (name: string) => string): Position {
  const members: string[] = [];
  const [bySpelling, byKey] = [new Map<string, number>(), new Map<string, number>()];
  let merged: Position["merged"];
  const enrol = (spelling: string): number => {
    const name = spelling.normalize("NFC");
    const member = byKey.get(keyOf(name)) ?? members.push(name) - 1;
    if (members[member] !== name) merged ??= [members[member], name];
    byKey.set(keyOf(name), member);
    bySpelling.set(spelling, member);
    return member;
  };
  const listed = Int32Array.from(table.body, (row) => {
    const spelling = String(cellIn(row, column));
    if (spelling !== "") return bySpelling.get(spelling) ?? enrol(spelling);
    const cause = "a member's name is missing; fill it in, or set the option positions";
    throw new InputError("invalid_file", table.grid.place(row.line, column), cause);
  });
  return {
    axis: { name: heading(table, column) || undefined, size: members.length, members, open: true },
    listed,
    merged,
  };
}
