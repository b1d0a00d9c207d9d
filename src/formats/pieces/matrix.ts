/**
 * A matrix of delimited text in pieces. The general reader settles the layout from the first lines, and every other
 * line must then be like them: a name if they have one, and as many plain numbers.
 */

import { InputError } from "../../problem/errors.ts";
import type { Paced } from "../../problem/paced.ts";
import type { Dimension } from "../../problem/schema.ts";
import type { Read } from "../account.ts";
import { CHARACTERS } from "../csv.ts";
import { readingOptionsSchema } from "../options.ts";
import { readProblem } from "../problem.ts";
import type { Axis, Reading } from "../reading.ts";
import { isNear } from "../table/evidence.ts";
import { hintsAtMargin, isMarginWord, isTotalWord, mentionsLeast, mentionsMargin, resembles } from "../table/words.ts";
import { Irregular, type LargeFile, type Pieces } from "./file.ts";
import { indexNumbers, type LineReader, linesOf, plainScore } from "./lines.ts";

const HEAD_LINES = 20;
/** A narrower table could be a long one, which only all its rows together show. */
const MIN_COLUMNS = 40;

interface Head {
  readonly read: Read;
  readonly dimensions: Dimension[];
  readonly scores: ArrayLike<number>;
}

export function* matrixPieces(file: LargeFile, reading: Reading): Paced<Pieces> {
  const head = readHead(file, reading);
  const { format, encoding, delimiter = "comma", decimal, layout, header, labels } = head.read;
  const width = head.read.dimensions[1].size;
  const split = splitter(CHARACTERS[delimiter], labels === true);
  // Between semicolons 1.234 could be a thousand, unless the first lines have shown that it is not.
  const pointIsDecimal = decimal === "point" || delimiter === "comma";
  const readLine: LineReader = (text, line) => {
    if (header && line === 1) return [];
    const { fields } = split(text);
    const regular = fields.length === width && (pointIsDecimal || !fields.some((field) => field.includes(".")));
    return regular ? fields.map((field) => plainScore(field, reading)) : undefined;
  };

  const names = new Set<string>();
  const edge = { rows: 0, lastColumnSum: 0, lastRow: [] as readonly number[] };
  const pieces = yield* indexNumbers(file, readLine, (numbers, text, line) => {
    const { name } = split(text);
    if (labels ? !isPlainName(name) || names.has(name) : numbers.every(Number.isNaN))
      throw new Irregular(`line ${line}`);
    if (labels) names.add(name);
    edge.rows++;
    edge.lastColumnSum += edge.lastRow.at(-1) ?? 0;
    edge.lastRow = numbers;
  });

  const { options } = reading;
  const lastRowSum = edge.lastRow.slice(0, -1).reduce((sum, score) => sum + score, 0);
  const mayBeMargins = !header && !labels && !options.margins && isNear(edge.lastColumnSum, lastRowSum);
  if (mayBeMargins) throw new Irregular("a last row and column that could be margins (see the option margins)");
  const [lastName = "", ...before] = [...names].slice(-3).reverse();
  const mayBeSizes =
    !options.margins &&
    labels &&
    !resembles(lastName, before) &&
    (hintsAtMargin(lastName) || mentionsLeast(lastName) || lastRowSum + (edge.lastRow.at(-1) ?? 0) === edge.rows - 1);
  if (mayBeSizes) throw new Irregular("a last row that could hold capacities (see the option margins)");
  const mayBeNames =
    Math.abs(edge.rows - width) === 1 && (options.header === undefined || options.labels === undefined);
  const agrees =
    head.scores.length <= edge.rows * width && sameScores(pieces.scores(0, head.scores.length), head.scores);
  if (mayBeNames || !agrees) throw new Irregular("a first row or column that could be names or scores");

  Object.assign(reading.findings, { format, encoding, delimiter, layout, header, labels }, decimal && { decimal });
  const [down, across] = head.dimensions;
  const axes: Axis[] = [
    { name: down.name, size: edge.rows, members: labels ? [...names] : undefined },
    { name: across.name, size: width, members: across.members?.map(String) },
  ];
  return { axes, ...pieces };
}

function readHead(file: LargeFile, { options, limits }: Reading): Head {
  const lines: string[] = [];
  for (const line of linesOf(file)) if (lines.push(line) === HEAD_LINES) break;
  const bytes = new TextEncoder().encode(lines.join("\n"));
  const layoutOptions = readingOptionsSchema.strip().parse(options);
  try {
    const { problem, read } = readProblem(
      { bytes },
      { ...layoutOptions, format: "csv", sense: options.sense },
      { limits },
    );
    const wide = read.layout === "matrix" && read.dimensions[1].size >= MIN_COLUMNS;
    if (!wide || read.delimiter === "space" || read.decimal === "comma") throw new Irregular("its layout");
    if (read.notes.length > 0) throw new Irregular("its titles, margins or remarks");
    return { read, dimensions: problem.dimensions ?? [], scores: problem.scores as ArrayLike<number> };
  } catch (error) {
    throw error instanceof InputError ? new Irregular(error.field) : error;
  }
}

/** Parts a line into its name, which may be quoted, and its other fields. */
function splitter(mark: string, labelled: boolean): (text: string) => { name: string; fields: string[] } {
  const label = new RegExp(`^(?:"((?:[^"]|"")*)"|([^"${mark}]*))[${mark}]`);
  return (text) => {
    if (!labelled) return { name: "", fields: text.split(mark) };
    const [start = "", quoted, bare = ""] = label.exec(text) ?? [];
    // Through an array, since a substring would keep its whole block of text alive.
    const name = [...(quoted?.replaceAll('""', '"') ?? bare).trim().normalize("NFC")].join("");
    return { name, fields: text.slice(start.length).split(mark) };
  };
}

function isPlainName(name: string): boolean {
  return name !== "" && !isMarginWord(name) && !mentionsMargin(name) && !isTotalWord(name);
}

function sameScores(ours: ArrayLike<number>, theirs: ArrayLike<number>): boolean {
  return Array.from(theirs).every((score, i) => score === ours[i] || Object.is(score, ours[i]));
}
