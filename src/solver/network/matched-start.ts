/** A working set that is a square assignment goes to the matching kernel first. Its network then starts out solved. */
import { atOnce } from "../../problem/paced.ts";
import { doublesOf, figureOf, giveBack, takeKernel, wholesOf } from "../kernels/matching.ts";
import type { Program } from "../linear/program.ts";
import { MAX_EXACT_DECIMAL, NETWORK_TOLERANCE } from "../proof/tolerances.ts";
import type { Run } from "../run.ts";
import { largestMagnitude } from "../sources/cell-sets.ts";
import { matchOn } from "./matching.ts";

export interface FlowStart {
  /** By row of the program, and by column. */
  readonly constants: Float64Array;
  readonly counts: Float64Array | null;
}

/** Below this, copying the cells costs more than it saves. */
const FEWEST_MEMBERS = 200;
/** A cell in the kernel, beside the working set, its program and its network. */
const CELL_BYTES = 250;

function isSquareAssignment({ model }: Run, { lower, upper, costs, rows }: Program): boolean {
  const { sizes } = model.shape;
  if (sizes.length > 2 || sizes[0] !== sizes[1] || upper.length !== 2 * sizes[0]) return false;
  return rows.length === 2 * costs.length && upper.every((units, row) => units === 1 && lower[row] === 1);
}

/** `given` itself where the kernel does not apply, or finds no assignment. */
export function matchedStart(run: Run, program: Program, given: FlowStart): FlowStart {
  const { model, budget, scale, profile } = run;
  const [size, count] = [model.shape.sizes[0], program.costs.length];
  const isExact = !scale.whole || 16 * size * profile.largest < MAX_EXACT_DECIMAL;
  if (size < FEWEST_MEMBERS || count * CELL_BYTES > model.maxBytes || profile.wide || !isExact) return given;
  if (!isSquareAssignment(run, program)) return given;
  const kernel = takeKernel();
  try {
    kernel.begin(size, size, count);
    const [rowOf, columnOf] = [wholesOf(kernel, "rowOf", count), wholesOf(kernel, "columnOf", count)];
    const [costs, held] = [doublesOf(kernel, "costs", count), wholesOf(kernel, "held", size).fill(-1)];
    for (let j = 0; j < count; j++) {
      rowOf[j] = program.rows[2 * j];
      columnOf[j] = program.rows[2 * j + 1] - size;
      costs[j] = program.ranges[j] >= 1 ? program.costs[j] : NaN;
      if (given.counts?.[j]) held[rowOf[j]] = columnOf[j];
    }
    budget.spend(1000 + 20 * count);
    if (!kernel.arrange(1) || !kernel.reduceColumns()) return given;
    // Constants that carry the penalty of a short working set would only blur the costs.
    const inPlay = largestMagnitude(given.constants);
    if (inPlay <= size * figureOf(kernel, "largest"))
      doublesOf(kernel, "columnConstants", size).set(given.constants.subarray(size));
    if (given.counts) kernel.resumePaths(scale.whole ? 0 : NETWORK_TOLERANCE * Math.min(inPlay, profile.largest));
    else kernel.beginPaths();
    if (!atOnce(matchOn({ kernel, rows: size, columns: size, whole: scale.whole }, budget))) return given;

    kernel.priceRows();
    const [constants, counts] = [new Float64Array(2 * size), new Float64Array(count)];
    constants.set(doublesOf(kernel, "rowConstants", size));
    constants.set(doublesOf(kernel, "columnConstants", size), size);
    const [cells, partners] = [wholesOf(kernel, "held", size), wholesOf(kernel, "columnOf", count)];
    for (let j = 0; j < count; j++)
      counts[j] = Number(partners[cells[program.rows[2 * j]]] + size === program.rows[2 * j + 1]);
    return { constants, counts };
  } finally {
    giveBack(kernel);
  }
}
