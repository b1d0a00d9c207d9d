/**
 * Which count to branch on. Pushing a count a distance t out of its place raises the bound at a rate of t over the length
 * of its linear form, and the steepest-edge weights hold those lengths already. So the choice costs nothing, and it finds
 * the short forms, the few cells that conflict outright, even where ties make every trial pivot gain zero. On the
 * benchmark sets it takes less work than pseudo-costs with strong branching.
 */
import type { Tableau } from "../linear/tableau.ts";

/** Splits a count into at most `split` and at least `split` + 1. Plain data. */
export interface Branch {
  readonly column: number;
  readonly split: number;
  readonly upFirst: boolean;
  /** The first side is finished. */
  second: boolean;
}

/** Absolute, on top of the tableau's own tolerance: a count this close to a whole number is whole. */
const WHOLE_TOLERANCE = 1e-6;

/** Applies the present side of a branch. False when that leaves no solution. */
export function enter(tableau: Tableau, { column, split, upFirst, second }: Branch): boolean {
  return upFirst !== second ? tableau.confine(column, split + 1, Infinity) : tableau.confine(column, 0, split);
}

/** Null when every count is whole. The way down counts twice, since it rules out one cell and the way up many. */
export function fractionalBranch(tableau: Tableau): Branch | null {
  const { basic, count, range, weight, columns } = tableau;
  const tolerance = WHOLE_TOLERANCE + Math.min(tableau.countTolerance, 0.01);
  let best = -1;
  let greatest = 0;
  for (let position = 0; position < tableau.rows; position++) {
    const whole = Math.floor(count[position]);
    const down = count[position] - whole;
    if (down < tolerance || down > 1 - tolerance) continue;
    if (basic[position] >= columns || whole < 0 || whole >= range[position]) continue;
    const merit = (down * down * (1 - down)) / weight[position];
    if (merit <= greatest) continue;
    greatest = merit;
    best = position;
  }
  tableau.budget.spend(3 * tableau.rows);
  if (best < 0) return null;
  const column = basic[best];
  return { column, split: tableau.committed[column] + Math.floor(count[best]), upFirst: true, second: false };
}

/**
 * For a node that has no fractional count and yet is not closed: more solutions are wanted, or rounding hides the proof.
 * Splits off a count in use, or failing that any count that can move; null when none can. The side that changes the
 * count goes first: it closes soon, so the long chain of sides that keep their counts needs no snapshots.
 */
export function anyBranch(tableau: Tableau): Branch | null {
  let best: Branch | null = null;
  let most = -1;
  const consider = (column: number, count: number, range: number): void => {
    const used = Math.min(range, Math.max(0, Math.round(count)));
    if (column >= tableau.columns || range === 0 || used <= most) return;
    most = used;
    best = { column, split: tableau.committed[column] + Math.max(0, used - 1), upFirst: used === 0, second: false };
  };
  for (let p = 0; p < tableau.rows; p++) consider(tableau.basic[p], tableau.count[p], tableau.range[p]);
  for (let s = 0; s < tableau.slots; s++) {
    consider(tableau.slotVariable[s], tableau.slotDirection[s] < 0 ? tableau.slotRange[s] : 0, tableau.slotRange[s]);
  }
  return best;
}
