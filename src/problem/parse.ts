/** Validates a wire problem and normalises it into a model, scores and options. Sizes are checked first. */
import { buildModel } from "./build.ts";
import { readOwnCells } from "./cells.ts";
import { InputError } from "./errors.ts";
import { rowBytes } from "./memory.ts";
import type { Model } from "./model.ts";
import { Roster, settleSizes } from "./roster.ts";
import { countSides } from "./rules.ts";
import { check, type Options, type Problem, problemSchema } from "./schema.ts";
import { readTable, readTerms, type Scores, worstScore } from "./scores.ts";
import { MAX_GRID_CELLS, type Shape, shapeOf } from "./shape.ts";

export interface SizeLimits {
  /** Members of all dimensions together. */
  readonly maxMembers: number;
  /** Cells that one pass must visit: the listed ones for `cells`, otherwise all. */
  readonly maxCells: number;
  /** Constraints, each rule of an `each` among them, and partial bars together. */
  readonly maxSides: number;
  /** The memory of a solve, besides its scores. It limits members and sides together, and the cells that a proof holds. */
  readonly maxBytes?: number;
  /** What to tell someone who has too many cells. */
  readonly remedy: string;
}

export const DEFAULT_SIZE_LIMITS: Required<SizeLimits> = {
  maxMembers: Infinity,
  maxCells: 2 ** 32,
  maxSides: Infinity,
  maxBytes: 2 ** 30,
  remedy: "merge similar members, or list only the allowed cells",
};

export interface Parsed<S = Scores> {
  readonly model: Model;
  readonly scores: S;
  readonly options: Options;
}

export function parseProblem(input: unknown, limits: Partial<SizeLimits> = {}): Parsed {
  const { model, scores, options } = parseOutline(input, limits);
  if (!scores) throw new InputError("invalid_field", "scores", "give one of scores, cells or terms");
  return { model, scores, options };
}

/** As `parseProblem`, for a problem whose scores may follow later. */
export function parseOutline(input: unknown, given: Partial<SizeLimits> = {}): Parsed<Scores | null> {
  const problem = check(problemSchema, input);
  const forms = (["scores", "cells", "terms"] as const).filter((form) => problem[form] !== undefined);
  if (forms.length > 1) throw new InputError("conflict", forms[1], `cannot go with ${forms[0]}; give only one`);

  const limits = { ...DEFAULT_SIZE_LIMITS, ...given, maxBytes: given.maxBytes ?? DEFAULT_SIZE_LIMITS.maxBytes };
  const grid = shapeOf(settleSizes(problem.dimensions, problem.scores));
  checkSize(problem, grid, limits);
  const roster = new Roster(problem.dimensions ?? [], grid);
  checkSides(countSides(problem, roster), grid, limits);
  const scores = readScores(problem, roster);
  const model = buildModel(problem, roster, scores, limits.maxBytes);
  const options = problem.options ?? {};
  if ((options.solutions ?? 1) > 1 && (model.divisible || options.relax)) {
    const cause = "fractional counts have no next best assembly; use whole frequencies, without relax";
    throw new InputError("conflict", "options.solutions", cause);
  }
  return { model, scores, options };
}

function readScores({ scores, cells, terms, sense }: Problem, roster: Roster): Scores | null {
  if (scores) return { kind: "dense", values: readTable(scores, roster.shape.sizes, "scores", worstScore(sense)) };
  if (cells) return readOwnCells(cells, roster, sense);
  return terms ? readTerms(terms, roster, sense) : null;
}

function refuse(field: string, count: number, things: string, limit: number, remedy: string): void {
  if (count <= limit) return;
  throw new InputError("too_large", field, `${count} ${things} are over the limit of ${limit}; ${remedy}`);
}

const inMiB = (bytes: number): number => Math.ceil(bytes / 2 ** 20);

function checkMemory(field: string, things: string, bytes: number, maxBytes: number, remedy: string): void {
  if (bytes <= maxBytes) return;
  const cause = `${things} need about ${inMiB(bytes)} MiB of memory, over the limit of ${inMiB(maxBytes)} MiB; ${remedy}`;
  throw new InputError("too_large", field, cause);
}

function checkSize(problem: Problem, shape: Shape, limits: Required<SizeLimits>): void {
  const { cellCount, memberCount, sizes } = shape;
  if (problem.cells) refuse("cells", problem.cells.length, "cells", limits.maxCells, limits.remedy);
  else if (cellCount > Math.min(limits.maxCells, MAX_GRID_CELLS)) {
    const most = Math.min(limits.maxCells, MAX_GRID_CELLS);
    refuse("dimensions", cellCount, `cells (${sizes.join(" x ")})`, most, limits.remedy);
  }
  const remedy = "merge like members, with frequencies";
  refuse("dimensions", memberCount, "members", limits.maxMembers, remedy);
  checkMemory("dimensions", `${memberCount} members`, rowBytes(memberCount, 0), limits.maxBytes, remedy);
}

function checkSides(sides: number, { memberCount }: Shape, limits: Required<SizeLimits>): void {
  if (sides === 0) return;
  const remedy = "forbid cells with null scores instead, or give each fewer dimensions";
  const things = `${sides} constraints and bars, with ${memberCount} members,`;
  checkMemory("constraints", things, rowBytes(memberCount, sides), limits.maxBytes, remedy);
  refuse("constraints", sides, "constraints and bars", limits.maxSides, remedy);
}
