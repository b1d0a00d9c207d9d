/** Several tables on one sheet: the scores, with lists of capacities or with a plan that carries the margins. */
import { InputError } from "../../problem/errors.ts";
import { applyCapacities } from "../capacities.ts";
import { memberFinder } from "../members.ts";
import { type Axis, type Dataset, type Reading, startReading, warn } from "../reading.ts";
import { looksLikeCapacities, readCapacityList } from "./capacity-list.ts";
import { isNear, sumOf } from "./evidence.ts";
import { type Cell, cellIn, type Grid, isFilled, roughValue, usedColumns } from "./grid.ts";
import { rangeOf } from "./range.ts";
import { relationIn } from "./relations.ts";
import { isMarginWord, mentionsMargin } from "./words.ts";

export function readCompanions(
  tables: Grid[],
  read: (grid: Grid, reading: Reading) => Dataset,
  reading: Reading,
): Dataset {
  const ranges = tables.map(({ rows }) => rangeOf(rows));
  const cause = `there are ${tables.length} tables, at ${ranges.join(" and ")}; set the option range to the one with the scores`;
  const [{ line, cells }] = tables[1].rows;
  const doubt = new InputError("ambiguous_file", tables[1].place(line, cells.findIndex(isFilled)), cause);
  const [first, second, ...more] = tables.filter((table) => !looksLikeCapacities(table));
  if (!first || more.length > 0 || reading.distances) throw doubt;
  const isPlanFor = (own: Grid, other: Grid): boolean => {
    try {
      return takeMargins(read(other, { ...reading, findings: { ...reading.findings, notes: [] } }).axes, own);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const isPlanFirst = second && isPlanFor(first, second) && !isPlanFor(second, first);
  const [scores, plan] = isPlanFirst ? [second, first] : [first, second];
  const dataset = read(scores, reading);
  if (plan && !takeMargins(dataset.axes, plan)) throw doubt;
  tables.forEach((table, t) => {
    if (table === scores) return;
    const own = startReading({ decimal: reading.options.decimal }, reading.limits);
    if (table !== plan) applyCapacities(dataset.axes, readCapacityList(table, own), reading);
    reading.findings.notes.push(`The table at ${ranges[t]} gives frequencies.`, ...own.findings.notes);
    for (const warning of own.findings.warnings ?? []) warn(reading, warning);
  });
  return dataset;
}

/** A row or column of the second table, where it crosses the members. */
interface Line {
  readonly name: Cell;
  readonly cells: Cell[];
}

/** Whether `grid` is a plan for the same members, with nothing around it but its sums and their limits. */
function takeMargins(axes: Axis[], { rows }: Grid): boolean {
  const [down, across] = axes;
  if (axes.length !== 2 || !down.members || !across.members) return false;
  const locate = (members: string[], cells: Cell[]): number[] | undefined => {
    const find = memberFinder(cells.map(String));
    const places = members.flatMap((member) => find(member) ?? []);
    return places.length === members.length ? places : undefined;
  };
  const used = usedColumns(rows);
  const header = rows.find(({ cells }) => locate(across.members ?? [], cells));
  const columns = header && locate(across.members, header.cells);
  const labels = used.findLast((column) => column < Math.min(...(columns ?? [])));
  const body =
    labels === undefined
      ? undefined
      : locate(
          down.members,
          rows.map((row) => cellIn(row, labels)),
        )?.map((r) => rows[r]);
  if (!header || !columns || labels === undefined || !body) return false;

  const amounts = body.map((row) => columns.map((column) => roughValue(cellIn(row, column))));
  const sums = [amounts.map(sumOf), columns.map((_, j) => sumOf(amounts.map((row) => row[j])))];
  const around: Line[][] = [
    used
      .filter((c) => c > labels && !columns.includes(c))
      .map((c) => ({ name: cellIn(header, c), cells: body.map((row) => cellIn(row, c)) })),
    rows
      .filter((row) => row.line > header.line && !body.includes(row))
      .map((row) => ({ name: cellIn(row, labels), cells: columns.map((c) => cellIn(row, c)) })),
  ].map((lines) => lines.filter(({ cells }) => cells.every(isFilled)));
  const isSum = (d: number, { cells }: Line): boolean =>
    cells.every((cell, i) => isNear(roughValue(cell) ?? NaN, sums[d][i]));
  const isPlan = sumOf(sums[0]) === 0 || around.some((lines, d) => lines.some((line) => isSum(d, line)));
  const limits = around.map((lines, d) => {
    const signs = lines.findIndex(({ cells }) => cells.every(relationIn));
    const limit =
      signs >= 0 ? lines[signs + 1] : lines.findLast(({ name }) => isMarginWord(name) || mentionsMargin(name));
    const relations = new Set(lines[signs]?.cells.map(relationIn));
    const isClear = relations.size <= 1 && lines.every((line, l) => line === limit || l === signs || isSum(d, line));
    return {
      isClear,
      relation: [...relations][0],
      values: limit?.cells.map((cell) => (typeof cell === "number" ? cell : Number(cell))),
    };
  });
  const isSound = limits.every(({ isClear, values = [] }) => isClear && values.every((value) => value >= 0));
  if (
    !isPlan ||
    !isSound ||
    !limits.some(({ values }) => values) ||
    limits.some(({ values }, d) => values && axes[d].frequencies)
  )
    return false;
  limits.forEach(({ relation, values }, d) => {
    if (!values) return;
    axes[d][relation === ">=" ? "minimums" : "frequencies"] = values;
    if (relation && relation !== ">=") axes[d].fill = relation === "=" ? "exact" : "atMost";
  });
  return true;
}
