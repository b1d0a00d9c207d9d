/** Solves in the Worker itself, a step at a time, so that other calls are served meanwhile. */
import type { ServedAnswer } from "../jobs/schema.ts";
import { Stopwatch } from "../jobs/stopwatch.ts";
import type { Parsed } from "../problem/parse.ts";
import { Solver } from "../solver/index.ts";
import type { Visit } from "./visit.ts";

export type DirectGoal = "solve" | "approximate";

/** Setting up a solve and writing out its answer, which the solver does not count. */
const OVERHEAD_WORK = { each: 1e5, perMember: 1000 };

export async function solveInSteps(visit: Visit, parsed: Parsed, goal: DirectGoal): Promise<ServedAnswer> {
  let meter = { work: 0 };
  const stopwatch = new Stopwatch(() => meter.work);
  const solver = new Solver(parsed, goal, { now: () => stopwatch.ms });
  meter = solver.state.meter;
  visit.work += OVERHEAD_WORK.each + OVERHEAD_WORK.perMember * parsed.model.shape.memberCount;
  while (!solver.done) {
    await visit.breathe();
    const before = meter.work;
    solver.step();
    visit.work += meter.work - before;
  }
  const answer = solver.answer();
  return { ...answer, stats: { ...answer.stats, ...stopwatch.elapsed() } };
}
