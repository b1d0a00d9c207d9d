// Each test here must leave every object empty, which `afterEach` checks.
import { runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { afterEach, expect, it, vi } from "vitest";
import { isolateCache } from "../../durable-objects/cache.ts";
import { ScoreSlice } from "../../durable-objects/slice.ts";
import { SlicedScores } from "../../durable-objects/sliced-scores.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { ledgerStub } from "../../src/jobs/names.ts";
import { CREWS, ok, refusal, send } from "../api/support.ts";
import {
  coordinatorOf,
  createJob,
  getJob,
  hardProblem,
  intercept,
  outlineOf,
  runJob,
  silenceErrors,
  sliceOf,
  storedAnywhere,
  storedIn,
  withOptions,
} from "./support.ts";

afterEach(async () => {
  expect([await storedAnywhere(), isolateCache.bytes]).toEqual([[], 0]);
});

const isGone = async (id) => expect((await refusal("GET", `/v1/jobs/${id}`)).status).toBe(404);

async function waitUntil(holds) {
  while (!holds()) await scheduler.wait(1);
}

/** Holds the `count`th call of a method, after it has done its work, until `release`. */
function holdAt(type, method, count) {
  const gate = { calls: 0, held: false, open: false };
  intercept(type, method, async (proceed) => {
    const result = await proceed();
    if (++gate.calls !== count) return result;
    gate.held = true;
    await waitUntil(() => gate.open);
    return result;
  });
  return {
    reached: () => waitUntil(() => gate.held),
    async release() {
      gate.open = true;
      await scheduler.wait(300);
    },
  };
}

it("asking after a job that does not exist stores nothing", async () => {
  await isGone("0".repeat(32));
  await isGone("not-an-id");
  expect((await refusal("DELETE", `/v1/jobs/${"1".repeat(32)}`)).status).toBe(404);
});

it("deleting frees the coordinator, the slices, the ledger and the cache", async () => {
  const { id } = await runJob(CREWS, { slices: 2 });
  expect(await storedIn(sliceOf(id, 1))).toEqual(expect.arrayContaining(["blocks", "alarm"]));
  expect(isolateCache.bytes).toBeGreaterThan(0);
  await ok("DELETE", `/v1/jobs/${id}`);
  await isGone(id);
});

it.each([1, 6])("deleting during query %d leaves nothing behind", async (query) => {
  const step = holdAt(SlicedScores, "ask", query);
  const { id } = await createJob(hardProblem({ slices: 2 }));
  await step.reached();
  await ok("DELETE", `/v1/jobs/${id}`);
  await step.release();
  await isGone(id);
});

it("deleting during an upload leaves nothing behind", async () => {
  const { id } = await createJob(withOptions(outlineOf(CREWS), { slices: 2 }));
  const write = holdAt(ScoreSlice, "write", 1);
  const uploading = send("PUT", `/v1/jobs/${id}/scores?type=uint8`, { body: new Uint8Array(8) });
  await write.reached();
  await ok("DELETE", `/v1/jobs/${id}`);
  await write.release();
  expect((await uploading).status).toBe(404);
});

it("cancelling during a step is final, and leaves only the expiry to come", async () => {
  const step = holdAt(SlicedScores, "ask", 3);
  const { id } = await createJob(hardProblem());
  await step.reached();
  const cancelled = await ok("POST", `/v1/jobs/${id}/cancel`);
  await step.release();
  const alarm = await runInDurableObject(coordinatorOf(id), (_, { storage }) => storage.getAlarm());
  expect([cancelled.state, await getJob(id), alarm]).toEqual(["cancelled", cancelled, Date.parse(cancelled.expiresAt)]);
  await ok("DELETE", `/v1/jobs/${id}`);
});

it("a deletion that fails halfway is finished by alarm", async () => {
  silenceErrors();
  const { id } = await runJob(CREWS, { slices: 2 });
  const spy = intercept(ScoreSlice, "erase", () => Promise.reject(new Error("unreachable")));
  await ok("DELETE", `/v1/jobs/${id}`);
  await isGone(id);
  expect(await storedIn(sliceOf(id, 0))).toContain("blocks");
  spy.mockRestore();
  await runDurableObjectAlarm(coordinatorOf(id));
});

it("a creation that fails is taken back", async () => {
  silenceErrors();
  intercept(ScoreSlice, "write", () => Promise.reject(new Error("secret at write (file.ts:1:1)")));
  const error = await refusal("POST", "/v1/jobs", { json: CREWS });
  expect([error.status, error.detail.includes("secret")]).toEqual([500, false]);
});

it("expiry frees everything, and an early alarm nothing", async () => {
  const jobs = [await runJob(CREWS, { slices: 2 }), await createJob(outlineOf(CREWS))];
  const ring = () => Promise.all(jobs.map(({ id }) => runDurableObjectAlarm(coordinatorOf(id))));
  await ring();
  expect(await getJob(jobs[0].id)).toEqual(jobs[0]);
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + LIMITS.job.lifetimeMs);
  await isGone(jobs[0].id);
  expect(await ring()).toEqual([true, true]);
});

it("slices and the ledger expire by themselves, should the coordinator not free them", async () => {
  const { id } = await createJob(outlineOf(CREWS));
  await runInDurableObject(coordinatorOf(id), (_, { storage }) => storage.deleteAll());
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + LIMITS.job.lifetimeMs);
  expect(await Promise.all([sliceOf(id, 0), ledgerStub(env, "public")].map(runDurableObjectAlarm))).toEqual([
    true,
    true,
  ]);
});
