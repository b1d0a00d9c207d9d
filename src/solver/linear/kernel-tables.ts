/** The host's views of the simplex kernel's memory. `kernels/assembly/simplex/state.ts` says what each table holds. */
import { pivotKernel as kernel } from "../kernels/kernels.ts";

/** In the kernel's order. */
export const TABLES = {
  columnStart: 0,
  columnRow: 1,
  columnAmount: 2,
  cost: 3,
  steering: 4,
  rootRange: 5,
  total: 6,
  constants: 8,
  basic: 9,
  count: 10,
  basicRange: 11,
  weight: 12,
  committed: 13,
  range: 14,
  place: 15,
  direction: 16,
  exchange: 17,
} as const;

export const FIGURES = {
  objective: 0,
  slots: 3,
  work: 5,
  pivots: 6,
  costTolerance: 7,
  countTolerance: 8,
  pivotTolerance: 9,
  position: 10,
  sign: 11,
} as const;

/** A view lasts until the kernel's memory grows, which leaves it empty. */
export function doubles(table: number, length: number): Float64Array {
  return new Float64Array(kernel.memory.buffer, kernel.addressOf(table), length);
}

export function integers(table: number, length: number): Int32Array {
  return new Int32Array(kernel.memory.buffer, kernel.addressOf(table), length);
}

let view = new Float64Array();

export function figures(): Float64Array {
  if (view.length === 0) view = new Float64Array(kernel.memory.buffer, kernel.figures.value, FIGURES.sign + 1);
  return view;
}
