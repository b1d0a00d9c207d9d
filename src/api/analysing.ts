/** Runs an analysis for a call: in its turn for memory, at its key's expense, and with its times made good. */
import type { Elapsed } from "../jobs/stopwatch.ts";
import { WORK_PER_MS } from "../solver/budget.ts";
import type { Host } from "../solver/index.ts";
import { LIMITS, SOLVE_SIZES } from "./limits.ts";
import type { Visit } from "./visit.ts";

/** A budget asks whether it is cancelled at most once in so much work. That measures a report without stats. */
const WORK_PER_POLL = 1e5;

interface Timed {
  stats?: { work?: number } & Partial<Elapsed>;
  answer?: Timed;
  criteria?: Timed[];
}

export async function analyseFor(
  visit: Visit,
  request: unknown,
  analyse: (request: unknown, host: Host) => object,
): Promise<object> {
  // How much it will hold is known only to the analysis, once it has read its request.
  await visit.hold(LIMITS.problem.maxMemoryBytes);
  await visit.breathe();
  let polls = 0;
  const cancelled = (): boolean => {
    polls++;
    return false;
  };
  const report: Timed = analyse(request, { limits: SOLVE_SIZES, cancelled });
  visit.work += (report.stats ?? report.answer?.stats)?.work ?? WORK_PER_POLL * polls;
  estimateTimes(report);
  return report;
}

/** The clock has stood still, where it shows no time for some work. */
function estimateTimes({ stats, answer, criteria }: Timed): void {
  if (stats?.elapsedMs === 0 && stats.work) {
    Object.assign(stats, { elapsedMs: Math.ceil((100 * stats.work) / WORK_PER_MS) / 100, elapsedEstimated: true });
  }
  for (const part of [answer, ...(criteria ?? [])]) if (part) estimateTimes(part);
}
