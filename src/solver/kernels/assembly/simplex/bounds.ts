// AssemblyScript. Safe bounds, and the narrowing of ranges in a search. `../../../linear/simplex.ts` says why they hold.
import { solveColumn, solveLine } from "./basis";
import { byRow, chargeOf, dropSlot, line, lowerCounts, lp, now, slotCharge, slotCount, suspect } from "./state";

/** Twice the relative error of one operation. */
const ROUNDING: f64 = f64.EPSILON;

/**
 * No counts within the present ranges cost less than the result. Leaves in `rate` a lower limit on the true reduced cost
 * of each slot. With `ray`, the constants are the last transformation's line and the costs are zero.
 */
export function safeBound(ray: bool): f64 {
  if (ray) solveLine(i32(now.position));
  const values = ray ? line.value : lp.constants;
  const sign = ray ? now.sign : 1;
  const costWeight: f64 = ray ? 0 : 1;
  let sum = costWeight * now.committedCost;
  let magnitude = costWeight * now.committedMagnitude;
  let terms = f64(3 * lp.rows + 4);
  let largest: f64 = 0;
  for (let row = 0; row < lp.rows; row++) {
    const term = sign * values[row] * lp.remaining[row];
    sum += term;
    magnitude += abs(term);
    if (abs(values[row]) > largest) largest = abs(values[row]);
  }
  // A slack's charge is its row's constant, which takes no rounding.
  const slop = ROUNDING * lp.heaviest * largest;
  const columns = lp.columns;
  now.slop = slop;

  let shortfall: f64 = 0;
  for (let slot = 0, slots = slotCount(); slot < slots; slot++) {
    const variable = lp.slotVariable[slot];
    const charge = sign * slotCharge(slot, values) + (variable < columns ? slop : 0);
    const reduced = costWeight * lp.cost[variable] - charge;
    lp.rate[slot] = reduced;
    if (reduced >= 0) continue;
    shortfall -= reduced * lp.range[variable];
    terms++;
  }
  lp.allTouched = true;
  for (let position = 0; position < lp.rows; position++) {
    const variable = lp.basic[position];
    const reduced =
      costWeight * lp.cost[variable] - (sign * chargeOf(variable, values) + (variable < columns ? slop : 0));
    if (!(reduced >= 0)) shortfall -= reduced * lp.basicRange[position];
  }
  now.work +=
    (now.slots + 2 * f64(lp.rows)) * (2 + (0.6 * f64(lp.columnStart[lp.variables])) / f64(max(1, lp.variables)));
  const bound = sum - shortfall - ROUNDING * terms * (magnitude + shortfall) - f64.MIN_VALUE * terms;
  return Number.isNaN(bound) ? -Infinity : bound;
}

/**
 * The report's rule that only cells whose reduced score is within the gap can matter, for whole counts. Must directly
 * follow the `safeBound` from which `gap` was measured. Says whether any range shrank.
 */
export function fixByReducedCost(gap: f64): bool {
  const allowance = gap * (1 + 1e-9);
  const whole = lp.wholeSlacks ? lp.variables : lp.columns;
  let fixed = false;
  now.work += 1.5 * now.slots;
  for (let slot = slotCount() - 1; slot >= 0; slot--) {
    const variable = lp.slotVariable[slot];
    const loss = lp.rate[slot] * lp.direction[slot];
    const range = lp.range[variable];
    if (loss * range <= allowance || variable >= whole) continue;
    const steps = floor(allowance / loss);
    if (lp.direction[slot] > 0) narrow(variable, 0, steps);
    else narrow(variable, range - steps, range);
    fixed = true;
  }
  return fixed;
}

/** Raising a variable's lower limit commits units: they leave the rows' totals, and it runs from zero again. */
function commit(variable: i32, units: f64): void {
  lp.committed[variable] = lp.committed[variable] + units;
  for (let e = lp.columnStart[variable]; e < lp.columnStart[variable + 1]; e++) {
    lp.remaining[lp.columnRow[e]] = lp.remaining[lp.columnRow[e]] - units * lp.columnAmount[e];
  }
  now.committedCost += units * lp.cost[variable];
  // The running sum above is rounded once for each commitment, however many there are.
  now.committedMagnitude += abs(units * lp.cost[variable]) + abs(now.committedCost) / f64(3 * lp.rows + 4);
}

/** Confines a variable that has a place to `from`..`to`, within its present range. */
function narrow(variable: i32, from: f64, to: f64): void {
  const place = lp.place[variable];
  if (place >= 0) {
    const shift = lp.direction[place] > 0 ? from : to - lp.range[variable];
    if (shift !== 0) {
      solveColumn(variable);
      lowerCounts(shift);
      now.objective += shift * lp.direction[place] * lp.reduced[place];
    }
    if (to === from) dropSlot(place);
  } else {
    const position = -2 - place;
    lp.count[position] = lp.count[position] - from;
    lp.basicRange[position] = to - from;
    if (!lp.dense) suspect(position);
  }
  lp.range[variable] = to - from;
  if (from > 0) commit(variable, from);
  now.work += 10;
}

/** Confines a column's whole count, committed units included. False when that plainly leaves no solution. */
export function confine(variable: i32, lower: f64, upper: f64): bool {
  const from = max(0, lower - lp.committed[variable]);
  const to = min(lp.range[variable], upper - lp.committed[variable]);
  if (from > to) return false;
  if (to - from < lp.range[variable]) narrow(variable, from, to);
  for (let e = lp.columnStart[variable]; from > 0 && e < lp.columnStart[variable + 1]; e++) {
    if (!lp.signed[lp.columnRow[e]] && !propagate(lp.columnRow[e])) return false;
  }
  return true;
}

/** No variable can exceed what remains of a row. False when the row is overdrawn. */
function propagate(row: i32): bool {
  const remaining = lp.remaining[row];
  if (remaining < 0) return false;
  for (let e = byRow.start[row], end = byRow.start[row + 1]; e < end; e++) {
    const variable = byRow.index[e];
    if (lp.range[variable] * byRow.amount[e] <= remaining) continue;
    narrow(variable, 0, variable < lp.columns ? floor(remaining / byRow.amount[e]) : remaining);
  }
  now.work += 2 * f64(byRow.start[row + 1] - byRow.start[row]);
  return true;
}
