/**
 * A slice holds one range of a job's cells and answers the solver's queries about them. It calls nobody, and every
 * call to it can be repeated. Its first query seals it: from then on its scores never change.
 */
import { DurableObject } from "cloudflare:workers";
import type { Bindings } from "../src/jobs/bindings.ts";
import { type Outcome, outcomeOf } from "../src/jobs/calls.ts";
import { checkPairs, NUMBERS_PER_LISTED_CELL, type Stretch } from "../src/jobs/listed.ts";
import type { Charter, Extent, SliceRpc, TimedReply } from "../src/jobs/objects.ts";
import { invariant } from "../src/problem/errors.ts";
import type { Model } from "../src/problem/model.ts";
import type { ScoreArray, Scores } from "../src/problem/scores.ts";
import { answerQuery } from "../src/solver/sources/passes.ts";
import type { CellSet, Query } from "../src/solver/sources/queries.ts";
import { listStore, type ScoreStore, storeOf } from "../src/solver/sources/stores.ts";
import { BLOCKS_TABLE, Blocks } from "./blocks.ts";
import { isolateCache } from "./cache.ts";
import { Database, RECORDS_TABLE } from "./database.ts";
import { corrected, rangeOf } from "./views.ts";

const MIGRATIONS = [`${RECORDS_TABLE}; ${BLOCKS_TABLE}`];
/** A term store holds its tables as doubles, and up to about this much that it derives from them. */
const TERM_STORE_BYTES = 2 ** 21;

interface Records {
  status: Extent & { readonly kind: Scores["kind"] | "pairs"; readonly sealed: boolean };
  model: Model;
  scores: Scores;
}

export class ScoreSlice extends DurableObject<Bindings> implements SliceRpc {
  private readonly database = new Database<Records>(this.ctx.storage, MIGRATIONS);

  async open({ expiresAt, model, scores, takesPairs, ...extent }: Charter): Promise<void> {
    if (this.database.exists) return;
    this.database.transaction(() => {
      this.database.create();
      this.database.put("status", { ...extent, kind: scores?.kind ?? (takesPairs ? "pairs" : "dense"), sealed: false });
      this.database.put("model", model);
      if (scores) this.database.put("scores", scores);
    });
    // Its own alarm frees a slice even if its coordinator never does.
    await this.ctx.storage.setAlarm(expiresAt);
  }

  write(firstCell: number, values: ScoreArray): number {
    const status = this.database.find("status");
    if ((status?.kind !== "dense" && status?.kind !== "pairs") || status.sealed) return 0;
    const before = this.database.rowsWritten;
    this.database.transaction(() => new Blocks(this.database, status).write(firstCell, values));
    return this.database.rowsWritten - before;
  }

  sealPairs(): Promise<Outcome<Stretch>> {
    return outcomeOf(async () => {
      const status = await this.seal();
      const pairs = new Blocks(this.database, status).whole();
      const lastCell = checkPairs(pairs, status.first / NUMBERS_PER_LISTED_CELL, -1, Infinity);
      return { firstCell: pairs[0], lastCell };
    });
  }

  async answer(query: Query, corrections: CellSet): Promise<TimedReply> {
    const status = await this.seal();
    const began = performance.now();
    const model = isolateCache.obtain(status.job, "model", () => ({
      value: this.database.get("model"),
      bytes: this.database.sizeOf("model"),
    }));
    const reply = answerQuery(model, corrected(this.storeOf(status, model), corrections), query);
    return { reply, elapsedMs: performance.now() - began };
  }

  async erase(): Promise<void> {
    const status = this.database.find("status");
    if (status) isolateCache.forget(status.job);
    await this.database.erase();
  }

  override alarm(): Promise<void> {
    return this.erase();
  }

  private async seal(): Promise<Records["status"]> {
    const status = this.database.find("status");
    invariant(status !== undefined, "a slice is opened before it is asked");
    if (!status.sealed) {
      this.database.put("status", { ...status, sealed: true });
      // The cache outlives this object, so it may see only what a restart cannot take back.
      await this.ctx.storage.sync();
    }
    return status;
  }

  private pairsOf(status: Extent): { value: ScoreStore; bytes: number } {
    const pairs = new Blocks(this.database, status).whole();
    const [cells, scores] = [0, 1].map(() => new Float64Array(pairs.length / NUMBERS_PER_LISTED_CELL));
    for (let j = 0; j < cells.length; j++) {
      cells[j] = pairs[NUMBERS_PER_LISTED_CELL * j];
      scores[j] = pairs[NUMBERS_PER_LISTED_CELL * j + 1];
    }
    return { value: listStore(cells, scores), bytes: pairs.byteLength };
  }

  private storeOf(status: Records["status"], { shape }: Model): ScoreStore {
    const { job, kind, first, end } = status;
    if (kind === "dense") return new Blocks(this.database, status);
    if (kind === "pairs") return isolateCache.obtain(job, `pairs ${first}`, () => this.pairsOf(status));
    const store = isolateCache.obtain(job, kind === "terms" ? kind : `cells ${first}`, () => {
      const scores = this.database.get("scores");
      const bytes =
        scores.kind === "terms"
          ? scores.terms.reduce((sum, { values }) => sum + 8 * values.length, TERM_STORE_BYTES)
          : 16 * scores.values.length;
      return { value: storeOf(shape, scores), bytes };
    });
    return kind === "terms" ? rangeOf(store, first, end) : store;
  }
}
