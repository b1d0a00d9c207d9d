/** An answer as JSON or as CSV. */
import { accepts } from "hono/accepts";
import { z } from "zod";
import { answerToCsv, type Read, readSchema } from "../formats/index.ts";
import type { Answer } from "../problem/answer.ts";
import type { Call } from "./route.ts";
import { type Flags, takeFlags } from "./submission.ts";

export const outputSchema = z.strictObject({
  output: z
    .enum(["json", "csv"])
    .optional()
    .describe("The form of the answer. When absent, the header Accept decides."),
});

export const readShape = { read: readSchema.optional().describe("How the file was read, when one was sent.") };

/** What a table of groups has no place for. */
export const ANSWER_HEADERS = {
  "Muster-Status": "The status of a CSV answer.",
  "Muster-Total": "Its total, if it has one.",
  "Muster-Bound": "Its bound, if it has one.",
  "Muster-Notes": "Percent-encoded: how the file was read, why there is no assembly, and any warnings.",
} as const;

const MAX_NOTES_LENGTH = 600;

export function wantsCsv(call: Call, flags: Flags): boolean {
  const { output } = takeFlags(outputSchema, flags);
  if (output) return output === "csv";
  const json = "application/json";
  return accepts(call, { header: "Accept", supports: [json, "text/csv"], default: json }) === "text/csv";
}

export function csvResponse(answer: Answer, dimensionNames: readonly string[], read?: Read): Response {
  const notes = [read?.summary, answer.reason, ...answer.warnings].filter(Boolean).join(" ");
  // Through UTF-8 and back, which replaces half a surrogate pair; encodeURIComponent would throw on one.
  const wellFormed = new TextDecoder().decode(new TextEncoder().encode(notes.slice(0, MAX_NOTES_LENGTH)));
  const facts: Record<keyof typeof ANSWER_HEADERS, string | number | null> = {
    "Muster-Status": answer.status,
    "Muster-Total": answer.total,
    "Muster-Bound": answer.bound,
    "Muster-Notes": encodeURIComponent(wellFormed) || null,
  };
  const headers = new Headers({ "Content-Type": "text/csv; charset=utf-8" });
  for (const [name, fact] of Object.entries(facts)) if (fact !== null) headers.set(name, String(fact));
  return new Response(answerToCsv(answer, dimensionNames), { headers });
}
