/**
 * Closes a program's gap by widening: search every solution up to a cutoff just above the bound, and if there is none,
 * raise the bound to that cutoff and try a higher one. A solution costs at least the bounding set sum plus the reduced cost
 * of any of its columns, so each widening needs only the columns under its gap, and a low cutoff prunes as a good solution
 * would. The cutoffs are spaced so that each widening takes a few times the work of the one before.
 */
import { invariant } from "../../problem/errors.ts";
import type { Budget } from "../budget.ts";
import { findCongruences } from "../linear/congruences.ts";
import { boundingSetSum, type Cut, type Program, reducedCosts, withColumns } from "../linear/program.ts";
import { Relaxation } from "../linear/relaxation.ts";
import type { Basis, Simplex, SimplexStart } from "../linear/simplex.ts";
import { justAbove, rounded } from "../proof/gate.ts";
import { sumDown, sumUp } from "../proof/sums.ts";
import { COST_TOLERANCE, SEARCH_PERTURBATION } from "../proof/tolerances.ts";
import { largestMagnitude } from "../sources/cell-sets.ts";
import type { Branch } from "./branching.ts";
import { type Frontier, newFrontier, type SearchGoal, searchTree, type TreeOutcome } from "./tree.ts";

/** A program to be solved in whole numbers, with what its relaxation left. */
export interface Subproblem {
  readonly program: Program;
  readonly constants: Float64Array;
  readonly basis: Basis | null;
  /** All its totals are whole. */
  readonly whole: boolean;
  /** The least improvement that counts, and about how many units a solution has. */
  readonly resolution: number;
  readonly units: number;
  /** The first widening takes in about this many columns. */
  readonly firstColumns: number;
  /** There are dearer columns than the program has, so no cutoff takes in all. */
  readonly partial?: boolean;
  readonly seed: number;
  readonly maxBytes: number;
  readonly denseRows: number;
}

/** How far the search of a subproblem has come. Plain data. */
export interface Progress {
  /** Every solution that costs less has been offered. */
  dualBound: number;
  /** The cutoff of the widening under way or to come. */
  cutoff: number | null;
  frontier: Frontier | null;
  /** Once the widening under way has been dealt out, these stand for the frontier's path. */
  subtrees?: Subtrees | null;
  /** The cutoff and the nodes of each finished widening. */
  readonly history: { cutoff: number; nodes: number }[];
  cuts: "untried" | "useful" | "useless";
  /** As in a frontier, from one widening to the next. */
  fewSlots?: number;
  nodes: number;
  pivots: number;
  work: number;
}

/** The open part of a tree in pieces, no two of which have a solution in common. Plain data. */
export interface Subtrees {
  paths: Branch[][];
  /** The work that each searcher is allowed in the next round. */
  allowance: number;
  tooLarge: boolean;
}

/** A widening that is left to other searchers. `sub` has only the columns under its gap. */
export interface OpenTree {
  readonly sub: Subproblem;
  readonly single: boolean;
  readonly progress: Progress;
  readonly frontier: Frontier;
  readonly subtrees: Subtrees;
  readonly goal: SearchGoal;
}

export interface WideningGoal {
  cutoff(): number;
  /** Counts on some of the program's columns. */
  offer(columns: Int32Array, counts: Float64Array): void;
}

/** Each widening should take this many times the nodes of the last. A large one that a limit cuts short
 * proves nothing, so those are closer together. Below `FEW_NODES` their growth says nothing. */
const NODE_GROWTH = { small: 6, large: 3 };
const MANY_NODES = 200;
const FEW_NODES = 10;
/** Cuts are tried once a search has taken this many nodes and this much work, and kept if they close this share of the gap. */
const CUTS = { afterNodes: 100, afterWork: 1e7, share: 0.25, rounds: 20, perRound: 20 };

/** Single precision halves the work of a pivot, and is accurate enough for counts this small. It pays in a long search. */
const SINGLE = { afterNodes: 30, mostUnits: 32 };

export function newProgress(): Progress {
  return {
    dualBound: -Infinity,
    cutoff: null,
    frontier: null,
    history: [],
    cuts: "untried",
    nodes: 0,
    pivots: 0,
    work: 0,
  };
}

/** How a search starts: from the final constants, perturbed by too little to hide a better solution. */
export function searchStart(sub: Omit<Subproblem, "program" | "whole" | "firstColumns">): SimplexStart {
  const { constants, basis, seed, maxBytes, denseRows } = sub;
  const noise = COST_TOLERANCE * largestMagnitude(constants);
  const perturbation = Math.max(noise, (SEARCH_PERTURBATION * sub.resolution) / Math.max(1, sub.units));
  return { constants, basis, seed, maxBytes, denseRows, perturbation, costTolerance: perturbation / 1000 };
}

export function suitsSingle({ upper, amounts }: Program): boolean {
  return !amounts && largestMagnitude(upper) <= SINGLE.mostUnits;
}

export class Widening {
  /** What the constants alone prove. */
  readonly root: number;
  private readonly sub: Subproblem;
  private readonly progress: Progress;
  private readonly budget: Budget;
  /** Never too high. */
  private readonly reduced: Float64Array;

  constructor(sub: Subproblem, progress: Progress, budget: Budget) {
    const { program, constants } = sub;
    this.sub = sub;
    this.progress = progress;
    this.budget = budget;
    this.reduced = reducedCosts(program, constants);
    const sum = boundingSetSum(program, constants);
    for (let j = 0; j < this.reduced.length; j++) if (this.reduced[j] < 0) sum.add(this.reduced[j], program.ranges[j]);
    this.root = sum.atLeast;
    progress.dualBound = Math.max(progress.dualBound, rounded(sub, this.root));
    budget.spend(8 * program.rows.length + 10 * program.upper.length);
  }

  /** The cutoff of the next widening, for a goal that wants nothing above `wanted`. */
  plannedCutoff(wanted: number): number {
    const { progress, sub } = this;
    progress.cutoff ??= this.root + this.firstGap();
    const planned = Math.max(progress.cutoff, progress.dualBound);
    return Math.min(sub.whole ? Math.floor(planned) : planned, wanted);
  }

  /**
   * Goes on with the widening under way, or makes the next, for about `allowance` work. With `deal`, it hands the tree
   * over and pauses, as soon as the cuts are settled; and is called again when the subtrees have been searched.
   */
  advance(goal: WideningGoal, allowance: number, deal?: (tree: OpenTree) => void): TreeOutcome {
    const { progress, sub, budget } = this;
    const workStop = budget.work + allowance;
    if (!progress.frontier) progress.cutoff = this.plannedCutoff(goal.cutoff());
    const limit = progress.cutoff ?? Infinity;
    const { columns, nextReduced } = this.columnsUpTo(limit);
    const program = withColumns(sub.program, columns);
    budget.spend(3 * this.reduced.length + 10 * program.rows.length);
    const cutoff = (): number => (goal.cutoff() < progress.dualBound ? -Infinity : Math.min(limit, goal.cutoff()));
    const offer = (counts: Float64Array): void => goal.offer(columns, counts);

    let outcome: TreeOutcome = "paused";
    while (outcome === "paused" && !budget.over(workStop)) {
      const isLong = progress.nodes >= CUTS.afterNodes && progress.work >= CUTS.afterWork;
      if (progress.cuts === "untried" ? isLong : progress.cuts === "useful" && !progress.frontier)
        this.tryCuts(program, cutoff());
      progress.frontier ??= newFrontier([], progress.fewSlots);
      const { frontier } = progress;
      if (deal && progress.cuts !== "untried") {
        progress.subtrees ??= { paths: [frontier.path.splice(0)], allowance: 0, tooLarge: false };
        const { subtrees } = progress;
        if (subtrees.tooLarge) return "too large";
        outcome = subtrees.paths.length === 0 || cutoff() === -Infinity ? "exhausted" : "paused";
        const { basis = null, single = false } = this.start(frontier);
        const own = { ...sub, program, basis };
        if (outcome === "paused") deal({ sub: own, single, progress, frontier, subtrees, goal: { cutoff, offer } });
        break;
      }
      invariant(!progress.subtrees, "a tree that was dealt out stays so");
      const [nodes, pivots, work] = [frontier.nodes, frontier.pivots, budget.work];
      const slice = progress.cuts === "untried" ? Math.max(CUTS.afterWork, progress.work) : Infinity;
      const options = { start: this.start(frontier), allowance: Math.min(slice, workStop - budget.work) };
      outcome = searchTree(program, { cutoff, offer }, frontier, options, budget);
      progress.work += budget.work - work;
      progress.fewSlots = frontier.fewSlots;
      progress.nodes += frontier.nodes - nodes;
      progress.pivots += frontier.pivots - pivots;
    }
    if (outcome === "exhausted") this.conclude(limit, goal.cutoff(), nextReduced);
    return outcome;
  }

  private start(frontier: Frontier): SimplexStart {
    const { sub, progress } = this;
    const start = searchStart(sub);
    if (frontier.cuts.length > 0 && sub.basis) {
      const rowKeys = Int32Array.from([...sub.basis.rowKeys, ...frontier.cuts.map(({ key }) => key)]);
      return { ...start, basis: { ...sub.basis, rowKeys } };
    }
    return { ...start, single: progress.nodes >= SINGLE.afterNodes && suitsSingle(sub.program) };
  }

  private firstGap(): number {
    const { reduced, sub } = this;
    if (sub.firstColumns >= reduced.length) return sub.partial ? largestMagnitude(reduced) : Infinity;
    const step = Math.ceil(reduced.length / 2000);
    const sample = Float64Array.from({ length: Math.floor(reduced.length / step) }, (_, i) => reduced[i * step]).sort();
    this.budget.spend(60 * sample.length);
    return Math.max(0, sample[Math.floor(sub.firstColumns / step)] ?? Infinity);
  }

  /** The columns that a solution up to `limit` can use, and the least reduced cost among the others. */
  private columnsUpTo(limit: number): { columns: Int32Array; nextReduced: number } {
    const { reduced } = this;
    const { ranges } = this.sub.program;
    const gap = limit < Infinity ? Math.max(0, sumUp(limit, -this.root)) : Infinity;
    const columns = new Int32Array(reduced.length);
    let [size, nextReduced] = [0, Infinity];
    for (let j = 0; j < reduced.length; j++) {
      if (ranges[j] === 0) continue;
      if (reduced[j] <= gap) columns[size++] = j;
      else if (reduced[j] < nextReduced) nextReduced = reduced[j];
    }
    return { columns: columns.subarray(0, size), nextReduced };
  }

  /** If cuts raise the bound enough, the widening starts over with them. */
  private tryCuts(program: Program, cutoff: number): void {
    const { progress, budget } = this;
    const cuts: Cut[] = [];
    const workStop = budget.work + progress.work / 4;
    // Dense cuts are dear to make, and slow every pivot after.
    const perRound = Math.max(CUTS.afterWork, Math.min(progress.work / 4, 4 * CUTS.afterWork));
    const relaxation = new Relaxation(program, cuts, searchStart(this.sub), budget);
    const before = relaxation.solve(cutoff).bound;
    const separate = (simplex: Simplex, stalled: boolean): Omit<Cut, "key">[] =>
      stalled || (budget.over(workStop) && simplex.objective - before < (CUTS.share * (cutoff - before)) / 2)
        ? []
        : findCongruences(
            simplex,
            Math.max(CUTS.perRound, Math.ceil(program.upper.length / 4)),
            budget.work + perRound,
          );
    const { bound, solved } = relaxation.tighten(cutoff, {
      separate,
      headway: CUTS.share / 10,
      maxRounds: CUTS.rounds,
    });
    const gains =
      cutoff < Infinity ? bound - before >= CUTS.share * (cutoff - before) : bound > before + this.sub.resolution;
    const useful = cuts.length > 0 && gains && !relaxation.simplex.tooLarge;
    if (useful && cutoff > -Infinity)
      progress.dualBound = Math.max(progress.dualBound, rounded(this.sub, Math.min(bound, cutoff)));
    if (useful && solved) relaxation.reload([], 1);
    progress.pivots += relaxation.pivots;
    if (useful) progress.frontier = newFrontier(cuts);
    progress.cuts = useful ? "useful" : "useless";
  }

  private conclude(limit: number, wanted: number, nextReduced: number): void {
    const { progress, sub, root } = this;
    const { nodes = 0, cutByBound = true, cutoff = Infinity } = progress.frontier ?? {};
    const searched = Math.min(limit, wanted, cutoff);
    progress.frontier = progress.subtrees = null;
    // If no cutoff would have found more among these columns, the next solution needs the next column.
    const beyond =
      cutByBound || searched < limit ? -Infinity : nextReduced < Infinity ? sumDown(root, nextReduced) : Infinity;
    progress.dualBound = Math.max(progress.dualBound, justAbove(sub, searched), rounded(sub, beyond));
    if (limit === Infinity) return;

    const previous = progress.history.at(-1) ?? { cutoff: root, nodes: 1 };
    progress.history.push({ cutoff: limit, nodes });
    const gap = Math.max(limit - root, sub.resolution, 1e-9 * Math.abs(root));
    const growth = Math.log(Math.max(1.2, nodes / previous.nodes));
    const stride = ((limit - previous.cutoff) * Math.log(NODE_GROWTH[nodes < MANY_NODES ? "small" : "large"])) / growth;
    const step = nodes < FEW_NODES ? 0.7 * gap : Math.min(0.5 * gap, Math.max(0.03 * gap, stride));
    // A widening that would stop just short of the best solution might as well finish the job.
    progress.cutoff = limit + 1.6 * step >= wanted ? wanted : limit + step;
    if (nodes < FEW_NODES && nextReduced < Infinity) progress.cutoff = Math.max(progress.cutoff, root + nextReduced);
    if (nodes < FEW_NODES && nextReduced === Infinity && !sub.partial) progress.cutoff = Infinity;
  }
}
