// Local workerd enforces few of Cloudflare's limits, so these tests watch for them.
import { runInDurableObject } from "cloudflare:test";
import { describe, expect, it, vi } from "vitest";
import { isolateCache } from "../../durable-objects/cache.ts";
import { Coordinator } from "../../durable-objects/coordinator.ts";
import { Courier } from "../../durable-objects/courier.ts";
import { Database } from "../../durable-objects/database.ts";
import { Relay } from "../../durable-objects/relay.ts";
import { Searcher } from "../../durable-objects/searcher.ts";
import { ScoreSlice } from "../../durable-objects/slice.ts";
import { SlicedScores } from "../../durable-objects/sliced-scores.ts";
import { planted, uniform } from "../../scripts/families.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { Admission } from "../../src/jobs/admission.ts";
import { messageBytes } from "../../src/jobs/calls.ts";
import { WORK_PER_MS } from "../../src/solver/budget.ts";
import { longestWork } from "../../src/solver/dealing/crew.ts";
import { MAX_CELLS_PER_QUERY } from "../../src/solver/sources/queries.ts";
import { NO_CELLS } from "../../src/solver/state/state.ts";
import { ok, useTimerClock } from "../api/support.ts";
import { checkAnswer } from "../support/check-answer.ts";
import {
  coordinatorOf,
  createJob,
  follow,
  hardProblem,
  intercept,
  outlineOf,
  runJob,
  sliceOf,
  upload,
  withOptions,
} from "./support.ts";

const PRODUCTION = {
  blobBytes: 2e6,
  statementBytes: 100e3,
  parameters: 100,
  messageBytes: 32 * 2 ** 20,
  callsPerAlarm: 1000,
  callsAtOnce: 6,
  // The default CPU time of an invocation, with room for a machine five times slower than the unit of work assumes.
  workPerAlarm: (30_000 * WORK_PER_MS) / 5,
};

/** The most of each limited thing that is seen from now on, while one job runs. */
function watch() {
  const most = Object.fromEntries(Object.keys(PRODUCTION).map((name) => [name, 0]));
  const note = (name, amount) => {
    most[name] = Math.max(most[name], amount);
  };
  intercept(Database, "exec", (proceed, [statement, ...values]) => {
    note("statementBytes", statement.length);
    note("parameters", values.length);
    for (const value of values) note("blobBytes", value?.byteLength ?? 0);
    return proceed();
  });
  const waiting = new Map();
  let calls = 0;
  for (const [type, method] of [
    [ScoreSlice, "open"],
    [ScoreSlice, "write"],
    [ScoreSlice, "answer"],
    [Searcher, "play"],
    [Relay, "forward"],
    [Coordinator, "create"],
    [Coordinator, "describe"],
  ]) {
    intercept(type, method, async (proceed, args) => {
      const result = await proceed();
      note("messageBytes", Math.max(messageBytes(args), messageBytes(result)));
      return result;
    });
  }
  intercept(Courier, "call", (proceed, _, courier) => {
    const count = (more) => waiting.set(courier, (waiting.get(courier) ?? 0) + more).get(courier);
    if (courier.place.length === 0) calls++;
    note("callsAtOnce", count(1));
    return proceed().finally(() => count(-1));
  });
  intercept(Coordinator, "alarm", async (proceed, _, { store }) => {
    const workSoFar = () => longestWork(store.get("checkpoint"));
    const before = { calls, work: workSoFar() };
    await proceed();
    note("callsPerAlarm", calls - before.calls);
    note("workPerAlarm", workSoFar() - before.work);
  });
  return most;
}

function expectWithinLimits(most) {
  for (const [name, limit] of Object.entries(PRODUCTION)) {
    expect(most[name], name).toBeGreaterThan(0);
    expect(most[name], name).toBeLessThanOrEqual(limit);
  }
}

/** As in production during computation, but for good. */
const freezeClock = () => vi.spyOn(Date, "now").mockReturnValue(Date.now());

describe("production limits hold", () => {
  it("for a large matrix of doubles, whose checkpoint takes several rows", async () => {
    const most = watch();
    const problem = uniform([60, 30_000], 1);
    const { id } = await createJob(withOptions(outlineOf(problem), { slices: 2 }));
    await upload(
      id,
      0,
      Float64Array.from(problem.scores, (score) => score + 0.1),
    );
    await ok("POST", `/v1/jobs/${id}/start`);
    expect((await follow(id)).answer.status).toBe("optimal");
    expectWithinLimits(most);
    const stored = await runInDurableObject(coordinatorOf(id), ({ store }) => store.sizeOf("answer"));
    expect(stored).toBeGreaterThan(2 ** 20);
  });

  it("with the most slices, and a clock that never ends a turn", async () => {
    freezeClock();
    const most = watch();
    const { problem, optimum } = planted(17, 2, 1);
    const { answer, usage } = await runJob(problem, { slices: LIMITS.job.maxSlices });
    checkAnswer(problem, answer, optimum);
    expectWithinLimits(most);
    expect(usage.calls).toBeGreaterThan(PRODUCTION.callsPerAlarm);
  });

  it.each([
    ["stands still", freezeClock],
    ["reads only the time that a timer was set for", useTimerClock],
  ])("with a clock that %s, where counted work ends the turns and the job", async (_, setClock) => {
    setClock();
    const most = watch();
    const problem = hardProblem({ timeLimitMs: 1500, searchers: 2 });
    const { state, answer, usage, progress } = await runJob(problem);
    expect([state, answer.stats.limit, usage.turns]).toEqual(["done", "time", 2]);
    for (const timed of [progress, answer.stats]) {
      expect(timed).toMatchObject({ elapsedMs: expect.closeTo(1500, -2), elapsedEstimated: true });
    }
    expect(answer.stats.longestWork / WORK_PER_MS).toBeCloseTo(1500, -2);
    checkAnswer(problem, answer);
    expectWithinLimits(most);
  });

  it("for the largest reply that a query may ask for", async () => {
    const { id } = await runJob(uniform([520, 520], 1), { workLimit: 1 });
    const scale = { factor: 1, offset: 0, whole: true };
    const query = {
      kind: "sift",
      scale,
      constants: new Float64Array(1040),
      below: Infinity,
      keep: { overall: MAX_CELLS_PER_QUERY },
    };
    const { reply } = await sliceOf(id, 0).answer(query, NO_CELLS);
    expect(reply.cells).toHaveLength(MAX_CELLS_PER_QUERY);
    expect(messageBytes(reply)).toBeLessThan(PRODUCTION.messageBytes);
  });
});

it("the coordinator is never sent more than a small part of the matrix, nor stores it", async () => {
  const { problem, optimum } = planted(1000, 2, 1);
  let mostCells = 0;
  intercept(SlicedScores, "ask", async (proceed) => {
    const reply = await proceed();
    mostCells = Math.max(mostCells, (reply.scores ?? reply).length ?? 0);
    return reply;
  });
  const { id, answer } = await runJob(problem, { slices: 2 });
  const stored = await runInDurableObject(coordinatorOf(id), (_, { storage }) => storage.sql.databaseSize);
  expect([answer.total, mostCells > 0]).toEqual([optimum, true]);
  expect(mostCells).toBeLessThan(problem.scores.length / 10);
  expect(stored).toBeLessThan(problem.scores.byteLength / 4);
});

it("twenty jobs at once all come out right, taking turns for memory", async () => {
  const { mock } = vi.spyOn(Admission.prototype, "enter");
  const cases = Array.from({ length: 20 }, (_, seed) => (seed % 2 ? planted(16, 3, seed) : planted(300, 2, seed)));
  const created = await Promise.all(
    cases.map(({ problem }) => createJob(withOptions(outlineOf(problem), { slices: 2 }))),
  );
  await Promise.all(created.map(({ id }, j) => upload(id, 0, cases[j].problem.scores)));
  await Promise.all(created.map(({ id }) => ok("POST", `/v1/jobs/${id}/start`)));
  for (const [j, { problem, optimum }] of cases.entries()) {
    const { answer } = await follow(created[j].id);
    expect(answer.status).toBe("optimal");
    checkAnswer(problem, answer, optimum);
  }
  expect(mock.results.some(({ value: waitMs }) => waitMs > 0)).toBe(true);
  expect(isolateCache.bytes).toBeLessThanOrEqual(16 * 2 ** 20);
});
