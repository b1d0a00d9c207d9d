/** One meter per API key: what each isolate has spent for it today. Isolates report totals, so a call can be repeated. */
import { DurableObject } from "cloudflare:workers";
import type { Bindings } from "../src/jobs/bindings.ts";
import type { MeterRpc, Report } from "../src/jobs/objects.ts";
import { DAY_MS, type Spending } from "../src/jobs/spending.ts";
import { Database } from "./database.ts";

const MIGRATIONS = [
  `CREATE TABLE reports (
    day INTEGER NOT NULL, reporter TEXT NOT NULL, calls REAL NOT NULL, work REAL NOT NULL, rowsWritten REAL NOT NULL,
    PRIMARY KEY (day, reporter)) WITHOUT ROWID`,
];

/** Reports may overtake each other, and totals only rise. */
const RECORD = `INSERT INTO reports VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
  calls = max(calls, excluded.calls), work = max(work, excluded.work), rowsWritten = max(rowsWritten, excluded.rowsWritten)`;
const SUM_OF_OTHERS = `SELECT total(calls) calls, total(work) work, total(rowsWritten) rowsWritten
  FROM reports WHERE day = ? AND reporter != ?`;

export class Meter extends DurableObject<Bindings> implements MeterRpc {
  private readonly database = new Database(this.ctx.storage, MIGRATIONS);

  async record({ day, reporter, spent }: Report): Promise<Spending> {
    this.database.create();
    this.database.exec(RECORD, day, reporter, spent.calls, spent.work, spent.rowsWritten);
    if ((await this.ctx.storage.getAlarm()) === null) await this.ctx.storage.setAlarm((day + 1) * DAY_MS);
    return this.database.exec<Spending>(SUM_OF_OTHERS, day, reporter)[0];
  }

  /** Drops the days that are over, and the meter itself once it is empty. */
  override async alarm(): Promise<void> {
    if (!this.database.exists) return;
    this.database.exec("DELETE FROM reports WHERE (day + 1) * ? <= ?", DAY_MS, Date.now());
    const [{ day }] = this.database.exec<{ day: number | null }>("SELECT min(day) day FROM reports");
    await (day === null ? this.database.erase() : this.ctx.storage.setAlarm((day + 1) * DAY_MS));
  }
}
