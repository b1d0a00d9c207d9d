/** Completes part of an assembly as well as it can: the same search as the proof's, on a small problem, cut short. */

import type { RowLimits } from "../../problem/model.ts";
import type { Program } from "../linear/program.ts";
import { limitsAfter, offer, priced, resolution } from "../proof/assemblies.ts";
import type { Run, Step } from "../run.ts";
import { certificateOf, subproblemOf } from "../search/search.ts";
import { newFrontier, searchTree } from "../search/tree.ts";
import { searchStart, suitsSingle } from "../search/widening.ts";
import { countOn, groupsOf, unionCells } from "../sources/cell-sets.ts";
import { signedRows } from "../sources/columns.ts";
import type { CellSet } from "../sources/queries.ts";
import { type Assembly, type Groups, NO_CELLS } from "../state/state.ts";

const CELLS_PER_OPEN_MEMBER = 16;
const SINGLE_FROM_ROWS = 64;
const MAX_OPEN_CELLS = 20_000;

export interface Attempt {
  /** Only assemblies that cost no more than this are wanted. */
  readonly cutoff: number;
  readonly allowance: number;
  /** Cells that are known to complete it. */
  readonly known?: CellSet;
}

export interface Completion {
  /** The best one found, which has also been offered. */
  readonly assembly: Assembly | null;
  readonly exhausted: boolean;
}

/** Every member of `cells` must be open under `limits`, which are those that `kept`, whose cells ascend, leaves. */
export function programAfter(run: Run, kept: Groups, limits: RowLimits, cells: CellSet): Program {
  const signed = signedRows(run.model);
  const lower = limits.lower.map((units, row) => (signed?.[row] ? units : Math.max(0, units)));
  const program = run.programOf(cells, { lower, upper: limits.upper });
  const { maxPerCell } = run.model;
  for (let j = 0; maxPerCell !== null && j < cells.cells.length; j++) {
    program.ranges[j] = Math.min(program.ranges[j], maxPerCell - countOn(kept, cells.cells[j]));
  }
  return program;
}

export function completeAmong(run: Run, kept: Groups, limits: RowLimits, cells: CellSet, attempt: Attempt): Completion {
  const program = programAfter(run, kept, limits, cells);
  const keptCost = priced(run, kept).cost;
  let wanted = attempt.cutoff;
  let assembly: Assembly | null = null;
  const goal = {
    cutoff: () => wanted - keptCost,
    offer(counts: Float64Array): void {
      const found = offer(run, kept, groupsOf(cells, counts));
      if (!found || found.cost > wanted) return;
      assembly = found;
      wanted = found.cost <= run.state.dualBound ? -Infinity : found.cost - resolution(run, found);
    },
  };
  const frontier = newFrontier();
  const options = {
    start: {
      ...searchStart(subproblemOf(run, program)),
      basis: null,
      single: program.upper.length > SINGLE_FROM_ROWS && suitsSingle(program),
    },
    allowance: attempt.allowance,
  };
  const exhausted = searchTree(program, goal, frontier, options, run.budget) === "exhausted";
  run.state.counts.pivots += frontier.pivots;
  return { assembly, exhausted };
}

/** Each open member's best cells with other open members, of those that an assembly within `cutoff` could use. */
export function* bestOpenCells(run: Run, limits: RowLimits, cutoff: number): Step<CellSet> {
  const { constants, bound } = certificateOf(run);
  const { shape } = run.model;
  const open = limits.upper.subarray(0, shape.memberCount).filter((units) => units > 0).length;
  const each = Math.max(1, Math.min(CELLS_PER_OPEN_MEMBER, Math.floor(MAX_OPEN_CELLS / open)));
  const below = cutoff - bound + run.profile.smallest;
  return yield* run.sift({ constants, below, keep: { perMember: shape.sizes.map(() => each) } }, limits);
}

export function* completeByScan(run: Run, kept: Groups, attempt: Attempt): Step<Completion> {
  const limits = limitsAfter(run, kept);
  const found = yield* bestOpenCells(run, limits, attempt.cutoff);
  return completeAmong(run, kept, limits, unionCells(attempt.known ?? NO_CELLS, found), attempt);
}
