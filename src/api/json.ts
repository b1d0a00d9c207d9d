/**
 * JSON from bytes. A long body is parsed in pieces, cut at its commas: its text, which may take twice the memory of its
 * bytes, is then never held beside both them and the tree, and other calls are served between the pieces.
 */
import { ServiceError } from "../jobs/errors.ts";
import { InputError } from "../problem/errors.ts";
import { LIMITS, SEND_IN_PARTS } from "./limits.ts";
import type { Visit } from "./visit.ts";

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
/** With the bit 0x20 set, [ and ] become these. */
const [OPENING, CLOSING] = [0x7b, 0x7d];
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const PIECE_BYTES = 2 ** 18;
/** Scanning a byte, and parsing it. */
const WORK_PER_BYTE = 8;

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

export async function parseJson(
  visit: Visit,
  bytes: Uint8Array,
  { field = "body", pieceBytes = PIECE_BYTES }: { field?: string; pieceBytes?: number } = {},
): Promise<unknown> {
  const whole = trimmed(withoutMark(bytes));
  try {
    if (whole.length === 0) throw new SyntaxError("it is empty");
    if (whole.length > pieceBytes) checkCounts(whole);
    else checkJson(decoder.decode(whole));
    return await new PieceParser(visit, pieceBytes, bytes.byteOffset).value(whole);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const detail = `${field}: not valid JSON (${error.message}); correct it and send it again`;
    throw new ServiceError("invalid_body", detail, { field });
  }
}

/** Undefined for what is not JSON. JSON that is too large is still refused. */
export async function tryJson(visit: Visit, bytes: Uint8Array): Promise<unknown> {
  try {
    return await parseJson(visit, bytes);
  } catch (error) {
    if (error instanceof ServiceError && error.refusal.code === "invalid_body") return undefined;
    throw error;
  }
}

class PieceParser {
  private readonly visit: Visit;
  private readonly pieceBytes: number;
  /** Where the body begins in its buffer. */
  private readonly origin: number;

  constructor(visit: Visit, pieceBytes: number, origin: number) {
    this.visit = visit;
    this.pieceBytes = pieceBytes;
    this.origin = origin;
  }

  /** `bytes` are trimmed. */
  async value(bytes: Uint8Array): Promise<unknown> {
    const [first, last] = [bytes[0], bytes[bytes.length - 1]];
    const isContainer = (first | 0x20) === OPENING && last === first + (CLOSING - OPENING);
    const inside = bytes.subarray(1, -1);
    if (bytes.length <= this.pieceBytes || !isContainer || inside.every(isBlank)) return this.piece(bytes);

    const isObject = first === OPENING;
    const parts: unknown[][] = [];
    for (const { run, isOneLongEntry } of runsOf(inside, this.pieceBytes)) {
      if (run.length === 0) throw new SyntaxError(`a comma too many, near byte ${run.byteOffset - this.origin}`);
      if (isOneLongEntry) parts.push([await (isObject ? this.property(run) : this.value(run))]);
      else if (isObject) parts.push(Object.entries(this.piece(run, "{", "}") as object));
      else parts.push(this.piece(run, "[", "]") as unknown[]);
      await this.visit.breathe();
    }
    const entries = ([] as unknown[]).concat(...parts);
    return isObject ? Object.fromEntries(entries as [string, unknown][]) : entries;
  }

  private async property(bytes: Uint8Array): Promise<[string, unknown]> {
    const colon = bytes[0] === QUOTE ? bytes.indexOf(COLON, endOfString(bytes, 0)) : -1;
    if (colon < 0) throw new SyntaxError(`expected a name and a colon at byte ${bytes.byteOffset - this.origin}`);
    return [this.piece(bytes.subarray(0, colon)) as string, await this.value(trimmed(bytes.subarray(colon + 1)))];
  }

  private piece(bytes: Uint8Array, before: string = "", after: string = ""): unknown {
    const text = before + decoder.decode(bytes) + after;
    this.visit.work += WORK_PER_BYTE * bytes.length;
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

/** The position of the comma that ends the entry at `start`, or else the length. */
function endOfEntry(bytes: Uint8Array, start: number): number {
  let depth = 0;
  for (let i = start; i < bytes.length; i++) {
    const byte = bytes[i];
    if (byte === COMMA && depth === 0) return i;
    if (byte === QUOTE) i = endOfString(bytes, i);
    else if ((byte | 0x20) === OPENING) depth++;
    else if ((byte | 0x20) === CLOSING) depth--;
  }
  return bytes.length;
}

/** Cuts the inside of a list or object into runs of whole entries. An entry longer than a piece is a run by itself. */
function* runsOf(inside: Uint8Array, pieceBytes: number): Generator<{ run: Uint8Array; isOneLongEntry: boolean }> {
  for (let start = 0, end = endOfEntry(inside, 0); start <= inside.length; ) {
    const isOneLongEntry = end - start > pieceBytes;
    let next = endOfEntry(inside, end + 1);
    while (end < inside.length && next - start <= pieceBytes) [end, next] = [next, endOfEntry(inside, next + 1)];
    yield { run: trimmed(inside.subarray(start, end)), isOneLongEntry };
    [start, end] = [end + 1, next];
  }
}

/** Parsed JSON can take twenty times the memory of its text, so its parts are counted before any is built. */
export function checkJson(text: string): void {
  // A short text can only be too deep, which its few brackets show without a look at its numbers.
  const marks = text.length <= LIMITS.request.maxJsonContainers ? text.replace(/[^"\\[\]{}]+/g, "0") : text;
  checkCounts(marks);
}

function checkCounts(json: string | Uint8Array): void {
  const { maxNesting, maxJsonValues, maxJsonContainers } = LIMITS.request;
  const refuse = (cause: string): never => {
    throw new InputError("too_large", "body", cause);
  };
  let [depth, values, containers, inString] = [0, 0, 0, false];
  for (let i = 0; i < json.length; i++) {
    const code = typeof json === "string" ? json.charCodeAt(i) : json[i];
    if (code === QUOTE) inString = !inString;
    else if (inString) i += Number(code === BACKSLASH);
    else if (code === COMMA) values++;
    else if ((code | 0x20) === CLOSING) depth--;
    else if ((code | 0x20) === OPENING) {
      containers++;
      if (++depth > maxNesting) refuse(`the JSON is nested over ${maxNesting} deep; nest scores one level a dimension`);
    }
  }
  if (values > maxJsonValues) refuse(`the JSON has over ${maxJsonValues} values; ${SEND_IN_PARTS}`);
  if (containers > maxJsonContainers) {
    refuse(
      `the JSON has over ${maxJsonContainers} lists and objects; give scores as one flat list, or ${SEND_IN_PARTS}`,
    );
  }
}
