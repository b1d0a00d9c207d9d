/** Reduces the working set of any problem, by the dual simplex method. */
import { rowCount } from "../../problem/model.ts";
import { chargeOf, type Program } from "../linear/program.ts";
import { offer } from "../proof/assemblies.ts";
import { FRACTION_TOLERANCE, PIVOT_TOLERANCE } from "../proof/tolerances.ts";
import { type Run, STEP_WORK } from "../run.ts";
import { filterCells, groupsOf, largestMagnitude } from "../sources/cell-sets.ts";
import { atRows, toModelRows } from "../sources/columns.ts";
import { NO_CELLS, type Reduction } from "../state/state.ts";
import type { Engine, Reduced } from "./reduce.ts";
import { type RelaxStart, relaxByBlocks, relaxWhole } from "./relax.ts";

/** Cells per row beyond which the working set is halved. */
const CROWDED = 30;
/** The first step may take so much work for each entry of its program. Later ones take half of all that went before. */
const FIRST_WORK_PER_ENTRY = 1500;
/** A smaller program is not worth splitting. */
const SPLIT_FROM_ROWS = 100;

export const generalEngine: Engine = { reduce, crowded: (rows) => 2000 + CROWDED * rows };

export function relaxStart(run: Run, program: Program, reduction: Reduction): RelaxStart {
  // A step must gain more than it costs to invert the basis again for the next.
  const least = 2e7 + FIRST_WORK_PER_ENTRY * program.rows.length + Math.min(program.upper.length, run.denseRows) ** 3;
  return {
    constants: atRows(program.rowKeys, reduction.constants),
    basis: reduction.basis,
    seed: run.seed,
    maxBytes: run.model.maxBytes,
    denseRows: run.denseRows,
    workStop: run.budget.work + Math.max(least, Math.min(run.budget.step(4 * STEP_WORK), reduction.work / 2)),
  };
}

function reduce(run: Run, reduction: Reduction): Reduced {
  const { working, complete, binding } = reduction;
  const program = run.programOf(working);
  const start = relaxStart(run, program, reduction);
  const splits = complete && program.upper.length >= SPLIT_FROM_ROWS;
  const known = binding.length;
  const relaxed = splits ? relaxByBlocks(program, start, binding, run.budget) : relaxWhole(program, start, run.budget);
  const { outcome, counts } = relaxed;
  run.state.counts.pivots += relaxed.pivots;
  if (outcome === "too large") return { kind: outcome };
  const rows = rowCount(run.model);
  const constants = toModelRows(program, relaxed.constants, rows);
  reduction.basis = relaxed.basis;
  if (!relaxed.ray) reduction.constants = constants;
  if (outcome === "paused") return { kind: binding.length > known ? "widened" : outcome };

  const isFull = (j: number): boolean => counts[j] === program.ranges[j];
  if (relaxed.ray) {
    const longest = largestMagnitude(relaxed.ray);
    const direction = relaxed.ray.map((entry) => entry / longest);
    const ray = toModelRows(program, direction, rows);
    const full = filterCells(
      working,
      (j) => isFull(j) || chargeOf(program, j, direction) > PIVOT_TOLERANCE.double / 100,
    );
    return {
      kind: "short",
      constants: constants.map((constant, row) => constant + reduction.penalty * ray[row]),
      ray,
      full,
    };
  }
  let whole = true;
  for (let j = 0; j < counts.length; j++) {
    const nearest = Math.round(counts[j]);
    if (Math.abs(counts[j] - nearest) < FRACTION_TOLERANCE) counts[j] = nearest;
    else whole = false;
  }
  reduction.solution = groupsOf(working, counts);
  if (whole) offer(run, reduction.solution);
  return { kind: "reduced", constants, full: complete ? NO_CELLS : filterCells(working, isFull) };
}
