/** Solves in the Worker itself, a step at a time, so that other calls are served meanwhile. */
import { solverBytes } from "../jobs/admission.ts";
import { messageBytes } from "../jobs/calls.ts";
import type { ServedAnswer } from "../jobs/schema.ts";
import { Stopwatch } from "../jobs/stopwatch.ts";
import type { Parsed } from "../problem/parse.ts";
import { Solver } from "../solver/index.ts";
import type { Visit } from "./visit.ts";

export type DirectGoal = "solve" | "approximate";

/** Setting up a solve and writing out its answer, which the solver does not count. */
const OVERHEAD_WORK = { each: 1e5, perMember: 1000 };

export function cellsOf({ model, scores }: Parsed): number {
  return scores.kind === "cells" ? scores.values.length : model.shape.cellCount;
}

/** The memory for solving these one after another. */
export function bytesToSolve(problems: readonly Parsed[]): number {
  const largest = Math.max(0, ...problems.map((parsed) => solverBytes(parsed.model, cellsOf(parsed))));
  return problems.reduce((sum, { scores }) => sum + messageBytes(scores), largest);
}

/** Once the key's budget is used up, it ends with the best answer so far. */
export async function solveInSteps(visit: Visit, parsed: Parsed, goal: DirectGoal): Promise<ServedAnswer> {
  let overdraft: string | null = null;
  let meter = { work: 0 };
  const stopwatch = new Stopwatch(() => meter.work);
  const solver = new Solver(parsed, goal, { now: () => stopwatch.ms, cancelled: () => overdraft !== null });
  meter = solver.state.meter;
  visit.work += OVERHEAD_WORK.each + OVERHEAD_WORK.perMember * parsed.model.shape.memberCount;
  while (!solver.done) {
    await visit.breathe();
    overdraft = visit.overdraft;
    const before = meter.work;
    solver.step();
    visit.work += meter.work - before;
  }
  const answer = solver.answer();
  if (overdraft !== null && answer.stats.limit === "cancelled") answer.warnings.push(overdraft);
  return { ...answer, stats: { ...answer.stats, ...stopwatch.elapsed() } };
}
