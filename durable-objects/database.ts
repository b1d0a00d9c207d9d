/**
 * The SQLite storage of one object: a versioned schema, and named records of any size.
 *
 * Nothing is written until `create`, so asking after a job that does not exist leaves no trace.
 */
import { invariant } from "../src/problem/errors.ts";
import { decodeCheckpoint, encodeCheckpoint } from "../src/solver/state/checkpoint.ts";

/** A row may hold 2 MB. */
const PART_BYTES = 2 ** 20;
const VERSION_KEY = "schema version";

export const RECORDS_TABLE = `CREATE TABLE records (
  name TEXT NOT NULL, part INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (name, part))`;

/** `Records` gives the type of each named record; its schema must then include `RECORDS_TABLE`. */
export class Database<Records = object> {
  /** Since this object last came into memory. */
  rowsWritten = 0;
  private readonly storage: DurableObjectStorage;
  private readonly migrations: readonly string[];

  /** `migrations[v]` takes the schema from version v to v + 1. Append to them; never change one. */
  constructor(storage: DurableObjectStorage, migrations: readonly string[]) {
    this.storage = storage;
    this.migrations = migrations;
    if (this.exists) this.create();
  }

  get exists(): boolean {
    return this.storage.kv.get(VERSION_KEY) !== undefined;
  }

  /** Creates the schema, or brings it up to date. */
  create(): void {
    const latest = this.migrations.length;
    const version = this.storage.kv.get<number>(VERSION_KEY) ?? 0;
    if (version > latest) throw new RangeError(`This object has schema ${version}; this release knows up to ${latest}`);
    if (version === latest) return;
    this.transaction(() => {
      for (const migration of this.migrations.slice(version)) this.storage.sql.exec(migration);
      this.storage.kv.put(VERSION_KEY, latest);
    });
  }

  /** Frees everything, the alarm included. */
  erase(): Promise<void> {
    return this.storage.deleteAll();
  }

  transaction<T>(change: () => T): T {
    return this.storage.transactionSync(change);
  }

  exec<Row extends Record<string, SqlStorageValue>>(statement: string, ...values: SqlStorageValue[]): Row[] {
    const cursor = this.storage.sql.exec<Row>(statement, ...values);
    const rows = cursor.toArray();
    this.rowsWritten += cursor.rowsWritten;
    return rows;
  }

  find<Name extends keyof Records & string>(name: Name): Records[Name] | undefined {
    const bytes = this.findBytes(name);
    return bytes && decodeCheckpoint<Records[Name]>(bytes);
  }

  get<Name extends keyof Records & string>(name: Name): Records[Name] {
    const record = this.find(name);
    invariant(record !== undefined, `the record "${name}" is stored`);
    return record;
  }

  put<Name extends keyof Records & string>(name: Name, record: Records[Name]): void {
    this.putBytes(name, encodeCheckpoint(record));
  }

  sizeOf(name: string): number {
    const [{ size }] = this.exec<{ size: number }>(
      "SELECT total(length(bytes)) size FROM records WHERE name = ?",
      name,
    );
    return size;
  }

  findBytes(name: string): Uint8Array | undefined {
    const size = this.exists ? this.sizeOf(name) : 0;
    if (size === 0) return undefined;
    const whole = new Uint8Array(size);
    const statement = "SELECT part, bytes FROM records WHERE name = ?";
    for (const { part, bytes } of this.storage.sql.exec<{ part: number; bytes: ArrayBuffer }>(statement, name)) {
      whole.set(new Uint8Array(bytes), part * PART_BYTES);
    }
    return whole;
  }

  /** No bytes delete the record. */
  putBytes(name: string, bytes: Uint8Array): void {
    const parts = Math.ceil(bytes.length / PART_BYTES);
    this.transaction(() => {
      for (let part = 0; part < parts; part++) {
        const piece = bytes.slice(part * PART_BYTES, (part + 1) * PART_BYTES);
        this.exec("INSERT OR REPLACE INTO records VALUES (?, ?, ?)", name, part, piece.buffer);
      }
      this.exec("DELETE FROM records WHERE name = ? AND part >= ?", name, parts);
    });
  }
}
