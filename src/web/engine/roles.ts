/**
 * The role that each row and column of a table had in its reading. The readers give only their result, so the roles are
 * traced back from it: a column of names is one that spells a list's members, and capacities are the numbers that the
 * list ended up with.
 */
import type { Read } from "../../formats/account.ts";
import { memberFinder } from "../../formats/members.ts";
import { type Cell, cellIn, isFilled, type Row, roughValue, SAMPLE_ROWS } from "../../formats/table/grid.ts";
import { nameKey } from "../../formats/table/words.ts";
import type { List } from "../rules/rules.ts";

export type ColumnRole = "names" | "scores" | "least" | "most" | "unused";
export type RowRole = "headings" | "data" | "least" | "most" | "unused";

export interface Roles {
  /** By column from 0, and by line from 1. Those that are missing were not used. */
  readonly columns: Map<number, ColumnRole>;
  readonly rows: Map<number, RowRole>;
}

export interface Traces {
  readonly rows: readonly Row[];
  readonly columns: readonly number[];
  readonly read: Read;
  readonly lists: readonly List[];
  /** Per list: whether its members have names, and not just positions. */
  readonly named: readonly boolean[];
  /** The headings of the columns that gave points. */
  readonly coordinates: readonly string[];
  scoreAt(at: readonly number[]): number;
}

type Finder = (name: string) => number | undefined;

const textIn = (row: Row | undefined, columns: readonly number[]): string =>
  columns
    .map((column) => cellIn(row, column))
    .filter(isFilled)
    .join(" ");

/** The column, or two side by side, that spells the most members. The leftmost wins a tie. */
function namingColumns(rows: readonly Row[], columns: readonly number[], find: Finder): number[] {
  const candidates = [...columns.map((c) => [c]), ...columns.slice(1).map((c, i) => [columns[i], c])];
  const counts = candidates.map((own) => new Set(rows.flatMap((row) => find(textIn(row, own)) ?? [])).size);
  const most = Math.max(0, ...counts);
  return most > 0 ? candidates[counts.indexOf(most)] : [];
}

/** The member that a heading stands for: whole, in a form's brackets, or under the headings above it. */
function headingFinder(above: readonly Row[], find: Finder): (column: number) => number | undefined {
  const spanning = (row: Row, column: number): Cell => row.cells.slice(0, column + 1).findLast(isFilled) ?? "";
  return (column) => {
    const own = textIn(above.at(-1), [column]);
    const stacked = [2, 3].map((depth) =>
      above
        .slice(-depth)
        .map((row) => spanning(row, column))
        .join(" "),
    );
    const spellings = own === "" ? [] : [own, /\[([^[]+)\]$/.exec(own)?.[1] ?? own, ...stacked];
    return spellings.map(find).find((member) => member !== undefined);
  };
}

export function rolesOf(traces: Traces): Roles {
  const { rows, read, lists, named } = traces;
  const finders = lists.map(({ members }, d): Finder => (named[d] ? memberFinder(members) : () => undefined));
  const isListed = read.layout === "long" || read.layout === "points";
  const body = rows.slice(read.header === false ? 0 : 1);
  const names: number[][] = [];
  for (const [d, find] of finders.slice(0, read.layout === "long" ? undefined : 1).entries()) {
    const free = traces.columns.filter((column) => !names.flat().includes(column));
    const headed = free.filter((c) => rows.slice(0, 5).some((row) => cellIn(row, c) === lists[d].name));
    const byHeading = namingColumns(body.slice(0, SAMPLE_ROWS), headed, find);
    names.push(byHeading.length > 0 ? byHeading : namingColumns(body.slice(0, SAMPLE_ROWS), free, find));
  }
  const others = traces.columns.filter((column) => !names.flat().includes(column));
  const memberIn = (row: Row): number | undefined =>
    (read.layout === "points" ? finders : finders.slice(0, 1))
      .map((find) => find(textIn(row, names[0])))
      .find((member) => member !== undefined);
  const unnamed = body.filter(({ cells }) => cells.filter(isFilled).length > 1);
  const data = new Map<Row, number>(
    names[0].length > 0
      ? body.flatMap((row) => (memberIn(row) === undefined ? [] : [[row, memberIn(row) ?? 0] as const]))
      : unnamed.slice(0, isListed ? undefined : lists[0].members.length).map((row, i) => [row, i] as const),
  );
  const [first] = data.keys();
  const above = read.header === false ? [] : rows.filter(({ line }) => line < first?.line);
  const heading = (column: number): string => textIn(above.at(-1), [column]);
  const sample = [...data.keys()].slice(0, SAMPLE_ROWS);

  const headed = headingFinder(above, finders[1] ?? finders[0]);
  const across = new Map<number, number>(
    isListed
      ? []
      : named[1] === false
        ? others.slice(0, lists[1].members.length).map((column, j) => [column, j] as const)
        : others.flatMap((column) => (headed(column) === undefined ? [] : [[column, headed(column) ?? 0] as const])),
  );
  const holdsChoices = (column: number): boolean => {
    const cells = sample.map((row) => textIn(row, [column])).filter(isFilled);
    const chosen = cells.filter((cell) =>
      [cell, ...cell.split(/[;,|>]/)].some((part) => finders[1](part) !== undefined),
    );
    return chosen.length > cells.length / 2;
  };
  const holdsScores = (column: number): boolean => {
    if (read.criteria) return read.criteria.some((name) => nameKey(name) === nameKey(heading(column)));
    const scoreOf = (row: Row): number => traces.scoreAt(names.map((own, d) => finders[d](textIn(row, own)) ?? NaN));
    const isScore = (row: Row): boolean =>
      parseFloat(textIn(row, [column])) === scoreOf(row) || roughValue(cellIn(row, column)) === scoreOf(row);
    return sample.filter(isScore).length > sample.length / 2;
  };
  const scoreColumns = (): number[] => {
    if (read.layout === "points") return others.filter((column) => traces.coordinates.includes(heading(column)));
    if (read.layout === "long") return others.length === 1 ? others : others.filter(holdsScores);
    return across.size === 0 && (read.layout === "choices" || read.layout === "ticks")
      ? others.filter(holdsChoices)
      : [...across.keys()];
  };

  const columns = new Map<number, ColumnRole>(names.flat().map((column) => [column, "names"]));
  for (const column of scoreColumns()) columns.set(column, "scores");
  for (const column of isListed && lists.length > 1 ? [] : others.filter((other) => !columns.has(other))) {
    const end = endHeldBy(
      [...data].map(([row, i]) => [cellIn(row, column), i]),
      lists[0],
    );
    if (end) columns.set(column, end);
  }
  const lines = new Map<number, RowRole>([...data.keys()].map(({ line }) => [line, "data"]));
  const headings = above.filter((row, r) => r === above.length - 1 || row.cells.filter(isFilled).length > 1);
  for (const { line } of headings) lines.set(line, "headings");
  for (const row of lists[1] ? rows.filter(({ line }) => !lines.has(line)) : []) {
    const end = endHeldBy(
      [...across].map(([column, j]) => [cellIn(row, column), j]),
      lists[1],
    );
    if (end) lines.set(row.line, end);
  }
  return { columns, rows: lines };
}

/** Which of a list's limits these cells, each beside a member, spell out. */
function endHeldBy(cells: readonly (readonly [Cell, number])[], list: List): "least" | "most" | undefined {
  return (["most", "least"] as const).find(
    (end) => cells.length > 0 && cells.every(([cell, member]) => roughValue(cell) === list[end][member]),
  );
}
