/** Which columns name the rows, when there are several: a row number, two parts of a name, the fields of a form. */
import {
  areDistinct,
  type Cell,
  cellIn,
  cellsDown,
  distinctCount,
  heading,
  isFilled,
  isText,
  isWhole,
  type Row,
  SAMPLE_ROWS,
  type Table,
} from "./grid.ts";
import { describesMember, isRemarkWord, isSideWord, mentioning, plainWords } from "./words.ts";

const mentionsGiven = mentioning(
  "(first|given|fore|christian)_?name first vorname prenom voornaam f[oø]r_?na[mv]n imie nombre nome имя",
);
const mentionsFamily = mentioning(
  "(last|family|sur|second)_?name last (nach|familien)name nom achternaam (eft|ett)erna[mv]n nazwisko apellidos? cognome sobrenome фамилия",
);
const mentionsName = mentioning("names? nom nombre nome naam na[mv]n nimi имя фио 氏名 名前 姓名");
const mentionsStamp = mentioning(
  "time_?stamp zeitstempel horodat\\p{L}+ marca_temporal tijdstempel carimbo submitted (completion|start|end)_(time|date)",
);
const mentionsCode = mentioning("id ids number no nr \\p{L}*nummer matricul[ae] username login");
const STAMP = /^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}[ T,]+\d{1,2}[:.]\d\d/;

/** Below this share of different entries, a column holds classes or towns rather than people. */
const MOSTLY = 0.6;

export interface Naming {
  /** Together they make the name. */
  readonly columns: number[];
  /** When the answer was given: only a form has this. */
  readonly stamp?: number;
  /** What tells namesakes apart: addresses and IDs. */
  readonly keys: number[];
  /** Others that name each row on their own. */
  readonly aliases: number[];
}

export const nameIn = (row: Row, columns: readonly number[]): string =>
  columns.length === 1
    ? String(cellIn(row, columns[0]))
    : columns
        .map((column) => cellIn(row, column))
        .filter(isFilled)
        .join(" ");

/** The given name and the family name, if the headings show them. */
export function nameParts(table: Table, candidates: readonly number[]): number[] | undefined {
  const short = candidates.filter((column) => plainWords(heading(table, column)).split(" ").length <= 4);
  const family = short.find((column) => mentionsFamily(heading(table, column)));
  const given = short.find((column) => column !== family && mentionsGiven(heading(table, column)));
  const plain = short.find((column) => /^(name|naam)$/.test(plainWords(heading(table, column))));
  const parts = [given ?? plain, family ?? plain].flatMap((column) => column ?? []);
  return new Set(parts).size === 2 ? parts.sort((a, b) => a - b) : undefined;
}

/**
 * `candidates` are the columns that hold no scores. With `favourite`, that column names the rows unless there is a
 * reason against it; without, the headings decide.
 */
export function findNames(table: Table, candidates: readonly number[], favourite?: number): Naming {
  const rows = table.body
    .slice(0, SAMPLE_ROWS)
    .filter(
      (row) =>
        favourite === undefined ||
        !isSideWord(cellIn(row, favourite)) ||
        candidates.every((c) => isFilled(cellIn(row, c))),
    );
  const down = (column: number): Cell[] => cellsDown(rows, column).filter(isFilled);
  const mostly = (column: number, test: (cell: Cell) => boolean): boolean =>
    down(column).filter(test).length > rows.length / 2;
  const isVaried = (column: number): boolean =>
    distinctCount(down(column)) >= Math.min(rows.length, Math.ceil(MOSTLY * rows.length));
  const isUnique = (columns: number[]): boolean =>
    rows.every((row) => nameIn(row, columns) !== "") && areDistinct(rows.map((row) => nameIn(row, columns)));
  const isSerial = (column: number): boolean =>
    mostly(column, isWhole) &&
    down(column).every((cell) => !/^0\d/.test(String(cell)) && Number(cell) <= 2 * table.body.length) &&
    areDistinct(down(column));

  const stamps = candidates.filter(
    (c) => mostly(c, (cell) => STAMP.test(String(cell))) || mentionsStamp(heading(table, c)),
  );
  const addresses = candidates.filter(
    (c) => mostly(c, (cell) => /^\S+@\S+$/.test(String(cell))) && (isVaried(c) || rows.length < 3),
  );
  const others = candidates.filter((column) => !stamps.includes(column) && !addresses.includes(column));
  const codes = others.filter((c) => mentionsCode(heading(table, c)) && isVaried(c) && !isSerial(c));
  const worded = others.filter(
    (c) =>
      mostly(c, isText) &&
      (mentionsName(heading(table, c)) ||
        !isRemarkWord(heading(table, c)) ||
        (c === others[0] && addresses.length === 0)),
  );
  const people = [
    ...worded.filter((c) => mentionsName(heading(table, c))),
    ...worded.filter((c) => !codes.includes(c)),
    ...addresses,
    ...codes,
  ].filter(isVaried);
  const isForm =
    stamps.length > 0 &&
    (favourite === undefined ||
      (people.length > 0 &&
        (addresses.length > 0 ||
          stamps.some(
            (c) =>
              mentionsStamp(heading(table, c)) ||
              (!isSideWord(heading(table, c)) && mentionsName(heading(table, people[0]))),
          ))));

  const choose = (): number[] => {
    const parts = nameParts(table, worded);
    const numbered = others.filter(
      (c) => mostly(c, isWhole) && isVaried(c) && (c === others[0] || !describesMember(heading(table, c))),
    );
    const first = favourite === undefined || isForm ? [...people, ...worded, ...numbered][0] : favourite;
    if (first === undefined) return [];
    if (parts && (favourite === undefined || isForm || table.figures || parts.includes(first) || isSerial(first)))
      return parts;
    if (isForm || (favourite === undefined && isVaried(first))) return [first];
    const next = worded.filter((column) => column > first && column <= first + 2 && others.includes(column - 1));
    if (isUnique([first]) && !isSerial(first)) return [first];
    const ways = [
      ...next.map((column) => [column]),
      ...(isSerial(first)
        ? [next]
        : [
            [first, ...next.slice(0, 1)],
            [first, ...next],
          ]),
    ];
    return ways.find(isUnique) ?? [first];
  };
  const columns = choose();
  const unused = (column: number): boolean => !columns.includes(column);
  return {
    columns,
    stamp: isForm ? stamps.at(-1) : undefined,
    keys: [...addresses, ...codes].filter(unused),
    aliases: candidates
      .filter((column) => (unused(column) || columns.length > 1) && !stamps.includes(column) && isUnique([column]))
      .slice(0, 3),
  };
}
