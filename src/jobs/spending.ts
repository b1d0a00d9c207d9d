/** What a key uses in a day, and what that costs at most by Cloudflare's prices. Clients import this too. */
import { z } from "zod";
import { WORK_PER_MS } from "../solver/budget.ts";

/** US dollars, beyond what the paid plan includes. */
export const PRICES = {
  workerRequest: 0.3e-6,
  objectRequest: 0.15e-6,
  cpuSecond: 20e-6,
  gigabyteSecond: 12.5e-6,
  rowWritten: 1e-6,
} as const;

export const DAY_MS = 24 * 3_600_000;

const spendingSchema = z.object({
  calls: z.int().describe("Requests, and the calls and alarms of jobs."),
  work: z.number().describe("In the units of stats.work, with the reading of bodies."),
  rowsWritten: z.int().describe("Of scores and checkpoints."),
});

export const keyUsageSchema = spendingSchema.extend({
  dollars: z.number().describe("An estimate of what these cost."),
  budgetDollars: z.number().nullable().describe("Past this, new work is refused. Null when there is no budget."),
  resetsAt: z.iso.datetime().describe("The next midnight, UTC."),
});

export type Spending = z.infer<typeof spendingSchema>;
export type KeyUsage = z.infer<typeof keyUsageSchema>;

export const NOTHING_SPENT: Spending = { calls: 0, work: 0, rowsWritten: 0 };

export function addSpending(sum: Spending, { calls = 0, work = 0, rowsWritten = 0 }: Partial<Spending>): Spending {
  return { calls: sum.calls + calls, work: sum.work + work, rowsWritten: sum.rowsWritten + rowsWritten };
}

/** Calls and work are priced as a Worker's, which is the dearer. A row is paid for again when it is deleted. */
export function dollarsOf({ calls, work, rowsWritten }: Spending): number {
  const seconds = work / WORK_PER_MS / 1000;
  return calls * PRICES.workerRequest + seconds * PRICES.cpuSecond + 2 * rowsWritten * PRICES.rowWritten;
}

/** Days since 1970, UTC. */
export const today = (): number => Math.floor(Date.now() / DAY_MS);
