/** Requests at the stated limits, alone and at once. Each load checks its own replies. */
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { LIMITS } from "../../src/api/limits.ts";
import { Client } from "../../src/client/index.ts";
import { hashToUnit } from "../../src/solver/random.ts";
import { Jobs } from "./jobs.ts";

type Load = (url: string) => Promise<unknown>;

const options = { timeLimitMs: 20_000, workLimit: 3e9 };
const list = <T>(length: number, entry: (i: number) => T): T[] => Array.from({ length }, (_, i) => entry(i));
const whole = (i: number, below: number = 1000): number => Math.floor(below * hashToUnit(i, 1));
/** Ten digits, so that 2 million of them about fill a body. */
const real = (i: number): number => whole(i, 1e10) / 1e4;
const table = (rows: number, columns: number, score: (i: number) => number | null = real): (number | null)[][] =>
  list(rows, (r) => list(columns, (c) => score(r * columns + c)));

const matrix = (score?: (i: number) => number | null): object => ({
  sense: "min",
  scores: table(1414, 1414, score),
  options,
});

function listed(size: number, k: number, perMember: number): object {
  const others = (j: number, d: number): number =>
    (Math.floor(j / perMember) + (j % perMember) * (37 + 64 * d) ** 2) % size;
  const cells = list(size * perMember, (j) => ({
    at: [Math.floor(j / perMember), ...list(k - 1, (d) => others(j, d))],
    score: real(j),
  }));
  return { sense: "min", dimensions: list(k, (d) => ({ name: `次元${d}`, size })), cells, options };
}

function inColumns(size: number, perMember: number): object {
  const count = size * perMember;
  const rows = list(count, (j) => Math.floor(j / perMember));
  const at = [rows, rows.map((row, j) => (row + 1369 * (j % perMember)) % size)];
  return { sense: "min", dimensions: [{ size }, { size }], cells: { at, scores: list(count, whole) }, options };
}

function points(size: number, k: number): object {
  const dimensions = list(k, (d) => ({
    points: list(size, (i) => list(2, (axis) => real(2 * (d * size + i) + axis))),
  }));
  return { sense: "min", dimensions, terms: [{ over: list(k, (d) => d), distance: "euclidean" }], options };
}

/** A line for each cell. */
const longTable = (size: number, perMember: number): string =>
  `person,task,score\n${list(size * perMember, (j) => {
    const row = Math.floor(j / perMember);
    return `p${row},t${(row + 1369 * (j % perMember)) % size},${whole(j)}`;
  }).join("\n")}`;

const cube = (size: number): object => ({
  sense: "min",
  dimensions: list(3, () => ({ size })),
  scores: list(size ** 3, real),
  options,
});

function post(path: string, make: () => object | string | Uint8Array, times: number = 1): Load {
  return (url) => {
    const made = make();
    const body = typeof made === "string" || made instanceof Uint8Array ? made : JSON.stringify(made);
    const send = async (): Promise<void> => {
      const response = await fetch(url + path, { method: "POST", body });
      const text = await response.text();
      // What has waited its longest is sent again, as the client does.
      if (response.status === 503) return send();
      assert.ok(response.ok && !text.includes('"error"'), `${path}: ${text.slice(0, 300)}`);
      if (response.status === 202) assert.equal((await new Jobs(url).follow(JSON.parse(text).id)).state, "done");
    };
    return Promise.all(list(times, send));
  };
}

/** Floats that replace received ones are held back until their body ends. */
const uploadsSentAgain: Load = async (url) => {
  const jobs = new Jobs(url);
  const cells = LIMITS.job.maxUploadBytes / 8;
  const body = new Uint8Array(Float64Array.from({ length: cells }, (_, i) => real(i)).buffer);
  const outline = { sense: "min", dimensions: [{ size: cells / 1024 }, { size: 4 * 1024 }] };
  const { id } = await jobs.call("POST", "", JSON.stringify(outline));
  const sendAll = (): Promise<unknown> =>
    Promise.all(list(4, (part) => jobs.call("PUT", `/${id}/scores?type=float64&offset=${part * cells}`, body)));
  await sendAll();
  await sendAll();
};

/** Ten million cells of 50,000 x 50,000. Only the diagonal scores 0, so that is the optimum. */
const listedInParts: Load = async (url) => {
  const [size, perMember] = [50_000, 200];
  const client = new Client({ url });
  const rows = Int32Array.from({ length: size * perMember }, (_, j) => Math.floor(j / perMember));
  const columns = rows.map((row, j) => (row + 241 * (j % perMember)) % size);
  const scores = rows.map((_, j) => (j % perMember === 0 ? 0 : 1 + whole(j)));
  const { id } = await client.createJob({ sense: "min", dimensions: [{ size }, { size }] }, { listed: rows.length });
  await client.upload(id, { at: [rows, columns], scores });
  await client.startJob(id);
  const { answer } = await client.waitForJob(id);
  assert.deepEqual([answer?.status, answer?.total], ["optimal", 0]);
};

const ruled = (): object => ({
  sense: "min",
  dimensions: [
    { size: 280, frequencies: 2 },
    { size: 280, frequencies: 2 },
    { size: 4, fill: "any" },
  ],
  scores: list(280 * 280 * 4, whole),
  constraints: [{ each: [0, 1], op: "<=", value: 1 }],
  options,
});

const solve = (make: () => object | string | Uint8Array, times?: number): Load => post("/v1/solve", make, times);
const inTurn =
  (...loads: Load[]): Load =>
  async (url) => {
    for (const load of loads) await load(url);
  };

export const LOADS: Record<string, Load> = {
  matrix: solve(matrix),
  "matrix-with-nulls": solve(() => matrix((i) => (i % 1000 === 7 ? null : real(i)))),
  cube: solve(() => cube(125)),
  "listed-pairs": solve(() => listed(50_000, 2, 10)),
  "listed-triples": solve(() => listed(33_000, 3, 15)),
  columns: solve(() => inColumns(50_000, 27)),
  "points-pairs": solve(() => points(50_000, 2)),
  "points-triples": solve(() => points(1020, 3)),
  "points-at-once": solve(() => points(540, 2), 40),
  rules: solve(ruled),
  csv: post("/v1/solve?sense=min", () => table(1414, 1414).join("\n")),
  "csv-with-title": post("/v1/solve?sense=min", () => `Costs\n\n${table(1414, 1414).join("\n")}`),
  "csv-long": post("/v1/solve?sense=min", () => longTable(50_000, 26)),
  gzip: solve(() => gzipSync(JSON.stringify(matrix()))),
  "json-with-query": post("/v1/solve?seed=1", () => listed(50_000, 2, 10)),
  batch: post("/v1/batch", () => ({ problems: list(1000, () => ({ sense: "min", scores: table(44, 45) })) })),
  "batch-of-two": post("/v1/batch", () => ({ problems: list(2, () => ({ sense: "min", scores: table(1000, 1000) })) })),
  reduced: post("/v1/reduced", () => ({ problem: matrix() })),
  criteria: post("/v1/criteria", () => ({
    sense: "min",
    criteria: [real, whole].map((score, c) => ({ name: `c${c}`, sense: "min", scores: table(707, 707, score) })),
    options,
  })),
  sensitivity: post("/v1/sensitivity", () => ({
    problem: { sense: "min", scores: table(500, 500), options },
    errorBound: 1,
  })),
  grouping: post("/v1/grouping", () => ({ problem: { sense: "min", scores: table(1000, 1000), options } })),
  tour: post("/v1/tour", () => ({ distances: table(1000, 1000), options })),
  teams: post("/v1/teams", () => ({ sense: "max", size: 3, scores: table(1414, 1414), options })),
  job: post("/v1/jobs", () => listed(50_000, 2, 10)),
  "listed-in-parts": listedInParts,
  "six-bodies": solve(matrix, 6),
  "uploads-again": uploadsSentAgain,
  "after-kernels-grew": inTurn(
    solve(ruled),
    solve(() => listed(33_000, 3, 15)),
    solve(matrix),
    solve(() => gzipSync(JSON.stringify(matrix()))),
    solve(() => listed(50_000, 2, 10), 2),
    uploadsSentAgain,
  ),
};

const places = (count: number): number[][] =>
  table(count, count, (leg) => {
    const [a, b] = [Math.floor(leg / count), leg % count];
    return Math.round(Math.hypot(whole(2 * a) - whole(2 * b), whole(2 * a + 1) - whole(2 * b + 1)));
  });

/** Calls that are long for their hardness, and then some that are long for their size. */
export const LONG_CALLS: Record<string, Load> = {
  "hard-solve": solve(() => cube(50)),
  "hard-batch": post("/v1/batch", () => ({ problems: list(20, () => cube(26)), options: { timeLimitMs: 3000 } })),
  "hard-criteria": post("/v1/criteria", () => ({
    ...cube(24),
    scores: undefined,
    criteria: [0, 1].map((c) => ({ scores: list(24 ** 3, (i) => whole(2 * i + c)) })),
  })),
  "hard-sensitivity": post("/v1/sensitivity", () => ({ problem: cube(20), errorBound: 1000 })),
  "hard-tour": post("/v1/tour", () => ({ distances: places(300), options })),
  "hard-teams": post("/v1/teams", () => ({ sense: "max", size: 5, scores: places(200), options })),
  replay: post("/v1/replay", () => ({
    machine: "704",
    program: "reduced-matrices",
    problem: { sense: "min", scores: table(20, 20, whole) },
  })),
  ...Object.fromEntries(
    ["matrix", "cube", "listed-pairs", "csv", "gzip", "csv-long", "batch"].map((name) => [name, LOADS[name]]),
  ),
};
