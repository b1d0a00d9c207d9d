/** What the readers of large files are given, and what they give back. */
import type { ScoreArray, ScoreType } from "../../problem/scores.ts";
import type { Axis } from "../reading.ts";

/** A file of which any part can be read. */
export interface LargeFile {
  readonly size: number;
  /** A new array, which is shorter at the end of the file. */
  read(position: number, length: number): Uint8Array<ArrayBuffer>;
}

export interface Pieces {
  readonly axes: Axis[];
  /** Holds every score. */
  readonly type: ScoreType;
  /** `count` scores from the cell `offset` on. NaN forbids a cell. */
  scores(offset: number, count: number): ScoreArray;
}

/** The file needs the judgement of the general reader, which holds it whole. The message says what in it does. */
export class Irregular extends Error {}
