/** One row for each person who answered a form: the later of two answers, and namesakes told apart. */
import { InputError, quote } from "../../problem/errors.ts";
import { counted } from "../account.ts";
import { quoteSome, type Reading } from "../reading.ts";
import { cellIn, describeColumn, type Row, type Table } from "./grid.ts";
import { type Naming, nameIn } from "./names.ts";
import { nameKey } from "./words.ts";

export interface People {
  readonly rows: Row[];
  readonly names: string[];
}

export function latestAnswers(table: Table, naming: Naming, { options, findings }: Reading): People {
  const { grid, body } = table;
  const { columns, keys, stamp } = naming;
  const nameOf = (row: Row): string =>
    nameIn(row, columns).normalize("NFC") || nameIn(row, keys) || grid.place(row.line);
  const names = body.map(nameOf);
  const keyOf = (r: number): string => nameKey(nameIn(body[r], keys.slice(0, 1)));
  const isLater = stamp === undefined ? () => true : laterBy(body, stamp);

  /** The rows that count, under each name. */
  const namesakes = new Map<string, number[]>();
  const owners = new Map<string, number>();
  const replaced = new Set<number>();
  names.forEach((name, r) => {
    const [person, key] = [nameKey(name), keys.length > 0 ? keyOf(r) : ""];
    const owner = key === "" ? undefined : owners.get(key);
    if (owner !== undefined && nameKey(names[owner]) !== person) throw twoNames(table, naming, owner, r);
    if (key !== "") owners.set(key, r);
    const rows = namesakes.get(person);
    if (!rows) {
      namesakes.set(person, [r]);
      return;
    }
    const earlier =
      owner === undefined
        ? rows.findIndex((other) => key === "" || keyOf(other) === "")
        : rows.findIndex((other) => keyOf(other) === key);
    if (earlier < 0) {
      rows.push(r);
      return;
    }
    if (key === "" && options.layout !== "choices" && options.layout !== "ticks")
      checkOnePerson(table, naming, body[rows[earlier]], body[r]);
    const [kept, dropped] = isLater(r, rows[earlier]) ? [r, rows[earlier]] : [rows[earlier], r];
    rows[earlier] = kept;
    replaced.add(dropped);
  });

  if (replaced.size > 0) {
    const who = quoteSome([...new Set([...replaced].map((r) => names[r]))]);
    findings.notes.push(
      `The later answer counts for ${who}, who answered again; left out ${counted(replaced.size, "earlier answer")}.`,
    );
  }
  const twins = [...namesakes.values()].filter((rows) => rows.length > 1);
  if (twins.length > 0) {
    const who = quoteSome(twins.map(([r]) => names[r]));
    findings.notes.push(`The column ${describeColumn(table, keys[0])} tells apart the people called ${who}.`);
  }
  for (const r of twins.flat()) names[r] += ` (${cellIn(body[r], keys[0])})`;
  const counts = (_: unknown, r: number): boolean => !replaced.has(r);
  return { rows: body.filter(counts), names: names.filter(counts) };
}

/** With nothing but a name to go by, two rows are one person only in a form, and only if they are in one class. */
function checkOnePerson(table: Table, { columns, stamp, traits }: Naming, earlier: Row, later: Row): void {
  const differs = traits.find((column) => nameKey(cellIn(earlier, column)) !== nameKey(cellIn(later, column)));
  if (stamp !== undefined && differs === undefined) return;
  const { place } = table.grid;
  const cause = `${quote(nameIn(later, columns))} is also at ${place(earlier.line)}, and could be one person or two`;
  const remedy =
    "set the option positions to the columns that tell them apart, or the option layout to choices to let the later row count";
  throw new InputError("ambiguous_file", place(later.line, columns[0]), `${cause}; ${remedy}`);
}

function twoNames(table: Table, { columns, keys: [key] }: Naming, earlier: number, later: number): InputError {
  const [first, second] = [earlier, later].map((r) => table.body[r]);
  const cause = `${quote(cellIn(second, key))} answered as ${quote(nameIn(first, columns))} and as ${quote(nameIn(second, columns))}`;
  const remedy = `set the option ignore to ${describeColumn(table, key)} if these are two people, or spell the name one way`;
  return new InputError("ambiguous_file", table.grid.place(second.line, key), `${cause}; ${remedy}`);
}

/** Days and months may come in either order. Where the two orders disagree, the later row is the later answer. */
function laterBy(rows: readonly Row[], stamp: number): (r: number, other: number) => boolean {
  const partsOf = (row: Row): number[] => {
    const text = String(cellIn(row, stamp));
    const [a, b, c, hour = 0, minute = 0, second = 0] = (text.split(/GMT|UTC/)[0].match(/\d+/g) ?? []).map(Number);
    const half = /\d\s*([ap])\.?m/i.exec(text)?.[1].toLowerCase();
    return [a, b, c, half ? (hour % 12) + (half === "p" ? 12 : 0) : hour, minute, second];
  };
  const ORDERS = [
    [0, 1, 2],
    [2, 1, 0],
    [2, 0, 1],
  ];
  let orders: number[][] | undefined;
  const findOrders = (): number[][] => {
    const dates = rows.filter((row) => cellIn(row, stamp) !== "").map(partsOf);
    return ORDERS.filter(([year, month, day]) =>
      dates.every((date) => (year > 0 || date[0] > 31) && date[month] <= 12 && date[day] <= 31),
    );
  };
  return (r, other) => {
    orders ??= findOrders();
    const [own, theirs] = [partsOf(rows[r]), partsOf(rows[other])];
    const isEarlier = (order: number[]): boolean =>
      ([...order, 3, 4, 5].map((i) => own[i] - theirs[i]).find((lead) => lead !== 0) ?? 0) < 0;
    return orders.length === 0 || !orders.every(isEarlier);
  };
}
