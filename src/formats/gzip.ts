/** Decompression that stops at a size limit, whatever size the file declares. */

import { Gunzip } from "fflate";
import { InputError } from "../problem/errors.ts";
import type { Paced } from "../problem/paced.ts";
import { checkBytes, type FileLimits } from "./reading.ts";

/** Deflate expands at most 1032 times, so one step can pass the limit by about 4 MB. */
const STEP_BYTES = 4096;
const TRAILER_BYTES = 8;
const CHECKED_BYTES = 2 ** 20;
const WORK_PER_BYTE = { inflating: 8, checking: 2 };

export function* gunzip(bytes: Uint8Array, limits: FileLimits): Paced<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const stream = new Gunzip((chunk) => {
    length += chunk.length;
    checkBytes(length, limits);
    chunks.push(chunk);
  });
  try {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      const before = length;
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
      yield WORK_PER_BYTE.inflating * (length - before);
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
  const contents = new Uint8Array(length);
  let filled = 0;
  for (const chunk of chunks.splice(0)) {
    contents.set(chunk, filled);
    filled += chunk.length;
  }
  yield* checkTrailer(bytes, contents);
  return contents;
}

function damaged(): InputError {
  return new InputError("invalid_file", "file", "the gzip data is damaged or cut short; compress the file again");
}

/** The library skips the checksum and length that end a gzip file. They cover the last of its members. */
function* checkTrailer(bytes: Uint8Array, contents: Uint8Array): Paced {
  if (bytes.length < TRAILER_BYTES) throw damaged();
  const trailer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - TRAILER_BYTES);
  const start = contents.length - trailer.getUint32(4, true);
  let crc = 0;
  for (let at = Math.max(0, start); at < contents.length; at += CHECKED_BYTES) {
    const part = contents.subarray(at, at + CHECKED_BYTES);
    crc = crc32(part, crc);
    yield WORK_PER_BYTE.checking * part.length;
  }
  if (start < 0 || crc !== trailer.getUint32(0, true)) throw damaged();
}

/** `before` is the checksum of what precedes `bytes`. */
function crc32(bytes: Uint8Array, before: number): number {
  const table = Int32Array.from({ length: 256 }, (_, entry) => {
    let remainder = entry;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
