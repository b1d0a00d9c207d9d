// AssemblyScript. The loops of a pivot that go over the slots.
import { byRow, LISTED_ZERO, line, lp, now, slotCharge, slotCount } from "./state";

/** Finds the rate at which each slot's reduced cost falls along `sign` times `line`. */
export function priceLine(sign: f64): void {
  const slots = slotCount();
  const entries = lp.dense ? 0 : entriesAlongLine();
  if (!lp.dense && entries < 2 * slots) {
    priceByRows(sign);
    now.work += 4 * f64(entries);
    return;
  }
  lp.allTouched = true;
  if (lp.packed === 3) priceTriples(sign, slots);
  else
    for (let slot = 0; slot < slots; slot++) lp.rate[slot] = slotCharge(slot, line.value) * lp.direction[slot] * sign;
  const each = lp.packed > 0 ? 0.3 * f64(lp.packed) : 2 + (0.7 * f64(lp.columnStart[lp.variables])) / f64(lp.variables);
  now.work += f64(slots) * each;
}

function entriesAlongLine(): i32 {
  let entries = 0;
  for (let i = 0; i < line.size; i++) entries += byRow.start[line.index[i] + 1] - byRow.start[line.index[i]];
  return entries;
}

function priceTriples(sign: f64, slots: i32): void {
  const values = line.value.at(0);
  const rates = lp.rate.at(0);
  const directions = lp.direction.at(0);
  let rows = lp.slotRows.at(0);
  for (let at: usize = 0, end = usize(slots) * 8; at < end; at += 8, rows += 6) {
    const sum = load<f64>(values + load<u16>(rows)) + load<f64>(values + load<u16>(rows, 2));
    store<f64>(rates + at, (sum + load<f64>(values + load<u16>(rows, 4))) * load<f64>(directions + at) * sign);
  }
}

/** For a sparse line: visits only the variables of its rows. */
function priceByRows(sign: f64): void {
  const rate = lp.rate;
  const touched = lp.touched;
  const place = lp.place;
  const variables = byRow.index;
  const amounts = byRow.amount;
  if (lp.allTouched) memory.fill(rate.at(0), 0, 8 * lp.variables);
  else for (let i = 0; i < lp.touchedCount; i++) rate[touched[i]] = 0;
  let size = 0;
  for (let i = 0; i < line.size; i++) {
    const row = line.index[i];
    const value = sign * line.value[row];
    for (let e = byRow.start[row], end = byRow.start[row + 1]; e < end; e++) {
      const slot = place[variables[e]];
      if (slot < 0) continue;
      touched[size] = slot;
      size += i32(rate[slot] === 0);
      const sum = rate[slot] + value * amounts[e];
      rate[slot] = sum === 0 ? LISTED_ZERO : sum;
    }
  }
  for (let i = 0; i < size; i++) rate[touched[i]] = rate[touched[i]] * lp.direction[touched[i]];
  lp.touchedCount = size;
  lp.allTouched = false;
}

let step: f64 = 0;
let listed = 0;

function consider(slot: i32, least: f64): void {
  const rate = lp.rate[slot];
  const cost = lp.reduced[slot];
  if (rate <= least || cost > step * rate) return;
  lp.shortlist[listed++] = slot;
  step = min(step, (cost + now.costTolerance) / rate);
}

/**
 * Harris's ratio test (1973): among the slots that reach zero first, give or take the tolerance, the one with the largest
 * rate, which is the most stable pivot. Returns -1 when no reduced cost falls.
 */
export function ratioTest(): i32 {
  const least = now.pivotTolerance;
  step = Infinity;
  listed = 0;
  if (lp.allTouched) {
    const leasts = f64x2.splat(least);
    const rates = lp.rate;
    const costs = lp.reduced;
    let steps = f64x2.splat(step);
    for (let pair = 0, slots = slotCount(); pair < slots; pair += 2) {
      const two = v128.load(rates.at(pair));
      const near = f64x2.le(v128.load(costs.at(pair)), f64x2.mul(two, steps));
      if (!v128.any_true(v128.and(f64x2.gt(two, leasts), near))) continue;
      consider(pair, least);
      if (pair + 1 < slots) consider(pair + 1, least);
      steps = f64x2.splat(step);
    }
  } else for (let i = 0; i < lp.touchedCount; i++) consider(lp.touched[i], least);
  now.work += 20 + (lp.allTouched ? 0.4 * now.slots : 2 * f64(lp.touchedCount));

  let best = -1;
  let bestRate: f64 = 0;
  for (let i = 0; i < listed; i++) {
    const slot = lp.shortlist[i];
    if (lp.rate[slot] <= bestRate || lp.reduced[slot] / lp.rate[slot] > step) continue;
    best = slot;
    bestRate = lp.rate[slot];
  }
  return best;
}

/** Lowers every reduced cost by `by` times its rate. The ratio test's tolerance may overshoot zero; that is cut off. */
export function lowerReducedCosts(by: f64): void {
  if (!lp.allTouched) {
    for (let i = 0; i < lp.touchedCount; i++) {
      const slot = lp.touched[i];
      const lowered = lp.reduced[slot] - by * lp.rate[slot];
      lp.reduced[slot] = max(lowered, 0);
    }
    now.work += 2 * f64(lp.touchedCount);
    return;
  }
  const steps = f64x2.splat(by);
  const zero = f64x2.splat(0);
  for (
    let at = lp.reduced.at(0), rates = lp.rate.at(0), end = lp.reduced.at(slotCount());
    at < end;
    at += 16, rates += 16
  ) {
    v128.store(at, f64x2.pmax(f64x2.sub(v128.load(at), f64x2.mul(v128.load(rates), steps)), zero));
  }
  now.work += 0.25 * now.slots;
}
