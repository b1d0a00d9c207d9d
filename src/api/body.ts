/** Reads a request's body under a limit, whether or not it declares its length. */
import { withinTime } from "../jobs/calls.ts";
import { ServiceError } from "../jobs/errors.ts";
import { InputError } from "../problem/errors.ts";
import { parseJson } from "./json.ts";
import { LIMITS, SEND_IN_PARTS } from "./limits.ts";
import type { Call } from "./route.ts";

/** A body, what it is parsed into and the model made of that take up to so many times its length. */
const BYTES_PER_BODY_BYTE = 12;
/** Room for a body of unknown length is asked for in two steps: this, then the most. */
const SHORT_BODY_BYTES = 2 ** 16;
/** Gzip and zip. What they hold may be of any size up to the limit. */
const PACKED_SIGNATURES = [0x1f8b, 0x504b];
/** Deflate shrinks nothing further than this. */
const MOST_EXPANSION = 1032;

export function declaredLength(request: Request): number | null {
  const length = request.headers.get("Content-Length");
  return length === null ? null : Number(length);
}

/**
 * The body as it arrives. One that passes `maxBytes` is refused at once, and the rest is never read. If the consumer
 * gives up, the rest of an allowed body is skipped, since a client that is still sending would not see the reply.
 */
export function chunksOf(request: Request, maxBytes: number, remedy: string): AsyncGenerator<Uint8Array> {
  const checkLength = (bytes: number): void => {
    if (bytes > maxBytes) throw new InputError("too_large", "body", `over the limit of ${maxBytes} bytes; ${remedy}`);
  };
  checkLength(declaredLength(request) ?? 0);
  return readChunks(request, checkLength);
}

async function* readChunks(request: Request, checkLength: (bytes: number) => void): AsyncGenerator<Uint8Array> {
  const reader = request.body?.getReader();
  let length = 0;
  const next = async (): Promise<Uint8Array | undefined> => {
    const chunk = await (reader &&
      withinTime(reader.read(), LIMITS.request.maxSilenceMs, () => null).catch(() => {
        throw new ServiceError("invalid_body", "The body broke off before its end; send it again.");
      }));
    length += chunk?.value?.length ?? 0;
    checkLength(length);
    return chunk?.value;
  };
  for (let chunk = await next(); chunk; chunk = await next()) {
    let wanted = false;
    try {
      yield chunk;
      wanted = true;
    } finally {
      while (!wanted && (await next()));
    }
  }
}

/** Waits for the memory that the body will need, before reading it. One of known length is copied once. */
export async function readBytes(call: Call): Promise<Uint8Array> {
  const visit = call.get("visit");
  const { maxBodyBytes } = LIMITS.request;
  const chunks = chunksOf(call.req.raw, maxBodyBytes, SEND_IN_PARTS);
  const declared = declaredLength(call.req.raw);
  await visit.hold(BYTES_PER_BODY_BYTE * (declared ?? SHORT_BODY_BYTES));
  let bytes = new Uint8Array(declared ?? SHORT_BODY_BYTES);
  let length = 0;
  for await (const chunk of chunks) {
    if (length + chunk.length > bytes.length) {
      await visit.hold(BYTES_PER_BODY_BYTE * maxBodyBytes);
      const longer = new Uint8Array(Math.min(maxBodyBytes, 2 * (length + chunk.length)));
      longer.set(bytes);
      bytes = longer;
    }
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}

/** The memory that reading these files takes. */
export function bytesToRead(files: readonly Uint8Array[]): number {
  const isPacked = (bytes: Uint8Array): boolean => PACKED_SIGNATURES.includes(256 * bytes[0] + bytes[1]);
  const length = files.reduce((sum, bytes) => sum + bytes.length * (isPacked(bytes) ? MOST_EXPANSION : 1), 0);
  return BYTES_PER_BODY_BYTE * length;
}

export async function readJson(call: Call): Promise<unknown> {
  return parseJson(call.get("visit"), await readBytes(call));
}
