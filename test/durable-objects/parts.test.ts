import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { consumeAsJson } from "../../durable-objects/answer-json.ts";
import { JobCache } from "../../durable-objects/cache.ts";
import { Database, RECORDS_TABLE } from "../../durable-objects/database.ts";
import { addRange, gapsIn } from "../../durable-objects/ranges.ts";
import { LIMITS } from "../../src/api/limits.ts";
import { Admission } from "../../src/jobs/admission.ts";
import { diceOf, forSeeds } from "../support/random-problems.ts";

const inStorage = (use) =>
  runInDurableObject(env.SLICES.get(env.SLICES.newUniqueId()), (_, { storage }) => use(storage));

describe("a database", () => {
  it("is brought up to date when it is next opened, and not opened by an older release", () =>
    inStorage((storage) => {
      const [first, second] = [[RECORDS_TABLE], [RECORDS_TABLE, "ALTER TABLE records ADD note TEXT DEFAULT 'added'"]];
      const old = new Database(storage, first);
      old.create();
      old.put("limit", { below: Infinity });
      const upgraded = new Database(storage, second);
      expect([upgraded.get("limit"), upgraded.exec("SELECT note FROM records")]).toEqual([
        { below: Infinity },
        [{ note: "added" }],
      ]);
      expect(() => new Database(storage, first)).toThrow(/schema 2; this release knows up to 1/);
    }));

  it("keeps a long record in rows that production allows, and replaces it whole", () =>
    inStorage((storage) => {
      const database = new Database(storage, [RECORDS_TABLE]);
      database.create();
      const long = Float64Array.from({ length: 700_000 }, (_, i) => i / 3);
      database.put("state", long);
      expect(database.get("state").every((value, i) => value === long[i]) && database.get("state").length).toBe(
        long.length,
      );
      expect(database.exec("SELECT max(length(bytes)) most FROM records")[0].most).toBeLessThan(2e6);
      database.put("state", [1]);
      expect(database.get("state")).toEqual([1]);
    }));
});

it("a ledger refuses one job too many, until another is released", () =>
  runInDurableObject(env.LEDGERS.getByName("busy"), async (ledger) => {
    const reserve = (id) => ledger.reserve({ id: String(id), bytes: 1, idempotency: null });
    const ids = Array.from({ length: LIMITS.key.maxJobs + 1 }, (_, id) => id);
    const refusals = (await Promise.all(ids.map(reserve))).flatMap(({ refusal }) => refusal?.code ?? []);
    expect(refusals).toEqual(["quota_exceeded"]);
    await ledger.release("0");
    expect(await reserve("next")).toMatchObject({ value: { id: "next" } });
  }));

it("ranges and their gaps agree with a table of cells", () => {
  forSeeds(200, (seed) => {
    const dice = diceOf(seed);
    const table = new Array(30).fill("-");
    let ranges = [];
    for (let added = 0; added < 6; added++) {
      const offset = dice.below(30);
      const count = 1 + dice.below(Math.min(8, 30 - offset));
      table.fill("x", offset, offset + count);
      ranges = addRange(ranges, { offset, count });
    }
    const runs = (pattern) =>
      Array.from(table.join("").matchAll(pattern), (run) => ({ offset: run.index, count: run[0].length }));
    expect([ranges, gapsIn(ranges, 30)]).toEqual([runs(/x+/g), runs(/-+/g)]);
  });
});

it("the cache keeps what fits of a cycle, and takes room from the job used longest ago", () => {
  const cache = new JobCache(30);
  const misses = (job, keys) =>
    keys.filter((key) => {
      let missed = false;
      cache.obtain(job, key, () => {
        missed = true;
        return { value: key, bytes: 10 };
      });
      return missed;
    }).length;
  const cycle = ["1", "2", "3", "4"];
  expect([misses("a", cycle), misses("a", cycle), cache.bytes]).toEqual([4, 1, 30]);
  expect([misses("b", ["1"]), misses("c", ["1", "2"]), misses("b", ["1"]), misses("d", ["1"])]).toEqual([1, 2, 0, 1]);
  expect([misses("b", ["1"]), misses("c", ["1"])]).toEqual([0, 1]);
});

it("admission is in order of arrival, and a place that is not renewed lapses", () => {
  const queue = new Admission({ capacityBytes: 10, reserveBytes: 0, smallBytes: 0 });
  const bytes = { medium: 6, large: 50, small: 1 };
  const admitted = (jobs, now) => jobs.filter((job) => queue.enter(job, bytes[job], now) === 0);
  expect(admitted(["medium", "large", "small"], 0)).toEqual(["medium"]);
  queue.leave("medium");
  expect(admitted(["medium", "large", "small"], 1)).toEqual(["large"]);
  expect(admitted(["small", "medium"], 60_000)).toEqual(["small", "medium"]);
});

it("small places pass the queue until their reserve is full", () => {
  const queue = new Admission({ capacityBytes: 10, reserveBytes: 4, smallBytes: 2 });
  const isLetIn = ([name, bytes]) => queue.enter(name, bytes, 0) === 0;
  expect(Object.entries({ large: 50, next: 50, a: 2, b: 2, c: 2 }).map(isLetIn)).toEqual([
    true,
    false,
    true,
    true,
    false,
  ]);
  queue.leave("a");
  expect(isLetIn(["c", 2])).toBe(true);
});

it("two places that both wait to grow do not wait for ever, and a renewed one does not lapse", () => {
  const queue = new Admission({ capacityBytes: 10, reserveBytes: 0, smallBytes: 0 });
  const isLetIn = (name, bytes, now = 0) => queue.enter(name, bytes, now) === 0;
  expect([isLetIn("a", 5), isLetIn("b", 5), isLetIn("a", 9), isLetIn("b", 9)]).toEqual([true, true, false, false]);
  expect([isLetIn("a", 9), isLetIn("b", 9), isLetIn("b", 1)]).toEqual([true, false, true]);
  queue.renew("a", 29_000);
  expect([isLetIn("c", 5, 31_000), isLetIn("c", 5, 60_000)]).toEqual([false, true]);
});

it.each([0, 1, 2000, 4001])("an answer with %d groups is written as JSON.stringify would", (count) => {
  const groups = Array.from({ length: count }, (_, i) => ({
    at: [i],
    members: [`é"groups":[${i}`],
    count: 1,
    score: i,
  }));
  const answer = { status: "optimal", total: 1, groups, warnings: ['"groups":['], partial: { groups: [] } };
  const expected = JSON.stringify(answer);
  expect(new TextDecoder().decode(consumeAsJson(answer))).toBe(expected);
});
