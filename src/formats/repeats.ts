import { ascendingOrder } from "../problem/tuples.ts";

/** The positions of the first cell that is listed twice: where it was before, and where it comes again. */
export function findRepeat(
  listed: readonly Int32Array[],
  axes: readonly { size: number }[],
): [number, number] | undefined {
  const order = ascendingOrder(
    listed,
    axes.map(({ size }) => size),
  );
  let found: [number, number] | undefined;
  for (let rank = 1; rank < order.length; rank++) {
    const [earlier, later] = [order[rank - 1], order[rank]];
    if (later < (found?.[1] ?? Infinity) && listed.every((members) => members[earlier] === members[later]))
      found = [earlier, later];
  }
  return found;
}
