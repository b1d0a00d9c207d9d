import { z } from "zod";
import { answerSchema } from "../../problem/answer.ts";
import { MAX_DIMENSIONS, problemSchema } from "../../problem/schema.ts";
import { placeSchema } from "../cells.ts";

/** A matrix of no more cells than this comes whole unless the view asks for something else. */
export const SMALL_MATRIX_CELLS = 10_000;
export const DEFAULT_LISTED_CELLS = 2000;
const MAX_LISTED_CELLS = 20_000;

/** Flat, so that it fits a query string. */
export const reducedViewSchema = z.strictObject({
  slice: z
    .union([z.string().min(1), z.array(z.union([z.int().min(-1), z.string()]).nullable()).max(MAX_DIMENSIONS)])
    .optional()
    .describe('A member for each dimension to hold fixed: [null, null, "G2"], or as text *,*,G2. -1 is nobody.'),
  threshold: z.number().min(0).optional().describe("List the cells whose reduced score is no worse than this."),
  limit: z
    .int()
    .min(1)
    .max(MAX_LISTED_CELLS)
    .optional()
    .describe(`Cells in each list; ${DEFAULT_LISTED_CELLS} when absent.`),
  symmetric: z.boolean().optional().describe("For a symmetric matrix: equal constants for rows and columns."),
});

export const reducedRequestSchema = reducedViewSchema.extend({ problem: problemSchema });

const cellSchema = placeSchema.extend({
  score: z.number(),
  reduced: z.number(),
  count: z.number().describe("In the answer."),
});

const listSchema = z.object({
  threshold: z.number(),
  cells: z.array(cellSchema).describe("Best reduced score first."),
  complete: z.boolean().describe("false when the limit cut the list short."),
});

const tableSchema = z.array(z.unknown()).describe("Nested one level per free dimension.");

export const reducedMatrixSchema = z.object({
  answer: answerSchema,
  final: z.boolean().describe("The reduction ran to its end. Otherwise this is the matrix so far."),
  dimensions: z.array(z.object({ name: z.string(), size: z.int(), members: z.array(z.string()).nullable() })),
  constants: answerSchema.shape.constants.describe("Those of the answer, or their symmetric form."),
  matrix: z
    .object({
      slice: z.array(z.int().nullable()).describe("The fixed members."),
      over: z.array(z.int()).describe("The free dimensions."),
      scores: tableSchema,
      reduced: tableSchema.describe("Score less constants and multipliers. null where no group can be formed."),
    })
    .nullable(),
  nearZero: listSchema.nullable().describe("With threshold."),
  optimalSet: listSchema
    .extend({
      exact: z.boolean().describe("true: an assembly is optimal if and only if it fits. false: only if."),
      full: z.array(z.array(z.int())).describe("Cells that every optimum has at maxPerCell."),
      usedUp: z.array(z.object({ dimension: z.int(), member: z.int() })).describe("atMost members never left over."),
      atMinimum: z
        .array(z.object({ dimension: z.int(), member: z.int() }))
        .describe("Members never used more than their minimum."),
      binding: z.array(z.string()).describe("Inequality constraints that every optimum meets with no slack."),
      explanation: z.string(),
    })
    .nullable(),
  notes: z.array(z.string()),
});

export type ReducedView = z.infer<typeof reducedViewSchema>;
export type ReducedRequest = z.infer<typeof reducedRequestSchema>;
export type ReducedMatrix = z.infer<typeof reducedMatrixSchema>;
export type CellList = z.infer<typeof listSchema>;
