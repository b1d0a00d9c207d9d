/** What a verb found, and the forms in which it is printed. */
import { type Read, tableToCsv } from "../../formats/index.ts";
import { writeWorkbook } from "../../formats/xlsx/write.ts";
import type { ExitCode } from "../exit.ts";
import { inFlagTerms } from "../flags.ts";
import { printable, type Table, tableLines } from "./text.ts";

export interface Report {
  /** As the service gives it. */
  readonly result: object;
  readonly read?: Read;
  /** The first is the main one. Those without rows are not shown. */
  readonly tables: readonly Table[];
  /** Instead of the main table. */
  readonly csv?: () => string;
  /** Instead of a sheet for each table. */
  readonly xlsx?: () => Uint8Array;
  /** The outcome, a sentence or two to a line. */
  readonly summary: readonly string[];
  readonly warnings?: readonly string[];
  readonly exitCode: ExitCode;
}

export function print(report: Report, form: "text" | "json" | "csv" | "xlsx"): void {
  const { result, read, tables, summary } = report;
  const warnings = [...new Set([...(read?.warnings ?? []), ...(report.warnings ?? [])])];
  const { stdout, stderr } = process;
  const account = read ? [printable(inFlagTerms(read.summary))] : [];
  const outcome = [...summary, ...warnings.map((warning) => `Warning: ${warning}`)].map(inFlagTerms).map(printable);
  if (form === "json") {
    stdout.write(`${eachLine(JSON.stringify({ ...result, read }, undefined, stdout.isTTY ? 2 : 0))}\n`);
  } else if (form === "csv") {
    const csv = report.csv?.() ?? csvOf(tables[0]);
    stdout.write(stdout.isTTY ? eachLine(csv) : csv);
    stderr.write(paragraphs([[...account, ...outcome]]));
  } else if (form === "xlsx") {
    stdout.write(report.xlsx?.() ?? workbookOf(tables, [...outcome, ...account]));
    stderr.write(paragraphs([[...account, ...outcome]]));
  } else {
    // The outcome comes last, where it is still in sight after a long table.
    stdout.write(paragraphs([account, ...tables.filter(({ rows }) => rows.length > 0).map(tableLines), outcome]));
  }
}

const eachLine = (text: string): string => text.split(/\r?\n/).map(printable).join("\n");

function paragraphs(list: readonly (readonly string[])[]): string {
  return list.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}

const cellsOf = ({ header, rows }: Table): (string | number)[][] =>
  [header, ...rows].map((row) => row.map((cell) => cell ?? ""));
const csvOf = (table: Table): string => tableToCsv(cellsOf(table));

function workbookOf(tables: readonly Table[], remarks: readonly string[]): Uint8Array {
  const pages = tables
    .filter(({ rows }) => rows.length > 0)
    .map((table) => ({ name: table.title ?? "Result", rows: cellsOf(table) }));
  return writeWorkbook([{ name: "Summary", rows: ["Summary", ...remarks].map((line) => [line]) }, ...pages]);
}
