/** What the names and the numbers of a matrix show about one of its rows or columns, as against the others. */
import { InputError, quote } from "../../problem/errors.ts";
import { type Reading, warn } from "../reading.ts";
import { SAMPLE_ROWS } from "./grid.ts";
import { seriesOf } from "./words.ts";

/** Totals are often rounded for show. Relative. */
const TOTAL_TOLERANCE = 1e-3;

/** How many lines from an edge may be something other than members. */
export const EDGE = 4;

export const isNear = (stated: number, exact: number): boolean =>
  Math.abs(stated - exact) <= TOTAL_TOLERANCE * Math.abs(exact);

/** A member has scores. `most` and `least` give frequencies, a summary sums up, and a detail describes. */
export type Role = "member" | "most" | "least" | "summary" | "subtotal" | "detail";

/** The rows of a matrix or its columns, so that both are judged by the same code. Lines count from 0. */
export interface Side {
  readonly word: "row" | "column";
  /** Blank when the lines have no names. */
  readonly names: readonly string[];
  readonly roles: Role[];
  /** The lines that hold numbers in a table of words. */
  readonly figures: readonly number[];
  /** An option or another table gives the frequencies of these lines. */
  readonly provided: boolean;
  /** A blank line lies before the last, and before no other. */
  readonly endsApart?: boolean;
  place(line: number): string;
  at(line: number, crossing: number): number | undefined;
}

export const linesWith = ({ roles }: Side, role: Role): number[] =>
  roles.flatMap((own, line) => (own === role ? [line] : []));
export const sumOf = (values: readonly (number | undefined)[]): number =>
  values.reduce<number>((sum, value) => sum + (value ?? 0), 0);
const middle = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export function askAboutMargin({ word, place }: Side, line: number, cause: string): InputError {
  const remedy = `set the option margins to ${word} (or both) if the last ${word} holds supplies or demands, or to none`;
  const leaveOut = word === "column" ? "; or set the option ignore to leave it out" : "";
  return new InputError("ambiguous_file", place(line), `${cause}; ${remedy}${leaveOut}`);
}

/** Says that a line was kept as a member despite a pattern that may be chance, and how to read it otherwise. */
export function warnOfChance(
  { word, names }: Side,
  line: number,
  pattern: string,
  remedy: string,
  reading: Reading,
): void {
  const which = names[line] === "" ? `last ${word}` : `${word} ${quote(names[line])}`;
  warn(
    reading,
    `The ${which} was read as scores. It ${pattern}, which may be chance; if it is not, set the option ${remedy}.`,
  );
}

export class Evidence {
  readonly side: Side;
  readonly across: Side;

  constructor(side: Side, across: Side) {
    this.side = side;
    this.across = across;
  }

  get members(): number[] {
    return linesWith(this.side, "member");
  }

  get edges(): number[] {
    return this.members.filter((_, i, all) => i < EDGE || i >= all.length - EDGE);
  }

  /** The numbers of a line, where it crosses members. */
  values(line: number, crossings: readonly number[] = linesWith(this.across, "member")): (number | undefined)[] {
    return crossings.map((crossing) => this.side.at(line, crossing));
  }

  sample(line: number): number[] {
    const numbers: number[] = [];
    for (let crossing = 0; crossing < Math.min(SAMPLE_ROWS, this.across.roles.length); crossing++) {
      const value = this.across.roles[crossing] === "member" ? this.side.at(line, crossing) : undefined;
      if (value !== undefined) numbers.push(value);
    }
    return numbers;
  }

  typical(line: number): number {
    return middle(this.sample(line));
  }

  peers(line: number): number[] {
    return this.members.filter((other) => other !== line).slice(0, SAMPLE_ROWS);
  }

  /** Whether the other names are a series, and this one is in it. Undefined if they are none. */
  inSeries(line: number): boolean | undefined {
    const series = this.peers(line).map((other) => seriesOf(this.side.names[other]));
    const usual = series[series.length >> 1];
    const count = series.filter((own) => own === usual).length;
    if (usual === undefined || count < 2 || count < Math.max(series.length - 3, series.length / 2)) return undefined;
    // "Lab 1" is not out of place after "Room 1" and "Room 2".
    const own = seriesOf(this.side.names[line]);
    return own === undefined ? false : own === usual || undefined;
  }

  /** Whether the other lines are alike in size, and this one is far larger, far smaller, or alone in being whole. */
  isOffScale(line: number, factor: number = 1): boolean {
    const own = this.sample(line);
    const others = this.peers(line)
      .map((other) => this.sample(other))
      .filter(({ length }) => length > 0);
    if (own.length < 3 || others.length < 2 || this.inSeries(line)) return false;
    const isWhole = (values: number[]): boolean => values.every(Number.isInteger);
    if (
      factor === 1 &&
      isWhole(own) &&
      own.some((value) => value > 1) &&
      others.filter(isWhole).length <= others.length / 10
    )
      return true;
    const [low, high] = [Math.min, Math.max].map((extreme) => middle(others.map((values) => extreme(...values))));
    // Ones among zeros are no other scale.
    if (high === 0 && own.every((value) => value === 0 || value === 1)) return false;
    const alike =
      others.map(middle).filter((typical) => typical >= low && typical <= high).length >= 0.66 * others.length;
    return (
      alike &&
      (middle(own) > high + Math.max(high - low, Math.abs(high)) * (factor - 0.5) ||
        (factor === 1 && Math.max(...own) < low / 2))
    );
  }

  /** Whether all of the line lies above, or all below, everything in the lines `others`. */
  isOutside(line: number, others: readonly number[]): boolean {
    const own = this.sample(line);
    const ranges = others.slice(0, SAMPLE_ROWS).map((other) => this.sample(other));
    const lies = (beyond: (a: number[], b: number[]) => boolean): boolean =>
      ranges.every((theirs) => beyond(own, theirs));
    return lies((a, b) => Math.min(...a) > Math.max(...b)) || lies((a, b) => Math.max(...a) < Math.min(...b));
  }

  liesApart(line: number, factor: number): boolean {
    return this.isOffScale(line, factor) && this.isOutside(line, this.peers(line));
  }

  isConstant(line: number): boolean {
    return new Set(this.values(line)).size === 1;
  }

  /** Whether the line is the sum or the mean of the members, with or without a margin. */
  addsUp(line: number): boolean {
    const sumOrMean = (values: number[]): number[] => [sumOf(values), sumOf(values) / values.length];
    const extras = [[], linesWith(this.side, "most"), linesWith(this.side, "detail")];
    return extras.some((more) => this.sumsUp(line, [...this.members, ...more], sumOrMean));
  }

  /** Whether the line holds different numbers of one length, four digits or more, that are not round as amounts are. */
  holdsCodes(line: number): boolean {
    const digits = this.values(line).map(String);
    const isCode = (code: string): boolean => /^\d{4,}$/.test(code) && code.length === digits[0].length;
    return (
      digits.every(isCode) &&
      new Set(digits).size === digits.length &&
      digits.filter((code) => code.endsWith("0")).length < digits.length / 2
    );
  }

  /** Whether the line could count people or goods. */
  holdsCounts(line: number): boolean {
    const values = this.values(line);
    return values.every((value) => Number.isInteger(value) && Number(value) >= 0) && sumOf(values) > 0;
  }

  /** How many units the other members of this side bring. */
  unitsBeside(line: number): number {
    const others = this.members.filter((other) => other !== line);
    const [margin] = linesWith(this.across, "most");
    return margin === undefined ? others.length : sumOf(others.map((other) => this.side.at(other, margin)));
  }

  /** Whether the line has a place for each of the other members, as hardly any other line has. */
  placesAll(line: number): boolean {
    const crossings = linesWith(this.across, "member");
    const units = this.unitsBeside(line);
    const fits = (of: number): boolean => isNear(sumOf(this.values(of, crossings)), units);
    return (
      units > crossings.length && fits(line) && this.peers(line).filter(fits).length <= this.peers(line).length / 10
    );
  }

  /** Whether, at each crossing, the line gives what `summarise` makes of the lines `parts`. */
  sumsUp(line: number, parts: readonly number[], summarise: (values: number[]) => number[]): boolean {
    return linesWith(this.across, "member").every((crossing) => {
      const stated = this.side.at(line, crossing);
      const values = parts.flatMap((part) => this.side.at(part, crossing) ?? []);
      return stated === undefined || summarise(values).some((exact) => isNear(stated, exact));
    });
  }

  /** Whether the line counts how often one word, or any, was given. */
  isTally(line: number): boolean {
    const parts = this.members.filter((other) => !this.side.figures.includes(other));
    const scores = new Set(parts.slice(0, SAMPLE_ROWS).flatMap((part) => this.values(part).slice(0, SAMPLE_ROWS)));
    const tallies = [...scores]
      .slice(0, 10)
      .map(
        (score) => (values: number[]) =>
          score === undefined ? [parts.length - values.length] : [values.filter((value) => value === score).length],
      );
    return [...tallies, (values: number[]) => [values.length, sumOf(values)]].some((tally) =>
      this.sumsUp(line, parts, tally),
    );
  }
}
