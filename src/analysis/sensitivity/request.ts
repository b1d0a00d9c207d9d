/** Reads a request about fallible scores, and starts its clock. */

import { InputError, quote } from "../../problem/errors.ts";
import type { Model } from "../../problem/model.ts";
import type { Parsed } from "../../problem/parse.ts";
import { check, isList } from "../../problem/schema.ts";
import { readTable } from "../../problem/scores.ts";
import { subscriptsOf, UNLISTED } from "../../problem/shape.ts";
import type { Host } from "../../solver/index.ts";
import { Allowance } from "../allowance.ts";
import { limitsWithin, MAX_SUMMED_SCORE, readProblemField, rosterOf } from "../request.ts";
import {
  MAX_SENSITIVITY_CELLS,
  MAX_SENSITIVITY_MEMBERS,
  type SensitivityRequest,
  sensitivityRequestSchema,
} from "./schema.ts";

export interface Fallible {
  readonly parsed: Parsed;
  readonly errorBound: SensitivityRequest["errorBound"];
  /** It refuses a faulty bound only when asked for that one. */
  readonly errorOf: (cell: number) => number;
  readonly allowance: Allowance;
}

/** `analysis` is its name in a refusal. */
export function readFallible(request: unknown, host: Host, analysis: string): Fallible {
  const { problem, errorBound } = check(sensitivityRequestSchema, request, "request");
  const allowance = new Allowance(problem.options, host);
  const limits = limitsWithin(host, {
    maxCells: MAX_SENSITIVITY_CELLS,
    maxMembers: MAX_SENSITIVITY_MEMBERS,
    remedy: "merge similar members, or list only the allowed cells",
  });
  const parsed = readProblemField(problem, limits, analysis);
  return { parsed, errorBound, errorOf: readErrors(parsed.model, errorBound), allowance };
}

function readErrors(model: Model, errorBound: SensitivityRequest["errorBound"]): (cell: number) => number {
  const checked = (bound: unknown, field: () => string): number => {
    if (typeof bound === "number" && bound >= 0 && bound <= MAX_SUMMED_SCORE) return bound;
    const found = quote(Number.isNaN(bound) ? null : bound);
    throw new InputError("invalid_field", field(), `expected a bound from 0 to ${MAX_SUMMED_SCORE}, found ${found}`);
  };
  if (typeof errorBound === "number") return () => checked(errorBound, () => "errorBound");
  if (isList(errorBound)) {
    if (model.shape.ranked) {
      const cause =
        "no table can hold these cells, which have nobody or too many dimensions; give { cells }, or one number";
      throw new InputError("conflict", "errorBound", cause);
    }
    const table = readTable(errorBound, model.shape.sizes, "errorBound");
    const place = (cell: number): string =>
      subscriptsOf(model.shape, cell).reduce((text, i) => `${text}[${i}]`, "errorBound");
    return (cell) => checked(table[cell], () => place(cell));
  }
  const roster = rosterOf(model);
  const listed = new Map<number, number>();
  for (let j = 0; j < errorBound.cells.length; j++) {
    const field = `errorBound.cells[${j}]`;
    const cell = roster.cell(errorBound.cells[j]?.at, () => `${field}.at`);
    if (cell !== UNLISTED && listed.has(cell))
      throw new InputError("duplicate", field, "this cell has a bound already; keep one");
    listed.set(
      cell,
      checked(errorBound.cells[j].bound, () => `${field}.bound`),
    );
  }
  const others = checked(errorBound.others ?? 0, () => "errorBound.others");
  return (cell) => listed.get(cell) ?? others;
}
