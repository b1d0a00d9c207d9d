/** Streams raw scores to the slices that own them, a piece at a time. They never pass through the coordinator. */
import { retrying } from "../../jobs/calls.ts";
import { ServiceError } from "../../jobs/errors.ts";
import { checkPairs, NUMBERS_PER_LISTED_CELL } from "../../jobs/listed.ts";
import { sliceStub } from "../../jobs/names.ts";
import type { Destination } from "../../jobs/objects.ts";
import { BLOCK_CELLS, type Plan, sliceCount, sliceOf } from "../../jobs/plan.ts";
import type { Upload } from "../../jobs/schema.ts";
import { InputError } from "../../problem/errors.ts";
import { checkScoreRange, SCORE_TYPES, type ScoreArray, type ScoreType, worstScore } from "../../problem/scores.ts";
import { chunksOf, declaredLength } from "../body.ts";
import { LIMITS } from "../limits.ts";
import type { Call } from "../route.ts";
import { JobHandle } from "./handle.ts";

/** At most 2 MiB a call. */
const PIECE_CELLS = 16 * BLOCK_CELLS;
/** A piece is held by the Worker, by the call, and by its slice. */
const PIECE_COPIES = 3;
/** Copying a byte, checking it and storing it. */
const WORK_PER_BYTE = 4;

/** Consecutive scores within one slice. */
interface Piece {
  readonly first: number;
  readonly values: ScoreArray;
}

interface Layout {
  readonly plan: Plan;
  readonly offset: number;
  readonly type: ScoreType;
  /** The numbers that the body has for each cell. The plan and the pieces count these; the offset counts cells. */
  readonly perCell: number;
}

/** Pieces end where blocks do, so that only the ends of an upload need be merged with what is stored. */
export function pieceEnd(plan: Plan, first: number): number {
  const slice = sliceOf(plan, first);
  return Math.min(plan[slice + 1], first - ((first - plan[slice]) % PIECE_CELLS) + PIECE_CELLS);
}

/** Returns the rows written. */
export function writePiece({ env, address }: JobHandle, plan: Plan, { first, values }: Piece): Promise<number> {
  return retrying(() => sliceStub(env, address, sliceOf(plan, first)).write(first, values));
}

/**
 * The range counts as received only once all of it is stored. A body that is refused changes no score that was received
 * before: where it may yet prove bad, the pieces that would replace such scores are held back until its end.
 */
export async function uploadScores(call: Call, offset: number, type: ScoreType): Promise<Upload> {
  const [job, request, visit] = [JobHandle.of(call), call.req.raw, call.get("visit")];
  if ((request.headers.get("Content-Encoding") ?? "identity") !== "identity") {
    throw new ServiceError("invalid_body", "Scores are taken as raw bytes only; send them without Content-Encoding.");
  }
  const chunks = chunksOf(request, LIMITS.job.maxUploadBytes, "send the scores in several calls");
  const { plan, sense, firstReceived, gridCells } = await job.ask<Destination>((coordinator) =>
    coordinator.destination(offset),
  );
  const perCell = gridCells ? NUMBERS_PER_LISTED_CELL : 1;
  const layout = { plan, offset, type, perCell };
  const length = declaredLength(request);
  if (length !== null) checkLength(layout, length);
  const mayProveBad = length === null || gridCells !== undefined || type.startsWith("float");
  const mostBytes = length ?? LIMITS.job.maxUploadBytes;
  const freshBytes = mayProveBad ? (firstReceived - offset) * bytesPerCell(layout) : Infinity;
  await visit.hold(
    Math.min(PIECE_COPIES * mostBytes, PIECE_COPIES * 8 * PIECE_CELLS) + Math.max(0, mostBytes - freshBytes),
  );

  const heldBack: Piece[] = [];
  let [count, rows, lastCell] = [0, 0, -1];
  const write = async (piece: Piece): Promise<void> => {
    const rowsWritten = await writePiece(job, plan, piece);
    rows += rowsWritten;
    visit.work += WORK_PER_BYTE * piece.values.byteLength;
    visit.charge({ calls: 1, rowsWritten });
  };
  for await (const piece of piecesOf(chunks, layout)) {
    if (gridCells) lastCell = checkPairs(piece.values, offset + count, lastCell, gridCells);
    if (type.startsWith("float")) forbidWhere(piece.values, worstScore(sense));
    checkScoreRange(
      piece.values,
      (position) => `${gridCells ? "listed " : ""}cell ${offset + count + Math.floor(position / perCell)}`,
    );
    count += piece.values.length / perCell;
    if (mayProveBad && offset + count > firstReceived) heldBack.push(piece);
    else await write(piece);
  }
  for (const piece of heldBack) await write(piece);
  return job.ask<Upload>((coordinator) => coordinator.acknowledge({ offset, count }, rows));
}

function forbidWhere(values: ScoreArray, worst: number): void {
  for (let i = values.indexOf(worst); i >= 0; i = values.indexOf(worst, i)) values[i] = NaN;
}

const bytesPerCell = ({ type, perCell }: Layout): number => perCell * SCORE_TYPES[type].BYTES_PER_ELEMENT;

function pastTheEnd({ plan, offset, type, perCell }: Layout): InputError {
  const cause = `read as ${type} from cell ${offset}, it runs past the last cell, ${plan[sliceCount(plan)] / perCell - 1}`;
  return new InputError("shape_mismatch", "body", `${cause}; check type, and that offset counts cells, not bytes`);
}

function checkLength(layout: Layout, bytes: number): void {
  const { plan, offset, type, perCell } = layout;
  const width = bytesPerCell(layout);
  if (bytes === 0) throw new ServiceError("invalid_body", "The body is empty; send the scores as raw bytes.");
  if (bytes % width !== 0) {
    const cause = `${bytes} bytes are not a whole number of ${type} ${perCell > 1 ? "pairs" : "scores"}, of ${width} bytes each; check type`;
    throw new InputError("shape_mismatch", "body", cause);
  }
  if (offset + bytes / width > plan[sliceCount(plan)] / perCell) throw pastTheEnd(layout);
}

/** Typed arrays are little-endian wherever Workers run, so the bytes are copied as they are. */
async function* piecesOf(chunks: AsyncIterable<Uint8Array>, layout: Layout): AsyncGenerator<Piece> {
  const { plan, offset, type, perCell } = layout;
  const width = SCORE_TYPES[type].BYTES_PER_ELEMENT;
  let first = offset * perCell;
  let bytes = new Uint8Array();
  let filled = 0;
  for await (const chunk of chunks) {
    for (let used = 0; used < chunk.length; ) {
      if (first >= plan[sliceCount(plan)]) throw pastTheEnd(layout);
      if (filled === 0) bytes = new Uint8Array((pieceEnd(plan, first) - first) * width);
      const part = chunk.subarray(used, used + bytes.length - filled);
      bytes.set(part, filled);
      used += part.length;
      filled += part.length;
      if (filled < bytes.length) continue;
      yield { first, values: new SCORE_TYPES[type](bytes.buffer) };
      first += filled / width;
      filled = 0;
    }
  }
  checkLength(layout, (first - offset * perCell) * width + filled);
  if (filled > 0) yield { first, values: new SCORE_TYPES[type](bytes.buffer.slice(0, filled)) };
}
