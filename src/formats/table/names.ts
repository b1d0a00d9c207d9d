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
import { isRemarkWord, isSideWord, mentioning, plainWords } from "./words.ts";

const mentionsGiven = mentioning(
  "(first|given|fore|christian)_?name first given vorname prenom voornaam f[oø]r_?na[mv]n imie nombre nome имя",
);
const mentionsFamily = mentioning(
  "(last|family|sur|second)_?name last family (nach|familien)name nom achternaam (eft|ett)erna[mv]n nazwisko apellidos? cognome sobrenome фамилия",
);
const mentionsName = mentioning("names? nom nombre nome naam na[mv]n nimi имя фио 氏名 名前 姓名");
const mentionsStamp = mentioning(
  "time_?stamp zeitstempel horodat\\p{L}+ marca_temporal tijdstempel carimbo submitted (completion|start|end)_(time|date)",
);
const mentionsCode = mentioning("id ids number no nr \\p{L}*nummer matricul[ae] username login");
const mentionsClass = mentioning("class klasse? classe clase turma homeroom grade year age");
const STAMP = /^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}[ T,]+\d{1,2}[:.]\d\d/;

/** Below this share of different entries, a column holds classes or towns rather than people. */
const MOSTLY = 0.6;
const MAX_ALIASES = 3;

export interface Naming {
  /** Together they make the name. */
  readonly columns: number[];
  /** When the answer was given: only a form has this. */
  readonly stamp?: number;
  /** What tells namesakes apart: addresses and IDs. */
  readonly keys: number[];
  /** What stays the same from one answer of a person to the next. */
  readonly traits: number[];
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

/** What a sample of the rows shows about the columns that hold no scores. */
class Fields {
  readonly table: Table;
  private readonly rows: readonly Row[];
  readonly stamps: number[];
  readonly addresses: number[];
  readonly codes: number[];
  readonly worded: number[];
  /** The columns that could name people, the likeliest first. */
  readonly people: number[];

  constructor(table: Table, rows: readonly Row[], candidates: readonly number[]) {
    this.table = table;
    this.rows = rows;
    const isHeaded = (test: (name: string) => boolean, column: number): boolean => test(heading(table, column));
    this.stamps = candidates.filter(
      (c) => this.mostly(c, (cell) => STAMP.test(String(cell))) || isHeaded(mentionsStamp, c),
    );
    this.addresses = candidates.filter(
      (c) => this.mostly(c, (cell) => /^\S+@\S+$/.test(String(cell))) && (this.isVaried(c) || rows.length < 3),
    );
    const others = candidates.filter((c) => !this.stamps.includes(c) && !this.addresses.includes(c));
    this.codes = others.filter((c) => isHeaded(mentionsCode, c) && this.isVaried(c) && !this.isSerial(c));
    // A question may ask for the name in words that we do not know, but then it comes first.
    const mayName = (c: number): boolean =>
      isHeaded(mentionsName, c) || !isHeaded(isRemarkWord, c) || (c === others[0] && this.addresses.length === 0);
    this.worded = others.filter((c) => this.mostly(c, isText) && mayName(c));
    // Of a parent's name and a child's, the child's recurs less.
    const named = this.worded
      .filter((c) => isHeaded(mentionsName, c))
      .sort((a, b) => distinctCount(this.down(b)) - distinctCount(this.down(a)));
    const plain = this.worded.filter((c) => !this.codes.includes(c));
    const numbered = others.filter((c) => this.mostly(c, isWhole) && c === others[0]);
    this.people = [...named, ...plain, ...this.addresses, ...this.codes, ...numbered].filter((c) => this.isVaried(c));
  }

  private down(column: number): Cell[] {
    return cellsDown(this.rows, column).filter(isFilled);
  }

  private mostly(column: number, test: (cell: Cell) => boolean): boolean {
    return this.down(column).filter(test).length > this.rows.length / 2;
  }

  private isVaried(column: number): boolean {
    return distinctCount(this.down(column)) >= MOSTLY * this.rows.length;
  }

  isUnique(columns: readonly number[]): boolean {
    const names = this.rows.map((row) => nameIn(row, columns));
    return !names.includes("") && areDistinct(names);
  }

  /** Row numbers, in any order and with some rows gone. */
  isSerial(column: number): boolean {
    const isSmall = (cell: Cell): boolean => !/^0\d/.test(String(cell)) && Number(cell) <= 2 * this.table.body.length;
    return this.mostly(column, isWhole) && this.down(column).every(isSmall) && areDistinct(this.down(column));
  }

  /** In a matrix, times may also name the rows themselves. */
  get isForm(): boolean {
    const { table, stamps, people, addresses } = this;
    if (stamps.length === 0 || people.length === 0) return false;
    const isStamp = (name: string): boolean =>
      mentionsStamp(name) || (!isSideWord(name) && mentionsName(heading(table, people[0])));
    return addresses.length > 0 || stamps.some((column) => isStamp(heading(table, column)));
  }

  /** `first`, unless it is a row number or recurs; then what follows it, alone or joined with it. */
  namesFrom(first: number): number[] {
    if (this.isUnique([first]) && !this.isSerial(first)) return [first];
    const next = [first + 1, first + 2].filter(
      (column, i) => this.worded.includes(column) && (i === 0 || this.worded.includes(first + 1)),
    );
    const joined = this.isSerial(first) ? [next] : next.map((_, i) => [first, ...next.slice(0, i + 1)]);
    return [...next.map((column) => [column]), ...joined].find((columns) => this.isUnique(columns)) ?? [first];
  }
}

/**
 * `candidates` are the columns that hold no scores. With `favourite`, that column names the rows unless there is a
 * reason against it; without, the headings decide.
 */
export function findNames(table: Table, candidates: readonly number[], favourite?: number): Naming {
  const isMargin = (row: Row): boolean =>
    favourite !== undefined &&
    isSideWord(cellIn(row, favourite)) &&
    candidates.some((column) => cellIn(row, column) === "");
  const fields = new Fields(
    table,
    table.body.slice(0, SAMPLE_ROWS).filter((row) => !isMargin(row)),
    candidates,
  );
  const isForm = favourite === undefined ? fields.stamps.length > 0 : fields.isForm;
  const parts = nameParts(table, fields.worded);
  const choose = (): number[] => {
    if (favourite !== undefined && !isForm) {
      const yields = table.figures || parts?.includes(favourite) || fields.isSerial(favourite);
      return parts && yields ? parts : fields.namesFrom(favourite);
    }
    if (parts || fields.people.length > 0 || isForm) return parts ?? fields.people.slice(0, 1);
    return fields.worded.slice(0, 1).flatMap((first) => fields.namesFrom(first));
  };
  const columns = choose();
  const spare = candidates.filter(
    (column) => !fields.stamps.includes(column) && (columns.length > 1 || !columns.includes(column)),
  );
  return {
    columns,
    stamp: isForm ? fields.stamps.at(-1) : undefined,
    keys: [...fields.addresses, ...fields.codes].filter((column) => !columns.includes(column)),
    traits: spare.filter((column) => mentionsClass(heading(table, column))),
    aliases: spare.filter((column) => fields.isUnique([column])).slice(0, MAX_ALIASES),
  };
}
