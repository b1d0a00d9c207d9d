/** One call's stay in the isolate: the work that it does, and the pauses in which other calls are served. */
import { ServiceError } from "../jobs/errors.ts";
import { Stopwatch } from "../jobs/stopwatch.ts";

export class Visit {
  work = 0;
  private readonly signal: AbortSignal | undefined;
  private readonly stopwatch = new Stopwatch(() => this.work);

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  /** To be awaited between steps. It throws once the caller has hung up. */
  async breathe(): Promise<void> {
    if (this.stopwatch.isPauseDue) await this.stopwatch.pause();
    if (this.signal?.aborted) throw new ServiceError("unavailable", "The caller hung up before the answer.");
  }
}
