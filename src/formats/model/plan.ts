/** Finds the changing cells of a sheet that has no saved model: those that are both multiplied by a price and summed two ways. */
import { isReference, isWhitespace, type Token } from "@borgar/fx";
import { InputError } from "../../problem/errors.ts";
import { parseArea } from "../table/range.ts";
import type { Sheet } from "../xlsx/workbook.ts";
import { type Book, keyOf, type Spot } from "./book.ts";

/** A sheet with more formulas than this calculates its scores, and is no model that Solver would take. */
const MAX_FORMULAS = 5000;
const MIN_CHANGING_CELLS = 4;

export interface Plan {
  readonly changing: readonly Spot[];
  /** By changing cell: what it is multiplied by. */
  readonly prices: readonly Spot[];
}

export function formulaCells(sheet: Sheet): Spot[] {
  return [...sheet.grid().formulas.keys()].flatMap((address) => {
    const area = parseArea(address);
    return area ? [{ sheet, line: area.top, column: area.left }] : [];
  });
}

export function findPlan(book: Book, sheet: Sheet): Plan | undefined {
  if (sheet.grid().formulas.size > MAX_FORMULAS) return undefined;
  try {
    return search(book, sheet);
  } catch (error) {
    // Formulas past the limits do not keep a sheet from being read as a table of their saved values.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function search(book: Book, sheet: Sheet): Plan | undefined {
  const products: Spot[][] = [];
  const timesSummed = new Map<string, number>();
  for (const spot of formulaCells(sheet)) {
    const tokens = book.formulaAt(spot).filter((token) => !isWhitespace(token));
    const cellsOf = (token: Token | undefined): readonly Spot[] =>
      token && isReference(token) ? (book.ranges(token.value, spot) ?? []).flatMap(({ items }) => items) : [];
    const signs = tokens.flatMap(({ value }, t) =>
      value === "*" || (value === "," && /^SUMPRODUCT$/i.test(tokens[t - 3]?.value)) ? [t] : [],
    );
    for (const [left, right] of signs.map((t) => [cellsOf(tokens[t - 1]), cellsOf(tokens[t + 1])])) {
      if (left.length === right.length) for (const [i, factor] of left.entries()) products.push([factor, right[i]]);
    }
    const summed = signs.length > 0 ? [] : tokens.flatMap(cellsOf).map(keyOf);
    for (const key of new Set(summed)) timesSummed.set(key, (timesSummed.get(key) ?? 0) + 1);
  }
  const weigh = (spot: Spot): number => (book.hasFormula(spot) ? 0 : (timesSummed.get(keyOf(spot)) ?? 0));
  const ordered = products.map((pair) => pair.sort((a, b) => weigh(b) - weigh(a)));
  const found = new Map(
    ordered
      .filter(([amount, price]) => weigh(amount) > Math.max(1, weigh(price)))
      .map((pair) => [keyOf(pair[0]), pair]),
  );
  const pairs = [...found.values()].sort(([a], [b]) => a.line - b.line || a.column - b.column);
  return pairs.length < MIN_CHANGING_CELLS
    ? undefined
    : { changing: pairs.map(([amount]) => amount), prices: pairs.map(([, price]) => price) };
}
