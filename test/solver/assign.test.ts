import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { munkres } from "munkres";
import { expect, it } from "vitest";
import { floats } from "../../scripts/flow-families.ts";
import { assign } from "../../src/assign.ts";
import { solve, startSolving } from "../../src/index.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { diceOf, forSeeds, SCORES } from "../support/random-problems.ts";

/** Of every partial assignment: how many pairs it has, and their total. */
function* partials(scores, row = 0, taken = []) {
  if (row === scores.length) return yield [0, 0];
  yield* partials(scores, row + 1, taken);
  for (const [column, score] of scores[row].entries()) {
    if (score === null || taken.includes(column)) continue;
    for (const [pairs, total] of partials(scores, row + 1, [...taken, column])) yield [pairs + 1, total + score];
  }
}

function tableOf(dice, rows, columns, forbidden) {
  const draw = SCORES[dice.oneOf(Object.keys(SCORES))];
  return Array.from({ length: rows }, () =>
    Array.from({ length: columns }, () => (dice.chance(forbidden) ? null : draw(dice))),
  );
}

it("makes the most pairs, or those that pay, at the best total", () => {
  forSeeds(1500, (seed) => {
    const dice = diceOf(seed);
    const [rows, columns, sense] = [dice.below(6), dice.below(6), dice.oneOf(["min", "max"])];
    const [scores, sign] = [tableOf(dice, rows, columns, dice.oneOf([0, 0.3, 0.7])), sense === "min" ? 1 : -1];
    const unassignedScore = dice.oneOf([undefined, undefined, 0, (scores[0]?.[0] ?? 1) / 2, sign * 1e7]);
    const worth = ([pairs, total]) => total + (unassignedScore ?? 0) * (rows && rows + columns - 2 * pairs);
    const [best] = [...partials(scores)].sort(
      (a, b) => (unassignedScore === undefined && b[0] - a[0]) || sign * (worth(a) - worth(b)),
    );
    const flat = scores.flat();
    const forms = [
      [scores],
      [scores.map((line) => Float64Array.from(line, (score) => score ?? NaN))],
      ...(flat.length > 0
        ? [
            [flat.map((score) => score ?? sign * Infinity), columns],
            [Float64Array.from(flat, (score) => score ?? NaN), columns],
          ]
        : []),
    ];
    for (const [table, stated] of forms) {
      const { columnOf, total } = assign(table, { sense, unassignedScore, columns: stated });
      const used = columnOf.flatMap((column, row) => (column < 0 ? [] : [scores[row][column]]));
      expect([columnOf.length, new Set(columnOf.filter((column) => column >= 0)).size, used.includes(null)]).toEqual([
        rows,
        used.length,
        false,
      ]);
      expect(total).toBeCloseTo(worth([used.length, used.reduce((a, b) => a + b, 0)]), 6);
      expect(Math.abs(total - worth(best))).toBeLessThanOrEqual(1e-12 * Math.abs(total) + 1e-12);
      if (unassignedScore === undefined) expect(used.length).toBe(best[0]);
    }
  });
});

it.each([
  ["floats", () => floats(260, 260, 1)],
  ["few values", () => floats(260, 260, 2).map((line) => line.map((score) => Math.floor(40 * score)))],
  ["products", () => floats(210, 210, 3).map((line, i) => line.map((_, j) => (i + 1) * (j + 1)))],
  ["a few huge scores", () => floats(210, 210, 4).map((line) => line.map((score) => (score > 0.5 ? 1e30 : score)))],
  ["more rows than columns", () => floats(300, 220, 5)],
])("agrees with munkres on %s, and so does solve", (_, make) => {
  const scores = make();
  const total = munkres(scores).reduce((sum, [row, column]) => sum + scores[row][column], 0);
  expect(assign(scores).total).toBeCloseTo(total, 9);
  checkAnswer({ sense: "min", scores }, solve({ sense: "min", scores }), total);
});

it("finds the most pairs of a large square that has no full assignment", () => {
  const scores = floats(220, 220, 6).map((line, i) => line.map((score, j) => (i < 30 && j >= 25 ? null : score)));
  const { partial } = solve({ sense: "min", scores });
  const { columnOf, total } = assign(scores);
  expect([columnOf.filter((column) => column < 0).length, partial.count]).toEqual([5, 215]);
  expect(total).toBeCloseTo(partial.total, 9);
});

it("takes scores whose sums would overflow", () => {
  expect(
    assign([
      [1.7e308, 1e308],
      [-1.7e308, -1e308],
    ]).columnOf,
  ).toEqual([1, 0]);
});

it("counts the columns of an empty table as left over", () => {
  expect(assign([], { columns: 3, unassignedScore: 2 })).toEqual({ columnOf: [], total: 6 });
});

it.each([
  [[[1, 2], [3]], {}, "scores[1]"],
  [[[], [3]], {}, "scores[1]"],
  [[[1, "2"]], {}, "scores[0][1]"],
  [[[1, NaN]], {}, "scores[0][1]"],
  [[[1, Infinity]], { sense: "max" }, "scores[0][1]"],
  [[1, 2, 3], {}, "columns"],
  [[1, 2, 3], { columns: 2 }, "scores"],
  [[[1]], { sense: "least" }, "sense"],
  [[[1]], { maximize: true }, "maximize"],
  [[[1]], { unassignedScore: NaN }, "unassignedScore"],
  ["table", {}, "scores"],
])("refuses %j with %j", (scores, options, field) => {
  expect(() => assign(scores, options)).toThrow(expect.objectContaining({ name: "InputError", field }));
});

it("bundles to under 30 kB gzipped, with no library", () => {
  const { outputFiles, metafile } = buildSync({
    entryPoints: ["src/assign.ts"],
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(30_000);
  expect(Object.keys(metafile.inputs).filter((path) => path.includes("node_modules"))).toEqual([]);
});

it("gives a plain table the same answer whether or not a schema reads it", () => {
  forSeeds(300, (seed) => {
    const dice = diceOf(seed);
    const sizes = [1 + dice.below(5), 1 + dice.below(5)];
    const dimensions = sizes.map((size, d) => ({
      ...(dice.chance(0.5) && { name: `list ${d}`, members: Array.from({ length: size }, (_, i) => `m${i}`) }),
      ...(dice.chance(0.4) && { frequencies: Array.from({ length: size }, () => 1 + dice.below(3)) }),
    }));
    const problem = {
      sense: dice.oneOf(["min", "max"]),
      dimensions,
      scores: tableOf(dice, ...sizes, dice.oneOf([0, 0.3])),
    };
    const solving = startSolving(problem);
    while (!solving.done) solving.step();
    const [quick, parsed] = [solve(problem), solving.answer()];
    checkAnswer(problem, quick);
    expect(quick).toEqual({ ...parsed, stats: { ...parsed.stats, elapsedMs: expect.any(Number) } });
  });
});
