/** Reduces a working set whose rows form a flow. Each round lays it out anew, and starts from the last one's solution. */
import { mostUnits } from "../../problem/model.ts";
import { type Program, reducedCost } from "../linear/program.ts";
import { offer } from "../proof/assemblies.ts";
import type { Engine, Reduced } from "../reduction/reduce.ts";
import { type Run, STEP_WORK } from "../run.ts";
import { filterCells, groupsOf } from "../sources/cell-sets.ts";
import type { CellSet } from "../sources/queries.ts";
import { type Groups, NO_CELLS, type Reduction } from "../state/state.ts";
import { familiesOf } from "./laminar.ts";
import { constantsOf, countsOf, type Layout, layOut, startFrom } from "./layout.ts";
import { matchedStart } from "./matched-start.ts";
import { type Flowing, flowOn, startFlowing } from "./methods.ts";
import { blockingCut, isBalanced } from "./network.ts";

export const networkEngine: Engine = { reduce, crowded: (rows) => 300_000 + 12 * rows };

/** Null when the rows of the program cross. It has the model's rows first. */
export function layoutOf({ model, budget, width }: Run, program: Program): Layout | null {
  const { shape, sides } = model;
  const byDimension = new Uint8Array(program.upper.length).fill(1, shape.starts[1], shape.memberCount);
  const isPlain = shape.sizes.length === 2 && sides.length === 0;
  const families = isPlain ? byDimension : familiesOf(program, byDimension);
  budget.spend(2000 + (isPlain ? 6 : 12 * width) * program.rows.length + 30 * byDimension.length);
  return families && layOut(program, families);
}

/** The counts of `groups` on a set that has their cells in the same order. */
export function countsAmong({ cells }: CellSet, groups: Groups): Float64Array {
  const counts = new Float64Array(cells.length);
  for (let j = 0, g = 0; j < cells.length && g < groups.cells.length; j++) {
    if (cells[j] === groups.cells[g]) counts[j] = groups.counts[g++];
  }
  return counts;
}

function begin(run: Run, program: Program, { constants, working, solution }: Reduction): Flowing | null {
  const layout = layoutOf(run, program);
  if (!layout) return null;
  const start = matchedStart(run, program, {
    constants: run.scale.whole ? constants.map(Math.round) : constants,
    counts: solution && countsAmong(working, solution),
  });
  startFrom(layout, program, start.constants, start.counts);
  return startFlowing(layout, mostUnits(run.model));
}

function reduce(run: Run, reduction: Reduction): Reduced {
  const { budget, scale, state } = run;
  const { working, complete } = reduction;
  const flowing = reduction.network ?? begin(run, run.fullProgramOf(working), reduction);
  if (!flowing) return { kind: "crossed" };
  const { layout } = flowing;
  const { network } = layout;
  const pricing = { penalty: scale.whole ? Math.ceil(reduction.penalty) : reduction.penalty, whole: scale.whole };
  const allowance = Math.max(budget.step(STEP_WORK), 100 * network.cost.length);
  const finished = flowOn(flowing, pricing, budget, budget.work + allowance);
  state.counts.pivots += flowing.pivots;
  flowing.pivots = 0;
  reduction.network = finished ? null : flowing;
  const constants = constantsOf(layout, network.potential);
  reduction.constants = constants;
  const [counts, balanced] = [countsOf(layout), isBalanced(network)];
  reduction.solution = groupsOf(working, counts);
  if (balanced) offer(run, reduction.solution);
  if (!finished) return { kind: "paused" };

  const program = run.fullProgramOf(working);
  const isFull = (j: number): boolean => counts[j] === program.ranges[j];
  if (balanced) {
    const isHeld = (j: number): boolean => isFull(j) && reducedCost(program, j, constants) < 0;
    return { kind: "reduced", constants, full: complete ? NO_CELLS : filterCells(working, isHeld) };
  }
  const [ray, other] = (["excess", "deficit"] as const).map((side) => constantsOf(layout, blockingCut(network, side)));
  budget.spend(60 * network.cost.length);
  return {
    kind: "short",
    constants: constants.map((constant, row) => constant + pricing.penalty * ray[row]),
    full: filterCells(working, isFull),
    ray: named(other) < named(ray) ? other : ray,
  };
}

/** How many rows a proof that there is no flow would name. */
function named(ray: Float64Array): number {
  return ray.reduce((count, constant) => count + Math.abs(constant), 0);
}
