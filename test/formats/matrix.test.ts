import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readSchema } from "../../src/formats/index.ts";
import { example, read, refusal } from "./support.ts";

const PLAN = "Mill,Malmö,Lyon,Supply\nP1,1200.5,,2\nP2,4,-5.25,3.5\nDemand,2,3.5,\n";
const EXPECTED = {
  members: [
    ["P1", "P2"],
    ["Malmö", "Lyon"],
  ],
  frequencies: [
    [2, 3.5],
    [2, 3.5],
  ],
  scores: [1200.5, null, 4, -5.25],
};
const european = PLAN.replaceAll(",", ";").replaceAll(".", ",");
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("one plan, however it is saved", () => {
  it.each(
    Object.entries({
      clean: PLAN,
      "byte-order mark": `\ufeff${PLAN}`,
      "UTF-16": utf16(`\ufeff${PLAN}`),
      "UTF-16, big-endian": utf16(`\ufeff${PLAN}`).swap16(),
      "UTF-16 without a mark": utf16(PLAN),
      "Windows-1252": Buffer.from(PLAN, "latin1"),
      "separate accents": PLAN.normalize("NFD"),
      CRLF: PLAN.replaceAll("\n", "\r\n"),
      CR: PLAN.replaceAll("\n", "\r"),
      "mixed line ends": PLAN.replace("\n", "\r\n"),
      tabs: PLAN.replaceAll(",", "\t"),
      "semicolons and decimal commas": european,
      "thousands points": european.replace("1200", "1.200"),
      "thousands spaces": european.replace("1200", "1\u00a0200"),
      "thousands commas": PLAN.replace("1200.5", '"1,200.5"'),
      "currency and accounting": PLAN.replace("1200.5", "$1200.50").replace("-5.25", "($5.25)"),
      "a sep line": `sep=;\n${european}`,
      "padded quotes": PLAN.replace(/[^,\n]+/g, ' "$&" '),
      "stray spaces": PLAN.replaceAll(",", " , "),
      "letter case": PLAN.replace("Supply", "SUPPLY:").replace("Demand", "demand (t)"),
      "a title": `Freight,,,\n,,,\n${PLAN}`,
      "a title with commas": `Freight, by mill, 2026\n${PLAN}`,
      "a year for a title": `2026\n${PLAN}`,
      "export details": `Exported,2026-01-05\nRows,2\n\n${PLAN}`,
      comments: `# Exported: 2026-01-05\n# Mills, bakeries\n${PLAN}`,
      "group names": `,Bakeries,,\n${PLAN}`,
      units: PLAN.replace("\n", "\n,km,km,t\n"),
      "empty rows": PLAN.replaceAll("\n", "\n\n,,,\n  \n"),
      "empty columns": PLAN.replace(/^.+$/gm, ",$&,"),
      "no corner under the margins": PLAN.replace(/,\n$/, ""),
      "margins first": "Mill,Supply,Malmö,Lyon\nDemand,,2,3.5\nP1,2,1200.5,\nP2,3.5,4,-5.25",
      totals: `${PLAN}Total,1204.5,-5.25,5.5\n`,
      averages: `${PLAN}Average,602.25,-5.25,\n`,
      remarks: PLAN.replace(/^.+$/gm, "$&,checked"),
      footnote: `${PLAN}Source: the freight office,,,\n`,
      "a marker": PLAN.replace(",,2", ",n/a,2"),
      infinity: PLAN.replace(",,2", ",Inf,2"),
      "a code fence": `\`\`\`csv\n${PLAN}\`\`\`\n`,
      Markdown: PLAN.replaceAll(",", " | ").replace(/^.+$/gm, "| $& |").replace("\n", "\n|---|--:|---|---|\n"),
      "lined up with spaces": "Mill  Malmö  Lyon  Supply\nP1   1200.5  -  2\nP2  4  -5.25  3.5\nDemand  2  3.5\n",
    }),
  )("%s", (_, content) => {
    expect(read(content)).toMatchObject(EXPECTED);
  });
});

describe("names and scores", () => {
  it.each([
    ["1,2\n3,4", [null, null], [1, 2, 3, 4]],
    ["1,2,3\n2,4,6\n3,6,9", [null, null], [1, 2, 3, 2, 4, 6, 3, 6, 9]],
    ["0,1,2\n1,0,1\n2,1,0", [null, null], [0, 1, 2, 1, 0, 1, 2, 1, 0]],
    [",11,8\n8,,7", [null, null], [null, 11, 8, 8, null, 7]],
    [",3,9\n3,,7\n9,7,", [null, null], [null, 3, 9, 3, null, 7, 9, 7, null]],
    ["Plan,Q1\n\n4,2,3\n4,5,6", [null, null], [4, 2, 3, 4, 5, 6]],
    ["Author,Finance\nYear,2026\n\nNurse,1,2,3\nN1,4,5,6", [["N1"], ["1", "2", "3"]], [4, 5, 6]],
    ["1,,2\n3,,4", [null, null], [1, null, 2, 3, null, 4]],
    ["1,5 2,5\n3 4,25", [null, null], [1.5, 2.5, 3, 4.25]],
    ["A,B\n1,2\n3,4", [null, ["A", "B"]], [1, 2, 3, 4]],
    ["X,Y,Z\n7,2,1\n3,4,1", [null, ["X", "Y", "Z"]], [7, 2, 1, 3, 4, 1]],
    ["P1,1,2\nP2,3,4", [["P1", "P2"], null], [1, 2, 3, 4]],
    ["Oslo,5,2\nBern,3,4", [["Oslo", "Bern"], null], [5, 2, 3, 4]],
    [
      ",0,1\n0,5,6\n1,7,8",
      [
        ["0", "1"],
        ["0", "1"],
      ],
      [5, 6, 7, 8],
    ],
    [
      "ID,A,B\n17,5,6\n007,7,8",
      [
        ["17", "007"],
        ["A", "B"],
      ],
      [5, 6, 7, 8],
    ],
    [
      "Nurse,1,2\nN1,5,6\nN2,7,8",
      [
        ["N1", "N2"],
        ["1", "2"],
      ],
      [5, 6, 7, 8],
    ],
    [
      "Nurse,Shift 1,Shift 2\n41,5,6\n12,7,8",
      [
        ["41", "12"],
        ["Shift 1", "Shift 2"],
      ],
      [5, 6, 7, 8],
    ],
    [
      "Student \\ Project,4,2\n1.0,0.5,1.0\n2.0,0.0,0.5",
      [
        ["1.0", "2.0"],
        ["4", "2"],
      ],
      [0.5, 1, 0, 0.5],
    ],
    [
      '"A","B"\n"P1",5,6\n"P2",7,8',
      [
        ["P1", "P2"],
        ["A", "B"],
      ],
      [5, 6, 7, 8],
    ],
    [
      "ID,Team,A,B\nP1,red,5,6\nP2,red,7,8",
      [
        ["P1", "P2"],
        ["A", "B"],
      ],
      [5, 6, 7, 8],
    ],
    [
      "A,B,who\n5,6,P1\n7,8,P2",
      [
        ["P1", "P2"],
        ["A", "B"],
      ],
      [5, 6, 7, 8],
    ],
    [
      ",NA,EU\nP1,5,6\nP2,,",
      [
        ["P1", "P2"],
        ["NA", "EU"],
      ],
      [5, 6, null, null],
    ],
    [
      ",A,B\nP1,,\nP2,50%,7%",
      [
        ["P1", "P2"],
        ["A", "B"],
      ],
      [null, null, 0.5, 0.07],
    ],
    [',"a, ""b""",=1+1\n"P\n1",5,6', [["P\n1"], ['a, "b"', "=1+1"]], [5, 6]],
    [
      ",Water supply,Special needs\nP1,5,6\nP2,7,8",
      [
        ["P1", "P2"],
        ["Water supply", "Special needs"],
      ],
      [5, 6, 7, 8],
    ],
  ])("%j", (text, members, scores) => {
    expect(read(text)).toMatchObject({ members, scores });
  });

  it("reads a bare matrix as it is, or asks, but never as something else", async () => {
    const matrices = fc
      .tuple(fc.integer({ min: 2, max: 7 }), fc.integer({ min: 2, max: 7 }), fc.constantFrom(2, 9, 999))
      .chain(([m, n, max]) =>
        fc.array(fc.array(fc.nat(max), { minLength: n, maxLength: n }), { minLength: m, maxLength: m }),
      );
    let asked = 0;
    const property = fc.property(matrices, fc.constantFrom(",", ";", "\t", " "), (matrix, delimiter) => {
      const text = matrix.map((row) => row.join(delimiter)).join("\n");
      try {
        expect(read(text)).toMatchObject({ sizes: [matrix.length, matrix[0].length], scores: matrix.flat() });
      } catch (error) {
        if (error.code !== "ambiguous_file") throw error;
        asked++;
      }
    });
    await fc.assert(property, { seed: 1956, numRuns: 300 });
    expect(asked).toBeLessThan(20);
  });
});

describe("an ambiguous file names the place, the value and an option that settles it", () => {
  it.each([
    ["1,234;5\n6;7", /line 1, column 1: "1,234".*option decimal/, { decimal: "comma" }, [1.234, 5, 6, 7]],
    ["8;5\n6;1.234", /line 2, column 2: "1.234".*option decimal/, { decimal: "comma" }, [8, 5, 6, 1234]],
    ["8\t5\n6\t1.234", /"1.234".*option decimal/, { decimal: "point" }, [8, 5, 6, 1.234]],
    ["0,1,2\n5,6,7\n8,9,4\n3,3,3", /line 1: 0, 1, 2.*option header/, { header: true }, [5, 6, 7, 8, 9, 4, 3, 3, 3]],
    ["Ward,101,205\nOslo,5,6\nBern,7,8", /line 1: "Ward", 101.*option header/, { header: true }, [5, 6, 7, 8]],
    ["1,5,6,7\n2,8,9,4\n3,3,3,3", /column 1: 1, 2, 3.*option labels/, { labels: true }, [5, 6, 7, 8, 9, 4, 3, 3, 3]],
    [",A,B\nP1,5,6\nTotal,1,2", /line 3, column 1: "Total".*option margins/, { margins: "row" }, [5, 6]],
    [",A,Flour demand\nP1,5,6", /line 1, column 3: "Flour demand".*option margins/, { margins: "column" }, [5]],
    ["4,5,10\n6,7,20\n15,15,", /line 3: .*same sum.*option margins/, { margins: "both" }, [4, 5, 6, 7]],
    ["0,0,5\n0,1,3\n1,0,2\n1,1,4", /line 1: 0, 0.*option layout/, { layout: "long" }, [5, 3, 2, 4]],
    [Buffer.from(",A\n\xcc\xee\xf1\xea\xe2\xe0,5", "latin1"), /line 2.*option encoding/, { encoding: "cp1251" }, [5]],
  ])("%s", (content, message, options, scores) => {
    const said = refusal(() => read(content));
    expect(said).toMatch(/^ambiguous_file /);
    expect(said).toMatch(message);
    expect(read(content, options).scores).toEqual(scores);
  });
});

describe("bad input", () => {
  it.each([
    [" \n", /^invalid_file file: it is empty/],
    [",A,B\n", /^invalid_file line 1: .*without any number/],
    ["1,2\n3", /^shape_mismatch line 2: it has 1 field, but line 1 has 2/],
    ["1,2\n3,4,5", /^shape_mismatch line 1: it has 2 fields, but line 2 has 3/],
    ["5,abc,3\n4,5,6", /^ambiguous_file line 1: 5, "abc", 3/],
    [",A,B\nP1,1,2\nP2,3,4o", /^invalid_score line 3, column 3: .*"4o"/],
    [",A,B\nP1,1,2 km\nP2,3,4 km", /^invalid_score line 2, column 3: .*"2 km"/],
    [",A,B\nP1,1,high\nP2,3,4", /^invalid_score line 2, column 3: .*"high"/],
    [',A,B\n"P\n1",1,2\nP2,3,0x10', /^invalid_score line 4, column 3/],
    ["1.5;2\n3;4,5", /^invalid_score line 2, column 2: "4,5" is not a number with a decimal point/],
    ["1,2\n3,-inf", /^invalid_score line 2, column 2: -Infinity/],
    ["1,2\n3,-1e400", /^invalid_score line 2, column 2/],
    [',A,B\nP1,1,2\n"P2,3,4', /^invalid_file line 3: a quoted field/],
    [",A,B\nP1,2 km,1\nP2,4 km,3", /^invalid_score line 2, column 2: .*"2 km"/],
    ["Name,A,B\nP1,1,2\nP2,1,3\nP3,2,3\nP1,2,5", /^duplicate line 5, column 1: "P1" is also at line 2/],
    [",A,A\nP1,1,2", /^duplicate line 1, column 3: "A" is also at line 1, column 2/],
    [",A,B\nP1,1,2\n,3,4", /^invalid_file line 3, column 1: this row has no name/],
    [",A,Supply\nP1,1,\nP2,3,4", /^invalid_file line 2, column 3: .*found a blank/],
    [",A,Supply\nP1,1,-2", /^invalid_file line 2, column 3: .*from 0 up, found -2/],
    [Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01", "latin1"), /^invalid_file file: this is neither text/],
    ["<!DOCTYPE html><p>1,2", /^invalid_file file: this is a web page/],
  ])("%j", (content, message) => {
    expect(refusal(() => read(content))).toMatch(message);
  });
});

describe("options and the account", () => {
  it("takes unnamed margins, skipped rows and ignored columns on request", () => {
    expect(read("1,2,7\n3,4,8\n5,10,", { margins: "both" }).frequencies).toEqual([
      [7, 8],
      [5, 10],
    ]);
    expect(read(",A,Stock\nP1,1,2", { margins: "none" }).members[1]).toEqual(["A", "Stock"]);
    expect(read("9,9\n1,2\n3,4", { skipRows: 1 }).scores).toEqual([1, 2, 3, 4]);
    expect(read(",Age,A,B\nP1,40,1,2", { ignore: "age" }).scores).toEqual([1, 2]);
  });

  it("keeps the punctuation of Windows-1252, and says that the encoding was assumed", () => {
    const result = read(Buffer.from(",A\nPerm\x92,5", "latin1"));
    expect(result.members[0]).toEqual(["Perm’"]);
    expect(result.read.summary).toMatch(/windows-1252.*"Perm’".*option encoding/);
  });

  it("says how the file was read, and previews it", () => {
    const account = read(example("transport.csv")).read;
    expect(readSchema.parse(account)).toEqual(account);
    expect(account.summary).toBe(
      "Read comma-separated text (decimal point) as a matrix with column and row names: 3 x 4 (Mill, Bakery); " +
        '2 cells forbidden. The row "Demand" gives each column its frequency. ' +
        'The column "Supply" gives each row its frequency.',
    );
    expect(account.dimensions.map(({ total }) => total)).toEqual([175, 175]);
    expect(account.preview.rows[1]).toEqual(["Riga", null, 27, 9.5, 16]);
  });

  it("says what it left out", () => {
    expect(read(`Freight\n${PLAN}Total,1204.5,-5.25,`).read.summary).toMatch(/line 1 \("Freight"\).*row "Total"/);
  });
});
