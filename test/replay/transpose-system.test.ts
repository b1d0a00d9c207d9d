/** The 650's own method: its optimum against HiGHS, its steps against the definition, and its place among the cases. */
import { describe, expect, it } from "vitest";
import { randomProblem } from "../../scripts/replay/problems.ts";
import { membersOf } from "../../src/problem/shape.ts";
import { listCases, replay, replayResponseSchema } from "../../src/replay/index.ts";
import { MACHINES } from "../../src/replay/installation.ts";
import { prepareJob } from "../../src/replay/job.ts";
import { beyondThe650 } from "../../src/replay/keypunch.ts";
import { reportedProgram } from "../../src/replay/methods.ts";
import { TRANSPOSE_SYSTEM } from "../../src/replay/programs/transpose-system.ts";
import { readAnswer } from "../../src/replay/readout.ts";
import { runHighs } from "../support/highs.ts";
import { compiled, refusal } from "./support.ts";

const program = "transpose-system";
const run = (request) => replay({ program, trace: { length: 0 }, ...request }, { now: () => 0 });
const relaxation = (problem) => runHighs({ ...problem, options: { relax: true } }).total;
const seeds = (count) => Array.from({ length: count }, (_, i) => 301 + i);
const exactCases = listCases().cases.filter((listed) => listed.program === "reduced-matrices");
const reportedShapes = [...new Set(exactCases.map(({ sizes }) => sizes.join("x")))];
const sizesOf = (name) => name.split("x").map(Number);

/** Runs the program with one line of its source changed. */
function altered(line, replacement) {
  expect(TRANSPOSE_SYSTEM.split(line)).toHaveLength(2);
  const runOn = compiled("704", TRANSPOSE_SYSTEM.replace(line, replacement));
  return (problem) => {
    const { punched } = prepareJob({ machine: "704", program, problem }).problem;
    const { lines, stop } = runOn(punched.numbers);
    expect(stop).toMatchObject({ cause: "program", code: 0 });
    return { lines, punched };
  };
}

describe("the optimum of the relaxation is reached", () => {
  it.each(reportedShapes)("for the report's %s", (name) => {
    const sizes = sizesOf(name);
    const machine = beyondThe650(sizes) ? "704" : "650";
    for (const seed of seeds(5)) {
      const problem = randomProblem(seed, sizes);
      expect(run({ machine, problem }).answer.total, `seed ${seed}`).toBeCloseTo(relaxation(problem), 4);
    }
  });

  it.each(MACHINES)("for any shape on the %s, whole or fractional", (machine) => {
    const statuses = seeds(20).map((seed) => {
      const problem = randomProblem(seed);
      const { total, status } = run({ machine, problem }).answer;
      expect(total, `seed ${seed}`).toBeCloseTo(relaxation(problem), 4);
      return status;
    });
    expect(new Set(statuses)).toEqual(new Set(["optimal", "fractional"]));
  });

  it("for the shape that takes most of the drum", () => {
    const problem = randomProblem(1, sizesOf("3x3x3x3x3x3"));
    expect(run({ machine: "650", problem }).answer.total).toBeCloseTo(relaxation(problem), 4);
  });

  it("by the rule against cycling, when that is in force from the start", () => {
    const cautious = altered("steps = 0", "steps = last");
    for (const seed of seeds(12)) {
      const problem = randomProblem(seed, [3, 3, 3]);
      const { lines, punched } = cautious(problem);
      expect(readAnswer(program, lines, punched).total, `seed ${seed}`).toBeCloseTo(relaxation(problem), 4);
    }
  });
});

it("every transformation comes from a solution of the transpose system that the frequencies contradict", () => {
  const report =
    "FOR i < r\nWRITE 7, steps, zero[i]\nEND\nFOR j < s\nWRITE 8, steps, form[spare + j]\nEND\nDO search\n";
  const watched = altered("  ELSE\n    DO search\n", `ELSE\n${report}`);
  let [checked, afterStriking] = [0, 0];
  for (const seed of seeds(6)) {
    const { lines, punched } = watched(randomProblem(seed, [4, 3, 5]));
    const { shape, frequencies } = punched.model;
    const written = (tag, step) => lines.filter(([a, b]) => a === tag && b === step).map(([, , value]) => value);
    const { transformations } = readAnswer(program, lines, punched);
    for (let step = 0; step < transformations; step++) {
      const [zeros, y] = [written(7, step), written(8, step)];
      const across = (cell) => Array.from(membersOf(shape, [cell])).reduce((sum, member) => sum + y[member], 0);
      expect(zeros.map(across), `seed ${seed}`).toEqual(zeros.map(() => 0));
      expect(y.reduce((sum, value, member) => sum + value * frequencies[member], 0)).toBeGreaterThan(0);
      checked++;
      if (step > 0 && written(7, step - 1).length === zeros.length) afterStriking++;
    }
  }
  expect(afterStriking).toBeGreaterThan(0);
  expect(checked).toBeGreaterThan(afterStriking);
});

it("takes few transformations even when every score ties", () => {
  const dimensions = [4, 4, 3, 3, 3].map((size) => ({ frequencies: new Array(size).fill(12 / size) }));
  const { answer } = run({ machine: "704", problem: { sense: "min", dimensions, scores: new Array(432).fill(7) } });
  expect(answer.total).toBe(84);
  expect(answer.transformations).toBeLessThan(4 * 13);
});

it("has the 650's limit on shapes, and its limit on words", () => {
  expect(refusal(() => run({ case: "midac-10x10", machine: "650" }))).toMatch(/too_large .* make 380; use the 704/);
  const problem = { sense: "min", dimensions: [{ size: 2 }, { size: 2 }], scores: new Array(4).fill(9e9) };
  expect(refusal(() => run({ machine: "650", problem }))).toMatch(/too_large problem: a number reached .* ten digits/);
});

describe("among the cases", () => {
  it("it stands for MIDAC's and the 650's, though a request must name it", () => {
    const own = listCases().cases.filter((listed) => reportedProgram(listed) === program);
    expect(own.map(({ table }) => table)).toEqual([1, 1, 1, 1, 1, 2, 2, 2]);
    expect(own.map(({ id }) => replay({ case: id, instructionLimit: 1 }).program)).toEqual(
      own.map(() => "reduced-matrices"),
    );
  });

  it.each(MACHINES)("the %s's time by linear forms comes with it, and with nothing else", (machine) => {
    const byForms = run({ case: "650-6x6", machine, program: "reduced-matrices" });
    expect(run({ case: "650-6x6", machine }).linearFormsSeconds).toBe(byForms.emulatedSeconds);
    const unfinished = run({ case: "650-6x6", machine, instructionLimit: 5000 });
    for (const other of [byForms, unfinished, run({ machine, problem: byForms.problem })]) {
      expect(other).not.toHaveProperty("linearFormsSeconds");
    }
  });

  it.each(exactCases)("$id is solved, with the 1956 time only if that was by this method", (listed) => {
    const { answer, modern, problem, reportedSeconds, notes } = replayResponseSchema.parse(run({ case: listed.id }));
    expect(answer.total).toBeCloseTo(relaxation(problem), 6);
    expect(modern.agrees).toBe(true);
    expect(reportedSeconds).toBe(listed.reportedMachine === "704" ? null : listed.reportedSeconds);
    expect(notes.join()).toMatch(/program is a reconstruction.*transpose system; the details are ours/);
  });
});
