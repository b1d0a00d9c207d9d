import { describe, expect, it } from "vitest";
import { readProblem } from "../../src/formats/index.ts";
import { solve } from "../../src/solver/index.ts";
import { file, outline, refusal, rows, workbook } from "./support.ts";

const readLists = (contents, options = {}, limits = {}) =>
  readProblem(
    contents.map((content, f) => file(content, `${f}.csv`)),
    { sense: "min", ...options },
    { limits },
  );
const [SHOPS, SITES] = ["shop,x,y\nS1,0,0\nS2,3,4", "site,x,y\nW1,0,4\nW2,6,8"];

describe("lists of places", () => {
  it.each([
    [{}, "4 10 / 3 5"],
    [{ distance: "squared" }, "16 100 / 9 25"],
    [{ distance: "manhattan" }, "4 14 / 3 7"],
    [{ within: 4 }, "4 - / 3 -"],
    [{ score: "y", distance: "euclidean" }, "4 8 / 0 4"],
  ])("are measured with %j", (options, scores) => {
    expect(outline(readLists([SHOPS, SITES], options).problem).scores).toBe(scores);
  });

  it("are measured in units of their spread by mahalanobis", () => {
    // The corners of a box: each variance is 4/3 of the square of half a side, and the covariance is 0.
    const { problem } = readLists(["id,treated,age,pay\n1,0,20,100\n2,1,20,900\n3,0,40,900\n4,1,40,100"], {
      by: "treated",
      distance: "mahalanobis",
    });
    expect(outline(problem)).toMatchObject({ rows: "2|4", columns: "1|3", scores: "1.73 1.73 / 1.73 1.73" });
  });

  it("may be the sheets of a workbook, or more than two", () => {
    expect(outline(readLists([workbook({ a: rows(SHOPS), b: rows(SITES) })]).problem).scores).toBe("4 10 / 3 5");
    const { problem } = readLists([SHOPS, SITES, "van,x,y\nV1,6,8\nV2,0,0"]);
    expect(solve(problem)).toMatchObject({
      total: 18,
      groups: [{ members: ["S1", "W1", "V2"] }, { members: ["S2", "W2", "V1"] }],
    });
  });

  it.each([
    [
      ["id,a,b\nP,1,2\nQ,3,5", "id,a,b\nR,2,2\nS,4,4"],
      {},
      /^ambiguous_file file: the lists share the columns "a", "b".*option distance/,
    ],
    [["p,lat,lon\nP,95,2", "q,lat,lon\nQ,5,2"], {}, /^invalid_file 0.csv, line 2, column 2: expected a latitude/],
    [[SHOPS, "site,x,y\nW1,0,\nW2,1,1"], {}, /^invalid_file 1.csv, line 2, column 3: .*a blank/],
    [
      [SHOPS, SITES],
      { distance: "haversine" },
      /^ambiguous_file file: either of the columns "x", "y" could be the lat/,
    ],
    [["p,lat,lon\nP,5 E,2\nR,1,1", "q,lat,lon\nQ,5,2"], {}, /^invalid_\w+ 0.csv, line 2, column 2: .*"5 E"/],
    [[SHOPS, "Site,Capacity\nW1,4"], {}, /^conflict file: .*capacities as capacities/],
    [["g,a,b\nP,1,2\nP,2,4\nQ,3,6"], { by: "g", distance: "mahalanobis" }, /^invalid_field distance: measurement 2/],
  ])("are refused with the cause (%#)", (texts, options, message) => {
    expect(refusal(() => readLists(texts, options))).toMatch(message);
  });

  it("stay points, so that their distances count towards no limit on cells", () => {
    const list = (name, y) =>
      `${name},x,y\n${Array.from({ length: 600 }, (_, i) => `${name}${i},${9 * i},${y}`).join("\n")}`;
    const { problem, read } = readLists([list("a", 0), list("b", 2)], { within: 50 }, { maxCells: 2000 });
    expect(problem.terms).toEqual([{ over: [0, 1], distance: "euclidean", within: 50 }]);
    expect(problem.dimensions[1].points[3]).toEqual([27, 2]);
    expect(read).toMatchObject({ distance: "euclidean", dimensions: [{ coordinates: ["x", "y"] }, { size: 600 }] });
    expect(solve(problem)).toMatchObject({ status: "optimal", total: 1200 });
  });

  it.each([
    ["lat,lon", "33.9 S,18.5 E", [-33.9, 18.5]],
    ["lat,lon", "N 40.5°,W 74°", [40.5, -74]],
    ["lon,lat", "-3°45',51°30′36″N", [51.51, -3.75]],
    ["geometry", "POINT (11.5 48.1)", [48.1, 11.5]],
    ["geometry", "POINT(691000 5334000)", [691000, 5334000]],
    ["cy,cx", "1,2", [2, 1]],
  ])("may have %s written as %s", (header, cells, point) => {
    const { problem } = readLists(["A", "B"].map((name) => `name,${header}\n${name},${cells}`));
    expect(problem.dimensions[0].points[0]).toEqual(point.map((value) => expect.closeTo(value, 9)));
  });
});

describe("sparse formats", () => {
  const BANNER = "%%MatrixMarket matrix";
  const NETWORK = "c two mills\np min 4 3\nn 1 3\nn 2 2\nn 3 -4\nn 4 -1\na 1 3 0 2 5\na 1 4 0 9 6\na 2 3 0 9 7";

  it.each([
    [`${BANNER} coordinate integer general\n% note\n2 3 2\n1 3 5\n2 1 0`, "- - 5 / 0 - -"],
    [`${BANNER} coordinate pattern symmetric\n2 2 2\n2 1\n2 2`, "- 1 / 1 1"],
    [`${BANNER} array real general\n2 2\n1\n2\n3\n4.5`, "1 3 / 2 4.5"],
    [`${BANNER} array real symmetric\n2 2\n1\n2\n3`, "1 2 / 2 3"],
    [`${BANNER} array real skew-symmetric\n2 2\n7`, "- -7 / 7 -"],
    ["p asn 4 3\nn 1\nn 3\na 1 2 5\na 3 2 6\na 3 4 7", "5 - / 6 7"],
  ])("%j", (text, scores) => {
    expect(outline(readLists([text]).problem).scores).toBe(scores);
  });

  it("keeps the supplies and the capacities of a bipartite network", () => {
    expect(solve(readLists([NETWORK]).problem).total).toBe(30);
    expect(solve(readLists([NETWORK.replace("0 2 5", "0 1 5")]).problem).status).toBe("infeasible");
  });

  it.each([
    [`${BANNER} coordinate complex general\n1 1 1\n1 1 2 3`, /^invalid_file line 1: expected the banner/],
    [`${BANNER} coordinate real general\n2 2 2\n1 1 5`, /^shape_mismatch file: it declares 2 entries, but holds 1/],
    [`${BANNER} coordinate real general\n2 2 1\n3 1 5`, /^invalid_file line 3: expected a row from 1 to 2/],
    [`${BANNER} coordinate real general\n2 2 2\n1 1 5\n1 1 6`, /^duplicate line 4/],
    [`${BANNER} coordinate real general\n900000000 2 1\n1 1 5`, /^too_large/],
    [NETWORK.replace("a 2 3", "a 3 4"), /^invalid_file line 9: flow would pass through node 3/],
  ])("refuses %j", (text, message) => {
    expect(refusal(() => readLists([text]))).toMatch(message);
  });
});
