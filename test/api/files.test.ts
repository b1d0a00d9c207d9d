import { expect, it } from "vitest";
import { readProblem } from "../../src/formats/index.ts";
import { formOf, ok, send } from "./support.ts";

const CHOICES = "Name,1st choice,2nd choice\nAnn,Art,Band\nBo,Art,Golf\nCy,Band,Art";

it("counts the choices that were granted", async () => {
  expect(await ok("POST", "/v1/solve", { body: CHOICES })).toMatchObject({ total: 4, choices: [2, 1, 0] });
});

it("takes lists of places as several parts named file", async () => {
  const body = formOf([
    ["file", "shop,x,y\nS1,0,0\nS2,3,4", "shops.csv"],
    ["file", "site,x,y\nW1,0,4\nW2,6,8", "sites.csv"],
  ]);
  expect(await ok("POST", "/v1/solve?sense=min", { body })).toMatchObject({ total: 9, read: { layout: "points" } });
});

it("gives the answer as a workbook", async () => {
  const response = await send("POST", "/v1/solve?output=xlsx", { body: CHOICES });
  expect(response.headers.get("Content-Type")).toMatch(/spreadsheetml\.sheet$/);
  const bytes = new Uint8Array(await response.arrayBuffer());
  const { read } = readProblem({ bytes }, { sense: "min", sheet: "By Name", score: "score", positions: "Name,choice" });
  expect(read.preview.rows[1]).toEqual(["Bo", "Golf", 2]);
});
