/** Solves the relaxation of a program: block by block, without the hubs, if it is large. */
import { includes } from "../../problem/shape.ts";
import type { Budget } from "../budget.ts";
import { Cutter, type Program, pickFrom, reducedCosts } from "../linear/program.ts";
import { type Basis, type Outcome, Simplex, type SimplexStart, tableBytes } from "../linear/simplex.ts";
import { COST_TOLERANCE, COUNT_TOLERANCE, PERTURBATION } from "../proof/tolerances.ts";
import { splitIntoBlocks } from "../simplify/blocks.ts";
import { fill, findHubs } from "../simplify/hubs.ts";
import { largestMagnitude } from "../sources/cell-sets.ts";

export interface RelaxStart extends Pick<SimplexStart, "basis" | "seed" | "maxBytes" | "denseRows"> {
  readonly constants: Float64Array;
  readonly workStop: number;
}

export interface Relaxed {
  readonly outcome: Outcome;
  readonly constants: Float64Array;
  readonly counts: Float64Array;
  readonly basis: Basis;
  /** When infeasible. */
  readonly ray: Float64Array | null;
  readonly pivots: number;
}

/** Small blocks are solved together, so many rows at a time: that spares setting each up, and keeps the time linear. */
const ROWS_PER_BATCH = 600;
const SAMPLED_COSTS = 32;
const EMPTY_BASIS: Basis = { columnKeys: new Float64Array(), rowKeys: new Int32Array(), pinnedKeys: new Int32Array() };

/** The size of the costs in play: that of the constants, or while those are zero, of the smaller costs. */
function sizeInPlay({ costs }: Program, constants: Float64Array): number {
  let least = Infinity;
  for (let j = 0; j < costs.length; j += Math.ceil(costs.length / SAMPLED_COSTS)) {
    if (costs[j] !== 0) least = Math.min(least, Math.abs(costs[j]));
  }
  return largestMagnitude(constants) || (least < Infinity ? least : 1);
}

/** Reduces with perturbed costs, then with the true ones. */
export function reduceProgram(program: Program, start: RelaxStart, budget: Budget): [Simplex, Outcome] {
  const steering = (size: number, share: number): SimplexStart => ({
    ...start,
    perturbation: share * size,
    costTolerance: COST_TOLERANCE * size,
  });
  const size = sizeInPlay(program, start.constants);
  const simplex = new Simplex(program, steering(size, PERTURBATION), budget);
  const first = simplex.optimise({ workStop: start.workStop });
  if (first !== "optimal") return [simplex, first];
  const finalSize = largestMagnitude(simplex.constants()) || size;
  simplex.perturb(steering(finalSize, 0));
  const second = simplex.optimise({ maxPivots: 100 + 2 * simplex.rows });
  if (second !== "paused") return [simplex, second];
  // Among true ties the pivots can wander for ever. Perturbed costs are lower, so their constants are valid too.
  simplex.perturb(steering(finalSize, PERTURBATION));
  return [simplex, simplex.optimise({ maxPivots: 1000 + 50 * simplex.rows })];
}

export function relaxWhole(program: Program, start: RelaxStart, budget: Budget): Relaxed {
  if (tableBytes(program) > (start.maxBytes ?? Infinity)) {
    const [counts, basis] = [new Float64Array(program.costs.length), basisWithin(program, start.basis)];
    return { outcome: "too large", constants: start.constants, counts, basis, ray: null, pivots: 0 };
  }
  const [simplex, outcome] = reduceProgram(program, start, budget);
  const ray = outcome === "infeasible" ? simplex.ray() : null;
  return {
    outcome,
    constants: simplex.constants(),
    counts: simplex.counts(),
    basis: simplex.basis(),
    ray,
    pivots: simplex.pivots,
  };
}

/** Adds to `binding` the key of each hub that the solution breaks; the outcome is then "paused". */
export function relaxByBlocks(program: Program, start: RelaxStart, binding: number[], budget: Budget): Relaxed {
  const { lower, upper, ranges, rowKeys } = program;
  const hubs = findHubs(program, binding);
  const { parts, partOf } = splitIntoBlocks(program, hubs.kept, ROWS_PER_BATCH);
  budget.spend(12 * program.rows.length + 30 * upper.length);
  if (parts.length === 1 && parts[0].rows.length === upper.length) return relaxWhole(program, start, budget);

  const costs = hubs.fillers.length > 0 ? reducedCosts(program, hubs.constants) : program.costs;
  const constants = start.constants.map((constant, row) => (hubs.kept[row] ? constant : hubs.constants[row]));
  const counts = ranges.map((range, j) => (partOf[j] < 0 && costs[j] < 0 ? range : 0));
  const cutter = new Cutter(program);
  const bases: Basis[] = [{ ...EMPTY_BASIS, rowKeys: rowKeys.filter((_, row) => !hubs.kept[row]) }];
  let [outcome, pivots]: [Outcome, number] = ["optimal", 0];
  let ray: Float64Array | null = null;
  for (const part of parts) {
    const block = cutter.cut(part, costs);
    if (outcome !== "optimal") {
      bases.push(basisWithin(block, start.basis));
      continue;
    }
    const solved = relaxWhole(block, { ...start, constants: pickFrom(constants, part.rows) }, budget);
    budget.spend(8 * block.rows.length);
    [outcome, pivots] = [solved.outcome, pivots + solved.pivots];
    bases.push(solved.basis);
    spread(solved.constants, part.rows, constants);
    spread(solved.counts, part.columns, counts);
    if (solved.ray) ray = spread(solved.ray, part.rows, new Float64Array(upper.length));
  }

  const totals = fill(program, hubs.fillers, counts);
  const known = binding.length;
  for (let row = 0; row < totals.length && outcome === "optimal"; row++) {
    const tolerance = COUNT_TOLERANCE.double * Math.max(1, Math.abs(upper[row]));
    if (!hubs.kept[row] && Math.max(lower[row] - totals[row], totals[row] - upper[row]) > tolerance)
      binding.push(rowKeys[row]);
  }
  return {
    outcome: binding.length > known ? "paused" : outcome,
    constants,
    counts,
    basis: joinBases(bases),
    ray,
    pivots,
  };
}

function spread(values: Float64Array, positions: Int32Array, target: Float64Array): Float64Array {
  for (let i = 0; i < positions.length; i++) target[positions[i]] = values[i];
  return target;
}

/** What a block that was not reached keeps of the basis that it was to start from. */
function basisWithin({ columnKeys, rowKeys }: Program, basis: Basis | null | undefined): Basis {
  if (!basis) return { ...EMPTY_BASIS, pinnedKeys: rowKeys };
  return {
    columnKeys: columnKeys.filter((key) => includes(basis.columnKeys, key)),
    rowKeys: rowKeys.filter((key) => includes(basis.rowKeys, key)),
    pinnedKeys: rowKeys.filter((key) => includes(basis.pinnedKeys, key)),
  };
}

function joinBases(bases: readonly Basis[]): Basis {
  const join = <T extends Float64Array | Int32Array>(lists: T[], Type: new (length: number) => T): T => {
    const joined = new Type(lists.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const list of lists) {
      joined.set(list, at);
      at += list.length;
    }
    return joined.sort() as T;
  };
  return {
    columnKeys: join<Float64Array>(
      bases.map(({ columnKeys }) => columnKeys),
      Float64Array,
    ),
    rowKeys: join<Int32Array>(
      bases.map(({ rowKeys }) => rowKeys),
      Int32Array,
    ),
    pinnedKeys: join<Int32Array>(
      bases.map(({ pinnedKeys }) => pinnedKeys),
      Int32Array,
    ),
  };
}
