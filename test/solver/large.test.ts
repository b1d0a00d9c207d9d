// Large and structured problems: proofs with many members and conditions, early assemblies, and the limit on memory.
import { readFileSync } from "node:fs";
import { afterEach, expect, it, vi } from "vitest";
import { generator, uniform } from "../../scripts/families.ts";
import { latin, track } from "../../scripts/structured-families.ts";
import { solve } from "../../src/index.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { runHighs } from "../support/highs.ts";

afterEach(() => vi.restoreAllMocks());

it("proves more than 2,048 members, with nobody as null and as a dummy member", () => {
  const optimum = Math.round(runHighs(track(750, 3, 5, { spacing: 5 })).total);
  for (const dummies of [false, true]) {
    const problem = track(750, 3, 5, { spacing: 5, dummies });
    const answer = solve(problem);
    expect(problem.dimensions.reduce((sum, { size }) => sum + size, 0)).toBeGreaterThan(2048);
    expect(answer).toMatchObject({ status: "optimal", total: optimum });
  }
});

it("takes no more work with dummy members than with null, though a real member has many cells", () => {
  const [plain, dummy] = [false, true].map((dummies) => solve(track(3000, 3, 1221, { dummies })));
  expect([dummy.status, dummy.total]).toEqual(["optimal", plain.total]);
  expect(dummy.stats.work).toBeLessThan(1.5 * plain.stats.work);
});

it("proves more than 1,000 constraints", () => {
  const open = uniform([40, 40], 3);
  const barred = [...open.scores.keys()].filter((cell) => cell % 3 > 0);
  const constraints = barred.map((cell) => ({ where: [Math.floor(cell / 40), cell % 40], op: "<=", value: 0 }));
  const forbidden = { ...open, scores: Array.from(open.scores, (score, cell) => (cell % 3 > 0 ? null : score)) };
  expect(constraints.length).toBeGreaterThan(1000);
  expect(solve({ ...open, constraints })).toMatchObject({
    status: "optimal",
    total: Math.round(runHighs(forbidden).total),
  });
});

it("closes many separate gaps without multiplying their searches", () => {
  // Each block is the README's cube, whose relaxation is 16.5 and whose optimum is 12.
  const [blocks, scores] = [300, [9, 4, 3, 8, 2, 8, 8, 1]];
  const cells = Array.from({ length: 8 * blocks }, (_, j) => ({
    at: [4, 2, 1].map((bit) => 2 * (j >> 3) + Math.sign(j & bit)),
    score: scores[j % 8],
  }));
  const dimensions = [0, 1, 2].map(() => ({ size: 2 * blocks }));
  const answer = solve({ sense: "max", dimensions, cells, options: { workLimit: 2e8 } });
  expect(answer).toMatchObject({ status: "optimal", total: 12 * blocks });
});

it("proves at once that even weights cannot make an odd total", () => {
  const problem = uniform([30, 30], 1);
  const weights = { over: [0, 1], values: Array.from(problem.scores, (score) => 2 * (1 + (score % 20))) };
  const constraints = [{ weights, op: "=", value: 601 }];
  expect(solve({ ...problem, constraints, options: { workLimit: 1e8 } }).status).toBe("infeasible");
});

it("takes listed cells whose grid has more than 2^53 places", () => {
  const [size, k] = [500, 8];
  const diagonal = (shift, score) =>
    Array.from({ length: size }, (_, i) => ({
      at: Array.from({ length: k }, (_, d) => (i + shift * d) % size),
      score,
    }));
  const dimensions = Array.from({ length: k }, () => ({ size }));
  const answer = solve({ sense: "min", dimensions, cells: [...diagonal(0, 3), ...diagonal(1, 2)] });
  expect(answer).toMatchObject({ status: "optimal", total: 2 * size });
});

it("has an early assembly where few cells are allowed, and where conditions are tight", () => {
  const [size, random] = [100, generator(4)];
  const member = () => Math.floor(size * random());
  const tuples = Array.from({ length: 20 * size }, (_, j) => (j < size ? [j, j, j] : [member(), member(), member()]));
  const cells = [...new Map(tuples.map((at) => [`${at}`, { at, score: member() }])).values()];
  const sparse = { sense: "min", dimensions: [{ size }, { size }, { size }], cells };
  for (const problem of [sparse, latin(12, 1)]) {
    const answer = solve({ ...problem, options: { workLimit: 2e8 } });
    expect(["feasible", "optimal"]).toContain(answer.status);
    expect(answer.groups).toHaveLength(problem === sparse ? size : 144);
  }
});

it("refuses a problem whose rows would not fit in memory, and says so", () => {
  const problem = { sense: "min", dimensions: [{ size: 5e7 }, { size: 5e7 }], cells: [{ at: [0, 0], score: 1 }] };
  expect(() => solve(problem)).toThrow(/memory/);
});

it("stops after the first pass over a large matrix when the time is up", () => {
  vi.spyOn(performance, "now").mockReturnValue(0);
  const random = generator(2);
  const terms = [0, 1, 2, 3, 4].map((d) => ({
    over: [d, (d + 1) % 5],
    scores: Array.from({ length: 30 * 30 }, () => Math.floor(1000 * random())),
  }));
  const dimensions = terms.map(() => ({ size: 30 }));
  const { stats, bound } = solve({ sense: "min", dimensions, terms, options: { timeLimitMs: 1 } });
  expect(stats.limit).toBe("time");
  expect(stats.rounds).toBeLessThanOrEqual(2);
  expect(bound).toBeGreaterThanOrEqual(0);
});

it("traces the elimination of a fractional solution as a congruence", () => {
  const crew = JSON.parse(readFileSync(new URL("../../examples/crew.json", import.meta.url), "utf8"));
  const answer = solve({ ...crew, options: { trace: true } });
  checkAnswer(crew, answer, 12);
  expect(answer.trace.at(-2).bound).toBe(16.5);
  expect(answer.trace.at(-1)).toMatchObject({ kind: "fractional", description: expect.stringContaining("Modulo 2") });
});
