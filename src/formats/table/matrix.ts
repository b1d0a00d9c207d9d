/** A matrix: one dimension down and one across, with any names, margins (supplies, demands, capacities) and totals. */
import { InputError, quote } from "../../problem/errors.ts";
import { valuesFor } from "../members.ts";
import { type Axis, checkCells, type Dataset, type Reading } from "../reading.ts";
import { latestAnswers } from "./answers.ts";
import { linesWith, type Role, type Side } from "./evidence.ts";
import {
  cellIn,
  describeColumn,
  heading,
  headOf,
  isRemarks,
  isStampOrCode,
  isTextColumn,
  listedColumns,
  type Row,
  type Table,
} from "./grid.ts";
import { labelColumn } from "./headings.ts";
import { findNames, type Naming, nameIn, nameParts } from "./names.ts";
import { TableNumbers } from "./numbers.ts";
import { assignRoles } from "./roles.ts";
import { statedWords } from "./scale.ts";
import { cornerNames, isMarginWord, isScoreWord, looseKey } from "./words.ts";

export function readMatrix(table: Table, reading: Reading): Dataset {
  const { grid, header, figures } = table;
  const { options, findings } = reading;
  const { naming, columns } = sortColumns(table, reading);
  const labels = naming?.columns ?? [];
  const { rows, names } = namedRows(table, naming, reading);
  Object.assign(findings, { layout: "matrix", labels: naming !== undefined });
  const numbers = new TableNumbers({ ...table, body: rows, columns }, reading);
  const dimensions = dimensionNames(labels.length === 1 ? heading(table, labels[0]) : "");

  const sideOf = (d: number, lineNames: string[]): Pick<Side, "names" | "roles" | "provided"> => ({
    names: lineNames,
    roles: lineNames.map((): Role => "member"),
    provided: isProvided(dimensions, d, lineNames, reading),
  });
  const down: Side = {
    ...sideOf(0, names),
    word: "row",
    endsApart:
      rows.length > 2 && rows.findIndex(({ line }, i) => i > 0 && line > rows[i - 1].line + 1) === rows.length - 1,
    figures: figures ? rows.flatMap(({ line }, i) => (figures.lines.has(line) ? [i] : [])) : [],
    place: (i) => grid.place(rows[i].line, labels[0]),
    at: (i, j) => numbers.value(rows[i], columns[j]),
  };
  const across: Side = {
    ...sideOf(
      1,
      columns.map((column) => heading(table, column)),
    ),
    word: "column",
    figures: columns.flatMap((column, j) => (figures?.columns.has(column) ? [j] : [])),
    place: (j) => headOf(table, columns[j]),
    at: (j, i) => down.at(i, j),
  };
  if (columns.length === 0) throw new InputError("invalid_file", "file", "the table has no column of scores");
  assignRoles([down, across], figures !== undefined, reading);
  const [people, scored] = [down, across].map((side) => membersOf(side, reading));

  checkCells(people.length * scored.length, reading.limits);
  const blank = statedWords(options.words).get("");
  const values = new Float64Array(people.length * scored.length);
  people.forEach((i, at) => {
    for (let j = 0; j < scored.length; j++) {
      const isBlank = blank !== undefined && !figures && cellIn(rows[i], columns[scored[j]]) === "";
      values[at * scored.length + j] = isBlank ? blank : numbers.score(rows[i], columns[scored[j]]);
    }
  });

  const axes = [
    axisOf(down, people, naming !== undefined, dimensions[0]),
    axisOf(across, scored, header !== undefined, dimensions[1]),
  ];
  const amount = (role: Role, row: Row, column: number): number =>
    role === "least" && cellIn(row, column) === "" ? 0 : numbers.frequency(row, column);
  for (const [role, field] of [
    ["most", "frequencies"],
    ["least", "minimums"],
  ] as const) {
    for (const j of linesWith(across, role)) axes[0][field] = people.map((i) => amount(role, rows[i], columns[j]));
    for (const i of linesWith(down, role)) axes[1][field] = scored.map((j) => amount(role, rows[i], columns[j]));
  }
  if (naming?.aliases.length)
    axes[0].aliases = naming.aliases.map((column) => people.map((i) => nameIn(rows[i], [column])));
  return { axes, layers: [{ values }] };
}

/** The columns that name the rows, and those that hold numbers. */
function sortColumns(table: Table, { options, findings }: Reading): { naming?: Naming; columns: number[] } {
  const { labels, positions, score } = options;
  const stated = positions === undefined ? undefined : listedColumns(table, "positions", positions);
  const first =
    stated?.[0] ??
    (labels === undefined
      ? (labelColumn(table) ?? nameParts(table, table.columns)?.[0])
      : labels
        ? table.columns[0]
        : undefined);
  const worded = table.columns.filter(
    (c) =>
      c !== first &&
      labels !== false &&
      isTextColumn(table.body, c) &&
      (isRemarks(table.body, c) || isStampOrCode(table, c)),
  );
  const found =
    first === undefined
      ? undefined
      : findNames(
          table,
          [first, ...worded].sort((a, b) => a - b),
          first,
        );
  const naming = found && stated ? { ...found, columns: stated } : found;
  const chosen = score === undefined ? undefined : listedColumns(table, "score", score);
  const columns = table.columns.filter((column) => {
    if (naming?.columns.includes(column)) return false;
    const isText = worded.includes(column);
    if (!isText && column !== first && (!chosen || chosen.includes(column) || isMarginWord(heading(table, column))))
      return true;
    findings.notes.push(`Skipped the column ${describeColumn(table, column)}${isText ? ", which holds text" : ""}.`);
    return false;
  });
  return { naming, columns };
}

function namedRows(
  table: Table,
  naming: Naming | undefined,
  reading: Reading,
): { rows: readonly Row[]; names: string[] } {
  if (naming?.stamp !== undefined) return latestAnswers(table, naming, reading);
  // A margin has its name wherever its author put it.
  const name = (row: Row): string => (naming ? nameIn(row, naming.columns) || nameIn(row, naming.aliases) : "");
  return { rows: table.body, names: table.body.map(name) };
}

function dimensionNames(corner: string): (string | undefined)[] {
  return cornerNames(corner) ?? (corner.length > 1 && !isScoreWord(corner) ? [corner] : []);
}

function isProvided(dimensions: (string | undefined)[], d: number, names: string[], reading: Reading): boolean {
  const { frequency, groups } = reading.options;
  const stated = valuesFor([{ name: dimensions[0] }, { name: dimensions[1] }], "frequency", frequency)[d];
  if (stated !== undefined || groups !== undefined) return true;
  const listed = reading.listedNames?.();
  return listed !== undefined && (listed.size === 0 || names.slice(0, 3).some((name) => listed.has(looseKey(name))));
}

function membersOf(side: Side, { findings: { notes } }: Reading): number[] {
  const { word, names, roles } = side;
  const other = word === "row" ? "column" : "row";
  roles.forEach((role, line) => {
    if (role === "member") return;
    const which = names[line] === "" ? `last ${word}` : `${word} ${quote(names[line])}`;
    if (role === "most" || role === "least")
      notes.push(`The ${which} gives each ${other} its ${role === "most" ? "frequency" : "minimum"}.`);
    else
      notes.push(
        `Skipped the ${which}, which ${role === "detail" ? `only describes each ${other}` : "sums up the others"}.`,
      );
  });
  const members = linesWith(side, "member");
  if (members.length === 0) throw new InputError("invalid_file", "file", `the table has no ${word} of scores`);
  return members;
}

function axisOf({ word, names, place }: Side, lines: number[], named: boolean, dimension: string | undefined): Axis {
  if (!named) return { name: dimension, size: lines.length };
  const seen = new Map<string, number>();
  for (const line of lines) {
    const member = names[line].normalize("NFC");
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
