/** The Worker's way to one job. */
import { type Outcome, resultOf } from "../../jobs/calls.ts";
import { noSuchJob } from "../../jobs/errors.ts";
import { coordinatorStub } from "../../jobs/names.ts";
import type { CoordinatorRpc, JobAddress, Snapshot } from "../../jobs/objects.ts";
import { invariant } from "../../problem/errors.ts";
import { hex } from "../access.ts";
import type { Env } from "../env.ts";
import type { Call } from "../route.ts";

const ID = /^[0-9a-f]{32}$/;

/** 128 random bits. */
export function newJobId(): string {
  return hex(crypto.getRandomValues(new Uint8Array(16)));
}

export class JobHandle {
  readonly env: Env;
  readonly address: JobAddress;

  constructor(env: Env, address: JobAddress) {
    this.env = env;
    this.address = address;
  }

  /** The job that a request's path names, among those of its key. */
  static of(call: Call): JobHandle {
    const id = call.req.param("id") ?? "";
    if (!ID.test(id)) throw noSuchJob();
    call.get("visit").job = id;
    return new JobHandle(call.env, { owner: call.get("owner"), id });
  }

  ask<T>(call: (coordinator: DurableObjectStub<CoordinatorRpc>) => Promise<Outcome<T>>): Promise<T> {
    return resultOf(() => call(coordinatorStub(this.env, this.address)));
  }

  async snapshot(withAnswer: boolean): Promise<Snapshot> {
    const snapshot = await this.ask<Snapshot | null>((coordinator) => coordinator.describe(withAnswer));
    invariant(snapshot !== null, "versions start from 1");
    return snapshot;
  }
}

/** The job on the wire. Its answer is JSON already, and is passed on as it is. */
export function jobJsonParts({ job, answer }: Snapshot): (string | Uint8Array)[] {
  return [`${JSON.stringify(job).slice(0, -1)},"answer":`, answer ?? "null", "}"];
}
