/** The limits of a job, and of all the jobs of one key. `GET /v1/limits` lists and describes them with the rest. */
import { InputError } from "../problem/errors.ts";

export const JOB_LIMITS = {
  maxCells: 2_000_000_000,
  maxListedCells: 50_000_000,
  maxPairMembers: 150_000,
  maxTermValues: 1_500_000,
  maxSlices: 256,
  maxUploadBytes: 32 * 2 ** 20,
  maxUploadRanges: 10_000,
  maxCorrectedCells: 50_000,
  lifetimeMs: 24 * 3_600_000,
  defaultTimeLimitMs: 300_000,
  maxTimeLimitMs: 3_600_000,
} as const;

export const KEY_LIMITS = { maxJobs: 1000, maxStorageBytes: 20_000_000_000 } as const;

export function checkCorrectionCount(count: number): void {
  const { maxCorrectedCells } = JOB_LIMITS;
  if (count <= maxCorrectedCells) return;
  const cause = `${count} corrected cells are over the limit of ${maxCorrectedCells} for one job; create a new job`;
  throw new InputError("too_large", "cells", cause);
}
