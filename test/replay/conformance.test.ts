import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { checkVectorFile } from "../../scripts/conformance/machines.ts";
import { refusal } from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "muster-vectors-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

function checked(file) {
  const path = join(folder, "vectors.json");
  writeFileSync(path, typeof file === "string" ? file : JSON.stringify({ count: file.vectors.length, ...file }));
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  return { ...checkVectorFile(path), printed: log.mock.calls.flat().join("\n") };
}

const registers650 = { upper: "-0000000000", lower: "-0000000000", dist: "+0000000000", ov: 0 };
const STORE_MINUS_ZERO = {
  id: "store",
  op: "STL",
  loc: "0010",
  before: { ...registers650, switches: "+0000000000", stopSwitch: 0, mem: { "0010": "+2000200030" } },
  after: { ...registers650, dist: "-0000000000", next: "0030", stop: null, mem: { "0020": "-0000000000" } },
};

const registers704 = { mq: "000000000000", xr: ["00000", "00002", "00000"], acOv: 0, mqOv: 0, divCheck: 0, trap: 0 };
const INDEXED_ADD = {
  id: "add",
  op: "ADD",
  core: 4096,
  before: {
    ...registers704,
    ic: "00010",
    ac: "-0000000000007",
    lights: 0,
    switches: 0,
    mem: { "00010": "040000200022", "00020": "000000000002" },
  },
  after: { ...registers704, ic: "00011", ac: "-0000000000005", lights: 0, halt: 0, mem: {} },
};

it.each([
  ["IBM 650", STORE_MINUS_ZERO],
  ["IBM 704", INDEXED_ADD],
])("notices a difference in any field of an %s vector", (machine, vector) => {
  const fields = Object.keys(vector.after);
  const spoiled = fields.map((field) => ({
    ...vector,
    after: { ...vector.after, [field]: field === "mem" ? { 1: "1" } : 9 },
  }));
  const { passed, failed, printed } = checked({ machine, vectors: [vector, ...spoiled] });
  expect([passed, failed]).toEqual([1, fields.length]);
  for (const field of fields) expect(printed).toContain(`${vector.id} ${vector.op}: ${field} is`);
});

it("expects the sheet's state where there is one, and counts those apart", () => {
  const disputed = { ...INDEXED_ADD, after: { ...INDEXED_ADD.after, halt: 1 }, sheet: INDEXED_ADD.after };
  expect(checked({ machine: "IBM 704", vectors: [INDEXED_ADD, INDEXED_ADD, disputed] })).toEqual({
    passed: 3,
    failed: 0,
    printed: "IBM 704: 3 passed, 0 failed (observed 2 of 2; sheet-derived 1 of 1)",
  });
});

it.each([
  ["{", /cannot be read as JSON/],
  [{ machine: "IBM 701", vectors: [INDEXED_ADD] }, /machine/],
  [{ machine: "IBM 704", vectors: [] }, /vectors/],
  [{ machine: "IBM 704", count: 2, vectors: [INDEXED_ADD] }, /count is 2, but there are 1/],
  [{ machine: "IBM 650", vectors: [{ ...STORE_MINUS_ZERO, loc: "10" }] }, /vectors\[0\]\.loc: expected 4 digits/],
])("refuses a file that is not in the format (%#)", (file, message) => {
  expect(refusal(() => checked(file))).toMatch(message);
});
