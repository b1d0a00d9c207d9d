/**
 * Analyses on top of the solver. Each takes a request as it came, validates it, keeps one limit on time and work across
 * all its solves, and returns plain JSON. Bad input throws an InputError.
 */
export { type Verdict, type VerifyRequest, verdictSchema, verifyRequestSchema } from "./verify/schema.ts";
export { verify } from "./verify/verify.ts";
