/** The wire forms of a batch. Clients import these too. */
import { z } from "zod";
import { errorSchema } from "../jobs/errors.ts";
import { servedAnswerSchema } from "../jobs/schema.ts";
import { bulk, optionsSchema, type Problem } from "../problem/schema.ts";

export const batchRequestSchema = z.strictObject({
  problems: bulk<readonly Problem[]>("Each as for /v1/solve.", { $ref: "#/components/schemas/Problem" }),
  options: optionsSchema.pick({ timeLimitMs: true }).optional().describe("For all the problems together."),
});

export const batchResponseSchema = z.object({
  answers: z
    .array(z.union([servedAnswerSchema, z.object({ error: errorSchema })]))
    .describe("In the order of the problems. A faulty one has the error that /v1/solve would give."),
  warnings: z.array(z.string()),
});

export type BatchRequest = z.infer<typeof batchRequestSchema>;
export type BatchResponse = z.infer<typeof batchResponseSchema>;
export type BatchEntry = BatchResponse["answers"][number];
