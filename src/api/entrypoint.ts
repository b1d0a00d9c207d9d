/**
 * The solver for other Workers of the same account, by a service binding. Arguments are cloned, not written as JSON, so
 * typed arrays arrive as they are. The limits are those of one request; there is no key, rate or budget.
 */

import { WorkerEntrypoint } from "cloudflare:workers";
import { errorBody, faultOf, refusalOf } from "../jobs/errors.ts";
import type { ServedAnswer } from "../jobs/schema.ts";
import { parseProblem } from "../problem/parse.ts";
import { isList, type Problem } from "../problem/schema.ts";
import { type Assignment, type AssignOptions, type AssignScores, pacedAssign } from "../solver/network/assign.ts";
import type { Env } from "./env.ts";
import { LIMITS, SOLVE_SIZES, withTimeLimit } from "./limits.ts";
import { bytesToParse, bytesToSolve, type DirectGoal, solveInSteps } from "./solving.ts";
import { Visit } from "./visit.ts";

/** As it came, and in the kernel. */
const BYTES_PER_ASSIGNED_SCORE = 20;

/** A method that fails throws an Error with the `code`, `status` and `field` that the HTTP API would give. */
export class Muster extends WorkerEntrypoint<Env> {
  solve(problem: Problem): Promise<ServedAnswer> {
    return solveFor(this.env, problem, "solve");
  }

  approximate(problem: Problem): Promise<ServedAnswer> {
    return solveFor(this.env, problem, "approximate");
  }

  /** As in `muster/assign`. */
  assign(scores: AssignScores, options?: AssignOptions): Promise<Assignment> {
    return serve(this.env, "assign", async (visit) => {
      await visit.hold(BYTES_PER_ASSIGNED_SCORE * countOf(scores));
      return visit.pace(
        pacedAssign(scores, options, { maxCells: LIMITS.solve.maxCells, maxMembers: LIMITS.problem.maxMembers }),
      );
    });
  }
}

/** Before the scores have been checked. */
function countOf(scores: AssignScores): number {
  const lengthOf = (list: unknown): number => (isList(list) ? list.length : 1);
  return lengthOf(scores) * (isList(scores) ? lengthOf(scores[0]) : 1);
}

function solveFor(env: Env, problem: Problem, goal: DirectGoal): Promise<ServedAnswer> {
  return serve(env, goal, async (visit) => {
    await visit.holdMore(bytesToParse(problem));
    const parsed = withTimeLimit(parseProblem(problem, SOLVE_SIZES), LIMITS.solve);
    await visit.hold(bytesToSolve([parsed]));
    return solveInSteps(visit, parsed, goal);
  });
}

/** Not a method, because a caller can reach every method of the class. */
async function serve<T>(env: Env, operation: string, act: (visit: Visit) => Promise<T>): Promise<T> {
  const visit = new Visit(env);
  visit.operation = operation;
  try {
    const result = await act(visit);
    visit.end(200);
    return result;
  } catch (error) {
    const { code, status, detail, field } = errorBody(refusalOf(error) ?? faultOf(error));
    visit.end(status, code);
    throw Object.assign(new Error(detail), { code, status, field });
  }
}
