/** Puts tuples of subscripts in order, in linear time. */

/** One list for each dimension. */
export type Subscripts = readonly Int32Array[];

/** Cells that share their first member are sorted by insertion, if there are never more of them than this. */
const SHORT_RUN = 48;

/** The positions of the tuples, ascending; nobody comes first, and equal tuples stay in their order. */
export function ascendingOrder(at: Subscripts, sizes: readonly number[]): Int32Array {
  const [byFirst, longest] = sortedBy(at[0], sizes[0], null);
  if (longest <= SHORT_RUN) return withRunsSorted(at, byFirst);
  let order: Int32Array | null = null;
  for (let d = at.length - 1; d >= 0; d--) [order] = sortedBy(at[d], sizes[d], order);
  return order ?? byFirst;
}

/** A stable counting sort of `order`, or of all positions. Also gives the most that share a subscript. */
function sortedBy(column: Int32Array, size: number, order: Int32Array | null): [Int32Array, number] {
  const [next, sorted] = [new Int32Array(size + 2), new Int32Array(column.length)];
  let longest = 0;
  for (let j = 0; j < column.length; j++) next[column[j] + 2]++;
  for (let subscript = 1; subscript < next.length; subscript++) {
    longest = Math.max(longest, next[subscript]);
    next[subscript] += next[subscript - 1];
  }
  for (let rank = 0; rank < column.length; rank++) {
    const j = order ? order[rank] : rank;
    sorted[next[column[j] + 1]++] = j;
  }
  return [sorted, longest];
}

function withRunsSorted(at: Subscripts, order: Int32Array): Int32Array {
  const [first, second] = at;
  for (let rank = 1, start = 0; rank < order.length; rank++) {
    const j = order[rank];
    if (first[j] !== first[order[start]]) start = rank;
    let place = rank;
    for (; place > start; place--) {
      const before = order[place - 1];
      if (second[before] < second[j] || (second[before] === second[j] && !follows(at, before, j))) break;
      order[place] = before;
    }
    order[place] = j;
  }
  return order;
}

function follows(at: Subscripts, a: number, b: number): boolean {
  for (let d = 2; d < at.length; d++) if (at[d][a] !== at[d][b]) return at[d][a] > at[d][b];
  return false;
}
