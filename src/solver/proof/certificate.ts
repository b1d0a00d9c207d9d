/**
 * Turns any constants into a certificate: constants under which no cell is negative, and the bound that they prove.
 *
 * A negative cell is *lifted* by lowering the constant of one of its rows. Cells in hand are lifted one by one, and the
 * rest after a pass, by an extreme transformation on one dimension. Constants are first rounded to a *grid* on which
 * their sums are exact, so that the pass can get no sign wrong; where sides spoil that, its error is bounded from the
 * largest numbers that it adds. Every later rounding is downward.
 */
import { isBar, isSigned, type Model, mostUnits } from "../../problem/model.ts";
import { byDimension, hasVacancies, membersOf, NOBODY } from "../../problem/shape.ts";
import { boundingSetSum, type Program, reducedCost } from "../linear/program.ts";
import type { Run, Step } from "../run.ts";
import { largestMagnitude } from "../sources/cell-sets.ts";
import { fullProgramOf, signedRows } from "../sources/columns.ts";
import { creditsOf } from "../sources/credits.ts";
import { type CellSet, MAX_CELLS_PER_QUERY, type Scale, type Sifted } from "../sources/queries.ts";
import type { Certificate } from "../state/state.ts";
import { raiseDualBound } from "./assemblies.ts";
import { below, sumDown } from "./sums.ts";
import { GRID_BITS, PRICING_TOLERANCE, ROUNDING } from "./tolerances.ts";

export interface PricingRequest {
  readonly constants: Float64Array;
  /** Cells to collect for each member of the largest dimension; members of smaller ones get more. */
  readonly cellsEach: number;
  /** Zero, except in the warm start. */
  readonly below?: number;
  /** Cells of the working set that may have a negative reduced cost, since they are at the top of their range. */
  readonly full?: CellSet;
  readonly scale?: Scale;
  /** For a walk over terms: its work. */
  readonly allowance?: number;
}

export interface Priced {
  readonly found: Sifted;
  /** The least reduced cost of each member; `below` where nothing was found. */
  readonly minima: Float64Array;
  /** Absolute: a found cell that is not below minus this is rounding noise, and may be in the working set. */
  readonly tolerance: number;
  readonly certificate: Certificate;
}

const NONE_HELD: Certificate["held"] = { cells: new Float64Array(), reduced: new Float64Array() };

/** One pass under given constants. It finds the cells that the working set lacks, and ends with a valid bound. */
export function* price(run: Run, request: PricingRequest): Step<Priced> {
  const { model } = run;
  const { below: threshold = 0, scale = run.scale, full, allowance } = request;
  const constants = admissible(run, request.constants);
  let grid = snap(run, constants, scale, Math.round);
  const held = full?.cells.length
    ? liftCells(run, fullProgramOf(model, scale, full, run.limits), constants)
    : NONE_HELD;
  if (full?.cells.length) grid = snap(run, constants, scale, Math.floor);
  const isWhole = scale.whole && grid <= 1;
  const tolerance = isWhole && run.isNetwork ? 0 : PRICING_TOLERANCE * run.width * reachOf(model, constants, scale);

  const perMember = quotas(run, request.cellsEach);
  const found = yield* run.sift({
    scale,
    constants,
    below: threshold,
    keep: { perMember },
    skip: held.cells,
    allowance,
  });
  const minima = minimaOf(model, found, threshold);
  const plain =
    constants.subarray(model.shape.memberCount).every((multiplier) => multiplier === 0) &&
    (isWhole || !creditsOf(model, scale));
  const error = plain ? 0 : scanError(run, constants, 0);
  const exactUnder = isWhole && (plain || model.weights.length === 0) ? grid * 2 ** 51 : 0;
  const sure = minima.map((least) =>
    Math.abs(least) < exactUnder || (least === 0 && plain) ? least : below(least - error - ROUNDING * Math.abs(least)),
  );
  liftDimension(run, constants, sure, perMember);
  chargeBars(model, constants, scale === run.scale ? run.profile.least : 0);
  return { found, minima, tolerance, certificate: certify(run, constants, held, isWhole ? grid : null) };
}

/** The same without a pass, for a set that has every allowed cell. */
export function priceComplete(run: Run, all: CellSet, given: Float64Array, scale: Scale = run.scale): Certificate {
  const constants = admissible(run, given);
  const grid = snap(run, constants, scale, Math.round);
  const held = liftCells(run, run.fullProgramOf(all, scale), constants);
  return certify(run, constants, held, scale.whole && grid <= 1 ? grid : null);
}

/** Keeps the better of a new certificate and the one in hand; the newer of equals. */
export function adoptCertificate(run: Run, certificate: Certificate, force: boolean = false): void {
  if (force || certificate.bound >= (run.state.certificate?.bound ?? -Infinity)) run.state.certificate = certificate;
  raiseDualBound(run, certificate.bound);
}

/** What the survey alone proves. Where scores are mere noise, it beats constants that are still far off. */
export function leastCostCertificate(run: Run): Certificate {
  const { model, profile } = run;
  const { shape, exact } = model;
  const constants = new Float64Array(run.limits.upper.length);
  const full = [...exact.keys()].filter((d) => !hasVacancies(shape, d));
  const first = full.find((d) => exact[d]) ?? full.find((d) => !model.unlimited[d]) ?? full[0];
  for (const d of first === undefined ? exact.keys() : [first]) {
    const constant = d === first && exact[d] ? profile.least : Math.min(0, profile.least);
    constants.fill(constant, shape.starts[d], shape.starts[d + 1]);
  }
  return certify(run, constants, NONE_HELD, run.scale.whole ? 1 : null);
}

/** Absolute: how far rounding can have moved a pass's reduced costs, where they are near `value`. */
export function scanError(run: Run, constants: Float64Array, value: number): number {
  return (
    ROUNDING * (run.width + 2) * (Math.abs(value) + run.width * reachOf(run.model, constants, run.scale)) +
    Number.MIN_VALUE
  );
}

/** The most that one row takes off a cell, or adds to it; with its credit, if `scale` is given. */
function reachOf(model: Model, constants: Float64Array, scale?: Scale): number {
  const { shape, sides, weights } = model;
  const credits = scale && creditsOf(model, scale);
  if (credits) return reachOf(model, constants) + credits.most - credits.least;
  if (weights.length === 0) return largestMagnitude(constants);
  const heaviest = weights.map(({ values }) => largestMagnitude(values));
  return constants.reduce((most, constant, row) => {
    const weight = heaviest[sides[row - shape.memberCount]?.weights ?? -1] ?? 1;
    return Math.max(most, weight * Math.abs(constant));
  }, 0);
}

/** A copy in which no constant prices a limit that holds nothing back. */
function admissible({ model, limits }: Run, given: Float64Array): Float64Array {
  const { shape, sides, unlimited } = model;
  const constants = given.slice();
  for (let row = 0; row < constants.length; row++) {
    const side = row < shape.memberCount ? null : sides[row - shape.memberCount];
    const hasLeast = side && isSigned(model, side) ? side.unlimited !== "lower" : limits.lower[row] > 0;
    const priced = constants[row] > 0 ? hasLeast : side?.unlimited !== "upper";
    if (!priced || !Number.isFinite(constants[row])) constants[row] = 0;
  }
  for (let d = 0; d < unlimited.length; d++) {
    for (let row = shape.starts[d]; unlimited[d] && row < shape.starts[d + 1]; row++) {
      if (limits.upper[row] > 0) constants[row] = Math.max(0, constants[row]);
    }
  }
  return constants;
}

/** Rounds all but the multipliers of weighted sides to multiples of a power of two, which it returns. */
function snap({ model, width }: Run, constants: Float64Array, scale: Scale, round: (value: number) => number): number {
  const { shape, sides } = model;
  const largest = reachOf(model, constants, scale);
  const power = Math.ceil(Math.log2(Math.max(largest, scale.whole ? 1 : 1e-290)));
  const finest = 2 ** (power + Math.ceil(Math.log2(width + 1)) - 52);
  const grid = scale.whole ? Math.max(finest, Math.min(1, 2 ** (power - GRID_BITS))) : finest;
  for (let row = 0; row < constants.length; row++) {
    const weighted = row >= shape.memberCount && sides[row - shape.memberCount].weights !== undefined;
    if (!weighted) constants[row] = round(constants[row] / grid) * grid + 0;
  }
  return grid;
}

/**
 * A negative cell passes its reduced cost to the constant of its tightest row, which leaves the bound as it was if the cell
 * exhausts that row. One that `maxPerCell` holds back sooner keeps it, as the multiplier of that limit.
 */
function liftCells(run: Run, program: Program, constants: Float64Array): Certificate["held"] {
  const { starts, rows, amounts, upper, columnKeys } = program;
  const cap = run.model.maxPerCell ?? Infinity;
  const noise = PRICING_TOLERANCE * reachOf(run.model, constants);
  const signed = signedRows(run.model);
  const capped: number[] = [];
  for (let j = 0; j < columnKeys.length; j++) {
    const reduced = reducedCost(program, j, constants);
    if (reduced >= 0) continue;
    let [tightest, room] = [starts[j], Infinity];
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      const own = upper[rows[e]] / (amounts ? amounts[e] : 1);
      if (own < room && !signed?.[rows[e]]) [tightest, room] = [e, own];
    }
    const amount = amounts ? amounts[tightest] : 1;
    if (cap < room && (reduced < -noise || room > 1e3 * cap || isUnlimited(run.model, rows[tightest]))) capped.push(j);
    else
      constants[rows[tightest]] = sumDown(constants[rows[tightest]], amount === 1 ? reduced : below(reduced / amount));
  }
  run.budget.spend(8 * rows.length + 10 * constants.length);
  const held = capped
    .filter((j) => reducedCost(program, j, constants) < 0)
    .sort((a, b) => columnKeys[a] - columnKeys[b]);
  return {
    cells: Float64Array.from(held, (j) => columnKeys[j]),
    reduced: Float64Array.from(held, (j) => reducedCost(program, j, constants)),
  };
}

function isUnlimited({ shape, sides, unlimited }: Model, row: number): boolean {
  if (row >= shape.memberCount) return sides[row - shape.memberCount].unlimited === "upper";
  return unlimited[shape.starts.findLastIndex((start) => start <= row)];
}

/** Scans pass over barred cells. A bar adds nothing to the bound, so any multiplier that lifts them all will do. */
function chargeBars(model: Model, constants: Float64Array, least: number): void {
  const { shape, sides } = model;
  if (!sides.some(isBar)) return;
  const low = lowEnough(model, constants, least);
  for (const [s, side] of sides.entries()) if (isBar(side)) constants[shape.memberCount + s] = low;
}

/** A whole constant under which no cell of its row is negative, whatever its other rows subtract from `least`. */
export function lowEnough({ shape, sides, weights }: Model, constants: Float64Array, least: number): number {
  let charged = byDimension(shape, constants).reduce((sum, own) => sum + own.reduce((a, b) => Math.max(a, b), 0), 0);
  const heaviest = weights.map(({ values }) => largestMagnitude(values));
  sides.forEach((side, s) => {
    const multiplier = constants[shape.memberCount + s];
    charged += side.weights === undefined ? Math.max(0, multiplier) : heaviest[side.weights] * Math.abs(multiplier);
  });
  return Math.floor(Math.min(0, least - charged - ROUNDING * constants.length * (Math.abs(least) + charged)));
}

/** How many cells to keep for each member of each dimension. One that is mostly left over asks for none. */
function quotas({ model, state }: Run, cellsEach: number): number[] {
  const { sizes, ranked, cellCount } = model.shape;
  const groups = Math.max(1, Math.min(mostUnits(model), Math.max(...sizes)));
  if (model.terms && sizes.length > 2) {
    // A walk serves one dimension, so they take turns.
    const filled = [...sizes.keys()].filter((d) => model.exact[d] || !model.exact.includes(true));
    const root = filled[state.counts.rounds % filled.length];
    return sizes.map((size, d) => (d === root ? Math.ceil((cellsEach * model.shape.memberCount) / (2 * size)) : 0));
  }
  const smallest = sizes.indexOf(Math.min(...sizes));
  const most = state.goal === "job" || sizes.length > 2 ? MAX_CELLS_PER_QUERY : Infinity;
  const share = Math.min(cellsEach * groups, most / sizes.length);
  // With one cell a member, a working set of two long lists takes dozens of rounds to hold an assembly.
  const fewest = sizes.length === 2 && sizes[smallest] > most / 4 ? Math.min(2, cellsEach) : 1;
  return sizes.map((size, d) => {
    if (size > 4 * groups && d !== smallest && !model.exact[d] && !ranked && !model.minimums) return 0;
    return Math.max(fewest, Math.floor(Math.min(share, cellCount) / size));
  });
}

function minimaOf({ shape }: Model, found: Sifted, threshold: number): Float64Array {
  const k = shape.sizes.length;
  const minima = new Float64Array(shape.memberCount).fill(threshold);
  found.floors?.forEach((floor, member) => {
    minima[member] = Math.min(threshold, floor);
  });
  const members = membersOf(shape, found.cells);
  for (let j = 0, i = 0; j < found.reduced.length; j++) {
    for (let d = 0; d < k; d++, i++) {
      if (members[i] !== NOBODY && found.reduced[j] < minima[members[i]]) minima[members[i]] = found.reduced[j];
    }
  }
  return minima;
}

/**
 * The extreme transformation, on the dimension where it gives the greatest bounding set sum. If some cell has nobody from
 * each, no one dimension reaches them all, and every member lifts its own negative cells.
 */
function liftDimension({ model, limits }: Run, constants: Float64Array, minima: Float64Array, quota: number[]): void {
  const { shape } = model;
  const { lower, upper } = limits;
  const lifted = (member: number, mayRise: boolean): number => {
    if (upper[member] === 0 || minima[member] === Infinity) return constants[member];
    return sumDown(constants[member], mayRise && lower[member] > 0 ? minima[member] : Math.min(0, minima[member]));
  };
  const worth = (member: number, constant: number): number => constant * (constant > 0 ? lower : upper)[member];
  const gains = shape.sizes.map((_, d) => {
    if (quota[d] === 0 || hasVacancies(shape, d)) return -Infinity;
    let gain = 0;
    for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
      gain += worth(member, lifted(member, true)) - worth(member, constants[member]);
    }
    return gain;
  });
  const best = gains.indexOf(Math.max(...gains));
  const alone = gains[best] > -Infinity;
  const [first, end] = alone ? [shape.starts[best], shape.starts[best + 1]] : [0, shape.memberCount];
  for (let member = first; member < end; member++) constants[member] = lifted(member, alone);
}

function certify(run: Run, constants: Float64Array, held: Certificate["held"], grid: number | null): Certificate {
  const sum = boundingSetSum(run.limits, constants);
  for (const reduced of held.reduced) sum.add(reduced, run.model.maxPerCell ?? 0);
  const onGrid = (value: number): boolean => grid !== null && Number.isInteger(value / grid);
  const exact = constants.every(onGrid) && held.reduced.every(onGrid);
  return { constants, held, grid: exact ? grid : null, magnitude: sum.magnitude, bound: sum.atLeast };
}
