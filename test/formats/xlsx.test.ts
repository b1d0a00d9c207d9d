import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { example, read, refusal, rows, workbook } from "./support.ts";

const TABLE = rows(",A,B\nP1,1.234,2\nP2,3,");
const withCell = (xml, extras) =>
  workbook(
    {
      Costs: [
        [null, "A", "B"],
        ["P1", 1, 2],
        ["P2", 3, xml],
      ],
    },
    extras,
  );

describe("workbooks", () => {
  it("reads the example, with its title and its sheet of capacities", () => {
    const result = read(example("placements.xlsx"));
    expect(result).toMatchObject({ names: ["Student", "Centre"], frequencies: [null, [2, 2, 2]] });
    expect(result.scores.slice(0, 6)).toEqual([5, 3, 1, 4, null, 2.5]);
    expect(result.read.summary).toMatch(/sheet "Preferences".*come from sheet "Capacities"/);
  });

  it("passes over notes and hidden sheets, and asks between tables", () => {
    const sheets = { About: rows("Version,2"), Old: rows("9,9\n9,9"), Costs: TABLE };
    expect(read(workbook(sheets, { hidden: "Old" })).scores).toEqual([1.234, 2, 3, null]);
    expect(refusal(() => read(workbook(sheets)))).toMatch(/^ambiguous_file .*"Old", "Costs".*option sheet/);
    expect(read(workbook(sheets), { sheet: "old" }).scores).toEqual([9, 9, 9, 9]);
    expect(read(workbook(sheets), { sheet: "3" }).read.sheet).toBe("Costs");
    expect(refusal(() => read(workbook(sheets), { sheet: "New" }))).toMatch(/^invalid_field sheet: .*"About"/);
  });

  it("finds capacities by their heading, or by the option", () => {
    expect(read(workbook({ a: TABLE, b: rows("Site,Capacity\nB,4\nA,5") })).frequencies[1]).toEqual([5, 4]);
    expect(read(workbook({ a: TABLE, b: rows("B,4\nA,5") }), { capacitySheet: "b" }).frequencies[1]).toEqual([5, 4]);
  });

  it.each([
    ["<c><f>1+3</f><v>4</v></c>", 4],
    ['<c t="str"><f>""</f><v></v></c>', null],
    ['<c s="2"><v>4.5</v></c>', 4.5],
    ['<c t="e"><v>#N/A</v></c>', null],
    ["4,5", 4.5],
  ])("reads the cell %s", (xml, score) => {
    expect(read(withCell(xml)).scores).toEqual([1, 2, 3, score]);
  });

  it.each([
    ["<c><f>1+3</f></c>", '"=1+3"'],
    ['<c s="1"><v>46143</v></c>', '"2026-05-01"'],
    ['<c t="e"><v>#DIV/0!</v></c>', '"#DIV/0!"'],
  ])("refuses the cell %s", (xml, shown) => {
    const said = refusal(() => read(withCell(xml)));
    expect(said).toMatch(/^invalid_score sheet "Costs", cell C3: /);
    expect(said).toContain(shown);
  });

  it("keeps names as they are shown", () => {
    const strings = "<si><r><t>R&amp;</t></r><r><t>D &#x1F680;</t></r><rPh><t>guide</t></rPh></si>";
    const header = [null, '<c t="s"><v>0</v></c>', '<c s="1"><v>46143</v></c>'];
    const bytes = workbook({ a: [header, ["P1", 1, 2]] }, { strings });
    expect(read(bytes).members[1]).toEqual(["R&D 🚀", "2026-05-01"]);
  });

  it("repeats a name that is merged down a long table", () => {
    const bytes = workbook({ a: rows("p,n,score\nP1,N1,5\n,N2,3\nP2,N2,4") }, { after: '<mergeCell ref="A2:A3"/>' });
    expect(read(bytes).scores).toEqual([5, 3, null, 4]);
  });

  it("refuses what is not a whole workbook", () => {
    expect(refusal(() => read(example("placements.xlsx").slice(0, 900)))).toMatch(/^invalid_file .*damaged/);
    expect(refusal(() => read(withCell("<c><v>1</c>")))).toMatch(/^invalid_file .*damaged/);
    expect(refusal(() => read(zipSync({ "a.csv": strToU8("1,2") })))).toMatch(/not an XLSX workbook/);
    expect(refusal(() => read(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0)))).toMatch(/XLS workbook.*save it as XLSX/);
  });

  it("stops at the limits, however small the archive is", () => {
    const padded = withCell(4, { after: " ".repeat(100_000) });
    expect(padded.length).toBeLessThan(5000);
    expect(refusal(() => read(padded, {}, { limits: { maxBytes: 50_000 } }))).toMatch(/^too_large .*50000 bytes/);
    const wide = withCell('<c r="XFD3"><v>1</v></c>');
    expect(refusal(() => read(wide, {}, { limits: { maxCells: 1000 } }))).toMatch(/^too_large .*1000 cells/);
  });
});
