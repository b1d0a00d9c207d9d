/** Lists of places or measurements, in several tables or split by a column. Each list is a dimension. */
import { InputError, quote } from "../../problem/errors.ts";
import { type Distance, type Point, whitened } from "../../problem/metrics.ts";
import { MAX_DIMENSIONS } from "../../problem/schema.ts";
import { type Axis, type Dataset, type Reading, within } from "../reading.ts";
import { MAX_TITLE_ROWS } from "../table/frame.ts";
import {
  areDistinct,
  cellIn,
  cellsDown,
  describeColumn,
  describeColumns,
  type Grid,
  heading,
  headOf,
  holdsNumbers,
  isText,
  isWhole,
  listedColumns,
  type Row,
  type Table,
} from "../table/grid.ts";
import { headedTable } from "../table/headed.ts";
import { findNames, nameIn } from "../table/names.ts";
import { TableNumbers } from "../table/numbers.ts";
import {
  describesMember,
  hintsAtMargin,
  isMarginWord,
  isMemberWord,
  isTotalWord,
  mentionsLeast,
  nameKey,
} from "../table/words.ts";
import { coordinatesIn, coordinatesOf, oneListOnly } from "./columns.ts";
import { withPlainCoordinates } from "./notation.ts";

/** A table, under the name of its file or sheet. */
export interface NamedGrid {
  readonly name: string;
  readonly grid: Grid;
}

interface List {
  /** For messages, when there are several files. */
  readonly source?: string;
  /** The value of the column that split it off. */
  readonly group?: string;
  readonly table: Table;
}

export const asksForPoints = ({ options: { layout, by, distance, within } }: Reading): boolean =>
  layout === "points" || [by, distance, within].some((option) => option !== undefined);

export const hasCoordinates = ({ rows }: Grid): boolean =>
  rows.slice(0, MAX_TITLE_ROWS).some(({ cells }) => cells.length <= MAX_TITLE_ROWS && coordinatesIn(cells));

const inList = <T>({ source }: Pick<List, "source">, read: () => T): T => (source ? within(source, read) : read());

export function readPoints(grids: readonly NamedGrid[], reading: Reading): Dataset {
  const { options, findings } = reading;
  const tables = grids.map(({ name, grid }): List => {
    const source = grids.length > 1 ? name : undefined;
    return { source, table: inList({ source }, () => headedTable(withPlainCoordinates(grid), reading)) };
  });
  const lists = withoutIgnored(tables, options.ignore).flatMap((list) => (options.by ? split(list, options.by) : list));
  const { measured, distance } = measurements(lists, reading);
  if (lists.length < 2) throw oneListOnly(lists[0].table, measured[0]);
  if (lists.length > MAX_DIMENSIONS) {
    throw new InputError(
      "too_large",
      options.by ? "by" : "file",
      `${lists.length} lists are over the limit of ${MAX_DIMENSIONS} dimensions`,
    );
  }
  noteMeasure(lists[0].table, measured[0], distance, findings);
  const points = lists.map((list, l) => inList(list, () => pointsOf(list.table, measured[l], distance, reading)));
  // Refused here, where the remedy is an option.
  if (distance === "mahalanobis") whitened(points, "set the option ignore to its column");
  const axes = lists.map(
    (list, l): Axis => ({ ...inList(list, () => axisOf(list, measured[l], reading)), points: points[l] }),
  );
  findings.notes = [...new Set(findings.notes)];
  if (!areDistinct(axes.map(({ name = "" }) => name))) {
    const stems = lists.map(({ source = "" }) => source.replace(/^.*[\\/]|(\.\w+)?(\.gz)?$/gi, ""));
    for (const [l, axis] of axes.entries()) axis.name = areDistinct(stems) ? stems[l] : `list ${l + 1}`;
  }
  const term = {
    over: axes.map((_, d) => d),
    distance,
    ...(options.within !== undefined && { within: options.within }),
  };
  return { axes, layers: [], stated: { terms: [term] } };
}

/** One list whose members are to be measured against each other. */
export function readOneList(grid: Grid, reading: Reading): { points: Point[]; distance: Distance; axis: Axis } {
  const { options, findings } = reading;
  const lists = withoutIgnored([{ table: headedTable(withPlainCoordinates(grid), reading) }], options.ignore);
  const [{ table }] = lists;
  const { measured, distance } = measurements(lists, reading);
  noteMeasure(table, measured[0], distance, findings);
  // Nobody in a team has a capacity, so other numbers are skipped.
  const axis = axisOf(lists[0], measured[0], { ...reading, options: { ...options, margins: "none" } });
  return { points: pointsOf(table, measured[0], distance, reading), distance, axis };
}

function noteMeasure(table: Table, columns: number[], distance: Distance, findings: Reading["findings"]): void {
  const measure = distance === "haversine" ? "kilometres on the globe" : `the ${distance} distance`;
  Object.assign(findings, { layout: "points", distance });
  findings.notes.push(`Each pair scores ${measure}, from ${describeColumns(table, columns)}.`);
}

/** A column to ignore need only be in one of the lists. */
function withoutIgnored(lists: List[], ignore: string | undefined): List[] {
  const names = ignore?.split(",") ?? [];
  const isNamed = (table: Table, column: number, name: string): boolean =>
    nameKey(heading(table, column)) === nameKey(name) || column + 1 === Number(name);
  const unknown = names.find(
    (name) => !lists.some(({ table }) => table.columns.some((column) => isNamed(table, column, name))),
  );
  if (unknown !== undefined) throw new InputError("invalid_field", "ignore", `no list has a column ${quote(unknown)}`);
  return lists.map(({ table, source }) => ({
    source,
    table: {
      ...table,
      body: table.body.filter((row) => !isTotalWord(cellIn(row, table.columns[0]))),
      columns: table.columns.filter((column) => !names.some((name) => isNamed(table, column, name))),
    },
  }));
}

/** The lists come in the order of their first rows, except that 1 and yes, the treated, come before 0 and no. */
function split({ table, source }: List, by: string): List[] {
  const [column] = listedColumns(table, "by", by);
  const groups = new Map<string, Row[]>();
  for (const row of table.body) {
    const key = nameKey(cellIn(row, column));
    if (key === "")
      throw new InputError(
        "invalid_file",
        table.grid.place(row.line, column),
        "this row belongs to no list; fill it in",
      );
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(row);
  }
  const isFirst = (key: string): number => Number(groups.size === 2 && /^(1|true|yes|treat\w*|cases?)$/.test(key));
  const columns = table.columns.filter((other) => other !== column);
  return [...groups]
    .sort(([a], [b]) => isFirst(b) - isFirst(a))
    .map(([key, body]) => {
      const value = String(cellIn(body[0], column));
      return {
        source,
        group: /^(\d+|true|false|yes|no)$/.test(key) ? `${heading(table, column)} ${value}` : value,
        table: { ...table, body, columns },
      };
    });
}

const isAmount = (name: string): boolean => isMarginWord(name) || hintsAtMargin(name) || mentionsLeast(name);

/** A number that names its row. An age describes a member too, but is what a study matches on. */
function isCode(table: Table, column: number): boolean {
  const name = heading(table, column);
  const cells = cellsDown(table.body, column);
  const isHeaded =
    (name === "" && table.header && column === table.columns[0]) || isMemberWord(name) || /id$|^seqn?$/i.test(name);
  const isRun =
    column === table.columns[0] && cells.length > 3 && cells.every((cell, i) => cell === Number(cells[0]) + i);
  return Boolean(isHeaded || isRun) && cells.every(isWhole) && areDistinct(cells);
}

/** The columns to measure by, for each list, and how. */
function measurements(lists: List[], { options }: Reading): { measured: number[][]; distance: Distance } {
  const { score, distance } = options;
  const coordinates = lists.map(({ table }) => coordinatesOf(table));
  const [first] = coordinates;
  if (!score && first && coordinates.every((own) => own?.onGlobe === first.onGlobe)) {
    if (distance === "haversine" && !first.onGlobe) {
      const cause = `either of ${describeColumns(lists[0].table, first.columns)} could be the latitude`;
      const remedy = "set the option score to the latitude and the longitude, in that order";
      throw new InputError("ambiguous_file", "file", `${cause}; ${remedy}`);
    }
    const count = Math.min(...coordinates.map((own) => own?.columns.length ?? 0));
    return {
      measured: coordinates.map((own) => own?.columns.slice(0, count) ?? []),
      distance: distance ?? (first.onGlobe ? "haversine" : "euclidean"),
    };
  }
  const numeric = lists.map((list) =>
    inList(list, () => {
      const { table } = list;
      if (score) return listedColumns(table, "score", score);
      return table.columns.filter(
        (c) => holdsNumbers(table, c) && !isCode(table, c) && !isMarginWord(heading(table, c)),
      );
    }),
  );
  const keyOf = (l: number, i: number): string =>
    (score ? "" : nameKey(heading(lists[l].table, numeric[l][i]))) || String(i);
  const keys = numeric.map((columns, l) => columns.map((_, i) => keyOf(l, i)));
  const shared = keys[0].filter((key) => keys.every((own) => own.includes(key)));
  const rowNames = lists.map(({ table }) => cellsDown(table.body, table.columns[0]).filter(isText).join("\n"));
  const areCriteria =
    !distance && !options.by && lists.length > 1 && rowNames.every((names) => names !== "" && names === rowNames[0]);
  if (shared.length === 0 && lists.length === 1) {
    throw new InputError("invalid_file", "file", "the list has no columns of numbers to measure by; add some");
  }
  if (shared.length === 0 || areCriteria) {
    const fault = areCriteria ? "have the same rows" : "share no columns of numbers";
    const cause = `the ${lists.length} tables ${fault}, so they are no lists of places or measurements`;
    throw new InputError("conflict", "file", `${cause}; send one table of scores, and any capacities as capacities`);
  }
  const measured = numeric.map((columns, l) => shared.map((key) => columns[keys[l].indexOf(key)]));
  const which = describeColumns(lists[0].table, measured[0]);
  if (distance === "haversine" && shared.length !== 2) {
    throw new InputError(
      "ambiguous_file",
      "file",
      `haversine takes a latitude and a longitude, not ${which}; set the option score to those two`,
    );
  }
  if (distance || lists.length < 2) return { measured, distance: distance ?? "euclidean" };
  const remedy =
    "set the option distance to euclidean, squared, manhattan or mahalanobis, or to haversine for latitude and longitude";
  throw new InputError(
    "ambiguous_file",
    "file",
    `the lists share ${which}, but do not say how to measure by them; ${remedy}`,
  );
}

function pointsOf(table: Table, columns: number[], distance: Distance, reading: Reading): Point[] {
  // Three places in degrees are never thousands.
  const decimal =
    reading.options.decimal ??
    (distance !== "haversine"
      ? undefined
      : table.body.some((row) => String(cellIn(row, columns[0])).includes(","))
        ? "comma"
        : "point");
  const numbers = new TableNumbers({ ...table, columns }, { ...reading, options: { ...reading.options, decimal } });
  if (table.body.length === 0) throw new InputError("invalid_file", "file", "it lists nothing");
  return table.body.map((row) =>
    columns.map((column, axis) => {
      const value = numbers.value(row, column);
      const most = distance === "haversine" ? [90, 360][axis] : 1e50;
      if (value !== undefined && Math.abs(value) <= most) return value;
      const wanted = distance === "haversine" ? `a ${["latitude", "longitude"][axis]} in degrees` : "a number";
      const found = cellIn(row, column) === "" ? "a blank" : quote(cellIn(row, column));
      throw new InputError(
        "invalid_file",
        table.grid.place(row.line, column),
        `expected ${wanted}, found ${found}; correct it, or remove the row`,
      );
    }),
  );
}

function axisOf({ table, group }: List, measured: number[], reading: Reading): Axis {
  const { body } = table;
  const { options, findings } = reading;
  const others = table.columns.filter((column) => !measured.includes(column));
  const numeric = others.filter((column) => holdsNumbers(table, column) && !isCode(table, column));
  const labels = findNames(
    table,
    others.filter((column) => !numeric.includes(column)),
  ).columns;
  const least =
    options.margins === "none" ? undefined : numeric.find((column) => mentionsLeast(heading(table, column)));
  const rest = numeric.filter((column) => column !== least && !describesMember(heading(table, column)));
  const marked = options.margins === "none" ? [] : rest.filter((column) => isAmount(heading(table, column)));
  const [most, second] = options.margins === "column" || options.margins === "both" ? rest.slice(-1) : marked;
  const unknown = options.margins || options.score || most !== undefined ? undefined : rest[0];
  if (second !== undefined || unknown !== undefined) {
    const column = second ?? unknown;
    const remedy =
      "set the option margins to column if the last column of numbers in each list does, or set the option ignore to it";
    throw new InputError(
      "ambiguous_file",
      headOf(table, column),
      `the column ${describeColumn(table, column)} could hold demands or capacities; ${remedy}`,
    );
  }
  const name = group ?? (labels.length === 1 ? heading(table, labels[0]) : "");
  const coordinates = measured.map((column) => heading(table, column) || `column ${column + 1}`);
  const axis: Axis = { name: name || undefined, size: body.length, coordinates };
  for (const [column, field] of [
    [most, "frequencies"],
    [least, "minimums"],
  ] as const) {
    if (column === undefined) continue;
    const numbers = new TableNumbers({ ...table, columns: [column] }, reading);
    axis[field] = body.map((row) => numbers.frequency(row, column));
    findings.notes.push(`The column ${describeColumn(table, column)} gives ${field}.`);
  }
  const skipped = others.filter((column) => ![...labels, most, least].includes(column));
  if (skipped.length > 0) findings.notes.push(`Skipped ${describeColumns(table, skipped)}.`);
  const names = body.map((row) => nameIn(row, labels).normalize("NFC"));
  const isClear = areDistinct(names) && !names.includes("");
  axis.members = isClear
    ? names
    : body.map(({ line }, r) => (names[r] ? `${names[r]} (line ${line})` : `line ${line}`));
  return axis;
}
