// One contract, met by both places that keep scores: memory, and slices behind a coordinator.
import { describe, expect, it } from "vitest";
import { clique, crewTerms, grouped, planted, uniform } from "../../scripts/families.ts";
import { answerSchema } from "../../src/problem/answer.ts";
import { CREWS, ok } from "../api/support.ts";
import { checkAnswer, checkAssembly, checkConstants } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { randomProblem } from "../support/random-problems.ts";
import { runJob, withOptions } from "./support.ts";

const SOURCES = {
  memory: (problem) => ok("POST", "/v1/solve", { json: problem }),
  async slices(problem) {
    const job = await runJob(problem, { slices: 3 });
    expect(job).toMatchObject({ state: "done", progress: { phase: "done", total: job.answer.total } });
    return job.answer;
  },
};

/** The first few seeded problems that pass a test. */
function problemsWhere(count, test, settings) {
  const found = [];
  for (let seed = 1; found.length < count; seed++) {
    const problem = randomProblem(seed, settings);
    if (test(problem)) found.push(problem);
  }
  return found;
}

const optimumOf = (problem) => enumerate(problem)[0]?.total ?? null;
const hasChoice = (problem) => enumerate(problem).length > 1;

const FEATURES = {
  "dense scores": ({ scores }) => scores && !scores.includes(null),
  "forbidden cells": ({ scores }) => scores?.includes(null),
  "listed cells": ({ cells }) => cells,
  terms: ({ terms }) => terms,
  frequencies: ({ dimensions }) => dimensions[0].frequencies,
  fill: ({ dimensions }) => dimensions.some(({ fill }) => fill),
  maxPerCell: ({ maxPerCell, dimensions }) => maxPerCell && dimensions[0].frequencies,
  groups: ({ groups }) => groups > 0,
  "unavailable members": ({ unavailable }) => unavailable && !unavailable[0].with,
  "barred pairs": ({ unavailable }) => unavailable?.[0].with,
  "constraints by pattern": ({ constraints }) => constraints?.some(({ where }) => where),
  "constraints by cell": ({ constraints }) => constraints?.some(({ cells }) => cells),
};

/** Its relaxation is 0, with four halves; every whole assembly costs at least 1. */
const HALVES = { sense: "min", dimensions: new Array(3).fill({ size: 2 }), scores: [0, 1, 1, 0, 1, 0, 0, 1] };

describe.each(Object.entries(SOURCES))("scores in %s", (_, solve) => {
  it("answers in the documented form, by name", async () => {
    const answer = answerSchema.strict().parse(await solve(CREWS));
    expect(answer).toMatchObject({ status: "optimal", total: 17, bound: 17, gap: 0, efficiency: 1 });
    expect(answer.groups.map(({ members }) => members.join())).toEqual(["P1,N1,G1", "P2,N2,G2"]);
  });

  it.each(Object.entries(FEATURES))("agrees with enumeration on %s", async (_, has) => {
    for (const problem of problemsWhere(4, (problem) => has(problem) && hasChoice(problem))) {
      const answer = await solve(problem);
      expect(answer.status).toBe("optimal");
      checkAnswer(problem, answer, optimumOf(problem));
    }
  });

  it("proves that there is no assembly, and offers a partial one", async () => {
    for (const problem of problemsWhere(6, (problem) => optimumOf(problem) === null, { plain: true })) {
      const answer = await solve(problem);
      expect(answer).toMatchObject({ status: "infeasible", partial: { proved: true } });
      checkAnswer(problem, answer, null);
    }
  });

  it("lists the best n assemblies in order", async () => {
    for (const problem of problemsWhere(4, (problem) => enumerate(problem).length > 5)) {
      const answer = await solve(withOptions(problem, { solutions: 5 }));
      const found = [answer, ...answer.alternatives];
      const best = enumerate(problem).slice(0, 5);
      expect(found.map(({ total }) => total)).toEqual(best.map(({ total }) => expect.closeTo(total, 7)));
      for (const assembly of found) checkAssembly(problem, assembly);
    }
  });

  it("stops at exact fractions with relax, and removes them without", async () => {
    const relaxed = await solve(withOptions(HALVES, { relax: true }));
    expect([relaxed.total, ...relaxed.groups.map(({ exact }) => exact)]).toEqual([0, "1/2", "1/2", "1/2", "1/2"]);
    expect(await solve(HALVES)).toMatchObject({ status: "optimal", total: 1 });
  });

  it("proves fractional frequencies by its constants", async () => {
    const isFractional = ({ dimensions, scores }) =>
      dimensions[0].frequencies?.some((f) => f % 1 > 0) &&
      dimensions.every(({ fill }) => !fill) &&
      scores?.every(Boolean);
    const settings = { plain: true, divisor: 4, units: 8 };
    for (const problem of problemsWhere(4, (problem) => isFractional(problem) && !problem.maxPerCell, settings)) {
      const answer = await solve(problem);
      expect(answer.status).toBe("optimal");
      checkAnswer(problem, answer);
      expect(checkConstants(problem, answer)).toBeCloseTo(answer.total, 6);
    }
  });

  it("traces a small problem up to its optimum", async () => {
    const { trace, total } = await solve(withOptions(HALVES, { trace: true }));
    expect([trace[0].kind, trace.at(-1).bound]).toEqual(["extreme", total]);
  });

  it.each([
    ["40 x 40 x 40", planted(40, 3, 1)],
    ["2^14", planted(2, 14, 2)],
    ["250 x 250", planted(250, 2, 3)],
  ])("finds the planted optimum of %s", async (_, { problem, optimum }) => {
    const answer = await solve(problem);
    expect(answer.status).toBe("optimal");
    checkAnswer(problem, answer, optimum);
  });

  it("keeps an assembly and a valid bound at a work limit", async () => {
    const problem = uniform([30, 30, 30], 4);
    const answer = await solve(withOptions(problem, { workLimit: 2e6 }));
    expect(answer).toMatchObject({ status: "feasible", stats: { limit: "work" } });
    checkAnswer(problem, answer);
  });
});

it.each([
  ["uniform 12^3", uniform([12, 12, 12], 5)],
  ["clique 7^4", clique([7, 7, 7, 7], 6)],
  ["grouped 6 x 7 x 8", grouped([6, 7, 8], 7)],
  ["crew 6^5 as terms", crewTerms([6, 6, 6, 6, 6], 8)],
  ["2 x 2 x 3000", uniform([2, 2, 3000], 9)],
])("both prove the same optimum of %s", async (_, problem) => {
  const [direct, sliced] = [await SOURCES.memory(problem), await SOURCES.slices(problem)];
  expect([direct.status, sliced.status]).toEqual(["optimal", "optimal"]);
  checkAnswer(problem, sliced, direct.total);
});
