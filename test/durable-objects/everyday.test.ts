// The everyday rules as jobs over several slices. Each must end as the library's own solve does.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/solver/index.ts";
import { hashToUnit } from "../../src/solver/random.ts";
import { ok, refusal } from "../api/support.ts";
import { createJob, follow, runJob } from "./support.ts";

/** The grid's cells that a draw keeps, with scores from 0 to 49. */
function listedProblem(sizes, seed, share = 0.7) {
  const tuples = sizes.reduce(
    (outer, size) => outer.flatMap((at) => Array.from({ length: size }, (_, i) => [...at, i])),
    [[]],
  );
  const cells = tuples
    .map((at, j) => ({ at, score: Math.floor(50 * hashToUnit(j, seed + 100)) }))
    .filter((_, j) => hashToUnit(j, seed) < share);
  return { sense: seed % 2 ? "min" : "max", dimensions: sizes.map((size) => ({ size })), cells };
}

const withLast = (problem, fields) => ({
  ...problem,
  dimensions: problem.dimensions.with(-1, { ...problem.dimensions.at(-1), ...fields }),
});

const RULES = {
  otherwise: (problem) => ({ ...problem, otherwise: problem.sense === "min" ? 6 : 44 }),
  "otherwise alone": (problem) => ({ ...problem, cells: [], otherwise: 3 }),
  unassignedScore: (problem) => withLast(problem, { unassignedScore: 20 }),
  even: (problem) => withLast(problem, { frequencies: 4, even: true }),
  worst: (problem) => ({ ...problem, objective: "worst" }),
  "worst and otherwise": (problem) => ({ ...problem, objective: "worst", otherwise: 25 }),
  lottery: (problem) => ({ ...problem, options: { lottery: true, seed: 5 } }),
};

const outcomeOf = ({ status, total, worst }) => ({ status, total, worst });

describe.each(Object.entries(RULES))("a job with %s", (_, withRule) => {
  it.each([[[7, 6]], [[4, 4, 4]]])("over %j ends as a solve does, also after a correction", async (sizes) => {
    for (let seed = 1; seed <= 4; seed++) {
      const problem = withRule(listedProblem(sizes, seed));
      const { id, answer } = await runJob(problem, { slices: 3 });
      expect(outcomeOf(answer)).toEqual(outcomeOf(solve(problem)));

      const best = problem.sense === "min" ? -9 : 60;
      const patch = answer.groups.slice(0, 2).map(({ at }, g) => ({ at, score: g ? best : null }));
      await ok("PATCH", `/v1/jobs/${id}/scores`, { json: { cells: patch } });
      const kept = problem.cells.filter(({ at }) => !patch.some((cell) => cell.at.join() === at.join()));
      expect(outcomeOf((await follow(id)).answer)).toEqual(
        outcomeOf(solve({ ...problem, cells: [...kept, ...patch] })),
      );
    }
  });

  it("is not the plain problem to an Idempotency-Key", async () => {
    const [problem, headers] = [listedProblem([5, 3], 1), { "Idempotency-Key": crypto.randomUUID() }];
    const json = withRule(problem);
    expect((await createJob(json, { headers })).id).toBe((await createJob(json, { headers })).id);
    const without = JSON.stringify(json, (key, value) =>
      /^(otherwise|unassignedScore|even|objective|lottery)$/.test(key) ? undefined : value,
    );
    expect((await refusal("POST", "/v1/jobs", { body: without, headers })).code).toBe("idempotency_conflict");
  });
});

it("otherwise does not expand two long lists, even after a correction", async () => {
  const size = 20_000;
  const diagonal = Array.from({ length: size }, (_, i) => i);
  const cells = { at: [diagonal, diagonal], scores: diagonal.map(() => 1) };
  const { id, answer } = await runJob(
    { sense: "min", dimensions: [{ size }, { size }], cells, otherwise: 5 },
    { slices: 2 },
  );
  expect(outcomeOf(answer)).toEqual({ status: "optimal", total: size });
  await ok("PATCH", `/v1/jobs/${id}/scores`, { json: { cells: [{ at: [0, 0], score: null }] } });
  expect(outcomeOf((await follow(id)).answer)).toEqual({ status: "optimal", total: size + 8 });
});

it("a job with an empty list is an answer", async () => {
  const { answer } = await runJob({ sense: "min", dimensions: [{ size: 0 }, { size: 3 }], scores: [] });
  expect([answer.status, answer.total, answer.groups]).toEqual(["optimal", 0, []]);
});

it("a lottery needs its scores at once, and corrections come as a list", async () => {
  const { cells, ...outline } = listedProblem([2, 2], 1, 1);
  const json = { ...outline, options: { lottery: true } };
  expect((await refusal("POST", "/v1/jobs", { json })).field).toBe("options.lottery");
  const { id } = await runJob({ ...outline, cells });
  const columns = { cells: { at: [[0], [0]], scores: [1] } };
  expect((await refusal("PATCH", `/v1/jobs/${id}/scores`, { json: columns })).field).toBe("cells");
});

it("a job starts from an earlier answer, and has its groups to show at a limit", async () => {
  const problem = listedProblem([9, 9, 9], 1);
  const start = solve(problem);
  const { answer } = await runJob({ ...problem, start, options: { slices: 3, workLimit: 1 } });
  expect(answer).toMatchObject({ total: start.total, warnings: [] });
});
