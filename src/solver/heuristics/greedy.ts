/**
 * The report's approximate solution (Section VI): take cells in the order of their deviates, each as often as its
 * members allow. A round collects the best cells among the members still open, so the order is that of a full sort
 * without the whole matrix ever being held; cells that tie go in cell order.
 *
 * Where forbidden cells or side conditions leave the pass stuck, it gives back some groups and re-solves that part.
 */
import { countsEveryCell } from "../../problem/model.ts";
import { membersOf } from "../../problem/shape.ts";
import { isComplete, limitsAfter, offer } from "../assemblies.ts";
import { concat, countOn, groupsOf, largestMagnitude, mergeGroups, pick, subset } from "../cell-sets.ts";
import { programOf, type RowLimits } from "../linear/program.ts";
import { nextUnit } from "../random.ts";
import { reducedCosts } from "../reduction/tableau-engine.ts";
import type { Run, Step } from "../run.ts";
import { type CellSet, MAX_CELLS_PER_QUERY, type Sifted } from "../scan/queries.ts";
import { type Draft, type Groups, NO_GROUPS } from "../state.ts";
import { applyEquations } from "./equations.ts";
import { completeByScan } from "./resolve.ts";

/** Relative to the largest constant: deviates this close differ only by the rounding of the means. */
const TIE = 1e-13;
const MAX_ROUNDS = 400;
const MAX_REPAIRS = 4;
const MAX_BATCH = MAX_CELLS_PER_QUERY / 4;

export function startDraft(
  run: Run,
  constants: Float64Array,
  groups: Groups = NO_GROUPS,
  equations: boolean = false,
): Draft {
  const batch = Math.min(MAX_BATCH, 4 * run.model.shape.memberCount);
  const serving = run.model.sides.some((side) => side.lower > 0 && !countsEveryCell(side));
  return { groups, constants, blocked: new Float64Array(), batch, rounds: 0, repairs: 0, equations, serving };
}

/** Starts a draft from cells already in hand, which spares the first passes. The report's order is then not kept. */
export function seedDraft(run: Run, draft: Draft, cells: CellSet): void {
  if (draft.serving) return;
  const reduced = reducedCosts(programOf(run, cells, run.limits), draft.constants);
  const order = Array.from(reduced.keys()).sort((a, b) => reduced[a] - reduced[b]);
  run.budget.spend(300 * order.length);
  const sorted = { ...subset(cells, order), reduced: pick(reduced, order) };
  draft.groups = mergeGroups(takeInOrder(run, draft, sorted, limitsAfter(run, NO_GROUPS)));
}

/** One round. True when the draft is finished: offered as an assembly, or given up. */
export function* draftRound(run: Run, draft: Draft): Step<boolean> {
  const { model } = run;
  if (draft.repairs > 0) return yield* repair(run, draft);
  const limits = limitsAfter(run, draft.groups);
  if (draft.serving) {
    yield* serveSides(run, draft, limits);
    return false;
  }
  // With a free number of groups the constants are zero, and only groups that lower the total are worth forming.
  const below = model.units === null && isComplete(limits) ? 0 : Infinity;
  const query = { constants: draft.constants, below, keep: { overall: draft.batch }, skip: draft.blocked };
  const found = yield* run.sift(query, limits);
  const taken = draft.equations ? applyEquations(run, found) : takeInOrder(run, draft, found, limits);
  draft.groups = mergeGroups(draft.groups, taken);
  const more = draft.equations || found.cells.length === draft.batch;
  draft.equations = false;
  draft.batch = Math.min(MAX_BATCH, 2 * draft.batch);

  const complete = isComplete(limitsAfter(run, draft.groups));
  const goesOn = more && ++draft.rounds < MAX_ROUNDS && draft.blocked.length < MAX_CELLS_PER_QUERY;
  if (goesOn && (!complete || model.units === null)) return false;
  if (!complete) return yield* repair(run, draft);
  offer(run, draft.groups);
  return true;
}

/** Takes the best cells that count toward a side condition not yet met, before other groups use up their members. */
function* serveSides(run: Run, draft: Draft, limits: RowLimits): Step {
  const { shape, sides } = run.model;
  const isUnmet = (s: number): boolean => limits.lower[shape.memberCount + s] > 0 && !countsEveryCell(sides[s]);
  const bonus = 1e3 * (largestMagnitude(draft.constants) + Math.abs(run.profile.meanCost ?? 0) + run.profile.smallest);
  const constants = draft.constants.map((constant, row) =>
    row >= shape.memberCount && isUnmet(row - shape.memberCount) ? constant + bonus : constant,
  );
  const query = { constants, below: -bonus / 2, keep: { overall: draft.batch }, skip: draft.blocked };
  const found = yield* run.sift(query, limits);
  const needed = (matching: number[]): number =>
    Math.max(0, ...matching.filter(isUnmet).map((s) => limits.lower[shape.memberCount + s]));
  const blockedBefore = draft.blocked.length;
  const taken = takeInOrder(run, draft, found, limits, needed);
  draft.groups = mergeGroups(draft.groups, taken);
  const moved = taken.cells.length > 0 || draft.blocked.length > blockedBefore;
  draft.serving = moved && ++draft.rounds < MAX_ROUNDS / 2 && sides.some((_, s) => isUnmet(s));
}

/** Positions in `found`, which ascends, with each run of ties put in cell order. */
function orderOf({ cells, reduced }: Sifted, tolerance: number): Int32Array {
  const order = new Int32Array(cells.length).map((_, j) => j);
  for (let first = 0, end = 1; first < order.length; first = end++) {
    while (end < order.length && reduced[end] - reduced[first] <= tolerance) end++;
    if (end > first + 1) order.subarray(first, end).sort((a, b) => cells[a] - cells[b]);
  }
  return order;
}

/** Uses up `limits` as it goes. `wanted` says, from the sides that count a cell, how much of it to take at most. */
function takeInOrder(
  run: Run,
  draft: Draft,
  found: Sifted,
  { upper, lower }: RowLimits,
  wanted: (sides: number[]) => number = () => Infinity,
): Groups {
  const { shape, maxPerCell, units } = run.model;
  const k = shape.sizes.length;
  const members = membersOf(shape, found.cells);
  const order = orderOf(found, TIE * largestMagnitude(draft.constants));
  const counts = new Float64Array(order.length);
  const blocked: number[] = [];
  for (const j of order) {
    let room = Infinity;
    for (let d = 0; d < k; d++) room = Math.min(room, upper[members[j * k + d]]);
    if (room <= 0) continue;
    const matching = run.sideIndex.matching(found.cells[j]);
    room = Math.min(room, wanted(matching));
    const sides = matching.map((s) => shape.memberCount + s);
    const worthwhile = units !== null || found.reduced[j] < 0 || sides.some((row) => lower[row] > 0);
    const cap = maxPerCell === null ? Infinity : maxPerCell - countOn(draft.groups, found.cells[j]);
    counts[j] = worthwhile ? Math.min(room, cap, ...sides.map((row) => upper[row])) : 0;
    for (const row of [...members.subarray(j * k, (j + 1) * k), ...sides]) {
      upper[row] -= counts[j];
      lower[row] -= counts[j];
    }
    if (counts[j] < room) blocked.push(found.cells[j]);
  }
  run.budget.spend(40 * members.length);
  draft.blocked = concat(draft.blocked, blocked).sort();
  return groupsOf(found, counts);
}

/** Gives back twice as many groups at each attempt. */
function* repair(run: Run, draft: Draft): Step<boolean> {
  if (draft.repairs >= MAX_REPAIRS) return true;
  const { counts } = draft.groups;
  const share = (5 * 2 ** draft.repairs++) / counts.length;
  const kept = groupsOf(
    draft.groups,
    counts.map((count) => (nextUnit(run.state.random) < share ? 0 : count)),
  );
  const { assembly } = yield* completeByScan(run, kept, { cutoff: Infinity, allowance: 2e6 });
  return assembly !== null;
}
