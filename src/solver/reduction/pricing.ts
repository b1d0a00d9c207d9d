/**
 * One whole-matrix pass under given constants. It finds the cells that the working set lacks, and whatever the
 * constants, ends with a valid bound: an extreme transformation on one dimension lifts every negative cell to zero.
 */
import { isBar, type Model, mostUnits } from "../../problem/model.ts";
import { byDimension, membersOf } from "../../problem/shape.ts";
import { raiseFloor } from "../assemblies.ts";
import { largestMagnitude } from "../cell-sets.ts";
import type { Run, Step } from "../run.ts";
import { type CellSet, costOf, MAX_CELLS_PER_QUERY, type Scale, type Sifted } from "../scan/queries.ts";
import { type Certificate, NO_CELLS } from "../state.ts";

export interface PricingRequest {
  readonly constants: Float64Array;
  /** Cells to collect for each member of the largest dimension; members of smaller ones get more. */
  readonly cellsEach: number;
  /** Zero, except in the warm start. */
  readonly below?: number;
  /** Cells of the working set that may have a negative reduced cost, since they are at the top of their range. */
  readonly full?: CellSet;
  readonly scale?: Scale;
}

export interface Priced {
  readonly found: Sifted;
  /** The least reduced cost of each member; `below` where nothing was found. */
  readonly minima: Float64Array;
  /** Absolute: a found cell that is not below minus this is rounding noise, and may be in the working set. */
  readonly tolerance: number;
  readonly certificate: Certificate;
}

/** Constants are rounded to this many bits, which makes sums of them exact and recovers halves and wholes from noise. */
const GRID_BITS = 44;
/** Relative to the largest constant. */
const PRICING_TOLERANCE = 1e-12;

export function* price(run: Run, request: PricingRequest): Step<Priced> {
  const { model } = run;
  const { below = 0, scale = run.scale } = request;
  // A row that may stay empty gains nothing from a positive constant.
  const constants = request.constants.map((u, row) => (run.limits.lower[row] > 0 ? u : Math.min(u, 0)));
  const largest = largestMagnitude(constants);
  const grid = scale.whole ? snap(constants, largest) : null;
  const wholeConstants = grid !== null && run.isNetwork;
  const tolerance = wholeConstants ? 0 : PRICING_TOLERANCE * model.shape.sizes.length * largest;
  const held = holdFullCells(run, request.full ?? NO_CELLS, { constants, scale, tolerance });

  const perMember = quotas(model, request.cellsEach);
  const found = yield* run.sift({ scale, constants, below, keep: { perMember }, skip: held.cells });
  const minima = minimaOf(model, found, below);
  const widest = liftLowest(run, constants, minima, perMember);
  const exact = grid !== null && widest * summands(model) < grid * 2 ** 53;
  chargeBars(run, constants, scale === run.scale ? run.profile.least : 0);
  return { found, minima, tolerance, certificate: certify(run, constants, held, exact ? grid : null) };
}

/** Keeps the better of a new certificate and the one in hand; the newer of equals. */
export function adoptCertificate(run: Run, certificate: Certificate, force: boolean = false): void {
  if (force || certificate.bound >= (run.state.certificate?.bound ?? -Infinity)) run.state.certificate = certificate;
  raiseFloor(run, certificate.bound);
}

/** Where scores are mere noise, the least of them bounds the total better than constants that are still far off. */
export function leastCostCertificate(run: Run): Certificate {
  const { shape, exact } = run.model;
  const constants = new Float64Array(run.limits.upper.length);
  const d = Math.max(0, exact.indexOf(true));
  constants.fill(exact[d] ? run.profile.least : Math.min(0, run.profile.least), shape.starts[d], shape.starts[d + 1]);
  const grid = run.scale.whole && Number.isSafeInteger(run.profile.least) ? 1 : null;
  return certify(run, constants, { cells: new Float64Array(), reduced: new Float64Array() }, grid);
}

/** Scans pass over barred cells. A bar adds nothing to the bound, so any multiplier that lifts them all will do. */
function chargeBars(run: Run, constants: Float64Array, least: number): void {
  const { shape, sides } = run.model;
  if (!sides.some(isBar)) return;
  const low = lowEnough(run.model, constants, least);
  for (const [s, side] of sides.entries()) if (isBar(side)) constants[shape.memberCount + s] = low;
}

/** A whole constant under which no cell of its row is negative, whatever its other rows subtract from `least`. */
export function lowEnough({ shape }: Model, constants: Float64Array, least: number): number {
  const highest = byDimension(shape, constants).map((own) => own.reduce((a, b) => Math.max(a, b), 0));
  const charged = [...highest, ...constants.subarray(shape.memberCount)].reduce((a, b) => a + Math.max(0, b), 0);
  return Math.floor(Math.min(0, least - charged - 1e-12 * (Math.abs(least) + charged)));
}

/** The most terms in a reduced cost. */
function summands(model: Model): number {
  return model.shape.sizes.length + model.sides.length + 1;
}

/** Returns the grid, or null when the constants are too large for whole costs to lie on it. */
function snap(constants: Float64Array, largest: number): number | null {
  if (largest > 2 ** 52) return null;
  const grid = Math.min(1, 2 ** (Math.ceil(Math.log2(Math.max(largest, 1))) - GRID_BITS));
  for (let row = 0; row < constants.length; row++) constants[row] = Math.round(constants[row] / grid) * grid;
  return grid;
}

/** How many cells to keep for each member of each dimension. One that is mostly left over asks for none. */
function quotas(model: Model, cellsEach: number): number[] {
  const { sizes } = model.shape;
  const groups = Math.max(1, Math.min(mostUnits(model), Math.max(...sizes)));
  const smallest = sizes.indexOf(Math.min(...sizes));
  const share = Math.min(cellsEach * groups, MAX_CELLS_PER_QUERY / sizes.length);
  return sizes.map((size, d) => {
    if (size > 4 * groups && d !== smallest && !model.exact[d]) return 0;
    return Math.max(1, Math.min(Math.floor(share / size), model.shape.cellCount / size));
  });
}

/**
 * A full cell that exhausts one of its rows passes its negative reduced cost to that row's constant, which leaves the
 * bound as it was. One that is full only by `maxPerCell` keeps it, as the multiplier of that limit.
 */
function holdFullCells(
  run: Run,
  full: CellSet,
  { constants, scale, tolerance }: { constants: Float64Array; scale: Scale; tolerance: number },
): Certificate["held"] {
  const { shape, maxPerCell } = run.model;
  const { upper } = run.limits;
  const k = shape.sizes.length;
  const members = membersOf(shape, full.cells);
  const rowsOf = (j: number): number[] => [
    ...members.subarray(j * k, (j + 1) * k),
    ...run.sideIndex.matching(full.cells[j]).map((s) => shape.memberCount + s),
  ];
  const reducedOf = (j: number): number =>
    costOf(scale, full.scores[j]) - rowsOf(j).reduce((sum, row) => sum + constants[row], 0);
  const capped: number[] = [];
  for (let j = 0; j < full.cells.length; j++) {
    const tightest = rowsOf(j).reduce((a, b) => (upper[b] < upper[a] ? b : a));
    if (upper[tightest] > (maxPerCell ?? Infinity)) capped.push(j);
    else if (reducedOf(j) < -tolerance / 2) constants[tightest] += reducedOf(j);
  }
  run.budget.spend(400 * full.cells.length);
  const held = capped.filter((j) => reducedOf(j) < -tolerance / 2).sort((a, b) => full.cells[a] - full.cells[b]);
  return { cells: Float64Array.from(held, (j) => full.cells[j]), reduced: Float64Array.from(held, reducedOf) };
}

function minimaOf({ shape }: Model, found: Sifted, below: number): Float64Array {
  const k = shape.sizes.length;
  const minima = new Float64Array(shape.memberCount).fill(below);
  const members = membersOf(shape, found.cells);
  for (let j = 0, i = 0; j < found.reduced.length; j++) {
    for (let d = 0; d < k; d++, i++) if (found.reduced[j] < minima[members[i]]) minima[members[i]] = found.reduced[j];
  }
  return minima;
}

/**
 * The extreme transformation, on the dimension where it gives the greatest bounding set sum. Returns the largest
 * magnitude that any constant had before or after.
 */
function liftLowest(run: Run, constants: Float64Array, minima: Float64Array, quota: readonly number[]): number {
  const { shape, frequencies, exact } = run.model;
  const before = largestMagnitude(constants);
  const lift = (d: number, member: number): number => {
    if (frequencies[member] === 0 || minima[member] === Infinity) return 0;
    return exact[d] ? minima[member] : Math.min(0, minima[member]);
  };
  const gains = shape.sizes.map((_, d) => {
    let gain = quota[d] > 0 ? 0 : -Infinity;
    for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
      gain += frequencies[member] * lift(d, member);
    }
    return gain;
  });
  const best = gains.indexOf(Math.max(...gains));
  for (let member = shape.starts[best]; member < shape.starts[best + 1]; member++) {
    constants[member] += lift(best, member);
  }
  return Math.max(before, largestMagnitude(constants));
}

function certify(run: Run, constants: Float64Array, held: Certificate["held"], grid: number | null): Certificate {
  const { lower, upper } = run.limits;
  let sum = 0;
  let magnitude = 0;
  const add = (term: number): void => {
    sum += term;
    magnitude += Math.abs(term);
  };
  for (let row = 0; row < constants.length; row++) add(constants[row] * (constants[row] > 0 ? lower : upper)[row]);
  for (const reduced of held.reduced) add(reduced * (run.model.maxPerCell ?? 0));
  const exactSum = grid !== null && magnitude < grid * 2 ** 53;
  const terms = constants.length + held.cells.length + 2 * summands(run.model);
  return { constants, held, grid, magnitude, bound: exactSum ? sum : sum - 2 ** -52 * terms * magnitude };
}
