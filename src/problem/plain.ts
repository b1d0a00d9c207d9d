/** The commonest problem, two lists and their scores with no other rule, told from the rest without a schema library. */
import { differingTotals } from "./build.ts";
import { dimensionTotals } from "./model.ts";
import type { Parsed } from "./parse.ts";
import { type CellColumns, type Dimension, isList, type Options, type Problem, type Sense } from "./schema.ts";
import { readStart, type Start } from "./start.ts";

/** The dimension with the smaller total is exact, and the other too only if their totals are equal. Counts are whole. */
export interface PairLists {
  readonly sense: Sense;
  readonly rows: number;
  readonly columns: number;
  readonly memberNames: readonly (readonly string[] | null)[];
  /** All positive. Null stands for all 1. */
  readonly frequencies: readonly [ArrayLike<number>, ArrayLike<number>] | null;
  readonly start: Start | null;
  readonly warnings: readonly string[];
  readonly options: Options;
}

export interface DensePair extends PairLists {
  /** Nested by row, or flat. */
  readonly table: ArrayLike<unknown>;
  readonly isNested: boolean;
}

/** Every frequency is 1. */
export interface ListedPair extends PairLists {
  readonly cells: NonNullable<Problem["cells"]>;
}

/** Its scores have not been checked, unless it comes from a model. */
export type PlainPair = DensePair | ListedPair;

const UNNAMED = [null, null];
const UNSTATED: readonly Dimension[] = [{}, {}];
const NO_OPTIONS: Options = {};
const MAX_FREQUENCY = 2 ** 30;
const MAX_NAME = 200;

const isObject = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value);

/** Null for any problem that has more to it, or a fault. `parseProblem` then has the last word. */
export function recognisePair(problem: Problem): PlainPair | null {
  if (!isObject(problem)) return null;
  for (const key in problem)
    if (
      key !== "sense" &&
      key !== "scores" &&
      key !== "cells" &&
      key !== "dimensions" &&
      key !== "options" &&
      key !== "start"
    )
      return null;
  const { sense, scores: table, cells, dimensions = UNSTATED, options = NO_OPTIONS } = problem;
  if ((sense !== "min" && sense !== "max") || !hasOnlyLimits(options)) return null;
  if (cells === undefined ? !isList(table) : table !== undefined || !isByIndex(cells)) return null;
  if (!Array.isArray(dimensions) || dimensions.length !== 2 || !isObject(dimensions[0]) || !isObject(dimensions[1]))
    return null;
  const line = table?.[0];
  const isNested = isList(line);
  const rows = sizeOf(dimensions[0], isNested ? table?.length : undefined);
  const columns = sizeOf(dimensions[1], isNested ? line.length : undefined);
  if (!rows || !columns || (table && !isNested && table.length !== rows * columns)) return null;

  const memberNames = dimensions === UNSTATED ? UNNAMED : [namesOf(dimensions[0]), namesOf(dimensions[1])];
  const totals = [totalOf(dimensions[0].frequencies, rows), totalOf(dimensions[1].frequencies, columns)];
  if (memberNames[0] === undefined || memberNames[1] === undefined || !(totals[0] > 0 && totals[1] > 0)) return null;
  const isUnit = totals[0] === rows && totals[1] === columns;
  const frequencies = isUnit
    ? null
    : ([listOf(dimensions[0].frequencies, rows), listOf(dimensions[1].frequencies, columns)] as const);
  const warnings: string[] = [];
  if (totals[0] !== totals[1]) {
    const names = [dimensions[0].name ?? "row", dimensions[1].name ?? "column"];
    warnings.push(differingTotals(names, totals, [names[totals[0] > totals[1] ? 0 : 1]]));
  }
  const named = memberNames as PlainPair["memberNames"];
  const { start, warnings: ofStart } = readStart(problem.start, { sizes: [rows, columns], memberNames: named });
  warnings.push(...ofStart);
  if (table)
    return { sense, table, isNested, rows, columns, memberNames: named, frequencies, start, warnings, options };
  if (!cells || frequencies) return null;
  return { sense, cells, rows, columns, memberNames: named, frequencies, start, warnings, options };
}

/** By the look of the first cell. */
function isByIndex(cells: NonNullable<Problem["cells"]>): boolean {
  if (Array.isArray(cells)) return typeof cells[0]?.at?.[0] === "number" && typeof cells[0].at[1] === "number";
  const at = (cells as CellColumns | null)?.at;
  return typeof at?.[0]?.[0] === "number" && typeof at[1]?.[0] === "number";
}

function hasOnlyLimits(options: Options): boolean {
  if (!isObject(options)) return false;
  for (const key in options) if (key !== "timeLimitMs" && key !== "workLimit" && key !== "seed") return false;
  const { timeLimitMs = 1, workLimit = 1, seed = 0 } = options;
  return (
    Number.isFinite(timeLimitMs) &&
    timeLimitMs > 0 &&
    Number.isFinite(workLimit) &&
    workLimit > 0 &&
    Number.isSafeInteger(seed)
  );
}

/** 0 unless the dimension is plain, and all that it says of its size agrees. */
function sizeOf(dimension: Dimension, shown: number | undefined): number {
  for (const key in dimension)
    if (key !== "name" && key !== "size" && key !== "members" && key !== "frequencies") return 0;
  const { name = "", members, frequencies } = dimension;
  if (typeof name !== "string" || name.length > MAX_NAME || (members !== undefined && !Array.isArray(members)))
    return 0;
  const listed = isList(frequencies) ? frequencies.length : undefined;
  const { size = members?.length ?? listed ?? shown ?? 0 } = dimension;
  const agrees = (members?.length ?? size) === size && (listed ?? size) === size && (shown ?? size) === size;
  return agrees && Number.isInteger(size) && size > 0 ? size : 0;
}

/** Undefined unless they are distinct strings. */
function namesOf({ members }: Dimension): readonly string[] | null | undefined {
  if (!members) return null;
  for (const name of members) if (typeof name !== "string") return undefined;
  return new Set(members).size === members.length ? (members as readonly string[]) : undefined;
}

const isFrequency = (value: unknown): boolean =>
  Number.isInteger(value) && Number(value) > 0 && Number(value) <= MAX_FREQUENCY;

/** NaN unless every frequency is whole and positive. */
function totalOf(frequencies: Dimension["frequencies"] = 1, size: number): number {
  if (!isList(frequencies)) return isFrequency(frequencies) ? frequencies * size : NaN;
  let total = 0;
  for (let i = 0; i < size; i++) total += isFrequency(frequencies[i]) ? frequencies[i] : NaN;
  return total;
}

function listOf(frequencies: Dimension["frequencies"] = 1, size: number): ArrayLike<number> {
  return isList(frequencies) ? frequencies : new Float64Array(size).fill(frequencies);
}

/** The two lists of a problem that has been parsed, if it has no other rule. */
export function plainListsOf({ model, options }: Parsed): PairLists | null {
  const { shape, frequencies, exact, sense, memberNames, warnings } = model;
  if (shape.sizes.length > 2 || model.sides.length > 0 || model.aims.length > 0) return null;
  if (model.divisible || model.minimums || model.unassignedScores || model.unlimited.includes(true)) return null;
  if (options.trace || options.solutions !== undefined) return null;
  const totals = dimensionTotals(model);
  const own = [frequencies.subarray(0, shape.starts[1]), frequencies.subarray(shape.starts[1])] as const;
  const isCapped = own.every((units) => units.some((frequency) => frequency > (model.maxPerCell ?? Infinity)));
  if (isCapped || exact.some((filled, d) => filled !== totals[d] <= totals[1 - d]) || !frequencies.every(isFrequency))
    return null;
  const [rows, columns] = shape.sizes;
  return { sense, rows, columns, memberNames, frequencies: own, start: model.start ?? null, warnings, options };
}

/** The same with its scores, if they are a table or a list. */
export function pairOf(parsed: Parsed): PlainPair | null {
  const { model, scores } = parsed;
  const lists = model.shape.ranked ? null : plainListsOf(parsed);
  if (!lists) return null;
  if (scores.kind === "dense") return { ...lists, table: scores.values, isNested: false };
  if (scores.kind !== "cells" || scores.otherwise || model.frequencies.some((units) => units > 1)) return null;
  const { columns } = lists;
  const at = [new Int32Array(scores.cells.length), new Int32Array(scores.cells.length)];
  for (let j = 0; j < scores.cells.length; j++) {
    at[0][j] = scores.cells[j] / columns;
    at[1][j] = scores.cells[j] - at[0][j] * columns;
  }
  return { ...lists, frequencies: null, cells: { at, scores: scores.values } };
}
