import { describe, expect, it } from "vitest";
import { readCriteria } from "../../src/formats/index.ts";
import { example, file, read, refusal, rows, withNulls, workbook } from "./support.ts";

describe("long tables", () => {
  it.each([
    "pilot,navigator,score\nP1,N1,5\nP1,N2,3\nP2,N2,4",
    "P1,N1,5\nP1,N2,3\nP2,N2,4",
    "P1,N1,5\nP1,N2,3\nP2,N1,\nP2,N2,4",
    "score,pilot,navigator\n5,P1,N1\n3,P1,N2\n4,P2,N2",
    "pilot,navigator,score,comment\nP1,N1,5,good\nP1,N2,3,\nP2,N2,4,fair",
    "Crews\n\npilot;navigator;score\n;;points\nP1;N1;5,0\n p1 ;N2;3\nP2;n2;4\nTotal;;12",
    ",pilot,navigator,x\n0,P1,N1,5\n1,P1,N2,3\n2,P2,N2,4",
    "date,nurse,x\n2026-01-05,N1,5\n2026-01-05,N2,3\n2026-01-06,N2,4",
    "i,j,c\n0,0,5\n0,1,3\n1,1,4",
    "cost,i,j\n5,0,0\n3,0,1\n4,1,1",
    "nurse,ward,cost\n10,7,5\n10,8,3\n11,8,4",
    "nurse,ward,x\nN1,7,5\nN1,8,3\nN2,8,4",
  ])("%j", (text) => {
    expect(read(text)).toMatchObject({ sizes: [2, 2], scores: [5, 3, null, 4], read: { layout: "long" } });
  });

  it("reads three positions, and forbids the cells that are not listed", () => {
    const { names, members, scores } = read(example("crews.csv"));
    expect(names).toEqual(["pilot", "navigator", "gunner"]);
    expect(members[2]).toEqual(["G1", "G2", "G3"]);
    expect(scores.flatMap((score, cell) => (score === null ? [cell] : []))).toEqual([5, 18]);
  });

  it("knows a list of every combination without a header", () => {
    const text = Array.from({ length: 8 }, (_, c) => `${c >> 2},${(c >> 1) & 1},${c & 1},${10 + c}`).join("\n");
    expect(read(text)).toMatchObject({ sizes: [2, 2, 2], scores: [10, 11, 12, 13, 14, 15, 16, 17] });
  });

  it("keeps names that differ only in case apart when the table needs them", () => {
    expect(read("a,N1,5\nA,N1,3\nA,N2,4").members[0]).toEqual(["a", "A"]);
  });

  it("does not take what describes a member for one more position", () => {
    const table = (...details) =>
      `student,detail,project,score\n${details.map((detail, s) => `S${s},${detail},A,1\nS${s},${detail},B,2`).join("\n")}`;
    expect(read(table("north", "south", "east")).names).toEqual(["student", "project"]);
    const grouped = table("north", "north", "east");
    expect(refusal(() => read(grouped))).toMatch(/^ambiguous_file line 1, column 2: .*"detail".*option positions/);
    expect(read(grouped, { positions: "student,project" }).sizes).toEqual([3, 2]);
  });

  it("lists the cells of a sparse table instead of expanding it", () => {
    const text = Array.from({ length: 300 }, (_, i) => `P${i},N${i},G${i},${i}`).join("\n");
    const { problem, sizes } = read(text);
    expect(sizes).toEqual([300, 300, 300]);
    expect(problem.cells[299]).toEqual({ at: [299, 299, 299], score: 299 });
  });

  it("asks which of several columns is the score", () => {
    expect(refusal(() => read(example("criteria.csv")))).toMatch(/^ambiguous_file .*"speed".*option score/);
    expect(read(example("criteria.csv"), { score: "Speed" }).read.summary).toMatch(/Skipped .*"accuracy", "morale"/);
    expect(read("a,b,c,d\n1,1,7,9\n2,2,8,6", { positions: "1,b", score: "4" }).scores).toEqual([9, null, null, 6]);
  });

  it.each([
    ["p,n,score\nP1,N1,5\nP2,N1,1\nP1,N1,6", {}, /^duplicate line 4: "P1", "N1" is also at line 2/],
    ["p,n,a,b\nP1,N1,5,1\nP2,N1,1,2\nP1,N1,6,3", {}, /^duplicate line 4/],
    ["p,n,score\nP1,N1,5\n,N2,1\nP1,N2,3", {}, /^invalid_file line 3, column 1: a member's name is missing/],
    ["P1,N1,5\nP1,N2,high\nP2,N1,3", {}, /^invalid_score line 2, column 3/],
    ["i,j,cost\n0,0,\n0,1,\n1,0,", {}, /^invalid_file file: the table has no column of scores/],
    ["p,n,score\nP1,N1,5", { score: "cost" }, /^invalid_field score: there is no column "cost"; there are "p"/],
    ["p,n,score\nP1,N1,5", { positions: "p" }, /^invalid_field positions/],
    ["p,n,score\nP1,N1,5", { positions: "p,n", score: "n" }, /^conflict score/],
  ])("refuses %j with %j", (text, options, message) => {
    expect(refusal(() => read(text, options))).toMatch(message);
  });
});

describe("criteria", () => {
  const compare = (files, options = {}, extras = {}) =>
    readCriteria(files, { sense: "max", ...options }, extras).request;
  const listed = ({ criteria }) => criteria.map(({ name, scores }) => [name, withNulls(scores)]);
  const COST = ",A,B\nP1,1,2\nP2,3,4";
  const TIME = ",b,A\nP2,8,7\nP1,6,5";
  const BOTH = [
    ["cost", [1, 2, 3, 4]],
    ["time", [5, 6, 7, 8]],
  ];

  it("takes one from each score column", () => {
    const request = compare(file("p,n,cost,time\nP1,A,1,5\nP1,B,2,6\nP2,A,3,7\nP2,B,4,8"));
    expect(listed(request)).toEqual(BOTH);
    expect(request.dimensions).toEqual([
      { name: "p", members: ["P1", "P2"] },
      { name: "n", members: ["A", "B"] },
    ]);
  });

  it("takes one from each file or sheet, matching members by name", () => {
    expect(listed(compare([file(COST, "data/cost.csv"), file(TIME, "time.csv.gz")]))).toEqual(BOTH);
    const request = compare(file(workbook({ cost: rows(COST), time: rows(TIME), Capacity: rows("B,2\nA,1") })));
    expect(listed(request)).toEqual(BOTH);
    expect(request.dimensions[1].frequencies).toEqual([1, 2]);
  });

  it("adds the weights and choices in the options, to tables and to JSON", () => {
    const json = JSON.stringify({
      sense: "max",
      criteria: ["speed", "morale"].map((name) => ({ name, scores: [[1]] })),
    });
    for (const content of [example("criteria.csv"), json]) {
      const request = compare(file(content), { weights: "speed:2", preferred: "Morale", joint: true, seed: 3 });
      expect(request).toMatchObject({ preferred: "morale", joint: true, options: { seed: 3 } });
      expect(request.criteria.filter(({ weight }) => weight)).toMatchObject([{ name: "speed", weight: 2 }]);
    }
  });

  it.each([
    [[COST], /^invalid_file file: a comparison needs two criteria or more, not 1/],
    [[COST, ",A,C\nP1,1,2\nP2,3,4"], /^unknown_member file 2: the first criterion has no "C"/],
    [[COST, ",A,B\nP1,1,2"], /^shape_mismatch file 2: it is 1 x 2/],
    [[COST, ",A,B\nP1,1,2\nP2,3,?"], /^invalid_score file 2, line 3, column 3/],
    [[",A,Supply\nP1,1,2", ",A,Supply\nP1,1,3"], /^conflict file 2: its frequencies/],
  ])("refuses %j", (texts, message) => {
    expect(refusal(() => compare(texts.map((text) => file(text))))).toMatch(message);
  });
});
