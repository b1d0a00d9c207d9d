import { z } from "zod";
import { answerSchema } from "../../problem/answer.ts";
import { DISTANCES } from "../../problem/metrics.ts";
import { bulk, type MemberRef, optionsSchema, type ScoreList, senseSchema } from "../../problem/schema.ts";

const circles = (description: string): z.ZodOptional<z.ZodType<Circles, Circles>> =>
  bulk<Circles>(description, { type: "array", items: { type: ["integer", "string"] } }).optional();
type Circles = readonly (readonly MemberRef[])[];

export const teamsRequestSchema = z.strictObject({
  sense: senseSchema,
  size: z
    .int({ error: "say how many make a team: a whole number from 2 up" })
    .min(2)
    .describe("The most in a team. There are ceil(n / size) teams, whose sizes differ by at most 1."),
  members: bulk<readonly (string | number)[]>("Distinct names.", { type: "string" }).optional(),
  scores: bulk<ScoreList>(
    "A row for each member: its score with every member. null keeps two apart. The diagonal is ignored.",
    { type: "array", items: { type: ["number", "null"] } },
  ).optional(),
  points: bulk<readonly ArrayLike<number>[]>("Instead of scores: a list of coordinates for each member.", {
    type: "array",
    items: { type: "number" },
  }).optional(),
  distance: z.enum(DISTANCES).optional().describe("With points: what two members score. euclidean when absent."),
  round: z.boolean().optional().describe("With points: rounds each distance, half up."),
  together: circles("Lists of members, by index or name. Those of one list share a team."),
  apart: circles("Lists of members, by index or name. No two of one list share a team."),
  options: optionsSchema.pick({ timeLimitMs: true, workLimit: true, gap: true, seed: true }).optional(),
});

export const teamsAnswerSchema = answerSchema
  .pick({ status: true, reason: true, total: true, bound: true, gap: true, warnings: true })
  .extend({
    teams: z
      .array(
        z.object({
          at: z.array(z.int()).describe("Its members by index, ascending."),
          members: z.array(z.string()).describe("The same by name."),
          score: z.number().describe("The sum over its pairs."),
        }),
      )
      .describe("In the order of their first members."),
    stats: answerSchema.shape.stats.omit({ roundsToReduce: true }),
  });

export type TeamsRequest = z.infer<typeof teamsRequestSchema>;
export type TeamsAnswer = z.infer<typeof teamsAnswerSchema>;
