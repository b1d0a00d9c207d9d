/**
 * A long table without its text: a line for each cell, with a name for each position and then one score. Each position
 * must be needed to tell the lines apart, and the general reader must take a sample of them for just such a table.
 */

import { InputError } from "../../problem/errors.ts";
import type { Paced } from "../../problem/paced.ts";
import { MAX_DIMENSIONS } from "../../problem/schema.ts";
import { CHARACTERS, readCsv } from "../csv.ts";
import { isPlainFormat } from "../plain.ts";
import { type Axis, checkCells, checkFields, type Dataset, type Reading } from "../reading.ts";
import { findRepeat } from "../repeats.ts";
import { readGrid } from "../table/table.ts";
import { isMarginWord, isTotalWord, nameKey } from "../table/words.ts";
import { Irregular, type LargeFile } from "./file.ts";
import { firstLineOfText } from "./index.ts";
import { linesOf, plainScore } from "./lines.ts";

const SAMPLE_LINES = { most: 1000, least: 100 };
const LINES_PER_PAUSE = 4096;
const WORK_PER_FIELD = { reading: 200, sorting: 30 };

/** The members of one position, in the order in which they come. */
class Position {
  readonly members: string[] = [];
  readonly listed: Int32Array;
  private readonly bySpelling = new Map<string, number>();
  private readonly keys = new Set<string>();

  constructor(lines: number) {
    this.listed = new Int32Array(lines);
  }

  memberOf(field: string): number {
    return this.bySpelling.get(field) ?? this.enrol(field);
  }

  private enrol(field: string): number {
    // Through an array, since a substring would keep its whole block of text alive.
    const spelling = [...field].join("");
    const name = spelling.trim().replace(/^"(.*)"$/, "$1");
    const key = nameKey(name);
    const isPlain = /^[^"\s]([^"]*[^"\s])?$/.test(name) && name === name.normalize("NFC");
    if (!isPlain || this.keys.has(key) || isTotalWord(name) || isMarginWord(name)) throw new Irregular("its names");
    this.keys.add(key);
    this.bySpelling.set(spelling, this.members.length);
    return this.members.push(name) - 1;
  }
}

export function* longPieces(file: LargeFile, reading: Reading): Paced<Dataset> {
  const first = firstLineOfText(file, reading);
  if (isPlainFormat(reading.options.format ?? "csv")) throw new Irregular("the options for reading it");
  const mark = [CHARACTERS.tab, CHARACTERS.semicolon].find((own) => first.includes(own)) ?? CHARACTERS.comma;
  const headings = first.split(mark);
  const k = headings.length - 1;
  if (k < 2 || k > MAX_DIMENSIONS) throw new Irregular("its layout");
  const header = plainScore(headings[k], reading) === undefined ? first : null;

  let [count, line] = [header === null ? 0 : -1, 0];
  for (const _ of linesOf(file)) if (++count % LINES_PER_PAUSE === 0) yield WORK_PER_FIELD.sorting * LINES_PER_PAUSE;
  checkFields(count * (k + 1), reading.limits);
  checkCells(count, reading.limits);
  const positions = Array.from({ length: k }, () => new Position(count));
  const values = new Float64Array(count);
  let hasPoints = false;
  for (const text of linesOf(file)) {
    const j = line++ - Number(header !== null);
    if (j < 0) continue;
    const fields = text.split(mark);
    const score = fields.length === k + 1 ? plainScore(fields[k], reading) : undefined;
    if (score === undefined) throw new Irregular(`line ${line}`);
    values[j] = score;
    hasPoints ||= fields[k].includes(".");
    for (let d = 0; d < k; d++) positions[d].listed[j] = positions[d].memberOf(fields[d]);
    if (line % LINES_PER_PAUSE === 0) yield WORK_PER_FIELD.reading * fields.length * LINES_PER_PAUSE;
  }
  yield* checkNeeded(positions, count);

  const lineOf = (j: number): string =>
    [...positions.map(({ members, listed }) => members[listed[j]]), Number.isNaN(values[j]) ? "" : values[j]].join(
      mark,
    );
  const sample = readSample([...(header === null ? [] : [header]), ...sampleOf(positions, count).map(lineOf)], reading);
  const { findings } = reading;
  const isPointClear = mark === CHARACTERS.comma || findings.decimal === "point";
  if (sample.axes.length !== k || findings.header !== (header !== null) || (hasPoints && !isPointClear)) {
    throw new Irregular("its layout");
  }
  return {
    axes: positions.map(({ members }, d): Axis => ({ ...sample.axes[d], size: members.length, members })),
    listed: positions.map(({ listed }) => listed),
    layers: [{ ...sample.layers[0], values }],
  };
}

/** The members recur, and the lines differ; but would not without any one position. */
function* checkNeeded(positions: readonly Position[], count: number): Paced {
  if (positions.some(({ members }) => 2 * members.length > count)) throw new Irregular("its layout");
  for (const left of [null, ...positions]) {
    const others = positions.filter((position) => position !== left);
    const axes = others.map(({ members }) => ({ size: members.length }));
    const repeats =
      axes.reduce((cells, { size }) => cells * size, 1) < count ||
      findRepeat(
        others.map(({ listed }) => listed),
        axes,
      ) !== undefined;
    if (repeats !== (left !== null)) throw new Irregular("its positions");
    yield WORK_PER_FIELD.sorting * others.length * count;
  }
}

/** The lines among the first few members of each position, which look like the whole; or if those are few, the first. */
function sampleOf(positions: readonly Position[], count: number): number[] {
  const few = Math.max(2, SAMPLE_LINES.most ** (1 / positions.length));
  const among: number[] = [];
  for (let j = 0; j < count && among.length < SAMPLE_LINES.most; j++) {
    if (positions.every(({ listed }) => listed[j] < few)) among.push(j);
  }
  if (among.length >= SAMPLE_LINES.least) return among;
  return Array.from({ length: Math.min(count, SAMPLE_LINES.most) }, (_, j) => j);
}

function readSample(lines: readonly string[], reading: Reading): Dataset {
  const { findings } = reading;
  try {
    const sample = readGrid(readCsv(lines.join("\n"), reading), reading);
    const isPlain = findings.layout === "long" && findings.notes.length === 0 && !findings.warnings;
    if (!isPlain || sample.layers.length !== 1) throw new Irregular("its layout");
    Object.assign(findings, { format: "csv", encoding: "utf-8" });
    return sample;
  } catch (error) {
    throw error instanceof InputError ? new Irregular(error.field) : error;
  }
}
