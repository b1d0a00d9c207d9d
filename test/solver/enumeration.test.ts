import { describe, expect, it } from "vitest";
import { approximate, solve } from "../../src/solver/index.ts";
import { expectBestInOrder } from "../support/best-in-order.ts";
import { checkAnswer, checkConstants } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds, randomProblem } from "../support/random-problems.ts";

const withOptions = (problem, options) => ({ ...problem, options: { ...problem.options, ...options } });
const optimumOf = (problem) => enumerate(problem)[0]?.total ?? null;
const countOf = ({ groups }) => groups.reduce((sum, { count }) => sum + count, 0);

describe("against enumeration", () => {
  it("proves the optimum, or that there is none", () => {
    const seen = new Set();
    forSeeds(1500, (seed) => {
      const problem = randomProblem(seed);
      const [optimum, answer] = [optimumOf(problem), solve(problem)];
      expect(answer.status).toBe(optimum === null ? "infeasible" : "optimal");
      checkAnswer(problem, answer, optimum);
      seen.add(`${answer.status} ${answer.stats.nodes > 0}`);
    });
    expect([...seen].sort()).toEqual(["infeasible false", "infeasible true", "optimal false", "optimal true"]);
  });

  it("gives constants that alone prove the optimum of two dimensions", () => {
    forSeeds(400, (seed) => {
      const problem = randomProblem(seed, { ks: [2], size: 5, units: 6, plain: true });
      const answer = solve(problem);
      checkAnswer(problem, answer, optimumOf(problem));
      if (answer.status === "optimal") expect(checkConstants(problem, answer)).toBeCloseTo(answer.total, 7);
    });
  });

  it("lists the best n distinct assemblies in order, ties included", () => {
    forSeeds(400, (seed) => {
      const solutions = 2 + (seed % 7);
      const problem = withOptions(randomProblem(seed), { solutions });
      expectBestInOrder(problem);
    });
  });

  it("offers the best of the largest partial assemblies when there is no full one", () => {
    forSeeds(600, (seed) => {
      const problem = randomProblem(seed, { ks: [2, 3], plain: true });
      const { status, partial } = solve(problem);
      if (status !== "infeasible") return;
      const all = enumerate({ ...problem, dimensions: problem.dimensions.map((d) => ({ ...d, fill: "atMost" })) });
      const count = Math.max(...all.map(countOf));
      const { total } = all.find((assembly) => countOf(assembly) === count);
      expect(partial).toMatchObject({ count, total: expect.closeTo(total, 7), proved: true });
    });
  });

  it.each(["deviates", "unweighted", "equations"])("approximates by %s, whole and with a valid bound", (method) => {
    forSeeds(300, (seed) => {
      const problem = withOptions(randomProblem(seed), { method, polish: seed % 3 === 0 });
      const [optimum, answer] = [optimumOf(problem), approximate(problem)];
      expect(answer.groups.length > 0 || answer.total === 0).toBe(optimum !== null);
      checkAnswer(problem, answer, optimum);
    });
  });

  it("keeps a valid answer wherever a work limit falls", () => {
    forSeeds(600, (seed) => {
      const problem = randomProblem(seed, { ks: [2, 3], size: 4 });
      const workLimit = 1 + (seed % solve(problem).stats.work);
      checkAnswer(problem, solve(withOptions(problem, { workLimit })), optimumOf(problem));
    });
  });

  it.each([1e9, 1e15, 1e32, 1e200])("is not blurred by %d used as never", (never) => {
    forSeeds(150, (seed) => {
      const dice = diceOf(seed);
      const [k, n] = dice.oneOf([
        [2, 5],
        [3, 4],
        [4, 3],
      ]);
      const sign = dice.oneOf([1, -1]);
      const [share, step] = [dice.oneOf([0.2, 0.5, 0.75]), dice.oneOf([1, 0.25, Math.PI])];
      const scores = Array.from({ length: n ** k }, () => sign * (dice.chance(share) ? never : step * dice.below(5)));
      const problem = { sense: sign > 0 ? "min" : "max", dimensions: new Array(k).fill({ size: n }), scores };
      const answer = solve(problem);
      expect(answer.status).toBe("optimal");
      checkAnswer(problem, answer, optimumOf(problem));
    });
  });

  it.each([1e9, -1e12, 1e15])("tells apart scores that all lie near %d", (offset) => {
    forSeeds(80, (seed) => {
      const dice = diceOf(seed);
      const k = dice.oneOf([2, 3]);
      const small = Array.from({ length: 4 ** k }, () => dice.below(9));
      const base = { sense: dice.oneOf(["min", "max"]), dimensions: new Array(k).fill({ size: 4 }) };
      const problem = { ...base, scores: small.map((score) => score + offset) };
      const answer = solve(problem);
      expect([answer.status, answer.total]).toEqual(["optimal", 4 * offset + optimumOf({ ...base, scores: small })]);
      checkAnswer(problem, answer);
    });
  });

  it("is exact for whole scores as long as their totals are", () => {
    forSeeds(200, (seed) => {
      const dice = diceOf(seed);
      const k = dice.oneOf([2, 3]);
      const scores = Array.from({ length: 4 ** k }, () => (dice.below(5) - 2) * 1e14 + dice.below(4));
      const problem = { sense: "min", dimensions: new Array(k).fill({ size: 4 }), scores };
      expect(solve(problem)).toMatchObject({ status: "optimal", total: optimumOf(problem), stats: { proof: "exact" } });
    });
  });
});
