import { describe, expect, it } from "vitest";
import * as library from "../../src/index.ts";
import { awkwardCase } from "../support/awkward-cases.ts";
import { exactOptimum, judge } from "../support/exact/judge.ts";
import { forSeeds } from "../support/random-problems.ts";

const single = (...values) => ({ frequencies: values.map(Math.fround) });
const sized = (...sizes) => sizes.map((size) => ({ size }));
const BIG = 2 ** 48;

// biome-ignore format: one case reads best in two or three lines
const REGRESSIONS = [
  ["near ties that a never must not blur", "solve", 3.0000008219937,
    { sense: "min", dimensions: sized(2, 1, 1), scores: [4e8, 3.0000008219937] }],
  ["near ties beside a never that no assembly needs", "solve", 0.9731,
    { sense: "min", dimensions: sized(2, 2, 1), scores: [0.973100002, 6e10, 0.9731, 0.97310000023128], options: { seed: 21 } }],
  ["plain deviates beside a never", "approximate", 0.9299999264125104,
    { sense: "min", scores: [[0.9300001], [0.9299999264125104], [9e10]], options: { method: "unweighted", polish: false } }],
  ["a runner-up among near ties, behind a huge best", "solve", -1e6,
    { sense: "min", scores: [[-1e6], [2.4550774], [2.4550773645751]], options: { solutions: 2 } }],
  ["runners-up beside a never", "solve", 35,
    { sense: "max", scores: [[-1e32, 18, 6], [-1e32, -2, 3], [14, 17, 7]], maxPerCell: 2, options: { solutions: 3 } }],
  ["the bound of an approximation in thirds, at a large offset", "approximate", -999999999999999.2,
    { sense: "min", dimensions: [{ frequencies: [2 / 3, 1 / 3] }, { frequencies: [1 / 3, 2 / 3] }],
      scores: [[-999999999999999.8, -999999999999998.9], [-999999999999999.8, null]], options: { method: "equations", polish: false } }],
  ["float32 frequencies that fit exactly", "approximate", 3 * Math.fround(1 / 9),
    { sense: "max", dimensions: [single(1 / 9, 5 / 9, 1 / 9), single(2 / 9)], scores: [[1], [null], [2]] }],
  ["float32 frequencies that leave nothing for a never", "solve", 5 * Math.fround(0.7),
    { sense: "min", dimensions: [single(0.7, 0.7), single(1.4, 0.7, 0.7)], scores: [[null, 2, 4e31], [null, 7e30, 3]] }],
  ["a relaxation of large whole scores", "solve", 2 * BIG + 1,
    { sense: "min", scores: [[[BIG, 0], [BIG + 3, BIG + 1]], [[null, BIG + 1], [null, BIG + 1]]], options: { relax: true } }],
  ["a tour of large whole legs", "solveTour", 4 * BIG + 5,
    { distances: [[0, 1, 2, 3], [2, 0, 1, 2], [1, 3, 0, 2], [1, 2, 2, 0]].map((row) => row.map((leg) => BIG + leg)) }],
  ["a relaxation whose huge scores fit no assembly", "solve", 4.430471800019018,
    { sense: "max", dimensions: [{ frequencies: [2, 1] }, { frequencies: [0, 3] }, { frequencies: [1, 2], fill: "atMost" }],
      scores: [1.763, 1.76299999999, 3.4028235e38, 1.763000000009509, null, 3.4028235e38, 0.9044718, null], options: { relax: true } }],
  ["float32 groups that force a sliver of a never", "solve", 2 ** 13,
    { sense: "min", dimensions: [single(0.1, 0.1, 0.1, 0.1), single(0.5)], groups: Math.fround(0.3), scores: [[0], [0], [0], [2 ** 40]] }],
  ["no groups, beside scores whose rounding swallows the gap", "solve", 0,
    { sense: "min", dimensions: [{ frequencies: [2, 1, 1] }, { frequencies: [4] }], groups: 0, options: { seed: 14 },
      scores: [8e10, -2251799813685243, 8e10], unavailable: [{ dimension: 0, member: 2, with: [{ dimension: 1, member: 0 }] }] }],
  ["a tiny score beside a huge one that nobody can take", "solve", 1.25e-290,
    { sense: "min", dimensions: [{ frequencies: [0, 1] }, { frequencies: [1, 0] }, { size: 1 }], scores: [-1.79e308, 1.79e308, 1.25e-290, null] }],
  ["a tour whose huge legs cancel in a move", "solveTour", 2e30,
    { distances: [[0, -1.26, 2e30, 2e30, 4.19], [-1.26, 0, 7.28, 2e30, -0.16], [2e30, 7.28, 0, 2e30, -2.21],
      [2e30, 2e30, 2e30, 0, 5.59], [4.19, -0.16, -2.21, 5.59, 0]], options: { seed: 31 } }],
  ["a tour that the constants of its assignment dwarf", "solveTour", -18e9,
    { sense: "max", distances: [[0, 3e38, -9e9, -3e38], [-9e9, 0, -3e38, null], [3e38, null, 0, -9e9], [-9e9, -9e9, 4.6799999999999996e-7, 0]] }],
  ["a runner-up whose huge scores cancel", "solve", -9e10 + 2 * 0.379295,
    awkwardCase(1859423744).input],
  ["tiny runners-up ahead of one whose huge scores cancel", "solve", 2e10, awkwardCase(18186015).input],
  ["a total beyond the doubles", "solve", -Number.MAX_VALUE,
    { sense: "min", scores: [[-1.79e308, 0.5], [1.79e308, -1.5e308]] }],
];

describe("against exact arithmetic", () => {
  it("makes no false or weak claim on awkward numbers", () => {
    const seen = new Set();
    forSeeds(3000, (seed) => {
      const testCase = awkwardCase(seed);
      const { answer, fault } = judge(library, testCase);
      expect(fault && { ...fault, call: testCase.call, input: JSON.stringify(testCase.input) }).toBeNull();
      for (const tag of [...testCase.tags, answer.status]) seen.add(tag);
    });
    const forms = ["dense", "cells", "terms", "additions", "fractions", "float32"];
    const goals = ["solve", "approximate", "relax", "solutions", "tour", "optimal", "infeasible"];
    const numbers = ["nearTies", "never", "offset", "largeWhole", "tiny"];
    expect([...seen]).toEqual(expect.arrayContaining([...forms, ...goals, ...numbers]));
  });

  it.each(REGRESSIONS)("is right on %s", (_, call, optimum, input) => {
    expect(exactOptimum({ call, input })).toBe(optimum);
    expect(judge(library, { call, input }).fault).toBeNull();
  });
});
