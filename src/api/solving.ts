/** Solves in the Worker itself, a step at a time, so that other calls are served meanwhile. */

import { startTeams, type TeamsAnswer } from "../analysis/index.ts";
import { solverBytes } from "../jobs/admission.ts";
import { messageBytes } from "../jobs/calls.ts";
import { listedOf } from "../jobs/plan.ts";
import type { ServedAnswer } from "../jobs/schema.ts";
import { Stopwatch } from "../jobs/stopwatch.ts";
import type { Answer } from "../problem/answer.ts";
import type { Parsed } from "../problem/parse.ts";
import { isList } from "../problem/schema.ts";
import { type Host, Solver } from "../solver/index.ts";
import { LIMITS, SOLVE_SIZES } from "./limits.ts";
import type { Visit } from "./visit.ts";

export type DirectGoal = "solve" | "approximate";

/** Other calls wait for a step, so that is kept to about 35 ms. */
export const SERVICE_HOST: Host = { limits: SOLVE_SIZES, stepWork: 2.5e7 };

/** Setting up a solve and writing out its answer, which the solver does not count. */
const OVERHEAD_WORK = { each: 1e5, perMember: 1000 };

export function cellsOf({ model, scores }: Parsed): number {
  return listedOf(model.shape, scores)?.length ?? model.shape.cellCount;
}

/** A short request of points can stand for large tables of distances, which checking it may already work out. */
export function bytesToParse(problem: unknown): number {
  const { dimensions } = Object(problem);
  if (!Array.isArray(dimensions)) return 0;
  const points = dimensions.reduce((sum: number, own) => sum + (isList(own?.points) ? own.points.length : 0), 0);
  return Math.min(LIMITS.problem.maxMemoryBytes / 2, (Float64Array.BYTES_PER_ELEMENT * points ** 2) / 2);
}

/** The memory for solving these one after another. */
export function bytesToSolve(problems: readonly Parsed[]): number {
  const largest = Math.max(0, ...problems.map((parsed) => solverBytes(parsed.model, cellsOf(parsed))));
  return problems.reduce((sum, { scores }) => sum + messageBytes(scores), largest);
}

/** A computation that its caller drives. */
interface Stepper<Result> {
  readonly done: boolean;
  step(): void;
  answer(): Result;
}

type Outcome = Pick<Answer, "warnings"> & { stats: Pick<Answer["stats"], "limit"> };

/** Once the key's budget is used up, it ends with the best answer so far. */
async function runInSteps<Result extends Outcome>(
  visit: Visit,
  start: (host: Host) => [Stepper<Result>, workSoFar: () => number],
): Promise<Result> {
  let overdraft: string | null = null;
  const workBefore = visit.work;
  const stopwatch = new Stopwatch(() => visit.work);
  const [stepper, workSoFar] = start({
    ...SERVICE_HOST,
    now: () => stopwatch.ms,
    cancelled: () => overdraft !== null,
  });
  for (;;) {
    visit.work = workBefore + workSoFar();
    if (stepper.done) break;
    await visit.breathe();
    overdraft = visit.overdraft;
    stepper.step();
  }
  const answer = stepper.answer();
  const isCutOff = overdraft !== null && answer.stats.limit === "cancelled";
  const warnings = isCutOff ? [...answer.warnings, overdraft] : answer.warnings;
  return { ...answer, warnings, stats: { ...answer.stats, ...stopwatch.elapsed() } };
}

export function solveInSteps(visit: Visit, parsed: Parsed, goal: DirectGoal): Promise<ServedAnswer> {
  visit.work += OVERHEAD_WORK.each + OVERHEAD_WORK.perMember * parsed.model.shape.memberCount;
  return runInSteps(visit, (host) => {
    const solver = new Solver(parsed, goal, host);
    return [solver, () => solver.state.meter.work];
  });
}

export function formTeamsInSteps(visit: Visit, request: unknown): Promise<TeamsAnswer> {
  return runInSteps(visit, (host) => {
    const forming = startTeams(request, host);
    return [forming, () => forming.answer().stats.work];
  });
}
