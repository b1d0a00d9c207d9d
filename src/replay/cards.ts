/**
 * Punched cards, and their two written forms: a line of characters, or, for a 704 binary card, its 24 words in octal.
 *
 * A card is 80 columns. Bit r of a column is the hole in digit row r; bits 10 and 11 are the zone rows 11 and 12.
 */
import { InputError, quote } from "../problem/errors.ts";

export type Card = Uint16Array;

export const COLUMNS = 80;
export const ROW_11 = 1 << 10;
export const ROW_12 = 1 << 11;
/** The 704 moves columns 1-72 as 12 rows of two words: 9-left, 9-right, 8-left, ..., 0, 11, 12-right. */
export const IMAGE_WORDS = 24;

const ROW_0 = 1;
const zone = (row: number, characters: string, firstDigit: number): [string, number][] =>
  [...characters].map((character, i) => [character, row | (1 << (firstDigit + i))]);

/** Braces are the customary spelling of a zero under a zone punch. */
const HOLES = new Map<string, number>([
  [" ", 0],
  ["+", ROW_12],
  ["-", ROW_11],
  ...zone(0, "0123456789", 0),
  ...zone(ROW_12, "{ABCDEFGHI", 0),
  ...zone(ROW_11, "}JKLMNOPQR", 0),
  ...zone(ROW_0, "/STUVWXYZ", 1),
  ...zone(1 << 8, "=", 3),
  ...zone(ROW_12 | (1 << 8), ".)", 3),
  ...zone(ROW_11 | (1 << 8), "$*", 3),
  ...zone(ROW_0 | (1 << 8), ",(", 3),
]);
const CHARACTERS = new Map([...HOLES].map(([character, holes]) => [holes, character]));
const OCTAL_IMAGE = /^[0-7]{12}( [0-7]{12}){23}$/;

export function blankCard(): Card {
  return new Uint16Array(COLUMNS);
}

/** Punches either written form. `field` names the card in an error. */
export function punchCard(text: string, field: string = "card"): Card {
  if (OCTAL_IMAGE.test(text)) return cardOfImage(text.split(" ").map((word) => Number.parseInt(word, 8)));
  if (text.length > COLUMNS) {
    const cause = `${text.length} characters; a card is at most 80 of them, or exactly 24 octal words of 12 digits`;
    throw new InputError("invalid_field", field, cause);
  }
  const card = blankCard();
  for (let column = 0; column < text.length; column++) {
    const holes = HOLES.get(text[column]);
    if (holes === undefined) {
      const cause = `column ${column + 1}: the keypunch has no ${quote(text[column])}`;
      throw new InputError("invalid_field", field, `${cause}; use digits, capitals and +-=.,()$*/{}`);
    }
    card[column] = holes;
  }
  return card;
}

/** The card in characters if every column is one, otherwise in octal. */
export function cardText(card: Card): string {
  if (!card.every((holes) => CHARACTERS.has(holes))) return octalText(card);
  return Array.from(card, (holes) => CHARACTERS.get(holes))
    .join("")
    .trimEnd();
}

/** A printed line. A column that selects no character on the type wheel shows as a question mark. */
export function lineText(line: Card): string {
  return Array.from(line, (holes) => CHARACTERS.get(holes) ?? "?")
    .join("")
    .trimEnd();
}

export function octalText(card: Card): string {
  return Array.from({ length: IMAGE_WORDS }, (_, w) => imageWord(card, w).toString(8).padStart(12, "0")).join(" ");
}

/** The hole that word `w` of the image stands for. */
const holeOf = (w: number): number => 1 << (w < 20 ? 9 - (w >> 1) : w >> 1);

export function imageWord(card: Card, w: number): number {
  const [hole, first] = [holeOf(w), (w & 1) * 36];
  let word = 0;
  for (let column = first; column < first + 36; column++) word = word * 2 + (card[column] & hole ? 1 : 0);
  return word;
}

export function punchImageWord(card: Card, w: number, word: number): void {
  for (let column = (w & 1) * 36 + 35, rest = word; rest > 0; column--, rest = Math.floor(rest / 2)) {
    if (rest & 1) card[column] |= holeOf(w);
  }
}

export function cardOfImage(words: readonly number[]): Card {
  const card = blankCard();
  for (const [w, word] of words.entries()) punchImageWord(card, w, word);
  return card;
}

/** Splits a list into cardfuls. */
export function inGroupsOf<T>(size: number, items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}
