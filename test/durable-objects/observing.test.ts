import { describe, expect, it, vi } from "vitest";
import { MAX_ATTEMPTS } from "../../durable-objects/driver.ts";
import { ScoreSlice } from "../../durable-objects/slice.ts";
import { jobListSchema } from "../../src/jobs/schema.ts";
import { CREWS, ok, refusal } from "../api/support.ts";
import { createJob, follow, intercept, outlineOf, silenceErrors } from "./support.ts";

const API_KEYS = "key-of-ann key-of-bob";
const as = (key) => ({ vars: { ACCESS: "keys", API_KEYS }, headers: { Authorization: `Bearer ${key}` } });

function watchLog() {
  const lines = [];
  for (const level of ["log", "warn"]) {
    vi.spyOn(console, level).mockImplementation((line) => lines.push({ level, ...JSON.parse(line) }));
  }
  return lines;
}

describe("the log", () => {
  it("has a line for each request and turn, with the job's id and no key, name or score", async () => {
    const lines = watchLog();
    const body = "Nurse,Early,Late\nAdelheid,0.424242,1\nBo,2,7\n";
    const { id } = await ok("POST", "/v1/jobs?sense=max", { ...as("key-of-bob"), body });
    await expect.poll(() => lines).toContainEqual(expect.objectContaining({ event: "turn", job: id, state: "done" }));
    await refusal("POST", "/v1/solve?sense=Adelheid", { ...as("key-of-bob"), body });
    await refusal("GET", "/v1/jobs/Adelheid", as("key-of-eve"));
    expect(lines.filter(({ event }) => event === "request")).toMatchObject([
      { operation: "createJob", status: 202, job: id },
      { operation: "solve", status: 422, code: "invalid_field" },
      { operation: "getJob", status: 401, code: "unauthorized" },
    ]);
    expect(JSON.stringify(lines)).not.toMatch(/key-of|Adelheid|Nurse|\.424242|[0-9a-f]{64}/);
  });

  it("shows each failed turn, and the job that failed, which the list shows too", async () => {
    silenceErrors();
    const lines = watchLog();
    intercept(ScoreSlice, "answer", () => {
      throw new Error("The disk is full");
    });
    const { id } = await createJob(CREWS);
    await follow(id, { hurry: true });
    const turns = lines.filter(({ event }) => event === "turn");
    expect(turns).toHaveLength(MAX_ATTEMPTS + 1);
    expect(turns.at(-1)).toMatchObject({ level: "warn", job: id, state: "failed", fault: "The disk is full" });
    const { jobs } = await ok("GET", "/v1/jobs");
    expect(jobs[0]).toMatchObject({ id, state: "failed", reason: expect.stringMatching(/disk is full/) });
  });
});

describe("the list of jobs", () => {
  it("has a key's own, newest first, in pages that neither skip nor repeat", async () => {
    const ids = [];
    const clock = vi.spyOn(Date, "now");
    const began = Date.now();
    // Some share their millisecond.
    for (const ms of [0, 1, 1, 1, 2, 3]) {
      clock.mockReturnValue(began + ms);
      ids.push((await createJob(outlineOf(CREWS), as("key-of-ann"))).id);
    }
    await ok("DELETE", `/v1/jobs/${ids.splice(4, 1)}`, as("key-of-ann"));
    const pages = [];
    for (let next = ""; next !== null; { next } = pages.at(-1)) {
      const page = await ok("GET", `/v1/jobs?limit=2${next && `&cursor=${next}`}`, as("key-of-ann"));
      pages.push(jobListSchema.strict().parse(page));
    }
    expect(pages.map(({ jobs }) => jobs.length)).toEqual([2, 2, 1]);
    const listed = pages.flatMap(({ jobs }) => jobs.map(({ id }) => id));
    expect(listed).toEqual([ids[4], ...ids.slice(1, 4).sort().reverse(), ids[0]]);
    const { jobs: others } = await ok("GET", "/v1/jobs", as("key-of-bob"));
    expect(others.filter(({ id }) => ids.includes(id))).toEqual([]);
  });

  it("is empty for callers without a key, except on a local server", async () => {
    const vars = { ACCESS: "public" };
    const { id } = await createJob(outlineOf(CREWS), { vars });
    expect(await ok("GET", "/v1/jobs", { vars })).toEqual({ jobs: [], next: null });
    expect((await ok("GET", "/v1/jobs")).jobs.map((job) => job.id)).toContain(id);
  });

  it.each(["limit=0", "limit=101", "cursor=7"])("refuses %s", async (query) => {
    expect(await refusal("GET", `/v1/jobs?${query}`)).toMatchObject({ status: 422, field: query.split("=")[0] });
  });
});
