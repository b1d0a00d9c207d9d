import { expect, test } from "vitest";
import { solve } from "../../src/solver/index.ts";
import { inEverydayWords } from "../../src/wording/everyday.ts";
import { numeral, shownCount, typeset } from "../../src/wording/numbers.ts";

test("a reason loses the method's words, and keeps names that are spelt like them", () => {
  const { reason } = solve({
    sense: "min",
    dimensions: [
      { name: "task", members: ["assembly", "paint"] },
      { name: "frequency", members: ["cell", "bound"] },
    ],
    scores: [
      [1, null],
      [2, null],
    ],
  });
  expect(inEverydayWords(reason)).toMatch(/frequency (cell|bound)/);
  expect(inEverydayWords(reason)).not.toMatch(/full assembly|allowed cells?/);
  expect(inEverydayWords("There is no full assembly: task assembly needs 2, but no allowed cell can give any.")).toBe(
    "task assembly needs 2, but the table allows nothing.",
  );
  expect(inEverydayWords('The frequencies of "the frequencies" come from frequencies.csv.')).toBe(
    'The capacities of "the frequencies" come from frequencies.csv.',
  );
});

test("numbers lose the noise of binary fractions, and never a whole digit", () => {
  expect([numeral(0.1 + 0.2), numeral(1234567.891, 3), numeral(2 / 3, 4)]).toEqual(["0.3", "1234568", "0.6667"]);
  expect(typeset(numeral(-1234567.1234))).toBe("−1,234,567.1234");
  expect([shownCount({ count: 1 / 3, exact: "1/3" }), shownCount({ count: 0.25, exact: "1/4" })]).toEqual([
    "1/3",
    0.25,
  ]);
});
