/**
 * Many problems under one time limit.
 *
 * In a round, each problem in turn may take an even share of the time that is left, so none can starve those after it.
 * What quick ones leave goes to further rounds, which solve again those that their share cut short; only one solver is
 * thus in memory at a time. A problem is solved again only with at least twice its last share, so the rounds end.
 */
import { errorBody, faultOf, refusalOf } from "../jobs/errors.ts";
import type { ServedAnswer } from "../jobs/schema.ts";
import { Stopwatch } from "../jobs/stopwatch.ts";
import { InputError } from "../problem/errors.ts";
import { type Parsed, parseProblem } from "../problem/parse.ts";
import { check } from "../problem/schema.ts";
import { type BatchEntry, type BatchResponse, batchRequestSchema } from "./batch-schema.ts";
import { LIMITS, loweredTimeWarnings, SOLVE_SIZES, timeLimitOf } from "./limits.ts";
import { bytesToParse, bytesToSolve, cellsOf, solveInSteps } from "./solving.ts";
import type { Visit } from "./visit.ts";

/** With this, a solve makes only the few passes that give a first bound and a first assembly. */
const LEAST_SHARE_MS = 1e-6;
/** The models and the answers are all held to the end. */
const ANSWER_BYTES_PER_ROW = 200;
/** Checking a problem, whether or not it proves sound. */
const READING_WORK = 5e4;

interface Task {
  readonly index: number;
  readonly parsed: Parsed;
  /** The time that it was last given. */
  readonly shareMs: number;
}

export interface Batch {
  readonly tasks: readonly Task[];
  /** So far only the errors, each at the index of its problem. */
  readonly answers: BatchEntry[];
  /** Members and rules, of all the problems. */
  readonly rows: number;
  readonly timeLimitMs: number;
  readonly warnings: string[];
}

const errorEntry = (error: unknown): BatchEntry => ({ error: errorBody(refusalOf(error) ?? faultOf(error)) });

export async function readBatch(visit: Visit, input: unknown): Promise<Batch> {
  const { problems, options = {} } = check(batchRequestSchema, input, "body");
  const tasks: Task[] = [];
  const answers: BatchEntry[] = [];
  let [cells, rows] = [0, 0];
  checkTotal("problems", problems.length, "problems", LIMITS.batch.maxProblems);
  for (let index = 0; index < problems.length; index++) {
    await visit.breathe();
    visit.work += READING_WORK;
    await visit.holdMore(bytesToParse(problems[index]));
    let parsed: Parsed;
    try {
      parsed = parseProblem(problems[index], SOLVE_SIZES);
    } catch (error) {
      answers[index] = errorEntry(error);
      continue;
    }
    const { model } = parsed;
    cells += cellsOf(parsed);
    rows += model.shape.memberCount * (parsed.options.solutions ?? 1) + model.sides.length;
    checkTotal(`problems[${index}]`, cells, "cells up to here", LIMITS.batch.maxCells);
    checkTotal(`problems[${index}]`, rows, "members and rules up to here", LIMITS.batch.maxMembers);
    tasks.push({ index, parsed, shareMs: 0 });
  }
  const timeLimitMs = timeLimitOf(options, LIMITS.solve);
  return { tasks, answers, rows, timeLimitMs, warnings: loweredTimeWarnings(options, timeLimitMs) };
}

function checkTotal(field: string, count: number, things: string, limit: number): void {
  if (count <= limit) return;
  throw new InputError("too_large", field, `${count} ${things} are over a batch's limit of ${limit}; split the batch`);
}

export async function solveBatch(visit: Visit, batch: Batch): Promise<BatchResponse> {
  const { answers, timeLimitMs, warnings } = batch;
  await visit.hold(bytesToSolve(batch.tasks.map(({ parsed }) => parsed)) + ANSWER_BYTES_PER_ROW * batch.rows);
  const stopwatch = new Stopwatch(() => visit.work);
  for (let round = batch.tasks; round.length > 0; ) {
    const cutShort: Task[] = [];
    for (const [place, task] of round.entries()) {
      await visit.breathe();
      const shareMs = Math.max(LEAST_SHARE_MS, (timeLimitMs - stopwatch.ms) / (round.length - place));
      if (shareMs < 2 * task.shareMs) continue;
      const { index, parsed } = task;
      const ownMs = parsed.options.timeLimitMs ?? Infinity;
      const options = { ...parsed.options, timeLimitMs: Math.min(shareMs, ownMs) };
      const entry = await solveInSteps(visit, { ...parsed, options }, "solve").catch((error) => {
        if (refusalOf(error)?.code === "unavailable") throw error;
        return errorEntry(error);
      });
      if (!isBetter(answers[index], entry, parsed)) answers[index] = entry;
      if ("stats" in entry && entry.stats.limit === "time" && shareMs < ownMs) cutShort.push({ ...task, shareMs });
    }
    round = cutShort;
  }
  return { answers, warnings };
}

/** A longer run can take another path, and be cut short at a worse assembly than the earlier one had. */
function isBetter(earlier: BatchEntry | undefined, later: BatchEntry, { model }: Parsed): boolean {
  if (!earlier || "error" in earlier) return false;
  if ("error" in later) return true;
  const costOf = ({ total }: ServedAnswer): number =>
    total === null ? Infinity : model.sense === "min" ? total : -total;
  return later.stats.limit !== undefined && costOf(earlier) < costOf(later);
}
