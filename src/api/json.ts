/**
 * JSON from bytes. A long body is parsed in pieces, cut at its commas: its text, which may take twice the memory of its
 * bytes, is then never held beside both them and the tree, and other calls are served between the pieces.
 */

import { ServiceError } from "../jobs/errors.ts";
import { InputError } from "../problem/errors.ts";
import { atOnce, type Paced } from "../problem/paced.ts";
import { LIMITS, SEND_IN_PARTS } from "./limits.ts";
import type { Visit } from "./visit.ts";

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
/** With the bit 0x20 set, [ and ] become these. */
const [OPENING, CLOSING] = [0x7b, 0x7d];
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const PIECE_BYTES = 2 ** 18;
/** Scanning a byte, and parsing it. */
const WORK_PER_BYTE = 6;
const SCAN_WORK = 2;

const decoder = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true });
const isBlank = (byte: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

function withoutMark(bytes: Uint8Array): Uint8Array {
  return BYTE_ORDER_MARK.every((byte, i) => bytes[i] === byte) ? bytes.subarray(BYTE_ORDER_MARK.length) : bytes;
}

function trimmed(bytes: Uint8Array): Uint8Array {
  const first = bytes.findIndex((byte) => !isBlank(byte));
  return bytes.subarray(Math.max(0, first), bytes.findLastIndex((byte) => !isBlank(byte)) + 1);
}

export function looksLikeObject(bytes: Uint8Array): boolean {
  return bytes.find((byte) => byte > 0x20) === OPENING;
}

interface JsonOptions {
  readonly field?: string;
  readonly pieceBytes?: number;
}

export function parseJson(visit: Visit, bytes: Uint8Array, options?: JsonOptions): Promise<unknown> {
  return visit.pace(pacedJson(bytes, options));
}

export function* pacedJson(
  bytes: Uint8Array,
  { field = "body", pieceBytes = PIECE_BYTES }: JsonOptions = {},
): Paced<unknown> {
  const whole = trimmed(withoutMark(bytes));
  try {
    if (whole.length === 0) throw new SyntaxError("it is empty");
    if (whole.length > pieceBytes) yield* checkCounts(whole);
    else checkJson(decoder.decode(whole));
    return yield* new PieceParser(pieceBytes, bytes.byteOffset).value(whole);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const detail = `${field}: not valid JSON (${error.message}); correct it and send it again`;
    throw new ServiceError("invalid_body", detail, { field });
  }
}

/** Undefined for what is not JSON. JSON that is too large is still refused. */
export function tryJson(visit: Visit, bytes: Uint8Array): Promise<unknown> {
  return visit.pace(strictJson(bytes));
}

/** For a file, which may be in another encoding: undefined for all but an object in sound UTF-8. */
export function* strictObject(bytes: Uint8Array): Paced<unknown> {
  if (!looksLikeObject(withoutMark(bytes))) return undefined;
  const checker = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    try {
      checker.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true });
    } catch {
      return undefined;
    }
    yield PIECE_BYTES;
  }
  return yield* strictJson(bytes);
}

function* strictJson(bytes: Uint8Array): Paced<unknown> {
  try {
    return yield* pacedJson(bytes);
  } catch (error) {
    if (error instanceof ServiceError && error.refusal.code === "invalid_body") return undefined;
    throw error;
  }
}

class PieceParser {
  private readonly pieceBytes: number;
  /** Where the body begins in its buffer. */
  private readonly origin: number;

  constructor(pieceBytes: number, origin: number) {
    this.pieceBytes = pieceBytes;
    this.origin = origin;
  }

  /** `bytes` are trimmed. */
  *value(bytes: Uint8Array): Paced<unknown> {
    const [first, last] = [bytes[0], bytes[bytes.length - 1]];
    const isContainer = (first | 0x20) === OPENING && last === first + (CLOSING - OPENING);
    const inside = bytes.subarray(1, -1);
    if (bytes.length <= this.pieceBytes || !isContainer || inside.every(isBlank)) return yield* this.piece(bytes);

    const isObject = first === OPENING;
    const parts: unknown[][] = [];
    for (let start = 0; start <= inside.length; ) {
      const { end, isOneLongEntry } = yield* runFrom(inside, start, this.pieceBytes);
      const run = trimmed(inside.subarray(start, end));
      start = end + 1;
      if (run.length === 0) throw new SyntaxError(`a comma too many, near byte ${run.byteOffset - this.origin}`);
      if (isOneLongEntry) parts.push([yield* isObject ? this.property(run) : this.value(run)]);
      else if (isObject) parts.push(Object.entries((yield* this.piece(run, "{", "}")) as object));
      else parts.push((yield* this.piece(run, "[", "]")) as unknown[]);
    }
    const entries = ([] as unknown[]).concat(...parts);
    return isObject ? Object.fromEntries(entries as [string, unknown][]) : entries;
  }

  private *property(bytes: Uint8Array): Paced<[string, unknown]> {
    const colon = bytes[0] === QUOTE ? bytes.indexOf(COLON, endOfString(bytes, 0)) : -1;
    if (colon < 0) throw new SyntaxError(`expected a name and a colon at byte ${bytes.byteOffset - this.origin}`);
    return [
      (yield* this.piece(bytes.subarray(0, colon))) as string,
      yield* this.value(trimmed(bytes.subarray(colon + 1))),
    ];
  }

  private *piece(bytes: Uint8Array, before: string = "", after: string = ""): Paced<unknown> {
    yield WORK_PER_BYTE * bytes.length;
    const text = before + decoder.decode(bytes) + after;
    try {
      return JSON.parse(text);
    } catch (error) {
      const from = bytes.byteOffset - this.origin - before.length;
      throw new SyntaxError((error as Error).message + (from > 0 ? `, counted from byte ${from}` : ""));
    }
  }
}

/** The position of the quote that ends the string which opens at `start`. */
function endOfString(bytes: Uint8Array, start: number): number {
  let i = start + 1;
  while (i < bytes.length && bytes[i] !== QUOTE) i += bytes[i] === BACKSLASH ? 2 : 1;
  return i;
}

interface Scan {
  at: number;
  depth: number;
}

/** Goes on to `stop`. Returns the first or the last comma that it met between two entries, or else -1. */
function findComma(bytes: Uint8Array, scan: Scan, stop: number, which: "first" | "last"): number {
  let { at, depth } = scan;
  let comma = -1;
  for (const end = Math.min(stop, bytes.length); at < end; at++) {
    const byte = bytes[at];
    if (byte === COMMA && depth === 0) {
      if (which === "first") return at;
      comma = at;
    } else if (byte === QUOTE) at = endOfString(bytes, at);
    else if ((byte | 0x20) === OPENING) depth++;
    else if ((byte | 0x20) === CLOSING) depth--;
  }
  Object.assign(scan, { at, depth });
  return comma;
}

/** Within a list or an object: the whole entries that fit a piece, or else the one that is longer. */
function* runFrom(
  inside: Uint8Array,
  start: number,
  pieceBytes: number,
): Paced<{ end: number; isOneLongEntry: boolean }> {
  if (inside.length - start <= pieceBytes) return { end: inside.length, isOneLongEntry: false };
  const scan = { at: start, depth: 0 };
  let end = findComma(inside, scan, start + pieceBytes + 1, "last");
  const isOneLongEntry = end < 0;
  while (end < 0 && scan.at < inside.length) {
    end = findComma(inside, scan, scan.at + PIECE_BYTES, "first");
    yield SCAN_WORK * PIECE_BYTES;
  }
  return { end: end < 0 ? inside.length : end, isOneLongEntry };
}

/** Parsed JSON can take twenty times the memory of its text, so its parts are counted before any is built. */
export function checkJson(text: string): void {
  // A short text can only be too deep, which its few brackets show without a look at its numbers.
  const marks = text.length <= LIMITS.request.maxJsonContainers ? text.replace(/[^"\\[\]{}]+/g, "0") : text;
  atOnce(checkCounts(marks));
}

function* checkCounts(json: string | Uint8Array): Paced {
  const { maxNesting, maxJsonValues, maxJsonContainers } = LIMITS.request;
  const refuse = (cause: string): never => {
    throw new InputError("too_large", "body", cause);
  };
  const counts: Counts = { at: 0, depth: 0, deepest: 0, values: 0, containers: 0, inString: false };
  while (counts.at < json.length) {
    countOn(json, counts, Math.min(json.length, counts.at + PIECE_BYTES));
    yield SCAN_WORK * Math.min(json.length, PIECE_BYTES);
  }
  const { deepest, values, containers } = counts;
  if (deepest > maxNesting) refuse(`the JSON is nested over ${maxNesting} deep; nest scores one level a dimension`);
  if (values > maxJsonValues) refuse(`the JSON has over ${maxJsonValues} values; ${SEND_IN_PARTS}`);
  if (containers > maxJsonContainers) {
    refuse(
      `the JSON has over ${maxJsonContainers} lists and objects; give scores as one flat list, or ${SEND_IN_PARTS}`,
    );
  }
}

interface Counts extends Scan {
  deepest: number;
  values: number;
  containers: number;
  inString: boolean;
}

function countOn(json: string | Uint8Array, counts: Counts, stop: number): void {
  let { at, depth, deepest, values, containers, inString } = counts;
  for (; at < stop; at++) {
    const code = typeof json === "string" ? json.charCodeAt(at) : json[at];
    if (code === QUOTE) inString = !inString;
    else if (inString) at += Number(code === BACKSLASH);
    else if (code === COMMA) values++;
    else if ((code | 0x20) === CLOSING) depth--;
    else if ((code | 0x20) === OPENING) {
      containers++;
      deepest = Math.max(deepest, ++depth);
    }
  }
  Object.assign(counts, { at, depth, deepest, values, containers, inString });
}
