/**
 * Which count to branch on. Pushing a count a distance t out of its place raises the bound at a rate of t over the length
 * of its linear form, and the steepest-edge weights hold those lengths already. So a first ranking costs nothing, and it
 * finds the short forms, the few cells that conflict outright, even where ties make every trial pivot gain zero. The
 * best few may then be tried with real pivots (strong branching).
 */
import type { Simplex } from "../linear/simplex.ts";

/** Splits a count into at most `split` and at least `split` + 1. Plain data. */
export interface Branch {
  readonly column: number;
  readonly split: number;
  readonly upFirst: boolean;
  /** The first side is finished. */
  second: boolean;
  /** Of the node that it splits. It serves only to guess the size of a subtree. */
  bound?: number;
}

/** The first side of a branch, with no other to follow. */
export function firstSideOnly(branch: Branch): Branch {
  return { ...branch, upFirst: !branch.upFirst, second: true };
}

export interface Trials {
  readonly candidates: number;
  readonly pivots: number;
}

/** Applies the present side of a branch. False when that leaves no solution. */
export function enter(simplex: Simplex, { column, split, upFirst, second }: Branch): boolean {
  return upFirst !== second ? simplex.confine(column, split + 1, Infinity) : simplex.confine(column, 0, split);
}

/** The best `most`, best first. The way down counts twice, since it rules out one cell and the way up many. */
export function fractionalBranches(simplex: Simplex, most: number): Branch[] {
  const { basic, count, range, weight } = simplex.positions();
  const { columns, wholeTolerance } = simplex;
  const [best, merits]: number[][] = [[], []];
  for (let position = 0; position < basic.length; position++) {
    const whole = Math.floor(count[position]);
    const down = count[position] - whole;
    if (down < wholeTolerance || down > 1 - wholeTolerance) continue;
    if (basic[position] >= columns || whole < 0 || whole >= range[position]) continue;
    const merit = (down * down * (1 - down)) / weight[position];
    let place = Math.min(best.length, most);
    for (; place > 0 && merits[place - 1] < merit; place--)
      [best[place], merits[place]] = [best[place - 1], merits[place - 1]];
    if (place < most) [best[place], merits[place]] = [position, merit];
  }
  simplex.budget.spend(300 + 3 * basic.length);
  const { committed } = simplex.limits();
  return best.slice(0, most).map((position) => {
    const column = basic[position];
    return { column, split: committed[column] + Math.floor(count[position]), upFirst: true, second: false };
  });
}

/**
 * The branch whose two sides raise the bound by the greatest product. If a side is proved to pass the cutoff, that branch
 * comes back at once, turned to its other side. `snapshot` holds the present state, and does again afterwards.
 */
export function strongestBranch(
  simplex: Simplex,
  branches: readonly Branch[],
  { cutoff, snapshot, pivots }: { cutoff: number; snapshot: number; pivots: number },
): Branch {
  const { objective } = simplex;
  const gap = cutoff < Infinity ? cutoff - objective : 0;
  const rise = (branch: Branch): number => {
    const outcome = enter(simplex, branch) ? simplex.optimise({ cutoff, maxPivots: pivots }) : null;
    const closed =
      outcome === null ||
      (outcome === "cutoff" && simplex.safeBound() > cutoff) ||
      (outcome === "infeasible" && simplex.provesInfeasible());
    const gained = simplex.objective - objective;
    simplex.restore(snapshot);
    return closed ? Infinity : Math.max(gained, 1e-4 * gap, Number.MIN_VALUE);
  };
  let [best, greatest] = [branches[0], -Infinity];
  for (const branch of branches) {
    const up = rise(branch);
    if (up === Infinity || simplex.tooLarge) return { ...branch, second: up === Infinity };
    const down = rise({ ...branch, second: true });
    if (down === Infinity || simplex.tooLarge) return { ...branch, upFirst: false, second: down === Infinity };
    const merit = Math.log(up) + Math.log(down);
    if (merit > greatest) [best, greatest] = [branch, merit];
  }
  return best;
}

/**
 * For a node that has no fractional count and yet is not closed: more solutions are wanted, or rounding hides the proof.
 * Splits off a count in use, or failing that any count that can move; null when none can. The side that changes the
 * count goes first: it closes soon, so the long chain of sides that keep their counts needs no snapshots.
 */
export function anyBranch(simplex: Simplex): Branch | null {
  const counts = simplex.counts();
  const { committed, range } = simplex.limits();
  let [column, most] = [-1, -1];
  for (let j = 0; j < counts.length; j++) {
    const used = Math.min(range[j], Math.max(0, Math.round(counts[j] - committed[j]) || 0));
    if (range[j] > 0 && used > most) [column, most] = [j, used];
  }
  if (column < 0) return null;
  return { column, split: committed[column] + Math.max(0, most - 1), upFirst: most === 0, second: false };
}
