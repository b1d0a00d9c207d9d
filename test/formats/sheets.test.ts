import { describe, expect, it } from "vitest";
import { readProblem } from "../../src/formats/index.ts";
import { SHEETS_FROM_ABROAD } from "./sheets-from-abroad.ts";
import { SHEETS_LEFT_UNTIDY } from "./sheets-left-untidy.ts";
import { SHEETS_OF_NUMBERS } from "./sheets-of-numbers.ts";
import { SHEETS_OF_OFFICES } from "./sheets-of-offices.ts";
import { SHEETS_OF_TRADES } from "./sheets-of-trades.ts";
import { SHEETS_OF_WORDS } from "./sheets-of-words.ts";
import { SHEETS_WITH_TRAPS } from "./sheets-with-traps.ts";
import { file, outline, refusal } from "./support.ts";

const SHEETS = Object.entries({
  ...SHEETS_OF_NUMBERS,
  ...SHEETS_OF_WORDS,
  ...SHEETS_WITH_TRAPS,
  ...SHEETS_FROM_ABROAD,
  ...SHEETS_OF_TRADES,
  ...SHEETS_OF_OFFICES,
  ...SHEETS_LEFT_UNTIDY,
});

function readSheet({ text, second, capacities }, options = {}) {
  const files = [text, second].filter(Boolean).map((content) => file(content));
  return readProblem(files, { sense: "min", ...options }, { capacities: capacities && file(capacities) }).problem;
}

describe("a newcomer's sheet", () => {
  it.each(SHEETS.filter(([, { means }]) => means))("is read as it is meant: %s", (_, sheet) => {
    expect(outline(readSheet(sheet, sheet.options))).toMatchObject(sheet.means);
  });

  it.each(SHEETS.filter(([, { asks }]) => asks))("is asked about until an option settles it: %s", (_, sheet) => {
    expect(refusal(() => readSheet(sheet))).toMatch(
      new RegExp(`^(ambiguous_file|invalid_score) .*\\b${sheet.asks}\\b`),
    );
  });

  it("warns of a remark on a few of its capacities", () => {
    const capacities = file("Club,Places,Status\nArt,2,\nBand,2,cancelled\nGolf,2,");
    const { read } = readProblem(file("Name,1st,2nd\nA,Art,Band\nB,Golf,Art\nC,Band,Golf"), {}, { capacities });
    expect(read.warnings).toEqual([expect.stringContaining('"cancelled" in the column "Status"')]);
  });
});
