import { describe, expect, it } from "vitest";
import { planted } from "../../scripts/families.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { directAnswerSchema } from "../../src/api/routes/solve.ts";
import { replayCasesSchema, replayResponseSchema } from "../../src/replay/index.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { CREWS, endless, formOf, ok, refusal, SHIFTS_CSV, send, streamOf } from "./support.ts";

const JSON_TYPE = { "Content-Type": "application/json" };
const pairsOf = ({ groups }) => groups.map(({ members }) => members.join());
const gzip = (text) => new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"))).bytes();

describe.each(["/v1/solve", "/v1/approximate"])("%s", (path) => {
  it("answers without touching a Durable Object", async () => {
    const { problem, optimum } = planted(12, 3, 1);
    const vars = { COORDINATORS: null, SLICES: null, LEDGERS: null };
    const answer = directAnswerSchema.strict().parse(await ok("POST", path, { json: problem, vars }));
    expect(answer.groups).toHaveLength(12);
    checkAnswer(problem, answer, optimum);
  });

  it("takes a file, and says how it was read", async () => {
    const answer = await ok("POST", `${path}?sense=max`, { body: SHIFTS_CSV, headers: { "Content-Type": "text/csv" } });
    expect([answer.total, ...pairsOf(answer)]).toEqual([11, "Ada,Early", "Bo,Late"]);
    expect(answer.read).toMatchObject({ format: "csv", header: true, labels: true });
  });

  it("points a problem that is too large to jobs", async () => {
    const json = { sense: "min", dimensions: [{ size: 2000 }, { size: 2000 }], scores: [1] };
    const error = await refusal("POST", path, { json });
    expect(error).toMatchObject({ status: 413, code: "too_large", detail: expect.stringContaining("/v1/jobs") });
  });
});

describe("ways to send a problem", () => {
  const text = JSON.stringify(CREWS);

  it.each([
    ["curl's default type", "", text, { "Content-Type": "application/x-www-form-urlencoded" }],
    ["a byte-order mark", "", `\ufeff${text}`, JSON_TYPE],
    ["a trailing comma", "", text.replace(/}$/, ",}"), JSON_TYPE],
    ["options in the query", "?time-limit-ms=500&solutions=2", text, JSON_TYPE],
  ])("JSON with %s", async (_, query, body, headers) => {
    const answer = await ok("POST", `/v1/solve${query}`, { body, headers });
    expect([answer.total, answer.alternatives?.length]).toEqual([17, query ? 1 : undefined]);
  });

  it("compressed JSON", async () => {
    const answer = await ok("POST", "/v1/solve", { body: await gzip(text), headers: JSON_TYPE });
    expect([answer.total, answer.read.gzip]).toEqual([17, true]);
  });

  it("a form, with capacities in a second file", async () => {
    const body = formOf([
      ["file", SHIFTS_CSV, "shifts.csv"],
      ["capacities", "Shift,Capacity\nEarly,0\nLate,2\n", "places.csv"],
      ["sense", "max"],
    ]);
    expect(pairsOf(await ok("POST", "/v1/solve", { body }))).toEqual(["Ada,Late", "Bo,Late"]);
  });

  it("a time limit that is too long is lowered, with a warning", async () => {
    const { warnings } = await ok("POST", "/v1/solve", { json: { ...CREWS, options: { timeLimitMs: 1e9 } } });
    expect(warnings).toEqual([expect.stringContaining(`lowered to ${LIMITS.solve.maxTimeLimitMs}`)]);
  });
});

describe("answers as CSV", () => {
  it.each([
    ["?sense=max&output=csv", {}],
    ["?sense=max", { Accept: "text/csv" }],
  ])("keep names as text, and the rest in headers (%s)", async (query, headers) => {
    const body = 'Nurse,Early,"Läte\n☃"\n=1+1,4,1\nBo,2,7\n';
    const response = await send("POST", `/v1/solve${query}`, { body, headers });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-type": "text/csv; charset=utf-8",
      "muster-status": "optimal",
      "muster-total": "11",
    });
    expect(decodeURIComponent(response.headers.get("Muster-Notes"))).toMatch(/matrix/);
    expect(await response.text()).toContain(`"'=1+1",Early,1,4`);
  });

  it("say why there is no assembly, whatever the names", async () => {
    const json = { sense: "min", dimensions: [{ members: ["\ud800\r\nX: y"] }, { size: 1 }], scores: [[null]] };
    const { headers } = await send("POST", "/v1/solve?output=csv", { json });
    expect([headers.get("Muster-Status"), headers.has("Muster-Total"), headers.has("X")]).toEqual([
      "infeasible",
      false,
      false,
    ]);
    expect(headers.get("Muster-Notes")).toMatch(/^[\w%.()'!*~-]+$/);
  });
});

describe("bad input", () => {
  const form = (...parts) => ({ body: formOf(parts) });

  it.each([
    ["no body", "", {}, 400, "invalid_body", /empty/],
    [
      "broken JSON",
      "",
      { body: '{"sense":\n"min" "x"}', headers: JSON_TYPE },
      400,
      "invalid_file",
      /^line 2: .*not valid JSON/,
    ],
    ["null", "", { json: null }, 422, "invalid_field", /^problem:/],
    ["no sense", "", { json: { scores: [[1]] } }, 422, "invalid_field", /^sense:/],
    [
      "a word for a score",
      "",
      { json: { sense: "min", scores: [[1, "x"]] } },
      422,
      "invalid_score",
      /^scores\[0\]\[1\]/,
    ],
    ["a file without a sense", "", { body: SHIFTS_CSV }, 422, "invalid_field", /^sense:/],
    ["an unknown option", "?sense=min&speed=2", { body: SHIFTS_CSV }, 422, "invalid_field", /^speed: no such option/],
    ["an option twice", "?sense=min&sense=max", { body: SHIFTS_CSV }, 422, "duplicate", /^sense:/],
    ["an unknown output", "?output=pdf", { json: CREWS }, 422, "invalid_field", /^output: .*json, csv/],
    ["a form without a file", "", form(["sense", "min"]), 422, "invalid_field", /^file:/],
    ["a stray file", "", form(["table", SHIFTS_CSV, "a.csv"]), 422, "invalid_field", /"table".*file or capacities/],
    ["two files", "", form(["file", SHIFTS_CSV, "a"], ["file", SHIFTS_CSV, "b"]), 422, "conflict", /^file:/],
    [
      "a broken form",
      "",
      { body: "x", headers: { "Content-Type": "multipart/form-data" } },
      400,
      "invalid_body",
      /form/,
    ],
  ])("%s", async (_, query, options, status, code, detail) => {
    const error = await refusal("POST", `/v1/solve${query}`, options);
    expect(error).toMatchObject({ status, code, detail: expect.stringMatching(detail) });
  });
});

describe("limits on a body", () => {
  const { maxBodyBytes, maxNesting, maxJsonValues, maxJsonContainers } = LIMITS.request;
  const MIB = new Uint8Array(2 ** 20);

  it.each([
    ["declares its length", { "Content-Length": `${maxBodyBytes + 1}` }, 0],
    ["does not", {}, maxBodyBytes / MIB.length],
  ])("stop the reading of one that %s", async (_, headers, allowed) => {
    const pulled = { count: 0 };
    const error = await refusal("POST", "/v1/solve", { body: streamOf(endless(MIB), pulled), headers });
    expect([error.status, error.field]).toEqual([413, "body"]);
    expect(pulled.count).toBeLessThan(allowed + 5);
  });

  it.each([
    [/nested over/, `{"scores":${"[".repeat(maxNesting)}`],
    [/nested over/, "[".repeat(2 * maxJsonContainers)],
    [/values/, `{"scores":[${"0,".repeat(maxJsonValues + 1)}0]}`],
    [/lists and objects/, `{"scores":[${"[],".repeat(maxJsonContainers)}0]}`],
  ])("refuse JSON before parsing it, compressed or not: %s", async (detail, text) => {
    for (const body of [text, await gzip(text)]) {
      const error = await refusal("POST", "/v1/solve", { body, headers: JSON_TYPE });
      expect(error).toMatchObject({ status: 413, detail: expect.stringMatching(detail) });
    }
  });

  it("take no bracket in a name for nesting", async () => {
    const name = `\\"${"[".repeat(2 * maxNesting)}\\`;
    const json = { sense: "min", dimensions: [{ members: [name] }, { members: [name] }], scores: [[3]] };
    expect((await ok("POST", "/v1/solve", { json })).groups[0].members).toEqual([name, name]);
  });
});

describe("the replay", () => {
  it.each(["650", "704"])("runs a case of the report on the %s", async (machine) => {
    const { cases } = replayCasesSchema.parse(await ok("GET", "/v1/replay/cases"));
    const run = replayResponseSchema.parse(await ok("POST", "/v1/replay", { json: { machine, case: cases[0].id } }));
    expect([cases.length, run.machine, run.outcome.kind, run.modern.agrees]).toEqual([19, machine, "halted", true]);
  });

  it("names the fault in a request", async () => {
    expect(await refusal("POST", "/v1/replay", { json: { machine: 650 } })).toMatchObject({
      status: 422,
      field: "machine",
    });
    expect(await refusal("POST", "/v1/replay", { body: "{" })).toMatchObject({ status: 400, code: "invalid_body" });
  });
});
