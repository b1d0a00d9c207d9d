/** Lists of choices to a dataset. People are the first dimension; choice r scores r, or 1 among ticks; the rest is forbidden. */
import { InputError } from "../../problem/errors.ts";
import { counted } from "../account.ts";
import { checkCells, type Dataset, quoteSome, type Reading, warn } from "../reading.ts";
import { latestAnswers } from "../table/answers.ts";
import { type Cell, cellIn, describeColumns, heading, headOf, listedColumns, type Row } from "../table/grid.ts";
import { findNames, nameIn } from "../table/names.ts";
import { isMarginWord, mentionsMargin } from "../table/words.ts";
import type { Choices } from "./find.ts";
import { answersIn } from "./rows.ts";
import { Ballots } from "./spelling.ts";

const MAX_DIMENSION_NAME = 40;

/** Ranks settle the sense. */
export function asRanked(dataset: Dataset, { findings }: Reading): Dataset {
  findings.layout = "choices";
  dataset.axes[1].name ??= "choice";
  return { ...dataset, stated: { sense: "min" } };
}

export function readChoices(choices: Choices, reading: Reading): Dataset {
  const { table, columns, split } = choices;
  const { options, findings, limits } = reading;
  const others = table.columns.filter((column) => !columns.includes(column));
  const found = findNames(table, others);
  const naming = options.positions
    ? { ...found, columns: listedColumns(table, "positions", options.positions), keys: [] }
    : found;
  const { rows, names } = latestAnswers({ ...table, body: answersIn(choices, reading) }, naming, reading);
  const amounts = others.filter(
    (c) =>
      !naming.columns.includes(c) &&
      (isMarginWord(heading(table, c)) || mentionsMargin(heading(table, c))) &&
      rows.every((row) => typeof cellIn(row, c) === "number"),
  );
  if (amounts.length > 0) {
    const cause = `${describeColumns(table, amounts)} may say how many places a row takes, or belong to what is chosen`;
    throw new InputError(
      "ambiguous_file",
      headOf(table, amounts[0]),
      `${cause}; give capacities in a second file, and set the option ignore to it`,
    );
  }
  const skipped = others.filter((column) => !naming.columns.includes(column));
  if (skipped.length > 0) findings.notes.push(`Skipped ${describeColumns(table, skipped)}.`);

  const entryIn = (row: Row, column: number): Cell => {
    const cell = cellIn(row, column);
    if (typeof cell === "number") return cell;
    if (/^#[A-Z/0]+[!?]$/.test(cell))
      throw new InputError(
        "invalid_file",
        table.grid.place(row.line, column),
        `expected a choice, found the error ${cell}; correct it`,
      );
    // As programs write the numbers of projects.
    return /^\d+\.0$|^[\d.]+e\+\d+$/i.test(cell) ? Number(cell) : cell;
  };
  const listOf = (row: Row): Cell[] =>
    split ? split(cellIn(row, columns[0])) : columns.map((column) => entryIn(row, column));
  const ballots = new Ballots(
    rows.map(listOf),
    (r, rank) => table.grid.place(rows[r].line, columns[split ? 0 : rank]),
    reading,
  );
  const [people, chosen, ranks]: number[][] = [[], [], []];
  const silent: string[] = [];
  const lastChooser = new Int32Array(ballots.members.length).fill(-1);
  const isRanking = options.layout !== "ticks";
  let repeats = 0;
  ballots.lists.forEach((list, person) => {
    list.forEach((entry, rank) => {
      const member = ballots.memberOf(entry);
      if (member < 0) return;
      if (lastChooser[member] === person) {
        repeats++;
        return;
      }
      lastChooser[member] = person;
      people.push(person);
      chosen.push(member);
      ranks.push(isRanking ? rank + 1 : 1);
    });
    if (people.at(-1) !== person) silent.push(names[person]);
  });
  checkCells(ranks.length, limits);
  if (ranks.length === 0) throw new InputError("invalid_file", headOf(table), "nobody has chosen anything");
  if (repeats > 0) findings.notes.push(`Left out ${counted(repeats, "repeated choice")}, keeping the best rank.`);
  if (silent.length > 0) warn(reading, `${quoteSome(silent)} chose nothing, and so cannot be placed.`);

  const title = naming.columns.length === 1 ? heading(table, naming.columns[0]) : "";
  const aliases = reading.listedNames?.().size
    ? naming.aliases.map((column) => rows.map((row) => nameIn(row, [column])))
    : [];
  const axes = [
    {
      name: title !== "" && title.length <= MAX_DIMENSION_NAME ? title : "person",
      size: names.length,
      members: names,
      aliases,
    },
    { name: "choice", size: ballots.members.length, members: ballots.members, open: true },
  ];
  const dataset = {
    axes,
    listed: [Int32Array.from(people), Int32Array.from(chosen)],
    layers: [{ values: Float64Array.from(ranks) }],
  };
  if (isRanking) return asRanked(dataset, reading);
  findings.layout = "ticks";
  return dataset;
}
