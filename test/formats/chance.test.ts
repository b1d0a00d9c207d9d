import { describe, expect, it } from "vitest";
import { generator } from "../../scripts/families.ts";
import { readProblem } from "../../src/formats/index.ts";
import { InputError } from "../../src/problem/errors.ts";
import { file, read } from "./support.ts";

const PEOPLE = "Ann Bo Cy Dee Eli Flo Gus".split(" ");
const JOBS = "Paint Weld Pack Sort Drill Sand Glue".split(" ");

/** How many of some random matrices are asked about. The others must be read as they are. */
function countAsked(count: number, rowName: (i: number) => string, columnName: (j: number) => string): number {
  const random = generator(14);
  const between = (low: number, high: number) => low + Math.floor(random() * (high - low + 1));
  const scales = [() => between(0, 1), () => between(1, 5), () => between(1, 100), () => between(2, 20) / 2];
  let asked = 0;
  for (let trial = 0; trial < count; trial++) {
    const [height, width] = [between(2, 7), between(2, 7)];
    const draw = () => (trial % 3 === 0 && random() < 0.1 ? NaN : scales[trial % scales.length]());
    const scores = Array.from({ length: height }, () => Array.from({ length: width }, draw));
    if (scores.some((row) => row.every(Number.isNaN))) continue;
    const lines = scores.map((row, i) => [rowName(i), ...row].join().replaceAll("NaN", ""));
    const text = [["Name", ...scores[0].map((_, j) => columnName(j))].join(), ...lines].join("\n");
    try {
      const { problem } = readProblem(file(text), { sense: "min" });
      expect(Array.from(problem.scores as Float64Array), text).toEqual(scores.flat());
    } catch (error) {
      if (!(error instanceof InputError && error.code === "ambiguous_file")) throw error;
      asked++;
    }
  }
  return asked;
}

describe("a plain matrix", () => {
  it("is never asked about if its names form a series", () => {
    expect(
      countAsked(
        300,
        (i) => `W${i + 1}`,
        (j) => `T${j + 1}`,
      ),
    ).toBe(0);
  });

  it("is seldom asked about under other names", () => {
    expect(
      countAsked(
        1000,
        (i) => PEOPLE[i],
        (j) => JOBS[j],
      ),
    ).toBeLessThanOrEqual(5);
  });

  it("gets a warning for what may be chance, after the one for those without a place", () => {
    const text = "Name,Cook,Wash\nAnn,2,4\nBob,1,5\nCy,3,4\nDev,2,1\nEmil,1,1\nFay,1,4";
    expect(read(text).read.warnings).toEqual([
      expect.stringMatching(/^4 of 6 are left/),
      expect.stringMatching(/"Fay" was read as scores.*margins to row/),
    ]);
    expect(read(text, { margins: "none" }).read.warnings).toHaveLength(1);
  });
});

describe("a warning", () => {
  it("says that few marks were taken as allowed, until words settles it", () => {
    const text = "Jääviydet\n,P1,P2,P3\nAino,x,,\nEero,,x,\nIida,,,x";
    expect(read(text).read.warnings).toEqual([expect.stringMatching(/3 of 9.*"allowed".*words to x:never,blank:1/)]);
    expect(read(text, { words: "x:1" }).read.warnings).toBeUndefined();
    expect(read(text, { words: "x:never,blank:1" }).scores).toEqual([null, 1, 1, 1, null, 1, 1, 1, null]);
    expect(read(",P1,P2,P3\nAino,x,x,\nEero,,x,x\nIida,x,,x").read.warnings).toBeUndefined();
  });

  it.each([
    "Club,Places,Tila\nArt,2,auki\nBand,2,peruttu\nGolf,2,auki",
    "Club,Places,Tila\nArt,2,\nBand,2,peruttu\nGolf,2,täynnä",
  ])("quotes the remarks in %j", (list) => {
    const { warnings } = read("Name,1st,2nd\nA,Art,Band\nB,Golf,Art\nC,Band,Golf", {}, { capacities: file(list) }).read;
    expect(warnings).toEqual([expect.stringContaining('"peruttu"')]);
  });
});
