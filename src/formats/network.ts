/** One list against itself, from a square matrix or a long table of pairs. */
import { InputError, quote } from "../problem/errors.ts";
import { account, type Read } from "./account.ts";
import { memberFinder, sameMembers } from "./members.ts";
import { checkOneCriterion } from "./problem.ts";
import { checkCells, type Dataset, type Reading, warn } from "./reading.ts";
import { looseKey } from "./table/words.ts";

/** `values` is n x n, by rows. */
export interface Network {
  readonly n: number;
  readonly names?: string[];
  readonly values: Float64Array;
}

export function networkOf(dataset: Dataset, reading: Reading): Network {
  checkOneCriterion(dataset);
  if (dataset.axes.length !== 2) {
    const cause = `a table of one list against itself has 2 dimensions, not ${dataset.axes.length}`;
    throw new InputError("shape_mismatch", "file", cause);
  }
  if (dataset.listed) return fromLegs(dataset, dataset.listed, reading);
  if (!isTrimmed(dataset)) return fromMatrix(dataset);
  const [{ values }] = dataset.layers;
  const { size } = dataset.axes[1];
  const listed = [(at: number) => Math.floor(at / size), (at: number) => at % size].map((part) =>
    Int32Array.from(values.keys(), part),
  );
  return fromLegs(dataset, listed, reading);
}

/** A triangle whose empty row and column were left out: each has one name that the other lacks, at opposite ends. */
function isTrimmed({ axes }: Dataset): boolean {
  const [rows = [], columns = []] = axes.map(({ members }) => members);
  const isShifted = (a: string[], b: string[]): boolean =>
    a.slice(1).every((name, i) => name === b[i]) && a[0] !== b.at(-1);
  return rows.length > 1 && rows.length === columns.length && (isShifted(rows, columns) || isShifted(columns, rows));
}

/** The diagonal is shown as zeros, so as not to count among the forbidden cells. */
export function accountOfNetwork({ n, names, values }: Network, sides: readonly string[], { findings }: Reading): Read {
  for (let i = 0; i < n; i++) values[i * (n + 1)] = 0;
  return account(findings, { axes: sides.map((name) => ({ name, size: n, members: names })), layers: [{ values }] });
}

/** With NaN on the diagonal. */
export function rowsOf({ n, values }: Network): Float64Array[] {
  return Array.from({ length: n }, (_, i) => values.slice(i * n, (i + 1) * n).fill(NaN, i, i + 1));
}

/** Puts the columns in the order of the rows. */
function fromMatrix({ axes: [rows, columns], layers: [{ values }] }: Dataset): Network {
  const n = rows.size;
  if (columns.size !== n) {
    const cause = `the table needs a row and a column for each member of one list, but it is ${n} x ${columns.size}`;
    throw new InputError("shape_mismatch", "file", `${cause}; see the option header, and the option labels`);
  }
  const names = rows.members ?? columns.members;
  if (!rows.members || !columns.members) return { n, names, values: Float64Array.from(values) };
  const order = sameMembers(columns.members, rows.members);
  if (order) return { n, names, values: Float64Array.from(values, (_, at) => values[at - (at % n) + order[at % n]]) };
  const find = memberFinder(columns.members);
  const stranger = rows.members.find((name) => find(name) === undefined) ?? rows.members[0];
  throw new InputError(
    "unknown_member",
    "file",
    `the row ${quote(stranger)} has no column of its own; name both alike`,
  );
}

/** A slip in one row of a list would add a member. */
function warnOfTwins(names: readonly string[], reading: Reading): void {
  const byKey = new Map(names.map((name) => [looseKey(name), name]));
  const twin = names.find((name) => byKey.get(looseKey(name)) !== name);
  if (twin === undefined) return;
  warn(
    reading,
    `${quote(twin)} and ${quote(byKey.get(looseKey(twin)))} were read as two; if they are one, spell them alike.`,
  );
}

function fromLegs({ axes, layers }: Dataset, listed: readonly Int32Array[], reading: Reading): Network {
  const { limits, options } = reading;
  const [origins = [], destinations = []] = axes.map(({ members }) => members);
  const findOrigin = memberFinder(origins);
  const names = [...origins];
  const places = destinations.map((name) => findOrigin(name) ?? names.push(name) - 1);
  const n = names.length;
  warnOfTwins(names, reading);
  checkCells(n * n, limits);
  const values = new Float64Array(n * n).fill(options.otherwise ?? NaN);
  layers[0].values.forEach((distance, j) => {
    values[listed[0][j] * n + places[listed[1][j]]] = distance;
  });
  return { n, names, values };
}
