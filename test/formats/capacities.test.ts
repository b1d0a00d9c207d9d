import { describe, expect, it } from "vitest";
import { file, read, refusal, rows, workbook } from "./support.ts";

const NAMED = "Student \\ Centre,Oslo,Bern\nS1,1,2\nS2,3,4\nS3,5,6";
const NUMBERED = "StudentID \\ ProjectID,1,2\n1.0,1,2\n2.0,3,4\n3.0,5,6";
const SQUARE = "Student \\ Project,1,2\n1,5,6\n2,7,8";
const BARE = "5,2\n3,4\n5,6";
const withCapacities = (scores, capacities, options = {}) =>
  read(scores, options, { capacities: [capacities].flat().map((content) => file(content, "c.csv")) });

describe("a capacity file", () => {
  it.each([
    [NAMED, "Centre,Capacity\nBern,1\nOslo,2"],
    [NAMED, "oslo ;2\nBERN;1\nTotal;3"],
    [NAMED, "Places for 2026\n\nCentre,Phone,Capacity\nBern,5551,1\nOslo,5552,2"],
    [NAMED, "Details,Values\nCentre,Capacity\nBern,1\nOslo,2"],
    [NAMED, "Oslo,Bern\n2,1"],
    [NAMED, "Centre,Bern,Oslo\nCapacity,1,2"],
    [NAMED, "capacity\n2\n1"],
    [NAMED, "2,1"],
    [NAMED, "dimension,member,capacity\nCentre,Bern,1\nCentre,Oslo,2"],
    [NAMED, workbook({ Sheet1: rows("Centre,Capacity\nBern,1\nOslo,2") })],
    [NUMBERED, "ProjectID,Capacity\n2,1\n1,2"],
    [SQUARE, "Project,Capacity\n2,1\n1,2"],
    [BARE, "2\n1"],
    [BARE, "id,capacity\n1,1\n0,2"],
  ])("goes with %j as %j", (scores, capacities) => {
    expect(withCapacities(scores, capacities).frequencies).toEqual([null, [2, 1]]);
  });

  it("serves several dimensions, from one file or from several", () => {
    const expected = [
      [1, 0, 2],
      [2, 1],
    ];
    expect(withCapacities(NAMED, "S1,1\nOslo,2\nS3,2\nS2,0\nBern,1").frequencies).toEqual(expected);
    expect(withCapacities(NAMED, ["Oslo,2\nBern,1", "1\n0\n2"]).frequencies).toEqual(expected);
  });

  it("asks when it fits two dimensions", () => {
    expect(refusal(() => withCapacities(SQUARE, "1,2\n2,1"))).toMatch(/^ambiguous_file c.csv, line 1.*capacityOf/);
    expect(withCapacities(SQUARE, "1,2\n2,1", { capacityOf: "student" }).frequencies).toEqual([[2, 1], null]);
  });

  it.each([
    [NAMED, "Oslo,2\nBonn,1", /^unknown_member c.csv, line 2, column 1: "Centre" has no member "Bonn"/],
    [NAMED, "Centre,Capacity\nOslo,2", /^shape_mismatch c.csv: it has no capacity for "Bern"/],
    [NAMED, "Oslo,2\nBern,1\nOslo,3", /^duplicate c.csv, line 3/],
    [NAMED, "Oslo,2\nBern,many", /^invalid_file c.csv, line 2, column 2: .*"many"/],
    [
      NAMED,
      "Centre,Spring,Autumn\nOslo,1,2\nBern,1,2",
      /^ambiguous_file c.csv, line 1: .*"Spring", "Autumn".*capacityColumns/,
    ],
    [BARE, "1\n2\n3\n4", /^shape_mismatch c.csv, .*4 capacities match no dimension/],
    [`${NAMED}\nCapacity,1,2`, "Oslo,2\nBern,1", /^conflict c.csv, .*"Centre" has its frequencies already/],
  ])("is refused for %j as %j", (scores, capacities, message) => {
    expect(refusal(() => withCapacities(scores, capacities))).toMatch(message);
  });
});
