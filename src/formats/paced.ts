/**
 * `readProblem` for a host that has other callers, and little memory. Gzip is unpacked with pauses. A long file is then
 * read with pauses too, and without its whole text, if it is strict JSON or one that `pieces` can take. The layout of any
 * other is found in one stretch.
 */

import type { Paced } from "../problem/paced.ts";
import { SCORE_TYPES } from "../problem/scores.ts";
import { withListedNames } from "./dimensions.ts";
import type { FileOptions } from "./options.ts";
import { Irregular, type LargeFile } from "./pieces/file.ts";
import { piecesOf } from "./pieces/index.ts";
import { longPieces } from "./pieces/long.ts";
import { asksForPoints } from "./points/lists.ts";
import { fromSources, type ReadProblem, readProblem } from "./problem.ts";
import {
  cellCount,
  checkCells,
  type Dataset,
  type Extras,
  type InputFile,
  type Reading,
  startReading,
} from "./reading.ts";
import { contentsOf, openSource } from "./source.ts";

export interface PacedOptions {
  /** Gives the value of strict JSON in UTF-8, and undefined for anything else. */
  readonly parseJson: (bytes: Uint8Array) => Paced<unknown>;
  /** A shorter file is read at once. */
  readonly longBytes?: number;
}

const LONG_BYTES = 2 ** 18;
const PIECE_CELLS = 2 ** 16;
/** Finding the layout of a file, and reading its numbers. */
export const WORK_PER_FILE_BYTE = 50;
const WORK_PER_PIECE_CELL = 150;

export function* pacedProblem(
  files: readonly InputFile[],
  options: FileOptions,
  extras: Extras,
  { parseJson, longBytes = LONG_BYTES }: PacedOptions,
): Paced<ReadProblem> {
  if (files.length !== 1) {
    yield WORK_PER_FILE_BYTE * files.reduce((sum, { bytes }) => sum + bytes.length, 0);
    return readProblem(files, options, extras);
  }
  const reading = withListedNames(startReading(options, extras.limits), extras);
  const file = { ...files[0], bytes: yield* contentsOf(files[0], reading) };
  const name = file.name ?? "file 1";
  if (file.bytes.length >= longBytes) {
    const value = (options.format ?? "json") === "json" && !options.encoding ? yield* parseJson(file.bytes) : undefined;
    if (typeof value === "object" && value !== null && !Array.isArray(value)) {
      Object.assign(reading.findings, { format: "json", encoding: "utf-8" });
      return fromSources([{ name, source: { kind: "json", value: { ...value } } }], extras, reading);
    }
    for (const read of asksForPoints(reading) ? [] : [denseDataset, longPieces]) {
      const own = { ...reading, findings: { ...reading.findings, notes: [] } };
      const dataset = yield* unlessIrregular(read(largeFileOf(file.bytes), own));
      if (dataset) return fromSources([{ name, source: { kind: "dataset", dataset } }], extras, own);
    }
  }
  yield WORK_PER_FILE_BYTE * file.bytes.length;
  const source = openSource(file, reading);
  yield 0;
  return fromSources([{ name, source }], extras, reading);
}

function largeFileOf(bytes: Uint8Array): LargeFile {
  return { size: bytes.length, read: (position, length) => bytes.slice(position, position + length) };
}

function* unlessIrregular(reading: Paced<Dataset>): Paced<Dataset | null> {
  try {
    return yield* reading;
  } catch (error) {
    if (error instanceof Irregular) return null;
    throw error;
  }
}

function* denseDataset(file: LargeFile, reading: Reading): Paced<Dataset> {
  const { axes, type, scores } = yield* piecesOf(file, reading);
  const count = cellCount(axes);
  checkCells(count, reading.limits);
  const values = new SCORE_TYPES[type](count);
  for (let offset = 0; offset < count; offset += PIECE_CELLS) {
    values.set(scores(offset, Math.min(PIECE_CELLS, count - offset)), offset);
    yield WORK_PER_PIECE_CELL * PIECE_CELLS;
  }
  return { axes, layers: [{ values }] };
}
