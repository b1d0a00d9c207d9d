/** What the requests of all analyses have in common. */
import { InputError } from "../problem/errors.ts";
import type { Model } from "../problem/model.ts";
import { type Parsed, parseProblem, type SizeLimits } from "../problem/parse.ts";
import { Roster } from "../problem/roster.ts";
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

/** Reads the field `problem` of a request. */
export function readProblemField(problem: unknown, limits: Partial<SizeLimits> | undefined): Parsed {
  return under("problem", () => parseProblem(problem, limits));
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
export function rosterOf({ dimensionNames, memberNames, shape }: Model): Roster {
  const dimensions = dimensionNames.map((name, d) => ({ name, members: memberNames[d] ?? undefined }));
  return new Roster(dimensions, shape);
}
