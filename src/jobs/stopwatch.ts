/**
 * Elapsed time, on a platform whose clock may not tell it. Cloudflare's stands still during computation, and after a
 * timer may read only the time that the timer was set for. So the clock is believed only once it has been seen to move
 * within one synchronous stretch; until then, time is the greater of its reading and the counted work.
 */
import { WORK_PER_MS } from "../solver/budget.ts";

export interface Elapsed {
  readonly elapsedMs: number;
  readonly elapsedEstimated?: true;
}

/** Other calls are let in after the step that passes this. */
const PAUSE_AFTER_MS = 30;

export class Stopwatch {
  private readonly work: () => number;
  private readonly began: { readonly ms: number; readonly work: number };
  /** The first reading of the present synchronous stretch. */
  private firstReading: number | null = null;
  private isClockTrue = false;
  private pausedAtMs = 0;

  /** `work` gives a running count, from any start. */
  constructor(work: () => number) {
    this.work = work;
    this.began = { ms: this.readClock(), work: work() };
  }

  get ms(): number {
    return Math.max(this.readClock() - this.began.ms, this.workMs());
  }

  /** For an answer. It adds to `earlier`, the time of other stopwatches. */
  elapsed(earlier: Elapsed = { elapsedMs: 0 }): Elapsed {
    const { ms } = this;
    const isEstimate = earlier.elapsedEstimated || (ms > 0 && ms === this.workMs());
    return {
      elapsedMs: Math.ceil(100 * (earlier.elapsedMs + ms)) / 100,
      ...(isEstimate && { elapsedEstimated: true }),
    };
  }

  get isPauseDue(): boolean {
    return this.ms - this.pausedAtMs >= PAUSE_AFTER_MS;
  }

  /** A timer counts from the clock's last move, so after computing the first is already due: only the second is idle time. */
  async pause(): Promise<void> {
    await scheduler.wait(0);
    await scheduler.wait(2);
    this.pausedAtMs = this.ms;
  }

  private workMs(): number {
    return this.isClockTrue ? 0 : (this.work() - this.began.work) / WORK_PER_MS;
  }

  private readClock(): number {
    const reading = Date.now();
    if (this.firstReading === null) {
      this.firstReading = reading;
      queueMicrotask(() => {
        this.firstReading = null;
      });
    } else if (reading !== this.firstReading) this.isClockTrue = true;
    return reading;
  }
}
