/** The analyses. Each validates its own request; a route only reads files into one, and caps its time. */
import { z } from "zod";
import {
  criteriaReportSchema,
  criteriaRequestSchema,
  groupingReportSchema,
  groupingRequestSchema,
  pacedCriteria,
  pacedGrouping,
  pacedPossibleOptimum,
  pacedReducedMatrix,
  pacedSensitivity,
  pacedTour,
  pacedVerify,
  possibleOptimumSchema,
  reducedMatrixSchema,
  reducedRequestSchema,
  reducedViewSchema,
  sensitivityReportSchema,
  sensitivityRequestSchema,
  teamsAnswerSchema,
  teamsRequestSchema,
  tourAnswerSchema,
  tourRequestSchema,
  verdictSchema,
  verifyRequestSchema,
} from "../../analysis/index.ts";
import {
  criteriaFileOptionsSchema,
  fileOptionsSchema,
  type InputFile,
  parseFlatOptions,
  readCriteria,
  readTeams,
  readTour,
  teamsFileOptionsSchema,
  tourFileOptionsSchema,
} from "../../formats/index.ts";
import { InputError } from "../../problem/errors.ts";
import { optionsSchema } from "../../problem/schema.ts";
import { type Analyse, inSteps } from "../analysing.ts";
import { looksLikeObject, parseJson, tryJson } from "../json.ts";
import { LIMITS, timeLimitOf } from "../limits.ts";
import { readShape } from "../replies.ts";
import type { Route } from "../route.ts";
import { formTeamsInSteps } from "../solving.ts";
import {
  type FileReader,
  inOneStretch,
  onlyFile,
  PROBLEM_FILES,
  problemFromFiles,
  queryOf,
  receive,
  takeFlags,
} from "../submission.ts";
import type { Visit } from "../visit.ts";

/** How files stand for a JSON request. */
interface FileForm {
  readonly parts: readonly string[];
  readonly query: readonly z.ZodObject[];
  readonly read: FileReader;
}

interface Analysis extends Pick<Route, "operationId" | "summary"> {
  readonly request: z.ZodType;
  readonly report: z.ZodObject;
  readonly fileForm: FileForm;
  readonly analyse: Analyse;
}

/** A JSON file may hold the request itself, rather than just its problem. */
async function wholeRequest(visit: Visit, { bytes }: InputFile): Promise<object | null> {
  const json = looksLikeObject(bytes) ? await tryJson(visit, bytes) : undefined;
  return typeof json === "object" && json !== null && "problem" in json ? json : null;
}

/** For a request `{ problem, ...fields }`: the file is the problem, and the fields come from the query. */
function problemWith(fields: z.ZodObject): FileForm {
  return {
    parts: PROBLEM_FILES,
    query: [fields, fileOptionsSchema],
    async read(files, visit) {
      const whole = files.files.length === 1 && (await wholeRequest(visit, files.files[0]));
      if (whole) return { input: { ...whole, ...parseFlatOptions(fields, files.flags) } };
      const given = takeFlags(fields, files.flags);
      const { input: problem, read } = await problemFromFiles(files, visit);
      return { input: { problem, ...given }, read };
    },
  };
}

const problemAndAnswer: FileForm = {
  parts: [...PROBLEM_FILES, "answer"],
  query: [fileOptionsSchema],
  async read(files, visit) {
    if (!files.answer) {
      const remedy = "send valid JSON { problem, answer } with no query, or a form with the parts file and answer";
      throw new InputError("invalid_field", "answer", `not found; ${remedy}`);
    }
    const { input: problem, read } = await problemFromFiles(files, visit);
    return { input: { problem, answer: await parseJson(visit, files.answer.bytes, { field: "answer" }) }, read };
  },
};

const criteriaFields = z.strictObject({
  standardise: criteriaRequestSchema.shape.standardise,
  curvePoints: z
    .int()
    .optional()
    .describe(criteriaRequestSchema.shape.curvePoints.description ?? ""),
});

const criteria: FileForm = {
  parts: PROBLEM_FILES,
  query: [criteriaFields, criteriaFileOptionsSchema],
  read: inOneStretch(({ files, flags, extras }) => {
    const given = takeFlags(criteriaFields, flags);
    const { request, read } = readCriteria(files, parseFlatOptions(criteriaFileOptionsSchema, flags), extras);
    return { input: { ...request, ...given }, read };
  }),
};

const errorBoundField = z.strictObject({
  errorBound: z.number().optional().describe("With a file: how far any true score can be from the given one."),
});

const tourFields = tourRequestSchema.pick({ sense: true });

const distances: FileForm = {
  parts: ["file"],
  query: [tourFields, tourFileOptionsSchema],
  read: inOneStretch((files) => {
    const given = takeFlags(tourFields, files.flags);
    const options = parseFlatOptions(tourFileOptionsSchema, files.flags);
    const { read, ...request } = readTour(onlyFile(files), options, files.extras);
    return { input: { ...request, ...given }, read };
  }),
};

const oneList: FileForm = {
  parts: ["file"],
  query: [teamsFileOptionsSchema],
  read: inOneStretch((files) => {
    const options = parseFlatOptions(teamsFileOptionsSchema, files.flags);
    const { read, ...input } = readTeams(onlyFile(files), options, files.extras);
    return { input, read };
  }),
};

const timedSchema = z.object({
  options: z.object(optionsSchema.pick({ timeLimitMs: true, workLimit: true }).shape).optional(),
});

/** Sets the time limit in the options of the request's problem, or else in its own. Faults are left for the analysis. */
function withCappedTime(request: unknown): unknown {
  if (typeof request !== "object" || request === null || Array.isArray(request)) return request;
  if ("problem" in request) return { ...request, problem: capTime(request.problem) };
  return capTime(request);
}

function capTime(holder: unknown): unknown {
  const { data } = timedSchema.safeParse(holder);
  if (!data) return holder;
  const { options, ...rest } = holder as { options?: object };
  return { ...rest, options: { ...options, timeLimitMs: timeLimitOf(data.options ?? {}, LIMITS.solve) } };
}

function analysisRoute({ operationId, summary, request, report, fileForm, analyse }: Analysis): Route {
  return {
    operationId,
    method: "post",
    path: `/v1/${operationId}`,
    summary,
    query: fileForm.query,
    body: { json: request, files: fileForm.parts },
    reply: { description: "The result.", json: report.extend(readShape) },
    async handle(c) {
      const { input, read } = await receive(c, queryOf(c.req.raw), fileForm.parts, fileForm.read);
      const visit = c.get("visit");
      // How much it will hold is known only to the analysis, once it has read its request.
      await visit.hold(LIMITS.problem.maxMemoryBytes);
      return Response.json({ ...(await analyse(visit, withCappedTime(input))), read });
    },
  };
}

export const analysisRoutes: Route[] = [
  analysisRoute({
    operationId: "verify",
    summary: "Check an answer in exact arithmetic",
    request: verifyRequestSchema,
    report: verdictSchema,
    fileForm: problemAndAnswer,
    analyse: inSteps(pacedVerify),
  }),
  analysisRoute({
    operationId: "reduced",
    summary: "Solve, and show the finally reduced matrix",
    request: reducedRequestSchema,
    report: reducedMatrixSchema,
    fileForm: problemWith(reducedViewSchema),
    analyse: inSteps(pacedReducedMatrix),
  }),
  analysisRoute({
    operationId: "criteria",
    summary: "Compare and combine several criteria",
    request: criteriaRequestSchema,
    report: criteriaReportSchema,
    fileForm: criteria,
    analyse: inSteps(pacedCriteria),
  }),
  analysisRoute({
    operationId: "sensitivity",
    summary: "Find what errors in the scores could change",
    request: sensitivityRequestSchema,
    report: sensitivityReportSchema,
    fileForm: problemWith(errorBoundField),
    analyse: inSteps(pacedSensitivity),
  }),
  analysisRoute({
    operationId: "possible",
    summary: "Find groups that are optimal for some errors in the scores",
    request: sensitivityRequestSchema,
    report: possibleOptimumSchema,
    fileForm: problemWith(errorBoundField),
    analyse: inSteps(pacedPossibleOptimum),
  }),
  analysisRoute({
    operationId: "grouping",
    summary: "Merge like members, then solve",
    request: groupingRequestSchema,
    report: groupingReportSchema,
    fileForm: problemWith(groupingRequestSchema.omit({ problem: true })),
    analyse: inSteps(pacedGrouping),
  }),
  analysisRoute({
    operationId: "tour",
    summary: "Find the shortest tour",
    request: tourRequestSchema,
    report: tourAnswerSchema,
    fileForm: distances,
    analyse: inSteps(pacedTour),
  }),
  analysisRoute({
    operationId: "teams",
    summary: "Split one list into pairs or teams",
    request: teamsRequestSchema,
    report: teamsAnswerSchema,
    fileForm: oneList,
    analyse: formTeamsInSteps,
  }),
];
