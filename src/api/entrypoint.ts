/**
 * The solver for other Workers of the same account, by a service binding. Arguments are cloned, not written as JSON, so
 * typed arrays arrive as they are. The limits are those of one request; there is no key, rate or budget.
 */
import { WorkerEntrypoint } from "cloudflare:workers";
import { errorBody, faultOf, refusalOf } from "../jobs/errors.ts";
import type { ServedAnswer } from "../jobs/schema.ts";
import { parseProblem } from "../problem/parse.ts";
import type { Problem } from "../problem/schema.ts";
import type { Env } from "./env.ts";
import { LIMITS, SOLVE_SIZES, withTimeLimit } from "./limits.ts";
import { bytesToSolve, type DirectGoal, solveInSteps } from "./solving.ts";
import { Visit } from "./visit.ts";

/** A method that fails throws an Error with the `code`, `status` and `field` that the HTTP API would give. */
export class Muster extends WorkerEntrypoint<Env> {
  solve(problem: Problem): Promise<ServedAnswer> {
    return solveFor(this.env, problem, "solve");
  }

  approximate(problem: Problem): Promise<ServedAnswer> {
    return solveFor(this.env, problem, "approximate");
  }
}

function solveFor(env: Env, problem: Problem, goal: DirectGoal): Promise<ServedAnswer> {
  return serve(env, goal, async (visit) => {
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
