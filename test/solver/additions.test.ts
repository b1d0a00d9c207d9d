// Ranges, unlimited members, nobody in a cell, rules for each combination, and weights.
import { describe, expect, it } from "vitest";
import { latin, roster, track } from "../../scripts/structured-families.ts";
import { approximate, solve } from "../../src/index.ts";
import { expectBestInOrder } from "../support/best-in-order.ts";
import { checkAnswer, checkConstants } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { runHighs } from "../support/highs.ts";
import { forSeeds } from "../support/random-problems.ts";
import { ADDITIONS, randomRuledProblem, VARIANTS } from "../support/random-rules.ts";
import { drive } from "./drive.ts";

const withOptions = (problem, options) => ({ ...problem, options: { ...problem.options, ...options } });
const optimumOf = (problem) => enumerate(problem)[0]?.total ?? null;
const named = (mixes) => mixes.map((features) => [features.join(" and "), features]);

const ALONE = ADDITIONS.map((addition) => [addition]);
const PAIRS = ADDITIONS.flatMap((first, a) => ADDITIONS.slice(a + 1).map((second) => [first, second]));
const WITH_VARIANTS = ADDITIONS.flatMap((addition) => VARIANTS.map((variant) => [addition, variant]));

function expectProved(problem, answer, optimum) {
  expect(answer.status).toBe(optimum === null ? "infeasible" : "optimal");
  checkAnswer(problem, answer, optimum);
}

describe("the optimum, against enumeration", () => {
  it.each(named([...ALONE, ...PAIRS, ...WITH_VARIANTS, ADDITIONS, [...ADDITIONS, ...VARIANTS]]))(
    "with %s",
    (_, features) => {
      const solved = new Set();
      forSeeds(60, (seed) => {
        const problem = randomRuledProblem(seed, features);
        const answer = solve(problem);
        expectProved(problem, answer, optimumOf(problem));
        if (answer.status === "optimal") solved.add(problem.sense).add(problem.dimensions.length);
      });
      expect([...solved].sort()).toEqual([2, 3, 4, "max", "min"]);
    },
  );
});

describe.each(named([...ALONE, ...PAIRS]))("with %s", (_, features) => {
  it("lists the best assemblies in order", () => {
    forSeeds(20, (seed) => {
      const solutions = 2 + (seed % 5);
      const problem = withOptions(randomRuledProblem(seed, features), { solutions });
      expectBestInOrder(problem);
    });
  });

  it("relaxes as HiGHS does, with constants that prove it", () => {
    forSeeds(15, (seed) => {
      const shape = { size: 4, units: 7, cells: 40, kinds: ["small", "signed", "decimal", "float"] };
      const problem = withOptions(randomRuledProblem(seed, features, shape), { relax: true });
      const [{ total }, answer] = [runHighs(problem), solve(problem)];
      expectProved(problem, answer, total !== null && Math.abs(total - answer.total) < 1e-6 ? answer.total : total);
      if (total !== null) expect(checkConstants(problem, answer)).toBeCloseTo(total, 5);
    });
  });

  it("approximates, with an assembly and a valid bound", () => {
    forSeeds(20, (seed) => {
      const method = ["deviates", "unweighted", "equations"][seed % 3];
      const problem = withOptions(randomRuledProblem(seed, features), { method, polish: seed % 2 === 0 });
      const [optimum, answer] = [optimumOf(problem), approximate(problem)];
      expect(answer.total !== null).toBe(optimum !== null);
      checkAnswer(problem, answer, optimum);
    });
  });

  it("proves the optimum when driven as a job", () => {
    forSeeds(15, (seed) => {
      const problem = randomRuledProblem(seed, features);
      expectProved(problem, drive(problem).answer, optimumOf(problem));
    });
  });
});

describe("the structured families, against HiGHS", () => {
  it.each([
    ["easy", 80, 3, 10],
    ["crowded", 50, 3, 5],
    ["four-sensor", 25, 4, 10],
  ])("proves %s tracks in both forms", (_, targets, sensors, spacing) => {
    const forms = [false, true].map((dummies) => track(targets, sensors, 1, { spacing, dummies }));
    const { total } = runHighs(forms[0]);
    for (const problem of forms) expectProved(problem, solve(problem), total);
  });

  it.each([
    ["a roster", roster(20, 1)],
    ["a Latin square", latin(5, 1)],
    ["a larger Latin square", latin(6, 2)],
  ])("proves %s", (_, problem) => {
    const answer = solve(problem);
    expectProved(problem, answer, Math.round(runHighs(problem).total));
    expect(answer.stats.proof).toBe("exact");
  });
});

// biome-ignore format: a matrix
const SQUARE = { sense: "min", scores: [[1, 2], [4, 3]] };
const sized = (...dimensions) => ({ ...SQUARE, dimensions: [0, 1].map((d) => ({ size: 2, ...dimensions[d] })) });
const ruled = (rule) => ({ ...SQUARE, constraints: [{ op: "<=", value: 1, ...rule }] });
const listed = (dimensions, ...cells) => ({
  sense: "min",
  dimensions,
  cells: cells.map(([first, second, score]) => ({ at: [first, second], score })),
});
const ANY = { fill: "any" };

describe("the answer", () => {
  it("shows nobody as -1 and an empty name, and fills every dimension", () => {
    const dimensions = [{ members: ["a"] }, { members: ["x", "y"] }];
    const answer = solve(listed(dimensions, ["a", "x", 1], ["a", "y", 3], [null, "x", 9], [null, "y", 5]));
    expect(answer).toMatchObject({ total: 6, unassigned: [], constants: [{ length: 1 }, { length: 2 }] });
    expect(answer.groups).toContainEqual({ at: [-1, 1], members: ["", "y"], count: 1, score: 5 });
  });

  it("leaves ranged members unassigned, and unlimited ones never", () => {
    const answer = solve(sized({ minimums: [2, 0], frequencies: 3 }, ANY));
    expect(answer.total).toBe(2);
    expect(answer.unassigned).toMatchObject([
      { dimension: 0, member: 0, count: 1 },
      { dimension: 0, member: 1, count: 3 },
    ]);
  });

  it("drops the minimum of an unavailable member", () => {
    const problem = { ...sized({ minimums: 1, frequencies: 2 }, ANY), unavailable: [{ dimension: 0, member: 0 }] };
    expect(solve(problem)).toMatchObject({ status: "optimal", total: 3 });
  });

  it("uses cells that no limit holds, if they do not improve the total", () => {
    const problem = { ...sized(ANY, ANY), constraints: [{ each: [0], op: ">=", value: [2, 5] }] };
    expectProved(problem, solve(problem), 17);
  });

  it("names the multiplier of an instance by its members, in the order of each", () => {
    const rule = { each: [1, 0], op: ">=", value: [null, 1, null, null] };
    const { total, multipliers } = solve({ ...sized(ANY, ANY), constraints: [rule], options: { relax: true } });
    expect(total).toBe(4);
    expect(multipliers.sides).toContainEqual({ origin: "constraints[0][0][1]", value: expect.closeTo(4, 9) });
  });

  it.each([
    ["min", Infinity],
    ["max", -Infinity],
  ])("never takes an infinitely bad score, for %s", (sense, never) => {
    expect(solve({ ...sized(), sense, scores: [never, 2, 4, 3] })).toMatchObject({ status: "optimal", total: 6 });
    expect(solve({ ...sized(), sense, scores: [never, never, 4, 3] }).status).toBe("infeasible");
  });

  it("takes thousands of constraints", () => {
    const size = 1500;
    const cells = Array.from({ length: size }, (_, i) => [
      [i, i, 0],
      [i, (i + 1) % size, 1],
    ]).flat();
    const constraints = Array.from({ length: size }, (_, i) => ({ where: [i, i], op: "<=", value: i === 0 ? 0 : 1 }));
    const problem = { ...listed([{ size }, { size }], ...cells), constraints };
    expectProved(problem, solve(problem), size);
  });
});

describe("refusals", () => {
  const two = [{ size: 2 }, { size: 2 }];
  it.each([
    ["minimums with an exact fill", sized({ minimums: 1, fill: "exact" }), "dimensions[0]", "conflict"],
    ["a minimum above its frequency", sized({}, { minimums: [0, 3], frequencies: 2 }), "dimensions[1]", "conflict"],
    ["a minimum above the default frequency", sized({ minimums: 2 }), "dimensions[0]", "conflict"],
    ["too many minimums", sized({ minimums: [0, 0, 0] }), "dimensions[0]", "shape_mismatch"],
    ["a negative minimum", sized({ minimums: [0, -1] }), "dimensions[0].minimums", "invalid_field"],
    ["a cell of nobody", listed(two, [0, 0, 1], [null, null, 1]), "cells[1]"],
    ["a total without limit", { ...sized(ANY, ANY), sense: "max" }, ""],
    [
      "an improving cell that only nobody holds",
      listed([two[0], { size: 2, ...ANY }], [0, 0, 1], [1, 0, 1], [null, 1, -1]),
      "",
    ],
    ["an infinitely good score", { ...sized(), scores: [1, -Infinity, 2, 3] }, "scores", "invalid_score"],
    ["each of an unknown dimension", ruled({ each: ["week"] }), "constraints[0].each", "unknown_member"],
    ["each of one dimension twice", ruled({ each: [0, 0] }), "constraints[0].each"],
    ["a table of the wrong size", ruled({ each: [0], value: [1, 1, 1] }), "constraints[0].value", "shape_mismatch"],
    ["a table without each", ruled({ where: [0, null], value: [1, 1] }), "constraints[0]"],
    ["a fractional count of whole groups", ruled({ each: [0], value: [1, 0.5] }), "constraints[0].value", "conflict"],
    ["a negative count", ruled({ each: [0], value: -1 }), "constraints[0].value"],
    ["both where and cells", ruled({ each: [0], where: [null, 0], cells: [[0, 0]] }), "constraints[0]", "conflict"],
    ["too few weights", ruled({ weights: { over: [0], values: [1] } }), "constraints[0].weights", "shape_mismatch"],
    [
      "weights over an unknown dimension",
      ruled({ weights: { over: [2], values: [1, 1] } }),
      "constraints[0].weights",
      "unknown_member",
    ],
    ["an infinite weight", ruled({ weights: { over: [0], values: [1, Infinity] } }), "constraints[0].weights"],
  ])("refuses %s, and says where and why", (_, problem, field, code = expect.any(String)) => {
    const message = expect.stringMatching(/^\S+: \S+ \S+/);
    const refusal = { name: "InputError", code, field: expect.stringContaining(field), message };
    expect(() => solve(problem)).toThrow(expect.objectContaining(refusal));
  });
});
