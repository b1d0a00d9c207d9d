import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  criteriaFileOptionsSchema,
  parseFileOptions,
  parseFlatOptions,
  readingOptionsSchema,
  readProblem,
  tourFileOptionsSchema,
} from "../../src/formats/index.ts";
import { optionsSchema } from "../../src/problem/schema.ts";
import { file, read, refusal } from "./support.ts";

const TABLE = "Reviewer \\ Paper,A,B\nR1,1,2\nR2,3,4\nR3,5,6";

describe("flat options", () => {
  it("converts a query and flags alike", () => {
    const record = {
      sense: "MAX",
      "time-limit-ms": "1e3",
      relax: "",
      header: "no",
      trace: true,
      delimiter: ";",
      sheet: "2",
    };
    expect(parseFileOptions({ ...record, gap: undefined })).toEqual({
      sense: "max",
      timeLimitMs: 1000,
      relax: true,
      header: false,
      trace: true,
      delimiter: "semicolon",
      sheet: "2",
    });
    expect(parseFlatOptions(tourFileOptionsSchema, { symmetric: "1" })).toEqual({ symmetric: true });
  });

  it.each([
    [{ sence: "max" }, /^invalid_field sence: no such option; the options are .*sense/],
    [{ constructor: "x" }, /^invalid_field constructor: no such option/],
    [{ sense: "best" }, /^invalid_field sense: expected one of min, max, found "best"/],
    [{ timeLimitMs: "" }, /^invalid_field timeLimitMs: expected a number/],
    [{ seed: "1.5" }, /^invalid_field seed: /],
    [{ header: "maybe" }, /^invalid_field header: expected true or false/],
    [{ maxPerCell: "1", "max-per-cell": "2" }, /^duplicate maxPerCell/],
  ])("refuses %j by name", (record, message) => {
    expect(refusal(() => parseFileOptions(record))).toMatch(message);
  });

  it("describes every option of its own, in the schema and in the manual", () => {
    const manual = readFileSync(new URL("../../docs/files.md", import.meta.url), "utf8");
    const shape = { ...readingOptionsSchema.shape, ...criteriaFileOptionsSchema.shape, ...tourFileOptionsSchema.shape };
    const own = Object.keys(shape).filter((name) => !(name in optionsSchema.shape));
    expect(own.filter((name) => !shape[name].description || !manual.includes(`\`${name}\``))).toEqual([]);
  });
});

describe("what a file cannot say", () => {
  it("never guesses the sense", () => {
    expect(refusal(() => readProblem(file(TABLE)))).toMatch(
      /^invalid_field sense: .*set the option sense to min or max/,
    );
  });

  it("goes into the problem", () => {
    const record = {
      sense: "max",
      frequency: "4,3",
      fill: "reviewer:at-most",
      maxPerCell: "1",
      groups: "6",
      seed: "7",
    };
    const { problem, frequencies } = read(TABLE, parseFileOptions(record));
    expect(problem).toMatchObject({ sense: "max", maxPerCell: 1, groups: 6, options: { seed: 7 } });
    expect(problem.dimensions.map(({ fill }) => fill)).toEqual(["atMost", undefined]);
    expect(frequencies).toEqual([
      [4, 4, 4],
      [3, 3],
    ]);
  });

  it.each([",3", "Paper:3", "columns:3", "1=3"])("finds the dimension in frequency %s", (frequency) => {
    expect(read(TABLE, { frequency }).frequencies).toEqual([null, [3, 3]]);
  });

  it.each([
    [TABLE, { frequency: "3" }, /^invalid_field frequency: give 2 values.*"Paper:3"/],
    [TABLE, { frequency: "room:3" }, /^invalid_field frequency: "room" is none of "Reviewer", "Paper"/],
    [TABLE, { frequency: "1,-3" }, /^invalid_field frequency: .*"-3"/],
    [TABLE, { fill: "exact,some" }, /^invalid_field fill: .*"some"/],
    [TABLE, { encoding: "klingon" }, /^invalid_field encoding: "klingon"/],
    [`${TABLE}\nDemand,1,2`, { frequency: "1,1" }, /^conflict frequency: "Paper" has frequencies from a file/],
  ])("is refused when it does not fit (%#)", (text, options, message) => {
    expect(refusal(() => read(text, options))).toMatch(message);
  });
});
