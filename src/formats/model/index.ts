/** The problem that a workbook states in formulas: by its saved Solver model, or else by its layout. */
import type { Dataset, Reading } from "../reading.ts";
import { onlySheet, requireSheet } from "../sheets.ts";
import type { Sheet } from "../xlsx/workbook.ts";
import { Book } from "./book.ts";
import { toDataset } from "./dataset.ts";
import { inferProgram } from "./inferred.ts";
import { findPlan } from "./plan.ts";
import type { Program } from "./program.ts";
import { hasSavedModel, readSaved } from "./saved.ts";

/** Undefined if there is none, or if an option describes a table to read instead. */
export function findModel(sheets: readonly Sheet[], reading: Reading): Dataset | undefined {
  const { sheet, range, layout, header, labels, margins, positions, score, ignore, skipRows } = reading.options;
  if (
    [range, layout, header, labels, margins, positions, score, ignore, skipRows].some((option) => option !== undefined)
  )
    return undefined;
  const open = sheet === undefined ? sheets.filter(({ hidden }) => !hidden) : [requireSheet(sheets, sheet, "sheet")];
  const book = new Book(sheets);
  const saved = open.filter(hasSavedModel);
  const infer = (own: Sheet): Program | undefined => {
    const plan = findPlan(new Book(sheets), own);
    return plan && inferProgram(book, own, plan, reading);
  };
  const inferred = new Map((saved.length > 0 ? [] : open).map((own) => [own, infer(own)]));
  const candidates = saved.length > 0 ? saved : open.filter((own) => inferred.get(own));
  if (candidates.length === 0) return undefined;
  const chosen = onlySheet(candidates, "sheet", "a model");
  Object.assign(reading.findings, { sheet: chosen.name, layout: "model" });
  return toDataset(book, inferred.get(chosen) ?? readSaved(book, chosen, reading), reading);
}
