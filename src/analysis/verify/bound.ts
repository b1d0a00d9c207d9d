/**
 * The bound that a set of constants proves, by Lagrangian duality and with no trust in whoever supplied them.
 *
 * In costs (scores, negated for `max`), any assembly totals the sum of constant * use over the rows, plus the sum of
 * reduced cost * count over the cells. Each row is taken at whichever of its limits is worse. A negative reduced cost,
 * whether from `maxPerCell` or from rounding in the constants, is charged for all the units that its cell has room
 * for, but no member is charged for more units than it has. So all constants prove something, and good ones prove much.
 * What a member leaves unused at a score counts for that score, in place of its constant.
 * A constant that would price a limit which the problem does not have is taken as zero.
 *
 * Numbers stand for their decimal spellings. Doubles only pass over the cells that are positive beyond any rounding;
 * the rest are worked in scaled integers.
 */

import Fraction from "fraction.js";
import { InputError, quote } from "../../problem/errors.ts";
import { isSigned, type Model, mostUnits, rowCount, rowLimits, scaleOf, signOf } from "../../problem/model.ts";
import { decimalOf, decimalPlaces } from "../../problem/numbers.ts";
import type { Paced } from "../../problem/paced.ts";
import type { Parsed } from "../../problem/parse.ts";
import { includes, NOBODY } from "../../problem/shape.ts";
import { sideIndexOf } from "../../problem/sides.ts";
import type { Budget } from "../../solver/budget.ts";
import { NEAR_ZERO, ROUNDING } from "../../solver/proof/tolerances.ts";
import { largestMagnitude } from "../../solver/sources/cell-sets.ts";
import { type CellSet, MAX_CELLS_PER_QUERY } from "../../solver/sources/queries.ts";
import { siftTerms } from "../../solver/terms/sift.ts";
import { summandsOf } from "../../solver/terms/summands.ts";
import { eachCellPaced, hasWholeUnits, roomIn, sumOver } from "../cells.ts";
import { readMultipliers } from "../multipliers.ts";
import type { Claim } from "./schema.ts";

const MOST_VISITED = 2e7;

export interface Proved {
  /** No assembly costs less. */
  readonly floor: Fraction;
  /** When the best total must be a multiple of something: that. `floor` has been rounded up to it. */
  readonly step: number | null;
  /** The least magnitude of a non-zero score; 0 when there is none. */
  readonly smallest: number;
}

const CELL_WORK = 25;
const SIDE_WORK = 30;
const EXACT_WORK = 500;
/** Absolute: what doubles near zero can lose, even times the heaviest weight. */
const UNDERFLOW = 1e-300;
/** Weights are divided out exactly while their common denominator is under this, and to 40 digits beyond. */
const MAX_WEIGHT_DENOMINATOR = 10n ** 60n;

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
  rows.set(readMultipliers(model, multipliers?.sides), memberCount);
  return rows;
}

/** null when the budget ran out before every cell was seen. `given` has the frequencies that may be left unassigned. */
export function* provedFloor(
  parsed: Parsed,
  own: Float64Array,
  budget: Budget,
  given: Model = parsed.model,
): Paced<Proved | null> {
  const { model } = parsed;
  const { shape, sides } = model;
  const k = shape.sizes.length;
  const sign = model.sense === "min" ? 1 : -1;
  const { constants, exact, unit, scaled } = pricesOf(model, usableCosts(model, own));
  const sizes = constants.map(Math.abs);
  const index = sideIndexOf(model);
  const negatives = new NegativeCells(model);
  const [one, at] = [new Float64Array(1), new Int32Array(k)];
  const worstCost = model.worstAllowed === null ? Infinity : sign * model.worstAllowed;
  let [places, smallest] = [decimalPlaces(model.unassignedScores ?? []), Infinity];

  const visit = (cell: number, score: number, members: Int32Array): void => {
    if (sign * score > worstCost) return;
    one[0] = score;
    places = decimalPlaces(one, places);
    if (score !== 0) smallest = Math.min(smallest, Math.abs(score));
    for (let d = 0; sides.length > 0 && d < k; d++)
      at[d] = members[d] === NOBODY ? NOBODY : members[d] - shape.starts[d];
    const matches = sides.length > 0 ? index.find(cell, at) : 0;
    let estimate = sign * score - sumOver(members, constants);
    let size = Math.abs(score) + sumOver(members, sizes);
    for (let i = 0; i < matches; i++) {
      const charge = constants[shape.memberCount + index.found[i]] * index.amounts[i];
      estimate -= charge;
      size += Math.abs(charge);
    }
    if (estimate > (k + matches + 6) * ROUNDING * size + UNDERFLOW) return;

    budget.spend(EXACT_WORK);
    let reduced = scaled(sign * score);
    let room = roomIn(model, members);
    for (const member of members) if (member !== NOBODY) reduced -= exact[member];
    for (let i = 0; i < matches; i++) {
      const side = sides[index.found[i]];
      reduced -= exact[shape.memberCount + index.found[i]] * BigInt(index.amounts[i]);
      if (!isSigned(model, side)) room = Math.min(room, Math.ceil(side.upper / index.amounts[i]));
    }
    if (reduced < 0n && room > 0) negatives.add(members, reduced, room);
  };
  const cellWork = CELL_WORK + (sides.length > 0 ? SIDE_WORK * (1 + index.families.length) : 0);
  let { scores } = parsed;
  let unlistedCharge = 0n;
  if (scores.kind === "cells" && scores.otherwise) {
    const cost = sign * scores.otherwise.score;
    if (cost <= worstCost) places = decimalPlaces([cost], places);
    const least = cost > worstCost ? 0n : leastUnlisted(parsed, exact, scaled(cost));
    // A grid that is too large to visit is charged that much for every group.
    if (least === 0n || (least !== null && shape.cellCount > MOST_VISITED)) {
      scores = { ...scores, otherwise: undefined };
      unlistedCharge = least * BigInt(Math.ceil(mostUnits(model)));
    }
  }
  if (model.terms) {
    const near = cellsNearZero(model, constants, budget);
    if (!near) return null;
    scores = { kind: "cells", cells: near.cells, values: near.scores };
    places = Math.max(places, summandsOf(model).places);
  }
  if (!(yield* eachCellPaced({ model, scores }, visit, { budget, cellWork, isOver: () => budget.over() }))) return null;

  const { lower, upper } = rowLimits(model);
  const sum = exact.reduce((total, constant, row) => {
    const credit = scaled(sign * (model.unassignedScores?.[row] || 0));
    const use = BigInt((constant > credit ? lower : upper)[row]);
    return total + constant * use + (credit === 0n ? 0n : credit * (BigInt(given.frequencies[row]) - use));
  }, negatives.charge() + unlistedCharge);
  const perCount = BigInt(model.unitsPerCount);
  const floor = new Fraction(sum, unit * perCount);
  if (smallest === Infinity) smallest = 0;
  if (places === Infinity || model.rounded || !hasWholeUnits(parsed)) return { floor, step: null, smallest };
  const steps = 10n ** BigInt(places) * perCount;
  return { floor: floor.mul(steps).ceil().div(steps), step: 1 / Number(steps), smallest };
}

/** Of the unlisted cells, without visiting them: a reduced cost that none is under, and at most zero. Null with weights. */
function leastUnlisted({ model, scores }: Parsed, exact: readonly bigint[], cost: bigint): bigint | null {
  if (scores.kind !== "cells" || model.weights.length > 0) return null;
  const { sizes, starts, strides, memberCount } = model.shape;
  // Any side that raises the charge on a cell is taken to count them all.
  const sided = exact.slice(memberCount).reduce((sum, multiplier) => (multiplier > 0n ? sum + multiplier : sum), 0n);
  const orders = sizes.map((size, d) =>
    Array.from({ length: size }, (_, i) => i).sort((a, b) => Number(exact[starts[d] + b] - exact[starts[d] + a])),
  );
  const highest = orders.map(([first], d) => exact[starts[d] + first]);
  let least = 0n;
  // `reduced` takes the highest constants from dimension d on, so only listed cells keep the search going.
  const search = (d: number, cell: number, reduced: bigint): void => {
    if (d === sizes.length && !includes(scores.cells, cell)) least = reduced;
    for (const i of orders[d] ?? []) {
      const own = reduced + highest[d] - exact[starts[d] + i];
      if (own >= least) return;
      search(d + 1, cell + i * strides[d], own);
    }
  };
  search(
    0,
    0,
    highest.reduce((rest, constant) => rest - constant, cost - sided),
  );
  return least;
}

/** Under terms: every cell that is not positive beyond doubt, by the pruned walk. Null if they are too many to find. */
function cellsNearZero(model: Model, constants: Float64Array, budget: Budget): CellSet | null {
  const scale = { factor: signOf(model), offset: 0, whole: false };
  const heaviest = Math.max(1, ...model.weights.map(({ values }) => largestMagnitude(values)));
  const noise = NEAR_ZERO * heaviest * largestMagnitude(constants) + UNDERFLOW;
  const { places } = summandsOf(model);
  // Where all is whole a negative cell is -1 or less, so the zeros, of which there may be no end, need not be seen.
  const below = places === 0 && noise < 0.25 && constants.every(Number.isInteger) ? -0.5 : noise;
  const found = siftTerms(
    model,
    { kind: "sift", scale, constants, below, keep: { overall: MAX_CELLS_PER_QUERY } },
    budget,
    Infinity,
  );
  return (found.floor ?? below) >= below ? found : null;
}

/** The constants as costs, with zero for each that would price a missing limit. */
function usableCosts({ sense, shape, sides, unlimited, frequencies }: Model, own: Float64Array): Float64Array {
  const costs = own.map((constant) => (sense === "min" ? constant : -constant));
  unlimited.forEach((isUnlimited, d) => {
    for (let member = shape.starts[d]; isUnlimited && member < shape.starts[d + 1]; member++) {
      if (frequencies[member] > 0) costs[member] = Math.max(0, costs[member]);
    }
  });
  sides.forEach((side, s) => {
    const row = shape.memberCount + s;
    if (side.unlimited === (costs[row] > 0 ? "lower" : "upper")) costs[row] = 0;
  });
  return costs;
}

/** What the cells of negative reduced cost can take off a total. */
class NegativeCells {
  private readonly model: Model;
  /** By member: the charge for its cells at their full room, and the most negative of them. */
  private readonly full: bigint[];
  private readonly lowest: bigint[];
  /** By dimension: the charge for the cells that have nobody from it. */
  private readonly vacant: bigint[];

  constructor(model: Model) {
    this.model = model;
    this.full = new Array(model.shape.memberCount).fill(0n);
    this.lowest = this.full.slice();
    this.vacant = model.shape.sizes.map(() => 0n);
  }

  add(members: Int32Array, reduced: bigint, room: number): void {
    const charge = reduced * BigInt(room);
    members.forEach((member, d) => {
      if (member === NOBODY) {
        this.vacant[d] += charge;
        return;
      }
      this.full[member] += charge;
      if (reduced < this.lowest[member]) this.lowest[member] = reduced;
    });
  }

  /** Each dimension accounts for every cell once, so the mildest of them holds. */
  charge(): bigint {
    const { shape, frequencies } = this.model;
    const greater = (a: bigint, b: bigint): bigint => (a > b ? a : b);
    const byDimension = this.vacant.map((vacant, d) => {
      let charge = vacant;
      for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
        charge += greater(this.full[member], this.lowest[member] * BigInt(frequencies[member]));
      }
      return charge;
    });
    return byDimension.reduce(greater);
  }
}

/** The constants by row, per unit of the model's whole weights. */
interface Prices {
  readonly constants: Float64Array;
  /** The same, times `unit`. */
  readonly exact: bigint[];
  readonly unit: bigint;
  /** A score times `unit`. One with yet more decimals is rounded down, which is safe. */
  scaled(value: number): bigint;
}

function pricesOf(model: Model, costs: Float64Array): Prices {
  const { shape, sides, weights } = model;
  const scaleAt = (row: number): number =>
    row < shape.memberCount ? 1 : scaleOf(model, sides[row - shape.memberCount]);
  const constants = costs.map((cost, row) => cost / scaleAt(row));
  const leastOf = (values: Float64Array): number =>
    values.reduce((small, value) => (value === 0 ? small : Math.min(small, Math.abs(value))), 1);
  const common = weights.reduce(
    (multiple, { scale }) => (multiple.n < MAX_WEIGHT_DENOMINATOR ? multiple.lcm(decimalOf(scale).n) : multiple),
    new Fraction(1),
  );
  const unit = common.n * 10n ** BigInt(40 - Math.floor(Math.log10(Math.min(leastOf(costs), leastOf(constants)))));
  let [last, lastScaled] = [0, 0n];
  const scaled = (value: number): bigint => {
    if (Number.isSafeInteger(value)) return BigInt(value) * unit;
    if (value === last) return lastScaled;
    const { s, n, d } = decimalOf(value);
    [last, lastScaled] = [value, s < 0n ? -((n * unit + d - 1n) / d) : (n * unit) / d];
    return lastScaled;
  };
  const exact = Array.from(costs, (cost, row) => {
    if (cost === 0 || scaleAt(row) === 1) return scaled(cost);
    const { n, d } = decimalOf(scaleAt(row));
    return (scaled(cost) * d) / n;
  });
  return { constants, exact, unit, scaled };
}
