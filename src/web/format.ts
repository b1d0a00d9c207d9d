/** Numbers and lists as the page writes them. The digits are the command's; the page adds only typography. */
import { numeral, percent as share, shownCount, typeset } from "../wording/numbers.ts";

export { duration } from "../wording/numbers.ts";

export const NONE = "–";

export const number = (value: number | null | undefined, digits?: number): string =>
  typeof value === "number" ? typeset(numeral(value, digits)) : NONE;

export const percent = (part: number | null | undefined): string => (typeof part === "number" ? share(part) : NONE);

/** "A, B and C", or the first few and how many more. */
export function listed(names: readonly string[], most: number = 6): string {
  const more = names.length - most;
  const shown = more > 1 ? [...names.slice(0, most), `${number(more)} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function countText(group: { count: number; exact?: string }): string {
  const count = shownCount(group);
  return typeof count === "number" ? number(count) : count;
}

export const counted = (count: number, thing: string): string => `${number(count)} ${thing}${count === 1 ? "" : "s"}`;
export const range = (length: number, first: number = 0): number[] => Array.from({ length }, (_, i) => first + i);

/** A score or a total: in full where it ends within four decimals, and otherwise to six digits, as for a distance. */
export const score = (value: number | null | undefined): string =>
  /\.\d{5}/.test(number(value)) ? number(value, 6) : number(value);

const COLUMN_DECIMALS = 3;

/** How to write a column of scores. Where some must be rounded, all get as many decimals, so that they line up. */
export function columnFormat(values: readonly number[]): (value: number) => string {
  const isRounded = values.some((value) => score(value) !== number(value));
  const isModest = values.every((value) => value === 0 || (Math.abs(value) >= 0.1 && Math.abs(value) < 1e9));
  return isRounded && isModest ? (value) => typeset(value.toFixed(COLUMN_DECIMALS)) : score;
}

/** A list's name within a sentence. */
export const noun = (name: string): string => (/^\p{L}\p{Ll}+$/u.test(name) ? name.toLowerCase() : `“${name}”`);
