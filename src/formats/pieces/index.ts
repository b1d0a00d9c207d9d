/**
 * Reads a large file without ever holding it: an NPY array, a regular matrix of delimited text, or one of the plain
 * formats. These readers decide nothing that is in doubt. They give what `readProblem` would, or leave the file to it.
 */
import { atOnce, type Paced } from "../../problem/paced.ts";
import { NPY_SIGNATURE } from "../npy.ts";
import type { FileOptions } from "../options.ts";
import { isPlainFormat } from "../plain.ts";
import { outlineOf, type ReadProblem } from "../problem.ts";
import { type Extras, type Reading, startReading } from "../reading.ts";
import { requestFields } from "../request.ts";
import { startsWith } from "../text.ts";
import { Irregular, type LargeFile, type Pieces } from "./file.ts";
import { linesOf } from "./lines.ts";
import { matrixPieces } from "./matrix.ts";
import { npyPieces } from "./npy.ts";
import { plainPieces } from "./plain.ts";

export type { LargeFile } from "./file.ts";

/** `problem` is without its scores. */
export type LargeProblem = ReadProblem & Omit<Pieces, "axes">;

/** Text is passed over once here, to check and index it. `obstacle` names what keeps a file from being so read. */
export function readInPieces(
  file: LargeFile,
  options: FileOptions,
  extras: Extras = {},
): LargeProblem | { obstacle: string } {
  const reading = startReading(options, extras.limits);
  try {
    const { axes, ...pieces } = atOnce(piecesOf(file, reading));
    return { ...outlineOf(axes, extras, reading), ...pieces };
  } catch (error) {
    if (error instanceof Irregular) return { obstacle: error.message };
    throw error;
  }
}

/** Throws `Irregular` for a file that is left to the general reader. */
export function* piecesOf(file: LargeFile, reading: Reading): Paced<Pieces> {
  const { format, delimiter, layout, header, labels, margins } = reading.options;
  if ((format ?? "npy") === "npy" && startsWith(file.read(0, 8), NPY_SIGNATURE)) return npyPieces(file, reading);
  const first = firstLineOfText(file, reading);
  // A missing sense is better reported before the pass over the text than after it.
  requestFields(reading.options);
  if (format && isPlainFormat(format)) return yield* plainPieces(file, format, reading);
  const tabular = [format, delimiter, layout, header, labels, margins].some((option) => option !== undefined);
  const spaced = /^[ \t]*[-+.\d][-+.\deE ]*\s*$/.test(first);
  return yield* spaced && !tabular ? plainPieces(file, undefined, reading) : matrixPieces(file, reading);
}

/** Throws `Irregular` unless the file and the options are such as any of these readers can take. */
export function firstLineOfText(file: LargeFile, reading: Reading): string {
  const { format, decimal, encoding, skipRows, ignore, margins } = reading.options;
  const { range, words, score, by, distance } = reading.options;
  if (
    encoding ||
    skipRows ||
    ignore ||
    range ||
    words ||
    reading.options.otherwise !== undefined ||
    score ||
    by ||
    distance ||
    decimal === "comma" ||
    (margins ?? "none") !== "none"
  ) {
    throw new Irregular("the options for reading it");
  }
  const [first = ""] = linesOf(file);
  if (/^\s*[[{%]|^[cp]( |$)/.test(first) || (format && format !== "csv" && !isPlainFormat(format))) {
    throw new Irregular("its format");
  }
  return first;
}
