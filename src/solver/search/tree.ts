/**
 * Depth-first branch and bound over one program. This is the only search in the project.
 *
 * Each branch splits the range of one count, so the tree is finite. A node is closed only by a safe bound, or when no
 * count in it can move. A node is the path that leads to it, which is plain data; so is the open part of the tree, which
 * is that path with the cuts. Searching is a pure function of the program, the frontier, the cutoff and the work allowed.
 */
import { atOnce, type Paced } from "../../problem/paced.ts";
import type { Budget } from "../budget.ts";
import type { Cut, Program } from "../linear/program.ts";
import { Relaxation, type Separator } from "../linear/relaxation.ts";
import type { Basis, SimplexStart } from "../linear/simplex.ts";
import { sumUp } from "../proof/sums.ts";
import {
  anyBranch,
  type Branch,
  enter,
  firstSideOnly,
  fractionalBranches,
  strongestBranch,
  type Trials,
} from "./branching.ts";

/** Plain data. To search one subtree alone, give its path with every branch turned to its `second` side. */
export interface Frontier {
  /** The branches that lead to the next node. */
  readonly path: Branch[];
  readonly cuts: Cut[];
  nodes: number;
  pivots: number;
  /** The lowest that the goal has had. An exhausted tree proves nothing above this. */
  cutoff: number;
  /** Has the cutoff closed anything? If not, a higher one would find nothing more. */
  cutByBound: boolean;
  /** At a node with no more slots than this, combinations are tried before branching. */
  fewSlots: number;
}

export interface SearchGoal {
  /** Whole solutions that cost no more than this are wanted. -Infinity ends the search. */
  cutoff(): number;
  /** The rounded counts of a solution, to be checked by the receiver. The same one may come again. */
  offer(counts: Float64Array): void;
  /** For conditions that are too many to list. It is asked at every node. */
  readonly separate?: Separator;
}

export interface TreeOptions {
  readonly start: SimplexStart;
  /** Work to do before pausing, not counting the walk back to the present node. */
  readonly allowance: number;
  /** Strong branching. It pays where cuts make nodes dear; for assemblies it measured no gain. */
  readonly trials?: Trials;
  /** The first sides of so many topmost branches are not searched: their paths are added to the list instead. */
  readonly giveAway?: { readonly most: number; readonly paths: Branch[][] };
}

/** When exhausted, every solution within the frontier's cutoff has been offered. */
export type TreeOutcome = "exhausted" | "paused" | "too large";

const MAX_SNAPSHOTS = 48;
/** The share of a node's gap that three rounds of cuts must close for cutting to go on. */
const NODE_HEADWAY = 0.03;
/** Combinations are due the work of a few nodes, which goes with the square of the rows; and are given up at some times that. */
const COVERS = { workPerRowSquared: 20, leastWork: 20_000, overrun: 4, firstSlots: 220, step: 1.02 };

export function newFrontier(cuts: Cut[] = [], fewSlots: number = COVERS.firstSlots): Frontier {
  return { path: [], cuts, nodes: 0, pivots: 0, cutoff: Infinity, cutByBound: false, fewSlots };
}

export function searchTree(
  program: Program,
  goal: SearchGoal,
  frontier: Frontier,
  options: TreeOptions,
  budget: Budget,
): TreeOutcome {
  return atOnce(pacedSearch(program, goal, frontier, options, budget));
}

/** It pauses whenever cuts are added. */
export function* pacedSearch(
  program: Program,
  goal: SearchGoal,
  frontier: Frontier,
  options: TreeOptions,
  budget: Budget,
): Paced<TreeOutcome> {
  // A better solution of smaller magnitude has a finer resolution, and can raise the goal's cutoff over closed nodes.
  const cutoff = (): number => {
    const wanted = goal.cutoff();
    if (wanted === -Infinity) return wanted;
    frontier.cutoff = Math.min(frontier.cutoff, wanted);
    return frontier.cutoff;
  };
  return yield* new TreeSearch(program, { ...goal, cutoff }, frontier, options, budget).run();
}

/** With the key of the last cut that there was. */
type NotedBasis = Basis & { readonly lastKey: number };

class TreeSearch {
  private readonly goal: SearchGoal;
  private readonly frontier: Frontier;
  private readonly options: TreeOptions;
  private readonly budget: Budget;
  private readonly relaxation: Relaxation;
  /** Snapshots form a ring over the branches whose second side is to come. This says whose each is, and of which load. */
  private readonly owners: ({ branch: Branch; load: number } | undefined)[] = [];
  /** Where snapshots are few or cuts spoil them: the basis at each such branch. */
  private readonly bases = new Map<Branch, NotedBasis>();
  private pending = 0;
  private given = 0;

  constructor(program: Program, goal: SearchGoal, frontier: Frontier, options: TreeOptions, budget: Budget) {
    this.goal = goal;
    this.frontier = frontier;
    this.options = options;
    this.budget = budget;
    this.relaxation = new Relaxation(program, frontier.cuts, { ...options.start, snapshots: MAX_SNAPSHOTS }, budget);
  }

  *run(): Paced<TreeOutcome> {
    const { frontier, budget, relaxation } = this;
    let alive = !relaxation.simplex.tooLarge && this.walkPath();
    const workStop = budget.work + this.options.allowance;
    const isStopped = (): boolean => relaxation.simplex.tooLarge || budget.limit() !== null;
    let exhausted = false;
    while (!exhausted && !isStopped() && budget.work < workStop) {
      const branch: Branch | null = alive ? yield* this.visit() : null;
      // A node that a limit cut short proves nothing, and stays the next to visit.
      if (isStopped()) break;
      if (branch) {
        branch.bound = relaxation.simplex.objective;
        this.giveAway(branch);
        frontier.path.push(branch);
        alive = this.descend(branch);
        continue;
      }
      while (frontier.path.at(-1)?.second) frontier.path.pop();
      exhausted = frontier.path.length === 0 || this.goal.cutoff() === -Infinity;
      if (!exhausted) alive = this.backtrack();
    }
    frontier.pivots += relaxation.pivots;
    return exhausted ? "exhausted" : relaxation.simplex.tooLarge ? "too large" : "paused";
  }

  private giveAway(branch: Branch): void {
    const { giveAway } = this.options;
    if (!giveAway || this.given >= giveAway.most || this.pending > 0 || branch.second) return;
    giveAway.paths.push([...this.frontier.path, firstSideOnly(branch)]);
    branch.second = true;
    this.given++;
  }

  /** From the root to the present node, solving on the way only where a snapshot will be kept. */
  private walkPath(): boolean {
    const { path } = this.frontier;
    let toCome = path.filter((branch) => !branch.second).length;
    for (const [depth, branch] of path.entries()) {
      const kept = !branch.second && toCome-- <= this.relaxation.simplex.snapshots;
      // The cutoff may have fallen since the node was opened, and now close it or its present side.
      const closed = kept && !this.narrow(this.relaxation.solve(this.goal.cutoff()).bound);
      if (this.relaxation.simplex.tooLarge) return false;
      if (closed || !this.descend(branch, kept)) {
        path.length = closed ? depth : depth + 1;
        return false;
      }
    }
    return true;
  }

  private descend(branch: Branch, keep: boolean = true): boolean {
    const { simplex, loads, cuts } = this.relaxation;
    if (!branch.second) {
      const snapshot = this.pending++ % simplex.snapshots;
      if (keep && simplex.snapshots > 0) {
        simplex.save(snapshot);
        this.owners[snapshot] = { branch, load: loads };
      }
      if (keep && (this.goal.separate || simplex.snapshots < MAX_SNAPSHOTS / 2)) {
        this.bases.set(branch, { ...simplex.basis(), lastKey: cuts.at(-1)?.key ?? 0 });
      }
    }
    return enter(simplex, branch);
  }

  private confineToPath(): boolean {
    return this.frontier.path.every((branch) => enter(this.relaxation.simplex, branch));
  }

  /** Turns the last branch of the path to its second side. */
  private backtrack(): boolean {
    const { simplex, loads, cuts } = this.relaxation;
    const branch = this.frontier.path[this.frontier.path.length - 1];
    const snapshot = --this.pending % simplex.snapshots;
    const [owner, earlier] = [this.owners[snapshot], this.bases.get(branch)];
    this.bases.delete(branch);
    branch.second = true;
    if (owner?.branch === branch && owner.load === loads) {
      simplex.restore(snapshot);
      return !simplex.tooLarge && enter(simplex, branch);
    }
    const basis = earlier ? withSlackCuts(earlier, cuts) : simplex.basis();
    simplex.restart({ basis, constants: this.options.start.constants });
    return !simplex.tooLarge && this.confineToPath();
  }

  /** Fixes what a node's bound allows. False when the bound closes the node. */
  private narrow(bound: number): boolean {
    const cutoff = this.goal.cutoff();
    if (bound === Infinity) return false;
    const fixes = bound > -Infinity && bound <= cutoff && cutoff < Infinity;
    if (bound > cutoff || (fixes && this.relaxation.simplex.fixByReducedCost(cutoff - bound)))
      this.frontier.cutByBound = true;
    return bound <= cutoff;
  }

  /** Null when the node is closed. */
  private *visit(): Paced<Branch | null> {
    const { relaxation, goal, frontier } = this;
    const { separate } = goal;
    frontier.nodes++;
    const confine = (): boolean => this.confineToPath();
    const { bound, solved } = separate
      ? yield* relaxation.tightenPaced(goal.cutoff(), { separate, headway: NODE_HEADWAY, maxRounds: 100, confine })
      : relaxation.solve(goal.cutoff());
    const { simplex } = relaxation;
    if (simplex.tooLarge || !this.narrow(bound) || (solved && this.isExcluded())) return null;
    const trials = simplex.snapshots > 0 ? this.options.trials : null;
    const branches = solved ? fractionalBranches(simplex, trials?.candidates ?? 1) : [];
    if (trials && branches.length > 1) return this.strongest(branches, trials);
    if (branches.length > 0) return branches[0];

    // Single precision can hide small fractions and errors, which the receiver's check or a later node then finds.
    if (simplex.form === "single") simplex.refresh();
    goal.offer(solved ? simplex.counts().map(Math.round) : simplex.limits().committed.slice());
    if (simplex.safeBound() > goal.cutoff()) {
      frontier.cutByBound = true;
      return null;
    }
    const branch = anyBranch(simplex);
    if (!branch && solved) goal.offer(simplex.limits().committed.slice());
    return branch;
  }

  /** Tries the combinations at a node with few enough slots. That number moves so that they take about their due there. */
  private isExcluded(): boolean {
    const { frontier, goal, budget } = this;
    const { simplex } = this.relaxation;
    const { slots, rows, form } = simplex;
    if (form === "sparse" || slots > frontier.fewSlots || goal.cutoff() === Infinity) return false;
    const due = COVERS.workPerRowSquared * rows ** 2 + COVERS.leastWork;
    const gap = sumUp(goal.cutoff(), -simplex.safeBound());
    const before = budget.work;
    const excluded = gap < 0 || simplex.excludesCovers(gap, COVERS.overrun * due);
    if (budget.work - before > due) frontier.fewSlots /= COVERS.step;
    else if (slots > 0.85 * frontier.fewSlots) frontier.fewSlots *= COVERS.step;
    frontier.cutByBound ||= excluded;
    return excluded;
  }

  private strongest(branches: Branch[], { pivots }: Trials): Branch {
    const { simplex } = this.relaxation;
    const snapshot = this.pending % simplex.snapshots;
    simplex.save(snapshot);
    this.owners[snapshot] = undefined;
    const branch = strongestBranch(simplex, branches, { cutoff: this.goal.cutoff(), snapshot, pivots });
    if (branch.second) this.frontier.cutByBound = true;
    return branch;
  }
}

/** The cuts that came after a basis was noted start with their slacks basic. Keys rise with time. */
function withSlackCuts(basis: NotedBasis, cuts: readonly Cut[]): Basis {
  const later = cuts.filter(({ key }) => key > basis.lastKey).map(({ key }) => key);
  return later.length === 0 ? basis : { ...basis, rowKeys: Int32Array.from([...basis.rowKeys, ...later]) };
}
