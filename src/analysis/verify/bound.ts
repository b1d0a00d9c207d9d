/**
 * The bound that a set of constants proves, by Lagrangian duality and with no trust in whoever supplied them.
 *
 * In costs (scores, negated for `max`), any assembly totals the sum of constant * use over the rows, plus the sum of
 * reduced cost * count over the cells. Each row is taken at whichever of its limits is worse. A negative reduced cost,
 * whether from `maxPerCell` or from rounding in the constants, is charged for all the units that its cell has room
 * for, but no member is charged for more units than it has. So all constants prove something, and good ones prove much.
 *
 * Numbers stand for their decimal spellings. Doubles only pass over the cells that are positive beyond any rounding;
 * the rest are worked in scaled integers.
 */
import Fraction from "fraction.js";
import { InputError, quote } from "../../problem/errors.ts";
import { type Model, rowCount, rowLimits } from "../../problem/model.ts";
import { decimalOf, decimalPlaces } from "../../problem/numbers.ts";
import type { Parsed } from "../../problem/parse.ts";
import { SideIndex } from "../../problem/sides.ts";
import type { Budget } from "../../solver/budget.ts";
import { eachCell, hasWholeUnits, roomIn, sumOver } from "../cells.ts";
import type { Claim } from "./schema.ts";

export interface Proved {
  /** No assembly costs less. */
  readonly floor: Fraction;
  /** When the best total must be a multiple of something: that. `floor` has been rounded up to it. */
  readonly step: number | null;
  /** The sum of |constant| * frequency, and the least magnitude of a non-zero score: what sets the rounding noise. */
  readonly magnitude: number;
  readonly smallest: number;
}

const CELL_WORK = 25;
const SIDE_WORK = 150;
const EXACT_WORK = 500;
const NO_SIDES: number[] = [];

/** One constant per row, in the problem's own sense. A side without a multiplier has zero. */
export function readConstants(model: Model, { constants, multipliers }: Claim): Float64Array | null {
  if (!constants) return null;
  const { sizes, starts, memberCount } = model.shape;
  if (constants.length !== sizes.length || constants.some((own, d) => own.length !== sizes[d])) {
    const cause = `expected a list for each dimension, of ${sizes.join(", ")} numbers`;
    throw new InputError("shape_mismatch", "answer.constants", cause);
  }
  const rows = new Float64Array(rowCount(model));
  constants.forEach((own, d) => {
    for (let i = 0; i < own.length; i++) {
      if (!Number.isFinite(own[i])) {
        throw new InputError(
          "invalid_field",
          `answer.constants[${d}][${i}]`,
          `expected a number, found ${quote(own[i])}`,
        );
      }
      rows[starts[d] + i] = own[i] as number;
    }
  });
  const sides = new Map(model.sides.map(({ origin }, s) => [origin, memberCount + s]));
  multipliers?.sides?.forEach(({ origin, value }, m) => {
    const row = sides.get(origin);
    if (row === undefined) {
      const cause = `the problem has no condition ${quote(origin)} that takes a multiplier`;
      throw new InputError("invalid_field", `answer.multipliers.sides[${m}].origin`, cause);
    }
    rows[row] = value;
  });
  return rows;
}

/** null when the budget ran out before every cell was seen. */
export function provedFloor(parsed: Parsed, own: Float64Array, budget: Budget): Proved | null {
  const { model } = parsed;
  const { shape, sides, frequencies } = model;
  const sign = model.sense === "min" ? 1 : -1;
  const constants = own.map((constant) => sign * constant);
  const sizes = constants.map(Math.abs);
  const { unit, scaled } = scalerFor(constants);
  const exact = Array.from(constants, scaled);
  const { lower, upper } = rowLimits(model);
  const sideIndex = new SideIndex(model);
  const doubt = (shape.sizes.length + sides.length + 4) * Number.EPSILON;
  /** By member: the charge for its negative cells at their full room, and the most negative of them. */
  const charges: bigint[] = new Array(shape.memberCount).fill(0n);
  const lowest = charges.slice();
  const one = new Float64Array(1);
  let [places, smallest] = [0, Infinity];

  const visit = (cell: number, score: number, members: Int32Array): void => {
    one[0] = score;
    places = decimalPlaces(one, places);
    if (score !== 0) smallest = Math.min(smallest, Math.abs(score));
    const matching = sides.length > 0 ? sideIndex.matching(cell) : NO_SIDES;
    let estimate = sign * score - sumOver(members, constants);
    let size = Math.abs(score) + sumOver(members, sizes);
    for (const s of matching) {
      estimate -= constants[shape.memberCount + s];
      size += sizes[shape.memberCount + s];
    }
    if (estimate > doubt * size + 1e-300) return;

    budget.spend(EXACT_WORK);
    let reduced = scaled(sign * score);
    let room = roomIn(model, members);
    for (const member of members) reduced -= exact[member];
    for (const s of matching) {
      reduced -= exact[shape.memberCount + s];
      room = Math.min(room, sides[s].upper);
    }
    if (reduced >= 0n || room === 0) return;
    for (const member of members) {
      charges[member] += reduced * BigInt(room);
      if (reduced < lowest[member]) lowest[member] = reduced;
    }
  };
  const cellWork = CELL_WORK + (sides.length > 0 ? SIDE_WORK * (1 + sideIndex.families.length) : 0);
  const proceed = (cells: number): boolean => {
    const over = budget.over();
    budget.spend(cells * cellWork);
    return !over;
  };
  if (!eachCell(parsed, visit, proceed)) return null;

  const greater = (a: bigint, b: bigint): bigint => (a > b ? a : b);
  const byDimension = shape.sizes.map((_, d) => {
    let charge = 0n;
    for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
      charge += greater(charges[member], lowest[member] * BigInt(frequencies[member]));
    }
    return charge;
  });
  const limitOf = (row: number): number => (constants[row] > 0 ? lower : upper)[row];
  const sum = exact.reduce(
    (total, constant, row) => total + constant * BigInt(limitOf(row)),
    byDimension.reduce(greater),
  );
  const perCount = BigInt(model.unitsPerCount);
  const floor = new Fraction(sum, unit * perCount);
  const magnitude = sizes.reduce((total, size, row) => total + size * limitOf(row), 0) / model.unitsPerCount;
  if (places === Infinity || !hasWholeUnits(parsed)) return { floor, step: null, magnitude, smallest };
  const steps = 10n ** BigInt(places) * perCount;
  return { floor: floor.mul(steps).ceil().div(steps), step: 1 / Number(steps), magnitude, smallest };
}

/** Scales every constant to a whole number. A score with yet more decimals is rounded down, which is safe. */
function scalerFor(constants: Float64Array): { unit: bigint; scaled: (value: number) => bigint } {
  const least = constants.reduce((small, value) => (value === 0 ? small : Math.min(small, Math.abs(value))), 1);
  const unit = 10n ** BigInt(40 - Math.floor(Math.log10(least)));
  let [last, lastScaled] = [0, 0n];
  const scaled = (value: number): bigint => {
    if (Number.isSafeInteger(value)) return BigInt(value) * unit;
    if (value === last) return lastScaled;
    const { s, n, d } = decimalOf(value);
    [last, lastScaled] = [value, s < 0n ? -((n * unit + d - 1n) / d) : (n * unit) / d];
    return lastScaled;
  };
  return { unit, scaled };
}
