/**
 * Transportation over a small dense matrix, by shortest augmenting paths (Jonker and Volgenant, 1987, with amounts).
 *
 * Each row in turn sends its supply to the nearest column with room, nearness being the sum of reduced costs, and the
 * constants then move so that the path consists of zeros. No reduced cost is ever negative, only zeros carry flow, and a
 * column with room keeps its first constant: so the flow is cheapest throughout. Every path carries at least one unit.
 *
 * With the whole matrix in cache, SIMD over full rows beats any working set. Nothing here is trusted: callers offer the
 * flow as an assembly, and price the constants, like any others.
 */
import type { ScoreArray } from "../../problem/scores.ts";
import type { Budget } from "../budget.ts";
import { pivotKernel as kernel } from "../kernels/kernels.ts";
import type { Scale } from "../scan/queries.ts";

export interface DenseProblem {
  /** By row, then column; NaN forbids. */
  readonly scores: ScoreArray;
  readonly scale: Scale;
  /** Per dimension. The one with the smaller total is used up, and the other limits. */
  readonly frequencies: readonly [Float64Array, Float64Array];
}

export interface DenseFlow {
  readonly cells: Float64Array;
  readonly counts: Float64Array;
  /** The rows', then the columns'. */
  readonly constants: Float64Array;
}

/** A record of the kernel's `Arc`, in doubles. */
const ARC_DOUBLES = 3;

/** Null when no such flow exists, or `workStop` or a limit comes first. */
export function solveDense(problem: DenseProblem, budget: Budget, workStop: number): DenseFlow | null {
  const { scores, scale, frequencies } = problem;
  const [rowTotal, columnTotal] = frequencies.map((own) => own.reduce((a, b) => a + b, 0));
  const balanced = rowTotal === columnTotal;
  const turned = balanced ? frequencies[0].length < frequencies[1].length : rowTotal > columnTotal;
  const [supplies, rooms] = turned ? frequencies.toReversed() : frequencies;
  kernel.beginPaths(supplies.length, rooms.length);
  const table = (at: { value: number }, length: number): Float64Array =>
    new Float64Array(kernel.memory.buffer, at.value, length);
  const costs = table(kernel.costs, scores.length);
  if (turned) transpose(scores, supplies.length, costs);
  else costs.set(scores);
  if (scale.factor !== 1 || scale.offset !== 0) kernel.scaleCosts(scale.factor, scale.offset, scale.whole);
  const unsent = table(kernel.supply, supplies.length);
  unsent.set(supplies);
  table(kernel.room, rooms.length).set(rooms);
  kernel.startPaths(balanced);
  budget.spend(3000 + scores.length * (turned ? 2 : 1));

  for (let row = 0; row < unsent.length; row++) {
    while (unsent[row] > 0) {
      const visited = kernel.sendFrom(row);
      budget.spend((visited + 1) * (25 + 0.45 * rooms.length));
      if (visited < 0 || budget.over(workStop)) return null;
    }
  }
  const own = [table(kernel.rowConstant, supplies.length), table(kernel.columnConstant, rooms.length)];
  const constants = new Float64Array(supplies.length + rooms.length);
  constants.set(own[turned ? 1 : 0]);
  constants.set(own[turned ? 0 : 1], frequencies[0].length);
  return { ...readFlow(turned ? [1, supplies.length] : [rooms.length, 1]), constants };
}

function transpose(scores: ScoreArray, columns: number, target: Float64Array): void {
  for (let column = 0, at = 0; column < columns; column++) {
    for (let cell = column; cell < scores.length; cell += columns) target[at++] = scores[cell];
  }
}

/** `strides` turn the kernel's row and column into a cell. */
function readFlow(strides: readonly [number, number]): Pick<DenseFlow, "cells" | "counts"> {
  const records = kernel.arcCount.value;
  const flows = new Float64Array(kernel.memory.buffer, kernel.arcs.value, ARC_DOUBLES * records);
  const places = new Int32Array(flows.buffer, flows.byteOffset, 2 * flows.length);
  const [cells, counts] = [new Float64Array(records), new Float64Array(records)];
  let count = 0;
  for (let at = 0; at < flows.length; at += ARC_DOUBLES) {
    if (flows[at] === 0) continue;
    cells[count] = places[2 * at + 2] * strides[0] + places[2 * at + 3] * strides[1];
    counts[count++] = flows[at];
  }
  return { cells: cells.subarray(0, count), counts: counts.subarray(0, count) };
}
