/** The rows of a table of choices that are somebody's answer, and neither a total, a tally nor the title of a section. */
import { InputError, quote } from "../../problem/errors.ts";
import { quoteSome, type Reading } from "../reading.ts";
import { cellIn, cellsDown, filledCells, isFilled, isNumber, type Row, roughValue } from "../table/grid.ts";
import { isTotalWord, looseKey, seriesOf } from "../table/words.ts";
import type { Choices } from "./find.ts";

export function answersIn(choices: Choices, reading: Reading): Row[] {
  const { table, columns } = choices;
  const { body } = table;
  const isNamed = !columns.includes(table.columns[0]);
  const rows = body.filter((row) => !isNamed || !isTotalWord(cellIn(row, table.columns[0])));
  if (rows.length < body.length) reading.findings.notes.push("Skipped a row of totals.");
  return withoutTally(withoutSections(rows, reading), choices, reading);
}

/** "Class 5a" and "Class 5b", from the first row on: each alone in its row, and in a series that no answer is in. */
function withoutSections(rows: Row[], { findings }: Reading): Row[] {
  const isAlone = (row: Row): boolean => filledCells(row).length === 1;
  const series = rows.length > 0 && isAlone(rows[0]) ? seriesOf(filledCells(rows[0])[0]) : undefined;
  const titles = new Set(series ? rows.filter((row) => seriesOf(filledCells(row)[0]) === series) : []);
  if (titles.size < 2 || titles.size > rows.length / 2 || ![...titles].every(isAlone)) return rows;
  findings.notes.push(`Skipped ${quoteSome([...titles].flatMap(filledCells))}, as the titles of sections.`);
  return rows.filter((row) => !titles.has(row));
}

/** The rows of a tally name a choice where a person belongs, and hold only numbers. */
function withoutTally(rows: Row[], { table: { grid }, columns }: Choices, { findings }: Reading): Row[] {
  const holdsFigures = (row: Row): boolean => {
    const [label, ...rest] = filledCells(row);
    return !isNumber(label) && rest.length > 0 && rest.every(isNumber);
  };
  const start = rows.findLastIndex((row) => !holdsFigures(row)) + 1;
  if (start === 0 || start === rows.length) return rows;

  const isApart = (r: number): boolean => r > 0 && rows[r].line > rows[r - 1].line + 1;
  const answers = rows.slice(0, !isApart(start) && isApart(start - 1) ? start - 1 : start);
  const counts = new Map<string, number[]>();
  columns.forEach((column, rank) => {
    for (const key of cellsDown(answers, column).filter(isFilled).map(looseKey)) {
      const own = counts.get(key) ?? columns.map(() => 0);
      own[rank]++;
      counts.set(key, own);
    }
  });
  const below = rows.slice(start).map(filledCells);
  if (!below.some(([label]) => counts.has(looseKey(label)))) return rows;
  const isCount = ([label, ...figures]: Row["cells"]): boolean => {
    const own = counts.get(looseKey(label)) ?? columns.map(() => 0);
    const sum = own.reduce((a, b) => a + b);
    return figures.every((figure, rank) => roughValue(figure) === own[rank] || roughValue(figure) === sum);
  };
  const place = grid.place(rows[answers.length].line);
  if (below.every(isCount)) {
    findings.notes.push(`Skipped the rows from ${place} on, which count the choices.`);
    return answers;
  }
  const cause = `${quote(below[0][0])} is a choice, so the rows from here on are no answers, and they do not count the choices`;
  const remedy = "set the option range to the answers alone, and give any capacities in a second file";
  throw new InputError("ambiguous_file", place, `${cause}; ${remedy}`);
}
