/**
 * The elimination of fractional solutions: depth-first branch and bound over one program.
 *
 * Each branch splits the range of one count, so the tree is finite. A node is closed only by `safe-bound.ts`, or when
 * no count in it can move. The open part of the tree is just the path to the present node, so a search pauses into a few
 * numbers and resumes by walking that path again.
 */
import type { Budget } from "../budget.ts";
import { reoptimise } from "../linear/dual-simplex.ts";
import type { Program } from "../linear/program.ts";
import { fixByReducedCost, provesInfeasible, safeBound } from "../linear/safe-bound.ts";
import { Tableau, type TableauStart } from "../linear/tableau.ts";
import { anyBranch, type Branch, enter, fractionalBranch } from "./branching.ts";

/** Plain data. */
export interface Frontier {
  /** The branches that lead to the next node. */
  readonly path: Branch[];
  nodes: number;
  pivots: number;
  /** Has the cutoff closed anything? If not, a higher one would find nothing more. */
  cutByBound: boolean;
}

export interface Quest {
  /** Whole solutions that cost no more than this are wanted. It may fall, never rise; -Infinity ends the search. */
  cutoff(): number;
  /** The rounded counts of a solution, to be checked by the receiver. The same one may come again. */
  offer(counts: Float64Array): void;
}

export interface TreeOptions {
  readonly start: TableauStart;
  /** Work to do before pausing, not counting the walk back to the present node. */
  readonly allowance: number;
}

const MAX_SNAPSHOTS = 48;

export function newFrontier(): Frontier {
  return { path: [], nodes: 0, pivots: 0, cutByBound: false };
}

/** True when the tree is exhausted: every solution within the cutoff has been offered. */
export function searchTree(
  program: Program,
  quest: Quest,
  frontier: Frontier,
  options: TreeOptions,
  budget: Budget,
): boolean {
  return new TreeSearch(program, quest, frontier, options, budget).run();
}

class TreeSearch {
  private readonly program: Program;
  private readonly quest: Quest;
  private readonly frontier: Frontier;
  private readonly options: TreeOptions;
  private readonly budget: Budget;
  private tableau: Tableau;
  /** Snapshots form a ring over the branches whose second side is to come; this says whose each one is. */
  private owners: (Branch | undefined)[] = [];
  private pending = 0;

  constructor(program: Program, quest: Quest, frontier: Frontier, options: TreeOptions, budget: Budget) {
    this.program = program;
    this.quest = quest;
    this.frontier = frontier;
    this.options = options;
    this.budget = budget;
    this.tableau = this.newTableau();
  }

  run(): boolean {
    const { frontier, budget } = this;
    let alive = this.walkPath();
    const workStop = budget.work + this.options.allowance;
    let exhausted = false;
    while (!exhausted && !budget.over(workStop)) {
      const branch: Branch | null = alive ? this.visit() : null;
      // A node that a limit cut short proves nothing, and stays the next to visit.
      if (budget.limit()) break;
      if (branch) {
        frontier.path.push(branch);
        alive = this.descend(branch);
        continue;
      }
      while (frontier.path.at(-1)?.second) frontier.path.pop();
      exhausted = frontier.path.length === 0 || this.quest.cutoff() === -Infinity;
      if (!exhausted) alive = this.backtrack();
    }
    frontier.pivots += this.tableau.pivots;
    return exhausted;
  }

  private newTableau(): Tableau {
    this.owners = [];
    this.pending = 0;
    return new Tableau(this.program, { ...this.options.start, snapshots: MAX_SNAPSHOTS }, this.budget);
  }

  /** From the root to the present node, solving on the way only where a snapshot will be kept. */
  private walkPath(): boolean {
    const { path } = this.frontier;
    let toCome = path.filter((branch) => !branch.second).length;
    for (const [depth, branch] of path.entries()) {
      const kept = !branch.second && toCome-- <= this.tableau.snapshots;
      // The cutoff may have fallen since the node was opened, and now close it or its present side.
      const closed = kept && this.tighten() === null;
      if (closed || !this.descend(branch, kept)) {
        path.length = closed ? depth : depth + 1;
        return false;
      }
    }
    return true;
  }

  private descend(branch: Branch, keep: boolean = true): boolean {
    const { tableau } = this;
    if (!branch.second) {
      const snapshot = this.pending++ % tableau.snapshots;
      if (keep && tableau.snapshots > 0) {
        tableau.save(snapshot);
        this.owners[snapshot] = branch;
      }
    }
    return enter(tableau, branch);
  }

  /** Turns the last branch of the path to its second side. */
  private backtrack(): boolean {
    const branch = this.frontier.path[this.frontier.path.length - 1];
    const snapshot = --this.pending % this.tableau.snapshots;
    branch.second = true;
    if (this.owners[snapshot] === branch) {
      this.tableau.restore(snapshot);
      return enter(this.tableau, branch);
    }
    this.frontier.pivots += this.tableau.pivots;
    this.tableau = this.newTableau();
    return this.walkPath();
  }

  /** Reduces the node and fixes what its bound allows. Null when that closes it; otherwise, did it reach an optimum? */
  private tighten(): { solved: boolean } | null {
    const { tableau } = this;
    const cutoff = this.quest.cutoff();
    const maxPivots = 1000 + 20 * tableau.rows;
    let outcome = reoptimise(tableau, { cutoff, maxPivots });
    let bound = outcome.kind === "infeasible" ? -Infinity : safeBound(tableau);
    if (outcome.kind === "cutoff" && bound <= cutoff) {
      outcome = reoptimise(tableau, { maxPivots });
      bound = safeBound(tableau);
    }
    if (outcome.kind === "infeasible") {
      if (provesInfeasible(tableau, outcome.position, outcome.sign)) return null;
      tableau.refresh();
      bound = safeBound(tableau);
    }
    if (bound > cutoff || fixByReducedCost(tableau, cutoff - bound)) this.frontier.cutByBound = true;
    return bound > cutoff ? null : { solved: outcome.kind === "optimal" };
  }

  /** Null when the node is closed. */
  private visit(): Branch | null {
    const { tableau, quest, frontier } = this;
    frontier.nodes++;
    const node = this.tighten();
    if (!node) return null;
    const branch = node.solved ? fractionalBranch(tableau) : null;
    if (branch) return branch;
    quest.offer(node.solved ? tableau.counts().map(Math.round) : tableau.committed.slice(0, tableau.columns));
    this.budget.spend(10 * tableau.columns);
    if (safeBound(tableau) <= quest.cutoff()) return anyBranch(tableau);
    frontier.cutByBound = true;
    return null;
  }
}
