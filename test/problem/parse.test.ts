import { describe, expect, it } from "vitest";
import { InputError } from "../../src/problem/errors.ts";
import { parseProblem } from "../../src/problem/parse.ts";

const square = '"dimensions":[{"members":["a","b"]},{"size":2}]';
const scored = `${square},"scores":[1,2,3,4]`;

function refusalOf(problem) {
  try {
    parseProblem(problem);
  } catch (error) {
    if (error instanceof InputError) return [error.code, error.field];
    throw error;
  }
  return "accepted";
}

describe("a bad problem is refused, naming the place", () => {
  it.each([
    ['"scores":[[1,2],[3]]', "shape_mismatch", "scores[1]"],
    ['"scores":[]', "shape_mismatch", "scores"],
    ['"scores":[[]]', "shape_mismatch", "scores[0]"],
    ['"scores":[[1,"x"],[2,3]]', "invalid_score", "scores[0][1]"],
    ['"scores":[[1,2],[3,-1e999]]', "invalid_score", "scores[1][1]"],
    ['"scores":[[1,2],[3,[4]]]', "invalid_score", "scores[1][1]"],
    [`${square},"scores":[1,2,3]`, "shape_mismatch", "scores"],
    [square, "invalid_field", "scores"],
    [`${scored},"cells":[]`, "conflict", "cells"],
    [`${scored},"maxpercell":1`, "invalid_field", "maxpercell"],
    [`${scored},"maxPerCell":0.5`, "conflict", "maxPerCell"],
    [`${scored},"options":{"solutions":2,"relax":true}`, "conflict", "options.solutions"],
    [`${scored},"unavailable":[{"dimension":0,"member":"c"}]`, "unknown_member", "unavailable[0].member"],
    [`${scored},"constraints":[{"where":[0],"op":"=","value":1}]`, "shape_mismatch", "constraints[0].where"],
    [`${square},"cells":[{"at":["a",2],"score":1}]`, "unknown_member", "cells[0].at[1]"],
    [`${square},"cells":[{"at":[0,0],"score":1},{"at":["a",0],"score":2}]`, "duplicate", "cells[1]"],
    [`${square},"terms":[{"over":[0,0],"scores":[1,2,3,4]}]`, "duplicate", "terms[0].over"],
    ['"dimensions":[{"members":["a","a"]},{"size":1}],"scores":[1,2]', "duplicate", "dimensions[0].members[1]"],
    [
      '"dimensions":[{"frequencies":[1,-1]},{"size":1}],"scores":[1,2]',
      "invalid_field",
      "dimensions[0].frequencies[1]",
    ],
    ['"dimensions":[{"size":1e6},{"size":1e6},{"size":1e6}],"scores":[1]', "too_large", "dimensions"],
  ])("%s", (fields, code, field) => {
    expect(refusalOf(JSON.parse(`{"sense":"min",${fields}}`))).toEqual([code, field]);
  });

  it("but any finite score is taken, and an infinitely bad one forbids its cell", () => {
    const { scores } = parseProblem({ sense: "min", scores: [[1e300, -Number.MAX_VALUE, Infinity]] });
    expect([...scores.values]).toEqual([1e300, -Number.MAX_VALUE, NaN]);
  });

  it("never guesses the sense", () => {
    expect(refusalOf({ scores: [[1]] })).toEqual(["invalid_field", "sense"]);
  });
});
