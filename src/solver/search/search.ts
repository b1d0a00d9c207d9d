/**
 * The proof of a whole assembly. Its *pool* is the cells within some gap of the finally reduced matrix: all of them where
 * they are few, and otherwise more each time that the bound reaches what a cell outside would cost. The pool is searched by
 * regions if the fractions lie apart, and otherwise as one.
 */
import { invariant } from "../../problem/errors.ts";
import { cellCapacity } from "../../problem/memory.ts";
import { mostUnits } from "../../problem/model.ts";
import { lowerBound } from "../../problem/shape.ts";
import { type Program, reducedCosts } from "../linear/program.ts";
import { cutoff, isExhausted, isProved, offer, priced, raiseDualBound, resolution } from "../proof/assemblies.ts";
import { scanError } from "../proof/certificate.ts";
import { justAbove } from "../proof/gate.ts";
import { below, sumDown, sumUp } from "../proof/sums.ts";
import { type Run, STEP_WORK, type Step } from "../run.ts";
import { splitIntoBlocks } from "../simplify/blocks.ts";
import { findHubs } from "../simplify/hubs.ts";
import { withWholeLimits } from "../simplify/limits.ts";
import { groupsOf, largestMagnitude, mergeGroups, subset, unionCells } from "../sources/cell-sets.ts";
import { atRows } from "../sources/columns.ts";
import { type CellSet, MAX_CELLS_PER_QUERY } from "../sources/queries.ts";
import { type Certificate, NO_GROUPS, type Pool, type Proof } from "../state/state.ts";
import { firstRegions, type OpenRegions, searchRegions, shiftCosts } from "./regions.ts";
import { newProgress, type OpenTree, type Subproblem, Widening } from "./widening.ts";

const FIRST_CAPACITY = { least: 8000, perRow: 10 };
const FIRST_CELLS_PER_ROW = 1.5;
/** A pool reaches this many times as far as the widening that it is fetched for. */
const POOL_REACH = 2;
const POOL_WALK = 1e7;
/** Fewer rows are searched as one. */
const REGIONS_FROM_ROWS = 100;

export function startProof(run: Run): Proof {
  return {
    pool: null,
    reach: null,
    capacity: Math.max(FIRST_CAPACITY.least, FIRST_CAPACITY.perRow * run.limits.upper.length),
    byRegions: fractionsLieApart(run),
    lastOutside: -Infinity,
    regions: null,
    progress: newProgress(),
    stalled: false,
    work: 0,
  };
}

export function certificateOf(run: Run): Certificate {
  invariant(run.state.certificate !== null, "a bound comes before the search");
  return run.state.certificate;
}

/** Are there several clusters of fractional counts, with most rows outside them, none the most, or every cell in hand? */
function fractionsLieApart(run: Run): boolean {
  const { reduction, options } = run.state;
  const solution = reduction?.solution;
  if (!solution || (options.solutions ?? 1) > 1 || run.limits.upper.length < REGIONS_FROM_ROWS) return false;
  const fractional = subset(
    solution,
    [...solution.counts.keys()].filter((g) => !Number.isInteger(solution.counts[g])),
  );
  const program = run.fullProgramOf(fractional);
  const used = new Uint8Array(program.upper.length);
  for (const row of program.rows) used[row] = 1;
  const { parts } = splitIntoBlocks(program, used);
  const fractionalRows = parts.reduce((sum, { rows }) => sum + rows.length, 0);
  const few = fractionalRows < used.length / 4;
  if (reduction.complete) return few || parts.length > 1;
  return parts.length > 1 && (few || parts.every(({ rows }) => rows.length <= fractionalRows / 2));
}

/** What a search of `program`, whose rows are keyed by the model's, starts from. */
export function subproblemOf(run: Run, program: Program): Subproblem {
  const { state, model } = run;
  const { constants: certified, magnitude } = certificateOf(run);
  // The certificate's constants have been lifted, and no longer belong to the basis.
  const constants = state.reduction?.solution ? state.reduction.constants : certified;
  const reference =
    state.assemblies[0] ?? (state.reduction?.solution ? priced(run, state.reduction.solution) : { magnitude });
  const rows = program.upper.length;
  return {
    program,
    constants: atRows(program.rowKeys, constants),
    basis: state.reduction?.basis ?? null,
    whole: run.grain.whole,
    resolution: resolution(run, reference),
    units: mostUnits(model),
    // For runners-up to a proved optimum, a few more than the zeros.
    firstColumns: isProved(run) ? rows + 2 * (state.options.solutions ?? 1) : FIRST_CELLS_PER_ROW * rows,
    seed: run.seed,
    maxBytes: model.maxBytes,
    denseRows: run.denseRows,
  };
}

/** Takes over what is open, to have it searched elsewhere after the present step. */
export interface Dealer {
  tree(open: OpenTree): void;
  regions(open: OpenRegions): void;
}

/** Collects the next pool, or searches the one in hand for about `allowance` work. */
export function* prove(run: Run, proof: Proof, allowance: number, dealer: Dealer | null): Step {
  const { state, budget } = run;
  proof.pool ??= yield* collectPool(run, proof);
  const { pool } = proof;
  const cells = pool.cells ?? state.reduction?.working;
  invariant(cells !== undefined, "a pool without cells is the working set");
  const given = run.programOf(cells);
  const program = withWholeLimits(given);
  const sub = subproblemOf(run, program ?? given);
  const isGoingOn = (): boolean => proof.pool === pool && !proof.stalled && !isExhausted(run);
  const turn = { run, proof, pool, cells, sub, workStop: budget.work + allowance, isGoingOn, dealer };
  if (!program) {
    proof.reach = Infinity;
    settle(turn, Infinity, true);
    return;
  }
  if (proof.byRegions) proveByRegions(turn);
  if (!proof.byRegions && isGoingOn()) proveAsOne(turn);
}

interface Turn {
  readonly run: Run;
  readonly proof: Proof;
  readonly pool: Pool;
  readonly cells: CellSet;
  readonly sub: Subproblem;
  readonly workStop: number;
  readonly isGoingOn: () => boolean;
  readonly dealer: Dealer | null;
}

function* collectPool(run: Run, proof: Proof): Step<Pool> {
  const { reduction } = run.state;
  const certificate = certificateOf(run);
  const all = { outside: Infinity, full: false };
  if (reduction?.complete) return { ...all, cells: null };
  const most = cellCapacity(run.model, run.width);
  if (proof.capacity > MAX_CELLS_PER_QUERY && run.profile.count <= most) return { ...all, cells: yield* run.list() };

  const reach = Math.min(
    proof.reach ?? (proof.byRegions ? Infinity : firstReach(run)),
    sumUp(cutoff(run), -certificate.bound),
  );
  const threshold = Math.max(0, reach) + 2 * scanError(run, certificate.constants, reach) + (run.grain.whole ? 1 : 0);
  const overall = Math.min(proof.capacity, most, MAX_CELLS_PER_QUERY, run.profile.count + 1);
  // A reach beyond every cell must say so, or a problem with no assembly would widen for ever.
  const takesAll = threshold > run.profile.largest + run.width * largestMagnitude(certificate.constants);
  let pool = yield* poolBelow(run, takesAll ? Infinity : threshold, overall);
  // Rounding can swallow a small reach, and each pool must go beyond the last for the search to end.
  if (!pool.full && pool.outside <= proof.lastOutside) pool = yield* poolBelow(run, Infinity, overall);
  proof.lastOutside = pool.outside;
  return pool;
}

function* poolBelow(run: Run, threshold: number, overall: number): Step<Pool> {
  const { reduction } = run.state;
  const certificate = certificateOf(run);
  const { constants } = certificate;
  // A pool from a walk that was cut short proves nothing, so the walk gets more work than one that prices.
  const allowance = Math.min(2 * STEP_WORK, Math.max(POOL_WALK, 2 * run.budget.work));
  const {
    cells,
    scores,
    reduced,
    floor = Infinity,
  } = yield* run.sift({ constants, below: threshold, keep: { overall }, allowance });
  const full = cells.length === overall;
  const least = Math.min(floor, full ? reduced[overall - 1] : threshold);
  const outside =
    least < Infinity ? sumDown(certificate.bound, Math.max(0, least - scanError(run, constants, least))) : Infinity;
  // Among many ties the relaxation's own cells need not be the ones kept.
  return {
    cells: full ? unionCells({ cells, scores }, reduction?.solution ?? NO_GROUPS) : { cells, scores },
    outside,
    full,
  };
}

/** Wide enough for the first widening or two, as far as the working set can tell. */
function firstReach(run: Run): number {
  const { reduction, options } = run.state;
  if (!reduction) return Infinity;
  const reduced = reducedCosts(run.fullProgramOf(reduction.working), certificateOf(run).constants).sort();
  run.budget.spend(100 * reduced.length);
  const cells = FIRST_CELLS_PER_ROW * run.limits.upper.length + 2 * (options.solutions ?? 1);
  return POOL_REACH * Math.max(0, reduced[Math.min(Math.floor(cells), reduced.length >> 1)] ?? 0);
}

/** Takes a bound on the pool's assemblies, and gives the pool up once any other could be as good. */
function settle({ run, proof, pool }: Turn, bound: number, isSpent: boolean): void {
  raiseDualBound(run, Math.min(bound, pool.outside));
  if (!isSpent || isExhausted(run)) return;
  const room = cellCapacity(run.model, run.width);
  const most = Math.min(MAX_CELLS_PER_QUERY, room);
  const holdsAll = run.profile.count <= room;
  proof.stalled = pool.outside === Infinity || (pool.full && proof.capacity >= most && !holdsAll);
  if (pool.full) proof.capacity *= 4;
  proof.pool = proof.regions = null;
  proof.progress.dualBound = -Infinity;
  proof.progress.frontier = proof.progress.subtrees = null;
}

function proveAsOne(turn: Turn): void {
  const { run, proof, pool, cells, workStop, isGoingOn } = turn;
  const { state, budget } = run;
  const { progress } = proof;
  const { shifted, base } = shiftCosts(turn.sub, null);
  const offset = base.atLeast;
  // Rounding the shifted costs down can leave them fractional only where they are too large to be exact.
  const sub = {
    ...shifted,
    partial: !pool.full && pool.outside < Infinity,
    whole: shifted.whole && Number.isSafeInteger(offset) && shifted.program.costs.every(Number.isInteger),
  };
  const inside = (total: number): number => (Number.isFinite(total) ? sumUp(total, -offset) : total);
  const widening = new Widening(sub, progress, budget);
  if (state.dualBound > -Infinity) progress.dualBound = Math.max(progress.dualBound, sumDown(state.dualBound, -offset));
  const goal = {
    cutoff: (): number => (isExhausted(run) ? -Infinity : inside(cutoff(run))),
    offer: (columns: Int32Array, counts: Float64Array): void =>
      void offer(run, groupsOf(subset(cells, columns), counts)),
  };
  while (isGoingOn() && !budget.over(workStop)) {
    if (!progress.frontier) {
      const planned = widening.plannedCutoff(goal.cutoff());
      if (!pool.full && planned >= inside(pool.outside) && pool.outside < Infinity) {
        proof.reach = POOL_REACH * (planned - widening.root);
        settle(turn, -Infinity, true);
        return;
      }
    }
    const [nodes, pivots] = [progress.nodes, progress.pivots];
    const outcome = widening.advance(goal, workStop - budget.work, turn.dealer?.tree);
    state.counts.nodes += progress.nodes - nodes;
    state.counts.pivots += progress.pivots - pivots;
    proof.stalled = outcome === "too large";
    const bound =
      progress.dualBound < Infinity
        ? sumDown(offset, sub.whole ? progress.dualBound : below(progress.dualBound))
        : Infinity;
    if (outcome !== "exhausted") {
      settle(turn, bound, false);
      return;
    }
    const isSearched = progress.dualBound > goal.cutoff() || progress.dualBound === Infinity;
    if (isSearched) proof.reach = Infinity;
    settle(
      turn,
      isSearched ? Math.max(bound, justAbove(run.grain, cutoff(run))) : bound,
      isSearched || (pool.full && bound >= pool.outside),
    );
  }
}

function proveByRegions(turn: Turn): void {
  const { run, proof, pool, cells, sub, workStop, isGoingOn } = turn;
  const { state, budget } = run;
  const solution = mergeGroups(state.reduction?.solution ?? NO_GROUPS);
  const counts = cells.cells.map((cell) => {
    const g = lowerBound(solution.cells, cell);
    return solution.cells[g] === cell ? solution.counts[g] : 0;
  });
  const layout = { ...sub, counts, hubs: findHubs(sub.program, state.reduction?.binding ?? []) };
  budget.spend(40 * counts.length);
  proof.regions ??= firstRegions(layout);
  while (proof.regions && isGoingOn() && !budget.over(workStop)) {
    const round = searchRegions(layout, proof.regions, workStop - budget.work, budget, turn.dealer?.regions);
    state.counts.nodes += round.nodes;
    state.counts.pivots += round.pivots;
    if (round.counts && round.outcome !== "grown") offer(run, groupsOf(cells, round.counts));
    const outgrown = round.dualBound >= pool.outside && pool.outside < Infinity;
    settle(turn, round.dualBound, outgrown);
    proof.stalled ||= round.outcome === "too large";
    if (round.outcome === "paused") return;
    if (round.outcome !== "grown" && !outgrown) [proof.byRegions, proof.regions] = [false, null];
  }
}
