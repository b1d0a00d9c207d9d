/** What a caller sends to be solved: JSON, a file with its options in the query, or a form of several files. */
import type { z } from "zod";
import {
  type Extras,
  type FileLimits,
  type InputFile,
  parseFileOptions,
  parseFlatOptions,
  type Read,
  readProblem,
} from "../formats/index.ts";
import { findKeyword } from "../formats/options.ts";
import { ServiceError } from "../jobs/errors.ts";
import { InputError, quote } from "../problem/errors.ts";
import { checkJson, looksLikeObject, readBytes, SEND_IN_PARTS, tryJson } from "./body.ts";
import { LIMITS } from "./limits.ts";

export type Flags = Record<string, string>;

export interface Files {
  /** At least one: the body, or the form's parts named `file`. */
  readonly files: InputFile[];
  readonly extras: Extras;
  /** The form's part named `answer`. */
  readonly answer?: InputFile;
  /** The query, and the form's text fields. */
  readonly flags: Flags;
}

/** The input of a route, not yet validated, and how it was read if it came as a file. */
export interface Submission {
  readonly input: unknown;
  readonly read?: Read;
}

export const PROBLEM_FILES = ["file", "capacities"] as const;

const FILE_LIMITS: FileLimits = {
  maxCells: LIMITS.request.maxFileCells,
  maxBytes: LIMITS.request.maxBodyBytes,
  remedy: `for a larger problem use POST /v1/jobs: ${SEND_IN_PARTS}`,
  checkJson,
};

function addFlag(flags: Flags, name: string, value: string): void {
  if (name in flags) throw new InputError("duplicate", name.slice(0, 40), "the option is given twice; keep one");
  flags[name] = value;
}

export function queryOf(request: Request): Flags {
  const flags: Flags = Object.create(null);
  if (!request.url.includes("?")) return flags;
  for (const [name, value] of new URL(request.url).searchParams) addFlag(flags, name, value);
  return flags;
}

/** Takes the options of `schema` out of `flags`, which leaves the others for a file reader. */
export function takeFlags<S extends z.ZodObject>(schema: S, flags: Flags): z.infer<S> {
  const own = Object.entries(flags).filter(([name]) => findKeyword(Object.keys(schema.shape), name));
  for (const [name] of own) delete flags[name];
  return own.length === 0 ? ({} as z.infer<S>) : parseFlatOptions(schema, Object.fromEntries(own));
}

/**
 * Plain JSON takes the shortest path. Anything else goes to `fromFiles`, JSON with options in the query or with an
 * editor's slips included: the file readers merge and mend those, and say so.
 */
export async function receive(
  request: Request,
  flags: Flags,
  parts: readonly string[],
  fromFiles: (files: Files) => Submission,
): Promise<Submission> {
  const bytes = await readBytes(request);
  const contentType = request.headers.get("Content-Type") ?? "";
  if (/^multipart\/form-data/i.test(contentType)) return fromFiles(await openForm(bytes, contentType, flags, parts));
  if (bytes.length === 0) throw new ServiceError("invalid_body", "The body is empty; send JSON or a file.");

  const isJson = /^application\/([\w.-]+\+)?json/i.test(contentType);
  // These are what curl and fetch send when they are told no type.
  const isUntyped = /^(application\/x-www-form-urlencoded|text\/plain|$)/i.test(contentType);
  const isPlain = (isJson || (isUntyped && looksLikeObject(bytes))) && Object.keys(flags).length === 0;
  const input = isPlain ? tryJson(bytes) : undefined;
  if (input !== undefined) return { input };
  if (isJson && !looksLikeObject(bytes)) flags.format ??= "json";
  return fromFiles({ files: [{ bytes, contentType }], extras: { limits: FILE_LIMITS }, flags });
}

async function openForm(body: Uint8Array, type: string, flags: Flags, parts: readonly string[]): Promise<Files> {
  const form = await new Response(body, { headers: { "Content-Type": type } }).formData().catch(() => {
    throw new ServiceError("invalid_body", "The body is not the multipart form that its Content-Type announces.");
  });
  const found = new Map(parts.map((name): [string, InputFile[]] => [name, []]));
  for (const [name, value] of form) {
    const files = found.get(name);
    if (typeof value === "string") {
      if (files) files.push({ bytes: new TextEncoder().encode(value) });
      else addFlag(flags, name, value);
    } else if (files) {
      files.push({ bytes: new Uint8Array(await value.arrayBuffer()), name: value.name, contentType: value.type });
    } else {
      throw new InputError("invalid_field", "form", `no file is named ${quote(name)} here; use ${parts.join(" or ")}`);
    }
  }
  const files = found.get("file") ?? [];
  if (files.length === 0) throw new InputError("invalid_field", "file", "the form needs a part of this name");
  const extras = { capacities: found.get("capacities"), limits: FILE_LIMITS };
  return { files, extras, answer: found.get("answer")?.[0], flags };
}

export function onlyFile({ files }: Files): InputFile {
  if (files.length === 1) return files[0];
  throw new InputError("conflict", "file", `the form has ${files.length}; send one, and any capacities as capacities`);
}

export function problemFromFiles(files: Files): Submission {
  const { problem, read } = readProblem(files.files, parseFileOptions(files.flags), files.extras);
  return { input: problem, read };
}

export function receiveProblem(request: Request, flags: Flags): Promise<Submission> {
  return receive(request, flags, PROBLEM_FILES, problemFromFiles);
}
