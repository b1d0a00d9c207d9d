import { expect, test } from "vitest";
import { readReduced, reducedMatrix, reducedMatrixSchema, reducedViewSchema } from "../../src/analysis/index.ts";
import { parseFlatOptions } from "../../src/formats/index.ts";
import { parseProblem } from "../../src/problem/parse.ts";
import { Solver } from "../../src/solver/index.ts";
import { answerQuery } from "../../src/solver/sources/passes.ts";
import { storeOf } from "../../src/solver/sources/stores.ts";
import { checkConstants } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { formulate } from "../support/formulation.ts";
import { diceOf, forSeeds, randomProblem } from "../support/random-problems.ts";
import { countsOf, expectRefusal, signOf, square, sum } from "./support.ts";

function fits(problem, { cells, full, usedUp, binding }, assembly) {
  const { frequencies, sides, cap } = formulate(problem);
  const allowed = new Set(cells.map(({ at }) => at.join()));
  const countWhere = (test) => sum(assembly.groups.filter(({ at }) => test(at)).map(({ count }) => count));
  const isBinding = ({ counts, lower, upper }) => countWhere(counts) === (upper === Infinity ? lower : upper);
  return (
    assembly.groups.every(({ at }) => allowed.has(at.join())) &&
    full.every((at) => countsOf(assembly).get(at.join()) === cap) &&
    usedUp.every(
      ({ dimension, member }) => countWhere((at) => at[dimension] === member) === frequencies[dimension][member],
    ) &&
    sides.filter(({ origin }) => binding.includes(origin)).every(isBinding)
  );
}

test("the optimal set holds every optimum, and nothing else when it is called exact", () => {
  const seen = { exact: 0, gap: 0, tied: 0 };
  forSeeds(500, (seed) => {
    const problem = randomProblem(seed, { kinds: ["ties", "signed", "decimal", "float"] });
    const all = enumerate(problem);
    const { optimalSet, answer } = reducedMatrixSchema.parse(reducedMatrix({ problem }));
    if (all.length === 0) return expect([answer.status, optimalSet]).toEqual(["infeasible", null]);
    const isOptimal = ({ total }) => Math.abs(total - all[0].total) < 1e-9;
    const fitting = all.filter((assembly) => fits(problem, optimalSet, assembly));
    expect(optimalSet.exact ? fitting : fitting.filter(isOptimal)).toEqual(all.filter(isOptimal));
    if (problem.dimensions.length === 2 && !problem.constraints) expect(optimalSet.exact).toBe(true);
    seen[optimalSet.exact ? "exact" : "gap"]++;
    seen.tied += all.filter(isOptimal).length > 1;
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(3);
});

test("the whole matrix is score less constants, and slices and thresholds are parts of it", () => {
  forSeeds(100, (seed) => {
    const problem = randomProblem(seed, { plain: true, kinds: ["signed", "decimal"] });
    const { matrix, constants } = reducedMatrix({ problem });
    if (!constants) return;
    const near = [];
    formulate(problem).eachCell((at, score) => {
      const reduced = at.reduce((table, i) => table[i], matrix.reduced);
      if (at.some((i, d) => problem.dimensions[d].frequencies?.[i] === 0)) return expect(reduced).toBeNull();
      expect(reduced).toBeCloseTo(score - sum(at.map((i, d) => constants[d][i])), 8);
      if (signOf(problem) * reduced <= 4 + 1e-9) near.push(at.join());
    });
    const slice = problem.dimensions.map((_, d) => (d === 0 ? 0 : null));
    const part = reducedMatrix({ problem, slice, threshold: 4 });
    expect(part.matrix.reduced).toEqual(matrix.reduced[0]);
    expect(part.nearZero.cells.map(({ at }) => at.join()).sort()).toEqual(near.sort());
  });
});

test("a symmetric matrix gets equal constants that prove the same optimum", () => {
  forSeeds(60, (seed) => {
    const dice = diceOf(seed);
    const drawn = square(6, (i, j) => (i === j ? null : dice.below(100) - 20));
    const frequencies = drawn.map(() => 1 + dice.below(2));
    const scores = square(6, (i, j) => drawn[Math.min(i, j)][Math.max(i, j)]);
    const problem = { sense: dice.oneOf(["min", "max"]), dimensions: [{ frequencies }, { frequencies }], scores };
    const { constants, matrix, answer } = reducedMatrix({ problem, symmetric: true });
    expect(constants[0]).toEqual(constants[1]);
    expect(checkConstants(problem, { constants })).toBe(answer.total);
    expect(matrix.reduced).toEqual(square(6, (i, j) => matrix.reduced[j][i]));
  });
});

test("a large matrix comes only in parts, in a few queries that leave the solve as it was", () => {
  const dice = diceOf(1);
  const members = Array.from({ length: 30 }, (_, i) => `G${i}`);
  const scores = Array.from({ length: 27_000 }, () => dice.below(50));
  const parsed = parseProblem({ sense: "min", dimensions: [{ size: 30 }, { size: 30 }, { members }], scores });
  const solver = new Solver(parsed);
  const read = (query) => {
    const steps = readReduced(parsed.model, solver.state, parseFlatOptions(reducedViewSchema, query));
    for (let next = steps.next(), queries = 0; ; queries++) {
      if (next.done) return { ...next.value, queries };
      next = steps.next(answerQuery(parsed.model, storeOf(parsed.model.shape, parsed.scores), next.value));
    }
  };
  expect(read({})).toMatchObject({ final: false, matrix: null, queries: 0 });
  solver.finish();
  const before = structuredClone(solver.state);
  expect(read({})).toMatchObject({ final: true, matrix: null });
  const { matrix, nearZero, queries } = read({ slice: "*,*,G7", threshold: "3", limit: "10" });
  expect([matrix.over, matrix.scores[1][2], queries]).toEqual([[0, 1], scores[900 + 60 + 7], 2]);
  expect([nearZero.cells.length, nearZero.complete]).toEqual([10, false]);
  expect(solver.state).toEqual(before);
});

test.each([
  [{ slice: "*" }, "slice", /2 entries/],
  [{ slice: "*,5" }, "slice[1]", /no member/],
  [{ slice: [0, 0] }, "slice", /free/],
  [{ threshold: -1 }, "threshold", /0/],
  [{ symmetric: true }, "symmetric", /\(0, 1\) scores 1, but \(1, 0\) scores 2/],
])("refuses the view %j", (view, field, cause) => {
  const problem = { sense: "min", scores: square(2, (i, j) => 2 * i + j) };
  expectRefusal(() => reducedMatrix({ problem, ...view }), field, cause);
});
