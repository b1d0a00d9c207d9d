/** A whole ranking in one cell, as some forms export it: "Chess;Drama;Garden;". */
import { InputError } from "../../problem/errors.ts";
import type { Reading } from "../reading.ts";
import { MAX_TITLE_ROWS } from "../table/frame.ts";
import {
  type Cell,
  cellIn,
  cellsDown,
  describeColumns,
  filledCells,
  type Grid,
  isFilled,
  isNumber,
  listedColumns,
  SAMPLE_ROWS,
  usedColumns,
} from "../table/grid.ts";
import { mentionsChoice } from "../table/ordinals.ts";
import { looseKey } from "../table/words.ts";
import type { Sighting } from "./find.ts";

/** Commas come late, since they also occur within titles. */
const SEPARATORS = [/;/, /\|/, /\n/, />|→/, /[,\s]+(?=\d{1,2}[.)] +\p{L})/u, /[,、，]/, / \/ /, /(?<=\d) +(?=\d)/];

interface Packed {
  readonly column: number;
  readonly split: (cell: Cell) => Cell[];
  readonly lists: string[][];
}

export function findPacked(grid: Grid, reading: Reading): Sighting | undefined {
  const { layout, score } = reading.options;
  const sample = grid.rows.slice(0, SAMPLE_ROWS);
  const columns = usedColumns(sample);
  const rows = sample.filter((row) => filledCells(row).length > 1);
  const found = columns
    .filter((column, c) => c > 0 || layout === "ticks" || mentionsChoice(cellIn(rows[0], column)))
    .flatMap((column) => packedIn(cellsDown(rows, column), column) ?? []);
  if (found.length === 0) return undefined;
  const stock = new Set(found.flatMap(({ lists }) => lists.slice(1).flat()));
  const isEntry = (cell: Cell): boolean => found[0].split(cell).some((item) => stock.has(looseKey(item)));
  const first = sample.findIndex(
    (row) => filledCells(row).length > 1 && found.some(({ column }) => isEntry(cellIn(row, column))),
  );
  const above = sample.slice(0, first).findLastIndex((row) => isFilled(cellIn(row, found[0].column)));
  if (first < 0 || above > MAX_TITLE_ROWS) return undefined;
  const header = sample[above];
  const table = { grid, header, body: sample.slice(first), columns };
  const marked = found.filter(
    ({ column }) => mentionsChoice(cellIn(header, column)) || /\border\b/i.test(String(cellIn(header, column))),
  );
  // A list of skills may stand beside a matrix of scores.
  const numeric = columns
    .slice(1)
    .filter((c) => found.every(({ column }) => column !== c) && cellsDown(table.body, c).every(isNumber));
  if (!layout && numeric.length > (marked.length > 0 ? 2 : 0)) return undefined;
  const stated = score === undefined ? undefined : listedColumns(table, "score", score);
  const ordered = found.filter(({ lists }) => hasBothOrders(lists));
  const best = stated
    ? found.filter(({ column }) => stated.includes(column))
    : [marked.filter((own) => ordered.includes(own)), marked, found].find(({ length }) => length > 0);
  if (!best?.length) return undefined;
  const which = describeColumns(
    table,
    best.map(({ column }) => column),
  );
  const place = grid.place(sample[first].line, best[0].column);
  if (best.length > 1)
    throw new InputError("ambiguous_file", place, `${which} could each hold the choices; set the option score to one`);
  // Boxes that were ticked are exported in the same way, but always in the order of the form.
  const isRanking =
    ordered.includes(best[0]) && (marked.includes(best[0]) || header === undefined || columns.length === 2);
  if (!layout && !isRanking) {
    const cause = `${which} holds lists, which may or may not be in order of preference`;
    throw new InputError(
      "ambiguous_file",
      place,
      `${cause}; set the option layout to choices if the first is the best, or to ticks if all suit equally`,
    );
  }
  return {
    start: header ? above : first,
    headed: header !== undefined,
    columns: [best[0].column],
    split: best[0].split,
  };
}

function packedIn(cells: Cell[], column: number): Packed | undefined {
  const texts = cells.filter(isFilled).map(String);
  const separator = SEPARATORS.find(
    (mark) => texts.filter((text) => mark.test(text)).length >= Math.max(2, texts.length / 3),
  );
  // "1,5" is a number, though "1,5,2" is none.
  if (!separator || texts.filter(isNumber).length >= texts.length - 1) return undefined;
  const parts = (cell: Cell): string[] =>
    String(cell)
      .replace(/^\[(.*)\]$/s, "$1")
      .split(separator)
      .map((item) => item.trim().replace(/^\d{1,2}[.)] +(?=\S)|^['"]|['"]$/g, ""))
      .filter(isFilled);
  const tails = titleTails(texts.map(parts));
  const split = (cell: Cell): Cell[] =>
    parts(cell).reduce<string[]>((items, item) => {
      items.push(tails.has(item) && items.length > 0 ? `${items.pop()}, ${item}` : item);
      return items;
    }, []);
  const lists = texts.map((text) => split(text).map(looseKey));
  const items = lists.slice(1).flat();
  const recur = new Set(items).size <= 0.6 * items.length && lists.filter(({ length }) => length > 1).length > 1;
  return recur && !items.every((item) => /^\d+\+\d+$/.test(item)) ? { column, split, lists } : undefined;
}

/** "craft and design" in "Art, craft and design": it begins small, and follows one and the same capital every time. */
function titleTails(lists: string[][]): Set<string> {
  const before = new Map<string, Set<string>>();
  for (const list of lists) {
    for (const [i, item] of list.entries()) before.set(item, (before.get(item) ?? new Set()).add(list[i - 1] ?? ""));
  }
  const count = (item: string): number => lists.filter((list) => list.includes(item)).length;
  const isTail = (item: string, [head, ...others]: string[]): boolean =>
    others.length === 0 && /^\p{Lu}/u.test(head) && /^\p{Ll}/u.test(item) && count(item) === count(head);
  return new Set([...before].flatMap(([item, heads]) => (isTail(item, [...heads]) ? [item] : [])));
}

function hasBothOrders(lists: string[][]): boolean {
  const pairs = new Set<string>();
  for (const list of lists.map((items) => items.slice(0, 10))) {
    for (const [i, better] of list.entries()) {
      for (const worse of list.slice(i + 1)) {
        if (better !== worse && pairs.has(`${worse}\n${better}`)) return true;
        pairs.add(`${better}\n${worse}`);
      }
    }
  }
  return false;
}
