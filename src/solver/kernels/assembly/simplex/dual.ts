// AssemblyScript. The pivots of the dual simplex method. `../../../linear/simplex.ts` states it.
import { isWorn, replace, solveColumn, solveLine, solveRight } from "./basis";
import { lowerReducedCosts, priceLine, ratioTest } from "./pricing";
import { refresh, refreshWork, reinvert } from "./refresh";
import {
  addColumn,
  column,
  dropSlot,
  fillSlot,
  given,
  line,
  lowerCounts,
  lp,
  makeBasic,
  now,
  subtractMultiple,
} from "./state";

/** In the order of `OUTCOMES` in the host. */
const OPTIMAL = 0;
const CUTOFF = 1;
const PAUSED = 2;
const INFEASIBLE = 3;
const TOO_LARGE = 4;
/** Of one transformation, besides INFEASIBLE. */
const PIVOTED = 0;
const UNSTABLE = 1;

const PIVOTS_PER_REFRESH: f64 = 250;
/** Relative: the pivot as its line gives it and as its column does must agree this well. */
const STABILITY: f64 = 1e-6;
const SINGLE_STABILITY: f64 = 1e-2;
/** In count tolerances. The form of a row that follows from the others sums them all, and so all their rounding. */
const DEPENDENT_NOISE: f64 = 1e4;
/** With a sparse basis, the choice of a form looks at this many more suspects than the last pivot's work pays for. */
const FEWEST_SUSPECTS = 32;

let lastPivotWork: f64 = 0;
let cursor = 0;

/** Pivots until the counts are in range, the objective passes `cutoff`, or the pivots or the work run out. */
export function iterate(cutoff: f64, maxPivots: f64, allowance: f64, fresh: bool): i32 {
  const pivotStop = now.pivots + maxPivots;
  if (fresh) {
    lastPivotWork = 0;
    cursor = 0;
  }
  for (let workStop = now.work + allowance, doubted = false; now.objective <= cutoff; ) {
    const position = lp.dense ? steepestForm() : steepSuspect();
    if (position < 0) return OPTIMAL;
    if (now.pivots >= pivotStop || now.work >= workStop) return PAUSED;
    const before = now.work;
    const result = pivotOn(position, lp.count[position] < 0 ? -1 : 1, doubted);
    lastPivotWork = now.work - before;
    if (result === INFEASIBLE) return INFEASIBLE;
    doubted = result === UNSTABLE;
    // A step that was given up counts too, so that a limit on pivots ends any run of them.
    if (doubted) now.pivots++;
    if ((doubted || isWorn()) && !reinvert(doubted)) return TOO_LARGE;
    if (now.stalePivots >= PIVOTS_PER_REFRESH && now.stalePivots * lastPivotWork > 10 * refreshWork()) refresh();
  }
  return CUTOFF;
}

/** One transformation at the host's choice. */
export function transform(position: i32, sign: f64): i32 {
  const result = pivotOn(position, sign, true);
  if (result === PIVOTED) return isWorn() && !reinvert(false) ? TOO_LARGE : OPTIMAL;
  return result;
}

/** The violated form that raises the bound fastest per unit moved by the constants; the first of equals. */
function steepestForm(): i32 {
  const tolerance = now.countTolerance;
  const count = lp.count;
  const range = lp.basicRange;
  const weight = lp.weight;
  const tolerances = f64x2.splat(tolerance);
  let best = -1;
  let steepest: f64 = 0;
  for (let pair = 0, rows = lp.rows; pair < rows; pair += 2) {
    const values = v128.load(count.at(pair));
    const excesses = f64x2.pmax(f64x2.neg(values), f64x2.sub(values, v128.load(range.at(pair))));
    const steeper = f64x2.gt(
      f64x2.mul(excesses, excesses),
      f64x2.mul(f64x2.splat(steepest), v128.load(weight.at(pair))),
    );
    if (!v128.any_true(v128.and(steeper, f64x2.gt(excesses, tolerances)))) continue;
    for (let position = pair; position < min(pair + 2, rows); position++) {
      const excess = excessAt(position);
      if (excess <= tolerance || excess * excess <= steepest * weight[position]) continue;
      steepest = (excess * excess) / weight[position];
      best = position;
    }
  }
  now.work += 0.8 * f64(lp.rows);
  return best;
}

function excessAt(position: i32): f64 {
  const value = lp.count[position];
  return value < 0 ? -value : value - lp.basicRange[position];
}

/** The same among some of the suspects, taken in turn, so that choosing costs no more than pivoting. */
function steepSuspect(): i32 {
  const suspects = lp.suspects;
  const wanted = FEWEST_SUSPECTS + i32(min(lastPivotWork / 8, 1e9));
  let best = -1;
  let steepest: f64 = 0;
  let seen = 0;
  for (let violated = 0; violated < min(wanted, lp.suspectCount); seen++) {
    if (cursor >= lp.suspectCount) cursor = 0;
    const position = suspects[cursor];
    const excess = excessAt(position);
    if (!(excess > now.countTolerance)) {
      lp.suspected[position] = 0;
      suspects[cursor] = suspects[--lp.suspectCount];
      continue;
    }
    violated++;
    cursor++;
    if (best >= 0 && excess * excess <= steepest * lp.weight[position]) continue;
    steepest = (excess * excess) / lp.weight[position];
    best = position;
  }
  now.work += 3 * f64(seen);
  return best;
}

function flip(slot: i32): void {
  const variable = lp.slotVariable[slot];
  addColumn(given, variable, lp.direction[slot] * lp.range[variable]);
  lp.direction[slot] = -lp.direction[slot];
  lp.reduced[slot] = -lp.reduced[slot];
  lp.rate[slot] = -lp.rate[slot];
}

/** Subtracts `step` along `sign` times the line, and carries out the flips. */
function moveConstants(step: f64, sign: f64): void {
  lowerReducedCosts(step);
  if (lp.dense) subtractMultiple(lp.constants, line.value, -sign * step);
  for (let i = 0; !lp.dense && i < line.size; i++) {
    const row = line.index[i];
    lp.constants[row] = lp.constants[row] + sign * step * line.value[row];
  }
  if (given.size === 0) return;
  solveRight();
  lowerCounts(1);
}

/**
 * One transformation: the variable at `position` goes to zero (`sign` -1) or to its full range (+1) and leaves the basis.
 * INFEASIBLE when no cell limits the step; `line` then shows why. UNSTABLE, unless `forced`, when the inverse has drifted.
 */
function pivotOn(position: i32, sign: f64, forced: bool): i32 {
  const leaving = lp.basic[position];
  const target = sign > 0 ? lp.basicRange[position] : 0;
  now.position = f64(position);
  now.sign = sign;
  now.work += 100;
  solveLine(position);
  priceLine(sign);

  let excess = sign * (lp.count[position] - target);
  let step: f64 = 0;
  let slot = ratioTest();
  if (slot < 0 && !lp.single && !forced && excess < DEPENDENT_NOISE * now.countTolerance) {
    lp.count[position] = target;
    now.pivots++;
    return PIVOTED;
  }
  for (; slot >= 0; slot = ratioTest()) {
    const reached = max(step, lp.reduced[slot] / lp.rate[slot]);
    now.objective += (reached - step) * excess;
    step = reached;
    excess -= lp.rate[slot] * lp.range[lp.slotVariable[slot]];
    if (excess <= now.countTolerance) break;
    // Even at the other end of its range this cell leaves the form violated: put it there, and let the step go on.
    flip(slot);
  }
  moveConstants(step, sign);
  if (slot < 0) return INFEASIBLE;

  const entering = lp.slotVariable[slot];
  const direction = lp.direction[slot];
  solveColumn(entering);
  const pivot = column.value[position];
  const disagreement = abs(direction * sign * pivot - lp.rate[slot]) / lp.rate[slot];
  if (!(disagreement <= (forced ? 0.5 : lp.single ? SINGLE_STABILITY : STABILITY))) return UNSTABLE;

  const amount = (lp.count[position] - target) / pivot;
  lowerCounts(amount);
  lp.count[position] = (direction < 0 ? lp.range[entering] : 0) + amount;
  replace(position);
  fillSlot(slot, leaving, -sign, step);
  if (lp.range[leaving] === 0) dropSlot(slot);
  makeBasic(position, entering);
  now.pivots++;
  now.stalePivots++;
  return PIVOTED;
}
