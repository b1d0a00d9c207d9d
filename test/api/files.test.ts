import { gzipSync } from "fflate";
import { expect, it, vi } from "vitest";
import { strictObject } from "../../src/api/json.ts";
import { directAnswerSchema } from "../../src/api/routes/solve.ts";
import { pacedProblem, readProblem } from "../../src/formats/index.ts";
import { atOnce } from "../../src/problem/paced.ts";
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

const bytesOf = (text) => new TextEncoder().encode(text);
const TABLE = Array.from({ length: 60 }, (_, i) => Array.from({ length: 50 }, (_, j) => ((i * 31 + j * j) % 97) / 4));
const lines = (count, line) => Array.from({ length: count }, (_, j) => line(j)).join("\n");
const CUBE = lines(8000, (j) => [Math.floor(j / 400), Math.floor(j / 20) % 20, j % 20, ((j * j) % 97) / 4]);
const SPARSE = `person,task,score\n${lines(3000, (j) => [`"p${Math.floor(j / 6)}"`, `t${(j * 7) % 500}`, j % 89])}`;
const NAMED = JSON.stringify({ dimensions: [{ members: ["Zoë"] }, { size: 2 }], scores: [[2, 1]] });

it.each([
  ["a regular matrix", bytesOf(TABLE.join("\n"))],
  ["the same in gzip", gzipSync(bytesOf(TABLE.join("\n")))],
  ["one with a title", bytesOf(`Costs\n\n${TABLE.join("\n")}`)],
  ["a long table of numbers", bytesOf(`i,j,k,cost\n${CUBE}`)],
  ["the same with no header", bytesOf(CUBE)],
  ["a long table of names", bytesOf(SPARSE)],
  ["the same with a second spelling", bytesOf(`${SPARSE}\nP1,t499,3`)],
  ["the same with a total", bytesOf(`${SPARSE}\nTotal,,3`)],
  ["JSON", bytesOf(NAMED)],
  ["JSON in gzip", gzipSync(bytesOf(NAMED))],
  ["JSON with a slip", bytesOf(NAMED.replace("1]", "1,]"))],
  ["JSON in Windows-1252", Uint8Array.from(NAMED, (letter) => letter.charCodeAt(0))],
])("a long file is read with pauses as it is at once: %s", (_, bytes) => {
  const paced = pacedProblem([{ bytes }], { sense: "min" }, {}, { parseJson: strictObject, longBytes: 0 });
  let [next, pauses] = [paced.next(), 0];
  for (; !next.done; next = paced.next()) pauses++;
  expect(pauses).toBeGreaterThan(1);
  expect(next.value).toEqual(readProblem({ bytes }, { sense: "min" }));
});

it.each([TABLE.join("\n"), `i,j,k,cost\n${CUBE}`, CUBE, SPARSE])(
  "a regular table is never decoded whole (%#)",
  (text) => {
    const bytes = bytesOf(text);
    const decode = vi.spyOn(TextDecoder.prototype, "decode");
    atOnce(pacedProblem([{ bytes }], { sense: "min" }, {}, { parseJson: strictObject, longBytes: 0 }));
    expect(decode.mock.calls.filter(([part]) => part.buffer === bytes.buffer)).toEqual([]);
    decode.mockRestore();
  },
);

it("counts those who got none of their choices", async () => {
  const body = "Name,1st choice,2nd choice\nAnn,Art,Band\nBo,Art,Band\nCy,Band,Art\nDi,Golf,Judo";
  const answer = await ok("POST", "/v1/solve?otherwise=9", { body });
  expect(directAnswerSchema.parse(answer)).toMatchObject({ choices: [3, 0, 0], unchosen: 1 });
});
