/** NumPy's .npy format, versions 1 to 3: a signature, a Python dictionary that describes the array, and its bytes. */
import { InputError, quote } from "../problem/errors.ts";
import { MAX_DIMENSIONS, MIN_DIMENSIONS } from "../problem/schema.ts";
import { SCORE_TYPES, type ScoreType } from "../problem/scores.ts";
import { shapeOf, subscriptsOf } from "../problem/shape.ts";
import { finiteScore } from "./numerals.ts";
import { checkCells, type Dataset, type Reading } from "./reading.ts";
import { startsWith } from "./text.ts";

export const NPY_SIGNATURE = "\x93NUMPY";

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;

/** NumPy's name for each type code, the narrowest score type that holds it, and how to read one value. */
const TYPES = new Map<string, [dtype: string, type: ScoreType, get: Getter]>([
  ["b1", ["bool", "uint8", (view, at) => view.getUint8(at)]],
  ["u1", ["uint8", "uint8", (view, at) => view.getUint8(at)]],
  ["i1", ["int8", "int16", (view, at) => view.getInt8(at)]],
  ["u2", ["uint16", "int32", (view, at, little) => view.getUint16(at, little)]],
  ["i2", ["int16", "int16", (view, at, little) => view.getInt16(at, little)]],
  ["u4", ["uint32", "float64", (view, at, little) => view.getUint32(at, little)]],
  ["i4", ["int32", "int32", (view, at, little) => view.getInt32(at, little)]],
  ["u8", ["uint64", "float64", (view, at, little) => exactly(view.getBigUint64(at, little))]],
  ["i8", ["int64", "float64", (view, at, little) => exactly(view.getBigInt64(at, little))]],
  ["f2", ["float16", "float32", (view, at, little) => halfPrecision(view.getUint16(at, little))]],
  ["f4", ["float32", "float32", (view, at, little) => view.getFloat32(at, little)]],
  ["f8", ["float64", "float64", (view, at, little) => view.getFloat64(at, little)]],
]);

export interface NpyHeader {
  readonly shape: number[];
  /**
   * NumPy's name for the stored type. When it equals `type` and is little-endian, a job takes the bytes as they
   * are.
   */
  readonly dtype: string;
  /** The narrowest score type that holds the values. */
  readonly type: ScoreType;
  readonly itemBytes: number;
  readonly littleEndian: boolean;
  /** C: last dimension fastest, as scores are. F: first dimension fastest. */
  readonly order: "C" | "F";
  readonly dataOffset: number;
  /** The stored value at a byte offset of any part of the data. */
  valueAt(view: DataView, offset: number): number;
}

const refuse = (cause: string): InputError => new InputError("invalid_file", "file", cause);

/** Reads the header from the start of a file. The first 4096 bytes always hold it for an array of numbers. */
export function readNpyHeader(bytes: Uint8Array): NpyHeader {
  if (bytes.length < 12 || !startsWith(bytes, NPY_SIGNATURE) || bytes[6] < 1 || bytes[6] > 3) {
    throw refuse("this is not an NPY file of version 1, 2 or 3; write it with numpy.save");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [start, length] = bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const dictionary = new TextDecoder().decode(bytes.subarray(start, start + Math.min(length, 4096)));
  const description = /['"]descr['"]\s*:\s*(?:['"]([<>|=]?)(.*?)['"]|\[)/.exec(dictionary);
  const fortran = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(dictionary);
  const sizes = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(dictionary);
  if (!description || !fortran || !sizes) throw refuse("the NPY header is damaged or cut short; save the array again");

  const [, byteOrder, code = "records"] = description;
  const known = TYPES.get(code);
  if (!known) throw refuse(`the array holds ${quote(code)}, not real numbers; convert it with astype(float)`);
  const shape = (sizes[1].match(/\d+/g) ?? []).map(Number);
  if (shape.length < MIN_DIMENSIONS || shape.length > MAX_DIMENSIONS || shape.includes(0)) {
    const cause = `the array's shape is (${shape.join(", ")}); scores need ${MIN_DIMENSIONS} to ${MAX_DIMENSIONS} axes`;
    throw new InputError("shape_mismatch", "file", `${cause}, none of them empty`);
  }
  const [dtype, type, get] = known;
  const littleEndian = byteOrder !== ">";
  return {
    shape,
    dtype,
    type,
    itemBytes: Number(code[1]),
    littleEndian,
    order: fortran[1] === "True" ? "F" : "C",
    dataOffset: start + length,
    valueAt: (data, offset) => get(data, offset, littleEndian),
  };
}

export function checkNpyLength({ shape, dtype, itemBytes, dataOffset }: NpyHeader, fileBytes: number): void {
  const [needed, held] = [shapeOf(shape).cellCount * itemBytes, Math.max(0, fileBytes - dataOffset)];
  if (held === needed) return;
  throw refuse(`${shape.join(" x ")} of ${dtype} take ${needed} bytes, but it holds ${held}; save the array again`);
}

export function readNpy(bytes: Uint8Array, reading: Reading): Dataset {
  const header = readNpyHeader(bytes);
  const { shape: sizes, type, itemBytes, order, dataOffset, valueAt } = header;
  const shape = shapeOf(sizes);
  checkCells(shape.cellCount, reading.limits);
  checkNpyLength(header, bytes.length);
  const data = new DataView(bytes.buffer, bytes.byteOffset + dataOffset, bytes.length - dataOffset);
  const values = new SCORE_TYPES[type](shape.cellCount);
  let cell = 0;
  const place = (): string => `cell [${subscriptsOf(shape, cell).join(", ")}]`;
  for (; cell < values.length; cell++) {
    const position = order === "C" ? cell : fortranPosition(cell, sizes);
    values[cell] = finiteScore(valueAt(data, position * itemBytes), reading, place);
  }
  return { axes: sizes.map((size) => ({ size })), layers: [{ values }] };
}

/** Where a cell is stored when the first dimension runs fastest: its digits, reversed. */
function fortranPosition(cell: number, sizes: readonly number[]): number {
  let position = 0;
  for (let d = sizes.length - 1, rest = cell; d >= 0; rest = Math.floor(rest / sizes[d--])) {
    position = position * sizes[d] + (rest % sizes[d]);
  }
  return position;
}

function exactly(whole: bigint): number {
  if (BigInt(Number(whole)) === whole) return Number(whole);
  const cause = `the score ${whole} has more digits than a double holds; convert the array with astype(float)`;
  throw new InputError("invalid_score", "file", cause);
}

function halfPrecision(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}
