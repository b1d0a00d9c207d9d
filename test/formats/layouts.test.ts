import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { answerToXlsx, explainAnswer, readClaim, readCriteria } from "../../src/formats/index.ts";
import { startReading } from "../../src/formats/reading.ts";
import { openWorkbook } from "../../src/formats/xlsx/workbook.ts";
import { solve } from "../../src/solver/index.ts";
import { file, read, refusal, rows, workbook } from "./support.ts";

const COSTS = "Cost,Site A,Site B\nCrew A,3,9\nCrew B,8,2";

describe("several tables on a sheet", () => {
  it.each([
    [`${COSTS}\n\nHours,Site A,Site B\nCrew A,1,5\nCrew B,4,1`, "A1:C3 and A5:C7"],
    [`${COSTS}\nHours,Site A,Site B\nCrew A,1,5\nCrew B,4,1`, "A1:C3 and A4:C6"],
    ["Cost,Site A,Site B,,Van,Fuel\nCrew A,3,9,,V1,40\nCrew B,8,2,,V2,35", "A1:C3 and E1:F3"],
  ])("are asked about, with their ranges (%#)", (text, ranges) => {
    expect(refusal(() => read(text))).toMatch(new RegExp(`^ambiguous_file .*${ranges}; set the option range`));
    expect(read(text, { range: "a1:c3" }).scores).toEqual([3, 9, 8, 2]);
  });

  it("are one where a blank column only spaces a series out", () => {
    expect(read("Cost,Site A,,Site B\nCrew A,3,,9\nCrew B,8,,2").scores).toEqual([3, 9, 8, 2]);
  });

  it("are told apart by a defined name, or by a range with its sheet", () => {
    const book = workbook(
      { a: rows("9,9\n9,9"), "b c": rows(`x,1\n${COSTS}`) },
      { defined: { Costs: "'b c'!$A$2:$C$4" } },
    );
    for (const range of ["costs", "'b c'!A2:C4"]) expect(read(book, { range }).scores).toEqual([3, 9, 8, 2]);
    expect(refusal(() => read(book, { range: "Prices" }))).toMatch(/^invalid_field range: "Prices" is neither/);
    expect(refusal(() => read(COSTS, { range: "F7:G9" }))).toMatch(/^invalid_file file: .*no rows.*range/);
  });
});

describe("names and details", () => {
  it("keeps a town called Mobile and a duty called Phone", () => {
    expect(read(",Mobile,Tulsa,Reno\nA,3,5,1\nB,4,2,6\nC,1,1,2").sizes).toEqual([3, 3]);
    expect(refusal(() => read(",Phone,Desk,Mail\nA,3,5,1\nB,4,2,6"))).toMatch(
      /^ambiguous_file .*"Phone".*option ignore/,
    );
    expect(read(",Phone,Desk,Mail\nA,3,5,1\nB,4,2,6", { layout: "matrix" }).sizes).toEqual([2, 3]);
  });

  it("lets capacities go by the row number beside a name", () => {
    const { members, frequencies } = read(
      "No,Name,A,B,C\n1,Ann,4,5,6\n2,Bo,6,7,9",
      {},
      { capacities: file("No,Capacity\n2,1\n1,2") },
    );
    expect([members[0], frequencies[0]]).toEqual([
      ["Ann", "Bo"],
      [2, 1],
    ]);
  });

  it("keeps the zeros and the fractions of seconds that a worksheet shows", () => {
    const time = (seconds) => `<c s="3"><v>${seconds / 86400}</v></c>`;
    const result = read(
      workbook({
        a: [
          ["ID", "Back", "Fly"],
          ['<c s="4"><v>17</v></c>', time(60), time(61.25)],
          ['<c s="4"><v>4</v></c>', time(59.9), time(3700)],
        ],
      }),
    );
    expect([result.members[0], result.scores]).toEqual([
      ["00017", "00004"],
      [60, 61.25, 59.9, 3700],
    ]);
  });

  it("refuses units that differ, and words without a score", () => {
    expect(refusal(() => read(",A,B\nP,3 km,400 yd\nQ,2 km,1 km"))).toMatch(
      /^invalid_score line 2, column 3: "400 yd" has another unit/,
    );
    expect(refusal(() => read(COSTS, { words: "good" }))).toMatch(/^invalid_field words: .*found "good"/);
  });

  it("solves a tall matrix as it is, but first says how many are left without a place", () => {
    const lines = Array.from({ length: 30 }, (_, i) => [`P${i}`, ...[1, 2, 3, 4, 5].map((j) => (i * j) % 11)]);
    const { problem, read: account } = read(`Name,A,B,C,D,E\n${lines.join("\n")}`);
    const { groups, warnings } = explainAnswer(solve(problem), account);
    expect(groups).toHaveLength(5);
    expect(warnings[0]).toMatch(/^25 of 30 are left without a place.*option frequency, as in column:6/);
  });
});

it("gives each criterion a sense of its own", () => {
  const table = file("p,n,cost,skill\nP1,A,1,5\nP1,B,2,6\nP2,A,3,7\nP2,B,4,8");
  const senses = (options) => readCriteria(table, options).request.criteria.map(({ sense }) => sense);
  expect(senses({ senses: "min,max" })).toEqual(["min", "max"]);
  expect(senses({ sense: "max", senses: "cost:min" })).toEqual(["min", undefined]);
  expect(refusal(() => senses({ senses: "min,best" }))).toMatch(/^invalid_field senses: .*"best"/);
});

describe("an answer as a workbook", () => {
  const NAMES = ["=1+1", "007", "<a&b>\u001b_x0041_"];
  const answer = solve({
    sense: "min",
    dimensions: [{ members: NAMES }, { members: ["B", "A"] }],
    scores: [
      [5, 1],
      [9, 9],
      [2, 7],
    ],
  });
  const bytes = answerToXlsx(answer, ["Who/What", "Site"]);

  it("has a summary, and a sheet in the order of each dimension", () => {
    const sheets = openWorkbook(bytes, startReading({}));
    const [summary, people, sites] = sheets.map((sheet) => sheet.grid().rows.map(({ cells }) => cells));
    expect(sheets.map(({ name }) => name)).toEqual(["Summary", "By Who What", "By Site"]);
    expect(summary.slice(0, 2)).toEqual([
      ["Status", "optimal"],
      ["Total", 3],
    ]);
    expect(people.slice(1)).toEqual([
      ["=1+1", "A", 1, 1, ""],
      ["007", "", "", "", 1],
      [NAMES[2], "B", 1, 2, ""],
    ]);
    expect(sites.map(([site]) => site)).toEqual(["Site", "B", "A"]);
  });

  it("can be read back as an answer to verify", () => {
    const { groups } = readClaim({ bytes }, { sense: "min" }, ["Who/What", "Site"]);
    expect(groups.map(({ at }) => at)).toEqual(answer.groups.map(({ members }) => members));
  });

  it("holds no formula", () => {
    expect(Object.values(unzipSync(bytes)).filter((part) => /<f[ >]/.test(strFromU8(part)))).toEqual([]);
  });
});
