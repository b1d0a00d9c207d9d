/** What every reader is given, and what it gives back. */
import { InputError, quote } from "../problem/errors.ts";
import type { Distance, Point } from "../problem/metrics.ts";
import type { Dimension, Problem } from "../problem/schema.ts";
import type { ScoreArray } from "../problem/scores.ts";
import type { Findings } from "./account.ts";
import type { FileOptions } from "./options.ts";

export interface InputFile {
  readonly bytes: Uint8Array;
  readonly name?: string;
  readonly contentType?: string;
}

export interface FileLimits {
  /** Scores held at once. A table may have twice as many fields, to leave room for its names. */
  readonly maxCells: number;
  /** The size of a file, and of its contents after decompression. */
  readonly maxBytes: number;
  /** What to tell someone whose file is too large. */
  readonly remedy: string;
  /** Sees JSON before it is parsed, and throws to refuse it. */
  readonly checkJson?: (text: string) => void;
}

export const DEFAULT_FILE_LIMITS: FileLimits = {
  maxCells: 2_000_000,
  maxBytes: 32 * 2 ** 20,
  remedy: "send a problem of this size as a job, with its scores in parts",
};

export interface Extras {
  /** Tables of members and their capacities, supplies or demands. */
  readonly capacities?: InputFile | readonly InputFile[];
  readonly limits?: Partial<FileLimits>;
}

/** The reading of one file. Readers record in `findings` what they detect, assume or leave out. */
export interface Reading {
  readonly options: FileOptions;
  readonly limits: FileLimits;
  readonly findings: Findings;
  /** The file holds distances, so a table of which only one triangle is filled in is complete. */
  readonly distances?: boolean;
  /** One list of points may be given as `places`, with no table of their distances. */
  readonly keepsPoints?: boolean;
  /** What the tables of capacities that come with the file call their members, by `looseKey`. */
  readonly listedNames?: () => ReadonlyMap<string, string>;
}

export function startReading(options: FileOptions, limits: Partial<FileLimits> = {}): Reading {
  return { options, limits: { ...DEFAULT_FILE_LIMITS, ...limits }, findings: { format: "csv", notes: [] } };
}

export interface Axis {
  name?: string;
  size: number;
  members?: string[];
  /** Other names of the members, by which a second table may know them: a row number, or an ID. */
  aliases?: string[][];
  points?: Point[];
  /** The headings of the columns that the points come from. */
  coordinates?: string[];
  frequencies?: number[];
  minimums?: number[];
  fill?: Dimension["fill"];
  unassignedScore?: number;
  even?: boolean;
  /** The members are only those that the file happens to mention, so a table of capacities may add others. */
  open?: boolean;
}

/** The scores under one criterion. NaN forbids a cell. */
export interface Layer {
  readonly name?: string;
  readonly values: ScoreArray;
}

/** Scores and names, whatever file they came from. */
export interface Dataset {
  readonly axes: Axis[];
  readonly layers: Layer[];
  /** Value j is for member `listed[d][j]` of each axis d. Without it, layers are dense, last axis fastest. */
  readonly listed?: readonly Int32Array[];
  /** In place of layers, where the reading keeps points. */
  readonly places?: { readonly points: Point[]; readonly distance: Distance; readonly round?: boolean };
  /** What the file itself settles. With `terms` there are no layers. */
  readonly stated?: Partial<Pick<Problem, "sense" | "maxPerCell" | "constraints" | "terms" | "options">>;
}

export const cellCount = (axes: readonly Axis[]): number => axes.reduce((cells, { size }) => cells * size, 1);

export function axisName(axes: readonly { name?: string }[], d: number): string {
  return axes[d].name ?? (axes.length === 2 ? ["row", "column"][d] : `dimension ${d}`);
}

export function checkCells(count: number, { maxCells, remedy }: FileLimits): void {
  if (count <= maxCells) return;
  throw new InputError("too_large", "file", `${count} cells are over the limit of ${maxCells}; ${remedy}`);
}

export function checkFields(count: number, { maxCells, remedy }: FileLimits): void {
  if (count <= 2 * maxCells) return;
  throw new InputError("too_large", "file", `the table is over the limit of ${maxCells} cells; ${remedy}`);
}

export function checkBytes(count: number, { maxBytes, remedy }: FileLimits): void {
  if (count <= maxBytes) return;
  throw new InputError("too_large", "file", `the contents are over the limit of ${maxBytes} bytes; ${remedy}`);
}

/** One score for every cell, with `otherwise` or NaN for those that are not listed. */
export function denseValues(
  { axes, listed }: Dataset,
  { values }: Layer,
  limits: FileLimits,
  otherwise: number = NaN,
): ScoreArray {
  if (!listed) return values;
  checkCells(cellCount(axes), limits);
  const dense = new Float64Array(cellCount(axes)).fill(otherwise);
  values.forEach((value, j) => {
    dense[axes.reduce((cell, { size }, d) => cell * size + listed[d][j], 0)] = value;
  });
  return dense;
}

/** Runs `read`, and names the file in any refusal: for when there are several files. */
export function within<T>(fileName: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.field.startsWith(fileName)) throw error;
    const field = error.field === "file" ? fileName : `${fileName}, ${error.field}`;
    throw new InputError(error.code, field, error.message.slice(`${error.field}: `.length));
  }
}

export function listOf(files: InputFile | readonly InputFile[] = []): readonly InputFile[] {
  return "bytes" in files ? [files] : files;
}

/** For what changes the meaning of an answer, and so must not be lost among the notes. */
export function warn({ findings }: Reading, warning: string): void {
  findings.warnings = [...(findings.warnings ?? []), warning];
}

/** The first few of a user's values, for a message. */
export function quoteSome(values: readonly unknown[], most: number = 4): string {
  return values.slice(0, most).map(quote).join(", ") + (values.length > most ? ", …" : "");
}
