/** Decompression that stops at a size limit, whatever size the file declares. */
import { Gunzip } from "fflate";
import { InputError } from "../problem/errors.ts";
import { checkBytes, type FileLimits } from "./reading.ts";

/** Deflate expands at most 1032 times, so one step can pass the limit by about 4 MB. */
const STEP_BYTES = 4096;
const TRAILER_BYTES = 8;

export function gunzip(bytes: Uint8Array, limits: FileLimits): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const stream = new Gunzip((chunk) => {
    length += chunk.length;
    checkBytes(length, limits);
    chunks.push(chunk);
  });
  try {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
  const contents = new Uint8Array(length);
  let filled = 0;
  for (const chunk of chunks) {
    contents.set(chunk, filled);
    filled += chunk.length;
  }
  checkTrailer(bytes, contents);
  return contents;
}

function damaged(): InputError {
  return new InputError("invalid_file", "file", "the gzip data is damaged or cut short; compress the file again");
}

/** The library skips the checksum and length that end a gzip file. They cover the last of its members. */
function checkTrailer(bytes: Uint8Array, contents: Uint8Array): void {
  if (bytes.length < TRAILER_BYTES) throw damaged();
  const trailer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - TRAILER_BYTES);
  const start = contents.length - trailer.getUint32(4, true);
  if (start < 0 || crc32(contents.subarray(start)) !== trailer.getUint32(0, true)) throw damaged();
}

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, entry) => {
    let remainder = entry;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
