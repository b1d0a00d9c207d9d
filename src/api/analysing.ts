/** Runs an analysis for a call: at its key's expense, and with its times made good. */
import type { Elapsed } from "../jobs/stopwatch.ts";
import { WORK_PER_MS } from "../solver/budget.ts";
import type { Host } from "../solver/index.ts";
import { SOLVE_SIZES } from "./limits.ts";
import type { Visit } from "./visit.ts";

/** A budget asks whether it is cancelled at most once in so much work. That measures a report without stats. */
const WORK_PER_POLL = 1e5;

interface Timed {
  stats?: { work?: number } & Partial<Elapsed>;
  answer?: Timed;
  criteria?: Timed[];
}

export type Analyse = (visit: Visit, request: unknown) => Promise<object>;

/** For an analysis that takes no steps, and so keeps the isolate to itself until it ends. */
export function inOnePiece(analyse: (request: unknown, host: Host) => object): Analyse {
  return async (visit, request) => {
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
  };
}

/** The clock has stood still, where it shows no time for some work. */
function estimateTimes({ stats, answer, criteria }: Timed): void {
  if (stats?.elapsedMs === 0 && stats.work) {
    Object.assign(stats, { elapsedMs: Math.ceil((100 * stats.work) / WORK_PER_MS) / 100, elapsedEstimated: true });
  }
  for (const part of [answer, ...(criteria ?? [])]) if (part) estimateTimes(part);
}
