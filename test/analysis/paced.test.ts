import { expect, it } from "vitest";
import { crewTerms, uniform } from "../../scripts/families.ts";
import * as analysis from "../../src/analysis/index.ts";
import { atOnce } from "../../src/problem/paced.ts";
import { pacedReplay } from "../../src/replay/index.ts";
import { solve } from "../../src/solver/index.ts";
import { hashToUnit } from "../../src/solver/random.ts";

const host = { now: () => 0 };
const cube = uniform([7, 7, 7], 1, 100);
const places = Array.from({ length: 60 }, (_, i) => [hashToUnit(i, 1), hashToUnit(i, 2)]);
const distances = places.map(([x, y]) => places.map(([u, v]) => Math.round(1000 * Math.hypot(x - u, y - v))));
const criteria = [1, 2].map((seed) => ({ scores: uniform([7, 7, 7], seed, 100).scores }));
const claimed = (problem) => ({ problem, answer: solve(problem) });

/** It takes every kernel. */
const another = () => [uniform([4, 4, 4], 2), uniform([5, 5], 2)].map((problem) => solve(problem));

it.each([
  [
    "criteria",
    () => analysis.pacedCriteria({ sense: "min", dimensions: cube.dimensions, criteria, joint: true }, host),
  ],
  ["sensitivity", () => analysis.pacedSensitivity({ problem: cube, errorBound: 1 }, host)],
  ["grouping", () => analysis.pacedGrouping({ problem: cube, tolerance: 80 }, host)],
  ["the reduced matrix", () => analysis.pacedReducedMatrix({ problem: cube }, host)],
  ["a tour", () => analysis.pacedTour({ distances }, host)],
  ["a verdict", () => analysis.pacedVerify(claimed(crewTerms([6, 6, 6], 1)), host)],
  ["a replay", () => pacedReplay({ machine: "704", program: "deviates", problem: uniform([5, 5, 5], 1, 99) }, host)],
])("%s is the same when other problems are solved in its pauses", (_, start) => {
  const paced = start();
  let [next, pauses] = [paced.next(), 0];
  for (; !next.done; next = paced.next(), pauses++) another();
  expect(pauses).toBeGreaterThan(3);
  expect(next.value).toEqual(atOnce(start()));
});

it("a check that pauses within its walk over the cells misses none of them", () => {
  const { problem, answer } = claimed(uniform([900, 900], 1));
  expect(analysis.verify({ problem, answer }).optimal).toBe(true);
  for (const cell of [0, 400_000, 809_998]) {
    const cheaper = { ...problem, scores: problem.scores.with(cell, -1e6) };
    expect(analysis.verify({ problem: cheaper, answer }).optimal).toBe(false);
  }
});
