import { z } from "zod";
import { answerSchema, groupSchema } from "../../problem/answer.ts";
import { bulk, type MemberRef, problemSchema, type ScoreList } from "../../problem/schema.ts";
import { effortSchema } from "../allowance.ts";
import { placeSchema } from "../cells.ts";

export const MAX_SENSITIVITY_CELLS = 250_000;
export const MAX_SENSITIVITY_MEMBERS = 20_000;
export const MAX_POSSIBLE_CELLS = 5000;

const listedBoundsSchema = z.strictObject({
  cells: bulk<readonly { at: readonly MemberRef[]; bound: number }[]>("Each { at, bound }.", { type: "object" }),
  others: z.number().min(0).optional().describe("The bound of the cells not listed; 0 when absent."),
});

export const sensitivityRequestSchema = z.strictObject({
  problem: problemSchema,
  errorBound: z
    .union([z.number().min(0), bulk<ScoreList>("One for each cell, laid out like scores."), listedBoundsSchema], {
      error: "expected a number from 0 up, a table of them laid out like scores, or { cells, others }",
    })
    .describe("How far a true score can be from the given one, either way."),
});

const assemblySchema = z.object({
  total: z.number().describe("Under the given scores."),
  groups: z.array(groupSchema),
});

export const sensitivityReportSchema = z.object({
  answer: answerSchema.describe("Under the given scores. The rest is null when this has no assembly."),
  stable: z.boolean().nullable().describe("The answer is optimal for all errors within the bounds. null: undecided."),
  safeError: z
    .object({
      atLeast: z.number().nullable().describe("Errors up to this leave the answer optimal. null: all errors do."),
      atMost: z.number().nullable().describe("Some errors beyond this make rival better. null: no rival is known."),
      unit: z.enum(["score", "errorBound"]).describe("With a bound per cell, these are multiples of the bounds."),
      rival: assemblySchema.nullable(),
    })
    .nullable(),
  regret: z
    .object({
      atLeast: z.number().describe("Some errors within the bounds make rival better by this much."),
      atMost: z.number().describe("No errors within the bounds make any assembly better by more."),
      rival: assemblySchema.nullable(),
    })
    .nullable(),
  groups: z
    .array(groupSchema.extend({ inEveryOptimum: z.boolean().nullable().describe("null: undecided.") }))
    .nullable(),
  possibleCells: z
    .object({
      count: z.int().describe("No other cell is in an optimum under any errors within the bounds."),
      undecided: z.int().describe("How many of them are neither confirmed nor ruled out."),
      cells: z
        .array(placeSchema.extend({ score: z.number(), confirmed: z.boolean() }))
        .describe(`The first ${MAX_POSSIBLE_CELLS}, confirmed ones first.`),
    })
    .nullable(),
  possibleOptimum: assemblySchema
    .extend({ work: z.number().describe("To find and prove it; compare answer.stats.work.") })
    .nullable()
    .describe("Optimal for some errors within the bounds; found by treating near-zeros as zeros."),
  advice: z
    .object({
      method: z.enum(["exact", "deviates"]),
      reason: z.string(),
      deviatesTotal: z.number().nullable(),
    })
    .nullable(),
  stats: effortSchema,
});

export const possibleOptimumSchema = answerSchema.extend({
  possible: z.boolean().describe("The groups are proved optimal for some errors within the bounds."),
});

export type PossibleOptimum = z.infer<typeof possibleOptimumSchema>;
export type SensitivityRequest = z.infer<typeof sensitivityRequestSchema>;
export type SensitivityReport = z.infer<typeof sensitivityReportSchema>;
export type ShownAssembly = z.infer<typeof assemblySchema>;
