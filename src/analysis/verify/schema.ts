import { z } from "zod";
import { answerSchema } from "../../problem/answer.ts";
import { bulk, MAX_SOLUTIONS, MAX_SUMMED_DIMENSIONS, problemSchema } from "../../problem/schema.ts";

const REFERENCES = { type: "array", items: { type: ["integer", "string", "null"] } };

const groupsSchema = bulk<readonly unknown[]>("Each a list of members, or { at or members, count, exact, score }.", {
  anyOf: [REFERENCES, { type: "object", properties: { at: REFERENCES, members: REFERENCES } }],
});

const assemblySchema = z.looseObject({
  groups: groupsSchema,
  total: z.number().nullish(),
  worst: z.number().nullish(),
});

/** Only `groups` is needed. Whatever else of a whole answer is there, and can be checked, is checked. */
const claimSchema = assemblySchema.extend({
  status: answerSchema.shape.status.optional(),
  exactTotal: z.string().optional(),
  bound: z.number().nullish(),
  constants: z
    .array(bulk<ArrayLike<unknown>>("One for each member.", { type: "number" }))
    .max(MAX_SUMMED_DIMENSIONS)
    .nullish(),
  multipliers: z.looseObject({ sides: answerSchema.shape.multipliers.unwrap().shape.sides.optional() }).optional(),
  alternatives: z.array(assemblySchema).max(MAX_SOLUTIONS).optional(),
  partial: assemblySchema.optional(),
});

export const verifyRequestSchema = z.strictObject({ problem: problemSchema, answer: claimSchema });

const findingSchema = z.object({ field: z.string(), message: z.string() });

export const verdictSchema = z.object({
  valid: z.boolean().describe("Nothing that the answer says was found to be false."),
  feasible: z.boolean().nullable().describe("The groups meet every condition. null when the answer offers none."),
  optimal: z.boolean().describe("The constants prove that no assembly is better. false does not say that one is."),
  proof: z.enum(["exact", "tolerance"]).optional(),
  total: z.number().nullable().describe("Recomputed from the problem's scores."),
  exactTotal: z.string().nullable(),
  worst: answerSchema.shape.worst,
  bound: z.number().nullable().describe("What the constants and multipliers prove by themselves."),
  faults: z.array(findingSchema).describe("What is false: the first 50."),
  unproved: z.array(findingSchema).describe("What the answer says, and this check can neither confirm nor refute."),
  summary: z.string(),
});

export type VerifyRequest = z.infer<typeof verifyRequestSchema>;
export type Claim = VerifyRequest["answer"];
export type ClaimedAssembly = z.infer<typeof assemblySchema> & { exactTotal?: string };
export type Finding = z.infer<typeof findingSchema>;
export type Verdict = z.infer<typeof verdictSchema>;
