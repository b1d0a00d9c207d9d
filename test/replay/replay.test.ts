import { describe, expect, it } from "vitest";
import { randomProblem } from "../../scripts/replay/problems.ts";
import { listCases, replay, replayCasesSchema, replayResponseSchema } from "../../src/replay/index.ts";
import { approximate, solve } from "../../src/solver/index.ts";
import { refusal } from "./support.ts";

const STILL = { now: () => 0 };
const { cases } = listCases();
const SMALL = {
  sense: "min",
  scores: [
    [4, 1],
    [2, 9],
  ],
};
const exact = (machine, problem, more = {}) =>
  replay({ machine, program: "reduced-matrices", problem, ...more }, STILL);
const filled = (sizes, score = 1) => ({
  sense: "min",
  dimensions: sizes.map((size) => ({ frequencies: [1, ...new Array(size - 1).fill(0)] })),
  scores: new Array(sizes.reduce((a, b) => a * b)).fill(score),
});

function modernTotal(program, problem) {
  if (program === "deviates") return approximate({ ...problem, options: { polish: false } }).total;
  return solve({ ...problem, options: { relax: true } }).total;
}

describe("the cases", () => {
  it("are the 19 rows of the four tables, said to be reconstructions", () => {
    expect(replayCasesSchema.parse(listCases()).notice).toMatch(/seeded reconstruction/);
    const tables = [1, 2, 3, 4].map((table) => cases.filter((listed) => listed.table === table));
    expect(tables.map((rows) => `${rows.length} ${rows[0].reportedMachine}`)).toEqual([
      "5 MIDAC",
      "3 650",
      "5 704",
      "6 704",
    ]);
    expect(new Set(cases.map(({ id }) => id)).size).toBe(19);
    expect(cases.at(-1)).toMatchObject({ sizes: [15, 186], groups: 3077, reportedSeconds: 1170, machines: ["704"] });
  });

  it.each(cases.flatMap(({ id, machines }) => machines.map((machine) => [id, machine])))(
    "%s on the %s agrees with today's solver",
    (id, machine) => {
      const response = replayResponseSchema.parse(replay({ case: id, machine }, STILL));
      const { answer, modern, problem, program, time } = response;
      expect(answer.total).toBeCloseTo(modernTotal(program, problem), 7);
      expect(answer.groups.reduce((sum, { count }) => sum + count, 0)).toBeCloseTo(response.case.groups, 9);
      expect(modern).toMatchObject({ agrees: true, optimum: { status: "optimal" } });
      expect(response.reportedSeconds).toBe(response.case.reportedSeconds);
      expect(response.notes[0]).toMatch(/seeded reconstruction/);
      expect(time.input + time.computing + time.output).toBeCloseTo(response.emulatedSeconds, 6);
      expect(Math.min(...Object.values(time))).toBeGreaterThan(0);
    },
  );

  it("show no 1956 time beside a different program", () => {
    expect(replay({ case: "650-3x4", program: "deviates" }, STILL).reportedSeconds).toBeNull();
  });
});

describe.each(["650", "704"])("a problem of one's own on the %s", (machine) => {
  it.each(["reduced-matrices", "deviates"])("agrees with today's solver by %s", (program) => {
    let compared = 0;
    for (let seed = 101; seed <= 108; seed++) {
      const problem = randomProblem(seed);
      const { answer } = replay({ machine, program, problem, trace: { length: 0 } }, STILL);
      // Rounded deviates are held to their bound in programs.test.ts.
      if (answer.roundingBound) continue;
      expect(answer.total, `seed ${seed}`).toBeCloseTo(modernTotal(program, problem), 5);
      compared++;
    }
    expect(compared).toBeGreaterThan(3);
  });

  it("shows exact fractions beside the whole-number optimum", () => {
    const { answer, modern, notes } = exact(machine, {
      sense: "max",
      scores: [
        [
          [1, 0],
          [0, 1],
        ],
        [
          [0, 1],
          [1.5, 0],
        ],
      ],
    });
    expect(answer).toMatchObject({ status: "fractional", total: 2.25, exactTotal: "9/4" });
    expect(modern.optimum).toMatchObject({ status: "optimal", total: 1.5 });
    expect(notes.join()).toMatch(/stops at the fractional solution/);
  });

  it("may have names, terms, decimals and fractional frequencies", () => {
    const { answer } = exact(machine, {
      sense: "max",
      dimensions: [{ members: ["a", "b"], frequencies: [0.5, 1.5] }, { members: ["x", "y"] }],
      terms: [
        {
          over: [1, 0],
          scores: [
            [0.1, 0.2],
            [0.7, 0.3],
          ],
          weight: 0.5,
        },
        { over: [0], scores: [1, 2] },
      ],
    });
    expect(answer).toMatchObject({ status: "optimal", exactTotal: "77/20" });
    expect(answer.groups.map(({ members, count, score }) => [members.join(""), count, score])).toEqual([
      ["ay", 0.5, 1.35],
      ["bx", 1, 2.1],
      ["by", 0.5, 2.15],
    ]);
  });

  it("is answered from the decks: run again as a program of one's own, they give the same output", () => {
    const first = exact(machine, SMALL, { listing: true });
    const assembly = first.listing.assembly.map((line) => line.slice(21)).join("\n");
    const programs = [
      { deck: first.decks.program },
      { language: "assembly", source: assembly },
      { language: "autocode", source: first.listing.autocode.join("\n") },
    ];
    for (const program of programs) {
      const again = replay({ machine, program, cards: first.decks.input });
      expect(again).toMatchObject({ answer: null, decks: first.decks, emulatedSeconds: first.emulatedSeconds });
    }
  });

  it("repeats exactly, and can be stepped through window by window", () => {
    const whole = exact(machine, SMALL, { trace: { length: 60 } });
    expect(exact(machine, SMALL, { trace: { length: 60 } })).toEqual(whole);
    const { first, steps, registers } = whole.trace;
    expect([first, steps[0].registers.length]).toEqual([whole.loading.instructions, registers.length]);
    const later = exact(machine, SMALL, { trace: { first: first + 40, length: 20 } });
    expect(later).toEqual({ ...whole, trace: { ...whole.trace, first: first + 40, steps: steps.slice(40) } });
    const last = exact(machine, SMALL, { trace: { first: whole.instructions - 1 } }).trace.steps;
    expect(last).toMatchObject([{ text: expect.stringMatching(/^H(LT|PR) 0+\b/), registers: whole.trace.final }]);
  });

  it("has no answer if the instruction limit comes first", () => {
    expect(exact(machine, SMALL, { instructionLimit: 5000 })).toMatchObject({
      outcome: { kind: "instruction-limit" },
      instructions: 5000,
      answer: null,
    });
  });
});

it("times today's solver by the clock it is given", () => {
  let ms = 0;
  expect(replay({ case: "704-3x4" }, { now: () => (ms += 5) }).todaySeconds).toBe(0.005);
  expect(replay({ case: "704-3x4" }, STILL).todaySeconds).toBeNull();
});

it("measures efficiency from the mean of all assemblies", () => {
  const scores = [
    [2, 8, 8],
    [1, 0, 7],
    [0, 0, 0],
  ];
  const { answer } = replay({ machine: "704", program: "deviates", problem: { sense: "min", scores } }, STILL);
  expect(answer.efficiency).toBeCloseTo((answer.total - 26 / 3) / (2 - 26 / 3), 12);
});

describe("a program of one's own", () => {
  const assembly = (machine, source, limits) => replay({ machine, program: { language: "assembly", source } }, limits);

  it("reads numbers and prints", () => {
    const program = { language: "autocode", source: "READ a\nREAD b\nWRITE a, b, a * b\nSTOP 12" };
    const { decks, outcome } = replay({ machine: "704", program, numbers: [6, -7] });
    expect(decks.printed).toEqual(["           6          -7         -42"]);
    expect(outcome).toMatchObject({ kind: "halted", code: 12 });
  });

  it("is reported when it runs away or stops the machine", () => {
    const runaway = assembly("704", "A TRA A\n END A", { maxInstructions: 9999 });
    expect(runaway).toMatchObject({ instructions: 9999, outcome: { kind: "instruction-limit", location: "00030" } });
    expect(assembly("650", "0100 DIV 0 0\n END 100").outcome).toMatchObject({
      kind: "machine-stop",
      cause: "divide",
      location: "0100",
    });
    expect(replay({ machine: "704", program: { deck: [] } }).outcome.cause).toBe("reader-empty");
  });

  it("is stopped after a day of emulated time", () => {
    const source = "A WRS 145\n CPY 0\n ETT\n TRA B\n TRA A+1\nB REW 145\n RDS 145\n TRA B\n END A";
    expect(assembly("704", source).outcome.kind).toBe("time-limit");
  });
});

describe("refusals", () => {
  const past = (machine, problem, program = "reduced-matrices") => ({ machine, program, problem });
  const own = (more) => ({ machine: "650", program: { deck: [] }, ...more });

  it.each([
    [past("650", filled([8, 8])), /too_large problem.dimensions: .*s\(s - k \+ 1\) <= 235.* make 240; use the 704/],
    [past("650", filled(new Array(8).fill(1)), "deviates"), /too_large .*k <= 7, and here k = 8/],
    [{ case: "midac-10x10", machine: "650" }, /too_large .* make 380/],
    [past("704", filled(new Array(21).fill(1))), /problem.dimensions: .*20/],
    [past("704", filled([100, 100])), /too_large problem: 10000 scores .* core of 8192 words; .*coreWords: 32768/],
    [past("704", filled([40, 40])), /too_large problem: the program, 1600 scores .* core of 8192 words/],
    [past("704", filled([200, 200])), /too_large problem.dimensions: 40000 cells .* 32768 words/],
    [past("650", filled([2, 2], 1e10)), /too_large problem.scores\[0\]\[0\]: .* ten digits/],
    [past("704", filled([2, 2], 2 ** 35)), /too_large problem.scores\[0\]\[0\]: .* 35 bits/],
    [past("704", filled([2, 2], Math.PI)), /too_large problem.scores: .* decimal places/],
    [
      past("650", {
        sense: "min",
        scores: [
          [9e9, 9e9],
          [9e9, 9e9],
        ],
      }),
      /too_large problem: a number reached .* ten digits/,
    ],
    [past("704", filled([2, 2], 3e10), "deviates"), /too_large problem: a number reached .* 35 bits/],
    [
      past("704", {
        sense: "min",
        scores: [
          [1, null],
          [1, 1],
        ],
      }),
      /problem.scores\[0\]\[1\]: .* a score for every cell/,
    ],
    [past("704", { sense: "min", scores: [[1, 2]] }), /problem.dimensions: .* total 1, 2; add a dummy/],
    [
      past("704", { sense: "min", dimensions: [{ minimums: 1 }, {}], scores: [[1]] }),
      /conflict problem.dimensions\[0\].minimums: the 1956 programs have no minimums/,
    ],
    [
      past("650", { sense: "min", dimensions: [{}, { fill: "any" }], scores: [[1]] }),
      /conflict problem.dimensions\[1\].fill: .* no fill "any"/,
    ],
    [
      past("704", { sense: "min", dimensions: [{ size: 1 }, { size: 1 }], cells: [{ at: [0, null], score: 1 }] }),
      /conflict problem.cells: .* no cells with nobody/,
    ],
    [past("704", { ...SMALL, constraints: [{ each: [0], op: "<=", value: 9 }] }), /conflict problem.constraints/],
    [past("704", { sense: "min", scores: [[1e300]] }), /too_large problem.scores\[0\]\[0\]: .* does not fit/],
    [past("704", { ...SMALL, maxPerCell: 1 }), /conflict problem.maxPerCell/],
    [past("704", { ...SMALL, options: { method: "equations" } }), /conflict problem.options.method/],
    [past("704", { sense: "min", scores: [[1, 2], [3]] }), /shape_mismatch problem.scores\[1\]: expected a list of 2/],
    [null, /invalid_field request:/],
    [{ machine: 650 }, /machine: expected "650" or "704"/],
    [{ program: "deviates", problem: SMALL }, /machine: give/],
    [{ machine: "650", program: "simplex" }, /program: expected "reduced-matrices"/],
    [{ machine: "650", program: "deviates" }, /problem: give a problem/],
    [{ case: "nine" }, /case: there is no case "nine"; give one of midac-3x4/],
    [{ case: "650-3x4", problem: SMALL }, /conflict problem: cannot go with case/],
    [{ case: "650-3x4", coreWords: 4096 }, /conflict coreWords/],
    [{ case: "650-3x4", trace: { length: 1001 } }, /trace.length/],
    [{ case: "650-3x4", instructionLimit: 1e9 }, /too_large instructionLimit/],
    [own({ program: { source: "" } }), /program: give language and source/],
    [own({ program: { language: "autocode", source: "a = 1\n".repeat(2000) } }), /too_large program.source: .* drum/],
    [own({ cards: ["", "abc"] }), /cards\[1\]: column 1: the keypunch has no "a"/],
    [own({ cards: ["1".repeat(81)] }), /cards\[0\]: 81 characters/],
    [own({ cards: [7] }), /cards\[0\]: expected a card/],
    [own({ numbers: [1, 0.5] }), /numbers\[1\]: expected a whole number/],
  ])("name the cause and the place (%#)", (request, message) => {
    expect(refusal(() => replay(request))).toMatch(message);
  });

  it("give way where their remedy is followed", () => {
    expect(exact("704", filled([40, 40]), { coreWords: 32768 }).answer.total).toBe(1);
  });
});
