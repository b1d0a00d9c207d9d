import { formulate } from "./formulation.ts";

/** Every whole assembly of a tiny problem, best first, as `{ total, groups }`. */
export function enumerate(problem) {
  const { frequencies, exact, sides, sign, cap, eachCell } = formulate(problem);
  const cells = [];
  eachCell((at, score) => cells.push({ at: [...at], score }));
  const left = frequencies.map((own) => [...own]);
  const groups = [];
  const found = [];

  const isComplete = () =>
    left.every((own, d) => !exact[d] || own.every((units) => units === 0)) &&
    sides.every(({ counts, lower, upper }) => {
      const total = groups.reduce((sum, { at, count }) => sum + (counts(at) ? count : 0), 0);
      return total >= lower && total <= upper;
    });

  const extend = (from) => {
    if (isComplete()) found.push({ total: groups.reduce((sum, g) => sum + g.count * g.score, 0), groups: [...groups] });
    // Cells come in order, so a first-dimension member that is passed over can never be filled.
    const unfilled = exact[0] ? left[0].findIndex((units) => units > 0) : Infinity;
    for (let j = from; j < cells.length && cells[j].at[0] <= unfilled; j++) {
      const { at, score } = cells[j];
      for (let count = Math.min(cap, ...at.map((i, d) => left[d][i])); count > 0; count--) {
        for (const [d, i] of at.entries()) left[d][i] -= count;
        groups.push({ at, score, count });
        extend(j + 1);
        groups.pop();
        for (const [d, i] of at.entries()) left[d][i] += count;
      }
    }
  };
  extend(0);
  return found.sort((a, b) => sign * (a.total - b.total));
}
