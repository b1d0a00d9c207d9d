/** The problem that a call names. A large file is left on disk, and its scores are read as they are needed. */
import { getHeapStatistics } from "node:v8";
import {
  type Extras,
  type FileLimits,
  fileOptionsSchema,
  type InputFile,
  type LargeProblem,
  type Read,
  readInPieces,
  readRequest,
} from "../../formats/index.ts";
import { NPY_SIGNATURE } from "../../formats/npy.ts";
import { startsWith } from "../../formats/text.ts";
import { InputError } from "../../problem/errors.ts";
import { parseOutline } from "../../problem/parse.ts";
import type { Problem } from "../../problem/schema.ts";
import { SCORE_TYPES, type ScoreArray } from "../../problem/scores.ts";
import { EXIT, Failure } from "../exit.ts";
import { flagFor } from "../flags.ts";
import type { Progress } from "../output/progress.ts";
import { type Call, flagsOf } from "../verb.ts";
import { openLarge, readWhole } from "./files.ts";

const LARGE_FILE_BYTES = 4 * 2 ** 20;
const PIECE_CELLS = 2 ** 21;
/** The most heap that one cell of a table takes while it is read whole. */
const TABLE_CELL_BYTES = 200;

export const LOCAL_LIMITS: FileLimits = {
  maxCells: Math.floor(getHeapStatistics().heap_size_limit / TABLE_CELL_BYTES),
  // Text must fit one string.
  maxBytes: 500 * 2 ** 20,
  remedy: "save a problem of this size as an NPY file or a plain matrix, which are read in pieces",
};
/** An array takes no heap. */
const ARRAY_LIMITS: FileLimits = { ...LOCAL_LIMITS, maxCells: 2 ** 31, maxBytes: 2 ** 32 };

export interface Loaded {
  /** Without its scores, if there are `pieces`. */
  readonly problem: Problem;
  readonly read: Read;
  /** What a JSON file holds beside the problem, when it is a whole request. */
  readonly fields: object;
  readonly pieces?: Pick<LargeProblem, "type" | "scores"> & { readonly identity: string };
}

/** Runs `read`, and names the file in any refusal that is not about a flag or another file. */
export function inFile<T>(name: string, read: () => T, others: readonly InputFile[] = []): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { code, field, message } = error;
    if (flagFor(field) || others.some((other) => other.name && field.startsWith(other.name))) throw error;
    throw new InputError(code, field === "file" ? name : `${name}, ${field}`, message.slice(`${field}: `.length));
  }
}

export async function loadExtras(call: Call): Promise<Extras & { capacities: InputFile[] }> {
  return { capacities: await Promise.all(call.capacities.map(readWhole)), limits: LOCAL_LIMITS };
}

/** Several paths are lists of places. */
export async function loadProblem(call: Call, paths: readonly string[] = call.operands.slice(0, 1)): Promise<Loaded> {
  const [path] = paths;
  const options = flagsOf(call, fileOptionsSchema);
  const extras = await loadExtras(call);
  if (paths.length > 1) {
    const files = await Promise.all(paths.map(readWhole));
    return inFile(paths.join(" and "), () => readRequest(files, options, extras), [...files, ...extras.capacities]);
  }
  const large = openLarge(path, LARGE_FILE_BYTES);
  let { remedy } = LOCAL_LIMITS;
  if (large) {
    let reached = 0;
    const watched = (position: number, length: number): Uint8Array<ArrayBuffer> => {
      if (position > reached) call.progress.share("Checking", position / large.size);
      reached = Math.max(reached, position);
      return large.read(position, length);
    };
    const result = inFile(path, () => readInPieces({ ...large, read: watched }, options, extras), extras.capacities);
    reached = Infinity;
    if ("problem" in result) {
      const scores = (offset: number, count: number): ScoreArray => inFile(path, () => result.scores(offset, count));
      const { problem, read, type } = result;
      return { problem, read, fields: {}, pieces: { type, scores, identity: large.identity } };
    }
    call.progress.clear();
    remedy = `it is not read in pieces because of ${result.obstacle}; save it as a plain matrix, or as NPY in C order`;
  }
  const file = await readWhole(path);
  const limits = { ...(startsWith(file.bytes, NPY_SIGNATURE) ? ARRAY_LIMITS : LOCAL_LIMITS), remedy };
  return inFile(file.name, () => readRequest(file, options, { ...extras, limits }), extras.capacities);
}

/** The problem with all its scores in memory. */
export function inMemory({ problem, pieces }: Loaded, progress: Progress): Problem {
  if (!pieces) return problem;
  const { cellCount } = parseOutline(problem).model.shape;
  const scores = allocate(SCORE_TYPES[pieces.type], cellCount);
  for (let offset = 0; offset < cellCount; offset += PIECE_CELLS) {
    progress.share("Reading", offset / cellCount);
    scores.set(pieces.scores(offset, Math.min(PIECE_CELLS, cellCount - offset)), offset);
  }
  return { ...problem, scores };
}

function allocate(Scores: new (length: number) => ScoreArray, length: number): ScoreArray {
  try {
    return new Scores(length);
  } catch {
    throw new Failure(EXIT.badInput, `${length} scores do not fit in memory; solve them on a service, with --url`);
  }
}
