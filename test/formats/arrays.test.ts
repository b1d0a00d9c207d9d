import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readInPieces, readProblem } from "../../src/formats/index.ts";
import { readNpyHeader } from "../../src/formats/npy.ts";
import { file, read, refusal } from "./support.ts";

const upTo = (count) => Array.from({ length: count }, (_, i) => i + 11);

describe("the published text formats", () => {
  it.each([
    ["cube", upTo(8).join("\r\n"), [2, 2, 2], upTo(8)],
    ["cube", upTo(27).join(" "), [3, 3, 3], upTo(27)],
    ["sized", `3\n2 2 3 \n${upTo(12).join("\n")}`, [2, 2, 3], upTo(12)],
    ["sized", `2\n4 6\n${upTo(24).join("\n")}`, [4, 6], upTo(24)],
    ["square", " 3\n 11 12 13 14\n 15 16 17 18\n 19", [3, 3], upTo(9)],
    ["square", "# costs\n2\n11\t12\n13\t14", [2, 2], upTo(4)],
    ["margins", "2 3\n4 5\n3 3 3\n11 12 13\n14 15 16", [2, 3], upTo(6)],
    [
      "csv",
      upTo(64)
        .join(" ")
        .replace(/((\d+ ){8})/g, "$1\n"),
      [8, 8],
      upTo(64),
    ],
    ["csv", "2026 plan\n11 12 13\n14 15 16", [2, 3], upTo(6), { skipRows: 1 }],
    ["csv", "Costs\n11 12 13\n14 15 16", [2, 3], upTo(6)],
    ["csv", "2026\nA,B\n11,12\n13,14", [2, 2], upTo(4)],
  ])("tells %s by its numbers (%#)", (format, text, sizes, scores, options = {}) => {
    expect(read(text, options)).toMatchObject({ sizes, scores, read: { format } });
  });

  it("asks when two formats fit", () => {
    const text = "2 2\n1 3\n2 2\n5 6\n7 8";
    expect(refusal(() => read(text))).toMatch(/^ambiguous_file line 1: .*option format to margins .* csv/);
    expect(read(text, { format: "margins" }).frequencies).toEqual([
      [1, 3],
      [2, 2],
    ]);
    expect(read(text, { format: "csv" }).sizes).toEqual([5, 2]);
  });

  it.each([
    ["3\n1 2 3\n4 5 6\n7", /^shape_mismatch file: it holds 8 numbers.*square format needs 10/],
    [`3\n3 3 3\n${upTo(23).join("\n")}`, /^shape_mismatch file: it holds 27 numbers.*sized format needs 31/],
    ["3\n1000000 1000000 1000000\n1", /^shape_mismatch/],
    ["1 2 3\n4 5\n6 7 8 9", /^shape_mismatch .*line 2 has 2/],
    ["2\n1 2\n3 four", /^invalid_score line 3: expected a number, found "four"/],
    ["1 3\n-4\n1 1 2\n5 6 7", /^invalid_file line 2: .*found -4/],
  ])("refuses %j", (text, message) => {
    expect(refusal(() => read(text))).toMatch(message);
  });
});

function npy(descr, shape, data, { fortran = "False", version = 1 } = {}) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': (${shape}), }\n`;
  const length = version === 1 ? [header.length, 0] : [header.length, 0, 0, 0];
  const start = Buffer.from([0x93, ...Buffer.from("NUMPY"), version, 0, ...length]);
  return Buffer.concat([start, Buffer.from(header), new Uint8Array(data.buffer)]);
}

describe("NPY", () => {
  it.each([
    ["<f8", Float64Array.of(0.1, NaN, Infinity, -4), [0.1, null, null, -4]],
    ["<f4", Float32Array.of(0.5, NaN, 3, -4), [0.5, null, 3, -4]],
    ["<f2", Uint16Array.of(0x3800, 0x7e00, 1, 0xc400), [0.5, null, 2 ** -24, -4]],
    ["<i8", BigInt64Array.of(1n, -2n, 2n ** 40n, 4n), [1, -2, 2 ** 40, 4]],
    ["<u4", Uint32Array.of(1, 2, 3, 2 ** 32 - 1), [1, 2, 3, 2 ** 32 - 1]],
    [">i2", Uint8Array.of(0, 1, 1, 0, 255, 255, 0, 4), [1, 256, -1, 4]],
    ["|i1", Int8Array.of(1, -2, 3, 4), [1, -2, 3, 4]],
    ["|b1", Uint8Array.of(1, 0, 0, 1), [1, 0, 0, 1]],
  ])("reads %s", (descr, data, scores) => {
    expect(read(npy(descr, "2, 2", data)).scores).toEqual(scores);
  });

  it("turns Fortran order around", () => {
    const bytes = npy("|u1", "2, 3, 2", Uint8Array.of(0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11), { fortran: "True" });
    expect(read(bytes).scores).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  });

  it("outlines a large array from its header alone", () => {
    const bytes = npy("<i4", "900, 900, 900", new Uint8Array(), { version: 2 });
    const header = readNpyHeader(bytes);
    expect(header).toMatchObject({ shape: [900, 900, 900], type: "int32", order: "C", dataOffset: bytes.length });
    const size = bytes.length + 4 * 900 ** 3;
    const large = { size, read: (position, length) => bytes.slice(position, position + length) };
    expect(readInPieces(large, { sense: "max", slices: 4 })).toHaveProperty("problem", {
      sense: "max",
      dimensions: [{ size: 900 }, { size: 900 }, { size: 900 }],
      options: { slices: 4 },
    });
  });

  it.each([
    [npy("<f8", "1000000, 1000000, 1000000", new Uint8Array()), /^too_large/],
    [npy("<f8", "2, 2", Float64Array.of(1)), /^invalid_file .*take 32 bytes, but it holds 8/],
    [npy("<f8", "1,", Float64Array.of(1)), /^shape_mismatch .*shape is \(1\)/],
    [npy("|O", "2, 2", new Uint8Array()), /^invalid_file .*astype/],
    [npy("<f8", "1, 2", Float64Array.of(1, -Infinity)), /^invalid_score cell \[0, 1\]/],
    [npy("<i8", "1, 1", BigInt64Array.of(2n ** 53n + 1n)), /^invalid_score .*9007199254740993/],
    [npy("<f8", "2, 2", new Uint8Array()).subarray(0, 30), /^invalid_file .*cut short/],
  ])("refuses a bad array (%#)", (bytes, message) => {
    expect(refusal(() => read(bytes))).toMatch(message);
  });
});

describe("JSON", () => {
  const TEXT = '{"sense": "min", "scores": [[1, null], [3, 4]], "options": {"seed": 1, "gap": 0.5}}';

  it.each([
    TEXT,
    Buffer.from(`\ufeff${TEXT}`, "utf16le"),
    `\`\`\`json\n${TEXT}\n\`\`\``,
    `// costs\n${TEXT.replace("4]]", "4,], /* end */]").replace("null", "NaN")}`,
    "[[1, null], [3, 4]]",
  ])("reads a problem however it is saved (%#)", (content) => {
    expect(read(content).scores).toEqual([1, null, 3, 4]);
  });

  it("leaves strings alone while mending", () => {
    const text = '{"dimensions": [{"members": ["a//b,] NaN"]}, {},], "scores": [[1]]}';
    expect(read(text).members[0]).toEqual(["a//b,] NaN"]);
  });

  it("carries its own sense, and takes other options on top", () => {
    const { problem } = readProblem(file(TEXT), { seed: 2, frequency: "2,2" });
    expect(problem).toMatchObject({ sense: "min", options: { seed: 2, gap: 0.5 } });
    expect(problem.dimensions[1].frequencies).toEqual([2, 2]);
    expect(refusal(() => read(TEXT, { sense: "max" }))).toMatch(/^conflict sense: the file says "min"/);
  });

  it("names the line of a syntax error, and refuses a declared size before allocating", () => {
    expect(refusal(() => read('{"scores":\n[[1 2]]}'))).toMatch(/^invalid_file line 2: this is not valid JSON/);
    const huge = '{"dimensions": [{"size": 1000000000}, {"size": 2}], "cells": []}';
    expect(refusal(() => read(huge, { frequency: "1,1" }))).toMatch(/^too_large dimensions/);
  });
});

describe("gzip and limits", () => {
  it("reads a compressed file, also one of several members", () => {
    expect(read(gzipSync("1,2\n3,4"))).toMatchObject({ scores: [1, 2, 3, 4], read: { gzip: true } });
    expect(read(Buffer.concat([gzipSync("1,2\n"), gzipSync("3,4")])).scores).toEqual([1, 2, 3, 4]);
  });

  it("refuses one that is cut short or altered", () => {
    const stored = gzipSync("1,2\n3,4", { level: 0 });
    expect(refusal(() => read(stored.subarray(0, -3)))).toMatch(/^invalid_file .*damaged or cut short/);
    stored[stored.indexOf("3,4")]++;
    expect(refusal(() => read(stored))).toMatch(/^invalid_file .*damaged or cut short/);
  });

  it("stops unpacking at the limit", () => {
    const limits = { maxBytes: 100_000, remedy: "use a job" };
    const said = refusal(() => read(gzipSync(Buffer.alloc(5_000_000, "1,")), {}, { limits }));
    expect(said).toBe("too_large file: the contents are over the limit of 100000 bytes; use a job");
  });

  it.each(["5,2,3\n4,5,6", "2\n3 2\n1 2 3 4 5 6", "[[1,2,3],[4,5,6]]"])("counts the cells of %j", (text) => {
    expect(read(text, {}, { limits: { maxCells: 6 } }).scores).toHaveLength(6);
    expect(refusal(() => read(text, {}, { limits: { maxCells: 5 } }))).toMatch(/^too_large .*limit of 5/);
  });
});
