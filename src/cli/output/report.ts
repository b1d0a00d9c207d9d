/** What a verb found, and the three forms in which it is printed. */
import { type Read, tableToCsv } from "../../formats/index.ts";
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
  readonly csv?: string;
  /** The outcome, a sentence or two to a line. */
  readonly summary: readonly string[];
  readonly warnings?: readonly string[];
  readonly exitCode: ExitCode;
}

export function print(report: Report, form: "text" | "json" | "csv"): void {
  const { result, read, tables, summary, warnings = [] } = report;
  const { stdout, stderr } = process;
  const account = read ? [printable(inFlagTerms(read.summary))] : [];
  const outcome = [...summary, ...warnings.map((warning) => `Warning: ${warning}`)].map(printable);
  if (form === "json") {
    stdout.write(`${eachLine(JSON.stringify({ ...result, read }, undefined, stdout.isTTY ? 2 : 0))}\n`);
  } else if (form === "csv") {
    const csv = report.csv ?? csvOf(tables[0]);
    stdout.write(stdout.isTTY ? eachLine(csv) : csv);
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

function csvOf({ header, rows }: Table): string {
  return tableToCsv([header, ...rows].map((row) => row.map((cell) => cell ?? "")));
}
