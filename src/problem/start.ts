/**
 * An earlier answer, read as a place to start from. Only its form is checked here. The solver takes the groups and constants
 * as hints, and proves its answer from the problem alone, so their values may be anything.
 */
import { quote } from "./errors.ts";
import { isList } from "./schema.ts";
import { NOBODY } from "./shape.ts";

/** Plain data. */
export interface Start {
  /** k subscripts a group. */
  readonly tuples: Int32Array;
  readonly counts: Float64Array;
  /** By member, in scores; null if the answer has none. */
  readonly constants: Float64Array | null;
  /** Of the sides, by their origins. */
  readonly multipliers: readonly { readonly origin: string; readonly value: number }[];
}

/** The members of the problem. */
export interface Lists {
  readonly sizes: readonly number[];
  readonly memberNames: readonly (readonly string[] | null)[];
}

/** A start, or a warning that says why it was ignored. */
export type StartReading = { readonly start: Start | null; readonly warnings: readonly string[] };

const NO_START: StartReading = { start: null, warnings: [] };
/** Longer than the name of any field that makes a side. */
const MAX_ORIGIN = 1000;

class Misfit extends Error {}

const fieldsOf = (value: unknown): Record<string, unknown> =>
  typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};

export function ignoredStart(cause: string): string {
  return `The start was ignored: ${cause}.`;
}

export function readStart(given: unknown, lists: Lists): StartReading {
  if (given === undefined || given === null) return NO_START;
  const { groups, constants, multipliers } = fieldsOf(given);
  try {
    if (!Array.isArray(groups)) throw new Misfit("expected an earlier answer, with its groups");
    const start = {
      constants: readConstants(constants, lists),
      ...readGroups(groups, lists),
      multipliers: readMultipliers(fieldsOf(multipliers).sides),
    };
    if (groups.length === 0 && !start.constants) throw new Misfit("it has neither groups nor constants");
    return { start, warnings: [] };
  } catch (error) {
    if (error instanceof Misfit) return { start: null, warnings: [ignoredStart(error.message)] };
    throw error;
  }
}

function readConstants(given: unknown, { sizes }: Lists): Float64Array | null {
  if (given === undefined || given === null) return null;
  if (!Array.isArray(given) || given.length !== sizes.length)
    throw new Misfit(`start.constants should be ${sizes.length} lists, one for each dimension`);
  const constants = new Float64Array(sizes.reduce((sum, size) => sum + size, 0));
  for (let d = 0, member = 0; d < sizes.length; d++) {
    const own = given[d];
    if (!isList(own) || own.length !== sizes[d])
      throw new Misfit(`start.constants[${d}] should have ${sizes[d]} numbers, one for each member`);
    for (let i = 0; i < own.length; i++) {
      if (!Number.isFinite(own[i])) throw new Misfit(`start.constants[${d}][${i}] is not a finite number`);
      constants[member++] = own[i] as number;
    }
  }
  return constants;
}

function readGroups(groups: readonly unknown[], { sizes, memberNames }: Lists): Pick<Start, "tuples" | "counts"> {
  const k = sizes.length;
  // Checked first, so that the memory taken is in proportion to the input.
  const stray = groups.findIndex((group) => {
    const { at, members } = fieldsOf(group);
    const references = at ?? members;
    return !Array.isArray(references) || references.length !== k;
  });
  if (stray >= 0) throw new Misfit(`start.groups[${stray}] should have ${k} members, one for each dimension`);

  const [tuples, counts] = [new Int32Array(k * groups.length), new Float64Array(groups.length)];
  const indexes: Map<string, number>[] = [];
  const indexOf = (d: number, name: string): number | undefined => {
    if (!memberNames[d]) return name === "" ? NOBODY : Number(name);
    indexes[d] ??= new Map(memberNames[d].map((own, i) => [own, i]));
    return indexes[d].get(name) ?? (name === "" ? NOBODY : undefined);
  };
  for (let g = 0; g < groups.length; g++) {
    const { at, members, count = 1 } = groups[g] as { at?: unknown[]; members?: unknown[]; count?: unknown };
    if (typeof count !== "number" || !(count >= 0 && count < Infinity))
      throw new Misfit(`start.groups[${g}].count is not a number from 0 up`);
    counts[g] = count;
    for (let d = 0; d < k; d++) {
      const reference = (at ?? members)?.[d] ?? NOBODY;
      const index = typeof reference === "string" ? indexOf(d, reference) : reference;
      if (typeof index !== "number" || !Number.isInteger(index) || index < NOBODY || index >= sizes[d])
        throw new Misfit(`start.groups[${g}] has the member ${quote(reference)}, which dimension ${d} lacks`);
      const name = memberNames[d]?.[index];
      if (name !== undefined && at && Array.isArray(members) && members[d] !== name)
        throw new Misfit(`start.groups[${g}] has ${quote(members[d])} in the place of ${quote(name)}`);
      tuples[g * k + d] = index;
    }
  }
  return { tuples, counts };
}

function readMultipliers(given: unknown = []): Start["multipliers"] {
  if (!Array.isArray(given)) throw new Misfit("start.multipliers.sides should be a list");
  return Array.from(given, (side, s) => {
    const { origin, value } = fieldsOf(side);
    if (typeof origin === "string" && origin.length <= MAX_ORIGIN && Number.isFinite(value))
      return { origin, value: value as number };
    throw new Misfit(`start.multipliers.sides[${s}] should have an origin and a finite value`);
  });
}
