import { z } from "zod";
import { answerSchema } from "../../problem/answer.ts";
import { bulk, optionsSchema, type ScoreList, senseSchema } from "../../problem/schema.ts";

export const MAX_PLACES = 1000;

export const tourRequestSchema = z.strictObject({
  distances: bulk<ScoreList>(
    "A row for each place: from it, to every place. null forbids a leg. The diagonal is ignored.",
    {
      type: "array",
      items: { type: ["number", "null"] },
    },
  ),
  names: bulk<readonly (string | number)[]>("Distinct names of the places.", { type: "string" }).optional(),
  sense: senseSchema.optional().describe("min when absent. max asks for the longest tour."),
  options: optionsSchema.pick({ timeLimitMs: true, workLimit: true, gap: true, seed: true }).optional(),
});

export const tourAnswerSchema = answerSchema
  .pick({ status: true, reason: true, total: true, bound: true, gap: true })
  .extend({
    tour: z.array(z.int()).describe("Every place once, from place 0. The last leg returns there."),
    names: z.array(z.string()).optional().describe("The same by name."),
    symmetric: z.boolean(),
    reduction: z
      .object({ bound: z.number(), constants: z.array(z.array(z.number())) })
      .nullable()
      .describe("Of the assignment of a successor to each place. For symmetric distances both lists are equal."),
    stats: answerSchema.shape.stats
      .omit({ rounds: true, roundsToReduce: true })
      .extend({ cuts: z.int().describe("Subtour and blossom conditions added.") }),
  });

export type TourRequest = z.infer<typeof tourRequestSchema>;
export type TourAnswer = z.infer<typeof tourAnswerSchema>;
