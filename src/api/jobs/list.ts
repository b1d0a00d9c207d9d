/** A key's jobs, newest first. Its ledger knows which there are, and each job's coordinator how it stands. */
import { inOrder, retrying } from "../../jobs/calls.ts";
import { refusalOf } from "../../jobs/errors.ts";
import { ledgerStub } from "../../jobs/names.ts";
import { DEFAULT_PAGE_JOBS, type JobList, type JobListQuery } from "../../jobs/schema.ts";
import { isStranger } from "../access.ts";
import type { Call } from "../route.ts";
import { JobHandle } from "./handle.ts";

export async function listJobs(call: Call, { limit = DEFAULT_PAGE_JOBS, cursor }: JobListQuery): Promise<JobList> {
  const owner = call.get("owner");
  // Strangers share one ledger, and only its id protects the job of one from the others.
  if (isStranger(owner) && call.env.ACCESS !== "local") return { jobs: [], next: null };
  const [createdAt, id] = cursor?.split("-") ?? [];
  const before = cursor === undefined ? null : { createdAt: Number(createdAt), id };
  const found = await retrying(async () => await ledgerStub(call.env, owner).list(before, limit + 1));
  const page = found.slice(0, limit);

  const jobs: JobList["jobs"] = [];
  const describe = (j: number): Promise<JobList["jobs"][number] | null> =>
    new JobHandle(call.env, { owner, id: page[j].id }).snapshot(false).then(
      ({ job: { read: _, upload: __, ...summary } }) => summary,
      // It is still being created, or has just been deleted.
      (error) => (refusalOf(error)?.code === "not_found" ? null : Promise.reject(error)),
    );
  await inOrder(page.length, describe, { take: (job) => job && jobs.push(job) });
  call.get("visit").charge({ calls: page.length });
  const last = page[page.length - 1];
  return { jobs, next: found.length > limit ? `${last.createdAt}-${last.id}` : null };
}
