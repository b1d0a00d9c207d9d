/** The names of the objects. A job's begins with its owner, so no other key can reach it, even knowing its id. */
import type { Bindings } from "./bindings.ts";
import type { CoordinatorRpc, JobAddress, LedgerRpc, MeterRpc, SliceRpc } from "./objects.ts";

export const jobName = ({ owner, id }: JobAddress): string => `${owner}/${id}`;

export function coordinatorStub(env: Bindings, job: JobAddress): DurableObjectStub<CoordinatorRpc> {
  return env.COORDINATORS.getByName(jobName(job));
}

export function sliceStub(env: Bindings, job: JobAddress, slice: number): DurableObjectStub<SliceRpc> {
  return env.SLICES.getByName(`${jobName(job)}/${slice}`);
}

export function ledgerStub(env: Bindings, owner: string): DurableObjectStub<LedgerRpc> {
  return env.LEDGERS.getByName(owner);
}

export function meterStub(env: Bindings, owner: string): DurableObjectStub<MeterRpc> {
  return env.METERS.getByName(owner);
}
