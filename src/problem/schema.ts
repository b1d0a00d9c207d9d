/**
 * The wire form of a problem. These schemas validate the envelope and generate the OpenAPI document. Lists that can
 * hold a million entries are `bulk`: the schema only describes them, and hand-written loops check them.
 */
import { z } from "zod";
import { InputError } from "./errors.ts";
import { DISTANCES } from "./metrics.ts";

export const MIN_DIMENSIONS = 2;
export const MAX_DIMENSIONS = 20;
/** With terms. */
export const MAX_SUMMED_DIMENSIONS = 64;
export const MAX_SOLUTIONS = 1000;

/** A member, by zero-based index or by name. */
export type MemberRef = number | string;
/** Nested or flat scores. `null` forbids a cell, and so does NaN in a typed array. */
export type ScoreList = ArrayLike<number | null> | readonly ScoreList[];
export interface ListedCell {
  /** `null` stands for nobody from that dimension. */
  at: readonly (MemberRef | null)[];
  score: number | null;
}

/** The same in columns. Typed arrays have -1 for nobody, and NaN for a forbidden cell. */
export interface CellColumns {
  /** One list for each dimension. */
  at: readonly ArrayLike<MemberRef | null>[];
  scores: ArrayLike<number | null>;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** A list that the schema library does not walk. `items` is the JSON Schema of an entry. */
export function bulk<T>(description: string, items: object = {}): z.ZodType<T, T> {
  const list = z.unknown().refine(isList, { error: "expected a list" });
  return list.meta({ type: "array", items, description }) as z.ZodType<T, T>;
}

const reference = z.union([z.int().min(0), z.string()], { error: "expected an index from 0, or a name" });
const REFERENCES = { type: "array", items: { type: ["integer", "string", "null"] } };
const NUMBERS = { type: "number" };

/** One number for all, or a list that the schema library does not walk. */
function oneOrMany<T>(description: string, items: object): z.ZodType<number | T, number | T> {
  const error = "expected a number or a list";
  const either = z.unknown().refine((value) => Number.isFinite(value) || isList(value), { error });
  return either.meta({ anyOf: [NUMBERS, { type: "array", items }], description }) as z.ZodType<number | T, number | T>;
}

const CELLS = "Instead of scores: the allowed cells, as a list or in columns.";
const SCORE = { type: ["number", "null"] };
const cellsSchema = z
  .unknown()
  .refine((value) => Array.isArray(value) || (typeof value === "object" && value !== null && "at" in value), {
    error: "expected a list of { at, score }, or { at, scores } in columns",
  })
  .meta({
    description: CELLS,
    anyOf: [
      {
        type: "array",
        items: { type: "object", required: ["at", "score"], properties: { at: REFERENCES, score: SCORE } },
      },
      {
        type: "object",
        required: ["at", "scores"],
        properties: { at: { type: "array", items: REFERENCES }, scores: { type: "array", items: SCORE } },
      },
    ],
  }) as z.ZodType<readonly ListedCell[] | CellColumns, readonly ListedCell[] | CellColumns>;

export const scoresSchema = bulk<ScoreList>(
  "Nested one level per dimension, or flat with the last dimension fastest. null forbids a cell.",
);

export const senseSchema = z.enum(["min", "max"], { error: 'say whether the best total is "min" or "max"' });

export const dimensionSchema = z.strictObject({
  name: z.string().max(200).optional(),
  size: z.int().min(0).optional(),
  members: bulk<readonly (string | number)[]>("Distinct names.", { type: "string" }).optional(),
  points: bulk<readonly ArrayLike<number>[]>("A list of coordinates for each member.", {
    type: "array",
    items: NUMBERS,
  }).optional(),
  frequencies: oneOrMany<ArrayLike<number>>("How often each member is used; 1 when absent.", NUMBERS).optional(),
  minimums: oneOrMany<ArrayLike<number>>("The least use. The frequencies are then upper limits.", NUMBERS).optional(),
  fill: z
    .enum(["exact", "atMost", "any"])
    .optional()
    .describe("any sets no upper limit. When absent, only the smallest totals are exact."),
  unassignedScore: oneOrMany<ArrayLike<number | null>>(
    "Added to the total for each unit of frequency left unused; null means that none may be.",
    SCORE,
  ).optional(),
  even: z.boolean().optional().describe("Before all else, the greatest use is made least, then the least greatest."),
});

const dimensionList = z.array(reference).min(1).max(MAX_SUMMED_DIMENSIONS);

const termSchema = z.strictObject({
  over: dimensionList.describe("Dimensions, by index or name."),
  scores: scoresSchema.optional(),
  distance: z.enum(DISTANCES).optional().describe("Instead of scores: summed over the points of every two dimensions."),
  within: z.number().min(0).optional().describe("With distance: two members who are further apart are forbidden."),
  round: z.boolean().optional().describe("With distance: rounds each, half up, before weight."),
  weight: z.number().optional(),
});

const memberSchema = z.strictObject({ dimension: reference, member: reference });

const unavailableSchema = memberSchema.extend({
  with: z.array(memberSchema).min(1).optional().describe("Bars the member only from groups that hold all of these."),
});

const constraintSchema = z.strictObject({
  where: z.array(reference.nullable()).optional().describe("One member per dimension; null matches any."),
  cells: bulk<readonly ListedCell["at"][]>("Instead of where: the cells to count.", REFERENCES).optional(),
  each: dimensionList.optional().describe("Dimensions: one rule for each combination of their members."),
  weights: z
    .strictObject({ over: dimensionList, values: bulk<ScoreList>("A table over those dimensions, nested or flat.") })
    .optional()
    .describe("A cell counts for this much, not for 1."),
  op: z.enum(["=", "<=", ">="]),
  value: oneOrMany<ScoreList>("With each, it may be a table over those dimensions; null there sets no rule.", {}),
});

export const optionsSchema = z.strictObject({
  timeLimitMs: z.number().positive().optional(),
  workLimit: z.number().positive().optional().describe("A repeatable limit, in the units of stats.work."),
  gap: z.number().min(0).max(1).optional().describe("Stop once the relative gap is this small."),
  seed: z.int().optional(),
  relax: z.boolean().optional().describe("Stop at the finally reduced matrix; counts may be fractions."),
  trace: z.boolean().optional().describe("List every transformation (small problems)."),
  solutions: z.int().min(1).max(MAX_SOLUTIONS).optional().describe("Find the best n distinct assemblies."),
  method: z.enum(["deviates", "unweighted", "equations"]).optional().describe("Approximations only."),
  polish: z.boolean().optional().describe("Approximations only. false gives the report's plain result."),
  lottery: z.boolean().optional().describe("Settle ties by a draw from seed and the members' names."),
  searchers: z.int().min(0).max(64).optional().describe("Jobs only: overrides the automatic number of searchers."),
  slices: z.int().min(1).optional().describe("Jobs only: overrides the automatic number of slices."),
});

/** As much of an answer as a solve can start from. */
export interface EarlierAnswer {
  groups: readonly { at?: readonly (MemberRef | null)[]; members?: readonly string[]; count?: number }[];
  constants?: readonly ArrayLike<number>[] | null;
  multipliers?: { sides?: readonly { origin: string; value: number }[] };
}

/** `start.ts` reads it, and warns of a fault instead of refusing it. */
const startSchema = z.unknown().meta({
  type: ["object", "null"],
  description:
    "An earlier answer for the same members, to start from. One that does not fit is ignored, with a warning.",
}) as z.ZodType<EarlierAnswer | null, EarlierAnswer | null>;

export const problemSchema = z.strictObject({
  sense: senseSchema,
  dimensions: z.array(dimensionSchema).min(MIN_DIMENSIONS).max(MAX_SUMMED_DIMENSIONS).optional(),
  scores: scoresSchema.optional(),
  cells: cellsSchema.optional(),
  otherwise: z.number().optional().describe("With cells: the score of each unlisted cell that has all its members."),
  terms: z.array(termSchema).min(1).max(5000).optional().describe("Instead of scores: tables that add up to them."),
  objective: z.enum(["total", "worst"]).optional().describe("worst: first the worst group's score, then the total."),
  maxPerCell: z.number().positive().optional(),
  groups: z.number().min(0).optional().describe("Form exactly this many groups, the best ones."),
  unavailable: z.array(unavailableSchema).optional(),
  constraints: z.array(constraintSchema).optional(),
  start: startSchema.optional(),
  options: optionsSchema.optional(),
});

export type Problem = z.infer<typeof problemSchema>;
export type Dimension = z.infer<typeof dimensionSchema>;
export type Constraint = z.infer<typeof constraintSchema>;
export type Options = z.infer<typeof optionsSchema>;
export type Sense = Problem["sense"];

/** Validates `input`, and turns the first fault into an InputError that names the field. */
export function check<T>(schema: z.ZodType<T>, input: unknown, root: string = "problem"): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issue = result.error.issues[0];
  const unknown = issue.code === "unrecognized_keys";
  const path = unknown ? [...issue.path, issue.keys[0].slice(0, 40)] : issue.path;
  const cause = unknown ? "no such field; check the spelling or leave it out" : issue.message;
  throw new InputError("invalid_field", z.core.toDotPath(path) || root, cause);
}
