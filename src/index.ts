/**
 * The library. What is exported here and from `client/index.ts` is a promise of compatibility; the rest of the source
 * is not. Every function validates its input and throws an InputError if that is at fault. All but `solveInParallel` are
 * synchronous.
 */
import * as analysis from "./analysis/index.ts";
import type { Answer } from "./problem/answer.ts";
import { parseProblem } from "./problem/parse.ts";
import type { Problem } from "./problem/schema.ts";
import * as history from "./replay/index.ts";
import { type Host, Solver } from "./solver/index.ts";

export {
  answerToCsv,
  answerToXlsx,
  explainAnswer,
  readCriteria,
  readProblem,
  readTeams,
  readTour,
} from "./formats/index.ts";
export { InputError, type InputErrorCode } from "./problem/errors.ts";
export { listCases as listReplayCases } from "./replay/index.ts";
export { approximate, type Host, solve } from "./solver/index.ts";
export { type ParallelHost, solveInParallel } from "./threads/parallel.ts";
export type * from "./types.ts";

/** A solve that its caller drives, to watch it or to do other things between steps. */
export interface Solving<Result = Answer> {
  readonly done: boolean;
  /** Does a bounded amount of work. */
  step(): void;
  /** The best so far. */
  answer(): Result;
}

/** As `solve`, a step at a time. */
export function startSolving(problem: Problem, host: Host = {}): Solving {
  return new Solver(parseProblem(problem, host.limits), "solve", host);
}

/** Checks an answer in exact arithmetic, without solving anything. */
export function verify(request: analysis.VerifyRequest, host?: Host): analysis.Verdict {
  return analysis.verify(request, host);
}

/** Solves under each of several criteria, compares the solutions and combines them. */
export function compareCriteria(request: analysis.CriteriaRequest, host?: Host): analysis.CriteriaReport {
  return analysis.compareCriteria(request, host);
}

/** Finds what errors in the scores could change. */
export function sensitivity(request: analysis.SensitivityRequest, host?: Host): analysis.SensitivityReport {
  return analysis.sensitivity(request, host);
}

/** Finds an assembly that is optimal for some errors in the scores, sooner than an exact solve. */
export function possibleOptimum(request: analysis.SensitivityRequest, host?: Host): analysis.PossibleOptimum {
  return analysis.possibleOptimum(request, host);
}

/** Merges like members, solves, and bounds what merging cost. */
export function solveGrouped(request: analysis.GroupingRequest, host?: Host): analysis.GroupingReport {
  return analysis.solveGrouped(request, host);
}

/** Solves, and shows the finally reduced matrix or a part of it. */
export function reducedMatrix(request: analysis.ReducedRequest, host?: Host): analysis.ReducedMatrix {
  return analysis.reducedMatrix(request, host);
}

/** Finds the shortest tour through all places. */
export function solveTour(request: analysis.TourRequest, host?: Host): analysis.TourAnswer {
  return analysis.solveTour(request, host);
}

/** Splits one list into the best teams. */
export function formTeams(request: analysis.TeamsRequest, host?: Host): analysis.TeamsAnswer {
  return analysis.formTeams(request, host);
}

/** As `formTeams`, a step at a time. */
export function startTeams(request: analysis.TeamsRequest, host?: Host): Solving<analysis.TeamsAnswer> {
  return analysis.startTeams(request, host);
}

/** Runs a program on an emulated IBM 650 or IBM 704. */
export function replay(request: history.ReplayRequest): history.ReplayResponse {
  return history.replay(request);
}
