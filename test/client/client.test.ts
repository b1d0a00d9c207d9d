import { readFileSync } from "node:fs";
import { request } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { planted, uniform } from "../../scripts/families.ts";
import { type Server, startServer } from "../../scripts/server.ts";
import { ApiError, Client, type Problem } from "../../src/client/index.ts";
import { startRelay } from "./relay.ts";

const example = (name: string) => JSON.parse(readFileSync(`examples/${name}.json`, "utf8"));
const blob = (name: string) => new File([readFileSync(`examples/${name}`)], name);
const pairs: Problem = example("pairs");
const outline: Problem = { sense: "min", dimensions: [{ size: 2 }, { size: 3 }] };
const lines: object[] = [];
let server: Server;
let client: Client;

beforeAll(async () => {
  server = await startServer({ onLog: (line) => line.operation === "solve" && lines.push(line) });
  client = new Client({ url: `${server.url}/` });
}, 60_000);
afterAll(() => server.stop());

test("every operation of the OpenAPI document has a method", async () => {
  const { paths } = await client.openApi();
  const ids = Object.values(paths as object).flatMap((path) => Object.values(path).map((call) => call.operationId));
  expect(ids.length).toBeGreaterThan(20);
  expect(ids.filter((id) => typeof client[id] !== "function")).toEqual([]);
});

test("requests as JSON", async () => {
  const answer = await client.solve(pairs);
  expect(answer).toMatchObject({ status: "optimal", total: 5 });
  expect(await client.verify({ problem: pairs, answer })).toMatchObject({ optimal: true });
  expect((await client.approximate(pairs)).groups).toHaveLength(3);
  expect((await client.reduced({ problem: pairs })).final).toBe(true);
  expect((await client.criteria(example("two-criteria"))).table?.[0].totals).toEqual([41, 28]);
  expect((await client.sensitivity(example("fallible"))).stable).toBe(false);
  expect((await client.possible(example("fallible"))).possible).toBe(true);
  expect((await client.grouping(example("alike"))).cells).toEqual({ before: 16, after: 4 });
  expect((await client.tour(example("tour"))).total).toBe(31);
  expect((await client.teams({ sense: "max", size: 2, scores: [[], [1], [5, 6], [7, 4, 2]] })).total).toBe(13);
  const [{ id }] = (await client.listReplayCases()).cases;
  expect((await client.replay({ case: id })).modern?.agrees).toBe(true);
  expect((await client.limits()).keyRequired).toBe(false);
});

test("requests as files", async () => {
  const shifts = { file: blob("shifts.csv"), options: { sense: "max" } } as const;
  const answer = await client.solve(shifts);
  expect(answer).toMatchObject({ total: 32, read: { layout: "matrix" } });
  expect(await client.verify({ ...shifts, answer: new Blob([JSON.stringify(answer)]) })).toMatchObject({
    optimal: true,
  });
  const capacities = new Blob(["Shift,Capacity\nEarly,2\nDay,1\nLate,1\nNight,0\n"]);
  expect((await client.solve({ ...shifts, capacities })).total).toBe(35);
});

test("typed arrays travel as lists, in which NaN and the bad infinity forbid, and the other is refused", async () => {
  expect((await client.solve({ ...outline, scores: Float64Array.of(NaN, 5, 7, 1, 2, 3) })).total).toBe(6);
  expect((await client.solve({ ...outline, scores: Float64Array.of(Infinity, 5, 7, 1, 2, 3) })).total).toBe(6);
  const terms = [{ over: [0, 1], scores: [-Infinity, -5, -7, -1, -2, -3], weight: -1 }];
  expect((await client.reduced({ problem: { ...outline, terms } })).answer.total).toBe(6);
  await expect(client.solve({ sense: "min", scores: [[1, -Infinity]] })).rejects.toThrow("JSON cannot carry");
  await expect(client.solve({ ...pairs, maxPerCell: Infinity })).rejects.toThrow("JSON cannot carry");
});

test("a batch, in which each problem's own sense says which infinity forbids", async () => {
  const listed = (sense: "min" | "max", worst: number): Problem => ({
    sense,
    dimensions: [{ size: 1 }, { size: 3 }],
    cells: [worst, 2, 3].map((score, column) => ({ at: [0, column], score })),
  });
  const { answers } = await client.batch({ problems: [listed("min", Infinity), outline, listed("max", -Infinity)] });
  expect(answers).toMatchObject([{ total: 2 }, { error: { field: "scores" } }, { total: 3 }]);
});

test("cells in typed columns keep their nobody and their forbidden cells", async () => {
  const at = [Int32Array.of(0, 0, -1), Int32Array.of(0, -1, 0)];
  const cells = { at, scores: Float64Array.of(Infinity, 2, 3) };
  expect((await client.solve({ sense: "min", dimensions: [{ size: 1 }, { size: 1 }], cells })).total).toBe(5);
});

test("groups with nobody, and a roster", async () => {
  for (const [problem, total] of [
    [example("sensors"), -16],
    [example("roster"), 40],
  ]) {
    const answer = await client.solve(problem);
    expect(await client.verify({ problem, answer })).toMatchObject({ valid: true, feasible: true, total });
  }
});

test("a job from creation to deletion", async () => {
  const { id } = await client.createJob(outline);
  await client.uploadScores(id, 2, Int16Array.of(0, 7, 1).subarray(1));
  const early = await client.startJob(id).catch((error) => error);
  expect(early).toBeInstanceOf(ApiError);
  const missing = [
    { offset: 0, count: 2 },
    { offset: 4, count: 2 },
  ];
  expect(early).toMatchObject({ status: 409, code: "scores_missing", missing });

  const scores = Float64Array.of(NaN, 5.1, 7, 1, -300, 3);
  const asked: object[] = [];
  await client.upload(id, (offset, count) => {
    asked.push({ offset, count });
    return scores.subarray(offset, offset + count);
  });
  expect(asked).toEqual(missing);
  await client.startJob(id);
  expect((await client.waitForJob(id)).answer?.total).toBe(-293);
  expect(await client.getJobCsv(id)).toContain("1,1,1,-300");
  expect((await client.getReducedMatrix(id, { slice: "0,*" })).matrix?.scores).toEqual([null, 5.1, 7]);
  await client.correctScores(id, [{ at: [1, 1], score: 2 }]);
  expect((await client.waitForJob(id)).answer?.total).toBe(6.1);
  expect((await client.cancelJob(id)).state).toBe("done");
  expect(await client.listJobs({ limit: 1 })).toMatchObject({ jobs: [{ id, state: "done" }] });
  await client.deleteJob(id);
  await expect(client.getJob(id)).rejects.toMatchObject({ code: "not_found" });
});

test("listed cells are uploaded from columns in any order", async () => {
  const { id } = await client.createJob(outline, { listed: 4 });
  const at = [Int32Array.of(1, 0, 1, 0), [2, 1, 1, 0]];
  await expect(client.upload(id, { at, scores: [1] })).rejects.toThrow("each of 4 entries");
  await expect(client.upload(id, { at: [at[0], [2, 1, 3, 0]], scores: [1, 1, 1, 1] })).rejects.toThrow("at[1][2]");
  await expect(client.upload(id, { at: [at[0], [2, 1, 2, 0]], scores: [1, 1, 1, 1] })).rejects.toThrow("0 and 2");
  await client.upload(id, { at, scores: [9, 2.5, 1, null] });
  await client.startJob(id);
  expect((await client.waitForJob(id)).answer?.total).toBe(11.5);
});

test("bad input is not sent twice, and names its field", async () => {
  const { url, calls } = await startRelay(server.url);
  const ragged = new Client({ url }).solve({ sense: "min", scores: [[1, 2], [3]] });
  await expect(ragged).rejects.toMatchObject({ status: 422, code: "shape_mismatch", field: "scores[1]" });
  expect(calls).toHaveLength(1);
});

test.each([
  [503, "error code: 1102", /1102: .*CPU time or memory/],
  [503, '<h1><span class="cf-error-type">Error</span>\n<span class="cf-error-code">1102</span></h1>', /1102/],
  [503, '{"title":"Worker exceeded resource limits","error_code":1102}', /1102/],
  [429, "error code: 1027", /1027: .*free plan/],
])("a call that Cloudflare stops is not sent again, and says why: %d %s", async (status, page, message) => {
  let tries = 0;
  const { url } = await startRelay(server.url, (_, reply) => Boolean(++tries && reply.writeHead(status).end(page)));
  const stopped = { code: "platform_limit", status, message: expect.stringMatching(message) };
  await expect(new Client({ url }).solve(pairs)).rejects.toMatchObject(stopped);
  expect(tries).toBe(1);
});

test("a solve stops when its caller hangs up, and others are served while it runs", async () => {
  const { scores, ...rest } = uniform([70, 70, 70], 1);
  const { work: before } = await client.usage();
  const solving = request(`${server.url}/v1/solve`, { method: "POST", agent: false }).on("error", () => {});
  solving.end(JSON.stringify({ ...rest, scores: Array.from(scores), options: { timeLimitMs: 50_000 } }));
  while ((await client.usage()).work < before + 2e8) await client.health();
  lines.length = 0;
  // Local workerd takes an orderly close for a caller that has only finished sending.
  solving.socket?.resetAndDestroy();
  await expect.poll(() => lines, { timeout: 30_000 }).toMatchObject([{ operation: "solve", code: "unavailable" }]);
});

test("a job gets through when the first try of every call fails", async () => {
  const seen = new Set<string>();
  const keys: unknown[] = [];
  const { url } = await startRelay(server.url, ({ method, url, headers }, response) => {
    if (url === "/v1/jobs") keys.push(headers["idempotency-key"]);
    if (seen.has(`${method} ${url}`)) return false;
    seen.add(`${method} ${url}`);
    if (url?.includes("/events")) response.writeHead(200, { "Content-Type": "text/event-stream" }).end("data: {");
    else if (method === "PUT") response.writeHead(503).end();
    else response.destroy();
    return true;
  });
  const shaky = new Client({ url });
  const {
    problem: { scores, ...rest },
    optimum,
  } = planted(8, 3, 1);
  const { id } = await shaky.createJob(rest);
  await shaky.upload(id, scores);
  await shaky.startJob(id);
  expect((await shaky.waitForJob(id)).answer?.total).toBe(optimum);
  expect(keys).toEqual([expect.any(String), keys[0]]);
});

test("retries end, and so does a call whose signal is aborted", async () => {
  let tries = 0;
  const { url } = await startRelay(server.url, (_, response) => Boolean(++tries && response.destroy()));
  await expect(new Client({ url, retries: 1 }).health()).rejects.toMatchObject({ code: "unreachable", status: 0 });
  expect(tries).toBe(2);

  const { id } = await client.createJob(outline);
  const stop = new AbortController();
  const waiting = client.waitForJob(id, { signal: stop.signal, onProgress: () => stop.abort(new Error("enough")) });
  await expect(waiting).rejects.toThrow("enough");
});
