/** The wire form of an answer. The schemas give both the types and the OpenAPI document. */
import { z } from "zod";

export const groupSchema = z.object({
  at: z.array(z.int()),
  members: z.array(z.string()),
  count: z.number(),
  exact: z.string().optional().describe("A fractional count, exactly."),
  score: z.number().describe("The score of one such group."),
});

const worstSchema = z.number().nullable().optional().describe('With objective "worst": the worst score of a group.');

const assemblySchema = z.object({ total: z.number(), worst: worstSchema, groups: z.array(groupSchema) });

const leftOverSchema = z.object({
  dimension: z.int(),
  member: z.int(),
  name: z.string(),
  count: z.number().describe("The unused part of the member's frequency."),
});

const constantsSchema = z.array(z.array(z.number()));

const transformationSchema = z.object({
  kind: z.enum(["extreme", "inconsistent", "negative", "fractional"]),
  description: z.string(),
  constants: constantsSchema.describe("What this step subtracts from each member."),
  bound: z.number().describe("The bound after this step, in the problem's own sense."),
  boundingSetSum: z.number().describe("The same as the report has it, with a max problem negated: it only rises."),
  entering: z.array(z.int()).optional().describe("The cell that becomes zero."),
  leaving: z.array(z.int()).optional().describe("The cell whose count was out of range."),
});

const statsSchema = z.object({
  work: z.number().describe("Counted work. The same input, seed and work give the same answer."),
  longestWork: z.number().optional().describe("Where a proof was shared: the work along the longest chain."),
  rounds: z.int().describe("Whole-matrix passes."),
  roundsToReduce: z.int().optional().describe("Whole-matrix passes up to the finally reduced matrix."),
  pivots: z.int(),
  nodes: z.int(),
  elapsedMs: z.number().optional(),
  limit: z.enum(["time", "work", "gap", "size", "precision", "cancelled"]).optional().describe("What ended the run."),
  proof: z.enum(["exact", "tolerance"]).optional().describe("How an optimal answer was proved."),
  tolerance: z.number().optional().describe("With a proof to tolerance: how much better a total could be."),
});

export const answerSchema = z.object({
  status: z.enum(["optimal", "feasible", "infeasible", "unknown"]),
  reason: z.string().optional(),
  total: z.number().nullable(),
  exactTotal: z.string().optional().describe("The total as a fraction, when a count is fractional."),
  worst: worstSchema,
  bound: z.number().nullable(),
  gap: z.number().nullable(),
  efficiency: z.number().nullable(),
  mean: z.number().nullable().describe("The mean of all assemblies, from which efficiency is measured."),
  groups: z.array(groupSchema),
  constants: constantsSchema.nullable(),
  multipliers: z
    .object({
      sides: z.array(z.object({ origin: z.string(), value: z.number() })),
      cells: z.array(z.object({ at: z.array(z.int()), value: z.number() })),
    })
    .optional()
    .describe("Subtracted besides the constants: by groups, constraints and bars, and by cells held at maxPerCell."),
  alternatives: z.array(assemblySchema).optional(),
  atFault: z.array(leftOverSchema.pick({ dimension: true, member: true, name: true })).optional(),
  partial: assemblySchema
    .extend({ count: z.number(), proved: z.boolean(), unassigned: z.array(leftOverSchema) })
    .optional()
    .describe("When infeasible: the best of the largest partial assemblies."),
  unassigned: z.array(leftOverSchema),
  warnings: z.array(z.string()),
  trace: z.array(transformationSchema).optional(),
  stats: statsSchema,
});

export type Answer = z.infer<typeof answerSchema>;
export type Group = z.infer<typeof groupSchema>;
export type LeftOver = z.infer<typeof leftOverSchema>;
export type Transformation = z.infer<typeof transformationSchema>;
export type Stats = z.infer<typeof statsSchema>;
export type Limit = NonNullable<Stats["limit"]>;
