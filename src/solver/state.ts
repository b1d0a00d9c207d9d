/**
 * All that a solve knows between two steps. It is plain data (objects, numbers and typed arrays), so it is also the
 * checkpoint: a solve that is stored and resumed takes exactly the path of one that is not.
 *
 * Totals and bounds are *costs* (see `Scale`) over whole *units* (see `Model`), and are always minimised.
 */
import type { Limit, Transformation } from "../problem/answer.ts";
import type { Model } from "../problem/model.ts";
import type { Options } from "../problem/schema.ts";
import type { Meter } from "./budget.ts";
import type { Basis } from "./linear/tableau.ts";
import type { Network } from "./network/network.ts";
import { type Random, seededRandom } from "./random.ts";
import type { CellSet, Scale } from "./scan/queries.ts";
import type { Frontier } from "./search/tree.ts";

/**
 * `job` is `solve` for someone who is watching: it spends a few passes on an early assembly, and can be revised.
 * `block` is a small solve within another, which starts no further ones.
 */
export type Goal = "solve" | "job" | "approximate" | "block";
export type Phase = "survey" | "warm" | "reduce" | "search" | "partial" | "done";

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
  /** When the scan's arithmetic was exact: the power of two of which every constant is a multiple. */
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
  readonly passWork: number;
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
  /** Side conditions with a lower limit are served first. */
  serving: boolean;
}

export interface Reduction {
  /** The constants in hand, which need not bound anything. */
  constants: Float64Array;
  working: CellSet;
  round: number;
  temperature: number;
  /** Members have several cells each at the least cost of all. */
  tied: boolean;
  /** What a unit of unmet frequency costs while the working set holds no assembly. */
  penalty: number;
  basis: Basis | null;
  network: Network | null;
}

/** One widening of the search: every assembly that costs up to `cutoff`, among `pool`. */
export interface Widening {
  readonly cutoff: number;
  readonly pool: CellSet;
  /** The least that an assembly with a cell from outside the pool can cost, if that is within the cutoff. */
  readonly outside: number | null;
  readonly frontier: Frontier;
}

export interface Proof {
  widening: Widening | null;
  /** The cutoff and the nodes of each finished widening. */
  history: { cutoff: number; nodes: number }[];
  nextCutoff: number | null;
  capacity: number;
  /** The cells under the gap do not fit, and those that do are exhausted. */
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
  tactics: Record<"dive" | "pool" | "block", Tactic>;
  /** What a dive under way has settled. */
  diving: Groups | null;
  /** Reassignments still to try before the best assembly counts as polished. */
  polishLeft: number;
  polishTurn: number;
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

export interface SolverState {
  readonly goal: Goal;
  readonly options: Options;
  /** Count groups instead of scoring them. */
  readonly ignoreScores: boolean;
  phase: Phase;
  readonly meter: Meter;
  readonly random: Random;
  readonly counts: { rounds: number; roundsToReduce: number | null; pivots: number; nodes: number };
  profile: Profile | null;
  /** Best first; more than one only with `options.solutions`. */
  assemblies: Assembly[];
  certificate: Certificate | null;
  /** No assembly outside `assemblies` costs less. */
  floor: number;
  /** The first assembly was proved optimal in whole-number arithmetic at the root. */
  provedAtRoot: boolean;
  draft: Draft | null;
  drafted: boolean;
  reduction: Reduction | null;
  proof: Proof | null;
  readonly improvement: Improvement;
  infeasibility: Infeasibility | null;
  partial: Partial | null;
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
    floor: -Infinity,
    provedAtRoot: false,
    draft: null,
    drafted: false,
    reduction: null,
    proof: null,
    improvement: {
      pool: null,
      tactics: { dive: tactic(), pool: tactic(), block: tactic() },
      diving: null,
      polishLeft: 0,
      polishTurn: 0,
      failures: 0,
      work: 0,
    },
    infeasibility: null,
    partial: null,
    limit: null,
    trace: null,
    warnings: [],
  };
}
