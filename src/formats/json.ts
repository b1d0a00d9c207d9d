/** JSON as people and programs save it: also with comments, trailing commas, and the NaN that Python writes. */
import { InputError } from "../problem/errors.ts";
import type { Reading } from "./reading.ts";
import { lineAt } from "./text.ts";

/** Strings are matched first, so that nothing inside one is touched. */
const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"?`;
const COMMENT = new RegExp(String.raw`${STRING}|//.*|/\*[\s\S]*?(?:\*/|$)`, "g");
const SLIP = new RegExp(String.raw`${STRING}|\bNaN\b|,(?=\s*[\]}])(?<![[{,]\s*,)`, "g");

/** The fields of a request. A bare list stands for its table of scores or distances. */
export function readJson(text: string, reading: Reading): Record<string, unknown> {
  const value = parse(text, reading);
  if (Array.isArray(value)) return { [reading.distances ? "distances" : "scores"]: value };
  if (typeof value === "object" && value !== null) return value as Record<string, unknown>;
  throw new InputError("invalid_file", "file", "expected a JSON object, or a list of rows");
}

function parse(text: string, { findings, limits }: Reading): unknown {
  limits.checkJson?.(text);
  try {
    return JSON.parse(text);
  } catch {
    const mended = text.replace(COMMENT, mend).replace(SLIP, mend);
    limits.checkJson?.(mended);
    try {
      const value: unknown = JSON.parse(mended);
      findings.notes.push("The JSON is not strict: comments and trailing commas were skipped, and NaN read as null.");
      return value;
    } catch (error) {
      throw syntaxError(mended, (error as Error).message);
    }
  }
}

function mend(token: string): string {
  if (token.startsWith('"')) return token;
  return token === "NaN" ? "null" : token.replace(/./g, " ");
}

/** Engines give the position of a fault, or else an excerpt around it. */
function syntaxError(text: string, message: string): InputError {
  const position = message.match(/at position (\d+)/)?.[1];
  const place = position ? `line ${lineAt(text, Number(position))}` : "file";
  const fault = message.replace(/ in JSON at position.*| is not valid JSON/s, "").replace(/\s+/g, " ");
  const remedy = /Infinity|'I'/.test(fault) ? "write null to forbid a cell" : "correct it, or save the file again";
  return new InputError("invalid_file", place, `this is not valid JSON (${fault}); ${remedy}`);
}
