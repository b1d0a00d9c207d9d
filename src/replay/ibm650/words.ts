/**
 * IBM 650 words and addresses. A word is a sign and ten digits, held in a double; JavaScript's -0 is the machine's.
 * An instruction is OO DDDD IIII: operation, data address, and address of the next instruction.
 */
import { blankCard, type Card, ROW_11 } from "../cards.ts";

export const WORD = 1e10;
export const DRUM_WORDS = 2000;
/** Words round the drum; also the word times in a revolution. */
export const BAND = 50;
export const SWITCHES = 8000;
export const DISTRIBUTOR = 8001;
export const LOWER = 8002;
const UPPER = 8003;
export const WORDS_PER_CARD = 8;
export const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];

export const isNegative = (word: number): boolean => word < 0 || Object.is(word, -0);
export const withSign = (magnitude: number, negative: boolean): number => (negative ? -magnitude : magnitude);
export const isAddress = (address: number): boolean =>
  address < DRUM_WORDS || (address >= SWITCHES && address <= UPPER);
export const bandStart = (address: number): number => address - (address % BAND);
export const instruction = (code: number, data: number, next: number): number => code * 1e8 + data * 1e4 + next;

/** The last `count` digits of a magnitude. */
export function lowDigits(magnitude: number, count: number): number {
  return magnitude - Math.floor(magnitude / POWERS[count]) * POWERS[count];
}

export function digitSum(magnitude: number): number {
  let sum = 0;
  for (let rest = magnitude; rest > 0; rest = Math.floor(rest / 10)) sum += lowDigits(rest, 1);
  return sum | 0;
}

export const addressText = (address: number): string => String(address).padStart(4, "0");
export const wordText = (word: number): string =>
  (isNegative(word) ? "-" : "+") + String(Math.abs(word)).padStart(10, "0");

/** The eight-word plugboard: word n in columns 10n-9 to 10n, with an 11 punch over the units digit for minus. */
export function cardOfWords(words: ArrayLike<number>): Card {
  const card = blankCard();
  for (let w = 0; w < words.length; w++) {
    const digits = wordText(words[w]).slice(1);
    for (let i = 0; i < 10; i++) card[10 * w + i] = 1 << Number(digits[i]);
    if (isNegative(words[w])) card[10 * w + 9] |= ROW_11;
  }
  return card;
}

/** A blank column reads as zero, and one with several digit holes as the highest. */
export function wordsOfCard(card: Card): number[] {
  return Array.from({ length: WORDS_PER_CARD }, (_, w) => {
    const field = card.subarray(10 * w, 10 * w + 10);
    const magnitude = field.reduce((sum, holes) => sum * 10 + 31 - Math.clz32((holes & 0x3ff) | 1), 0);
    return withSign(magnitude, (field[9] & ROW_11) !== 0);
  });
}
