/** The signs that people write between a sum and its limit. */
import type { Cell } from "./grid.ts";

export type Relation = "<=" | "=" | ">=";

/** In the font Symbol, which older sheets use for them, £ shows as ≤ and ³ as ≥. */
export function relationIn(cell: Cell): Relation | undefined {
  const sign = String(cell).replace(/['"\s]/g, "");
  if (/^(<=?|=<|[≤≦⩽£])$/.test(sign)) return "<=";
  if (/^(>=?|=>|[≥≧⩾³])$/.test(sign)) return ">=";
  return /^(==?|＝)$/.test(sign) ? "=" : undefined;
}
