// AssemblyScript. Near the leaves of a search few cells are within the gap, and trying their combinations outright is far
// cheaper than pivoting: the report's "combinatorial" selection among the smallest elements of the reduced matrix.
// It applies when every open row needs exactly one more unit, and only ever says that a node holds no solution.
//
// A *choice* is a variable that can still move, slacks included. Its *loss* is its reduced cost in steps of the gap,
// rounded down. A solution within the gap covers each open row by one choice, with losses that total at most ALLOWED.
import { freeFrom, inUse, newTable, Table, zeroTable } from "../tables";
import { chargeOf, lp, now, slotCount } from "./state";

const ALLOWED = 32767;
/** What a choice that loses nothing adds to the breadth of its rows; and what marks a row as covered. */
const FULL_BREADTH = 64;
const COVERED: i16 = 0x3000;
/** With more choices in a row, its breadth could overflow. */
const MOST_IN_ROW = 180;

let width = 0;
/** Open rows, padded to a multiple of 8; the last is a spare one, which pads the choices that have fewer rows. */
let rows = 0;
/** By choice, in ascending order of loss: its rows, as byte offsets into `breadths`; its loss; and its breadth. */
let choiceRows = changetype<Table<u16>>(0);
let loss = changetype<Table<i32>>(0);
let breadth = changetype<Table<i16>>(0);
let alive = changetype<Table<u8>>(0);
/** The choices of each row, in their order. */
let rowStart = loss;
let rowChoices = choiceRows;
/** The choices that have been ruled out on the way here. */
let trail = choiceRows;
let workLeft: f64 = 0;

/**
 * True when no whole solution lies within `gap` of the last `safeBound`, which it must directly follow. False when one may,
 * or `allowance` is not enough to tell.
 */
export function excludesCovers(gap: f64, allowance: f64): bool {
  const mark = inUse();
  workLeft = allowance;
  const breadths = arrange(gap);
  const excluded = breadths !== 0 && !mayCover(breadths, ALLOWED, 0);
  now.work += allowance - workLeft;
  freeFrom(mark);
  return excluded;
}

/** Returns two tables by row: the breadth of its choices that lose nothing, then of the others. Zero if unsuitable. */
function arrange(gap: f64): usize {
  const numbers = newTable<i32>(lp.rows);
  let open = 0;
  for (let row = 0; row < lp.rows; row++) {
    if (lp.remaining[row] !== 0 && lp.remaining[row] !== 1) return 0;
    numbers[row] = lp.remaining[row] === 1 ? open++ : -1;
  }
  const most = slotCount() + lp.rows;
  if (lp.packed === 0 || most > 0xffff || !(gap > 0)) return 0;
  width = lp.packed;
  rows = (open + 8) & ~7;
  const variables = newTable<i32>(most);
  const losses = newTable<i32>(most);
  const count = listChoices(gap, numbers, variables, losses);
  workLeft -= 400 + 12 * f64(most * width);

  choiceRows = newTable<u16>(count * width);
  loss = newTable<i32>(count);
  breadth = newTable<i16>(count);
  alive = newTable<u8>(count);
  trail = newTable<u16>(count + 1);
  rowStart = zeroTable<i32>(rows + 2);
  rowChoices = newTable<u16>(count * width);
  const breadths = newTable<i16>(2 * rows * (open + 2));
  memory.fill(breadths.at(0), 0, 4 * rows);
  for (let row = open; row < rows; row++) breadths[row] = COVERED;
  const order = byLoss(losses, count);
  for (let choice = 0; choice < count; choice++) {
    const variable = variables[order[choice]];
    const left = f64(ALLOWED - losses[order[choice]]) / ALLOWED;
    const isFree = left > 0.97;
    loss[choice] = losses[order[choice]];
    breadth[choice] = i16(isFree ? FULL_BREADTH : 1 + (FULL_BREADTH - 1) * left * left * left);
    alive[choice] = 1;
    for (let i = 0, e = lp.columnStart[variable]; i < width; i++, e++) {
      const isOwn = e < lp.columnStart[variable + 1];
      const row = isOwn ? numbers[lp.columnRow[e]] : rows - 1;
      // The spare row's second breadth takes the padding, and is set back to zero.
      const place = row + (isFree && isOwn ? 0 : rows);
      choiceRows[choice * width + i] = u16(2 * place);
      if (!isOwn) continue;
      breadths[place] = breadths[place] + breadth[choice];
      rowStart[row + 2] = rowStart[row + 2] + 1;
    }
  }
  for (let row = 0; row < open; row++) if (rowStart[row + 2] > MOST_IN_ROW) return 0;
  for (let row = 2; row <= rows + 1; row++) rowStart[row] = rowStart[row] + rowStart[row - 1];
  for (let i = 0; i < count * width; i++) {
    const row = rowOf(i);
    if (row === rows - 1) continue;
    rowChoices[rowStart[row + 1]] = u16(i / width);
    rowStart[row + 1] = rowStart[row + 1] + 1;
  }
  return breadths.at(0);
}

function rowOf(entry: i32): i32 {
  const place = i32(choiceRows[entry]) >> 1;
  return place < rows ? place : place - rows;
}

/** A variable whose reduced cost is negative passes it to its first row, as the bound has counted on already. */
function listChoices(gap: f64, numbers: Table<i32>, variables: Table<i32>, losses: Table<i32>): i32 {
  const slots = slotCount();
  const reduced = newTable<f64>(slots + lp.rows);
  const lifts = zeroTable<f64>(lp.rows);
  let count = 0;
  for (let i = 0; i < slots + lp.rows; i++) {
    const variable = i < slots ? lp.slotVariable[i] : lp.basic[i - slots];
    let fits = lp.range[variable] > 0;
    for (let e = lp.columnStart[variable]; e < lp.columnStart[variable + 1]; e++)
      fits = fits && numbers[lp.columnRow[e]] >= 0;
    if (!fits || lp.columnStart[variable] === lp.columnStart[variable + 1]) continue;
    const own = lp.cost[variable] - (chargeOf(variable, lp.constants) + (variable < lp.columns ? now.slop : 0));
    const first = lp.columnRow[lp.columnStart[variable]];
    if (own < 0) lifts[first] = lifts[first] - own;
    variables[count] = variable;
    reduced[count++] = own;
  }
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const lifted = chargeOf(variables[i], lifts);
    const steps = ((reduced[i] + lifted - 1e-9 * (abs(reduced[i]) + lifted)) / gap) * ALLOWED;
    if (steps >= ALLOWED + 1) continue;
    variables[kept] = variables[i];
    losses[kept++] = steps > 0 ? i32(steps) : 0;
  }
  return kept;
}

/** Positions in ascending order of loss, by two counting sorts. */
function byLoss(losses: Table<i32>, count: i32): Table<i32> {
  let order = newTable<i32>(count);
  let sorted = newTable<i32>(count);
  for (let i = 0; i < count; i++) order[i] = i;
  for (let shift = 0; shift <= 8; shift += 8) {
    const next = zeroTable<i32>(257);
    for (let i = 0; i < count; i++) next[((losses[i] >> shift) & 255) + 1] = next[((losses[i] >> shift) & 255) + 1] + 1;
    for (let digit = 1; digit < 256; digit++) next[digit] = next[digit] + next[digit - 1];
    for (let i = 0; i < count; i++) {
      const digit = (losses[order[i]] >> shift) & 255;
      sorted[next[digit]] = order[i];
      next[digit] = next[digit] + 1;
    }
    const spent = order;
    order = sorted;
    sorted = spent;
  }
  return order;
}

/** The open row whose choices promise the smallest subtree; -1 when all are covered. Copies the breadths to `next`. */
function narrowestRow(breadths: usize, allowed: i32): i32 {
  const half = usize(2 * rows);
  const share = i16x8.splat(i16(allowed));
  let least = i16x8.splat(COVERED);
  let where = least;
  let index = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
  for (let at = breadths; at < breadths + half; at += 16) {
    const own = i16x8.add_sat_s(v128.load(at), i16x8.q15mulr_sat_s(v128.load(at + half), share));
    where = v128.bitselect(index, where, i16x8.lt_s(own, least));
    least = i16x8.min_s(least, own);
    index = i16x8.add(index, i16x8.splat(8));
  }
  let pairs = i32x4.min_s(
    v128.or(i32x4.shl(least, 16), i32x4.shr_u(i32x4.shl(where, 16), 16)),
    v128.or(v128.and(least, i32x4.splat(0xffff0000)), i32x4.shr_u(where, 16)),
  );
  pairs = i32x4.min_s(pairs, i64x2.shuffle(pairs, pairs, 1, 0));
  const best = min(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
  return best >> 16 >= COVERED ? -1 : best & 0xffff;
}

/** True when the open rows can be covered within `allowed`, or the work has run out. */
function mayCover(breadths: usize, allowed: i32, ruledOut: i32): bool {
  const row = narrowestRow(breadths, allowed);
  workLeft -= 25 + 0.15 * f64(rows);
  if (row < 0 || workLeft < 0) return true;
  const bytes = usize(4 * rows);
  const next = breadths + bytes;
  for (let e = rowStart[row], end = rowStart[row + 1]; e < end; e++) {
    const choice = i32(rowChoices[e]);
    if (loss[choice] > allowed) break;
    if (!alive[choice]) continue;
    for (let at: usize = 0; at < bytes; at += 32) {
      v128.store(next + at, v128.load(breadths + at));
      v128.store(next + at, v128.load(breadths + at, 16), 16);
    }
    const reached = take(choice, next, ruledOut);
    if (mayCover(next, allowed - loss[choice], reached)) return true;
    for (let i = ruledOut; i < reached; i++) alive[trail[i]] = 1;
  }
  return false;
}

/** Covers a choice's rows and rules out all their choices. Returns the new length of the trail. */
function take(choice: i32, breadths: usize, ruledOut: i32): i32 {
  const living = alive;
  const list = trail;
  const choices = rowChoices;
  const own = choiceRows;
  const size = width;
  let reached = ruledOut;
  for (let i = choice * size; i < (choice + 1) * size; i++) {
    const row = rowOf(i);
    for (let e = rowStart[row], end = rowStart[row + 1]; e < end; e++) {
      const other = choices[e];
      list[reached] = other;
      reached += living[other];
      living[other] = 0;
    }
  }
  for (let i = ruledOut; i < reached; i++) {
    const amount = breadth[list[i]];
    for (let at = own.at(i32(list[i]) * size), end = at + 2 * size; at < end; at += 2) {
      store<i16>(breadths + load<u16>(at), load<i16>(breadths + load<u16>(at)) - amount);
    }
  }
  for (let i = choice * size; i < (choice + 1) * size; i++) store<i16>(breadths + 2 * rowOf(i), COVERED);
  store<i16>(breadths + 4 * rows - 2, 0);
  workLeft -= f64(20 + (reached - ruledOut) * (1 + size));
  return reached;
}
