/**
 * The report's approximate solution (Section VI): take cells in the order of their deviates, each as often as its
 * members allow. A round collects the best cells among the members still open, so the order is that of a full sort
 * without the whole matrix ever being held; cells that tie go in cell order.
 *
 * Where forbidden cells or side conditions leave the pass stuck, it gives back some groups and re-solves that part.
 */
import { countsEveryCell, type RowLimits } from "../../problem/model.ts";
import { cellsAmong } from "../../problem/shape.ts";
import { pickFrom, reducedCosts } from "../linear/program.ts";
import { isComplete, limitsAfter, offer } from "../proof/assemblies.ts";
import { TIE_TOLERANCE } from "../proof/tolerances.ts";
import { nextUnit, shuffle } from "../random.ts";
import type { Run, Step } from "../run.ts";
import {
  concat,
  countOn,
  filterCells,
  groupsOf,
  largestMagnitude,
  mergeGroups,
  positionsWhere,
  subset,
} from "../sources/cell-sets.ts";
import { columnsOf } from "../sources/columns.ts";
import { type CellSet, MAX_CELLS_PER_QUERY, type Sifted, type SiftQuery } from "../sources/queries.ts";
import { type Draft, type Groups, NO_GROUPS } from "../state/state.ts";
import { offerBuiltUp } from "../terms/start.ts";
import { openMembers } from "./block.ts";
import { applyEquations } from "./equations.ts";
import { completeByExchanges } from "./exchanges.ts";
import { completeByScan } from "./resolve.ts";

/** The cells that one round of a hurried draft looks up, and the most such rounds. */
const HURRIED = { cells: 20_000, rounds: 30 };
const MAX_ROUNDS = 400;
const FEW_GROUPS = 30;
const MAX_REPAIRS = 4;
const MAX_BATCH = MAX_CELLS_PER_QUERY / 4;

export function startDraft(
  run: Run,
  constants: Float64Array,
  groups: Groups = NO_GROUPS,
  equations: boolean = false,
): Draft {
  const batch = Math.min(MAX_BATCH, 4 * run.model.shape.memberCount);
  const serving = unserved(run, run.limits).length > 0;
  return {
    groups,
    constants,
    blocked: new Float64Array(),
    batch,
    rounds: 0,
    repairs: 0,
    equations,
    serving,
    hurriedRounds: 0,
  };
}

/** The rows still short of a least total that filling the dimensions would not bring them to. */
function unserved({ model, limits: given }: Run, { lower }: RowLimits): number[] {
  const { shape, sides, minimums } = model;
  const rows: number[] = [];
  for (let row = minimums ? 0 : shape.memberCount; row < lower.length; row++) {
    const isApart =
      row < shape.memberCount ? given.lower[row] < given.upper[row] : !countsEveryCell(sides[row - shape.memberCount]);
    if (lower[row] > 0 && isApart) rows.push(row);
  }
  return rows;
}

/** Starts a draft from cells already in hand, which spares the first passes. The report's order is then not kept. */
export function seedDraft(run: Run, draft: Draft, cells: CellSet): void {
  if (draft.serving || isInHand(run)) return;
  draft.groups = mergeGroups(
    takeInOrder(run, draft, inOrder(run, cells, draft.constants), limitsAfter(run, NO_GROUPS)),
  );
}

const isInHand = ({ state }: Run): boolean => state.reduction?.complete === true;

/** The next batch in order; or, where every cell is in hand, all of them. */
function* nextCells(
  run: Run,
  draft: Draft,
  query: Pick<SiftQuery, "constants" | "below">,
  limits: RowLimits,
): Step<Sifted> {
  const { reduction } = run.state;
  if (reduction?.complete) return inOrder(run, reduction.working, query.constants, query.below);
  return yield* run.sift({ ...query, keep: { overall: draft.batch }, skip: draft.blocked }, limits);
}

function inOrder(run: Run, cells: CellSet, constants: Float64Array, below: number = Infinity): Sifted {
  const program = run.fullProgramOf(cells);
  const reduced = reducedCosts(program, constants);
  const order = positionsWhere(reduced.length, (j) => reduced[j] < below && program.ranges[j] > 0).sort(
    (a, b) => reduced[a] - reduced[b],
  );
  run.budget.spend(300 * order.length);
  return { ...subset(cells, order), reduced: pickFrom(reduced, order) };
}

/** Without a pass: deals the open members into small blocks, looks those up, and takes what they offer. */
function* hurriedRound(run: Run, draft: Draft): Step<boolean> {
  const { shape } = run.model;
  const limits = limitsAfter(run, draft.groups);
  const open = openMembers(shape, limits).map((members) => shuffle(run.state.random, members));
  const longest = Math.max(...open.map(({ length }) => length));
  const side = Math.max(1, Math.floor((HURRIED.cells / longest) ** (1 / (open.length - 1))));
  const blocks: number[] = [];
  for (let first = 0; first < longest && blocks.length < MAX_CELLS_PER_QUERY / 2; first += side) {
    // Shorter dimensions go round again.
    const lists = open.map((members) => members.slice(first % members.length, (first % members.length) + side));
    for (const cell of cellsAmong(shape, lists)) blocks.push(cell);
  }
  const cells = Float64Array.from(blocks);
  const scores = yield* run.lookup(cells);
  const allowed = filterCells({ cells, scores }, (j) => !Number.isNaN(scores[j]));
  draft.groups = mergeGroups(draft.groups, takeInOrder(run, draft, inOrder(run, allowed, draft.constants), limits));
  draft.hurriedRounds++;
  return offer(run, draft.groups) !== null;
}

/** One round. True when the draft is finished: offered as an assembly, or given up. `isLate` when there is no time for passes. */
export function* draftRound(run: Run, draft: Draft, isLate: boolean): Step<boolean> {
  const { model } = run;
  if (model.terms && (isLate || run.budget.over()) && draft.hurriedRounds++ === 0 && offerBuiltUp(run)) return true;
  const isGrid = !model.shape.ranked && run.profile.count >= model.shape.cellCount;
  if (isLate && isGrid && !draft.serving && draft.hurriedRounds < HURRIED.rounds)
    return yield* hurriedRound(run, draft);
  if (draft.repairs > 0) return yield* repair(run, draft);
  const limits = limitsAfter(run, draft.groups);
  if (draft.serving) {
    yield* serveRows(run, draft, limits);
    return false;
  }
  // With a free number of groups the constants are zero, and only groups that lower the total are worth forming.
  const below = model.units === null && isComplete(limits) ? 0 : Infinity;
  const found = yield* nextCells(run, draft, { constants: draft.constants, below }, limits);
  const taken = draft.equations ? applyEquations(run, found) : takeInOrder(run, draft, found, limits);
  draft.groups = mergeGroups(draft.groups, taken);
  const more = draft.equations || (!isInHand(run) && found.cells.length === draft.batch);
  draft.equations = false;
  draft.batch = Math.min(MAX_BATCH, 2 * draft.batch);

  const complete = isComplete(limitsAfter(run, draft.groups));
  const goesOn = more && ++draft.rounds < MAX_ROUNDS && draft.blocked.length < MAX_CELLS_PER_QUERY;
  if (goesOn && (!complete || model.units === null)) return false;
  if (!complete) return yield* repair(run, draft);
  offer(run, draft.groups);
  return true;
}

/** Takes the best cells that count toward a row not yet served, before other groups use up their members. */
function* serveRows(run: Run, draft: Draft, limits: RowLimits): Step {
  const bonus = 1e3 * (largestMagnitude(draft.constants) + Math.abs(run.profile.meanCost ?? 0) + run.profile.smallest);
  const constants = draft.constants.slice();
  const wanted = new Uint8Array(constants.length);
  for (const row of unserved(run, limits)) [constants[row], wanted[row]] = [constants[row] + bonus, 1];
  const found = yield* nextCells(run, draft, { constants, below: -bonus / 2 }, limits);
  const blockedBefore = draft.blocked.length;
  const taken = takeInOrder(run, draft, found, limits, wanted);
  draft.groups = mergeGroups(draft.groups, taken);
  draft.batch = Math.min(MAX_BATCH, 2 * draft.batch);
  const moved = taken.cells.length > 0 || draft.blocked.length > blockedBefore;
  draft.serving = moved && !isInHand(run) && ++draft.rounds < MAX_ROUNDS / 2 && unserved(run, limits).length > 0;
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

/** Uses up `limits` as it goes. With `served`, a cell is taken only as far as the rows marked there still need it. */
function takeInOrder(run: Run, draft: Draft, found: Sifted, { upper, lower }: RowLimits, served?: Uint8Array): Groups {
  const { shape, maxPerCell, units } = run.model;
  const { starts, rows, amounts } = columnsOf(run.model, found.cells);
  const order = orderOf(found, TIE_TOLERANCE * largestMagnitude(draft.constants));
  const counts = new Float64Array(order.length);
  const blocked: number[] = [];
  for (const j of order) {
    let [membersRoom, room, need] = [Infinity, Infinity, 0];
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      const amount = amounts ? amounts[e] : 1;
      if (rows[e] < shape.memberCount) membersRoom = Math.min(membersRoom, upper[rows[e]]);
      if (amount > 0) room = Math.min(room, Math.floor(upper[rows[e]] / amount));
      if (amount > 0 && (!served || served[rows[e]])) need = Math.max(need, Math.ceil(lower[rows[e]] / amount));
    }
    const pays = !served && (units !== null || found.reduced[j] < 0);
    if (membersRoom <= 0 || (served && need === 0)) continue;
    const cap = maxPerCell === null ? Infinity : maxPerCell - countOn(draft.groups, found.cells[j]);
    counts[j] = Math.max(0, Math.min(room, cap, pays ? Infinity : need));
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      upper[rows[e]] -= counts[j] * (amounts ? amounts[e] : 1);
      lower[rows[e]] -= counts[j] * (amounts ? amounts[e] : 1);
    }
    if (counts[j] < Math.min(membersRoom, served ? need : Infinity)) blocked.push(found.cells[j]);
  }
  run.budget.spend(40 * rows.length);
  draft.blocked = concat(draft.blocked, blocked).sort();
  return groupsOf(found, counts);
}

/** Gives back twice as many groups at each attempt, and once tries exchanges: at first, unless the groups are few. */
function* repair(run: Run, draft: Draft): Step<boolean> {
  if (draft.repairs >= MAX_REPAIRS) return true;
  const walks = draft.repairs === (draft.groups.cells.length > FEW_GROUPS ? 0 : 1);
  if (walks && (yield* completeByExchanges(run, draft.groups))) return true;
  const { counts } = draft.groups;
  const share = (5 * 2 ** draft.repairs++) / counts.length;
  const kept = groupsOf(
    draft.groups,
    counts.map((count) => (nextUnit(run.state.random) < share ? 0 : count)),
  );
  const { assembly } = yield* completeByScan(run, kept, { cutoff: Infinity, allowance: 2e6 });
  return assembly !== null;
}
