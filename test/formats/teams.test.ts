import { expect, test } from "vitest";
import { readTeams, type TeamsFileOptions } from "../../src/formats/index.ts";
import { formTeams } from "../../src/index.ts";
import { file, refusal, rows, workbook } from "./support.ts";

function teamsOf(content: string | Uint8Array, options: TeamsFileOptions = {}) {
  const { read, ...request } = readTeams(file(content), { sense: "max", size: 2, ...options });
  const { total, teams, warnings } = formTeams(request);
  const split = teams.map(({ members }) => members.join("+")).join(" ");
  return { total, split, warnings: [...(read.warnings ?? []), ...warnings], summary: read.summary };
}

const SQUARE = ",A,B,C,D\nA,,1,5,7\nB,1,,6,4\nC,5,6,,2\nD,7,4,2,";

test.each<[string, string | Uint8Array, TeamsFileOptions?]>([
  ["a square", SQUARE],
  ["a workbook", workbook({ Rapport: rows(SQUARE) })],
  ["columns in another order", ",d,c,b,a\nA,7,5,1,-\nB,4,6,-,1\nC,2,-,6,5\nD,-,2,4,7"],
  ["an upper triangle", ",A,B,C,D\nA,,1,5,7\nB,,,6,4\nC,,,,2\nD,,,,"],
  ["a lower triangle in short lines", ",A,B,C,D\nA,0\nB,1,0\nC,5,6,0\nD,7,4,2,0"],
  ["a triangle without its empty row and column", ",B,C,D\nA,1,5,7\nB,,6,4\nC,,,2"],
  ["a triangle, with a score for blanks", ",A,B,C,D\nA,,1,5,7\nB,,,6,4\nC,,,,\nD,,,,", { otherwise: 2 }],
  ["a list of pairs", "one,other,score\nA,B,1\nA,C,5\nB,C,6\nD,A,7\nB,D,4\nC,D,2"],
  ["a few pairs, and a score for the rest", "one,other,score\nA,D,7\nB,C,6\nA,C,5", { otherwise: 0 }],
  ["JSON", '{"size":3,"members":["A","B","C","D"],"scores":[[],[1],[5,6],[7,4,2]]}'],
])("reads %s", (_, content, options) => {
  expect(teamsOf(content, options)).toMatchObject({ total: 13, split: "A+D B+C", warnings: [] });
});

test("reads one list of places, of measurements, or of TSPLIB nodes", () => {
  const places = "Home,x,y,Age\nA,0,0,30\nB,9,9,41\nC,3,4,52\nD,9,8,29";
  expect(teamsOf(places, { sense: "min" })).toMatchObject({
    total: 6,
    split: "A+C B+D",
    summary: expect.stringContaining('Skipped the column "Age"'),
  });
  const marks = "ID,Name,Maths,Art\n1,A,1,1\n2,B,9,9\n3,C,2,1\n4,D,9,7";
  expect(teamsOf(marks, { sense: "min", distance: "squared" })).toMatchObject({ total: 5 });
  const nodes = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 9 9\n3 1 1\n4 7 7\nEOF";
  expect(teamsOf(nodes, { sense: "min" })).toMatchObject({ total: 4, split: "1+3 2+4" });
  expect(readTeams(file(nodes), { sense: "min", size: 2 }, { limits: { maxCells: 10 } }).points).toHaveLength(4);
});

test("finds the names in together and apart", () => {
  expect(teamsOf(SQUARE, { together: " a , b;" }).split).toBe("A+B C+D");
  expect(teamsOf(SQUARE, { apart: "A,D;A,B" }).split).toBe("A+C B+D");
  expect(teamsOf(SQUARE.replaceAll("A", '"A, Jr"'), { together: '"A, Jr",B' }).split).toBe("A, Jr+B C+D");
});

test("warns of one name in two spellings", () => {
  const { warnings } = teamsOf("one,other,score\nA.,B,1\nA,C,5\nB,C,6\nD,A,7", { otherwise: 0 });
  expect(warnings).toEqual([expect.stringContaining('"A." and "A" were read as two')]);
});

test("says which pairs have no score, and keeps a cross whatever blanks score", () => {
  const crossed = ",A,B,C,D\nA,,1,5,x\nB,1,,6,\nC,5,6,,2\nD,7,,2,";
  expect(teamsOf(crossed)).toMatchObject({
    split: "A+B C+D",
    total: 3,
    warnings: [expect.stringContaining("2 pairs of 6")],
  });
  expect(teamsOf(crossed, { otherwise: 0 }).split).toBe("A+C B+D");
});

test.each<[string, TeamsFileOptions, RegExp]>([
  [SQUARE, { size: undefined }, /^invalid_field size: say how many/],
  [SQUARE, { sense: undefined }, /^invalid_field sense/],
  [SQUARE, { together: "A,Z" }, /^unknown_member together: the list has no "Z"/],
  [SQUARE, { apart: "A;B" }, /^invalid_field apart: "A" is alone/],
  ["Name,Maths,Art\nA,1,1\nB,9,9\nC,2,1\nD,9,7", {}, /^ambiguous_file .*option distance/],
  ["Name,Maths,Art\nA,1,1\nB,9,9", {}, /^ambiguous_file .*option distance/],
  ["one,other,score\nA,B,1\nB,A,2\nC,D,1\nA,C,3", {}, /^ambiguous_file .*option otherwise/],
  ["ID,Class\n1,red\n2,blue\n3,red\n4,red", { distance: "euclidean" }, /^invalid_file .*no columns of numbers/],
])("refuses %j with %j", (content, options, message) => {
  expect(refusal(() => teamsOf(content, options))).toMatch(message);
});
