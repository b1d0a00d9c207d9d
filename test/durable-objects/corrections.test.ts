import { describe, expect, it } from "vitest";
import { crewTerms, uniform } from "../../scripts/families.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { solve } from "../../src/solver/index.ts";
import { CREWS, ok, refusal } from "../api/support.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { diceOf } from "../support/random-problems.ts";
import { corrected } from "./stored/corrected.ts";
import { createJob, follow, getJob, hardProblem, outlineOf, runJob, shortenTurns } from "./support.ts";

const correct = (id, cells) => ok("PATCH", `/v1/jobs/${id}/scores`, { json: { cells } });

function sparse(problem) {
  const { cells, ...rest } = corrected(problem, []);
  return { ...rest, cells: cells.filter((_, j) => j % 4 !== 1) };
}

describe("correcting scores", () => {
  it.each([
    ["blocks of bytes", uniform([6, 6, 6], 1, 200)],
    ["a square matrix", uniform([9, 9], 2, 200)],
    ["listed cells", sparse(uniform([6, 6, 6], 3, 200))],
    ["terms", crewTerms([6, 6, 6], 4)],
  ])("gives the optimum of the corrected problem, again and again: %s", async (_, original) => {
    const dice = diceOf(1);
    let { id, answer } = await runJob(original, { slices: 4 });
    let problem = original;
    for (const score of [-5, null, 1e6, -70_000.25, 3]) {
      const [chosen, other] = [dice.oneOf(answer.groups).at, original.dimensions.map(({ size }) => dice.below(size))];
      const changes = [{ at: chosen, score: score === null ? null : 5000 }];
      if (other.join() !== chosen.join()) changes.push({ at: other, score });
      expect(await correct(id, changes)).toMatchObject({ state: "queued", answer: null });
      ({ answer } = await follow(id));
      problem = corrected(problem, changes);
      expect(answer.status).toBe("optimal");
      checkAnswer(problem, answer, solve(problem).total);
    }
  });

  it("takes a fifth of the cold work or less for a few cells", async () => {
    const problem = uniform([400, 400], 5);
    const { id, answer: cold } = await runJob(problem, { slices: 2 });
    const changes = cold.groups.slice(0, 3).map(({ at, score }) => ({ at, score: score + 50_000 }));
    await correct(id, changes);
    const { answer: warm } = await follow(id);
    for (const { at, score } of changes) problem.scores[400 * at[0] + at[1]] = score;
    checkAnswer(problem, warm, solve(problem).total);
    expect([warm.status, warm.total > cold.total]).toEqual(["optimal", true]);
    expect(warm.stats.work).toBeLessThanOrEqual(cold.stats.work / 5);
  });

  it("overtakes a solve that is still running", async () => {
    shortenTurns({ work: 1e6 });
    const { id } = await createJob(hardProblem());
    await follow(id, { until: ({ progress }) => progress.total !== null });
    await correct(id, [{ at: [1, 2, 3], score: -1e8 }]);
    const { answer } = await follow(id, { until: ({ progress }) => progress.total < 0 });
    expect(answer.groups).toContainEqual(expect.objectContaining({ at: [1, 2, 3], score: -1e8 }));
    await ok("DELETE", `/v1/jobs/${id}`);
  });

  it("goes by names, and refuses a bad list whole", async () => {
    const done = await runJob(CREWS);
    const path = `/v1/jobs/${done.id}/scores`;
    const good = { at: ["P1", "N2", "G2"], score: 20 };
    const unknown = await refusal("PATCH", path, { json: { cells: [good, { at: ["P1", "N9", 0], score: 1 }] } });
    expect(unknown).toMatchObject({ status: 422, code: "unknown_member", field: "cells[1].at[1]" });
    const tooMany = new Array(LIMITS.job.maxCorrectedCells + 1).fill(good);
    expect((await refusal("PATCH", path, { json: { cells: tooMany } })).status).toBe(413);
    expect(await getJob(done.id)).toEqual(done);
    await correct(done.id, [good]);
    expect((await follow(done.id)).answer.total).toBe(22);
  });

  it("is for jobs that have started", async () => {
    const { id } = await createJob(outlineOf(CREWS));
    const error = await refusal("PATCH", `/v1/jobs/${id}/scores`, { json: { cells: [] } });
    expect(error).toMatchObject({ status: 409, code: "wrong_state" });
  });
});
