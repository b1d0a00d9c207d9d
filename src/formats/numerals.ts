/** Numbers as people write them: either decimal mark, thousands separators, currency signs and percentages. */
import { InputError, quote } from "../problem/errors.ts";
import { MAX_SCORE } from "../problem/scores.ts";
import { type DecimalMark, decimalNumber } from "./options.ts";
import type { Reading } from "./reading.ts";

function numeralPattern(mark: string, separator: string): RegExp {
  const threes = String.raw`[1-9]\d{0,2}(?:[${separator} '’]\d{3})+`;
  const lakhs = String.raw`[1-9]\d?(?:[${separator}]\d\d)+[${separator}]\d{3}`;
  return new RegExp(
    String.raw`^([-+]?)(?=[${mark}]?\d)(\d*|${threes}|${lakhs})(?:[${mark}](\d*))?(?:e([-+]?\d+))?( ?%)?$`,
    "i",
  );
}

const MAX_NUMERAL_LENGTH = 100;
const NUMERALS: Record<DecimalMark, RegExp> = { point: numeralPattern(".", ","), comma: numeralPattern(",", ".") };

/** Unicode keeps the digits of each script in a run from 0 to 9. */
function latinDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before++;
  return String(before % 10);
}

/** The value of `text` under a decimal mark, if it is a number under that mark. */
export function numeralValue(text: string, mark: DecimalMark): number | undefined {
  const plain = mark === "point" ? decimalNumber(text) : undefined;
  if (plain !== undefined || text.length > MAX_NUMERAL_LENGTH || !/^(?![a-z]).*\p{Nd}/isu.test(text)) return plain;
  const bare = text
    .replace(/[！-～\u00a0\u2009\u202f]/g, (wide) => wide.normalize("NFKC"))
    .replace(/(?!\d)\p{Nd}/gu, latinDigit)
    .replace("٫", mark === "point" ? "." : ",")
    .replace(/^[−–]/, "-")
    .replace(/^(\(?-?)\p{Sc} ?| ?\p{Sc}$/u, "$1")
    .replace(/^\((.*)\)$/, "-$1");
  const match = NUMERALS[mark].exec(bare);
  if (!match) return undefined;
  const [, sign, whole, places = "", exponent = "0", percent] = match;
  return Number(`${sign}0${whole.replace(/\D/g, "")}.${places}e${BigInt(exponent) - (percent ? 2n : 0n)}`);
}

const NO_SCORE = /^([-–—]+|x|×|#?n\/?a|nan|null|none|forbidden)$/i;
const INFINITY = /^([-−+]?)(inf|infinity|∞)$/i;

/** Whether `text` is one of the usual ways to say that a cell has no score. */
export const isMarker = (text: string): boolean => NO_SCORE.test(text) || INFINITY.test(text);

export function markerValue(text: string): number | undefined {
  if (NO_SCORE.test(text)) return NaN;
  const sign = INFINITY.exec(text)?.[1];
  if (sign === undefined) return undefined;
  return sign === "" || sign === "+" ? Infinity : -Infinity;
}

/** An infinitely bad score forbids its cell. An infinitely good one, or one that could overflow, is refused. */
export function finiteScore(value: number, { options, distances }: Reading, place: () => string): number {
  if (!(Math.abs(value) > MAX_SCORE)) return value;
  if (value === (options.sense === "max" && !distances ? -Infinity : Infinity)) return NaN;
  const cause = `${quote(value)} cannot be a score, as totals would overflow; to forbid a cell, leave it blank or NaN`;
  throw new InputError("invalid_score", place(), cause);
}

/** A count of members, supplies and the like. */
export function checkFrequency(value: number | undefined, shown: unknown, place: () => string): number {
  if (value !== undefined && value >= 0 && value < Infinity) return value;
  const found = shown === "" ? "a blank" : quote(shown);
  throw new InputError("invalid_file", place(), `expected a supply, demand or capacity from 0 up, found ${found}`);
}
