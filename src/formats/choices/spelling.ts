/**
 * What people chose, however they spelled it. Case, spacing, accents and punctuation make no difference. A slip of one
 * letter is mended only against a table of capacities; without one it is asked about, for it may be another name.
 */
import { distance } from "fastest-levenshtein";
import { InputError, quote } from "../../problem/errors.ts";
import { isMarker } from "../numerals.ts";
import type { Reading } from "../reading.ts";
import type { Cell } from "../table/grid.ts";
import { wordKey } from "../table/pool.ts";
import { statedWords } from "../table/scale.ts";
import { looseKey } from "../table/words.ts";

const NO_CHOICE =
  /^(no (preference|choice|other|more)s?|not applicable|nothing|keine?( wahl)?|aucune?|ningun[ao]|nenhuma?|geen|nessun[ao]|\?+|\.+|\/)$/;
/** Every rare spelling is compared with every other, so only up to so many. */
const MAX_COMPARED = 1000;

interface Option {
  /** The commonest spelling. */
  name: string;
  readonly spellings: Cell[];
  count: number;
}

/** One or two letters apart, and not in a number or a last short word, which tell a series apart. */
function isSlip(key: string, name: string, other: string): boolean {
  const allowed = key.length < 5 ? 0 : key.length < 10 && [...key].sort().join() !== [...other].sort().join() ? 1 : 2;
  if (Math.abs(key.length - other.length) > allowed || key.replace(/\D/g, "") !== other.replace(/\D/g, ""))
    return false;
  return !/\s\S{1,3}$/.test(name) && distance(key, other) <= allowed;
}

export class Ballots {
  readonly lists: readonly Cell[][];
  readonly members: string[];
  private readonly indexes = new Map<Cell, number>();

  constructor(lists: readonly Cell[][], place: (row: number, rank: number) => string, reading: Reading) {
    this.lists = lists;
    const options = this.tally(reading);
    const placeOf = ({ spellings: [spelling] }: Option): string => {
      const row = lists.findIndex((list) => list.includes(spelling));
      return place(row, lists[row].indexOf(spelling));
    };
    const listed = reading.listedNames?.();
    if (listed?.size) mendSlips(options, listed, reading);
    else if (!reading.options.layout) checkSlips(options, placeOf);
    if (!reading.options.layout) for (const check of [checkJoined, checkCounted]) check(options, listed, placeOf);
    const sorted = [...options.values()];
    if (sorted.every(({ name }) => /^\d+$/.test(name))) sorted.sort((a, b) => Number(a.name) - Number(b.name));
    this.members = sorted.map(({ name }) => name);
    sorted.forEach(({ spellings }, member) => {
      for (const spelling of spellings) this.indexes.set(spelling, member);
    });
    const varied = sorted.find(({ spellings }) => spellings.length > 1);
    if (varied)
      reading.findings.notes.push(
        `Spellings such as ${varied.spellings.slice(0, 2).map(quote).join(" and ")} were read as one choice.`,
      );
  }

  /** -1 for an entry that chooses nothing. */
  memberOf(entry: Cell): number {
    return this.indexes.get(entry) ?? -1;
  }

  /** By `looseKey`. */
  private tally({ options, listedNames }: Reading): Map<string, Option> {
    const counts = new Map<Cell, number>();
    for (const list of this.lists) for (const entry of list) counts.set(entry, (counts.get(entry) ?? 0) + 1);
    // Zeros fill up short lists, unless someone puts a zero before another choice.
    const isZeroChosen =
      counts.has(0) && this.lists.some((list) => list.some((entry, i) => entry === 0 && Boolean(list[i + 1])));
    const stated = statedWords(options.words);
    const isNothing = (entry: Cell, word: string): boolean =>
      entry === "" ||
      Number.isNaN(stated.get(word)) ||
      (!listedNames?.().has(looseKey(entry)) &&
        ((isMarker(word) && word !== "x") || NO_CHOICE.test(word) || (entry === 0 && !isZeroChosen)));
    const found = new Map<string, Option>();
    for (const [entry, count] of counts) {
      if (isNothing(entry, wordKey(entry))) continue;
      const option = found.get(looseKey(entry)) ?? { name: "", spellings: [], count: 0 };
      if (option.spellings.every((other) => count > Number(counts.get(other))))
        option.name = String(entry).normalize("NFC");
      option.spellings.push(entry);
      option.count += count;
      found.set(looseKey(entry), option);
    }
    return found;
  }
}

function mendSlips(options: Map<string, Option>, listed: ReadonlyMap<string, string>, { findings }: Reading): void {
  if (Math.max(options.size, listed.size) > MAX_COMPARED) return;
  for (const [key, option] of [...options]) {
    if (listed.has(key)) continue;
    const [meant, ...others] = [...listed].filter(([other]) => isSlip(key, option.name, other));
    if (!meant || others.length > 0) continue;
    const right = options.get(meant[0]) ?? { name: meant[1], spellings: [], count: 0 };
    right.spellings.push(...option.spellings);
    options.set(meant[0], right).delete(key);
    findings.notes.push(`Read ${quote(option.name)} as ${quote(meant[1])}.`);
  }
}

/** "Art / Band", where others chose Art and Band, may be a tie. */
function checkJoined(
  options: Map<string, Option>,
  listed: ReadonlyMap<string, string> | undefined,
  placeOf: (option: Option) => string,
): void {
  for (const [key, option] of options) {
    const parts = option.name.split(/[/,;&+|]| (?:or|and) /).map(looseKey);
    if (parts.length < 2 || listed?.has(key) || !parts.every((part) => options.has(part))) continue;
    const remedy = "write one in each cell, or set the option layout to choices if it is one";
    throw new InputError(
      "ambiguous_file",
      placeOf(option),
      `${quote(option.name)} could be one choice or several; ${remedy}`,
    );
  }
}

/** A form that counts places down offers "Art (3 places left)" to one, and "Art (2 places left)" to the next. */
function checkCounted(
  options: Map<string, Option>,
  listed: ReadonlyMap<string, string> | undefined,
  placeOf: (option: Option) => string,
): void {
  const seen = new Map<string, string>();
  for (const [key, option] of options) {
    const stem = option.name.replace(/(?<=[([])\d+(?= \p{L}{3})/u, "");
    const twin = seen.get(stem);
    seen.set(stem, option.name);
    if (twin === undefined || listed?.has(key)) continue;
    const cause = `${quote(twin)} and ${quote(option.name)} differ only in a count, so they could be one choice`;
    const remedy = "remove the counts, or set the option layout to choices to keep both";
    throw new InputError("ambiguous_file", placeOf(option), `${cause}; ${remedy}`);
  }
}

function checkSlips(options: Map<string, Option>, placeOf: (option: Option) => string): void {
  if (options.size > MAX_COMPARED) return;
  for (const [key, rare] of options) {
    const isMeant = ([other, { count }]: [string, Option]): boolean =>
      count >= 3 * rare.count &&
      (isSlip(key, rare.name, other) ||
        (rare.count === 1 &&
          !/\d/.test(key + other) &&
          Math.min(key.length, other.length) > 3 &&
          (key.startsWith(other) || other.startsWith(key)) &&
          !/\s\S{1,3}$/.test(rare.name)));
    const meant = rare.count > 3 ? undefined : [...options].find(isMeant);
    if (!meant) continue;
    const remedy =
      "correct it, list what can be chosen in a capacity file, or set the option layout to choices to keep both";
    throw new InputError(
      "ambiguous_file",
      placeOf(rare),
      `${quote(rare.name)} could be a slip for ${quote(meant[1].name)}; ${remedy}`,
    );
  }
}
