/** Limits on single cells, as the fewest rules of a problem. */
import type { Problem } from "../problem/schema.ts";

export interface CellLimit {
  readonly at: number[];
  readonly least: number;
  readonly most: number;
  /** The most that the frequencies allow in any case. */
  readonly reach: number;
}

/** `limits` are those of all allowed cells. */
export function cellRules(limits: readonly CellLimit[]): Pick<Problem, "maxPerCell" | "constraints"> {
  const tight = limits.filter(({ most, reach }) => most < reach);
  const common = limits.reduce((greatest, { most, reach }) => Math.max(greatest, Math.min(most, reach)), 0);
  const isShared = common > 0 && tight.some(({ most }) => most === common);
  const constraints = [
    ...tight
      .filter(({ most }) => !isShared || most < common)
      .map(({ at, most }) => ({ cells: [at], op: "<=" as const, value: most })),
    ...limits
      .filter(({ least }) => least > 0)
      .map(({ at, least }) => ({ cells: [at], op: ">=" as const, value: least })),
  ];
  return { ...(isShared && { maxPerCell: common }), ...(constraints.length > 0 && { constraints }) };
}
