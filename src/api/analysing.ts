/** Runs an analysis for a call: with pauses, at its key's expense, and by a clock that allows for counted work. */
import { type Elapsed, Stopwatch } from "../jobs/stopwatch.ts";
import type { Paced } from "../problem/paced.ts";
import type { Host } from "../solver/index.ts";
import { SERVICE_HOST } from "./solving.ts";
import type { Visit } from "./visit.ts";

interface Timed {
  stats?: Partial<Elapsed>;
  answer?: Timed;
  criteria?: Timed[];
}

export type Analyse = (visit: Visit, request: unknown) => Promise<object>;

/** Once the key's budget is used up, the analysis ends as at any other limit. */
export function inSteps(analyse: (request: unknown, host: Host) => Paced<object>): Analyse {
  return async (visit, request) => {
    const stopwatch = new Stopwatch(() => visit.work);
    let isOverdrawn = false;
    const host: Host = { ...SERVICE_HOST, now: () => stopwatch.ms, cancelled: () => isOverdrawn };
    const report: Timed = await visit.pace(analyse(request, host), () => {
      isOverdrawn = visit.overdraft !== null;
    });
    if (stopwatch.elapsed().elapsedEstimated) markEstimates(report);
    return report;
  };
}

function markEstimates({ stats, answer, criteria }: Timed): void {
  if (stats?.elapsedMs !== undefined) {
    Object.assign(stats, { elapsedMs: Math.max(0.01, stats.elapsedMs), elapsedEstimated: true });
  }
  for (const part of [answer, ...(criteria ?? [])]) if (part) markEstimates(part);
}
