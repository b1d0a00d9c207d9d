import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { teamsAnswerSchema } from "../../src/analysis/index.ts";
import { formTeams, InputError, solve, startTeams, type TeamsRequest } from "../../src/index.ts";
import { nextIndex, nextUnit, seededRandom, shuffle } from "../../src/solver/random.ts";
import { bestByEnumeration, expectNear, expectValid, type Request, symmetricTable } from "./teams-support.ts";

const RUNS = 300 * Number(process.env.PROPERTY_RUNS ?? 1);

function randomRequest(seed: number): Request {
  const random = seededRandom(seed);
  const upTo = (count: number): number => nextIndex(random, count);
  const size = 2 + upTo(4);
  const n = seed % 3 === 0 ? 1 + upTo(10) : 16 - size - upTo(2);
  const kinds = [
    () => upTo(100),
    () => upTo(3),
    () => (upTo(2000) - 1000) / 100,
    () => nextUnit(random),
    () => 1e9 + upTo(9),
  ];
  const [draw, forbidden] = [kinds[upTo(kinds.length)], [0, 0, 0.15, 0.5][upTo(4)]];
  const scores = symmetricTable(n, () => (nextUnit(random) < forbidden ? null : draw()));
  const members = shuffle(random, [...scores.keys()]);
  const teams = Math.ceil(n / size);
  const together = Array.from({ length: upTo(2) * upTo(2) * upTo(4) }, () =>
    members.splice(0, Math.min(2 + upTo(2), Math.ceil(n / teams))),
  );
  const apart = upTo(3) === 0 ? [[...together.flatMap((list) => list.slice(0, 1)), ...members].slice(0, teams)] : [];
  return { sense: upTo(2) ? "min" : "max", size, scores, together, apart, options: { seed, workLimit: 1e9 } };
}

function randomPoints(n: number, seed: number): number[][] {
  const random = seededRandom(seed);
  return Array.from({ length: n }, () => [nextIndex(random, 1000), nextIndex(random, 1000)]);
}

function randomScores(n: number, seed: number): Request["scores"] {
  const random = seededRandom(seed);
  return symmetricTable(n, () => nextIndex(random, 100));
}

describe("against enumeration", () => {
  test("proves the optimum, or that there is none", () => {
    const seen = new Set<string>();
    for (let seed = 0; seed < RUNS; seed++) {
      const request = randomRequest(seed);
      const [answer, best] = [formTeams(request), bestByEnumeration(request)];
      expect(answer.status, `seed ${seed}`).toBe(best === null ? "infeasible" : "optimal");
      seen.add(answer.status).add(answer.stats.nodes > 0 ? "search" : "");
      if (best === null) continue;
      expectValid(request, answer);
      expectNear(answer.total, best);
    }
    expect([...seen]).toEqual(expect.arrayContaining(["optimal", "infeasible", "search"]));
  });

  test("gives a valid bound wherever the work runs out", () => {
    let stopped = 0;
    for (let seed = 0; seed < RUNS / 2; seed++) {
      const request = { ...randomRequest(seed), options: { workLimit: 1 + 3000 * (seed % 150) } };
      const [answer, best] = [formTeams(request), bestByEnumeration(request)];
      if (answer.total !== null) expectValid(request, answer);
      if (answer.stats.limit === "work") stopped++;
      if (best === null) expect(answer.total).toBeNull();
      else expect((request.sense === "min" ? 1 : -1) * (best - (answer.bound ?? NaN))).toBeGreaterThan(-1e-9);
    }
    expect(stopped).toBeGreaterThan(10);
  });

  test("a huge score for never blurs nothing", () => {
    for (let seed = 0; seed < 20; seed++) {
      const plain = randomScores(9 + (seed % 2), seed);
      const scores = plain.map((row) => row.map((score) => ((score ?? 0) > 85 ? 1e32 : score)));
      const request: Request = { sense: "min", size: 2 + (seed % 3), scores };
      expect(formTeams(request)).toMatchObject({ status: "optimal", total: bestByEnumeration(request) });
    }
  });
});

describe("points", () => {
  const points = randomPoints(8, 1).map(([x, y]) => [x / 12, y / 7]);
  const mean = (part: (point: number[]) => number): number => points.reduce((sum, p) => sum + part(p), 0) / 8;
  const covariance = (i: number, j: number): number =>
    (mean((p) => p[i] * p[j]) - mean((p) => p[i]) * mean((p) => p[j])) * (8 / 7);
  const [xx, xy, yy] = [covariance(0, 0), covariance(0, 1), covariance(1, 1)];
  const [sin, cos] = [Math.sin, Math.cos].map((of) => (degrees: number) => of((degrees * Math.PI) / 180));
  const byDefinition = {
    euclidean: ([a, b], [c, d]) => Math.hypot(a - c, b - d),
    squared: ([a, b], [c, d]) => (a - c) ** 2 + (b - d) ** 2,
    manhattan: ([a, b], [c, d]) => Math.abs(a - c) + Math.abs(b - d),
    haversine: ([a, b], [c, d]) => 6371 * Math.acos(sin(a) * sin(c) + cos(a) * cos(c) * cos(b - d)),
    mahalanobis: ([a, b], [c, d]) =>
      Math.sqrt((yy * (a - c) ** 2 - 2 * xy * (a - c) * (b - d) + xx * (b - d) ** 2) / (xx * yy - xy ** 2)),
  } satisfies Record<string, (p: number[], q: number[]) => number>;

  test.each(Object.keys(byDefinition) as (keyof typeof byDefinition)[])("%s", (distance) => {
    for (const [sense, size, round] of [
      ["min", 2, false],
      ["max", 3, false],
      ["min", 4, true],
    ] as const) {
      const scores = symmetricTable(8, (a, b) =>
        (round ? Math.round : Number)(byDefinition[distance](points[a], points[b])),
      );
      const answer = formTeams({ sense, size, points, distance, round });
      expect(answer.status).toBe("optimal");
      expectValid({ sense, size, scores }, answer);
      expectNear(answer.total, bestByEnumeration({ sense, size, scores }) ?? NaN);
    }
  });

  test("odd clusters far apart are paired across the gaps", () => {
    const line = Array.from({ length: 6 * 15 }, (_, i) => [1000 * Math.floor(i / 15) + (i % 15)]);
    const answer = formTeams({ sense: "min", size: 2, points: shuffle(seededRandom(1), line) });
    // On a line, neighbours pair off: 42 pairs at 1, and three gaps of 986.
    expect(answer).toMatchObject({ status: "optimal", total: 42 + 3 * 986 });
  });

  test("a long list gets teams and a bound with little work", () => {
    const answer = formTeams({ sense: "min", size: 4, points: randomPoints(20_000, 2), options: { workLimit: 1e8 } });
    expect(answer).toMatchObject({ status: "feasible", stats: { limit: "work" } });
    expect(answer.stats.work).toBeLessThan(1.2e8);
    // Teams drawn at random would average 521 a pair.
    expect((answer.total ?? NaN) / 30_000).toBeLessThan(10);
  });
});

describe("larger lists", () => {
  test.each([
    [200, 2],
    [30, 3],
    [30, 5],
    [23, 4],
  ])("%i in teams of %i are proved", (n, size) => {
    const request: Request = { sense: "max", size, scores: randomScores(n, size), options: { workLimit: 2e9 } };
    const answer = formTeams(request);
    expect(teamsAnswerSchema.parse(answer)).toMatchObject({ status: "optimal", stats: { proof: "exact" } });
    expectValid(request, answer);
  });

  test("pairs are proved whatever their blossoms", () => {
    for (let seed = 0; seed < RUNS / 5; seed++) {
      const n = 20 + (seed % 97);
      const grid = [1, 1, 100, 250][seed % 4];
      const points = randomPoints(n, seed).map((point) => point.map((x) => Math.floor(x / grid)));
      const sense = seed % 5 === 0 ? "max" : "min";
      const answer = formTeams({ sense, size: 2, points, round: seed % 3 === 0, options: { workLimit: 1e9 } });
      expect(answer.status, `seed ${seed}`).toBe("optimal");
    }
  });

  test("the manual's example", () => {
    const manual = readFileSync("docs/teams.md", "utf8");
    const [, request = "", quoted = ""] = /formTeams\((.*?)\);\n```\s*```json(.*?)```/s.exec(manual) ?? [];
    const asJson = request.replace(/(\w+):/g, '"$1":').replace(/,\s*}/, "}");
    expect(formTeams(JSON.parse(asJson))).toMatchObject(JSON.parse(quoted));
  });

  test("planted teams are found among 120", () => {
    const random = seededRandom(5);
    const scores = symmetricTable(120, (a, b) => (a % 20 === b % 20 ? 100 : nextIndex(random, 100)));
    expect(formTeams({ sense: "max", size: 6, scores, options: { workLimit: 1e9 } })).toMatchObject({
      status: "optimal",
      total: 30_000,
    });
  });

  test("steps take the same path whatever is solved between them", () => {
    const request: TeamsRequest = { sense: "max", size: 3, scores: randomScores(90, 3), options: { workLimit: 1e8 } };
    const forming = startTeams(request);
    let steps = 0;
    for (; !forming.done; steps++) {
      forming.step();
      formTeams({ sense: "min", size: 2, scores: randomScores(12, steps) });
    }
    const { stats, ...whole } = formTeams(request);
    expect(steps).toBeGreaterThan(3);
    expect(forming.answer()).toMatchObject({ ...whole, stats: { work: stats.work } });
  });

  test("stops at a gap, at the time and when cancelled", () => {
    const request: TeamsRequest = { sense: "max", size: 6, scores: randomScores(120, 4) };
    expect(formTeams({ ...request, options: { gap: 0.3 } }).stats.limit).toBe("gap");
    expect(formTeams({ ...request, options: { timeLimitMs: 10 } }, { now: () => 0 }).stats.limit).toBe("time");
    expect(formTeams(request, { cancelled: () => true })).toMatchObject({
      status: "feasible",
      stats: { limit: "cancelled" },
    });
  });
});

test("refuses teams whose pairs are too many to add up", () => {
  const request: TeamsRequest = { sense: "min", size: 500, points: randomPoints(1000, 0) };
  expect(() => formTeams(request, { limits: { maxBytes: 2 ** 21 } })).toThrow(/^size: teams of 500 from 1000/);
});

describe("tables", () => {
  const _ = null;
  test.each([
    [
      "upper, with nulls",
      [
        [_, 1, 5, 7],
        [_, _, 6, 4],
        [_, _, _, 2],
        [_, _, _, _],
      ],
    ],
    [
      "lower, with zeros",
      [
        [0, 0, 0, 0],
        [1, 0, 0, 0],
        [5, 6, 0, 0],
        [7, 4, 2, 0],
      ],
    ],
    ["lower, in short rows", [[], [1], [5, 6], [7, 4, 2]]],
    ["upper, in short rows with a diagonal", [[9, 1, 5, 7], [9, 6, 4], [9, 2], [9]]],
  ])("one triangle holds both ways: %s", (_name, scores) => {
    expect(formTeams({ sense: "max", size: 2, scores, members: ["a", "b", "c", "d"] })).toMatchObject({
      total: 13,
      teams: [
        { members: ["a", "d"], score: 7 },
        { members: ["b", "c"], score: 6 },
      ],
      warnings: [],
    });
  });

  test("otherwise both directions are added, with a warning", () => {
    const answer = formTeams({
      sense: "max",
      size: 2,
      scores: [
        [0, 0.1, 9],
        [0.2, 0, 0.1],
        [_, 0.1, 0],
      ],
    });
    expect(answer).toMatchObject({ total: 0.3, warnings: [expect.stringContaining("both directions")] });
  });

  test("names who cannot be placed", () => {
    const scores = symmetricTable(4, (a) => (a === 3 ? null : 1));
    expect(formTeams({ sense: "min", size: 2, scores, members: ["a", "b", "c", "d"] }).reason).toContain('"d"');
  });

  test("an assignment of a list to itself points to teams unless it is pairs", () => {
    const warningFor = (scores: Request["scores"], others = ["a", "b", "c", "d"]): string | null => {
      const problem = {
        sense: "min" as const,
        dimensions: [{ members: ["a", "b", "c", "d"] }, { members: others }],
        scores,
      };
      return solve(problem).warnings[0] ?? null;
    };
    const round = [
      [9, 1, 9, 9],
      [9, 9, 1, 9],
      [9, 9, 9, 1],
      [1, 9, 9, 9],
    ];
    expect(warningFor(round)).toContain('"a" has "b", who has "c"');
    expect(warningFor(symmetricTable(4, () => 1))).toContain("with itself");
    expect(warningFor(round, ["a", "b", "c", "e"])).toBeNull();
    expect(warningFor(symmetricTable(4, (a, b) => (a + b === 3 ? -1 : 1)))).toBeNull();
  });
});

test.each<[string, object, string]>([
  ["points[1]", { points: [[0, 0], [1]] }, "expected 2 coordinates"],
  [
    "points[1][0]",
    {
      points: [
        [0, 0],
        [91, 0],
      ],
      distance: "haversine",
    },
    "latitude",
  ],
  ["points[0][1]", { points: [[0, "1"]] }, "number"],
  [
    "distance",
    {
      points: [
        [0, 0],
        [1, 2],
        [2, 4],
      ],
      distance: "mahalanobis",
    },
    "no inverse",
  ],
  ["together[0]", { together: [[0, 1, 2]] }, "the largest team has 2"],
  [
    "together[1]",
    {
      together: [
        [0, 1],
        [1, 2],
      ],
    },
    "share its members",
  ],
  ["together[0]", { together: [0, 1] }, "a list of members"],
  ["apart[0]", { apart: [[0, 1, 2]] }, "more teams than 2"],
  ["apart[0]", { together: [[0, 1]], apart: [[1, 0]] }, "also to be together"],
  ["apart[0][1]", { apart: [[0, "Zed"]] }, 'no member "Zed"'],
  ["apart[0][1]", { apart: [[0, 0]] }, "twice"],
  ["members", { members: ["a"] }, "expected 4 names"],
  ["members[2]", { members: ["a", "b", "a", "c"] }, "of its own"],
  ["size", { size: 1 }, "from 2 up"],
  ["scores", { points: undefined }, "either scores or points"],
  ["points", { scores: [[0]] }, "cannot go with scores"],
  [
    "scores[1]",
    {
      points: undefined,
      scores: [
        [0, 1, 2],
        [1, 0],
        [2, 1, 0],
      ],
    },
    "3 entries",
  ],
  [
    "scores",
    {
      points: undefined,
      scores: [
        [0, 1e300],
        [1e300, 0],
      ],
    },
    "use null",
  ],
  ["points", { points: randomPoints(101, 0) }, "over the limit of 100"],
])("refuses a faulty %s", (field, change, cause) => {
  const request = { sense: "min", size: 2, points: randomPoints(4, 0), ...change } as TeamsRequest;
  const run = (): unknown => formTeams(request, { limits: { maxMembers: 100 } });
  expect(run).toThrow(InputError);
  expect(run).toThrow(expect.objectContaining({ field, message: expect.stringContaining(cause) }));
});
