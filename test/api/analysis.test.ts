import { describe, expect, it, vi } from "vitest";
import { ROUTES } from "../../src/api/app.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { Budget } from "../../src/solver/budget.ts";
import { CREWS, formOf, ok, refusal, SHIFTS_CSV } from "./support.ts";

const SHIFTS = {
  sense: "min",
  scores: [
    [4, 1],
    [2, 7],
  ],
};
const ANSWER = {
  total: 3,
  groups: [
    [0, 1],
    [1, 0],
  ],
};
const SPEED_CSV = "Nurse,Early,Late\nAda,1,6\nBo,5,2\n";
const DISTANCES = [
  [0, 1, 9, 2],
  [1, 0, 3, 9],
  [9, 3, 0, 4],
  [2, 9, 4, 0],
];

/** For each route: a request as JSON, the same as files, and what both must give. */
const CASES = {
  verify: {
    json: { problem: SHIFTS, answer: ANSWER },
    query: "sense=min",
    body: () =>
      formOf([
        ["file", SHIFTS_CSV, "shifts.csv"],
        ["answer", JSON.stringify(ANSWER), "answer.json"],
      ]),
    result: { valid: true, feasible: true, total: 3 },
  },
  reduced: {
    json: { problem: SHIFTS, threshold: 100 },
    query: "sense=min&threshold=100",
    body: () => SHIFTS_CSV,
    result: { answer: { total: 3 }, nearZero: { threshold: 100, cells: { length: 4 } } },
  },
  criteria: {
    json: {
      sense: "min",
      criteria: [
        { scores: SHIFTS.scores },
        {
          scores: [
            [1, 6],
            [5, 2],
          ],
        },
      ],
      curvePoints: 0,
    },
    query: "sense=min&curvePoints=0",
    body: () =>
      formOf([
        ["file", SHIFTS_CSV, "cost.csv"],
        ["file", SPEED_CSV, "speed.csv"],
      ]),
    result: { status: "optimal", table: [{ totals: [3, 11] }, { totals: [11, 3] }] },
  },
  sensitivity: {
    json: { problem: SHIFTS, errorBound: 2.5 },
    query: "sense=min&errorBound=2.5",
    body: () => SHIFTS_CSV,
    result: { answer: { total: 3 }, stable: false },
  },
  possible: {
    json: { problem: SHIFTS, errorBound: 0.5 },
    query: "sense=min&errorBound=0.5",
    body: () => SHIFTS_CSV,
    result: { possible: true, total: 3 },
  },
  grouping: {
    json: { problem: SHIFTS, tolerance: 10 },
    query: "sense=min&tolerance=10",
    body: () => SHIFTS_CSV,
    result: { lossless: false, cells: { before: 4, after: 1 } },
  },
  tour: {
    json: { distances: DISTANCES, sense: "max" },
    query: "sense=max",
    body: () => DISTANCES.join("\n"),
    result: { status: "optimal", total: 23 },
  },
  teams: {
    json: { scores: DISTANCES, sense: "min", size: 2, apart: [[0, 1]] },
    query: "sense=min&size=2&apart=0,1",
    body: () => DISTANCES.join("\n"),
    result: { status: "optimal", total: 5, teams: [{ at: [0, 3] }, { at: [1, 2] }] },
  },
};

describe.each(Object.entries(CASES))("/v1/%s", (name, { json, query, body, result }) => {
  const path = `/v1/${name}`;
  const documented = ROUTES.find((route) => route.path === path).reply.json.strict();

  it("takes JSON, or files with an account of their reading", async () => {
    const fromJson = documented.parse(await ok("POST", path, { json }));
    const fromFiles = documented.parse(await ok("POST", `${path}?${query}`, { body: body() }));
    expect([fromJson, fromFiles]).toMatchObject([result, { ...result, read: { format: "csv" } }]);
  });

  it("caps the time limit, however it is set", async () => {
    const { mock, mockRestore } = vi.spyOn(Budget.prototype, "spend");
    for (const options of [{ timeLimitMs: 1e9 }, { workLimit: 1e18 }]) {
      const timed = json.problem ? { ...json, problem: { ...json.problem, options } } : { ...json, options };
      const answer = {
        ...ANSWER,
        constants: [
          [1, 2],
          [0, 0],
        ],
      };
      await ok("POST", path, { json: name === "verify" ? { ...timed, answer } : timed });
    }
    const limits = mock.contexts.flatMap(({ limits }) => limits.timeLimitMs ?? []);
    mockRestore();
    expect(Math.max(...limits)).toBeCloseTo(LIMITS.solve.maxTimeLimitMs, -3);
  });

  it.each([null, [], { problem: 1 }, { options: { timeLimitMs: "long" } }])("refuses %j", async (json) => {
    expect((await refusal("POST", path, { json })).status).toBe(422);
  });
});

it("verifies the service's own answer", async () => {
  const answer = await ok("POST", "/v1/solve", { json: CREWS });
  expect(await ok("POST", "/v1/verify", { json: { problem: CREWS, answer } })).toMatchObject({
    valid: true,
    total: 17,
  });
  const error = await refusal("POST", "/v1/verify?sense=min", { body: SHIFTS_CSV });
  expect(error.detail).toMatch(/^answer: .*form/);
});

it("takes a whole request as a JSON file, with fields in the query", async () => {
  const report = await ok("POST", "/v1/sensitivity?errorBound=1", { json: { problem: SHIFTS } });
  expect(report).toMatchObject({ stable: true });
});
