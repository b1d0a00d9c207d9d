// AssemblyScript. The auction over listed cells: it only finds the columns good constants to start from.
import { newTable, Table } from "../tables";
import { columnConstant, columnOf, columns, costs, first, holder, reducedLane, rows } from "./cells";

/** A row's typical gap is to the cell of this rank, or to its last. */
const RANK = 5;

let queue = changetype<Table<i32>>(0);
let bidders = 0;
let epsilon: f64 = 0;
let mostRise: f64 = 0;

/** From a row's best cell to its next few values, by the mean of the logarithms in a sample. 0 when most rows have none. */
export function typicalGap(): f64 {
  let bits: f64 = 0;
  let spread = 0;
  let sampled = 0;
  for (let row = 0; row < rows; row += 1 + (rows >> 7), sampled++) {
    let least: f64 = Infinity;
    let last: f64 = -Infinity;
    for (let rank = 0; rank <= RANK; rank++) {
      let next: f64 = Infinity;
      for (let cell = first[row]; cell < first[row + 1]; cell++) {
        const value = costs[cell] - columnConstant[columnOf[cell]];
        if (value > last && value < next) next = value;
      }
      if (next < Infinity) last = next;
      if (rank === 0) least = next;
    }
    if (!(last > least)) continue;
    bits += f64(reinterpret<i64>(last - least));
    spread++;
  }
  queue = newTable<i32>(rows);
  return 2 * spread < sampled ? 0 : reinterpret<f64>(i64(bits / f64(spread)));
}

/** No row has a column. A bid lowers a constant by `step` more than it must, and by no more than `most` besides. */
export function beginPhase(step: f64, most: f64): void {
  memory.fill(holder.at(0), 255, 4 * columns);
  for (let row = 0; row < rows; row++) queue[row] = row;
  bidders = rows;
  epsilon = step;
  mostRise = most;
}

/** Rounds of bids, until about `allowance` work is done or only `stragglers` rows are left. Returns the work. */
export function bidFor(allowance: f64, stragglers: i32): f64 {
  const firstCells = first;
  const cellColumns = columnOf;
  const cellCosts = costs;
  const constants = columnConstant;
  const holders = holder;
  const waiting = queue;
  const step = epsilon;
  const most = f64x2.splat(mostRise);
  let work: f64 = 0;
  while (bidders > stragglers && work < allowance) {
    const count = bidders;
    let outbid = 0;
    let scanned = 0;
    for (let i = 0; i < count; i++) {
      const row = waiting[i];
      const from = firstCells[row];
      const end = firstCells[row + 1];
      let best = f64x2.splat(Infinity);
      let second = best;
      let chosen = 0;
      for (let cell = from; cell < end; cell++) {
        const column = cellColumns[cell];
        const value = reducedLane(cellCosts.at(cell), constants.at(column));
        chosen = select(column, chosen, f64x2.extract_lane(value, 0) < f64x2.extract_lane(best, 0));
        second = f64x2.pmin(second, f64x2.pmax(best, value));
        best = f64x2.pmin(best, value);
      }
      constants[chosen] = constants[chosen] - (f64x2.extract_lane(f64x2.pmin(most, f64x2.sub(second, best)), 0) + step);
      const loser = holders[chosen];
      holders[chosen] = row;
      waiting[outbid] = loser;
      outbid += i32(loser >= 0);
      scanned += end - from;
    }
    bidders = outbid;
    work += 8 * f64(count) + f64(scanned);
  }
  return work;
}
