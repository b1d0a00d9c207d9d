/**
 * What a coordinator does by alarm: takes the job's next turn, gives it up, or frees it.
 *
 * Why a job never hangs: a turn is counted, and another alarm is set, durably and before any work. So even a turn that
 * is killed outright (out of memory, out of CPU time) is followed by another, and after `MAX_ATTEMPTS` without a
 * checkpoint the job fails. Alarms may come twice or early; each looks only at what is stored.
 */

import { Account } from "../src/jobs/account.ts";
import { isolateAdmission } from "../src/jobs/admission.ts";
import type { Bindings } from "../src/jobs/bindings.ts";
import { inOrder, retrying } from "../src/jobs/calls.ts";
import { log } from "../src/jobs/log.ts";
import { jobName, ledgerStub, sliceStub } from "../src/jobs/names.ts";
import { sliceCount } from "../src/jobs/plan.ts";
import { NOTHING_SPENT, type Spending } from "../src/jobs/spending.ts";
import { kernelMemoryBytes } from "../src/solver/kernels/kernels.ts";
import { Courier } from "./courier.ts";
import { addUsage, elapsedOf, isActive, type JobRecord } from "./job-record.ts";
import type { JobStore } from "./job-store.ts";
import { Searchers } from "./searchers.ts";
import { SlicedScores } from "./sliced-scores.ts";
import { TURN, takeTurn } from "./turn.ts";

export const MAX_ATTEMPTS = 8;
/** Doubled after each failed turn, so that the attempts span about a minute. */
const BACKOFF_MS = 250;
/** An alarm that falls due during a turn waits for it, and is replaced at its end. */
const WATCHDOG_MS = 2000;
const ERASE_AGAIN_MS = 10_000;
const KILLED = "it was stopped from outside, as when an isolate runs out of memory or CPU time";

export class Driver {
  private readonly storage: DurableObjectStorage;
  private readonly env: Bindings;
  private readonly store: JobStore;
  private turning = false;
  /** The keys of the tables that the searchers were last sent. */
  private readonly held: string[] = [];

  constructor(storage: DurableObjectStorage, env: Bindings, store: JobStore) {
    this.storage = storage;
    this.env = env;
    this.store = store;
  }

  async onAlarm(): Promise<void> {
    const job = this.store.find("job");
    if (!job) return;
    if (job.deleted || job.expiresAt <= Date.now()) return this.erase(job);
    // The turn in progress sets the next alarm.
    if (this.turning) return;
    if (!isActive(job)) return this.schedule();
    const overdraft = Account.of(job.owner).overdraft(this.env);
    if (overdraft !== null || job.attempts >= MAX_ATTEMPTS) {
      isolateAdmission.leave(jobName(job));
      this.store.update({ state: "failed", ...(overdraft !== null && { attempts: 0, fault: overdraft }) });
      this.account(job, NOTHING_SPENT);
    } else {
      const waitMs = isolateAdmission.enter(jobName(job), job.turnBytes, Date.now());
      if (waitMs > 0) {
        Account.of(job.owner).charge(this.env, { calls: 1, rowsWritten: 1 });
        return this.storage.setAlarm(Date.now() + waitMs);
      }
      await this.attemptTurn(job);
    }
    await this.schedule();
    const after = this.store.find("job");
    if (after && !isActive(after)) await this.dismissSearchers(after);
  }

  /** Sets the alarm for whatever comes next. */
  async schedule(): Promise<void> {
    const job = this.store.find("job");
    if (!job) return;
    if (job.deleted) return this.storage.setAlarm(Date.now() + ERASE_AGAIN_MS);
    if (!isActive(job)) return this.storage.setAlarm(job.expiresAt);
    const waits = job.attempts > 0 && job.attempts < MAX_ATTEMPTS;
    return this.storage.setAlarm(Date.now() + (waits ? BACKOFF_MS * 2 ** job.attempts : 0));
  }

  /** The platform drops an alarm that has failed seven times, as it may during a long outage. A poll then sets it again. */
  async revive(): Promise<void> {
    if (!this.turning && (await this.storage.getAlarm()) === null) await this.schedule();
  }

  /** The job is gone for callers at once. Its own record goes last, so that a failure on the way is made good later. */
  async erase(job: JobRecord): Promise<void> {
    this.store.update({ deleted: true, epoch: job.epoch + 1 });
    isolateAdmission.leave(jobName(job));
    await this.schedule();
    await this.dismissSearchers(job);
    try {
      await inOrder(sliceCount(job.plan), (slice) => retrying(() => sliceStub(this.env, job, slice).erase()));
      await retrying(() => ledgerStub(this.env, job.owner).release(job.id));
      await this.store.erase();
    } catch (error) {
      console.error("A job's storage is not yet freed", error);
    }
  }

  /** They hold only a table, in a bounded cache, so little is lost if one cannot be reached. */
  async dismissSearchers(job: JobRecord): Promise<void> {
    this.held.length = 0;
    const courier = new Courier(this.env, job);
    const errands = Array.from({ length: job.progress.searchers ?? 0 }, (_, to) => ({ kind: "dismiss" as const, to }));
    await courier.atOnce(errands).catch((error) => console.error("A job's searchers were not all dismissed", error));
    if (courier.calls > 0) Account.of(job.owner).charge(this.env, { calls: courier.calls });
  }

  /** The record names the searchers before they are called, so that a cancellation or a deletion finds them. */
  private enlist(job: JobRecord, searchers: number): void {
    const now = this.store.find("job");
    if (now?.epoch !== job.epoch) throw new Error("The job was cancelled, corrected or deleted during a round");
    if (searchers > (now.progress.searchers ?? 0)) this.store.update({ progress: { ...now.progress, searchers } });
  }

  private async attemptTurn(job: JobRecord): Promise<void> {
    this.turning = true;
    const spent = { ...NOTHING_SPENT };
    const rowsBefore = this.store.rowsWritten;
    try {
      const attempt = { attempts: job.attempts + 1, fault: KILLED };
      if (job.state === "queued") this.store.update({ ...attempt, state: "running" });
      else this.store.put("job", { ...job, ...attempt });
      await this.storage.setAlarm(Date.now() + WATCHDOG_MS);
      await this.storage.sync();
      if (this.store.isCurrent(job)) await this.turn(job, spent);
    } catch (error) {
      if (!this.store.isCurrent(job)) return;
      console.error("A job's turn failed", error);
      const [fault] = (error instanceof Error ? error.message : String(error)).split("\n");
      this.store.put("job", { ...this.store.get("job"), fault });
    } finally {
      this.turning = false;
      isolateAdmission.leave(jobName(job));
      this.account(job, { ...spent, rowsWritten: this.store.rowsWritten - rowsBefore });
    }
  }

  /** Charges a turn to the job's key, and logs how it left the job. */
  private account(job: JobRecord, { work, calls, rowsWritten }: Spending): void {
    Account.of(job.owner).charge(this.env, { work, calls: calls + 1, rowsWritten });
    const { state, progress, attempts, fault } = this.store.find("job") ?? job;
    log({ event: "turn", job: job.id, state, phase: progress.phase, attempts, fault, work, calls });
  }

  /** Fills in `spent` even if the turn fails, or is thrown away. */
  private async turn(job: JobRecord, spent: Spending): Promise<void> {
    const { store } = this;
    const model = store.get("model");
    const state = store.get("checkpoint");
    const courier = new Courier(this.env, job);
    const scores = new SlicedScores(courier, job.plan, model, store.get("corrections"));
    const searchers = new Searchers(courier, { held: this.held, enlist: (count) => this.enlist(job, count) });
    // After a failure, the first step that succeeds is kept at once.
    const limits = job.attempts > 0 ? { ...TURN, steps: 1 } : TURN;
    const isWanted = (): boolean => store.isCurrent(job);
    const workBefore = state.meter.work;
    const turn = { model, state, courier, scores, searchers, limits, isWanted, earlier: elapsedOf(job) };
    const elapsed = await takeTurn(turn).finally(() =>
      Object.assign(spent, { work: state.meter.work - workBefore + searchers.lostWork, calls: courier.calls }),
    );
    if (!isWanted()) return;

    const rowsBefore = store.rowsWritten;
    store.transaction(() => {
      store.put("checkpoint", state);
      store.publish(model, state, elapsed);
      const usage = addUsage(job.usage, {
        ...scores.traffic,
        bytesMoved: scores.traffic.bytesMoved + searchers.bytesMoved,
        calls: courier.calls,
        turns: 1,
        rowsWritten: store.rowsWritten - rowsBefore,
      });
      store.update({
        state: state.phase === "done" ? "done" : "running",
        attempts: 0,
        fault: null,
        usage: { ...usage, kernelBytes: kernelMemoryBytes() },
      });
    });
  }
}
