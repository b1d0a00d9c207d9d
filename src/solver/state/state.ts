/**
 * All that a solve knows between two steps. It is plain data (objects, numbers and typed arrays), so it is also the
 * checkpoint: a solve that is stored and resumed takes exactly the path of one that is not.
 *
 * Totals and bounds are *costs* (see `Scale`) over whole *units* (see `Model`), and are always minimised.
 */
import type { Limit, Transformation } from "../../problem/answer.ts";
import type { Model } from "../../problem/model.ts";
import type { Register } from "../../problem/register.ts";
import type { Options } from "../../problem/schema.ts";
import type { Meter } from "../budget.ts";
import type { Basis } from "../linear/simplex.ts";
import type { Flowing } from "../network/methods.ts";
import { type Random, seededRandom } from "../random.ts";
import type { Regions } from "../search/regions.ts";
import type { Progress } from "../search/widening.ts";
import type { CellSet, Scale } from "../sources/queries.ts";

/**
 * `job` is `solve` for someone who is watching: it spends a few passes on an early assembly, and can be revised.
 * `block` is a small solve within another, which starts no further ones.
 */
export type Goal = "solve" | "job" | "approximate" | "block";
export type Phase = "survey" | "warm" | "reduce" | "search" | "exact" | "partial" | "done";

/** Counts on cells, in units; not necessarily a whole assembly. */
export interface Groups extends CellSet {
  readonly counts: Float64Array;
}

/** Meets every condition. Cells ascend. */
export interface Assembly extends Groups {
  readonly cost: number;
  /** The sum of |cost| * count: the size of the scores in play. */
  readonly magnitude: number;
  /** For a fractional solution: the counts, exactly, in decimal digits. */
  readonly fractions?: { readonly numerators: readonly string[]; readonly denominator: string };
}

/** Constants under which no allowed cell has a negative reduced cost, except those held at `maxPerCell`. */
export interface Certificate {
  readonly constants: Float64Array;
  readonly held: { readonly cells: Float64Array; readonly reduced: Float64Array };
  /** The bounding set sum, less a margin for its own rounding. */
  readonly bound: number;
  /** The sum of the magnitudes of that sum's terms. */
  readonly magnitude: number;
  /** Where costs are whole: a power of two of which every constant is a multiple. */
  readonly grid: number | null;
}

/** What the survey found, in costs. */
export interface Profile {
  readonly scale: Scale;
  readonly least: number;
  /** In magnitude, and no less than `smallest`. */
  readonly largest: number;
  /** No non-zero score is smaller than this, scaled; 1 for whole costs. */
  readonly smallest: number;
  /** Some scores dwarf others, as 1e32 for "never" does, so that means say nothing. */
  readonly wide: boolean;
  /** Of an allowed cell, weighted by frequency; null when none is allowed. */
  readonly meanCost: number | null;
  /** The weight of the allowed cells in that mean. */
  readonly mass: number;
  /** The cells that the source holds, forbidden ones included, and the work of one pass over them. */
  readonly count: number;
  readonly passWork: number;
  /** The scores are whole or short decimals, so an exact proof is due even if they were too large to scale so. */
  readonly decimal: boolean;
  /** Subtracting these from the costs gives the deviates. */
  readonly deviates: Float64Array;
}

/** An assembly that the greedy pass is still filling. */
export interface Draft {
  groups: Groups;
  /** Cells are taken in the order of their cost less these. */
  readonly constants: Float64Array;
  /** Cells that can take no more although their members are open. */
  blocked: Float64Array;
  batch: number;
  rounds: number;
  repairs: number;
  /** The report's variation: apply the equations of condition to the first batch. */
  equations: boolean;
  /** Rows with a least total that filling the dimensions would not meet are served first. */
  serving: boolean;
  /** Those that had no time for a pass, and looked cells up a block at a time. */
  hurriedRounds: number;
}

export interface Reduction {
  /** The constants in hand, which need not bound anything. */
  constants: Float64Array;
  working: CellSet;
  /** The working set has every allowed cell, so no pass is needed to price it. */
  complete: boolean;
  /** The keys of the long rows that have proved to bind, and so may not be set aside. */
  readonly binding: number[];
  /** The counts of the last relaxation, in the order of the working set. */
  solution: Groups | null;
  /** Spent on pivots that ended in a pause. */
  work: number;
  round: number;
  temperature: number;
  /** Members have several cells each at the least cost of all. */
  tied: boolean;
  /** What a unit of unmet frequency costs while the working set holds no assembly. */
  penalty: number;
  basis: Basis | null;
  /** The pools in which the network engine has ranked runners-up. */
  ranked: number;
  /** While the network engine is paused. */
  network: Flowing | null;
}

/** The cells that a proof searches. */
export interface Pool {
  /** Null for a complete working set. */
  readonly cells: CellSet | null;
  /** The least that an assembly with any other cell can cost. */
  readonly outside: number;
  /** It was cut short for want of room. */
  readonly full: boolean;
}

export interface Proof {
  pool: Pool | null;
  /** Of the next pool: the greatest reduced cost, and the most cells. */
  reach: number | null;
  /** What an assembly with a cell outside the last pool costs at least. */
  lastOutside: number;
  capacity: number;
  byRegions: boolean;
  regions: Regions | null;
  /** Of the search of the pool as one. */
  readonly progress: Progress;
  /** The cells under the gap, or the factors of their basis, do not fit in memory. */
  stalled: boolean;
  work: number;
}

/** The record of one way of improving the assembly. */
export interface Tactic {
  /** Groups to set free at a time. */
  size: number;
  work: number;
  /** Recent gain in cost, and recent work, both fading. */
  gain: number;
  effort: number;
}

export interface Improvement {
  pool: CellSet | null;
  tactics: Record<"exchange" | "dive" | "pool" | "block", Tactic>;
  /** What a dive under way has settled. */
  diving: Groups | null;
  /** Reassignments still to try before the best assembly counts as polished. */
  polishLeft: number;
  polishTurn: number;
  /** The cost of the last assembly that was polished. */
  polished: number;
  failures: number;
  work: number;
}

export interface Infeasibility {
  readonly reason: string;
  readonly members: readonly number[];
}

/** The two solves behind the largest partial assembly: first how many groups, then the best that many. */
export interface Partial {
  stage: "count" | "best";
  model: Model;
  state: SolverState;
  /** What the first solve found; its assembly has scores, but a cost that ignores them. */
  count: { assembly: Assembly | null; proved: boolean } | null;
  workStop: number;
}

/** A solve of the model at some levels of its aims. */
export interface Stage {
  readonly levels: readonly number[];
  readonly state: SolverState;
}

/** The solves of a model with aims. `../stages.ts` says how they go. */
export interface Stages {
  current: Stage | null;
  /** The levels of the first aims, which no assembly that is still wanted can better. */
  settled: number[];
  /** For the next aim: no such assembly has this level or a lower one. */
  failed: number;
  lastFailed: boolean;
  /** The best of those assemblies so far, and the solve that found it. */
  best: (Stage & { readonly assembly: Assembly }) | null;
  /** The assemblies of the answer, in order, and the solve that proved the first. */
  readonly found: Assembly[];
  first: Stage | null;
  /** The levels of that solve were each proved to be the best. */
  proved: boolean;
}

export interface SolverState {
  readonly goal: Goal;
  readonly options: Options;
  /** Count groups instead of scoring them. */
  readonly ignoreScores: boolean;
  phase: Phase;
  readonly meter: Meter;
  readonly random: Random;
  /** `sharedWork` was done beside the longest chain, by other searchers. */
  readonly counts: {
    sharedWork?: number;
    rounds: number;
    roundsToReduce: number | null;
    pivots: number;
    nodes: number;
  };
  profile: Profile | null;
  /** Best first; more than one only with `options.solutions`. */
  assemblies: Assembly[];
  certificate: Certificate | null;
  /** No assembly outside `assemblies` costs less. */
  dualBound: number;
  /** What has been proved in integers of any size: that the first assembly is the best, or that the list is. */
  provedExactly: "none" | "best" | "all";
  /** Second attempts: with costs scaled down until none is cut short; with rounded frequencies given some leeway. */
  readonly remedies: { shrunk: boolean; leeway: boolean };
  /** The rows have turned out not to form a flow. */
  crossed: boolean;
  /** Where cells are numbered as they are met: those so far. */
  tuples?: Register;
  draft: Draft | null;
  drafted: boolean;
  reduction: Reduction | null;
  proof: Proof | null;
  readonly improvement: Improvement;
  infeasibility: Infeasibility | null;
  partial: Partial | null;
  stages: Stages | null;
  limit: Limit | null;
  trace: Transformation[] | null;
  readonly warnings: string[];
}

export const NO_CELLS: CellSet = { cells: new Float64Array(), scores: new Float64Array() };
export const NO_GROUPS: Groups = { ...NO_CELLS, counts: new Float64Array() };

export function initialState(options: Options, goal: Goal, ignoreScores: boolean = false): SolverState {
  const tactic = (): Tactic => ({ size: 0, work: 0, gain: 0, effort: 0 });
  return {
    goal,
    options,
    ignoreScores,
    phase: "survey",
    meter: { work: 0, clockMs: 0, workAtClock: 0 },
    random: seededRandom(options.seed ?? 0),
    counts: { rounds: 0, roundsToReduce: null, pivots: 0, nodes: 0 },
    profile: null,
    assemblies: [],
    certificate: null,
    dualBound: -Infinity,
    provedExactly: "none",
    remedies: { shrunk: false, leeway: false },
    crossed: false,
    draft: null,
    drafted: false,
    reduction: null,
    proof: null,
    improvement: {
      pool: null,
      tactics: { exchange: tactic(), dive: tactic(), pool: tactic(), block: tactic() },
      diving: null,
      polishLeft: 0,
      polishTurn: 0,
      polished: Infinity,
      failures: 0,
      work: 0,
    },
    infeasibility: null,
    partial: null,
    stages: null,
    limit: null,
    trace: null,
    warnings: [],
  };
}
