/** Sends the scores that a job still lacks, in pieces. The job knows what it has, so to resume is to call again. */
import type { CellRange, Upload } from "../jobs/schema.ts";
import type { ScoreArray } from "../problem/scores.ts";
import type { Payload } from "./bodies.ts";
import type { CallOptions } from "./transport.ts";

/** Gives `count` scores from the cell `offset` on, last dimension fastest. NaN forbids a cell. */
export type ScoreSource = (offset: number, count: number) => ScoreArray | Promise<ScoreArray>;

export interface UploadOptions extends CallOptions {
  /** Called at the start, and after each piece is stored. */
  readonly onProgress?: (progress: Pick<Upload, "received" | "cells">) => void;
}

/** At most 8 MiB. */
const PIECE_CELLS = 2 ** 20;
/** One piece is prepared while another travels. */
const PIECES_AT_ONCE = 2;

type Put = (offset: number, scores: ScoreArray) => Promise<Upload>;

export async function sendMissing(start: Upload, source: ScoreSource, put: Put, options: UploadOptions): Promise<void> {
  let upload = start;
  options.onProgress?.(upload);
  const send = async (pieces: Iterable<CellRange>): Promise<void> => {
    for (const { offset, count } of pieces) {
      const scores = await source(offset, count);
      if (scores.length !== count) {
        throw new RangeError(`${count} scores were asked for from cell ${offset}, but ${scores.length} were given.`);
      }
      const stored = await put(offset, narrowed(scores));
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
