import { evictDurableObject, runDurableObjectAlarm } from "cloudflare:test";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { Coordinator } from "../../durable-objects/coordinator.ts";
import { Driver, MAX_ATTEMPTS } from "../../durable-objects/driver.ts";
import { JobStore } from "../../durable-objects/job-store.ts";
import { Ledger } from "../../durable-objects/ledger.ts";
import { ScoreSlice } from "../../durable-objects/slice.ts";
import { SlicedScores } from "../../durable-objects/sliced-scores.ts";
import { planted, uniform } from "../../scripts/families.ts";
import { CALL_TIMEOUT_MS } from "../../src/jobs/calls.ts";
import { hasEnded } from "../../src/jobs/schema.ts";
import { ok, send } from "../api/support.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { diceOf } from "../support/random-problems.ts";
import {
  coordinatorOf,
  createJob,
  follow,
  hardProblem,
  intercept,
  MISHAPS,
  outlineOf,
  runJob,
  shortenTurns,
  silenceErrors,
  sliceOf,
  untimed,
  withOptions,
} from "./support.ts";

beforeEach(() => {
  silenceErrors();
});

const SLICES = 2;

/** What a client does: sends a request until it is answered. */
async function insist(method, path, options) {
  for (;;) {
    const response = await send(method, path, options);
    if (response.ok) return response.json();
    if (response.status !== 503) throw new Error(await response.text());
  }
}

const CALLS = [
  [Ledger, ["reserve"]],
  [Coordinator, ["create", "destination", "acknowledge", "start"]],
  [ScoreSlice, ["open", "write", "answer"]],
];

/** Returns a function that gives the coordinator whose alarm ran last. */
function watchAlarms() {
  const { mock } = vi.spyOn(Coordinator.prototype, "alarm");
  return () => mock.contexts.at(-1);
}

/** Makes the first call of every kind go wrong, and a share of the later ones. Returns the kinds that did. */
function injectFaults(dice) {
  const struck = new Set();
  const strikes = (kind) => (!struck.has(kind) || dice.chance(0.04)) && struck.add(kind);
  for (const [type, methods] of CALLS) {
    for (const method of methods) {
      intercept(type, method, (proceed, [first], object) => {
        const kind = method === "answer" ? first.kind : method;
        return strikes(kind) ? dice.oneOf(Object.values(MISHAPS))(proceed, object) : proceed();
      });
    }
  }
  // The coordinator is reset in the middle of a step of each phase, and with a checkpoint written but not yet durable.
  const coordinator = watchAlarms();
  intercept(SlicedScores, "ask", async (proceed) => {
    const reply = await proceed();
    if (strikes(coordinator().store.get("job").progress.phase)) coordinator().ctx.abort("reset");
    return reply;
  });
  intercept(JobStore, "publish", (proceed) => {
    proceed();
    if (strikes("checkpoint")) coordinator().ctx.abort("reset");
  });
  return struck;
}

/** Follows a job while evicting its objects and repeating its alarms. Each may find its object reset, or not running. */
async function harass(id, dice) {
  for (;;) {
    const job = await insist("GET", `/v1/jobs/${id}`);
    if (hasEnded(job.state)) return job;
    const alarms = [runDurableObjectAlarm(coordinatorOf(id))];
    if (dice.chance(0.3)) alarms.push(coordinatorOf(id).start(), runDurableObjectAlarm(coordinatorOf(id)));
    await Promise.allSettled(alarms.map(async (alarm) => alarm));
    const evicted = dice.oneOf([null, coordinatorOf(id), sliceOf(id, dice.below(SLICES))]);
    // An eviction waits for calls in flight, and those of an aborted object never end.
    if (evicted) await Promise.race([Promise.allSettled([evictDurableObject(evicted)]), scheduler.wait(100)]);
  }
}

describe("with faults at every kind of step", () => {
  it.each([1, 2, 3])("a job ends exactly as it does without them (seed %d)", async (seed) => {
    const dice = diceOf(seed);
    const problem = withOptions(uniform([16, 16, 16], seed), { slices: SLICES });
    const { answer: calm } = await runJob(problem);

    shortenTurns({ steps: 1 });
    const struck = injectFaults(dice);
    const headers = { "Idempotency-Key": crypto.randomUUID() };
    const { id } = await insist("POST", "/v1/jobs", { json: outlineOf(problem), headers });
    for (const offset of [3000, 0, 2000, 4000, 1000]) {
      const body = problem.scores.slice(offset, offset + 1000);
      await insist("PUT", `/v1/jobs/${id}/scores?type=int32&offset=${offset}`, { body });
    }
    await insist("POST", `/v1/jobs/${id}/start`);
    const { state, answer } = await harass(id, dice);

    expect([state, answer.status]).toEqual(["done", "optimal"]);
    expect(untimed(answer)).toEqual(untimed(calm));
    checkAnswer(problem, answer);
    const calls = ["reserve", "create", "destination", "acknowledge", "start", "open", "write", "sift", "lookup"];
    expect([...struck].sort()).toEqual([...calls, "survey", "warm", "reduce", "search", "checkpoint"].sort());
  });
});

it("a call that is never answered is made again", async () => {
  const { setTimeout } = globalThis;
  vi.spyOn(globalThis, "setTimeout").mockImplementation((act, ms) =>
    setTimeout(act, ms === CALL_TIMEOUT_MS ? 500 : ms),
  );
  let calls = 0;
  intercept(ScoreSlice, "answer", (proceed) => (++calls === 2 ? scheduler.wait(50_000) : proceed()));
  const { problem, optimum } = planted(5, 3, 1);
  const { answer, progress } = await runJob(problem);
  expect([answer.total, progress.elapsedMs >= 500]).toEqual([optimum, true]);
});

it.each([
  [{ retryable: true }, 3, 503],
  [{ retryable: true, overloaded: true }, 1, 503],
  [{}, 1, 500],
])("a call that fails with %j is made %d times, and gives %d", async (marks, times, status) => {
  const spy = intercept(Coordinator, "describe", () => {
    throw Object.assign(new Error("It failed."), marks);
  });
  const response = await send("GET", `/v1/jobs/${"0".repeat(32)}`);
  expect([spy.mock.calls.length, response.status]).toEqual([times, status]);
});

describe("the next alarm", () => {
  const { problem, optimum } = planted(5, 3, 1);

  it("is set before a turn does any work, in case the turn never returns", async () => {
    const coordinator = watchAlarms();
    const waits = [];
    intercept(SlicedScores, "ask", async (proceed) => {
      waits.push(((await coordinator().ctx.storage.getAlarm()) ?? Infinity) - Date.now());
      return proceed();
    });
    await runJob(problem);
    expect(waits[0]).toBeLessThan(10_000);
  });

  it("is set again by a poll, should the platform drop it", async () => {
    const dropped = vi.spyOn(Driver.prototype, "onAlarm").mockResolvedValueOnce();
    expect((await runJob(problem)).answer.total).toBe(optimum);
    expect(dropped.mock.calls.length).toBeGreaterThan(1);
  });
});

describe("a step that keeps failing", () => {
  async function breakAfterFirstAssembly(fault) {
    shortenTurns({ steps: 1 });
    const problem = hardProblem();
    let failures = 0;
    intercept(JobStore, "publish", (proceed, _, store) => {
      if (store.get("job").progress.total === null) return proceed();
      failures++;
      fault(store);
    });
    const { id } = await createJob(problem);
    const job = await harass(id, { chance: () => false, oneOf: () => null, below: () => 0 });
    expect([job.state, job.answer.status, failures]).toEqual(["failed", "feasible", MAX_ATTEMPTS]);
    checkAnswer(problem, job.answer);
    return job;
  }

  it("ends the job as failed, with the reason and its best answer", async () => {
    const { reason } = await breakAfterFirstAssembly(() => {
      throw new Error("The disk is full\n    at write (file.ts:1:1)");
    });
    expect(reason).toBe(`A step failed ${MAX_ATTEMPTS} times in a row: The disk is full`);
  });

  it("does so too when it kills the coordinator each time", async () => {
    const coordinator = watchAlarms();
    const { reason } = await breakAfterFirstAssembly(() => coordinator().ctx.abort("out of memory"));
    expect(reason).toMatch(/stopped from outside/);
  });

  it("does not press an overloaded slice, and can be tried again by a correction", async () => {
    const { problem, optimum } = planted(5, 3, 1);
    const spy = intercept(ScoreSlice, "answer", () => {
      throw Object.assign(new Error("Durable Object is overloaded."), { overloaded: true });
    });
    const { id } = await createJob(problem);
    expect((await follow(id, { hurry: true })).reason).toMatch(/overloaded/);
    expect(spy).toHaveBeenCalledTimes(MAX_ATTEMPTS);
    spy.mockRestore();
    await ok("PATCH", `/v1/jobs/${id}/scores`, { json: { cells: [] } });
    expect((await follow(id)).answer).toMatchObject({ status: "optimal", total: optimum });
  });
});
