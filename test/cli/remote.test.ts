import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { planted } from "../../scripts/families.ts";
import { type Server, startServer } from "../../scripts/server.ts";
import { Client } from "../../src/client/index.ts";
import { verify } from "../../src/index.ts";
import { startRelay } from "../client/relay.ts";
import { asJson, hardProblem, npy, useCommand } from "./support.ts";

const KEY = "a-key-for-tests";
const env = { MUSTER_API_KEY: KEY };
const { muster, start, file } = useCommand();
let server: Server;

beforeAll(async () => {
  server = await startServer({ vars: { ACCESS: "keys", API_KEYS: KEY } });
}, 60_000);
afterAll(() => server.stop());

test("a small problem is sent directly, with the key from the flag or the environment", async () => {
  const { url, calls } = await startRelay(server.url);
  const [solved, toured, keyless] = await Promise.all([
    muster(`solve examples/placements.xlsx --max --url ${url}`, { env }),
    muster(`tour examples/tour.json --url ${server.url} --key ${KEY}`),
    muster(`solve examples/pairs.json --url ${server.url}`),
  ]);
  expect(solved).toMatchObject({ stdout: expect.stringContaining("Optimal: total 24,"), code: 0 });
  expect(calls).toEqual(["GET /v1/limits", "POST /v1/solve"]);
  expect(toured).toMatchObject({ stdout: expect.stringContaining("Optimal: total 31,"), code: 0 });
  expect(keyless).toMatchObject({ stderr: expect.stringContaining("set MUSTER_API_KEY"), code: 4 });
});

test("cells with nobody go in one call when they are few, and whole in a job's request when asked", async () => {
  const { url, calls } = await startRelay(server.url);
  const direct = await muster(`solve examples/sensors.json --url ${url}`, { env });
  expect(calls).toEqual(["GET /v1/limits", "POST /v1/solve"]);
  const job = await muster(`solve examples/sensors.json --job --url ${url}`, { env });
  expect(calls.filter((call) => /^(POST \/v1\/jobs|PUT)/.test(call))).toEqual(["POST /v1/jobs"]);
  for (const { stdout } of [direct, job]) expect(stdout).toContain("Optimal: total -16,");
});

test.each([
  ["as listed cells", "", 3 * 700],
  ["as a matrix, where the rest has a score", "--otherwise 2", 2 * 700],
])("a long list is uploaded %s", async (_, flags, total) => {
  // Each row may have 600 of the 700 columns, and its own is the cheapest of those.
  const rows = Array.from({ length: 700 * 600 }, (_, j) => Math.floor(j / 600));
  const cells = {
    at: [rows, rows.map((row, j) => (row + (j % 600)) % 700)],
    scores: rows.map((_, j) => 3 + (j % 600)),
  };
  const path = file("long.json", JSON.stringify({ sense: "min", dimensions: [{ size: 700 }, { size: 700 }], cells }));
  const { url, calls } = await startRelay(server.url);
  const { stdout } = await muster(`solve ${path} ${flags} --json --url ${url}`, { env });
  expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", total });
  expect(calls.some((call) => call.startsWith("PUT"))).toBe(true);
});

test("a problem too large for a single call is refused before it is sent", async () => {
  const path = file("wide.npy", npy("|u1", [1500, 1500], new Uint8Array(1500 ** 2)));
  const { stderr, code } = await muster(`approximate ${path} --min --url ${server.url}`, { env });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/2250000 cells are over .*; leave out --url/)]);
});

test("an address at which something else answers is reported", async () => {
  const { url } = await startRelay(server.url, (_, response) => Boolean(response.end("<html>")));
  const { stderr, code } = await muster(`solve examples/pairs.json --url ${url}`);
  expect([code, stderr]).toEqual([4, expect.stringContaining("is not Muster's; check the address")]);
});

test("an upload survives Ctrl-C and a kill, and no stored piece is sent again", async () => {
  const { problem, optimum } = planted(130, 3, 1);
  const path = file("large.npy", npy("<i4", [130, 130, 130], problem.scores));
  let stalledFrom = 0;
  const { url, calls } = await startRelay(server.url, (request) => {
    return Number(/offset=(\d+)/.exec(request.url ?? "")?.[1]) >= stalledFrom;
  });
  const words = `solve ${path} --min --json --progress --url ${url}`;
  const stored = () => calls.flatMap((call) => /offset=(\d+)/.exec(call)?.[1] ?? []).map(Number);
  async function interrupt(pieces: number, signal: NodeJS.Signals) {
    stalledFrom = pieces * 2 ** 20;
    const { child, ended } = start(words, { env });
    await vi.waitUntil(() => stored().length === pieces, 30_000);
    child.kill(signal);
    return ended;
  }

  const first = await interrupt(1, "SIGINT");
  expect(first).toMatchObject({ code: 130, stdout: "", stderr: expect.stringContaining("same command to resume") });
  expect(await interrupt(2, "SIGKILL")).toMatchObject({
    code: null,
    stderr: expect.stringMatching(/Uploading \[=+-+\]/),
  });
  stalledFrom = Infinity;
  const last = await muster(words, { env });
  expect(last.stderr).toContain("which has 2097152 of 2197000 scores");
  expect(JSON.parse(last.stdout)).toMatchObject({ status: "optimal", total: optimum });
  expect(stored()).toEqual([0, 2 ** 20, 2 ** 21]);
  expect(calls.at(-1)).toBe("DELETE /v1/jobs/ID");
});

test("a hard problem goes on as a job, which Ctrl-C cancels for its best so far", async () => {
  const problem = hardProblem();
  const { url, calls } = await startRelay(server.url);
  const { child, says, ended } = start(`solve - --json --progress --url ${url}`, { input: asJson(problem), env });
  await says(/best \d+/);
  child.kill("SIGINT");
  const { stdout, code } = await ended;
  const answer = JSON.parse(stdout);
  expect([code, answer.status, answer.stats.limit]).toEqual([130, "feasible", "cancelled"]);
  expect(verify({ problem, answer })).toMatchObject({ valid: true, feasible: true });
  expect(calls).toEqual(expect.arrayContaining(["POST /v1/solve", "POST /v1/jobs/ID/cancel"]));
});

test("a job that is deleted under the command is made anew, and --keep leaves it to be fetched", async () => {
  const client = new Client({ url: server.url, key: KEY });
  let deleted: string | undefined;
  const { url } = await startRelay(server.url, (request, response) => {
    const [, id] = /jobs\/(\w+)\/events/.exec(request.url ?? "") ?? [];
    if (deleted || !id) return false;
    deleted = id;
    client.deleteJob(id).then(() => response.destroy());
    return true;
  });
  const { stdout, stderr } = await muster(`solve examples/crews.csv --max --keep --url ${url}`, { env });
  const job = await client.getJob(/^Job (\S+) is kept/.exec(stderr)?.[1] ?? "");
  expect(stdout).toContain("Optimal: total 271,");
  expect([typeof deleted, job.id === deleted, job.answer?.total]).toEqual(["string", false, 271]);
});
