/**
 * One ledger per API key: its jobs, the storage reserved for them, and the idempotency keys that made them. It is asked
 * only when a job is created, listed or freed, never while one is solved.
 */
import { DurableObject } from "cloudflare:workers";
import type { Bindings } from "../src/jobs/bindings.ts";
import { type Outcome, outcomeOf } from "../src/jobs/calls.ts";
import { ServiceError } from "../src/jobs/errors.ts";
import { JOB_LIMITS, KEY_LIMITS } from "../src/jobs/limits.ts";
import type { Application, LedgerRpc, Reservation } from "../src/jobs/objects.ts";
import { Database } from "./database.ts";

const MIGRATIONS = [
  `CREATE TABLE jobs (
    id TEXT PRIMARY KEY, bytes INTEGER NOT NULL, createdAt INTEGER NOT NULL, expiresAt INTEGER NOT NULL,
    idempotencyKey TEXT UNIQUE, fingerprint TEXT)`,
];

export class Ledger extends DurableObject<Bindings> implements LedgerRpc {
  private readonly database = new Database(this.ctx.storage, MIGRATIONS);

  reserve({ id, bytes, idempotency }: Application): Promise<Outcome<Reservation>> {
    const { key = null, fingerprint = null } = idempotency ?? {};
    return outcomeOf(async () => {
      this.database.create();
      const [known] = this.database.exec<Reservation & { fingerprint: string | null }>(
        "SELECT id, createdAt, expiresAt, fingerprint FROM jobs WHERE id = ? OR idempotencyKey = ?",
        id,
        key,
      );
      if (known && known.fingerprint !== fingerprint) {
        throw new ServiceError(
          "idempotency_conflict",
          "This Idempotency-Key came with another problem; use a new one.",
        );
      }
      if (known) return { id: known.id, createdAt: known.createdAt, expiresAt: known.expiresAt };

      const createdAt = Date.now();
      const expiresAt = createdAt + JOB_LIMITS.lifetimeMs;
      try {
        this.checkQuota(bytes);
        this.database.exec(
          "INSERT INTO jobs VALUES (?, ?, ?, ?, ?, ?)",
          id,
          bytes,
          createdAt,
          expiresAt,
          key,
          fingerprint,
        );
      } finally {
        await this.tidy();
      }
      return { id, createdAt, expiresAt };
    });
  }

  async release(id: string): Promise<void> {
    if (this.database.exists) this.database.exec("DELETE FROM jobs WHERE id = ?", id);
    await this.tidy();
  }

  list(before: Pick<Reservation, "id" | "createdAt"> | null, limit: number): Reservation[] {
    if (!this.database.exists) return [];
    const statement = `SELECT id, createdAt, expiresAt FROM jobs WHERE (createdAt, id) < (?, ?)
      ORDER BY createdAt DESC, id DESC LIMIT ?`;
    return this.database.exec(statement, before?.createdAt ?? Number.MAX_SAFE_INTEGER, before?.id ?? "", limit);
  }

  override alarm(): Promise<void> {
    return this.tidy();
  }

  private checkQuota(bytes: number): void {
    const { maxJobs, maxStorageBytes } = KEY_LIMITS;
    const statement = "SELECT count(*) jobs, total(bytes) reserved FROM jobs";
    const [{ jobs, reserved }] = this.database.exec<{ jobs: number; reserved: number }>(statement);
    if (jobs < maxJobs && reserved + bytes <= maxStorageBytes) return;
    const held = `This key has ${jobs} of ${maxJobs} jobs, with ${reserved} of ${maxStorageBytes} bytes`;
    throw new ServiceError("quota_exceeded", `${held}, and this job needs ${bytes}; delete some, or let them expire.`);
  }

  /** Drops what has expired, and the ledger itself once it is empty. */
  private async tidy(): Promise<void> {
    if (!this.database.exists) return;
    this.database.exec("DELETE FROM jobs WHERE expiresAt <= ?", Date.now());
    const [{ next }] = this.database.exec<{ next: number | null }>("SELECT min(expiresAt) next FROM jobs");
    await (next === null ? this.database.erase() : this.ctx.storage.setAlarm(next));
  }
}
