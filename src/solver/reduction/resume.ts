/**
 * Known corrections (the report's Section VI), from nothing but an earlier answer. Its groups are offered as an assembly and
 * join the working set, and its constants take the place of the warm start. Both are only hints: every bound still comes
 * from a pass over the scores as they now are.
 */
import { scaleOf } from "../../problem/model.ts";
import { cellAt, UNLISTED } from "../../problem/shape.ts";
import type { Start } from "../../problem/start.ts";
import { offer } from "../proof/assemblies.ts";
import { adoptCertificate, price, priceComplete } from "../proof/certificate.ts";
import { membersWithoutCells } from "../proof/infeasibility.ts";
import { BLURRING } from "../proof/tolerances.ts";
import type { Run, Step } from "../run.ts";
import { filterCells, groupsOf, largestMagnitude, mergeGroups, unionCells } from "../sources/cell-sets.ts";
import { columnsOf } from "../sources/columns.ts";
import { creditsOf, offsetRows } from "../sources/credits.ts";
import { costOf, MAX_CELLS_PER_QUERY } from "../sources/queries.ts";
import type { Groups, Reduction } from "../state/state.ts";
import { ReducedCosts } from "./soft.ts";

/** Cells a member in the first working set. */
const CELLS_EACH = 6;
/** Of an infeasible working set, in mean reduced costs. */
const FIRST_PENALTY = 4;

/** An earlier answer, in the terms of this solve. */
export interface Hints {
  /** They break no upper limit, but may leave members over. */
  readonly groups: Groups;
  /** Null if there are none, or they are out of all proportion to the scores. */
  readonly constants: Float64Array | null;
}

/** Null where the solve has no start, or is not the one that was asked for. Offers the groups as an assembly. */
export function* takeHints(run: Run): Step<Hints | null> {
  const { goal, ignoreScores, remedies } = run.state;
  const { start } = run.model;
  if (!start || (goal !== "solve" && goal !== "job") || ignoreScores || remedies.shrunk || remedies.leeway) return null;
  const groups = yield* earlierGroups(run, start);
  // Fractional counts are an answer only with the basis that gives them exactly.
  if (!run.isContinuous) offer(run, groups);
  const constants = earlierConstants(run, start);
  return { groups, constants: constants && isInProportion(run, constants, groups) ? constants : null };
}

/** Each in turn keeps as much of its count as its cell and its rows still allow. */
function* earlierGroups(run: Run, { tuples, counts }: Start): Step<Groups> {
  const { model } = run;
  const k = model.shape.sizes.length;
  const taken = counts.subarray(0, MAX_CELLS_PER_QUERY);
  const all = taken.map((_, g) => cellAt(model.shape, tuples.subarray(g * k, (g + 1) * k)));
  const units = taken.map((count, g) => (all[g] === UNLISTED ? 0 : Math.round(count * model.unitsPerCount)));
  const { cells, counts: wanted } = mergeGroups(groupsOf({ cells: all, scores: all }, units));
  const scores = yield* run.lookup(cells);

  const room = run.limits.upper.slice();
  const { starts, rows, amounts } = columnsOf(model, cells);
  const kept = wanted.map((count, g) => {
    let most = Number.isNaN(scores[g]) ? 0 : Math.min(count, model.maxPerCell ?? Infinity);
    // Rows with weights are left to `offer`, since a later cell may make room in them.
    const plain = (e: number): boolean =>
      !amounts || model.sides[rows[e] - model.shape.memberCount]?.weights === undefined;
    for (let e = starts[g]; e < starts[g + 1]; e++) if (plain(e)) most = Math.max(0, Math.min(most, room[rows[e]]));
    for (let e = starts[g]; e < starts[g + 1]; e++) if (plain(e)) room[rows[e]] -= most;
    return most;
  });
  run.budget.spend(200 * taken.length);
  return groupsOf({ cells, scores }, kept);
}

/** The inverse of what `report.ts` does to constants. */
function earlierConstants({ model, scale, limits }: Run, start: Start): Float64Array | null {
  if (!start.constants) return null;
  const { shape, sides } = model;
  const constants = new Float64Array(limits.upper.length);
  constants.set(start.constants);
  const multipliers = new Map(start.multipliers.map(({ origin, value }) => [origin, value]));
  sides.forEach((side, s) => {
    constants[shape.memberCount + s] = (multipliers.get(side.origin) ?? 0) / scaleOf(model, side);
  });
  const credits = creditsOf(model, scale)?.byMember;
  const [from, to] = offsetRows(model);
  for (let row = 0; row < constants.length; row++) {
    const cost = constants[row] * scale.factor - (credits?.[row] ?? 0) - (row >= from && row < to ? scale.offset : 0);
    constants[row] = limits.upper[row] > 0 ? cost : 0;
  }
  return constants;
}

/** Larger constants would blur the scores in play, for which the smaller ones of the earlier groups stand. */
function isInProportion({ scale, profile }: Run, constants: Float64Array, { scores }: Groups): boolean {
  const sizes = scores.map((score) => Math.abs(costOf(scale, score))).sort();
  const clear = Math.max(profile.smallest, sizes[sizes.length >> 2] ?? 0) * BLURRING[scale.whole ? "whole" : "float"];
  return largestMagnitude(constants) <= Math.min(clear, constants.length * profile.largest);
}

/** In place of the warm start's rounds: one pass for the cells that are near zero under the earlier constants. */
export function* resume(run: Run, reduction: Reduction, groups: Groups, constants: Float64Array): Step {
  reduction.constants = constants;
  reduction.round++;
  if (reduction.complete) {
    adoptCertificate(run, priceComplete(run, reduction.working, constants));
    if (run.isNetwork) reduction.solution = groups;
    return;
  }
  const { maxPerCell } = run.model;
  const full = filterCells(groups, (g) => groups.counts[g] === maxPerCell);
  const { found, minima, certificate } = yield* price(run, { constants, full, cellsEach: CELLS_EACH, below: Infinity });
  adoptCertificate(run, certificate);
  // A walk serves only one dimension, and a full cell is passed over, so only otherwise does no cell found mean none.
  const stranded = !run.model.terms && full.cells.length === 0 && membersWithoutCells(run, minima);
  if (stranded) run.ruleOut(stranded);
  reduction.working = unionCells(groups, found);
  const reduced = new ReducedCosts(run.fullProgramOf(reduction.working), constants, run.budget);
  const inPlay = Math.max(largestMagnitude(constants), run.profile.smallest);
  reduction.penalty =
    FIRST_PENALTY * Math.max(reduced.spread(run.profile.wide ? inPlay : undefined), run.profile.smallest);
  if (run.isNetwork) reduction.solution = groups;
}
