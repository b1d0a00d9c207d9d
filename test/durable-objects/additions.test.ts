// Minimums, unlimited members, nobody, `each` and weights through the routes, directly and as jobs over several slices.

import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { Courier } from "../../durable-objects/courier.ts";
import { SlicedScores } from "../../durable-objects/sliced-scores.ts";
import roster from "../../examples/roster.json";
import sensors from "../../examples/sensors.json";
import { track } from "../../scripts/structured-families.ts";
import { JOB_SIZES } from "../../src/api/limits.ts";
import { solverBytes } from "../../src/jobs/admission.ts";
import { planSlices } from "../../src/jobs/plan.ts";
import { parseProblem } from "../../src/problem/parse.ts";
import { ok, refusal } from "../api/support.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { ADDITIONS, randomRuledProblem } from "../support/random-rules.ts";
import { createJob, follow, runJob, upload } from "./support.ts";

const patch = (id, cells) => ["PATCH", `/v1/jobs/${id}/scores`, { json: { cells } }];

describe("a job", () => {
  it.each(
    [...ADDITIONS.map((addition) => [addition]), ADDITIONS].map((features) => [features.join(" and "), features]),
  )("with %s ends at the optimum, which verify accepts", async (_, features) => {
    for (let seed = 1; seed <= 6; seed++) {
      const problem = randomRuledProblem(seed, features);
      const optimum = enumerate(problem)[0]?.total ?? null;
      const { answer } = await runJob(problem, { slices: 3 });
      expect(answer.status).toBe(optimum === null ? "infeasible" : "optimal");
      checkAnswer(problem, answer, optimum);
      expect((await ok("POST", "/v1/verify", { json: { problem, answer } })).faults).toEqual([]);
    }
  });

  it("proves a tracking problem of more than 2,048 reports, as a direct call does", async () => {
    const problem = track(900, 3, 1);
    const direct = await ok("POST", "/v1/solve", { json: problem });
    const { answer } = await runJob(problem, { slices: 4 });
    expect([direct.status, answer.status]).toEqual(["optimal", "optimal"]);
    checkAnswer(problem, answer, direct.total);
  });

  it("lists the allowed cells of all its slices in order, with their corrections", async () => {
    const { id } = await runJob(sensors, { slices: 3 });
    const { model, scores } = parseProblem(sensors);
    const job = { owner: "public", id, plan: planSlices(model.shape, scores, 3) };
    const corrections = { cells: Float64Array.of(1, 12), scores: Float64Array.of(NaN, 77) };
    const listed = await new SlicedScores(new Courier(env, job), job.plan, model, corrections).ask({ kind: "list" });
    expect([...listed.cells]).toEqual([...scores.cells].toSpliced(1, 1));
    expect([...listed.scores]).toEqual([...scores.values].with(12, 77).toSpliced(1, 1));
  });

  it("takes corrections of listed cells with nobody, and shows them in its reduced matrix", async () => {
    const { id } = await runJob(sensors, { slices: 2 });
    await ok(...patch(id, [{ at: ["R2", "C2", null], score: null }]));
    expect((await follow(id)).answer).toMatchObject({ status: "optimal", total: -12 });
    const { matrix, nearZero } = await ok("GET", `/v1/jobs/${id}/reduced?slice=R2,*,*&threshold=0`);
    expect(matrix.scores.flat()).toEqual([null, -4, null, null, null, null]);
    expect(nearZero.cells).toContainEqual(expect.objectContaining({ members: ["R2", "", "L2"], count: 1 }));
    const error = await refusal(...patch(id, [{ at: ["R1", "C3", null], score: 1 }]));
    expect(error).toMatchObject({ code: "unknown_member", field: "cells[0].at" });
  });

  it("refuses a correction that leaves no optimum", async () => {
    const dimensions = [{ fill: "any", minimums: 2 }, { fill: "any" }];
    const { id, answer } = await runJob({ sense: "min", dimensions, scores: [[3, 5]] });
    expect(answer.total).toBe(6);
    expect((await refusal(...patch(id, [{ at: [0, 1], score: -1 }]))).detail).toMatch(/nothing limits how often/);
  });

  it.each([
    ["min", Infinity],
    ["max", -Infinity],
  ])("for %s takes an uploaded %d as a forbidden cell", async (sense, worst) => {
    const { id } = await createJob({ sense, dimensions: [{ size: 2 }, { size: 2 }] });
    await upload(id, 0, Float64Array.of(worst, 1e300, 2, worst));
    await ok("POST", `/v1/jobs/${id}/start`);
    expect((await follow(id)).answer).toMatchObject({ status: "optimal", total: 1e300 });
    expect((await ok("GET", `/v1/jobs/${id}/reduced`)).matrix.scores.flat()).toEqual([null, 1e300, 2, null]);
  });

  it("is known by its Idempotency-Key, and told from one that differs only in an addition", async () => {
    const moved = sensors.cells.with(3, { at: ["R2", "C3", null], score: -5 });
    const [first, second, hours] = roster.constraints;
    const lighter = { ...hours, weights: { over: ["shift"], values: [7, 10] } };
    for (const [key, problem, other] of [
      ["sensors", sensors, { ...sensors, cells: moved }],
      ["weights", roster, { ...roster, constraints: [first, second, lighter] }],
      [
        "minimums",
        roster,
        { ...roster, dimensions: roster.dimensions.with(0, { ...roster.dimensions[0], minimums: 2 }) },
      ],
    ]) {
      const headers = { "Idempotency-Key": key };
      const { id } = await createJob(problem, { headers });
      expect((await createJob(problem, { headers })).id).toBe(id);
      expect((await refusal("POST", "/v1/jobs", { json: other, headers })).code).toBe("idempotency_conflict");
      await follow(id);
    }
  });

  it("asks for more room in its isolate when it has more rules", () => {
    const bytesOf = (problem) => solverBytes(parseProblem(problem, JOB_SIZES).model);
    expect(bytesOf(roster)).toBeGreaterThan(bytesOf({ ...roster, constraints: [] }));
  });
});

describe("the limit on memory", () => {
  const ruled = (size) => ({
    sense: "min",
    dimensions: [{ size }, { size }],
    terms: [{ over: [0], scores: new Array(size).fill(1) }],
    constraints: [{ each: [0, 1], op: "<=", value: 1 }],
  });

  it("leaves room for thousands of rules, and for a thousand beside the most members", async () => {
    expect(await ok("POST", "/v1/solve", { json: ruled(50) })).toMatchObject({ status: "optimal", total: 50 });
    const constraints = Array.from({ length: 1000 }, (_, i) => ({ where: [i, null], op: "<=", value: 1 }));
    const outline = { sense: "min", dimensions: [{ size: 99_998 }, { size: 2 }], constraints };
    expect((await createJob(outline)).state).toBe("uploading");
  });

  it.each(["solve", "jobs"])("is listed, and /v1/%s refuses what is past it", async (route) => {
    const { maxConstraints, maxMemoryBytes } = (await ok("GET", "/v1/limits")).problem;
    const error = await refusal("POST", `/v1/${route}`, { json: ruled(Math.ceil(Math.sqrt(maxConstraints))) });
    expect(error).toMatchObject({ code: "too_large", field: "constraints" });
    expect(error.detail).toContain(`over the limit of ${maxMemoryBytes / 2 ** 20} MiB`);
  });
});
