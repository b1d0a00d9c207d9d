/** Files and standard input. */
import { fstatSync, openSync, readSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { isatty } from "node:tty";
import type { InputFile, LargeFile } from "../../formats/index.ts";
import { EXIT, Failure } from "../exit.ts";

export const STANDARD_INPUT = "-";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "you have no permission to read it",
  ERR_FS_FILE_TOO_LARGE: "it is too large to hold; save it as NPY in C order, which is read in pieces",
};

function unreadable(path: string, error: unknown): Failure {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new Failure(EXIT.badInput, `${path}: ${CAUSES[code] ?? message}`);
}

let inputTaken = false;

export async function readWhole(path: string): Promise<InputFile & { name: string }> {
  if (path !== STANDARD_INPUT) {
    const bytes = await readFile(path).catch((error) => Promise.reject(unreadable(path, error)));
    return { bytes, name: path };
  }
  if (inputTaken) throw new Failure(EXIT.badInput, "only one file can come from standard input");
  inputTaken = true;
  if (isatty(0)) process.stderr.write("Reading standard input; end it with Ctrl-D.\n");
  return { bytes: await buffer(process.stdin), name: "standard input" };
}

export interface OpenFile extends LargeFile {
  /** Differs whenever the contents might. */
  readonly identity: string;
}

/** The file, if it is an ordinary one of at least `minBytes`. It stays open until the command ends. */
export function openLarge(path: string, minBytes: number): OpenFile | undefined {
  try {
    const stats = path === STANDARD_INPUT ? undefined : statSync(path);
    return stats?.isFile() && stats.size >= minBytes ? opened(path, openSync(path, "r")) : undefined;
  } catch (error) {
    throw unreadable(path, error);
  }
}

function opened(path: string, descriptor: number): OpenFile {
  const { size, ino, mtimeMs, ctimeMs } = fstatSync(descriptor);
  function read(position: number, length: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(Math.min(length, size - position));
    const filled = readSync(descriptor, bytes, 0, bytes.length, position);
    if (filled === bytes.length && fstatSync(descriptor).mtimeMs === mtimeMs) return bytes;
    throw new Failure(EXIT.badInput, `${path}: it changed while it was read; run the command again`);
  }
  return { size, read, identity: JSON.stringify([resolve(path), ino, size, mtimeMs, ctimeMs]) };
}
