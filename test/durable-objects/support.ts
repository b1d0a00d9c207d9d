import { listDurableObjectIds, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { afterEach, vi } from "vitest";
import { TURN } from "../../durable-objects/turn.ts";
import { uniform } from "../../scripts/families.ts";
import { coordinatorStub, searcherStub, sliceStub } from "../../src/jobs/names.ts";
import { hasEnded } from "../../src/jobs/schema.ts";
import { ok } from "../api/support.ts";

const PRODUCTION_TURN = { ...TURN };

afterEach(() => {
  vi.restoreAllMocks();
  Object.assign(TURN, PRODUCTION_TURN);
});

/** Tests share their isolate with the objects, so this holds for those until the test ends. */
export function shortenTurns(limits) {
  Object.assign(TURN, limits);
}

/** Puts `around(proceed, args, instance)` in place of a method until the test ends. */
export function intercept(type, method, around) {
  const original = type.prototype[method];
  return vi.spyOn(type.prototype, method).mockImplementation(function (...args) {
    return around(() => original.apply(this, args), args, this);
  });
}

/** Ways in which a call can go wrong. An abort also takes back any write that is not yet durable. */
export const MISHAPS = {
  async "dropped reply"(proceed) {
    await proceed();
    throw Object.assign(new Error("Network connection lost."), { retryable: true });
  },
  "abort before"(_, object) {
    object.ctx.abort("reset");
  },
  async "abort after"(proceed, object) {
    await proceed();
    object.ctx.abort("reset");
  },
};

export const untimed = ({ stats: { elapsedMs: _, elapsedEstimated: __, ...stats }, ...rest }) => ({ ...rest, stats });

export const silenceErrors = () => vi.spyOn(console, "error").mockImplementation(() => {});

const address = (id) => ({ owner: "public", id });
export const coordinatorOf = (id) => coordinatorStub(env, address(id));
export const sliceOf = (id, slice) => sliceStub(env, address(id), slice);
export const searcherOf = (id, searcher) => searcherStub(env, address(id), searcher);

export const withOptions = (problem, options) => ({ ...problem, options: { ...problem.options, ...options } });
export const outlineOf = ({ scores: _, ...outline }) => outline;

/** Its proof takes far longer than any test waits. */
export const hardProblem = (options) => withOptions(uniform([70, 70, 70], 1), options);

export const createJob = (problem, more) => ok("POST", "/v1/jobs", { json: problem, ...more });
export const getJob = (id) => ok("GET", `/v1/jobs/${id}`);

export function upload(id, offset, values) {
  const type = values.constructor.name.replace("Array", "").toLowerCase();
  return ok("PUT", `/v1/jobs/${id}/scores?offset=${offset}&type=${type}`, { body: values.slice() });
}

/** Polls until the job ends or `until` holds. `hurry` runs its alarms at once, which skips the waits after failures. */
export async function follow(id, { until = () => false, hurry = false } = {}) {
  for (;;) {
    const job = await getJob(id);
    if (until(job) || hasEnded(job.state)) return job;
    if (hurry) await runDurableObjectAlarm(coordinatorOf(id));
    await scheduler.wait(2);
  }
}

export async function runJob(problem, options) {
  return follow((await createJob(withOptions(problem, options))).id);
}

/** The tables, keys and alarm that an object holds. */
export function storedIn(stub) {
  return runInDurableObject(stub, async (_, { storage }) => {
    const tables = storage.sql.exec("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf_*'");
    const alarm = (await storage.getAlarm()) === null ? [] : ["alarm"];
    return [...tables.toArray().map(({ name }) => name), ...Array.from(storage.kv.list(), ([key]) => key), ...alarm];
  });
}

/** The same for every object that there is. */
export async function storedAnywhere() {
  const stored = [];
  for (const namespace of [env.COORDINATORS, env.SLICES, env.SEARCHERS, env.RELAYS, env.LEDGERS]) {
    for (const id of await listDurableObjectIds(namespace)) stored.push(...(await storedIn(namespace.get(id))));
  }
  return stored;
}
