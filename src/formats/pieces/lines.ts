/** Text in blocks of whole lines, with an index from which any range of its numbers can be read again. */
import type { Paced } from "../../problem/paced.ts";
import { MAX_SCORE, SCORE_TYPES, type ScoreArray } from "../../problem/scores.ts";
import { lowerBound } from "../../problem/shape.ts";
import { markerValue } from "../numerals.ts";
import { decimalNumber } from "../options.ts";
import type { Reading } from "../reading.ts";
import { Irregular, type LargeFile, type Pieces } from "./file.ts";

const BLOCK_BYTES = 2 ** 17;
/** Splitting text, and reading its numbers. */
const WORK_PER_BYTE = 20;
const MAX_LINE_BYTES = 2 ** 24;
const LINE_FEED = 10;

interface Block {
  readonly lines: string[];
  readonly end: number;
}

function blockAt(file: LargeFile, position: number): Block {
  for (let length = BLOCK_BYTES; length <= MAX_LINE_BYTES; length *= 2) {
    const bytes = file.read(position, length);
    const used = position + length >= file.size ? bytes.length : bytes.lastIndexOf(LINE_FEED) + 1;
    if (used === 0) continue;
    const text = new TextDecoder().decode(bytes.subarray(0, used));
    if (/[\0\ufffd]|\r[^\n]/.test(text)) throw new Irregular("its format or encoding");
    return { lines: text.replace(/\n$/, "").split("\n"), end: position + used };
  }
  throw new Irregular("the length of its lines");
}

export function* linesOf(file: LargeFile): Generator<string> {
  for (let position = 0; position < file.size; ) {
    const { lines, end } = blockAt(file, position);
    yield* lines;
    position = end;
  }
}

/** Undefined for all but a number as programs write it, and the usual ways to forbid a cell. */
export function plainScore(field: string, { options }: Reading): number | undefined {
  const value = decimalNumber(field) ?? (field.trim() === "" ? NaN : markerValue(field.trim()));
  if (value === undefined || !(Math.abs(value) > MAX_SCORE)) return value;
  return value === (options.sense === "max" ? -Infinity : Infinity) ? NaN : undefined;
}

/** The numbers on a line that is not blank, counted from 1; undefined if it is irregular. */
export type LineReader = (text: string, line: number) => readonly (number | undefined)[] | undefined;

/** Passes over the file, and shows `inspect` each line's numbers. The result numbers them through the whole file. */
export function* indexNumbers(
  file: LargeFile,
  readLine: LineReader,
  inspect: (numbers: readonly number[], text: string, line: number) => void,
): Paced<Omit<Pieces, "axes">> {
  function numbersOn(text: string, line: number): readonly number[] {
    const numbers = text.trim() === "" ? [] : readLine(text, line);
    if (!numbers || numbers.includes(undefined)) throw new Irregular(`line ${line}`);
    return numbers as number[];
  }

  const blocks: { position: number; line: number }[] = [];
  const firstNumbers: number[] = [];
  let whole = true;
  for (let position = 0, line = 1, seen = 0; position < file.size; ) {
    blocks.push({ position, line });
    firstNumbers.push(seen);
    const { lines, end } = blockAt(file, position);
    for (const text of lines) {
      const numbers = numbersOn(text, line);
      if (numbers.length > 0) inspect(numbers, text, line);
      whole &&= numbers.every((number) => (number | 0) === number);
      seen += numbers.length;
      line++;
    }
    yield WORK_PER_BYTE * (end - position);
    position = end;
  }

  const type = whole ? "int32" : "float64";
  function scores(offset: number, count: number): ScoreArray {
    const values = new SCORE_TYPES[type](count);
    let block = lowerBound(firstNumbers, offset + 1) - 1;
    for (let at = firstNumbers[block] - offset; at < count; block++) {
      blockAt(file, blocks[block].position).lines.forEach((text, i) => {
        if (at >= count) return;
        const numbers = numbersOn(text, blocks[block].line + i);
        values.set(numbers.slice(Math.max(0, -at), count - at), Math.max(0, at));
        at += numbers.length;
      });
    }
    return values;
  }
  return { type, scores };
}
