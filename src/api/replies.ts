/** An answer as JSON, as CSV or as a workbook. */
import { accepts } from "hono/accepts";
import { z } from "zod";
import { answerToCsv, answerToXlsx, explainAnswer, type Read, readSchema, XLSX_TYPE } from "../formats/index.ts";
import type { Answer } from "../problem/answer.ts";
import type { Call } from "./route.ts";
import { type Flags, takeFlags } from "./submission.ts";

export const outputSchema = z.strictObject({
  output: z
    .enum(["json", "csv", "xlsx"])
    .optional()
    .describe("The form of the answer. When absent, the header Accept decides."),
});

export const readShape = { read: readSchema.optional().describe("How the file was read, when one was sent.") };

/** What a table of groups has no place for. */
export const ANSWER_HEADERS = {
  "Muster-Status": "The status of an answer in CSV or XLSX.",
  "Muster-Total": "Its total, if it has one.",
  "Muster-Bound": "Its bound, if it has one.",
  "Muster-Notes": "Percent-encoded: how the file was read, why there is no assembly, and any warnings.",
} as const;

const MAX_NOTES_LENGTH = 600;

export type TableForm = "csv" | "xlsx";

/** Undefined for JSON. */
export function wantedTable(call: Call, flags: Flags): TableForm | undefined {
  const { output } = takeFlags(outputSchema, flags);
  if (output) return output === "json" ? undefined : output;
  const json = "application/json";
  if ([undefined, "*/*", json].includes(call.req.header("Accept"))) return undefined;
  const type = accepts(call, { header: "Accept", supports: [json, "text/csv", XLSX_TYPE], default: json });
  return type === json ? undefined : type === XLSX_TYPE ? "xlsx" : "csv";
}

export function tableResponse(
  form: TableForm,
  answer: Answer,
  dimensionNames: readonly string[],
  read?: Read,
): Response {
  const notes = [read?.summary, answer.reason, ...explainAnswer(answer, read).warnings].filter(Boolean).join(" ");
  // Through UTF-8 and back, which replaces half a surrogate pair; encodeURIComponent would throw on one.
  const wellFormed = new TextDecoder().decode(new TextEncoder().encode(notes.slice(0, MAX_NOTES_LENGTH)));
  const facts: Record<keyof typeof ANSWER_HEADERS, string | number | null> = {
    "Muster-Status": answer.status,
    "Muster-Total": answer.total,
    "Muster-Bound": answer.bound,
    "Muster-Notes": encodeURIComponent(wellFormed) || null,
  };
  const headers = new Headers({ "Content-Type": form === "csv" ? "text/csv; charset=utf-8" : XLSX_TYPE });
  if (form === "xlsx") headers.set("Content-Disposition", 'attachment; filename="answer.xlsx"');
  for (const [name, fact] of Object.entries(facts)) if (fact !== null) headers.set(name, String(fact));
  return new Response(
    form === "csv" ? answerToCsv(answer, dimensionNames) : answerToXlsx(answer, dimensionNames, read),
    { headers },
  );
}
