/** Ends a problem whose counts may be fractions: reads them exactly off the final basis, and proves them optimal. */
import Fraction from "fraction.js";
import { rowCount } from "../../problem/model.ts";
import { toDouble } from "../../problem/numbers.ts";
import { pickFrom } from "../linear/program.ts";
import type { Simplex } from "../linear/simplex.ts";
import { relaxStart } from "../reduction/general-engine.ts";
import { reduceProgram } from "../reduction/relax.ts";
import type { Run, Step } from "../run.ts";
import { largestMagnitude, positionsWhere, subset } from "../sources/cell-sets.ts";
import { toModelRows } from "../sources/columns.ts";
import { type CellSet, MAX_CELLS_PER_QUERY } from "../sources/queries.ts";
import type { Assembly, Groups, Reduction } from "../state/state.ts";
import { isComplete, limitsAfter, priced } from "./assemblies.ts";
import { scanError } from "./certificate.ts";
import { exactConstants, exactCounts, type Rationals } from "./exact-basis.ts";
import { hasExactCosts } from "./root-proof.ts";
import { NEAR_ZERO } from "./tolerances.ts";

/** Costs are multiplied by this, so that the fractional cost of a redundant row's artificial is nearly whole too. */
const COST_MULTIPLE = 2 ** 40;

/** The cells with a positive count, ascending, and their positions in `set`. */
function usedAmong(set: CellSet, counts: Float64Array): [Groups, number[]] {
  const used = positionsWhere(counts.length, (j) => counts[j] > 0).sort((a, b) => set.cells[a] - set.cells[b]);
  return [{ ...subset(set, used), counts: pickFrom(counts, used) }, used];
}

/** For counts that meet every condition exactly. */
export function assemblyOf(run: Run, set: CellSet, { numerators, denominator }: Rationals): Assembly {
  const counts = Float64Array.from(numerators, (n) => (n === 0n ? 0 : toDouble(new Fraction(n, denominator))));
  const [groups, used] = usedAmong(set, counts);
  const fractions = { numerators: used.map((j) => String(numerators[j])), denominator: String(denominator) };
  return { ...priced(run, groups), ...(denominator !== 1n && { fractions }) };
}

export function* finishRelaxation(run: Run, reduction: Reduction): Step {
  const { state, model } = run;
  const program = run.programOf(reduction.working);
  const [simplex, outcome] = reduceProgram(program, relaxStart(run, program, reduction), run.budget);
  state.counts.pivots += simplex.pivots;
  if (outcome !== "optimal") return;
  const exact = exactCounts(simplex);
  if (exact) {
    state.assemblies = [assemblyOf(run, reduction.working, exact)];
    if (hasExactCosts(run, state.assemblies[0]) && (yield* provesExactly(run, reduction, simplex, exact))) {
      state.provedExactly = "best";
    }
  } else if (model.rounded) {
    // Frequencies that were rounded are met to as many digits.
    const [groups] = usedAmong(
      reduction.working,
      simplex.counts().map((count) => (count > simplex.countTolerance ? count : 0)),
    );
    if (isComplete(limitsAfter(run, groups), simplex.rows * simplex.countTolerance))
      state.assemblies = [priced(run, groups)];
  }
}

/** Does the bounding set sum of the basis's exact constants, over the whole matrix, reach the exact total? */
function* provesExactly(
  run: Run,
  { complete, working }: Reduction,
  simplex: Simplex,
  counts: Rationals,
): Step<boolean> {
  const { program, columns, rows } = simplex;
  // An artificial variable that stays basic would pin its row's constant to a rounded number.
  const artificial = positionsWhere(
    rows,
    (
      (basic) => (p: number) =>
        basic[p] >= columns + rows
    )(simplex.positions().basic),
  );
  for (const position of artificial) {
    if (simplex.tooLarge || run.budget.over()) return false;
    if (!simplex.transform(position, -1)) simplex.transform(position, 1);
  }
  const multiplied = (cost: number): bigint =>
    Number.isInteger(cost) ? BigInt(cost) * BigInt(COST_MULTIPLE) : BigInt(Math.round(cost * COST_MULTIPLE));
  const basicCosts = Array.from(simplex.positions().basic, (variable) => multiplied(simplex.steeringCost(variable)));
  const exact = simplex.tooLarge ? null : exactConstants(simplex, basicCosts);
  if (!exact) return false;
  const byRow = new Map(exact.numerators.map((n, row) => [program.rowKeys[row], n]));
  const scale = exact.denominator * BigInt(COST_MULTIPLE);
  const rounded = Float64Array.from(exact.numerators, (n) => toDouble(new Fraction(n, scale)));
  const total = counts.numerators.reduce((sum, n, j) => (n === 0n ? sum : sum + n * multiplied(program.costs[j])), 0n);

  const constants = toModelRows(program, rounded, rowCount(run.model));
  const below = NEAR_ZERO * Math.max(1, largestMagnitude(constants)) + 2 * scanError(run, constants, 0);
  const keep = { overall: Math.min(MAX_CELLS_PER_QUERY, run.profile.count + 1) };
  const found: CellSet & { floor?: number } = complete ? working : yield* run.sift({ constants, below, keep });
  if (!complete && (found.cells.length === MAX_CELLS_PER_QUERY || (found.floor ?? below) < below)) return false;

  let bound = 0n;
  for (const [row, n] of byRow) bound += n * BigInt((n > 0n ? run.limits.lower : run.limits.upper)[row]);
  const near = run.fullProgramOf(found);
  for (let j = 0; j < near.costs.length; j++) {
    let reduced = multiplied(near.costs[j]) * exact.denominator;
    for (let e = near.starts[j]; e < near.starts[j + 1]; e++) {
      reduced -= (byRow.get(near.rows[e]) ?? 0n) * BigInt(near.amounts?.[e] ?? 1);
    }
    if (reduced < 0n) bound += reduced * BigInt(near.ranges[j]);
  }
  run.budget.spend(400 * near.costs.length);
  return bound * counts.denominator >= total * exact.denominator;
}
