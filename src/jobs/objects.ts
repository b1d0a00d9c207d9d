/** What the kinds of Durable Object can be asked, and what those calls carry. Every call can be repeated. */
import type { ReducedView } from "../analysis/index.ts";
import type { Read } from "../formats/account.ts";
import type { Model } from "../problem/model.ts";
import type { Options, Sense } from "../problem/schema.ts";
import type { ScoreArray, Scores } from "../problem/scores.ts";
import type { Hand, Played, Table } from "../solver/dealing/hands.ts";
import type { CellSet, Query, Reply } from "../solver/sources/queries.ts";
import type { Outcome } from "./calls.ts";
import type { Stretch } from "./listed.ts";
import type { Plan } from "./plan.ts";
import type { CellRange, CorrectionsRequest, Job, Upload } from "./schema.ts";
import type { Spending } from "./spending.ts";

export interface JobAddress {
  readonly owner: string;
  readonly id: string;
}

/** What a job is made with. */
export interface Commission extends JobAddress {
  readonly createdAt: number;
  readonly expiresAt: number;
  readonly plan: Plan;
  readonly model: Model;
  readonly options: Options;
  /** How many listed cells are to be uploaded. Until the start, `plan` then counts the numbers of their pairs. */
  readonly listed?: number;
  readonly read?: Read;
}

/** A job with its answer as JSON text, which is passed along without being parsed. */
export interface Snapshot {
  readonly job: Omit<Job, "answer">;
  readonly answer: Uint8Array | null;
}

/** What the Worker needs to send an upload straight to the slices. */
export interface Destination {
  readonly plan: Plan;
  /** It says which infinity forbids a cell. */
  readonly sense: Sense;
  /** The first cell from the upload's offset on that has been received before; Infinity if none has. */
  readonly firstReceived: number;
  /** For listed cells: the size of their grid. */
  readonly gridCells?: number;
}

/** One per job: its record, its checkpoint and its answer. */
export interface CoordinatorRpc extends Rpc.DurableObjectBranded {
  create(commission: Commission): Promise<Outcome<Snapshot>>;
  /** Null while the job is still at the version `known`. */
  describe(withAnswer: boolean, known?: number): Promise<Outcome<Snapshot | null>>;
  destination(offset: number): Promise<Outcome<Destination>>;
  /** Records that the slices hold a range of cells. */
  acknowledge(range: CellRange, rowsWritten: number): Promise<Outcome<Upload>>;
  start(): Promise<Outcome<Snapshot>>;
  /** Keeps the answer of the last checkpoint. */
  cancel(): Promise<Outcome<Snapshot>>;
  /** Changes some scores, and solves again from the last checkpoint. */
  correct(list: CorrectionsRequest["cells"]): Promise<Outcome<Snapshot>>;
  /** The reduced matrix of the last checkpoint, as JSON. */
  reduced(view: ReducedView): Promise<Outcome<string>>;
  erase(): Promise<void>;
}

/** The cells from `first` up to `end` of a job. */
export interface Extent {
  readonly job: string;
  readonly first: number;
  readonly end: number;
}

/** What a slice is made with. */
export interface Charter extends Extent {
  readonly expiresAt: number;
  readonly model: Model;
  /** All the terms, or this slice's listed cells. Null when the scores are to be written. */
  readonly scores: Exclude<Scores, { kind: "dense" }> | null;
  /** What is written are the pairs of listed cells, and the extent counts their numbers. */
  readonly takesPairs?: boolean;
}

export interface TimedReply {
  readonly reply: Reply;
  readonly elapsedMs: number;
}

/** One per range of a job's cells: their scores. */
export interface SliceRpc extends Rpc.DurableObjectBranded {
  open(charter: Charter): Promise<void>;
  /** Returns the rows written: none when the job has started or is gone. */
  write(firstCell: number, values: ScoreArray): number;
  /** Ends the writing of pairs, and checks their order. */
  sealPairs(): Promise<Outcome<Stretch>>;
  answer(query: Query, corrections: CellSet): Promise<TimedReply>;
  erase(): Promise<void>;
}

/** One searcher's part of a round. */
export interface Deal {
  readonly key: string;
  /** Absent where the searcher should have it already. */
  readonly table?: Table;
  readonly hand: Hand;
  readonly dealtAt: number;
}

/** Up to 64 for a job whose proof is long. */
export interface SearcherRpc extends Rpc.DurableObjectBranded {
  /** Null when it lacks the table. */
  play(job: JobAddress, deal: Deal): Played | null;
  /** Drops the table, and so the hands that are still waiting to be played on it. */
  dismiss(job: JobAddress): null;
}

export type AnswerErrand = { readonly kind: "answer"; readonly to: number; query: Query; corrections: CellSet };
export type PlayErrand = { readonly kind: "play"; readonly to: number; readonly deal: Deal };
/** A call to the slice or searcher `to`, as plain data. */
export type Errand = AnswerErrand | PlayErrand | { readonly kind: "dismiss"; readonly to: number };
export type ErrandResult<E extends Errand = Errand> = E extends AnswerErrand ? TimedReply : Played | null;

export interface Relayed {
  readonly results: ErrandResult[];
  /** Made by the relay and those below it. */
  readonly calls: number;
}

/** About one for every six slices or searchers that are called at once. */
export interface RelayRpc extends Rpc.DurableObjectBranded {
  forward(job: JobAddress, place: readonly number[], errands: readonly Errand[]): Promise<Relayed>;
}

export interface Application {
  /** The id to give the job, unless it has one already. */
  readonly id: string;
  readonly bytes: number;
  /** The caller's key, and a digest of the problem that came with it. */
  readonly idempotency: { readonly key: string; readonly fingerprint: string } | null;
}

export type Reservation = { readonly id: string; readonly createdAt: number; readonly expiresAt: number };

/** One per API key: its jobs, and the storage reserved for them. */
export interface LedgerRpc extends Rpc.DurableObjectBranded {
  reserve(application: Application): Promise<Outcome<Reservation>>;
  release(id: string): Promise<void>;
  /** Newest first, from the one after `before`. */
  list(before: Pick<Reservation, "id" | "createdAt"> | null, limit: number): Reservation[];
}

/** All that one isolate has spent for a key on one day. */
export interface Report {
  readonly day: number;
  readonly reporter: string;
  readonly spent: Spending;
}

/** One per API key: its spending today. */
export interface MeterRpc extends Rpc.DurableObjectBranded {
  /** Returns what all other reporters have spent on that day. */
  record(report: Report): Promise<Spending>;
}
