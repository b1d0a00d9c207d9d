/** Linear forms and deviates, on both machines, against references that share no code with them or with today's solver. */
import loadHighs from "highs";
import { describe, expect, it } from "vitest";
import { randomProblem } from "../../scripts/replay/problems.ts";
import { shapeOf, subscriptsOf } from "../../src/problem/shape.ts";
import { MACHINES } from "../../src/replay/installation.ts";
import { prepareJob } from "../../src/replay/job.ts";
import { readAnswer } from "../../src/replay/readout.ts";

const highs = await loadHighs();
const SEEDS = Array.from({ length: 20 }, (_, i) => i + 1);

function output(machine, program, problem) {
  const { installation, build, data, problem: parsed } = prepareJob({ machine, program, problem });
  const running = installation.start([...build.deck, ...data], { stopOnOverflow: true, senseSwitches: [] });
  running.run(50_000_000);
  expect(running.stop).toMatchObject({ cause: "program", code: 0 });
  return { lines: installation.readNumbers(running), punched: parsed.punched };
}

function answerOf(machine, program, problem) {
  const { lines, punched } = output(machine, program, problem);
  return readAnswer(program, lines, punched);
}

function cellsOf({ dimensions, scores }) {
  const shape = shapeOf(dimensions.map(({ frequencies }) => frequencies.length));
  return scores.map((score, cell) => ({ score, cell, at: subscriptsOf(shape, cell) }));
}

function relaxation(problem) {
  const cells = cellsOf(problem);
  const rows = problem.dimensions.flatMap(({ frequencies }, d) =>
    frequencies.map(
      (f, i) => `${cells.flatMap(({ at, cell }) => (at[d] === i ? `x${cell}` : [])).join("\n+ ")} = ${f}`,
    ),
  );
  const objective = cells.map(({ score, cell }) => `${score < 0 ? "-" : "+"} ${Math.abs(score)} x${cell}`).join("\n");
  const sense = problem.sense === "min" ? "Minimize" : "Maximize";
  return highs.solve(`${sense}\n${objective}\nSubject To\n${rows.join("\n")}\nEnd`).ObjectiveValue;
}

/** Every cell with its exact deviate, times N^(k-1), signed so that the least is the best. */
function exactDeviates(problem) {
  const { dimensions, sense } = problem;
  const cells = cellsOf(problem);
  const scale = BigInt(dimensions[0].frequencies.reduce((a, b) => a + b)) ** BigInt(dimensions.length - 1);
  const means = dimensions.map(({ frequencies }) => frequencies.map(() => 0n));
  for (const { at, score } of cells) {
    for (const [d, i] of at.entries()) {
      means[d][i] += at.reduce((w, j, e) => (e === d ? w : w * BigInt(dimensions[e].frequencies[j])), BigInt(score));
    }
  }
  const deviate = ({ at, score }) => at.reduce((rest, i, d) => rest - means[d][i], BigInt(score) * scale);
  return { scale, cells: cells.map((cell) => ({ ...cell, deviate: deviate(cell) * (sense === "min" ? 1n : -1n) })) };
}

describe.each(MACHINES)("on the %s", (machine) => {
  it("reduced matrices reach the optimum of the relaxation", () => {
    const statuses = new Set();
    for (const seed of SEEDS) {
      const problem = randomProblem(seed);
      const { total, status } = answerOf(machine, "reduced-matrices", problem);
      expect(total, `seed ${seed}`).toBeCloseTo(relaxation(problem), 5);
      statuses.add(status);
    }
    expect(statuses).toEqual(new Set(["optimal", "fractional"]));
  });

  it("reduced matrices stop at exact halves where no whole assembly is as good", () => {
    const problem = {
      sense: "max",
      scores: [
        [
          [1, 0],
          [0, 1],
        ],
        [
          [0, 1],
          [1, 0],
        ],
      ],
    };
    const answer = answerOf(machine, "reduced-matrices", problem);
    expect(answer).toMatchObject({ status: "fractional", total: 2 });
    expect(answer.groups.map(({ at, exact }) => `${at.join("")} ${exact}`)).toEqual([
      "000 1/2",
      "011 1/2",
      "101 1/2",
      "110 1/2",
    ]);
  });

  it("reduced matrices take few transformations for each form, even when every score ties", () => {
    const problem = { sense: "min", dimensions: new Array(3).fill({ size: 5 }), scores: new Array(125).fill(7) };
    const { total, transformations } = answerOf(machine, "reduced-matrices", problem);
    expect(total).toBe(35);
    expect(transformations).toBeLessThan(4 * 13);
  });

  it("deviates take the best available cell, exactly or within the stated rounding", () => {
    const roundings = new Set();
    for (const seed of SEEDS) {
      const problem = randomProblem(seed);
      const { lines, punched } = output(machine, "deviates", problem);
      const { roundingBound } = readAnswer("deviates", lines, punched);
      const { scale, cells } = exactDeviates(problem);
      const left = problem.dimensions.map(({ frequencies }) => [...frequencies]);
      const room = ({ at }) => Math.min(...at.map((i, d) => left[d][i]));
      for (const [, cell, count] of lines.slice(1, -1)) {
        const best = cells.filter(room).reduce((a, b) => (b.deviate < a.deviate ? b : a));
        if (roundingBound === 0) expect(cell, `seed ${seed}`).toBe(best.cell);
        expect(Number(cells[cell].deviate - best.deviate) / Number(scale)).toBeLessThanOrEqual(2 * roundingBound);
        expect(count).toBe(room(cells[cell]));
        for (const [d, i] of cells[cell].at.entries()) left[d][i] -= count;
      }
      roundings.add(roundingBound === 0);
    }
    expect(roundings.size).toBe(2);
  });
});

it("the drum holds 3 x 3 x 3 x 3 x 3 x 3, which has the most cells and forms that the 650's limit allows", () => {
  // Storage depends on the shape alone, so one group in the first cell will do, and is quick.
  const dimensions = new Array(6).fill({ frequencies: [1, 0, 0] });
  const scores = Array.from({ length: 729 }, (_, cell) => 7 + cell);
  expect(answerOf("650", "reduced-matrices", { sense: "min", dimensions, scores }).total).toBe(7);
});

it("the 704 takes twenty dimensions", () => {
  const problem = randomProblem(20, [...new Array(12).fill(1), ...new Array(8).fill(2)]);
  expect(answerOf("704", "reduced-matrices", problem).total).toBeCloseTo(relaxation(problem), 5);
});

it.each([
  ["a count", 2, /use every frequency/],
  ["a constant", 3, /is reduced|bounding set sum/],
  ["the total", 5, /total is that of its counts/],
])("output in which %s is wrong is not believed", (_, tag, claim) => {
  const { lines, punched } = output("704", "reduced-matrices", {
    sense: "min",
    scores: [
      [4, 1],
      [2, 9],
    ],
  });
  lines.find(([first]) => first === tag)[2] += 1;
  expect(() => readAnswer("reduced-matrices", lines, punched)).toThrow(claim);
});
