// AssemblyScript. The inner loops of a dual simplex pivot. `../../linear/layout.ts` describes the arrays.

// The engines for two dimensions use the same scratch memory, at other times.
export { beginFlow, cursor, pivotFor, pivots, setPotentials, settled } from "./flow";
export { assignRow, beginPaths } from "./paths";
export { clearTables, reserve, scaleCosts } from "./tables";

/** Lines of the inverse are `stride` doubles long, a multiple of four, and are zero past the last row. */
let rowCount = 0;
let stride = 0;
let width = 0;
let inverse: usize = 0;
let weight: usize = 0;
let column: usize = 0;
let slotRows: usize = 0;
let slotReduced: usize = 0;
let slotDirection: usize = 0;
let slotRate: usize = 0;
let shortlist: usize = 0;

/** Absolute: a smaller rate is rounding noise, and no pivot. */
const PIVOT_TOLERANCE: f64 = 1e-7;

export function setBasis(rows: i32, lineLength: i32, inverseAt: usize, weightAt: usize, columnAt: usize): void {
  rowCount = rows;
  stride = lineLength;
  inverse = inverseAt;
  weight = weightAt;
  column = columnAt;
}

export function setSlots(rowsEach: i32, rows: usize, reduced: usize, direction: usize, rate: usize, list: usize): void {
  width = rowsEach;
  slotRows = rows;
  slotReduced = reduced;
  slotDirection = direction;
  slotRate = rate;
  shortlist = list;
}

function lineOf(position: i32): usize {
  return inverse + usize(position * stride) * 8;
}

/** Sums `line` over the rows listed at `rows`. */
function gather(line: usize, rows: usize): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < width; i++) sum += load<f64>(line + load<u16>(rows + 2 * i));
  return sum;
}

/** The rate at which each slot's reduced cost falls along `sign` times the line of the inverse at `position`. */
export function priceLine(position: i32, sign: f64, slots: i32): void {
  const line = lineOf(position);
  const rates = slotRate;
  const directions = slotDirection;
  const end = usize(slots) * 8;
  let rows = slotRows;
  if (width === 3) {
    for (let at: usize = 0; at < end; at += 8, rows += 6) {
      const sum = load<f64>(line + load<u16>(rows)) + load<f64>(line + load<u16>(rows, 2));
      store<f64>(rates + at, (sum + load<f64>(line + load<u16>(rows, 4))) * load<f64>(directions + at) * sign);
    }
    return;
  }
  for (let at: usize = 0; at < end; at += 8, rows += 2 * width) {
    store<f64>(rates + at, gather(line, rows) * load<f64>(directions + at) * sign);
  }
}

/**
 * Harris's ratio test: among the slots that reach zero first, give or take `tolerance`, the one with the largest rate,
 * which is the most stable pivot. Returns -1 when no reduced cost falls.
 */
export function ratioTest(slots: i32, tolerance: f64): i32 {
  const rates = slotRate;
  const costs = slotReduced;
  const least = f64x2.splat(PIVOT_TOLERANCE);
  let step: f64 = Infinity;
  let steps = f64x2.splat(step);
  let listed = 0;
  for (let pair = 0; pair < slots; pair += 2) {
    const two = v128.load(rates + 8 * pair);
    if (!v128.any_true(v128.and(f64x2.gt(two, least), f64x2.le(v128.load(costs + 8 * pair), f64x2.mul(two, steps))))) {
      continue;
    }
    for (let slot = pair; slot < min(pair + 2, slots); slot++) {
      const rate = load<f64>(rates + 8 * slot);
      const cost = load<f64>(costs + 8 * slot);
      if (rate <= PIVOT_TOLERANCE || cost > step * rate) continue;
      store<i32>(shortlist + 4 * listed++, slot);
      step = min(step, (cost + tolerance) / rate);
    }
    steps = f64x2.splat(step);
  }
  let best = -1;
  let bestRate: f64 = 0;
  for (let i = 0; i < listed; i++) {
    const slot = load<i32>(shortlist + 4 * i);
    const rate = load<f64>(rates + 8 * slot);
    if (rate <= bestRate || load<f64>(costs + 8 * slot) / rate > step) continue;
    best = slot;
    bestRate = rate;
  }
  return best;
}

/** Lowers every reduced cost by `step` times its rate. The ratio test's tolerance may overshoot zero; that is cut off. */
export function lowerReducedCosts(slots: i32, step: f64): void {
  const steps = f64x2.splat(step);
  const zero = f64x2.splat(0);
  const costs = slotReduced;
  const rates = slotRate;
  for (let at: usize = 0, end = usize(slots) * 8; at < end; at += 16) {
    const lowered = f64x2.sub(v128.load(costs + at), f64x2.mul(v128.load(rates + at), steps));
    v128.store(costs + at, f64x2.pmax(lowered, zero));
  }
}

/** Sets `column` to the inverse times the column of `slot`. */
export function solveColumn(slot: i32): void {
  const rows = slotRows + usize(2 * width * slot);
  for (let position = 0; position < rowCount; position++) {
    store<f64>(column + 8 * position, gather(lineOf(position), rows));
  }
}

/** Adds `multiple` times the line at `position` to the vector at `target`. */
export function addLine(target: usize, position: i32, multiple: f64): void {
  subtractLine(target, lineOf(position), -multiple, usize(stride) * 8);
}

/** Returns the squared length of the result. */
function subtractLine(target: usize, source: usize, multiple: f64, bytes: usize): f64 {
  const multiples = f64x2.splat(multiple);
  let even = f64x2.splat(0);
  let odd = even;
  for (let to = target, from = source, end = target + bytes; to < end; to += 32, from += 32) {
    const a = f64x2.sub(v128.load(to), f64x2.mul(v128.load(from), multiples));
    const b = f64x2.sub(v128.load(to, 16), f64x2.mul(v128.load(from, 16), multiples));
    v128.store(to, a);
    v128.store(to, b, 16);
    even = f64x2.add(even, f64x2.mul(a, a));
    odd = f64x2.add(odd, f64x2.mul(b, b));
  }
  const both = f64x2.add(even, odd);
  return f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
}

/** Absolute: an entry of `column` this small is rounding noise. */
const ZERO_TOLERANCE: f64 = 1e-11;

/** Makes `column` basic at `position`, renewing the steepest-edge weights exactly. Returns the lines changed. */
export function updateInverse(position: i32): i32 {
  const bytes = usize(stride) * 8;
  const pivotLine = lineOf(position);
  const pivot = load<f64>(column + 8 * position);
  const pivots = f64x2.splat(pivot);
  for (let at = pivotLine; at < pivotLine + bytes; at += 16) v128.store(at, f64x2.div(v128.load(at), pivots));
  store<f64>(weight + 8 * position, load<f64>(weight + 8 * position) / (pivot * pivot));
  let changed = 1;
  for (let other = 0; other < rowCount; other++) {
    const entry = load<f64>(column + 8 * other);
    if (other === position || abs(entry) < ZERO_TOLERANCE) continue;
    store<f64>(weight + 8 * other, subtractLine(lineOf(other), pivotLine, entry, bytes));
    changed++;
  }
  return changed;
}
