/** Copies all that a job's objects store to and from JSON, knowing nothing of what it means. */
import { evictDurableObject, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";

const stubOf = ({ binding, name }) => env[binding].getByName(name);

/** A blob is `{ blob }`, with one character for each byte. */
const toJson = (value) =>
  value instanceof ArrayBuffer
    ? { blob: Array.from(new Uint8Array(value), (byte) => String.fromCharCode(byte)).join("") }
    : value;
const fromJson = (value) =>
  typeof value?.blob === "string" ? Uint8Array.from(value.blob, (letter) => letter.charCodeAt(0)).buffer : value;

/** The tables, keys and alarm of the object at `{ binding, name }`. */
export function dumpObject(address) {
  return runInDurableObject(stubOf(address), async (_, { storage }) => {
    const schema = storage.sql
      .exec("SELECT type, name, sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT GLOB '_cf_*'")
      .toArray();
    const rowsOf = (table) => Array.from(storage.sql.exec(`SELECT * FROM ${table}`).raw(), (row) => row.map(toJson));
    const tables = schema.filter(({ type }) => type === "table").map(({ name }) => [name, rowsOf(name)]);
    return {
      ...address,
      schema: schema.map(({ sql }) => sql),
      tables: Object.fromEntries(tables),
      kv: [...storage.kv.list()],
      alarm: await storage.getAlarm(),
    };
  });
}

/** Fills an empty object, then evicts it, so that its next call meets the storage as one does after a deployment. */
export async function restoreObject({ schema, tables, kv, alarm, ...address }) {
  await runInDurableObject(stubOf(address), async (_, { storage }) => {
    for (const statement of schema) storage.sql.exec(statement);
    for (const [table, rows] of Object.entries(tables)) {
      for (const row of rows) {
        storage.sql.exec(`INSERT INTO ${table} VALUES (${row.map(() => "?").join()})`, ...row.map(fromJson));
      }
    }
    for (const [key, value] of kv) storage.kv.put(key, value);
    if (alarm !== null) await storage.setAlarm(alarm);
  });
  await evictDurableObject(stubOf(address));
}

/**
 * The stored job as if it had been created at `time`. Its two dates are replaced wherever they are written, inside
 * blobs too; as milliseconds they keep their 13 digits, so no length changes.
 */
export function redated(stored, time) {
  const { createdAt, expiresAt } = stored.job;
  const shiftMs = time - Date.parse(createdAt);
  const dates = [createdAt, expiresAt].flatMap((date) => [date, Date.parse(date)]);
  const moved = (date) =>
    date.endsWith("Z") ? new Date(Date.parse(date) + shiftMs).toISOString() : Number(date) + shiftMs;
  const result = JSON.parse(JSON.stringify(stored).replace(new RegExp(dates.join("|"), "g"), moved));
  for (const [i, { alarm }] of stored.objects.entries()) result.objects[i].alarm = alarm && alarm + shiftMs;
  return result;
}
