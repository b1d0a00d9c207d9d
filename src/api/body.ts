/** Reads a request's body under a limit, whether or not it declares its length. */
import { ServiceError } from "../jobs/errors.ts";
import { InputError } from "../problem/errors.ts";
import { LIMITS } from "./limits.ts";

export const SEND_IN_PARTS = "create a job with only its dimensions, and PUT its scores in parts";

const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
/** With the bit 0x20 set, [ and ] become these. */
const OPENING = 0x7b;
const CLOSING = 0x7d;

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
    const chunk = await reader?.read().catch(() => {
      throw new ServiceError("invalid_body", "The body broke off before its end; send it again.");
    });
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

export async function readBytes(request: Request): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksOf(request, LIMITS.request.maxBodyBytes, SEND_IN_PARTS)) chunks.push(chunk);
  if (chunks.length === 1) return chunks[0];
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  chunks.reduce((at, chunk) => {
    bytes.set(chunk, at);
    return at + chunk.length;
  }, 0);
  return bytes;
}

export function parseJson(bytes: Uint8Array, field: string = "body"): unknown {
  const text = new TextDecoder().decode(bytes);
  checkJson(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    const fault = text.trim() === "" ? "it is empty" : (error as Error).message;
    throw new ServiceError("invalid_body", `${field}: not valid JSON (${fault}); correct it and send it again`, {
      field,
    });
  }
}

/** Undefined for what is not JSON. JSON that is too large is still refused. */
export function tryJson(bytes: Uint8Array): unknown {
  try {
    return parseJson(bytes);
  } catch (error) {
    if (error instanceof ServiceError) return undefined;
    throw error;
  }
}

export function looksLikeObject(bytes: Uint8Array): boolean {
  return bytes.find((byte) => byte > SPACE) === OPENING;
}

export async function readJson(request: Request): Promise<unknown> {
  return parseJson(await readBytes(request));
}

/** Parsed JSON can take twenty times the memory of its text, so its parts are counted before any is built. */
export function checkJson(text: string): void {
  const { maxNesting, maxJsonValues, maxJsonContainers } = LIMITS.request;
  const refuse = (cause: string): never => {
    throw new InputError("too_large", "body", cause);
  };
  // A short text can only be too deep, which its few brackets and strings show without a look at its numbers.
  const short = text.length <= maxJsonContainers;
  const marks = /["[\]{}]/g;
  let [depth, values, containers] = [0, 0, 0];
  for (let i = 0; i < text.length; i++) {
    if (short) {
      marks.lastIndex = i;
      if (!marks.test(text)) return;
      i = marks.lastIndex - 1;
    }
    const code = text.charCodeAt(i);
    if (code === COMMA) values++;
    else if (code === QUOTE) {
      for (i++; i < text.length && text.charCodeAt(i) !== QUOTE; i++) if (text.charCodeAt(i) === BACKSLASH) i++;
    } else if ((code | 0x20) === CLOSING) depth--;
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
