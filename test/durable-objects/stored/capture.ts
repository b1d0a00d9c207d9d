/** Runs the cases in workerd, and hands what their objects store to the reporter of capture.config.ts. */
import { runDurableObjectAlarm } from "cloudflare:test";
import { expect, it, vi } from "vitest";
import { ok } from "../../api/support.ts";
import { coordinatorOf, createJob, getJob, shortenTurns, storedAnywhere } from "../support.ts";
import { CASES } from "./cases.ts";
import { dumpObject } from "./storage.ts";

const HOUR_MS = 3_600_000;

async function stepUntil(id, until) {
  for (let before = null; ; ) {
    const job = await getJob(id);
    if (until(job, before)) return job;
    expect(["queued", "running"], "the job ended before it came to the state wanted").toContain(job.state);
    await runDurableObjectAlarm(coordinatorOf(id));
    before = job;
  }
}

function addressesOf({ id, progress }) {
  const slice = (_, s) => ({ binding: "SLICES", name: `public/${id}/${s}` });
  return [
    { binding: "LEDGERS", name: "public" },
    ...Array.from({ length: progress.slices }, slice),
    { binding: "COORDINATORS", name: `public/${id}` },
  ];
}

/** Forbids a cell of the optimum, and gives its score to a cell beside it. */
async function patchOf(problem) {
  const { id } = await createJob(problem);
  const { answer, dimensions } = await stepUntil(id, ({ state }) => state === "done");
  await ok("DELETE", `/v1/jobs/${id}`);
  const { at, score } = answer.groups[1];
  return [
    { at, score: null },
    { at: at.with(-1, (at.at(-1) + 1) % dimensions.at(-1).size), score },
  ];
}

it.for(Object.keys(CASES))("%s", async (name, { task }) => {
  // With the objects' clock an hour ahead, their alarms are stored as usual but ring only when told to.
  const now = Date.now;
  vi.spyOn(Date, "now").mockImplementation(() => now() + HOUR_MS);
  shortenTurns({ steps: 1 });

  const { problem: original, create = createJob, until, next, patch } = CASES[name];
  const { id } = await create(original, { headers: { "Idempotency-Key": name } });
  const reached = await stepUntil(id, until);
  const problem = (await next?.(reached, original)) ?? original;
  const job = await getJob(id);
  const objects = await Promise.all(addressesOf(job).map(dumpObject));
  await ok("DELETE", `/v1/jobs/${id}`);
  task.meta.stored = { name, problem, patch: patch ?? (await patchOf(problem)), job, objects };
  expect(await storedAnywhere()).toEqual([]);
});
