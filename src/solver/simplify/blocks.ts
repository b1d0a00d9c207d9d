/** Splits a program into parts that share no column, by union and find. */
import type { Part, Program } from "../linear/program.ts";

export interface Blocks {
  /** In order of their first rows; rows and columns ascend. */
  readonly parts: Part[];
  /** By column: its part, or -1 if it has none of the rows. */
  readonly partOf: Int32Array;
}

/** Only the rows with a 1 in `kept` count. Neighbouring parts are joined until each has `fewestRows`. */
export function splitIntoBlocks({ starts, rows, costs }: Program, kept: Uint8Array, fewestRows: number = 1): Blocks {
  const parent = new Int32Array(kept.length);
  for (let row = 0; row < parent.length; row++) parent[row] = row;
  const rootOf = (row: number): number => {
    let root = row;
    while (parent[root] !== root) root = parent[root] = parent[parent[root]];
    return root;
  };
  // For now, by column: one of its rows.
  const partOf = new Int32Array(costs.length);
  for (let j = 0, e = 0; j < costs.length; j++) {
    let first = -1;
    for (const end = starts[j + 1]; e < end; e++) {
      if (kept[rows[e]] === 0) continue;
      const root = rootOf(rows[e]);
      if (first >= 0 && root !== first) parent[Math.max(root, first)] = Math.min(root, first);
      first = first < 0 ? root : Math.min(root, first);
    }
    partOf[j] = first;
  }

  const sizes = new Int32Array(kept.length);
  for (let row = 0; row < kept.length; row++) if (kept[row]) sizes[rootOf(row)]++;
  const partOfRow = new Int32Array(kept.length).fill(-1);
  let count = 0;
  for (let row = 0, filled = fewestRows; row < kept.length; row++) {
    if (!kept[row]) continue;
    if (parent[row] === row && filled >= fewestRows) [count, filled] = [count + 1, 0];
    filled += sizes[row];
    partOfRow[row] = parent[row] === row ? count - 1 : partOfRow[rootOf(row)];
  }
  for (let j = 0; j < costs.length; j++) if (partOf[j] >= 0) partOf[j] = partOfRow[partOf[j]];
  const [rowLists, columnLists] = [listsBy(partOfRow, count), listsBy(partOf, count)];
  return { parts: rowLists.map((own, p) => ({ rows: own, columns: columnLists[p] })), partOf };
}

/** For each label from 0 up to `count`, the positions that have it. */
function listsBy(labels: Int32Array, count: number): Int32Array[] {
  const next = new Int32Array(count + 1);
  for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) next[labels[i] + 1]++;
  for (let label = 1; label <= count; label++) next[label] += next[label - 1];
  const all = new Int32Array(next[count]);
  const lists = Array.from({ length: count }, (_, label) => all.subarray(next[label], next[label + 1]));
  for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) all[next[labels[i]]++] = i;
  return lists;
}
