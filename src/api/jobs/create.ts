/**
 * Creates a job: reserves its storage, makes its coordinator, opens its slices, and starts it if it came with scores.
 * Each step can be repeated, so a request that is sent again with its idempotency key finishes what the first began.
 */
import type { Read } from "../../formats/index.ts";
import { inOrder, messageBytes, resultOf, retrying, widthFor } from "../../jobs/calls.ts";
import { refusalOf } from "../../jobs/errors.ts";
import { coordinatorStub, jobName, ledgerStub, sliceStub } from "../../jobs/names.ts";
import type { Application, Charter, Reservation, Snapshot } from "../../jobs/objects.ts";
import { type Plan, planPairs, planSlices, sliceCount, spanOf } from "../../jobs/plan.ts";
import { InputError } from "../../problem/errors.ts";
import type { Model } from "../../problem/model.ts";
import type { Parsed } from "../../problem/parse.ts";
import type { Scores } from "../../problem/scores.ts";
import { isSpan, type StatedTerm } from "../../problem/terms.ts";
import type { Env } from "../env.ts";
import { LIMITS } from "../limits.ts";
import type { Visit } from "../visit.ts";
import { JobHandle, newJobId } from "./handle.ts";
import { pieceEnd, writePiece } from "./upload.ts";

/** About so many are written when an object is made: its schema, its records and its alarm. */
const ROWS_PER_OBJECT = 10;

export interface Order {
  readonly parsed: Parsed<Scores | null>;
  readonly read?: Read;
  /** How many listed cells are to be uploaded, instead of the whole matrix. */
  readonly listed?: number;
  readonly owner: string;
  readonly idempotency: Application["idempotency"];
}

export async function createJob(env: Env, visit: Visit, order: Order): Promise<Snapshot> {
  const { parsed, read, listed, owner, idempotency } = order;
  const { model, scores, options } = parsed;
  checkStatement(parsed);
  const plan = listed ? planPairs(listed, options.slices) : planSlices(model.shape, scores, options.slices);
  const application = { id: newJobId(), bytes: storageBytes(parsed, plan), idempotency };
  const reservation = await resultOf<Reservation>(() => ledgerStub(env, owner).reserve(application));
  const job = new JobHandle(env, { owner, id: reservation.id });
  visit.job = reservation.id;
  try {
    const commission = { ...reservation, owner, plan, model, options, listed, read };
    const created = await job.ask<Snapshot>((coordinator) => coordinator.create(commission));
    if (created.job.state !== "uploading") return created;
    await openSlices(job, plan, order, reservation.expiresAt);
    visit.charge({ calls: sliceCount(plan), rowsWritten: ROWS_PER_OBJECT * (sliceCount(plan) + 1) });
    return scores ? await startWith(job, visit, plan, scores) : created;
  } catch (error) {
    // Without a key nobody can come back for the job. If this fails too, expiry frees it.
    if (!idempotency) await Promise.allSettled([coordinatorStub(env, job.address).erase()]);
    throw error;
  }
}

const termsBytes = (scores: Scores | null): number => (scores?.kind === "terms" ? messageBytes(scores) : 0);

/** The model and the terms travel in one call, and whoever has them holds them whole. */
function checkStatement({ model, scores, options }: Order["parsed"]): void {
  if (options.lottery && !scores) {
    throw new InputError(
      "conflict",
      "options.lottery",
      "puts the scores in a new order, so send them with the problem",
    );
  }
  const { maxTermValues } = LIMITS.job;
  const terms: readonly StatedTerm[] = scores?.kind === "terms" ? scores.terms : (model.terms ?? []);
  const values = terms.reduce((sum, term) => sum + (isSpan(term) ? 0 : term.values.length), 0);
  if (values > maxTermValues) {
    throw new InputError(
      "too_large",
      "terms",
      `${values} values are over the limit of ${maxTermValues}; upload scores`,
    );
  }
  // A string may take two bytes a character; terms and the subscripts of ranked cells take only their own.
  const numberBytes = messageBytes([model.shape.ranked?.tuples, model.terms]);
  if (2 * messageBytes(model) - numberBytes > LIMITS.request.maxBodyBytes) {
    throw new InputError(
      "too_large",
      "dimensions",
      "the names, points and constraints are too much to store; shorten them",
    );
  }
}

/** Uploaded scores count as doubles, because their type is not known until they come. */
function storageBytes({ model, scores }: Order["parsed"], plan: Plan): number {
  const shared = (sliceCount(plan) + 1) * (messageBytes(model) + termsBytes(scores));
  if (!scores) return shared + 8 * plan[sliceCount(plan)];
  return shared + (scores.kind === "terms" ? 0 : messageBytes(scores));
}

function openSlices(job: JobHandle, plan: Plan, { parsed, listed }: Order, expiresAt: number): Promise<void> {
  const { model, scores } = parsed;
  const memberNames = model.memberNames.map(() => null);
  const nameless: Model = { ...model, memberNames, terms: undefined, start: undefined, warnings: [] };
  const shareOf = (slice: number): Charter["scores"] => {
    if (scores?.kind !== "cells") return scores?.kind === "terms" ? scores : null;
    const span = spanOf(plan, slice, scores.cells);
    const otherwise = scores.otherwise && { ...scores.otherwise, first: plan[slice], end: plan[slice + 1] };
    return { kind: "cells", cells: scores.cells.slice(...span), values: scores.values.slice(...span), otherwise };
  };
  const open = (slice: number): Promise<void> => {
    const extent = { job: jobName(job.address), first: plan[slice], end: plan[slice + 1] };
    const charter = { ...extent, expiresAt, model: nameless, scores: shareOf(slice), takesPairs: listed !== undefined };
    return retrying(() => sliceStub(job.env, job.address, slice).open(charter));
  };
  return inOrder(sliceCount(plan), open, { width: widthFor(messageBytes(nameless) + termsBytes(scores)) });
}

async function startWith(job: JobHandle, visit: Visit, plan: Plan, scores: Scores): Promise<Snapshot> {
  const count = plan[sliceCount(plan)];
  let rows = 0;
  for (let first = 0; scores.kind === "dense" && first < count; first = pieceEnd(plan, first)) {
    rows += await writePiece(job, plan, { first, values: scores.values.slice(first, pieceEnd(plan, first)) });
  }
  visit.charge({ rowsWritten: rows });
  try {
    await job.ask((coordinator) => coordinator.acknowledge({ offset: 0, count }, rows));
  } catch (error) {
    // A twin of this request got there first, with the same scores.
    if (refusalOf(error)?.code !== "wrong_state") throw error;
  }
  return job.ask<Snapshot>((coordinator) => coordinator.start());
}
