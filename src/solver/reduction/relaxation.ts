/** Ends a problem whose counts may be fractions: reads them exactly off the final basis, and proves them optimal. */

import Fraction from "fraction.js";
import { rowCount } from "../../problem/model.ts";
import { toDouble } from "../../problem/numbers.ts";
import { isComplete, limitsAfter, priced } from "../assemblies.ts";
import { largestMagnitude, positionsWhere, subset } from "../cell-sets.ts";
import { transform } from "../linear/dual-simplex.ts";
import { exactConstants, exactCounts, type Rationals } from "../linear/exact-basis.ts";
import { programOf, toModelRows } from "../linear/program.ts";
import type { Tableau } from "../linear/tableau.ts";
import type { Run, Step } from "../run.ts";
import { MAX_CELLS_PER_QUERY } from "../scan/queries.ts";
import type { Reduction } from "../state.ts";
import { reduceWorkingSet } from "./tableau-engine.ts";

/** Costs are multiplied by this, so that the fractional cost of a redundant row's slack is nearly whole too. */
const COST_MULTIPLE = 2 ** 40;
/** Relative to the largest constant: cells above this are positive whatever the rounding. */
const NEAR_ZERO = 1e-10;

export function* finishRelaxation(run: Run, reduction: Reduction): Step {
  const reduced = reduceWorkingSet(run, reduction);
  if (reduced?.outcome.kind !== "optimal") return;
  const { tableau } = reduced;
  const exact = columnCounts(tableau);
  const counts = exact
    ? Float64Array.from(exact.numerators, (n) => (n === 0n ? 0 : toDouble(new Fraction(n, exact.denominator))))
    : tableau.counts().map((count) => (count > tableau.countTolerance ? count : 0));
  const { working } = reduction;
  const used = positionsWhere(counts.length, (j) => counts[j] > 0).sort((a, b) => working.cells[a] - working.cells[b]);
  const assembly = priced(run.scale, { ...subset(working, used), counts: Float64Array.from(used, (j) => counts[j]) });
  if (!exact && !isComplete(limitsAfter(run, assembly), tableau.rows * tableau.countTolerance)) return;
  const fractions = exact && {
    numerators: used.map((j) => String(exact.numerators[j])),
    denominator: String(exact.denominator),
  };
  run.state.assemblies = [fractions ? { ...assembly, fractions } : assembly];
  if (exact && run.scale.whole) run.state.provedAtRoot = yield* provesExactly(run, tableau, exact);
}

/** Null when the basis, which is feasible within rounding, turns out not to be exactly so. */
function columnCounts(tableau: Tableau): Rationals | null {
  const totals = Array.from(tableau.remaining, BigInt);
  const full = new Map<number, bigint>();
  for (let slot = 0; slot < tableau.slots; slot++) {
    if (tableau.slotDirection[slot] > 0) continue;
    const [variable, range] = [tableau.slotVariable[slot], BigInt(tableau.slotRange[slot])];
    full.set(variable, range);
    for (let i = 0; i < tableau.width; i++) totals[tableau.rowOf(variable, i)] -= range;
  }
  const basic = exactCounts(tableau, totals.slice(0, tableau.rows));
  if (!basic) return null;
  const { denominator } = basic;
  if (basic.numerators.some((n, p) => n < 0n || n > BigInt(tableau.range[p]) * denominator)) return null;
  const numerators = Array.from({ length: tableau.columns }, (_, j) => (full.get(j) ?? 0n) * denominator);
  for (const [p, variable] of tableau.basic.entries())
    if (variable < tableau.columns) numerators[variable] = basic.numerators[p];
  return { numerators, denominator };
}

/** Does the bounding set sum of the basis's exact constants, over the whole matrix, reach the exact total? */
function* provesExactly(run: Run, tableau: Tableau, counts: Rationals): Step<boolean> {
  // A fixed slack that stays basic would pin its row's constant to a rounded number.
  for (let position = 0; position < tableau.rows; position++) {
    if (tableau.range[position] === 0 && !transform(tableau, position, -1)) transform(tableau, position, 1);
  }
  const multiplied = (cost: number): bigint => BigInt(Math.round(cost * COST_MULTIPLE));
  const exact = exactConstants(
    tableau,
    Array.from(tableau.basic, (variable) => multiplied(tableau.steering[variable])),
  );
  if (!exact) return false;
  const byRow = new Map(exact.numerators.map((n, row) => [tableau.program.rowKeys[row], n]));
  const scale = exact.denominator * BigInt(COST_MULTIPLE);
  const rounded = Float64Array.from(exact.numerators, (n) => toDouble(new Fraction(n, scale)));
  const total = counts.numerators.reduce((sum, n, j) => sum + n * multiplied(tableau.program.costs[j]), 0n);

  const constants = toModelRows(tableau.program, rounded, rowCount(run.model));
  const below = NEAR_ZERO * Math.max(1, largestMagnitude(constants));
  const found = yield* run.sift({
    constants,
    below,
    keep: { overall: Math.min(MAX_CELLS_PER_QUERY, run.model.shape.cellCount + 1) },
  });
  if (found.cells.length === MAX_CELLS_PER_QUERY) return false;

  let bound = 0n;
  for (const [row, n] of byRow) bound += n * BigInt((n > 0n ? run.limits.lower : run.limits.upper)[row]);
  const near = programOf(run, found, run.limits);
  for (let j = 0; j < near.costs.length; j++) {
    let reduced = multiplied(near.costs[j]) * exact.denominator;
    for (const row of near.rows.subarray(j * near.width, (j + 1) * near.width))
      reduced -= byRow.get(near.rowKeys[row]) ?? 0n;
    if (reduced < 0n) bound += reduced * BigInt(near.ranges[j]);
  }
  run.budget.spend(400 * near.costs.length);
  return bound * counts.denominator >= total * exact.denominator;
}
