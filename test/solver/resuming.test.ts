import { describe, expect, it } from "vitest";
import { crewTerms, grouped, uniform } from "../../scripts/families.ts";
import { WORK_PER_MS } from "../../src/solver/budget.ts";
import { solve } from "../../src/solver/index.ts";
import { MAX_QUERIES_PER_STEP } from "../../src/solver/machine.ts";
import { CHECKPOINT_VERSION, decodeCheckpoint, encodeCheckpoint } from "../../src/solver/state/checkpoint.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { forSeeds, randomProblem } from "../support/random-problems.ts";
import { drive } from "./drive.ts";

const stored = (state) => decodeCheckpoint(encodeCheckpoint(state));
const hard = uniform([45, 45, 45], 1);
const limited = (problem, workLimit) => ({ ...problem, options: { workLimit } });

describe("checkpoints", () => {
  it("change nothing, wherever they are taken", () => {
    forSeeds(150, (seed) => {
      const problem = randomProblem(seed, { size: 6, units: 15 });
      expect(drive(problem, { between: stored }).answer).toEqual(drive(problem).answer);
    });
  });

  it.each([
    ["a long search", limited(hard, 8e7)],
    ["many dimensions", limited(grouped([6, 6, 6, 6, 6, 6], 2), 8e7)],
    ["terms", limited(crewTerms([12, 12, 12, 12, 12], 3), 8e7)],
    ["a network", grouped([150, 150], 4)],
  ])("change nothing in %s, whose steps ask little each", (_, problem) => {
    let asked = 0;
    const between = (state) => {
      expect(asked).toBeLessThanOrEqual(MAX_QUERIES_PER_STEP);
      asked = 0;
      return stored(state);
    };
    const { answer } = drive(problem, { between, onQuery: () => asked++ });
    expect(answer).toEqual(drive(problem).answer);
    checkAnswer(problem, answer);
  });

  it("are refused when cut short, or from a later release", () => {
    const bytes = encodeCheckpoint({ cells: new Float64Array(4) });
    expect(() => decodeCheckpoint(bytes.slice(0, -1))).toThrow("cut short");
    bytes[0] = CHECKPOINT_VERSION + 1;
    expect(() => decodeCheckpoint(bytes)).toThrow("this release reads");
  });
});

describe("limits", () => {
  it("stop a solve whose clock stands still", () => {
    const answer = solve({ ...hard, options: { timeLimitMs: 40 } }, { now: () => 0 });
    expect(answer).toMatchObject({ status: "feasible", stats: { limit: "time" } });
    expect(answer.stats.work / WORK_PER_MS).toBeCloseTo(40, -1);
    checkAnswer(hard, answer);
  });

  it("give the same answer for the same work, whatever the clock does", () => {
    let ticks = 0;
    const [a, b] = [() => 0, () => ticks++].map((now) => solve(limited(hard, 3e7), { now }));
    expect({ ...a, stats: a.stats.work }).toEqual({ ...b, stats: b.stats.work });
  });

  it("keep the best answer when cancelled", () => {
    let polls = 0;
    const answer = solve(hard, { cancelled: () => ++polls > 20 });
    expect(answer).toMatchObject({ status: "feasible", stats: { limit: "cancelled" } });
    checkAnswer(hard, answer);
  });

  it("stop at the gap that was asked for", () => {
    const answer = solve({ ...hard, options: { gap: 0.6, workLimit: 1e10 } });
    expect(answer).toMatchObject({ status: "feasible", stats: { limit: "gap" } });
    expect(answer.gap).toBeLessThanOrEqual(0.6);
  });
});
