/** The names of the objects. A job's begins with its owner, so no other key can reach it, even knowing its id. */
import type { Bindings } from "./bindings.ts";
import type { CoordinatorRpc, JobAddress, LedgerRpc, MeterRpc, RelayRpc, SearcherRpc, SliceRpc } from "./objects.ts";

export const jobName = ({ owner, id }: JobAddress): string => `${owner}/${id}`;

export function coordinatorStub(env: Bindings, job: JobAddress): DurableObjectStub<CoordinatorRpc> {
  return env.COORDINATORS.getByName(jobName(job));
}

export function sliceStub(env: Bindings, job: JobAddress, slice: number): DurableObjectStub<SliceRpc> {
  return env.SLICES.getByName(`${jobName(job)}/${slice}`);
}

export function searcherStub(env: Bindings, job: JobAddress, searcher: number): DurableObjectStub<SearcherRpc> {
  return env.SEARCHERS.getByName(`${jobName(job)}/${searcher}`);
}

/** `place` is the way to it from the coordinator: a branch at each level. */
export function relayStub(env: Bindings, job: JobAddress, place: readonly number[]): DurableObjectStub<RelayRpc> {
  return env.RELAYS.getByName(`${jobName(job)}/${place.join(".")}`);
}

export function ledgerStub(env: Bindings, owner: string): DurableObjectStub<LedgerRpc> {
  return env.LEDGERS.getByName(owner);
}

export function meterStub(env: Bindings, owner: string): DurableObjectStub<MeterRpc> {
  return env.METERS.getByName(owner);
}
