/** The routes that solve in the Worker itself, and touch no Durable Object. */
import { choicesShape, explainAnswer, fileOptionsSchema, type Read } from "../../formats/index.ts";
import { servedAnswerSchema } from "../../jobs/schema.ts";
import { type Parsed, parseProblem } from "../../problem/parse.ts";
import { problemSchema } from "../../problem/schema.ts";
import { readBatch, solveBatch } from "../batch.ts";
import { batchRequestSchema, batchResponseSchema } from "../batch-schema.ts";
import { readJson } from "../body.ts";
import { LIMITS, SOLVE_SIZES, withTimeLimit } from "../limits.ts";
import { outputSchema, readShape, tableResponse, wantedTable } from "../replies.ts";
import type { Call, Route } from "../route.ts";
import { bytesToParse, bytesToSolve, type DirectGoal, solveInSteps } from "../solving.ts";
import { type Flags, PROBLEM_FILES, queryOf, receiveProblem } from "../submission.ts";

export const directAnswerSchema = servedAnswerSchema.extend({ ...readShape, ...choicesShape });

/** Apart from the handler, so that the JSON of the scores can be collected while they are solved. */
async function parse(call: Call, flags: Flags): Promise<{ parsed: Parsed; read?: Read }> {
  const { input, read } = await receiveProblem(call, flags);
  await call.get("visit").holdMore(bytesToParse(input));
  return { parsed: withTimeLimit(parseProblem(input, SOLVE_SIZES), LIMITS.solve), read };
}

function solveRoute(goal: DirectGoal, summary: string, description: string): Route {
  return {
    operationId: goal,
    method: "post",
    path: `/v1/${goal}`,
    summary,
    description,
    query: [fileOptionsSchema, outputSchema],
    body: { json: problemSchema, files: PROBLEM_FILES },
    reply: { description: "The answer, whatever its status.", json: directAnswerSchema, text: "text/csv" },
    async handle(c) {
      const flags = queryOf(c.req.raw);
      const form = wantedTable(c, flags);
      const { parsed, read } = await parse(c, flags);
      const visit = c.get("visit");
      await visit.hold(bytesToSolve([parsed]));
      const answer = await solveInSteps(visit, parsed, goal);
      if (form) return tableResponse(form, answer, parsed.model.dimensionNames, read);
      return Response.json({ ...explainAnswer(answer, read), read });
    },
  };
}

export const solveRoutes: Route[] = [
  solveRoute(
    "solve",
    "Solve exactly",
    "A proved optimum by the method of reduced matrices; at a limit, the best assembly so far with a valid bound.",
  ),
  solveRoute(
    "approximate",
    "Approximate by deviates",
    "A good assembly at once, with a valid bound and its efficiency.",
  ),
  {
    operationId: "batch",
    method: "post",
    path: "/v1/batch",
    summary: "Solve many problems exactly",
    description: "They share one time limit, and none can use up the time of the others.",
    body: { json: batchRequestSchema },
    reply: { description: "An answer or an error for each problem.", json: batchResponseSchema },
    async handle(c) {
      const visit = c.get("visit");
      return Response.json(await solveBatch(visit, await readJson(c).then((input) => readBatch(visit, input))));
    },
  },
];
