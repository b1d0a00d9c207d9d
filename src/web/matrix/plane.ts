/** A two-dimensional cut through the reduced matrix. */
import type { ReducedMatrix } from "../../analysis/reduced/schema.ts";
import { NOBODY } from "../../problem/shape.ts";
import { countText, range } from "../format.ts";

/** The most cells that the service gives in one slice. A larger plane is shown one row at a time. */
export const MAX_SLICE_CELLS = 250_000;
/** Shades for reduced scores other than zero, which has shade 0. */
export const SHADES = 5;

type Dimensions = ReducedMatrix["dimensions"];
export type Matrix = NonNullable<ReducedMatrix["matrix"]>;

export interface Cut {
  /** The dimensions that run down and across. */
  readonly down: number;
  readonly across: number;
  /** A member of every dimension; it counts only where the slice holds that dimension fixed. */
  readonly at: readonly number[];
}

export interface PlaneCell {
  readonly score: number | null;
  readonly reduced: number | null;
  /** In the answer, as it is written; undefined when the cell is not chosen. */
  readonly count: string | undefined;
}

export interface Plane {
  readonly cut: Cut;
  /** The members that it has, of the dimensions down and across. */
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** Where to look first: at a chosen cell, if it has one. */
  readonly focus: readonly number[];
  /** The greatest distance from zero of each shade from 1. Each has as many cells, so that no outlier flattens them. */
  readonly steps: readonly number[];
  cell(row: number, column: number): PlaneCell;
}

export const memberName = ({ members }: Dimensions[number], member: number): string => members?.[member] ?? `${member}`;

export function sliceOf({ down, across, at }: Cut, dimensions: Dimensions): Matrix["slice"] {
  const fits = dimensions[down].size * dimensions[across].size <= MAX_SLICE_CELLS;
  return at.map((member, d) => (d === across || (d === down && fits) ? null : member));
}

/** In a query, digits are a name if some member has that name. Leading zeros keep an index from being taken for one. */
export function sliceText(slice: Matrix["slice"], dimensions: Dimensions): string {
  const indexText = (digits: string, d: number): string =>
    dimensions[d].members?.includes(digits) ? indexText(`0${digits}`, d) : digits;
  return slice.map((member, d) => (member === null ? "*" : indexText(`${member}`, d))).join();
}

/** The groups that have a place in the matrix: those with a member from every dimension. */
export function fullGroups({ answer }: ReducedMatrix): ReducedMatrix["answer"]["groups"] {
  return answer.groups.filter(({ at }) => !at.includes(NOBODY));
}

export function planeOf(reduced: ReducedMatrix, matrix: Matrix, cut: Cut): Plane {
  const { dimensions } = reduced;
  const { down, across, at } = cut;
  const rows = matrix.over.includes(down) ? range(dimensions[down].size) : [at[down]];
  const columns = range(dimensions[across].size);
  const entry = (table: unknown, row: number, column: number): number | null =>
    matrix.over.reduce((part, d) => (part as unknown[])[d === down ? row : d === across ? column : at[d]], table) as
      | number
      | null;
  const chosen = fullGroups(reduced).filter((group) =>
    group.at.every((member, d) => d === across || (d === down && rows.length > 1) || member === at[d]),
  );
  const counts = new Map(chosen.map((group) => [group.at[down] * columns.length + group.at[across], countText(group)]));
  const distances = Float64Array.from(
    rows.flatMap((row) => columns.map((column) => Math.abs(entry(matrix.reduced, row, column) ?? 0)).filter(Boolean)),
  ).sort();
  return {
    cut,
    rows,
    columns,
    focus: chosen[0]?.at ?? at,
    steps: range(SHADES, 1).map((shade) => distances[Math.ceil((shade * distances.length) / SHADES) - 1] ?? 0),
    cell: (row, column) => ({
      score: entry(matrix.scores, row, column),
      reduced: entry(matrix.reduced, row, column),
      count: counts.get(row * columns.length + column),
    }),
  };
}

/** The name of a cell's colour, which is a class and a custom property in the style sheet. */
export function shadeOf({ steps }: Plane, { reduced, count }: PlaneCell): string {
  if (count !== undefined) return "chosen";
  if (reduced === null) return "forbidden";
  return `shade-${reduced === 0 ? 0 : 1 + steps.findIndex((step) => Math.abs(reduced) <= step)}`;
}
