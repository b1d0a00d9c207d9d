import { expect, test } from "vitest";
import { generator } from "../../scripts/families.ts";
import { type FileOptions, readInPieces, readProblem } from "../../src/formats/index.ts";
import { npy } from "../cli/support.ts";

const random = generator(1);
const times = <T>(count: number, make: (i: number) => T) => Array.from({ length: count }, (_, i) => make(i));
const whole = () => Math.floor(1e6 * random());
const lines = (rows: number, columns: number, mark: string, score: () => unknown = whole) =>
  times(rows, () => times(columns, score).join(mark));
const labelled = (rows: number, mark = ",", score: () => unknown = whole) => [
  ["Mill \\ Shop", ...times(50, (j) => `S${j}`)].join(mark),
  ...lines(rows, 50, mark, score).map((line, i) => `"Mäki, ${i}"${mark}${line}`),
];

function inPieces(content: string | Uint8Array, options: FileOptions = {}) {
  const bytes = new Uint8Array(Buffer.from(content));
  const file = { size: bytes.length, read: (position, length) => bytes.slice(position, position + length) };
  return { bytes, result: readInPieces(file, { sense: "min", ...options }) };
}

test.for<[string, string | Uint8Array]>([
  ["a bare matrix of several blocks", lines(400, 400, ",").join("\n")],
  ["names, a byte-order mark, CRLF and empty lines", `\ufeff${labelled(60).join("\r\n")}\r\n\r\n`],
  [
    "tabs, decimals and forbidden cells",
    labelled(60, "\t", () => ["", "inf", whole() / 16, 7][whole() % 4]).join("\n"),
  ],
  ["the square format", ["400", ...lines(8000, 20, " ")].join("\n")],
  ["the sized format", ["3", "4 5 6", ...lines(20, 6, " ")].join("\n")],
  ["the margins format", ["2 3", "4 5", "3 3 3", ...lines(2, 3, " ")].join("\n")],
  ["NPY as it is stored", npy("<f4", [2, 3], Float32Array.of(1.5, NaN, Infinity, 4, 5, 6))],
  ["NPY that is converted", npy("<i8", [2, 3], BigInt64Array.of(1n, -2n, 2n ** 40n, 4n, 5n, 6n))],
])("%s: the same as read whole", ([, content]) => {
  const { bytes, result } = inPieces(content);
  if ("obstacle" in result) throw new Error(result.obstacle);
  const {
    problem: { scores, ...outline },
    read,
  } = readProblem({ bytes }, { sense: "min" });
  expect(result.problem).toEqual(outline);
  expect(result.read.summary).toBe(read.summary.replace(/; \d+ cells forbidden/, ""));
  const all = Array.from(scores as Float64Array);
  const cuts = [0, ...times(3, () => Math.floor(all.length * random())).sort((a, b) => a - b), all.length];
  const pieces = cuts.slice(1).flatMap((end, i) => Array.from(result.scores(cuts[i], end - cuts[i])));
  expect(pieces.join()).toBe(all.join());
});

const row = (name: string, last = "1") => `${name},${"1,".repeat(49)}${last}`;

test.for<[string, string[] | Uint8Array, string]>([
  ["a last row of demands", [...labelled(30), row("Demand")], "line 32"],
  ["a name that comes twice", [...labelled(30), row("A"), row("A")], "line 33"],
  ["a slip", [...labelled(30), row("A", "1O")], "line 32"],
  ["a short line", [...labelled(30), "A,1,2"], "line 32"],
  ["what may be a thousand", [...labelled(30, ";"), row("A", "1.234").replaceAll(",", ";")], "line 32"],
  ["a title", ["Costs for May", ...labelled(30)], "titles"],
  [
    "margins without names",
    [...lines(50, 50, ",", () => 1).map((line) => `${line},2`), `${"2,".repeat(50)}`],
    "margins",
  ],
  ["a long table", ["a,b,score", ...times(99, (i) => `A${i % 9},B${i % 11},${whole()}`)], "layout"],
  ["a square that is cut short", ["9", ...lines(8, 9, " ")], "count of numbers"],
  ["Fortran order", npy("<i4", [1, 2], Int32Array.of(1, 2), "True"), "Fortran"],
])("%s is left to the general reader", ([, content, obstacle]) => {
  const { result } = inPieces(Array.isArray(content) ? content.join("\n") : content);
  expect(result).toEqual({ obstacle: expect.stringContaining(obstacle) });
});

test("an array that is cut short is refused at once, and an overflowing score at its cell", () => {
  expect(() => inPieces(npy("<i4", [2, 2], Int32Array.of(1, 2, 3)))).toThrow("take 16 bytes, but it holds 12");
  const { result } = inPieces(npy("<f8", [2, 2], Float64Array.of(1, 2, 3, -Infinity)));
  expect(() => "scores" in result && result.scores(2, 2)).toThrow("cell [1, 1]");
});
