/** What words and marks score: by the option words, or where they mean the same to everyone. */
import { InputError, quote } from "../../problem/errors.ts";
import { isMarker } from "../numerals.ts";
import { decimalNumber } from "../options.ts";
import { quoteSome, type Reading, warn } from "../reading.ts";
import { type Cell, cellIn, type Grid, isFilled, type Row, usedColumns } from "./grid.ts";
import { rankIn } from "./ordinals.ts";
import { isWord, wordKey } from "./pool.ts";
import { mentioning } from "./words.ts";

const YES = new Set(
  "yes y ok okay true available ja j oui si sí sì sim tak da да ano igen kyllä evet wahr vrai verdadero так ναι ya có 예 네 نعم はい 是 ✓ ✔ ✅ ☑ √ 👍 ○ ◯ 〇".split(
    " ",
  ),
);
const NO = new Set(
  "no n false unavailable nein nee nej nei non não nao nie ne нет nem ei hayır falsch faux falso nu όχι tidak không 아니오 아니요 لا не ні いいえ 否 ✗ ✘ ❌ ✖ ☐ 👎".split(
    " ",
  ),
);
const NEVER = /^(never|forbid(den)?|no|none|null|-)$/i;
/** A step of a scale with its meaning: "5 - Love it". */
const NUMBERED = /^(-?\d{1,2})(?: [-–] | ?[=:] ?| \()\p{L}/u;
const MAX_WORDS_SHOWN = 12;
/** A blank, as the option words names it. */
const BLANK = "blank";

/** By `wordKey`. NaN forbids. */
export type Scores = ReadonlyMap<string, number>;

export function statedWords(list: string | undefined): Scores {
  const scores = new Map<string, number>();
  // A word may hold commas and colons, as "Yes, if need be" does, so an entry ends only at its score.
  const entry = /\s*(.+?)\s*[:=]\s*([-+]?[\d.]+(?:e[-+]?\d+)?|never|forbid(?:den)?|no|none|null|-)\s*(?:[,;]|$)/isy;
  for (let at = 0; list !== undefined && at < list.length; at = entry.lastIndex) {
    const [, word = "", value = ""] = entry.exec(list) ?? [];
    const score = NEVER.test(value) ? NaN : decimalNumber(value);
    if (score === undefined) {
      const cause = `expected a word, a colon, and a number or never, as in eager:3,conflict:never; found ${quote(list.slice(at))}`;
      throw new InputError("invalid_field", "words", cause);
    }
    const key = wordKey(word) === BLANK ? "" : wordKey(word);
    if (scores.has(key)) throw new InputError("duplicate", "words", `${quote(word)} is given twice; keep one`);
    scores.set(key, score);
  }
  return scores;
}

export const isYesOrNo = (cell: Cell): boolean => YES.has(wordKey(cell)) || NO.has(wordKey(cell));

export interface Scale {
  /** The words are ordinals, which score their rank. */
  readonly ranks: boolean;
  /** The row with scores for its words. */
  translate(row: Row): Row;
}

/** The scale of the words in `columns`. Any word that could mean more than one thing is asked about. */
export function scaleOf(grid: Grid, rows: readonly Row[], columns: readonly number[], reading: Reading): Scale {
  const { options, findings } = reading;
  const stated = statedWords(options.words);
  const spellings = new Map<Cell, string>();
  const places = new Map<string, { cell: Cell; place: string }>();
  for (const row of rows) {
    for (const column of columns) {
      const cell = cellIn(row, column);
      if (spellings.has(cell) || (cell !== "" && !isWord(cell))) continue;
      spellings.set(cell, wordKey(cell));
      if (!places.has(wordKey(cell))) places.set(wordKey(cell), { cell, place: grid.place(row.line, column) });
    }
  }
  const words = [...places.keys()].filter((word) => word !== "");
  const ordinals = words.filter((word) => rankIn(word) !== undefined);
  const ranks = ordinals.length > 0 && !ordinals.some((word) => stated.has(word));
  const marks = words.filter((word) => !/^[-–—]+$/.test(word));
  const isLoneMark = marks.length === 1 && places.size > 1 && /^[^?!\s]$/u.test(marks[0]) && !NO.has(marks[0]);
  if (isLoneMark && !stated.has(marks[0])) checkMarkAllows(grid, rows, columns, marks[0]);
  const isNumbered = marks.length > 1 && marks.every((word) => NUMBERED.test(word) || isMarker(word));
  const scoreOf = (word: string): number | undefined => {
    if (stated.has(word)) return stated.get(word);
    if (isLoneMark && word === marks[0]) return 1;
    if (word === "") return options.otherwise ?? NaN;
    if (NO.has(word) || isMarker(word)) return NaN;
    if (isNumbered) return Number(NUMBERED.exec(word)?.[1]);
    return ranks ? rankIn(word) : YES.has(word) ? 1 : undefined;
  };
  const unknown = words.filter((word) => scoreOf(word) === undefined);
  const allowsSome = [...places.keys()].some((word) => !Number.isNaN(scoreOf(word)));
  const asked = (allowsSome ? unknown : words).flatMap((word) => places.get(word) ?? []);
  if (asked.length > 0) {
    const cells = asked.map(({ cell }) => cell);
    const [word] = cells.map((cell) => String(cell).slice(0, 40));
    const example = allowsSome ? `${word}:2 or ${word}:never` : `${word}:never,${BLANK}:1`;
    const cause = `the file does not say what ${quoteSome(cells, MAX_WORDS_SHOWN)} should score`;
    const remedy = `set the option words to a score for each, separated by commas, as in ${example}`;
    throw new InputError("ambiguous_file", asked[0].place, `${cause}; ${remedy}`);
  }
  const meanings = [...places].slice(0, MAX_WORDS_SHOWN).map(([word, { cell }]) => {
    const score = scoreOf(word);
    return `${word === "" ? "a blank" : quote(cell)} ${Number.isNaN(score) ? "forbids" : `scores ${score}`}`;
  });
  if (!ranks) findings.notes.push(`Of the words, ${meanings.join(", ")}.`);
  if (marks.length === 1 && !ranks && !stated.has(marks[0]) && scoreOf(marks[0]) === 1) {
    let marked = 0;
    for (const row of rows) for (const column of columns) if (spellings.get(cellIn(row, column)) === marks[0]) marked++;
    // Conflicts are marked in the same way, and are usually few.
    if (2 * marked <= rows.length * columns.length) {
      const taken = `The mark ${quote(places.get(marks[0])?.cell)}, in ${marked} of ${rows.length * columns.length} cells, was taken as "allowed"`;
      warn(reading, `${taken}. If it marks what is forbidden, set the option words to ${marks[0]}:never,${BLANK}:1.`);
    }
  }
  const scores = new Map([...spellings].map(([cell, word]) => [cell, asCell(scoreOf(word), options.otherwise)]));
  return {
    ranks,
    translate(row) {
      const cells = Array.from({ length: Math.max(row.cells.length, columns[columns.length - 1] + 1) }, (_, c) =>
        cellIn(row, c),
      );
      for (const column of columns) cells[column] = scores.get(cells[column]) ?? cells[column];
      return { ...row, cells };
    },
  };
}

const mentionsAbsence = mentioning(`
  unavailab\\p{L}+ not_available cannot can.?t absen\\p{L}+ away busy conflicts? coi blackouts? (days?|time)_off on_leave
  abwesen\\p{L}+ verhindert indisponib\\p{L}+ ausen\\p{L}+ assen[tz]\\p{L} afwezig\\p{L}*`);

/**
 * A mark means yes. That is in doubt if the corner, a title or a footnote speaks of absence or gives the mark another
 * meaning; and if many rows have none, as in a table of conflicts.
 */
function checkMarkAllows(grid: Grid, rows: readonly Row[], columns: readonly number[], mark: string): void {
  const remedy = `set the option words to ${mark}:1 if it allows, or to ${mark}:never,${BLANK}:1 if it forbids`;
  const ask = (line: number, cause: string): InputError =>
    new InputError("ambiguous_file", grid.place(line), `${cause} whether a mark allows or forbids; ${remedy}`);
  const [top, bottom] = [rows[0].line, rows[rows.length - 1].line];
  const meaningIn = (cell: Cell): string | undefined => {
    const parts = wordKey(cell).split(/ ?(?:[=:]|\bmeans\b) ?/);
    const at = parts.findIndex(
      (part) =>
        part
          .replace(/["'“”]/g, "")
          .split(/[ (]/)
          .at(-1) === mark,
    );
    return at < 0 ? undefined : parts[at + 1]?.split(/[,;)]/)[0];
  };
  const isDoubtful = (cell: Cell): boolean => {
    const meaning = meaningIn(cell);
    return meaning
      ? !YES.has(meaning) && (!/^can \p{L}+$/u.test(meaning) || /not/.test(meaning))
      : mentionsAbsence(cell);
  };
  for (const { line, cells } of grid.rows.filter(({ line }) => line < top || line > bottom)) {
    const text = cells.find(isFilled) ?? "";
    const isCaption = cells[0] !== "" || cells.filter(isFilled).length === 1;
    if (isCaption && isDoubtful(text)) throw ask(line, `${quote(text)} leaves in doubt`);
  }
  const bare = rows.filter((row) => columns.every((column) => wordKey(cellIn(row, column)) !== mark));
  if (bare.length > Math.max(1, rows.length / 3))
    throw ask(bare[0].line, `${bare.length} of ${rows.length} rows have no mark, which leaves in doubt`);
}

/** A blank forbids only while it has no score. */
function asCell(score: number | undefined, ofBlank: number | undefined): Cell {
  if (score !== undefined && !Number.isNaN(score)) return score;
  return ofBlank === undefined ? "" : "n/a";
}

/** For words among numbers, such as "conflict". Names, which lie in the first row and column, are left alone. */
export function withStatedWords(grid: Grid, { options }: Reading): Grid {
  if (options.words === undefined) return grid;
  const stated = statedWords(options.words);
  const [first] = usedColumns(grid.rows);
  const translate = (cell: Cell, column: number): Cell => {
    const score = column > first && cell !== "" ? stated.get(wordKey(cell)) : undefined;
    return score === undefined ? cell : Number.isNaN(score) ? "n/a" : score;
  };
  const from = options.header === false ? 0 : 1;
  return { ...grid, rows: grid.rows.map((row, r) => (r < from ? row : { ...row, cells: row.cells.map(translate) })) };
}
