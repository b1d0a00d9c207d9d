/**
 * The whitespace-separated formats in which assignment problems are published. Scores run last index fastest.
 *
 *   cube     n^3 scores and nothing else        square   n, then n x n scores
 *   sized    k, the k sizes, the scores         margins  rows and columns, the supplies, the demands, the scores
 *
 * None names itself. A format fits when its header accounts for every number; where two fit, the line ends decide.
 */
import { InputError, quote } from "../problem/errors.ts";
import { MAX_DIMENSIONS, MIN_DIMENSIONS } from "../problem/schema.ts";
import { counted } from "./account.ts";
import { checkFrequency, finiteScore, markerValue, numeralValue } from "./numerals.ts";
import type { Format } from "./options.ts";
import { type Axis, checkCells, checkFields, type Dataset, type Reading } from "./reading.ts";

const PLAIN_FORMATS = ["sized", "square", "margins", "cube"] as const;
type PlainFormat = (typeof PLAIN_FORMATS)[number];

export const isPlainFormat = (format: Format): format is PlainFormat => PLAIN_FORMATS.includes(format as PlainFormat);

interface Numbers {
  readonly values: Float64Array;
  /** How many numbers each line holds, blank lines included. */
  readonly perLine: number[];
  /** The first word that is not a number. It and all that follows are left unread. */
  readonly stray?: string;
}

interface Plan {
  readonly format: PlainFormat;
  readonly sizes: number[];
  /** How many numbers give sizes, how many come before the scores, and how many there must be in all. */
  readonly header: number;
  readonly start: number;
  readonly length: number;
}

/** Reads `text` in the stated format, or else in the one that fits. Undefined means that it is a table instead. */
export function readPlain(text: string, stated: PlainFormat | undefined, reading: Reading): Dataset | undefined {
  const numbers = scan(text, reading);
  const { values, perLine, stray } = numbers;
  if (stray !== undefined) {
    const headed = perLine.find(Boolean) === 1 && perLine.filter(Boolean).length > 1;
    if (!stated && !headed) return undefined;
    throw new InputError("invalid_score", `line ${perLine.length}`, `expected a number, found ${quote(stray)}`);
  }
  const plans = (stated ? [stated] : PLAIN_FORMATS).flatMap((format) => planFor(format, values) ?? []);
  const plan = stated ? plans.find(({ length }) => length === values.length) : choose(plans, numbers, text);
  if (plan === "table" || (!plan && !stated && reading.distances)) return undefined;
  if (!plan) throw misfit(plans, stated, numbers);
  reading.findings.format = plan.format;
  return build(plan, numbers, reading);
}

function scan(text: string, { options, limits }: Reading): Numbers {
  let values = new Float64Array(1024);
  let count = 0;
  const perLine = [0];
  for (const [word] of text.matchAll(/\n|#.*|\S+/g)) {
    if (word === "\n") perLine.push(0);
    if (word === "\n" || /^#(\s|$)/.test(word)) continue;
    const ambiguous = !options.decimal && word.includes(",");
    const value = ambiguous ? undefined : (numeralValue(word, options.decimal ?? "point") ?? markerValue(word));
    if (value === undefined) return { values: values.subarray(0, count), perLine, stray: word };
    checkFields(count + 1, limits);
    if (count === values.length) {
      const full = values;
      values = new Float64Array(2 * count);
      values.set(full);
    }
    values[count++] = value;
    perLine[perLine.length - 1]++;
  }
  return { values: values.subarray(0, count), perLine };
}

/**
 * For a file that is not held whole: the one format that fits beyond doubt, given its first numbers and how many each
 * line that is not blank holds.
 */
export function solePlan(first: Float64Array, lines: number[], stated: PlainFormat | undefined): Plan | undefined {
  const count = lines.reduce((sum, numbers) => sum + numbers, 0);
  const plans = (stated ? [stated] : PLAIN_FORMATS).flatMap((format) => planFor(format, first, count) ?? []);
  const fitting = plans.filter((plan) => plan.length === count && (stated || suitsLines(plan, lines, false)));
  const tabular = !stated && lines[0] > 1 && lines.every((numbers) => numbers === lines[0]);
  return fitting.length === 1 && !tabular ? fitting[0] : undefined;
}

function planFor(format: PlainFormat, values: Float64Array, count: number = values.length): Plan | undefined {
  const [first, second] = values;
  const plan = (sizes: number[], header: number, start: number = header): Plan | undefined => {
    if (sizes.length < MIN_DIMENSIONS || !sizes.every((size) => Number.isInteger(size) && size > 0)) return undefined;
    return { format, sizes, header, start, length: start + sizes.reduce((cells, size) => cells * size) };
  };
  if (format === "cube") return plan(Array(3).fill(Math.round(Math.cbrt(count))), 0);
  if (format === "square") return plan([first, first], 1);
  if (format === "margins") return plan([first, second], 2, 2 + first + second);
  const isRank = Number.isInteger(first) && first > 0 && first <= MAX_DIMENSIONS;
  return isRank ? plan([...values.subarray(1, 1 + first)], 1 + first) : undefined;
}

function choose(plans: Plan[], { values, perLine }: Numbers, text: string): Plan | "table" | undefined {
  const lines = perLine.filter(Boolean);
  const even = lines.every((count) => count === lines[0]);
  const tabular = lines.length > 1 && ((even && lines[0] > 1) || hasEvenTabs(text));
  const fitting = plans.filter((plan) => plan.length === values.length && suitsLines(plan, lines, tabular));
  const headed = even ? [] : fitting.filter(({ header }) => header > 0);
  const choices = [...(headed.length > 0 ? headed : fitting), ...(tabular ? ["table" as const] : [])];
  if (choices.length <= 1) return choices[0];
  const ways = choices.map((plan) =>
    plan === "table" ? "csv for a plain matrix" : `${plan.format} for ${plan.sizes.join(" x ")} scores`,
  );
  const cause = `the ${values.length} numbers from ${values[0]} on fit more than one format`;
  const place = `line ${perLine.findIndex(Boolean) + 1}`;
  throw new InputError("ambiguous_file", place, `${cause}; set the option format to ${ways.join(", or to ")}`);
}

function hasEvenTabs(text: string): boolean {
  const counts = text.split("\n", 100).flatMap((line) => (line.trim() ? [line.split("\t").length] : []));
  return counts[0] > 1 && counts.every((count) => count === counts[0]) && /\S\t+\S/.test(text);
}

function suitsLines({ format, sizes: [n], header }: Plan, lines: number[], tabular: boolean): boolean {
  if (format !== "cube") return lines.length === 1 || endsLine(header, lines);
  // A short first line is the header of a damaged file. 8 lines of 8 are a matrix, though 64 is a cube too.
  if (n === 1 || lines[0] < (lines[1] ?? 0) || (lines[0] === 1 && lines.some((count) => count > 1))) return false;
  return !tabular || lines[0] === n || lines[0] === n * n;
}

function endsLine(count: number, lines: number[]): boolean {
  let seen = 0;
  for (let i = 0; i < lines.length && seen < count; i++) seen += lines[i];
  return seen === count;
}

function misfit(plans: Plan[], stated: PlainFormat | undefined, { values, perLine }: Numbers): InputError {
  const lines = perLine.filter(Boolean);
  const odd = perLine.findIndex((count) => count > 0 && count !== lines[0]);
  const needs = plans
    .filter((plan) => stated || suitsLines(plan, lines, false))
    .map(({ format, sizes, length }) => `the ${format} format needs ${length} for ${sizes.join(" x ")} scores`);
  if (!stated && odd >= 0)
    needs.push(`a matrix needs ${lines[0]} on every line, but line ${odd + 1} has ${perLine[odd]}`);
  const reasons = needs.join("; ") || "they do not begin with the sizes, in whole numbers";
  return new InputError(
    "shape_mismatch",
    "file",
    `it holds ${counted(values.length, "number")}, which is no fit: ${reasons}`,
  );
}

function build({ format, sizes, header, start, length }: Plan, numbers: Numbers, reading: Reading): Dataset {
  checkCells(length - start, reading.limits);
  const { values, perLine } = numbers;
  const place = (position: number) => (): string => {
    let line = 0;
    for (let seen = 0; seen <= position; line++) seen += perLine[line];
    return `line ${line}`;
  };
  const axes: Axis[] = sizes.map((size) => ({ size }));
  if (format === "margins") {
    const margins = Array.from(values.subarray(header, start), (f, i) => checkFrequency(f, f, place(header + i)));
    axes[0].frequencies = margins.slice(0, sizes[0]);
    axes[1].frequencies = margins.slice(sizes[0]);
  }
  const scores = values.subarray(start).map((score, i) => finiteScore(score, reading, place(start + i)));
  return { axes, layers: [{ values: scores }] };
}
