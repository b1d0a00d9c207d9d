import { describe, expect, it } from "vitest";
import { uniform } from "../../scripts/families.ts";
import { randomProblem as tiedProblem } from "../../scripts/replay/problems.ts";
import { approximate, solve } from "../../src/solver/index.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { runHighs } from "../support/highs.ts";
import { randomProblem } from "../support/random-problems.ts";
import { drive } from "./drive.ts";

const min = (scores, more = {}) => ({ sense: "min", scores, ...more });
const sized = (k, size) => new Array(k).fill({ size });

describe.each([
  ["solve", solve],
  ["approximate", approximate],
  ["a job's steps", (problem) => drive(problem).answer],
])("inputs that break solvers, through %s", (_, run) => {
  const answerTo = (problem) => {
    const answer = run(problem);
    checkAnswer(problem, answer);
    return answer;
  };

  it.each([
    ["[[1,2],[null,null]]", ["row 1"], [1]],
    ["[[null,1,null],[null,3,null],[2,null,3]]", ["row 0", "row 1"], [0, 1]],
  ])("names who makes %s infeasible", (scores, names, members) => {
    const { status, reason, atFault } = answerTo(min(JSON.parse(scores)));
    expect(status).toBe("infeasible");
    for (const name of names) expect(reason).toContain(name);
    expect(atFault).toMatchObject(members.map((member) => ({ dimension: 0, member })));
  });

  it.each([
    ["[[0.001,0.001,null],[0.001,0.001,0.001],[null,0.001,0.001]]", 0.003],
    ["[[null,11,8],[8,null,7]]", 16],
    ["[[2,1,1e32],[1,2,1e32],[1e32,1e32,5]]", 7],
    ["[[0.1,0.7],[0.7,0.2]]", 0.3],
  ])("solves %s", (scores, total) => {
    expect(answerTo(min(JSON.parse(scores)))).toMatchObject({ status: "optimal", total });
  });

  it("says who is left over", () => {
    expect(answerTo(min([[2], [3]]))).toMatchObject({ total: 2, unassigned: [{ dimension: 0, member: 1 }] });
  });

  it("solves totals that differ by rounding, and gives both", () => {
    const dimensions = [0.20000000298, 0.2].map((share) => ({ frequencies: new Array(5).fill(share) }));
    const { status, warnings } = answerTo({ ...uniform([5, 5], 1), dimensions });
    expect(status).toBe("optimal");
    expect(warnings.join()).toMatch(/row: 1\.0000000149, column: 1\b/);
  });

  it("gives valid constants for a member of frequency zero", () => {
    const dimensions = [{ frequencies: [2, 0] }, { frequencies: [1, 1] }];
    expect(answerTo(min([1, 2, -5, -5], { dimensions })).total).toBe(3);
  });

  it.each([
    [3, 3],
    [3, 50],
    [6, 6],
    [2, 300],
  ])("settles a matrix of ones without search: k = %i, n = %i", (k, size) => {
    const answer = answerTo(min(new Uint8Array(size ** k).fill(1), { dimensions: sized(k, size) }));
    expect(answer).toMatchObject({ status: "optimal", total: size, stats: { nodes: 0 } });
  });

  it("returns a whole assembly, unproved, from a hard problem given 1 ms", () => {
    const problem = { ...uniform([40, 40, 40], 1), options: { timeLimitMs: 1 } };
    expect(answerTo(problem)).toMatchObject({ status: "feasible", groups: { length: 40 } });
  });

  it("meets a required cell in the first assembly of a large matrix", () => {
    const constraints = [{ where: [0, 5], op: "=", value: 1 }];
    const answer = run({ ...uniform([1030, 1030], 1), constraints, options: { workLimit: 1 } });
    expect([answer.groups.length, answer.groups[0].at]).toEqual([1030, [0, 5]]);
  });
});

it("keeps the counts of a relaxation whose basis is nearly all ties", () => {
  const problem = { ...tiedProblem(4, [15, 15, 15]), options: { relax: true } };
  checkAnswer(problem, solve(problem), Math.round(runHighs(problem).total));
});

it("takes twenty dimensions", () => {
  const terms = Array.from({ length: 19 }, (_, d) => ({ over: [d, d + 1], scores: [d % 3, 5, 7, 1] }));
  // A chain of pairs falls apart into 19 problems of two groups each.
  const total = terms.reduce((sum, { scores }) => sum + scores[0] + scores[3], 0);
  expect(solve({ sense: "min", dimensions: sized(20, 2), terms })).toMatchObject({ status: "optimal", total });
});

it.each([false, true])("does not wander among the ties of a narrow range of scores; relax: %s", (relax) => {
  for (let seed = 1; seed <= 6; seed++) {
    const { scores, ...outline } = uniform([36, 36, 36], seed, seed % 2 ? 40 : 2);
    const problem = { ...outline, scores: scores.map((score) => score - 20), options: { relax, workLimit: 3e8 } };
    const answer = solve(problem);
    expect([answer.status, answer.total]).toEqual(["optimal", -720]);
    checkAnswer(problem, answer);
  }
});

it("proves two dimensions with a bar, however many the members", () => {
  const problem = uniform([1100, 1100], 1);
  const [row, column] = solve(problem).groups[7].at;
  const unavailable = [{ dimension: 0, member: row, with: [{ dimension: 1, member: column }] }];
  const scores = Float64Array.from(problem.scores).with(row * 1100 + column, NaN);
  const answer = solve({ ...problem, unavailable });
  expect(answer).toMatchObject({ status: "optimal", total: solve({ ...problem, scores }).total });
  checkAnswer({ ...problem, unavailable }, answer);
});

it("proves infeasibility when a cell of the basis is at maxPerCell", () => {
  const dimensions = [{ frequencies: [3, 1, 1] }, { frequencies: [2, 3] }];
  expect(solve(min([2, 1, 0, 2, 0, null], { dimensions, maxPerCell: 1 })).status).toBe("infeasible");
});

it("ends the search for a partial assembly whose own total is lost in rounding", () => {
  const kinds = ["ties", "small", "signed", "large", "decimal", "float"];
  const problem = randomProblem(5201, { ks: [2], size: 40, units: 200, divisor: Math.E, kinds });
  const answer = solve(problem);
  expect([answer.status, answer.partial.groups.length > 0]).toEqual(["infeasible", true]);
  expect(answer.stats.rounds).toBeLessThan(100);
  checkAnswer(problem, answer);
});
