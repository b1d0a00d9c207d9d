// A job that a release stored must open and finish in every later one. This test knows only the routes and raw storage.
//
// Each fixture in `stored` is named for a release or its format, and is never changed. It was made by running the jobs of
// stored/cases.ts in workerd on that release's code, one step at a time, and copying every table, key and alarm of their
// ledger, slices and coordinator. Beside these it has each problem, the job as the routes showed it, a patch, and the
// optima that HiGHS found before and after the patch.
//
// To add the fixture of a new format, run this in a checkout of its release; any fixture in the folder is tested.
//
//   FIXTURE=<commit> node --env-file=offline.env node_modules/vitest/vitest.mjs run \
//     --config test/durable-objects/stored/capture.config.ts
import { runDurableObjectAlarm } from "cloudflare:test";
import { gunzipSync, strFromU8 } from "fflate";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { ok, refusal } from "../api/support.ts";
import { checkAnswer, checkAssembly } from "../support/check-answer.ts";
import { formulate } from "../support/formulation.ts";
import { CASES } from "./stored/cases.ts";
import { corrected } from "./stored/corrected.ts";
import { redated, restoreObject } from "./stored/storage.ts";
import { coordinatorOf, createJob, follow, getJob, outlineOf, storedAnywhere, upload } from "./support.ts";

const HOUR_MS = 3_600_000;

const DATA_URLS = import.meta.glob("./stored/*.json.gz", { query: "?url&inline", import: "default", eager: true });
const JOBS = Object.entries(DATA_URLS).flatMap(([path, url]) => {
  const bytes = Uint8Array.from(atob(url.split(",")[1]), (letter) => letter.charCodeAt(0));
  const release = path.match(/([\w-]+)\.json/)[1];
  return JSON.parse(strFromU8(gunzipSync(bytes))).map((stored) => [release, stored.name, stored]);
});

/** Sends what an upload still lacks and starts the job, or else rings its stored alarm. */
async function resume({ job, problem }) {
  if (job.state === "uploading") {
    for (const { offset, count } of job.upload.missing) {
      await upload(job.id, offset, Float64Array.from(problem.scores.slice(offset, offset + count)));
    }
    await ok("POST", `/v1/jobs/${job.id}/start`);
  } else expect(await runDurableObjectAlarm(coordinatorOf(job.id))).toBe(true);
}

function checkFinished({ state, answer }, problem, optimum) {
  expect([state, answer.status]).toEqual(["done", optimum === null ? "infeasible" : "optimal"]);
  checkAnswer(problem, answer, optimum);
  if (optimum === null) expect(answer.partial.groups.length).toBeGreaterThan(0);
}

/** Every score must be the problem's, and every reduced score that less the constants and multipliers shown. */
async function checkReducedMatrix({ id, answer: { total } }, problem) {
  const { answer, constants, matrix } = await ok("GET", `/v1/jobs/${id}/reduced`);
  expect(answer.total).toBe(total);
  if (answer.status === "infeasible") return expect(matrix).toBeNull();
  checkAnswer(problem, answer);
  const { eachCell, sides } = formulate(problem);
  const multiplierOf = ({ origin }) => answer.multipliers?.sides.find((side) => side.origin === origin)?.value ?? 0;
  const entry = (table, at) => at.reduce((list, i) => list[i], table);
  const wrong = [];
  let allowed = 0;
  eachCell((at, score) => {
    allowed++;
    const own = sides.filter(({ counts }) => counts(at));
    const charges = [...at.map((i, d) => constants[d][i]), ...own.map(multiplierOf)];
    const expected = charges.reduce((rest, charge) => rest - charge, score);
    const reduced = entry(matrix.reduced, at);
    const fits = reduced === null ? own.some(({ upper }) => upper === 0) : Math.abs(reduced - expected) < 1e-3;
    if (!fits || entry(matrix.scores, at) !== score) wrong.push(at.join());
  });
  expect(wrong).toEqual([]);
  expect(matrix.scores.flat(Infinity).filter((score) => score !== null)).toHaveLength(allowed);
}

async function checkPatch({ job: { id }, problem, patch, patchedOptimum }) {
  expect(await ok("PATCH", `/v1/jobs/${id}/scores`, { json: { cells: patch } })).toMatchObject({ state: "queued" });
  const patched = corrected(problem, patch);
  const finished = await follow(id);
  checkFinished(finished, patched, patchedOptimum);
  await checkReducedMatrix(finished, patched);
}

it("has the jobs of the first release, in every state but failed", () => {
  const states = JOBS.filter(([release]) => release === "acd8e81").map(([, , { job }]) => job.state);
  expect(new Set(states)).toEqual(new Set(["uploading", "queued", "running", "done", "cancelled"]));
});

describe.each(JOBS)("a job stored by %s, %s,", (_release, name, stored) => {
  const { problem, optimum } = stored;
  const { id, state, answer } = stored.job;
  const isActive = state === "queued" || state === "running";
  let shown = null;

  // Dated an hour ahead, it has not expired, and its alarm waits for the test.
  beforeEach(async () => {
    const { job, objects } = redated(stored, Date.now() + HOUR_MS);
    for (const object of objects) await restoreObject(object);
    shown = job;
  });

  afterEach(async () => {
    await ok("DELETE", `/v1/jobs/${id}`);
    expect(await storedAnywhere()).toEqual([]);
  });

  it("opens as it was left", async () => {
    expect(await getJob(id)).toMatchObject(shown);
    if (answer) expect((await ok("GET", `/v1/jobs/${id}/reduced`)).answer.total).toBe(answer.total);
  });

  it("is known by its Idempotency-Key, but only with its own problem", async () => {
    const headers = { "Idempotency-Key": name };
    const { problem: sent, create = createJob } = CASES[name];
    const again = state === "uploading" ? createJob(outlineOf(sent), { headers }) : create(sent, { headers });
    expect((await again).id).toBe(id);
    const other = { ...sent, maxPerCell: 7 };
    expect((await refusal("POST", "/v1/jobs", { json: other, headers })).code).toBe("idempotency_conflict");
  });

  it("comes to its end, shows its reduced matrix and takes a patch", async () => {
    if (isActive || state === "uploading") await resume(stored);
    const ended = await follow(id);
    if (state === "cancelled") checkAnswer(problem, ended.answer, optimum);
    else checkFinished(ended, problem, optimum);
    await checkReducedMatrix(ended, problem);
    await checkPatch(stored);
  });

  if (isActive) it("takes a patch before its next turn", () => checkPatch(stored));

  if (isActive && answer?.status === "feasible") {
    it("keeps its assembly and bound when cancelled before its next turn", async () => {
      const cancelled = await ok("POST", `/v1/jobs/${id}/cancel`);
      expect(cancelled).toMatchObject({ state: "cancelled", answer: { total: answer.total } });
      checkAssembly(problem, cancelled.answer);
      const { sign } = formulate(problem);
      expect(sign * cancelled.answer.bound).toBeGreaterThanOrEqual(sign * answer.bound - 1e-9 * Math.abs(answer.bound));
      expect(sign * cancelled.answer.bound).toBeLessThanOrEqual(sign * optimum);
    });
  }
});
