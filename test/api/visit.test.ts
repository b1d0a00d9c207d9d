import { env } from "cloudflare:workers";
import { afterEach, describe, expect, it, vi } from "vitest";
import { uniform } from "../../scripts/families.ts";
import { app } from "../../src/api/app.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { Visit } from "../../src/api/visit.ts";
import { isolateAdmission } from "../../src/jobs/admission.ts";
import { parseProblem } from "../../src/problem/parse.ts";
import { WORK_PER_MS } from "../../src/solver/budget.ts";
import { Solver, solve } from "../../src/solver/index.ts";
import { kernelMemoryBytes } from "../../src/solver/kernels/kernels.ts";
import { hashToUnit } from "../../src/solver/random.ts";
import { CREWS, ORIGIN, ok, refusal, send, streamOf, useTimerClock } from "./support.ts";

const MIB = 2 ** 20;
const LIMITS_AS_SET = { ...LIMITS.request };
const hard = (timeLimitMs) => ({ ...uniform([50, 50, 50], 1), options: { timeLimitMs } });

function sparseTriples(size) {
  const rows = Int32Array.from({ length: 10 * size }, (_, j) => Math.floor(j / 10));
  const at = [0, 37, 101].map((stride) => rows.map((row, j) => (row + stride * (j % 10)) % size));
  return {
    sense: "min",
    dimensions: at.map(() => ({ size })),
    cells: { at, scores: rows.map((_, j) => 1000 * hashToUnit(j, 1)) },
  };
}

afterEach(() => {
  vi.restoreAllMocks();
  Object.assign(LIMITS.request, LIMITS_AS_SET);
  isolateAdmission.leave("another");
});

describe("while another call holds the isolate's memory", () => {
  const fill = () => expect(isolateAdmission.enter("another", 100 * MIB, Date.now())).toBe(0);
  const padded = new TextEncoder().encode(JSON.stringify(CREWS).padEnd(2 * MIB));

  it("a large body is not read until there is room, and small ones pass", async () => {
    fill();
    const pulled = { count: 0 };
    const chunks = Array.from({ length: 8 }, (_, i) => padded.slice((i * MIB) / 4, ((i + 1) * MIB) / 4));
    const large = ok("POST", "/v1/solve", {
      body: streamOf(chunks, pulled),
      headers: { "Content-Length": `${2 * MIB}` },
    });
    expect((await ok("POST", "/v1/solve", { json: CREWS })).total).toBe(17);
    await scheduler.wait(100);
    // A stream makes one chunk before it is asked.
    expect(pulled.count).toBeLessThanOrEqual(1);
    isolateAdmission.leave("another");
    expect([(await large).total, pulled.count]).toEqual([17, 8]);
  });

  it.each([
    ["a large body", "/v1/solve", { body: padded }],
    [
      "a short body of many members",
      "/v1/solve",
      { json: { sense: "min", dimensions: [{ size: 1 }, { size: 90_000 }], terms: [{ over: [0], scores: [1] }] } },
    ],
    ["an analysis", "/v1/reduced", { json: { problem: CREWS } }],
  ])("%s that waits too long gets 503, and leaves the queue", async (_, path, options) => {
    fill();
    LIMITS.request.maxWaitMs = 50;
    const response = await send("POST", path, options);
    expect([response.status, response.headers.get("Retry-After")]).toEqual([503, "2"]);
    isolateAdmission.leave("another");
    fill();
  });

  it("the distances of many points are not worked out until there is room", async () => {
    fill();
    LIMITS.request.maxWaitMs = 50;
    const dimensions = [1000, 1000, 1].map((length) => ({ points: Array.from({ length }, (_, i) => [i]) }));
    // The fault would be found only by checking the problem.
    const json = { sense: "least", dimensions, terms: [{ over: [0, 1, 2], distance: "euclidean" }] };
    expect((await send("POST", "/v1/solve", { json })).status).toBe(503);
  });

  it("an upload waits only if it must be held back, as one sent again is", async () => {
    const { id } = await ok("POST", "/v1/jobs", { json: { sense: "min", dimensions: [{ size: 500 }, { size: 500 }] } });
    fill();
    LIMITS.request.maxWaitMs = 50;
    const put = () => send("PUT", `/v1/jobs/${id}/scores?type=float64`, { body: new Float64Array(150_000) });
    expect([(await put()).status, (await put()).status]).toEqual([200, 503]);
  });
});

it("kernels that have grown make way for a large call, and solves go on as before", async () => {
  const problems = [uniform([900, 900], 1), uniform([16, 16, 16], 1), sparseTriples(4000)];
  const answers = () => problems.map((problem) => solve({ ...problem, options: { workLimit: 3e7 } }, { now: () => 0 }));
  const before = answers();
  expect(kernelMemoryBytes()).toBeGreaterThan(10 * MIB);
  const visit = new Visit(env);
  await visit.hold(20 * MIB);
  visit.end(200);
  expect(kernelMemoryBytes()).toBeLessThan(7 * MIB);
  expect(answers()).toEqual(before);
});

it("a body that falls silent is given up, with its memory", async () => {
  LIMITS.request.maxSilenceMs = 50;
  const error = await refusal("POST", "/v1/solve", {
    body: new ReadableStream(),
    headers: { "Content-Length": `${MIB}` },
  });
  expect(error.detail).toMatch(/broke off/);
  expect(isolateAdmission.enter("another", 100 * MIB, Date.now())).toBe(0);
});

describe("with a clock that only timers move", () => {
  const points = Array.from({ length: 240 }, (_, i) => [0, 1, 2, 3].map((axis) => hashToUnit(i, axis)));

  it.each([
    ["/v1/solve", hard(600)],
    ["/v1/teams", { sense: "max", size: 6, points, options: { timeLimitMs: 600 } }],
  ])("%s ends by its counted work, pauses on the way, and marks its time as an estimate", async (path, json) => {
    useTimerClock();
    const { stats } = await ok("POST", path, { json });
    expect(stats).toMatchObject({ limit: "time", elapsedMs: expect.closeTo(600, -2), elapsedEstimated: true });
    expect(stats.work / WORK_PER_MS).toBeCloseTo(600, -2);
    expect(scheduler.wait.mock.calls.length).toBeGreaterThan(10);
  });

  it.each([
    ["/v1/approximate", CREWS, (answer) => [answer.stats]],
    ["/v1/sensitivity", { problem: CREWS, errorBound: 1 }, (report) => [report.stats, report.answer.stats]],
  ])("%s reports no time of 0", async (path, json, statsOf) => {
    useTimerClock();
    for (const stats of statsOf(await ok("POST", path, { json }))) {
      expect([stats.elapsedMs > 0, stats.elapsedEstimated]).toEqual([true, true]);
    }
  });
});

it("a clock that moves during computation is believed", async () => {
  let now = Date.now();
  vi.spyOn(Date, "now").mockImplementation(() => ++now);
  const { stats } = await ok("POST", "/v1/solve", { json: hard(100) });
  expect([stats.limit, stats.elapsedEstimated]).toEqual(["time", undefined]);
  expect(stats.work / WORK_PER_MS).toBeLessThan(50);
});

it.each([
  ["/v1/solve", hard(50_000)],
  ["/v1/batch", { problems: [hard(50_000), CREWS] }],
  ["/v1/reduced", { problem: hard(50_000) }],
  ["/v1/sensitivity", { problem: hard(50_000), errorBound: 1 }],
  ["/v1/grouping", { problem: hard(50_000) }],
])("%s takes no step after its caller has hung up", async (path, json) => {
  const hangUp = new AbortController();
  const { step } = Solver.prototype;
  const steps = vi.spyOn(Solver.prototype, "step").mockImplementation(function () {
    if (steps.mock.calls.length === 5) hangUp.abort();
    step.call(this);
  });
  const body = JSON.stringify(json, (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value));
  await app.fetch(new Request(ORIGIN + path, { method: "POST", body, signal: hangUp.signal }), {
    ...env,
    ACCESS: "local",
  });
  expect(steps).toHaveBeenCalledTimes(5);
});

it("a replay pauses, and ends at the first pause after its caller has hung up", async () => {
  useTimerClock();
  const hangUp = new AbortController();
  scheduler.wait.mockImplementation(async () => hangUp.abort());
  const body = JSON.stringify(
    { machine: "704", program: "reduced-matrices", problem: uniform([20, 20], 1, 99) },
    (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value),
  );
  const request = new Request(`${ORIGIN}/v1/replay`, { method: "POST", body, signal: hangUp.signal });
  const response = await app.fetch(request, { ...env, ACCESS: "local" });
  expect([response.status, (await response.json()).detail]).toEqual([503, expect.stringMatching(/hung up/)]);
});

it("the service's short steps reach the optimum, with other solves between them", () => {
  const problem = uniform([22, 22, 22], 1);
  const solver = new Solver(parseProblem(problem), "solve", { stepWork: 3e5, now: () => 0 });
  for (const _ of solver.paced()) solve(CREWS);
  expect(solver.answer()).toMatchObject({ status: "optimal", total: solve(problem).total });
});

it("a hard table goes the short way in several steps, with other tables solved between them", () => {
  const n = 400;
  const scores = Int32Array.from({ length: n * n }, (_, cell) => Math.floor(cell / n) * (cell % n));
  const problem = { sense: "min", dimensions: [{ size: n }, { size: n }], scores };
  const solver = new Solver(parseProblem(problem), "solve", { stepWork: 1e6, now: () => 0 });
  const others = Array.from(solver.paced(), () => solve(uniform([30, 30], 1)));
  expect(others.length).toBeGreaterThan(3);
  const { total, constants } = solve(problem);
  expect(solver.answer()).toMatchObject({ status: "optimal", total, constants });
});
