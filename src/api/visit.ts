/** One call's stay in the isolate: the memory that it holds, what it spends, and the pauses in which others are served. */

import { waitUntil } from "cloudflare:workers";
import { Account } from "../jobs/account.ts";
import { isolateAdmission, PLACE_HELD_MS } from "../jobs/admission.ts";
import type { Bindings } from "../jobs/bindings.ts";
import { type ErrorCode, ServiceError } from "../jobs/errors.ts";
import { log } from "../jobs/log.ts";
import type { Spending } from "../jobs/spending.ts";
import { Stopwatch } from "../jobs/stopwatch.ts";
import type { Paced } from "../problem/paced.ts";
import { releaseKernels } from "../solver/kernels/kernels.ts";
import { LIMITS } from "./limits.ts";

/** No place in the queue stands for a kernel that is idle, so one that has grown past this makes way for a large call. */
const KEPT_KERNEL_BYTES = 3 * 2 ** 20;

let visits = 0;

export class Visit {
  /** For the log. */
  operation?: string;
  job?: string;
  /** Whose budget pays. Nobody's does for an open route, or a service binding. */
  owner?: string;
  /** Counted so far. It is charged at each pause, and at the end. */
  work = 0;
  private chargedWork = 0;
  private heldBytes = 0;
  private renewal: ReturnType<typeof setInterval> | null = null;
  private readonly name = `visit ${++visits}`;
  private readonly env: Bindings;
  private readonly signal: AbortSignal | undefined;
  private readonly stopwatch = new Stopwatch(() => this.work);

  constructor(env: Bindings, signal?: AbortSignal) {
    this.env = env;
    this.signal = signal;
  }

  /** The platform drops a call whose caller has hung up. This keeps it until it has stopped, paid and left. */
  static keep<T>(serving: Promise<T>): Promise<T> {
    waitUntil(Promise.allSettled([serving]));
    return serving;
  }

  /** Why its key may do no more work today, or null. */
  get overdraft(): string | null {
    return this.owner === undefined ? null : Account.of(this.owner).overdraft(this.env);
  }

  /** Waits until the isolate has room for it to hold so much, in place of what it held before. */
  async hold(bytes: number): Promise<void> {
    this.renewal ??= setInterval(() => isolateAdmission.renew(this.name, Date.now()), PLACE_HELD_MS.admitted / 3);
    const began = Date.now();
    for (;;) {
      const waitMs = isolateAdmission.enter(this.name, bytes, Date.now());
      if (waitMs === 0) break;
      if (Date.now() - began >= LIMITS.request.maxWaitMs) {
        throw new ServiceError("unavailable", "Other large requests hold the memory that this needs; send it again.");
      }
      await scheduler.wait(waitMs);
      this.checkCaller();
    }
    this.heldBytes = bytes;
    if (bytes > KEPT_KERNEL_BYTES) releaseKernels(KEPT_KERNEL_BYTES);
  }

  async holdMore(bytes: number): Promise<void> {
    if (bytes > 0) await this.hold(this.heldBytes + bytes);
  }

  /** To be awaited between steps. It throws once the caller has hung up. */
  async breathe(): Promise<void> {
    if (this.stopwatch.isPauseDue) {
      isolateAdmission.renew(this.name, Date.now());
      this.charge();
      await this.stopwatch.pause();
    }
    this.checkCaller();
  }

  /** Runs a computation, and counts its work. `onPause` is called after each pause. */
  async pace<Result>(paced: Paced<Result>, onPause?: () => void): Promise<Result> {
    this.checkCaller();
    for (;;) {
      const { done, value } = paced.next();
      if (done) return value;
      this.work += value;
      if (this.stopwatch.isPauseDue) {
        await this.breathe();
        onPause?.();
      }
      this.checkCaller();
    }
  }

  /** Charges these, and the work since the last charge. */
  charge(more: Partial<Omit<Spending, "work">> = {}): void {
    const work = this.work - this.chargedWork;
    this.chargedWork = this.work;
    if (this.owner !== undefined) Account.of(this.owner).charge(this.env, { ...more, work });
  }

  end(status: number, code?: ErrorCode): void {
    clearInterval(this.renewal);
    isolateAdmission.leave(this.name);
    this.charge({ calls: 1 });
    const { operation, job, work } = this;
    log({ event: "request", operation, status, code, job, work, ...this.stopwatch.elapsed() });
  }

  private checkCaller(): void {
    if (this.signal?.aborted) throw new ServiceError("unavailable", "The caller hung up before the answer.");
  }
}
