/**
 * The score source of a job: puts each of the solver's queries to the slices and merges their replies as they come.
 * Only constants go out and only a few cells per member come back, so the coordinator never holds the matrix.
 */
import type { Bindings } from "../src/jobs/bindings.ts";
import { inOrder, MAX_CALLS_PER_INVOCATION, messageBytes, retrying, widthFor } from "../src/jobs/calls.ts";
import { sliceStub } from "../src/jobs/names.ts";
import type { JobAddress } from "../src/jobs/objects.ts";
import { type Plan, sliceCount, sliceOf, spanOf } from "../src/jobs/plan.ts";
import type { Usage } from "../src/jobs/schema.ts";
import { invariant } from "../src/problem/errors.ts";
import { cellCapacity } from "../src/problem/memory.ts";
import type { Model } from "../src/problem/model.ts";
import type { Step } from "../src/solver/run.ts";
import { mergeReplies } from "../src/solver/sources/passes.ts";
import type { CellSet, LookupQuery, Query, Reply, ReplyTo, Sifted, SiftQuery } from "../src/solver/sources/queries.ts";

const BYTES_PER_SIFTED_CELL = 24;
const BYTES_PER_LISTED_CELL = 16;

/** A query that every slice answers. */
type Pass = Exclude<Query, LookupQuery>;

export type Traffic = Pick<Usage, "calls" | "bytesMoved" | "sliceMs" | "slowestSliceMs">;

/** One of these serves one invocation, whose calls it counts. */
export class SlicedScores {
  readonly traffic: Traffic = { calls: 0, bytesMoved: 0, sliceMs: 0, slowestSliceMs: 0 };
  readonly slices: number;
  private readonly env: Bindings;
  private readonly job: JobAddress & { readonly plan: Plan };
  private readonly model: Model;
  private readonly corrections: CellSet;
  private slowestMs = 0;

  constructor(env: Bindings, job: JobAddress & { readonly plan: Plan }, model: Model, corrections: CellSet) {
    this.env = env;
    this.job = job;
    this.model = model;
    this.corrections = corrections;
    this.slices = sliceCount(job.plan);
  }

  /** Runs a piece of the solver to its end. */
  async run<T>(step: Step<T>): Promise<T> {
    let next = step.next();
    while (!next.done) next = step.next(await this.ask(next.value));
    return next.value;
  }

  ask<Q extends Query>(query: Q): Promise<ReplyTo<Q>>;
  async ask(query: Query): Promise<Reply> {
    this.slowestMs = 0;
    const reply = await (query.kind === "lookup" ? this.lookup(query.cells) : this.pass(query));
    this.traffic.slowestSliceMs += this.slowestMs;
    return reply;
  }

  private async pass(query: Pass): Promise<Reply> {
    let merged: Reply | undefined;
    const ask = (slice: number): Promise<Reply> =>
      this.call(slice, query.kind === "sift" ? this.narrowed(query, slice, merged as Sifted | undefined) : query);
    const take = (reply: Reply): void => {
      merged = merged ? mergeReplies<Query>(this.model, query, merged, reply) : reply;
    };
    await inOrder(this.slices, ask, { take, width: widthFor(replyBytes(this.model, query)) });
    invariant(merged !== undefined, "a job has a slice");
    return merged;
  }

  /** Once enough cells are in hand, the other slices need send none that is worse than all of them. */
  private narrowed(query: SiftQuery, slice: number, found?: Sifted): SiftQuery {
    const full = "overall" in query.keep && found?.reduced.length === query.keep.overall;
    const worst = (full ? found.reduced.at(-1) : undefined) ?? Infinity;
    // `below` is strict, and a cell that ties with the worst may still displace it.
    const below = Math.min(query.below, worst + Math.abs(worst) * Number.EPSILON + Number.MIN_VALUE);
    return { ...query, below, skip: query.skip?.slice(...spanOf(this.job.plan, slice, query.skip)) };
  }

  /** Each cell is asked only of the slice that owns it. */
  private async lookup(cells: Float64Array): Promise<Float64Array> {
    const positions = Array.from({ length: this.slices }, (): number[] => []);
    for (let j = 0; j < cells.length; j++) positions[sliceOf(this.job.plan, cells[j])]?.push(j);
    const asked = [...positions.entries()].filter(([, own]) => own.length > 0);
    const scores = new Float64Array(cells.length).fill(NaN);
    const ask = (i: number): Promise<Reply> =>
      this.call(asked[i][0], { kind: "lookup", cells: Float64Array.from(asked[i][1], (j) => cells[j]) });
    const take = (reply: Reply, i: number): void => {
      for (const [place, j] of asked[i][1].entries()) scores[j] = (reply as Float64Array)[place];
    };
    await inOrder(asked.length, ask, { take });
    return scores;
  }

  private async call(slice: number, query: Query): Promise<Reply> {
    const { traffic } = this;
    const span = spanOf(this.job.plan, slice, this.corrections.cells);
    const own = { cells: this.corrections.cells.slice(...span), scores: this.corrections.scores.slice(...span) };
    const { reply, elapsedMs } = await retrying(() => {
      if (traffic.calls === MAX_CALLS_PER_INVOCATION) throw new RangeError("The slices need too many calls");
      traffic.calls++;
      return sliceStub(this.env, this.job, slice).answer(query, own);
    });
    traffic.bytesMoved += messageBytes([query, own, reply]);
    traffic.sliceMs += elapsedMs;
    this.slowestMs = Math.max(this.slowestMs, elapsedMs);
    return reply;
  }
}

/** The most that one slice may send back. */
function replyBytes(model: Model, query: Pass): number {
  const { shape } = model;
  if (query.kind === "list") {
    return BYTES_PER_LISTED_CELL * Math.min(shape.cellCount, cellCapacity(model, shape.sizes.length));
  }
  if (query.kind === "survey") return 2 * query.weights.byteLength;
  const { keep } = query;
  const cells =
    "overall" in keep ? keep.overall : keep.perMember.reduce((sum, each, d) => sum + each * shape.sizes[d], 0);
  return BYTES_PER_SIFTED_CELL * cells;
}
