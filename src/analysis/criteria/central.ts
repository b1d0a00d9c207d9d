/**
 * The central finally reduced matrix. Many sets of constants prove the same bound, and a correlation of reduced
 * matrices means something only if the choice among them is not an accident of the solver's path. The central constants
 * are the optimal ones nearest to those of the deviates, so they depend on nothing but the scores: not on the order of
 * the members, the seed, or (with no cell forbidden) amounts added to all the scores of a member that must be used.
 *
 * Optimal constants are those in complementary slackness with any one optimum of the relaxation. Everything here is in
 * costs, and works with *shifts* from the solver's constants, which are optimal to begin with.
 */

import type { Answer } from "../../problem/answer.ts";
import { type Model, rowLimits, scaleOf } from "../../problem/model.ts";
import type { Paced } from "../../problem/paced.ts";
import type { Parsed } from "../../problem/parse.ts";
import { cellAt, subscriptsOf } from "../../problem/shape.ts";
import { sideIndexOf } from "../../problem/sides.ts";
import type { Budget } from "../../solver/budget.ts";
import { type CellVisitor, eachCell, eachCellPaced, isFlow, roomIn, sumOver } from "../cells.ts";
import { readMultipliers } from "../multipliers.ts";
import { nearestFlowShifts } from "./flow-shifts.ts";
import { type Halfspace, nearestPoint } from "./projection.ts";

/** The cells that have room for a unit, and what complementary slackness asks of them and of the rows. */
export interface Face {
  readonly model: Model;
  /** By cell; NaN where there is no room. */
  readonly reduced: Float64Array;
  /** By cell: may its reduced cost be positive (it is empty), or negative (it is at `maxPerCell`)? */
  readonly signs: Int8Array;
  /** By row: the constant, the units used, and the shift that would give the deviates. */
  readonly constants: Float64Array;
  readonly used: Float64Array;
  readonly targets: Float64Array;
}

/** Relative to the largest constant: reduced costs this small are rounding noise. */
const ZERO_TOLERANCE = 1e-10;
/** Absolute, in units: a fractional count this close to a limit is at it. */
export const COUNT_TOLERANCE = 1e-7;
const MAX_PROJECTED_ROWS = 600;

/** In scores, by cell. `central` is false when the solver's own constants had to do. */
export function* centralMatrix(
  parsed: Parsed,
  relaxed: Answer,
  masses: Float64Array,
  budget: Budget,
): Paced<{ reduced: Float64Array; central: boolean }> {
  const { model } = parsed;
  const face = yield* faceOf(parsed, relaxed, masses, budget);
  // Under weights, which constants are nearest would depend on the unit that the weights are given in.
  const hasCentre = relaxed.status === "optimal" && model.weights.length === 0;
  const shifts = !hasCentre
    ? null
    : isFlow(model)
      ? yield* nearestFlowShifts(face, budget)
      : yield* nearestShifts(face, budget);
  const reduced = shifts ? shifted(face, shifts) : face.reduced;
  const scale = face.constants.reduce(
    (most, u, row) => (model.frequencies[row] === 0 ? most : Math.max(most, Math.abs(u))),
    0,
  );
  const sign = model.sense === "min" ? 1 : -1;
  for (let cell = 0; cell < reduced.length; cell++) {
    reduced[cell] = Math.abs(reduced[cell]) > ZERO_TOLERANCE * scale ? sign * reduced[cell] : 0;
  }
  budget.spend(50 * reduced.length);
  return { reduced, central: shifts !== null };
}

function* faceOf(
  parsed: Parsed,
  { constants: own, multipliers, groups }: Answer,
  masses: Float64Array,
  budget: Budget,
): Paced<Face> {
  const { model } = parsed;
  const { shape, sides, exact, maxPerCell, unitsPerCount } = model;
  const sign = model.sense === "min" ? 1 : -1;
  const perUnit = readMultipliers(model, multipliers?.sides).map((value, s) => value / scaleOf(model, sides[s]));
  const listed = [...(own ?? []).flat(), ...perUnit];
  const constants = Float64Array.from(listed, (constant) => sign * constant);
  const counts = new Map(groups.map(({ at, count }) => [cellAt(shape, at), count * unitsPerCount]));
  const sideIndex = sideIndexOf(model);
  const [used, sums, weights] = [0, 0, 0].map(() => new Float64Array(constants.length));
  const reduced = new Float64Array(shape.cellCount).fill(NaN);
  const signs = new Int8Array(shape.cellCount).fill(1);
  const uncapped = { ...model, maxPerCell: null };
  let grand = 0;
  const note: CellVisitor = (cell, score, members) => {
    if (masses[cell] === 0) return;
    const matches = sides.length > 0 ? sideIndex.find(cell, subscriptsOf(shape, cell)) : 0;
    const { found, amounts } = sideIndex;
    reduced[cell] = sign * score - sumOver(members, constants);
    for (let i = 0; i < matches; i++) reduced[cell] -= constants[shape.memberCount + found[i]] * amounts[i];
    grand += masses[cell] * sign * score;
    for (const member of members) {
      sums[member] += masses[cell] * sign * score;
      weights[member] += masses[cell];
    }
    const count = counts.get(cell);
    if (count === undefined) return;
    for (const member of members) used[member] += count;
    for (let i = 0; i < matches; i++) used[shape.memberCount + found[i]] += count * amounts[i];
    const cap = maxPerCell ?? Infinity;
    signs[cell] = count > cap - COUNT_TOLERANCE && roomIn(uncapped, members) > cap ? -1 : 0;
  };
  yield* eachCellPaced(parsed, note, { budget, cellWork: 100 });

  const filled = exact.filter(Boolean).length;
  const targets = constants.map((constant) => -constant);
  exact.forEach((isExact, d) => {
    for (let member = shape.starts[d]; isExact && member < shape.starts[d + 1]; member++) {
      targets[member] +=
        (weights[member] > 0 ? sums[member] / weights[member] : grand) - (grand * (filled - 1)) / filled;
    }
  });
  return { model, reduced, signs, constants, used, targets };
}

function shifted({ model, reduced }: Face, shifts: Float64Array): Float64Array {
  const sideIndex = sideIndexOf(model);
  const result = reduced.slice();
  eachCell({ model, scores: { kind: "dense", values: reduced } }, (cell, _, members) => {
    result[cell] -= sumOver(members, shifts);
    for (const s of sideIndex.matching(cell)) result[cell] -= shifts[model.shape.memberCount + s];
  });
  return result;
}

/** Nearest in the sum of squares. Cells join the projection as they are found to have the wrong sign. */
function* nearestShifts(face: Face, budget: Budget): Paced<Float64Array | null> {
  const { model, reduced, signs, constants, used, targets } = face;
  if (constants.length > MAX_PROJECTED_ROWS) return null;
  const { lower, upper } = rowLimits(model);
  const sideIndex = sideIndexOf(model);
  const halfspaces: Halfspace[] = [];
  /** The sum of the shifts of `rows` may not pass `slack` in `direction`, or in either if that is 0. */
  const demand = (rows: number[], slack: number, direction: number): void => {
    for (const side of direction === 0 ? [1, -1] : [direction]) {
      halfspaces.push({ rows, side, limit: direction === 0 ? 0 : Math.max(0, side * slack) });
    }
  };
  for (let row = 0; row < constants.length; row++) {
    if (lower[row] === upper[row]) continue;
    const [atLower, atUpper] = [used[row] < lower[row] + COUNT_TOLERANCE, used[row] > upper[row] - COUNT_TOLERANCE];
    demand([row], -constants[row], atUpper ? 1 : atLower && lower[row] > 0 ? -1 : 0);
  }
  const known = new Set<number>();
  const tolerance =
    ZERO_TOLERANCE * targets.reduce((most, t, row) => (upper[row] > 0 ? Math.max(most, Math.abs(t)) : most), 0);
  for (
    let shifts: Float64Array | null = targets;
    shifts;
    shifts = yield* nearestPoint(targets, halfspaces, tolerance, budget)
  ) {
    const now = shifted(face, shifts);
    const worst = new Map<number, { cell: number; excess: number; rows: number[] }>();
    const note: CellVisitor = (cell, value, members) => {
      const excess = signs[cell] === 0 ? Infinity : -signs[cell] * value;
      if (excess <= tolerance || known.has(cell)) return;
      for (const key of signs[cell] === 0 ? [-1 - cell] : members) {
        if (excess > (worst.get(key)?.excess ?? 0)) worst.set(key, { cell, excess, rows: [...members] });
      }
    };
    yield* eachCellPaced({ model, scores: { kind: "dense", values: now } }, note, { budget, cellWork: 80 });
    if (worst.size === 0 && shifts !== targets) return shifts;
    for (const { cell, rows } of worst.values()) {
      if (known.has(cell)) continue;
      known.add(cell);
      demand(
        [...rows, ...sideIndex.matching(cell).map((s) => model.shape.memberCount + s)],
        reduced[cell],
        signs[cell],
      );
    }
  }
  return null;
}
