/**
 * What the requests for a problem and for criteria have in common: the fields that options set, or that JSON
 * carries.
 */
import { InputError, quote } from "../problem/errors.ts";
import { settleSizes } from "../problem/roster.ts";
import { check, type Dimension, type Options, optionsSchema, type Problem, problemSchema } from "../problem/schema.ts";
import { completeDimensions } from "./dimensions.ts";
import type { FileOptions } from "./options.ts";
import { type Axis, type Extras, listOf, type Reading } from "./reading.ts";

type Fields = Pick<Problem, "sense" | "maxPerCell" | "groups" | "objective" | "options">;

/** Options replace the fields that a JSON file carries, but may not reverse its sense. */
export function requestFields(options: FileOptions, carried: Record<string, unknown> = {}): Fields {
  const { maxPerCell, groups, objective, sense = carried.sense as Fields["sense"] | undefined } = options;
  if (sense === undefined) {
    const cause = "a file does not say whether the best total is the least or the greatest";
    throw new InputError("invalid_field", "sense", `${cause}; set the option sense to min or max`);
  }
  if (carried.sense !== undefined && carried.sense !== sense) {
    throw new InputError("conflict", "sense", `the file says ${quote(carried.sense)}; leave the option out`);
  }
  return {
    sense,
    ...(maxPerCell !== undefined && { maxPerCell }),
    ...(groups !== undefined && { groups }),
    ...(objective && { objective }),
    ...solverOptions(options, carried),
  };
}

/** The field `options` of a request, if the flat options or a JSON file have anything to put in it. */
export function solverOptions(options: FileOptions, carried: Record<string, unknown>): Pick<Problem, "options"> {
  const names = Object.keys(optionsSchema.shape) as (keyof Options)[];
  const given = names.filter((name) => options[name] !== undefined).map((name) => [name, options[name]]);
  if (given.length === 0 && carried.options === undefined) return {};
  const own = check(problemSchema.pick({ options: true }), { options: carried.options });
  return { options: { ...own.options, ...Object.fromEntries(given) } };
}

/** The axes of a JSON request, and its dimensions with whatever capacity files and options add to them. */
export function carriedDimensions(
  carried: readonly Dimension[] | undefined,
  scores: unknown,
  extras: Extras,
  reading: Reading,
): { axes: Axis[]; dimensions?: Dimension[] } {
  const sizes = settleSizes(carried, scores);
  checkMembers(sizes, reading);
  const axes = sizes.map((size, d): Axis => {
    const { name, members, frequencies } = carried?.[d] ?? {};
    return {
      name,
      size,
      members: members && Array.from(members, String),
      frequencies:
        frequencies === undefined
          ? undefined
          : Array.from(
              typeof frequencies === "number" ? new Array<number>(size).fill(frequencies) : frequencies,
              (f) => (Number.isFinite(f) ? f : 0),
            ),
    };
  });
  const { frequency, minimum, fill, unassignedScore, even } = reading.options;
  if (![frequency, minimum, fill, unassignedScore, even].some(Boolean) && listOf(extras.capacities).length === 0)
    return { axes };
  const completed = completeDimensions(axes, [], extras, reading);
  const merge = (dimension: Dimension, d: number): Dimension => {
    const { name, size, members, frequencies, ...rules } = dimension;
    return { ...dimension, ...carried?.[d], ...rules };
  };
  return { axes, dimensions: completed.map(merge) };
}

export const MAX_DECLARED_MEMBERS = 4_000_000;

/** A host that takes larger files takes more members in proportion. */
const MEMBER_BYTES = 32;

/** For sizes that are only declared, and so are not bounded by the size of the file. */
export function checkMembers(sizes: readonly number[], { limits }: Reading): void {
  const most = Math.max(MAX_DECLARED_MEMBERS, Math.min(limits.maxCells, limits.maxBytes / MEMBER_BYTES));
  const count = sizes.reduce((sum, size) => sum + size, 0);
  if (count <= most) return;
  const cause = `${count} members are over the limit of ${Math.floor(most)}; merge like members, with frequencies`;
  throw new InputError("too_large", "dimensions", cause);
}
