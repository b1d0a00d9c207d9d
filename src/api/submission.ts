/** What a caller sends to be solved: JSON, a file with its options in the query, or a form of several files. */
import type { z } from "zod";
import {
  type Extras,
  type FileLimits,
  type InputFile,
  pacedProblem,
  parseFileOptions,
  parseFlatOptions,
  type Read,
  WORK_PER_FILE_BYTE,
} from "../formats/index.ts";
import { findKeyword } from "../formats/options.ts";
import { listOf } from "../formats/reading.ts";
import { ServiceError } from "../jobs/errors.ts";
import { InputError, quote } from "../problem/errors.ts";
import { bytesToRead, readBytes } from "./body.ts";
import { checkJson, looksLikeObject, strictObject, tryJson } from "./json.ts";
import { LIMITS, SEND_IN_PARTS } from "./limits.ts";
import type { Call } from "./route.ts";
import type { Visit } from "./visit.ts";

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

export type FileReader = (files: Files, visit: Visit) => Promise<Submission>;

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
  call: Call,
  flags: Flags,
  parts: readonly string[],
  fromFiles: FileReader,
): Promise<Submission> {
  const visit = call.get("visit");
  const body = await openBody(call, flags, parts);
  if ("input" in body) return body;
  const contents = [...body.files, ...listOf(body.extras.capacities), ...listOf(body.answer)].map(({ bytes }) => bytes);
  await visit.hold(bytesToRead(contents));
  return fromFiles(body, visit);
}

/** Apart from `receive`, so that the bytes of a form can be collected while its files are read. */
async function openBody(call: Call, flags: Flags, parts: readonly string[]): Promise<Submission | Files> {
  const bytes = await readBytes(call);
  const contentType = call.req.header("Content-Type") ?? "";
  if (/^multipart\/form-data/i.test(contentType)) return openForm(bytes, contentType, flags, parts);
  if (bytes.length === 0) throw new ServiceError("invalid_body", "The body is empty; send JSON or a file.");

  const isJson = /^application\/([\w.-]+\+)?json/i.test(contentType);
  // These are what curl and fetch send when they are told no type.
  const isUntyped = /^(application\/x-www-form-urlencoded|text\/plain|$)/i.test(contentType);
  const isPlain = (isJson || (isUntyped && looksLikeObject(bytes))) && Object.keys(flags).length === 0;
  const input = isPlain ? await tryJson(call.get("visit"), bytes) : undefined;
  if (input !== undefined) return { input };
  if (isJson && !looksLikeObject(bytes)) flags.format ??= "json";
  return { files: [{ bytes, contentType }], extras: { limits: FILE_LIMITS }, flags };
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

/** For a reader that takes its files in one stretch. */
export function inOneStretch(read: (files: Files) => Submission): FileReader {
  return async (files, visit) => {
    visit.work += WORK_PER_FILE_BYTE * files.files.reduce((sum, { bytes }) => sum + bytes.length, 0);
    await visit.breathe();
    return read(files);
  };
}

export async function problemFromFiles({ files, flags, extras }: Files, visit: Visit): Promise<Submission> {
  const reading = pacedProblem(files, parseFileOptions(flags), extras, { parseJson: strictObject });
  const { problem, read } = await visit.pace(reading);
  return { input: problem, read };
}

export function receiveProblem(call: Call, flags: Flags): Promise<Submission> {
  return receive(call, flags, PROBLEM_FILES, problemFromFiles);
}
