/**
 * One coordinator per job owns its record, its checkpoint and its answer. These are the calls that the Worker makes,
 * each of which can be repeated; `Driver` does the solving, by alarm. Nothing is kept in memory between calls.
 *
 *   uploading -> queued -> running -> done or failed; cancelled from the first three; queued again by a correction.
 */
import { DurableObject } from "cloudflare:workers";
import { type ReducedView, readReduced } from "../src/analysis/index.ts";
import { isolateAdmission } from "../src/jobs/admission.ts";
import type { Bindings } from "../src/jobs/bindings.ts";
import { inOrder, type Outcome, outcomeOf, resultOf } from "../src/jobs/calls.ts";
import { refusalOf, ServiceError } from "../src/jobs/errors.ts";
import { checkCorrectionCount, JOB_LIMITS } from "../src/jobs/limits.ts";
import { checkAscent, NUMBERS_PER_LISTED_CELL, type Stretch } from "../src/jobs/listed.ts";
import { jobName, sliceStub } from "../src/jobs/names.ts";
import type { Commission, CoordinatorRpc, Destination, Snapshot } from "../src/jobs/objects.ts";
import { type Plan, sliceCount } from "../src/jobs/plan.ts";
import { type CellRange, type CorrectionsRequest, hasEnded, type Upload } from "../src/jobs/schema.ts";
import { InputError } from "../src/problem/errors.ts";
import { startSolver, stopSolver } from "../src/solver/machine.ts";
import { reviseSolver } from "../src/solver/state/revise.ts";
import { NO_CELLS } from "../src/solver/state/state.ts";
import { combineCorrections, readCorrections } from "./corrections.ts";
import { Courier } from "./courier.ts";
import { Driver } from "./driver.ts";
import { addUsage, elapsedOf, isActive, type JobRecord, newRecord, uploadOf } from "./job-record.ts";
import { JobStore } from "./job-store.ts";
import { addRange, endOf } from "./ranges.ts";
import { SlicedScores } from "./sliced-scores.ts";

export class Coordinator extends DurableObject<Bindings> implements CoordinatorRpc {
  private readonly store = new JobStore(this.ctx.storage);
  private readonly driver = new Driver(this.ctx.storage, this.env, this.store);

  create(commission: Commission): Promise<Outcome<Snapshot>> {
    const { store } = this;
    return outcomeOf(async () => {
      if (store.exists) return store.snapshot();
      store.transaction(() => {
        store.create();
        store.put("job", newRecord(commission));
        store.put("model", commission.model);
        store.put("corrections", NO_CELLS);
        if (commission.read) store.put("read", commission.read);
      });
      return this.scheduled();
    });
  }

  describe(withAnswer: boolean, known: number = 0): Promise<Outcome<Snapshot | null>> {
    return outcomeOf(async () => {
      if (isActive(this.store.job())) await this.driver.revive();
      return this.store.job().version === known ? null : this.store.snapshot(withAnswer);
    });
  }

  destination(offset: number): Promise<Outcome<Destination>> {
    return outcomeOf(() => {
      const { plan, received, listed, dimensions, sense = this.store.get("model").sense } = this.receiving();
      const next = received.find((range) => endOf(range) > offset);
      const gridCells = listed && dimensions.reduce((product, { size }) => product * size, 1);
      return { plan, sense, gridCells, firstReceived: Math.max(offset, next?.offset ?? Infinity) };
    });
  }

  acknowledge(range: CellRange, rowsWritten: number): Promise<Outcome<Upload>> {
    return outcomeOf(() => {
      const job = this.receiving();
      const received = addRange(job.received, range);
      if (received.length > JOB_LIMITS.maxUploadRanges) {
        const cause = `the scores so far lie in ${job.received.length} separate ranges, the most; fill some gaps first`;
        throw new InputError("too_large", "offset", cause);
      }
      return uploadOf(this.store.update({ received, usage: addUsage(job.usage, { rowsWritten }) }));
    });
  }

  start(): Promise<Outcome<Snapshot>> {
    return outcomeOf(async () => {
      if (this.hasStarted()) return this.store.snapshot();
      const job = this.uploading();
      const { cells, received, missing } = uploadOf(job);
      if (received < cells) {
        const first = `cells ${missing[0].offset} to ${endOf(missing[0]) - 1}`;
        const detail = `${cells - received} of ${cells} scores are missing, first those of ${first}; PUT them, then start.`;
        throw new ServiceError("scores_missing", detail, { missing });
      }
      const plan = job.listed ? await this.sealPairs(job) : job.plan;
      // Another call may have come meanwhile.
      if (this.hasStarted()) return this.store.snapshot();
      this.store.transaction(() => {
        this.store.put("job", { ...this.uploading(), plan });
        this.store.begin(startSolver(this.store.get("model"), job.options, "job"));
      });
      return this.scheduled();
    });
  }

  /** Only the answer is marked as stopped. The checkpoint stays as it is, for a correction to go on from. */
  cancel(): Promise<Outcome<Snapshot>> {
    const { store } = this;
    return outcomeOf(async () => {
      const job = store.job();
      if (hasEnded(job.state)) return store.snapshot();
      const state = store.find("checkpoint");
      store.transaction(() => {
        store.update({ state: "cancelled", epoch: job.epoch + 1 });
        if (!state) return;
        stopSolver(state, "cancelled");
        store.publish(store.get("model"), state, elapsedOf(job));
      });
      isolateAdmission.leave(jobName(job));
      const snapshot = await this.scheduled();
      await this.driver.dismissSearchers(job);
      return snapshot;
    });
  }

  correct(list: CorrectionsRequest["cells"]): Promise<Outcome<Snapshot>> {
    const { store } = this;
    return outcomeOf(async () => {
      const job = this.started();
      const model = store.get("model");
      const earlier = store.get("corrections");
      const changes = readCorrections(list, model);
      // The slices know nothing of terms that are walked: the checkpoint keeps their corrections.
      const corrections = model.terms ? earlier : combineCorrections(earlier, changes);
      const scores = new SlicedScores(new Courier(this.env, job), job.plan, model, earlier);
      const previousScores = await scores.ask({ kind: "lookup", cells: changes.cells });
      if (store.job().epoch !== job.epoch) {
        throw new ServiceError(
          "wrong_state",
          "Another call corrected or cancelled the job meanwhile; send this again.",
        );
      }
      store.transaction(() => {
        const state = reviseSolver(model, store.get("checkpoint"), { ...changes, previousScores });
        checkCorrectionCount(state.tuples?.corrected?.cells.length ?? 0);
        store.put("corrections", corrections);
        store.begin(state);
      });
      return this.scheduled();
    });
  }

  reduced(view: ReducedView): Promise<Outcome<string>> {
    const { store } = this;
    return outcomeOf(async () => {
      const job = this.started();
      const model = store.get("model");
      const scores = new SlicedScores(new Courier(this.env, job), job.plan, model, store.get("corrections"));
      return JSON.stringify(await scores.run(readReduced(model, store.get("checkpoint"), view)));
    });
  }

  async erase(): Promise<void> {
    const job = this.store.find("job");
    if (job) await this.driver.erase(job);
  }

  override alarm(): Promise<void> {
    return this.driver.onAlarm();
  }

  private async scheduled(): Promise<Snapshot> {
    const snapshot = this.store.snapshot();
    await this.driver.schedule();
    return snapshot;
  }

  private hasStarted(): boolean {
    return this.store.job().epoch > 0 && this.store.sizeOf("checkpoint") > 0;
  }

  private uploading(): JobRecord {
    const job = this.store.job();
    if (job.state === "uploading") return job;
    const remedy = this.hasStarted() ? "use PATCH to correct its scores" : "create a new one";
    throw new ServiceError("wrong_state", `The job is ${job.state}, not uploading; ${remedy}.`);
  }

  private receiving(): JobRecord {
    const job = this.uploading();
    if (!job.sealed) return job;
    throw new ServiceError(
      "wrong_state",
      "The job has all its cells, and is being started; if that failed, start again.",
    );
  }

  /** Returns the plan by cells. Parts that are out of order among themselves fail the job, since its slices are sealed. */
  private async sealPairs(job: JobRecord): Promise<Plan> {
    this.store.put("job", { ...job, sealed: true });
    const cuts: number[] = [];
    let before = -1;
    const seal = (slice: number): Promise<Stretch> =>
      resultOf<Stretch>(() => sliceStub(this.env, job, slice).sealPairs());
    const take = ({ firstCell, lastCell }: Stretch, slice: number): void => {
      checkAscent(firstCell, before, job.plan[slice] / NUMBERS_PER_LISTED_CELL);
      cuts.push(firstCell);
      before = lastCell;
    };
    try {
      await inOrder(sliceCount(job.plan), seal, { take });
    } catch (error) {
      const fault = refusalOf(error)?.detail;
      if (fault && this.store.isCurrent(job)) this.store.update({ state: "failed", fault });
      throw error;
    }
    return [0, ...cuts.slice(1), this.store.get("model").shape.cellCount];
  }

  private started(): JobRecord {
    const job = this.store.job();
    if (this.hasStarted()) return job;
    throw new ServiceError("wrong_state", `The job is ${job.state} and has never started; this needs one that has.`);
  }
}
