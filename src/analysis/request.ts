/** What the requests of all analyses have in common. */
import { InputError } from "../problem/errors.ts";
import { drawnPlaces } from "../problem/lottery.ts";
import type { Model } from "../problem/model.ts";
import { type Parsed, parseProblem, type SizeLimits } from "../problem/parse.ts";
import { Roster } from "../problem/roster.ts";
import type { Problem } from "../problem/schema.ts";
import type { Host } from "../solver/index.ts";

/** Runs `read`, and places any fault that it finds under the field `parent`. */
export function under<T>(parent: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, `${parent}.${error.field}`, error.message.slice(error.field.length + 2));
  }
}

/** The host's limits, narrowed to what an analysis can hold. A job is no remedy for those. */
export function limitsWithin({ limits }: Host, own: Omit<SizeLimits, "maxSides">): Partial<SizeLimits> {
  return {
    ...limits,
    maxCells: Math.min(own.maxCells, limits?.maxCells ?? Infinity),
    maxMembers: Math.min(own.maxMembers, limits?.maxMembers ?? Infinity),
    remedy: own.remedy,
  };
}

/** Reads the field `problem` of a request. `analysis` is its name in the refusal of what only a solve can take. */
export function readProblemField(problem: Problem, limits: Partial<SizeLimits> | undefined, analysis: string): Parsed {
  return under("problem", () => {
    requirePlainTotal(problem, analysis);
    return parseProblem({ ...problem, start: null }, { ...limits, visitsCells: true });
  });
}

/** For an analysis that reasons about the total of the groups' scores, with the members as they were given. */
export function requirePlainTotal({ dimensions = [], objective, options }: Problem, analysis: string): void {
  const fields = [
    ...dimensions.flatMap(({ unassignedScore, even }, d) => [
      unassignedScore !== undefined && `dimensions[${d}].unassignedScore`,
      even && `dimensions[${d}].even`,
    ]),
    objective === "worst" && "objective",
    options?.lottery && "options.lottery",
  ];
  const field = fields.find(Boolean);
  if (field) throw new InputError("conflict", field, `${analysis} cannot take this; leave it out, or solve instead`);
  const empty = dimensions.findIndex(({ size, members }) => size === 0 || members?.length === 0);
  if (empty >= 0) throw new InputError("conflict", `dimensions[${empty}]`, `${analysis} cannot take an empty list`);
}

/** An analysis that works out sums of scores in doubles takes none beyond this, so that they cannot overflow. */
export const MAX_SUMMED_SCORE = 1e200;

/** `analysis` is its name in the refusal. */
export function checkSummable(scores: Float64Array, field: string, analysis: string): void {
  const large = scores.find((score) => Math.abs(score) > MAX_SUMMED_SCORE);
  if (large === undefined) return;
  const cause = `${analysis} takes scores up to ±${MAX_SUMMED_SCORE}, but one is ${large}; use null to forbid a cell`;
  throw new InputError("invalid_score", field, cause);
}

/** The field of a request's problem that holds its scores. */
export function scoresField({ scores }: Pick<Parsed, "scores">): string {
  return `problem.${scores.kind === "dense" ? "scores" : scores.kind}`;
}

/** For the members that a request names outside its problem. */
export function rosterOf(model: Model): Roster {
  const { dimensionNames, memberNames, shape } = model;
  const dimensions = dimensionNames.map((name, d) => ({ name, members: memberNames[d] ?? undefined }));
  return new Roster(dimensions, shape, drawnPlaces(model));
}
