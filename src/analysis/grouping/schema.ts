import { z } from "zod";
import { answerSchema } from "../../problem/answer.ts";
import { problemSchema } from "../../problem/schema.ts";
import { effortSchema } from "../allowance.ts";

export const MAX_GROUPING_CELLS = 1_000_000;
export const MAX_GROUPING_MEMBERS = 50_000;

export const groupingRequestSchema = z.strictObject({
  problem: problemSchema,
  tolerance: z
    .number()
    .min(0)
    .optional()
    .describe("Also merge a member with an earlier one when none of their scores differ by more. 0 when absent."),
});

export const groupingReportSchema = z.object({
  answer: answerSchema.describe("For the problem as given, with its own members and scores."),
  classes: z.array(z.array(z.array(z.int()))).describe("For each dimension, the sets of members that were merged."),
  cells: z.object({ before: z.number(), after: z.number() }),
  lossless: z.boolean(),
  spread: z.number().describe("The widest range of the scores that one merged cell stands for."),
  errorBound: z.number().describe("The most that merging can cost: spread times the number of groups."),
  deviates: z
    .object({ total: z.number().nullable(), bound: z.number().nullable(), work: z.number() })
    .nullable()
    .describe("Polished deviates on the problem as given."),
  better: z.enum(["grouping", "deviates", "neither"]).nullable(),
  stats: effortSchema,
});

export type GroupingRequest = z.infer<typeof groupingRequestSchema>;
export type GroupingReport = z.infer<typeof groupingReportSchema>;
