/** What the user has entered, and its forms for the reader and for the service. */
import type { Files } from "../../client/index.ts";
import type { Read } from "../../formats/account.ts";
import type { Sense } from "../../problem/schema.ts";
import type { Fault } from "../service.ts";

export type Flags = Readonly<Record<string, string>>;

export interface Draft {
  /** Typed or pasted. It is the table unless there are files. */
  readonly text: string;
  /** Several files are a criterion each. */
  readonly files: readonly File[];
  readonly capacities: readonly File[];
  /** Options, by their names in the API. None is blank. */
  readonly flags: Flags;
}

/** How a draft reads, or why it does not. */
export interface Reading {
  readonly read?: Read;
  readonly fault?: Fault;
  /** The sense that a JSON file carries. */
  readonly sense?: Sense;
  /** For a table of several criteria: what it would take to solve for just one. */
  readonly criteria?: Fault;
}

export const EMPTY_DRAFT: Draft = { text: "", files: [], capacities: [], flags: {} };
export const CRITERIA_OPTIONS = ["weights", "senses", "preferred", "standardise"];

export const isEmpty = ({ text, files }: Draft): boolean => files.length === 0 && text.trim() === "";
export const tablesOf = ({ text, files }: Draft): readonly File[] =>
  files.length > 0 ? files : [new File([text], "pasted table")];

export function withoutCriteriaOptions(flags: Flags): Flags {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => !CRITERIA_OPTIONS.includes(name)));
}

export function filesOf(draft: Draft, options: Flags): Files<Flags> {
  return { file: tablesOf(draft), capacities: draft.capacities, options };
}
