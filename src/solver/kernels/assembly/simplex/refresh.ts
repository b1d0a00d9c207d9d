// AssemblyScript. Works the state out afresh from the basis, which sheds what rounding has added.
import { invert, solveLeft, solveRight } from "./basis";
import {
  addColumn,
  chargeOf,
  column,
  fillSlot,
  GONE,
  given,
  line,
  lp,
  makeBasic,
  now,
  slotCharge,
  slotCount,
  suspectAll,
} from "./state";

/** Goes back to the root's ranges, with the basis and constants that the host has written. False as for `invert`. */
export function restart(): bool {
  memory.copy(lp.range.at(0), lp.rootRange.at(0), 8 * lp.variables);
  memory.copy(lp.remaining.at(0), lp.total.at(0), 8 * lp.rows);
  memory.fill(lp.committed.at(0), 0, 8 * lp.variables);
  memory.fill(lp.place.at(0), 0xff, 4 * lp.variables);
  for (let position = 0; position < lp.rows; position++) lp.weight[position] = 1;
  now.slots = 0;
  now.committedCost = 0;
  now.committedMagnitude = 0;
  if (!invert()) return false;
  for (let position = 0; position < lp.rows; position++) makeBasic(position, lp.basic[position]);
  giveSlots();
  refresh();
  return true;
}

/** Every variable that can move and has no place gets a slot, at zero. */
function giveSlots(): void {
  let slots = slotCount();
  for (let variable = 0, end = lp.columns + lp.rows; variable < end; variable++) {
    if (lp.place[variable] === GONE && lp.range[variable] > 0) fillSlot(slots++, variable, 1, 0);
  }
  now.slots = f64(slots);
  now.work += f64(lp.variables * (3 + lp.packed));
}

/** Inverts the present basis again, and refreshes if it is asked to or the basis had to change. False as for `invert`. */
export function reinvert(refreshing: bool): bool {
  const before = lp.shortlist;
  memory.copy(before.at(0), lp.basic.at(0), 4 * lp.rows);
  if (!invert()) return false;
  const changed = memory.compare(before.at(0), lp.basic.at(0), 4 * lp.rows) !== 0;
  if (changed) {
    for (let position = 0; position < lp.rows; position++) lp.place[before[position]] = GONE;
    for (let position = 0; position < lp.rows; position++) makeBasic(position, lp.basic[position]);
    giveSlots();
  }
  if (changed || refreshing) refresh();
  return true;
}

export function refresh(): void {
  // A second round corrects for the error of the inverse, which would otherwise split ties by more than tolerance.
  for (let round = 0; round < 2 && correctConstants(); round++);
  let objective: f64 = 0;
  for (let slot = 0, slots = slotCount(); slot < slots; slot++) {
    const variable = lp.slotVariable[slot];
    const reduced = lp.steering[variable] - slotCharge(slot, lp.constants);
    if (reduced * lp.direction[slot] < -now.costTolerance) lp.direction[slot] = -lp.direction[slot];
    lp.reduced[slot] = max(0, reduced * lp.direction[slot]);
    if (lp.direction[slot] < 0) objective += lp.steering[variable] * lp.range[variable];
  }
  memory.fill(lp.count.at(0), 0, 8 * lp.rows);
  for (let round = 0; round < (lp.single ? 2 : 1); round++) correctCounts();
  for (let position = 0; position < lp.rows; position++)
    objective += lp.steering[lp.basic[position]] * lp.count[position];
  for (let j = 0; j < lp.columns; j++) objective += lp.steering[j] * lp.committed[j];
  now.objective = objective;
  now.stalePivots = 0;
  suspectAll();
  now.work += refreshWork();
}

export function refreshWork(): f64 {
  return (
    30 * f64(lp.rows) + f64(lp.columns) + now.slots * (4 + f64(lp.columnStart[lp.variables] / max(1, lp.variables)))
  );
}

/** Moves the constants so that they add up to the cost of each basic variable. False when they did already. */
function correctConstants(): bool {
  let largest: f64 = 0;
  for (let position = 0; position < lp.rows; position++) {
    const variable = lp.basic[position];
    lp.exchange[position] = lp.steering[variable] - chargeOf(variable, lp.constants);
    largest = max(largest, abs(lp.exchange[position]));
  }
  if (largest < 1e-300) return false;
  // The solves drop entries under an absolute size, so they get a vector of size one, by a power of two.
  const scale = reinterpret<f64>(reinterpret<u64>(largest) & (u64(0x7ff) << 52));
  for (let position = 0; position < lp.rows; position++) {
    if (lp.exchange[position] !== 0) given.add(position, lp.exchange[position] / scale);
  }
  solveLeft();
  for (let row = 0; row < lp.rows; row++) lp.constants[row] = lp.constants[row] + scale * line.value[row];
  return true;
}

/** Moves the basic counts so that the rows come to their totals. */
function correctCounts(): void {
  for (let row = 0; row < lp.rows; row++) if (lp.remaining[row] !== 0) given.add(row, lp.remaining[row]);
  for (let slot = 0, slots = slotCount(); slot < slots; slot++) {
    if (lp.direction[slot] < 0) addColumn(given, lp.slotVariable[slot], -lp.range[lp.slotVariable[slot]]);
  }
  for (let position = 0; position < lp.rows; position++) {
    if (lp.count[position] !== 0) addColumn(given, lp.basic[position], -lp.count[position]);
  }
  solveRight();
  for (let position = 0; position < lp.rows; position++)
    lp.count[position] = lp.count[position] + column.value[position];
}

/** Replaces `exchange` with its product with the inverse, from the right or the left. */
export function solveFromHost(right: bool): void {
  for (let i = 0; i < lp.rows; i++) if (lp.exchange[i] !== 0) given.add(i, lp.exchange[i]);
  if (right) solveRight();
  else solveLeft();
  memory.copy(lp.exchange.at(0), (right ? column : line).value.at(0), 8 * lp.rows);
  now.work += 2 * f64(lp.rows);
}
