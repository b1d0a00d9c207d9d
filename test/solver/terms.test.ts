// Terms and points, against the full table that they stand for.
import { describe, expect, it } from "vitest";
import { barycenter, chainOfPoints, cliqueOfPoints, randomPoints } from "../../scripts/term-families.ts";
import { approximate, solve, verify } from "../../src/index.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../../src/solver/state/checkpoint.ts";
import { checkAnswer, checkAssembly } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { runHighs } from "../support/highs.ts";
import { diceOf, forSeeds, randomProblem } from "../support/random-problems.ts";
import { withRandomTerms, withTables } from "../support/terms.ts";
import { drive } from "./drive.ts";

const between = (state) => decodeCheckpoint(encodeCheckpoint(state));

function check(problem, optimum, answer = solve(problem)) {
  expect(answer.status).toBe(optimum === null ? "infeasible" : "optimal");
  checkAnswer(withTables(problem), answer, optimum);
  expect(verify({ problem, answer }).faults).toEqual([]);
}

it("agrees with enumeration, under every kind of rule", () => {
  forSeeds(400, (seed) => {
    const problem = withRandomTerms(randomProblem(seed), seed);
    const optimum = enumerate(withTables(problem))[0]?.total ?? null;
    check(problem, optimum);
    checkAnswer(withTables(problem), approximate(problem), optimum);
    if (seed % 4 === 0) check(problem, optimum, drive(problem, { between }).answer);
  });
});

it.each([
  ["two lists", { ks: [2], size: 45, units: 90 }],
  ["three lists", { ks: [3], size: 9, units: 14 }],
  ["five lists", { ks: [5], size: 4, units: 6 }],
  ["masses", { ks: [2, 3, 4], size: 5, units: 20, divisor: 7, plain: true }],
])("agrees with HiGHS on %s", (_, outline) => {
  forSeeds(12, (seed) => {
    const problem = withRandomTerms(randomProblem(seed, outline), seed);
    const [answer, theirs] = [solve(problem), runHighs(withTables(problem)).total];
    check(problem, theirs === null ? null : answer.total, answer);
    check(problem, theirs === null ? null : answer.total, drive(problem).answer);
    // HiGHS works to its own tolerance.
    expect(Math.abs(answer.total - theirs)).toBeLessThan(1e-6 * (1 + Math.abs(theirs)));
  });
});

describe("beyond any pass over the cells", () => {
  it("proves 64 lists whose hidden groups lie close together", () => {
    const dice = diceOf(3);
    const centres = [0, 1, 2, 3].map((i) => [1000 * i, 0]);
    const lists = Array.from({ length: 64 }, (_, d) =>
      centres.map((_, i) => centres[(i + d) % 4].map((x) => x + dice.below(9))),
    );
    const problem = {
      sense: "min",
      dimensions: lists.map((points) => ({ points })),
      terms: [{ over: [...lists.keys()], distance: "manhattan" }],
    };
    const answer = solve(problem);
    checkAssembly(withTables(problem), answer);
    expect(answer.groups.map(({ at }) => new Set(at.map((i, d) => (i + d) % 4)).size)).toEqual([1, 1, 1, 1]);
    expect([answer.status, verify({ problem, answer }).optimal]).toEqual(["optimal", true]);
  });

  it("gives a chain the sum of its hops' optima", () => {
    const problem = chainOfPoints(25, 9, 4);
    const hops = withTables(problem).terms.map(({ scores }) => runHighs({ sense: "min", scores }).total);
    expect(solve(problem)).toMatchObject({ status: "optimal", total: hops.reduce((a, b) => a + b) });
  });

  it("finds the barycenter of shifted copies, which is the variance of the shifts", () => {
    const [points] = randomPoints(9, 1, 5);
    const shifts = Array.from({ length: 12 }, (_, d) => d);
    const problem = barycenter(shifts.map((shift) => points.map(([x, y]) => [x + shift, y])));
    const answer = solve(problem);
    expect(answer.status).toBe("optimal");
    expect(answer.total).toBeCloseTo((12 ** 2 - 1) / 12, 9);
    expect(verify({ problem, answer }).faults).toEqual([]);
  });

  it("pairs two lists of 2,200 points on a line in their order", () => {
    const dice = diceOf(6);
    const lists = [0, 1].map(() => Array.from({ length: 2200 }, (_, i) => 10 * i + dice.below(40)));
    const [from, to] = lists.map((list) => list.toSorted((a, b) => a - b));
    const dimensions = lists.map((list) => ({ points: list.map((x) => [x]) }));
    expect(
      solve({ sense: "min", dimensions, terms: [{ over: [0, 1], distance: "squared" }], options: { workLimit: 1e10 } }),
    ).toMatchObject({
      status: "optimal",
      total: from.reduce((sum, x, i) => sum + (x - to[i]) ** 2, 0),
    });
  });

  it("keeps an assembly and a true bound at any limit, and in an approximation", () => {
    const problem = cliqueOfPoints(12, 10, 7);
    const tables = withTables(problem);
    const best = solve(problem);
    expect(best.status).toBe("optimal");
    const limited = [1, 1e5, 1e6, 5e6].map((workLimit) => solve({ ...problem, options: { workLimit } }));
    for (const answer of [...limited, approximate(problem)]) {
      checkAssembly(tables, answer);
      expect([answer.bound <= best.total, best.total <= answer.total]).toEqual([true, true]);
    }
  });
});

it("has an assembly of large tables however soon the limit comes", () => {
  const problem = cliqueOfPoints(1000, 3, 8);
  const answer = solve({ ...problem, options: { workLimit: 1 } });
  expect([answer.status, verify({ problem, answer: { groups: answer.groups } }).feasible]).toEqual(["feasible", true]);
});

describe("bad input", () => {
  const refusal = (lists, term) => {
    const dimensions = lists.map((points) => (points ? { points } : { size: 1 }));
    try {
      return solve({ sense: "min", dimensions, terms: [{ over: [0, 1], distance: "euclidean", ...term }] });
    } catch ({ code, field }) {
      return [code, field];
    }
  };
  const onLine = [0, 1, 2].map((x) => [x, 2 * x]);

  it.each([
    ["unequal lengths", [[[0, 0]], [[1, 1], [1]]], {}, "shape_mismatch", "dimensions[1].points[1]"],
    ["a word", [[[0, "x"]], [[1, 1]]], {}, "invalid_field", "dimensions[0].points[0][1]"],
    ["no points", [[[0]], null], {}, "invalid_field", "dimensions[1].points"],
    ["a latitude", [[[0, 0]], [[91, 0]]], { distance: "haversine" }, "invalid_field", "dimensions[1].points[0][0]"],
    ["no inverse", [onLine, onLine], { distance: "mahalanobis" }, "invalid_field", "terms[0].distance"],
    ["one dimension", [onLine, onLine], { over: [0] }, "invalid_field", "terms[0].over"],
    ["scores too", [[[0]], [[1]]], { scores: [1] }, "conflict", "terms[0].distance"],
    ["a stray within", [[[0]], [[1]]], { distance: undefined, scores: [1], within: 1 }, "conflict", "terms[0].within"],
  ])("%s", (_, lists, term, code, field) => {
    expect(refusal(lists, term)).toEqual([code, field]);
  });
});
