/** The names of the objects. A job's begins with its owner, so no other key can reach it, even knowing its id. */
import type { Env } from "../src/api/env.ts";
import type { Coordinator } from "./coordinator.ts";
import type { Ledger } from "./ledger.ts";
import type { ScoreSlice } from "./slice.ts";

export interface JobAddress {
  readonly owner: string;
  readonly id: string;
}

export const jobName = ({ owner, id }: JobAddress): string => `${owner}/${id}`;

export function coordinatorStub(env: Env, job: JobAddress): DurableObjectStub<Coordinator> {
  return env.COORDINATORS.getByName(jobName(job));
}

export function sliceStub(env: Env, job: JobAddress, slice: number): DurableObjectStub<ScoreSlice> {
  return env.SLICES.getByName(`${jobName(job)}/${slice}`);
}

export function ledgerStub(env: Env, owner: string): DurableObjectStub<Ledger> {
  return env.LEDGERS.getByName(owner);
}
