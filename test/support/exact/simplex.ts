/**
 * The simplex method in whole numbers, with Edmonds's fraction-free pivots. Row i of the tableau says that a basic
 * variable is (its last entry - the other entries times the non-basic variables) / divisor; the last row is minus the
 * cost. Dual pivots that ignore the cost find a feasible basis, and primal pivots the best. Both follow Bland's rule
 * of the least variable, so neither cycles.
 */
import assert from "node:assert/strict";

function pivot(state, r, c) {
  const { tableau, divisor, basic, nonBasic } = state;
  const own = tableau[r];
  // Turning the pivot row's sign, when its entry is negative, keeps the divisor positive.
  const turned = own[c] < 0n;
  if (turned) for (let j = 0; j < own.length; j++) own[j] = -own[j];
  const entry = own[c];
  for (const row of tableau) {
    const factor = row[c];
    if (row === own || (factor === 0n && entry === divisor)) continue;
    for (let j = 0; j < row.length; j++) row[j] = (row[j] * entry - factor * own[j]) / divisor;
    row[c] = turned ? factor : -factor;
  }
  own[c] = turned ? -divisor : divisor;
  state.divisor = entry;
  [basic[r], nonBasic[c]] = [nonBasic[c], basic[r]];
}

/** The place of the least of `variables` among the places that pass `test`; -1 if none does. */
function leastWhere(variables, test) {
  let found = -1;
  for (let i = 0; i < variables.length; i++) if (test(i) && (found < 0 || variables[i] < variables[found])) found = i;
  return found;
}

function blockingRow({ tableau, basic }, c) {
  let best = -1;
  for (let i = 0; i < basic.length; i++) {
    if (tableau[i][c] <= 0n) continue;
    const later = best < 0 ? -1n : tableau[i].at(-1) * tableau[best][c] - tableau[best].at(-1) * tableau[i][c];
    if (later < 0n || (later === 0n && basic[i] < basic[best])) best = i;
  }
  assert.ok(best >= 0, "the total has no limit");
  return best;
}

/**
 * The least of `costs` times x, as a fraction, for x from 0 up; null if no x fits. An inequality lists its
 * coefficients, and last the most that they may total. All are BigInt.
 */
export function minimise(costs, inequalities) {
  const n = costs.length;
  const objective = [...costs, 0n];
  const tableau = [...inequalities.map((row) => [...row]), objective];
  const [nonBasic, basic] = [costs.map((_, j) => j), inequalities.map((_, i) => n + i)];
  const state = { tableau, divisor: 1n, basic, nonBasic };
  for (;;) {
    const r = leastWhere(basic, (i) => tableau[i][n] < 0n);
    if (r < 0) break;
    const c = leastWhere(nonBasic, (j) => tableau[r][j] < 0n);
    if (c < 0) return null;
    pivot(state, r, c);
  }
  for (;;) {
    const c = leastWhere(nonBasic, (j) => objective[j] < 0n);
    if (c < 0) return [-objective[n], state.divisor];
    pivot(state, blockingRow(state, c), c);
  }
}
