/** Validates a wire problem and normalises it into a model, scores and options. Sizes are checked first. */
import { InputError, quote } from "./errors.ts";
import { dimensionTotals, type Model, type Side } from "./model.ts";
import { Roster, settleSizes } from "./roster.ts";
import { check, type Options, type Problem, problemSchema } from "./schema.ts";
import { readCells, readTable, readTerms, type Scores } from "./scores.ts";
import { type Shape, shapeOf } from "./shape.ts";
import { toUnits } from "./units.ts";

export interface SizeLimits {
  /** Members of all dimensions together. */
  readonly maxMembers: number;
  /** Cells that one pass must visit: the listed ones for `cells`, otherwise all. */
  readonly maxCells: number;
  /** Entries of `constraints` and partial bars together. */
  readonly maxSides: number;
  /** What to tell someone who has too many cells. */
  readonly remedy: string;
}

export const DEFAULT_SIZE_LIMITS: SizeLimits = {
  maxMembers: 200_000,
  maxCells: 2 ** 32,
  maxSides: 1000,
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
export function parseOutline(input: unknown, limits: Partial<SizeLimits> = {}): Parsed<Scores | null> {
  const problem = check(problemSchema, input);
  const forms = (["scores", "cells", "terms"] as const).filter((form) => problem[form] !== undefined);
  if (forms.length > 1) throw new InputError("conflict", forms[1], `cannot go with ${forms[0]}; give only one`);

  const sizes = settleSizes(problem.dimensions, problem.scores);
  checkSize(problem, shapeOf(sizes), { ...DEFAULT_SIZE_LIMITS, ...limits });
  const roster = new Roster(problem.dimensions ?? [], sizes);
  const model = buildModel(problem, roster);
  const options = problem.options ?? {};
  if ((options.solutions ?? 1) > 1 && (model.divisible || options.relax)) {
    const cause = "fractional counts have no next best assembly; use whole frequencies, without relax";
    throw new InputError("conflict", "options.solutions", cause);
  }
  return { model, scores: readScores(problem, roster), options };
}

function readScores({ scores, cells, terms }: Problem, roster: Roster): Scores | null {
  if (scores) return { kind: "dense", values: readTable(scores, roster.shape.sizes, "scores") };
  if (cells) return readCells(cells, roster);
  return terms ? readTerms(terms, roster) : null;
}

function checkSize(problem: Problem, shape: Shape, limits: SizeLimits): void {
  const refuse = (field: string, count: number, things: string, limit: number, remedy: string): void => {
    if (count <= limit) return;
    throw new InputError("too_large", field, `${count} ${things} are over the limit of ${limit}; ${remedy}`);
  };
  const cells = `cells (${shape.sizes.join(" x ")})`;
  if (problem.cells) refuse("cells", problem.cells.length, "cells", limits.maxCells, limits.remedy);
  else refuse("dimensions", shape.cellCount, cells, limits.maxCells, limits.remedy);
  refuse("dimensions", shape.cellCount, cells, 2 ** 52, "drop the members that no cell uses");
  refuse("dimensions", shape.memberCount, "members", limits.maxMembers, "merge like members, with frequencies");
  const sides = (problem.constraints?.length ?? 0) + (problem.unavailable?.filter((bar) => bar.with).length ?? 0);
  refuse("constraints", sides, "constraints and bars", limits.maxSides, "forbid cells with null scores instead");
}

function buildModel(problem: Problem, roster: Roster): Model {
  const { shape, dimensionNames, memberNames } = roster;
  const counts = readFrequencies(problem, shape);
  const divisible = !counts.every(Number.isInteger);
  const unavailable = wholeAbsences(problem, roster);
  for (const member of unavailable) counts[member] = 0;

  const quantities = otherQuantities(problem, divisible);
  const { unitsPerCount, frequencies, warnings } = toUnits(shape, counts, quantities, divisible);
  const inUnits = (count: number): number => Math.round(count * unitsPerCount);
  const totals = dimensionTotals({ shape, frequencies });
  const least = Math.min(...totals);
  const groups = problem.groups === undefined ? null : inUnits(problem.groups);

  const stated = shape.sizes.map((_, d) => problem.dimensions?.[d].fill);
  const exact = stated.map((fill, d) => (fill ? fill === "exact" : totals[d] === (groups ?? least)));
  const assumed = dimensionNames.filter((_, d) => !stated[d] && !exact[d]);
  if (groups === null && assumed.length > 0) {
    const listed = totals.map((total, d) => `${dimensionNames[d]}: ${total / unitsPerCount}`).join(", ");
    warnings.push(`The frequency totals differ (${listed}), so fill is "atMost" for ${assumed.join(", ")}.`);
  }

  const filled = exact.includes(true) ? totals[exact.indexOf(true)] : null;
  const sides = [...readConstraints(problem, roster, inUnits, least), ...partialBars(problem, roster)];
  if (groups !== null && groups !== filled) {
    sides.push({ origin: "groups", pattern: shape.sizes.map(() => -1), lower: groups, upper: groups });
  }
  const maxPerCell = problem.maxPerCell === undefined ? null : inUnits(problem.maxPerCell);
  return {
    sense: problem.sense,
    shape,
    dimensionNames,
    memberNames,
    frequencies,
    exact,
    divisible,
    unitsPerCount,
    maxPerCell,
    units: groups ?? filled,
    sides,
    unavailable,
    warnings,
  };
}

function readFrequencies({ dimensions = [] }: Problem, shape: Shape): Float64Array {
  const counts = new Float64Array(shape.memberCount).fill(1);
  dimensions.forEach(({ frequencies = [] }, d) => {
    for (let i = 0; i < frequencies.length; i++) {
      if (!Number.isFinite(frequencies[i]) || frequencies[i] < 0) {
        const cause = `expected a number from 0 up, found ${quote(frequencies[i])}`;
        throw new InputError("invalid_field", `dimensions[${d}].frequencies[${i}]`, cause);
      }
      counts[shape.starts[d] + i] = frequencies[i];
    }
  });
  return counts;
}

/** The quantities besides frequencies. They may be fractional only where counts are. */
function otherQuantities({ maxPerCell, groups, constraints = [] }: Problem, divisible: boolean): number[] {
  const fields: [string, number | undefined][] = [
    ["maxPerCell", maxPerCell],
    ["groups", groups],
    ...constraints.map(({ value }, c): [string, number] => [`constraints[${c}].value`, value]),
  ];
  return fields.flatMap(([field, value]) => {
    if (value === undefined) return [];
    if (divisible || Number.isInteger(value)) return [value];
    throw new InputError("conflict", field, `${value} is not whole, but the frequencies, and so the counts, are`);
  });
}

type MemberEntry = { dimension: number | string; member: number | string };

function locate(entry: MemberEntry, roster: Roster, field: string): [dimension: number, index: number] {
  const d = roster.dimension(entry.dimension, `${field}.dimension`);
  return [d, roster.member(d, entry.member, () => `${field}.member`)];
}

function wholeAbsences({ unavailable = [] }: Problem, roster: Roster): number[] {
  const members = unavailable.flatMap((entry, u) => {
    const [d, index] = locate(entry, roster, `unavailable[${u}]`);
    return entry.with ? [] : [roster.shape.starts[d] + index];
  });
  return [...new Set(members)];
}

function partialBars({ unavailable = [] }: Problem, roster: Roster): Side[] {
  return unavailable.flatMap((entry, u) => {
    if (!entry.with) return [];
    const origin = `unavailable[${u}]`;
    const pattern = roster.shape.sizes.map(() => -1);
    [entry, ...entry.with].forEach((party, p) => {
      const field = p === 0 ? origin : `${origin}.with[${p - 1}]`;
      const [d, index] = locate(party, roster, field);
      if (pattern[d] >= 0) {
        throw new InputError("conflict", field, "a group has one member per dimension; write one entry for each bar");
      }
      pattern[d] = index;
    });
    return [{ origin, pattern, lower: 0, upper: 0 }];
  });
}

function readConstraints(problem: Problem, roster: Roster, inUnits: (count: number) => number, most: number): Side[] {
  const k = roster.shape.sizes.length;
  return (problem.constraints ?? []).map(({ where, cells, op, value }, c) => {
    const origin = `constraints[${c}]`;
    const lower = op === "<=" ? 0 : inUnits(value);
    // Every row is bounded on both sides; a limit that no assembly reaches stands in for infinity.
    const upper = op === ">=" ? Math.max(lower, most) + 1 : Math.max(lower, Math.min(most + 1, inUnits(value)));
    if (cells && !where) {
      const listed = Array.from(cells, (at, j) => roster.cell(at, () => `${origin}.cells[${j}]`));
      return { origin, lower, upper, cells: Float64Array.from(new Set(listed)).sort() };
    }
    if (cells || !where) throw new InputError("conflict", origin, "give either where or cells");
    if (where.length !== k) {
      throw new InputError("shape_mismatch", `${origin}.where`, `expected ${k} entries, with null for any member`);
    }
    const pattern = where.map((ref, d) => (ref === null ? -1 : roster.member(d, ref, () => `${origin}.where[${d}]`)));
    return { origin, lower, upper, pattern };
  });
}
