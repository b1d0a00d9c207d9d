/**
 * Analyses on top of the solver. Each takes a request as it came, validates it, keeps one limit on time and work across
 * all its solves, and returns plain JSON. Bad input throws an InputError. The `paced` ones do the same with pauses.
 */

export { compareCriteria, pacedCriteria } from "./criteria/compare.ts";
export {
  type CriteriaReport,
  type CriteriaRequest,
  criteriaReportSchema,
  criteriaRequestSchema,
} from "./criteria/schema.ts";
export { pacedGrouping, solveGrouped } from "./grouping/grouping.ts";
export {
  type GroupingReport,
  type GroupingRequest,
  groupingReportSchema,
  groupingRequestSchema,
} from "./grouping/schema.ts";
export { pacedReducedMatrix, readReduced, reducedMatrix } from "./reduced/read.ts";
export {
  type ReducedMatrix,
  type ReducedRequest,
  type ReducedView,
  reducedMatrixSchema,
  reducedRequestSchema,
  reducedViewSchema,
} from "./reduced/schema.ts";
export { pacedPossibleOptimum, possibleOptimum } from "./sensitivity/near-zeros.ts";
export {
  type PossibleOptimum,
  possibleOptimumSchema,
  type SensitivityReport,
  type SensitivityRequest,
  sensitivityReportSchema,
  sensitivityRequestSchema,
} from "./sensitivity/schema.ts";
export { pacedSensitivity, sensitivity } from "./sensitivity/sensitivity.ts";
export { type TeamsAnswer, type TeamsRequest, teamsAnswerSchema, teamsRequestSchema } from "./teams/schema.ts";
export { formTeams, startTeams } from "./teams/teams.ts";
export { type TourAnswer, type TourRequest, tourAnswerSchema, tourRequestSchema } from "./tour/schema.ts";
export { pacedTour, solveTour } from "./tour/tour.ts";
export { type Verdict, type VerifyRequest, verdictSchema, verifyRequestSchema } from "./verify/schema.ts";
export { pacedVerify, verify } from "./verify/verify.ts";
