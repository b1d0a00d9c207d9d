import { runDurableObjectAlarm } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, vi } from "vitest";
import { hex, sha256 } from "../../src/api/access.ts";
import { DAY_MS, dollarsOf, keyUsageSchema, NOTHING_SPENT, today } from "../../src/jobs/spending.ts";
import { CREWS, ok, refusal, send } from "../api/support.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { hardProblem, shortenTurns, silenceErrors, storedIn } from "./support.ts";

const BUDGET = Number(env.DAILY_BUDGET_USD);

/** A caller with a new key, on the service as it is deployed. */
async function newCaller() {
  const key = crypto.randomUUID();
  const meter = env.METERS.getByName(hex(await sha256(new TextEncoder().encode(key))));
  const as = (options = {}) => ({
    ...options,
    vars: { ACCESS: "keys", API_KEYS: key, RATE_LIMITER: undefined, ...options.vars },
    headers: { Authorization: `Bearer ${key}` },
  });
  const spendElsewhere = (dollars) => {
    const calls = Math.ceil(dollars / dollarsOf({ ...NOTHING_SPENT, calls: 1 }));
    return meter.record({ day: today(), reporter: "elsewhere", spent: { ...NOTHING_SPENT, calls } });
  };
  return { as, meter, spendElsewhere, usage: () => ok("GET", "/v1/usage", as()) };
}

describe("a key's usage", () => {
  it("counts its own calls and work, and no other key's", async () => {
    const [{ as, usage }, other] = [await newCaller(), await newCaller()];
    const { stats } = await ok("POST", "/v1/solve", as({ json: hardProblem({ workLimit: 1e8 }) }));
    const used = keyUsageSchema.strict().parse(await usage());
    expect(used).toMatchObject({ calls: 1, rowsWritten: 0, budgetDollars: BUDGET, dollars: dollarsOf(used) });
    expect(used.work / stats.work).toBeCloseTo(1.2, 0);
    expect(used.work).toBeGreaterThan(stats.work);
    expect(await other.usage()).toMatchObject({ calls: 0, work: 0 });
  });

  it.each([
    ["/v1/reduced", { problem: hardProblem({ workLimit: 1e8 }) }],
    ["/v1/replay", { case: "1" }],
  ])("counts the work of %s", async (path, json) => {
    const { as, usage } = await newCaller();
    if (json.case) json.case = (await ok("GET", "/v1/replay/cases")).cases[0].id;
    const { instructions, answer } = await ok("POST", path, as({ json }));
    expect((await usage()).work).toBeGreaterThan(instructions ?? answer.stats.work);
  });

  it("counts the turns and rows of its jobs", async () => {
    const { as, usage } = await newCaller();
    const { id } = await ok("POST", "/v1/jobs", as({ json: hardProblem({ workLimit: 1e8 }) }));
    await expect.poll(() => ok("GET", `/v1/jobs/${id}`, as()), { timeout: 30_000 }).toMatchObject({ state: "done" });
    const [job, used] = [await ok("GET", `/v1/jobs/${id}`, as()), await usage()];
    expect(used.work).toBeGreaterThan(job.answer.stats.work);
    expect(used.rowsWritten).toBeGreaterThan(job.usage.rowsWritten);
    expect(used.calls).toBeGreaterThan(job.usage.calls + job.usage.turns);
  });

  it("is reported without holding up the answer", async () => {
    const { as } = await newCaller();
    const { promise, resolve } = Promise.withResolvers();
    const record = vi.fn(() => promise);
    const vars = { METERS: { getByName: () => ({ record }) } };
    expect((await ok("POST", "/v1/approximate", as({ json: CREWS, vars }))).total).toBe(17);
    expect(record).toHaveBeenCalledTimes(1);
    resolve(NOTHING_SPENT);
  });
});

describe("past the budget", () => {
  it("new work is refused until the next day, while jobs can still be read and deleted", async () => {
    const { as, spendElsewhere } = await newCaller();
    await spendElsewhere(BUDGET);
    // This isolate learns of the others' spending from its first report.
    const { id } = await ok("POST", "/v1/jobs", as({ json: { sense: "min", dimensions: [{ size: 1 }, { size: 1 }] } }));
    const solve = (vars) => send("POST", "/v1/solve", as({ json: CREWS, vars }));
    await expect.poll(async () => (await solve()).status).toBe(429);
    const error = await refusal("POST", `/v1/jobs/${id}/start`, as());
    expect(error).toMatchObject({ code: "quota_exceeded", detail: expect.stringMatching(/budget of \$5.*T00:00/) });
    expect((await ok("GET", `/v1/jobs/${id}`, as())).state).toBe("uploading");
    await ok("DELETE", `/v1/jobs/${id}`, as());

    for (const vars of [{ DAILY_BUDGET_USD: undefined }, { DAILY_BUDGET_USD: "6" }, { ACCESS: "local" }]) {
      expect((await solve(vars)).status).toBe(200);
    }
    vi.spyOn(Date, "now").mockReturnValue(Date.now() + DAY_MS);
    expect((await solve()).status).toBe(200);
  });

  it("a solve under way ends with its best answer", async () => {
    const { as } = await newCaller();
    const problem = hardProblem({ timeLimitMs: 50_000 });
    const answer = await ok("POST", "/v1/solve", as({ json: problem, vars: { DAILY_BUDGET_USD: "0.000005" } }));
    expect(answer).toMatchObject({ stats: { limit: "cancelled" }, warnings: [expect.stringMatching(/daily budget/)] });
    expect(answer.groups).toHaveLength(70);
    checkAnswer(problem, answer);
  });

  it("a job under way fails with the reason, and keeps its best answer", async () => {
    shortenTurns({ elapsedMs: 50 });
    const { as, spendElsewhere, usage } = await newCaller();
    const { id } = await ok("POST", "/v1/jobs", as({ json: hardProblem() }));
    const job = expect.poll(() => ok("GET", `/v1/jobs/${id}`, as()), { timeout: 30_000 });
    await job.toMatchObject({ answer: { status: "feasible" } });
    await spendElsewhere(BUDGET);
    await usage();
    const reason = expect.stringMatching(/^This key has used its daily budget/);
    await job.toMatchObject({ state: "failed", reason, answer: { status: "feasible" } });
  });

  it("a budget that is no number stops the work", async () => {
    const log = silenceErrors();
    const { as } = await newCaller();
    expect((await send("POST", "/v1/solve", as({ json: CREWS, vars: { DAILY_BUDGET_USD: "five" } }))).status).toBe(500);
    expect(log.mock.calls[0][0].message).toMatch(/DAILY_BUDGET_USD/);
  });
});

it("a meter counts a repeated or late report once, and frees itself when its day is over", async () => {
  const { meter } = await newCaller();
  const report = (reporter, work) => meter.record({ day: today(), reporter, spent: { ...NOTHING_SPENT, work } });
  for (const work of [5, 9, 9, 7]) await report("a", work);
  expect([(await report("b", 1)).work, (await report("c", 0)).work]).toEqual([9, 10]);
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + DAY_MS);
  expect(await runDurableObjectAlarm(meter)).toBe(true);
  expect(await storedIn(meter)).toEqual([]);
});
