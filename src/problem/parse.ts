/** Validates a wire problem and normalises it into a model, scores and options. Sizes are checked first. */
import { buildModel } from "./build.ts";
import { countListed, readOwnCells } from "./cells.ts";
import { InputError } from "./errors.ts";
import { drawLots } from "./lottery.ts";
import { rowBytes } from "./memory.ts";
import type { Model } from "./model.ts";
import { withOtherwise } from "./otherwise.ts";
import { Roster, settleSizes } from "./roster.ts";
import { countSides } from "./rules.ts";
import { check, type Dimension, MAX_DIMENSIONS, type Options, type Problem, problemSchema } from "./schema.ts";
import { readTable, type Scores, worstScore } from "./scores.ts";
import { MAX_GRID_CELLS, type Shape, shapeOf, shapeOfTuples, shapeWithRegister } from "./shape.ts";
import { ignoredStart, readStart } from "./start.ts";
import { bytesEach, isSpan, loneSpan, readTerms, type StatedTerm, tableOf, valueCount } from "./terms.ts";

export interface SizeLimits {
  /** Members of all dimensions together. */
  readonly maxMembers: number;
  /** Instead of that and of `maxBytes`, for two dimensions without constraints or terms, whose members take less memory. */
  readonly maxPairMembers?: number;
  /** Cells that one pass must visit: the listed ones for `cells`, and all for `scores`. */
  readonly maxCells: number;
  /** Constraints, each rule of an `each` among them, and partial bars together. */
  readonly maxSides: number;
  /** The memory of a solve, besides its scores. It limits members and sides together, and the cells that a proof holds. */
  readonly maxBytes?: number;
  /** The caller will go through every cell, so `maxCells` holds for terms and `otherwise` too. */
  readonly visitsCells?: boolean;
  /** What to tell someone who has too many cells. */
  readonly remedy: string;
}

export const DEFAULT_SIZE_LIMITS: Required<SizeLimits> = {
  maxMembers: Infinity,
  maxPairMembers: 0,
  maxCells: 2 ** 32,
  maxSides: Infinity,
  maxBytes: 2 ** 30,
  visitsCells: false,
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
  if (problem.otherwise !== undefined && !problem.cells) {
    throw new InputError("conflict", "otherwise", "scores the cells that are not listed, so it needs cells");
  }

  const limits = { ...DEFAULT_SIZE_LIMITS, ...given, maxBytes: given.maxBytes ?? DEFAULT_SIZE_LIMITS.maxBytes };
  const grid = shapeOf(settleSizes(problem.dimensions, problem.scores));
  if (!problem.terms) checkCells(problem, grid, limits);
  checkMembers(problem, grid, limits, given.maxBytes !== undefined);
  const roster = new Roster(problem.dimensions ?? [], grid);
  checkSides(countSides(problem, roster), grid, limits);
  const terms = problem.terms && readTerms(problem, roster);
  const isWalked = terms !== undefined && suitsWalking(terms, grid, limits);
  if (terms && !(isWalked && loneSpan(terms, grid.sizes.length))) checkTables(terms, limits);
  if (isWalked) roster.shape = shapeWithRegister(grid.sizes);
  else if (terms) checkCells(problem, grid, limits);
  const scores = isWalked ? NO_SCORES : readScores(problem, terms, roster, limits.maxBytes);
  const built = buildModel(problem, roster, scores, limits.maxBytes);
  const model = withStart(isWalked ? { ...built, terms } : built, problem);
  const options = problem.options ?? {};
  if ((options.solutions ?? 1) > 1 && (model.divisible || options.relax)) {
    const cause = "fractional counts have no next best assembly; use whole frequencies, without relax";
    throw new InputError("conflict", "options.solutions", cause);
  }
  if (options.lottery && options.trace) {
    throw new InputError("conflict", "options.trace", "follows the members in their given order; leave out lottery");
  }
  return options.lottery && scores
    ? { ...drawLots(model, scores, options.seed ?? 0), options }
    : { model, scores, options };
}

function withStart(model: Model, { start: given, options = {} }: Problem): Model {
  if (given === undefined || given === null) return model;
  const rival = (["lottery", "trace"] as const).find((option) => options[option]);
  const { start, warnings } = rival
    ? { start: null, warnings: [ignoredStart(`a ${rival} depends on the problem alone`)] }
    : readStart(given, { sizes: model.shape.sizes, memberNames: model.memberNames });
  return { ...model, ...(start && { start }), warnings: [...model.warnings, ...warnings] };
}

const NO_SCORES: Scores = { kind: "cells", cells: new Float64Array(), values: new Float64Array() };
/** Up to so many cells a pass over them all is quicker than a walk: for terms, and for the distances of two lists. */
const SCANNED_CELLS = { terms: 2 ** 22, span: 300_000 };

function suitsWalking(
  terms: readonly StatedTerm[],
  { sizes, cellCount }: Shape,
  limits: Required<SizeLimits>,
): boolean {
  const isLone = loneSpan(terms, sizes.length) !== null;
  if (limits.visitsCells || cellCount === 0 || !(isLone || sizes.length > 2)) return false;
  return (
    sizes.length > MAX_DIMENSIONS || cellCount > Math.min(limits.maxCells, SCANNED_CELLS[isLone ? "span" : "terms"])
  );
}

function checkTables(terms: readonly StatedTerm[], { maxBytes }: Required<SizeLimits>): void {
  const spans = terms.filter(isSpan);
  const [count, bytes] = [valueCount, (term: StatedTerm) => valueCount(term) * bytesEach(term)].map((measure) =>
    spans.reduce((sum, term) => sum + measure(term), 0),
  );
  checkMemory("terms", `${count} distances`, bytes, maxBytes / 2, "split the lists by region, or round the distances");
}

function readScores(
  problem: Problem,
  terms: readonly StatedTerm[] | undefined,
  roster: Roster,
  maxBytes: number,
): Scores | null {
  const { scores, cells, otherwise, sense } = problem;
  const { sizes, cellCount } = roster.shape;
  if (cells) {
    const listed = readOwnCells(cells, roster, sense);
    return otherwise === undefined ? listed : withOtherwise(listed, otherwise, roster, maxBytes);
  }
  const values = scores && readTable(scores, sizes, "scores", worstScore(sense));
  if (cellCount === 0) {
    roster.shape = shapeOfTuples(sizes, new Int32Array());
    return NO_SCORES;
  }
  if (!terms) return values ? { kind: "dense", values } : null;
  const span = terms.length === 1 && loneSpan(terms, sizes.length);
  if (span && span.weight === 1 && span.over[0] === 0) return { kind: "dense", values: tableOf(span).values };
  return { kind: "terms", terms: terms.map(tableOf) };
}

function refuse(field: string, count: number, things: string, limit: number, remedy: string): void {
  if (count <= limit) return;
  throw new InputError("too_large", field, `${count} ${things} are over the limit of ${limit}; ${remedy}`);
}

/** What fits the 16 GiB or so that a process can be given. It keeps a mistyped size from taking all memory. */
const MAX_MEMBERS_OF_A_PAIR = 2 ** 25;

const isLimited = ({ fill }: Dimension): boolean => fill !== "any";

const inMiB = (bytes: number): number => Math.ceil(bytes / 2 ** 20);

function checkMemory(field: string, things: string, bytes: number, maxBytes: number, remedy: string): void {
  if (bytes <= maxBytes) return;
  const cause = `${things} need about ${inMiB(bytes)} MiB of memory, over the limit of ${inMiB(maxBytes)} MiB; ${remedy}`;
  throw new InputError("too_large", field, cause);
}

function isPair({ constraints }: Problem, { sizes }: Shape): boolean {
  return sizes.length === 2 && !constraints?.some(({ weights }) => weights);
}

function hasOnlyMembersRules({ constraints = [], unavailable = [] }: Problem): boolean {
  return constraints.length === 0 && unavailable.every((bar) => !bar.with);
}

function checkCells(problem: Problem, shape: Shape, limits: Required<SizeLimits>): void {
  const { cellCount, sizes } = shape;
  const remedy = problem.terms ? limits.remedy : "give terms, which may have more";
  refuse("dimensions", sizes.length, "dimensions", MAX_DIMENSIONS, remedy);
  const skipsUnlisted =
    problem.otherwise === undefined ||
    (!limits.visitsCells &&
      (isPair(problem, shape) || hasOnlyMembersRules(problem)) &&
      problem.dimensions?.some(isLimited));
  const most = Math.min(limits.maxCells, MAX_GRID_CELLS);
  if (problem.cells && skipsUnlisted)
    refuse("cells", countListed(problem.cells), "cells", limits.maxCells, limits.remedy);
  else if (cellCount > most) refuse("dimensions", cellCount, `cells (${sizes.join(" x ")})`, most, limits.remedy);
}

/** Two lists are a flow, which takes memory in proportion to its input. Only a host's own limit refuses that. */
function checkMembers(problem: Problem, shape: Shape, limits: Required<SizeLimits>, isMemoryLimited: boolean): void {
  const { memberCount } = shape;
  const remedy = "merge like members, with frequencies";
  if (limits.maxPairMembers > 0 && shape.sizes.length === 2 && !problem.constraints?.length && !problem.terms) {
    refuse("dimensions", memberCount, "members", limits.maxPairMembers, remedy);
    return;
  }
  refuse("dimensions", memberCount, "members", limits.maxMembers, remedy);
  if (isPair(problem, shape) && !isMemoryLimited && memberCount <= MAX_MEMBERS_OF_A_PAIR) return;
  checkMemory("dimensions", `${memberCount} members`, rowBytes(memberCount, 0), limits.maxBytes, remedy);
}

function checkSides(sides: number, { memberCount }: Shape, limits: Required<SizeLimits>): void {
  if (sides === 0) return;
  const remedy = "forbid cells with null scores instead, or give each fewer dimensions";
  const things = `${sides} constraints and bars, with ${memberCount} members,`;
  checkMemory("constraints", things, rowBytes(memberCount, sides), limits.maxBytes, remedy);
  refuse("constraints", sides, "constraints and bars", limits.maxSides, remedy);
}
