/** Every limit of the service, as `GET /v1/limits` lists them. Most follow from the 128 MB of an isolate. */
import { z } from "zod";
import { MAX_CRITERIA_CELLS } from "../analysis/criteria/schema.ts";
import { MAX_GROUPING_CELLS } from "../analysis/grouping/schema.ts";
import { MAX_SENSITIVITY_CELLS } from "../analysis/sensitivity/schema.ts";
import { MAX_PLACES } from "../analysis/tour/schema.ts";
import { DEFAULT_FILE_LIMITS } from "../formats/reading.ts";
import { JOB_LIMITS, KEY_LIMITS } from "../jobs/limits.ts";
import { SIDE_BYTES } from "../problem/memory.ts";
import { DEFAULT_SIZE_LIMITS, type SizeLimits } from "../problem/parse.ts";
import { MAX_DIMENSIONS, MAX_SUMMED_DIMENSIONS, type Options } from "../problem/schema.ts";
import { MAX_INSTRUCTIONS, MAX_OWN_INSTRUCTIONS } from "../replay/replay.ts";
import { DEFAULT_TIME_LIMIT_MS } from "../solver/index.ts";

const MIB = 2 ** 20;
/** The rest of an isolate is for the request, the scores, the answer, and in a job its checkpoint and the slices' cache. */
const SOLVER_BYTES = 48 * MIB;
export const SEND_IN_PARTS = "create a job with only its dimensions, and PUT its scores in parts";
const count = (description: string): z.ZodInt => z.int().describe(description);

const timeShape = {
  defaultTimeLimitMs: count("When the options set no limit."),
  maxTimeLimitMs: count("A longer limit is lowered to this."),
};

export const limitsSchema = z.object({
  keyRequired: z.boolean(),
  request: z.object({
    maxBodyBytes: count("Of JSON or files, also after decompression."),
    maxNesting: count("Of JSON."),
    maxJsonValues: count("Entries of all lists and objects."),
    maxJsonContainers: count("Lists and objects."),
    maxFileCells: count("Scores in a file."),
    perMinute: count("Requests for each key, or address without one.").nullable(),
    wrongKeysPerMinute: count("Different ones from an address, which is then refused for a minute."),
    maxWaitMs: count("For memory that other requests hold; then the reply is 503."),
    maxSilenceMs: count("Between two parts of a body."),
  }),
  problem: z.object({
    maxDimensions: z.int(),
    maxDimensionsWithTerms: z.int(),
    maxMembers: z.int(),
    maxConstraints: count("Rules and bars that would fill maxMemoryBytes alone; each rule of an each is one."),
    maxMemoryBytes: count("For the members, the constraints and the cells that a proof holds, together."),
  }),
  solve: z.object({ maxCells: count("For every route that answers directly."), ...timeShape }),
  batch: z.object({
    maxProblems: z.int(),
    maxCells: count("Of all the problems together."),
    maxMembers: count("Of all together, once for each solution asked for. A rule counts as one."),
  }),
  analysis: z.object({
    maxCriteriaCells: count("Of all criteria together."),
    maxSensitivityCells: z.int(),
    maxGroupingCells: z.int(),
    maxTourPlaces: z.int(),
  }),
  job: z.object({
    maxCells: z.int(),
    maxListedCells: count("Uploaded in parts."),
    maxPairMembers: count("Of two dimensions without constraints or terms, instead of maxMembers."),
    maxTermValues: count("In all the tables of terms."),
    maxSlices: z.int(),
    maxUploadBytes: count("In one call."),
    maxUploadRanges: count("Separate ranges of cells received."),
    maxCorrectedCells: z.int(),
    lifetimeMs: count("From creation to deletion."),
    ...timeShape,
  }),
  key: z.object({ maxJobs: z.int(), maxStorageBytes: count("Reserved at 8 bytes a score until a job is deleted.") }),
  replay: z.object({ maxInstructions: z.int(), maxOwnInstructions: z.int() }),
});

export type Limits = z.infer<typeof limitsSchema>;

export const LIMITS = {
  request: {
    maxBodyBytes: 24 * MIB,
    maxNesting: 32,
    maxJsonValues: 4_200_000,
    maxJsonContainers: 1_100_000,
    maxFileCells: DEFAULT_FILE_LIMITS.maxCells,
    // The bindings in wrangler.toml enforce these two; a test keeps them equal.
    perMinute: 600,
    wrongKeysPerMinute: 10,
    maxWaitMs: 90_000,
    maxSilenceMs: 60_000,
  },
  problem: {
    maxDimensions: MAX_DIMENSIONS,
    maxDimensionsWithTerms: MAX_SUMMED_DIMENSIONS,
    maxMembers: 100_000,
    maxConstraints: Math.floor(SOLVER_BYTES / SIDE_BYTES),
    maxMemoryBytes: SOLVER_BYTES,
  },
  solve: { maxCells: 2_000_000, defaultTimeLimitMs: DEFAULT_TIME_LIMIT_MS, maxTimeLimitMs: 60_000 },
  batch: { maxProblems: 1000, maxCells: 2_000_000, maxMembers: 100_000 },
  analysis: {
    maxCriteriaCells: MAX_CRITERIA_CELLS,
    maxSensitivityCells: MAX_SENSITIVITY_CELLS,
    maxGroupingCells: MAX_GROUPING_CELLS,
    maxTourPlaces: MAX_PLACES,
  },
  job: JOB_LIMITS,
  key: KEY_LIMITS,
  replay: { maxInstructions: MAX_INSTRUCTIONS, maxOwnInstructions: MAX_OWN_INSTRUCTIONS },
} as const satisfies Omit<Limits, "keyRequired">;

const { maxMembers, maxConstraints: maxSides, maxMemoryBytes: maxBytes } = LIMITS.problem;

export const SOLVE_SIZES: SizeLimits = {
  maxMembers,
  maxSides,
  maxBytes,
  maxCells: LIMITS.solve.maxCells,
  remedy: "send a problem of this size to POST /v1/jobs",
};

export const JOB_SIZES: SizeLimits = {
  ...DEFAULT_SIZE_LIMITS,
  maxMembers,
  maxSides,
  maxBytes,
  maxPairMembers: LIMITS.job.maxPairMembers,
  maxCells: LIMITS.job.maxCells,
};

/** The time limit that applies. Someone who limits work instead wants a repeatable run, so gets the longest. */
export function timeLimitOf(
  { timeLimitMs, workLimit }: Pick<Options, "timeLimitMs" | "workLimit">,
  { defaultTimeLimitMs, maxTimeLimitMs }: Limits["solve" | "job"],
): number {
  return Math.min(maxTimeLimitMs, timeLimitMs ?? (workLimit ? maxTimeLimitMs : defaultTimeLimitMs));
}

export function loweredTimeWarnings({ timeLimitMs: asked = 0 }: Options, timeLimitMs: number): string[] {
  return timeLimitMs < asked ? [`timeLimitMs was lowered to ${timeLimitMs}, the most that this route allows.`] : [];
}

/** The problem under the time limit that applies, with a warning if that is less than it asked for. */
export function withTimeLimit<P extends { model: { warnings: readonly string[] }; options: Options }>(
  parsed: P,
  limits: Limits["solve" | "job"],
): P {
  const { model, options } = parsed;
  const timeLimitMs = timeLimitOf(options, limits);
  return {
    ...parsed,
    model: { ...model, warnings: [...model.warnings, ...loweredTimeWarnings(options, timeLimitMs)] },
    options: { ...options, timeLimitMs },
  };
}
