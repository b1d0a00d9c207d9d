/** What each of the command's verbs is, and what it is given. */
import type { z } from "zod";
import { parseFlatOptions } from "../formats/index.ts";
import type { Engine } from "./engines/engine.ts";
import type { FlagGroups } from "./flags.ts";
import type { Progress } from "./output/progress.ts";
import type { Report } from "./output/report.ts";

export interface Verb {
  readonly name: string;
  readonly summary: string;
  /** Each in the help's notation, such as `<file>`, with its description. */
  readonly operands: Readonly<Record<string, string>>;
  readonly flags: FlagGroups;
  /** What follows `muster` in an example or two. */
  readonly examples: readonly string[];
  run(call: Call): Promise<Report>;
}

export interface Call {
  readonly operands: readonly string[];
  /** Under the names of the schemas, not yet validated. */
  readonly flags: Readonly<Record<string, string | boolean | undefined>>;
  /** The paths of files of capacities. */
  readonly capacities: readonly string[];
  readonly engine: Engine;
  readonly progress: Progress;
}

export const FILE_OPERAND = { "<file>": "CSV, XLSX, NPY, JSON or a text format; - for standard input." };

/** The values of those flags that `schema` describes. */
export function flagsOf<S extends z.ZodObject>({ flags }: Call, schema: S): z.infer<S> {
  return parseFlatOptions(schema, Object.fromEntries(Object.keys(schema.shape).map((name) => [name, flags[name]])));
}
