/**
 * The score source of a job: puts each of the solver's queries to the slices and merges their replies as they come.
 * Only constants go out and only a few cells per member come back, so the coordinator never holds the matrix.
 */
import { messageBytes } from "../src/jobs/calls.ts";
import type { AnswerErrand } from "../src/jobs/objects.ts";
import { type Plan, sliceCount, sliceOf, spanOf } from "../src/jobs/plan.ts";
import type { Usage } from "../src/jobs/schema.ts";
import { invariant } from "../src/problem/errors.ts";
import { cellCapacity } from "../src/problem/memory.ts";
import type { Model } from "../src/problem/model.ts";
import type { Step } from "../src/solver/run.ts";
import { mergeReplies } from "../src/solver/sources/passes.ts";
import {
  type CellSet,
  type LookupQuery,
  MAX_CELLS_PER_QUERY,
  type Query,
  type Reply,
  type ReplyTo,
  type Sifted,
  type SiftQuery,
} from "../src/solver/sources/queries.ts";
import type { Courier } from "./courier.ts";

const BYTES_PER_SIFTED_CELL = 24;
const BYTES_PER_LISTED_CELL = 16;

/** A query that every slice answers. */
type Pass = Exclude<Query, LookupQuery>;

export type Traffic = Pick<Usage, "bytesMoved" | "sliceMs" | "slowestSliceMs">;

/** One of these serves one invocation. */
export class SlicedScores {
  readonly traffic: Traffic = { bytesMoved: 0, sliceMs: 0, slowestSliceMs: 0 };
  readonly slices: number;
  private readonly courier: Courier;
  private readonly plan: Plan;
  private readonly model: Model;
  private readonly corrections: CellSet;

  constructor(courier: Courier, plan: Plan, model: Model, corrections: CellSet) {
    this.courier = courier;
    this.plan = plan;
    this.model = model;
    this.corrections = corrections;
    this.slices = sliceCount(plan);
  }

  /** Runs a piece of the solver to its end. */
  async run<T>(step: Step<T>): Promise<T> {
    let next = step.next();
    while (!next.done) next = step.next(await this.ask(next.value));
    return next.value;
  }

  ask<Q extends Query>(query: Q): Promise<ReplyTo<Q>>;
  async ask(query: Query): Promise<Reply> {
    return query.kind === "lookup" ? this.lookup(query.cells) : this.pass(query);
  }

  private async pass(query: Pass): Promise<Reply> {
    let merged: Reply | undefined;
    const ask = (slice: number): AnswerErrand =>
      this.errand(slice, query.kind === "sift" ? this.narrowed(query, slice, merged as Sifted | undefined) : query);
    const take = (reply: Reply): void => {
      merged = merged ? mergeReplies<Query>(this.model, query, merged, reply) : reply;
    };
    await this.gather(this.slices, messageBytes(query) + replyBytes(this.model, query), ask, take);
    invariant(merged !== undefined, "a job has a slice");
    return merged;
  }

  /** Once enough cells are in hand, the other slices need send none that is worse than all of them. */
  private narrowed(query: SiftQuery, slice: number, found?: Sifted): SiftQuery {
    const full = "overall" in query.keep && found?.reduced.length === query.keep.overall;
    const worst = (full ? found.reduced.at(-1) : undefined) ?? Infinity;
    // `below` is strict, and a cell that ties with the worst may still displace it.
    const below = Math.min(query.below, worst + Math.abs(worst) * Number.EPSILON + Number.MIN_VALUE);
    return { ...query, below, skip: query.skip?.slice(...spanOf(this.plan, slice, query.skip)) };
  }

  /** Each cell is asked only of the slice that owns it. */
  private async lookup(cells: Float64Array): Promise<Float64Array> {
    const positions = Array.from({ length: this.slices }, (): number[] => []);
    for (let j = 0; j < cells.length; j++) positions[sliceOf(this.plan, cells[j])]?.push(j);
    const asked = [...positions.entries()].filter(([, own]) => own.length > 0);
    const scores = new Float64Array(cells.length).fill(NaN);
    const ask = (i: number): AnswerErrand =>
      this.errand(asked[i][0], { kind: "lookup", cells: Float64Array.from(asked[i][1], (j) => cells[j]) });
    const take = (reply: Reply, i: number): void => {
      for (const [place, j] of asked[i][1].entries()) scores[j] = (reply as Float64Array)[place];
    };
    await this.gather(asked.length, (2 * cells.byteLength) / asked.length, ask, take);
    return scores;
  }

  private errand(slice: number, query: Query): AnswerErrand {
    const { cells, scores } = this.corrections;
    const span = spanOf(this.plan, slice, cells);
    const corrections = { cells: cells.slice(...span), scores: scores.slice(...span) };
    return { kind: "answer", to: slice, query, corrections };
  }

  private async gather(
    count: number,
    bytes: number,
    ask: (index: number) => AnswerErrand,
    take: (reply: Reply, index: number) => void,
  ): Promise<void> {
    const { traffic } = this;
    let slowestMs = 0;
    await this.courier.run(count, bytes, ask, ({ reply, elapsedMs }, index, { query, corrections }) => {
      traffic.bytesMoved += messageBytes([query, corrections, reply]);
      traffic.sliceMs += elapsedMs;
      slowestMs = Math.max(slowestMs, elapsedMs);
      take(reply, index);
    });
    traffic.slowestSliceMs += slowestMs;
  }
}

/** The most that one slice may send back. */
function replyBytes(model: Model, query: Pass): number {
  const { shape } = model;
  if (query.kind === "list") {
    const most = Math.max(MAX_CELLS_PER_QUERY, cellCapacity(model, shape.sizes.length));
    return BYTES_PER_LISTED_CELL * Math.min(shape.cellCount, most);
  }
  if (query.kind === "survey") return 2 * query.weights.byteLength;
  const { keep } = query;
  const cells =
    "overall" in keep ? keep.overall : keep.perMember.reduce((sum, each, d) => sum + each * shape.sizes[d], 0);
  return BYTES_PER_SIFTED_CELL * cells;
}
