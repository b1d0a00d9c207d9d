import { z } from "zod";
import { answerSchema, groupSchema } from "../../problem/answer.ts";
import { optionsSchema, problemSchema, scoresSchema, senseSchema } from "../../problem/schema.ts";
import { effortSchema } from "../allowance.ts";

const MAX_CRITERIA = 16;
/** Each is counted once for every criterion. */
export const MAX_CRITERIA_CELLS = 1_000_000;
export const MAX_CRITERIA_MEMBERS = 40_000;
export const DEFAULT_CURVE_POINTS = 50;

const criterionSchema = z.strictObject({
  name: z.string().min(1).max(200).optional(),
  scores: scoresSchema,
  weight: z.number().min(0).max(1e50).optional().describe("In the composite; 1 when only others have one."),
  sense: senseSchema.optional().describe("For a criterion that runs against the sense of the request."),
});

export const criteriaRequestSchema = problemSchema
  .omit({ scores: true, cells: true, otherwise: true, terms: true, start: true })
  .extend({
    criteria: z.array(criterionSchema).min(2).max(MAX_CRITERIA),
    preferred: z
      .union([z.int().min(0), z.string()])
      .optional()
      .describe("A criterion, by name or index."),
    joint: z
      .union([z.boolean(), z.strictObject({ frequencies: z.array(z.number().min(0)) })])
      .optional()
      .describe(
        "Also solve with the criterion as one more dimension; frequencies are the groups that each one judges.",
      ),
    standardise: z.boolean().optional().describe("Divide each criterion by its standard deviation before combining."),
    curvePoints: z
      .union([z.literal(0), z.int().min(2).max(1000)])
      .optional()
      .describe(
        `The most points on the trade-off curve of two criteria; ${DEFAULT_CURVE_POINTS} when absent, 0 for none.`,
      ),
    options: optionsSchema.optional(),
  });

const numbers = z.array(z.number().nullable());

/** One assembly under every criterion. */
const appraisalSchema = z.object({
  totals: z.array(z.number()),
  errors: z.array(z.number()).describe("How far each total falls short of that criterion's bound."),
  efficiencies: numbers.describe("1 at the bound and 0 at the mean; negative when worse than the mean."),
  errorSum: z.number().describe("With standardise, in standard deviations."),
  meanEfficiency: z.number().nullable(),
});

const solutionSchema = appraisalSchema.extend({ status: answerSchema.shape.status, groups: z.array(groupSchema) });

const curveSchema = z.object({
  points: z.array(
    z.object({
      totals: z.array(z.number()),
      weights: z.array(z.number()).describe("These totals are optimal for the composite with these weights."),
    }),
  ),
  complete: z.boolean().describe("Every corner of the curve is here, and proved."),
});

export const criteriaReportSchema = z.object({
  status: answerSchema.shape.status.describe("optimal when every criterion's own optimum is proved."),
  reason: z.string().optional(),
  criteria: z.array(
    z.object({
      name: z.string(),
      sense: senseSchema,
      standardDeviation: z.number(),
      answer: answerSchema.describe("Under this criterion alone; of its optima, the one best for the others."),
    }),
  ),
  correlation: z
    .object({
      raw: z.array(numbers),
      reduced: z.array(numbers),
      central: z.boolean().describe("The reduced matrices are the central ones, which depend on the scores alone."),
    })
    .nullable(),
  table: z.array(appraisalSchema).nullable().describe("A row for the solution of each criterion."),
  preferred: z
    .object({
      name: z.string(),
      adequate: z.boolean().describe("Its solution is proved optimal under every criterion."),
      leastEfficiency: z.number().nullable(),
      others: z.array(
        z.object({
          name: z.string(),
          error: z.number(),
          efficiency: z.number().nullable(),
          reverseError: z.number().describe("Of that criterion's solution, under the preferred one."),
          reverseEfficiency: z.number().nullable(),
        }),
      ),
    })
    .optional(),
  mostRepresentative: z
    .object({ byErrorSum: z.array(z.string()), byMeanEfficiency: z.array(z.string()) })
    .nullable()
    .describe("More than one name means a tie."),
  composite: solutionSchema
    .extend({ weights: z.array(z.number()), derived: z.boolean(), total: z.number(), bound: z.number() })
    .nullable(),
  joint: solutionSchema
    .extend({ frequencies: z.array(z.number()), total: z.number(), bound: z.number() })
    .nullable()
    .optional()
    .describe("The last member of each group is the criterion that judged it."),
  tradeOff: curveSchema.optional(),
  warnings: z.array(z.string()),
  stats: effortSchema,
});

export type CriteriaRequest = z.infer<typeof criteriaRequestSchema>;
export type CriteriaReport = z.infer<typeof criteriaReportSchema>;
export type Appraisal = z.infer<typeof appraisalSchema>;
export type Curve = z.infer<typeof curveSchema>;
