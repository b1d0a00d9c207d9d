/** A matrix: one dimension down and one across, with any names, margins (supplies, demands, capacities) and totals. */
import { InputError, quote } from "../../problem/errors.ts";
import { type Axis, checkCells, type Dataset, type Reading } from "../reading.ts";
import { type Cell, cellIn, describeColumn, heading, isRemarks, isTextColumn, type Row, type Table } from "./grid.ts";
import { labelColumn } from "./headings.ts";
import { TableNumbers } from "./numbers.ts";
import { cornerNames, isMarginWord, isScoreWord, isTotalWord, mentionsMargin } from "./words.ts";

/** Totals are often rounded for show. Relative. */
const TOTAL_TOLERANCE = 1e-3;

/** The rows of a matrix or its columns, so that both are sorted out by the same code. */
interface Direction<Line> {
  readonly word: "row" | "column";
  readonly lines: readonly Line[];
  /** Absent when the lines have no names. */
  readonly name?: (line: Line) => Cell;
  place(line: Line): string;
  /** The numbers along a line, without those in the other direction's margins and totals. */
  numbers(line: Line): (number | undefined)[];
}

interface Sorted<Line> {
  readonly members: Line[];
  readonly margin?: Line;
}

export function readMatrix(table: Table, reading: Reading): Dataset {
  const { grid, header, body } = table;
  const { options, findings } = reading;
  const labels = options.labels === undefined ? labelColumn(table) : options.labels ? table.columns[0] : undefined;
  Object.assign(findings, { layout: "matrix", labels: labels !== undefined });
  const columns = table.columns.filter((column) => column !== labels && !skipRemarks(table, column, reading));
  const numbers = new TableNumbers({ ...table, columns }, reading);

  const label = (row: Row): Cell => (labels === undefined ? "" : cellIn(row, labels));
  const isPlain = (name: Cell): boolean => !isMarginWord(name) && !isTotalWord(name);
  const [plainRows, plainColumns] = [
    body.filter((r) => isPlain(label(r))),
    columns.filter((c) => isPlain(heading(table, c))),
  ];
  const down: Direction<Row> = {
    word: "row",
    lines: body,
    name: labels === undefined ? undefined : label,
    place: ({ line }) => grid.place(line, labels),
    numbers: (row) => plainColumns.map((column) => numbers.value(row, column)),
  };
  const across: Direction<number> = {
    word: "column",
    lines: columns,
    name: header && ((column) => heading(table, column)),
    place: (column) => grid.place((header ?? body[0]).line, column),
    numbers: (column) => plainRows.map((row) => numbers.value(row, column)),
  };
  const [rows, scored] = [sortLines(down, reading), sortLines(across, reading)];

  const width = scored.members.length;
  checkCells(rows.members.length * width, reading.limits);
  const values = new Float64Array(rows.members.length * width);
  rows.members.forEach((row, i) => {
    for (let j = 0; j < width; j++) values[i * width + j] = numbers.score(row, scored.members[j]);
  });
  if (!header && labels === undefined && !options.margins && !reading.distances && isTableau(values, width)) {
    const cause = "the last row and the last column have the same sum, so they could be demands and supplies";
    const remedy = "set the option margins to both if they are, or to none";
    throw new InputError("ambiguous_file", grid.place(body[body.length - 1].line), `${cause}; ${remedy}`);
  }
  const [rowName, columnName] = dimensionNames(labels === undefined ? "" : heading(table, labels));
  const axes = [axisOf(down, rows.members, rowName), axisOf(across, scored.members, columnName)];
  const [supplies, demands] = [scored.margin, rows.margin];
  if (supplies !== undefined) axes[0].frequencies = rows.members.map((row) => numbers.frequency(row, supplies));
  if (demands !== undefined) axes[1].frequencies = scored.members.map((column) => numbers.frequency(demands, column));
  return { axes, layers: [{ values }] };
}

/** The textbook's transportation tableau: margins that balance, and meet in a blank or in their sum. */
function isTableau(values: Float64Array, width: number): boolean {
  const height = values.length / width;
  if (Math.min(width, height) < 3) return false;
  let [supply, demand] = [0, 0];
  for (let i = 1; i < height; i++) supply += values[i * width - 1];
  for (const value of values.subarray(-width, -1)) demand += value;
  const corner = values[values.length - 1];
  // A symmetric matrix with a blank diagonal balances too, and a very small matrix may add up by chance.
  const meet = Number.isNaN(corner) ? !Number.isNaN(values[0]) : corner === supply && Math.min(width, height) > 3;
  return meet && supply > 0 && isNear(supply, demand);
}

function skipRemarks(table: Table, column: number, { findings, options }: Reading): boolean {
  if (options.labels === false || !isTextColumn(table.body, column) || !isRemarks(table.body, column)) return false;
  findings.notes.push(`Skipped the column ${describeColumn(table, column)}, which holds text.`);
  return true;
}

function dimensionNames(corner: string): (string | undefined)[] {
  return cornerNames(corner) ?? (corner.length > 1 && !isScoreWord(corner) ? [corner] : []);
}

const marginsRemedy = (word: string): string =>
  `set the option margins to ${word} (or both) if the last ${word} holds supplies or demands, or to none`;

function findMargin<Line>(
  { word, lines, name = () => "", place }: Direction<Line>,
  { options }: Reading,
): Line | undefined {
  const last = lines.at(-1);
  if (options.margins) return options.margins === word || options.margins === "both" ? last : undefined;
  const [margin, second] = lines.filter((line) => isMarginWord(name(line)));
  const ask = (line: Line, cause: string): InputError =>
    new InputError("ambiguous_file", place(line), `${cause}; ${marginsRemedy(word)}`);
  if (second !== undefined)
    throw ask(second, `${quote(name(margin))} and ${quote(name(second))} could each be a margin`);
  if (margin === undefined && last !== undefined && mentionsMargin(name(last))) {
    throw ask(last, `${quote(name(last))} could be a member or a margin`);
  }
  return margin;
}

function sortLines<Line>(direction: Direction<Line>, reading: Reading): Sorted<Line> {
  const { word, lines, name = () => "", place } = direction;
  const { options, findings } = reading;
  const margin = findMargin(direction, reading);
  const others = lines.filter((line) => line !== margin);
  const parts = others.filter((line) => !isTotalWord(name(line)));
  const members = others.filter((line) => {
    if (!isTotalWord(name(line))) return true;
    if (addsUp(direction, line, parts) || addsUp(direction, line, margin === undefined ? parts : [...parts, margin])) {
      findings.notes.push(`Skipped the ${word} ${quote(name(line))}, which sums up the others.`);
      return false;
    }
    if (options.margins) return true;
    throw new InputError(
      "ambiguous_file",
      place(line),
      `${quote(name(line))} is neither the sum nor the mean of the others; ${marginsRemedy(word)}`,
    );
  });
  if (members.length === 0) throw new InputError("invalid_file", "file", `the table has no ${word} of scores`);
  if (margin !== undefined) {
    const which = name(margin) === "" ? `last ${word}` : `${word} ${quote(name(margin))}`;
    findings.notes.push(`The ${which} gives each ${word === "row" ? "column" : "row"} its frequency.`);
  }
  return { members, margin };
}

export const isNear = (stated: number, exact: number): boolean =>
  Math.abs(stated - exact) <= TOTAL_TOLERANCE * Math.abs(exact);

function addsUp<Line>({ numbers }: Direction<Line>, total: Line, parts: Line[]): boolean {
  const addends = parts.map(numbers);
  return numbers(total).every((stated, i) => {
    const sum = addends.reduce((partial, line) => partial + (line[i] ?? 0), 0);
    const mean = sum / addends.filter((line) => line[i] !== undefined).length;
    return stated === undefined || isNear(stated, sum) || isNear(stated, mean);
  });
}

function axisOf<Line>({ word, name, place }: Direction<Line>, lines: Line[], dimension: string | undefined): Axis {
  if (!name) return { name: dimension, size: lines.length };
  const seen = new Map<string, Line>();
  for (const line of lines) {
    const member = String(name(line)).normalize("NFC");
    if (member === "") {
      const remedy = `name it, or set the option margins to ${word} (or both) if it holds supplies or demands`;
      throw new InputError("invalid_file", place(line), `this ${word} has no name; ${remedy}`);
    }
    const earlier = seen.get(member);
    if (earlier !== undefined) {
      const remedy = "rename one, or set the option layout to long if the table has a row for each cell";
      throw new InputError("duplicate", place(line), `${quote(member)} is also at ${place(earlier)}; ${remedy}`);
    }
    seen.set(member, line);
  }
  return { name: dimension, size: lines.length, members: [...seen.keys()] };
}
