/**
 * Finds out whether the rows of a program form a flow. Two rows *cross* when they share a column and neither has all of the
 * other's. If the rows can be dealt into two families within which none cross, each family is a tree of nested limits,
 * and a column is an arc from its smallest row in the one to its smallest in the other (Edmonds, 1970).
 *
 * The families come by colouring the graph of crossings, breadth first, in time proportional to the sum over the columns
 * of their rows squared.
 */
import { byRows, type Program } from "../linear/program.ts";

const UNDEALT = 2;

/** By row: its family, 0 or 1. A row that is free to choose keeps the one in `preferred`. Null when there are none. */
export function familiesOf(program: Program, preferred: Uint8Array): Uint8Array | null {
  const { starts, rows, amounts } = program;
  if (amounts?.some((amount) => amount !== 1)) return null;
  const { starts: rowStarts, columns } = byRows(program);
  const sizeOf = (row: number): number => rowStarts[row + 1] - rowStarts[row];
  const families = new Uint8Array(preferred.length).fill(UNDEALT);
  const [shared, met, queue] = [0, 1, 2].map(() => new Int32Array(preferred.length));
  for (let seed = 0, done = 0, queued = 0; seed < families.length; seed++) {
    if (families[seed] !== UNDEALT) continue;
    families[seed] = preferred[seed];
    for (queue[queued++] = seed; done < queued; done++) {
      const row = queue[done];
      let count = 0;
      for (let i = rowStarts[row]; i < rowStarts[row + 1]; i++) {
        for (let e = starts[columns[i]], end = starts[columns[i] + 1]; e < end; e++) {
          if (shared[rows[e]]++ === 0) met[count++] = rows[e];
        }
      }
      for (let i = 0; i < count; i++) {
        const other = met[i];
        const crosses = shared[other] < Math.min(sizeOf(row), sizeOf(other));
        shared[other] = 0;
        if (!crosses) continue;
        if (families[other] === families[row]) return null;
        if (families[other] === UNDEALT) queue[queued++] = other;
        families[other] = 1 - families[row];
      }
    }
  }
  return families;
}
