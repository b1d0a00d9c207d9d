import assert from "node:assert/strict";
import { columnsOf, formulate } from "./formulation.ts";

/** Absolute. It absorbs the rounding in sums of decimal weights, which truly differ by far more or not at all. */
const ROOM = 1e-9;

/** Calls `visit(chosen)` on every whole assembly. `chosen` lists `[column, count]` pairs, and is reused. */
export function eachAssembly({ rows, cap }, columns, visit) {
  const used = rows.map(() => 0);
  const lastColumn = rows.map(() => -1);
  columns.forEach(({ entries }, j) => {
    for (const [row] of entries) lastColumn[row] = j;
  });
  const chosen = [];

  const extend = (from) => {
    // A row that is not yet met needs one more of its columns, so the next may come no later than its last.
    let latest = Infinity;
    for (let row = 0; row < rows.length; row++) {
      const met = used[row] >= rows[row].lower - ROOM && used[row] <= rows[row].upper + ROOM;
      if (!met) latest = Math.min(latest, lastColumn[row]);
    }
    if (latest === Infinity) visit(chosen);
    for (let j = from; j < columns.length && j <= latest; j++) {
      const { at, entries } = columns[j];
      let most = cap;
      for (const [row, amount] of entries) {
        if (!rows[row].signed) most = Math.min(most, Math.floor((rows[row].upper - used[row]) / amount + ROOM));
      }
      if (most === Infinity) assert.fail(`no limit holds cell ${at}, so the assemblies cannot be listed`);
      for (let count = most; count > 0; count--) {
        for (const [row, amount] of entries) used[row] += count * amount;
        chosen.push([j, count]);
        extend(j + 1);
        chosen.pop();
        for (const [row, amount] of entries) used[row] -= count * amount;
      }
    }
  };
  extend(0);
}

/** Every whole assembly of a tiny problem, best first, as `{ total, groups }`. */
export function enumerate(problem) {
  const formulation = formulate(problem);
  const columns = columnsOf(formulation);
  const found = [];
  eachAssembly(formulation, columns, (chosen) => {
    const groups = chosen.map(([j, count]) => ({ at: columns[j].at, score: columns[j].score, count }));
    found.push({ total: groups.reduce((sum, { count, score }) => sum + count * score, 0), groups });
  });
  return found.sort((a, b) => formulation.sign * (a.total - b.total));
}
