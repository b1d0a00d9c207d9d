/**
 * Writes plain data (a solver state, a model) as bytes, exactly: typed arrays, infinities and NaN included.
 *
 * Layout, little-endian: uint32 format version, uint32 length of the JSON text, that text, then the bytes of each typed
 * array. In the text an array is `{ "$array": [type, offset, bytes] }` and a non-finite number `{ "$number": name }`.
 *
 * A change to `SolverState` or `Model` takes a new version, and a step in `UPGRADES` from the old one.
 */
import { upgradeFromVersion1, upgradeFromVersion2 } from "./upgrades.ts";

export const CHECKPOINT_VERSION = 3;

/** `UPGRADES[v - 1]` turns what version v stored into what version v + 1 stores. */
const UPGRADES: readonly ((stored: unknown) => unknown)[] = [upgradeFromVersion1, upgradeFromVersion2];

const ARRAY_TYPES = { Uint8Array, Int8Array, Int16Array, Int32Array, Float32Array, Float64Array };
type ArrayName = keyof typeof ARRAY_TYPES;
const HEADER_BYTES = 8;

export function encodeCheckpoint(value: unknown): Uint8Array {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(value, (_, part) => {
    if (typeof part === "number" && !Number.isFinite(part)) return { $number: String(part) };
    if (!ArrayBuffer.isView(part)) return part;
    const name = (Object.keys(ARRAY_TYPES) as ArrayName[]).find((type) => part instanceof ARRAY_TYPES[type]);
    if (!name) throw new TypeError(`A checkpoint cannot hold a ${part.constructor.name}`);
    arrays.push(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    offset += part.byteLength;
    return { $array: [name, offset - part.byteLength, part.byteLength] };
  });
  const text = new TextEncoder().encode(json);
  const bytes = new Uint8Array(HEADER_BYTES + text.length + offset);
  const header = new DataView(bytes.buffer);
  header.setUint32(0, CHECKPOINT_VERSION, true);
  header.setUint32(4, text.length, true);
  let at = HEADER_BYTES;
  for (const part of [text, ...arrays]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export function decodeCheckpoint<T>(bytes: Uint8Array): T {
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const version = header.getUint32(0, true);
  if (version < 1 || version > CHECKPOINT_VERSION) {
    throw new RangeError(`This checkpoint has format ${version}; this release reads 1 to ${CHECKPOINT_VERSION}`);
  }
  const arraysAt = HEADER_BYTES + header.getUint32(4, true);
  const stored = JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, arraysAt)), (_, part) => {
    if (part?.$number) return Number(part.$number);
    if (!part?.$array) return part;
    const [name, offset, length] = part.$array as [ArrayName, number, number];
    if (arraysAt + offset + length > bytes.length) throw new RangeError("This checkpoint is cut short");
    return new ARRAY_TYPES[name](new Uint8Array(bytes.subarray(arraysAt + offset, arraysAt + offset + length)).buffer);
  });
  return UPGRADES.slice(version - 1).reduce((value, upgrade) => upgrade(value), stored) as T;
}
