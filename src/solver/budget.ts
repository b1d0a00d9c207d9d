/**
 * Limits by counted work and by clock.
 *
 * A unit of work takes one to two nanoseconds on a current server core. Production clocks stand still during computation, so
 * the work done since the clock last moved is converted to time and added to its reading.
 */
export const WORK_PER_MS = 700_000;
/** The clock is read once in this much work. */
const WORK_PER_READING = 100_000;

/** The part of a budget that is checkpointed. */
export interface Meter {
  work: number;
  /** The last reading of the clock, and the work at which it first showed that. */
  clockMs: number;
  workAtClock: number;
}

export interface BudgetLimits {
  readonly workLimit?: number;
  readonly timeLimitMs?: number;
  /** Milliseconds since the solve began. Without it, time is reckoned from work alone. */
  readonly elapsedMs?: () => number;
  /** Polled as often as the clock. */
  readonly cancelled?: () => boolean;
  /** Steps that can be resumed plan no more than this, where the solver's own are too long. */
  readonly stepWork?: number;
}

export class Budget {
  readonly meter: Meter;
  private readonly limits: BudgetLimits;
  private workLimit: number;
  private nextReading = 0;
  private lapStart: number;
  private reached: "work" | "time" | "cancelled" | null = null;

  constructor(limits: BudgetLimits = {}, meter: Meter = { work: 0, clockMs: 0, workAtClock: 0 }) {
    this.limits = limits;
    this.meter = meter;
    this.lapStart = meter.work;
    this.workLimit = limits.workLimit ?? Infinity;
  }

  get work(): number {
    return this.meter.work;
  }

  get workLeft(): number {
    return Math.max(0, this.workLimit - this.meter.work);
  }

  /** The work for one step that would otherwise take `planned`. */
  step(planned: number): number {
    return Math.min(planned, this.limits.stepWork ?? Infinity);
  }

  spend(work: number): void {
    this.meter.work += Math.ceil(work);
  }

  /** The work since this was last asked: what a `Paced` computation yields. */
  lap(): number {
    const work = this.meter.work - this.lapStart;
    this.lapStart = this.meter.work;
    return work;
  }

  /** Lowers the work limit. */
  restrict(workLimit: number): void {
    this.workLimit = Math.min(this.workLimit, workLimit);
  }

  /** The limit that has been reached, if any. Once reached, it stays reached. */
  limit(): "work" | "time" | "cancelled" | null {
    const { meter } = this;
    if (this.reached) return this.reached;
    if (meter.work >= this.workLimit) this.reached = "work";
    else if (meter.work >= this.nextReading) this.reached = this.readClock();
    return this.reached;
  }

  /** Should a piece of work that may run until `workStop` end now? */
  over(workStop: number = Infinity): boolean {
    return this.limit() !== null || this.meter.work >= workStop;
  }

  /** Would so much more work end within the time limit, at the pace so far? */
  affords(work: number): boolean {
    const { meter, limits } = this;
    const elapsed = meter.clockMs + (meter.work - meter.workAtClock) / WORK_PER_MS;
    return elapsed * (1 + work / Math.max(1, meter.work)) < (limits.timeLimitMs ?? Infinity);
  }

  private readClock(): "time" | "cancelled" | null {
    const { meter, limits } = this;
    this.nextReading = meter.work + WORK_PER_READING;
    if (limits.cancelled?.()) return "cancelled";
    const reading = limits.elapsedMs?.() ?? 0;
    if (reading > meter.clockMs) {
      meter.clockMs = reading;
      meter.workAtClock = meter.work;
    }
    const elapsed = meter.clockMs + (meter.work - meter.workAtClock) / WORK_PER_MS;
    return elapsed >= (limits.timeLimitMs ?? Infinity) ? "time" : null;
  }
}
