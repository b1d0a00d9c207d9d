import { describe, expect, it } from "vitest";
import { readTour } from "../../src/formats/index.ts";
import { file, refusal, withNulls } from "./support.ts";

const distances = (text, options = {}) => readTour(file(text), options).distances.map(withNulls);
const explicit = (format, numbers, type = "TSP") =>
  `NAME : t\nTYPE: ${type}\nDIMENSION : 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ${format} \n` +
  `EDGE_WEIGHT_SECTION\n${numbers}\nDISPLAY_DATA_SECTION\n1 0 0\nEOF\n`;
const located = (type, a, b) => `DIMENSION: 2\nEDGE_WEIGHT_TYPE: ${type}\nNODE_COORD_SECTION\n2 ${b}\n1 ${a}`;

describe("TSPLIB", () => {
  it.each([
    ["FULL_MATRIX", "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"],
    ["UPPER_ROW", "1 2 3 4 5 6"],
    ["LOWER_ROW", "1 2 4 3 5 6"],
    ["UPPER_COL", "1 2 4 3 5 6"],
    ["LOWER_COL", "1 2 3 4 5 6"],
    ["UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"],
    ["LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"],
    ["UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"],
    ["LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"],
  ])("reads %s", (format, numbers) => {
    expect(distances(explicit(format, numbers))).toEqual([
      [null, 1, 2, 3],
      [1, null, 4, 5],
      [2, 4, null, 6],
      [3, 5, 6, null],
    ]);
  });

  it("keeps the directions of an asymmetric matrix", () => {
    const read = distances(explicit("FULL_MATRIX", "99 1 2 3 4 99 5 6 7 8 99 9 10 11 12 99", "ATSP"));
    expect([read[0], read[3]]).toEqual([
      [null, 1, 2, 3],
      [10, 11, 12, null],
    ]);
  });

  it.each([
    ["EUC_2D", "0 0", "1 2", 2],
    ["EUC_2D", "0 0", "1.5e0 2", 3],
    ["CEIL_2D", "0 0", "1 2", 3],
    ["EUC_3D", "0 0 0", "2 3 6", 7],
    ["MAN_2D", "0 0", "-1.4 2.4", 4],
    ["MAN_3D", "0 0 0", "2 3 6", 11],
    ["MAX_2D", "0 0", "-4 2", 4],
    ["MAX_3D", "0 0 0", "2 3 6", 6],
    ["ATT", "0 0", "10 0", 4],
    ["ATT", "0 0", "30 10", 10],
    // Thirty minutes either side of the equator make one degree: 111.3 km, and then rounded up.
    ["GEO", "-0.30 5", "0.30 5", 112],
  ])("measures %s from %s to %s", (type, a, b, distance) => {
    expect(distances(located(type, a, b))).toEqual([
      [null, distance],
      [distance, null],
    ]);
  });

  it.each([
    [explicit("UPPER_ROW", "1 2 3 4 5"), /^shape_mismatch line 6: .*holds 5 numbers.*take 6/],
    [explicit("UPPER_ROW", "1 2 3 4 5 six"), /^invalid_file line 7: expected a number, found "six"/],
    [explicit("UPPER_ROW", "1 2 3 4 5 6", "CVRP"), /^invalid_file line 2: TYPE "CVRP" is not supported/],
    [explicit("UPPER_ROW", "1 2 3 4 5 6\nFIXED_EDGES_SECTION\n1 2\n-1"), /^invalid_file line 8: FIXED_EDGES_SECTION/],
    [located("XRAY1", "0 0", "1 1"), /^invalid_file line 2: .*use one of EXPLICIT, EUC_2D/],
    [located("EUC_2D", "0 0", "1 1").replace("\n2 ", "\n1 "), /^invalid_file line 3: node 1 is out of place/],
    [located("EUC_2D", "0 0", "1 1").replace(": 2", ": 1000000"), /^too_large/],
  ])("refuses a bad file (%#)", (text, message) => {
    expect(refusal(() => distances(text))).toMatch(message);
  });
});

describe("distance tables", () => {
  it.each([
    "km,Oslo,Bern,Riga\nOslo,0,15,8\nBern,15,0,16\nRiga,8,16,0",
    ",Riga,oslo,Bern\nOslo,8,-,15\nBern,16,15,-\nRiga,-,8,16",
    ",Oslo,Bern,Riga\nOslo,,15,8\nBern,,,16\nRiga,,,",
    ",Oslo,Bern,Riga\nOslo,0\nBern,15,0\nRiga,8,16,0",
    "from,to,km\nOslo,Bern,15\nBern,Riga,16\nRiga,Oslo,8",
    '{"names": ["Oslo", "Bern", "Riga"], "distances": [[0, 15, 8], [15, 0, 16], [8, 16, 0]]}',
  ])("reads %j", (text) => {
    const tour = readTour(file(text), { timeLimitMs: 50 });
    expect(tour).toMatchObject({
      names: ["Oslo", "Bern", "Riga"],
      options: { timeLimitMs: 50 },
      read: { forbidden: 0 },
    });
    expect(tour.distances.map(withNulls)).toEqual([
      [null, 15, 8],
      [15, null, 16],
      [8, 16, null],
    ]);
  });

  it.each(["0\n15 0\n8 16 0", "0,15,8\n,0,16\n,,0"])("reads the bare triangle %j", (text) => {
    expect(distances(text)).toEqual([
      [null, 15, 8],
      [15, null, 16],
      [8, 16, null],
    ]);
  });

  it("asks whether a few legs hold both ways", () => {
    const ring = "from,to,km\nA,B,1\nB,C,2\nC,D,3\nD,A,4";
    expect(refusal(() => distances(ring))).toMatch(/^ambiguous_file .*option symmetric/);
    expect(distances(ring, { symmetric: true })[0]).toEqual([null, 1, null, 4]);
    expect(distances(ring, { symmetric: false })[0]).toEqual([null, 1, null, null]);
  });

  it.each([
    ["5,2,3\n4,5,6", /^shape_mismatch .*2 x 3/],
    [",A,B\nA,0,1\nC,1,0", /^unknown_member .*row "C"/],
    [",,\n15,,\n8,16,", /^ambiguous_file .*no zeros on its diagonal/],
    [",A,B,C\nA,0,1,2\nB,1,0\nC,2,3,0", /^shape_mismatch line 3/],
    ["[[0, 1], [1]]", /^shape_mismatch distances\[1\]/],
  ])("refuses %j", (text, message) => {
    expect(refusal(() => distances(text))).toMatch(message);
  });
});
