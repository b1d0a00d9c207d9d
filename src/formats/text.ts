/** Bytes to text, in the one place: whatever the encoding and the line ends, readers see lines that end in "\n". */
import { InputError, quote } from "../problem/errors.ts";
import type { Reading } from "./reading.ts";

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

export function decodeText(bytes: Uint8Array, contentType: string | undefined, reading: Reading): string {
  const known = markedEncoding(bytes) ?? reading.options.encoding ?? wideEncoding(bytes);
  const text = known ? decodeAs(bytes, known, reading) : decodeUnmarked(bytes, contentType, reading);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what tells a binary file from text
  if (/[\x01-\x08\x0e-\x19]/.test(text.slice(0, 4096))) throw notText();
  // biome-ignore lint/suspicious/noControlCharactersInRegex: padding, marks of joined files, and the DOS end of file
  return withoutFence(text.replace(/[\0\ufeff\x1a]/g, ""));
}

function notText(): InputError {
  return new InputError("invalid_file", "file", "this is neither text, XLSX nor NPY; save the table as CSV or XLSX");
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(bytes, "\xff\xfe\0\0") || startsWith(bytes, "\0\0\xfe\xff")) {
    throw new InputError("invalid_file", "file", "the text is in UTF-32, which is not read; save it as UTF-8");
  }
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  return startsWith(bytes, "\xfe\xff") ? "utf-16be" : undefined;
}

/** UTF-16 without a byte-order mark: digits and delimiters leave every other byte zero. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 1024);
  const [even, odd] = [0, 1].map((parity) => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.abs(even - odd) <= sample.length / 4) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decode(bytes: Uint8Array, encoding: string, reading: Reading): string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    const cause = `${quote(encoding)} is not known; use a name such as utf-8, windows-1250 or shift_jis`;
    throw new InputError("invalid_field", "encoding", cause);
  }
  reading.findings.encoding = decoder.encoding;
  // Unless it is streaming, Node 20 decodes Windows-1252 as Latin-1, and so loses ’ and €.
  const text = decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  return text.replace(/\r\r\n|\r\n?/g, "\n");
}

function decodeAs(bytes: Uint8Array, encoding: string, reading: Reading): string {
  const text = decode(bytes, encoding, reading);
  const fault = text.indexOf("\ufffd");
  if (fault < 0 || isUtf8(bytes)) return text;
  const cause = `${wordAt(text, fault)} is not valid ${encoding}; retype it, or set the option encoding`;
  throw new InputError("invalid_file", `line ${lineAt(text, fault)}`, cause);
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Western text has accents here and there. Other scripts, decoded as Western, come out as runs of them or symbols. */
const NOT_WESTERN = /[À-ÿ]{4}|[¡-ª¬-¿][¡-ÿ]|[À-ÿ][¡-º¼-¿]|[a-z][³¹¿][a-z]|[\x80-\x9f]|[ƒ„†‡ˆ‰‚][^\0-\x7f]/;

function decodeUnmarked(bytes: Uint8Array, contentType: string | undefined, reading: Reading): string {
  const text = decode(bytes, "utf-8", reading);
  if (!text.includes("\ufffd") || isUtf8(bytes)) return text;
  if (bytes.subarray(0, 4096).some((byte) => byte > 0 && byte < 9)) throw notText();
  // Clients declare UTF-8 for anything, so a declaration counts only when it names another encoding.
  const declared = contentType?.match(/charset="?(?!utf-?8)([\w-]+)/i)?.[1];
  if (declared) return decodeAs(bytes, declared, reading);

  const western = decode(bytes, "windows-1252", reading);
  const doubt = western.search(NOT_WESTERN);
  if (doubt < 0 && !/[^\0-\x7f\ufffd]/.test(text)) {
    const example = wordAt(western, western.search(/[^\0-\x7f]/));
    reading.findings.notes.push(`If a name such as ${example} looks wrong, set the option encoding.`);
    return western;
  }
  const [shown, at] = /Ã[^\0-\x7f]/.test(western) || doubt < 0 ? [text, text.indexOf("\ufffd")] : [western, doubt];
  const cause =
    `${wordAt(shown, at)} is not UTF-8, and the file does not look like Windows-1252; save it as UTF-8, ` +
    "or set the option encoding to its code page, such as windows-1250, windows-1251, gbk or shift_jis";
  throw new InputError("ambiguous_file", `line ${lineAt(shown, at)}`, cause);
}

function wordAt(text: string, offset: number): string {
  const separator = /[,;\t\n"]/;
  const before = text.slice(Math.max(0, offset - 20), offset).split(separator);
  return quote(before[before.length - 1] + text.slice(offset, offset + 20).split(separator)[0]);
}

/** Drops the code fence around text that was copied from a chat or a README. Lines keep their numbers. */
function withoutFence(text: string): string {
  return /^\s*```/.test(text) ? text.replace(/^[ \t]*```.*$/gm, "") : text;
}
