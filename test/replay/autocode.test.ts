import { describe, expect, it } from "vitest";
import { STOP_CODES } from "../../src/replay/autocode/syntax.ts";
import { installationOf, MACHINES } from "../../src/replay/installation.ts";
import { nextIndex, seededRandom } from "../../src/solver/random.ts";
import { compiled, refusal } from "./support.ts";

const abs = (value) => (value < 0n ? -value : value);

describe.each(MACHINES)("Autocode on the %s", (name) => {
  const { largestWord } = installationOf(name);
  const random = seededRandom(Number(name));
  const pick = (items) => items[nextIndex(random, items.length)];
  /** Zeros, ones and full words are where sign and magnitude goes wrong. */
  const awkward = () =>
    pick([-1, 1]) * pick([0, 1, 2, largestWord, nextIndex(random, 1000), nextIndex(random, 4e9)]) + 0;

  it("reads and writes numbers of every length and sign", () => {
    const numbers = [largestWord, -largestWord, 0, ...Array.from({ length: 60 }, awkward)];
    const echo = compiled(name, "FOR i < 21\nREAD a\nREAD b\nREAD c\nWRITE a, b, c\nEND");
    expect(echo(numbers).lines.flat()).toEqual(numbers);
  });

  it("compares sums of products exactly, as BigInt does", () => {
    const relations = { "<": (d) => d < 0n, "<=": (d) => d <= 0n, "=": (d) => d === 0n };
    Object.assign(relations, { "<>": (d) => d !== 0n, ">=": (d) => d >= 0n, ">": (d) => d > 0n });
    const sides = [
      ["a * b", "c * x[1]", ([a, b, c, d]) => a * b - c * d],
      ["-a * b", "0", ([a, b]) => -a * b],
      ["a * b + c", "x[1]", ([a, b, c, d]) => a * b + c - d],
      ["a - x[1]", "c - b", ([a, b, c, d]) => a - d - c + b],
      ["a", "0", ([a]) => a],
    ];
    for (const [left, right, difference] of sides) {
      const tests = Object.keys(relations).map(
        (relation, i) => `IF ${left} ${relation} ${right} THEN t = t + ${2 ** i}`,
      );
      const body = ["READ a", "READ b", "READ c", "READ x[1]", "a = -a * 1", "t = 0", ...tests, "WRITE t, 0, 0"];
      const run = compiled(name, ["ARRAY x[2]", "FOR i < 150", ...body, "END"].join("\n"));
      // Halving b and c keeps two products within double length.
      const rows = Array.from({ length: 150 }, () => [1, 2, 2, 1].map((by) => Math.trunc(awkward() / by) + 0));
      const expected = rows.map(([a, ...rest]) => {
        const d = difference([-a, ...rest].map(BigInt));
        return Object.values(relations).reduce((t, holds, i) => t + (holds(d) ? 2 ** i : 0), 0);
      });
      expect(run(rows.flat()).lines.map(([t]) => t)).toEqual(expected);
    }
  });

  it.each([
    ["(a * b - c * d) / e", ([a, b, c, d, e]) => (e === 0n ? null : (a * b - c * d) / e)],
    ["a - b * c + d * e", ([a, b, c, d, e]) => a - b * c + d * e],
    ["(a + b) / c", ([a, b, c]) => (c === 0n ? null : (a + b) / c)],
    ["-a - b", ([a, b]) => -a - b],
  ])("gives %s exactly, or stops if it does not fit", (expression, reference) => {
    const run = compiled(name, `READ a\nREAD b\nREAD c\nREAD d\nREAD e\nWRITE ${expression}, 0, 0`);
    const fitted = new Set();
    for (let trial = 0; trial < 150; trial++) {
      const numbers = Array.from({ length: 5 }, awkward);
      const exact = reference(numbers.map(BigInt));
      const fits = exact !== null && abs(exact) <= largestWord;
      const { lines, stop } = run(numbers);
      fitted.add(fits);
      expect([numbers, lines, stop.code === STOP_CODES.finished]).toEqual([
        numbers,
        fits ? [[Number(exact), 0, 0]] : [],
        fits,
      ]);
    }
    expect(fitted.size).toBe(2);
  });

  it("sorts, with procedures, loops and subscripts of subscripts", () => {
    const sort = compiled(
      name,
      `PROCEDURE sink
         WHILE j > 0
           IF key[order[j - 1]] <= key[order[j]]
             RETURN
           ELSE
             t = order[j]
             order[j] = order[j - 1]
             order[j - 1] = t
           END
           j = j - 1
         END
       END
       PROCEDURE insert
         order[i] = i
         j = i
         DO sink
       END
       READ n
       ARRAY key[n]
       ARRAY order[n]
       FOR i < n
         READ key[i]
         DO insert
       END
       FOR i < n
         WRITE key[order[i]], order[i], i
       END`,
    );
    const keys = Array.from({ length: 30 }, awkward);
    const expected = keys.map((key, i) => [key, i]).sort(([a], [b]) => a - b);
    expect(sort([30, ...keys]).lines).toEqual(expected.map((pair, i) => [...pair, i]));
    expect(sort([0])).toMatchObject({ lines: [], stop: { code: STOP_CODES.finished } });
  });

  it("can use every free word and no more", () => {
    const fill = compiled(
      name,
      "READ n\nARRAY a[n]\nFOR i < n\na[i] = i\nEND\nREAD s\nFOR i < n\ns = s + a[i]\nEND\nWRITE s, 0, 0",
    );
    let [fits, over] = [0, 8192];
    while (over - fits > 1) {
      const middle = (fits + over) >> 1;
      if (fill([middle, 0]).stop.code === STOP_CODES.storageFull) over = middle;
      else fits = middle;
    }
    expect(fits).toBeGreaterThan(installationOf(name).storageWords - 350);
    expect(fill([fits, 0]).lines).toEqual([[(fits * (fits - 1)) / 2, 0, 0]]);
    expect(fill([-1, 0]).stop.code).toBe(STOP_CODES.storageFull);
  });

  it("stops when the cards run out", () => {
    const { stop } = compiled(name, "WHILE 0 = 0\nREAD a\nEND")([1]);
    expect(stop).toMatchObject(name === "650" ? { cause: "reader-empty" } : { code: STOP_CODES.outOfCards });
  });
});

it.each([
  ["a = b", /line 1: "b" is never given a value/],
  ["a[0] = 1", /line 1: "a" has no ARRAY statement/],
  ["a = 1\na[0] = 1", /line 2: "a" names the variable of line 1/],
  ["ARRAY a[1]\nARRAY a[2]", /line 2: "a" already has an ARRAY/],
  ["PROCEDURE p\nDO p\nEND", /line 2: .* cannot recur/],
  ["a = 1 + 2 / 3", /line 1: .* put that in brackets/],
  ["a = 1 * 2 * 3", /line 1: a product has two factors/],
  ["a = 10000000000", /line 1: a word holds at most 9999999999/],
  ["\nFOR i < 3\na = i", /line 2: this block has no END/],
  ["END", /line 1: expected a statement, found "END"/],
  ["IF 1 THEN STOP 0", /line 1: expected one of < <=/],
  ["WRITE 1, 2", /line 1: WRITE takes 3 values/],
  ["RETURN", /line 1: RETURN belongs in a procedure/],
  ["a =", /line 1: expected .* found the end of the line/],
  ["IF 0 = 0\n".repeat(5000), /blocks nest at most 40 deep/],
])("refuses faulty Autocode (%#)", (source, message) => {
  expect(refusal(() => installationOf("650").compile(source))).toMatch(message);
});
