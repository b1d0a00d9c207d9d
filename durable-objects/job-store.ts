/** A coordinator's storage. Every change is one synchronous transaction, so a job is never seen half changed. */
import type { Read } from "../src/formats/account.ts";
import { noSuchJob } from "../src/jobs/errors.ts";
import type { Snapshot } from "../src/jobs/objects.ts";
import type { Elapsed } from "../src/jobs/stopwatch.ts";
import type { Model } from "../src/problem/model.ts";
import { answerOf } from "../src/solver/report.ts";
import type { CellSet } from "../src/solver/sources/queries.ts";
import type { SolverState } from "../src/solver/state/state.ts";
import { consumeAsJson } from "./answer-json.ts";
import { Database, RECORDS_TABLE } from "./database.ts";
import { type JobRecord, progressOf, viewOf } from "./job-record.ts";

const MIGRATIONS = [RECORDS_TABLE];
/** An answer travels in one call, which may hold 32 MiB. */
const MAX_ANSWER_BYTES = 24 * 2 ** 20;

/** Besides these, the bytes of "answer" hold the best answer so far as JSON. */
interface Records {
  job: JobRecord;
  model: Model;
  read: Read;
  /** From the start on. */
  checkpoint: SolverState;
  /** All that have been made; cells ascend. */
  corrections: CellSet;
}

export class JobStore extends Database<Records> {
  constructor(storage: DurableObjectStorage) {
    super(storage, MIGRATIONS);
  }

  /** The job as callers know it. */
  job(): JobRecord {
    const job = this.find("job");
    if (!job || job.deleted || job.expiresAt <= Date.now()) throw noSuchJob();
    return job;
  }

  /** Has nothing overtaken the work that began with `job`? */
  isCurrent({ epoch }: JobRecord): boolean {
    return this.find("job")?.epoch === epoch;
  }

  /** A change that callers can see. */
  update(change: Partial<JobRecord>): JobRecord {
    const before = this.get("job");
    const job = { ...before, ...change, version: before.version + 1 };
    this.put("job", job);
    return job;
  }

  /** Queues the job to go on from `state`, with no answer yet. */
  begin(state: SolverState): void {
    const job = this.get("job");
    this.transaction(() => {
      this.put("checkpoint", state);
      this.putBytes("answer", new Uint8Array());
      const progress = progressOf(job, state, { elapsedMs: 0 });
      this.update({ state: "queued", epoch: job.epoch + 1, attempts: 0, fault: null, progress });
    });
  }

  /** Makes the answer of `state` the one that callers see. */
  publish(model: Model, state: SolverState, elapsed: Elapsed): void {
    const answer = answerOf(model, state);
    Object.assign(answer.stats, elapsed);
    const bytes = consumeAsJson(answer);
    if (bytes.length > MAX_ANSWER_BYTES) {
      throw new RangeError(
        `the answer is over ${MAX_ANSWER_BYTES} bytes; ask for fewer solutions, or use shorter names`,
      );
    }
    this.transaction(() => {
      this.putBytes("answer", bytes);
      this.update({ progress: progressOf(this.get("job"), state, elapsed, answer) });
    });
  }

  snapshot(withAnswer: boolean = true): Snapshot {
    const job = viewOf(this.job(), this.find("read"));
    return { job, answer: (withAnswer && this.findBytes("answer")) || null };
  }
}
