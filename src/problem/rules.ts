/** Constraints and bars: read as *rules*, in counts, and then written out as the sides of a model, in units. */
import { InputError, quote } from "./errors.ts";
import { locate } from "./members.ts";
import type { Side, Weights } from "./model.ts";
import { commonDenominator, fractionsAmong } from "./numbers.ts";
import type { Roster } from "./roster.ts";
import type { Constraint, Problem } from "./schema.ts";
import { readTable } from "./scores.ts";
import { cellAt, NOBODY, type Shape, shapeOf, subscriptsOf, UNLISTED } from "./shape.ts";

export interface Rule {
  readonly field: string;
  readonly op: Constraint["op"];
  /** The cells to count: by pattern, as in a side, and if there is a list only those on it. */
  readonly pattern: readonly number[];
  readonly cells: Float64Array | null;
  readonly each: readonly number[];
  /** One for each combination of the members of `each`; NaN sets no rule. */
  readonly values: Float64Array;
  readonly weights: { readonly over: readonly number[]; readonly values: Float64Array } | null;
}

/** The sides that a problem's constraints and bars come to. Nothing large is read to find that out. */
export function countSides({ constraints = [], unavailable = [] }: Problem, roster: Roster): number {
  const rulesOf = ({ each }: Constraint, c: number): number =>
    each ? roster.dimensions(each, `constraints[${c}].each`).reduce((n, d) => n * roster.shape.sizes[d], 1) : 1;
  return constraints.reduce((sum, given, c) => sum + rulesOf(given, c), unavailable.filter((bar) => bar.with).length);
}

export function readRules({ constraints = [] }: Problem, roster: Roster, divisible: boolean): Rule[] {
  return constraints.map((given, c): Rule => {
    const field = `constraints[${c}]`;
    const { where, cells } = given;
    if (where ? cells : !(cells || given.each || given.weights)) {
      throw new InputError("conflict", field, "give either where or cells");
    }
    const each = given.each ? roster.dimensions(given.each, `${field}.each`) : [];
    const listed = cells && Array.from(cells, (at, j) => roster.cell(at, () => `${field}.cells[${j}]`));
    return {
      field,
      op: given.op,
      pattern: readPattern(where, roster, `${field}.where`),
      cells: listed ? Float64Array.from(new Set(listed.filter((cell) => cell !== UNLISTED))).sort() : null,
      each,
      values: readValues(given, sizesOf(roster, each), divisible, `${field}.value`),
      weights: given.weights ? readWeights(given.weights, roster, `${field}.weights`) : null,
    };
  });
}

const sizesOf = ({ shape }: Pick<Roster, "shape">, over: readonly number[]): number[] =>
  over.map((d) => shape.sizes[d]);

function readPattern(where: Constraint["where"], roster: Roster, field: string): number[] {
  const { sizes } = roster.shape;
  if (where && where.length !== sizes.length) {
    throw new InputError("shape_mismatch", field, `expected ${sizes.length} entries, with null for any member`);
  }
  return sizes.map((_, d) =>
    (where?.[d] ?? null) === null ? -1 : roster.member(d, where?.[d], () => `${field}[${d}]`),
  );
}

function readValues({ value, weights }: Constraint, sizes: number[], divisible: boolean, field: string): Float64Array {
  if (typeof value !== "number" && sizes.length === 0) {
    throw new InputError("invalid_field", field, `expected a number, found ${quote(value)}; a table needs each`);
  }
  const values =
    typeof value === "number"
      ? new Float64Array(sizes.reduce((a, b) => a * b, 1)).fill(value)
      : Float64Array.from(readTable(value, sizes, field));
  const odd = weights ? -1 : values.findIndex((count) => count < 0 || (!divisible && count % 1 > 0));
  if (odd < 0) return values;
  const place = typeof value === "number" ? field : field + bracketed(subscriptsOf(shapeOf(sizes), odd));
  if (values[odd] < 0)
    throw new InputError("invalid_field", place, `expected a number from 0 up, found ${values[odd]}`);
  throw notWhole(place, values[odd]);
}

export function notWhole(field: string, value: number): InputError {
  return new InputError("conflict", field, `${value} is not whole, but the frequencies, and so the counts, are`);
}

const bracketed = (at: readonly number[]): string => at.map((i) => `[${i}]`).join("");

function readWeights(given: NonNullable<Constraint["weights"]>, roster: Roster, field: string): Rule["weights"] {
  const over = roster.dimensions(given.over, `${field}.over`);
  const sizes = sizesOf(roster, over);
  const values = Float64Array.from(readTable(given.values, sizes, `${field}.values`));
  const missing = values.findIndex(Number.isNaN);
  if (missing < 0) return { over, values };
  const place = `${field}.values${bracketed(subscriptsOf(shapeOf(sizes), missing))}`;
  throw new InputError("invalid_field", place, "expected a number; 0 leaves a cell uncounted");
}

/** A rule's weights as whole numbers of at most `heaviest`. `rounded` says that no common denominator allowed that. */
export function scaleWeights(
  { weights, values: limits }: Rule,
  shape: Shape,
  { heaviest, divisible }: { heaviest: number; divisible: boolean },
): { weights: Weights; rounded: boolean } | null {
  if (!weights) return null;
  const { over, values } = weights;
  const most = heaviest / (values.reduce((large, weight) => Math.max(large, Math.abs(weight)), 0) || 1);
  const common = most >= 1 ? commonDenominator(fractionsAmong(values, divisible ? [] : limits), most) : null;
  const scale = common ?? Number(`1e${Math.min(300, Math.floor(Math.log10(most)))}`);
  const { strides } = shapeOf(sizesOf({ shape }, over));
  const whole = values.map((weight) => Math.round(weight * scale));
  return {
    weights: { over, strides, values: whole, scale, signed: whole.some((weight) => weight < 0) },
    rounded: common === null,
  };
}

export interface Measure {
  readonly unitsPerCount: number;
  /** No assembly has more units. */
  readonly mostUnits: number;
  /** The rule's scaled weights, and their position in the model. */
  readonly weights?: { readonly table: Weights; readonly position: number };
}

/** Every row is bounded on both sides: a limit that no assembly reaches stands in for infinity. */
export function sidesOf(rule: Rule, shape: Shape, { unitsPerCount, mostUnits, weights }: Measure): Side[] {
  const { field, op, each, values } = rule;
  const amounts = weights?.table.values ?? Float64Array.of(1);
  const reach = mostUnits * amounts.reduce((large, amount) => Math.max(large, amount), 0) + 1;
  const depth = weights?.table.signed ? mostUnits * amounts.reduce((low, amount) => Math.min(low, amount), 0) - 1 : 0;
  const combinations = each.length > 0 ? shapeOf(sizesOf({ shape }, each)) : null;
  const listed = rule.cells && combinations && splitCells(rule.cells, shape, each, combinations);
  const sides: Side[] = [];
  for (let v = 0; v < values.length; v++) {
    const at = combinations ? subscriptsOf(combinations, v) : [];
    if (Number.isNaN(values[v]) || each.some((d, i) => rule.pattern[d] >= 0 && rule.pattern[d] !== at[i])) continue;
    const units = Math.round(values[v] * (weights?.table.scale ?? 1) * unitsPerCount);
    const limit = Math.max(depth - 1, Math.min(reach, units)) + 0;
    const lower = op === "<=" ? Math.min(depth, limit) : op === ">=" ? Math.max(depth, limit) : limit;
    const upper = op === ">=" ? Math.max(reach, limit + 1) : limit;
    const unlimited = op === ">=" ? "upper" : op === "<=" ? "lower" : undefined;
    const common = { origin: field + bracketed(at), lower, upper, unlimited, weights: weights?.position } as const;
    if (rule.cells) {
      sides.push({ ...common, cells: listed ? Float64Array.from(listed.get(v) ?? []) : rule.cells });
      continue;
    }
    const pattern = [...rule.pattern];
    for (let i = 0; i < each.length; i++) pattern[each[i]] = at[i];
    sides.push({ origin: common.origin, lower, upper, unlimited, weights: common.weights, pattern });
  }
  return sides;
}

/** By combination of the members of `each`. A cell with nobody in one of those dimensions belongs to none. */
function splitCells(
  cells: Float64Array,
  shape: Shape,
  each: readonly number[],
  combinations: Shape,
): Map<number, number[]> {
  const lists = new Map<number, number[]>();
  for (const cell of cells) {
    const at = subscriptsOf(shape, cell);
    const own = each.map((d) => at[d]);
    if (own.includes(NOBODY)) continue;
    const combination = cellAt(combinations, own);
    if (!lists.get(combination)?.push(cell)) lists.set(combination, [cell]);
  }
  return lists;
}

export function readBars({ unavailable = [] }: Problem, roster: Roster): Side[] {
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
