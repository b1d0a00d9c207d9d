/** Sends the scores that a job still lacks, in pieces. The job knows what it has, so to resume is to call again. */
import type { CellRange, Upload } from "../jobs/schema.ts";
import type { ScoreArray } from "../problem/scores.ts";
import type { Payload } from "./bodies.ts";
import type { CallOptions } from "./transport.ts";

/** Gives `count` scores from the cell `offset` on, last dimension fastest. NaN forbids a cell. */
export type ScoreSource = (offset: number, count: number) => ScoreArray | Promise<ScoreArray>;

/** Listed cells, in any order: a list of indexes for each dimension, and their scores. */
export interface ListedColumns {
  readonly at: readonly ArrayLike<number>[];
  readonly scores: ArrayLike<number | null>;
}

export interface UploadOptions extends CallOptions {
  /** Called at the start, and after each piece is stored. */
  readonly onProgress?: (progress: Pick<Upload, "received" | "cells">) => void;
}

/** At most 8 MiB, or twice that of listed cells. */
const PIECE_CELLS = 2 ** 20;
/** One piece is prepared while another travels. */
const PIECES_AT_ONCE = 2;

type Put = (offset: number, scores: ScoreArray) => Promise<Upload>;

/** `source` must give the right count. */
export async function sendMissing(start: Upload, source: ScoreSource, put: Put, options: UploadOptions): Promise<void> {
  let upload = start;
  options.onProgress?.(upload);
  const send = async (pieces: Iterable<CellRange>): Promise<void> => {
    for (const { offset, count } of pieces) {
      const stored = await put(offset, narrowed(await source(offset, count)));
      if (stored.received > upload.received) upload = stored;
      options.onProgress?.(upload);
    }
  };
  // A reply lists only the first of the missing ranges, so there can be more than one round.
  while (upload.missing.length > 0) {
    // The senders share one generator. One that fails closes it, which stops the others after their piece.
    const pieces = piecesOf(upload.missing);
    const outcomes = await Promise.allSettled(Array.from({ length: PIECES_AT_ONCE }, () => send(pieces)));
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }
}

export function denseSource(scores: ScoreArray | ScoreSource, cells: number): ScoreSource {
  if (typeof scores !== "function") {
    if (scores.length === cells) return (offset, count) => scores.subarray(offset, offset + count);
    throw new RangeError(`The job has ${cells} cells, but ${scores.length} scores were given.`);
  }
  return async (offset, count) => {
    const piece = await scores(offset, count);
    if (piece.length === count) return piece;
    throw new RangeError(`${count} scores were asked for from cell ${offset}, but ${piece.length} were given.`);
  };
}

/** The pairs of listed cells, in the order of their numbers on the grid. */
export function listedSource({ at, scores }: ListedColumns, sizes: readonly number[], listed: number): ScoreSource {
  if (at.length !== sizes.length || [...at, scores].some(({ length }) => length !== listed)) {
    throw new RangeError(`The job takes ${sizes.length} lists in at, and scores, each of ${listed} entries.`);
  }
  const numbers = new Float64Array(listed);
  for (const [d, column] of at.entries()) {
    for (let j = 0; j < listed; j++) {
      if (!(Number.isInteger(column[j]) && column[j] >= 0 && column[j] < sizes[d])) {
        throw new RangeError(`at[${d}][${j}] is ${column[j]}; expected an index from 0 to ${sizes[d] - 1}.`);
      }
      numbers[j] = numbers[j] * sizes[d] + column[j];
    }
  }
  const order = Uint32Array.from(numbers.keys()).sort((a, b) => numbers[a] - numbers[b]);
  const repeat = order.findIndex((j, rank) => rank > 0 && numbers[j] === numbers[order[rank - 1]]);
  if (repeat >= 0)
    throw new RangeError(`The cells at ${order[repeat - 1]} and ${order[repeat]} are the same; keep one.`);
  return (offset, count) =>
    Float64Array.from({ length: 2 * count }, (_, i) => (i % 2 ? scores : numbers)[order[offset + (i >> 1)]] ?? NaN);
}

function* piecesOf(ranges: readonly CellRange[]): Generator<CellRange> {
  for (const { offset, count } of ranges) {
    for (let done = 0; done < count; done += PIECE_CELLS) {
      yield { offset: offset + done, count: Math.min(PIECE_CELLS, count - done) };
    }
  }
}

/** The same values in the fewest bytes. */
function narrowed(scores: ScoreArray): ScoreArray {
  for (const Narrow of [Uint8Array, Int16Array, Int32Array, Float32Array]) {
    if (Narrow.BYTES_PER_ELEMENT >= scores.BYTES_PER_ELEMENT) break;
    const copy = new Narrow(scores);
    let same = 0;
    while (same < scores.length && Object.is(copy[same], scores[same])) same++;
    if (same === scores.length) return copy;
  }
  return scores;
}

export function scoresPayload(offset: number, scores: ScoreArray): Payload {
  const type = scores[Symbol.toStringTag].replace("Array", "").toLowerCase();
  // A copy, because fetch takes no view of shared memory.
  const body = new Uint8Array(scores.buffer, scores.byteOffset, scores.byteLength).slice();
  return { body, query: { offset, type }, headers: { "Content-Type": "application/octet-stream" } };
}
