/** What the user has entered. It is plain data, so that it can be stored, and posted to the engine. */
import type { Sense } from "../../problem/schema.ts";
import type { Rules } from "../rules/rules.ts";

export type Flags = Readonly<Record<string, string>>;

/** A copy of a file, which outlives changes to the original. */
export interface HeldFile {
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface Draft {
  /** Typed or pasted. It is the table unless there are files. */
  readonly text: string;
  /** Several files are lists of places, or a criterion each. */
  readonly files: readonly HeldFile[];
  readonly capacities: readonly HeldFile[];
  /** Options, by their names in the API. None is blank. */
  readonly flags: Flags;
}

export interface Work {
  readonly draft: Draft;
  readonly rules: Rules;
  readonly sense?: Sense;
  /** Differs for every new table, and stays through edits to one. */
  readonly table: number;
  /** Differs after every change, and tells whether an answer is still this work's. */
  readonly revision?: number;
}

/** What is sought: a member of each list together, teams out of one list, or a round trip. */
export type Goal = "groups" | "teams" | "tour";

export const EMPTY_DRAFT: Draft = { text: "", files: [], capacities: [], flags: {} };
const CRITERIA_OPTIONS = ["weights", "senses", "preferred", "standardise"];

export const isEmpty = ({ text, files }: Draft): boolean => files.length === 0 && text.trim() === "";
const textFile = (text: string, name: string): HeldFile => ({ name, bytes: new TextEncoder().encode(text) });
export const tablesOf = ({ text, files }: Draft): readonly HeldFile[] =>
  files.length > 0 ? files : [textFile(text, "pasted table")];

/** A blank value removes its option. */
export function withFlags(flags: Flags, change: Flags): Flags {
  return Object.fromEntries(Object.entries({ ...flags, ...change }).filter(([, value]) => value !== ""));
}

export function withoutCriteriaOptions(flags: Flags): Flags {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => !CRITERIA_OPTIONS.includes(name)));
}

export async function hold(file: File): Promise<HeldFile> {
  const contents = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name}: it is a folder, or has changed or moved; choose the file again`);
  });
  return { name: file.name, bytes: new Uint8Array(contents) };
}
